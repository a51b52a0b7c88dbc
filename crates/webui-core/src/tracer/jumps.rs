//! Turns forward jumps into JavaScript, which has no `goto`: a jump breaks out of a block that ends at its target.

use std::collections::BTreeMap;

use crate::link::program::Address;

/// JavaScript parsers recurse on nested blocks.
const MOST_NESTED_BLOCKS: usize = 300;

/// The statements of one function, and the jumps among them.
#[derive(Default)]
pub(super) struct Listing {
    lines: Vec<String>,
    /// For each target that has not been reached yet, the first line that jumps to it.
    waiting: BTreeMap<Address, usize>,
    /// The targets that have been reached, in order, with the lines that their blocks hold.
    blocks: Vec<(Address, std::ops::Range<usize>)>,
}

impl Listing {
    pub(super) fn push(&mut self, line: String) {
        self.lines.push(line);
    }

    /// A statement for the next line, which goes to `target`.
    pub(super) fn jump(&mut self, target: Address) -> String {
        self.waiting.entry(target).or_insert(self.lines.len());
        format!("break to{target};")
    }

    pub(super) fn is_target(&self, address: Address) -> bool {
        self.waiting.contains_key(&address)
    }

    /// Notes that the next line is the code at `address`. Says whether anything jumps there.
    pub(super) fn arrive(&mut self, address: Address) -> bool {
        let Some(mut start) = self.waiting.remove(&address) else { return false };
        // Blocks must nest, so this one grows to hold each that it overlaps.
        for (_, inner) in self.blocks.iter().rev() {
            if inner.end <= start {
                break;
            }
            start = start.min(inner.start);
        }
        self.blocks.push((address, start..self.lines.len()));
        true
    }

    /// The code, unless it is nested too deeply.
    pub(super) fn finish(self) -> Option<String> {
        let mut openings = vec![Vec::new(); self.lines.len()];
        let mut closings = vec![0; self.lines.len()];
        for (target, lines) in self.blocks.into_iter().rev() {
            openings[lines.start].push(target);
            closings[lines.end - 1] += 1;
        }
        let (mut code, mut depth) = (String::new(), 0);
        for ((line, opened), closed) in self.lines.into_iter().zip(openings).zip(closings) {
            depth += opened.len();
            if depth > MOST_NESTED_BLOCKS {
                return None;
            }
            code.extend(opened.into_iter().map(|target| format!("to{target}: {{\n")));
            code.extend([line, "\n".to_owned(), "}\n".repeat(closed)]);
            depth -= closed;
        }
        Some(code)
    }
}
