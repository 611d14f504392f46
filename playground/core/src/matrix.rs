//! The matrix of a type, also in a program with errors.

use std::path::PathBuf;

use polar::internal::ide::{type_at, wording};
use polar::internal::program::Program;
use polar::internal::resolve::{GlobalId, Matrix, Module, Modules};
use polar::internal::review::{self, Content, Entry, Heading, Table};
use polar::internal::source::{Code, Diagnostic, Label, Span};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::highlight::Painter;
use crate::places::{display, place};

/// More would take too long to quote on each edit, and nobody could read them.
const MOST_CELLS: usize = 2500;

#[derive(Deserialize)]
pub struct TypeName {
    pub path: PathBuf,
    pub name: String,
}

impl TypeName {
    fn find(&self, program: &Program) -> Option<GlobalId> {
        program.at(&self.path)?.declared(&self.name)
    }
}

/// Each type with its size.
pub fn types(program: &Program) -> Vec<Value> {
    let ids = program.modules().flat_map(Module::global_ids);
    ids.filter_map(|id| outline(program, id)).collect()
}

/// In a declaration that belongs to no type, it is the type of the innermost match or comatch.
pub fn at_cursor(program: &Program, module: &Module, offset: u32) -> Option<Value> {
    let of_local = || {
        let span = |id| program.local(id).span;
        let around = module.local_ids().filter(|&id| span(id).contains(Span::at(offset)));
        program.type_of(around.max_by_key(|&id| span(id).start)?)
    };
    outline(program, type_at(program, module, offset).map(|(ty, _)| ty).or_else(of_local)?)
}

fn count_locals(program: &Program, ty: GlobalId) -> usize {
    let ids = program.modules().flat_map(Module::local_ids);
    ids.filter(|&id| program.type_of(id) == Some(ty)).count()
}

fn outline(program: &Program, ty: GlobalId) -> Option<Value> {
    let matrix = Matrix::of(program, ty, program.modules())?;
    let source = program.module(ty.module).source();
    Some(json!({
        "name": program.name(ty),
        "path": display(&source.path),
        "place": place(source, program.global(ty).name),
        "polarity": matrix.polarity.keyword(),
        "producers": matrix.producers().len(),
        "consumers": matrix.consumers().len(),
        "locals": count_locals(program, ty),
    }))
}

pub fn matrix(program: &Program, ty: &TypeName, errors: &[Diagnostic]) -> Option<Value> {
    let ty = ty.find(program)?;
    let Matrix { members, definitions, .. } = Matrix::of(program, ty, program.modules())?;
    if members.len() * (definitions.len() + count_locals(program, ty)) > MOST_CELLS {
        return Some(json!({ "type": outline(program, ty), "table": null }));
    }
    let table = review::matrix(program, ty, &display)?;
    let [producers, consumers] = table.axes().map(|axis| {
        Value::from_iter(axis.into_iter().map(|it| heading(program, errors, &table, it)))
    });
    let row = |row: &Vec<Option<&Entry>>| {
        Value::from_iter(row[1..].iter().map(|it| it.map(|it| entry(program, errors, it))))
    };
    let cells = Value::from_iter(table.grid()[1..].iter().map(row));
    Some(json!({
        "type": outline(program, ty),
        "table": { "producers": producers, "consumers": consumers, "cells": cells },
    }))
}

fn heading(program: &Program, errors: &[Diagnostic], table: &Table, heading: &Heading) -> Value {
    let Heading { name, signature } = heading;
    if let Some(local) = table.locals.iter().find(|it| std::ptr::eq(&it.heading, heading)) {
        // Its place takes in its cells, which show their own errors.
        let entry = entry(program, &[], signature);
        return json!({ "name": signature.summary, "local": local.form, "entry": entry });
    }
    // A missing case is reported at its definition's name, but has a cell of its own to show it.
    let errors = Vec::from_iter(errors.iter().filter(|it| it.code != Code::MissingCase).cloned());
    json!({ "name": name, "local": null, "entry": entry(program, &errors, signature) })
}

fn entry(program: &Program, errors: &[Diagnostic], entry: &Entry) -> Value {
    let (source, span) = (&entry.excerpt.place.source, entry.excerpt.place.span);
    // A syntax error points at the token after the cell, if that is where something is missing.
    let is_inside = |at: &Label| {
        at.source.path == source.path && (span.start..=span.end).contains(&at.span.start)
    };
    let error = errors.iter().find(|error| error.primary().is_some_and(is_inside));
    let error = error.filter(|_| entry.content != Content::Missing);
    json!({
        "state": match entry.content {
            Content::Missing => "missing",
            _ if error.is_some() => "ill-typed",
            Content::Absurd => "absurd",
            Content::Code => "code",
        },
        "code": Painter { program, dialect: entry.excerpt.dialect }.code(&entry.summary),
        "place": place(source, span),
        "error": error.map(wording),
    })
}
