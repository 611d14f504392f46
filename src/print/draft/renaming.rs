//! Which variables of a draft have to give up their names, and what they are called instead.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Draft, Event, Naming, Priority, Variable};
use crate::print::fresh::{MOST_PRIMES, variant};

/// Clashes are settled in this order, so that the outcome is the same for either polarity.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    /// Parameters that hide a global, and which therefore clash with no variable.
    Parameters,
    /// Variables that hide a name from a signature.
    Signatures,
    Others,
}

impl Draft {
    pub(super) fn settle_names(&mut self) {
        // A new name is one that nothing near the variable has, so it never clashes in turn.
        let mut renamed = vec![false; self.variables.len()];
        let passes = [Pass::Parameters, Pass::Signatures, Pass::Others];
        let clashing: Vec<_> =
            passes.into_iter().flat_map(|pass| self.clashing(&mut renamed, pass)).collect();
        if clashing.is_empty() {
            return;
        }
        let mut neighbours = self.neighbourhoods();
        // Trying each number again for each of many namesakes would take quadratic time.
        let mut next_number: FxHashMap<String, usize> = FxHashMap::default();
        for variable in clashing {
            let Naming { name, former, .. } = &mut self.variables[variable.0 as usize];
            let next = next_number.entry(name.clone()).or_insert(MOST_PRIMES + 1);
            let mut variants = (1..=MOST_PRIMES).chain(*next..).map(|at| (at, variant(name, at)));
            if let Some((attempt, new)) = variants.find(|(_, new)| neighbours.claim(variable, new))
            {
                *next = (*next).max(attempt + 1);
                *former = Some(std::mem::replace(name, new));
            }
        }
    }

    /// The variables that must give up their names, in the order of the text.
    fn clashing(&self, renamed: &mut [bool], pass: Pass) -> Vec<Variable> {
        let mut clashing = Vec::new();
        let mut scope: Vec<Variable> = Vec::new();
        let mut by_name: FxHashMap<&str, Vec<Variable>> = FxHashMap::default();
        let priority = |variable: Variable| self.variables[variable.0 as usize].priority;
        for (offset, event) in &self.events {
            let (same, losers) = match *event {
                Event::Enter(variable) => {
                    scope.push(variable);
                    if !renamed[variable.0 as usize] {
                        by_name.entry(self.name(variable)).or_default().push(variable);
                    }
                    continue;
                }
                Event::Leave(count) => {
                    for variable in scope.drain(scope.len().saturating_sub(count)..).rev() {
                        by_name
                            .get_mut(self.name(variable))
                            .and_then(|same| same.pop_if(|last| *last == variable));
                    }
                    continue;
                }
                Event::Use(used) | Event::Visible(used)
                    if pass != Pass::Parameters
                        && !renamed[used.0 as usize]
                        && self.variables[used.0 as usize].used =>
                {
                    let Some(same) = by_name.get_mut(self.name(used)) else { continue };
                    let Some(at) = same.iter().rposition(|&other| other == used) else { continue };
                    let hiding = || same[at + 1..].iter().map(|&other| priority(other));
                    let losers = if pass == Pass::Signatures {
                        let inner = hiding().rev().take_while(|&other| other < Priority::Pattern);
                        same.len() - inner.filter(|_| priority(used) >= Priority::Pattern).count()
                            ..same.len()
                    } else if hiding().any(|other| other > priority(used))
                        // Between equals, renaming the outer one settles several at once.
                        || (hiding().len() > 1 && hiding().all(|other| other == priority(used)))
                    {
                        at..at + 1
                    } else {
                        at + 1..same.len()
                    };
                    (same, losers)
                }
                Event::Global { start } if pass != Pass::Signatures => {
                    let Some(same) = by_name.get_mut(&self.text[start..*offset]) else { continue };
                    let loses = |it: &&Variable| {
                        pass == Pass::Others || priority(**it) == Priority::Parameter
                    };
                    let losers = 0..same.iter().take_while(loses).count();
                    (same, losers)
                }
                _ => continue,
            };
            for variable in same.drain(losers) {
                renamed[variable.0 as usize] = true;
                clashing.push(variable);
            }
        }
        clashing
    }

    fn neighbourhoods(&self) -> Neighbourhoods {
        let mut all = Neighbourhoods {
            scopes: vec![(usize::MAX, 0); self.variables.len()],
            ..Default::default()
        };
        let mut scope: Vec<Variable> = Vec::new();
        for (time, (offset, event)) in self.events.iter().enumerate() {
            match *event {
                Event::Enter(variable) => {
                    scope.push(variable);
                    // Parameters enter twice: for the receiver, and for what follows them.
                    let (start, end) = &mut all.scopes[variable.0 as usize];
                    (*start, *end) = (time.min(*start), usize::MAX);
                    all.holders.entry(self.name(variable).to_owned()).or_default().push(variable);
                }
                Event::Leave(count) => {
                    for variable in scope.drain(scope.len().saturating_sub(count)..) {
                        all.scopes[variable.0 as usize].1 = time;
                    }
                }
                Event::Global { start } => {
                    all.globals.insert(self.text[start..*offset].to_owned());
                }
                Event::Binder(_) | Event::Use(_) | Event::Visible(_) => {}
            }
        }
        all
    }
}

/// Who has which name, and where.
#[derive(Default)]
struct Neighbourhoods {
    /// For each variable, the events between which it is in scope.
    scopes: Vec<(usize, usize)>,
    holders: FxHashMap<String, Vec<Variable>>,
    globals: FxHashSet<String>,
}

impl Neighbourhoods {
    /// Takes a name for a variable, unless a global or an overlapping variable has it.
    fn claim(&mut self, variable: Variable, name: &str) -> bool {
        let (start, end) = self.scopes[variable.0 as usize];
        let overlaps = |other: &Variable| {
            let (other_start, other_end) = self.scopes[other.0 as usize];
            start < other_end && other_start < end
        };
        let taken = self.holders.get(name).is_some_and(|holders| holders.iter().any(overlaps));
        if taken || self.globals.contains(name) {
            return false;
        }
        self.holders.entry(name.to_owned()).or_default().push(variable);
        true
    }
}
