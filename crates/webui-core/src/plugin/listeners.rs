//! What the browser runtime can run as a listener: one call of a method, on paths and literals.

use serde_json::Value;

use crate::names::{is_name, is_name_part};

/// Whether `code` is like `{save(e, item.id, 'now')}`. `js/client/listeners.ts` would misread anything else.
pub(super) fn is_plain_call(code: &str) -> bool {
    let call = code.trim().trim_start_matches('{').trim_end_matches('}').trim();
    let (method, arguments) = call.split_once('(').unwrap_or((call, ")"));
    let Some(mut rest) = arguments.strip_suffix(')').filter(|_| is_name(method.trim_end())) else { return false };
    while !rest.trim().is_empty() {
        let Some(after) = after_argument(rest.trim_start()).map(str::trim_start) else { return false };
        let Some(others) = after.strip_prefix(',').or(after.is_empty().then_some(after)) else { return false };
        rest = others;
    }
    true
}

fn after_argument(code: &str) -> Option<&str> {
    if let Some(quote) = code.chars().next().filter(|first| matches!(first, '\'' | '"')) {
        return Some(code[1..].split_once(quote)?.1);
    }
    let (word, after) =
        code.split_at(code.find(|next: char| next == ',' || next.is_whitespace()).unwrap_or(code.len()));
    let mut names = word.split('.');
    let is_member = |name: &str| !name.is_empty() && name.chars().all(is_name_part);
    let is_path = names.next().is_some_and(is_name) && names.all(is_member);
    let is_literal = matches!(serde_json::from_str(word), Ok(Value::Null | Value::Bool(_) | Value::Number(_)));
    (is_path || is_literal).then_some(after)
}

#[cfg(test)]
mod tests {
    use super::is_plain_call;

    #[test]
    fn only_one_call_on_paths_and_literals_is_plain() {
        for code in
            ["{go}", "{ go ( ) }", "{go(e.target.value, rows.0.id, $index)}", "{go('a, (b)', \"'\", -1.5, null)}"]
        {
            assert!(is_plain_call(code), "{code}");
        }
        for code in ["{}", "{this.go()}", "{go(n + 1)}", "{go(!a)}", "{go(a())}", "{a(); b()}", "{a = 1}", "{go('a)}"] {
            assert!(!is_plain_call(code), "{code}");
        }
    }
}
