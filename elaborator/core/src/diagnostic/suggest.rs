//! "Did you mean": the known names that are spelt almost like an unknown one.

const MAX_SUGGESTIONS: usize = 3;

/// Whether a slip or two of the keyboard lead from one to the other. Short names allow fewer.
pub fn is_spelt_alike(written: &str, known: &str) -> bool {
    let tolerance = (written.chars().count() / 3).min(2);
    written.len().abs_diff(known.len()) <= 3 * tolerance && strsim::osa_distance(written, known) <= tolerance
}

/// The end of a message, which offers the nearest of `candidates`. It is empty if there is none.
pub fn offer(written: &str, candidates: impl IntoIterator<Item = impl ToString>) -> String {
    let mut near: Vec<String> = candidates.into_iter().map(|candidate| candidate.to_string()).collect();
    near.sort_by_cached_key(|name| (strsim::osa_distance(name, written), name.clone()));
    near.dedup();
    let near: Vec<String> = near.iter().take(MAX_SUGGESTIONS).map(|name| format!("'{name}'")).collect();
    if near.is_empty() { String::new() } else { format!("; did you mean {}?", near.join(" or ")) }
}

/// As [`offer`], among the `known` names that are spelt alike.
pub fn offer_alike(written: impl ToString, known: impl IntoIterator<Item = impl ToString>) -> String {
    let written = written.to_string();
    offer(
        &written,
        known.into_iter().map(|name| name.to_string()).filter(|name| is_spelt_alike(&written, name)),
    )
}
