//! The text that takes the place of a call.

use super::comments::add_left_out;
use super::copying::{Additions, Context, Origin};
use super::site::{Form, Site};
use crate::compare::{can_substitute, uses_of_parameter};
use crate::print::{Draft, Meaning, Priority, Variable, parenthesized};
use crate::resolve::{Case, Cases, Global, GlobalId, Module, Modules, Term, TermId, TermKind};
use crate::rewrite::copier::Copier;
use crate::source::{Dialect, Span, deep};

/// A call of a chosen definition, while its replacement is written.
struct Call<'a, 'c> {
    /// Where the call stands.
    origin: &'c Origin<'a, 'c>,
    term: &'a Term,
    name: Span,
    receiver: Option<TermId>,
    args: &'a [TermId],
    /// For each argument, the variable of the `let` that evaluates it, if it needs one.
    bound: Vec<Option<Variable>>,
    head: GlobalId,
    home: &'a Module,
    global: &'a Global,
    cases: &'a Cases,
    additions: Additions,
}

/// Writes the match or comatch that takes the place of a call of a chosen definition.
pub fn write_call(origin: &Origin, draft: &mut Draft, id: TermId, site: Site) {
    if let Some(call) = Call::new(origin, draft, id) {
        call.write(draft, site);
    }
}

impl<'a, 'c> Call<'a, 'c> {
    fn new(origin: &'c Origin<'a, 'c>, draft: &mut Draft, id: TermId) -> Option<Self> {
        let (inliner, module, term) =
            (origin.context.inliner, origin.module, origin.module.term(id));
        let TermKind::Call { head, name, receiver, args } = term.kind else { return None };
        let (program, (_, additions)) = (inliner.program, *inliner.chosen.get(&head)?);
        let (home, global, args) =
            (program.module(head.module), program.global(head), module.args(args));
        let bound = args.iter().enumerate().map(|(at, &argument)| {
            let is_bound = !can_substitute(program, module, (head, at), argument);
            is_bound.then(|| draft.variable(program.param_name(head, at), Priority::Invented, true))
        });
        let (bound, cases) = (bound.collect(), global.cases()?);
        Some(Self {
            origin,
            term,
            name,
            receiver,
            args,
            bound,
            head,
            home,
            global,
            cases,
            additions,
        })
    }

    fn write(&self, draft: &mut Draft, site: Site) {
        let (lambda, lets) = (self.lambda(), self.bound.iter().flatten().count());
        let is_annotated = site.is_inferred || self.additions.annotation;
        let form = match lambda {
            _ if lets > 0 => Form::Let,
            Some(_) if !is_annotated => Form::Lambda,
            _ => Form::Chain,
        };
        self.comments(draft, lambda);
        parenthesized(draft, form > site.allows, |draft| {
            self.lets(draft);
            parenthesized(draft, is_annotated && !(site.is_enclosed && lets == 0), |draft| {
                match lambda {
                    Some(case) => {
                        parenthesized(draft, is_annotated, |it| self.write_lambda(it, case))
                    }
                    None => self.write_braces(draft),
                }
                if is_annotated {
                    self.annotation(draft, " : ", self.global.result, self.global.params.len() + 1);
                }
            });
            draft.leave(lets);
        });
    }

