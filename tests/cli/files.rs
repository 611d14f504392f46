//! Files as people save them.

use std::fs::{self, File};
use std::time::SystemTime;

use crate::support::{CODATA, DATA, MESSY, Outcome, Project, TIDY, utf16};

/// One way to turn a text into a file.
type Save = fn(&str) -> Vec<u8>;

#[test]
fn encoding_and_line_endings_are_kept() {
    let forms: [Save; 5] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
    ];
    for saved in forms {
        let [messy, tidy, data, codata] =
            [MESSY, TIDY, DATA, CODATA].map(|text| saved(&format!("// 𝔹 é\n\n{text}")));
        let project = Project::new(&[]);
        project.write("a.pol", &messy);
        project.run("polar-fmt").exits(0);
        assert_eq!(project.bytes("a.pol"), tidy);
        assert_eq!(project.pipe("polar-fmt -", &messy).bytes, tidy);

        project.write("a.pol", &data);
        assert_eq!(project.run("polar-xfunc Unit -o -").exits(0).bytes, codata);
        project.pipe("git apply", project.run("polar-xfunc Unit").exits(0).bytes).exits(0);
        assert_eq!(project.bytes("a.pol"), codata);
        project.run("polar-xfunc Unit -i").exits(0);
        assert_eq!(project.bytes("a.pol"), data);
    }
}

#[test]
fn a_transposition_lays_out_any_white_space_that_it_moves() {
    for saved in [
        DATA.replace(' ', "\t"),
        DATA.replace(' ', "\u{a0}"),
        DATA.replace("It => It", "It \t\r\n=> It"),
    ] {
        let project = Project::new(&[("a.pol", &saved)]);
        project.run("polar-xfunc Unit -o -").exits(0).prints(CODATA);
    }
}

#[test]
fn mixed_line_endings_follow_the_first_except_in_strings() {
    let project = Project::new(&[("a.pol", "// a\r\n// b\nlet s: String { \"x\ny\" }")]);
    project.run("polar-fmt").exits(0);
    let text = project.read("a.pol");
    assert!(text.starts_with("// a\r\n// b\r\n") && text.contains("\"x\ny\""), "{text:?}");
}

#[test]
fn white_space_of_any_kind_gives_the_same_text() {
    let tidy = format!("// 字 e\u{301}\n{TIDY}");
    for saved in [
        tidy.trim_end().into(),
        tidy.replace(", ", ",\t").replace("data", "\tdata"),
        tidy.replace(", ", ",\u{a0}\u{3000}"),
        tidy.replace('\n', " \t\n"),
        tidy.replace('\n', "\r"),
        format!("\n\n{tidy}\u{c}\n\n"),
    ] {
        let project = Project::new(&[("a.pol", &saved)]);
        project.run("polar-fmt").exits(0).says("1 file reformatted");
        assert_eq!(project.read("a.pol"), tidy, "from {saved:?}");
    }
}

#[test]
fn a_file_needs_no_code() {
    for (saved, tidy) in [
        ("", ""),
        (" \r\n\t", ""),
        ("\u{feff}\n", "\u{feff}"),
        ("  // only\r\n\r\n\r\n// comments", "// only\r\n\r\n// comments\r\n"),
        ("-- of the paper: \"  ", "-- of the paper: \"\n"),
    ] {
        let project = Project::new(&[("a.pol", saved)]);
        project.run("polar-fmt").exits(0);
        assert_eq!(project.read("a.pol"), tidy);
    }
}

#[test]
fn a_string_keeps_every_byte() {
    let string = "\"\t字 e\u{301}  \r\n\n\n  // polar-fmt: off\r \"";
    let project = Project::new(&[("a.pol", &format!("// a\nlet s:String{{{string}}}"))]);
    project.run("polar-fmt").exits(0);
    assert_eq!(project.read("a.pol"), format!("// a\nlet s: String {{\n    {string}\n}}\n"));
}

#[test]
fn a_path_may_have_spaces_and_any_letters() {
    let name = "mein Ordner/größe 型.pol";
    let project = Project::new(&[(name, MESSY)]);
    Outcome::of(&mut project.command(&["polar-fmt", name]), b"").exits(0);
    assert_eq!(project.read(name), TIDY);
}

#[test]
fn latin_1_is_refused_with_its_place() {
    let project = Project::new(&[]);
    project.write("a.pol", b"data  A { }\n// caf\xe9\n");
    project.run("polar-fmt").exits(2).says("a.pol:2:7").says("Latin-1");
    project.run("polar-xfunc A -i").exits(2).says("a.pol:2:7").says("Latin-1");
    assert_eq!(project.bytes("a.pol"), b"data  A { }\n// caf\xe9\n");
}

