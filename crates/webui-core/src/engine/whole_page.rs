//! Writes a page whose trace is complete and needs no fiber, as that of most small pages is.
//!
//! It allocates nothing once its buffers have grown, and it copies long static text only once: straight from the
//! program to the host's memory.

use super::player::{Player, Position, Splice};
use crate::link::Program;
use crate::pack::tape::slot;
use crate::wire::head;

/// A page that has been written, and the buffers for the next.
#[derive(Default)]
pub struct WholePage {
    bytes: Vec<u8>,
    holds: Vec<usize>,
    splices: Vec<Splice>,
}

impl WholePage {
    /// Writes the page, and gives its length. Gives `None` if the trace needs a [`Render`](super::Render).
    pub fn write(&mut self, program: &Program, words: &[u32], units: &[u16], strict: bool) -> Option<usize> {
        let Self { bytes, holds, splices } = self;
        bytes.clear();
        holds.clear();
        splices.clear();
        let (head::TRACE, first) = slot(words, 0) else { return None };
        let player = Player { program, strict, output: bytes, holds, splices: Some(splices) };
        let unusual = player.play(words, units, &mut Position { word: first as usize, unit: 0 }, usize::MAX);
        unusual.is_none().then(|| self.length())
    }

    /// How many bytes the page has.
    pub fn length(&self) -> usize {
        self.bytes.len() + self.splices.iter().map(|splice| splice.text.len()).sum::<usize>()
    }

    /// Gives `receive` each piece of the page that was written with `program`, in order.
    pub fn pieces(&self, program: &Program, mut receive: impl FnMut(&[u8])) {
        let mut start = 0;
        for Splice { offset, text } in &self.splices {
            receive(self.bytes.get(start..*offset).unwrap_or_default());
            receive(program.text.get(text.clone()).unwrap_or_default());
            start = *offset;
        }
        receive(self.bytes.get(start..).unwrap_or_default());
    }
}
