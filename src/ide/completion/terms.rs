//! Names where a term belongs, and methods after a dot. What fits the expected type comes first.

use rustc_hash::FxHashSet;

use super::item::{Completion, case_snippet, field};
use crate::check::{Head, Situation};
use crate::ide::category::Category;
use crate::ide::nesting::{Contents, Nesting};
use crate::ide::search::{distance, matches};
use crate::ide::signature::{docs, signature};
use crate::ide::sketch::{Sketch, parameter_for};
use crate::program::Program;
use crate::resolve::{GlobalId, Module, Modules, Role, TermId, TermKind, Visit};
use crate::source::{Dialect, Order};
use crate::syntax::Polarity;

/// Names that no program declares, and that are too long to be taken for a misspelling. The paper's
/// dialect wants a capital in some places.
const PLACEHOLDERS: [&str; 2] =
    ["theNameThatIsBeingCompletedAtTheCursor", "TheNameThatIsBeingCompletedAtTheCursor"];

/// How well a suggestion suits the expected type. The best comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// A variable of the very type.
    Exact,
    /// Its type has the same head.
    Likely,
    /// Its type depends on its arguments, or no type is expected.
    Possible,
    Unlikely,
    /// A keyword or label that says nothing about types.
    Aside,
}

/// A global is described only once it is known to be among the first.
enum Candidate {
    Global(GlobalId),
    Ready(Completion),
}

struct Ranking<'a> {
    program: &'a Program,
    host: &'a Module,
    nesting: &'a Nesting<'a>,
    sketch: &'a Sketch,
    typed: &'a str,
    expected: Head,
    found: Vec<(Fit, u8, Candidate)>,
}

/// At most `most` suggestions.
pub fn completions(
    program: &Program,
    host: &Module,
    nesting: &Nesting,
    most: usize,
) -> Vec<Completion> {
    let Some((term, sketch)) = &sketched(program, host, nesting) else { return Vec::new() };
    let situation = sketch.situation(*term);
    let expected = situation.as_ref().and_then(|it| it.expected.as_ref());
    let (typed, expected) = (host.text(nesting.word), expected.map_or(Head::Unknown, |it| it.head));
    let mut ranking =
        Ranking { program, host, nesting, sketch, typed, expected, found: Vec::new() };
    match nesting.follows_receiver() {
        true => ranking.methods(*term),
        false => ranking.names(*term, situation),
    }
    ranking.found.order_by_key(|(fit, distance, _)| (*fit, *distance));
    let best = ranking.found.into_iter().take(most);
    best.filter_map(|(.., candidate)| match candidate {
        Candidate::Global(id) => call(&sketch.program, id, nesting),
        Candidate::Ready(item) => Some(item),
    })
    .collect()
}

/// The sketch with a placeholder at the cursor, and the term that this is, if a term belongs there.
fn sketched(program: &Program, host: &Module, nesting: &Nesting) -> Option<(TermId, Sketch)> {
    let attempts = if host.dialect() == Dialect::Paper { 2 } else { 1 };
    for name in &PLACEHOLDERS[..attempts] {
        let sketch = Sketch::new(program, host, nesting, 0, name);
        if sketch.module().declared(name).is_some() {
            return None;
        } else if let Some(term) = sketch.term() {
            return Some((term, sketch));
        }
    }
    None
}

