//! The process that the editor starts. It checks nothing, so nothing that a text holds can end it.

mod capabilities;
mod document;
mod editor;
mod framing;
mod process;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::{io, thread};

use anyhow::Result;
use crossbeam::channel::{never, select, unbounded};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::{
    DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams,
};
use serde_json::from_value;

use self::document::OpenDocument;
use self::process::WorkerProcess;
use super::link::{Client, Order, Report};

/// After so many deaths in a row, no worker is started until the editor says something.
const MOST_DEATHS: u32 = 3;
const CRASHED: &str =
    "elab's checker has stopped, and starts again at the next edit; the server's log may say why";

#[derive(Default)]
struct Relay {
    program: PathBuf,
    /// `None` until `initialize`.
    client: Option<Client>,
    is_shut_down: bool,
    documents: BTreeMap<String, OpenDocument>,
    editions: u64,
    /// The requests that await an answer, each with whether a worker has died over it.
    unanswered: BTreeMap<RequestId, (Request, bool)>,
    worker: Option<WorkerProcess>,
    deaths: u32,
}

/// Serves until `exit` or the end of the input, and says whether `shutdown` came first.
pub fn run() -> Result<bool> {
    let (received, messages) = unbounded();
    thread::Builder::new().spawn(move || {
        std::iter::from_fn(|| framing::read(&mut io::stdin().lock()))
            .all(|message| received.send(message).is_ok())
    })?;
    let mut relay = Relay { program: std::env::current_exe()?, ..Relay::default() };
    loop {
        let reports = relay.worker.as_ref().map_or_else(never, |worker| worker.reports.clone());
        select! {
            recv(messages) -> message => match message {
                Ok(Ok(Message::Request(request))) => relay.take_request(request),
                Ok(Ok(Message::Notification(notification))) if notification.method != "exit" => {
                    relay.take_notification(notification);
                }
                Ok(Ok(Message::Response(_))) => {}
                Ok(Err(malformed)) => editor::reject(malformed),
                Ok(Ok(Message::Notification(_))) | Err(_) => return Ok(relay.is_shut_down),
            },
            recv(reports) -> report => match report {
                Ok(report) => relay.take_report(report),
                Err(_) => relay.survive_death(),
            },
        }
    }
}

impl Relay {
    fn take_request(&mut self, request: Request) {
        match (request.method.as_str(), &self.client) {
            _ if self.is_shut_down => {
                editor::refuse(request.id, ErrorCode::InvalidRequest, "the server has shut down")
            }
            ("initialize", None) => {
                let client = self.client.insert(capabilities::client_of(&request.params));
                editor::respond(Response::new_ok(request.id, capabilities::offer(client)));
            }
            ("initialize", Some(_)) => {
                editor::refuse(request.id, ErrorCode::InvalidRequest, "'initialize' came before")
            }
            (_, None) => {
                editor::refuse(request.id, ErrorCode::ServerNotInitialized, "'initialize' must come first")
            }
            ("shutdown", _) => {
                (self.is_shut_down, self.worker) = (true, None);
                self.refuse_all("the server is shutting down");
                editor::respond(Response::new_ok(request.id, ()));
            }
            _ => {
                self.unanswered.insert(request.id.clone(), (request.clone(), false));
                self.order(Order::Answer(request));
            }
        }
    }

    fn take_notification(&mut self, Notification { method, params }: Notification) {
        match self.order_for(&method, params) {
            Ok(order) => order.into_iter().for_each(|order| self.order(order)),
            Err(error) => editor::log(format!("'{method}' is ignored, because it is malformed: {error}")),
        }
    }

