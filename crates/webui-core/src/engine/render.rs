//! One render: its fibers, its output, and the questions that it has put to the host.

use std::collections::{BTreeMap, VecDeque};
use std::sync::atomic::Ordering;
use std::sync::{Arc, PoisonError};

use super::boundaries::{Boundaries, FiberId, PAGE};
use super::calls::CallsAhead;
use super::execute::{Exit, Shared};
use super::fiber::{Fiber, Need};
use super::playback::{PLAYS_TRACES, Playback};
use super::{Failure, Settings, State, Step};
use crate::link::Program;
use crate::link::program::{HelperCall, Op};
use crate::pack::json;
use crate::pack::tape::{Answer, Origin, Released, SLOT, Tape, TapeData};
use crate::value::Value;
use crate::{Code, Error, Location, limits};

/// Rows and slow instructions in one step. It bounds a step that writes little.
const FUEL: u32 = 100_000;

struct Request {
    answer: Arc<Answer>,
    waiting: Vec<FiberId>,
}

/// A render in progress. It owns all that it reads, so it can move between threads.
pub struct Render {
    pub(super) program: Arc<Program>,
    pub(super) settings: Settings,
    pub(super) page: Fiber,
    pub(super) boundaries: Boundaries,
    /// The fiber that runs next, and those that can run after it.
    pub(super) running: Option<FiberId>,
    pub(super) runnable: VecDeque<FiberId>,
    /// How much of the page's output the host has taken.
    taken: usize,
    unpacked_json: Option<Vec<u8>>,
    requests: BTreeMap<u32, Request>,
    last_request: u32,
    released: Option<Released>,
    pub(super) absorbed: Vec<Failure>,
    pub(super) calls: CallsAhead,
}

impl Render {
    /// Begins a render. `buffer` is only room for the output, to be used again.
    pub fn new(program: Arc<Program>, state: State, settings: Settings, mut buffer: Vec<u8>) -> Self {
        buffer.clear();
        buffer.extend_from_slice(settings.prelude.as_bytes());
        let mut registers = vec![Value::Missing; program.locals];
        if !program.request.is_empty() {
            for (register, value) in registers[1..].iter_mut().zip(program.request_values(&settings.request_path)) {
                *register = value.as_deref().map(Value::from_text).unwrap_or_default();
            }
        }
        let given = (!program.gifts.is_empty()).then(Default::default);
        let mut render = Self {
            program,
            settings,
            page: Fiber { registers, given, output: buffer, ..Fiber::default() },
            boundaries: Boundaries::default(),
            running: Some(PAGE),
            runnable: VecDeque::new(),
            taken: 0,
            unpacked_json: None,
            requests: BTreeMap::new(),
            last_request: 0,
            released: None,
            absorbed: Vec::new(),
            calls: CallsAhead::default(),
        };
        match state {
            State::Tape(data) => {
                let tape = render.adopt(data);
                render.page.playback = PLAYS_TRACES.then(|| Playback::of_page(&render.program, &tape)).flatten();
                // A page's trace has the state for the browser in its second slot.
                let at = if render.page.playback.is_some() { SLOT } else { 0 };
                render.page.registers[0] = Value::Slot(tape, at);
            }
            State::Json(bytes) => render.unpacked_json = Some(bytes),
        }
        render
    }

    /// Ends the render, and gives its buffer back.
    pub fn into_buffer(self) -> Vec<u8> {
        self.page.output
    }

    /// Runs until at least `enough` bytes are ready, or something else ends the step.
    pub fn step(&mut self, enough: usize) -> Result<Step, Failure> {
        if let Some(bytes) = self.unpacked_json.take() {
            self.page.registers[0] = Value::Slot(json::pack_state(bytes, &self.program.plan)?, 0);
        }
        self.compact();
        let mut fuel = FUEL;
        while self.output().len() < enough && fuel > 0 {
            self.running = self.running.or_else(|| self.next_runnable());
            let Some(id) = self.running else {
                self.send_late_content();
                return Ok(if self.running.is_some() { Step::Paused } else { Step::Waiting });
            };
            match self.run(id, enough, &mut fuel)? {
                Exit::Paused => {}
                Exit::Ask(need) => {
                    if let Some(step) = self.ask(id, *need) {
                        return Ok(step);
                    }
                }
                Exit::Failed(failure) => self.fail(id, failure)?,
                Exit::Scheduled(Op::End) => return Ok(Step::Done),
                Exit::Scheduled(op) => self.schedule(id, op),
            }
        }
        Ok(Step::Paused)
    }

    fn run(&mut self, id: FiberId, enough: usize, fuel: &mut u32) -> Result<Exit, Error> {
        let room = limits::HELD_BYTES.saturating_sub(self.boundaries.held_bytes);
        let fiber = self.boundaries.fiber_mut(id).unwrap_or(&mut self.page);
        let before = fiber.output.len();
        let limit = match fiber.holds.first() {
            _ if id != PAGE => before + room + 1,
            Some(start) => start + limits::HELD_BYTES + 1,
            None => self.taken.saturating_add(enough),
        };
        // Held output is made in strides too, so that no step takes long.
        let stride = before.saturating_add(enough.max(1 << 16));
        let shared = Shared { program: &self.program, settings: &self.settings, calls: &mut self.calls };
        let exit = fiber.run(shared, limit.min(stride), fuel);
        let after = fiber.output.len();
        let held = if id == PAGE { after - fiber.final_length() } else { 0 };
        if id != PAGE {
            self.boundaries.held_bytes = self.boundaries.held_bytes + after - before;
        }
        if after >= stride {
            *fuel = 0;
        }
        if held.max(self.boundaries.held_bytes) > limits::HELD_BYTES {
            let message = "the content that is held back is larger than the limit of 64 MiB";
            let help = "move long lists out of boundaries that have a <catch> or a <fallback>";
            return Err(Error::new(Code::LimitExceeded, message, help).or_at(&self.place().0));
        }
        Ok(exit)
    }

