//! Which source file imports from which. A name that is re-exported counts for the file that has it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use walkdir::WalkDir;

/// A module's path from the crate's root, such as `check::compat::state`.
pub type ModulePath = String;

pub type Graph = BTreeMap<ModulePath, BTreeSet<ModulePath>>;

/// The text of each module below `src`, apart from tests.
pub fn modules(src: &Path) -> BTreeMap<ModulePath, String> {
    let is_product =
        |path: &Path| !["tests", "testing", "bin", "lib"].map(Some).contains(&stem(path));
    let entries = WalkDir::new(src).into_iter().filter_entry(|entry| is_product(entry.path()));
    let paths = entries.map(|entry| entry.unwrap().into_path());
    let module = |path: std::path::PathBuf| {
        let parts = path.strip_prefix(src).unwrap().iter().filter_map(|part| stem(part.as_ref()));
        let name = Vec::from_iter(parts.filter(|&part| part != "mod")).join("::");
        (name, fs::read_to_string(&path).unwrap())
    };
    paths.filter(|path| path.extension().is_some_and(|it| it == "rs")).map(module).collect()
}

fn stem(path: &Path) -> Option<&str> {
    path.file_stem()?.to_str()
}

pub fn graph(modules: &BTreeMap<ModulePath, String>) -> Graph {
    let files = Files(modules.iter().map(|(name, text)| (&**name, File::read(text))).collect());
    let imports = |(&name, file): (&&str, &File)| {
        let used = file.re_exports.iter().filter(|path| file.words.contains(path[path.len() - 1]));
        let paths = file.paths.iter().chain(used).flat_map(|path| file.without_glob(path));
        let homes = paths.filter_map(|path| files.home(name, &path)).filter(|home| home != name);
        (name.to_owned(), homes.collect())
    };
    files.0.iter().map(imports).collect()
}

/// Each import that is part of a circle.
pub fn circles(graph: &Graph) -> Vec<String> {
    let reaches = |from: &ModulePath, goal: &ModulePath| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![from]);
        while let Some(module) = pending.pop() {
            pending.extend(graph[module].iter().filter(|&next| seen.insert(next)));
        }
        seen.contains(goal)
    };
    let edges = graph.iter().flat_map(|(from, imports)| imports.iter().map(move |to| (from, to)));
    edges
        .filter(|(from, to)| reaches(to, from))
        .map(|(from, to)| format!("{from} -> {to}"))
        .collect()
}

type Segments<'a> = Vec<&'a str>;

#[derive(Default)]
struct File<'a> {
    /// The paths in `use` lines and in code.
    paths: Vec<Segments<'a>>,
    re_exports: Vec<Segments<'a>>,
    /// All words of the code, outside `use` and `mod` lines.
    words: BTreeSet<&'a str>,
    items: BTreeSet<&'a str>,
}

impl<'a> File<'a> {
    fn read(text: &'a str) -> Self {
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let (mut file, tokens) = (Self::default(), tokens(code));
        let mut rest = &tokens[..];
        loop {
            rest = match rest {
                [] => return file,
                ["pub", "use", tree @ ..] | ["pub", "(", _, ")", "use", tree @ ..] => {
                    expand(tree, Vec::new(), &mut file.re_exports)
                }
                ["use", tree @ ..] => expand(tree, Vec::new(), &mut file.paths),
                ["mod" | ".", _, after @ ..] => after,
                ["struct" | "enum" | "type" | "trait" | "fn" | "const", name, after @ ..] => {
                    file.items.insert(name);
                    after
                }
                [word, "::", ..] => {
                    file.words.insert(word);
                    expand(rest, Vec::new(), &mut file.paths)
                }
                [word, after @ ..] => {
                    file.words.insert(word);
                    after
                }
            };
        }
    }

    /// A glob stands for each word of the file.
    fn without_glob(&self, path: &Segments<'a>) -> Vec<Segments<'a>> {
        match &path[..] {
            [start @ .., "*"] => {
                let names = self.words.iter().filter(|it| it.starts_with(char::is_uppercase));
                names.map(|&name| [start, &[name]].concat()).collect()
            }
            _ => vec![path.clone()],
        }
    }
}

/// Words, `::` and single characters, without comment lines.
fn tokens(code: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    for mut rest in code.lines().map(str::trim).filter(|line| !line.starts_with("//")) {
        while let Some(first) = rest.chars().next() {
            let word =
                rest.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(rest.len());
            let length = if rest.starts_with("::") { 2 } else { word.max(first.len_utf8()) };
            tokens.push(&rest[..length]);
            rest = rest[length..].trim_start();
        }
    }
    tokens
}

/// Adds the paths of a tree such as `a::{b, c::d}`, and gives the tokens after it.
fn expand<'t, 'a>(
    tree: &'t [&'a str],
    start: Segments<'a>,
    paths: &mut Vec<Segments<'a>>,
) -> &'t [&'a str] {
    match tree {
        ["{" | ",", "}", rest @ ..] => rest,
        ["{" | ",", items @ ..] => match expand(items, start.clone(), paths) {
            more @ [",", ..] => expand(more, start, paths),
            rest => &rest[1..],
        },
        [word, "::", rest @ ..] => expand(rest, [start, vec![word]].concat(), paths),
        [word, "as", _, rest @ ..] | [word, rest @ ..] => {
            paths.push([start, vec![word]].concat());
            rest
        }
        [] => tree,
    }
}

struct Files<'a>(BTreeMap<&'a str, File<'a>>);

impl Files<'_> {
    /// The module that has what a path in the module `from` names, if that is in this crate.
    fn home(&self, from: &str, path: &[&str]) -> Option<ModulePath> {
        let [first, rest @ ..] = path else { return Some(from.to_owned()) };
        let child = if from.is_empty() { (*first).to_owned() } else { format!("{from}::{first}") };
        match *first {
            "crate" => self.home("", rest),
            "self" => self.home(from, rest),
            "super" => self.home(from.rsplit_once("::").map_or("", |(parent, _)| parent), rest),
            _ if self.0.contains_key(&*child) => self.home(&child, rest),
            _ if self.0.get(from)?.items.contains(first) => Some(from.to_owned()),
            _ => self.0[from].re_exports.iter().find_map(|export| match &export[..] {
                [start @ .., last] if last == first || *last == "*" => {
                    self.home(from, &[start, &[first]].concat())
                }
                _ => None,
            }),
        }
    }
}
