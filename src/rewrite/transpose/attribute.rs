//! A member cannot have an attribute, so a comment keeps it until the member is a definition again.

use crate::resolve::Module;
use crate::source::{Dialect, Span};
use crate::syntax::{List, is_name};

const MARK: &str = " polar-xfunc: ";

/// An attribute on one line, without the comments that may be inside it.
pub fn attribute_text(module: &Module, attribute: &List<Span>) -> String {
    let names: Vec<&str> = attribute.items.iter().map(|&name| module.text(name)).collect();
    match module.dialect() {
        Dialect::Current => format!("#[{}]", names.join(", ")),
        Dialect::Paper => "@hidden".to_owned(),
    }
}

pub fn comment_for(attribute: &str, dialect: Dialect) -> String {
    format!("{}{MARK}{attribute}", dialect.comment_mark())
}

/// The attribute that a comment stands for.
pub fn attribute_in(comment: &str, dialect: Dialect) -> Option<&str> {
    let text = comment.strip_prefix(dialect.comment_mark())?.strip_prefix(MARK)?;
    let is_attribute = match dialect {
        Dialect::Current => {
            let names = text.strip_prefix("#[")?.strip_suffix(']')?;
            names.is_empty() || names.split(", ").all(|name| is_name(name, dialect))
        }
        Dialect::Paper => text == "@hidden",
    };
    is_attribute.then_some(text)
}
