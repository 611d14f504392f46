//! Has the linker set apart the code that most runs do not need. The system maps a program's pages
//! in large groups, so a run would otherwise map nearly all of them.

use std::env;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

/// Patterns for the mangled names of functions that `check` and `fmt` seldom call. The first match
/// counts, and what a flip needs comes last.
const RARE: &[&str] = &[
    "polar*[0-9.]ide[0-9.]",
    "polar*[0-9.]lsp",
    "polar*[0-9.]merge",
    "polar*[0-9.]migrate",
    "polar*[0-9.]review",
    "rewrite*[0-9.]inline",
    "rewrite*[0-9.]rename",
    "rewrite*[0-9.]refusal",
    "syntax*[0-9.]errors",
    "syntax*[0-9.]mend",
    "project*[0-9.]stopped",
    "lsp_",
    "serde[0-9._][!s]",
    "clap_complete",
    "console",
    "indicatif",
    "_5gimli[0-9]",
    "_9addr2line[0-9]",
    "_14rustc_demangle[0-9]",
    "tempfile",
    "signal_hook",
    "project*[0-9.]write",
    "toml",
    "[0-9.]btree",
    "slice*[0-9.]sort",
    "polar*[0-9.]rewrite",
    "polar7compare",
    "polar..compare",
    "similar",
];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let is = |variable: &str, value: &str| env::var(variable).is_ok_and(|it| it == value);
    if is("CARGO_CFG_TARGET_OS", "linux")
        && is("PROFILE", "release")
        && let Some(argument) = linker_argument()
    {
        println!("cargo::rustc-link-arg-bins={argument}");
    }
}

/// `None` unless an empty program links with it, since only some linkers read such a script.
fn linker_argument() -> Option<String> {
    let folder = PathBuf::from(env::var_os("OUT_DIR")?);
    let [script, probe] = ["rare.ld", "probe.rs"].map(|name| folder.join(name));
    let sections = String::from_iter(RARE.iter().map(|it| format!("*(.text.*{it}*) ")));
    fs::write(
        &script,
        format!("SECTIONS {{ .text.rare : {{ {sections}}} }} INSERT AFTER .text;\n"),
    )
    .ok()?;
    fs::write(&probe, "fn main() {}\n").ok()?;

    let argument = format!("-T{}", script.to_str()?);
    let flags = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    let mut rustc = Command::new(env::var_os("RUSTC")?);
    rustc.arg(probe).arg("--out-dir").arg(folder).args(["--target", &env::var("TARGET").ok()?]);
    rustc.args(flags.split('\x1f').filter(|flag| !flag.is_empty()));
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    rustc.arg(format!("-Clink-arg={argument}")).output().ok()?.status.success().then_some(argument)
}
