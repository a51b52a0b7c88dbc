//! Calls a plugin's hooks, and counts the bindings that they are told about.

use crate::link::place::Place;
use crate::link::program::{Address, Op};
use crate::link::scope::{Head, Layer};
use crate::link::{Cursor, Linker, Mode};
use crate::names::is_name;
use crate::plugin::{Hook, NONCE, POSITION, Spot};
use crate::tree::print;
use crate::tree::{Attribute, Branch, Escape, Kind, Role};

/// What a listener calls its event, and FAST's context.
const EVENT_NAMES: [&str; 3] = ["e", "$e", "$c"];

/// A component's content, a branch or a loop's item: the unit in which a client numbers its bindings.
#[derive(Clone, Copy, Default)]
pub(in crate::link) struct View {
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
    pub(in crate::link) fn is_marked(&self, cursor: &Cursor<'a>) -> bool {
        self.page.plugin.is_some() && cursor.is_marked && cursor.mode == Mode::Write
    }

    pub(in crate::link) fn next_mark(&mut self, id: u32, count: usize, name: String) -> Mark {
        self.view.next += count;
        Mark { id, index: self.view.next - count, count, depth: self.view.depth, name, is_raw: false, is_text: false }
    }

    /// The mark for an expression, if hooks are called here.
    pub(in crate::link) fn mark_for(&mut self, expression: u32, cursor: &Cursor<'a>) -> Option<Mark> {
        self.is_marked(cursor)
            .then(|| self.next_mark(expression, 1, print::expression(self.template(cursor), expression)))
    }

    pub(in crate::link) fn hook(&mut self, hook: Hook, mark: &Option<Mark>, cursor: &Cursor<'a>) {
        self.hook_at(hook, mark, None, cursor);
    }

