//! The flags that several commands share.

use std::num::NonZeroUsize;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ColorChoice, value_parser};

use super::report::{MessageFormat, Reporter};
use crate::project::{FUELS, Overrides, dialect_named};
use crate::review::render::Format;
use crate::source::{Dialect, Settings};

// The flags of every command that reads source.
#[derive(clap::Args)]
#[command(next_help_heading = "Common options")]
pub struct Common {
    /// The syntax that files are in [default: auto, or as in polar.toml]
    #[arg(long, value_parser = dialect_parser())]
    dialect: Option<DialectChoice>,

    /// Leave out the files that match, as in .gitignore; may be repeated
    #[arg(long, value_name = "GLOB")]
    pub exclude: Vec<String>,

    /// Leave out excluded and ignored files even when they are named
    #[arg(long)]
    pub force_exclude: bool,

    /// How diagnostics are written to standard error
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    pub message_format: MessageFormat,

    /// When to use colour; auto honours NO_COLOR
    #[arg(long, value_name = "WHEN", default_value_t)]
    pub color: ColorChoice,

    /// The most threads to use [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,

    /// Print only results and errors
    #[arg(long, short)]
    pub quiet: bool,
}

type DialectChoice = Option<Dialect>;

fn dialect_parser() -> impl TypedValueParser<Value = DialectChoice> {
    PossibleValuesParser::new(["auto", "current", "paper"]).map(|it| dialect_named(&it).flatten())
}

impl Common {
    pub fn overrides(&self) -> Overrides {
        Overrides { dialect: self.dialect, ..Overrides::default() }
    }
}

// The flags of every command that checks types.
#[derive(clap::Args)]
pub struct Checking {
    /// The evaluation steps allowed for each declaration [default: 5000000, or as in polar.toml]
    #[arg(long, value_name = "STEPS", value_parser = value_parser!(u64).range(FUELS))]
    fuel: Option<u64>,

    #[command(flatten)]
    pub common: Common,
}

impl Checking {
    pub fn overrides(&self) -> Overrides {
        Overrides { fuel: self.fuel, ..self.common.overrides() }
    }
}

// The flag of the commands that make or judge a transposition.
#[derive(clap::Args)]
pub struct Externs {
    /// Let a type that an extern mentions change polarity, which breaks `pol run`
    #[arg(long)]
    allow_externs: bool,
}

impl Externs {
    pub fn added_to(&self, overrides: Overrides) -> Overrides {
        Overrides { allow_externs: self.allow_externs, ..overrides }
    }
}

// The flag of the commands whose result is a document.
#[derive(clap::Args)]
pub struct Presentation {
    /// How the result is written to standard output
    #[arg(long, value_enum, default_value_t)]
    format: FormatName,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum FormatName {
    #[default]
    Text,
    Markdown,
    Json,
    Html,
}

impl Presentation {
    pub fn format(&self, reporter: &Reporter) -> Format {
        match self.format {
            FormatName::Text => {
                Format::Text { colored: reporter.diff_style.colored, width: columns() }
            }
            FormatName::Markdown => Format::Markdown,
            FormatName::Json => Format::Json,
            FormatName::Html => Format::Html,
        }
    }
}

/// How wide standard output is.
fn columns() -> usize {
    let asked = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    let measured = || console::Term::stdout().size_checked().map(|(_, columns)| columns.into());
    asked.filter(|&columns| columns > 0).or_else(measured).unwrap_or(Settings::default().width)
}

/// Reads TYPE. A path in its place means that it was forgotten, or comes second.
pub fn type_name(text: &str) -> Result<String, &'static str> {
    match text.ends_with(".pol") || text == "." || text.contains(std::path::is_separator) {
        true => Err("this is a path; the name of the type comes first, as in `Exp main.pol`"),
        false => Ok(text.to_owned()),
    }
}
