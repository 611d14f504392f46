//! The classes of characters that tokens are made of.

use unicode_general_category::{GeneralCategory as Category, get_general_category};

#[inline(always)]
pub fn starts_name(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphabetic();
    }
    matches!(get_general_category(c), Category::LowercaseLetter | Category::UppercaseLetter)
}

#[inline(always)]
pub fn continues_name(c: char) -> bool {
    /// Most of a file is names, and a table is faster than comparing.
    static ASCII: [bool; 128] = {
        let (mut table, mut byte) = ([false; 128], 0u8);
        while byte < 128 {
            table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\'');
            byte += 1;
        }
        table
    };
    if c.is_ascii() {
        return ASCII[c as usize];
    }
    starts_name(c) || get_general_category(c) == Category::OtherNumber
}

#[inline]
pub fn is_operator(c: char) -> bool {
    if c.is_ascii() {
        return matches!(c, '+' | '-' | '<' | '=' | '>' | '|' | '~');
    }
    matches!(get_general_category(c), Category::MathSymbol | Category::DashPunctuation)
}

#[inline]
pub fn starts_paper_upper(c: char) -> bool {
    matches!(c, 'A'..='Z' | 'Α'..='Ω' | '𝔹' | 'ℕ' | '𝕍' | '∃' | '∀' | '×')
}

#[inline]
pub fn starts_paper_name(c: char) -> bool {
    matches!(c, 'a'..='z' | 'α'..='ω') || starts_paper_upper(c)
}

#[inline]
pub fn continues_paper_name(c: char) -> bool {
    matches!(c, 'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | 'α'..='ω' | 'Α'..='Ω')
}

#[inline]
pub fn ends_paper_name(c: char) -> bool {
    matches!(c, '\'' | '⁺' | '⁻' | '₀'..='₉' | '₊' | '₋')
}
