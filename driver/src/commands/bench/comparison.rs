//! What the measurements say: medians, what changed beyond the noise, and the gate's verdict.

use std::collections::BTreeMap;

use serde::Serialize;

use super::measurement::{Item, Measurement};
use super::process::Cost;
use crate::cli::bench::Metric;

pub const RUNS_TO_TELL_NOISE: usize = 3;
/// Times that are closer than either of these are not told apart, however steady the runs were.
const LEAST_SHARE: f64 = 0.03;
const LEAST_SECONDS: f64 = 0.005;
/// A declaration that grows by less, a few milliseconds' work, does not trip the gate by itself.
const LEAST_STEPS: u64 = 100_000;

/// Serialized, this is `--format json`.
#[derive(Serialize)]
pub struct Summary<'m> {
    format_version: u32,
    pub success: bool,
    pub gate: Option<Gate>,
    pub builds: Vec<Build<'m>>,
    pub failures: Vec<Failure<'m>>,
    /// Of each later build with the first.
    pub comparisons: Vec<Comparison<'m>>,
}

#[derive(Serialize)]
pub struct Build<'m> {
    pub label: &'m str,
    pub cpu_seconds: Spread,
    pub wall_seconds: Spread,
    pub peak_megabytes: Spread,
    pub parallelism: Option<f64>,
    pub steps: Option<u64>,
    pub lines: Option<u64>,
    pub cpu_seconds_per_1000_lines: Option<Spread>,
    pub dialects: &'m [String],
    pub counters: &'m BTreeMap<String, u64>,
}

#[derive(Serialize)]
pub struct Failure<'m> {
    pub label: &'m str,
    pub reason: &'m str,
}

#[derive(Clone, Copy, Default, Serialize)]
pub struct Spread {
    pub least: f64,
    pub median: f64,
    pub most: f64,
    pub runs: usize,
}

#[derive(Serialize)]
pub struct Comparison<'m> {
    pub before: &'m str,
    pub after: &'m str,
    pub modules: Changes<'m>,
    pub declarations: Changes<'m>,
    /// What trips the gate, in words.
    pub regressions: Vec<String>,
}

/// Each list has the largest first.
#[derive(Default, Serialize)]
pub struct Changes<'m> {
    pub changed: Vec<Change<'m>>,
    pub added: Vec<Change<'m>>,
    pub removed: Vec<Change<'m>>,
}

/// The side on which it does not exist costs nothing.
#[derive(Serialize)]
pub struct Change<'m> {
    pub name: Option<&'m str>,
    pub file: &'m str,
    pub steps: [u64; 2],
    pub seconds: [Spread; 2],
    pub time_differs: bool,
}

#[derive(Clone, Copy, Serialize)]
pub struct Gate {
    pub percent: f64,
    pub metric: Metric,
}

impl<'m> Summary<'m> {
    pub fn of(all: &'m [Measurement], gate: Option<Gate>) -> Summary<'m> {
        let failure = |it: &'m Measurement| Some(Failure { label: &it.label, reason: it.failure.as_ref()? });
        let failures: Vec<_> = all.iter().filter_map(failure).collect();
        let built = || all.iter().filter(|it| it.failure.is_none());
        let mut profiled = built().filter(|it| it.steps.is_some());
        let first = profiled.next();
        let comparisons: Vec<_> = profiled.filter_map(|it| Some(Comparison::of(first?, it, gate))).collect();
        let success = failures.is_empty() && comparisons.iter().all(|it| it.regressions.is_empty());
        Summary {
            format_version: 1,
            success,
            gate,
            builds: built().map(Build::of).collect(),
            failures,
            comparisons,
        }
    }
}

impl<'m> Build<'m> {
    fn of(measured: &'m Measurement) -> Build<'m> {
        let spread = |read: fn(&Cost) -> Option<f64>| Spread::of(measured.runs.iter().filter_map(read));
        Build {
            label: &measured.label,
            cpu_seconds: spread(|cost| Some(cost.cpu_seconds)),
            wall_seconds: spread(|cost| Some(cost.wall_seconds)),
            peak_megabytes: spread(|cost| Some(cost.peak_bytes as f64 / 1e6)),
            parallelism: Some(spread(|cost| cost.parallelism)).filter(|it| it.runs > 0).map(|it| it.median),
            steps: measured.steps,
            lines: measured.lines,
            cpu_seconds_per_1000_lines: measured.lines.filter(|&lines| lines > 0).map(|lines| {
                Spread::of(measured.runs.iter().map(|cost| cost.cpu_seconds * 1e3 / lines as f64))
            }),
            dialects: &measured.dialects,
            counters: &measured.counters,
        }
    }
}

impl Spread {
    fn of(values: impl Iterator<Item = f64>) -> Spread {
        let mut values: Vec<f64> = values.collect();
        values.sort_by(f64::total_cmp);
        let (Some(&least), Some(&most), runs) = (values.first(), values.last(), values.len()) else {
            return Spread::default();
        };
        Spread { least, median: f64::midpoint(values[(runs - 1) / 2], values[runs / 2]), most, runs }
    }

