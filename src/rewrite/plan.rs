//! The course of a rewrite, from the request to verified and formatted text.

use std::path::PathBuf;

use super::copier::Spelling;
use super::edits::Edits;
use super::inline::inline;
use super::layout::{formatted, formatted_as_before};
use super::lift::{Lifting, Naming, locals_of};
use super::locate::{Loaded, load, local_at};
use super::refusal::{Refusal, is_clash};
use super::remarks::remarks;
use super::rename::{rename, rename_clashes};
use super::transpose::transpose;
use super::unhide::hiding_parameters;
use super::verify::verify;
use super::workspace::{Stage, Workspace};
use super::{Plan, Request, Scope, Target};
use crate::compare::Renaming;
use crate::format::Continued;
use crate::program::Program;
use crate::resolve::{Module, Modules};
use crate::source::{Change, Code, Diagnostic, Files, Order, parallel};

/// Works out a rewrite in memory. The errors are those of the input, or the reasons for a refusal.
pub fn plan(files: &dyn Files, scope: &Scope, request: &Request) -> Result<Plan, Vec<Diagnostic>> {
    plan_loaded(files, scope, request, load(files, scope, request, &[])?)
}

/// Like [`plan`], for a caller that has had a look at the program first.
pub fn plan_loaded(
    files: &dyn Files,
    scope: &Scope,
    request: &Request,
    loaded: Loaded,
) -> Result<Plan, Vec<Diagnostic>> {
    let (mut upstream, mut loaded) = (Vec::new(), Some(loaded));
    loop {
        let Loaded { program, home, roots, mut warnings } =
            loaded.take().map_or_else(|| load(files, scope, request, &upstream), Ok)?;
        let Some(home) = program.at(&home) else { return Err(warnings) };
        if let Some(path) =
            further_home(&program, home, request).filter(|it| !upstream.contains(it))
        {
            upstream.push(path);
            continue;
        }
        let workspace = Workspace::new(files, roots);
        let Stage { program: result, mut summary } = rewrite(&workspace, &program, home, request)?;
        let pairs = program.modules().map(|old| [old, result.module(old.id)]);
        let mut changed: Vec<[&Module; 2]> =
            pairs.filter(|[old, new]| old.source().text != new.source().text).collect();
        changed.order_by_key(|[old, _]| &old.source().path);
        for [old, _] in &changed {
            if scope.root.as_ref().is_some_and(|root| !old.source().path.starts_with(root)) {
                return Err(vec![Refusal::new(request, &program).outside_project(old)]);
            }
        }
        // Lifting can reach into an import, and that has importers of its own.
        let paths = changed.iter().map(|[old, _]| &old.source().path);
        let unforeseen: Vec<_> =
            paths.filter(|path| workspace.roots.binary_search(path).is_err()).cloned().collect();
        if unforeseen.is_empty() {
            let continued = Continued::of(changed.iter().map(|[old, _]| &*old.parsed));
            let lay_out = match request {
                Request::Rename { .. } => formatted_as_before,
                _ => formatted,
            };
            let changes = parallel::map(&changed, |&[old, new]| {
                let after = lay_out(&old.parsed, &new.parsed, &continued)?;
                Ok(Change { before: old.source().clone(), after })
            });
            let changes =
                changes.into_iter().collect::<Result<_, _>>().map_err(|error| vec![error])?;
            let moves_code = !matches!(request, Request::Rename { .. });
            let doubts = changed
                .iter()
                .filter(|_| moves_code)
                .flat_map(|[old, _]| program.diagnostics_of(old.id));
            warnings.extend(doubts.filter(|it| it.code == Code::PolDefect).map(|warning| {
                warning.note("moving this code may change whether `pol` fails on it, so try `pol` afterwards")
            }));
            warnings.extend(remarks(&program, &result, &mut summary));
            drop(continued);
            parallel::discard([program, result]);
            return Ok(Plan { changes, summary, warnings });
        }
        upstream.extend(unforeseen);
    }
}

/// The file that declares what is at a place, if its importers can name that too.
fn further_home(program: &Program, home: &Module, request: &Request) -> Option<PathBuf> {
    let target = request.target().filter(|it| matches!(it, Target::Place(..)))?;
    let symbol = target.symbol(program, home).ok().filter(|it| it.is_exported(program))?;
    Some(symbol.declaration(program).0.source().path.clone())
}

