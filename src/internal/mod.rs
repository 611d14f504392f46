//! The way in for the playground, which is a crate of its own.
//!
//! None of this is part of the promised API: any release may change it. It needs no feature, and so
//! builds for WebAssembly.

pub mod check {
    pub use crate::check::*;
}

pub mod source {
    pub use crate::source::*;
}

pub mod syntax {
    pub use crate::syntax::*;
}

pub mod format {
    pub use crate::format::*;
}

pub mod resolve {
    pub use crate::resolve::*;
}

pub mod program {
    pub use crate::program::*;
}

pub mod rewrite {
    pub use crate::rewrite::*;
}

pub mod merge {
    pub use crate::merge::*;
}

pub mod migrate {
    pub use crate::migrate::*;
}

pub mod review {
    pub use crate::review::*;
}

pub mod ide {
    pub use crate::ide::*;
}
