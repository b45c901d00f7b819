//! Writing to the editor. One that has gone away closes its end of the input too, and that ends the server.

use std::io;

use lsp_server::{ErrorCode, Message, Notification, RequestId, Response};
use lsp_types::notification::{LogMessage, Notification as _};
use lsp_types::{LogMessageParams, MessageType};
use serde::Serialize;
use serde_json::json;

use super::framing::Malformed;
use crate::report::terminal::write_result;

pub fn notify(method: &str, parameters: impl Serialize) {
    send(Notification::new(method.to_owned(), parameters).into());
}

pub fn respond(response: Response) {
    send(response.into());
}

pub fn refuse(id: RequestId, code: ErrorCode, reason: &str) {
    respond(Response::new_err(id, code as i32, reason.to_owned()));
}

/// The id may be null, which a [`Response`] cannot hold.
pub fn reject(Malformed { id, code, reason }: Malformed) {
    let body = json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": reason } })
        .to_string();
    write_result(format!("Content-Length: {}\r\n\r\n{body}", body.len())).ok();
    io::Write::flush(&mut io::stdout()).ok();
}

pub fn log(message: String) {
    notify(LogMessage::METHOD, LogMessageParams { typ: MessageType::WARNING, message });
}

fn send(message: Message) {
    message.write(&mut io::stdout().lock()).ok();
}
