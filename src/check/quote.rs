//! Quoting, or reading back: from values to the trees of their normal forms.

use super::Parameters;
use super::machine::Machine;
use super::solution::{Unsolvable, VARIABLES_IN_A_STEP};
use super::value::{Callee, Closure, Env, Node, Value, Values, Var};
use crate::resolve::{Captured, HoleId, Level, Normal};
use crate::syntax::Literal;

/// A tree takes far more memory than a value, whose parts are shared.
const STEPS_FOR_EACH_NODE: usize = 3;

/// What a tree is for, which decides how closures and holes are written.
#[derive(Clone, Copy)]
pub enum Style<'q> {
    /// To be read: closures are opened.
    Display,
    /// To solve this hole: it fails on what the hole cannot stand for.
    Solution(HoleId),
    /// To be printed into a program: closures capture what their lifted forms take.
    Lifted(&'q Parameters),
}

pub struct Quote<'a, 'q> {
    /// The variables that the tree may mention, by the level that it gives them.
    scope: Vec<&'a Var<'a>>,
    style: Style<'q>,
    /// Whether each variable of the scope is known to stand at its own level, and so only once.
    is_in_order: bool,
    /// Whether calls are reduced, or kept as they were written.
    unfold: bool,
    /// How many more nodes there may be. The rest is left out.
    room: usize,
}

impl<'a, 'q> Quote<'a, 'q> {
    pub fn new(scope: Vec<&'a Var<'a>>, style: Style<'q>) -> Self {
        let is_in_order = matches!(style, Style::Solution(_))
            && scope.iter().zip(0..).all(|(var, level)| var.level.get() == level);
        Self { scope, style, is_in_order, unfold: false, room: usize::MAX }
    }

    pub fn unfolded(self) -> Self {
        Self { unfold: true, ..self }
    }

    pub fn at_most(self, room: usize) -> Self {
        Self { room, ..self }
    }

    fn variable(&self, var: &Var<'a>) -> Result<Normal, Unsolvable> {
        let is_it =
            |level: &usize| self.scope.get(*level).is_some_and(|other| std::ptr::eq(*other, var));
        if !matches!(self.style, Style::Solution(_)) {
            return Ok(if is_it(&(var.level.get() as usize)) {
                Normal::Var(var.level.get())
            } else {
                Normal::Unknown
            });
        }
        if self.is_in_order && is_it(&(var.level.get() as usize)) {
            return Ok(Normal::Var(var.level.get()));
        }
        let mut levels = (0..self.scope.len()).filter(is_it);
        match (levels.next(), levels.next()) {
            (Some(level), None) => Ok(Normal::Var(level as Level)),
            (Some(_), Some(_)) => Err(Unsolvable::Repeated),
            _ => Err(Unsolvable::OutOfScope),
        }
    }

    fn under<T>(
        &mut self,
        vars: impl Iterator<Item = &'a Var<'a>>,
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let depth = self.scope.len();
        for var in vars {
            var.level.set(self.scope.len() as Level);
            self.scope.push(var);
        }
        let result = body(self);
        self.scope.truncate(depth);
        result
    }
}

type Quoted<T = Normal> = Result<T, Unsolvable>;

impl<'a> Machine<'a> {
    /// For the styles that cannot fail.
    pub fn tree(&mut self, mut quote: Quote<'a, '_>, value: Value<'a>) -> Normal {
        self.quote(&mut quote, value).unwrap_or(Normal::Unknown)
    }

    pub fn quote(&mut self, quote: &mut Quote<'a, '_>, value: Value<'a>) -> Quoted {
        let Some(room) = quote.room.checked_sub(1) else { return Ok(Normal::Unknown) };
        quote.room = room;
        self.nested(|this| this.quote_head(quote, value)).unwrap_or(Ok(Normal::Unknown))
    }

    fn quote_head(&mut self, quote: &mut Quote<'a, '_>, value: Value<'a>) -> Quoted {
        let value = if quote.unfold { self.force(value) } else { value };
        self.spend(STEPS_FOR_EACH_NODE + self.text_length(value) / 8);
        Ok(match *value {
            Node::Type => Normal::Type,
            Node::Unknown => Normal::Unknown,
            Node::Literal(literal) => Normal::Literal(literal.clone()),
            Node::Unfolded { folded, .. } => self.quote(quote, folded)?,
            Node::Wrapped(wrapper) => self.quote(quote, wrapper.value)?,
            Node::Var(var) => match var.refinement.get() {
                Some(refinement) => self.quote(quote, refinement.value)?,
                None => quote.variable(var)?,
            },
            Node::Call { head, args } => {
                Normal::Call { head, receiver: None, args: self.quote_args(quote, args)? }
            }
            Node::Comatch(closure) => self.quote_closure(quote, closure, None)?,
            Node::Stuck(stuck) => {
                let receiver = Some(Box::new(self.quote(quote, stuck.receiver)?));
                match stuck.consumer {
                    Callee::Global { head, args } => {
                        Normal::Call { head, receiver, args: self.quote_args(quote, args)? }
                    }
                    Callee::Local(closure) => self.quote_closure(quote, closure, receiver)?,
                }
            }
            Node::Bind { var, action, rest } => Normal::Bind {
                name: var.name.into(),
                level: quote.scope.len() as Level,
                action: Box::new(self.quote(quote, action)?),
                rest: Box::new(quote.under([var].into_iter(), |quote| self.quote(quote, rest))?),
            },
            Node::Hole { id, env } => self.quote_hole(quote, id, env)?,
        })
    }

