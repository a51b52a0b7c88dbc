//! Notes what an entry gives its components, since no template in the browser could work that out.

use crate::escape::html::escaped;
use crate::link::program::{Gift, Op};
use crate::link::values::ValueRef;
use crate::link::{LinkPoint, Linker};
use crate::names::attribute_key;
use crate::resolve::{Attributes, Passed};
use crate::tree::Kind;

impl<'a> Linker<'a> {
    /// Whether the page ends with a list of the values that the entry gave its components.
    pub(in crate::link) fn lists_given(&self) -> bool {
        self.page.is_whole() && self.page.plugin.is_some_and(|plugin| plugin.needs_given_values())
    }

    /// Writes `data-w-given="number key…"`. An attribute of plain text is left out, since the browser can read its value.
    pub(in crate::link) fn give(&mut self, attributes: u32, passed: &mut Attributes<ValueRef>, point: &LinkPoint<'a>) {
        let template = self.template(point);
        let mut gifts: Vec<Gift> = Vec::new();
        for node in template.nodes(attributes) {
            let Some(Kind::Attribute(attribute)) = &node.kind else { continue };
            let key = attribute_key(&attribute.name);
            let is_text = attribute.value.is_some_and(|value| template.sole_text(value).is_some());
            let Some(Passed { value: value_ref, .. }) = passed.get_mut(&key).filter(|_| !is_text) else { continue };
            // The value gets a shape of its own, so that only what this component reads of it is sent.
            let own = self.values.shapes.add();
            self.values.shapes.flow(&value_ref.shapes(), own);
            value_ref.0.iter_mut().for_each(|alternative| alternative.shapes = vec![own]);
            gifts.push(Gift { key, value: self.values.operand(value_ref), root: self.values.shapes.roots.len() });
            self.values.shapes.roots.push(own);
        }
        if gifts.is_empty() {
            return;
        }
        let keys: String = gifts.iter().map(|gift| format!(" {}", escaped(&gift.key))).collect();
        self.markup(" data-w-given=\"", point);
        self.code.emit(Op::Give { gifts: self.code.gifts.len() as u32 });
        self.markup(&format!("{keys}\""), point);
        self.code.gifts.push(gifts);
    }
}