    /// Whether the medians are further apart than the two ranges are wide together.
    pub fn differs_from(self, other: Spread) -> bool {
        let noise = (self.most - self.least) + (other.most - other.least);
        let floor = LEAST_SECONDS.max(LEAST_SHARE * self.median.min(other.median));
        self.runs.min(other.runs) >= RUNS_TO_TELL_NOISE
            && (self.median - other.median).abs() > noise.max(floor)
    }
}

impl<'m> Comparison<'m> {
    fn of(before: &'m Measurement, after: &'m Measurement, gate: Option<Gate>) -> Comparison<'m> {
        let (mut modules, mut declarations) = (Changes::default(), Changes::default());
        for (file, old, new) in paired(Some(&before.modules), Some(&after.modules)) {
            modules.note(None, file, old, new);
        }
        for (name, old, new) in paired(Some(&before.declarations), Some(&after.declarations)) {
            match (only_entry(old), only_entry(new)) {
                // It is the same declaration even if it has moved.
                (Some((_, old)), Some((file, new))) => {
                    declarations.note(Some(name), file, Some(old), Some(new))
                }
                _ => paired(old, new)
                    .for_each(|(file, old, new)| declarations.note(Some(name), file, old, new)),
            }
        }
        modules.sort();
        declarations.sort();
        let regressions =
            gate.map(|gate| gate.regressions(Build::of(before), Build::of(after), &declarations));
        let regressions = regressions.unwrap_or_default();
        Comparison { before: &before.label, after: &after.label, modules, declarations, regressions }
    }
}

impl<'m> Changes<'m> {
    fn note(&mut self, name: Option<&'m str>, file: &'m str, old: Option<&Item>, new: Option<&Item>) {
        let steps = [old, new].map(|item| item.map_or(0, |item| item.steps));
        let seconds = [old, new].map(|item| Spread::of(item.iter().flat_map(|it| &it.seconds).copied()));
        let change = Change { name, file, steps, seconds, time_differs: seconds[0].differs_from(seconds[1]) };
        match (old, new) {
            (None, _) => self.added.push(change),
            (_, None) => self.removed.push(change),
            _ if steps[0] != steps[1] || change.time_differs => self.changed.push(change),
            _ => {}
        }
    }

