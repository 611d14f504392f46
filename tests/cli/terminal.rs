//! What changes when standard output is a terminal.
#![cfg(unix)]

use std::fs::File;
use std::io::Read;
use std::os::fd::FromRawFd;
use std::ptr::null_mut;

use crate::support::{MESSY, Project, utf16};

/// What `polar-fmt --diff` shows, with these variables set.
fn diff_on_a_terminal(project: &Project, variables: &[(&str, &str)]) -> String {
    let (mut ours, mut theirs) = (0, 0);
    // SAFETY: `openpty` allows the null pointers, and on success gives two new descriptors.
    let (mut screen, terminal) = unsafe {
        assert_eq!(libc::openpty(&mut ours, &mut theirs, null_mut(), null_mut(), null_mut()), 0);
        (File::from_raw_fd(ours), File::from_raw_fd(theirs))
    };
    let mut command = project.command(&["polar-fmt", "--diff", "--quiet"]);
    command.env("TERM", "xterm").envs(variables.iter().copied()).stdout(terminal);
    let mut child = command.spawn().unwrap();
    drop(command);
    let mut shown = Vec::new();
    // Linux reports the end as an error.
    screen.read_to_end(&mut shown).ok();
    assert_eq!(child.wait().unwrap().code(), Some(1));
    String::from_utf8(shown).unwrap()
}

#[test]
fn a_diff_is_coloured_and_decoded() {
    let project = Project::new(&[]);
    project.write("a.pol", utf16(MESSY, u16::to_le_bytes));
    let coloured = diff_on_a_terminal(&project, &[]);
    assert!(coloured.contains("\u{1b}[32m+data Bool"), "{coloured:?}");
    let plain = diff_on_a_terminal(&project, &[("NO_COLOR", "1")]);
    assert!(plain.contains("\n+data Bool") && !plain.contains('\u{1b}'), "{plain:?}");
}
