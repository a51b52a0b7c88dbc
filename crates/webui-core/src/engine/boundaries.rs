//! Boundaries: content that is rendered apart, so that it can come late or be thrown away.
//!
//! The content runs in a fiber of its own while its parent waits. If it finishes, its output joins
//! the parent's. If it has to wait, it is *detached*: the parent writes the fallback and goes on, and
//! the content is sent once it is finished and all of its fallback has reached the page.

use std::collections::BTreeMap;

use super::fiber::Fiber;
use super::playback::{PLAYS_TRACES, Playback};
use super::{Failure, Render, late_markup, nonce_attribute};
use crate::link::program::{Address, Op};
use crate::tree::Host;

pub(super) type FiberId = u64;
pub(super) const PAGE: FiberId = 0;

/// With this many boundaries behind their fallbacks, the next one waits in place, which keeps an
/// endless loop of them from using endless memory.
const MOST_DETACHED: usize = 4096;

struct Content {
    fiber: Fiber,
    /// Who waits for it, until it is detached.
    parent: Option<FiberId>,
    /// The content that it waits for.
    child: Option<FiberId>,
    fallback: Option<Address>,
    /// The fiber that takes over if this one fails.
    catch: Option<Fiber>,
    /// Whether a catch around it must be able to take it back.
    is_guarded: bool,
    /// Where the parent goes on.
    end: Address,
    host: Host,
    /// The detached content whose fallbacks are in this fiber's output.
    late: Vec<FiberId>,
    is_finished: bool,
    /// Whether all of its fallback has reached the page.
    is_anchored: bool,
}

#[derive(Default)]
pub(super) struct Boundaries {
    contents: BTreeMap<FiberId, Content>,
    last_id: FiberId,
    detached: usize,
    /// Detached content that is finished and anchored, in order of readiness.
    ready: Vec<FiberId>,
    /// The detached content whose fallbacks the page is in the middle of, the innermost last.
    open_fallbacks: Vec<FiberId>,
    /// The output in all the fibers here.
    pub(super) held_bytes: usize,
    page_is_settling: bool,
    has_sent_script: bool,
}

impl Boundaries {
    pub(super) fn fiber(&self, id: FiberId) -> Option<&Fiber> {
        self.contents.get(&id).map(|content| &content.fiber)
    }

    pub(super) fn fiber_mut(&mut self, id: FiberId) -> Option<&mut Fiber> {
        self.contents.get_mut(&id).map(|content| &mut content.fiber)
    }

    /// Where the page goes on after each boundary around a fiber, from the innermost, as far as their parents wait.
    pub(super) fn ends_around(&self, id: FiberId) -> impl Iterator<Item = Address> {
        let around = std::iter::successors(self.contents.get(&id), |content| self.contents.get(&content.parent?));
        around.map_while(|content| content.parent.map(|_| content.end))
    }

    fn remove(&mut self, id: FiberId) -> Option<Content> {
        let content = self.contents.remove(&id)?;
        self.held_bytes -= content.fiber.output.len();
        self.detached -= usize::from(content.parent.is_none());
        Some(content)
    }

    /// Notes that the fallbacks of `late` are now in the output of `owner`.
    fn anchor(&mut self, owner: FiberId, late: Vec<FiberId>) {
        if let Some(owner) = self.contents.get_mut(&owner) {
            return owner.late.extend(late);
        }
        for id in late {
            let Some(content) = self.contents.get_mut(&id) else { continue };
            content.is_anchored = true;
            self.ready.extend(content.is_finished.then_some(id));
        }
    }

    fn cancel(&mut self, mut ids: Vec<FiberId>) {
        while let Some(id) = ids.pop() {
            ids.extend(self.remove(id).into_iter().flat_map(|gone| gone.late.into_iter().chain(gone.child)));
        }
    }
}

impl Render {
    pub(super) fn schedule(&mut self, id: FiberId, op: Op) {
        match op {
            Op::Boundary { fallback, catch, target } => self.begin(id, fallback, catch, target),
            Op::EndContent => self.finish(id),
            Op::EndFallback { target } => {
                self.append(id, late_markup::FALLBACK_END);
                if id == PAGE {
                    let ended = self.boundaries.open_fallbacks.pop();
                    self.boundaries.anchor(PAGE, Vec::from_iter(ended));
                    self.send_late_content();
                }
                self.fiber_mut(id).address = target;
            }
            _ if id == PAGE && self.boundaries.detached > 0 => {
                self.boundaries.page_is_settling = true;
                self.running = None;
            }
            _ => self.fiber_mut(id).address += 1,
        }
    }

    fn append(&mut self, id: FiberId, bytes: &[u8]) {
        self.fiber_mut(id).output.extend_from_slice(bytes);
        self.boundaries.held_bytes += if id == PAGE { 0 } else { bytes.len() };
    }

