//! Applying a diff gives the bytes that writing in place gives.

use crate::support::{MESSY, Outcome, Project, utf16};

#[track_caller]
fn applies(name: &str, contents: impl AsRef<[u8]>) {
    let project = Project::new(&[]);
    project.write(name, &contents);
    let diff = project.run("polar-fmt --diff").exits(1).bytes;
    project.run("polar-fmt").exits(0);
    let formatted = project.bytes(name);
    for tool in ["git apply", "patch -p1"] {
        project.write(name, &contents);
        project.pipe(tool, &diff).exits(0);
        assert!(project.bytes(name) == formatted, "{tool} gives other bytes for {name}");
    }
}

fn two_hunks() -> String {
    format!("{MESSY}\n{}{MESSY}", "// Ċ same\n".repeat(10))
}

#[test]
fn whatever_the_line_endings() {
    applies("a.pol", two_hunks());
    applies("a.pol", two_hunks().replace('\n', "\r\n"));
    applies("a.pol", two_hunks().replacen('\n', "\r\n", 3));
    applies("a.pol", two_hunks().replace("   ", "\r"));
    applies("a.pol", two_hunks().trim_end());
    applies("a.pol", "\n\n");
}

#[test]
fn whatever_the_encoding() {
    applies("a.pol", format!("\u{feff}{}", two_hunks()));
    applies("a.pol", utf16(&two_hunks().replace('\n', "\r\n"), u16::to_le_bytes));
    applies("a.pol", utf16(&two_hunks(), u16::to_be_bytes));
}

#[test]
fn whatever_the_name() {
    applies("my folder/two words.pol", MESSY);
    applies("größe/型 x.pol", MESSY);
    if cfg!(unix) {
        applies("a\t\"é\" \\\n.pol", MESSY);
    }
}

#[test]
fn from_a_folder_inside_a_repository() {
    let project = Project::new(&[("sub/a.pol", MESSY)]);
    project.run("git init").exits(0);
    let inside = |words: &[&str], input: &[u8]| {
        Outcome::of(project.command(words).current_dir(project.path("sub")), input)
    };
    inside(&["git", "apply"], &inside(&["polar-fmt", "--diff"], b"").bytes).exits(0);
    project.run("polar-fmt --check").exits(0);
}