    /// About how many bytes the outermost node of a value takes to write.
    fn text_length(&self, value: Value<'a>) -> usize {
        let head = match *value {
            Node::Literal(Literal::String(text)) => return text.len(),
            Node::Var(var) | Node::Bind { var, .. } => return var.name.len(),
            _ if let Some((_, head)) = value.as_application() => head,
            _ => return 0,
        };
        match head {
            Callee::Global { head, .. } => self.global(head).name.range().len(),
            Callee::Local(closure) => {
                let local = self.local(closure.id);
                let patterns = local.cases.items.iter().map(|it| it.pattern_end - it.span.start);
                local.label.map_or(0, |label| label.range().len()) + patterns.sum::<u32>() as usize
            }
        }
    }

    fn quote_args(&mut self, quote: &mut Quote<'a, '_>, args: Values<'a>) -> Quoted<Vec<Normal>> {
        args.iter().map(|arg| self.quote(quote, arg.get())).collect()
    }

    /// To `pol`, a hole mentions all of its arguments, even once it is solved.
    pub fn admit_arguments(&mut self, quote: &mut Quote<'a, '_>, env: &Env<'a>) -> Quoted<()> {
        self.spend(env.depth() as usize / VARIABLES_IN_A_STEP);
        env.all().try_for_each(|value| match self.force(value) {
            Node::Var(var) => quote.variable(var).map(drop),
            _ => self.quote(quote, value).map(drop),
        })
    }

    fn quote_hole(&mut self, quote: &mut Quote<'a, '_>, id: HoleId, env: &Env<'a>) -> Quoted {
        if matches!(quote.style, Style::Solution(_)) && self.solution(id).is_some() {
            self.admit_arguments(quote, env)?;
        }
        let captured = match (self.solution(id), quote.style) {
            // Referring to it keeps a chain of solutions linear in size.
            (Some(solution), Style::Solution(_)) if solution.settled && !quote.unfold => {
                self.capture(quote, env, solution.variables.iter().copied())?
            }
            (Some(solution), style) => {
                if matches!(style, Style::Solution(_)) {
                    self.compat_instance(id, solution, env);
                }
                let value = self.instantiate(&solution.term, env);
                return self.quote(quote, value);
            }
            (None, Style::Solution(solving)) if solving == id => return Err(Unsolvable::Cyclic),
            (None, Style::Solution(_)) => self.capture(quote, env, 0..env.depth())?,
            (None, _) => Vec::new(),
        };
        Ok(Normal::Hole { id, captured })
    }

    fn quote_closure(
        &mut self,
        quote: &mut Quote<'a, '_>,
        closure: &Closure<'a>,
        scrutinee: Option<Box<Normal>>,
    ) -> Quoted {
        let Closure { id, ref env } = *closure;
        let captured = match quote.style {
            Style::Display => {
                let level = quote.scope.len() as Level;
                return match self.nested(|this| this.quote_bodies(quote, closure)) {
                    Some(bodies) => Ok(Normal::Cases { id, scrutinee, level, bodies: bodies? }),
                    None => Ok(Normal::Unknown),
                };
            }
            Style::Lifted(parameters) => {
                let levels =
                    parameters.get(&id).cloned().unwrap_or_else(|| self.dependencies(id, false));
                self.capture(quote, env, levels.into_iter())?
            }
            Style::Solution(_) => {
                let needed = self.dependencies(id, true);
                let mut captured = self.capture(quote, env, needed.iter().copied())?;
                // Its type may mention the others, and then lifting it needs them.
                let others = (0..env.depth()).filter(|level| needed.binary_search(level).is_err());
                captured
                    .extend(others.filter_map(|level| {
                        Some((level, self.quote(quote, env.get(level)).ok()?))
                    }));
                captured
            }
        };
        Ok(Normal::Local { id, scrutinee, captured })
    }

    fn quote_bodies(
        &mut self,
        quote: &mut Quote<'a, '_>,
        closure: &Closure<'a>,
    ) -> Quoted<Vec<Option<Normal>>> {
        let cases = self.local(closure.id).cases.items.iter();
        let bodies = cases.map(|case| {
            let binders = self.fresh(case.binders.len());
            let vars = binders.iter().filter_map(|binder| binder.get().as_var());
            let body = case.body.map(|body| self.open(closure, body, binders));
            quote.under(vars, |quote| body.map(|body| self.quote(quote, body)).transpose())
        });
        bodies.collect()
    }

    fn capture(
        &mut self,
        quote: &mut Quote<'a, '_>,
        env: &Env<'a>,
        levels: impl Iterator<Item = Level>,
    ) -> Quoted<Captured> {
        levels.map(|level| Ok((level, self.quote(quote, env.get(level))?))).collect()
    }
}
