//! Each test is a short program with a `|` for the cursor, and what the editor gets there.

mod actions;
mod completion;
mod cut_off;
mod reading;
mod references;

use std::path::Path;

use super::{Analysis, Project};
use crate::program::Program;
use crate::resolve::Module;
use crate::source::{Encoding, Memory, Settings, Source};

const LIBRARY: &str = "\
data Bool { True, False }
/// Counts.
data Nat { Z, S(pred: Nat) }
def Nat.plus(other: Nat): Nat { Z => other, S(pred) => S(pred.plus(other)) }
def Bool.not: Bool { True => False, False => True }
data List(a: Type) { Nil(implicit a: Type): List(a), Cons(implicit a: Type, x: a, xs: List(a)): List(a) }
data Vec(n: Nat) { Empty: Vec(Z), More(n: Nat, rest: Vec(n)): Vec(S(n)) }
codata Stream { .head: Nat, .tail: Stream }
codata Fun(a b: Type) { Fun(a, b).ap(implicit a b: Type, x: a): b }
";

/// In the current dialect, with [`LIBRARY`] imported.
fn client(text: &str) -> String {
    format!("use \"lib.pol\"\n{text}")
}

/// Runs a feature on the first file. The others are closed, unless it imports them.
fn in_project<T>(texts: &[(&str, &str)], feature: impl FnOnce(Analysis, &Module) -> T) -> T {
    let path = |name: &str| Path::new("/project").join(name);
    let source = |&(name, text): &(&str, &str)| {
        Source::new(path(name), text.to_owned(), Encoding::Utf8, Settings::default())
    };
    let files = &Memory::default().with(texts.iter().map(source));
    let program = &Program::load(files, &[path(texts[0].0)]);
    let project = &|_: &Path| Project { root: Some(path("")), files: files.paths() };
    feature(Analysis { files, program, project }, program.at(&path(texts[0].0)).unwrap())
}

fn at_cursor<T>(marked: &str, feature: impl FnOnce(Analysis, &Module, u32) -> T) -> T {
    let (text, offset) = (marked.replacen('|', "", 1), marked.find('|').unwrap() as u32);
    let texts = [("main.pol", &*text), ("lib.pol", LIBRARY), ("more/extra.pol", "data Extra {}")];
    in_project(&texts, |analysis, module| feature(analysis, module, offset))
}
