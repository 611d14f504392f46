//! The declaration at the cursor, finished in the simplest way and checked beside its module.
//!
//! Only the way down to the cursor is kept, so a mistake in another case does no harm, and the cost
//! does not grow with the file.

use super::nesting::{Bracket, Contents, Nesting};
use crate::check::Situation;
use crate::program::Program;
use crate::resolve::{GlobalId, Lookup, Module, ModuleId, Modules, Term, TermId, TermKind};
use crate::source::{Settings, Source, Span};
use crate::syntax::parse;

pub struct Sketch {
    pub program: Program,
    id: ModuleId,
    /// Where the filling stands in the sketch's own text.
    filling: Span,
}

impl Sketch {
    /// `filling` takes the place of the word at the cursor, and of the `dropped` tokens before it.
    pub fn new(
        program: &Program,
        host: &Module,
        nesting: &Nesting,
        dropped: usize,
        filling: &str,
    ) -> Self {
        let finish = |known: &Program, lookup: &dyn Fn(&str) -> Option<GlobalId>| {
            let mut text = way_down(nesting, nesting.before - dropped);
            let filling_span = Span::from(text.len()..text.len() + filling.len());
            text += filling;
            for (depth, bracket) in nesting.brackets.iter().enumerate().skip(1).rev() {
                let callee = lookup(nesting.callee(bracket));
                if let (Contents::Arguments, Some(callee)) = (bracket.contents, callee) {
                    text += &", ?".repeat(missing_arguments(known, callee, nesting, bracket));
                }
                text += if nesting.text(bracket.first() - 1) == "{" { " }" } else { ")" };
                for at in nesting.after_receiver(depth).unwrap_or_default() {
                    text.extend([" ", nesting.text(at)]);
                }
            }
            let source = host.source();
            let settings = Settings { dialect: Some(host.dialect()), ..source.settings };
            let source = Source::new(source.path.clone(), text, source.encoding, settings);
            let parsed = parse(&source);
            let parsed = if parsed.broken.is_empty() { parsed } else { parsed.mended() };
            let (program, id) = program.with_guest(host, parsed);
            Self { program, id, filling: filling_span }
        };
        let first = finish(program, &|name| found(host.lookup(program, name)));
        // A call of the declaration itself can be filled up only once its signature has been read.
        let calls = nesting.brackets.iter().filter(|it| it.contents == Contents::Arguments);
        match calls.map(|it| nesting.callee(it)).any(|name| first.module().declared(name).is_some())
        {
            true => finish(&first.program, &|name| first.lookup(name)),
            false => first,
        }
    }

    pub fn module(&self) -> &Module {
        self.program.module(self.id)
    }

    pub fn lookup(&self, name: &str) -> Option<GlobalId> {
        let module = self.module();
        module.declared(name).or_else(|| found(module.lookup(&self.program, name)))
    }

    /// Every global that can be named here, the nearest first.
    pub fn globals(&self, is_wanted: impl Fn(&str) -> bool) -> impl Iterator<Item = GlobalId> {
        self.module().visible(&self.program).flat_map(Module::global_ids).filter(move |&id| {
            let name = self.program.name(id);
            !name.is_empty() && is_wanted(name) && self.lookup(name) == Some(id)
        })
    }

    /// Whether two globals are one. The host may have its own version of what the sketch declares.
    pub fn is_same(&self, one: GlobalId, other: GlobalId) -> bool {
        one == other
            || ([one.module, other.module].contains(&self.id)
                && self.program.name(one) == self.program.name(other))
    }

    /// The term that ends with a filling which is an unknown name. If there is none, the name is
    /// being declared or bound.
    pub fn term(&self) -> Option<TermId> {
        let is_it = |term: &Term| {
            matches!(term.kind, TermKind::Invalid) && term.span.end == self.filling.end
        };
        self.module().terms.iter().position(is_it).map(|at| TermId(at as u32))
    }

    pub fn situation(&self, term: TermId) -> Option<Situation> {
        self.program.world(self.id).situation(term)
    }

    /// What is missing from the innermost braces around the end of the filling, as source text.
    pub fn missing_cases(&self) -> Option<&[String]> {
        let all = &self.program.unit(self.id).report.missing_cases;
        let innermost = self.module().locals.iter().map(|local| &local.cases);
        let innermost = innermost.chain(self.module().globals.iter().filter_map(|it| it.cases()));
        let innermost = (innermost.map(|cases| cases.span))
            .filter(|span| span.contains(Span::at(self.filling.end)))
            .max_by_key(|span| span.start)?;
        Some(&all.iter().find(|missing| missing.span == innermost)?.cases)
    }
}

fn found(lookup: Lookup<GlobalId>) -> Option<GlobalId> {
    if let Lookup::Found(id) = lookup { Some(id) } else { None }
}

/// The tokens before `end`, without the earlier cases of each pair of braces that is still open.
fn way_down(nesting: &Nesting, end: usize) -> String {
    let mut text = String::new();
    let mut next = nesting.brackets[0].first();
    let cases = nesting.brackets.iter().filter(|it| it.contents == Contents::Cases);
    for (stop, resume) in cases.map(|it| (it.first(), it.last_item())).chain([(end, end)]) {
        for at in next..stop {
            text.extend([nesting.text(at), " "]);
        }
        next = resume;
    }
    text
}

/// The parameter that the last of some arguments goes to, given the label of each.
pub fn parameter_for(program: &Program, callee: GlobalId, labels: &[Option<&str>]) -> usize {
    let params = &program.global(callee).params;
    let mut unused = 0..params.len();
    let found = labels.iter().map(|&label| {
        unused.find(|&at| !params[at].implicit || label == Some(program.param_name(callee, at)))
    });
    found.fold(None, |_, last| last).unwrap_or(params.len())
}

/// A call with too few arguments would not be checked, and so expect nothing of those it has.
fn missing_arguments(
    program: &Program,
    callee: GlobalId,
    nesting: &Nesting,
    bracket: &Bracket,
) -> usize {
    let current = parameter_for(program, callee, &nesting.labels(bracket));
    program.global(callee).params.iter().skip(current + 1).filter(|it| !it.implicit).count()
}
