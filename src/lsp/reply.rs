//! How a request can fail.

use std::panic::{AssertUnwindSafe, catch_unwind};

use lsp_server::ErrorCode;

use crate::source::panic_message;

#[derive(Debug)]
pub struct Failure {
    pub code: ErrorCode,
    pub message: String,
}

pub type Reply<T> = Result<T, Failure>;

pub fn fail<T>(code: ErrorCode, message: impl Into<String>) -> Reply<T> {
    Err(Failure { code, message: message.into() })
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        Self { code: ErrorCode::InvalidParams, message: error.to_string() }
    }
}

/// A panic fails one piece of work, and not the server.
pub fn guarded<T>(work: impl FnOnce() -> Reply<T>) -> Reply<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let cause = panic_message(&*payload);
        fail(ErrorCode::InternalError, format!("this is a bug in polar; please report it: {cause}"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_failure() {
        let failure = guarded::<()>(|| panic!("lost")).unwrap_err();
        assert!(matches!(failure.code, ErrorCode::InternalError));
        assert!(failure.message.ends_with(": lost"));
    }
}
