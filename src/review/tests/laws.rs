//! A transposition is no change, and hides none.

use std::path::Path;

use fastrand::Rng;

use super::*;
use crate::program::Program;
use crate::resolve::{Cell, Matrix, Modules, TermKind};
use crate::review::parts::Action;
use crate::rewrite::{Request, Scope, plan};
use crate::source::Files;

/// Few, so that the binders of patterns, signatures and `let`s often clash.
const NAMES: [&str; 4] = ["a", "b", "c", "d"];

/// Writes programs with one type `T`, which every term has.
struct Generator {
    rng: Rng,
    /// The number of parameters of each producer, and of each consumer.
    arities: [Vec<usize>; 2],
}

impl Generator {
    fn names(&mut self, count: usize) -> Vec<&'static str> {
        let mut names = NAMES.to_vec();
        self.rng.shuffle(&mut names);
        names.split_off(NAMES.len() - count)
    }

    fn call(&mut self, axis: usize, scope: &[&str], depth: usize) -> String {
        let at = if depth == 0 { 0 } else { self.rng.usize(..self.arities[axis].len()) };
        let args: Vec<_> =
            (0..self.arities[axis][at]).map(|_| self.term(scope, depth - 1)).collect();
        format!("{}{at}({})", ["P", ".c"][axis], args.join(", "))
    }

    fn term(&mut self, scope: &[&str], depth: usize) -> String {
        let name = NAMES[self.rng.usize(..NAMES.len())];
        let inner = [scope, &[name]].concat();
        match self.rng.usize(..if depth == 0 { 2 } else { 5 }) {
            0 if !scope.is_empty() => scope[self.rng.usize(..scope.len())].to_owned(),
            2 => self.term(scope, depth - 1) + &self.call(1, scope, depth),
            3 => format!(
                "((let {name}: T := {}; {}): T)",
                self.term(scope, depth - 1),
                self.term(&inner, depth - 1)
            ),
            4 => format!("Box(\\open({name}) => {}).unbox", self.term(&inner, depth - 1)),
            _ => self.call(0, scope, depth),
        }
    }

    /// A signature, and the names of its parameters.
    fn signature(&mut self, axis: usize, at: usize) -> (String, Vec<&'static str>) {
        let names = self.names(self.arities[axis][at]);
        let params: Vec<_> = names.iter().map(|name| format!("{name}: T")).collect();
        (format!("{}{at}({}): T", ["P", "T.c"][axis], params.join(", ")), names)
    }

    fn program(&mut self) -> String {
        let (own, other) = if self.rng.bool() { (0, 1) } else { (1, 0) };
        let members: Vec<_> =
            (0..self.arities[own].len()).map(|at| self.signature(own, at).0).collect();
        let mut text = format!("{} T {{ {} }}\n", ["data", "codata"][own], members.join(", "));
        for at in 0..self.arities[other].len() {
            let (signature, params) = self.signature(other, at);
            text += &format!("\n/// Number {at}.\n{} {signature} {{\n", ["def", "codef"][own]);
            for member in 0..members.len() {
                let binders = self.names(self.arities[own][member]);
                let body = self.term(&[params.as_slice(), &binders].concat(), 2);
                let (name, binders) = (["P", ".c"][own], binders.join(", "));
                text += &format!("{name}{member}({binders}) => {body}, // {at}, {member}\n");
            }
            text += "}\n";
        }
        text + "codata Lid { .open(key: T): T } data Boxed { Box(lid: Lid) }
            def Boxed.unbox: T { Box(lid) => lid.open(P0) }"
    }
}

fn transposed(text: &str) -> String {
    let files = files(text);
    let scope = Scope { named: files.paths(), project: Vec::new(), root: None };
    let plan = plan(
        &files,
        &scope,
        &Request::Transpose { ty: "T".into(), to: None, rename_clashes: false },
    );
    plan.unwrap_or_else(|errors| panic!("{}\n{text}", errors[0].message)).changes.remove(0).after
}

#[test]
fn an_edit_to_any_one_cell_after_a_transposition_is_reported_as_exactly_that_cell() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        // The first of each has no parameters, so that a term can end.
        let arities = [(); 2].map(|()| (0..rng.usize(1..4)).map(|at| rng.usize(..=at)).collect());
        let mut generator = Generator { rng, arities };
        let old = generator.program();
        let new = transposed(&old);
        let clean = report(&old, &new);
        assert!(clean.same && clean.comments.is_empty(), "{seed}: {:#?}", lines(&clean));

        let (files, path) = (files(&new), Path::new("/main.pol"));
        let program = Program::load(&files, &files.paths());
        let (module, source) = (program.at(path).unwrap(), files.read(path).unwrap());
        let matrix = Matrix::of(&program, module.declared("T").unwrap(), [module]).unwrap();
        for (row, &producer) in matrix.producers().iter().enumerate() {
            for (column, &consumer) in matrix.consumers().iter().enumerate() {
                let case = Cell::of(&program, producer, consumer).case.unwrap();
                // Any one subterm becomes the receiver of a call, which no renaming can undo.
                let mut terms = Vec::new();
                module.walk(case.body.unwrap(), &mut |term| match term.kind {
                    TermKind::Call { head, .. } if matches!(program.name(head), "T" | "Box") => {}
                    TermKind::Call { .. } | TermKind::Var(_) => terms.push(term.span),
                    _ => {}
                });
                let span = terms[generator.rng.usize(..terms.len())];
                let mut edited = new.clone();
                edited.replace_range(span.range(), &format!("{}.c0", source.slice(span)));

                let report = report(&old, &edited);
                let context = || format!("{seed}: {:#?}\n{edited}", lines(&report));
                let name = format!("{}.{}", program.name(producer), program.name(consumer));
                let [change] = &report.changes[..] else { panic!("{}", context()) };
                let line = source.line(case.span.start);
                let found = (change.kind, &change.name, change.place().unwrap().line, report.same);
                assert_eq!(found, ("cell", &name, line, false), "{}", context());
                assert!(
                    change.diff.shows_a_difference() && report.comments.is_empty(),
                    "{}",
                    context()
                );
                let cells = &report.matrices[0].cells;
                assert_eq!(cells.iter().flatten().flatten().filter_map(|it| it.action).count(), 1);
                assert_eq!(cells[row][column].as_ref().unwrap().action, Some(Action::Edited));
            }
        }
    }
}
