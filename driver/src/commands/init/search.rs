//! `--search`: bisects a library's history on how far the project's build gets.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use anyhow::{Context, Result};
use elab_engine::adopt::history::{History, Revision};

use super::trial::Reach;

/// A project with an error of its own gets equally far on a long run of revisions.
const MOST_TRIALS: usize = 32;
/// The revisions that fit the project's names best are exhausted first, and then those that fit this much worse.
const TOLERANCES: [i64; 5] = [0, 3, 12, 48, i64::MAX];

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
    let least = revisions.iter().map(|it| it.misfit).min().unwrap_or(0);
    let fitting = |tolerance: i64| -> Vec<usize> {
        (0..revisions.len())
            .filter(|&it| revisions[it].is_change && revisions[it].misfit - least <= tolerance)
            .collect()
    };
    let (tiers, mut tried) = (TOLERANCES.map(fitting), BTreeMap::<usize, Reach>::new());
    let seeds = [Some(&guess), tiers[0].last(), tiers[0].first()];
    while tried.len() < MOST_TRIALS && !tried.values().any(Reach::builds) {
        let seed = seeds.into_iter().flatten().copied().find(|place| !tried.contains_key(place));
        let Some(place) = seed.or_else(|| tiers.iter().find_map(|tier| bisect(tier, &tried))) else { break };
        tried.insert(place, attempt(&revisions[place])?);
    }
    let trials = tried.len();
    let best = tried.into_iter().max_by_key(|(place, reach)| (reach.rank(), Reverse(place.abs_diff(guess))));
    best.map(|(place, reach)| Found { place, reach, trials }).context("there is no revision to try")
}

/// The middle of the longest run of untried `candidates` that borders on a revision where the build got furthest.
fn bisect(candidates: &[usize], tried: &BTreeMap<usize, Reach>) -> Option<usize> {
    let furthest = tried.values().map(Reach::rank).max()?;
    let neighbours = |&place: &usize| [tried.range(..place).next_back(), tried.range(place..).next()];
    let untried: Vec<usize> = candidates.iter().copied().filter(|place| !tried.contains_key(place)).collect();
    let runs = untried.chunk_by(|&before, &after| tried.range(before..after).next().is_none());
    let is_promising =
        |run: &&[usize]| neighbours(&run[0]).into_iter().flatten().any(|(_, it)| it.rank() == furthest);
    runs.filter(is_promising).max_by_key(|run| run.len()).map(|run| run[run.len() / 2])
}
