//! The way back: a transposition that writes its result as an earlier version was written.
//!
//! With the original A and its edited flip B, it is the merge of A and B over flip(A). So nothing
//! has to be stored, and what the flip itself renamed or moved is not mistaken for an edit.

use std::path::{Path, PathBuf};

use super::base::{Base, casts_doubt_on_guess};
use super::combine::{Checked, Combined, combine};
use super::decide::Purpose;
use super::model::{EntityId, Reading};
use super::three::{Three, Version};
use super::wording::why_lifted;
use crate::compare::Renaming;
use crate::program::Program;
use crate::resolve::Modules;
use crate::rewrite::{
    Loaded, Plan, Request, Scope, Stage, Step, load, load_beside, needs_repair, plan_loaded,
    verify_flip, verify_stage,
};
use crate::source::{Change, Code, Diagnostic, Files, Order, parallel};
use crate::syntax::{Polarity, declared_types};

/// An earlier version of a project, under the paths of the present one.
pub struct History<'a> {
    /// What the summary calls it.
    pub name: String,
    pub files: &'a dyn Files,
    /// Its source files.
    pub paths: Vec<PathBuf>,
    /// Whether the user has asked for it, and so wants to hear why it was of no use.
    pub is_named: bool,
}

/// Like [`plan`](crate::rewrite::plan), but a transposition goes by `history` if the type has its
/// target polarity there. Where that fails, the plain transposition is the result, with a note.
pub fn transpose_like(
    files: &dyn Files,
    scope: &Scope,
    request: &Request,
    history: &History,
) -> Result<Plan, Vec<Diagnostic>> {
    transpose_loaded(files, scope, request, load(files, scope, request, &[])?, history)
}

/// Like [`transpose_like`], where the present version has been loaded.
pub fn transpose_loaded(
    files: &dyn Files,
    scope: &Scope,
    request: &Request,
    loaded: Loaded,
    history: &History,
) -> Result<Plan, Vec<Diagnostic>> {
    transpose_reading(files, scope, request, loaded, history, [Reading::Edited, Reading::Changed])
}

/// The second of the `readings` is for when the first fails.
pub(super) fn transpose_reading(
    files: &dyn Files,
    scope: &Scope,
    request: &Request,
    loaded: Loaded,
    history: &History,
    readings: [Reading; 2],
) -> Result<Plan, Vec<Diagnostic>> {
    let attempt = match request {
        Request::Transpose { ty, to, .. } => {
            let declared = loaded.program.at(&loaded.home).and_then(|home| home.declared(ty));
            let target = declared.and_then(|id| loaded.program.polarity(id)).map(Polarity::flipped);
            let target = target.filter(|&target| to.is_none_or(|to| to == target));
            target.map_or(Ok(None), |to| {
                Flip { files, scope, request, ty, to, loaded: &loaded, history, readings }.attempt()
            })
        }
        _ => Ok(None),
    };
    let cause = match attempt {
        Ok(Some(plan)) => {
            parallel::discard(loaded);
            return Ok(plan);
        }
        Ok(None) => None,
        Err(cause) => Some(cause),
    };
    let mut plan = plan_loaded(files, scope, request, loaded)?;
    plan.summary.extend(
        cause.map(|cause| Step::Remark(format!("did not go by {}, since {cause}", history.name))),
    );
    Ok(plan)
}

struct Flip<'a> {
    files: &'a dyn Files,
    scope: &'a Scope,
    request: &'a Request,
    ty: &'a str,
    to: Polarity,
    loaded: &'a Loaded,
    history: &'a History<'a>,
    readings: [Reading; 2],
}

