//! `polar fmt`, also installed as `polar-fmt`.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::value_parser;

use super::destination::{not_one_result, write_bytes, write_result};
use super::guard::guarded;
use super::options::Common;
use super::outcome::{Failure, Status, usage};
use super::session::Session;
use super::staged::{Interest, Staged};
use crate::project::{self, INDENTS, Overrides, WIDTHS, formatted};
use crate::source::{Change, Code, Diagnostic, Files, Source, Span, count, parallel};

pub const ABOUT: &str = "Format files in place, keeping every comment";

#[derive(clap::Parser)]
#[command(name = "polar-fmt", version, about = ABOUT, after_help = EXAMPLES)]
pub struct Args {
    /// Files and folders, or - for standard input [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Write nothing, list the files that would change, and exit 1 if there are any
    #[arg(long)]
    check: bool,

    /// Write nothing, print a unified diff, and exit 1 if there is one
    #[arg(long)]
    diff: bool,

    /// With --check or --diff: take the files with a staged change, as they are in git's index
    #[arg(long, conflicts_with_all = ["in_place", "output", "stdin_filename"])]
    staged: bool,

    /// Write over the files, as is the default
    #[arg(long, short, alias = "inplace", conflicts_with_all = ["check", "diff", "output"])]
    in_place: bool,

    /// Write the one formatted file to FILE instead; - prints it
    #[arg(long, short, value_name = "FILE", conflicts_with_all = ["check", "diff"])]
    output: Option<PathBuf>,

    /// The file that standard input stands for, in messages and to find polar.toml
    #[arg(long, value_name = "FILE")]
    stdin_filename: Option<PathBuf>,

    /// The columns in a line [default: 100, or as in polar.toml]
    #[arg(long, value_name = "COLUMNS", value_parser = value_parser!(u64).range(WIDTHS))]
    width: Option<u64>,

    /// The spaces in a level of indentation [default: 4, or as in polar.toml]
    #[arg(long, value_name = "SPACES", value_parser = value_parser!(u64).range(INDENTS))]
    indent: Option<u64>,

    #[command(flatten)]
    common: Common,
}

const EXAMPLES: &str = "\
Examples:
  polar-fmt                    Format every .pol file under this folder
  polar-fmt --diff src         Show what would change
  polar-fmt - < main.pol       Format standard input to standard output";

pub fn run(args: &Args) -> Status {
    let overrides = Overrides {
        width: args.width.map(|width| width as usize),
        indent: args.indent.map(|indent| indent as usize),
        ..args.common.overrides()
    };
    Session::run(&args.common, overrides, |session| {
        let job = Job { args, session };
        let is_stdin = |path: &PathBuf| path == Path::new("-");
        match (&args.paths[..], &args.stdin_filename) {
            ([], _) if args.staged => job.staged(&[PathBuf::from(".")]),
            (paths, _) if args.staged => job.staged(paths),
            ([], Some(_)) => job.standard_input(),
            ([path], _) if is_stdin(path) => job.standard_input(),
            (paths, _) if paths.iter().any(is_stdin) => {
                Err(usage("`-` cannot be given with other paths").into())
            }
            (_, Some(_)) => Err(usage("`--stdin-filename` needs `-` as the only path").into()),
            ([], None) => job.files(&[PathBuf::from(".")]),
            (paths, None) => job.files(paths),
        }
    })
}

struct Job<'a> {
    args: &'a Args,
    session: &'a Session<'a>,
}

/// What to say about a file that was not formatted.
#[derive(Default)]
struct Finding {
    result: Vec<u8>,
    diagnostic: Option<Diagnostic>,
}

