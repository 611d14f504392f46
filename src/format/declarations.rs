//! Declarations, members and signatures.

use super::document::Hug;
use super::document::Padding::{Spaced, Tight};
use super::lists::Sequence;
use super::writer::Writer;
use crate::syntax::{Decl, Form, Member, Param, Polarity, Receiver, Signature};

impl<'a> Writer<'a> {
    pub fn import(&mut self) {
        self.token();
        self.spaced_token();
    }

    /// Writes a declaration, apart from the doc comments before its first token.
    pub fn declaration(&mut self, decl: &'a Decl) {
        if let Some(attribute) = &decl.attribute {
            self.token();
            if self.tokens.text[attribute.span.range()].starts_with('#') {
                self.names(&attribute.items);
            }
            self.newline();
        }
        // The braces belong to this group, so they are flat only if the signature is too.
        self.open();
        self.token();
        self.space();
        if let Some(signature) = decl.form.signature() {
            self.signature(signature);
        }
        match &decl.form {
            Form::Type { polarity, members, .. } => {
                self.space();
                self.members(*polarity, &members.items);
            }
            Form::Definition { cases, .. } => {
                self.space();
                self.cases(cases);
            }
            Form::Let { body, .. } => {
                self.space();
                self.token();
                self.first_line(Spaced);
                self.expression(body);
                self.closing_bracket(Spaced, false);
            }
            Form::Extern { .. } => {}
            Form::Infix { pattern, target } => {
                self.expression(pattern);
                self.spaced_token();
                self.hanging(Spaced, |writer| writer.call(target));
            }
            Form::Note { .. } => self.token(),
        }
        self.close(Hug::default());
    }

    fn members(&mut self, polarity: Polarity, members: &'a [Member]) {
        let has_indices = members.iter().any(|Member { signature, .. }| {
            polarity.pick(signature.result.is_some(), signature.receiver.is_some())
        });
        let ends = members.iter().map(|member| member.span.end);
        self.sequence(Sequence::Braces, ends, |it, index| it.signature(&members[index].signature));
        if has_indices {
            self.document.break_innermost();
        }
    }

    fn signature(&mut self, signature: &'a Signature) {
        if let Some(receiver) = &signature.receiver {
            self.receiver(receiver);
            self.open_hanging(Tight);
            self.line(Tight);
        }
        self.tokens_until(signature.name.end);
        let params = signature.params.as_ref().map(|params| {
            self.list(params.items.iter().map(|param| param.ty.span.end), |writer, index| {
                writer.parameter(&params.items[index]);
                None
            })
        });
        let head = params.as_ref().and_then(|params| params.opening);
        let head = head.unwrap_or(self.document.mark());
        if let Some(result) = &signature.result {
            let result = self.colon_and_type(Tight, result);
            if let Some(params) = params {
                self.document.groups[params.group].yields_to = Some(result);
            }
        }
        if signature.receiver.is_some() {
            self.close(Hug { head: Some(head), fallback: None });
        }
    }

    fn receiver(&mut self, receiver: &'a Receiver) {
        if receiver.binder.is_none() {
            self.expression(&receiver.ty);
            return;
        }
        self.open();
        self.token();
        self.first_line(Tight);
        self.token();
        let head = self.type_of_binder(&receiver.ty);
        self.closing_bracket(Tight, false);
        self.close(Hug { head, fallback: None });
    }

    fn parameter(&mut self, param: &'a Param) {
        self.token();
        for _ in 1..param.binders.len() + usize::from(param.implicit) {
            self.open_hanging(Spaced);
            self.line(Spaced);
            self.token();
            self.close(Hug::default());
        }
        self.type_of_binder(&param.ty);
    }
}
