//! Notes what an entry gives its components, since no template in the browser could work that out.

use crate::escape::html::escaped;
use crate::link::program::{Gift, Op};
use crate::link::values::ValueRef;
use crate::link::{LinkPoint, Linker};
use crate::names::attribute_key;
use crate::resolve::{Attributes, Passed};
use crate::tree::Kind;

impl<'a> Linker<'a> {
    /// Whether the page ends with a list of what was given.
    pub(in crate::link) fn lists_given(&self) -> bool {
        self.page.is_whole() && self.page.plugin.is_some_and(|plugin| plugin.needs_given_values())
    }

    /// Writes `data-w-given="number key…"`. An attribute that is plain text says its own value.
    pub(in crate::link) fn give(&mut self, attributes: u32, passed: &mut Attributes<ValueRef>, point: &LinkPoint<'a>) {
        let template = self.template(point);
        let mut gifts: Vec<Gift> = Vec::new();
        for node in template.nodes(attributes) {
            let Some(Kind::Attribute(attribute)) = &node.kind else { continue };
            let key = attribute_key(&attribute.name);
            let is_text = attribute.value.is_some_and(|value| template.sole_text(value).is_some());
            let Some(Passed { value: value_ref, .. }) = passed.get_mut(&key).filter(|_| !is_text) else { continue };
            // With a shape of its own, it is sent with what this component reads and no more.
            let own = self.shapes.add();
            self.shapes.flow(&value_ref.shapes(), own);
            value_ref.0.iter_mut().for_each(|alternative| alternative.shapes = vec![own]);
            gifts.push(Gift { key, value: self.operand(value_ref), root: self.shapes.roots.len() });
            self.shapes.roots.push(own);
        }
        if gifts.is_empty() {
            return;
        }
        let keys: String = gifts.iter().map(|gift| format!(" {}", escaped(&gift.key))).collect();
        self.markup(" data-w-given=\"", point);
        self.code.emit(Op::Give { gifts: self.gifts.len() as u32 });
        self.markup(&format!("{keys}\""), point);
        self.gifts.push(gifts);
    }
}
