//! A benchmark's result as tables and sentences, before they take a format.

use super::comparison::{Build, Change, Changes, Comparison, Spread, Summary};

/// How many entries of a list are shown. JSON has them all.
const SHOWN: usize = 10;

#[derive(Default)]
pub struct Section {
    pub title: Option<String>,
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// How many of the columns, from the left, are not numbers.
    pub text_columns: usize,
    pub sentences: Vec<String>,
}

pub fn sections(summary: &Summary<'_>) -> Vec<Section> {
    let mut sections = vec![overview(summary)];
    sections.extend(sources(summary));
    sections.extend(counters(summary));
    for Comparison { before, after, modules, declarations, .. } in &summary.comparisons {
        let lists = lists("Module", modules).into_iter().chain(lists("Declaration", declarations));
        sections.extend(lists.flatten().map(|section| Section {
            title: section.title.map(|title| format!("{title}: {before} → {after}")),
            ..section
        }));
    }
    sections.extend(verdict(summary));
    sections
}

/// With commas between the thousands.
pub fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

fn overview(summary: &Summary<'_>) -> Section {
    let header =
        ["Build", "CPU s", "Ratio", "Wall s", "Ratio", "Peak MB", "Ratio", "Work ÷ span", "Steps", "Ratio"];
    let row = |(index, build): (usize, &Build<'_>)| {
        let first = &summary.builds[0];
        let time = |base: Spread, own: Spread| {
            [range(own, 2), marked(ratio(base.median, own.median), index == 0 || base.differs_from(own))]
        };
        let memory =
            [range(build.peak_megabytes, 0), ratio(first.peak_megabytes.median, build.peak_megabytes.median)];
        let work = [
            build.parallelism.map(|it| format!("{it:.1}")),
            build.steps.map(grouped),
            first.steps.zip(build.steps).map(|(base, own)| ratio(base as f64, own as f64)),
        ];
        let times =
            [time(first.cpu_seconds, build.cpu_seconds), time(first.wall_seconds, build.wall_seconds)];
        let cells = [build.label.to_owned()].into_iter().chain(times.concat()).chain(memory);
        cells.chain(work.map(Option::unwrap_or_default)).collect()
    };
    let rows: Vec<Vec<String>> = summary.builds.iter().enumerate().map(row).collect();
    let has_mark = rows.iter().flatten().any(|cell| cell.starts_with('~'));
    let legend = has_mark.then(|| "~ is within the noise, or from fewer than 3 runs.".to_owned());
    let failures = summary.failures.iter().map(|it| format!("{} does not build: {}", it.label, it.reason));
    let sentences = legend.into_iter().chain(failures).collect();
    Section { title: None, header: header.map(String::from).into(), rows, text_columns: 1, sentences }
}

/// Shown if the builds differ in their size or their dialect.
fn sources(summary: &Summary<'_>) -> Option<Section> {
    let measured =
        summary.builds.iter().filter_map(|it| Some((it, it.lines?, it.cpu_seconds_per_1000_lines?)));
    let builds: Vec<_> = measured.collect();
    let &(first, first_lines, base) = builds.first()?;
    let row = |&(build, lines, time): &(&Build<'_>, u64, Spread)| {
        let is_real = std::ptr::eq(build, first) || first.cpu_seconds.differs_from(scaled(time, first_lines));
        let in_time = marked(ratio(base.median, time.median), is_real);
        vec![build.label.to_owned(), build.dialects.join(", "), grouped(lines), range(time, 3), in_time]
    };
    let differ =
        builds.iter().any(|&(build, lines, _)| lines != first_lines || build.dialects != first.dialects);
    differ.then(|| Section {
        title: Some("Sources".to_owned()),
        header: ["Build", "Dialect", "Lines", "CPU s per 1,000 lines", "Ratio"].map(String::from).into(),
        rows: builds.iter().map(row).collect(),
        text_columns: 2,
        ..Section::default()
    })
}

/// The time of so many lines, at a time for 1,000.
fn scaled(rate: Spread, lines: u64) -> Spread {
    let [least, median, most] = [rate.least, rate.median, rate.most].map(|it| it * lines as f64 / 1e3);
    Spread { least, median, most, ..rate }
}

