//! Writes a value for the place where it stands.

use super::View;
use crate::escape::{code, html};
use crate::number;
use crate::pack::text::Text;
use crate::tree::Escape;

/// Writes anything but a record.
pub(crate) fn scalar(view: View<'_>, escape: Escape, output: &mut Vec<u8>) {
    match (view, escape) {
        (View::Number(value), Escape::Html | Escape::None) => number::append(output, value),
        (View::Text(Text::Utf8(text)), Escape::Html) => {
            html::append_any::<u8, true>(output, text.as_bytes(), text.len())
        }
        (View::Text(Text::Utf8(text)), Escape::None) => output.extend_from_slice(text.as_bytes()),
        _ if escape.is_json() => text(&view.to_json(), escape, output),
        _ => text(&view.to_text(), escape, output),
    }
}

/// Writes text, which is JSON if the place takes that.
pub(crate) fn text(units: &[u16], escape: Escape, output: &mut Vec<u8>) {
    let escaped;
    let units = match escape {
        Escape::Html | Escape::None | Escape::CodeValue => units,
        Escape::CodeString => {
            escaped = code::for_string_literal(units);
            &escaped
        }
        Escape::Script | Escape::ForeignScript => {
            escaped = code::for_script(units);
            &escaped
        }
        Escape::Style | Escape::ForeignStyle => {
            escaped = code::for_style(units);
            &escaped
        }
        Escape::PortableScript => {
            escaped = code::replacing_ampersands(&code::for_script(units), "\\u0026");
            &escaped
        }
        Escape::PortableStyle => {
            escaped = code::replacing_ampersands(&code::for_style(units), "\\26 ");
            &escaped
        }
    };
    match escape {
        Escape::None | Escape::Script | Escape::Style | Escape::PortableScript | Escape::PortableStyle => {
            html::append::<false>(output, units, units.len())
        }
        _ => html::append::<true>(output, units, units.len()),
    }
}

/// A string as JSON that may stand in a script.
pub(crate) fn script_string(text: &[u16]) -> Vec<u8> {
    let (mut json, mut bytes) = (Vec::with_capacity(text.len() + 16), Vec::new());
    code::push_json_string(&mut json, text);
    let json = code::for_script(&json);
    html::append::<false>(&mut bytes, &json, json.len());
    bytes
}
