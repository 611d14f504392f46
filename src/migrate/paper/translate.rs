//! The edits that make a checked file of the paper's dialect one of the current dialect.
//!
//! The `T` of `a b: T` may be a term for each binder, but its text is edited once.

use rustc_hash::FxHashSet;

use super::checked::Checked;
use super::names::Names;
use crate::migrate::spelling::{
    HIDDEN, LAMBDA, TYPE_HOLE, absurd_cases, arrow_declaration, comment, lambda_arrow,
    main_heading, numeral, past_comments,
};
use crate::resolve::{Cases, GlobalId, Module, Modules, Notation, TermKind};
use crate::rewrite::Edits;
use crate::source::Span;
use crate::syntax::{Form, Polarity, Token, TokenKind};

pub fn edits(old: &Checked, names: &Names, main_type: &str) -> Edits {
    let module = old.module();
    let tokens = module.parsed.tokens().all;
    let mut translator = Translator { old, module, names, tokens, edits: Edits::default() };
    // What is inserted at one offset must be in order: closing brackets go from the inside out.
    translator.operands();
    translator.inferred_holes();
    translator.destructors();
    translator.case_lists();
    translator.arrow();
    translator.main(main_type);
    translator.tokens();
    translator.edits
}

struct Translator<'a> {
    old: &'a Checked,
    module: &'a Module,
    names: &'a Names<'a>,
    tokens: &'a [Token],
    edits: Edits,
}

impl Translator<'_> {
    fn tokens(&mut self) {
        let mut name_end = None;
        for token in self.tokens {
            let old = self.module.text(token.span);
            // The paper's dialect reads `x'y` as two names.
            if name_end == Some(token.span.start)
                && (matches!(token.kind, TokenKind::Name | TokenKind::Keyword) || old == "_")
            {
                self.edits.insert(self.module.id, token.span.start, " ");
            }
            name_end = (token.kind == TokenKind::Name).then_some(token.span.end);
            let new = match token.kind {
                TokenKind::Comment | TokenKind::Doc => comment(old),
                TokenKind::Name => self.names.at(self.module, token.span).to_owned(),
                TokenKind::Literal => numeral(old.parse().unwrap_or_default()),
                _ if old == "@hidden" => HIDDEN.to_owned(),
                _ => continue,
            };
            if new != old {
                self.edits.replace(self.module.id, token.span, new);
            }
        }
    }

    fn code_after(&self, offset: u32) -> Option<Span> {
        self.module.parsed.tokens().code_from(offset).map(|token| token.span)
    }

    fn code_before(&self, offset: u32) -> Option<Span> {
        self.module.parsed.tokens().code_before(offset).map(|token| token.span)
    }

    /// Any expression could follow an arrow, but now a lambda or an annotation needs parentheses.
    fn operands(&mut self) {
        let (module, mut seen) = (self.module, FxHashSet::default());
        for term in &module.terms {
            let TermKind::Call { name, args, .. } = term.kind else { continue };
            let ([_, right], "->") = (module.args(args), module.text(name)) else { continue };
            let right = module.term(*right);
            let is_loose = match right.kind {
                TermKind::Annotated { .. } => true,
                TermKind::Local { index, .. } => {
                    module.locals[index as usize].notation == Notation::PaperLambda
                }
                _ => false,
            };
            // A term's span leaves out its parentheses.
            if is_loose && right.span.end == term.span.end && seen.insert(name) {
                self.edits.insert(self.module.id, right.span.start, "(");
                self.edits.insert(self.module.id, right.span.end, ")");
            }
        }
    }

    fn inferred_holes(&mut self) {
        let consumers = self.module.globals.iter().filter(|global| global.receiver.is_some());
        for result in consumers.filter_map(|global| global.result).map(|id| self.module.term(id)) {
            if matches!(result.kind, TermKind::Hole(_)) {
                self.edits.replace(self.module.id, result.span, TYPE_HOLE);
            }
        }
    }

    fn destructors(&mut self) {
        for decl in self.module.parsed.decls.iter() {
            if let Form::Type { polarity: Polarity::Codata, members, .. } = &decl.form {
                for member in members.items.iter().filter(|it| it.signature.receiver.is_none()) {
                    self.edits.insert(self.module.id, member.signature.name.start, ".");
                }
            }
        }
    }

    fn case_lists(&mut self) {
        let module = self.module;
        for global in &module.globals {
            if let Some((cases, ty)) = global.cases().zip(module.type_of(global)) {
                self.cases(cases, ty);
            }
        }
        let report = &self.old.program.unit(module.id).report;
        let mut seen = FxHashSet::default();
        for (local, index) in module.locals.iter().zip(0..).filter(|(it, _)| seen.insert(it.span)) {
            match (local.notation, &local.cases.items[..], report.local_types.get(&index)) {
                (Notation::PaperLambda, [case], _) => {
                    self.edits.replace(self.module.id, case.name, format!("\\{LAMBDA}"));
                    self.edits.insert(self.module.id, case.pattern_end, ")");
                    if let Some(dot) = self.code_after(case.pattern_end) {
                        self.edits.replace(
                            self.module.id,
                            dot,
                            lambda_arrow(self.module.source(), dot),
                        );
                    }
                }
                (_, _, Some(&ty)) => self.cases(&local.cases, ty),
                _ => {}
            }
        }
    }

    fn cases(&mut self, cases: &Cases, ty: GlobalId) {
        let program = &self.old.program;
        let dot = program.polarity(ty).map_or("", |polarity| polarity.pick("", "."));
        cases.items.iter().for_each(|case| self.edits.insert(self.module.id, case.name.start, dot));
        let Some(rest) = cases.rest_absurd else { return };
        if let Some(last) = self.code_before(rest.start)
            && !matches!(self.module.text(last), "," | "{")
        {
            self.edits.insert(self.module.id, last.end, ",");
        }
        let name = |id| self.names.at(self.module, program.global(id).name);
        self.edits.replace(self.module.id, rest, absurd_cases(program, ty, cases, name));
    }

    /// Declares `->`, after the declaration of `Fun`.
    fn arrow(&mut self) {
        let is_used = self.tokens.iter().any(|token| token.kind == TokenKind::Operator);
        let Some(fun) = self.module.declared("Fun").filter(|_| is_used) else { return };
        let decl = &self.module.parsed.decls[self.old.program.global(fun).decl as usize];
        let end = past_comments(self.module.parsed.tokens(), decl.span.end);
        self.edits.insert(self.module.id, end, arrow_declaration(self.module.source()));
    }

    fn main(&mut self, ty: &str) {
        let Some(main) = &self.module.parsed.main else { return };
        self.edits.insert(self.module.id, main.span.start, main_heading(ty));
        self.edits.insert(self.module.id, main.span.end, " }");
    }
}
