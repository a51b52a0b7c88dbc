//! Finds the flat loops: those whose rows are only static text and values of the item.

use super::{Address, Base, Op, Operand, Register};
use crate::tree::Escape;

/// A run of the program's static text.
#[derive(Clone, Copy, Default)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) length: u32,
}

/// Static text, and then the value that is `offset` words into the row.
pub(crate) struct Cell {
    pub(crate) text: Span,
    pub(crate) offset: u32,
}

pub(crate) struct FlatLoop {
    /// The address of its `NextRow`.
    pub(crate) next_row: Address,
    /// Where the page goes on after at least one row.
    pub(crate) end: Address,
    /// Whether the cells are members of the item. If not, each is the item itself.
    pub(crate) reads_members: bool,
    pub(crate) cells: Vec<Cell>,
    pub(crate) last_text: Span,
}

/// In the order of their addresses, since no flat loop holds another.
pub(in crate::link) fn find(ops: &[Op], operands: &[Operand]) -> Vec<FlatLoop> {
    let flat_loop = |op: &Op| match *op {
        Op::Loop { item, target, .. } => FlatLoop::of(ops, operands, item, target),
        _ => None,
    };
    ops.iter().filter_map(flat_loop).collect()
}

impl FlatLoop {
    fn of(ops: &[Op], operands: &[Operand], item: Register, next_row: Address) -> Option<Self> {
        let Op::NextRow { body, target: end } = ops[next_row as usize] else { return None };
        let (mut cells, mut text, mut steps) = (Vec::new(), Span::default(), None);
        for op in &ops[body as usize..next_row as usize] {
            match *op {
                Op::Text { start, length } if text.length == 0 => text = Span { start, length },
                Op::Write { value, escape: Escape::Html } => {
                    let Operand { base, path, .. } = &operands[value as usize];
                    let is_of_item = matches!(*base, Base::Register(register) if register == item);
                    if !is_of_item || path.len() > 1 || *steps.get_or_insert(path.len()) != path.len() {
                        return None;
                    }
                    let offset = path.first().map_or(0, |step| step.offset);
                    cells.push(Cell { text: std::mem::take(&mut text), offset });
                }
                _ => return None,
            }
        }
        Some(Self { next_row, end, reads_members: steps? == 1, cells, last_text: text })
    }
}