fn rewrite(
    workspace: &Workspace,
    program: &Program,
    home: &Module,
    request: &Request,
) -> Result<Stage, Vec<Diagnostic>> {
    let start = Stage { program: program.clone(), summary: Vec::new() };
    let type_named = |name: &str| {
        home.declared(name).ok_or_else(|| {
            vec![Diagnostic::error(Code::UnknownType, format!("found no type `{name}`"))]
        })
    };
    let (locals, naming) = match request {
        Request::Rename { target, to } => {
            let symbol = target.symbol(program, home).map_err(|error| vec![error])?;
            return rename(workspace, &start, &Refusal::new(request, program), symbol, to);
        }
        Request::Inline { target } => {
            let symbol = target.symbol(program, home).map_err(|error| vec![error])?;
            return inline(workspace, &start, &Refusal::new(request, program), symbol);
        }
        Request::Transpose { ty, to, .. } if program.polarity(type_named(ty)?) == *to => {
            return Ok(start);
        }
        Request::Transpose { ty, .. } => {
            (locals_of(program, type_named(ty)?), Naming::BeforeMoving)
        }
        Request::Lift { ty } => (locals_of(program, type_named(ty)?), Naming::InPlace),
        Request::LiftAt { position, name, .. } => {
            let local = local_at(home, *position).map_err(|error| vec![error])?;
            (
                vec![local],
                name.as_deref().map_or(Naming::InPlace, |name| Naming::Given(local, name)),
            )
        }
    };

    let mut refusal = Refusal::new(request, program);
    let lifting = Lifting::new(program, locals, naming).map_err(|error| vec![error])?;
    refusal.lifted = Some(&lifting);
    let lifted = match lifting.is_empty() {
        true => start,
        false => first_that_holds(workspace, &start, &refusal, &|spelling| {
            lifting.edits(program, spelling)
        })?,
    };
    let Request::Transpose { ty, rename_clashes: may_rename, .. } = request else {
        return Ok(lifted);
    };
    let Some(ty) = lifted.program.module(home.id).declared(ty) else { return Ok(lifted) };
    let lifted = workspace.apply(&lifted, hiding_parameters(&lifted.program, ty));
    let transposed = |stage: &Stage| {
        first_that_holds(workspace, stage, &refusal, &|spelling| {
            transpose(&stage.program, ty, spelling)
        })
    };
    match transposed(&lifted) {
        Err(errors) if *may_rename && errors.iter().any(is_clash) => {
            let moves = |program: &Program| transpose(program, ty, Spelling::AsWritten);
            transposed(&rename_clashes(workspace, &lifted, &refusal, ty, &moves)?)
        }
        result => result,
    }
}

/// Tries a rewrite with more and more implicit arguments spelled out. If none holds, the first
/// attempt gives the reasons, since it is closest to what the user wrote.
pub(super) fn first_that_holds(
    workspace: &Workspace,
    before: &Stage,
    refusal: &Refusal,
    edits: &dyn Fn(Spelling) -> Edits,
) -> Result<Stage, Vec<Diagnostic>> {
    let may_infer = |module: &Module| {
        !module.holes.is_empty()
            || module.globals.iter().flat_map(|it| &it.params).any(|it| it.implicit)
    };
    let attempts = if before.program.modules().any(may_infer) {
        &Spelling::IN_ORDER[..]
    } else {
        &[Spelling::AsWritten]
    };
    let verify = |after: &Stage| verify(refusal, &before.program, after, &Renaming::default());
    let (mut failed, mut reasons) = (Vec::new(), None);
    for &spelling in attempts {
        let after = workspace.apply(before, edits(spelling));
        match verify(&after) {
            Ok(()) => return Ok(after),
            Err(errors) => reasons = reasons.or(Some(errors)),
        }
        failed.push(after);
    }
    let mut respelled = failed.iter().flat_map(|after| workspace.respellings(after));
    let holding = respelled.find(|after| verify(after).is_ok());
    holding.ok_or_else(|| reasons.unwrap_or_default())
}
