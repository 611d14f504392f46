//! `polar xfunc`, also installed as `polar-xfunc`.

use std::path::PathBuf;

use super::history::Like;
use super::options::{Externs, type_name};
use super::outcome::Status;
use super::refactor::Refactoring;
use crate::rewrite::Request;
use crate::syntax::Polarity;

pub const ABOUT: &str = "Flip a data type into codata, or back, across its project";

#[derive(clap::Parser)]
#[command(name = "polar-xfunc", version, about = ABOUT, after_help = EXAMPLES)]
pub struct Args {
    /// The name of the type
    #[arg(value_name = "TYPE", value_parser = type_name)]
    ty: String,

    /// The files and folders in which to look for its declaration
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,

    /// Do nothing if the type is already so
    #[arg(long, value_name = "KIND")]
    to: Option<Kind>,

    /// Give new names to things that would meet in one module, instead of refusing
    #[arg(long)]
    rename_clashes: bool,

    #[command(flatten)]
    like: Like,

    #[command(flatten)]
    externs: Externs,

    #[command(flatten)]
    refactoring: Refactoring,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    Data,
    Codata,
}

const EXAMPLES: &str = "\
Examples:
  polar-xfunc Exp interpreter.pol     Print the diff
  polar-xfunc Exp --to codata -i      Find Exp under this folder, and write the change
  polar-xfunc Exp --like HEAD~1 -i    Undo a flip that is committed, and keep the edits since";

pub fn run(args: &Args) -> Status {
    let to = args.to.map(|kind| match kind {
        Kind::Data => Polarity::Data,
        Kind::Codata => Polarity::Codata,
    });
    let overrides = args.externs.added_to(args.refactoring.overrides());
    args.refactoring.run_with(
        overrides,
        Some(&args.like),
        &args.paths,
        &Request::Transpose { ty: args.ty.clone(), to, rename_clashes: args.rename_clashes },
    )
}
