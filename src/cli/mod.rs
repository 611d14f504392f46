//! The command lines. Each subcommand is a module with its `Args` and a `run`.

mod check;
mod clashes;
mod completions;
mod destination;
mod eval;
mod fmt;
mod guard;
mod history;
mod inline;
mod lift;
mod lsp;
mod machine;
mod matrix;
mod merge;
mod migrate;
mod options;
mod outcome;
mod progress;
mod refactor;
mod rename;
mod report;
mod review;
mod session;
mod snippet;
mod staged;
mod subject;
mod xfunc;

use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, Parser, Subcommand};

use outcome::Status;
pub use snippet::render;

/// Format, check and refactor Polarity programs
#[derive(Parser)]
#[command(name = "polar", version, propagate_version = true, after_help = EXAMPLES)]
struct Polar {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "\
Examples:
  polar fmt                    Format every .pol file under this folder
  polar check src              Type-check a folder
  polar xfunc Exp syntax.pol   Show the diff that turns Exp from data into codata, or back

Exit status: 0 when done, 1 when the answer is no, 2 when the job could not be done.";

// Only the flags of the command that runs are set up, which a short run notices. They are set up
// last, so a doc comment on a struct of flags would replace the command's description.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    #[command(about = fmt::ABOUT)]
    Fmt(fmt::Args),
    #[command(about = xfunc::ABOUT)]
    Xfunc(xfunc::Args),
    /// Move a type's local matches or comatches to the top level
    Lift(lift::Args),
    /// Move a def or codef to its one use, as a match, comatch or lambda
    Inline(inline::Args),
    /// Give something a new name, across its project
    Rename(rename::Args),
    /// Parse and type-check files and their imports, and report every error
    Check(check::Args),
    /// Print the normal form of a file's main expression, or of another
    Eval(eval::Args),
    /// Show a type as a table of its producers by its consumers
    Matrix(matrix::Args),
    /// Say what a change does to the program, whatever it does to the text
    Review(review::Args),
    /// Merge two branches cell by cell, also across a flip
    Merge(merge::Args),
    /// Rewrite files from any earlier dialect to the current one
    Migrate(migrate::Args),
    /// Run the language server on standard input and output
    Lsp(lsp::Args),
    /// Print a script that completes commands and flags in a shell
    Completions(completions::Args),
}

/// The `main` of `polar`. Each program has its own, so that the linker drops what it cannot reach.
pub fn polar_main() -> ExitCode {
    start(|| match Polar::try_parse().unwrap_or_else(|error| with_synonym(error).exit()).command {
        Command::Fmt(args) => fmt::run(&args),
        Command::Xfunc(args) => xfunc::run(&args),
        Command::Lift(args) => lift::run(&args),
        Command::Inline(args) => inline::run(&args),
        Command::Rename(args) => rename::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Eval(args) => eval::run(&args),
        Command::Matrix(args) => matrix::run(&args),
        Command::Review(args) => review::run(&args),
        Command::Merge(args) => merge::run(&args),
        Command::Migrate(args) => migrate::run(&args),
        Command::Lsp(args) => lsp::run(&args),
        Command::Completions(args) => completions::run(&args, Polar::command()),
    })
}

/// Suggests our command for what other tools call it. An alias would be promised for good.
fn with_synonym(mut error: clap::Error) -> clap::Error {
    let ours = match error.get(ContextKind::InvalidSubcommand).map(ToString::to_string).as_deref() {
        Some("format") => "fmt",
        Some("run") => "eval",
        Some("diff") => "review",
        Some("transpose" | "flip" | "defunctionalize" | "refunctionalize") => "xfunc",
        _ => return error,
    };
    error.insert(ContextKind::SuggestedSubcommand, ContextValue::String(ours.into()));
    error
}

/// The `main` of `polar-fmt`.
pub fn fmt_main() -> ExitCode {
    start(|| fmt::run(&fmt::Args::parse()))
}

/// The `main` of `polar-xfunc`.
pub fn xfunc_main() -> ExitCode {
    start(|| xfunc::run(&xfunc::Args::parse()))
}

fn start(program: impl FnOnce() -> Status) -> ExitCode {
    guard::quiet_panics();
    let status = program() as u8;
    // On a regular exit, the allocator takes a twentieth of the run to hand back its memory.
    #[cfg(target_os = "linux")]
    if std::io::Write::flush(&mut std::io::stdout()).is_ok() {
        // SAFETY: the call has no precondition, and nothing is left to write or to clean up.
        unsafe { libc::_exit(status.into()) }
    }
    ExitCode::from(status)
}
