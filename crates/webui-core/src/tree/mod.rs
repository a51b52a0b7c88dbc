//! The types generated from `proto/webui.proto`, and the ways to walk them.

#![allow(clippy::enum_variant_names, reason = "generated code")]

pub(crate) mod graph;
pub(crate) mod print;

include!(concat!(env!("OUT_DIR"), "/webui.rs"));

pub(crate) use expression::Term;
pub(crate) use node::Kind;

impl Template {
    /// The index of the block that is the template's content.
    pub(crate) fn content(&self) -> u32 {
        self.blocks.len().saturating_sub(1) as u32
    }

    pub(crate) fn nodes(&self, block: u32) -> &[Node] {
        self.blocks.get(block as usize).map_or(&[], |block| &block.nodes)
    }

    /// Every node, in no particular order.
    pub(crate) fn all_nodes(&self) -> impl Iterator<Item = &Kind> {
        self.blocks.iter().flat_map(|block| &block.nodes).filter_map(|node| node.kind.as_ref())
    }

    pub(crate) fn loops(&self) -> impl Iterator<Item = &Loop> {
        self.all_nodes().filter_map(|kind| if let Kind::Loop(repeat) = kind { Some(repeat) } else { None })
    }

    /// Text has no position, so it is placed at the start of its file.
    pub(crate) fn location(&self, node: &Node) -> crate::Location {
        crate::Location { file: self.file.clone(), line: node.line.max(1), column: node.column.max(1) }
    }

    pub(crate) fn term(&self, expression: u32) -> &Term {
        let expression = self.expressions.get(expression as usize);
        expression.and_then(|expression| expression.term.as_ref()).unwrap_or(&Term::Null(Null {}))
    }

    /// What a binding writes. Where that is JSON anyway, `json x` is `x`.
    pub(crate) fn written_value(&self, binding: &Binding) -> u32 {
        if let Term::Call(call) = self.term(binding.value)
            && call.helper == "json"
            && binding.escape().is_json()
        {
            return call.arguments.first().copied().unwrap_or(binding.value);
        }
        binding.value
    }

    /// The expressions that a call passes, and the names of the last of them.
    pub(crate) fn arguments_of(&self, call: &Call) -> (Vec<u32>, &[String]) {
        match call.arguments.split_last().map(|(&last, positional)| (self.term(last), positional)) {
            Some((Term::Named(named), positional)) => ([positional, &named.values].concat(), &named.names),
            _ => (call.arguments.clone(), &[]),
        }
    }

    /// The binding that is the whole of a block.
    pub(crate) fn sole_binding(&self, block: u32) -> Option<&Binding> {
        match self.nodes(block) {
            [Node { kind: Some(Kind::Binding(binding)), .. }] => Some(binding),
            _ => None,
        }
    }

    /// The text of a block that holds nothing else.
    pub(crate) fn sole_text(&self, block: u32) -> Option<&str> {
        match self.nodes(block) {
            [] => Some(""),
            [Node { kind: Some(Kind::Text(text)), .. }] => Some(text),
            _ => None,
        }
    }
}

impl Route {
    /// The route's own component, and its `pending` and `error` components.
    pub(crate) fn components(&self) -> impl Iterator<Item = u32> + use<> {
        [Some(self.component), self.pending, self.error].into_iter().flatten()
    }
}

impl Escape {
    /// Whether this place takes a value's JSON rather than its text.
    pub(crate) fn is_json(self) -> bool {
        matches!(self, Escape::CodeValue | Escape::Script | Escape::ForeignScript | Escape::PortableScript)
    }

    /// A file is parsed alone, and an include or a slot may put it in SVG, where a script's entities are decoded.
    pub(crate) fn within(self, host: Host) -> Escape {
        match self {
            Escape::Script if host != Host::Html => Escape::PortableScript,
            Escape::Style if host != Host::Html => Escape::PortableStyle,
            _ => self,
        }
    }
}

impl Host {
    /// What surrounds a node of this host, in a file that is itself placed in `outer`.
    pub(crate) fn within(self, outer: Host) -> Host {
        if self == Host::Inherited || outer == Host::Sealed { outer } else { self }
    }
}

impl Kind {
    /// The branches of a condition, or those that follow a loop or a scope.
    pub(crate) fn branches(&self) -> &[Branch] {
        match self {
            Kind::Condition(condition) => &condition.branches,
            Kind::Loop(repeat) => &repeat.otherwise,
            Kind::With(with) => &with.otherwise,
            Kind::Text(_) | Kind::Binding(_) | Kind::Tag(_) | Kind::Attribute(_) => &[],
            Kind::Include(_) | Kind::Instance(_) | Kind::Slot(_) | Kind::Slotted(_) => &[],
            Kind::Landmark(_) | Kind::Boundary(_) | Kind::Route(_) | Kind::Outlet(_) => &[],
        }
    }

