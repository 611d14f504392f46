//! Running a program.

use std::path::Path;
use std::sync::Arc;

use super::Program;
use crate::check::check;
use crate::resolve::{Imports, Module, ModuleId, Modules, Role, TermId, resolve};
use crate::source::{Code, Diagnostic, Dialect, Encoding, Source};
use crate::syntax::{Parsed, parse_expr};

impl Program {
    /// The normal form of an expression in a module's scope, or else of the module's `main`.
    pub fn evaluate(
        &self,
        path: &Path,
        expression: Option<&str>,
    ) -> Result<String, Vec<Diagnostic>> {
        let errors = self.errors();
        let Some(module) = self.at(path).filter(|_| errors.is_empty()) else { return Err(errors) };
        match expression {
            Some(text) => self.evaluate_in(module, text),
            None => self
                .main(module)
                .and_then(|(home, body)| self.world(home).evaluate(body))
                .map_err(|error| vec![error]),
        }
    }

    fn main(&self, module: &Module) -> Result<(ModuleId, TermId), Diagnostic> {
        let help = "give an expression with `-e`";
        let Some(id) = module.declared("main").filter(|_| module.dialect() == Dialect::Current)
        else {
            let what =
                if module.dialect() == Dialect::Paper { "main expression" } else { "`let main`" };
            let error =
                || Diagnostic::error(Code::Usage, format!("the file has no {what}")).help(help);
            return module.main.map(|main| (module.id, main)).ok_or_else(error);
        };
        let global = self.global(id);
        match global.role {
            Role::Let { body, .. } if global.params.is_empty() => Ok((module.id, body)),
            _ => Err(Diagnostic::error(Code::Usage, "`main` must be a `let` without parameters")
                .label(module.source(), global.name, "")
                .help(help)),
        }
    }

    /// The expression is the main expression of a module of its own, which has the host's scope.
    fn evaluate_in(&self, host: &Module, text: &str) -> Result<String, Vec<Diagnostic>> {
        let source = Source::new(
            "<expression>".into(),
            text.to_owned(),
            Encoding::Utf8,
            host.source().settings,
        );
        let mut parsed = Parsed::empty(source.clone(), host.dialect());
        parsed.main = Some(parse_expr(&source, host.dialect())?);
        let (program, guest) = self.with_guest(host, parsed);
        let unit = program.unit(guest);
        let diagnostics = unit.module.diagnostics.iter().chain(&unit.report.diagnostics);
        let errors: Vec<Diagnostic> = diagnostics.filter(|it| it.is_error()).cloned().collect();
        let Some(main) = unit.module.main.filter(|_| errors.is_empty()) else { return Err(errors) };
        program.world(guest).evaluate(main).map_err(|error| vec![error])
    }

    /// Adds a checked module that stands in no file and sees all that its host sees. What it
    /// declares itself hides the host's. It is not among [`Self::modules`].
    pub fn with_guest(&self, host: &Module, parsed: Parsed) -> (Self, ModuleId) {
        let modules = host.visible(self).map(|module| module.id).collect();
        let imports = Imports { modules, incomplete: false, host: Some(host.id) };
        let id = ModuleId(self.ids.len() as u32);
        let mut module = resolve(self, id, &Arc::new(parsed), &imports);
        module.has_numerals |= host.has_numerals;
        let mut program = self.clone();
        program.units.insert(Arc::new(check(&self.units, module)));
        (program, id)
    }
}
