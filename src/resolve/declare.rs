//! The first pass: the names and operators that a module declares, since their order is free.

use super::find::Wanted;
use super::resolver::Resolver;
use super::*;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::{self, Call, Decl, Expr, ExprKind, Form, Signature, items};

impl<'p> Resolver<'p> {
    pub fn declare(&mut self) {
        let decls = &self.parsed.decls;
        let mut infixes = Vec::new();
        for at in 0..decls.len() {
            // Only names are needed here, which is no reason to copy a tree that has moved.
            let ((decl, shift), first) = (decls.stored(at), self.module.globals.len() as u32);
            self.declare_globals(decl, shift, at as u32);
            let globals = first..self.module.globals.len() as u32;
            let (span, signature) = (decls.span(at), signature_span(decl).shifted(shift));
            self.module.extents.push(Extent { span, globals, signature, ..Extent::default() });
            infixes.extend(matches!(decl.form, Form::Infix { .. }).then_some(at));
        }
        self.warn_of_hidden_imports();
        for at in infixes {
            if let Form::Infix { pattern, target } = &decls[at].form {
                self.declare_operator(pattern, target, at as u32);
            }
        }
    }

    fn declare_globals(&mut self, decl: &Decl, shift: i32, at: u32) {
        let is_transparent = |name: &Span| self.text(name.shifted(shift)) == "transparent";
        let transparent = items(&decl.attribute).iter().any(is_transparent);
        let mut add = |signature: &Signature, role| {
            self.add_global(signature.name, items(&signature.params), shift, role, at)
        };
        match &decl.form {
            Form::Type { polarity, signature, members } => {
                let polarity = *polarity;
                let of =
                    add(signature, Role::Type { polarity, members: members.items.len() as u32 });
                for member in &members.items {
                    add(&member.signature, Role::Member { polarity, of });
                }
            }
            Form::Definition { polarity, signature, .. } => {
                add(signature, Role::Definition { polarity: *polarity, cases: Cases::default() });
            }
            Form::Let { signature, .. } => {
                add(signature, Role::Let { transparent, body: TermId::default() });
            }
            Form::Extern { signature } => {
                add(signature, Role::Extern);
            }
            Form::Note { name } => {
                self.add_global(*name, &[], shift, Role::Note, at);
            }
            Form::Infix { .. } => {}
        }
    }

    fn add_global(
        &mut self,
        name: Span,
        groups: &[syntax::Param],
        shift: i32,
        role: Role,
        decl: u32,
    ) -> GlobalId {
        let name = name.shifted(shift);
        let params = groups.iter().flat_map(|group| {
            group.binders.iter().map(|&binder| Param {
                binder: binder.shifted(shift),
                implicit: group.implicit,
                ty: TermId::default(),
                needed_by_types: false,
            })
        });
        let id = self.module.global_id(self.module.globals.len() as u32);
        let global =
            Global { name, decl, role, params: params.collect(), receiver: None, result: None };
        self.module.globals.push(global);

        let text = self.text(name);
        if text == "Type" {
            self.report(self.type_is_reserved(name));
        } else if let Some(first) = self.module.declared(text) {
            let message = format!("`{text}` is declared twice");
            let error = self.error(Code::DuplicateName, name, message, "declared again here");
            let note = "types, their members, definitions and lets share one namespace";
            self.report(self.with_declaration(error, first).note(note));
        } else {
            self.module.by_name.insert(text.into(), id.index);
        }
        id
    }

    fn warn_of_hidden_imports(&mut self) {
        for at in 0..self.module.imports.len() {
            let import = self.program.module(self.module.imports[at]);
            let own = &self.module;
            let smaller = if own.globals.len() < import.globals.len() { own } else { import };
            let clashes: Vec<(GlobalId, GlobalId)> = (smaller.globals.iter())
                .map(|global| smaller.text(global.name))
                .filter_map(|name| Some((own.declared(name)?, import.declared(name)?)))
                .collect();
            for (own, imported) in clashes {
                let warning = self.hidden_import(self.global(own).name);
                self.report(self.with_declaration(warning, imported));
            }
        }
    }

    fn hidden_import(&self, name: Span) -> Diagnostic {
        let message = format!("`{}` is also declared by an import", self.text(name));
        Diagnostic::warning(Code::HiddenImport, message)
            .label(&self.parsed.source, name, "polar takes it to mean this one")
            .note("`pol` may pick either of the two")
    }

    fn declare_operator(&mut self, pattern: &Expr, target: &Call, decl: u32) {
        let ExprKind::Operators { first, rest } = &pattern.kind else { return };
        let Some(&(symbol, ref second)) = rest.first() else { return };
        let text = self.text(symbol);
        if let Some(earlier) = self.module.operator(text) {
            let message = format!("the operator `{text}` is declared twice");
            let error = self.error(Code::DuplicateName, symbol, message, "declared again here");
            return self.report(error.label(
                &self.parsed.source,
                earlier.symbol,
                "first declared here",
            ));
        }

        let imported = self.module.imports.iter().map(|&id| self.program.module(id));
        if let Some((home, other)) = imported.filter_map(|it| Some((it, it.operator(text)?))).next()
        {
            let warning = self.hidden_import(symbol);
            self.report(warning.label(home.source(), other.symbol, "the other is declared here"));
        }

        let is_blank = |expr: &Expr| matches!(expr.kind, ExprKind::Infer);
        let args = items(&target.args);
        let well_shaped = rest.len() == 1
            && is_blank(first)
            && is_blank(second)
            && args.len() == 2
            && args.iter().all(|arg| arg.name.is_none() && is_blank(&arg.value));
        let target_name = target.name;
        let target = if well_shaped {
            self.known(target.name, self.text(target.name), Wanted::Term)
        } else {
            let span = pattern.span.to(target.args.as_ref().map_or(target.name, |args| args.span));
            let error = self.error(Code::Infix, span, "malformed `infix` declaration".into(), "");
            self.report(
                error.help(format!("write `infix _ {text} _ := {}(_, _)`", self.text(target.name))),
            );
            None
        };
        self.module.by_symbol.insert(text.into(), self.module.operators.len());
        self.module.operators.push(Operator { symbol, decl, target_name, target });
    }
}

/// See [`Extent::signature`].
fn signature_span(decl: &Decl) -> Span {
    let first = decl.attribute.as_ref().map_or(decl.keyword, |attribute| attribute.span);
    match &decl.form {
        Form::Definition { signature, .. } | Form::Let { signature, .. } => {
            first.to(signature.span)
        }
        _ => first.to(decl.span),
    }
}
