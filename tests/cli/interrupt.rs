//! Signals that arrive while files are being replaced.
#![cfg(unix)]

use std::fs;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::ExitStatus;

use libc::{SIG_DFL, SIG_IGN, SIGHUP, SIGINT, SIGKILL, SIGTERM, c_int, sighandler_t};

use crate::support::Project;

const FILES: usize = 40;
const TYPE: &str = "data   Unit { It }\n";

fn project() -> Project {
    let project = Project::new(&[("a.pol", TYPE)]);
    for number in 1..FILES {
        let text = format!("use \"a.pol\"\n\ndef   Unit.f{number}: Unit {{ It => It }}\n");
        project.write(&format!("m{number}.pol"), text);
    }
    project
}

fn temporaries(project: &Project) -> Vec<String> {
    let names = fs::read_dir(project.path("")).unwrap().map(|it| it.unwrap().file_name());
    names.map(|it| it.into_string().unwrap()).filter(|it| it.starts_with(".polar-")).collect()
}

fn is_staging(project: &Project) -> bool {
    !temporaries(project).is_empty()
}

fn is_replacing(project: &Project) -> bool {
    project.read("a.pol") != TYPE
}

/// Sends a signal once `is_due`. The program starts with `action` for that signal.
fn signalled(
    project: &Project,
    words: &[&str],
    (signal, action): (c_int, sighandler_t),
    is_due: fn(&Project) -> bool,
) -> ExitStatus {
    let mut command = project.command(words);
    // SAFETY: `signal` is async-signal-safe.
    unsafe {
        command.pre_exec(move || {
            libc::signal(signal, action);
            Ok(())
        })
    };
    let mut child = command.spawn().unwrap();
    while child.try_wait().unwrap().is_none() {
        if is_due(project) {
            // SAFETY: the child has not been waited for, so the number is still its own.
            unsafe { libc::kill(child.id() as libc::pid_t, signal) };
            break;
        }
    }
    child.wait().unwrap()
}

const FLIP: [&str; 4] = ["polar-xfunc", "Unit", "-i", "-q"];

#[test]
fn a_signal_leaves_a_whole_project_and_no_temporary_file() {
    for words in [&FLIP[..], &["polar-fmt", "-q", "-j4"]] {
        for (signal, is_due) in [
            (SIGINT, is_replacing as fn(&Project) -> bool),
            (SIGTERM, is_staging),
            (SIGHUP, is_replacing),
        ] {
            let project = project();
            let status = signalled(&project, words, (signal, SIG_DFL), is_due);
            assert!(status.success() || status.signal() == Some(signal), "{status}");
            assert_eq!(temporaries(&project), [""; 0]);
            project.run("polar check").exits(0);
        }
    }
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    let project = project();
    assert!(signalled(&project, &FLIP, (SIGHUP, SIG_IGN), is_staging).success());
    assert!(project.read("a.pol").starts_with("codata"));
}

#[test]
fn the_manual_recovers_from_a_hard_kill() {
    for is_due in [is_staging, is_replacing] {
        let project = project();
        signalled(&project, &FLIP, (SIGKILL, SIG_DFL), is_due);
        let left = temporaries(&project);
        for temporary in left.iter().filter(|_| left.iter().any(|it| it.ends_with(".new"))) {
            if let Some(name) = temporary[".polar-XXXXXX.".len()..].strip_suffix(".old")
                && !left.iter().any(|it| it.ends_with(&format!(".{name}.new")))
            {
                fs::rename(project.path(temporary), project.path(name)).unwrap();
            }
        }
        project.run("polar check").exits(0);
    }
}
