//! Turns the attributes of a component or an include into the values that it sees.

use super::program::Op;
use super::values::ValueRef;
use super::{LinkPoint, Linker, Mode};
use crate::names::attribute_key;
use crate::pack::json;
use crate::resolve::{Attributes, Passed};
use crate::tree::{Attribute, Kind, Role, Template};
use crate::value::Value;

impl<'a> Linker<'a> {
    /// Values that take work are lazy, so nothing is computed or awaited for an unread attribute.
    pub(super) fn arguments(&mut self, block: u32, callee: u32, point: &LinkPoint<'a>) -> Attributes<ValueRef> {
        let callee = self.resolver.names(callee);
        let point = LinkPoint { mode: Mode::Capture, ..point.unfiltered() };
        let mut passed = Attributes::<ValueRef>::new();
        for node in self.template(&point).nodes(block) {
            let Some(kind) = &node.kind else { continue };
            let mut keys = Vec::new();
            collect_keys(self.template(&point), kind, &mut keys);
            self.budget.spend(keys.len());
            for key in keys.into_iter().filter(|key| callee.may_read_attribute(key)) {
                // As in HTML, the first attribute of a name wins.
                if matches!(passed.get(&key), Some(Passed { is_conditional: false, .. })) {
                    continue;
                }
                self.locate(node, &point);
                let (value_ref, is_conditional) = if let Kind::Attribute(attribute) = kind {
                    (self.argument(attribute, &point), false)
                } else {
                    (self.lazy(|linker| linker.conditional(kind, &key, &point)), true)
                };
                let value_ref = match passed.get(&key) {
                    Some(earlier) => earlier.value.clone().or(value_ref),
                    None => value_ref,
                };
                passed.insert(key, Passed::new(value_ref, is_conditional));
            }
        }
        passed
    }

    fn argument(&mut self, attribute: &'a Attribute, point: &LinkPoint<'a>) -> ValueRef {
        let Some(value) = attribute.value else { return self.values.constant(Value::Boolean(true)) };
        let template = self.template(point);
        if let Some(text) = template.sole_text(value) {
            let text = htmlize::unescape_attribute(text);
            let is_json = text.trim_start().starts_with(['[', '{']) && json::is_valid(&text);
            return if is_json {
                self.values.json_constant(text.into_owned())
            } else {
                self.values.text_constant(&text)
            };
        }
        match template.sole_binding(value) {
            Some(binding) if attribute.role() == Role::Boolean => self.lazy(|linker| {
                let value = linker.subject(binding.value, point);
                let falsy = linker.negation(&value);
                linker.negation(&falsy)
            }),
            Some(binding) => self.lazy(|linker| linker.subject(binding.value, point)),
            None => self.lazy(|linker| {
                linker.code.emit(Op::Hold);
                linker.block(value, point);
                let to = linker.register();
                linker.code.emit(Op::Capture { to });
                ValueRef::register(to, Vec::new())
            }),
        }
    }

    /// The value of the attribute `key` within a condition among the attributes, or else missing.
    fn conditional(&mut self, kind: &'a Kind, key: &str, point: &LinkPoint<'a>) -> ValueRef {
        let (to, missing) = (self.register(), self.values.constant(Value::Missing));
        let mut shapes = self.copy(to, &missing).shapes();
        self.branches_with(kind.branches(), point, |linker, body| {
            let template = linker.template(point);
            let kinds = template.nodes(body).iter().filter_map(|node| node.kind.as_ref());
            let mut found: Option<ValueRef> = None;
            for kind in kinds {
                let value_ref = match kind {
                    Kind::Attribute(it) if attribute_key(&it.name) == key => linker.argument(it, point),
                    Kind::Condition(_) => linker.conditional(kind, key, point),
                    Kind::Text(_) | Kind::Binding(_) | Kind::Loop(_) | Kind::With(_) | Kind::Tag(_) => continue,
                    Kind::Attribute(_) | Kind::Include(_) | Kind::Instance(_) | Kind::Slot(_) | Kind::Slotted(_) => {
                        continue;
                    }
                    Kind::Landmark(_) | Kind::Boundary(_) | Kind::Route(_) | Kind::Outlet(_) => continue,
                };
                found = Some(found.map_or(value_ref.clone(), |earlier| earlier.or(value_ref)));
            }
            shapes.extend(found.map(|value_ref| linker.copy(to, &value_ref).shapes()).unwrap_or_default());
        });
        ValueRef::register(to, shapes)
    }

    /// Links a value so that its instructions, if it needs any, run when it is first read.
    pub(super) fn lazy(&mut self, value: impl FnOnce(&mut Self) -> ValueRef) -> ValueRef {
        let to = self.register();
        let start = self.code.emit(Op::Lazy { to, target: 0 });
        let outer_peak = self.functions.begin_lazy();
        let value_ref = value(self);
        self.functions.end_lazy(outer_peak);
        if self.code.ops.len() == start as usize + 1 && self.code.retract() {
            return value_ref;
        }
        let value = self.values.operand(&value_ref);
        self.code.emit(Op::Yield { value });
        self.code.land([start]);
        ValueRef::register(to, value_ref.shapes())
    }
}

/// The keys of the attributes that a node among attributes may pass.
fn collect_keys(template: &Template, kind: &Kind, keys: &mut Vec<String>) {
    match kind {
        Kind::Attribute(attribute) => {
            let key = attribute_key(&attribute.name);
            if !keys.contains(&key) {
                keys.push(key);
            }
        }
        Kind::Condition(condition) => {
            let nodes = condition.branches.iter().flat_map(|branch| template.nodes(branch.body));
            nodes.filter_map(|node| node.kind.as_ref()).for_each(|kind| collect_keys(template, kind, keys));
        }
        Kind::Text(_) | Kind::Binding(_) | Kind::Loop(_) | Kind::With(_) | Kind::Tag(_) => {}
        Kind::Include(_) | Kind::Instance(_) | Kind::Slot(_) | Kind::Slotted(_) | Kind::Landmark(_) => {}
        Kind::Boundary(_) | Kind::Route(_) | Kind::Outlet(_) => {}
    }
}
