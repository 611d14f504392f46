//! The matrix of a type, also in a program with errors.

use std::path::PathBuf;

use polar::internal::ide::{type_at, wording};
use polar::internal::program::Program;
use polar::internal::resolve::{GlobalId, Matrix, Module, Modules};
use polar::internal::review::{self, Content, Entry, Heading};
use polar::internal::source::{Code, Diagnostic, Label};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::highlight::Painter;
use crate::places::{display, place};

/// More would take too long to quote on each edit, and nobody could read them.
const MOST_CELLS: usize = 2500;

#[derive(Deserialize)]
pub struct TypeName {
    path: PathBuf,
    name: String,
}

impl TypeName {
    pub fn find(&self, program: &Program) -> Option<GlobalId> {
        program.at(&self.path)?.declared(&self.name)
    }
}

/// Each type with its size.
pub fn types(program: &Program) -> Vec<Value> {
    let ids = program.modules().flat_map(Module::global_ids);
    ids.filter_map(|id| outline(program, id)).collect()
}

pub fn at_cursor(program: &Program, module: &Module, offset: u32) -> Option<Value> {
    outline(program, type_at(program, module, offset)?.0)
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
    }))
}

pub fn matrix(program: &Program, ty: &TypeName, errors: &[Diagnostic]) -> Option<Value> {
    let ty = ty.find(program)?;
    let size = Matrix::of(program, ty, program.modules())?;
    if size.members.len() * size.definitions.len() > MOST_CELLS {
        return Some(json!({ "type": outline(program, ty), "table": null }));
    }
    let table = review::matrix(program, ty, &display)?;
    // A missing case is reported at its definition's name, but has a cell of its own to show it.
    let other_errors =
        Vec::from_iter(errors.iter().filter(|it| it.code != Code::MissingCase).cloned());
    let heading = |it: &Heading| json!({ "name": it.name, "entry": entry(program, &other_errors, &it.signature) });
    let entry = |it: &Entry| entry(program, errors, it);
    let row =
        |row: &Vec<_>| Value::from_iter(row.iter().map(|it: &Option<_>| it.as_ref().map(entry)));
    Some(json!({
        "type": outline(program, ty),
        "table": {
            "producers": Value::from_iter(table.producers.iter().map(heading)),
            "consumers": Value::from_iter(table.consumers.iter().map(heading)),
            "cells": Value::from_iter(table.cells.iter().map(row)),
        },
    }))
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
