//! The result of a benchmark: medians with their range, and ratios to the first contender.

use comfy_table::{Table, presets};

use super::process::Cost;

/// A column's title, its decimal places, and how to read it from a run.
type Measure = (&'static str, usize, fn(&Cost) -> f64);

const MEASURES: [Measure; 3] = [
    ("CPU s", 2, |cost| cost.cpu_seconds),
    ("Wall s", 2, |cost| cost.wall_seconds),
    ("Peak MB", 0, |cost| cost.peak_bytes as f64 / 1e6),
];

struct Spread {
    least: f64,
    median: f64,
    most: f64,
}

impl Spread {
    fn of(values: impl Iterator<Item = f64>) -> Option<Spread> {
        let mut values: Vec<f64> = values.collect();
        values.sort_by(f64::total_cmp);
        let (least, most, count) = (*values.first()?, *values.last()?, values.len());
        Some(Spread { least, median: f64::midpoint(values[(count - 1) / 2], values[count / 2]), most })
    }
}

pub fn render(results: Vec<(String, Result<Vec<Cost>, String>)>) -> String {
    let mut table = Table::new();
    let titles = MEASURES.iter().flat_map(|(title, ..)| [*title, "Ratio"]);
    table
        .load_preset(presets::ASCII_MARKDOWN)
        .set_header(["Build"].into_iter().chain(titles).chain(["Work ÷ span"]));
    let built = || results.iter().filter_map(|(label, costs)| Some((label, costs.as_ref().ok()?)));
    for (label, costs) in built() {
        let mut row = vec![label.clone()];
        for (_, places, read) in MEASURES {
            let base = built().next().and_then(|(_, costs)| Spread::of(costs.iter().map(read)));
            if let Some((Spread { least, median, most }, base)) = Spread::of(costs.iter().map(read)).zip(base)
            {
                row.push(format!("{median:.places$} ({least:.places$}–{most:.places$})"));
                row.push(format!("{:.2}", median / base.median));
            }
        }
        row.extend(
            Spread::of(costs.iter().filter_map(|cost| cost.parallelism))
                .map(|it| format!("{:.1}", it.median)),
        );
        table.add_row(row);
    }
    let failures = results.iter().filter_map(|(label, costs)| Some((label, costs.as_ref().err()?)));
    let failures: String =
        failures.map(|(label, reason)| format!("{label} does not build: {reason}\n")).collect();
    format!("{table}\n{failures}")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn runs(seconds: &[f64]) -> Result<Vec<Cost>, String> {
        let cost = |&cpu_seconds| Cost { cpu_seconds, wall_seconds: 1.0, peak_bytes: 1, parallelism: None };
        Ok(seconds.iter().map(cost).collect())
    }

    #[test]
    fn ratios_are_between_medians_and_skip_a_contender_that_failed() {
        let broken = ("broken".to_owned(), Err("a.lean:1:0: error".to_owned()));
        let text =
            render(vec![broken, ("a".into(), runs(&[9.0, 1.0, 2.0])), ("b".into(), runs(&[5.0, 7.0]))]);
        assert!(text.contains("| 2.00 (1.00–9.00) | 1.00 "), "{text}");
        assert!(text.contains("| 6.00 (5.00–7.00) | 3.00 "), "{text}");
        assert!(text.ends_with("broken does not build: a.lean:1:0: error\n"), "{text}");
    }
}
