//! A panic becomes a diagnostic, so that a bug met on one file leaves the others alone.

use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use super::outcome::Failure;
use crate::project::{display, whole_file};
use crate::source::{Code, Diagnostic, panic_message};

/// Rust's own report would break the JSON on standard error, so it has to be asked for.
pub fn quiet_panics() {
    if std::env::var_os("RUST_BACKTRACE").is_none_or(|value| value == "0") {
        panic::set_hook(Box::new(|_| {}));
    }
}

pub fn guarded<T>(
    file: Option<&Path>,
    work: impl FnOnce() -> Result<T, Failure>,
) -> Result<T, Failure> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let place = file.map(|file| format!(" on `{}`", display(file))).unwrap_or_default();
        let error = Diagnostic::error(Code::Internal, format!("internal error{place}"))
            .note(panic_message(&*payload))
            .help("this is a bug in polar; please report it, with the output of RUST_BACKTRACE=1");
        Err(Failure::from(match file {
            Some(file) => whole_file(error, file),
            None => error,
        }))
    })
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;

    #[test]
    fn a_panic_is_reported_for_its_file_and_the_others_go_on() {
        let work = |name| {
            guarded(Some(Path::new(name)), || match name {
                "b.pol" => panic!("lost in {name}"),
                _ => Ok(name),
            })
        };
        let results: Vec<_> = ["a.pol", "b.pol", "c.pol"].into_par_iter().map(work).collect();
        let [Ok("a.pol"), Err(Failure(errors)), Ok("c.pol")] = &results[..] else {
            panic!("only the second file should fail")
        };
        assert_eq!(errors[0].message, "internal error on `b.pol`");
        assert_eq!(errors[0].notes, ["lost in b.pol"]);
    }
}