    /// The one cocase, if a lambda can stand for it.
    fn lambda(&self) -> Option<&'a Case> {
        let ([case], None, None) = (&self.cases.items[..], self.cases.rest_absurd, self.receiver)
        else {
            return None;
        };
        let body = case.body?;
        if self.home.dialect() == Dialect::Current {
            return Some(case);
        }
        let (first, mut names_a_type) = (self.args.len() as u32, false);
        self.home.walk(body, &mut |term| {
            names_a_type |= matches!(term.kind, TermKind::Var(level) if level == first || level == first + 1);
        });
        (self.home.text(case.name) == "ap" && case.binders.len() == 3 && !names_a_type)
            .then_some(case)
    }

    /// What of the definition is copied as it is.
    fn copied(&self, lambda: Option<&Case>) -> Span {
        let Some(case) = lambda else { return self.cases.span };
        let arrow = self.home.parsed.tokens().within(Span::new(case.pattern_end, case.span.end));
        match self.home.dialect() {
            Dialect::Current => case.name.to(case.span),
            Dialect::Paper => Span::new(
                arrow.code().next().map_or(case.span.end, |it| it.span.end),
                case.span.end,
            ),
        }
    }

    fn comments(&self, draft: &mut Draft, lambda: Option<&Case>) {
        let (inliner, module, mut lines) =
            (self.origin.context.inliner, self.origin.module, String::new());
        let block =
            inliner.lexed[&self.home.id].block(self.home.extents[self.global.decl as usize].span);
        add_left_out(&mut lines, self.home, block, &[self.copied(lambda)]);
        let args = self.args.iter().zip(&self.bound).enumerate();
        let copied = args.filter(|&(at, (&argument, bound))| {
            bound.is_some()
                || inliner.has_cases(module, argument)
                    && uses_of_parameter(inliner.program, self.head, at) > 0
        });
        let copied = Vec::from_iter(copied.map(|(_, (&it, _))| module.term(it).span));
        add_left_out(
            &mut lines,
            module,
            Span::new(self.receiver_end(), self.term.span.end),
            &copied,
        );
        if !lines.is_empty() {
            draft.text(if draft.is_at_line_start() { lines.trim_start() } else { &lines });
            draft.text(module.source().line_ending());
        }
    }

    /// Where the dot is, or the name if there is none.
    fn receiver_end(&self) -> u32 {
        let before_name = self
            .origin
            .module
            .parsed
            .tokens()
            .within(Span::new(self.term.span.start, self.name.start));
        before_name.code().next_back().map_or(self.name.start, |dot| dot.span.start)
    }

    fn lets(&self, draft: &mut Draft) {
        for (at, (&argument, bound)) in self.args.iter().zip(&self.bound).enumerate() {
            let Some(variable) = *bound else { continue };
            draft.text("let ");
            draft.binder(variable);
            if self.additions.annotation || !self.is_inferable(argument) {
                self.annotation(draft, ": ", Some(self.global.params[at].ty), at);
            }
            draft.text(" := ");
            self.origin.write(draft, argument, Site::allowing(Form::Lambda), |it| {
                it.spells_out = self.additions.implicits;
            });
            draft.text("; ");
            draft.enter(variable);
        }
    }

    fn is_inferable(&self, id: TermId) -> bool {
        match self.origin.module.term(id).kind {
            TermKind::Call { head, .. } => !self.origin.context.inliner.chosen.contains_key(&head),
            // `pol` infers less for a block than it could, which the second attempt makes up for.
            TermKind::Let { body, .. } | TermKind::Bind { body, .. } | TermKind::Do { body } => {
                !self.additions.annotation && deep(|| self.is_inferable(body))
            }
            TermKind::Local { .. } | TermKind::Hole(_) => false,
            _ => true,
        }
    }

    /// Writes a type of the definition's signature, which has `depth` variables in scope.
    fn annotation(&self, draft: &mut Draft, colon: &str, ty: Option<TermId>, depth: usize) {
        let Some(ty) = ty else { return };
        let given = self.args.iter().copied().chain(self.receiver).take(depth);
        let is_loose =
            Form::of(self.origin.context.inliner.program, self.home, ty) > Form::Operation;
        draft.text(colon);
        parenthesized(draft, is_loose, |draft| {
            self.with_arguments(draft, given.map(Err), |copier| {
                self.signature_part(copier, &[], ty)
            });
        });
    }

    fn signature_part(&self, copier: &mut Copier, binders: &[Variable], ty: TermId) {
        let span = self.home.term(ty).span;
        (copier.cursor, copier.drops_comments) = (span.start, true);
        copier.under(binders, Some(ty));
        copier.copy_to(span.end);
    }

    fn write_lambda(&self, draft: &mut Draft, case: &Case) {
        self.in_cases(draft, |copier| {
            copier.draft.text("\\");
            copier.cursor = self.copied(Some(case)).start;
            if self.home.dialect() == Dialect::Paper {
                let [.., last] = case.binders[..] else { return };
                let variable = copier.variable(last, Priority::Ordinary);
                copier.draft.binder(variable);
                copier.draft.text(". ");
                copier.scope.extend([None, None]);
                copier.under(&[variable], case.body);
            } else {
                copier.case(case);
            }
            copier.copy_to(case.span.end);
        });
    }

    fn write_braces(&self, draft: &mut Draft) {
        match self.receiver {
            Some(receiver) => self.write_match(draft, receiver),
            None => draft.text("comatch "),
        }
        self.in_cases(draft, |copier| {
            copier.cursor = self.cases.span.start;
            copier.cases(self.cases);
            copier.copy_to(self.cases.span.end);
        });
    }

    /// Up to the opening brace.
    fn write_match(&self, draft: &mut Draft, scrutinee: TermId) {
        let (Some(receiver), Some(result)) = (&self.global.receiver, self.global.result) else {
            return;
        };
        let is_annotated = !self.is_inferable(scrutinee);
        parenthesized(draft, is_annotated, |draft| {
            let text = Span::new(self.term.span.start, self.receiver_end());
            self.origin
                .copy(draft, scrutinee, text, None, |it| it.spells_out = self.additions.implicits);
            if is_annotated {
                self.annotation(draft, " : ", Some(receiver.ty), self.args.len());
            }
        });
        draft.text(".match ");
        if !receiver.binder.is_empty() {
            self.with_arguments(draft, self.args.iter().copied().map(Err), |copier| {
                let variable = copier.variable(receiver.binder, Priority::Ordinary);
                copier.draft.text("as ");
                copier.draft.binder(variable);
                copier.draft.text(" => ");
                self.signature_part(copier, &[variable], result);
                copier.draft.text(" ");
            });
        }
    }

    fn in_cases(&self, draft: &mut Draft, write: impl FnOnce(&mut Copier<'a, '_>)) {
        let inliner = self.origin.context.inliner;
        inliner.needs_members(self.cases);
        let given =
            self.bound.iter().zip(self.args).map(|(bound, &argument)| bound.ok_or(argument));
        self.with_arguments(draft, given, write);
    }

    /// Copies text of the definition, in which each parameter is a variable or an argument.
    fn with_arguments(
        &self,
        draft: &mut Draft,
        given: impl Iterator<Item = Result<Variable, TermId>>,
        write: impl FnOnce(&mut Copier<'a, '_>),
    ) {
        let meanings = given.map(|it| match it {
            Ok(variable) => (Some(Meaning::Variable(variable)), None),
            Err(argument) => match self.origin.variable(argument) {
                Some(variable) => (Some(variable), None),
                None => (None, Some(argument)),
            },
        });
        let (scope, substituted): (Vec<_>, Vec<_>) = meanings.unzip();
        let inliner = self.origin.context.inliner;
        let context =
            Context { inliner, arguments: Some((self.origin, &substituted)), moved: None };
        context.with_copier(self.home, scope, draft, |copier| {
            copier.spells_out = self.additions.implicits;
            write(copier);
        });
    }
}
