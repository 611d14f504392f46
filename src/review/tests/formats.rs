use super::*;
use crate::review::parts::Action::{Added, Edited, Removed};
use crate::review::table::Entry;

/// Markup of every format, an escape for the terminal, and a mark that reverses text.
const MARKUP: &str = "</script><img src=x> ``` @all [a](b) | \u{1b}[2J \u{202e} &amp;";

fn report_with_markup() -> Report {
    let program = |text: &str| {
        let name = text.replace('/', "");
        format!(
            "=== a{name}.pol\nextern String: Type data T {{ A }}\ndef T.f: String {{ A => \"{text}\n```\n\" }} // {text}\n\
             === broken.pol\nuse \"{text}\"\n"
        )
    };
    report(&program(""), &program(MARKUP))
}

#[test]
fn no_format_passes_on_what_would_steer_a_terminal_or_reorder_text() {
    for format in [Format::Text { colored: false, width: 100 }, Format::Markdown, Format::Html] {
        let output = render::review(&report_with_markup(), format);
        assert!(output.contains("@all") && !output.contains(['\u{1b}', '\u{202e}']), "{output}");
    }
}

#[test]
fn html_has_only_our_own_tags() {
    let html = render::review(&report_with_markup(), Format::Html);
    assert!(html.contains("&lt;/script&gt;&lt;img src=x&gt;") && html.contains("&amp;amp;"));
    assert_eq!((html.matches("<img").count(), html.matches("</script>").count()), (0, 2));
}

/// What is left of Markdown without its fenced blocks and code spans.
fn outside_code(markdown: &str) -> String {
    let (mut prose, mut open) = (String::new(), None);
    let mut rest = markdown;
    while let Some(start) = rest.find('`') {
        let run = rest[start..].bytes().take_while(|&byte| byte == b'`').count();
        prose += if open.is_none() { &rest[..start] } else { "" };
        // A longer run would close a block, and is treated so here.
        open = if open.is_some_and(|open| run >= open) { None } else { open.or(Some(run)) };
        rest = &rest[start + run..];
    }
    assert_eq!(open, None);
    prose + rest
}

#[test]
fn markdown_has_the_text_of_users_only_in_code() {
    let report = report_with_markup();
    let markdown = render::review(&report, Format::Markdown);
    assert!(!outside_code(&markdown).contains(['<', '@', '[', '&', '|']), "{markdown}");
    let table = render::matrix(&report.matrices[0], Format::Markdown);
    let row = table.lines().last().unwrap();
    assert!(row.matches('|').count() == 3 && !row.contains(['@', '[']), "{row}");
}

#[test]
fn markdown_fits_in_a_comment_and_says_what_it_leaves_out() {
    let program = |pick: fn(usize) -> usize, comment: &str| {
        let name = |at| format!("Constructor{at}WithALongNameThatTakesUpALotOfRoom");
        let members: Vec<String> = (0..40).map(name).collect();
        let cases: Vec<String> =
            (0..40).map(|at| format!("{} => {}", name(at), name(pick(at)))).collect();
        let definitions = (0..40).map(|at| format!("def T.f{at}: T {{ {} }}\n", cases.join(", ")));
        format!(
            "// {comment}\ndata T {{ {} }}\n{}",
            members.join(", "),
            definitions.collect::<String>()
        )
    };
    let report = report(&program(|at| at, ""), &program(|at| 39 - at, &"long ".repeat(20_000)));
    let markdown = render::review(&report, Format::Markdown);
    let table = render::matrix(&report.matrices[0], Format::Markdown);
    assert!(markdown.len() < 65_536 && table.len() < 65_536);
    let left_out = 1600 - markdown.matches("edited cell").count();
    assert!(
        markdown.contains(&format!("… and {left_out} more")) && markdown.contains("edited comment")
    );
    assert!(
        table.contains("These are the first") && !outside_code(&markdown).contains("Constructor")
    );
}

#[test]
fn a_matrix_marks_what_changed_and_keeps_what_was_removed() {
    let old = "data T { A, B, C } def T.f: T { A => A, B => A, C => A }";
    let new =
        "codata T { .f: T, .g: T } codef A: T { .f => A, .g => A } codef B: T { .f => B, .g => B }";
    let report = report(old, new);
    let marks = report.matrices[0].cells.iter().map(|row| {
        let mark = |cell: &Option<_>| cell.as_ref().map(|it: &Entry| it.action);
        row.iter().map(mark).collect::<Vec<_>>()
    });

    let [added, edited, removed] = [Added, Edited, Removed].map(|action| Some(Some(action)));
    assert_eq!(marks.collect::<Vec<_>>(), [[Some(None), added], [edited, added], [removed, None]]);
    assert!(render::review(&report, Format::Html).contains("<mark><i class=t>B</i></mark>"));
}