impl Flip<'_> {
    /// `None` if the history has nothing to say. The error is why it could not be followed.
    fn attempt(&self) -> Result<Option<Plan>, String> {
        let plan = match self.earlier_type() {
            Some((home, name, polarity)) if polarity == self.to && name == self.ty => {
                return self.follow(home, &name).map(Some);
            }
            // That the type has been renamed since is only a guess.
            Some((home, name, polarity)) if polarity == self.to => self.follow(home, &name).ok(),
            _ => None,
        };
        match plan {
            None if self.history.is_named => {
                Err(format!("it has no {} type `{}`", self.to.keyword(), self.ty))
            }
            plan => Ok(plan),
        }
    }

    /// `ty` is what the type was called, and `home` the file that declared it.
    fn follow(&self, home: PathBuf, ty: &str) -> Result<Plan, String> {
        let now = &self.loaded.program;
        let project = self.history.paths.clone();
        let scope = Scope { named: vec![home], project, root: self.scope.root.clone() };
        let request = Request::transposition(ty);
        let original = load_beside(now, self.history.files, &scope, &request, &[])
            .map_err(|_| "that version does not check")?;
        let merged = |reading| self.merged(&original, &scope, ty, reading);
        let Stage { program, summary } =
            merged(self.readings[0]).or_else(|_| merged(self.readings[1]))?;
        let plan = self.plan(&program, summary);
        parallel::discard([original.program, program]);
        plan
    }

    /// [`Reading::Edited`] also only guesses the flip of the original, which spares verifying that.
    fn merged(
        &self,
        original: &Loaded,
        scope: &Scope,
        ty: &str,
        reading: Reading,
    ) -> Result<Stage, String> {
        let (files, now) = (self.history.files, &self.loaded.program);
        let is_guessing = reading == Reading::Edited;
        let base = Base::new((files, scope), original, ty, now, is_guessing)
            .ok_or_else(|| format!("`{ty}` cannot be flipped there"))?;
        let original = &original.program;
        let stage = |program: &Program| Stage { program: program.clone(), summary: Vec::new() };
        let merged = match base.is_unedited {
            true if is_guessing => {
                verify_flip(self.request, original, &stage(now)).map(|()| stage(original))
            }
            true => Ok(stage(original)),
            false => self.combined(&base, original, reading),
        };
        merged.map_err(|errors| {
            format!("the edits do not fit it: {}", errors.first().map_or("", |it| &it.message))
        })
    }

    fn combined(
        &self,
        base: &Base,
        original: &Program,
        reading: Reading,
    ) -> Result<Stage, Vec<Diagnostic>> {
        let (now, is_guessing) = (&self.loaded.program, reading == Reading::Edited);
        let roots = Vec::from_iter(original.sources().map(|source| source.path.clone()));
        let flipped = now.reload(&base.files, &roots);
        if is_guessing && needs_repair(original, &flipped) {
            return Err(Vec::new());
        }
        let versions = Three([
            Checked { files: &base.files, program: flipped.clone() },
            Checked { files: self.history.files, program: original.clone() },
            Checked { files: self.files, program: now.clone() },
        ]);
        let merged = combine(versions, (Purpose::WayBack, reading), |combined| {
            match is_guessing && casts_doubt_on_guess(combined.decisions) {
                true => Err(Vec::new()),
                false => self.verified(&combined),
            }
        });
        parallel::discard(flipped);
        merged
    }

    /// The type's earlier file, name and polarity. Most often the first two are as they are now.
    fn earlier_type(&self) -> Option<(PathBuf, String, Polarity)> {
        let (home, files) = (self.loaded.program.at(&self.loaded.home)?, self.history.files);
        let types = |path: &Path| {
            let source = files.locate(path).and_then(|path| files.read(&path).ok());
            let source = source
                .filter(|it| it.text != home.source().text || it.path != home.source().path)?;
            let types = declared_types(&source);
            let types =
                types.map(|(name, polarity)| (source.path.clone(), name.to_owned(), polarity));
            Some(Vec::from_iter(types))
        };
        let own = types(&self.loaded.home).unwrap_or_default();
        let gone = self.history.paths.iter().filter(|path| self.files.locate(path).is_none());
        let mut all = own.iter().cloned().chain(gone.filter_map(|path| types(path)).flatten());
        let vanished =
            || own.iter().find(|it| it.2 == self.to && home.declared(&it.1).is_none()).cloned();
        all.find(|it| it.1 == self.ty).or_else(vanished)
    }

    fn verified(&self, combined: &Combined) -> Result<Stage, Vec<Diagnostic>> {
        // Its locals that must be members are lifted, and that step has been verified by itself.
        let catalog = &combined.decisions.catalog;
        let now = catalog.programs[Version::Theirs];
        let Some(pass) = combined.passes.first() else { return Err(Vec::new()) };
        let mut stage = pass.program(combined.decisions, self.files);
        let present = |id| catalog.global(Version::Theirs, id);
        // What the flip renamed to avoid a clash gets its name back.
        let renamed = catalog
            .entity_ids()
            .filter_map(|id| Some((present(id)?, combined.decisions.name(id, Version::Theirs))));
        let renamed = renamed
            .filter(|&(id, name)| now.name(id) != name)
            .map(|(id, name)| (id, name.to_owned()));
        // A lifted local that was not read has not been paired with its match or comatch.
        let is_inlined = |&id: &EntityId| {
            catalog.is_ever_local(id) || !combined.decisions.exists(id, Version::Theirs)
        };
        let inlined = catalog.entity_ids().filter(is_inlined).filter_map(present);
        let renaming = Renaming {
            globals: renamed.collect(),
            inlined: inlined.collect(),
            ..Renaming::default()
        };
        verify_stage(self.request, [catalog.programs[Version::Ours], now], &stage, &renaming)?;
        if stage.program.sources().any(|source| now.at(&source.path).is_none()) {
            return Err(vec![Diagnostic::error(
                Code::Refused,
                "it needs a file that is no longer in use",
            )]);
        }
        let stays = combined.kept_lifted.iter().map(|(name, reason)| {
            format!("`{name}` stays at the top level, since {}", why_lifted(*reason))
        });
        let held_back = pass.homes.pulled.iter().filter_map(|&[_, id]| {
            let name = catalog.names(id)[Version::Theirs]?;
            Some(format!(
                "`{name}` does not return to its module, since code elsewhere now needs it"
            ))
        });
        stage.summary.extend(stays.chain(held_back).map(Step::Remark));
        Ok(stage)
    }

    fn plan(&self, result: &Program, steps: Vec<Step>) -> Result<Plan, String> {
        let mut declared = result.modules().filter_map(|module| module.declared(self.ty));
        if !declared.any(|id| result.polarity(id) == Some(self.to)) {
            return Err("the type is another one there".to_owned());
        }
        let changed = self.loaded.program.sources().filter_map(|before| {
            let after = &result.at(&before.path)?.source().text;
            (*after != before.text).then(|| Change { before: before.clone(), after: after.clone() })
        });
        let mut changes: Vec<Change> = changed.collect();
        changes.order_by(|one, other| one.before.path.cmp(&other.before.path));
        if changes.iter().any(|it| {
            self.scope.root.as_ref().is_some_and(|root| !it.before.path.starts_with(root))
        }) {
            return Err("that would change a file outside the project".to_owned());
        }
        let done = format!(
            "turned `{}` back into {}, written as in {}",
            self.ty,
            self.to.keyword(),
            self.history.name
        );
        let summary = [Step::Remark(done)].into_iter().chain(steps).collect();
        Ok(Plan { changes, summary, warnings: self.loaded.warnings.clone() })
    }
}
