//! `polar completions`.

use clap::{Command, CommandFactory};
use clap_complete::{Shell, generate};

use super::outcome::Status;
use super::report::Reporter;
use super::{fmt, xfunc};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shell that will read the script
    shell: Shell,
}

const EXAMPLES: &str = "\
Examples:
  source <(polar completions bash)
  polar completions fish > ~/.config/fish/conf.d/polar.fish";

pub fn run(args: &Args, polar: Command) -> Status {
    let mut programs = vec![polar];
    // A PowerShell script starts with lines that may stand nowhere else, so two cannot be joined.
    if args.shell != Shell::PowerShell {
        programs.extend([fmt::Args::command(), xfunc::Args::command()]);
    }
    let mut script = Vec::new();
    for mut program in programs {
        let name = program.get_name().to_owned();
        generate(args.shell, &mut program, name, &mut script);
    }
    let reporter = Reporter::default();
    reporter.conclude(reporter.print(&script).map(|()| Status::Done).map_err(Into::into))
}