/// Those that differ between the builds.
fn counters(summary: &Summary<'_>) -> Option<Section> {
    let builds: Vec<_> = summary.builds.iter().filter(|build| build.steps.is_some()).collect();
    let row = |(name, first): (&String, &u64)| {
        let counts = || builds.iter().map(|build| build.counters.get(name).copied().unwrap_or_default());
        let cells = [name.replace('_', " ")].into_iter().chain(counts().map(grouped));
        counts().any(|count| count != *first).then(|| cells.collect())
    };
    let rows: Vec<_> = builds.first()?.counters.iter().filter_map(row).collect();
    let header = ["Counter"].into_iter().chain(builds.iter().map(|it| it.label)).map(String::from).collect();
    let title = Some("Counters that differ".to_owned());
    (!rows.is_empty()).then(|| Section { title, header, rows, text_columns: 1, ..Section::default() })
}

fn lists(kind: &str, changes: &Changes<'_>) -> [Option<Section>; 3] {
    let list =
        |what: &str, entries: &[Change<'_>], titles: &[&str], cells: &dyn Fn(&Change<'_>) -> Vec<String>| {
            let names = [kind].into_iter().chain(entries.first()?.name.map(|_| "File"));
            let row = |it: &Change<'_>| {
                it.name.into_iter().chain([it.file]).map(String::from).chain(cells(it)).collect()
            };
            let rest = entries.len().saturating_sub(SHOWN);
            Some(Section {
                title: Some(format!("{kind}s {what}")),
                text_columns: names.clone().count(),
                header: names.chain(titles.iter().copied()).map(String::from).collect(),
                rows: entries.iter().take(SHOWN).map(row).collect(),
                sentences: (rest > 0).then(|| format!("And {rest} more.")).into_iter().collect(),
            })
        };
    let milliseconds = |seconds: Spread| format!("{:.1}", seconds.median * 1e3);
    let side =
        |side: usize| move |it: &Change<'_>| vec![grouped(it.steps[side]), milliseconds(it.seconds[side])];
    let both = |&Change { steps, seconds, time_differs, .. }: &Change<'_>| {
        let ratios = [ratio(steps[0] as f64, steps[1] as f64), ratio(seconds[0].median, seconds[1].median)];
        let [in_steps, in_time] = ratios;
        [&steps.map(grouped)[..], &[in_steps], &seconds.map(milliseconds), &[marked(in_time, time_differs)]]
            .concat()
    };
    let titles = ["Steps before", "After", "Ratio", "ms before", "After", "Ratio"];
    [
        list("that changed most", &changes.changed, &titles, &both),
        list("added", &changes.added, &["Steps", "ms"], &side(1)),
        list("removed", &changes.removed, &["Steps", "ms"], &side(0)),
    ]
}

fn verdict(summary: &Summary<'_>) -> Option<Section> {
    let percent = summary.gate?.percent;
    let mut sentences = Vec::new();
    for Comparison { after, regressions, .. } in &summary.comparisons {
        sentences.extend(regressions.iter().take(SHOWN).map(|regression| format!("{after}: {regression}")));
        sentences.extend(
            (regressions.len() > SHOWN).then(|| format!("{after}: and {} more", regressions.len() - SHOWN)),
        );
    }
    let title = match (summary.success, sentences.is_empty()) {
        (true, _) => format!("The gate passes: no regression over {percent}%"),
        (false, true) => "The gate fails: a version does not build".to_owned(),
        (false, false) => format!("The gate fails: regressions over {percent}%"),
    };
    Some(Section { title: Some(title), sentences, ..Section::default() })
}

fn range(Spread { least, median, most, .. }: Spread, places: usize) -> String {
    format!("{median:.places$} ({least:.places$}–{most:.places$})")
}

fn ratio(base: f64, own: f64) -> String {
    if base > 0.0 { format!("{:.2}", own / base) } else { String::new() }
}

fn marked(ratio: String, is_real: bool) -> String {
    if is_real { ratio } else { format!("~{ratio}") }
}
