//! The text of lifted declarations, and of those that they came from.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lifting;
use super::groups::by_declaration;
use crate::check::{Capture, Surroundings};
use crate::print::{Draft, Meaning, Precedence, Priority, Variable, fresh};
use crate::program::Program;
use crate::resolve::{GlobalId, Local, LocalId, ModuleId, Modules, Normal, Notation, TermKind};
use crate::rewrite::Step;
use crate::rewrite::comments::Lexed;
use crate::rewrite::copier::{Copier, Spelling};
use crate::rewrite::edits::Edits;
use crate::source::{Dialect, Order, Span, parallel};

/// New text, and the globals that it names which the old text may not have.
type Written = (String, Vec<GlobalId>);

impl Lifting {
    pub fn edits(&self, program: &Program, spelling: Spelling) -> Edits {
        let groups: Vec<_> =
            by_declaration(program, self.names.keys().copied()).into_iter().collect();
        let modules: FxHashSet<ModuleId> = groups.iter().map(|((module, _), _)| *module).collect();
        let lexed = Lexed::each(program, modules);
        let lifter =
            |module: &ModuleId| Lifter { program, lifting: self, lexed: &lexed[module], spelling };
        let texts = parallel::map(&groups, |((module, at), locals)| {
            // Parameters that share a type each have a local of their own, from the same text.
            let all = program.module(*module).extents[*at].locals.clone().rev();
            let first: FxHashMap<Span, u32> = all
                .map(|index| (program.local(LocalId { module: *module, index }).span, index))
                .collect();
            let is_copy = |id: LocalId| first[&program.local(id).span] != id.index;
            let lifted: Vec<Written> =
                locals.iter().map(|&id| lifter(module).lifted(id, is_copy(id))).collect();
            (lifter(module).origin(*at), lifted)
        });

        let mut edits = Edits::default();
        for (((id, at), locals), ((origin, mut mentions), lifted)) in groups.iter().zip(texts) {
            let module = program.module(*id);
            let (span, block) =
                (module.extents[*at].span, lexed[id].block(module.extents[*at].span));
            // A main expression has to come last.
            let place = if *at < module.parsed.decls.len() { block.end } else { block.start };
            for (&local, (text, more)) in locals.iter().zip(lifted) {
                edits.replace_apart(*id, Span::at(place), text);
                mentions.extend(more);
                let (polarity, line) = (
                    program.local(local).polarity,
                    module.source().line(program.local(local).span.start),
                );
                edits.summary.push(Step::Lifted {
                    polarity,
                    path: module.source().path.clone(),
                    line,
                    name: self.names[&local].clone(),
                });
            }
            edits.replace(*id, span, origin);
            mentions.into_iter().for_each(|global| edits.import(program, *id, global.module));
        }
        edits
    }
}

struct Lifter<'a> {
    program: &'a Program,
    lifting: &'a Lifting,
    lexed: &'a Lexed<'a>,
    spelling: Spelling,
}

impl<'a> Lifter<'a> {
    fn write(&self, body: impl FnOnce(&mut Copier<'a, '_>)) -> Written {
        let mut draft = Draft::default();
        let mut copier = Copier {
            lifting: Some(self.lifting),
            ..Copier::new(self.program, self.lexed.module, &mut draft)
        };
        body(&mut copier);
        let mentions = copier.mentions;
        (draft.finish(), mentions)
    }

    /// A declaration or the main expression, with calls in the place of its lifted locals.
    fn origin(&self, at: usize) -> Written {
        self.write(|copier| {
            copier.spells_out = self.spelling >= Spelling::Everywhere;
            copier.declaration(at);
        })
    }

    fn lifted(&self, id: LocalId, is_copy: bool) -> Written {
        let (local, facts) = (self.program.local(id), &self.lifting.surroundings[&id]);
        self.write(|copier| {
            copier.drops_comments = is_copy;
            if !is_copy {
                self.header_comments(copier, local);
            }
            let params = bind_captures(copier, local, facts);
            copier.spells_out = self.spelling >= Spelling::Signatures;
            self.signature(copier, id, facts, &params);
            copier.spells_out = self.spelling >= Spelling::Everywhere;
            self.body(copier, local);
        })
    }

    /// The comments in the part of a local that is not copied.
    fn header_comments(&self, copier: &mut Copier, local: &Local) {
        let end = match (local.notation, local.cases.items.first()) {
            (Notation::Lambda, Some(case)) => case.span.start,
            (Notation::PaperLambda, Some(case)) => self.lexed.code_from(case.pattern_end).start,
            _ => local.cases.span.start,
        };
        let motive = local.motive.map_or(Span::at(end), |(_, ty)| self.lexed.module.term(ty).span);
        let mut text = String::new();
        for comment in self
            .lexed
            .comments(local.span.start, motive.start)
            .chain(self.lexed.comments(motive.end, end))
        {
            _ = write!(text, "{}{}", comment.text, self.lexed.module.source().line_ending());
        }
        copier.draft.text(&text);
    }