    /// `position` is the index of the loop's item.
    pub(in crate::link) fn hook_at(
        &mut self,
        hook: Hook,
        mark: &Option<Mark>,
        position: Option<&Place>,
        cursor: &Cursor<'a>,
    ) {
        let (Some(plugin), Some(Mark { id, index, count, depth, name, is_raw, is_text })) = (self.page.plugin, mark)
        else {
            return;
        };
        let component = cursor.owner.map(|owner| self.app.components[owner as usize].tag.as_str());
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
            self.added(part, cursor);
        }
    }

    /// Calls a hook that belongs to no binding.
    pub(in crate::link) fn plain_hook(&mut self, hook: Hook, cursor: &Cursor<'a>) {
        let mark = self.is_marked(cursor).then(|| self.next_mark(0, 0, String::new()));
        self.hook(hook, &mark, cursor);
    }

    /// Writes markup that the renderer adds, with the nonce wherever it has [`NONCE`].
    pub(in crate::link) fn added(&mut self, html: &str, cursor: &Cursor<'a>) {
        for (number, part) in html.split(NONCE).enumerate() {
            if number > 0 && self.page.selection.has_nonce && cursor.mode != Mode::Seek {
                self.code.emit(Op::Nonce);
            }
            self.markup(part, cursor);
        }
    }

    /// Links a view of its own, which numbers its bindings from 0.
    pub(in crate::link) fn in_view(&mut self, link: impl FnOnce(&mut Self)) {
        let inner = View { next: 0, depth: self.view.depth + 1 };
        let outer = std::mem::replace(&mut self.view, inner);
        link(self);
        self.view = outer;
    }

    /// Tells the plugin of an element whose attributes have just been written.
    pub(in crate::link) fn mark_element(&mut self, tag: &str, attributes: u32, cursor: &Cursor<'a>) {
        if !self.is_marked(cursor) {
            return;
        }
        let template = self.template(cursor);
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
        self.hook(Hook::Element, &mark, cursor);
    }

    /// The paths in `@click="{remove(e, item.id)}"` are read only in the browser.
    pub(in crate::link) fn send_listener_arguments(&mut self, listener: &Attribute, cursor: &Cursor<'a>) {
        let code = listener.value.and_then(|value| self.template(cursor).sole_text(value)).unwrap_or_default();
        let list = code.split_once('(').and_then(|(_, rest)| rest.rsplit_once(')')).map_or("", |(list, _)| list);
        // Every second part between quotes is a string.
        for path in list.split(['\'', '"']).step_by(2).flat_map(|code| code.split(',')).map(str::trim) {
            let mut names = path.split('.');
            let is_variable =
                |name: &str| cursor.scope.layers().any(|it| matches!(it, Layer::Variable(own, _) if *own == name));
            let is_value = |name: &&str| is_name(name) && (!EVENT_NAMES.contains(name) || is_variable(name));
            if let Some(name) = names.next().filter(is_value) {
                let start = self.resolve(Head::Name { name, up: 0, own: false }, &cursor.scope);
                let place = names.fold(start, |place, name| self.field(place, name));
                self.send_if_in_browser(&place, cursor);
            }
        }
    }

    /// Marks a chain as a condition and then, for the rest of it, a second one.
    pub(in crate::link) fn marked_branches(&mut self, branches: &'a [Branch], cursor: &Cursor<'a>) {
        let Some((first, rest)) = branches.split_first() else { return };
        let Some(condition) = first.condition else { return self.block(first.body, cursor) };
        let is_text = self.is_text(first.body, cursor);
        let mark = self.mark_for(condition, cursor).map(|mark| Mark { is_text, ..mark });
        self.hook(Hook::ConditionStart, &mark, cursor);
        self.code.site.expression = Some(condition);
        let skips = self.jump_if(false, condition, cursor);
        self.in_view(|linker| linker.block(first.body, cursor));
        self.marked_otherwise(Hook::ConditionEnd, &mark, Taken::GoesOn(skips), rest, cursor);
    }

    fn is_text(&self, block: u32, cursor: &Cursor<'a>) -> bool {
        self.template(cursor).sole_text(block).is_some_and(|text| !text.is_empty() && !text.contains('<'))
    }

    /// Ends a condition or a loop, and links the branches that apply when it wrote nothing.
    pub(in crate::link) fn marked_otherwise(
        &mut self,
        end: Hook,
        mark: &Option<Mark>,
        taken: Taken,
        branches: &'a [Branch],
        cursor: &Cursor<'a>,
    ) {
        if branches.is_empty() {
            let (Taken::GoesOn(jumps) | Taken::Jumps(jumps)) = taken;
            self.code.land(jumps);
            return self.hook(end, mark, cursor);
        }
        let is_text = matches!(branches, [Branch { condition: None, body }] if self.is_text(*body, cursor));
        let second =
            Some(Mark { is_text, ..self.next_mark(mark.as_ref().map_or(0, |first| first.id), 1, "else".to_owned()) });
        let (Taken::GoesOn(jumps) | Taken::Jumps(jumps)) = &taken;
        let path = |linker: &mut Self, is_otherwise: bool| {
            linker.hook(end, mark, cursor);
            linker.hook(Hook::ConditionStart, &second, cursor);
            linker.depth += 1;
            if is_otherwise && !linker.is_exhausted() {
                linker.in_view(|linker| linker.marked_branches(branches, cursor));
            }
            linker.depth -= 1;
        };
        let jumps_when_taken = matches!(taken, Taken::Jumps(_));
        path(self, jumps_when_taken);
        let done = self.code.emit(Op::Jump { target: 0 });
        self.code.land(jumps.iter().copied());
        path(self, !jumps_when_taken);
        self.code.land([done]);
        self.hook(Hook::ConditionEnd, &second, cursor);
    }
}

/// How the code goes on after a body that was written.
pub(in crate::link) enum Taken {
    /// To the next instruction. These jumps are taken otherwise.
    GoesOn(Vec<Address>),
    /// By these jumps. Otherwise it goes to the next instruction.
    Jumps(Vec<Address>),
}
