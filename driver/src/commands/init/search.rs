//! `--search`: bisects a library's history on how far the project's build gets.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use anyhow::{Context, Result};
use elab_core::Dialect;
use elab_engine::adopt::history::{History, Revision};

use super::trial::Reach;

/// A project with an error of its own gets equally far on a long run of revisions.
const MOST_TRIALS: usize = 32;
/// The revisions that fit the project's names best come first, and then those that fit this much worse.
const TOLERANCES: [i64; 5] = [0, 3, 12, 48, i64::MAX];
/// After this many trials in a row that get no further, the next tolerance has its turn.
const PATIENCE: usize = 4;

pub struct Found {
    pub place: usize,
    pub reach: Reach,
    pub trials: usize,
}

/// It starts at `guess`, and stops at the first revision on which the project builds.
pub fn search(
    history: &History,
    guess: usize,
    attempt: impl Fn(&Revision) -> Result<Reach>,
) -> Result<Found> {
    let revisions = &history.revisions;
    // What is older than every dialect seldom builds, so it is tried only if the project seems as old.
    let oldest = Dialect::FIRST.first_day().min(revisions[guess].day);
    let candidates =
        || (0..revisions.len()).filter(|&it| revisions[it].is_change && oldest <= revisions[it].day);
    let least = candidates().map(|it| revisions[it].misfit).min().unwrap_or(0);
    let fitting = |tolerance: i64| -> Vec<usize> {
        candidates().filter(|&it| revisions[it].misfit - least <= tolerance).collect()
    };
    let (tiers, mut tried) = (TOLERANCES.map(fitting), BTreeMap::<usize, Reach>::new());
    let seeds = [Some(&guess), tiers[0].last(), tiers[0].first()];
    let mut in_vain = 0;
    while tried.len() < MOST_TRIALS && !tried.values().any(Reach::builds) {
        let seed = seeds.into_iter().flatten().copied().find(|place| !tried.contains_key(place));
        let mut turns = (0..tiers.len()).map(|step| (in_vain / PATIENCE + step) % tiers.len());
        let bisected = || turns.find_map(|turn| bisect(&tiers[turn], &tried, turn > 0));
        let Some(place) = seed.or_else(bisected) else { break };
        let reach = attempt(&revisions[place])?;
        let is_further = tried.values().all(|earlier| earlier.rank() < reach.rank());
        in_vain = if is_further || seed.is_some() { 0 } else { in_vain + 1 };
        tried.insert(place, reach);
    }
    let trials = tried.len();
    let best = tried.into_iter().max_by_key(|(place, reach)| (reach.rank(), Reverse(place.abs_diff(guess))));
    best.map(|(place, reach)| Found { place, reach, trials }).context("there is no revision to try")
}

/// The middle of the longest run of untried `candidates` that borders on a revision where the build got furthest.
/// With `outward`, a run that has such a revision on both sides comes last, since it is likely to be more of the same.
fn bisect(candidates: &[usize], tried: &BTreeMap<usize, Reach>, outward: bool) -> Option<usize> {
    let furthest = tried.values().map(Reach::rank).max()?;
    let neighbours = |&place: &usize| [tried.range(..place).next_back(), tried.range(place..).next()];
    let untried: Vec<usize> = candidates.iter().copied().filter(|place| !tried.contains_key(place)).collect();
    let runs = untried.chunk_by(|&before, &after| tried.range(before..after).next().is_none());
    let best_sides = |run: &[usize]| {
        neighbours(&run[0]).into_iter().flatten().filter(|(_, it)| it.rank() == furthest).count()
    };
    let promising = runs.filter(|run| best_sides(run) > 0);
    promising.max_by_key(|run| (outward && best_sides(run) == 1, run.len())).map(|run| run[run.len() / 2])
}
