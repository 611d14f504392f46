//! Adding the missing cases. The checker has written them, and marked the absurd ones.

use super::offer::{Action, Offer};
use crate::format::format_selected;
use crate::ide::analysis::Analysis;
use crate::ide::cursor::touches;
use crate::resolve::{Local, Module, Notation};
use crate::source::{Change, Source, Span, count};
use crate::syntax::{lex, parse};

/// For the innermost definition, match or comatch around the cursor that lacks some.
pub fn offers(analysis: Analysis, module: &Module, selection: Span) -> Vec<Offer> {
    let all = &analysis.program.unit(module.id).report.missing_cases;
    let around = all.iter().filter_map(|missing| {
        let declaration = || Some(module.extents[module.extent_at(missing.span.start)?].span);
        let owner = local(module, missing.span).map(|local| local.span).or_else(declaration)?;
        (touches(owner, selection.start) && is_closed(module, missing.span))
            .then_some((owner, missing))
    });
    let offer = around.max_by_key(|(owner, _)| owner.start).map(|(_, missing)| {
        let title = format!("Add {}", count(missing.cases.len(), "missing case"));
        Action::AddCases { start: missing.span.start }.titled(title)
    });
    Vec::from_iter(offer)
}

pub fn add(analysis: Analysis, module: &Module, start: u32) -> Option<Change> {
    let all = &analysis.program.unit(module.id).report.missing_cases;
    let missing = all.iter().find(|missing| missing.span.start == start)?;
    let source = module.source();
    let (keyword, braces) = match local(module, missing.span) {
        Some(lambda) if lambda.notation != Notation::Braces => {
            ("comatch ", unfolded(module, lambda)?)
        }
        _ => ("", module.text(missing.span).to_owned()),
    };
    let braces = extended(module, &braces, &missing.cases, margin(source, start))?;
    let mut after = source.text.clone();
    after.replace_range(missing.span.range(), &format!("{keyword}{braces}"));
    // The formatter does nothing while the file has a syntax error.
    let parsed = parse(&source.with_text(after.clone()));
    let after = format_selected(&parsed, &|item| touches(item, start)).unwrap_or(after);
    Some(Change { before: source.clone(), after })
}

/// Cases can be added only to a lambda, or to braces that have been typed.
fn is_closed(module: &Module, cases: Span) -> bool {
    let tokens = module.parsed.tokens().within(cases);
    let count = |brace| tokens.code().filter(|&token| tokens.spelling(token) == brace).count();
    !cases.is_empty() && count("{") == count("}")
}

fn local(module: &Module, cases: Span) -> Option<&Local> {
    module.locals.iter().find(|local| local.cases.span == cases)
}

/// The braces of the comatch that a lambda stands for.
fn unfolded(module: &Module, lambda: &Local) -> Option<String> {
    let rest = module.text(lambda.span).strip_prefix('\\')?;
    if lambda.notation == Notation::Lambda {
        return Some(format!("{{ .{rest} }}"));
    }
    let tokens = lex(rest, module.dialect());
    let dot = tokens.iter().find(|token| &rest[token.span.range()] == ".")?.span.range();
    Some(format!("{{ ap(_, _, {}) => {} }}", &rest[..dot.start], &rest[dot.end..]))
}

/// Puts each new case on a line of its own, before the closing brace.
fn extended(module: &Module, braces: &str, cases: &[String], margin: &str) -> Option<String> {
    let mut text = braces.strip_suffix('}')?.trim_end().to_owned();
    let last = lex(&text, module.dialect()).into_iter().rfind(|token| !token.is_comment())?.span;
    if !matches!(&text[last.range()], "," | "{") {
        text.insert(last.end as usize, ',');
    }
    let (ending, indent) = (module.source().line_ending(), module.source().settings.indent);
    for case in cases {
        text += &format!("{ending}{margin}{:indent$}{case},", "");
    }
    Some(format!("{text}{ending}{margin}}}"))
}

/// The indentation of the line that holds an offset.
fn margin(source: &Source, offset: u32) -> &str {
    let line = source.slice(Span::new(0, offset)).rsplit('\n').next().unwrap_or_default();
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}
