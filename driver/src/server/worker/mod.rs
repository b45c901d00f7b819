//! The process that checks. Its own thread only hands out work and reports on it, and so is always ready for an edit.

pub mod abbreviations;
mod answers;
mod checked;
mod growth;
mod markup;
mod uris;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{io, thread};

use anyhow::Result;
use crossbeam::channel::{Sender, bounded, select_biased, unbounded};
use elab_engine::editing::{Catalogue, Document, Setup, Workbench, Workspace, normalize};
use elab_engine::{Cancellation, Pool, Sources, thread_pool};
use lsp_server::{ErrorCode, Request, RequestId, Response};
use lsp_types::Uri;

use self::answers::Context;
use self::checked::{Checked, REPORT_INTERVAL};
use self::growth::Growth;
use self::uris::Uris;
use super::link::{self, Client, Edition, Order, Report};

/// How soon a change to an import or a project is noticed, on the disk or in another document.
const LOOK_INTERVAL: Duration = Duration::from_millis(200);
/// Requests that run into a proof's limits hold this many threads before any other has to wait for them.
const ANSWERING_THREADS: usize = 4;

struct Worker {
    client: Client,
    workbench: Arc<Workbench>,
    catalogue: Arc<Catalogue>,
    sources: Sources,
    documents: BTreeMap<String, Checked>,
    /// The requests that are being answered, each with the document whose next edit makes it moot.
    running: BTreeMap<RequestId, (String, Cancellation)>,
    answering: Pool,
    answers: Sender<Response>,
    next_look: Instant,
    growth: Growth,
    was_busy: bool,
}

/// Serves the relay until its orders end.
pub fn run(setup: Setup) -> Result<()> {
    let ((received, orders), (answers, answered), (wake, woken)) = (unbounded(), unbounded(), bounded(1));
    thread::Builder::new()
        .spawn(move || link::receive(io::stdin().lock()).all(|order| received.send(order).is_ok()))?;
    let workbench = Arc::new(Workbench::new(setup, Arc::new(move || _ = wake.try_send(())))?);
    // The process is about to end, and need not wait for the jobs.
    let mut worker = std::mem::ManuallyDrop::new(Worker::new(workbench, answers)?);
    loop {
        let patience = if worker.was_busy {
            REPORT_INTERVAL
        } else {
            worker.next_look.saturating_duration_since(Instant::now())
        };
        select_biased! {
            recv(answered) -> response => worker.pass_on(response?)?,
            recv(orders) -> order => match order {
                Ok(order) => worker.obey(order)?,
                Err(_) => return Ok(()),
            },
            recv(woken) -> _ => {}
            default(patience) => {}
        }
        if orders.is_empty() {
            worker.catch_up()?;
        }
    }
}

impl Worker {
    fn new(workbench: Arc<Workbench>, answers: Sender<Response>) -> Result<Worker> {
        Ok(Worker {
            client: Client::default(),
            catalogue: Arc::new(Catalogue::new(workbench.clone())),
            workbench,
            sources: Sources::disk(),
            documents: BTreeMap::new(),
            running: BTreeMap::new(),
            answering: thread_pool(ANSWERING_THREADS)?,
            answers,
            next_look: Instant::now(),
            growth: Growth::default(),
            was_busy: false,
        })
    }

    fn obey(&mut self, order: Order) -> Result<()> {
        match order {
            Order::Configure(client) => self.client = client,
            Order::Check(edition) => self.check(edition)?,
            Order::Close(uri) => {
                self.cancel_about(&uri)?;
                if let Some(closed) = self.documents.remove(uri.as_str()) {
                    self.sources.withdraw(closed.document.file());
                }
            }
            Order::LookAround => self.next_look = Instant::now(),
            Order::Answer(request) => self.start_answering(request),
            Order::Cancel(id) => self.cancel(id, ErrorCode::RequestCanceled, "the request was cancelled")?,
        }
        Ok(())
    }

