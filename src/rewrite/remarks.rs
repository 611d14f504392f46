//! What the user should know about a rewrite that holds: things that they may not want to commit.

use rustc_hash::FxHashSet;

use super::comments::{Comment, Lexed, names_variable};
use super::summary::{Step, stale};
use crate::program::Program;
use crate::resolve::{GlobalId, Module, Modules, Role};
use crate::source::{Code, Diagnostic, Dialect, Span};
use crate::syntax::{Form, parse_again};

/// Gives the warnings about the rewrite of `before` to `after`, and completes its summary.
pub fn remarks(before: &Program, after: &Program, summary: &mut Vec<Step>) -> Vec<Diagnostic> {
    let mut warnings: Vec<_> =
        summary.iter().flat_map(|step| stale_comments(before, step)).collect();
    // Several cells of one definition can make the same comment stale.
    let mut seen = FxHashSet::default();
    warnings.retain(|it| {
        seen.insert((it.message.clone(), it.primary().map(|at| (at.source.path.clone(), at.span))))
    });
    warnings.extend(moved_interface(before, summary));
    summary.retain(|step| !matches!(step, Step::StaleComment { .. }));
    let is_emptied =
        |old: &&Module| !old.extents.is_empty() && after.module(old.id).extents.is_empty();
    let emptied = before.modules().filter(is_emptied);
    summary.extend(emptied.map(|module| Step::Emptied { path: module.source().path.clone() }));
    summary.extend(before.modules().filter_map(|old| lost_dialect(old, after.module(old.id))));
    warnings
}

/// A paper file that comes to parse in both dialects is taken for a current one from then on.
fn lost_dialect(old: &Module, new: &Module) -> Option<Step> {
    let (source, text) = (old.source(), &new.source().text);
    let is_lost = old.dialect() == Dialect::Paper
        && source.settings.dialect.is_none()
        && source.text != *text
        && parse_again(&source.with_text(text.clone()), Some(&new.parsed)).dialect
            != Dialect::Paper;
    is_lost.then(|| {
        let file = source.path.file_name().unwrap_or_default().display();
        Step::Remark(format!(
            "left nothing in {file} that shows its dialect, so set `dialect = \"paper\"` in polar.toml"
        ))
    })
}

fn stale_comments(program: &Program, step: &Step) -> Vec<Diagnostic> {
    let (comments, from, to): (Vec<_>, _, _) = match step {
        Step::StaleComment { path, comment, from, to } => {
            // The text has moved since the user saw it, if matches were lifted first.
            let found = program.at(path).and_then(|module| {
                let lexed = Lexed::new(module);
                let mut all = lexed.comments(0, u32::MAX);
                all.find(|it| it.text == comment).map(|it| (module, it))
            });
            (found.into_iter().collect(), from, to)
        }
        Step::Renamed { owner, from, to } => {
            let owners =
                program.modules().filter_map(|module| Some((module, module.declared(owner)?)));
            let owners = owners.filter(|&(module, id)| {
                program.global(id).params.iter().any(|it| module.text(it.binder) == from)
            });
            let all = owners.flat_map(|(module, id)| {
                comments_of(module, id).into_iter().map(move |it| (module, it))
            });
            (all.filter(|(_, comment)| names_variable(comment.text, from)).collect(), from, to)
        }
        _ => return Vec::new(),
    };
    let warning = |(module, comment): (&Module, Comment)| {
        Diagnostic::warning(Code::StaleComment, stale(from, to))
            .label(module.source(), comment.span, "")
            .help("comments are kept as they are, so reword it afterwards")
    };
    comments.into_iter().map(warning).collect()
}

/// Those above and in its signature, and beside it if it is a member.
fn comments_of(module: &Module, id: GlobalId) -> Vec<Comment<'_>> {
    let (lexed, decl) =
        (Lexed::new(module), &module.parsed.decls[module.globals[id.index as usize].decl as usize]);
    let span = match (module.written_member(id), &decl.form) {
        (Some(member), _) => lexed.block(member.span),
        (None, Form::Definition { signature, .. }) => lexed.block(decl.span).to(signature.span),
        _ => Span::default(),
    };
    lexed.comments(span.start, span.end).collect()
}

/// A type or an extern that moves from a client to its library becomes part of that library.
fn moved_interface(program: &Program, summary: &[Step]) -> Option<Diagnostic> {
    const MOST_LABELS: usize = 5;
    let moved = summary.iter().filter_map(|step| {
        let Step::Moved { name, from, to, needed_by: Some(cause) } = step else { return None };
        let before_renaming = summary.iter().find_map(|step| match step {
            Step::Named { path, from: old, to, .. } if (path, to) == (from, name) => Some(old),
            _ => None,
        });
        let id = program.at(from)?.declared(before_renaming.unwrap_or(name))?;
        let is_interface = matches!(program.global(id).role, Role::Type { .. } | Role::Extern);
        is_interface.then_some((id, to, cause))
    });
    let moved: Vec<_> = moved.collect();
    let (&(first, to, _), others) = moved.split_first()?;
    let what = match others.len() {
        0 => format!("the {} `{}` moves", program.global(first).role.noun(), program.name(first)),
        _ => format!("{} types or externs move", moved.len()),
    };
    let library = to.file_name().unwrap_or_default().display();
    let mut warning =
        Diagnostic::warning(Code::MovedToLibrary, format!("{what} from a client into {library}"));
    for &(id, _, cause) in moved.iter().take(MOST_LABELS) {
        let source = program.module(id.module).source();
        warning = warning.label(source, program.global(id).name, format!("`{cause}` needs this"));
    }
    let note = "every module that imports the library will see it";
    Some(
        warning.note(note).help(
            "to keep it out, first give it a module of its own that does not import the library",
        ),
    )
}