    /// Takes up what the notification says, and gives what the worker must hear of it.
    fn order_for(
        &mut self,
        method: &str,
        parameters: serde_json::Value,
    ) -> serde_json::Result<Option<Order>> {
        let Some(client) = self.client.as_mut().filter(|_| !self.is_shut_down) else { return Ok(None) };
        self.editions += 1;
        Ok(match method {
            "textDocument/didOpen" => {
                let DidOpenTextDocumentParams { text_document } = from_value(parameters)?;
                let document = OpenDocument::new(text_document, self.editions);
                let order = Order::Check(document.edition.clone());
                self.documents.insert(document.edition.uri.to_string(), document);
                Some(order)
            }
            "textDocument/didChange" => {
                let DidChangeTextDocumentParams { text_document, content_changes } = from_value(parameters)?;
                self.documents.get_mut(text_document.uri.as_str()).map(|document| {
                    document.change(content_changes, client.encoding, text_document.version, self.editions);
                    Order::Check(document.edition.clone())
                })
            }
            "textDocument/didClose" => {
                let DidCloseTextDocumentParams { text_document } = from_value(parameters)?;
                self.documents.remove(text_document.uri.as_str()).into_iter().for_each(OpenDocument::close);
                Some(Order::Close(text_document.uri))
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => Some(Order::LookAround),
            "workspace/didChangeWorkspaceFolders" => {
                let DidChangeWorkspaceFoldersParams { event } = from_value(parameters)?;
                client.folders.retain(|folder| event.removed.iter().all(|removed| removed.uri != *folder));
                client.folders.extend(event.added.into_iter().map(|added| added.uri));
                Some(Order::Configure(client.clone()))
            }
            "$/cancelRequest" => Some(Order::Cancel(from_value(parameters["id"].clone())?)),
            _ => None,
        })
    }

    fn take_report(&mut self, report: Report) {
        match report {
            Report::Progress(progress) => {
                if let Some(document) = self.documents.get_mut(progress.uri.as_str()) {
                    document.show(progress);
                }
            }
            Report::Answer(response) => {
                if self.unanswered.remove(&response.id).is_some() {
                    editor::respond(response);
                }
            }
            Report::Grown => return self.replace_worker(),
        }
        if self.documents.values().all(|document| document.is_checked) {
            self.deaths = 0;
        }
    }

    /// What the order says must have been taken up, since a new worker is told that instead.
    fn order(&mut self, order: Order) {
        match &self.worker {
            Some(worker) => worker.order(order),
            None => self.replace_worker(),
        }
    }

    /// A request gets a second try, since it may not have been the cause.
    fn survive_death(&mut self) {
        editor::log("the worker has died".to_owned());
        self.deaths += 1;
        self.unanswered.retain(|id, (_, has_been_tried)| {
            if *has_been_tried {
                editor::refuse(id.clone(), ErrorCode::InternalError, CRASHED);
            }
            !std::mem::replace(has_been_tried, true)
        });
        if self.deaths < MOST_DEATHS { self.replace_worker() } else { self.give_up(CRASHED) }
    }

    fn replace_worker(&mut self) {
        self.worker = None;
        let worker = match WorkerProcess::start(&self.program) {
            Ok(worker) => self.worker.insert(worker),
            Err(error) => return self.give_up(&format!("elab cannot start its checker: {error}")),
        };
        worker.order(Order::Configure(self.client.clone().unwrap_or_default()));
        let mut documents: Vec<_> = self.documents.values_mut().collect();
        documents.sort_by_key(|document| document.edition.number);
        for document in documents {
            document.hand_over();
            worker.order(Order::Check(document.edition.clone()));
        }
        self.unanswered.values().for_each(|(request, _)| worker.order(Order::Answer(request.clone())));
    }

    fn give_up(&mut self, reason: &str) {
        (self.worker, self.deaths) = (None, 0);
        self.refuse_all(reason);
        self.documents.values_mut().filter(|document| !document.is_checked).for_each(|it| it.give_up(reason));
    }

    fn refuse_all(&mut self, reason: &str) {
        for id in std::mem::take(&mut self.unanswered).into_keys() {
            editor::refuse(id, ErrorCode::RequestFailed, reason);
        }
    }
}
