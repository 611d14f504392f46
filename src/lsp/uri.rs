//! Between paths and the URIs by which an editor names documents.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use serde_json::Value;

use crate::project::absolute;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// A document's identity. One that is no file, such as `untitled:1`, gets a path that leads nowhere.
pub fn to_path(uri: &Uri) -> PathBuf {
    if !is_file(uri) {
        return PathBuf::from(format!("/<{}>", uri.as_str().replace('/', "%2F")));
    }
    let host = uri.authority().map_or("", |authority| authority.as_str());
    absolute(&native::path(host, percent_decode_str(uri.path().as_str()).collect()))
}

pub fn from_path(path: &Path) -> Uri {
    let uri = format!("file://{}", native::host_and_path(path));
    uri.parse().expect("all that a URI forbids has been escaped")
}

fn is_file(uri: &Uri) -> bool {
    uri.scheme().is_some_and(|scheme| scheme.eq_lowercase("file"))
}

/// How the editor spells a folder, which may be through a link, with a host or with a drive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Folder {
    pub path: PathBuf,
    /// Without a slash at its end.
    uri: String,
}

impl Folder {
    pub fn new(uri: &Uri) -> Option<Self> {
        let spelling = uri.as_str().strip_suffix('/').unwrap_or(uri.as_str());
        is_file(uri).then(|| Self { path: to_path(uri), uri: spelling.to_owned() })
    }

    /// The folders that a document's URI goes through, the innermost first.
    pub fn around(uri: &Uri) -> Vec<Self> {
        let (whole, path) = (uri.as_str(), uri.path().as_str());
        let start = whole.rfind(path).unwrap_or_default();
        let folders = path.rmatch_indices('/').map(|(at, _)| &whole[..=start + at]);
        folders.filter_map(|folder| Self::new(&folder.parse().ok()?)).collect()
    }

    /// The URI of a file, if it lies in this folder.
    pub fn spell(&self, file: &Path) -> Option<Uri> {
        let parts = file.strip_prefix(&self.path).ok()?.iter();
        let parts =
            parts.map(|part| format!("/{}", percent_encode(part.as_encoded_bytes(), ESCAPED)));
        (self.uri.clone() + &parts.collect::<String>()).parse().ok()
    }
}

/// Escapes what some editors leave unescaped in the URIs of a message, such as `[`, `|` or a space.
pub fn repair_all(message: &mut Value) {
    match message {
        Value::Array(items) => items.iter_mut().for_each(repair_all),
        Value::Object(fields) => {
            for (key, value) in fields {
                match value {
                    Value::String(uri) if key == "uri" || key.ends_with("Uri") => repair(uri),
                    _ => repair_all(value),
                }
            }
        }
        _ => {}
    }
}

fn repair(uri: &mut String) {
    if uri.parse::<Uri>().is_ok() {
        return;
    }
    let is_escape = |at: usize| {
        uri.as_bytes().get(at + 1..at + 3).is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit))
    };
    let repaired = uri.bytes().enumerate().map(|(at, byte)| match byte {
        b'%' if is_escape(at) => "%".to_owned(),
        b':' | b'@' | b'?' => char::from(byte).to_string(),
        _ => percent_encode(&[byte], ESCAPED).to_string(),
    });
    *uri = repaired.collect();
}

#[cfg(unix)]
mod native {
    use std::ffi::OsString;
    use std::os::unix::ffi::OsStringExt;
    use std::path::{Path, PathBuf};

    /// A path has no place for a host here, so only [`super::Folder`] remembers it.
    pub fn path(_host: &str, bytes: Vec<u8>) -> PathBuf {
        OsString::from_vec(bytes).into()
    }

    pub fn host_and_path(path: &Path) -> String {
        let bytes = Path::new("/").join(path).into_os_string().into_vec();
        super::percent_encode(&bytes, super::ESCAPED).to_string()
    }
}

#[cfg(not(unix))]
use windows as native;

#[cfg(any(not(unix), test))]
mod windows {
    use std::path::{Path, PathBuf};

    pub fn path(host: &str, bytes: Vec<u8>) -> PathBuf {
        let path = String::from_utf8_lossy(&bytes).replace('/', r"\");
        match host {
            "" | "localhost" if path.get(2..3) == Some(":") => path[1..].into(),
            "" => path.into(),
            _ => format!(r"\\{}{path}", super::percent_decode_str(host).decode_utf8_lossy()).into(),
        }
    }

    pub fn host_and_path(path: &Path) -> String {
        let path = path.to_string_lossy().replace('\\', "/");
        let escaped = |it: &str| super::percent_encode(it.as_bytes(), super::ESCAPED).to_string();
        let path = path.strip_prefix("//?/").unwrap_or(&path);
        match path.strip_prefix("UNC/").or_else(|| path.strip_prefix("//")) {
            Some(shared) => escaped(shared),
            None => format!("/{}", escaped(path.trim_start_matches('/')).replacen("%3A", ":", 1)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_windows_path_keeps_its_drive_or_host() {
        for (host, rest, path) in
            [("", "/C:/a b/c.pol", r"C:\a b\c.pol"), ("box", "/share/c.pol", r"\\box\share\c.pol")]
        {
            assert_eq!(windows::path(host, rest.into()).to_str(), Some(path));
            let verbatim = format!(r"\\?\{}", path.replace(r"\\", r"UNC\"));
            for path in [path, &verbatim] {
                let expected = format!("{host}{}", rest.replace(' ', "%20"));
                assert_eq!(windows::host_and_path(Path::new(path)), expected);
            }
        }
    }

    #[test]
    fn only_a_malformed_uri_is_repaired() {
        for (given, expected) in [
            ("file:///c%3a/a+b.pol", "file:///c%3a/a+b.pol"),
            ("file:///c:/[é]%20|/5%.pol", "file:///c:/%5B%C3%A9%5D%20%7C/5%25.pol"),
        ] {
            let mut uri = given.to_owned();
            repair(&mut uri);
            assert_eq!(uri, expected);
        }
    }
}