#[test]
fn an_unchanged_file_is_not_written() {
    let project = Project::new(&[("a.pol", TIDY), ("empty.pol", "")]);
    let file = File::options().write(true).open(project.path("a.pol")).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    project.run("polar-fmt").exits(0).says("2 files already formatted");
    let modified = fs::metadata(project.path("a.pol")).unwrap().modified().unwrap();
    assert_eq!(modified, SystemTime::UNIX_EPOCH);
}

#[test]
fn a_file_past_the_size_limit_is_not_read() {
    let project = Project::new(&[]);
    File::create(project.path("a.pol")).unwrap().set_len((128 << 20) + 1).unwrap();
    project.run("polar-fmt").exits(2).says("`a.pol`").says("limit of 128 MiB");
}

#[cfg(unix)]
#[test]
fn modes_and_links_are_kept_and_read_only_files_are_left() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let project = Project::new(&[("target.txt", MESSY), ("locked.pol", MESSY)]);
    symlink("target.txt", project.path("link.pol")).unwrap();
    for (name, mode) in [("target.txt", 0o751), ("locked.pol", 0o444)] {
        fs::set_permissions(project.path(name), PermissionsExt::from_mode(mode)).unwrap();
    }
    project.run("polar-fmt").exits(2).says("`locked.pol`: it is read-only");
    assert_eq!([project.read("target.txt"), project.read("locked.pol")], [TIDY, MESSY]);
    assert!(project.path("link.pol").is_symlink());
    assert_eq!(
        fs::metadata(project.path("target.txt")).unwrap().permissions().mode() & 0o777,
        0o751
    );
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 4, "a temporary file was left");
}

/// A warning for each file that `pol` cannot read, and otherwise no sign of how it was saved.
#[test]
fn check_sees_the_same_program_however_it_was_saved() {
    let forms: [(Save, &str); 7] = [
        (|text| text.replace('\n', "\r\n").into(), ""),
        (|text| text.replacen('\n', "\r\n", 2).into(), ""),
        (|text| text.replace(' ', "\t").into(), ""),
        (|text| text.trim_end().into(), ""),
        (|text| format!("\u{feff}{text}").into(), "byte-order mark"),
        (|text| utf16(text, u16::to_le_bytes), "UTF-16"),
        (|text| utf16(text, u16::to_be_bytes), "UTF-16"),
    ];
    let library = format!("// 字 e\u{301}\n{TIDY}extern String: Type\n");
    let main = "use \"größe.pol\"\n\nlet s: String { \"a\nb\" }\nlet 𝔹: Bool { True }\n";
    for (saved, warning) in forms {
        let project = Project::new(&[]);
        project.write("größe.pol", saved(&library));
        project.write("main.pol", saved(main));
        let outcome = project.run("polar check --message-format short").exits(0).says(warning);
        let warnings = outcome.stderr.matches("warning[").count();
        assert_eq!(warnings, if warning.is_empty() { 0 } else { 2 }, "{}", outcome.stderr);

        project.write("main.pol", saved(&main.replace("True", "Maybe")));
        project.run("polar check --message-format short").exits(1).says("main.pol:5:15: error");
    }
}

#[test]
fn check_accepts_a_file_without_code_and_places_a_bad_byte_in_an_import() {
    let project = Project::new(&[("empty.pol", ""), ("remark.pol", "// only a comment")]);
    project.run("polar check").exits(0);
    project.write("main.pol", "use \"remark.pol\"\n");
    project.write("remark.pol", b"// caf\xe9\n");
    project.run("polar check main.pol").exits(2).says("remark.pol:1:7").says("Latin-1");
}

#[cfg(unix)]
#[test]
fn a_file_imported_by_several_ways_is_one_module() {
    use std::os::unix::fs::symlink;
    let project = Project::new(&[
        ("my lib/bool.pol", TIDY),
        ("my lib/yes.pol", "use \"../my lib/bool.pol\"\nlet yes: Bool { True }\n"),
        ("main.pol", "use \"link.pol\"\nuse \"my lib/yes.pol\"\nlet same: Bool { yes }\n"),
    ]);
    symlink("my lib/bool.pol", project.path("link.pol")).unwrap();
    project.run("polar check").exits(0);

    symlink("loop.pol", project.path("loop.pol")).unwrap();
    project.write("main.pol", "use \"loop.pol\"\n");
    project.run("polar check main.pol").exits(1).says("main.pol:1:").says("loop.pol");
}
