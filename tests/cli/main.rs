//! Tests of the installed programs, one module for each topic.

mod action;
mod architecture;
mod check;
mod config;
mod diffs;
mod discovery;
mod files;
mod fixtures;
mod fmt;
mod git_ignores;
mod hooks;
mod interrupt;
mod left_out;
mod library;
mod lsp;
mod manual;
mod matrix;
mod messages;
mod migrate;
mod refactor;
mod review;
mod review_doubts;
mod support;
mod terminal;
mod usage;
mod windows;
