//! The file system: finding, configuring, reading, writing and comparing files.

mod blobs;
mod config;
mod diff;
mod discover;
mod disk;
mod encoding;
mod git;
mod git_rules;
mod glob;
mod ignores;
mod interrupt;
mod jobs;
mod left_out;
mod neighbours;
mod paths;
mod patterns;
mod relocated;
mod revision;
mod scope;
mod stopped;
mod tree;
mod write;

pub use config::{FUELS, INDENTS, Overrides, WIDTHS, dialect_named};
pub use diff::{DiffStyle, Existence, unified_diff, unified_diff_from, whole_file_diff};
pub use discover::{Found, Search, is_input, named_file, project_root};
pub use disk::{Disk, read_file, read_limited};
pub use encoding::{decode, encode};
pub use git::{Kind, ObjectId, Repository};
pub use jobs::{findings, formatted};
pub use left_out::left_out;
pub use paths::{absolute, display, io_error, relative, whole_file};
pub use relocated::Relocated;
pub use revision::Revision;
pub use scope::{Inclusion, no_files};
pub use tree::Unread;
pub use write::{create_and_remove, write_all, write_to};
