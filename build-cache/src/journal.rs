//! Reuse by job. A trace holds a job's key, what it read, a digest of the answers, and what it made.
//!
//! A job is a function of its input and of the answers to its reads. So if both are as in a trace, the job
//! would make the same again. Only jobs that succeed in silence leave a trace: messages also depend on
//! notation and positions.

use std::collections::BTreeMap;
use std::ops::Range;

use elab_core::{Declared, Encoding, Env, Fact, Output, Read, Reader};
use elab_kernel::{Expr, Name};
use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use serde_bytes::Bytes;

use crate::artifact::{PiecePool, Pieces};
use crate::observe::{declared_encoding, observe, proof_encoding};
use crate::recheck::{recheck, recheck_statements};
use crate::{Artifact, Damaged, Digest, Rejected, decode, encode};

/// The traces of one module's earlier builds, and those of the present one.
pub struct Journal {
    earlier: Vec<Earlier>,
    /// By key and answers, so that their order does not depend on the schedule.
    traces: Mutex<BTreeMap<[[u8; 32]; 2], Trace>>,
    rejected: Mutex<Option<Rejected>>,
}

/// The traces in one artifact.
pub struct Earlier {
    artifact: &'static Artifact,
    stored: StoredTraces<'static>,
    needs_recheck: bool,
}

/// What a job's output must hold, which matters only if it is not trusted.
#[derive(Clone, Copy)]
pub enum Duty {
    /// Declarations, each theorem with its proof.
    Declare,
    /// A theorem without its proof.
    State,
    Prove(&'static Declared),
}

struct Trace {
    reads: Reads,
    declarations: Vec<(Encoding, Option<Encoding>)>,
    /// An encoded [`Rest`].
    rest: Vec<u8>,
}

enum Reads {
    Own(Vec<Read>),
    /// Those of a trace that was taken over as it stood, by its place in [`Journal::earlier`] and its place there.
    Stored(usize, usize),
}

/// What a job makes besides declarations.
type Rest = (Vec<Fact>, Option<(Expr<'static>, Vec<Name>)>);

#[derive(Serialize, Deserialize)]
struct StoredTraces<'b> {
    reads: Vec<Read>,
    /// Sorted by key.
    #[serde(borrow)]
    traces: Vec<StoredTrace<'b>>,
}

#[derive(Serialize, Deserialize)]
struct StoredTrace<'b> {
    key: [u8; 32],
    answers: [u8; 32],
    /// Places in [`StoredTraces::reads`].
    reads: Vec<u32>,
    declarations: Vec<Pieces>,
    #[serde(borrow)]
    rest: &'b Bytes,
}

impl Earlier {
    /// With `needs_recheck`, whatever is taken from it passes the kernel first.
    pub fn new(artifact: &'static Artifact, needs_recheck: bool) -> Result<Earlier, Damaged> {
        let stored: StoredTraces<'static> = decode(artifact.traces())?;
        let mut places = stored.traces.iter().flat_map(|trace| &trace.reads);
        let is_whole = places.all(|&place| (place as usize) < stored.reads.len());
        is_whole.then_some(Earlier { artifact, stored, needs_recheck }).ok_or(Damaged)
    }

    fn places_of(&self, key: [u8; 32]) -> Range<usize> {
        let traces = &self.stored.traces;
        traces.partition_point(|trace| trace.key < key)..traces.partition_point(|trace| trace.key <= key)
    }

    fn reads(&self, place: usize) -> impl ExactSizeIterator<Item = Read> {
        self.stored.traces[place].reads.iter().map(|&read| self.stored.reads[read as usize])
    }

    /// The output of the trace at `place`, if `env` still answers as it did.
    fn replay(&self, source: usize, place: usize, env: &Env) -> Option<(Output, Trace)> {
        let stored = &self.stored.traces[place];
        if observe(env, self.reads(place)) != stored.answers {
            return None;
        }
        let (facts, variable): Rest = decode(stored.rest).ok()?;
        let mut output = Output { facts, variable, is_reused: true, ..Output::default() };
        let mut trace = Trace {
            reads: Reads::Stored(source, place),
            declarations: Vec::new(),
            rest: stored.rest.to_vec(),
        };
        for pieces in &stored.declarations {
            let declared = self.artifact.declared(pieces.declared)?;
            let proof = pieces.proof.map(|place| self.artifact.proof(declared.constant.name(), place));
            output.declarations.push((declared, proof));
            let proof = pieces.proof.and_then(|place| self.artifact.encoding(place));
            trace.declarations.push((declared_encoding(declared), proof));
        }
        Some((output, trace))
    }
}

impl Journal {
    pub fn new(earlier: Vec<Earlier>) -> Journal {
        Journal { earlier, traces: Mutex::default(), rejected: Mutex::default() }
    }

    /// The output of the job with this key in `env`: from a trace, or else from `run`.
    pub fn output(&self, key: Digest, duty: Duty, env: &Env, run: &mut dyn FnMut() -> Output) -> Output {
        self.recall(key.into(), duty, env).unwrap_or_else(|| self.record(key.into(), env, run()))
    }

