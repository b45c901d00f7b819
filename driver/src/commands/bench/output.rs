//! The formats that a benchmark's result is printed in.

use anyhow::Result;
use comfy_table::{CellAlignment, Table, presets};

use super::chart;
use super::comparison::Summary;
use super::sections::{Section, sections};
use crate::cli::bench::Format;
use crate::report::html::{self, escape};

pub fn render(format: Format, summary: &Summary<'_>) -> Result<String> {
    let each = |render: fn(&Section) -> String| sections(summary).iter().map(render).collect::<String>();
    Ok(match format {
        Format::Table => each(as_text),
        Format::Json => serde_json::to_string(summary)? + "\n",
        Format::Markdown => each(as_markdown),
        Format::Html => {
            html::page("Cold builds compared", &(chart::in_page(&summary.builds) + &each(as_html)))
        }
        Format::Svg => chart::as_file(&summary.builds),
    })
}

fn as_text(section: &Section) -> String {
    let title = section.title.iter().map(|title| format!("\n{title}\n"));
    let sentences = section.sentences.iter().map(|sentence| format!("{sentence}\n"));
    title.chain(table(section, str::to_owned)).chain(sentences).collect()
}

fn as_markdown(section: &Section) -> String {
    let title = section.title.iter().map(|title| format!("### {}\n\n", literal(title)));
    let table = table(section, literal).map(|table| table + "\n");
    let sentences = section.sentences.iter().map(|sentence| format!("{}\n\n", literal(sentence)));
    title.chain(table).chain(sentences).collect()
}

fn as_html(section: &Section) -> String {
    let row = |tag: &str, cells: &[String]| {
        let cell = |(column, text): (usize, &String)| {
            let class = if column < section.text_columns { " class=text" } else { "" };
            format!("<{tag}{class}>{}</{tag}>", escape(text))
        };
        format!("<tr>{}</tr>\n", cells.iter().enumerate().map(cell).collect::<String>())
    };
    let rows: String = section.rows.iter().map(|cells| row("td", cells)).collect();
    let table = format!("<div class=scroll><table>\n{}{rows}</table></div>\n", row("th", &section.header));
    let title = section.title.iter().map(|title| format!("<h2>{}</h2>\n", escape(title)));
    let sentences = section.sentences.iter().map(|sentence| format!("<p>{}</p>\n", escape(sentence)));
    title.chain((!rows.is_empty()).then_some(table)).chain(sentences).collect()
}

fn table(section: &Section, show: fn(&str) -> String) -> Option<String> {
    let mut table = Table::new();
    table.load_preset(presets::ASCII_MARKDOWN).set_header(section.header.iter().map(|title| show(title)));
    table.add_rows(section.rows.iter().map(|row| row.iter().map(|cell| show(cell))));
    let numbers = table.column_iter_mut().skip(section.text_columns);
    numbers.for_each(|column| column.set_cell_alignment(CellAlignment::Right));
    (!section.rows.is_empty()).then(|| format!("{table}\n"))
}

/// Markdown that shows as `text`.
fn literal(text: &str) -> String {
    let escaped = |it: char| "\\`*_[]<>|~&$".contains(it).then_some('\\').into_iter().chain([it]);
    text.chars().flat_map(escaped).collect()
}

#[cfg(test)]
mod tests {
    use super::super::measurement::Measurement;
    use super::super::process::Cost;
    use super::*;

    fn runs(label: &str, seconds: &[f64]) -> Measurement {
        let cost = |&cpu_seconds| Cost { cpu_seconds, wall_seconds: 1.0, peak_bytes: 1, parallelism: None };
        Measurement { runs: seconds.iter().map(cost).collect(), ..Measurement::new(label.into()) }
    }

    #[test]
    fn ratios_are_between_medians_and_skip_a_contender_that_failed() {
        let broken = Measurement { failure: Some("a.lean:1:0: error".into()), ..runs("broken", &[]) };
        let all = [broken, runs("a", &[9.0, 1.0, 2.0]), runs("b", &[5.0, 7.0])];
        let text = render(Format::Table, &Summary::of(&all, None)).unwrap();
        assert!(text.contains("| 2.00 (1.00–9.00) |  1.00 "), "{text}");
        assert!(text.contains("| 6.00 (5.00–7.00) | ~3.00 "), "{text}");
        assert!(text.ends_with("broken does not build: a.lean:1:0: error\n"), "{text}");
    }
}
