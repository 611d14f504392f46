//! Adding the missing cases. The checker has written them, and marked the absurd ones.

use super::offer::{Action, Offer};
use crate::format::format_selected;
use crate::ide::analysis::Analysis;
use crate::ide::cursor::touches;
use crate::resolve::{Local, Module, Notation};
use crate::source::{Change, Source, Span, count};
use crate::syntax::{lex, parse, parse_expr};

/// For the innermost definition, match or comatch around the cursor that lacks some.
pub fn offers(analysis: Analysis, module: &Module, selection: Span) -> Vec<Offer> {
    let all = &analysis.program.unit(module.id).report.missing_cases;
    let around = all.iter().filter_map(|missing| {
        let declaration = || Some(module.extents[module.extent_at(missing.span.start)?].span);
        let owner = local(module, missing.span).map(|local| local.span).or_else(declaration)?;
        (touches(owner, selection.start) && can_extend(module, missing.span))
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
    let (cases, margin) = (&missing.cases, margin(source, start));
    let (span, text) = match local(module, missing.span) {
        Some(lambda) if lambda.notation != Notation::Braces => {
            let braces = extended(module, &unfolded(module, lambda)?, cases, margin)?;
            (missing.span, format!("comatch {braces}"))
        }
        _ if is_closed(module, missing.span) => {
            (missing.span, extended(module, module.text(missing.span), cases, margin)?)
        }
        _ => in_open_braces(module, missing.span, cases, margin)?,
    };
    let mut after = source.text.clone();
    after.replace_range(span.range(), &text);
    // The formatter does nothing while the file has a syntax error.
    let parsed = parse(&source.with_text(after.clone()));
    let after = format_selected(&parsed, &|item| touches(item, start)).unwrap_or(after);
    Some(Change { before: source.clone(), after })
}

/// Cases can be added only to a lambda, or after a brace that has been typed.
fn can_extend(module: &Module, cases: Span) -> bool {
    is_closed(module, cases) || module.text(cases).starts_with('{')
}

/// What to replace, and with what, while the closing brace is missing. It is added too, unless a
/// case is unfinished: then the new ones go first, and the user can type on at the end.
fn in_open_braces(
    module: &Module,
    braces: Span,
    cases: &[String],
    margin: &str,
) -> Option<(Span, String)> {
    let (source, dialect) = (module.source(), module.dialect());
    let rest = source.text.get(braces.end as usize..)?.lines().next().unwrap_or_default();
    let is_comment = lex(rest, dialect).into_iter().all(|token| token.is_comment());
    let span = Span::new(braces.start, braces.end + if is_comment { rest.len() as u32 } else { 0 });
    let closed = extended(module, &format!("{}}}", module.text(span)), cases, margin)?;
    let parses = |opening| parse_expr(&source.with_text(format!("{opening} {closed}")), dialect);
    if ["x.match", "comatch"].map(parses).iter().any(Result::is_ok) {
        return Some((span, closed));
    }
    Some((Span::at(braces.start + 1), lines(module, cases, margin)))
}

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
    let ending = module.source().line_ending();
    Some(format!("{text}{}{ending}{margin}}}", lines(module, cases, margin)))
}

/// Each case after a line break.
fn lines(module: &Module, cases: &[String], margin: &str) -> String {
    let (ending, indent) = (module.source().line_ending(), module.source().settings.indent);
    cases.iter().map(|case| format!("{ending}{margin}{:indent$}{case},", "")).collect()
}

/// The indentation of the line that holds an offset.
fn margin(source: &Source, offset: u32) -> &str {
    let line = source.slice(Span::new(0, offset)).rsplit('\n').next().unwrap_or_default();
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}
