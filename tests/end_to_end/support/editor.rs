//! The editor's side of `elab server`.

use std::collections::BTreeMap;
use std::io::{BufReader, Write};
use std::path::Path;
use std::process::{ChildStdin, Command, Stdio};
use std::time::Duration;

use crossbeam::channel::{Receiver, unbounded};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::{Value, json};

use super::scratch::{Scratch, Stopped};

/// Only a server that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor<'s> {
    pub scratch: &'s Scratch,
    pub process: Stopped,
    /// Every notification that has been read.
    pub heard: Vec<Value>,
    input: ChildStdin,
    messages: Receiver<Value>,
    /// By file, each with its version.
    texts: BTreeMap<String, (i64, String)>,
    requests: i64,
}

pub fn uri_of(path: &Path) -> String {
    const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'%').add(b'#');
    format!("file://{}", utf8_percent_encode(path.to_str().unwrap(), ESCAPED))
}

/// The UTF-16 position of the `|` in `marked`, which without it stands in `text`.
#[track_caller]
pub fn position(text: &str, marked: &str) -> Value {
    let (before, after) = marked.split_once('|').unwrap();
    let start = text.find(&format!("{before}{after}")).unwrap_or_else(|| panic!("no {marked} in {text}"));
    let passed = &text[..start + before.len()];
    let column = passed.rsplit('\n').next().unwrap().encode_utf16().count();
    json!({ "line": passed.matches('\n').count(), "character": column })
}

/// A range's start as `line:column`, both from 0.
pub fn start(range: &Value) -> String {
    format!("{}:{}", range["start"]["line"], range["start"]["character"])
}

impl<'s> Editor<'s> {
    pub fn start(scratch: &'s Scratch) -> Editor<'s> {
        let mut editor = Editor::launch(scratch, scratch.command(&["server"]));
        editor.initialize(json!({}));
        editor
    }

    /// Without the handshake.
    pub fn launch(scratch: &'s Scratch, mut command: Command) -> Editor<'s> {
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, mut output) =
            (process.stdin.take().unwrap(), BufReader::new(process.stdout.take().unwrap()));
        let (sender, messages) = unbounded();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).all(|it| sender.send(it).is_ok())
        });
        let (heard, texts) = Default::default();
        Editor { scratch, process: Stopped(process), heard, input, messages, texts, requests: 0 }
    }

    pub fn initialize(&mut self, capabilities: Value) -> Value {
        let root = uri_of(&self.scratch.path(""));
        let answer = self.request("initialize", json!({ "rootUri": root, "capabilities": capabilities }));
        self.notify("initialized", json!({}));
        answer["result"]["capabilities"].clone()
    }

    /// A name with a colon is a URI already.
    pub fn uri(&self, file: &str) -> String {
        if file.contains(':') { file.to_owned() } else { uri_of(&self.scratch.path(file)) }
    }

    pub fn write(&mut self, bytes: impl AsRef<[u8]>) {
        self.input.write_all(bytes.as_ref()).unwrap();
    }

    pub fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": parameters }));
    }

    /// Sends a request without waiting, and gives its id.
    pub fn pose(&mut self, method: &str, parameters: Value) -> Value {
        self.requests += 1;
        self.send(json!({ "jsonrpc": "2.0", "id": self.requests, "method": method, "params": parameters }));
        json!(self.requests)
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, parameters: Value) -> Value {
        let id = self.pose(method, parameters);
        self.response(&id)
    }

    pub fn response(&mut self, id: &Value) -> Value {
        self.wait_for(|message| message.get("id") == Some(id))
    }

    #[track_caller]
    pub fn wait_for(&mut self, mut is_wanted: impl FnMut(&Value) -> bool) -> Value {
        loop {
            let message = self.messages.recv_timeout(PATIENCE).expect("the server has ended or hangs");
            self.heard.extend(message.get("method").map(|_| message.clone()));
            if is_wanted(&message) {
                return message;
            }
        }
    }

    /// Opens the file with `text`, or replaces its text, and does not wait.
    pub fn type_in(&mut self, file: &str, text: &str) {
        if self.texts.contains_key(file) {
            return self.change(file, json!([{ "text": text }]), text);
        }
        self.texts.insert(file.to_owned(), (1, text.to_owned()));
        let document = json!({ "uri": self.uri(file), "languageId": "lean", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// `text` is what the changes come to.
    pub fn change(&mut self, file: &str, changes: Value, text: &str) {
        let version = self.texts[file].0 + 1;
        self.texts.insert(file.to_owned(), (version, text.to_owned()));
        let document = json!({ "uri": self.uri(file), "version": version });
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
    }

    pub fn close(&mut self, file: &str) {
        self.texts.remove(file);
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(file) } }));
    }

    /// Waits until a check of the file's present text ends, and gives its diagnostics.
    #[track_caller]
    pub fn settled(&mut self, file: &str) -> Vec<Value> {
        let document = json!({ "uri": self.uri(file), "version": self.texts[file].0 });
        self.wait_for(|it| {
            it["params"]["textDocument"] == document && it["params"]["processing"] == json!([])
        });
        let published = self.heard.iter().rfind(|it| it["params"]["uri"] == document["uri"]).unwrap();
        assert_eq!(published["params"]["version"], document["version"]);
        published["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// As [`Editor::settled`], each as `line:column severity first line`.
    #[track_caller]
    pub fn problems(&mut self, file: &str) -> Vec<String> {
        let first_line = |it: &Value| it["message"].as_str().unwrap().lines().next().unwrap().to_owned();
        let shown = |it: &Value| format!("{} {} {}", start(&it["range"]), it["severity"], first_line(it));
        self.settled(file).iter().map(shown).collect()
    }

    #[track_caller]
    pub fn check(&mut self, file: &str, text: &str) -> Vec<String> {
        self.type_in(file, text);
        self.problems(file)
    }

    #[track_caller]
    pub fn place(&self, file: &str, marked: &str) -> Value {
        json!({ "textDocument": { "uri": self.uri(file) }, "position": position(&self.texts[file].1, marked) })
    }

    /// The result of a request at the `|` of `marked`.
    #[track_caller]
    pub fn ask(&mut self, method: &str, file: &str, marked: &str) -> Value {
        let response = self.request(method, self.place(file, marked));
        response.get("result").unwrap_or_else(|| panic!("{response}")).clone()
    }

    #[track_caller]
    pub fn hover(&mut self, file: &str, marked: &str) -> String {
        self.ask("textDocument/hover", file, marked)["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .to_owned()
    }

    /// Each location as `file:line:column`, with the file relative to the scratch folder.
    pub fn places(&self, locations: &Value) -> Vec<String> {
        let root = self.uri("");
        let shown = |it: &Value| {
            format!("{}:{}", it["uri"].as_str().unwrap().trim_start_matches(&root), start(&it["range"]))
        };
        locations.as_array().unwrap().iter().map(shown).collect()
    }

    /// The id of the worker's process.
    #[cfg(target_os = "linux")]
    pub fn worker(&self) -> Option<String> {
        let tasks = std::fs::read_dir(format!("/proc/{}/task", self.process.0.id())).unwrap();
        let children =
            tasks.filter_map(|task| std::fs::read_to_string(task.ok()?.path().join("children")).ok());
        children.collect::<String>().split_whitespace().next().map(str::to_owned)
    }
}

fn read_message(output: &mut impl std::io::BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&read| read > 0)?;
    }
    let mut body = vec![0; header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}
