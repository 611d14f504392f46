//! The public library. Each type wraps or copies a private one, so that those are free to change.

mod diagnostic;
mod plan;

use std::path::{Path, PathBuf};

pub use diagnostic::{Diagnostic, Error};
pub use plan::{Edit, Plan};

use crate::program::Program;
use crate::project::{self, Disk, INDENTS, Search, WIDTHS};
use crate::rewrite::{self, Request, Target};
use crate::source::{self, Code, Settings};

/// The settings of [`format()`]. Start from the default, and set fields.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    /// The columns in a line, up to 1,000,000. The default is 100.
    pub width: usize,
    /// The spaces in a level of indentation, from 1 to 16. The default is 4.
    pub indent: usize,
}

impl Default for Style {
    fn default() -> Self {
        let Settings { width, indent, .. } = Settings::default();
        Self { width, indent }
    }
}

/// Formats the text of one file, in whichever dialect it is. This reads no file.
///
/// ```
/// let mut style = polar::Style::default();
/// assert_eq!(polar::format("data Bit{Off,On}", &style)?, "data Bit { Off, On }\n");
///
/// style.width = 12;
/// style.indent = 2;
/// assert_eq!(polar::format("data Bit{Off,On}", &style)?, "data Bit {\n  Off,\n  On,\n}\n");
/// # Ok::<(), polar::Error>(())
/// ```
///
/// # Errors
///
/// The text has syntax errors or passes a limit, or the style is out of range. Diagnostics call
/// the text `<text>`.
pub fn format(text: &str, style: &Style) -> Result<String, Error> {
    let Style { width, indent } = *style;
    for (name, value, range) in [("width", width, WIDTHS), ("indent", indent, INDENTS)] {
        if !range.contains(&(value as u64)) {
            let message = format!("`{name}` must be from {} to {}", range.start(), range.end());
            return Err(Error::of([source::Diagnostic::error(Code::Config, message)]));
        }
    }
    let path = Path::new("<text>");
    let source = project::read_limited(text.as_bytes(), text.len() as u64)
        .map_err(|error| project::io_error("read", path, &error))
        .and_then(|bytes| {
            project::decode(path, bytes, Settings { width, indent, ..Settings::default() })
        })
        .map_err(|error| Error::of([error]))?;
    let (change, _) = project::formatted(source).map_err(Error::of)?;
    let mark = if text.starts_with('\u{feff}') { "\u{feff}" } else { "" };
    Ok(mark.to_owned() + &change.after)
}

/// Checks a file, or the `.pol` files under a folder, and their imports, as `polar check` does.
///
/// A path that cannot be read is one more error in the list.
///
/// ```
/// let diagnostics = polar::check("fixtures/turtle");
/// assert!(!diagnostics.iter().any(polar::Diagnostic::is_error));
///
/// assert_eq!(polar::check("fixtures/missing.pol")[0].code(), "io");
/// ```
#[must_use]
pub fn check(path: impl AsRef<Path>) -> Vec<Diagnostic> {
    let disk = Disk::default();
    let found = Search::plain(&disk).inputs(&[path.as_ref().into()]);
    let program = Program::load(&disk, &Vec::from_iter(found.files));
    Diagnostic::all(found.problems.into_iter().chain(project::findings(&program)))
}

/// Plans to turn a data type into codata, or back, as `polar-xfunc` does. This writes nothing.
///
/// `path` is the file that declares the type, or a folder in which to look for it. The plan covers
/// the whole project around it.
///
/// ```
/// let plan = polar::transpose("Route", "fixtures/turtle")?;
/// let edit = plan.edits().iter().find(|edit| edit.path().ends_with("route.pol")).unwrap();
/// assert!(edit.text().contains("codata Route {"));
///
/// let diff = plan.diff("fixtures/turtle");
/// assert!(diff.starts_with(b"--- a/measure.pol\n"));
/// # Ok::<(), polar::Error>(())
/// ```
///
/// # Errors
///
/// Not exactly one file declares the type, a module that can see it has errors, or no result has
/// the same meaning.
pub fn transpose(ty: &str, path: impl AsRef<Path>) -> Result<Plan, Error> {
    plan(
        &Request::Transpose { ty: ty.to_owned(), to: None, rename_clashes: false },
        path.as_ref().into(),
    )
}

/// Plans to move a type's local matches or comatches to the top level, as `polar lift` does.
///
/// The arguments and the errors are those of [`transpose`].
///
/// ```
/// let plan = polar::lift("Fun", "fixtures/turtle")?;
/// assert!(plan.edits()[0].text().contains("\ncodef "));
/// # Ok::<(), polar::Error>(())
/// ```
pub fn lift(ty: &str, path: impl AsRef<Path>) -> Result<Plan, Error> {
    plan(&Request::Lift { ty: ty.to_owned() }, path.as_ref().into())
}

/// Plans to move a `def` or `codef` to its one use, as `polar inline` does. Given the name of a
/// type, it inlines all of that type's that it can.
///
/// `path` is the file that declares `name`, or a folder in which to look for it.
///
/// ```
/// let plan = polar::inline("Fun", "fixtures/turtle")?;
/// assert!(plan.edits().is_empty());
///
/// let error = polar::inline("plus", "fixtures/turtle").unwrap_err();
/// assert!(error.to_string().contains("it is recursive"));
/// # Ok::<(), polar::Error>(())
/// ```
///
/// # Errors
///
/// Not exactly one file declares `name`, or a module that can see it has errors. For a definition,
/// also that it is recursive, that it has not exactly one use, or that no result has the same meaning.
pub fn inline(name: &str, path: impl AsRef<Path>) -> Result<Plan, Error> {
    plan(&Request::Inline { target: Target::Name(name.to_owned()) }, path.as_ref().into())
}

/// Plans to rename a type, member, definition, `let`, label or operator, as `polar rename` does.
///
/// `path` is the file that declares `old`, or a folder in which to look for it.
///
/// ```
/// let plan = polar::rename("Route", "Trip", "fixtures/turtle")?;
/// assert!(plan.edits().iter().any(|edit| edit.text().contains("data Trip {")));
///
/// assert!(polar::rename("Route", "Nat", "fixtures/turtle").is_err());
/// # Ok::<(), polar::Error>(())
/// ```
///
/// # Errors
///
/// Not exactly one file declares `old`, a module that can see it has errors, `new` is illegal or
/// taken, or the compiler relies on one of the two names.
pub fn rename(old: &str, new: &str, path: impl AsRef<Path>) -> Result<Plan, Error> {
    let target = Target::Name(old.to_owned());
    plan(&Request::Rename { target, to: new.to_owned() }, path.as_ref().into())
}

fn plan(request: &Request, path: PathBuf) -> Result<Plan, Error> {
    let disk = Disk::default();
    let (scope, warnings) = Search::plain(&disk).scope(&[path]).map_err(Error::of)?;
    let plan = rewrite::plan(&disk, &scope, request).map_err(Error::of)?;
    let left_out = project::left_out(&disk, &scope, &plan.changes);
    let warnings = [warnings, plan.warnings, left_out].concat();
    Ok(Plan::new(plan.changes, Diagnostic::all(warnings)))
}
