//! What a random program needs in order to be compiled and run.

use super::{BIT, Generator, Index, Part, Ty};

/// The type that an extern of the [`LIBRARY`] mentions.
pub const EXTERN_TYPE: &str = "Flag";

/// Declarations for the first module. The externs are those that `pol run` provides.
pub const LIBRARY: [&str; 8] = [
    "extern String: Type",
    "extern concat_string(x y: String): String",
    "extern eq_string(x y: String): Flag",
    "data Flag { T, F }",
    "def Flag.bit: Bit { T => On, F => Off }",
    "data Is(implicit t: Type, x y: t) { Itself(implicit t: Type, x: t): Is(x, x) }",
    "let assuming(implicit claim: Type, proof: claim, b: Bit): Bit { b }",
    "let knowing(t: Type, x: t, proof: Is(t := t, x, x), b: Bit): Bit { b }",
];

impl Generator {
    /// A consumer of each type that gives a `Bit`, which is all that can be printed.
    pub(super) fn declare_observers(&mut self) {
        for ty in 1..self.types.len() {
            let index = self.types[ty].is_indexed.then(|| Index::Variable(self.fresh()));
            self.parts.push(Part {
                name: format!("see{ty}"),
                module: self.types[ty].module,
                subject: Ty(ty, index),
                params: Vec::new(),
                result: Some(BIT),
            });
        }
    }

    /// A `Bit` that comes from an extern, or by way of a hole in the signature of `Itself`.
    pub(super) fn library_call(
        &mut self,
        variable: Option<(String, Ty)>,
        limit: usize,
        depth: usize,
    ) -> String {
        self.imports.insert(0);
        let bit = self.term(BIT, limit, depth);
        match (self.rng.u8(..3), variable) {
            (0, Some((name, ty))) => {
                let ty = self.type_text(ty);
                format!("knowing({ty}, {name}, Itself(t := {ty}, {name}), {bit})")
            }
            (1, _) => format!("assuming(Itself(t := Bit, Off), {bit})"),
            _ => format!("eq_string(\"a\", \"{}\").bit", if self.rng.bool() { 'a' } else { 'b' }),
        }
    }

    /// A `main` that prints a digit for each cell that is not absurd.
    pub(super) fn main(&mut self, last_module: usize) -> String {
        (self.module, self.scope) = (last_module, Vec::new());
        let mut main = "\"\"".to_owned();
        let pairs = (0..self.parts.len())
            .flat_map(|one| (0..self.parts.len()).map(move |other| (one, other)));
        for (producer, consumer) in pairs.collect::<Vec<_>>() {
            if let Some((call, ty)) = self.meeting(producer, consumer) {
                main = format!("concat_string({}.digit,\n{main})", self.observed(call, ty));
            }
        }
        format!(
            "def Bit.digit: String {{ Off => \"0\", On => \"1\" }}\nlet main: String {{ {main} }}\n"
        )
    }

    /// The call that reaches the cell of two parts, if they have one, and its type.
    fn meeting(&mut self, producer: usize, consumer: usize) -> Option<(String, Ty)> {
        let first = self.rng.bool();
        let (index, parts) =
            [first, !first].map(Index::Constant).into_iter().find_map(|index| {
                let [one, other] = [producer, consumer].map(|at| self.instance(at, Some(index)));
                (one.result.is_none() && one.subject == other.subject)
                    .then_some((index, [one, other]))
            })?;
        let result = parts[1].result?;
        let [made, used] = [(producer, &parts[0]), (consumer, &parts[1])]
            .map(|(at, part)| self.application(at, part, index, usize::MAX, 1));
        Some((format!("{made}.{used}"), result))
    }

    fn observed(&mut self, call: String, Ty(ty, index): Ty) -> String {
        let name = format!("see{ty}");
        let Some(at) = self.parts.iter().position(|part| part.name == name) else { return call };
        let observer = self.instance(at, index);
        let index = index.unwrap_or(Index::Constant(false));
        format!("{call}.{}", self.application(at, &observer, index, usize::MAX, 0))
    }
}