    /// The blocks that this node owns.
    pub(crate) fn blocks(&self) -> Vec<u32> {
        let mut blocks = match self {
            Kind::Text(_) | Kind::Binding(_) | Kind::Condition(_) => vec![],
            Kind::Landmark(_) | Kind::Route(_) | Kind::Outlet(_) => vec![],
            Kind::Loop(repeat) => vec![repeat.body],
            Kind::With(with) => vec![with.body],
            Kind::Tag(tag) => vec![tag.attributes],
            Kind::Attribute(attribute) => attribute.value.into_iter().collect(),
            Kind::Include(include) => vec![include.attributes, include.children],
            Kind::Instance(instance) => vec![instance.attributes, instance.children],
            Kind::Slot(slot) => vec![slot.fallback],
            Kind::Slotted(slotted) => vec![slotted.body],
            Kind::Boundary(boundary) => {
                [Some(boundary.content), boundary.fallback, boundary.catch].into_iter().flatten().collect()
            }
        };
        blocks.extend(self.branches().iter().map(|branch| branch.body));
        blocks
    }

    /// The expressions that this node owns.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = u32> {
        let own = match self {
            Kind::Binding(binding) => Some(binding.value),
            Kind::Loop(repeat) => Some(repeat.source),
            Kind::With(with) => Some(with.value),
            Kind::Include(include) => include.context,
            Kind::Text(_) | Kind::Condition(_) | Kind::Tag(_) | Kind::Attribute(_) => None,
            Kind::Instance(_) | Kind::Slot(_) | Kind::Slotted(_) | Kind::Landmark(_) => None,
            Kind::Boundary(_) | Kind::Route(_) | Kind::Outlet(_) => None,
        };
        own.into_iter().chain(self.branches().iter().filter_map(|branch| branch.condition))
    }
}

impl Term {
    pub(crate) fn operands(&self) -> Vec<u32> {
        match self {
            Term::Not(operand) => vec![*operand],
            Term::Binary(binary) => vec![binary.left, binary.right],
            Term::Choice(choice) => vec![choice.condition, choice.then, choice.otherwise],
            Term::Call(call) => call.arguments.clone(),
            Term::Named(named) => named.values.clone(),
            Term::Path(_) | Term::Text(_) | Term::Number(_) | Term::Boolean(_) | Term::Null(_) => vec![],
        }
    }
}

impl Operator {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Operator::Or => "||",
            Operator::And => "&&",
            Operator::Equal => "==",
            Operator::NotEqual => "!=",
            Operator::Identical => "===",
            Operator::NotIdentical => "!==",
            Operator::Less => "<",
            Operator::LessOrEqual => "<=",
            Operator::Greater => ">",
            Operator::GreaterOrEqual => ">=",
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::Remainder => "%",
        }
    }

    pub(crate) fn compares(self) -> bool {
        (Operator::Equal.precedence()..=Operator::Less.precedence()).contains(&self.precedence())
    }

    /// Operators with a higher number bind tighter.
    pub(crate) fn precedence(self) -> u8 {
        use Operator::*;
        match self {
            Or => 1,
            And => 2,
            Equal | NotEqual | Identical | NotIdentical => 3,
            Less | LessOrEqual | Greater | GreaterOrEqual => 4,
            Add | Subtract => 5,
            Multiply | Divide | Remainder => 6,
        }
    }
}

impl App {
    pub(crate) fn has_fallbacks(&self) -> bool {
        let mut kinds = self.templates.iter().flat_map(Template::all_nodes);
        kinds.any(|kind| matches!(kind, Kind::Boundary(it) if it.fallback.is_some()))
    }

    /// The template that a node brings in, if it is an include or a component.
    pub(crate) fn callee(&self, kind: &Kind) -> Option<u32> {
        match kind {
            Kind::Include(include) => Some(include.template),
            Kind::Instance(instance) => Some(self.components[instance.component as usize].template),
            Kind::Text(_) | Kind::Binding(_) | Kind::Condition(_) | Kind::Loop(_) | Kind::With(_) => None,
            Kind::Tag(_) | Kind::Attribute(_) | Kind::Slot(_) | Kind::Slotted(_) | Kind::Landmark(_) => None,
            Kind::Boundary(_) | Kind::Route(_) | Kind::Outlet(_) => None,
        }
    }
}
