//! Reads and rewrites component styles, on the tokenizer that Firefox uses.

mod scope;
mod tokens;

pub(crate) use scope::scope;
pub(crate) use tokens::properties;

/// Drops a `@charset` rule, which is wrong once the text is UTF-8.
pub(crate) fn without_charset(css: &str) -> &str {
    let after = css.strip_prefix("@charset \"").and_then(|rest| rest.split_once("\";"));
    after.map_or(css, |(_, rest)| rest.trim_start())
}

/// Makes CSS fit to stand in a `<style>` element. `\/` means the same as `/` wherever `</` is valid.
pub(crate) fn for_style_element(css: &str) -> String {
    css.replace("</", "<\\/")
}

/// A name as CSS spells it.
pub(crate) fn name(name: &str) -> String {
    let mut spelled = String::new();
    // Writing to a string cannot fail.
    let _ = cssparser::serialize_name(name, &mut spelled);
    spelled
}
