//! The way in for the playground, which is a crate of its own.
//!
//! None of this is part of the promised API: any release may change it. It needs no feature, and so
//! builds for WebAssembly.

pub mod ide {
    pub use crate::ide::*;
}

pub use crate::program::Program;
pub use crate::resolve::Module;
pub use crate::rewrite::Plan;
pub use crate::source::{
    Change, Diagnostic, Dialect, Encoding, Files, Memory, Settings, Severity, Source, Span,
};
