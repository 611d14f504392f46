//! The file system: finding, configuring, reading, writing and comparing files.

mod align;
mod config;
mod diff;
mod discover;
mod disk;
mod encoding;
mod ignores;
mod paths;
mod write;

pub use align::align;
pub use config::{FUELS, INDENTS, Overrides, WIDTHS, dialect_named};
pub use diff::{DiffStyle, unified_diff};
pub use discover::{Search, named_file, project_root};
pub use disk::{Disk, read_limited};
pub use encoding::{decode, encode, portability_warning};
pub use paths::{absolute, display, io_error, relative, whole_file};
pub use write::{write_all, write_to};
