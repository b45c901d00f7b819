//! An open file, and the thread that keeps reading it.
//!
//! An edit drops and cancels the commands that have looked at the changed text. The jobs of the earlier ones run on,
//! and the later ones are parsed again, and reuse the jobs whose keys and reads still hold.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result, anyhow};
use elab_build_cache::{Digest, Recollection};
use elab_commands::{Memory, ModuleInput, read_header};
use elab_core::{Diagnostic, Span};
use elab_kernel::{Cancellation, Name};
use parking_lot::{Condvar, Mutex, MutexGuard};

use super::plan::Plan;
use super::reading::Reading;
use super::standing::{Stage, Standing};
use super::surroundings::Surroundings;
use super::watch::Watch;
use super::workbench::Workbench;
use crate::cache::memory::DraftMemory;
use crate::project::graph::ModuleId;
use crate::project::sources::Sources;
use crate::threads::stack_bytes;

/// How often a question that waits for the reader looks whether it has been cancelled.
const PATIENCE: Duration = Duration::from_millis(10);

/// A file that is checked as it is edited, until this is dropped.
pub struct Document {
    file: PathBuf,
    shared: Arc<Shared>,
    /// `None` if no plan could be made. That is then tried again at every look.
    planned: Option<Planned>,
}

/// A document with the text that it had when a question was asked.
pub struct View {
    pub file: PathBuf,
    pub text: Arc<str>,
    pub(super) plan: Option<(Arc<Plan>, ModuleId)>,
    shared: Arc<Shared>,
}

struct Planned {
    plan: Arc<Plan>,
    module: ModuleId,
    fingerprint: Digest,
    header: Header,
    watch: Watch,
}

/// Whether it is a prelude, and each import with its place.
type Header = (bool, Vec<(Name, Option<u32>, Range<usize>)>);

struct Shared {
    workbench: Arc<Workbench>,
    state: Mutex<State>,
    changed: Condvar,
}

struct State {
    standing: Standing,
    /// It stops what the reader is doing now.
    activity: Cancellation,
    is_closed: bool,
}

impl Document {
    /// `sources` has the file's text laid in, as it has in every later call.
    pub fn open(workbench: Arc<Workbench>, file: PathBuf, sources: &Sources) -> Result<Document> {
        let standing =
            Standing { generation: 0, text: "".into(), complaints: Vec::new(), stage: Stage::Refused };
        let state = Mutex::new(State { standing, activity: Cancellation::default(), is_closed: false });
        let shared = Arc::new(Shared { workbench, state, changed: Condvar::new() });
        let reader = shared.clone();
        thread::Builder::new().stack_size(stack_bytes()).spawn(move || reader.read_until_closed())?;
        let mut document = Document { file, shared, planned: None };
        document.refresh(sources);
        Ok(document)
    }

    /// Takes up whatever has changed: its own text, that of an import, or the project.
    pub fn refresh(&mut self, sources: &Sources) {
        let text = sources.overlaid(&self.file).cloned().unwrap_or_default();
        let is_edited = !Arc::ptr_eq(&text, &self.shared.state.lock().standing.text);
        let still_holds = |planned: &Planned| {
            let has_faults = !planned.plan.graph.modules[planned.module].faults.is_empty();
            !(is_edited && (has_faults || planned.header != header_of(&text))
                || planned.watch.sees_change(sources))
        };
        let start =
            if self.planned.as_ref().is_some_and(still_holds) { None } else { self.replan(sources, &text) };
        let state = &mut *self.shared.state.lock();
        if is_edited {
            state.edit(text);
        }
        if let Some((stage, complaints)) = start {
            state.start_over(stage, complaints);
        }
        self.shared.changed.notify_all();
    }

    pub fn file(&self) -> &Path {
        &self.file
    }

    pub fn standing(&self) -> Standing {
        self.shared.state.lock().standing.clone()
    }

    pub fn view(&self) -> View {
        View {
            file: self.file.clone(),
            text: self.shared.state.lock().standing.text.clone(),
            plan: self.planned.as_ref().map(|planned| (planned.plan.clone(), planned.module)),
            shared: self.shared.clone(),
        }
    }

    /// Gives the stage to start over from, unless the new plan comes to the same as the old one.
    fn replan(&mut self, sources: &Sources, text: &str) -> Option<(Stage, Vec<Diagnostic>)> {
        let (planned_at, before) = (SystemTime::now(), self.planned.take());
        let planned = Plan::new(&self.shared.workbench.setup, sources.clone(), &self.file).and_then(|plan| {
            let module = plan.module_at(&self.file).context("it is no module of its project")?;
            let (fingerprint, watch) =
                (plan.fingerprint(module), Watch::new(&plan, module, &self.file, planned_at));
            Ok(Planned { plan: Arc::new(plan), module, fingerprint, header: header_of(text), watch })
        });
        match planned {
            Ok(planned) => {
                let Planned { plan, module, fingerprint, .. } = self.planned.insert(planned);
                let is_new = before.is_none_or(|before| before.fingerprint != *fingerprint);
                is_new.then(|| (Stage::Planned(plan.clone(), *module), Vec::new()))
            }
            Err(error) => {
                let refusal = refusal(&error);
                let said = &self.shared.state.lock().standing.complaints;
                let is_new =
                    before.is_some() || said.first().is_none_or(|said| said.message != refusal.message);
                is_new.then(|| (Stage::Refused, vec![refusal]))
            }
        }
    }
}

