//! `polar inline`.

use std::path::PathBuf;

use super::outcome::Status;
use super::refactor::Refactoring;
use super::subject::{Place, name, place};
use crate::project::absolute;
use crate::rewrite::{Request, Target};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The name of a def or codef, or of a type for all of its own that can be inlined
    #[arg(value_name = "NAME", value_parser = name, required_unless_present = "at")]
    name: Option<String>,

    /// The files and folders in which to look for its declaration
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,

    /// Instead of NAME: what is declared or used at this place
    #[arg(long, value_name = "FILE:LINE:COL", value_parser = place, conflicts_with = "name")]
    at: Option<Place>,

    #[command(flatten)]
    refactoring: Refactoring,
}

const EXAMPLES: &str = "\
Examples:
  polar inline Double main.pol    Print the diff that inlines one codef
  polar inline Fun -i             Turn the codefs of Fun into lambdas, and write the change";

pub fn run(args: &Args) -> Status {
    let (paths, target) = match &args.at {
        Some((file, position)) => {
            (std::slice::from_ref(file), Target::Place(absolute(file), *position))
        }
        None => (&args.paths[..], Target::Name(args.name.clone().unwrap_or_default())),
    };
    args.refactoring.run(paths, &Request::Inline { target })
}
