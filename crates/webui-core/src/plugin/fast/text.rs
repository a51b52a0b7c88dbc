//! What static text FAST would misread. It finds bindings by searching a template's `innerHTML`.

use crate::parse::VOID;

/// Gives what is wrong with static text, to end the sentence "FAST cannot express …".
pub(super) fn check(text: &str) -> Result<(), &'static str> {
    if text.contains("{{") || text.rfind('{') > text.rfind('}') {
        return Err("literal double braces, or a brace that is not closed before the next binding");
    }
    let is_binding = |(at, _): (usize, &str)| {
        let name = text[..at].rsplit(char::is_whitespace).next().unwrap_or_default();
        name.starts_with([':', '@']) || name.starts_with("f-")
    };
    if text.match_indices("=\"{").any(is_binding) {
        return Err("an attribute of another framework that starts with a brace");
    }
    Ok(())
}

/// Parts each `}}`, which FAST would take for the end of a later binding.
pub(super) fn part_braces(text: &str) -> String {
    text.replace("}}", "} }").replace("}}", "} }")
}

/// Whether the end of `html` is inside a `<code>`, where FAST takes braces as text.
pub(super) fn is_in_code(html: &str) -> bool {
    ["<code>", "<code "].iter().filter_map(|start| html.rfind(start)).max() > html.rfind("</code>")
}

/// Whether the end of `html` is between the rows or cells of a table, where a browser moves an unknown element away.
pub(super) fn is_between_cells(html: &str) -> bool {
    let tag = html.rsplit('<').next().unwrap_or_default();
    let name = tag.split(|it: char| it == '>' || it.is_whitespace()).next().unwrap_or_default().to_ascii_lowercase();
    let rows = ["table", "thead", "tbody", "tfoot", "tr", "/thead", "/tbody", "/tr", "/td", "/th", "/caption"];
    rows.contains(&name.as_str())
}

/// Whether `html` opens an element that it does not close. FAST's directives do not count.
pub(super) fn has_open_element(html: &str) -> bool {
    let step = |tag: &str| {
        let name =
            tag.split(|it: char| it == '>' || it.is_whitespace()).next().unwrap_or_default().to_ascii_lowercase();
        let is_empty =
            VOID.contains(&name.as_str()) || tag.split_once('>').is_some_and(|(inside, _)| inside.ends_with('/'));
        match name.trim_start_matches('/') {
            "f-when" | "f-repeat" => 0,
            _ if name.starts_with('/') => -1,
            _ => i32::from(!is_empty && name.starts_with(|first: char| first.is_ascii_alphabetic())),
        }
    };
    html.split('<').skip(1).map(step).sum::<i32>() > 0
}
