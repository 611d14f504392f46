//! The arguments that say what a refactoring is about.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use super::options::type_name;
use crate::source::Position;

pub type Place = (PathBuf, Position);

/// Read from the right, since a file's name may have colons.
pub fn place(text: &str) -> Result<Place, &'static str> {
    let mut parts = text.rsplitn(3, ':');
    let mut number = || parts.next()?.parse::<NonZeroUsize>().ok().map(usize::from);
    match (number(), number(), parts.next()) {
        (Some(column), Some(line), Some(file)) if !file.is_empty() => {
            Ok((file.into(), Position { line, column }))
        }
        _ => Err("expected a file, a line and a column that count from 1, as in main.pol:12:20"),
    }
}

/// A path in the place of a name means that one was forgotten.
pub fn name(text: &str) -> Result<String, &'static str> {
    type_name(text).map_err(|_| "this is a path, and a name has to come before it")
}
