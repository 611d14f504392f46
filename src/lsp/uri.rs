//! Between paths and the URIs by which an editor names documents.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

use crate::project::absolute;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// A document's identity. One that is no file, such as `untitled:1`, gets a path that leads nowhere.
pub fn to_path(uri: &Uri) -> PathBuf {
    if !uri.scheme().is_some_and(|scheme| scheme.eq_lowercase("file")) {
        return PathBuf::from(format!("/<{}>", uri.as_str().replace('/', "%2F")));
    }
    absolute(&native::path(percent_decode_str(uri.path().as_str()).collect()))
}

pub fn from_path(path: &Path) -> Uri {
    let uri = format!("file://{}", percent_encode(&native::bytes(path), ESCAPED));
    uri.parse().expect("all that a URI forbids has been escaped")
}

#[cfg(unix)]
mod native {
    use std::ffi::OsString;
    use std::os::unix::ffi::OsStringExt;
    use std::path::{Path, PathBuf};

    pub fn path(bytes: Vec<u8>) -> PathBuf {
        OsString::from_vec(bytes).into()
    }

    pub fn bytes(path: &Path) -> Vec<u8> {
        Path::new("/").join(path).into_os_string().into_vec()
    }
}

#[cfg(not(unix))]
mod native {
    use std::path::{Path, PathBuf};

    pub fn path(bytes: Vec<u8>) -> PathBuf {
        String::from_utf8_lossy(&bytes).trim_start_matches('/').into()
    }

    pub fn bytes(path: &Path) -> Vec<u8> {
        format!("/{}", path.to_string_lossy().trim_start_matches(r"\\?\").replace('\\', "/")).into()
    }
}
