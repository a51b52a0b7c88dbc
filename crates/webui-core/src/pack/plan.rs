//! The state plan: what a program can read, as a graph of shapes.

use serde::Serialize;

use super::names::Names;

/// The index of a shape in its plan. The state itself has shape 0.
pub(crate) type ShapeId = u32;

/// The index of a [`Sent`] in its plan.
pub(crate) type SentId = u32;

#[derive(Debug, Default, Serialize)]
pub(crate) struct Plan {
    pub(crate) shapes: Vec<Shape>,
    /// What goes to the browser. The state itself is the first.
    #[serde(skip)]
    pub(crate) sent: Vec<Sent>,
    /// What is sent of each value that the entry gives a component.
    #[serde(skip)]
    pub(crate) sent_roots: Vec<Option<SentId>>,
}

/// What is read from an object or an array. Other values are packed whole, whatever their shape.
#[derive(Clone, Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Shape {
    /// In the order of their slots.
    pub(crate) members: Vec<Member>,
    /// The shape of its rows, if it is looped over.
    pub(crate) rows: Option<ShapeId>,
    /// About how many bytes of static text a row writes. It sizes the slices of long lists.
    pub(crate) row_weight: usize,
    /// How many loops go over its rows.
    #[serde(skip)]
    pub(crate) loops: usize,
    /// Whether the result of its `toJSON` is needed.
    pub(crate) plain: bool,
    /// Whether it is needed whole: as JSON, or for a helper.
    pub(crate) whole: bool,
    #[serde(skip)]
    pub(crate) names: Names<(usize, ShapeId)>,
}

/// What of a value goes to the browser.
#[derive(Debug, Default)]
pub(crate) struct Sent {
    pub(crate) shape: ShapeId,
    /// A component reads the value itself, if only to test it.
    pub(crate) is_read: bool,
    /// It is a row of a component's loop, so something must stand for it even if it is not read.
    pub(crate) is_counted: bool,
    pub(crate) is_whole: bool,
    pub(crate) fields: Vec<SentField>,
    pub(crate) rows: Option<SentId>,
}

#[derive(Debug)]
pub(crate) struct SentField {
    pub(crate) name: String,
    /// The name as JSON, and a colon.
    pub(crate) label: Vec<u8>,
    pub(crate) slot: u32,
    pub(crate) sent: SentId,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Member {
    pub(crate) name: String,
    pub(crate) shape: ShapeId,
}

impl Shape {
    /// Prepares [`Self::field`], once the members are known.
    pub(crate) fn index_names(&mut self) {
        let mut names = Names::default();
        for (slot, member) in self.members.iter().enumerate() {
            names.insert(member.name.as_bytes(), (slot, member.shape));
        }
        self.names = names;
    }

    /// The slot and the shape of a field.
    #[inline(always)]
    pub(crate) fn field(&self, name: &[u8]) -> Option<(usize, ShapeId)> {
        self.names.get(name)
    }
}
