//! Files as editors save them: UTF-8 with or without a byte-order mark, UTF-16 with one, and any line end.

/// The text with `\n` for line ends, and the place in it of the first character that could not be decoded.
pub fn decode(bytes: &[u8]) -> (String, Option<usize>) {
    let (text, fault) = match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => (
            String::from_utf8_lossy(rest).into_owned(),
            str::from_utf8(rest).err().map(|it| it.valid_up_to()),
        ),
    };
    let fault = fault.map(|offset| offset - text[..offset].matches("\r\n").count());
    // An editor shows a lone CR as a line end, so a comment must not go on past it.
    (if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }, fault)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, Option<usize>) {
    let (pairs, odd_byte) = bytes.as_chunks();
    let characters = char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok);
    let (mut text, mut fault) = (String::new(), None);
    for character in characters.chain(odd_byte.iter().map(|_| None)) {
        fault = fault.or(character.is_none().then_some(text.len()));
        text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
    }
    (text, fault)
}