impl Job<'_> {
    fn only_asks(&self) -> bool {
        self.args.check || self.args.diff
    }

    fn standard_input(&self) -> Result<Status, Failure> {
        let Session { disk, search, reporter } = self.session;
        let name = self.args.stdin_filename.as_deref();
        let path = project::absolute(name.unwrap_or(Path::new("<stdin>")));
        let output = self.args.output.as_deref().unwrap_or(Path::new("-"));
        let bytes = project::read_limited(io::stdin().lock(), 0)
            .map_err(|error| project::io_error("read", &path, &error))?;
        if name.is_some_and(|name| search.refuses(name, false)) {
            // An editor replaces its buffer with what we print.
            if !self.only_asks() {
                write_bytes(reporter, output, &bytes)?;
            }
            return Ok(Status::Done);
        }
        let source = project::decode(&path, bytes, disk.settings(&path)?)?;
        let change = self.one(source)?;
        if !self.only_asks() {
            write_bytes(reporter, output, &project::encode(&change.after, change.before.encoding))?;
        } else if let Some(Finding { result, diagnostic }) = self.settle(change)? {
            reporter.print(&result)?;
            reporter.diagnostics(diagnostic.as_slice());
            return Ok(Status::No);
        }
        Ok(Status::Done)
    }

    fn files(&self, paths: &[PathBuf]) -> Result<Status, Failure> {
        let Session { disk, reporter, .. } = self.session;
        let (files, status) = self.session.find(paths);
        match (&self.args.output, &files[..]) {
            (Some(_), _) if status == Status::Failed => Ok(status),
            (Some(output), [file]) => {
                write_result(reporter, output, &self.one(disk.read(file)?)?)?;
                Ok(status)
            }
            (Some(_), _) => Err(not_one_result(files.iter()).into()),
            (None, []) => Ok(status),
            (None, _) => Ok(status.max(self.each(*disk, &files)?)),
        }
    }

    fn staged(&self, paths: &[PathBuf]) -> Result<Status, Failure> {
        if !self.only_asks() {
            let error = usage("`--staged` needs `--check` or `--diff`");
            return Err(error.note("polar never writes to git's index").into());
        }
        match Staged::open(self.session, paths, Interest::Inputs)? {
            Some(it) if !it.changed.is_empty() => Ok(self.each(&it.revision, &it.changed)?),
            _ => Ok(Status::Done),
        }
    }

    /// Formats the only file, and reports its warnings.
    fn one(&self, source: Arc<Source>) -> Result<Change, Failure> {
        let reporter = self.session.reporter;
        let (change, warnings) = reporter.progress("Formatting", 1, |_| formatted(source))?;
        reporter.diagnostics(&warnings);
        Ok(change)
    }

    fn each(&self, from: &dyn Files, files: &[PathBuf]) -> Result<Status, Diagnostic> {
        let reporter = self.session.reporter;
        let outcomes: Vec<_> = reporter.progress("Formatting", files.len(), |step| {
            let one = |file: &PathBuf| {
                guarded(Some(file), || {
                    let (change, warnings) = formatted(from.read(file)?)?;
                    Ok((self.settle(change)?, warnings))
                })
            };
            parallel::map(files, |file| {
                let outcome = one(file);
                step();
                outcome
            })
        });
        let (mut results, mut diagnostics) = (Vec::new(), Vec::new());
        let (mut changed, mut failed) = (0, 0);
        for outcome in outcomes {
            match outcome {
                Ok((finding, warnings)) => {
                    diagnostics.extend(warnings);
                    let Some(finding) = finding else { continue };
                    changed += 1;
                    results.extend(finding.result);
                    diagnostics.extend(finding.diagnostic);
                }
                Err(Failure(errors)) => {
                    failed += 1;
                    diagnostics.extend(errors);
                }
            }
        }
        reporter.diagnostics(&diagnostics);
        reporter.print(&results)?;
        let verb = if self.only_asks() { "would be reformatted" } else { "reformatted" };
        let unchanged = files.len() - changed - failed;
        let tally = [(changed, verb), (unchanged, "already formatted"), (failed, "failed")];
        let parts = tally.iter().filter(|(number, _)| *number > 0);
        let parts = parts.map(|(number, state)| format!("{} {state}", count(*number, "file")));
        reporter.summary(&parts.collect::<Vec<_>>().join(", "));
        Ok(match (failed, changed) {
            (1.., _) => Status::Failed,
            (0, 1..) if self.only_asks() => Status::No,
            _ => Status::Done,
        })
    }

    /// Writes the change, or describes it. `None` if the file was formatted already.
    fn settle(&self, change: Change) -> Result<Option<Finding>, Diagnostic> {
        let reporter = self.session.reporter;
        if change.after == change.before.text {
            return Ok(None);
        }
        if !self.only_asks() {
            project::write_all(&[change])?;
            return Ok(Some(Finding::default()));
        }
        let result = if self.args.diff {
            project::unified_diff(&change, reporter.diff_style)
        } else {
            [project::relative(&change.before.path).as_os_str().as_encoded_bytes(), b"\n"].concat()
        };
        let diagnostic = reporter.is_for_machines().then(|| unformatted(&change));
        Ok(Some(Finding { result, diagnostic }))
    }
}

fn unformatted(Change { before, after }: &Change) -> Diagnostic {
    let same = before.text.bytes().zip(after.bytes()).take_while(|(old, new)| old == new).count();
    let first = Span::at(before.text.floor_char_boundary(same) as u32);
    Diagnostic::error(Code::Unformatted, "the file is not formatted")
        .label(before, first, "the first difference is here")
        .help("run `polar-fmt`")
}
