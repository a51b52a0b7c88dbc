//! Lookup inside one template: what its own loops and `with` blocks supply, whoever uses the template.

use std::cell::OnceCell;
use std::collections::HashSet;

use super::{Candidate, Fact, Head, Reach};
use crate::tree::{Kind, Path, Template, Term};

/// Where a candidate starts, as far as the template alone can tell.
///
/// A number is the depth of a binder among those around the path, from 0 for the outermost.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Local<'a> {
    /// The item of a loop, or the value of a `with`.
    Bound(usize),
    /// The key or the position of a loop's item.
    Fact(usize, Fact),
    /// Whatever the caller supplies for this head. It is always the last candidate.
    Caller(Head<'a>),
}

/// A path whose head has been looked up.
pub(crate) struct ResolvedPath<'a> {
    /// In the order in which they are tried. The last is certain, and no other is.
    pub(crate) candidates: Vec<Candidate<'a, Local<'a>>>,
    /// The fields to read from the value of the head.
    pub(crate) fields: &'a [String],
}

/// A node that gives its body a value: a loop or a `with`.
pub(super) struct Binder<'a> {
    /// The index of the binder around this one.
    outer: Option<usize>,
    pub(super) depth: usize,
    /// The name of the value. A context that has no name is searched for bare names.
    pub(super) name: Option<&'a str>,
    /// The name of a loop's key.
    pub(super) key: Option<&'a str>,
    pub(super) sets_context: bool,
    is_loop: bool,
}

impl<'a> Binder<'a> {
    /// The binder that a node is, and the block that sees its value.
    fn of(kind: &'a Kind, outer: Option<usize>, depth: usize) -> Option<(Self, u32)> {
        let (name, key, sets_context, body) = match kind {
            Kind::Loop(repeat) => (repeat.item.as_deref(), repeat.key.as_deref(), repeat.sets_context, repeat.body),
            Kind::With(with) => (with.name.as_deref(), None, true, with.body),
            Kind::Text(_) | Kind::Binding(_) | Kind::Condition(_) | Kind::Tag(_) | Kind::Attribute(_) => return None,
            Kind::Include(_) | Kind::Instance(_) | Kind::Slot(_) | Kind::Slotted(_) => return None,
            Kind::Landmark(_) | Kind::Boundary(_) | Kind::Route(_) | Kind::Outlet(_) => return None,
        };
        Some((Self { outer, depth, name, key, sets_context, is_loop: matches!(kind, Kind::Loop(_)) }, body))
    }

    /// The order matters: the item's name hides a field of the item, and a field hides the key's name.
    fn ask<'h>(&self, head: &mut Head<'h>) -> [Option<Candidate<'h, Local<'h>>>; 4] {
        let (bound, fact) = (Local::Bound(self.depth), |fact| Local::Fact(self.depth, fact));
        let variable = head.ask_variable(self.name);
        let context = if self.sets_context { head.ask_context(self.name.is_none()) } else { None };
        let key = head.ask_variable(self.key);
        let loop_fact = if self.is_loop { head.ask_loop() } else { None };
        [
            variable.map(|reach| reach.starting_at(bound)),
            context.map(|reach| reach.starting_at(bound)),
            key.map(|reach| reach.starting_at(fact(Fact::Key))),
            loop_fact.map(|asked| Reach::DIRECT.starting_at(fact(asked))),
        ]
    }
}

/// The binders of one template, and the candidates of its paths.
pub(crate) struct TemplateNames<'a> {
    binders: Vec<Binder<'a>>,
    /// For each block, the index of the innermost binder around it.
    around_blocks: Vec<Option<usize>>,
    /// For each expression, the index of the innermost binder around it.
    around_expressions: Vec<Option<usize>>,
    /// By expression. A path can have hundreds of candidates, so they are listed on first use, under a stage's budget.
    paths: Vec<OnceCell<ResolvedPath<'a>>>,
    /// The keys of the attributes that paths ask for, or `None` if an included template may ask for any.
    attribute_keys: Option<HashSet<String>>,
}

impl<'a> TemplateNames<'a> {
    /// Blocks and expressions are stored after their children, so going backward visits each parent first.
    pub(super) fn of(template: &'a Template) -> Self {
        let mut binders: Vec<Binder<'a>> = Vec::new();
        let mut around_blocks: Vec<Option<usize>> = vec![None; template.blocks.len()];
        let mut around_expressions = vec![None; template.expressions.len()];
        for (index, block) in template.blocks.iter().enumerate().rev() {
            let around = around_blocks[index];
            let depth = around.map_or(0, |outer| binders[outer].depth + 1);
            for kind in block.nodes.iter().filter_map(|node| node.kind.as_ref()) {
                kind.expressions().for_each(|expression| around_expressions[expression as usize] = around);
                kind.blocks().into_iter().for_each(|child| around_blocks[child as usize] = around);
                if let Some((binder, body)) = Binder::of(kind, around, depth) {
                    around_blocks[body as usize] = Some(binders.len());
                    binders.push(binder);
                }
            }
        }
        for index in (0..template.expressions.len()).rev() {
            for operand in template.term(index as u32).operands() {
                around_expressions[operand as usize] = around_expressions[index];
            }
        }
        let paths = template.expressions.iter().map(|_| OnceCell::new()).collect();
        Self { binders, around_blocks, around_expressions, paths, attribute_keys: attribute_keys(template) }
    }

