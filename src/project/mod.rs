//! The file system: finding, configuring, reading, writing and comparing files.

mod config;
mod diff;
mod discover;
mod disk;
mod encoding;
mod git;
mod ignores;
mod paths;
mod revision;
mod write;

pub use config::{FUELS, INDENTS, Overrides, WIDTHS, dialect_named};
pub use diff::{DiffStyle, unified_diff};
pub use discover::{Search, named_file, project_root};
pub use disk::{Disk, read_file, read_limited};
pub use encoding::{decode, encode, portability_warning};
pub use git::{ObjectId, Repository};
pub use paths::{absolute, display, io_error, relative, whole_file};
pub use revision::Revision;
pub use write::{write_all, write_to};
