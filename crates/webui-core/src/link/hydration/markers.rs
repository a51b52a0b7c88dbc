//! Calls a plugin's hooks, and counts the bindings that they are told about.

use crate::link::program::{Address, Op};
use crate::link::values::ValueRef;
use crate::link::{LinkPoint, Linker, Mode};
use crate::names::is_name;
use crate::plugin::{Hook, NONCE, POSITION, Spot};
use crate::resolve::{Head, Visible};
use crate::tree::print;
use crate::tree::{Attribute, Branch, Escape, Kind, Role};

/// What a listener calls its event, and FAST's context.
const EVENT_NAMES: [&str; 3] = ["e", "$e", "$c"];

/// A component's content, a branch or a loop's item: the unit in which a client numbers its bindings.
#[derive(Clone, Copy, Default)]
pub(in crate::link) struct Numbering {
    next: usize,
    depth: usize,
}

/// A binding, condition, loop or element that the plugin is told about.
pub(in crate::link) struct Mark {
    id: u32,
    index: usize,
    count: usize,
    depth: usize,
    name: String,
    pub(in crate::link) is_raw: bool,
    is_text: bool,
}

impl<'a> Linker<'a> {
    /// Whether hooks are called here. A comment cannot stand in a tag, a title or a script.
    pub(in crate::link) fn is_marked(&self, point: &LinkPoint<'a>) -> bool {
        self.page.plugin.is_some() && point.is_marked && point.mode == Mode::Write
    }

    pub(in crate::link) fn next_mark(&mut self, id: u32, count: usize, name: String) -> Mark {
        self.numbering.next += count;
        Mark {
            id,
            index: self.numbering.next - count,
            count,
            depth: self.numbering.depth,
            name,
            is_raw: false,
            is_text: false,
        }
    }

    /// The mark for an expression, if hooks are called here.
    pub(in crate::link) fn mark_for(&mut self, expression: u32, point: &LinkPoint<'a>) -> Option<Mark> {
        self.is_marked(point)
            .then(|| self.next_mark(expression, 1, print::expression(self.template(point), expression)))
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
        let (Some(plugin), Some(Mark { id, index, count, depth, name, is_raw, is_text })) = (self.page.plugin, mark)
        else {
            return;
        };
        let component = point.owner.map(|owner| self.app.components[owner as usize].tag.as_str());
        let spot = Spot {
            component,
            id: *id,
            index: *index,
            count: *count,
            depth: *depth,
            name,
            is_raw: *is_raw,
            is_text: *is_text,
        };
        for (number, part) in plugin.mark(hook, &spot).split(POSITION).enumerate() {
            if let Some(position) = position.filter(|_| number > 0) {
                let value = self.operand(position);
                self.code.emit(Op::Write { value, escape: Escape::Html });
            }
            self.added(part, point);
        }
    }

    /// Calls a hook that belongs to no binding.
    pub(in crate::link) fn plain_hook(&mut self, hook: Hook, point: &LinkPoint<'a>) {
        let mark = self.is_marked(point).then(|| self.next_mark(0, 0, String::new()));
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

    /// Links a view of its own, which numbers its bindings from 0.
    pub(in crate::link) fn numbered_apart(&mut self, link: impl FnOnce(&mut Self)) {
        let inner = Numbering { next: 0, depth: self.numbering.depth + 1 };
        let outer = std::mem::replace(&mut self.numbering, inner);
        link(self);
        self.numbering = outer;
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
            _ => true,
        };
        let count = template.nodes(attributes).iter().filter_map(|node| node.kind.as_ref()).filter(is_bound).count();
        let mark = Some(self.next_mark(attributes, count, tag.to_owned()));
        self.hook(Hook::Element, &mark, point);
    }

    /// The paths in `@click="{remove(e, item.id)}"` are read only in the browser.
    pub(in crate::link) fn send_listener_arguments(&mut self, listener: &Attribute, point: &LinkPoint<'a>) {
        let code = listener.value.and_then(|value| self.template(point).sole_text(value)).unwrap_or_default();
        let list = code.split_once('(').and_then(|(_, rest)| rest.rsplit_once(')')).map_or("", |(list, _)| list);
        // Every second part between quotes is a string.
        for path in list.split(['\'', '"']).step_by(2).flat_map(|code| code.split(',')).map(str::trim) {
            let mut names = path.split('.');
            let is_variable = |name: &str| {
                point.scope.visible().iter().any(|it| matches!(it, Visible::Variable(own, _) if *own == name))
            };
            let is_value = |name: &&str| is_name(name) && (!EVENT_NAMES.contains(name) || is_variable(name));
            if let Some(name) = names.next().filter(is_value) {
                let start = self.lookup(Head::Name { name, up: 0, own: false }, &point.scope);
                let value_ref = names.fold(start, |value_ref, name| self.field(value_ref, name));
                self.send_if_in_browser(&value_ref, point);
            }
        }
    }

    /// Marks a chain as a condition and then, for the rest of it, a second one.
    pub(in crate::link) fn marked_branches(&mut self, branches: &'a [Branch], point: &LinkPoint<'a>) {
        let Some((first, rest)) = branches.split_first() else { return };
        let Some(condition) = first.condition else { return self.block(first.body, point) };
        let is_text = self.is_text(first.body, point);
        let mark = self.mark_for(condition, point).map(|mark| Mark { is_text, ..mark });
        self.hook(Hook::ConditionStart, &mark, point);
        self.code.site.expression = Some(condition);
        let skips = self.jump_if(false, condition, point);
        self.numbered_apart(|linker| linker.block(first.body, point));
        self.marked_otherwise(Hook::ConditionEnd, &mark, Taken::GoesOn(skips), rest, point);
    }

    fn is_text(&self, block: u32, point: &LinkPoint<'a>) -> bool {
        self.template(point).sole_text(block).is_some_and(|text| !text.is_empty() && !text.contains('<'))
    }

    /// Ends a condition or a loop, and links the branches that apply when it wrote nothing.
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
        let second =
            Some(Mark { is_text, ..self.next_mark(mark.as_ref().map_or(0, |first| first.id), 1, "else".to_owned()) });
        let (Taken::GoesOn(jumps) | Taken::Jumps(jumps)) = &taken;
        let path = |linker: &mut Self, is_otherwise: bool| {
            linker.hook(end, mark, point);
            linker.hook(Hook::ConditionStart, &second, point);
            linker.depth += 1;
            if is_otherwise && !linker.is_exhausted() {
                linker.numbered_apart(|linker| linker.marked_branches(branches, point));
            }
            linker.depth -= 1;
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
    /// To the next instruction. These jumps are taken otherwise.
    GoesOn(Vec<Address>),
    /// By these jumps. Otherwise it goes to the next instruction.
    Jumps(Vec<Address>),
}