    fn begin(&mut self, parent: FiberId, fallback: Address, catch: Address, end: Address) {
        let id = self.boundaries.last_id + 1;
        self.boundaries.last_id = id;
        let mut is_guarded = false;
        if let Some(outer) = self.boundaries.contents.get_mut(&parent) {
            outer.child = Some(id);
            is_guarded = outer.is_guarded || outer.catch.is_some();
        }
        // Once sent, the content around it could not be taken back if this failed.
        let may_detach = self.settings.out_of_order && (!is_guarded || self.program.is_certain_catch(catch));
        let fiber = self.fiber(parent);
        let parts = fiber.playback.as_ref().filter(|_| PLAYS_TRACES).and_then(Playback::boundary_parts);
        let (content_playback, catch_playback) = parts.unzip();
        let content = Content {
            fiber: Fiber { playback: content_playback, ..fiber.fork(fiber.address + 1) },
            parent: Some(parent),
            child: None,
            fallback: (fallback != 0 && may_detach).then_some(fallback),
            catch: (catch != 0).then(|| Fiber { playback: catch_playback, ..fiber.fork(catch) }),
            is_guarded,
            end,
            host: self.program.sites[fiber.address as usize].host,
            late: Vec::new(),
            is_finished: false,
            is_anchored: false,
        };
        self.boundaries.contents.insert(id, content);
        self.running = Some(id);
    }

    fn finish(&mut self, id: FiberId) {
        self.running = None;
        let Some(content) = self.boundaries.contents.get_mut(&id) else { return };
        let Some(parent) = content.parent else {
            content.is_finished = true;
            self.boundaries.ready.extend(content.is_anchored.then_some(id));
            return;
        };
        let Some(content) = self.boundaries.remove(id) else { return };
        self.append(parent, &content.fiber.output);
        self.fiber_mut(parent).inventory.add_all(&content.fiber.inventory);
        self.resume(parent, content.end, content.late);
    }

    fn resume(&mut self, id: FiberId, address: Address, late: Vec<FiberId>) {
        if let Some(content) = self.boundaries.contents.get_mut(&id) {
            content.child = None;
        }
        self.boundaries.anchor(id, late);
        self.fiber_mut(id).address = address;
        self.running = Some(id);
    }

    /// Stops a fiber that has to wait, and detaches the nearest content around it that has a fallback.
    pub(super) fn park(&mut self, mut id: FiberId) {
        self.running = None;
        while let Some(content) = self.boundaries.contents.get_mut(&id) {
            let Some(parent) = content.parent else { return };
            if let Some(fallback) = content.fallback.filter(|_| self.boundaries.detached < MOST_DETACHED) {
                content.parent = None;
                self.boundaries.detached += 1;
                self.append(parent, late_markup::fallback_start(id).as_bytes());
                if PLAYS_TRACES && let Some(playback) = &mut self.fiber_mut(parent).playback {
                    playback.begin_fallback();
                }
                // The fallback may wait too, and the page's output is sent meanwhile.
                if parent == PAGE {
                    self.boundaries.open_fallbacks.push(id);
                    return self.resume(PAGE, fallback, Vec::new());
                }
                return self.resume(parent, fallback, vec![id]);
            }
            id = parent;
        }
    }

    /// Hands a failure to the nearest catch that can still take the content back.
    pub(super) fn fail(&mut self, mut id: FiberId, failure: Failure) -> Result<(), Failure> {
        while let Some(content) = self.boundaries.contents.get_mut(&id) {
            if let Some(catch) = content.catch.take() {
                self.boundaries.held_bytes -= std::mem::replace(&mut content.fiber, catch).output.len();
                let inner = content.late.drain(..).chain(content.child.take()).collect();
                self.boundaries.cancel(inner);
                self.absorbed.push(failure);
                self.running = Some(id);
                return Ok(());
            }
            id = content.parent.unwrap_or(PAGE);
        }
        Err(failure)
    }

    /// Sends the content that is ready, if the page has stopped where a script may stand.
    pub(super) fn send_late_content(&mut self) {
        let host = self.program.sites[self.page.position() as usize].host;
        if !self.boundaries.page_is_settling && (host != Host::Html || !self.page.holds.is_empty()) {
            return;
        }
        while !self.boundaries.ready.is_empty() {
            for id in std::mem::take(&mut self.boundaries.ready) {
                let Some(content) = self.boundaries.remove(id) else { continue };
                let late = late_markup::Late {
                    id,
                    host: content.host,
                    nonce: &nonce_attribute(self.settings.nonce.as_deref()),
                    is_first: !std::mem::replace(&mut self.boundaries.has_sent_script, true),
                };
                late.write(&content.fiber.output, &mut self.page.output);
                self.page.inventory.add_all(&content.fiber.inventory);
                self.boundaries.anchor(PAGE, content.late);
            }
        }
        if self.boundaries.detached == 0 && std::mem::take(&mut self.boundaries.page_is_settling) {
            self.running = Some(PAGE);
        }
    }
}
