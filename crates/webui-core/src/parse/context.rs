//! Decides what an attribute's value means to a browser, and so how a binding in it is escaped.

use super::tokenizer::token::TagToken;
use crate::tree::UrlCheck;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ValueContext {
    Text,
    Url(UrlCheck),
    Code,
    /// No escaping can make a value safe here, for this reason.
    Unsafe(&'static str),
}

const NOT_HANDLERS: [&str; 5] = ["on", "once", "one", "only", "online"];
const URL_ATTRIBUTES: [&str; 7] = ["href", "src", "action", "formaction", "poster", "data", "xlink:href"];
const MEDIA_ELEMENTS: [&str; 4] = ["img", "audio", "video", "source"];

/// The context of the attribute `name`, in lower case, on `tag`.
pub(super) fn value_context(tag: &TagToken, name: &str, text: &str) -> ValueContext {
    let htmx_name = name.strip_prefix("data-").unwrap_or(name);
    if name == "srcdoc" {
        ValueContext::Unsafe("`srcdoc` is read as a whole document")
    } else if htmx_name == "hx-trigger" {
        ValueContext::Unsafe("HTMX runs parts of `hx-trigger` as code")
    } else if matches!(name, "to" | "from" | "by" | "values") && animates_link(tag, text) {
        ValueContext::Unsafe("this animation sets a link's address")
    } else if URL_ATTRIBUTES.contains(&name) {
        let is_media = MEDIA_ELEMENTS.contains(&tag.name.lower.as_str());
        ValueContext::Url(if is_media { UrlCheck::Media } else { UrlCheck::Document })
    } else if is_code(name, htmx_name) {
        ValueContext::Code
    } else {
        ValueContext::Text
    }
}

fn is_code(name: &str, htmx_name: &str) -> bool {
    (name.starts_with("on") && !NOT_HANDLERS.contains(&name))
        || htmx_name.starts_with("hx-on")
        || matches!(htmx_name, "hx-vals" | "hx-vars" | "hx-headers")
        || ["x-", "v-", "@", ":"].iter().any(|prefix| name.starts_with(prefix))
}

fn animates_link(tag: &TagToken, text: &str) -> bool {
    let mut targets = tag.attributes().filter(|each| each.name.lower == "attributename");
    matches!(tag.name.lower.as_str(), "animate" | "set")
        && targets.any(|target| {
            let name = htmlize::unescape_attribute(target.written_value(text));
            target.mustaches().next().is_some() || name.trim().to_ascii_lowercase().ends_with("href")
        })
}

/// Whether setting the property `name`, in lower case, makes the browser parse HTML.
pub(super) fn is_markup_property(name: &str) -> bool {
    matches!(name.replace('-', "").as_str(), "innerhtml" | "outerhtml" | "srcdoc")
}

/// Whether an attribute is an instruction to a hydrating framework rather than HTML.
pub(super) fn is_for_client(name: &str, value: &str) -> bool {
    let value = value.trim();
    let is_single_braced = value.starts_with('{') && !value.starts_with("{{") && value.ends_with('}');
    matches!(name, "w-ref" | "f-ref" | "f-slotted" | "f-children") || (name.starts_with('@') && is_single_braced)
}
