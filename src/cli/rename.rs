//! `polar rename`.

use std::path::PathBuf;

use super::outcome::Status;
use super::refactor::Refactoring;
use super::subject::{Place, name, place};
use crate::project::absolute;
use crate::rewrite::{Request, Target};

#[derive(clap::Args)]
#[command(override_usage = USAGE, after_help = EXAMPLES)]
pub struct Args {
    /// The name of a type, member, definition, let, label or operator
    #[arg(value_name = "OLD", value_parser = name)]
    first: String,

    /// Its new name
    #[arg(value_name = "NEW", value_parser = name, required_unless_present = "at", conflicts_with = "at")]
    second: Option<String>,

    /// The files and folders in which to look for its declaration
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,

    /// Instead of OLD: whatever is named at this place, a variable or parameter too
    #[arg(long, value_name = "FILE:LINE:COL", value_parser = place)]
    at: Option<Place>,

    #[command(flatten)]
    refactoring: Refactoring,
}

const USAGE: &str = "\
polar rename [OPTIONS] <OLD> <NEW> [PATH]...
       polar rename [OPTIONS] --at <FILE:LINE:COL> <NEW>";

const EXAMPLES: &str = "\
Examples:
  polar rename Exp Term syntax.pol             Print the diff
  polar rename --at main.pol:12:20 count -i    Rename a variable, and write the change";

pub fn run(args: &Args) -> Status {
    let first = args.first.clone();
    let (paths, target, to) = match (&args.at, args.second.clone()) {
        (Some((file, position)), _) => {
            (std::slice::from_ref(file), Target::Place(absolute(file), *position), first)
        }
        (None, to) => (&args.paths[..], Target::Name(first), to.unwrap_or_default()),
    };
    args.refactoring.run(paths, &Request::Rename { target, to })
}
