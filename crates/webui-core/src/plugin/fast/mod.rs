//! The plugins for `@microsoft/fast-element` 3, and for version 2 with `@microsoft/fast-html`.

mod attributes;
mod callee;
mod expression;
mod template;
mod text;

use super::{ComponentSource, Hook, POSITION, Plugin, Spot, Templates};
use crate::Result;

pub(super) enum Fast {
    V2,
    V3,
}

impl Plugin for Fast {
    fn mark(&self, hook: Hook, spot: &Spot<'_>) -> String {
        match hook {
            _ if spot.component.is_none() => String::new(),
            // FAST reads triple braces as a <div> with a binding of its `innerHTML`.
            Hook::BindingStart if spot.is_raw => format!("<div{}>", self.mark(Hook::Element, spot)),
            Hook::BindingEnd if spot.is_raw => "</div>".to_owned(),
            // FAST takes a lone text node between markers for that of a binding, and would replace it.
            Hook::ConditionEnd if spot.is_text => {
                format!("<!---->{}", self.mark(hook, &Spot { is_text: false, ..*spot }))
            }
            _ => match self {
                Fast::V2 => mark_v2(hook, spot),
                Fast::V3 => mark_v3(hook, spot),
            },
        }
    }

    fn templates(&self) -> Option<Templates> {
        Some(Templates::Markup)
    }

    fn client_template(&self, component: ComponentSource<'_>) -> Result<String> {
        template::print(component, self)
    }
}

fn mark_v3(hook: Hook, spot: &Spot<'_>) -> String {
    match hook {
        Hook::BindingStart | Hook::ConditionStart | Hook::LoopStart => "<!--fe:b-->".to_owned(),
        Hook::BindingEnd | Hook::ConditionEnd | Hook::LoopEnd => "<!--fe:/b-->".to_owned(),
        Hook::ItemStart => "<!--fe:r-->".to_owned(),
        Hook::ItemEnd => "<!--fe:/r-->".to_owned(),
        Hook::Element if spot.count > 0 => format!(" data-fe=\"{}\"", spot.count),
        _ => String::new(),
    }
}

fn mark_v2(hook: Hook, spot: &Spot<'_>) -> String {
    let Spot { index, count, depth, .. } = *spot;
    // The client pairs markers by name alone, so one that is nested must not share it.
    let content = |edge: &str| format!("<!--fe-b$${edge}$${index}$$v{depth}$$fe-b-->");
    match hook {
        Hook::BindingStart | Hook::ConditionStart | Hook::LoopStart => content("start"),
        Hook::BindingEnd | Hook::ConditionEnd | Hook::LoopEnd => content("end"),
        Hook::ItemStart => format!("<!--fe-repeat$$start$${POSITION}$$fe-repeat-->"),
        Hook::ItemEnd => format!("<!--fe-repeat$$end$${POSITION}$$fe-repeat-->"),
        Hook::Element if count == 1 => format!(" data-fe-b-{index}"),
        Hook::Element if count > 1 => format!(" data-fe-c-{index}-{count}"),
        _ => String::new(),
    }
}
