//! `polar matrix`.

use std::path::PathBuf;

use super::options::{Checking, Presentation, type_name};
use super::outcome::{Status, usage};
use super::refactor::scope;
use super::session::Session;
use crate::project::display;
use crate::review::{matrix, render};
use crate::rewrite::load_type;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The name of the type
    #[arg(value_name = "TYPE", value_parser = type_name)]
    ty: String,

    /// The files and folders in which to look for its declaration
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,

    #[command(flatten)]
    presentation: Presentation,

    #[command(flatten)]
    checking: Checking,
}

const EXAMPLES: &str = "\
Examples:
  polar matrix Exp                            Print the table, fitted to the terminal
  polar matrix Exp --format html > exp.html   Write a page with all the code of each cell";

pub fn run(args: &Args) -> Status {
    Session::run(&args.checking.common, args.checking.overrides(), |session| {
        let Session { disk, reporter, .. } = *session;
        let scope = scope(session, &args.paths)?;
        let loaded = reporter.progress("Checking", 1, |_| load_type(disk, &scope, &args.ty))?;
        reporter.diagnostics(&loaded.warnings);
        let ty = loaded.program.at(&loaded.home).and_then(|module| module.declared(&args.ty));
        let table = ty.and_then(|ty| matrix(&loaded.program, ty, &display));
        let table =
            table.ok_or_else(|| usage(format!("`{}` is no data or codata type", args.ty)))?;
        reporter.print(render::matrix(&table, args.presentation.format(reporter)).as_bytes())?;
        Ok(Status::Done)
    })
}
