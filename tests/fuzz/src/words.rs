//! Edits whole words. Most edits of bytes end in a syntax error, and never reach the elaborator.

use fastrand::Rng;

/// `None` if `input` is no text.
pub fn edit_words(input: &[u8], seed: u32) -> Option<String> {
    let (mut words, rng) = (split(str::from_utf8(input).ok()?), &mut Rng::with_seed(seed.into()));
    let visible: Vec<usize> = (0..words.len()).filter(|&index| !words[index].trim().is_empty()).collect();
    let &place = rng.choice(&visible)?;
    let is_name = |index: usize| words[index].starts_with(char::is_alphanumeric);
    let alike: Vec<usize> =
        visible.iter().copied().filter(|&index| is_name(index) == is_name(place)).collect();
    let &other = rng.choice(&alike)?;
    match rng.u32(..8) {
        0 => words[place] = "",
        1 => {
            words[place] =
                rng.choice(["_", "_", "sorry", "0", "Type", "rfl", "(by assumption)", "(λ x, x)"])?
        }
        2 => words.insert(place, rng.choice(["@", "!", "_ ", "@@", "-"])?),
        3 => drop(words.splice(place..place, [words[other], " "])),
        4 => words.swap(place, other),
        _ => words[place] = words[other],
    }
    Some(words.concat())
}

/// Dotted names and numerals stay whole, and every other character stands alone.
fn split(mut text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    while let Some(first) = text.chars().next() {
        let length = text.find(|c: char| !c.is_alphanumeric() && !"_.'".contains(c)).unwrap_or(text.len());
        let (word, rest) = text.split_at(length.max(first.len_utf8()));
        words.push(word);
        text = rest;
    }
    words
}
