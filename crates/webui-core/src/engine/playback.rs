//! Follows the traces of a fiber. The host has run the template's logic, and the engine does the rest.
//!
//! A gap in a trace is filled by another trace, so the traces that are being read form a stack.

use std::sync::Arc;

use super::Settings;
use super::execute::Exit;
use super::fiber::{Attempt, Fiber, Stop};
use super::player::{Player, Position};
use super::read::{fetch, settle};
use crate::link::Program;
use crate::link::program::{Address, Op};
use crate::pack::tape::{Answer, Tape};
use crate::value::Value;
use crate::wire::{SLOT, cue, head};
use crate::{Code, Error};

/// Only the Node-API addon makes traces, so a WebAssembly build is made smaller by leaving this module out.
pub(super) const PLAYS_TRACES: bool = !cfg!(target_family = "wasm");

#[derive(Clone)]
struct Trace {
    tape: Arc<Tape>,
    position: Position,
    /// The word after its last cue.
    end: usize,
}

#[derive(Clone)]
struct Gap {
    tape: Arc<Tape>,
    index: u32,
    /// It is kept here and not on the tape, so that a trace is freed once the output has passed it.
    answer: Arc<Answer>,
}

#[derive(Clone)]
enum Frame {
    Trace(Trace),
    Gap(Gap),
    /// The instruction that ends the page or a part of a boundary, and the address that counts as its place.
    Finish(Op, Address),
}

/// The boundary that a fiber has reached.
struct Parts {
    address: Address,
    end: Address,
    content: Trace,
    fallback: u32,
    catch: u32,
}

pub(super) struct Playback {
    frames: Vec<Frame>,
    /// The engine runs instructions itself for as long as the fiber is before this address.
    runs_until: Address,
    parts: Option<Parts>,
}

impl Trace {
    fn of(tape: &Arc<Tape>) -> Option<Self> {
        let (head::TRACE, first) = tape.slot(0) else { return None };
        Some(Self {
            tape: Arc::clone(tape),
            position: Position { word: first as usize, unit: 0 },
            end: tape.words.len(),
        })
    }

    fn gap(&self, index: u32) -> Frame {
        Frame::Gap(Gap { tape: Arc::clone(&self.tape), index, answer: Arc::default() })
    }

    /// Passes over a long cue whose first two words have been read. Gives what is inside it.
    fn skip_long_cue(&mut self, end: u32) -> Self {
        let inside = Position { word: self.position.word + 1, ..self.position };
        let end = (end as usize).max(inside.word).min(self.end);
        let unit = self.tape.words.get(self.position.word).copied().unwrap_or_default();
        self.position = Position { word: end, unit: unit as usize };
        Self { tape: Arc::clone(&self.tape), position: inside, end }
    }
}

impl Playback {
    /// Gives `None` if the tape is no trace.
    pub(super) fn of_page(program: &Program, tape: &Arc<Tape>) -> Option<Self> {
        let trace = Frame::Trace(Trace::of(tape)?);
        Some(Self::new(Frame::Finish(Op::End, program.ops.len() as Address - 1), trace))
    }

    fn new(finish: Frame, first: Frame) -> Self {
        Self { frames: vec![finish, first], runs_until: 0, parts: None }
    }

    /// The playbacks for the content and for the catch of the boundary that has been reached.
    pub(super) fn boundary_parts(&self) -> Option<(Self, Self)> {
        let Parts { address, ref content, catch, .. } = *self.parts.as_ref()?;
        let part = |first| Self::new(Frame::Finish(Op::EndContent, address), first);
        Some((part(Frame::Trace(content.clone())), part(content.gap(catch))))
    }

    pub(super) fn begin_fallback(&mut self) {
        if let Some(Parts { address, end, content, fallback, .. }) = self.parts.take() {
            self.frames.extend([Frame::Finish(Op::EndFallback { target: end }, address), content.gap(fallback)]);
        }
    }
}

impl Fiber {
    pub(super) fn play(&mut self, program: &Program, settings: &Settings, limit: usize, fuel: &mut u32) -> Exit {
        let Some(mut playback) = self.playback.take() else { return Exit::Failed(damaged().into()) };
        playback.parts = None;
        let exit = loop {
            if self.output.len() >= limit || *fuel == 0 {
                break Exit::Paused;
            }
            *fuel -= 1;
            let outcome = match self.address < playback.runs_until {
                true => self.run_for_trace(program, settings),
                false => self.advance(&mut playback, program, settings, limit),
            };
            if let Some(exit) = self.exit_after(program, outcome) {
                break exit;
            }
        };
        self.playback = Some(playback);
        exit
    }

