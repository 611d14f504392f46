//! Diagnostics as running text, for a tooltip or a message.

use std::path::Path;

use crate::rewrite::{Plan, Step};
use crate::source::Diagnostic;

/// All of a diagnostic but its places.
pub fn wording(diagnostic: &Diagnostic) -> String {
    let mut text = diagnostic.message.clone();
    if let Some(label) = diagnostic.primary().filter(|label| !label.text.is_empty()) {
        text += &format!(": {}", label.text);
    }
    let help = diagnostic.help.as_ref().map(|help| format!("help: {help}"));
    for line in diagnostic.notes.iter().chain(&help) {
        text += &format!("\n{line}");
    }
    text
}

/// Why the action with this title was not carried out. `display` names a file to the user.
pub fn refusal(title: &str, reasons: &[Diagnostic], display: &dyn Fn(&Path) -> String) -> String {
    const MOST_REASONS: usize = 3;
    let mut text = format!("{title} was refused.");
    for reason in reasons.iter().take(MOST_REASONS) {
        text += &format!("\n{}", wording(reason));
        for (at, label) in reason.labels.iter().enumerate() {
            let (file, line) = (display(&label.source.path), label.source.line(label.span.start));
            let why = if at == 0 { "" } else { &label.text };
            text += format!("\n  at {file}:{line} {why}").trim_end();
        }
    }
    match reasons.len().saturating_sub(MOST_REASONS) {
        0 => text,
        more => format!("{text}\nand {more} more"),
    }
}

/// What a user who applies a plan might not expect of it.
pub fn remarks(plan: &Plan, display: &dyn Fn(&Path) -> String) -> Vec<String> {
    let is_surprise = |step: &&Step| {
        matches!(
            step,
            Step::Renamed { .. }
                | Step::Attribute { .. }
                | Step::Primed { .. }
                | Step::Mentioned { .. }
                | Step::Emptied { .. }
                | Step::Remark(_)
        )
    };
    let surprises = plan.summary.iter().filter(is_surprise).map(|step| step.describe(display));
    plan.warnings.iter().map(wording).chain(surprises).collect()
}
