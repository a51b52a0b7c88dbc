//! Numbers the bindings that a plugin is told about, and asks the plugin for the text of each marker.

use crate::plugin::{Hook, Plugin, Spot};

/// A client numbers bindings within a component's content, a branch or a loop's item. This is the count in one of those.
#[derive(Clone, Copy, Default)]
pub(in crate::link) struct Numbering {
    next: usize,
    depth: usize,
}

/// A binding, condition, loop or element that the plugin is told about. [`Spot`] explains the fields.
pub(in crate::link) struct Mark {
    pub(super) id: u32,
    index: usize,
    count: usize,
    depth: usize,
    name: String,
    pub(in crate::link) is_raw: bool,
    pub(super) is_text: bool,
}

pub(in crate::link) struct Markers<'a> {
    plugin: Option<&'a dyn Plugin>,
    numbering: Numbering,
}

impl<'a> Markers<'a> {
    pub(in crate::link) fn new(plugin: Option<&'a dyn Plugin>) -> Self {
        Self { plugin, numbering: Numbering::default() }
    }

    /// A mark that takes the next `count` numbers.
    pub(super) fn next_mark(&mut self, id: u32, count: usize, name: String) -> Mark {
        let Numbering { next: index, depth } = self.numbering;
        self.numbering.next += count;
        Mark { id, index, count, depth, name, is_raw: false, is_text: false }
    }

    /// Numbers from 0, one level deeper. Returns the outer numbering, for [`Self::restore`].
    pub(super) fn nest(&mut self) -> Numbering {
        let inner = Numbering { next: 0, depth: self.numbering.depth + 1 };
        std::mem::replace(&mut self.numbering, inner)
    }

    /// Numbers from 0, at the depth of an entry. Returns the outer numbering, for [`Self::restore`].
    pub(in crate::link) fn restart(&mut self) -> Numbering {
        std::mem::take(&mut self.numbering)
    }

    pub(in crate::link) fn restore(&mut self, outer: Numbering) {
        self.numbering = outer;
    }

    /// What the plugin writes at a hook, if there is a plugin. `component` is the tag of the enclosing component.
    pub(super) fn text(&self, hook: Hook, mark: &Mark, component: Option<&str>) -> Option<String> {
        let Mark { id, index, count, depth, ref name, is_raw, is_text } = *mark;
        Some(self.plugin?.mark(hook, &Spot { component, id, index, count, depth, name, is_raw, is_text }))
    }
}
