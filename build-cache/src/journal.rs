//! Reuse by job. A trace holds a job's key, what it read, a digest of the answers, and what it made.
//!
//! A job is a function of its input and of the answers to its reads. So if both are as in a trace, the job
//! would make the same again. Only jobs that succeed in silence leave a trace: messages also depend on
//! notation and positions.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use elab_certifier::{Declaration, Item, Stored, discrepancy};
use elab_core::{Declared, Env, Fact, Output, Questions, Read, Reader};
use elab_kernel::{Claim, Expr, Limits, Name, Receipt};
use indexmap::IndexSet;
use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Deserialize, Serialize};
use serde_bytes::Bytes;

use crate::artifact::{Pieces, proof_claim};
use crate::codec::try_encode;
use crate::observe::{declared_digest, observe};
use crate::pack::{Piece, Pool, Source};
use crate::{Artifact, Damaged, Unstorable, decode, encode};

/// The traces of one module's earlier builds, and those of the present one.
pub struct Journal {
    earlier: Vec<Earlier>,
    /// By key and answers, so that their order does not depend on the schedule.
    traces: Mutex<BTreeMap<[[u8; 32]; 2], Trace>>,
    rejected: Mutex<Option<Name>>,
}

/// The traces in one artifact.
pub struct Earlier {
    artifact: &'static Artifact,
    reads: Vec<Read>,
    /// Sorted by key.
    traces: Vec<StoredTrace<'static>>,
    receipts: &'static [Arc<Receipt>],
    needs_recheck: bool,
}