    /// Runs an instruction that the trace has left to the engine. The registers are the host's, so it may read none.
    fn run_for_trace(&mut self, program: &Program, settings: &Settings) -> Attempt<Option<Op>> {
        match program.ops[self.address as usize] {
            op @ (Op::Text { .. }
            | Op::Nonce
            | Op::Once { .. }
            | Op::Inventory
            | Op::Quote
            | Op::Settle
            | Op::HasGiven { .. }
            | Op::BrowserGiven
            | Op::BrowserState { .. }) => Ok((!self.execute(program, op, settings)?).then_some(op)),
            _ => Err(damaged().into()),
        }
    }

    /// Works on the innermost frame. Gives an instruction for the scheduler if it comes to one.
    fn advance(
        &mut self,
        playback: &mut Playback,
        program: &Program,
        settings: &Settings,
        limit: usize,
    ) -> Attempt<Option<Op>> {
        playback.runs_until = 0;
        match playback.frames.last_mut().ok_or_else(damaged)? {
            Frame::Trace(Trace { tape, position, end }) => {
                let (output, holds) = (&mut self.output, &mut self.holds);
                let player = Player { program, strict: settings.strict, output, holds, splices: None };
                match player.play(&tape.words[..*end], &tape.text, position, limit) {
                    Some(cue) => return self.follow(playback, program, cue),
                    None if position.word + 2 > *end => drop(playback.frames.pop()),
                    None => {}
                }
            }
            frame @ Frame::Gap(_) => *frame = filled(program, frame)?,
            &mut Frame::Finish(op, address) => {
                self.address = address;
                playback.frames.pop_if(|_| matches!(op, Op::EndFallback { .. }));
                return Ok(Some(op));
            }
        }
        Ok(None)
    }

    /// Does what a cue says that is more than text or a value.
    fn follow(
        &mut self,
        playback: &mut Playback,
        program: &Program,
        [first, payload]: [u32; 2],
    ) -> Attempt<Option<Op>> {
        let address = first >> cue::ADDRESS_SHIFT;
        let (Some(&op), Some(Frame::Trace(trace))) = (program.ops.get(address as usize), playback.frames.last_mut())
        else {
            return Err(damaged().into());
        };
        self.address = address;
        match (first & cue::KIND_MASK, op) {
            (cue::CONSTANT, _) => return Err(program.missing_value(address).into()),
            (cue::THROWN, _) => return Err(Stop::Fail(trace.tape.reference(payload).into())),
            (cue::RUN, _) => playback.runs_until = payload.min(program.ops.len() as Address),
            (cue::GAP, _) => {
                let (gap, is_last) = (trace.gap(payload), trace.position.word >= trace.end);
                // Each slice of a long list ends with the gap for the next, and must not stay on the stack.
                playback.frames.pop_if(|_| is_last);
                playback.frames.push(gap);
            }
            (cue::GIVE, Op::Give { gifts }) => {
                let Trace { tape, position, .. } = trace.skip_long_cue(payload);
                let slots = (position.word as u32..).step_by(SLOT as usize);
                self.keep_given(program, gifts, slots.map(|at| Value::Slot(Arc::clone(&tape), at)));
            }
            (cue::BOUNDARY, Op::Boundary { target: end, .. }) => {
                let mut content = trace.skip_long_cue(payload);
                let (fallback, catch) = content.tape.slot(content.position.word as u32);
                content.position.word += SLOT as usize;
                playback.parts = Some(Parts { address, end, content, fallback, catch });
                return Ok(Some(op));
            }
            _ => return Err(damaged().into()),
        }
        Ok(None)
    }
}

/// The trace that the host gives for a gap.
fn filled(program: &Program, frame: &Frame) -> Attempt<Frame> {
    let Frame::Gap(Gap { tape, index, answer }) = frame else { return Err(damaged().into()) };
    let answer = fetch(program, tape, *index, answer)?;
    settle(program, Value::Slot(Arc::clone(answer), 0))?;
    Ok(Frame::Trace(Trace::of(answer).ok_or_else(damaged)?))
}

fn damaged() -> Error {
    Error::new(Code::InvalidState, "the trace of the state is damaged", "report this as a bug")
}
