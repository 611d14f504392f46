//! Tests of the installed programs, one module for each topic.

mod config;
mod diffs;
mod discovery;
mod files;
mod fmt;
mod messages;
mod support;
mod terminal;
mod usage;
