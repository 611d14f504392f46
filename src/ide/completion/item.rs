//! One suggestion.

use crate::ide::category::Category;

#[derive(Clone, Debug)]
pub struct Completion {
    /// What is shown, and matched against what the user types.
    pub label: String,
    pub category: Category,
    /// A signature, a type or a whole case.
    pub detail: Option<String>,
    pub docs: Option<String>,
    /// What to insert.
    pub text: String,
    /// Better than `text` in an editor that knows fields, which are written `${1:name}`. A tab
    /// stands for a level of indentation.
    pub snippet: Option<String>,
    /// Where a comma has to be inserted too. That is on an earlier line.
    pub comma_at: Option<u32>,
}

impl Completion {
    pub fn word(word: &str, category: Category) -> Self {
        let (label, text) = (word.to_owned(), word.to_owned());
        Self { label, category, detail: None, docs: None, text, snippet: None, comma_at: None }
    }

    pub fn keyword(word: &str) -> Self {
        Self::word(word, Category::Keyword)
    }
}

/// A field of a snippet. They are visited in the order of their indices, from 0.
pub fn field(index: usize, text: &str) -> String {
    format!("${{{}:{text}}}", index + 1)
}

/// A case with a field for its body, unless it is absurd.
pub fn case_snippet(index: usize, case: &str) -> String {
    case.strip_suffix('?').map_or_else(|| case.to_owned(), |it| it.to_owned() + &field(index, "?"))
}
