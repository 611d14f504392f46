//! The stable name of each kind of diagnostic. `docs/diagnostics.md` has an entry for each.

macro_rules! codes {
    ($($variant:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Code {
            $($variant,)*
        }

        impl Code {
            #[cfg(test)]
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

codes! {
    // Files and configuration.
    Io = "io",
    Encoding = "encoding",
    Config = "config",
    Usage = "usage",
    Limit = "limit",
    Internal = "internal",

    // Syntax.
    Syntax = "syntax",
    Unformatted = "unformatted",
    UnusedMarker = "unused-marker",

    // Modules and names.
    MissingModule = "missing-module",
    ImportCycle = "import-cycle",
    MissingImport = "missing-import",
    DuplicateName = "duplicate-name",
    HiddenImport = "hidden-import",
    AmbiguousName = "ambiguous-name",
    UnknownName = "unknown-name",
    MisusedName = "misused-name",
    Arguments = "arguments",
    Signature = "signature",
    Infix = "infix",

    // Types.
    TypeMismatch = "type-mismatch",
    NotAType = "not-a-type",
    CannotInfer = "cannot-infer",
    CannotMatch = "cannot-match",
    MissingCase = "missing-case",
    InvalidCase = "invalid-case",
    Absurdity = "absurdity",
    Undecidable = "undecidable",
    UnsolvedHole = "unsolved-hole",
    OpenHole = "open-hole",
    OutOfFuel = "out-of-fuel",
    PolDefect = "pol-defect",
    HiddenName = "hidden-name",
    AssumedEqual = "assumed-equal",

    // Rewrites.
    UnknownType = "unknown-type",
    UnknownTarget = "unknown-target",
    Conflict = "conflict",
    Refused = "refused",
    LeftOut = "left-out",
    StaleComment = "stale-comment",
    MovedToLibrary = "moved-to-library",

    // Review.
    Changed = "changed",
}