    fn sort(&mut self) {
        let steps = |it: &Change<'_>| it.steps[0].abs_diff(it.steps[1]);
        let time = |it: &Change<'_>| (it.seconds[0].median - it.seconds[1].median).abs();
        for list in [&mut self.changed, &mut self.added, &mut self.removed] {
            list.sort_by(|a, b| steps(b).cmp(&steps(a)).then(time(b).total_cmp(&time(a))));
        }
    }
}

impl Gate {
    fn regressions(self, before: Build<'_>, after: Build<'_>, declarations: &Changes<'_>) -> Vec<String> {
        let exceeds = |old: f64, new: f64| new > old * (1.0 + self.percent / 100.0);
        let in_steps = |[old, new]: [u64; 2], floor: u64| {
            (new.saturating_sub(old) >= floor && exceeds(old as f64, new as f64))
                .then(|| format!("from {old} to {new} steps"))
        };
        let in_time = |[old, new]: [Spread; 2]| {
            (old.differs_from(new) && exceeds(old.median, new.median))
                .then(|| format!("from {:.3} to {:.3} s", old.median, new.median))
        };
        let totals = [before.steps, after.steps].map(Option::unwrap_or_default);
        let whole = match self.metric {
            Metric::Counters => in_steps(totals, 1),
            Metric::Cpu => in_time([before.cpu_seconds, after.cpu_seconds]),
            Metric::Wall => in_time([before.wall_seconds, after.wall_seconds]),
        };
        // If the whole has grown too much, whatever makes up a tenth of that is named, however small.
        let tenth = totals[1].saturating_sub(totals[0]).div_ceil(10);
        let floor = if whole.is_some() { tenth.clamp(1, LEAST_STEPS) } else { LEAST_STEPS };
        // Among thousands of declarations, some time always seems to differ. So times only explain the whole.
        let grown = declarations.changed.iter().filter_map(|it| match self.metric {
            Metric::Counters => Some((it, in_steps(it.steps, floor)?)),
            _ => whole.as_ref().and(in_time(it.seconds)).map(|growth| (it, growth)),
        });
        let largest_new = declarations.added.first().filter(|it| whole.is_some() && it.steps[1] >= floor);
        let named = |it: &Change<'_>| format!("{} ({})", it.name.unwrap_or_default(), it.file);
        let whole = whole.iter().map(|growth| format!("the build grew {growth}"));
        whole
            .chain(grown.map(|(it, growth)| format!("{} grew {growth}", named(it))))
            .chain(largest_new.map(|it| format!("{} is new, and takes {} steps", named(it), it.steps[1])))
            .collect()
    }
}

fn only_entry(files: Option<&BTreeMap<String, Item>>) -> Option<(&String, &Item)> {
    files.filter(|files| files.len() == 1)?.first_key_value()
}

/// Every key of either map, with its value in each.
fn paired<'m, T>(
    old: Option<&'m BTreeMap<String, T>>,
    new: Option<&'m BTreeMap<String, T>>,
) -> impl Iterator<Item = (&'m str, Option<&'m T>, Option<&'m T>)> {
    let find = |map: Option<&'m BTreeMap<String, T>>, key: &str| map?.get(key);
    let only_new = new.into_iter().flat_map(BTreeMap::keys).filter(move |key| find(old, key).is_none());
    let keys = old.into_iter().flat_map(BTreeMap::keys).chain(only_new);
    keys.map(move |key| (key.as_str(), find(old, key), find(new, key)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spread(values: &[f64]) -> Spread {
        Spread::of(values.iter().copied())
    }

    #[test]
    fn a_difference_is_real_only_beyond_the_noise() {
        let base = spread(&[1.0, 1.1, 1.2]);
        assert!(base.differs_from(spread(&[1.6, 1.7, 1.8])));
        assert!(!base.differs_from(spread(&[1.3, 1.4, 1.5])));
        assert!(!base.differs_from(spread(&[9.0, 9.0])));
        assert!(!spread(&[1.0; 3]).differs_from(spread(&[1.02; 3])));
    }

    #[test]
    fn a_gate_on_time_ignores_noise() {
        let measured = |seconds: [f64; 3]| Measurement {
            runs: seconds.map(|cpu_seconds| Cost { cpu_seconds, ..Cost::default() }).into(),
            steps: Some(1),
            ..Measurement::default()
        };
        let passes = |percent, later| {
            let gate = Gate { percent, metric: Metric::Cpu };
            Summary::of(&[measured([1.0, 1.1, 1.2]), measured(later)], Some(gate)).success
        };
        assert!(!passes(10.0, [2.0, 2.1, 2.2]));
        assert!(passes(200.0, [2.0, 2.1, 2.2]));
        assert!(passes(10.0, [1.0, 2.1, 3.0]));
    }
}
