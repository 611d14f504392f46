//! The `polar-xfunc:` comment. A member cannot have an attribute, so this comment keeps one until
//! the member is a definition again. Users' files hold it, so its form must not change.

use super::lexer::is_name;
use crate::source::Dialect;

const MARK: &str = " polar-xfunc: ";

/// An attribute with these names, on one line. The paper's dialect has only one attribute.
pub fn attribute_text<'a>(names: impl Iterator<Item = &'a str>, dialect: Dialect) -> String {
    match dialect {
        Dialect::Current => format!("#[{}]", Vec::from_iter(names).join(", ")),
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
