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
    let help = diagnostic.help.as_ref().map(|help| format!("help: {}", for_an_editor(help)));
    for line in diagnostic.notes.iter().chain(&help) {
        text += &format!("\n{line}");
    }
    text
}

/// An editor has no flags, so advice that names one says where to give it, or what to set instead.
fn for_an_editor(help: &str) -> String {
    if help.contains("`--allow-externs`") {
        format!("{help} on the command line, or set `allow-externs = true` in `polar.toml`")
    } else if help.contains("`--") && !help.contains("`polar.toml`") {
        format!("{help} (on the command line)")
    } else {
        help.to_owned()
    }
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Code;

    #[test]
    fn advice_to_pass_a_flag_says_where() {
        let advice = |help| wording(&Diagnostic::error(Code::Refused, "no").help(help));
        assert_eq!(advice("rename it"), "no\nhelp: rename it");
        assert_eq!(advice("pass `--include`"), "no\nhelp: pass `--include` (on the command line)");
        assert!(advice("pass `--allow-externs`").ends_with("= true` in `polar.toml`"));
        assert!(advice("raise `--fuel`, or `fuel` in `polar.toml`").ends_with("`polar.toml`"));
    }
}
