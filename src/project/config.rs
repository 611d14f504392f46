//! `polar.toml`, and the flags that override it.

use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::decode;
use super::patterns::Patterns;
use crate::source::{Code, Diagnostic, Dialect, Order, Settings, Source, Span, nearest};

pub const CONFIG_FILE: &str = "polar.toml";

pub const WIDTHS: RangeInclusive<u64> = 0..=1_000_000;
pub const INDENTS: RangeInclusive<u64> = 1..=16;
pub const FUELS: RangeInclusive<u64> = 1..=i64::MAX as u64;

const KEYS: [&str; 6] = ["width", "indent", "dialect", "exclude", "fuel", "allow-externs"];

/// What a dialect's name means for [`Settings::dialect`], if it is one.
pub fn dialect_named(name: &str) -> Option<Option<Dialect>> {
    match name {
        "auto" => Some(None),
        "current" => Some(Some(Dialect::Current)),
        "paper" => Some(Some(Dialect::Paper)),
        _ => None,
    }
}

/// The settings that were given as flags.
#[derive(Clone, Copy, Debug, Default)]
pub struct Overrides {
    pub dialect: Option<Option<Dialect>>,
    pub width: Option<usize>,
    pub indent: Option<usize>,
    pub fuel: Option<u64>,
    pub allow_externs: bool,
}

impl Overrides {
    pub fn apply(self, settings: Settings) -> Settings {
        Settings {
            dialect: self.dialect.unwrap_or(settings.dialect),
            width: self.width.unwrap_or(settings.width),
            indent: self.indent.unwrap_or(settings.indent),
            fuel: self.fuel.unwrap_or(settings.fuel),
            allow_externs: self.allow_externs || settings.allow_externs,
        }
    }
}

#[derive(Debug, Default)]
pub struct Config {
    pub settings: Settings,
    pub exclude: Patterns,
}

impl Config {
    /// Reads the bytes of the `polar.toml` at `path`, wherever they came from.
    pub fn parse(path: &Path, bytes: Vec<u8>) -> Result<Self, Diagnostic> {
        let file = ConfigFile(decode(path, bytes, Settings::default())?);
        let table = DeTable::parse(&file.0.text).map_err(|error| {
            let span = error.span().unwrap_or_default();
            file.error(format!("{CONFIG_FILE} is not valid TOML"), span, error.message())
        })?;
        let mut entries: Vec<_> = table.get_ref().iter().collect();
        entries.order_by_key(|(key, _)| key.span().start);

        let mut config = Self::default();
        for (key, value) in entries {
            match key.get_ref().as_ref() {
                "width" => config.settings.width = file.number("width", value, WIDTHS)? as usize,
                "indent" => {
                    config.settings.indent = file.number("indent", value, INDENTS)? as usize;
                }
                "fuel" => config.settings.fuel = file.number("fuel", value, FUELS)?,
                "allow-externs" => {
                    config.settings.allow_externs = file.switch("allow-externs", value)?;
                }
                "dialect" => config.settings.dialect = file.dialect(value)?,
                "exclude" => config.exclude = file.patterns(value)?,
                unknown => return Err(file.unknown_key(unknown, key.span().into())),
            }
        }
        Ok(config)
    }
}

struct ConfigFile(Arc<Source>);

type Value<'a> = Spanned<DeValue<'a>>;

impl ConfigFile {
    fn error(&self, message: String, span: impl Into<Span>, text: &str) -> Diagnostic {
        Diagnostic::error(Code::Config, message).label(&self.0, span.into(), text)
    }

    fn must_be(&self, key: &str, expected: &str, value: &Value) -> Diagnostic {
        self.error(format!("`{key}` must be {expected}"), value.span(), "")
    }

    fn unknown_key(&self, key: &str, span: Span) -> Diagnostic {
        let message = format!("unknown key `{key}` in {CONFIG_FILE}");
        // Other formatters call these `line-width`, `max_width`, `indent-size` and so on.
        let part = || KEYS.into_iter().filter(|known| key.contains(known)).min();
        match nearest(key, KEYS).first().copied().or_else(part) {
            Some(meant) => self.error(format!("{message}; did you mean `{meant}`?"), span, ""),
            None => self.error(message, span, ""),
        }
        .note(format!("the keys are `{}`", KEYS.join("`, `")))
    }

    fn number(
        &self,
        key: &str,
        value: &Value,
        range: RangeInclusive<u64>,
    ) -> Result<u64, Diagnostic> {
        let integer = value.get_ref().as_integer();
        let number = integer.and_then(|it| u64::from_str_radix(it.as_str(), it.radix()).ok());
        number.filter(|number| range.contains(number)).ok_or_else(|| {
            let expected = format!("a whole number from {} to {}", range.start(), range.end());
            self.must_be(key, &expected, value)
        })
    }

    fn switch(&self, key: &str, value: &Value) -> Result<bool, Diagnostic> {
        value.get_ref().as_bool().ok_or_else(|| self.must_be(key, "true or false", value))
    }

    fn dialect(&self, value: &Value) -> Result<Option<Dialect>, Diagnostic> {
        let dialect = value.get_ref().as_str().and_then(dialect_named);
        dialect.ok_or_else(|| self.must_be("dialect", r#""auto", "current" or "paper""#, value))
    }

    fn patterns(&self, value: &Value) -> Result<Patterns, Diagnostic> {
        let malformed = |at| self.must_be("exclude", r#"a list of strings, like ["vendor/"]"#, at);
        let invalid =
            |at: &Value, why| self.error("invalid pattern in `exclude`".into(), at.span(), why);
        let mut patterns = Patterns::new(self.0.path.parent().unwrap_or(&self.0.path));
        for item in value.get_ref().as_array().ok_or_else(|| malformed(value))?.iter() {
            let pattern = item.get_ref().as_str().ok_or_else(|| malformed(item))?;
            patterns.add_exclude(pattern).map_err(|why| invalid(item, why))?;
        }
        Ok(patterns)
    }
}
