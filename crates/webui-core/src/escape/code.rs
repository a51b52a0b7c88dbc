//! Escapes text for JavaScript, JSON and CSS. Everything here is UTF-16, like the tape.

const BACKSLASH: u16 = b'\\' as u16;

pub(crate) fn push_ascii(output: &mut Vec<u16>, text: &str) {
    output.extend(text.bytes().map(u16::from));
}

fn push_unicode_escape(output: &mut Vec<u16>, unit: u16) {
    let digit = |shift: u16| u16::from(b"0123456789abcdef"[usize::from(unit >> shift & 0xF)]);
    output.extend([BACKSLASH, u16::from(b'u'), digit(12), digit(8), digit(4), digit(0)]);
}

fn with_unicode_escapes(text: &[u16], escapes: impl Fn(u16) -> bool) -> Vec<u16> {
    let mut output = Vec::with_capacity(text.len());
    for &unit in text {
        if escapes(unit) { push_unicode_escape(&mut output, unit) } else { output.push(unit) }
    }
    output
}

/// For the inside of any kind of string literal, in an attribute.
pub(crate) fn for_string_literal(text: &[u16]) -> Vec<u16> {
    let is_kept = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.');
    with_unicode_escapes(text, |unit| !u8::try_from(unit).is_ok_and(is_kept))
}

/// Makes JSON unable to end its `<script>`, or to open a comment in it.
pub(crate) fn for_script(json: &[u16]) -> Vec<u16> {
    with_unicode_escapes(json, |unit| matches!(unit, 0x3C | 0x2028 | 0x2029))
}

/// Makes text unable to end its declaration, rule or `<style>`.
pub(crate) fn for_style(text: &[u16]) -> Vec<u16> {
    let mut output = Vec::with_capacity(text.len());
    let (slash, star) = (u16::from(b'/'), u16::from(b'*'));
    for (at, &unit) in text.iter().enumerate() {
        // At either edge, what completes a comment opener may come from outside the value.
        let opens_comment =
            (unit == star && (at == 0 || text[at - 1] == slash)) || (unit == slash && at + 1 == text.len());
        if opens_comment || u8::try_from(unit).is_ok_and(|byte| b"<>{};\\\"'\n\r\x0C".contains(&byte)) {
            push_ascii(&mut output, &format!("\\{unit:x} "));
        } else {
            output.push(unit);
        }
    }
    output
}

pub(crate) fn replacing_ampersands(text: &[u16], escape: &str) -> Vec<u16> {
    let parts: Vec<&[u16]> = text.split(|&unit| unit == u16::from(b'&')).collect();
    parts.join(&escape.encode_utf16().collect::<Vec<_>>()[..])
}

/// Appends a string as `JSON.stringify` writes it.
pub(crate) fn push_json_string(output: &mut Vec<u16>, text: &[u16]) {
    push_ascii(output, "\"");
    for decoded in char::decode_utf16(text.iter().copied()) {
        match decoded {
            Ok('"') => push_ascii(output, "\\\""),
            Ok('\\') => push_ascii(output, "\\\\"),
            Ok('\u{8}') => push_ascii(output, "\\b"),
            Ok('\t') => push_ascii(output, "\\t"),
            Ok('\n') => push_ascii(output, "\\n"),
            Ok('\u{C}') => push_ascii(output, "\\f"),
            Ok('\r') => push_ascii(output, "\\r"),
            Ok(control @ '\0'..' ') => push_unicode_escape(output, control as u16),
            Ok(character) => output.extend_from_slice(character.encode_utf16(&mut [0; 2])),
            Err(lone) => push_unicode_escape(output, lone.unpaired_surrogate()),
        }
    }
    push_ascii(output, "\"");
}
