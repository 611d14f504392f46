//! Changes to the text of modules.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Step;
use super::comments::Lexed;
use crate::compare::Renaming;
use crate::program::{Program, Spellings};
use crate::resolve::{Module, ModuleId, Modules};
use crate::source::{Order, Source, Span, parallel};

/// Edits must not overlap. Insertions at one offset keep their order, and come before a
/// replacement that starts there.
#[derive(Default)]
pub struct Edits {
    modules: BTreeMap<ModuleId, ModuleEdits>,
    pub summary: Vec<Step>,
    /// How the result is meant to differ.
    pub renaming: Renaming,
    /// Found when the first `use` line is added.
    spellings: Option<Spellings>,
}

#[derive(Default)]
struct ModuleEdits {
    edits: Vec<Edit>,
    /// Each with its `use` line.
    imports: Vec<(ModuleId, String)>,
}

struct Edit {
    span: Span,
    text: String,
    /// Whether one blank line stands on each side, in place of the white space that was there.
    apart: bool,
}

impl Edits {
    pub fn is_empty(&self) -> bool {
        self.modules.is_empty()
    }

    pub fn insert(&mut self, module: ModuleId, offset: u32, text: impl Into<String>) {
        self.replace(module, Span::at(offset), text);
    }

    pub fn replace(&mut self, module: ModuleId, span: Span, text: impl Into<String>) {
        let text = text.into();
        self.modules.entry(module).or_default().edits.push(Edit { span, text, apart: false });
    }

    /// Replaces whole declarations. With no text, it leaves one blank line.
    pub fn replace_apart(&mut self, module: ModuleId, span: Span, text: String) {
        self.modules.entry(module).or_default().edits.push(Edit { span, text, apart: true });
    }

    /// The stretches of a module that are replaced so far, in order.
    pub fn replaced(&self, module: ModuleId) -> Vec<Span> {
        let edits = self.modules.get(&module).into_iter().flat_map(|it| &it.edits);
        let mut spans: Vec<Span> =
            edits.map(|edit| edit.span).filter(|span| !span.is_empty()).collect();
        spans.order();
        spans
    }

    /// Adds the `use` lines that checking has found to be missing. Each is of a module that is
    /// reachable already, so it makes no cycle.
    pub fn import_missing(&mut self, program: &Program) {
        for module in program.modules() {
            for (global, _) in &program.unit(module.id).report.missing_imports {
                self.import(program, module.id, global.module);
            }
        }
    }

    /// Adds a `use` line, unless the module needs none.
    pub fn import(&mut self, program: &Program, module: ModuleId, imported: ModuleId) {
        let known = |edits: &ModuleEdits| edits.imports.iter().any(|(id, _)| *id == imported);
        if module == imported
            || program.module(module).imports.contains(&imported)
            || self.modules.get(&module).is_some_and(known)
        {
            return;
        }
        let spellings = self.spellings.get_or_insert_with(|| Spellings::of(program));
        let line = spellings.use_line(module, imported);
        self.modules.entry(module).or_default().imports.push((imported, line.clone()));
        let path = program.module(module).source().path.clone();
        self.summary.push(Step::Imported { path, line });
    }

    /// The new text of each module that changes.
    pub fn sources(&self, program: &Program) -> Vec<Arc<Source>> {
        parallel::map(&Vec::from_iter(self.modules.keys()), |&&id| {
            let (module, source) = (program.module(id), program.module(id).source());
            // The new text might read as the other dialect too.
            let mut settings = source.settings;
            settings.dialect = Some(module.dialect());
            Source::new(source.path.clone(), self.text(program, id), source.encoding, settings)
        })
    }

    pub fn text(&self, program: &Program, module: ModuleId) -> String {
        self.applied(program, module).text
    }

    /// The old text that a stretch of a module's new text came from.
    pub fn origin(&self, program: &Program, module: ModuleId, new: Span) -> Span {
        let output = self.applied(program, module);
        Span::new(output.origin(new.start).start, output.origin(new.end).end)
    }

    fn applied(&self, program: &Program, id: ModuleId) -> Output {
        let (module, source) = (program.module(id), program.module(id).source());
        let Some(ModuleEdits { edits, imports }) = self.modules.get(&id) else {
            return render(source, &[]);
        };
        let uses = use_lines(module, &Vec::from_iter(imports.iter().map(|(_, line)| line.clone())));
        let mut edits: Vec<&Edit> = uses.iter().chain(edits).collect();
        edits.order_by_key(|edit| edit.span);
        render(source, &edits)
    }
}

/// A module's text with one more `use` line.
pub fn with_use_line(module: &Module, line: &str) -> String {
    render(module.source(), &Vec::from_iter(&use_lines(module, &[line.to_owned()]))).text
}

/// After the last `use`, or else after the comment that heads the file.
fn use_lines(module: &Module, lines: &[String]) -> Option<Edit> {
    if lines.is_empty() {
        return None;
    }
    let (lexed, source) = (Lexed::new(module), module.source());
    let text = lines.join(source.line_ending());
    Some(match module.parsed.uses.last() {
        Some(last) => Edit {
            span: Span::at(lexed.block(last.span).end),
            text: format!("{}{text}", source.line_ending()),
            apart: false,
        },
        None => Edit { span: Span::at(lexed.heading_end()), text, apart: true },
    })
}

fn render(source: &Source, edits: &[&Edit]) -> Output {
    let mut output = Output {
        text: String::with_capacity(source.text.len()),
        line_ending: source.line_ending(),
        wants_gap: false,
        copies: Vec::with_capacity(edits.len() + 1),
    };
    let mut copied = 0;
    for Edit { span, text, apart } in edits {
        output.copy(source, Span::new(copied, span.start.max(copied)));
        output.wants_gap |= apart;
        output.push(text);
        output.wants_gap |= apart;
        copied = copied.max(span.end);
    }
    output.copy(source, Span::new(copied, source.text.len() as u32));
    if output.wants_gap {
        output.end_line(1);
    }
    output
}

struct Output {
    text: String,
    line_ending: &'static str,
    wants_gap: bool,
    /// Each stretch of the old text that is kept, and the offset at which it ends in the new one.
    copies: Vec<(Span, u32)>,
}

impl Output {
    fn copy(&mut self, source: &Source, span: Span) {
        self.push(source.slice(span));
        self.copies.push((span, self.text.len() as u32));
    }

    /// Where an offset of the new text was, or all that the edit which holds it has replaced.
    fn origin(&self, offset: u32) -> Span {
        let mut replaced_from = 0;
        for &(old, new_end) in &self.copies {
            match new_end.checked_sub(offset) {
                Some(back) if back <= old.end - old.start => return Span::at(old.end - back),
                Some(_) => return Span::new(replaced_from, old.start),
                None => replaced_from = old.end,
            }
        }
        Span::at(replaced_from)
    }

    fn push(&mut self, mut text: &str) {
        if self.wants_gap {
            let code = text.trim_start();
            if code.is_empty() {
                return;
            }
            let space = &text[..text.len() - code.len()];
            text = space.rfind('\n').map_or(code, |at| &text[at + 1..]);
            self.end_line(2);
            self.wants_gap = false;
        }
        self.text.push_str(text);
    }

    fn end_line(&mut self, breaks: usize) {
        self.text.truncate(self.text.trim_end().len());
        if !self.text.is_empty() {
            self.text.push_str(&self.line_ending.repeat(breaks));
        }
    }
}
