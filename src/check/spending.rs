//! Spending fuel, and what to say when it runs out.

use rustc_hash::FxHashMap;

use super::fuel::{Exhausted, Fuel, STEPS_BETWEEN_LOOKS};
use super::machine::Machine;
use crate::resolve::{GlobalId, Modules};
use crate::source::{Code, Diagnostic, deep};

impl Machine<'_> {
    /// Whether there were that many steps left.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> bool {
        match self.fuel.steps.checked_sub(steps as u64) {
            Some(left) => self.fuel.steps = left,
            None => self.draw_on_reserve(steps as u64),
        }
        self.fuel.exhausted.is_none()
    }

    /// Runs one step, which is a level of recursion, or gives `None` if the fuel is used up.
    #[inline]
    pub fn nested<T>(&mut self, level: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.fuel.depth >= self.fuel.max_depth {
            self.exhaust(true);
        }
        if !self.spend(1) {
            return None;
        }
        self.fuel.depth += 1;
        let result = if self.fuel.depth % 8 == 1 { deep(|| level(self)) } else { level(self) };
        self.fuel.depth -= 1;
        Some(result)
    }

    /// Does optional work on a budget of its own.
    pub fn aside<T>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let fuel = std::mem::replace(&mut self.fuel, Fuel::new(steps));
        let result = work(self);
        self.fuel = fuel;
        result
    }

    #[cold]
    fn draw_on_reserve(&mut self, steps: u64) {
        match (self.fuel.steps + self.fuel.reserve).checked_sub(steps) {
            Some(left) if !self.world.units.cancel.is_cancelled() => {
                self.fuel.steps = left.min(STEPS_BETWEEN_LOOKS);
                self.fuel.reserve = left - self.fuel.steps;
            }
            _ => self.exhaust(false),
        }
    }

    #[cold]
    fn exhaust(&mut self, too_deep: bool) {
        if self.fuel.exhausted.is_some() {
            return;
        }
        let mut counts: FxHashMap<GlobalId, usize> = FxHashMap::default();
        self.unfolding.iter().for_each(|&id| *counts.entry(id).or_default() += 1);
        let busiest = self.unfolding.iter().copied().max_by_key(|id| counts[id]);
        let outermost = self.unfolding.first().copied();
        self.fuel.exhausted = Some(Exhausted { place: self.place, too_deep, outermost, busiest });
    }

    pub fn out_of_fuel(&self) -> Option<Diagnostic> {
        let Exhausted { place, too_deep, outermost, busiest } = self.fuel.exhausted?;
        let source = self.world.own.module.source();
        let subject = match outermost {
            Some(id) => format!("the evaluation of `{}`", self.world.name(id)),
            None => "evaluation".to_owned(),
        };
        let limit = match too_deep {
            true => format!("{} levels", self.fuel.max_depth),
            false => format!("{} steps", source.settings.fuel),
        };
        let mut error =
            Diagnostic::error(Code::OutOfFuel, format!("{subject} passed the limit of {limit}"))
                .label(source, place, "needed here");
        if let Some(id) = busiest {
            let label = format!("it was stopped in `{}`", self.world.name(id));
            error = error.label(self.module(id.module).source(), self.global(id).name, label);
        }
        Some(
            error.help(
                "if it is meant to take that long, raise `--fuel`, or `fuel` in `polar.toml`",
            ),
        )
    }
}
