//! What an editor asks, in offsets and plain data. Nothing here knows the protocol or the disk, so
//! the language server and the playground share it.

mod actions;
mod analysis;
mod category;
mod completion;
mod cursor;
mod definition;
mod diagnostics;
mod edits;
mod formatting;
mod highlighting;
mod hints;
mod hover;
mod nesting;
mod references;
mod rename;
mod search;
mod signature;
mod signature_help;
mod sketch;
mod symbols;
#[cfg(test)]
mod tests;

pub use actions::{
    Action, ActionKind, Committed, Earlier, Failure, Flips, Offer, apply, apply_remembering,
    offers, type_at,
};
pub use analysis::{Analysis, Location, Project};
pub use category::Category;
pub use completion::{Completion, Completions, completions};
pub use definition::definition;
pub use diagnostics::{refusal, remarks, wording};
pub use edits::{TextEdit, text_edits};
pub use formatting::formatted;
pub use highlighting::{Highlight, highlights};
pub use hints::{Hint, hints};
pub use hover::{Block, Hover, hover};
pub use references::{Reference, occurrences, references};
pub use rename::{renamable, rename};
pub use signature::Signature;
pub use signature_help::{SignatureHelp, signature_help};
pub use symbols::{Symbol, SymbolKind, search_symbols, symbols};
