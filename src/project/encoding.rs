//! From bytes to text and back. Whatever decodes also encodes to the bytes that it came from.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use super::display;
use crate::source::{Code, Diagnostic, Encoding, Settings, Source};

const UTF8_MARK: &[u8] = "\u{feff}".as_bytes();

/// Reads the bytes of the file at `path`, wherever they came from.
pub fn decode(
    path: &Path,
    mut bytes: Vec<u8>,
    settings: Settings,
) -> Result<Arc<Source>, Diagnostic> {
    let (encoding, text) = match bytes.as_slice() {
        [0xff, 0xfe, 0, 0, ..] => return Err(unsupported(path, "UTF-32", "UTF-32")),
        [0, 0, 0xfe, 0xff, ..] => return Err(unsupported(path, "UTF-32", "UTF-32")),
        [0xff, 0xfe, rest @ ..] => (Encoding::Utf16Le, utf16(path, rest, u16::from_le_bytes)?),
        [0xfe, 0xff, rest @ ..] => (Encoding::Utf16Be, utf16(path, rest, u16::from_be_bytes)?),
        // These are often valid UTF-8, but no program starts so.
        [1..=0x7f, 0, 0, 0, ..] => return Err(unsupported(path, "UTF-32", "UTF-32LE")),
        [0, 0, 0, 1..=0x7f, ..] => return Err(unsupported(path, "UTF-32", "UTF-32BE")),
        [1..=0x7f, 0, ..] => return Err(unsupported(path, UNMARKED_UTF16, "UTF-16LE")),
        [0, 1..=0x7f, ..] => return Err(unsupported(path, UNMARKED_UTF16, "UTF-16BE")),
        marked if marked.starts_with(UTF8_MARK) => {
            bytes.drain(..UTF8_MARK.len());
            (Encoding::Utf8WithMark, utf8(path, bytes)?)
        }
        _ => (Encoding::Utf8, utf8(path, bytes)?),
    };
    Ok(Source::new(path.to_owned(), text, encoding, settings))
}

pub fn encode(text: &str, encoding: Encoding) -> Cow<'_, [u8]> {
    let units = || "\u{feff}".encode_utf16().chain(text.encode_utf16());
    match encoding {
        Encoding::Utf8 => Cow::Borrowed(text.as_bytes()),
        Encoding::Utf8WithMark => [UTF8_MARK, text.as_bytes()].concat().into(),
        Encoding::Utf16Le => units().flat_map(u16::to_le_bytes).collect(),
        Encoding::Utf16Be => units().flat_map(u16::to_be_bytes).collect(),
    }
}

const UNMARKED_UTF16: &str = "UTF-16 without a byte-order mark";

fn unsupported(path: &Path, likely: &str, iconv_name: &str) -> Diagnostic {
    let error = Diagnostic::error(Code::Encoding, format!("the file is not UTF-8: it is {likely}"));
    at_fault(error, path, "", "", String::new()).help(conversion(path, iconv_name))
}

fn conversion(path: &Path, iconv_name: &str) -> String {
    format!("save it as UTF-8, or convert it: iconv -f {iconv_name} -t UTF-8 '{}'", display(path))
}

/// Labels the place between the text that decoded and the rest.
fn at_fault(error: Diagnostic, path: &Path, before: &str, after: &str, text: String) -> Diagnostic {
    let shown = format!("{before}\u{fffd}{}", after.lines().next().unwrap_or_default());
    let source = Source::new(path.to_owned(), shown, Encoding::Utf8, Settings::default());
    error.label(&source, (before.len()..before.len() + '\u{fffd}'.len_utf8()).into(), text)
}

