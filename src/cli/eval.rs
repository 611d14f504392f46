//! `polar eval`.

use std::path::PathBuf;

use super::options::Checking;
use super::outcome::Status;
use super::session::Session;
use crate::program::Program;
use crate::project::named_file;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The file, which must be well typed
    file: PathBuf,

    /// What to evaluate, in the file's scope [default: the body of main, or the main expression]
    #[arg(long, short, allow_hyphen_values = true)]
    expr: Option<String>,

    #[command(flatten)]
    checking: Checking,
}

const EXAMPLES: &str = "\
Examples:
  polar eval main.pol
  polar eval nat.pol -e 'S(Z).add(S(Z))'";

pub fn run(args: &Args) -> Status {
    Session::run(&args.checking.common, args.checking.overrides(), |session| {
        let file = named_file(&args.file)?;
        let value = session.reporter.progress("Evaluating", 1, |_| {
            let program = Program::load(session.disk, std::slice::from_ref(&file));
            let value = program.evaluate(&file, args.expr.as_deref());
            // The process is about to end, which frees it faster.
            std::mem::forget(program);
            value
        })?;
        session.reporter.print(format!("{}\n", value.trim_end()).as_bytes())?;
        Ok(Status::Done)
    })
}
