//! Writes a plugin's markers around bindings, conditions and loops, and on elements.

use super::markers::Mark;
use crate::link::program::{Address, Op};
use crate::link::values::ValueRef;
use crate::link::{LinkPoint, Linker, Mode};
use crate::plugin::{Hook, NONCE, POSITION};
use crate::tree::print;
use crate::tree::{Branch, Escape, Kind, Role};

impl<'a> Linker<'a> {
    /// Whether hooks are called here. A comment cannot stand in a tag, a title or a script.
    pub(in crate::link) fn is_marked(&self, point: &LinkPoint<'a>) -> bool {
        self.page.plugin.is_some() && point.is_marked && point.mode == Mode::Write
    }

    /// The mark for an expression, if hooks are called here.
    pub(in crate::link) fn mark_for(&mut self, expression: u32, point: &LinkPoint<'a>) -> Option<Mark> {
        self.is_marked(point)
            .then(|| self.markers.next_mark(expression, 1, print::expression(self.template(point), expression)))
    }

    pub(in crate::link) fn hook(&mut self, hook: Hook, mark: &Option<Mark>, point: &LinkPoint<'a>) {
        self.hook_at(hook, mark, None, point);
    }

    /// `position` is the index of the loop's item.
    pub(in crate::link) fn hook_at(
        &mut self,
        hook: Hook,
        mark: &Option<Mark>,
        position: Option<&ValueRef>,
        point: &LinkPoint<'a>,
    ) {
        let Some(mark) = mark else { return };
        let component = point.owner.map(|owner| self.app.components[owner as usize].tag.as_str());
        let Some(text) = self.markers.text(hook, mark, component) else { return };
        for (number, part) in text.split(POSITION).enumerate() {
            if let Some(position) = position.filter(|_| number > 0) {
                let value = self.values.operand(position);
                self.code.emit(Op::Write { value, escape: Escape::Html });
            }
            self.added(part, point);
        }
    }

    /// Calls a hook that belongs to no binding.
    pub(in crate::link) fn plain_hook(&mut self, hook: Hook, point: &LinkPoint<'a>) {
        let mark = self.is_marked(point).then(|| self.markers.next_mark(0, 0, String::new()));
        self.hook(hook, &mark, point);
    }

    /// Writes markup that the renderer adds, with the nonce wherever it has [`NONCE`].
    pub(in crate::link) fn added(&mut self, html: &str, point: &LinkPoint<'a>) {
        for (number, part) in html.split(NONCE).enumerate() {
            if number > 0 && self.page.selection.has_nonce && point.mode != Mode::Seek {
                self.code.emit(Op::Nonce);
            }
            self.markup(part, point);
        }
    }

    /// Links a component's content, a branch or a loop's item, whose bindings are numbered from 0.
    pub(in crate::link) fn numbered_apart(&mut self, link: impl FnOnce(&mut Self)) {
        let outer = self.markers.nest();
        link(self);
        self.markers.restore(outer);
    }

    /// Tells the plugin of an element whose attributes have just been written.
    pub(in crate::link) fn mark_element(&mut self, tag: &str, attributes: u32, point: &LinkPoint<'a>) {
        if !self.is_marked(point) {
            return;
        }
        let template = self.template(point);
        let is_bound = |kind: &&Kind| match kind {
            Kind::Text(_) => false,
            Kind::Attribute(it) if it.role() == Role::Plain => {
                it.value.is_some_and(|it| template.sole_text(it).is_none())
            }
            Kind::Attribute(it) => it.role() != Role::Key,
            Kind::Binding(_) | Kind::Condition(_) | Kind::Loop(_) | Kind::With(_) | Kind::Tag(_) => true,
            Kind::Include(_) | Kind::Instance(_) | Kind::Slot(_) | Kind::Slotted(_) => true,
            Kind::Landmark(_) | Kind::Boundary(_) | Kind::Route(_) | Kind::Outlet(_) => true,
        };
        let count = template.nodes(attributes).iter().filter_map(|node| node.kind.as_ref()).filter(is_bound).count();
        let mark = Some(self.markers.next_mark(attributes, count, tag.to_owned()));
        self.hook(Hook::Element, &mark, point);
    }

    /// Marks the first branch of a chain as one condition, and the remaining branches as a second condition.
    pub(in crate::link) fn marked_branches(&mut self, branches: &'a [Branch], point: &LinkPoint<'a>) {
        let Some((first, rest)) = branches.split_first() else { return };
        let Some(condition) = first.condition else { return self.block(first.body, point) };
        let is_text = self.is_text(first.body, point);
        let mut mark = self.mark_for(condition, point);
        mark.iter_mut().for_each(|mark| mark.is_text = is_text);
        self.hook(Hook::ConditionStart, &mark, point);
        self.code.site.expression = Some(condition);
        let skips = self.jump_if(false, condition, point);
        self.numbered_apart(|linker| linker.block(first.body, point));
        self.marked_otherwise(Hook::ConditionEnd, &mark, Taken::GoesOn(skips), rest, point);
    }

    fn is_text(&self, block: u32, point: &LinkPoint<'a>) -> bool {
        self.template(point).sole_text(block).is_some_and(|text| !text.is_empty() && !text.contains('<'))
    }

    /// Ends a condition or a loop, and links the branches that apply when its body was not written.
    pub(in crate::link) fn marked_otherwise(
        &mut self,
        end: Hook,
        mark: &Option<Mark>,
        taken: Taken,
        branches: &'a [Branch],
        point: &LinkPoint<'a>,
    ) {
        if branches.is_empty() {
            let (Taken::GoesOn(jumps) | Taken::Jumps(jumps)) = taken;
            self.code.land(jumps);
            return self.hook(end, mark, point);
        }
        let is_text = matches!(branches, [Branch { condition: None, body }] if self.is_text(*body, point));
        let id = mark.as_ref().map_or(0, |first| first.id);
        let mut second = self.markers.next_mark(id, 1, "else".to_owned());
        second.is_text = is_text;
        let second = Some(second);
        let (Taken::GoesOn(jumps) | Taken::Jumps(jumps)) = &taken;
        let path = |linker: &mut Self, is_otherwise: bool| {
            linker.hook(end, mark, point);
            linker.hook(Hook::ConditionStart, &second, point);
            linker.budget.enter_block();
            if is_otherwise && !linker.is_exhausted() {
                linker.numbered_apart(|linker| linker.marked_branches(branches, point));
            }
            linker.budget.leave_block();
        };
        let jumps_when_taken = matches!(taken, Taken::Jumps(_));
        path(self, jumps_when_taken);
        let done = self.code.emit(Op::Jump { target: 0 });
        self.code.land(jumps.iter().copied());
        path(self, !jumps_when_taken);
        self.code.land([done]);
        self.hook(Hook::ConditionEnd, &second, point);
    }
}

/// How the code goes on after a body that was written.
pub(in crate::link) enum Taken {
    /// The body runs on to the next instruction. These jumps are taken if the body is skipped.
    GoesOn(Vec<Address>),
    /// The body ends with these jumps. The next instruction runs if the body is skipped.
    Jumps(Vec<Address>),
}