/// What a job's output must hold, which matters only if it is not trusted.
#[derive(Clone, Copy)]
pub enum Duty {
    /// Declarations, each theorem with its proof.
    Declare,
    /// A theorem without its proof, and without a receipt.
    State,
    Prove(&'static Declared),
}

struct Trace {
    reads: Reads,
    declarations: Vec<(Piece, Option<Piece>)>,
    receipts: Vec<Arc<Receipt>>,
    /// An encoded [`Rest`].
    rest: Box<[u8]>,
}

enum Reads {
    Own(Vec<Read>),
    /// Those of a trace that was taken over as it stood, by its place in [`Journal::earlier`] and its place there.
    Stored(usize, usize),
}

/// What a job makes besides declarations.
type Rest = (Vec<Fact>, Option<(Expr<'static>, Vec<Name>)>);

/// A [`Read`], with a place among the artifact's names.
#[derive(Serialize, Deserialize)]
struct StoredRead(u32, Questions);

#[derive(Serialize, Deserialize)]
struct StoredTrace<'b> {
    key: [u8; 32],
    answers: [u8; 32],
    /// Places among the reads of all the traces.
    reads: Vec<u32>,
    declarations: Vec<Pieces>,
    receipts: Vec<usize>,
    #[serde(borrow)]
    rest: &'b Bytes,
}

impl Earlier {
    /// With `needs_recheck`, whatever is taken from it passes the kernel first.
    pub fn new(artifact: &'static Artifact, needs_recheck: bool) -> Result<Earlier, Damaged> {
        let (reads, traces): (Vec<StoredRead>, Vec<StoredTrace<'static>>) = decode(artifact.traces()?)?;
        let (names, receipts) = (artifact.names()?, artifact.all_receipts()?);
        let read = |StoredRead(place, asked)| Some(Read { name: *names.get(place as usize)?, asked });
        let reads: Vec<Read> = reads.into_iter().map(read).collect::<Option<_>>().ok_or(Damaged)?;
        let is_whole = traces.iter().all(|trace| {
            trace.reads.iter().all(|&place| (place as usize) < reads.len())
                && trace.receipts.iter().all(|&place| place < receipts.len())
        });
        is_whole.then_some(Earlier { artifact, reads, traces, receipts, needs_recheck }).ok_or(Damaged)
    }

    fn places_of(&self, key: [u8; 32]) -> Range<usize> {
        let traces = &self.traces;
        traces.partition_point(|trace| trace.key < key)..traces.partition_point(|trace| trace.key <= key)
    }

    fn reads(&self, place: usize) -> impl Iterator<Item = Read> {
        self.traces[place].reads.iter().map(|&read| self.reads[read as usize])
    }

    /// The output of the trace at `place`, if `env` still answers as it did.
    fn replay(&self, source: usize, place: usize, env: &Env) -> Option<(Output, Trace)> {
        let stored = &self.traces[place];
        if observe(env, self.reads(place)) != Ok(stored.answers) {
            return None;
        }
        let (facts, variable): Rest = decode(stored.rest).ok()?;
        let receipts: Vec<_> = stored.receipts.iter().map(|&place| self.receipts[place].clone()).collect();
        let piece =
            |digest, place| Some(Piece { digest, source: Source::Stored(self.artifact.piece(place)?) });
        let mut proofs = receipts.iter().filter_map(|receipt| proof_claim(receipt));
        let (mut cells, mut declarations) = (Vec::new(), Vec::new());
        for pieces in &stored.declarations {
            let declared = self.artifact.declared(pieces.declared).ok()?;
            cells.push((declared, pieces.proof.map(|place| self.artifact.proof(place))));
            let proof = match pieces.proof {
                Some(place) => Some(piece(proofs.next()?.1.0, place)?),
                None => None,
            };
            declarations.push((piece(declared_digest(declared).ok()?, pieces.declared)?, proof));
        }
        let (reads, rest) = (Reads::Stored(source, place), stored.rest[..].into());
        let trace = Trace { reads, declarations, receipts: receipts.clone(), rest };
        Some((
            Output { declarations: cells, receipts, facts, variable, is_reused: true, ..Output::default() },
            trace,
        ))
    }
}

impl Journal {
    pub fn new(earlier: Vec<Earlier>) -> Journal {
        Journal { earlier, traces: Mutex::default(), rejected: Mutex::default() }
    }

    /// The output of the job with this key, if a trace holds in `env`. That trace is kept for the next build.
    pub fn recall(&self, key: [u8; 32], duty: Duty, env: &Env) -> Option<Output> {
        let (output, answers, trace) = self.find_trace(key, duty, env)?;
        self.traces.lock().insert([key, answers], trace);
        Some(output)
    }

    /// Keeps a trace of a job that has run in `env`, and takes its reads for that.
    pub fn record(&self, key: [u8; 32], env: &Env, output: &mut Output) {
        // What cannot be stored is elaborated again next time.
        self.try_record(key, env, output).ok();
    }

    /// The output of a trace that still holds, with its reads. The journal keeps nothing of this.
    pub(crate) fn consult(&self, key: [u8; 32], duty: Duty, env: &Env) -> Option<Output> {
        let (output, _, trace) = self.find_trace(key, duty, env)?;
        let reads = match trace.reads {
            Reads::Own(reads) => reads,
            Reads::Stored(source, place) => self.earlier[source].reads(place).collect(),
        };
        Some(Output { reads, ..output })
    }

    /// Something that the kernel did not accept from an earlier artifact, and that was elaborated instead.
    pub fn rejected(&self) -> Option<Name> {
        *self.rejected.lock()
    }

    /// All that the jobs made, by digest.
    pub(crate) fn pieces(&self) -> FxHashMap<[u8; 32], Piece> {
        let traces = self.traces.lock();
        let declarations = traces.values().flat_map(|trace| &trace.declarations);
        let pieces = declarations.flat_map(|&(declared, proof)| [declared].into_iter().chain(proof));
        pieces.map(|piece| (piece.digest, piece)).collect()
    }

    /// The earlier artifact whose traces are just those of this build.
    pub(crate) fn sole_source(&self) -> Option<&'static Artifact> {
        let traces = self.traces.lock();
        let is_sole = |&(source, earlier): &(usize, &Earlier)| {
            let is_from_there = |trace: &Trace| matches!(trace.reads, Reads::Stored(own, _) if own == source);
            earlier.traces.len() == traces.len() && traces.values().all(is_from_there)
        };
        self.earlier.iter().enumerate().find(is_sole).map(|(_, earlier)| earlier.artifact)
    }

    pub(crate) fn encode_traces(&self, pool: &mut Pool) -> Result<Vec<u8>, Unstorable> {
        let (traces, mut reads) = (self.traces.lock(), IndexSet::<Read, FxBuildHasher>::default());
        let mut place = |read: Read| reads.insert_full(read).0 as u32;
        let mut stored = Vec::with_capacity(traces.len());
        for (&[key, answers], trace) in traces.iter() {
            let declarations = trace.declarations.iter().map(|&(declared, proof)| pool.add(declared, proof));
            stored.push(StoredTrace {
                key,
                answers,
                reads: match trace.reads {
                    Reads::Own(ref reads) => reads.iter().copied().map(&mut place).collect(),
                    Reads::Stored(source, trace) => {
                        self.earlier[source].reads(trace).map(&mut place).collect()
                    }
                },
                declarations: declarations.collect::<Result<_, _>>()?,
                receipts: trace.receipts.iter().map(|receipt| pool.receipt(receipt)).collect(),
                rest: Bytes::new(&trace.rest),
            });
        }
        let reads = reads.into_iter().map(|read| StoredRead(pool.name(read.name), read.asked));
        Ok(encode(&(reads.collect::<Vec<_>>(), stored)))
    }

    /// Also gives the digest of the answers, and the trace to keep.
    fn find_trace(&self, key: [u8; 32], duty: Duty, env: &Env) -> Option<(Output, [u8; 32], Trace)> {
        let places =
            |(source, earlier): (usize, &Earlier)| earlier.places_of(key).map(move |place| (source, place));
        self.earlier.iter().enumerate().flat_map(places).find_map(|(source, place)| {
            let earlier = &self.earlier[source];
            let (output, mut trace) = earlier.replay(source, place, env)?;
            let mut answers = earlier.traces[place].answers;
            if earlier.needs_recheck {
                // The trace may have left out reads that the kernel's verdict rests on.
                let known: FxHashMap<Name, Questions> =
                    earlier.reads(place).map(|it| (it.name, it.asked)).collect();
                let is_known = |read: &Read| known.get(&read.name).is_some_and(|it| it.include(read.asked));
                let checked =
                    recheck(&output, duty, env).map_err(|name| *self.rejected.lock().get_or_insert(name));
                let unknown = checked.ok()?.into_iter().filter(|read| !is_known(read));
                let reads: Vec<Read> = earlier.reads(place).chain(unknown).collect();
                answers = observe(env, reads.iter().copied()).ok()?;
                trace.reads = Reads::Own(reads);
            }
            for read in earlier.reads(place).filter(|read| read.asked.proof) {
                env.proof(read.name);
            }
            Some((output, answers, trace))
        })
    }

    fn try_record(&self, key: [u8; 32], env: &Env, output: &mut Output) -> Result<(), Unstorable> {
        if !output.is_silent_success() {
            return Ok(());
        }
        let reads = std::mem::take(&mut output.reads);
        let declarations = output.declarations.iter().map(|(declared, proof)| {
            let proof = proof.as_ref().and_then(|proof| proof.get().ok());
            Ok((Piece::of_declared(declared)?, proof.map(Piece::of_proof)))
        });
        let answers = observe(env, reads.iter().copied())?;
        let trace = Trace {
            reads: Reads::Own(reads),
            declarations: declarations.collect::<Result<_, _>>()?,
            receipts: output.receipts.clone(),
            rest: try_encode(&(&output.facts, &output.variable))?.as_slice().into(),
        };
        self.traces.lock().insert([key, answers], trace);
        Ok(())
    }
}

/// Has the kernel make the output's receipts afresh, and gives what it read. The error names what differs.
fn recheck(output: &Output, duty: Duty, env: &Env) -> Result<Vec<Read>, Name> {
    let decoded = output.declarations.iter().map(|(it, proof)| {
        let proof = proof.as_ref().map(|proof| proof.get().map_err(|_| it.constant.name()));
        Ok((it.constant, proof.transpose()?))
    });
    let stored: Vec<Stored> = decoded.collect::<Result<_, Name>>()?;
    let items = match (duty, &stored[..]) {
        (Duty::State, [(theorem, None)]) => {
            let mut item = Item::new(Declaration::Statement(theorem.signature()));
            item.conditions.limits = Limits::MOST;
            vec![(0, item)]
        }
        _ => Item::all_of(&output.receipts, &stored)?,
    };
    let (reader, mut receipts) = (Reader::new(env.clone()), Vec::new());
    for (_, item) in &items {
        let accepted = item.check(&reader, Limits::MOST).map_err(|_| item.declaration.name())?;
        accepted.constants.into_iter().for_each(|(it, proof)| reader.declare(Declared::plain(it), proof));
        receipts.extend(accepted.receipts);
    }
    let is_dutiful = match (duty, &items[..], &receipts[..]) {
        (Duty::Prove(theorem), [(_, Item { declaration: Declaration::Theorem(..), .. })], [stated, _]) => {
            *stated.claim() == Claim::Statement(theorem.constant.identity()) && output.receipts == receipts
        }
        (Duty::State, [(_, Item { declaration: Declaration::Statement(_), .. })], _) => {
            output.receipts.is_empty()
        }
        (Duty::Declare, ..) => {
            let is_unproved =
                |(_, item): &(usize, Item)| matches!(item.declaration, Declaration::Statement(_));
            output.receipts == receipts && !items.iter().any(is_unproved)
        }
        _ => false,
    };
    let first = stored.first().map(|(constant, _)| constant.name()).unwrap_or_default();
    discrepancy(&receipts, &stored).or((!is_dutiful).then_some(first)).map_or(Ok(reader.reads()), Err)
}