    fn check(&mut self, Edition { uri, number, language, text }: Edition) -> Result<()> {
        self.cancel_about(&uri)?;
        self.was_busy = true;
        if let Some(checked) = self.documents.get_mut(uri.as_str()) {
            self.sources.overlay(checked.document.file(), normalize(&text));
            checked.edition = number;
            checked.document.refresh(&self.sources);
            return Ok(());
        }
        let file = uris::file_of(&uri, &language);
        self.sources.overlay(&file, normalize(&text));
        let document = Document::open(self.workbench.clone(), file, &self.sources)?;
        self.documents.insert(uri.to_string(), Checked::new(uri, number, document));
        self.growth.note_opening();
        Ok(())
    }

    fn start_answering(&mut self, Request { id, method, params }: Request) {
        let about = params["textDocument"]["uri"].as_str().unwrap_or_default().to_owned();
        let view = self.documents.get_mut(&about).map(|checked| {
            checked.document.refresh(&self.sources);
            checked.document.view()
        });
        let open: Vec<_> =
            self.documents.values().map(|it| (it.document.file().to_owned(), it.uri.clone())).collect();
        let folders: Vec<_> =
            self.client.folders.iter().filter_map(|it| Some((uris::folder_of(it)?, it.clone()))).collect();
        let paths =
            |known: &[(std::path::PathBuf, Uri)]| known.iter().map(|(path, _)| path.clone()).collect();
        let context = Context {
            client: self.client.clone(),
            catalogue: self.catalogue.clone(),
            workspace: Workspace {
                sources: self.sources.clone(),
                folders: paths(&folders),
                files: paths(&open),
            },
            uris: Uris([open, folders].concat()),
            view,
            stop: Cancellation::default(),
        };
        // An editor asks for completions as the user types on, and filters them itself.
        let outdated_by = if method == "textDocument/completion" { String::new() } else { about };
        self.running.insert(id.clone(), (outdated_by, context.stop.clone()));
        self.was_busy = true;
        let answers = self.answers.clone();
        self.answering.spawn_fifo(move || {
            let answer = catch_unwind(AssertUnwindSafe(|| context.answer(&method, &params)));
            let response = match answer
                .unwrap_or_else(|_| Err((ErrorCode::InternalError, "internal error in elab".to_owned())))
            {
                Ok(result) => Response::new_ok(id, result),
                Err((code, reason)) => Response::new_err(id, code as i32, reason),
            };
            answers.send(response).ok();
        });
    }

    fn pass_on(&mut self, response: Response) -> Result<()> {
        self.running.remove(&response.id).map_or(Ok(()), |_| report(Report::Answer(response)))
    }

    fn cancel_about(&mut self, uri: &Uri) -> Result<()> {
        let outdated = self.running.iter().filter(|(_, (about, _))| about == uri.as_str());
        let outdated: Vec<RequestId> = outdated.map(|(id, _)| id.clone()).collect();
        outdated
            .into_iter()
            .try_for_each(|id| self.cancel(id, ErrorCode::ContentModified, "the text has changed"))
    }

    fn cancel(&mut self, id: RequestId, code: ErrorCode, reason: &str) -> Result<()> {
        self.running.get(&id).into_iter().for_each(|(_, stop)| stop.cancel());
        self.pass_on(Response::new_err(id, code as i32, reason.to_owned()))
    }

    /// Looks around if it is time to, and reports what is new.
    fn catch_up(&mut self) -> Result<()> {
        if Instant::now() >= self.next_look {
            self.documents.values_mut().for_each(|checked| checked.document.refresh(&self.sources));
            self.next_look = Instant::now() + LOOK_INTERVAL;
        }
        for progress in self.documents.values_mut().filter_map(|checked| checked.news(self.client.encoding)) {
            self.growth.note_recheck();
            report(Report::Progress(progress))?;
        }
        let is_busy = !self.running.is_empty() || self.documents.values().any(Checked::is_busy);
        if std::mem::replace(&mut self.was_busy, is_busy) && !is_busy && self.growth.is_excessive() {
            report(Report::Grown)?;
        }
        Ok(())
    }
}

fn report(report: Report) -> Result<()> {
    Ok(link::send(&mut io::stdout().lock(), &report)?)
}
