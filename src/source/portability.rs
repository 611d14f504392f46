//! The encodings that we read and the reference compiler does not.

use std::sync::Arc;

use super::{Code, Diagnostic, Encoding, Source, Span};

/// We read more encodings than the reference compiler, so passing our check could mislead.
pub fn portability_warning(source: &Arc<Source>) -> Option<Diagnostic> {
    let message = match source.encoding {
        Encoding::Utf8 => return None,
        Encoding::Utf8WithMark => "`pol` cannot read a file that starts with a byte-order mark",
        Encoding::Utf16Le | Encoding::Utf16Be => "`pol` cannot read a file in UTF-16",
    };
    let warning = Diagnostic::warning(Code::Encoding, message).label(source, Span::at(0), "");
    Some(warning.help("save the file as UTF-8 without a byte-order mark"))
}
