//! Messages on standard input and output.
//!
//! The reader of `lsp-server` stops at the first malformed message, so this one is our own.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde::Deserialize;
use serde_json::{Value, json};

use super::uri::repair_all;
use crate::source::MAX_FILE_BYTES;

/// The messages on standard input. A malformed one is answered here, and left out.
pub fn messages() -> impl Iterator<Item = Message> {
    let mut input = io::stdin().lock();
    let bodies = std::iter::from_fn(move || read_body(&mut input));
    bodies.filter_map(|body| decode(&body).map_err(|complaint| send_json(&complaint)).ok())
}

/// An editor that has gone is noticed when the input ends, so a failure here does not matter.
pub fn send(message: impl Into<Message>) {
    message.into().write(&mut io::stdout().lock()).ok();
}

/// For the replies whose id `lsp-server` cannot represent.
fn send_json(message: &Value) {
    let (text, mut output) = (message.to_string(), io::stdout().lock());
    write!(output, "Content-Length: {}\r\n\r\n{text}", text.len()).and(output.flush()).ok();
}

/// Skips whatever stands before a usable length, even on the same line, to get back in step.
fn read_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    // JSON may spell one byte of a file with six.
    const LONGEST_BODY: u64 = 8 * MAX_FILE_BYTES;
    let (mut line, mut length) = (Vec::new(), None);
    loop {
        line.clear();
        if input.take(LONGEST_BODY).read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let header = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, number)) = header.rsplit_once("content-length:") {
            length = number.trim().parse().ok().filter(|&length| length <= LONGEST_BODY);
        } else if let (Some(length), "") = (length, header.trim()) {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).ok()?;
            return Some(body);
        }
    }
}

/// The message, or the reply to a malformed one.
fn decode(body: &[u8]) -> Result<Message, Value> {
    let complaint = |id: &Value, code: ErrorCode, message: String| {
        let error = json!({ "code": code as i32, "message": message });
        json!({ "jsonrpc": "2.0", "id": id, "error": error })
    };
    let mut value: Value = serde_json::from_slice(body)
        .map_err(|error| complaint(&Value::Null, ErrorCode::ParseError, error.to_string()))?;
    repair_all(&mut value);
    let id = value.get("id").filter(|id| id.is_number() || id.is_string());
    match Message::deserialize(&value) {
        Ok(message) if id.is_none() || !matches!(message, Message::Notification(_)) => Ok(message),
        _ => {
            let message = "this is neither a request, a notification nor a response".to_owned();
            Err(complaint(id.unwrap_or(&Value::Null), ErrorCode::InvalidRequest, message))
        }
    }
}
