//! A benchmark's chart: time and steps over the builds, relative to the first.

use super::comparison::{Build, Spread};
use super::sections::grouped;
use crate::report::html::escape;

const WIDTH: f64 = 1200.0;
const LEFT: f64 = 60.0;
const TOP: f64 = 90.0;
const BOTTOM: f64 = 330.0;
const HEIGHT: f64 = 380.0;
const MAX_LABELS: usize = 10;

/// Its title, its colour, and how to read it from a build.
type Series = (&'static str, &'static str, fn(&Build<'_>) -> Option<Spread>);

const SERIES: [Series; 4] = [
    ("CPU time", "#0072b2", |build| Some(build.cpu_seconds)),
    ("CPU time per 1,000 lines", "#cc79a7", |build| build.cpu_seconds_per_1000_lines),
    ("Wall time", "#e69f00", |build| Some(build.wall_seconds)),
    ("Steps", "#009e73", |build| {
        build.steps.map(|steps| steps as f64).map(|it| Spread { least: it, median: it, most: it, runs: 1 })
    }),
];

/// The page's style sheet gives it its colours.
pub fn in_page(builds: &[Build<'_>]) -> String {
    if builds.is_empty() { String::new() } else { svg("", &drawing(builds)) }
}

pub fn as_file(builds: &[Build<'_>]) -> String {
    let background = "<rect width='100%' height='100%' fill='white'/>";
    svg(" font-family='sans-serif' font-size='12'", &format!("{background}\n{}", drawing(builds)))
}

fn svg(style: &str, content: &str) -> String {
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {WIDTH} {HEIGHT}'{style} role='img' \
         aria-label='Each build relative to the first'>\n{content}\n</svg>\n"
    )
}

fn drawing(builds: &[Build<'_>]) -> String {
    let Some(first) = builds.first() else { return String::new() };
    let points = |read: fn(&Build<'_>) -> Option<Spread>| {
        let base = read(first).map(|it| it.median).filter(|&base| base > 0.0);
        builds.iter().enumerate().filter_map(move |(index, build)| {
            let (own, base) = read(build).zip(base)?;
            Some((index, [own.least, own.median, own.most].map(|value| value / base)))
        })
    };
    let highest = SERIES.iter().flat_map(|series| points(series.2)).fold(1.0, |top, (_, it)| it[2].max(top));
    let tick = (highest / 5.0 * 4.0).ceil() / 4.0;
    let ticks = (highest / tick).floor() + 1.0;
    let y = |ratio: f64| BOTTOM - (BOTTOM - TOP) * ratio / (tick * ticks);
    let x = |index: usize| LEFT + (WIDTH - LEFT) * (index as f64 + 0.5) / builds.len() as f64;
    let mut parts = Vec::new();
    for ratio in (0..=ticks as u32).map(|step| f64::from(step) * tick) {
        let y = y(ratio);
        parts.push(format!(
            "<path d='M{LEFT} {y:.1}H{WIDTH}' stroke='#8884'/><text x='10' y='{y:.1}' dy='4'>{ratio}×</text>"
        ));
    }
    for (index, build) in builds.iter().enumerate().step_by(builds.len().div_ceil(MAX_LABELS)) {
        let (x, y, label) = (x(index), BOTTOM + 20.0, escape(&build.label.replace(" --term-bounds", "")));
        parts.push(format!("<text x='{x:.1}' y='{y}' text-anchor='middle'>{label}</text>"));
    }
    let marks = dialect_marks(builds, |index| (x(index - 1) + x(index)) / 2.0);
    let legend = if marks.is_empty() { "" } else { " A dashed line marks the start of a dialect." };
    parts.extend(marks);
    parts.push(format!(
        "<text x='{LEFT}' y='{HEIGHT}' dy='-6' fill='#888'>\
         Medians relative to the first build. A vertical line spans the runs.{legend}</text>"
    ));
    // The series stand side by side, so that equal ratios do not hide one another.
    let (gap, mut key) = (((x(1) - x(0)) / 8.0).min(9.0), LEFT);
    for (number, (title, colour, read)) in SERIES.into_iter().enumerate() {
        let x = |index| x(index) + gap * (number as f64 - 1.5);
        let line: Vec<_> =
            points(read).map(|(index, it)| format!("{:.1},{:.1}", x(index), y(it[1]))).collect();
        parts.push(format!("<text x='{key}' y='16' fill='{colour}'>● {title}</text>"));
        key += 45.0 + 6.5 * title.len() as f64;
        parts.push(format!("<polyline points='{}' fill='none' stroke='{colour}'/>", line.join(" ")));
        for (index, ratios) in points(read) {
            let (x, [least, median, most], build) = (x(index), ratios.map(y), &builds[index]);
            let steps = build.steps.map(|steps| format!(", {} steps", grouped(steps))).unwrap_or_default();
            let hint = format!("{}: {title} {:.2}×{steps}", escape(build.label), ratios[1]);
            parts.push(format!(
                "<path d='M{x:.1} {least:.1}V{most:.1}' stroke='{colour}' stroke-width='2'/>\
                 <circle cx='{x:.1}' cy='{median:.1}' r='4' fill='{colour}'><title>{hint}</title></circle>"
            ));
        }
    }
    parts.join("\n")
}

/// A line before each build whose dialect is not that of the build before it. `x` gives that place.
fn dialect_marks(builds: &[Build<'_>], x: impl Fn(usize) -> f64) -> Vec<String> {
    let changes = (1..).zip(builds.windows(2)).filter(|(_, pair)| {
        pair.iter().all(|build| !build.dialects.is_empty()) && pair[0].dialects != pair[1].dialects
    });
    let mark = |(index, pair): (usize, &[Build<'_>])| {
        let (x, day) = (x(index), escape(&pair[1].dialects.join(", ")));
        format!(
            "<path class='dialect' d='M{x:.1} {TOP}V{BOTTOM}' stroke='#888' stroke-dasharray='4 4'/>\
             <text transform='translate({x:.1} {TOP}) rotate(-50)' dx='3'>{day}</text>"
        )
    };
    changes.map(mark).collect()
}
