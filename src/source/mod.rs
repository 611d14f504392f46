//! Text, places in it, and what we have to say about those places.

mod align;
mod cancel;
mod change;
mod code;
mod diagnostic;
mod files;
mod limits;
mod order;
pub mod parallel;
mod portability;
mod settings;
mod span;
mod text;
mod words;

pub use align::{align, hunk_header};
pub use cancel::Cancel;
pub use change::Change;
pub use code::Code;
pub use diagnostic::{Diagnostic, Label, LabelKind, Severity, distinct};
pub use files::{Files, Memory, without_dots};
pub use limits::{MAX_FILE_BYTES, MAX_NESTING, deep, fitted};
pub use order::Order;
pub use portability::portability_warning;
pub use settings::{Dialect, Settings};
pub use span::Span;
pub use text::{Encoding, Position, Source};
pub use words::{count, nearest, panic_message};
