//! How the current dialect writes each old feature.

use std::sync::Arc;

use crate::compare::{compiles_to, hides_printing};
use crate::format::continuation;
use crate::print::{Draft, Precedence, Printer, fresh};
use crate::program::Program;
use crate::resolve::{Cases, GlobalId, Module, Modules, Role};
use crate::source::{Code, Diagnostic, Dialect, Settings, Source, Span};
use crate::syntax::marker::{attribute_in, comment_for};
use crate::syntax::{TokenKind, Tokens, is_name, is_upper};

/// What `@hidden` becomes.
pub const HIDDEN: &str = "#[omit_print]";
/// What precedes the variable of `\x. e`.
pub const LAMBDA: &str = "ap(_, _, ";
/// A consumer's result type is inferred, which only the paper's dialect can do for a bare hole.
pub const TYPE_HOLE: &str = "(? : Type)";
pub const MAIN_IS_TAKEN: &str = "the main expression takes that name";
const HIDES_BUILTIN: &str = "`pol run` needs that name to print the result";
pub const HIDES_DECLARATION: &str = "the variable would hide a declaration";

/// A comment that starts with `--`, with the mark of the current dialect.
pub fn comment(text: &str) -> String {
    if attribute_in(text.trim_end(), Dialect::Paper).is_some() {
        return comment_for(HIDDEN, Dialect::Current);
    }
    match (text.strip_prefix("-- |"), text.get(2..).unwrap_or_default()) {
        (Some(doc), _) => format!("///{doc}"),
        (None, rest) if rest.starts_with('/') => format!("// {rest}"),
        (None, rest) => format!("//{rest}"),
    }
}

/// What the dot of `\x. e` becomes. It brings only the spaces that are missing, since the formatter
/// may have to leave the text alone.
pub fn lambda_arrow(source: &Source, dot: Span) -> String {
    let (before, after) = (&source.text[..dot.start as usize], &source.text[dot.end as usize..]);
    let space = |is_there: bool| if is_there { "" } else { " " };
    let (left, right) =
        (before.ends_with(char::is_whitespace), after.starts_with(char::is_whitespace));
    format!("{}=>{}", space(left), space(right))
}

pub fn numeral(count: usize) -> String {
    format!("{}Z{}", "S(".repeat(count), ")".repeat(count))
}

/// The declaration of `->`, between blank lines.
pub fn arrow_declaration(source: &Source) -> String {
    let blank = source.line_ending().repeat(2);
    format!("{blank}infix _ -> _ := Fun(_, _){blank}")
}

/// The offset after the comment that ends this line, if nothing else stands before it.
pub fn past_comments(tokens: Tokens, offset: u32) -> u32 {
    let index = tokens.index_at(offset);
    let next =
        tokens.get(index).filter(|it| it.kind == TokenKind::Comment && it.breaks_before == 0);
    let Some(comment) = next else { return offset };
    continuation(tokens.text, tokens.all, index).last().unwrap_or(&comment).span.end
}

/// What `..absurd` stands for among the `cases` of a type, with a comma after each.
pub fn absurd_cases<'a>(
    program: &Program,
    ty: GlobalId,
    cases: &Cases,
    name: impl Fn(GlobalId) -> &'a str,
) -> String {
    let dot = program.polarity(ty).map_or("", |polarity| polarity.pick("", "."));
    let missing = program.members(ty).into_iter().filter(|&id| cases.get(id).is_none());
    let spelled = missing.map(|id| match program.global(id).params.len() {
        0 => format!("{dot}{} absurd,", name(id)),
        arity => format!("{dot}{}({}) absurd,", name(id), vec!["_"; arity].join(", ")),
    });
    spelled.collect()
}

/// What precedes a main expression of this type.
pub fn main_heading(ty: &str) -> String {
    format!(" let main: {ty} {{ ")
}

/// The inferred type of the `let` that ends a module. There is none for a type with a comatch in
/// it, since a copy of its text would be another comatch.
pub fn main_type(program: &Program, module: &Module) -> Option<String> {
    let Role::Let { body, .. } = module.globals.last()?.role else { return None };
    let ty = program.world(module.id).describe(body)?.tree;
    let mut draft = Draft::default();
    Printer::new(program, module, &|_| None).write(&mut draft, &ty, Precedence::Anywhere);
    ty.locals().is_empty().then(|| draft.finish())
}

/// Why the current dialect forbids a name, if it does.
pub fn objection(name: &str) -> Option<&'static str> {
    match name {
        _ if is_name(name, Dialect::Current) => None,
        _ if name.is_ascii() => Some("it is a keyword now"),
        _ => Some("a name can no longer have symbols"),
    }
}

/// Why a function cannot have a name beside a main expression, if it cannot.
pub fn objection_beside_main(name: &str) -> Option<&'static str> {
    let as_main = compiles_to(name, "main").then_some(MAIN_IS_TAKEN);
    as_main.or(hides_printing(name).then_some(HIDES_BUILTIN))
}

/// A legal name like `old`, with as many primes as it takes until it `is_free`. It gets a number
/// instead if the compiled name has to change, since `pol` drops primes.
pub fn new_name(old: &str, mut is_free: impl FnMut(&str) -> bool) -> String {
    if objection_beside_main(old).is_some() {
        let mut numbered = (2..usize::MAX).map(|number| fresh::numbered(old, number));
        return numbered.find(|name| is_free(name)).unwrap_or_default();
    }
    fresh::primed(&without_symbols(old), |name| is_name(name, Dialect::Current) && is_free(name))
}

pub fn as_current(source: &Source, text: String) -> Arc<Source> {
    let settings = Settings { dialect: Some(Dialect::Current), ..source.settings };
    Source::new(source.path.clone(), text, source.encoding, settings)
}

/// The error for a result that fails the comparison with its input.
pub fn changed_program(source: &Arc<Source>) -> Diagnostic {
    let message = "migrating would change the program or its comments, so nothing was done";
    let error = Diagnostic::error(Code::Internal, message).label(source, Span::at(0), "");
    error.help("this is a bug in polar; please report it")
}

/// `×₊` becomes `TimesPlus`, and `step⁻` becomes `step_minus`.
fn without_symbols(name: &str) -> String {
    let sign = |upper, lower| if is_upper(name) { upper } else { lower };
    let mut plain = String::new();
    for letter in name.chars() {
        match letter {
            '∃' => plain += "Exists",
            '∀' => plain += "Forall",
            '×' => plain += "Times",
            '⁺' | '₊' => plain += sign("Plus", "_plus"),
            '⁻' | '₋' => plain += sign("Minus", "_minus"),
            // The paper's range of Greek capitals has one code point that is no letter.
            '\u{3a2}' => plain.push('Σ'),
            _ => plain.push(letter),
        }
    }
    plain
}