impl Ranking<'_> {
    fn methods(&mut self, term: TermId) {
        let (sketch, program) = (self.sketch, &self.sketch.program);
        let receiver = sketch.module().invalid_call_parts.get(&term).and_then(|it| it.first());
        let situation = receiver.and_then(|&receiver| sketch.situation(receiver));
        let head = situation.map_or(Head::Unknown, |it| it.found.head);
        let receives_it = |id: GlobalId| match head {
            Head::Global(ty) => program.subject_of(id).is_some_and(|it| sketch.is_same(it, ty)),
            other => other == Head::Unknown,
        };
        self.add_globals(|id| program.global(id).role.is_consumer() && receives_it(id));
        if head == Head::Unknown || self.polarity(head) == Some(Polarity::Data) {
            self.add_block("match", Fit::Aside);
        }
    }

    fn names(&mut self, term: TermId, situation: Option<Situation>) {
        let (sketch, program) = (self.sketch, &self.sketch.program);
        let goal = situation.as_ref().and_then(|it| Some(it.expected.as_ref()?.text.clone()));
        let variables: Vec<_> = match situation {
            Some(it) => it.variables.into_iter().map(|it| (it.name, Some(it.ty))).collect(),
            None => bound_at(sketch.module(), term).into_iter().map(|name| (name, None)).collect(),
        };
        for (name, ty) in &variables {
            let (detail, head) = ty.clone().map(|ty| (ty.text, ty.head)).unzip();
            let is_exact = detail.is_some() && detail == goal;
            let fit = if is_exact { Fit::Exact } else { self.fit(head.unwrap_or(Head::Unknown)) };
            self.add(fit, Completion { detail, ..Completion::word(name, Category::Variable) });
        }
        let is_hidden = |id| variables.iter().any(|(name, _)| name == program.name(id));
        self.add_globals(|id| !program.global(id).role.is_consumer() && !is_hidden(id));
        self.add(self.fit(Head::Type), Completion::word("Type", Category::Type));
        match self.polarity(self.expected) {
            Some(Polarity::Codata) => self.add_block("comatch", Fit::Likely),
            _ => self.add(Fit::Aside, Completion::keyword("comatch")),
        }
        if self.host.dialect() == Dialect::Current {
            self.add(Fit::Aside, Completion::keyword("let"));
            self.add(Fit::Aside, Completion::keyword("do"));
            self.add_labels();
        }
    }

    /// A named argument stands at its own position, so only the next parameters can be named.
    fn add_labels(&mut self) {
        let (nesting, program) = (self.nesting, &self.sketch.program);
        let bracket = nesting.innermost();
        let starts_argument =
            bracket.contents == Contents::Arguments && bracket.last_item() == nesting.before;
        let Some(callee) = self.sketch.lookup(nesting.callee(bracket)).filter(|_| starts_argument)
        else {
            return;
        };
        let mut labels = nesting.labels(bracket);
        let has_label = labels.pop().flatten().is_some();
        for (at, param) in program.global(callee).params.iter().enumerate() {
            let name = program.param_name(callee, at);
            let named = [&labels[..], &[Some(name)]].concat();
            if name != "_" && parameter_for(program, callee, &named) == at {
                let text = if has_label { name.to_owned() } else { format!("{name} := ") };
                let item = Completion::word(&format!("{name} :="), Category::Parameter);
                let fit = if param.implicit { Fit::Possible } else { Fit::Aside };
                self.add(fit, Completion { text, ..item });
            }
        }
    }

    /// `match` or `comatch`, with all the cases that it needs.
    fn add_block(&mut self, keyword: &str, fit: Fit) {
        let mut item = Completion::keyword(keyword);
        if matches(self.typed, keyword) && self.nesting.text(self.nesting.after()) != "{" {
            let filling = format!("{keyword} {{}}");
            let sketch = Sketch::new(self.program, self.host, self.nesting, 0, &filling);
            item.snippet = sketch.missing_cases().map(|cases| {
                let line =
                    |(at, case): (usize, &String)| format!("\t{},\n", case_snippet(at, case));
                format!(
                    "{keyword} {{\n{}}}",
                    cases.iter().enumerate().map(line).collect::<String>()
                )
            });
        }
        self.add(fit, item);
    }

    fn add_globals(&mut self, is_wanted: impl Fn(GlobalId) -> bool) {
        let (sketch, typed) = (self.sketch, self.typed);
        for id in sketch.globals(|name| matches(typed, name)).filter(|&id| is_wanted(id)) {
            let (fit, name) = (self.fit(result_head(&sketch.program, id)), sketch.program.name(id));
            self.found.push((fit, distance(typed, name), Candidate::Global(id)));
        }
    }

    fn add(&mut self, fit: Fit, item: Completion) {
        if matches(self.typed, &item.label) {
            self.found.push((fit, distance(self.typed, &item.label), Candidate::Ready(item)));
        }
    }

    fn fit(&self, head: Head) -> Fit {
        match (self.expected, head) {
            (Head::Unknown, _) | (_, Head::Unknown) => Fit::Possible,
            (Head::Global(one), Head::Global(other)) if self.sketch.is_same(one, other) => {
                Fit::Likely
            }
            (expected, _) if expected == head => Fit::Likely,
            _ => Fit::Unlikely,
        }
    }

    fn polarity(&self, head: Head) -> Option<Polarity> {
        if let Head::Global(ty) = head { self.sketch.program.polarity(ty) } else { None }
    }
}

/// The head of a global's result type, as far as it can be read without evaluating anything.
fn result_head(program: &Program, id: GlobalId) -> Head {
    let Some(result) = program.global(id).result else { return Head::Type };
    match program.module(id.module).term(result).kind {
        TermKind::Type => Head::Type,
        TermKind::Call { head, receiver: None, .. } => match program.global(head).role {
            Role::Let { transparent: true, .. } => Head::Unknown,
            _ => Head::Global(head),
        },
        _ => Head::Unknown,
    }
}

/// The variables in scope at a term that an error keeps the checker from, the innermost first.
fn bound_at(module: &Module, term: TermId) -> Vec<String> {
    let (mut scope, mut names) = (Vec::new(), Vec::<String>::new());
    for extent in &module.extents {
        module.walk_extent(extent, &mut |visit| match visit {
            Visit::Enter(binder) => scope.push(module.binder_name(binder)),
            Visit::Leave => _ = scope.pop(),
            Visit::Term(id) if id == term => {
                names = scope.iter().rev().map(|&name| name.to_owned()).collect();
            }
            Visit::Term(_) => {}
        });
    }
    let mut seen = FxHashSet::default();
    names.retain(|name| name != "_" && seen.insert(name.clone()));
    names
}

/// A global with a field for each argument that it needs, unless arguments follow already.
fn call(program: &Program, id: GlobalId, nesting: &Nesting) -> Option<Completion> {
    let (name, params) = (program.name(id), &program.global(id).params);
    let explicit = (0..params.len()).filter(|&at| !params[at].implicit).enumerate();
    let fields: Vec<_> =
        explicit.map(|(index, at)| field(index, program.param_name(id, at))).collect();
    let wants_arguments = !fields.is_empty() && nesting.text(nesting.after()) != "(";
    Some(Completion {
        detail: Some(signature(program, id).text),
        docs: docs(program, id),
        snippet: wants_arguments.then(|| format!("{name}({})", fields.join(", "))),
        ..Completion::word(name, Category::of(program, id)?)
    })
}
