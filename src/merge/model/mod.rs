//! Three versions of a project, taken apart into things that do not depend on polarity, lifting,
//! order or module: entities, the pieces of their code, and comments.

mod catalog;
mod comments;
mod differences;
mod extract;
mod landmark;
mod layout;
mod likeness;
mod pairing;
mod piece;
mod pieces;
mod reader;
mod scan;
mod selection;
mod template;

pub use catalog::{Catalog, EntityId, FileId, Input, Kind, Written};
pub use comments::{Comment, CommentId, Comments, Owner, Spot};
pub use differences::{Change, Labelled, differences};
pub use layout::{code_before, code_from, gap_before, words};
pub use piece::Piece;
pub use pieces::Pieces;
pub use selection::Reading;
pub use template::{Mark, Name, PieceId, Segment, Template, Variable};
