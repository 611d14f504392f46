//! The five laws, on random programs. `POLAR_SEEDS=100000 cargo test laws` tries more of them.

use fastrand::Rng;
use unicode_width::UnicodeWidthStr;

use super::generate::{Part, Program};
use super::{current, formatted, paper, parsed};
use crate::format::format_selected;
use crate::source::{Dialect, Settings, Span};
use crate::syntax::{Token, TokenKind, lex};

fn for_each_program(law: impl Fn(&Program, Settings, &mut Rng)) {
    let seeds = std::env::var("POLAR_SEEDS").map_or(60, |seeds| seeds.parse().unwrap());
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        for settings in [current, paper] {
            let program = Program::random(&mut rng, dialect(settings(0)));
            for width in [0, 40, 100] {
                law(&program, settings(width), &mut rng);
            }
        }
    }
}

fn dialect(settings: Settings) -> Dialect {
    settings.dialect.unwrap()
}

#[test]
fn tokens_and_comments_stay_and_a_second_run_changes_nothing() {
    for_each_program(|program, settings, rng| {
        let input = program.written(rng);
        let output = formatted(&input, settings);
        let tokens = lex(&output, dialect(settings));
        let spelling = |token: &Token| &output[token.span.range()];
        let context = format!("from:\n{input}\nto:\n{output}");

        let mut code: Vec<_> = tokens.iter().filter(|t| !t.is_comment()).map(spelling).collect();
        for index in (1..code.len()).rev() {
            if code[index - 1] == "," && matches!(code[index], ")" | "]" | "}" | "..absurd") {
                code.remove(index - 1);
            }
        }
        let given = program.parts.iter().filter_map(|part| match part {
            Part::Code(code) => Some(*code),
            _ => None,
        });
        assert!(given.eq(code), "the tokens differ {context}");

        let found = (tokens.iter())
            .map(|token| (spelling(token), token.is_comment() && token.breaks_before == 0))
            .filter(|(text, _)| !matches!(*text, "," | ";"));
        assert!(found.eq(neighbours(program)), "a comment moved {context}");

        let again = formatted(&output, settings);
        assert!(again == output, "not idempotent {context}\nand then:\n{again}");
        assert!(!output.contains("\n\n\n"), "two blank lines {context}");
    });
}

/// Code and comments without separators, and whether each is a comment that ends a line of code.
fn neighbours(program: &Program) -> Vec<(&str, bool)> {
    let mut found = Vec::new();
    let mut after_code = false;
    for part in &program.parts {
        match part {
            Part::Code("," | ";") | Part::TrailingComma => continue,
            Part::Code(code) => found.push((*code, false)),
            Part::Comment { text, own_line } => found.push((text, after_code && !own_line)),
            Part::BlankLine => {}
        }
        after_code = matches!(part, Part::Code(_));
    }
    found
}

#[test]
fn line_breaks_and_trailing_commas_do_not_matter() {
    for_each_program(|program, settings, rng| {
        let [one, other] = [(); 2].map(|()| formatted(&program.written(rng), settings));
        assert!(one == other, "one:\n{one}\nother:\n{other}");
    });
}

#[test]
fn a_line_that_passes_the_width_has_no_place_to_break() {
    for_each_program(|program, settings, rng| {
        let output = formatted(&program.written(rng), settings);
        let tokens = lex(&output, dialect(settings));
        let code: Vec<_> = tokens.into_iter().filter(|token| !token.is_comment()).collect();
        for line in code.chunk_by(|_, next| next.breaks_before == 0) {
            let start = output[..line[0].span.start as usize].rfind('\n').map_or(0, |at| at + 1);
            let text = &output[start..line[line.len() - 1].span.end as usize];
            let fits = text.lines().all(|part| part.width() <= settings.width);
            // What follows a string that spans lines starts wherever that string ends.
            if !fits && !text.contains('\n') {
                let breakable = (1..line.len()).any(|at| can_break(&output, line, at));
                assert!(!breakable, "`{text}` passes {} columns in:\n{output}", settings.width);
            }
        }
    });
}

/// Whether the style has a line break before the token at `at`, which is not the first of its line.
fn can_break(text: &str, line: &[Token], at: usize) -> bool {
    let [before, after] = [line[at - 1], line[at]].map(|token| &text[token.span.range()]);
    let is_last = at + 1 == line.len();
    match (before, after) {
        ("(" | "[" | "{", _) => !matches!(after, ")" | "]" | "}"),
        ("," | ";" | "=>" | ":=" | "<-", _) => true,
        // The dot of a lambda in the paper dialect has a space after it.
        (_, ".") => !is_last && line[at + 1].span.start == line[at].span.end,
        (_, ":") => at + 2 < line.len(),
        _ => line[at].kind == TokenKind::Operator && !is_last,
    }
}

#[test]
fn formatting_the_changed_declarations_formats_the_file() {
    for_each_program(|program, settings, rng| {
        let input = program.written(rng);
        let output = formatted(&input, settings);
        let (before, after) = (parsed(&input, settings), parsed(&output, settings));
        let (mut mixed, mut changed, mut copied) = (String::new(), Vec::new(), 0);
        for (loose, tidy) in before.decls.iter().zip(after.decls.iter()).filter(|_| rng.bool()) {
            mixed += &output[copied..tidy.span.start as usize];
            changed.push(mixed.len() as u32);
            mixed += &input[loose.span.range()];
            copied = tidy.span.end as usize;
        }
        mixed += &output[copied..];
        let is_changed = |span: Span| changed.contains(&span.start);
        let result = format_selected(&parsed(&mixed, settings), &is_changed).unwrap();
        assert!(result == output, "from:\n{mixed}\nexpected:\n{output}\nfound:\n{result}");
        assert_eq!(format_selected(&before, &|_| false).unwrap(), input);
    });
}

#[test]
fn directives_in_any_place_keep_the_program_and_converge() {
    for_each_program(|program, settings, rng| {
        let mark = dialect(settings).comment_mark();
        let mut parts = program.parts.clone();
        for part in &mut parts {
            if let Part::Comment { text, .. } = part
                && text.starts_with(&format!("{mark} note"))
                && let Some(word) = ["off", "on", "on", "skip"].get(rng.usize(..6))
            {
                *text = format!("{mark} polar-fmt: {word}");
            }
        }
        let output = formatted(&Program { parts }.written(rng), settings);
        let again = formatted(&output, settings);
        assert!(again == output, "once:\n{output}\ntwice:\n{again}");
    });
}
