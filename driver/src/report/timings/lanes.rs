//! The timeline by worker. A thread that waits gives its place to a spare one, so threads outnumber the workers.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Duration;

use elab_core::profile::Activity;

use super::report::Slice;

/// A part of a slice in which its thread did not wait.
pub struct Piece<'s> {
    pub lane: usize,
    pub time: Range<Duration>,
    pub slice: &'s Slice,
}

/// By their start, as `slices` are. A thread that comes back from waiting does not wait for its stand-in to end a job,
/// and then shares the lane that is free soonest.
pub fn pieces(slices: &[Slice], workers: usize) -> Vec<Piece<'_>> {
    let is_wait = |slice: &&Slice| matches!(slice.record.activity, Activity::Waiting);
    let mut waits: BTreeMap<u32, Vec<Range<Duration>>> = BTreeMap::new();
    for Slice { record, .. } in slices.iter().filter(is_wait) {
        waits.entry(record.thread).or_default().push(record.began..record.ended);
    }
    let mut pieces = Vec::new();
    for slice in slices.iter().filter(|slice| !is_wait(slice)) {
        let (mut began, ended) = (slice.record.began, slice.record.ended);
        let waits = waits.get(&slice.record.thread).map_or(&[][..], Vec::as_slice);
        let later = &waits[waits.partition_point(|wait| wait.start < began)..];
        for wait in later.iter().take_while(|wait| wait.end <= ended).chain([&(ended..ended)]) {
            pieces.push(Piece { lane: 0, time: began..wait.start, slice });
            began = wait.end;
        }
    }
    pieces.sort_by_key(|piece| (piece.time.start, piece.slice.record.began));
    let (mut free_at, mut seats) = (vec![Duration::ZERO; workers], BTreeMap::new());
    for Piece { lane, time, slice } in &mut pieces {
        let (own, until): &mut (usize, Duration) = seats.entry(slice.record.thread).or_default();
        // A piece within another of its thread stays in that lane.
        if *until <= time.start && free_at[*own] > time.start {
            *own = (0..workers).min_by_key(|&lane| free_at[lane]).unwrap_or_default();
        }
        (*lane, *until, free_at[*own]) = (*own, time.end.max(*until), time.end.max(free_at[*own]));
    }
    pieces
}
