//! The `polar rename` commands that would let a refused transposition through.

use crate::project::display;
use crate::rewrite::{self, Request, Scope, Step, is_clash};
use crate::source::{Diagnostic, Files};

/// A refusal shows only a few clashes. Planning with `--rename-clashes` finds them all.
pub fn with_renames(
    mut errors: Vec<Diagnostic>,
    files: &dyn Files,
    scope: &Scope,
    request: &Request,
) -> Vec<Diagnostic> {
    let mut request = request.clone();
    if let Request::Transpose { rename_clashes: may_rename @ false, .. } = &mut request
        && let Some(last) = errors.iter_mut().rfind(|error| is_clash(error))
    {
        *may_rename = true;
        let steps = rewrite::plan(files, scope, &request).map(|plan| plan.summary);
        let commands = String::from_iter(steps.iter().flatten().filter_map(command));
        if !commands.is_empty() {
            last.notes.push(format!("to choose the names yourself, edit and run these:{commands}"));
        }
    }
    errors
}

fn command(step: &Step) -> Option<String> {
    let Step::Named { path, from, to, .. } = step else { return None };
    let words = [from.clone(), to.clone(), display(path)];
    let end_of_flags = if words.iter().any(|word| word.starts_with('-')) { " --" } else { "" };
    Some(format!("\npolar rename -i{end_of_flags} {}", words.map(quoted).join(" ")))
}

/// For a POSIX shell.
fn quoted(word: String) -> String {
    match word.chars().all(|c| c.is_alphanumeric() || "_./-".contains(c)) {
        true => word,
        false if !word.contains(['"', '$', '`', '\\', '!']) => format!("\"{word}\""),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}