    /// The candidates of `path`, which is the term of `expression`.
    pub(crate) fn path(&self, expression: u32, path: &'a Path) -> &ResolvedPath<'a> {
        self.paths[expression as usize].get_or_init(|| {
            let (head, fields) = Head::split(path);
            ResolvedPath { candidates: self.candidates(head, self.around_expressions[expression as usize]), fields }
        })
    }

    /// Whether the template, or one that it includes, may read the attribute with this key.
    pub(crate) fn may_read_attribute(&self, key: &str) -> bool {
        self.attribute_keys.as_ref().is_none_or(|keys| keys.contains(key))
    }

    pub(super) fn binder_around(&self, block: u32) -> Option<usize> {
        self.around_blocks[block as usize]
    }

    /// A binder and those around it, from the innermost.
    pub(super) fn binders_from(&self, innermost: Option<usize>) -> impl Iterator<Item = &Binder<'a>> {
        let binder = |index: Option<usize>| index.map(|index| &self.binders[index]);
        std::iter::successors(binder(innermost), move |inner| binder(inner.outer))
    }

    /// The candidates of a head that is asked for inside the binder `innermost`.
    pub(super) fn candidates<'h>(&self, mut head: Head<'h>, innermost: Option<usize>) -> Vec<Candidate<'h, Local<'h>>> {
        let mut candidates = Vec::new();
        for binder in self.binders_from(innermost) {
            for candidate in binder.ask(&mut head).into_iter().flatten() {
                candidates.push(candidate);
                if candidate.reach.is_certain {
                    return candidates;
                }
            }
        }
        candidates.push(Reach::DIRECT.starting_at(Local::Caller(head)));
        candidates
    }
}

fn attribute_keys(template: &Template) -> Option<HashSet<String>> {
    if template.all_nodes().any(|kind| matches!(kind, Kind::Include(_))) {
        return None;
    }
    let mut keys = HashSet::new();
    for expression in &template.expressions {
        let Some(Term::Path(path)) = &expression.term else { continue };
        keys.extend(Head::split(path).0.attribute_keys().map(|(key, _)| key));
    }
    Some(keys)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{CompileOptions, Files, compile};

    /// Each path of a template, as its candidates and then its fields.
    fn resolved(source: &str) -> Vec<String> {
        let mut files = Files::new();
        files.add_text("index.html", source);
        let protocol = compile(&files, &CompileOptions::default()).unwrap().protocol;
        let template = &protocol.app.templates[0];
        let names = TemplateNames::of(template);
        let describe = |candidate: &Candidate<'_, Local<'_>>| {
            let start = match candidate.start {
                Local::Caller(Head::Name { name, up, .. }) => format!("Caller({}{name})", "../".repeat(up as usize)),
                other => format!("{other:?}"),
            };
            candidate.reach.fields().fold(start, |text, field| format!("{text}.{field}"))
        };
        let path = |expression: u32| {
            let Term::Path(path) = template.term(expression) else { return None };
            let ResolvedPath { candidates, fields } = names.path(expression, path);
            let head = candidates.iter().map(describe).collect::<Vec<_>>().join(" or ");
            Some(fields.iter().fold(head, |text, field| format!("{text}, {field}")))
        };
        (0..template.expressions.len() as u32).filter_map(path).collect()
    }

    #[test]
    fn a_named_item_answers_only_for_its_name() {
        let paths = resolved(r#"<for each="tea in teas">{{tea.name}} {{unit}}</for>"#);
        assert_eq!(paths, ["Caller(teas)", "Bound(0), name", "Caller(unit)"]);
    }

    #[test]
    fn contexts_are_tried_from_the_innermost() {
        let paths = resolved("{{#each a}}{{#with b}}{{c}}{{../c}}{{../../../c}}{{this.c}}{{@index}}{{/with}}{{/each}}");
        let expected = [
            "Caller(a)",
            "Bound(0).b or Caller(b)",
            "Bound(1).c or Bound(0).c or Caller(c)",
            "Bound(0).c or Caller(c)",
            "Caller(../c)",
            "Bound(1).c",
            "Fact(0, Index)",
        ];
        assert_eq!(paths, expected);
    }

    #[test]
    fn the_else_of_a_loop_is_outside_the_loop() {
        let paths = resolved(r#"<for each="a in b">{{a + 1}}</for><else>{{a}}</else>"#);
        assert_eq!(paths, ["Caller(b)", "Bound(0)", "Caller(a)"]);
    }
}
