//! What is said of a character that starts no lexeme. Many come from a word processor, and look like what was meant.

use elab_kernel::is_invisible;

/// Why a character is out of place whatever notation is open.
enum Mistake {
    Space,
    Invisible,
    Resembles(char),
    Letter,
}

fn mistake(c: char) -> Option<Mistake> {
    // Notation uses raised and styled letters, as in `Cᵒᵖ` and `𝒫 s`.
    let is_symbolic =
        || name(c).is_some_and(|it| it.starts_with("MODIFIER") || it.starts_with("MATHEMATICAL"));
    Some(match c {
        _ if c.is_whitespace() => Mistake::Space,
        _ if is_invisible(c) || matches!(c, '\u{fe00}'..='\u{fe0f}') => Mistake::Invisible,
        '‘'..='‛' | '′' | '´' | 'ʼ' => Mistake::Resembles('\''),
        '“'..='‟' | '″' => Mistake::Resembles('"'),
        '‐'..='―' | '−' => Mistake::Resembles('-'),
        '\u{300}'..='\u{36f}' => Mistake::Letter,
        _ if c.is_alphabetic() && !is_symbolic() => Mistake::Letter,
        _ => return None,
    })
}

fn name(c: char) -> Option<String> {
    unicode_names2::name(c).map(|name| name.to_string())
}

/// Whether `c`, which starts no token, was more likely meant as part of the word before it than as notation.
pub fn spoils_word(c: char) -> bool {
    matches!(mistake(c), Some(Mistake::Invisible | Mistake::Letter))
}

pub fn complaint(c: char) -> String {
    let code = format!("U+{:04X}{}", u32::from(c), name(c).map(|it| format!(" {it}")).unwrap_or_default());
    match mistake(c) {
        Some(Mistake::Space) => format!("{code} does not count as white space; type a plain space"),
        Some(Mistake::Invisible) => format!("there is an invisible character here, {code}; delete it"),
        Some(Mistake::Resembles(plain)) => {
            format!("unknown symbol '{c}' ({code}); did you mean the plain {plain}?")
        }
        Some(Mistake::Letter) => format!("{code} can be part of a name only between « and »"),
        None => format!("unknown symbol '{c}' ({code}); is its notation open?"),
    }
}
