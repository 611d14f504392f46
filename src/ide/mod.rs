//! What an editor asks, in offsets and plain data. Nothing here knows the protocol or the disk, so
//! the language server and the playground share it.

mod actions;
mod analysis;
mod cursor;
mod definition;
mod diagnostics;
mod edits;
mod formatting;
mod hover;
mod symbols;

pub use actions::{Action, ActionKind, Failure, Offer, apply, offers, type_at};
pub use analysis::{Analysis, Location, Project};
pub use definition::definition;
pub use diagnostics::{refusal, remarks, wording};
pub use edits::{TextEdit, text_edits};
pub use formatting::formatted;
pub use hover::{Block, Hover, hover};
pub use symbols::{Symbol, SymbolKind, symbols};
