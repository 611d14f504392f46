//! `polar lift`.

use std::path::PathBuf;

use super::options::type_name;
use super::outcome::Status;
use super::refactor::Refactoring;
use super::subject::{Place, place};
use crate::project::absolute;
use crate::rewrite::Request;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The name of the type
    #[arg(value_name = "TYPE", value_parser = type_name, required_unless_present = "at")]
    ty: Option<String>,

    /// The files and folders in which to look for its declaration
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,

    /// Lift only the match or comatch at this place, instead of a type's
    #[arg(long, value_name = "FILE:LINE:COL", value_parser = place, conflicts_with = "ty")]
    at: Option<Place>,

    /// The name of the declaration that --at makes
    #[arg(long, requires = "at", conflicts_with = "ty")]
    name: Option<String>,

    #[command(flatten)]
    refactoring: Refactoring,
}

const EXAMPLES: &str = "\
Examples:
  polar lift Fun main.pol                             Print the diff that lifts the lambdas of Fun
  polar lift --at main.pol:12:20 --name Double -i     Lift one, and write the change";

pub fn run(args: &Args) -> Status {
    match &args.at {
        Some((file, position)) => {
            let (path, name) = (absolute(file), args.name.clone());
            let request = Request::LiftAt { path, position: *position, name };
            args.refactoring.run(std::slice::from_ref(file), &request)
        }
        None => {
            let ty = args.ty.clone().unwrap_or_default();
            args.refactoring.run(&args.paths, &Request::Lift { ty })
        }
    }
}
