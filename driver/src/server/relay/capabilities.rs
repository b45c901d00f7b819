//! The handshake: what the editor can do, and what the server can.

use lsp_types::Uri;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::server::link::Client;
use crate::server::worker::abbreviations;

/// What is missing or malformed in the parameters of `initialize` takes its default, so that no editor is turned away.
pub fn client_of(parameters: &Value) -> Client {
    let list = |pointer| parameters.pointer(pointer).and_then(Value::as_array).into_iter().flatten();
    let mut folders: Vec<Uri> =
        list("/workspaceFolders").filter_map(|folder| typed(&folder["uri"])).collect();
    folders.extend(typed(&parameters["rootUri"]).filter(|_| folders.is_empty()));
    let formats: Vec<&Value> = list("/capabilities/textDocument/hover/contentFormat").collect();
    let nests =
        parameters.pointer("/capabilities/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport");
    Client {
        encoding: list("/capabilities/general/positionEncodings").find_map(typed).unwrap_or_default(),
        folders,
        shows_markdown: formats.is_empty() || formats.contains(&&json!("markdown")),
        nests_symbols: nests == Some(&Value::Bool(true)),
    }
}

/// The result of `initialize`.
pub fn offer(client: &Client) -> Value {
    json!({
        "serverInfo": { "name": "elab", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": client.encoding,
            "textDocumentSync": { "openClose": true, "change": lsp_types::TextDocumentSyncKind::INCREMENTAL, "save": {} },
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentSymbolProvider": true,
            "workspaceSymbolProvider": true,
            "completionProvider": { "triggerCharacters": abbreviations::triggers() },
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        },
    })
}

fn typed<T: DeserializeOwned>(value: &Value) -> Option<T> {
    T::deserialize(value).ok()
}
