//! Files with any mixture of old and new features, which may import each other.
//!
//! [`syntax`] edits them until they parse in the current dialect. They are then loaded a few times,
//! and each [`Reading`] tells what else has to be written out.

mod file;
mod read;
mod reading;
mod sugar;
mod syntax;
mod variables;
mod verify;

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::outcome::{Migration, Outcome};
use super::spelling::{changed_program, main_heading, main_type};
use crate::compare::disturbed_runs;
use crate::format::{Continued, format_edited};
use crate::source::{Change, Code, Diagnostic, Files, Severity, Span};
use crate::syntax::parse;
use file::OldFile;
pub use read::{Sketch, Sketches, sketch_all};
use reading::Reading;

/// The outcome for each of `paths`, which are in order and include all that they import. Those in
/// `from_paper` are results of the paper's dialect, and so count as old.
pub fn migrate(
    disk: &dyn Files,
    sketches: &Sketches,
    paths: &[&PathBuf],
    from_paper: &dyn Fn(&Path) -> bool,
    may_change: &dyn Fn(&Path) -> bool,
) -> Vec<Outcome> {
    let files = &mut read::read_all(sketches, paths, from_paper)[..];
    let parsed = Reading::default().again(disk, files);
    sugar::declare_arrows(&parsed, files, &|file| may_change(paths[file]));

    let first = parsed.again(disk, files);
    variables::unhide_sugar(&first, files);
    sugar::spell_numerals(&first, files);
    sugar::annotate_result_holes(&first, files);
    let mut last = first.again(disk, files);
    while sugar::spell_rests(&last, files) || variables::unhide_compiled_names(&last, files) {
        last = last.again(disk, files);
    }
    let last = with_main_types(disk, last, files);

    let mut outcomes: Vec<_> =
        (0..files.len()).map(|file| conclude([&first, &last], files, file, may_change)).collect();
    hold_back_importers(&last, files, &mut outcomes);
    for (module, warning) in disturbed_runs(&last.program) {
        if let Outcome::Migrated(migration) = &mut outcomes[last.file_of(module)] {
            migration.warnings.push(last.in_original(files, warning));
        }
    }
    outcomes
}

/// The type of each main expression is written out if that checks, and else left to inference.
fn with_main_types(disk: &dyn Files, inferred: Reading, files: &mut [OldFile]) -> Reading {
    let mut written = Vec::new();
    for (index, module) in inferred.modules().filter(|(_, it)| !inferred.program.has_errors(it.id))
    {
        if let Some(start) = files[index].main
            && let Some(ty) = main_type(&inferred.program, module)
        {
            files[index].replace(Span::at(start), main_heading(&ty));
            written.push((index, start));
        }
    }
    if written.is_empty() {
        return inferred;
    }
    let typed = inferred.again(disk, files);
    for (index, start) in written {
        if typed.program.has_errors(typed.module(index).id) {
            files[index].replace(Span::at(start), main_heading("_"));
        }
    }
    typed.again(disk, files)
}

/// The outcome for one file, if all that it imports turns out well.
fn conclude(
    readings @ [_, last]: [&Reading; 2],
    files: &[OldFile],
    index: usize,
    may_change: &dyn Fn(&Path) -> bool,
) -> Outcome {
    let (file, module) = (&files[index], last.module(index));
    if !file.errors.is_empty() {
        return Outcome::Failed(file.errors.clone());
    }
    let diagnostics = last.program.diagnostics_of(module.id);
    // `pol` takes a name that an import has too to mean either, so a new name must not be one.
    let is_new_clash = |it: &Diagnostic| {
        let name = it.primary().map(|label| label.source.slice(label.span));
        it.code == Code::HiddenImport && file.renamings.iter().any(|it| Some(&*it.new) == name)
    };
    let (faults, warnings): (Vec<_>, Vec<_>) =
        diagnostics.into_iter().partition(|it| it.is_error() || is_new_clash(it));
    let as_error = |it| Diagnostic { severity: Severity::Error, ..last.in_original(files, it) };
    let errors: Vec<_> = faults.into_iter().map(as_error).collect();
    match (file.is_edited() || file.has_old_syntax, errors.is_empty()) {
        (false, true) => return Outcome::Current,
        (false, false) => return Outcome::Faulty(errors),
        (true, false) => return Outcome::Failed(errors),
        (true, true) if !may_change(&file.source.path) => {
            let message = "this import needs migrating, but is not a file of the project";
            let error = Diagnostic::error(Code::Refused, message)
                .label(&file.source, Span::at(0), "")
                .help("name it on the command line too");
            return Outcome::Failed(vec![error]);
        }
        (true, true) => {}
    }
    // A file whose syntax was current keeps the layout of the declarations that do not change.
    let is_laid_out =
        |span| file.has_old_syntax || file.is_edited_in(last.texts[index].origin(span));
    let continued = Continued::of_tokens([file.tokens()]);
    let after = match format_edited(&module.parsed, &is_laid_out, &continued) {
        Ok(after) => module.source().with_text(after),
        Err(error) => return Outcome::Failed(vec![last.in_original(files, error)]),
    };
    // The formatter's own guard has shown that it changed no token.
    if !verify::same_binders(readings, index)
        || !verify::same_comments(file, parse(&after).tokens())
    {
        return Outcome::Failed(vec![changed_program(&file.source)]);
    }
    let change = Change { before: file.source.clone(), after: after.text.clone() };
    let defects =
        warnings.into_iter().filter(|it| matches!(it.code, Code::PolDefect | Code::AssumedEqual));
    let warnings = defects.map(|it| last.in_original(files, it)).collect();
    let renamings = file.renamings.clone();
    Outcome::Migrated(Migration { change, renamings, lifted: Vec::new(), warnings })
}

/// A file cannot be verified while one of its imports stays as it is, with errors or old features.
fn hold_back_importers(last: &Reading, files: &[OldFile], outcomes: &mut [Outcome]) {
    let mut failed = FxHashSet::default();
    for module in last.program.modules() {
        let index = last.file_of(module.id);
        if let Some(&import) = module.imports.iter().find(|it| failed.contains(*it)) {
            let path = &files[last.file_of(import)].source.path;
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let line = module.parsed.uses.iter().find(|it| it.path.ends_with(&*name));
            let error = Diagnostic::error(
                Code::Refused,
                format!("the import `{name}` has to be mended first"),
            )
            .label(module.source(), line.map_or(Span::at(0), |it| it.span), "");
            outcomes[index] = Outcome::Failed(vec![last.in_original(files, error)]);
        }
        if matches!(outcomes[index], Outcome::Failed(_) | Outcome::Faulty(_)) {
            failed.insert(module.id);
        }
    }
}
