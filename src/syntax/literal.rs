//! Literals: from their text to their value, and back.

use std::fmt::{self, Write};
use std::ops::Range;

use super::tree::Literal;

/// Why the text of a literal has no value.
#[derive(Debug)]
pub(super) enum Malformed {
    TooLarge,
    /// An escape that does not exist, at these bytes of the text.
    Escape(Range<usize>),
    NotOneCharacter,
}

/// The value of a literal token of the current dialect.
pub(super) fn value(text: &str) -> Result<Literal, Malformed> {
    if text.starts_with('"') {
        return Ok(Literal::String(unquote(text)?.into()));
    }
    if text.starts_with('\'') {
        return unquote(text)?.parse().map(Literal::Char).map_err(|_| Malformed::NotOneCharacter);
    }
    let digits = text.replace('_', "");
    let number = if digits.contains('.') {
        digits.parse().ok().map(|float: f64| Literal::Float(float.to_bits()))
    } else {
        digits.parse().ok().map(Literal::Integer)
    };
    number.ok_or(Malformed::TooLarge)
}

/// A line break means the same with either line ending, as it does to `pol`.
pub(super) fn unquote(text: &str) -> Result<String, Malformed> {
    let mut value = String::new();
    let mut rest = &text[1..text.len() - 1];
    while let Some((plain, escaped)) = rest.split_once('\\') {
        value.push_str(&plain.replace("\r\n", "\n"));
        let (meaning, length) = escape(escaped);
        let start = text.len() - escaped.len() - 2;
        value.push(meaning.ok_or(Malformed::Escape(start..start + 1 + length))?);
        rest = &escaped[length..];
    }
    value.push_str(&rest.replace("\r\n", "\n"));
    Ok(value)
}

/// The meaning and the length of the escape whose backslash stands before `text`.
fn escape(text: &str) -> (Option<char>, usize) {
    if let Some(code) = text.strip_prefix("u{") {
        // The reference compiler lets a plus sign stand for the first digit.
        let digits = code.bytes().take_while(|&c| c.is_ascii_hexdigit() || c == b'+').count();
        let closed = code[digits..].starts_with('}');
        let scalar = u32::from_str_radix(&code[..digits], 16).ok().and_then(char::from_u32);
        return (scalar.filter(|_| closed && digits <= 6), 2 + digits + usize::from(closed));
    }
    match text.chars().next() {
        Some('n') => (Some('\n'), 1),
        Some('r') => (Some('\r'), 1),
        Some('t') => (Some('\t'), 1),
        Some(c @ ('"' | '\'' | '\\')) => (Some(c), 1),
        other => (None, other.map_or(0, char::len_utf8)),
    }
}

/// A string literal with this value.
pub fn quote(value: &str) -> String {
    Literal::String(value.into()).to_string()
}

fn write_quoted(out: &mut fmt::Formatter, value: &str, quote: char) -> fmt::Result {
    out.write_char(quote)?;
    for c in value.chars() {
        match c {
            '\n' => out.write_str("\\n")?,
            '\r' => out.write_str("\\r")?,
            '\t' => out.write_str("\\t")?,
            _ if c == quote || c == '\\' => write!(out, "\\{c}")?,
            _ if c.is_control() => write!(out, "{}", c.escape_unicode())?,
            _ => out.write_char(c)?,
        }
    }
    out.write_char(quote)
}

/// Text that reads back as the same value.
impl fmt::Display for Literal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Integer(value) => write!(out, "{value}"),
            Self::Numeral(value) => write!(out, "{value}"),
            Self::Char(value) => write_quoted(out, value.encode_utf8(&mut [0; 4]), '\''),
            Self::String(value) => write_quoted(out, value, '"'),
            Self::Float(bits) => match f64::from_bits(*bits) {
                // Infinity has no name, but any number past the largest float rounds to it.
                value if value.is_infinite() => write!(out, "{}{:0>309}.0", value.signum(), 0),
                value if value.fract() == 0.0 => write!(out, "{value}.0"),
                value => write!(out, "{value}"),
            },
        }
    }
}