fn utf16(path: &Path, bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Diagnostic> {
    let invalid = |before: &str, text| {
        let error = Diagnostic::error(Code::Encoding, "the file is not valid UTF-16");
        at_fault(error, path, before, "", text)
            .note("it starts with a UTF-16 byte-order mark, so it was probably damaged or cut off")
    };
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(decoded.map_err(|error| {
            invalid(&text, format!("0x{:04X} is half a surrogate pair", error.unpaired_surrogate()))
        })?);
    }
    match odd_byte {
        [] => Ok(text),
        _ => Err(invalid(&text, "the last character has one of its two bytes".into())),
    }
}

fn utf8(path: &Path, bytes: Vec<u8>) -> Result<String, Diagnostic> {
    String::from_utf8(bytes).map_err(|error| {
        let (before, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let (likely, iconv_name) = likely_encoding(before, rest);
        let message = format!("the file is not valid UTF-8: it is probably {likely}");
        at_fault(
            Diagnostic::error(Code::Encoding, message),
            path,
            &String::from_utf8_lossy(before),
            &String::from_utf8_lossy(&rest[1..rest.len().min(200)]),
            format!("byte 0x{:02X} is not UTF-8 here", rest[0]),
        )
        .help(match iconv_name {
            Some(name) => conversion(path, name),
            None => "correct the text here, and save the file as UTF-8".into(),
        })
    })
}

/// A guess from the bytes on either side of the first fault, and its name for `iconv`.
fn likely_encoding(before: &[u8], rest: &[u8]) -> (&'static str, Option<&'static str>) {
    let sample = &rest[..rest.len().min(4096)];
    let run = sample.iter().take_while(|byte| !byte.is_ascii()).count();
    if before.contains(&0) || sample.contains(&0) {
        ("binary data, or UTF-16 without a byte-order mark", None)
    } else if !before.is_ascii() {
        ("UTF-8 mixed with text in Latin-1 or another encoding", None)
    } else if run >= 4 {
        ("in a legacy encoding such as Windows-1251, Shift JIS or GBK", None)
    } else if sample.iter().any(|byte| (0x80..0xa0).contains(byte)) {
        ("Windows-1252", Some("WINDOWS-1252"))
    } else {
        ("Latin-1 (ISO 8859-1) or Windows-1252", Some("LATIN1"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: &[u8]) -> Result<Arc<Source>, Diagnostic> {
        decode(Path::new("a.pol"), bytes.to_vec(), Settings::default())
    }

    #[test]
    fn every_encoding_round_trips() {
        use Encoding::*;
        for encoding in [Utf8, Utf8WithMark, Utf16Le, Utf16Be] {
            for text in ["", "data 𝔹 { }\r\n// é\u{feff}"] {
                let source = decoded(&encode(text, encoding)).unwrap();
                assert_eq!((source.text.as_str(), source.encoding), (text, encoding));
            }
        }
    }

    #[test]
    fn a_fault_has_a_place_and_a_likely_cause() {
        let faults: [(&[u8], &str, usize, usize); 9] = [
            (b"\n// caf\xe9\n", "Latin-1", 2, 7),
            (b"\xef\xbb\xbf// \x93a\x94", "probably Windows-1252", 1, 4),
            (b"// \xc3\xa9 \xe9", "mixed", 1, 6),
            (b"// \xef\xf0\xe8\xe2\xe5\xf2", "Windows-1251", 1, 4),
            (b"d\0a\0", "UTF-16 without", 1, 1),
            (b"\0d\0a", "UTF-16 without", 1, 1),
            (b"\xff\xfe\0\0d\0\0\0", "UTF-32", 1, 1),
            (b"\xff\xfea\0\n\0\0\xd8a\0", "not valid UTF-16", 2, 1),
            (b"\xfe\xff\0a\0", "not valid UTF-16", 1, 2),
        ];
        for (bytes, cause, line, column) in faults {
            let error = decoded(bytes).unwrap_err();
            assert!(error.message.contains(cause), "{}", error.message);
            let place = error.labels[0].source.position(error.labels[0].span.start);
            assert_eq!((place.line, place.column), (line, column), "{cause}");
        }
    }
}
