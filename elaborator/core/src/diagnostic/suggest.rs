//! "Did you mean": the known names that are spelt almost like an unknown one.

const MAX_SUGGESTIONS: usize = 3;

/// The slips of the keyboard that lead from one to the other, if those are few. Short names allow fewer.
pub fn slips(written: &str, known: &str) -> Option<usize> {
    let length = written.chars().count();
    let tolerance = (length / 3).min(2);
    (length.abs_diff(known.chars().count()) <= tolerance)
        .then(|| strsim::osa_distance(written, known))
        .filter(|&distance| distance <= tolerance)
}

pub fn is_spelt_alike(written: &str, known: &str) -> bool {
    slips(written, known).is_some()
}

/// The end of a message, which offers the first of `candidates`. It is empty if there is none.
pub fn offer_in_order(candidates: impl IntoIterator<Item = impl ToString>) -> String {
    let quoted = candidates.into_iter().take(MAX_SUGGESTIONS).map(|name| format!("'{}'", name.to_string()));
    let near: Vec<String> = quoted.collect();
    if near.is_empty() { String::new() } else { format!("; did you mean {}?", near.join(" or ")) }
}

/// As [`offer_in_order`], the nearest first.
pub fn offer(written: &str, candidates: impl IntoIterator<Item = impl ToString>) -> String {
    let mut near: Vec<String> = candidates.into_iter().map(|candidate| candidate.to_string()).collect();
    near.sort_by_cached_key(|name| (strsim::osa_distance(name, written), name.clone()));
    near.dedup();
    offer_in_order(near)
}

/// As [`offer`], among the `known` names that are spelt alike.
pub fn offer_alike(written: impl ToString, known: impl IntoIterator<Item = impl ToString>) -> String {
    let written = written.to_string();
    offer(
        &written,
        known.into_iter().map(|name| name.to_string()).filter(|name| is_spelt_alike(&written, name)),
    )
}