impl Drop for Document {
    fn drop(&mut self) {
        let state = &mut *self.shared.state.lock();
        state.start_over(Stage::Refused, Vec::new());
        state.is_closed = true;
        self.shared.changed.notify_all();
    }
}

impl View {
    /// Waits until the command at `offset` has been read. `None` if the text cannot be read, or has been edited.
    pub fn read_until(&self, offset: usize, stop: &Cancellation) -> Option<Reading> {
        let mut state = self.shared.state.lock();
        while Arc::ptr_eq(&state.standing.text, &self.text) && !stop.is_cancelled() {
            match &state.standing.stage {
                Stage::Reading(reading) if reading.is_whole() || offset < reading.unread() => {
                    return Some(reading.clone());
                }
                Stage::Refused => break,
                _ => _ = self.shared.changed.wait_for(&mut state, PATIENCE),
            }
        }
        None
    }
}

impl State {
    fn edit(&mut self, text: Arc<str>) {
        let (old, new) = (self.standing.text.as_bytes(), text.as_bytes());
        let agreed =
            if old == new { usize::MAX } else { old.iter().zip(new).take_while(|(a, b)| a == b).count() };
        if let Stage::Reading(reading) = &mut self.standing.stage {
            let kept = reading.commands.iter().take_while(|command| command.extent() <= agreed).count();
            reading.commands.drain(kept..).for_each(|command| command.cancellation.cancel());
            reading.input.text = text.clone();
            self.activity.cancel();
        }
        self.standing.text = text;
        self.standing.generation += 1;
    }

    fn start_over(&mut self, stage: Stage, complaints: Vec<Diagnostic>) {
        if let Stage::Reading(reading) = std::mem::replace(&mut self.standing.stage, stage) {
            reading.commands.iter().for_each(|command| command.cancellation.cancel());
        }
        self.activity.cancel();
        self.standing.complaints = complaints;
        self.standing.generation += 1;
    }
}

impl Shared {
    fn read_until_closed(&self) {
        let (mut state, mut memory) = (self.state.lock(), None);
        while !state.is_closed {
            match state.standing.stage.clone() {
                Stage::Planned(plan, module) => self.build_imports(&mut state, plan, module, &mut memory),
                Stage::Reading(reading) if !reading.is_whole() => self.read_command(&mut state, &reading),
                Stage::Reading(_) | Stage::Refused => {
                    self.changed.wait(&mut state);
                    continue;
                }
            }
            self.changed.notify_all();
            self.workbench.announce_progress();
        }
    }

    /// The memory is made once, so that jobs are also reused after an import has changed.
    fn build_imports(
        &self,
        state: &mut MutexGuard<'_, State>,
        plan: Arc<Plan>,
        module: ModuleId,
        memory: &mut Option<Arc<dyn Memory>>,
    ) {
        let mut build = |activity: &Cancellation| {
            let imports = &plan.graph.modules[module].imports;
            let surroundings = Surroundings::build(&self.workbench, plan.clone(), imports, activity)?;
            memory.get_or_insert_with(|| {
                Arc::new(DraftMemory(Recollection::new(surroundings.journal(module))))
            });
            anyhow::Ok(Arc::new(surroundings))
        };
        let guarded = |activity: &Cancellation| {
            catch_unwind(AssertUnwindSafe(|| build(activity)))
                .unwrap_or_else(|_| Err(anyhow!("internal error in elab")))
        };
        let Some(built) = unlocked(state, guarded) else { return };
        let standing = &mut state.standing;
        let reading = |surroundings: &Arc<Surroundings>| {
            let (text, memory) = (standing.text.clone(), memory.clone());
            let input = ModuleInput { text, memory, ..surroundings.input(module)? };
            Some(Reading { surroundings: surroundings.clone(), module, input, commands: Vec::new() })
        };
        (standing.stage, standing.complaints) = match built {
            Ok(it) => (reading(&it).map_or(Stage::Refused, Stage::Reading), it.complaints(module)),
            Err(error) => (Stage::Refused, vec![refusal(&error)]),
        };
    }

    fn read_command(&self, state: &mut MutexGuard<'_, State>, reading: &Reading) {
        let read = |activity: &Cancellation| {
            let command = reading.read_next(activity.clone());
            // Those of a cancelled command end at once, and let go of what they hold.
            command.findings.tasks().for_each(|task| self.workbench.spawn(task));
            Arc::new(command)
        };
        if let (Some(command), Stage::Reading(reading)) = (unlocked(state, read), &mut state.standing.stage) {
            reading.commands.push(command);
        }
    }
}

/// Does `work` without the lock. `None` if an edit has made it moot meanwhile.
fn unlocked<T>(state: &mut MutexGuard<'_, State>, work: impl FnOnce(&Cancellation) -> T) -> Option<T> {
    let activity = Cancellation::default();
    state.activity = activity.clone();
    let result = MutexGuard::unlocked(state, || work(&activity));
    // The switch now belongs to what was made.
    state.activity = Cancellation::default();
    (!activity.is_cancelled()).then_some(result)
}

fn header_of(text: &str) -> Header {
    let header = read_header(text);
    (header.is_prelude, header.imports.iter().map(|it| (it.name, it.up, it.span.range_in(text))).collect())
}

fn refusal(error: &anyhow::Error) -> Diagnostic {
    Diagnostic::error(Span::default(), format!("this file cannot be checked: {error:#}"))
}
