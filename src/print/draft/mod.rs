//! Program text whose variables have not been named yet.
//!
//! Whoever writes code says where each variable is bound and used, and what it would like to be
//! called. Finishing the draft renames as few variables as it takes for every use to mean its own
//! binder, and for no binder to hide a global that is named in its scope.

mod renaming;

use std::ops::Range;

use super::fresh;
use crate::source::Dialect;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable(u32);

/// When two variables clash, the one with the lower priority is renamed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    /// Made up for a `_` that has to be referred to.
    Invented,
    Ordinary,
    /// In a pattern that was a signature, and will be again on the way back.
    Pattern,
    /// A parameter, which named arguments elsewhere may refer to.
    Parameter,
}

#[derive(Debug)]
struct Naming {
    name: String,
    /// The name that it had to give up, if any.
    former: Option<String>,
    priority: Priority,
    /// Written as `_` unless it is used.
    optional: bool,
    used: bool,
}

#[derive(Debug)]
enum Event {
    Binder(Variable),
    Use(Variable),
    /// No variable may hide this one here, if it is used anywhere.
    Visible(Variable),
    Enter(Variable),
    Leave(usize),
    /// The name of a global or a label, which is the text up to this offset.
    Global {
        start: usize,
    },
}

#[derive(Debug, Default)]
pub struct Draft {
    /// All the text but the variables.
    text: String,
    /// Each with its offset in `text`.
    events: Vec<(usize, Event)>,
    variables: Vec<Naming>,
    /// Whether what is written now will be compiled by `pol run`, to which any variable hides a
    /// method or a pattern of its name.
    pub is_compiled: bool,
}

impl Draft {
    /// A new variable. An optional one is written as `_` unless it is used.
    pub fn variable(&mut self, name: &str, priority: Priority, optional: bool) -> Variable {
        self.variables.push(Naming {
            name: name.to_owned(),
            former: None,
            priority,
            optional,
            used: false,
        });
        Variable(self.variables.len() as u32 - 1)
    }

    /// Proposes a name for a variable that has none, in case it is used.
    pub fn suggest(&mut self, variable: Variable, name: &str) {
        let naming = &mut self.variables[variable.0 as usize];
        if naming.name == "_" && name != "_" {
            (naming.name, naming.priority, naming.optional) =
                (name.to_owned(), Priority::Invented, true);
        }
    }

    /// Like [`Self::suggest`], with a variant of the name if one of its `siblings` has it.
    pub fn suggest_among(&mut self, variable: Variable, name: &str, siblings: &[Variable]) {
        if self.variables[variable.0 as usize].name == "_" && name != "_" {
            let is_free =
                |name: &str| siblings.iter().all(|it| self.variables[it.0 as usize].name != name);
            self.suggest(variable, &fresh::primed(name, is_free));
        }
    }

    pub fn name(&self, variable: Variable) -> &str {
        let naming = &self.variables[variable.0 as usize];
        if naming.optional && !naming.used { "_" } else { &naming.name }
    }

    pub fn text(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Whether the last line has only indentation so far.
    pub fn is_at_line_start(&self) -> bool {
        let text = self.text.trim_end_matches([' ', '\t']);
        let mut latest = self.events.iter().rev().take_while(|(offset, _)| *offset >= text.len());
        text.ends_with('\n')
            && !latest.any(|(_, it)| matches!(it, Event::Binder(_) | Event::Use(_)))
    }

    /// Writes a name that no variable in scope may have.
    pub fn global(&mut self, name: &str) {
        let start = self.text.len();
        self.text.push_str(name);
        self.event(Event::Global { start });
    }

    /// Writes the name after a dot, which a variable also hides from the paper's checker.
    pub fn method(&mut self, name: &str, dialect: Dialect) {
        match dialect {
            Dialect::Current => self.pattern(name, dialect),
            Dialect::Paper => self.global(name),
        }
    }

    /// Writes the name of a case or a cocase.
    pub fn pattern(&mut self, name: &str, dialect: Dialect) {
        match self.is_compiled && dialect == Dialect::Current {
            true => self.global(name),
            false => self.text(name),
        }
    }

    /// Writes the binders of a pattern, in parentheses unless there are none.
    pub fn binders(&mut self, variables: &[Variable]) {
        for (at, &variable) in variables.iter().enumerate() {
            self.text(if at == 0 { "(" } else { ", " });
            self.binder(variable);
        }
        self.text(if variables.is_empty() { "" } else { ")" });
    }

    /// Writes a variable where it is bound. Its scope starts with [`Self::enter`].
    pub fn binder(&mut self, variable: Variable) {
        self.event(Event::Binder(variable));
    }

    pub fn enter(&mut self, variable: Variable) {
        self.event(Event::Enter(variable));
    }

    /// Ends the scopes of the last `count` variables to enter.
    pub fn leave(&mut self, count: usize) {
        self.event(Event::Leave(count));
    }

    pub fn mention(&mut self, variable: Variable) {
        self.suggest(variable, "x");
        self.variables[variable.0 as usize].used = true;
        self.event(Event::Use(variable));
    }

    /// Keeps the variables in scope from hiding this one, so that its name means one thing.
    pub fn keep_visible(&mut self, variable: Variable) {
        self.event(Event::Visible(variable));
    }

    pub fn variable_count(&self) -> usize {
        self.variables.len()
    }

    /// The old and the new name of each variable that finishing has renamed, among those that were
    /// made between two readings of [`Self::variable_count`].
    pub fn renamed(&self, among: Range<usize>) -> impl Iterator<Item = (&str, &str)> {
        self.variables[among].iter().filter_map(|it| Some((it.former.as_deref()?, &*it.name)))
    }

    fn event(&mut self, event: Event) {
        self.events.push((self.text.len(), event));
    }

    /// Settles the names and gives the text.
    pub fn finish(&mut self) -> String {
        self.settle_names();
        let mut output = String::with_capacity(self.text.len() + 4 * self.events.len());
        let mut copied = 0;
        for (offset, event) in &self.events {
            if let Event::Binder(variable) | Event::Use(variable) = event {
                output.push_str(&self.text[copied..*offset]);
                output.push_str(self.name(*variable));
                copied = *offset;
            }
        }
        output + &self.text[copied..]
    }
}
