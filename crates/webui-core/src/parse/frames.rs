//! The stack of constructs that are open, and how each becomes a node when it closes.

use super::Parser;
use super::javascript::ScriptState;
use super::source::Span;
use crate::tree::{Block, Branch, Host, Kind, Node};
use crate::{Code, limits};

/// Which part of its node a frame collects.
pub(super) enum Part {
    /// The file, a tag's attributes, or a value. No block may cross its edge.
    Fence,
    /// The body of a loop, the children of a component, and the like.
    Body(Node),
    Branch(Node, Option<u32>),
    Fallback,
    Catch,
    /// What stands between the tags of the route with this index.
    Route(u32),
    /// Content that is written without the tags around it.
    Unwrapped,
    /// A construct that was reported as wrong, and is followed only to find its end.
    Ignored,
}

/// How a construct was opened, and so how it must be closed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Opener {
    Tag(String),
    Block(String),
    /// Closed by what is around it.
    Implicit,
}

impl Opener {
    fn opening(&self) -> String {
        match self {
            Opener::Tag(name) => format!("<{name}>"),
            Opener::Block(name) => format!("{{{{#{name}}}}}"),
            Opener::Implicit => String::new(),
        }
    }

    fn closing(&self) -> String {
        self.opening().replacen('<', "</", 1).replacen('#', "/", 1)
    }
}

pub(super) struct Frame {
    pub(super) part: Part,
    pub(super) opener: Opener,
    pub(super) span: Span,
    pub(super) nodes: Vec<Node>,
    /// How many elements were open when it began.
    pub(super) depth: usize,
    /// Among children that fill slots on the server, the depth at which the direct ones stand.
    pub(super) children_depth: Option<usize>,
    pub(super) in_tag: bool,
    /// In a loop, until its first element.
    pub(super) awaits_key: bool,
    /// The state of the code attribute that it began in.
    pub(super) script: Option<ScriptState>,
    sealed: bool,
    level: usize,
}

impl Frame {
    pub(super) fn root() -> Self {
        Self {
            part: Part::Fence,
            opener: Opener::Implicit,
            span: 0..0,
            nodes: Vec::new(),
            depth: 0,
            children_depth: None,
            in_tag: false,
            awaits_key: false,
            script: None,
            sealed: false,
            level: 0,
        }
    }

    /// The node whose body this is.
    pub(super) fn kind(&self) -> Option<&Kind> {
        if let Part::Body(node) = &self.part { node.kind.as_ref() } else { None }
    }
}

