//! What evaluation and the test of equality tell this folder, and ask of it.

use super::foreign::number;
use super::state::{Encounter, HoleInComatch};
use crate::check::machine::Machine;
use crate::check::solution::{Blemish, Solution};
use crate::check::value::{Env, Node, Value, Var, Wrapper};
use crate::resolve::{GlobalId, HoleId, Module, TermId, TermKind};

impl<'a> Machine<'a> {
    /// Allocates a literal, a hole, a statement or a comatch, which `pol` cannot always find equal
    /// to itself.
    pub fn compat_incomparable(&mut self, node: Node<'a>) -> Value<'a> {
        self.traces.holes_made += usize::from(matches!(node, Node::Hole { .. }));
        self.compat_closure();
        self.alloc(node)
    }

    /// A match or comatch is evaluated. Its body may hold anything.
    pub fn compat_closure(&mut self) {
        self.traces.has_incomparable_values = true;
    }

    /// Whether two values are equal, also for `pol`, just by being one value.
    pub fn compat_identical(&self, left: Value<'a>, right: Value<'a>) -> bool {
        !self.traces.has_incomparable_values && std::ptr::eq(left, right)
    }

    /// The value of an annotation or a `do` block, given that of its inside. `pol` keeps both in
    /// its normal forms.
    pub fn compat_wrap(
        &mut self,
        module: &Module,
        term: TermId,
        env: &Env<'a>,
        value: Value<'a>,
    ) -> Value<'a> {
        if self.is_paper() || matches!(value, Node::Unknown) {
            return value;
        }
        self.traces.has_wrappers = true;
        // The type of an annotation is evaluated only by a search, and may have a hole.
        self.traces.holes_made += usize::from(!module.holes.is_empty());
        let is_block = matches!(module.term(term).kind, TermKind::Do { .. });
        let wrapper = self.alloc(Wrapper { value, is_block, module: module.id, term, env: *env });
        self.compat_incomparable(Node::Wrapped(wrapper))
    }

    /// Two values are compared. Each is given as it came, and in its outermost form.
    #[inline]
    pub fn compat_comparison(&mut self, given: [Value<'a>; 2], forced: [Value<'a>; 2]) {
        if self.traces.has_wrappers && self.traces.fatal_wrapper.is_none() {
            self.traces.fatal_wrapper = self.fatal_wrapper(given, forced);
        }
    }

    /// `value`, which is what `given` stands for, in the annotation of that if it has one.
    #[inline]
    pub fn compat_rewrap(&mut self, given: Value<'a>, value: Value<'a>) -> Value<'a> {
        match self.wrapper(given) {
            Some(wrapper) => self.alloc(Node::Wrapped(self.alloc(Wrapper { value, ..*wrapper }))),
            None => value,
        }
    }

    /// Runs `compare`, for which the two sides of the test of equality have changed places.
    pub fn compat_turned<T>(&mut self, compare: impl FnOnce(&mut Self) -> T) -> T {
        self.traces.is_turned ^= true;
        let verdict = compare(self);
        self.traces.is_turned ^= true;
        verdict
    }

    /// Runs `compare` on the bodies of two comatches.
    pub fn compat_in_comatch<T>(&mut self, compare: impl FnOnce(&mut Self) -> T) -> T {
        self.traces.comatches_entered += 1;
        let verdict = compare(self);
        self.traces.comatches_entered -= 1;
        verdict
    }

    /// The test of equality replaces a hole with the arguments `env` by its `solution`.
    pub fn compat_solution(&mut self, id: HoleId, env: &'a Env<'a>, solution: Value<'a>) {
        let is_own = id.module == self.world.own.module.id;
        let encounter =
            if is_own { Encounter::Own } else { Encounter::Solved { id, env, solution } };
        self.traces.foreign_holes.push(encounter);
    }

    /// The arguments `env` are put into the solution of a hole.
    #[inline]
    pub fn compat_instance(&mut self, id: HoleId, solution: &'a Solution, env: &Env<'a>) {
        if let Some(blemish) = solution.blemish {
            self.traces.blemished = Some((id, blemish));
        }
        if solution.may_reduce {
            self.note_redexes(id, solution, env);
        }
    }

    /// The hole `own`, with the arguments `env`, has been found to stand for `value`.
    pub fn compat_solved(
        &mut self,
        own: HoleId,
        env: &Env<'a>,
        value: Value<'a>,
    ) -> Option<Blemish> {
        let comatches = self.traces.comatches_entered;
        if comatches > 0 {
            let levels = env.all().filter_map(|it| Some(self.force(it).as_var()?.level.get()));
            if let Some(outermost) = levels.min() {
                self.traces.holes_in_comatch.push(HoleInComatch { id: own, outermost, comatches });
            }
        }
        self.blemish(value)
    }

    /// The hole `own` is about to stand for `value`.
    pub fn compat_solving(&mut self, own: HoleId, value: Value<'a>) {
        let module = &self.world.own.module;
        if module.imports.iter().all(|&id| self.module(id).holes.is_empty()) {
            return;
        }
        let confused = self.find(value, |this, part| match *part {
            Node::Hole { id, .. } if id.module != own.module => {
                this.used.compare_hole_numbers(id);
                let is_same = number(this.module(id.module), id.index) == number(module, own.index);
                if is_same { Ok(part) } else { Err(part) }
            }
            // Its arguments are all the variables in scope.
            Node::Hole { .. } => Err(&Node::Unknown),
            _ => Err(part),
        });
        if let Some(&Node::Hole { id, .. }) = confused {
            self.traces.foreign_holes.push(Encounter::Confused { id, own });
        }
    }

    /// Two indices are one variable.
    pub fn compat_same_variable(&mut self, [left, right]: [Value<'a>; 2]) {
        if let Some(wrapper) = self.wrapper(left).or_else(|| self.wrapper(right)) {
            self.traces.annotated_index = Some(wrapper);
        }
    }

    /// Whether, of two indices that are variables, it is the right one that `pol` replaces.
    pub fn compat_replaces_right(&mut self, [left, right]: [Value<'a>; 2]) -> bool {
        self.wrapper(left).is_some() && self.wrapper(right).is_none()
    }

    /// Unifying the bodies of two comatches has solved these variables.
    pub fn compat_solved_in_comatch(&mut self, variables: impl Iterator<Item = &'a Var<'a>>) {
        self.traces.solved_in_comatch.extend(variables);
    }

    /// `pol` has to look up this declaration, which it can only in a module that is imported.
    #[inline]
    pub fn compat_require_import(&mut self, global: GlobalId) {
        let (own, missing) = (&self.world.own.module, &mut self.traces.missing_imports);
        if global.module != own.id
            && !own.imports.contains(&global.module)
            && missing.iter().all(|(known, _)| known.module != global.module)
        {
            missing.push((global, self.place));
        }
    }
}
