//! Reading the editor's messages. `lsp-server`'s own reader ends at the first that is malformed, and this one goes on.

use std::io::{self, BufRead, Read};

use lsp_server::{ErrorCode, Message};
use serde_json::Value;

const LENGTH_HEADER: &str = "content-length:";
/// A longer line is no header, and a longer message is taken for a mistake in its length.
const LONGEST_LINE: u64 = 1 << 16;
const LONGEST_MESSAGE: u64 = 1 << 30;

/// What is wrong with a message, and its id if it has one.
pub struct Malformed {
    pub id: Value,
    pub code: ErrorCode,
    pub reason: String,
}

/// `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Result<Message, Malformed>> {
    let length = read_headers(input).ok()??;
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&read| read as u64 == length)?;
    Some(parse(&body))
}

/// It skips whatever stands before the next length, such as the rest of a message whose length was too short.
fn read_headers(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.take(LONGEST_LINE).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = line.rsplit_once(LENGTH_HEADER) {
            length = value.trim().parse().ok().filter(|&length| length <= LONGEST_MESSAGE);
        } else if line.trim().is_empty() && length.is_some() {
            return Ok(length);
        }
    }
}

fn parse(body: &[u8]) -> Result<Message, Malformed> {
    let not_json =
        |error| Malformed { id: Value::Null, code: ErrorCode::ParseError, reason: format!("{error}") };
    let value: Value = serde_json::from_slice(body).map_err(not_json)?;
    let (id, has_method) = (value.get("id").cloned(), value.get("method").is_some());
    match (value.is_object().then(|| serde_json::from_value(value).ok()).flatten(), &id) {
        (Some(message @ Message::Request(_)), _) | (Some(message @ Message::Notification(_)), None) => {
            Ok(message)
        }
        (Some(message @ Message::Response(_)), _) if !has_method => Ok(message),
        _ => {
            let reason = "this is no request, response or notification".to_owned();
            Err(Malformed { id: id.unwrap_or_default(), code: ErrorCode::InvalidRequest, reason })
        }
    }
}
