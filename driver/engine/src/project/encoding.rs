//! Files as editors save them: UTF-8 with or without a byte-order mark, UTF-16 with one, and any line end.

/// The text with `\n` for line ends, and the places in it of the characters that could not be decoded.
pub fn decode(bytes: &[u8]) -> (String, Vec<usize>) {
    match bytes {
        [0xff, 0xfe, rest @ ..] => collect(utf16(rest, u16::from_le_bytes)),
        [0xfe, 0xff, rest @ ..] => collect(utf16(rest, u16::from_be_bytes)),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => match simdutf8::basic::from_utf8(rest) {
            Ok(text) if !text.contains('\r') => (text.to_owned(), Vec::new()),
            _ => collect(rest.utf8_chunks().flat_map(|chunk| {
                chunk.valid().chars().map(Some).chain(chunk.invalid().first().map(|_| None))
            })),
        },
    }
}

/// `text` as it is elaborated: without a byte-order mark, and with `\n` for line ends.
pub fn normalize(text: &str) -> String {
    decode(text.as_bytes()).0
}

/// `text`, which has `\n` for line ends, with the encoding, byte-order mark and line ends that `model` has.
pub fn encode_like(model: &[u8], text: &str) -> Vec<u8> {
    let text = if model.contains(&b'\r') { text.replace('\n', "\r\n") } else { text.to_owned() };
    let marked = format!("\u{feff}{text}");
    match model {
        [0xff, 0xfe, ..] => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [0xfe, 0xff, ..] => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        [0xef, 0xbb, 0xbf, ..] => marked.into_bytes(),
        _ => text.into_bytes(),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> impl Iterator<Item = Option<char>> {
    let (pairs, odd_byte) = bytes.as_chunks();
    char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok).chain(odd_byte.iter().map(|_| None))
}

fn collect(characters: impl Iterator<Item = Option<char>>) -> (String, Vec<usize>) {
    let (mut text, mut faults, mut last) = (String::new(), Vec::new(), None);
    for character in characters {
        match character {
            Some('\n') if last == Some('\r') => {}
            // An editor shows a lone CR as a line end, so a comment must not go on past it.
            Some('\r') => text.push('\n'),
            Some(plain) => text.push(plain),
            None => {
                faults.push(text.len());
                text.push(char::REPLACEMENT_CHARACTER);
            }
        }
        last = character;
    }
    (text, faults)
}
