//! Fills the slots of includes and light DOM components from their caller's children.

use super::functions::Parameter;
use super::program::Op;
use super::{LinkPoint, Linker, Mode};
use crate::tree::{Host, Kind, Slot, Template};

/// The children of one use of a template.
pub(super) enum Children<'a> {
    /// A block of the caller, and the point at which the caller wrote it.
    Written(u32, LinkPoint<'a>),
    /// The template is linked as the function with this index, so each of its callers passes the children.
    Unknown(usize),
}

/// A slot, and what surrounds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Opening<'a> {
    name: &'a str,
    host: Host,
    mode: Mode,
}

/// What goes into a slot.
pub(super) enum Filling<'a> {
    Nothing,
    Children(u32, LinkPoint<'a>),
    /// Only the caller of this function knows.
    FromCaller(usize),
}

impl<'a> Linker<'a> {
    pub(super) fn slot(&mut self, slot: &'a Slot, host: Host, point: &LinkPoint<'a>) {
        let opening = Opening { name: &slot.name, host, mode: point.mode };
        let fill = match self.filling(opening, point) {
            Filling::Children(children, there) => return self.block(children, &there),
            Filling::Nothing => None,
            Filling::FromCaller(function) => {
                let children = self.parameter(function, Parameter::Children(opening));
                let children = self.values.operand(&children);
                Some(self.code.emit(Op::Fill { children, target: 0 }))
            }
        };
        self.block(slot.fallback, &point.unfiltered());
        self.code.land(fill);
    }

    pub(super) fn filling(&self, opening: Opening<'a>, point: &LinkPoint<'a>) -> Filling<'a> {
        let Opening { name, host, mode } = opening;
        match point.children.as_deref() {
            Some(Children::Unknown(function)) => Filling::FromCaller(*function),
            Some(Children::Written(block, caller)) if has_content(self.template(caller), *block, name, false) => {
                Filling::Children(*block, LinkPoint { host, mode, slot: Some(name), ..caller.clone() })
            }
            Some(Children::Written(..)) | None => Filling::Nothing,
        }
    }
}

/// Whether a direct child puts anything into the slot `name`. Whitespace alone fills no slot, so it
/// counts only if `with_whitespace`.
pub(super) fn is_for_slot(template: &Template, kind: &Kind, name: &str, with_whitespace: bool) -> bool {
    match kind {
        Kind::Slotted(slotted) => slotted.name == name,
        Kind::Condition(_) | Kind::Loop(_) | Kind::With(_) | Kind::Boundary(_) => {
            kind.blocks().into_iter().any(|block| has_content(template, block, name, with_whitespace))
        }
        Kind::Text(text) => name.is_empty() && (with_whitespace || !text.trim_ascii().is_empty()),
        Kind::Binding(_) | Kind::Tag(_) | Kind::Attribute(_) | Kind::Include(_) | Kind::Instance(_) => name.is_empty(),
        Kind::Slot(_) | Kind::Landmark(_) | Kind::Route(_) | Kind::Outlet(_) => name.is_empty(),
    }
}

fn has_content(template: &Template, block: u32, name: &str, with_whitespace: bool) -> bool {
    let mut kinds = template.nodes(block).iter().filter_map(|node| node.kind.as_ref());
    kinds.any(|kind| is_for_slot(template, kind, name, with_whitespace))
}
