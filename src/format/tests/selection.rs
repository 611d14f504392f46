use super::{current, parsed};
use crate::format::format_selected;

/// Formats the items whose text has `New` in it.
fn with_new_selected(text: &str) -> String {
    format_selected(&parsed(text, current(100)), &|span| text[span.range()].contains("New"))
        .unwrap()
}

#[test]
fn other_items_keep_their_bytes_comments_and_gaps() {
    let (head, foot) =
        ("\n\n // head\ndata  A{X}\n\n\n\ndata B{ Y , }   // b  ", "  // c \n data C{} \n\n\n");
    let text = format!("{head}\n\n\n   // new \n data New{{ Z, }}    // z  \n\n\n{foot}");
    let expected = format!("{head}\n\n// new\ndata New {{ Z }} // z\n\n{foot}");
    assert_eq!(with_new_selected(&text), expected);
}

#[test]
fn a_tall_item_is_set_off_from_its_neighbours() {
    assert_eq!(
        with_new_selected("data  A{} def New.f: A { X => x, Y => y } data  B{}"),
        "data  A{}\n\ndef New.f: A {\n    X => x,\n    Y => y,\n}\n\ndata  B{}"
    );
}

#[test]
fn the_ends_of_the_file_go_with_the_item_beside_them() {
    assert_eq!(with_new_selected("\n\n use  \"New\"\nuse  \"b\""), "use \"New\"\nuse  \"b\"");
    assert_eq!(with_new_selected("\n data  A{}\n data  New{}"), "\n data  A{}\ndata New { }\n");
    assert_eq!(with_new_selected(" // nothing here \n\n"), " // nothing here \n\n");
}

#[test]
fn suppression_wins_over_selection() {
    let text = "// polar-fmt: off\ndata  A{}\ndata  New{}\n";
    assert_eq!(with_new_selected(text), text);
}