    /// Something that the kernel did not accept from an earlier artifact, and that was elaborated instead.
    pub fn rejected(&self) -> Option<Rejected> {
        *self.rejected.lock()
    }

    /// The proofs that the jobs made, by the digest of the theorem.
    pub(crate) fn proofs(&self) -> FxHashMap<[u8; 32], Encoding> {
        let traces = self.traces.lock();
        let declarations = traces.values().flat_map(|trace| &trace.declarations);
        declarations.filter_map(|(theorem, proof)| Some((theorem.digest, (*proof)?))).collect()
    }

    /// The earlier artifact whose traces are just those of this build.
    pub(crate) fn sole_source(&self) -> Option<&'static Artifact> {
        let traces = self.traces.lock();
        let is_sole = |&(source, earlier): &(usize, &Earlier)| {
            let is_from_there = |trace: &Trace| matches!(trace.reads, Reads::Stored(own, _) if own == source);
            earlier.stored.traces.len() == traces.len() && traces.values().all(is_from_there)
        };
        self.earlier.iter().enumerate().find(is_sole).map(|(_, earlier)| earlier.artifact)
    }

    pub(crate) fn encode_traces(&self, pool: &mut PiecePool) -> Vec<u8> {
        let (traces, mut reads, mut places) = (self.traces.lock(), Vec::new(), FxHashMap::default());
        let mut place = |read: Read| {
            *places.entry(read).or_insert_with(|| {
                reads.push(read);
                reads.len() as u32 - 1
            })
        };
        let stored = traces.iter().map(|(&[key, answers], trace)| StoredTrace {
            key,
            answers,
            reads: match &trace.reads {
                Reads::Own(reads) => reads.iter().copied().map(&mut place).collect(),
                Reads::Stored(source, stored) => {
                    self.earlier[*source].reads(*stored).map(&mut place).collect()
                }
            },
            declarations: trace
                .declarations
                .iter()
                .map(|&(declared, proof)| pool.add(declared, proof))
                .collect(),
            rest: Bytes::new(&trace.rest),
        });
        let traces = stored.collect();
        encode(&StoredTraces { reads, traces })
    }

    fn recall(&self, key: [u8; 32], duty: Duty, env: &Env) -> Option<Output> {
        let places =
            |(source, earlier): (usize, &Earlier)| earlier.places_of(key).map(move |place| (source, place));
        self.earlier.iter().enumerate().flat_map(places).find_map(|(source, place)| {
            let earlier = &self.earlier[source];
            let (output, mut trace) = earlier.replay(source, place, env)?;
            let mut answers = earlier.stored.traces[place].answers;
            if earlier.needs_recheck {
                // The trace may have left out reads that the kernel's verdict rests on.
                let known: FxHashSet<Read> = earlier.reads(place).collect();
                let unknown =
                    self.recheck(&output, duty, env)?.into_iter().filter(|read| !known.contains(read));
                let reads: Vec<Read> = earlier.reads(place).chain(unknown).collect();
                answers = observe(env, reads.iter().copied()).into();
                trace.reads = Reads::Own(reads);
            }
            for read in earlier.reads(place) {
                if let Read::Proof(name) = read {
                    env.proof(name);
                }
            }
            self.traces.lock().insert([key, answers], trace);
            Some(output)
        })
    }

    /// What the kernel read in accepting the output's declarations.
    fn recheck(&self, output: &Output, duty: Duty, env: &Env) -> Option<Vec<Read>> {
        let decoded =
            output.declarations.iter().map(|(it, proof)| (*it, proof.as_ref().and_then(|it| *it.get())));
        let (declarations, reader): (Vec<_>, _) = (decoded.collect(), Reader::new(env.clone()));
        let is_about = |theorem| {
            let digest = declared_encoding(theorem).digest;
            let name = theorem.constant.name();
            output.find(name).is_some_and(|(declared, _)| declared_encoding(declared).digest == digest)
        };
        let verdict = match duty {
            Duty::State => recheck_statements(&reader, &declarations),
            Duty::Prove(theorem) if !is_about(theorem) => Err(Rejected(theorem.constant.name())),
            Duty::Prove(_) | Duty::Declare => recheck(&reader, &declarations),
        };
        if let Err(rejected) = verdict {
            self.rejected.lock().get_or_insert(rejected);
        }
        verdict.ok().map(|()| reader.reads())
    }

    fn record(&self, key: [u8; 32], env: &Env, mut output: Output) -> Output {
        if output.has_failed || !output.diagnostics.is_empty() {
            return output;
        }
        let reads = std::mem::take(&mut output.reads);
        let declarations = output.declarations.iter().map(|(declared, proof)| {
            let proof = proof.as_ref().and_then(|proof| *proof.get());
            (declared_encoding(declared), proof.map(|proof| proof_encoding(declared, proof)))
        });
        let answers = observe(env, reads.iter().copied()).into();
        let trace = Trace {
            reads: Reads::Own(reads),
            declarations: declarations.collect(),
            rest: encode(&(&output.facts, &output.variable)),
        };
        self.traces.lock().insert([key, answers], trace);
        output
    }
}