impl Parser<'_> {
    pub(super) fn node(&self, kind: Kind, span: &Span) -> Node {
        let (line, column) = self.spliced_at.unwrap_or_else(|| self.source.position(span.start));
        let host = if self.frame.sealed { Host::Sealed } else { self.elements.host() };
        Node { line, column, host: host.into(), kind: Some(kind) }
    }

    pub(super) fn push(&mut self, kind: Kind, span: &Span) {
        let node = self.node(kind, span);
        self.frame.nodes.push(node);
    }

    pub(super) fn push_text(&mut self, text: &str) {
        if let Some(Kind::Text(last)) = self.frame.nodes.last_mut().and_then(|node| node.kind.as_mut()) {
            last.push_str(text);
        } else if !text.is_empty() {
            let kind = Some(Kind::Text(text.to_owned()));
            self.frame.nodes.push(Node { kind, ..Node::default() });
        }
    }

    pub(super) fn add_block(&mut self, nodes: Vec<Node>) -> u32 {
        self.blocks.push(Block { nodes });
        self.blocks.len() as u32 - 1
    }

    pub(super) fn open(&mut self, part: Part, opener: Opener, span: &Span) {
        let level = self.frame.level + usize::from(opener != Opener::Implicit);
        if level > limits::DEPTH {
            let message = "directives are nested deeper than the limit of 256 levels";
            self.fail(Code::LimitExceeded, span, message, "look for a missing end tag, or flatten them");
        }
        let kind = match &part {
            Part::Body(node) | Part::Branch(node, _) => node.kind.as_ref(),
            _ => None,
        };
        let is_control = matches!(kind, Some(Kind::Condition(_) | Kind::Loop(_) | Kind::With(_)));
        let is_in_boundary = matches!((&part, kind), (Part::Fallback | Part::Catch, _) | (_, Some(Kind::Boundary(_))));
        let is_loop_body = matches!((&part, kind), (Part::Body(_), Some(Kind::Loop(_))));
        let frame = Frame {
            opener,
            span: span.clone(),
            nodes: Vec::new(),
            depth: self.elements.depth(),
            children_depth: self.frame.children_depth.filter(|_| is_control || is_in_boundary),
            in_tag: self.frame.in_tag,
            awaits_key: is_loop_body || (is_control && self.frame.awaits_key),
            script: self.script.clone(),
            sealed: self.frame.sealed || matches!(part, Part::Fence),
            level,
            part,
        };
        self.outer_frames.push(std::mem::replace(&mut self.frame, frame));
    }

    /// Collects the nodes that `parse` pushes. Blocks that it opens must close within it.
    pub(super) fn fenced(&mut self, in_tag: bool, parse: impl FnOnce(&mut Self)) -> Vec<Node> {
        self.open(Part::Fence, Opener::Implicit, &(0..0));
        self.frame.in_tag = in_tag;
        parse(self);
        self.close_up_to_fence();
        self.pop_frame().nodes
    }

    /// Ends the file. Its content becomes the last block.
    pub(super) fn finish(&mut self) {
        self.close_up_to_fence();
        let nodes = std::mem::take(&mut self.frame.nodes);
        self.add_block(nodes);
    }

    /// Handles an end tag or `{{/name}}`.
    pub(super) fn close(&mut self, opener: &Opener, span: &Span) {
        let frames = std::iter::once(&self.frame).chain(self.outer_frames.iter().rev());
        let mut reachable = frames.take_while(|frame| !matches!(frame.part, Part::Fence));
        let Some(inner_frames) = reachable.position(|frame| frame.opener == *opener) else {
            let help = match &self.frame.opener {
                _ if self.frame.sealed => "a block must end in the HTML context it began in".into(),
                Opener::Implicit => format!("remove it, or add {} before it", opener.opening()),
                open => format!("the innermost open directive ends with {}", open.closing()),
            };
            let message = format!("{} has nothing to close", opener.closing());
            return self.fail(Code::UnexpectedClose, span, message, help);
        };
        for _ in 0..inner_frames {
            self.close_unclosed();
        }
        self.close_frame();
    }

    fn close_up_to_fence(&mut self) {
        while !matches!(self.frame.part, Part::Fence) {
            self.close_unclosed();
        }
    }

    fn close_unclosed(&mut self) {
        let Frame { opener, span, sealed, .. } = &self.frame;
        if *opener != Opener::Implicit {
            let message = format!("{} is never closed", opener.opening());
            let place = if *sealed {
                "in the same value or tag, and quote a value that stands next to it"
            } else {
                "after its content"
            };
            let help = format!("add {} {place}", opener.closing());
            self.fail(Code::UnclosedDirective, &span.clone(), message, help);
        }
        self.close_frame();
    }

    fn pop_frame(&mut self) -> Frame {
        let outer = self.outer_frames.pop().unwrap_or_else(Frame::root);
        std::mem::replace(&mut self.frame, outer)
    }

    /// Turns the innermost frame into a node of the one around it.
    pub(super) fn close_frame(&mut self) {
        let Frame { part, nodes, depth, span, script, .. } = self.pop_frame();
        self.check_script_context(script, &span);
        match part {
            Part::Fence | Part::Ignored => {}
            Part::Route(_) => self.end_route(&nodes, &span),
            Part::Unwrapped => self.frame.nodes.extend(nodes),
            Part::Body(mut node) => {
                let block = self.add_block(nodes);
                if matches!(node.kind, Some(Kind::Include(_) | Kind::Instance(_))) {
                    self.elements.truncate(depth);
                }
                if let Some(body) = node.kind.as_mut().and_then(body_mut) {
                    *body = block;
                }
                self.frame.nodes.push(node);
            }
            Part::Branch(mut node, condition) => {
                let body = self.add_block(nodes);
                if let Some(branches) = node.kind.as_mut().and_then(branches_mut) {
                    branches.push(Branch { condition, body });
                }
                self.frame.nodes.push(node);
            }
            Part::Fallback | Part::Catch => {
                let block = Some(self.add_block(nodes));
                self.elements.truncate(depth);
                if let Part::Body(Node { kind: Some(Kind::Boundary(boundary)), .. }) = &mut self.frame.part {
                    match part {
                        Part::Fallback => boundary.fallback = block,
                        _ => boundary.catch = block,
                    }
                }
            }
        }
    }

    fn check_script_context(&mut self, began: Option<ScriptState>, span: &Span) {
        let (Some(began), Some(ended)) = (began, &self.script) else { return };
        if !began.is_same_context(ended) {
            let message = "this block starts or ends a JavaScript string, but not both";
            self.fail(Code::InvalidDirective, span, message, "keep both quotes on one side of its tags");
        }
    }

    /// Takes back the node that was closed last, if an `else` may follow it.
    pub(super) fn take_branching(&mut self) -> Option<Node> {
        self.frame.nodes.pop_if(|node| {
            let branches = node.kind.as_mut().and_then(branches_mut);
            branches.is_some_and(|all| all.last().is_none_or(|last| last.condition.is_some()))
        })
    }
}

fn body_mut(kind: &mut Kind) -> Option<&mut u32> {
    match kind {
        Kind::Loop(repeat) => Some(&mut repeat.body),
        Kind::With(with) => Some(&mut with.body),
        Kind::Include(include) => Some(&mut include.children),
        Kind::Instance(instance) => Some(&mut instance.children),
        Kind::Slot(slot) => Some(&mut slot.fallback),
        Kind::Slotted(slotted) => Some(&mut slotted.body),
        Kind::Boundary(boundary) => Some(&mut boundary.content),
        Kind::Text(_) | Kind::Binding(_) | Kind::Condition(_) | Kind::Tag(_) => None,
        Kind::Attribute(_) | Kind::Landmark(_) | Kind::Route(_) | Kind::Outlet(_) => None,
    }
}

fn branches_mut(kind: &mut Kind) -> Option<&mut Vec<Branch>> {
    match kind {
        Kind::Condition(condition) => Some(&mut condition.branches),
        Kind::Loop(repeat) => Some(&mut repeat.otherwise),
        Kind::With(with) => Some(&mut with.otherwise),
        Kind::Text(_) | Kind::Binding(_) | Kind::Tag(_) | Kind::Attribute(_) => None,
        Kind::Include(_) | Kind::Instance(_) | Kind::Slot(_) | Kind::Slotted(_) => None,
        Kind::Landmark(_) | Kind::Boundary(_) | Kind::Route(_) | Kind::Outlet(_) => None,
    }
}
