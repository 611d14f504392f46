//! What the formats share to turn data into harmless text.

use serde::Serialize;

pub fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("strings and numbers always serialize") + "\n"
}

/// One line, with nothing that moves the cursor or reorders the text around it.
pub fn visible(line: &str) -> String {
    let shown = line.chars().map(|letter| match letter {
        '\t' => ' ',
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if letter.is_control() => char::REPLACEMENT_CHARACTER,
        _ => letter,
    });
    shown.collect()
}

/// At most `width` columns of a line, ending in `…` if that is not all.
pub fn clipped(line: &str, width: usize) -> String {
    let (mut used, mut kept) = (0, 0);
    for (at, letter) in line.char_indices() {
        // Counting each mark as a column also bounds the length.
        used += unicode_width::UnicodeWidthChar::width(letter).unwrap_or(1).max(1);
        if used > width {
            return visible(&line[..kept]) + "…";
        } else if used < width {
            kept = at + letter.len_utf8();
        }
    }
    visible(line)
}
