//! A formatter, checker and refactoring tool for the Polarity language.
//!
//! The library does the main jobs of the programs, with the same results:
//!
//! | function | does what |
//! | --- | --- |
//! | [`format()`] | `polar-fmt` does to one text |
//! | [`check()`] | `polar check` does |
//! | [`transpose`], [`lift`] | `polar-xfunc` and `polar lift` do, up to a verified [`Plan`] |
//! | [`inline`], [`rename`] | `polar inline` and `polar rename` do, likewise |
//!
//! It prints nothing and writes no file. Paths are searched as on the command line, by
//! `.gitignore` and the nearest `polar.toml`. Work runs on the current `rayon` thread pool.
//! Messages show paths relative to the working folder that the process had at the first call.
//!
//! All of this needs the default feature, `cli`.

// Much of the core is called only by the front ends.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
#[deny(missing_docs)]
mod api;
mod check;
#[cfg(feature = "cli")]
mod cli;
mod compare;
mod format;
mod ide;
#[doc(hidden)]
pub mod internal;
#[cfg(feature = "cli")]
mod lsp;
mod merge;
mod migrate;
mod print;
mod program;
#[cfg(feature = "cli")]
mod project;
mod resolve;
mod review;
mod rewrite;
mod source;
mod syntax;
#[cfg(test)]
mod testing;

#[cfg(feature = "cli")]
pub use api::{
    Diagnostic, Edit, Error, Plan, Style, check, format, inline, lift, rename, transpose,
};
// Only for the three programs of this package, and no part of the promised API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{fmt_main, polar_main, xfunc_main};
