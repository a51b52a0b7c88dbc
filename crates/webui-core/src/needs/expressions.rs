//! What an expression needs, and what the attributes of a component or an include pass on.

use super::values::{Id, Need, Sources};
use super::walk::{WalkPoint, Walker};
use crate::names::attribute_key;
use crate::resolve::{Attributes, Passed};
use crate::tree::{Attribute, Kind, Operator, Role, Term};

impl<'a> Walker<'a> {
    /// The values that an expression may give. How the result is used decides whether they are needed.
    pub(super) fn value(&mut self, expression: u32, point: &WalkPoint<'a>) -> Sources {
        self.work += 1;
        let term = point.template.term(expression);
        match term {
            Term::Path(path) => self.values.path(expression, path, &point.scope),
            Term::Binary(it) if it.operator() == Operator::Or => {
                self.value(it.left, point).optional().or(self.value(it.right, point).at_most(Need::Sometimes))
            }
            Term::Binary(it) if it.operator() == Operator::And => self.choice(it.left, &[it.right], point),
            Term::Choice(it) => self.choice(it.condition, &[it.then, it.otherwise], point),
            Term::Binary(it) if it.operator().compares() => self.choice(expression, &[], point),
            Term::Not(operand) => self.choice(*operand, &[], point),
            Term::Text(_) | Term::Number(_) | Term::Boolean(_) | Term::Null(_) => Sources::default(),
            Term::Binary(_) | Term::Call(_) | Term::Named(_) => {
                // A helper may have an answer for `undefined`.
                let most = if matches!(term, Term::Binary(_)) { Need::Always } else { Need::Sometimes };
                for operand in term.operands() {
                    let sources = self.value(operand, point);
                    self.values.require_whole(&sources, point.need.min(most));
                }
                Sources::default()
            }
        }
    }

    fn choice(&mut self, condition: u32, results: &[u32], point: &WalkPoint<'a>) -> Sources {
        let guarded = self.test(condition, point);
        let point = &point.at_most(Need::Sometimes);
        let sources = results.iter().fold(Sources::default(), |sources, &result| sources.or(self.value(result, point)));
        let sources = self.values.unguarded(&sources).at_most(Need::Sometimes);
        self.values.release(guarded);
        sources
    }

    /// Guards every path in a condition, until the result is released.
    pub(super) fn test(&mut self, expression: u32, point: &WalkPoint<'a>) -> Vec<Id> {
        let (mut guarded, mut waiting) = (Vec::new(), vec![(expression, false)]);
        while let Some((expression, is_argument)) = waiting.pop() {
            self.work += 1;
            let term = point.template.term(expression);
            let are_arguments = matches!(term, Term::Call(_) | Term::Named(_));
            waiting.extend(term.operands().into_iter().map(|operand| (operand, are_arguments)));
            let Term::Path(path) = term else { continue };
            let sources = self.values.path(expression, path, &point.scope);
            if is_argument {
                self.values.require_whole(&sources, Need::Never);
            }
            guarded.extend(self.values.guard(&sources));
        }
        guarded
    }

    /// An attribute of an ordinary element.
    pub(super) fn attribute(&mut self, attribute: &'a Attribute, point: &WalkPoint<'a>) {
        let Some(value) = attribute.value else { return };
        match point.template.sole_binding(value) {
            _ if attribute.role() == Role::Plain => self.block(value, point),
            Some(binding) if attribute.role() == Role::Boolean => _ = self.choice(binding.value, &[], point),
            _ => self.block(value, &point.at_most(Need::Never)),
        }
    }

    /// Adds what a block of attributes passes. `written` gets the keys of the attributes that are also written on the tag.
    pub(super) fn arguments(
        &mut self,
        block: u32,
        is_conditional: bool,
        point: &WalkPoint<'a>,
        (passed, written): (&mut Attributes<Sources>, &mut Vec<String>),
    ) {
        for kind in point.template.nodes(block).iter().filter_map(|node| node.kind.as_ref()) {
            let attribute = match kind {
                Kind::Attribute(attribute) => attribute,
                Kind::Condition(condition) => {
                    self.branches(&condition.branches, point, |walker, body, point| {
                        walker.arguments(body, true, point, (passed, written));
                    });
                    continue;
                }
                Kind::Text(_)
                | Kind::Binding(_)
                | Kind::Loop(_)
                | Kind::With(_)
                | Kind::Tag(_)
                | Kind::Include(_)
                | Kind::Instance(_)
                | Kind::Slot(_)
                | Kind::Slotted(_)
                | Kind::Landmark(_)
                | Kind::Boundary(_)
                | Kind::Route(_)
                | Kind::Outlet(_) => {
                    self.node(kind, point);
                    continue;
                }
            };
            let key = attribute_key(&attribute.name);
            let binding = attribute.value.and_then(|value| point.template.sole_binding(value));
            let sources = match (binding, attribute.role()) {
                (Some(binding), role @ (Role::Plain | Role::Property)) => {
                    written.extend((role == Role::Plain).then(|| key.clone()));
                    let sources = self.value(binding.value, point);
                    self.values.unguarded(&sources).at_most(point.need)
                }
                _ => {
                    self.attribute(attribute, point);
                    Sources::default()
                }
            };
            // As in HTML, the first attribute of a name wins.
            let merged = match passed.swap_remove(&key) {
                Some(earlier) if earlier.is_conditional => Passed::new(earlier.value.or(sources), is_conditional),
                earlier => earlier.unwrap_or(Passed::new(sources, is_conditional)),
            };
            passed.insert(key, merged);
        }
    }
}