    fn signature(
        &self,
        copier: &mut Copier<'a, '_>,
        id: LocalId,
        facts: &Surroundings,
        params: &[Variable],
    ) {
        let local = self.program.local(id);
        let is_match = local.motive.is_some() || facts.goal.is_some();
        let receiver = local.motive.map(|(binder, ty)| {
            let is_free = |name: &str| params.iter().all(|&param| copier.draft.name(param) != name);
            let name = fresh::primed(copier.module.text(binder), is_free);
            (copier.draft.variable(&name, Priority::Ordinary, false), binder, ty)
        });
        let named = receiver.filter(|(_, binder, _)| copier.module.text(*binder) != "_");
        copier.draft.text(local.polarity.pick("def ", "codef "));
        if is_match {
            if let Some((variable, ..)) = named {
                copier.draft.text("(");
                copier.draft.binder(variable);
                copier.draft.text(": ");
            }
            params.iter().for_each(|&param| copier.draft.enter(param));
            copier.print(&facts.subject, Precedence::Subject);
            copier.draft.leave(params.len());
            copier.draft.text(if named.is_some() { ")." } else { "." });
        }
        copier.draft.text(&self.lifting.names[&id]);
        parameter_list(copier, &facts.captures, params);
        copier.draft.text(": ");
        match (receiver, &facts.goal) {
            (Some((variable, _, ty)), _) => {
                // The result type of a definition is inferred, and a motive is checked.
                let term = copier.module.term(ty);
                let infers = match term.kind {
                    TermKind::Local { index, .. } => {
                        self.lifting.names.contains_key(&LocalId { index, ..id })
                    }
                    ref other => !matches!(other, TermKind::Hole(_) | TermKind::Let { .. }),
                };
                copier.draft.text(if infers { "" } else { "((" });
                copier.cursor = term.span.start;
                copier.under(&[variable], Some(ty));
                copier.copy_to(term.span.end);
                copier.draft.text(if infers { "" } else { ") : Type)" });
            }
            (None, Some(goal @ Normal::Hole { .. }))
                if copier.module.dialect() == Dialect::Current =>
            {
                copier.draft.text("(");
                copier.print(goal, Precedence::Chain);
                copier.draft.text(" : Type)");
            }
            (None, Some(goal)) => copier.print(goal, Precedence::Anywhere),
            (None, None) => copier.print(&facts.subject, Precedence::Subject),
        }
    }

    fn body(&self, copier: &mut Copier<'a, '_>, local: &Local) {
        match (local.notation, local.cases.items.first()) {
            (Notation::Lambda, Some(case)) => {
                copier.draft.text(" { .");
                copier.cursor = case.span.start;
                copier.case(case);
                copier.copy_to(case.span.end);
                copier.draft.text(" }");
            }
            (Notation::PaperLambda, Some(case)) => {
                let binders: Vec<_> = case
                    .binders
                    .iter()
                    .map(|&binder| copier.variable(binder, Priority::Ordinary))
                    .collect();
                copier.draft.text(" { ap");
                copier.draft.binders(&binders);
                copier.draft.text(" => ");
                copier.cursor = self.lexed.code_from(case.pattern_end).end;
                copier.under(&binders, case.body);
                copier.copy_to(case.span.end);
                copier.draft.text(" }");
            }
            _ => {
                copier.draft.text(" ");
                copier.cursor = local.cases.span.start;
                copier.cases(&local.cases);
                copier.copy_to(local.cases.span.end);
            }
        }
    }
}

/// Makes a parameter of each captured variable, and replaces the refined ones.
fn bind_captures<'a>(
    copier: &mut Copier<'a, '_>,
    local: &Local,
    facts: &'a Surroundings,
) -> Vec<Variable> {
    let mut names: Vec<String> = vec![String::new(); facts.captures.len()];
    // Of two variables with one name, the outer one keeps it, as at the call. Wildcards come last.
    let mut by_claim: Vec<usize> = (0..names.len()).collect();
    by_claim.order_by_key(|&at| (facts.captures[at].name == "_", facts.captures[at].passed));
    let mut taken = FxHashSet::default();
    for at in by_claim {
        let Capture { name, hint, .. } = &facts.captures[at];
        let wanted = [name, hint].into_iter().find(|name| *name != "_").map_or("x", String::as_str);
        names[at] = fresh::primed(wanted, |name| taken.insert(name.to_owned()));
    }
    copier.scope = vec![None; local.depth as usize];
    for refined in &facts.refinements {
        copier.scope[refined.level as usize] = Some(Meaning::Value(&refined.value));
    }
    let variables = facts.captures.iter().zip(&names).map(|(capture, name)| {
        let priority = if capture.name == "_" { Priority::Invented } else { Priority::Ordinary };
        let variable = copier.draft.variable(name, priority, false);
        copier.scope[capture.level as usize] = Some(Meaning::Variable(variable));
        variable
    });
    variables.collect()
}

/// Neighbours of one type share it, as in `a b: Type`.
fn parameter_list(copier: &mut Copier, captures: &[Capture], params: &[Variable]) {
    let mut rest = params;
    for group in captures.chunk_by(|one, other| are_alike(&one.ty, &other.ty)) {
        copier.draft.text(if rest.len() == params.len() { "(" } else { ", " });
        let (variables, later) = rest.split_at(group.len());
        rest = later;
        for (at, &variable) in variables.iter().enumerate() {
            copier.draft.text(if at == 0 { "" } else { " " });
            copier.draft.binder(variable);
        }
        copier.draft.text(": ");
        let (others, last) = variables.split_at(variables.len() - 1);
        others.iter().for_each(|&variable| copier.draft.enter(variable));
        copier.print(&group[0].ty, Precedence::Anywhere);
        copier.draft.enter(last[0]);
    }
    copier.draft.text(if params.is_empty() { "" } else { ")" });
}

fn are_alike(one: &Normal, other: &Normal) -> bool {
    let [one, other] = [one, other].map(|tree| {
        let mut parts = Vec::new();
        tree.walk(&mut |part| parts.push(part));
        parts
    });
    one.len() == other.len()
        && one.into_iter().zip(other).all(|pair| match pair {
            (Normal::Type, Normal::Type) => true,
            (Normal::Var(one), Normal::Var(other)) => one == other,
            (Normal::Call { head, .. }, Normal::Call { head: other, .. }) => head == other,
            _ => false,
        })
}
