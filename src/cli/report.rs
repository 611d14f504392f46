//! Everything that a command prints. Results go to standard output, the rest to standard error.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use anstream::AutoStream;
use anstream::stream::RawStream;
use clap::{ColorChoice, ValueEnum};

use super::outcome::{Failure, Status};
use super::{machine, progress, snippet};
use crate::project::{DiffStyle, io_error};
use crate::source::{Diagnostic, distinct};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    #[default]
    Human,
    Short,
    Json,
    Github,
}

#[derive(Default)]
pub struct Reporter {
    format: MessageFormat,
    quiet: bool,
    colored_messages: bool,
    pub diff_style: DiffStyle,
}

impl Reporter {
    pub fn new(format: MessageFormat, color: ColorChoice, quiet: bool) -> Self {
        let diff_style = DiffStyle {
            colored: wants_color(color, io::stdout()),
            decoded: io::stdout().is_terminal(),
        };
        Self { format, quiet, colored_messages: wants_color(color, io::stderr()), diff_style }
    }

    /// Whether a program reads the diagnostics.
    pub fn is_for_machines(&self) -> bool {
        matches!(self.format, MessageFormat::Json | MessageFormat::Github)
    }

    /// Prints a result exactly. A reader that has left is no failure.
    pub fn print(&self, result: &[u8]) -> Result<(), Diagnostic> {
        let mut out = io::stdout().lock();
        match out.write_all(result).and_then(|()| out.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(io_error("write", Path::new("<stdout>"), &error))
            }
            _ => Ok(()),
        }
    }

    pub fn diagnostics(&self, diagnostics: &[Diagnostic]) {
        let mut out = io::BufWriter::new(io::stderr().lock());
        for diagnostic in distinct(diagnostics).filter(|it| it.is_error() || !self.quiet) {
            let text = match self.format {
                MessageFormat::Human => snippet::render(diagnostic, self.colored_messages),
                MessageFormat::Short => machine::short(diagnostic),
                MessageFormat::Json => machine::json(diagnostic),
                MessageFormat::Github => machine::github(diagnostic),
            };
            if writeln!(out, "{text}").is_err() {
                return;
            }
        }
    }

    /// A line about what was done. JSON has none, so that each line of it parses.
    pub fn summary(&self, line: &str) {
        if !self.quiet && self.format != MessageFormat::Json {
            io::stderr().write_all(format!("{}\n", snippet::one_line(line)).as_bytes()).ok();
        }
    }

    /// Runs `work`, which calls its argument after each of `steps` steps, and prints nothing.
    pub fn progress<T>(
        &self,
        title: &str,
        steps: usize,
        work: impl FnOnce(&(dyn Fn() + Sync)) -> T,
    ) -> T {
        if !self.quiet && !self.is_for_machines() && io::stderr().is_terminal() {
            progress::show(title, steps, work)
        } else {
            work(&|| {})
        }
    }

    pub fn conclude(&self, outcome: Result<Status, Failure>) -> Status {
        outcome.unwrap_or_else(|Failure(diagnostics)| {
            self.diagnostics(&diagnostics);
            Status::Failed
        })
    }
}

/// Nothing is written through `anstream`, which would strip escape bytes from the user's text.
fn wants_color(choice: ColorChoice, stream: impl RawStream) -> bool {
    let colored = match choice {
        ColorChoice::Auto => AutoStream::choice(&stream) != anstream::ColorChoice::Never,
        ColorChoice::Always => true,
        ColorChoice::Never => false,
    };
    if colored {
        // This asks a Windows console to understand the escapes.
        AutoStream::always_ansi(stream);
    }
    colored
}