    /// The output that is ready and has not been taken. It always ends with a whole character.
    pub fn output(&self) -> &[u8] {
        &self.page.output[self.taken..self.page.final_length()]
    }

    /// Marks the first `length` bytes of the output as taken.
    pub fn take(&mut self, length: usize) {
        self.taken += length.min(self.output().len());
    }

    /// Moves what is left to the front, unless that would copy more than has been taken.
    fn compact(&mut self) {
        if self.taken > 0 && self.taken >= self.page.output.len() - self.taken {
            self.page.output.drain(..self.taken);
            self.page.holds.iter_mut().for_each(|start| *start -= self.taken);
            self.taken = 0;
        }
    }

    /// Gives `None` if the host has been asked already, so that the fiber just waits.
    fn ask(&mut self, fiber: FiberId, Need { question, answer }: Need) -> Option<Step> {
        if let Some(request) = self.requests.get_mut(&answer.request.load(Ordering::Relaxed)) {
            request.waiting.push(fiber);
            self.park(fiber);
            return None;
        }
        self.last_request = self.last_request.checked_add(1).unwrap_or(1);
        answer.request.store(self.last_request, Ordering::Relaxed);
        self.requests.insert(self.last_request, Request { answer, waiting: Vec::new() });
        Some(Step::Ask(self.last_request, question))
    }

    /// Says that the last question will take a while, so that other parts of the page may go on.
    pub fn postpone(&mut self) {
        if let (Some(fiber), Some(request)) = (self.running, self.requests.get_mut(&self.last_request)) {
            request.waiting.push(fiber);
            self.park(fiber);
        }
    }

    /// Answers a question.
    pub fn answer(&mut self, request: u32, data: TapeData) {
        let tape = self.adopt(data);
        self.deliver(request, tape);
    }

    /// Answers the question for the state itself, with JSON text.
    pub fn answer_json(&mut self, request: u32, json: Vec<u8>) -> Result<(), Error> {
        json::pack_state(json, &self.program.plan).map(|tape| self.deliver(request, tape))
    }

    /// Answers the last question with the JSON that `call` gives for a helper's index and its arguments' names. If that
    /// fails, so does the part of the page that asked.
    pub(crate) fn answer_helper(
        &mut self,
        request: u32,
        index: u32,
        call: impl FnOnce(u32, &[String]) -> Result<String, Error>,
    ) -> Result<(), Failure> {
        let HelperCall { helper, ref names, result: shape, .. } = self.program.helper_calls[index as usize];
        match call(helper, names).and_then(|text| json::pack(text, shape, &self.program.plan)) {
            Ok(tape) => {
                self.deliver(request, tape);
                Ok(())
            }
            Err(error) => {
                self.requests.remove(&request);
                self.fail(self.running.unwrap_or(PAGE), error.or_at(&self.place().0).into())
            }
        }
    }

    fn deliver(&mut self, request: u32, tape: Arc<Tape>) {
        if let Some(Request { answer, waiting }) = self.requests.remove(&request) {
            answer.tape.get_or_init(|| tape);
            self.runnable.extend(waiting);
        }
    }

    fn adopt(&mut self, TapeData { words, text, utf8, id, references }: TapeData) -> Arc<Tape> {
        let origin = match references {
            0 => Origin::Nobody,
            _ => Origin::Host { id, released: Arc::clone(self.released.get_or_insert_default()) },
        };
        Tape::new(words, text, utf8, references as usize, origin)
    }

    /// The ids of the tapes that have been dropped since the last call.
    pub fn take_released(&mut self) -> Vec<u32> {
        let take = |list: &Released| std::mem::take(&mut *list.lock().unwrap_or_else(PoisonError::into_inner));
        self.released.as_ref().map(take).unwrap_or_default()
    }

    /// The failures that a `<catch>` has absorbed since the last call.
    pub fn take_absorbed(&mut self) -> Vec<Failure> {
        std::mem::take(&mut self.absorbed)
    }

    /// Whether [`Self::take_absorbed`] has anything.
    pub fn has_absorbed(&self) -> bool {
        !self.absorbed.is_empty()
    }

    /// Where in the templates the render is, and the expression there.
    pub fn place(&self) -> (Location, String) {
        let address = self.fiber(self.running.unwrap_or(PAGE)).position();
        (self.program.location(address), self.program.expression(address))
    }

    pub(super) fn fiber(&self, id: FiberId) -> &Fiber {
        self.boundaries.fiber(id).unwrap_or(&self.page)
    }

    pub(super) fn fiber_mut(&mut self, id: FiberId) -> &mut Fiber {
        self.boundaries.fiber_mut(id).unwrap_or(&mut self.page)
    }

    /// A fiber may have been cancelled while it waited.
    fn next_runnable(&mut self) -> Option<FiberId> {
        let mut waiting = std::iter::from_fn(|| self.runnable.pop_front());
        waiting.find(|&id| id == PAGE || self.boundaries.fiber(id).is_some())
    }
}
