//! Checks a decoded tree once, so that later stages can index and recurse without checking.

use crate::helpers::Builtin;
use crate::limits;
use crate::route::pattern::Pattern;
use crate::tree::{App, Kind, Origin, Template, Term};

type Verdict<T = ()> = Result<T, &'static str>;

pub(super) fn validate(app: &App) -> Verdict {
    let is_template = |index: u32| (index as usize) < app.templates.len();
    require(!app.entries.is_empty(), "it has no entry")?;
    require(app.entries.iter().copied().all(is_template), "an entry has no template")?;
    require(app.components.iter().all(|component| is_template(component.template)), "a component has no template")?;
    require(app.components.is_sorted_by(|a, b| a.tag < b.tag), "its components are out of order")?;
    require(app.plugin.as_deref().is_none_or(|it| crate::plugin::builtin(it).is_ok()), "its plugin is unknown")?;
    require(app.helpers.is_sorted(), "its helpers are out of order")?;
    app.templates.iter().try_for_each(|template| validate_template(app, template))
}

fn validate_template(app: &App, template: &Template) -> Verdict {
    require(!template.blocks.is_empty(), "a template has no content")?;
    validate_routes(app, template)?;
    let mut expressions = Forest::new(limits::DEPTH + 1);
    for expression in &template.expressions {
        let term = expression.term.as_ref().ok_or("an expression is of an unknown kind")?;
        validate_term(app, term)?;
        validate_named(app, template, term)?;
        expressions.add(term.operands())?;
    }
    let mut blocks = Forest::new(limits::BLOCK_DEPTH);
    for block in &template.blocks {
        let mut children = Vec::new();
        for node in &block.nodes {
            let kind = node.kind.as_ref().ok_or("a node is of an unknown kind")?;
            validate_node(app, kind)?;
            children.extend(kind.blocks());
            for expression in kind.expressions() {
                require(!is_named(template, expression), MISPLACED_NAMES)?;
                expressions.claim(expression)?;
            }
        }
        blocks.add(children)?;
    }
    for root in [Some(template.content()), template.root_attributes].into_iter().flatten() {
        blocks.claim(root)?;
    }
    Ok(())
}

fn validate_routes(app: &App, template: &Template) -> Verdict {
    let mut depths = Vec::new();
    for route in &template.routes {
        require(route.components().all(|it| (it as usize) < app.components.len()), "a route has no component")?;
        require(Pattern::parse(&route.path).is_ok(), "a route's path is not valid")?;
        let parent = route.parent.map(|it| depths.get(it as usize).copied().ok_or("a route has no parent"));
        let depth = parent.transpose()?.unwrap_or(0) + 1;
        require(depth <= limits::DEPTH, "its routes are nested too deeply")?;
        depths.push(depth);
    }
    Ok(())
}

fn validate_node(app: &App, kind: &Kind) -> Verdict {
    match kind {
        Kind::Include(include) => {
            require((include.template as usize) < app.templates.len(), "an include has no template")
        }
        Kind::Instance(instance) => {
            require((instance.component as usize) < app.components.len(), "a component is missing")
        }
        Kind::Text(_) | Kind::Binding(_) | Kind::Condition(_) | Kind::Loop(_) | Kind::With(_) => Ok(()),
        Kind::Tag(_) | Kind::Attribute(_) | Kind::Slot(_) | Kind::Slotted(_) | Kind::Landmark(_) => Ok(()),
        Kind::Boundary(_) | Kind::Route(_) | Kind::Outlet(_) => Ok(()),
    }
}

fn validate_term(app: &App, term: &Term) -> Verdict {
    match term {
        Term::Path(path) => {
            require(path.origin() != Origin::Scope || !path.names.is_empty(), "a path is empty")?;
            let longest = path.names.len().max(path.up as usize);
            require(longest <= limits::DEPTH, "a path is too long")
        }
        Term::Call(call) => require(
            app.helpers.binary_search(&call.helper).is_ok()
                || (Builtin::named(&call.helper).is_some() && call.arguments.len() == 1),
            "a helper is unknown",
        ),
        Term::Named(named) => require(named.names.len() == named.values.len(), "a named argument has no value"),
        Term::Text(_) | Term::Number(_) | Term::Boolean(_) | Term::Null(_) => Ok(()),
        Term::Not(_) | Term::Binary(_) | Term::Choice(_) => Ok(()),
    }
}

const MISPLACED_NAMES: &str = "named arguments stand outside a helper's call";

fn is_named(template: &Template, expression: u32) -> bool {
    matches!(template.term(expression), Term::Named(_))
}

/// Only the last operand of a user helper's call may be named arguments.
fn validate_named(app: &App, template: &Template, term: &Term) -> Verdict {
    let mut operands = term.operands();
    if matches!(term, Term::Call(call) if app.helpers.binary_search(&call.helper).is_ok()) {
        operands.pop();
    }
    require(!operands.into_iter().any(|operand| is_named(template, operand)), MISPLACED_NAMES)
}

fn require(condition: bool, otherwise: &'static str) -> Verdict {
    if condition { Ok(()) } else { Err(otherwise) }
}

/// Proves that items which refer to each other by index form trees of bounded height.
struct Forest {
    /// The height of each item, until its one parent claims it.
    heights: Vec<Option<usize>>,
    tallest: usize,
}

impl Forest {
    fn new(tallest: usize) -> Self {
        Self { heights: Vec::new(), tallest }
    }

    fn claim(&mut self, index: u32) -> Verdict<usize> {
        let height = self.heights.get_mut(index as usize).and_then(Option::take);
        height.ok_or("its nodes do not form a tree")
    }

    fn add(&mut self, children: Vec<u32>) -> Verdict {
        let mut height = 1;
        for child in children {
            height = height.max(self.claim(child)? + 1);
        }
        self.heights.push(Some(height));
        require(height <= self.tallest, "it is nested too deeply")
    }
}
