//! Links blocks of nodes, and the directives that steer the output.

use super::hydration::hooks::Taken;
use super::hydration::markers::Mark;
use super::program::{Address, Fact, Op, Site, Test};
use super::values::ValueRef;
use super::{LinkPoint, Linker, Mode};
use crate::plugin::Hook;
use crate::tree::{Boundary, Branch, Host, Kind, Loop, Node, With};

impl<'a> Linker<'a> {
    pub(super) fn block(&mut self, block: u32, point: &LinkPoint<'a>) {
        self.budget.enter_block();
        for node in self.template(point).nodes(block) {
            self.budget.spend(1);
            if self.is_exhausted() {
                break;
            }
            let Some(kind) = node.kind.as_ref().filter(|kind| self.applies(kind, point)) else {
                continue;
            };
            let frame = self.functions.frame();
            self.node(node, kind, point);
            self.functions.restore(frame);
        }
        self.budget.leave_block();
    }

    /// Whether a node belongs to what is being linked: one slot's children, or the way to a fragment.
    fn applies(&mut self, kind: &Kind, point: &LinkPoint<'a>) -> bool {
        let template = self.template(point);
        point.slot.is_none_or(|slot| super::slots::is_for_slot(template, kind, slot, true))
            && (point.mode != Mode::Seek || self.trail.leads_on(self.app, point.template, kind))
    }

    pub(super) fn locate(&mut self, node: &Node, point: &LinkPoint<'a>) -> Host {
        let host = node.host().within(point.host);
        let (line, column) = (node.line, node.column);
        self.code.site = Site { template: point.template, line, column, expression: None, host };
        host
    }

    fn node(&mut self, node: &'a Node, kind: &'a Kind, point: &LinkPoint<'a>) {
        let host = self.locate(node, point);
        let unmarked;
        let point = if point.is_marked && node.host() == Host::Sealed {
            unmarked = LinkPoint { is_marked: false, ..point.clone() };
            &unmarked
        } else {
            point
        };
        match kind {
            Kind::Text(text) => self.markup(text, point),
            Kind::Binding(binding) => self.binding(binding, point),
            Kind::Condition(condition) => self.branches(&condition.branches, point),
            Kind::Loop(repeat) => self.repeat(repeat, point),
            Kind::With(with) => self.with(with, point),
            Kind::Tag(tag) => self.tag(tag, point),
            Kind::Attribute(attribute) => self.attribute(attribute, point),
            Kind::Include(include) => self.include(include, host, point),
            Kind::Instance(instance) => self.component(instance.component, Some(instance), host, point),
            Kind::Route(_) => self.top_route(kind, host, point),
            Kind::Outlet(_) => self.outlet(host, point),
            Kind::Slot(slot) => self.slot(slot, host, point),
            Kind::Slotted(slotted) => self.block(slotted.body, &point.unfiltered()),
            Kind::Landmark(landmark) => self.landmark(*landmark, point),
            Kind::Boundary(boundary) => self.boundary(boundary, point),
        }
    }

    fn branches(&mut self, branches: &'a [Branch], point: &LinkPoint<'a>) {
        if self.is_marked(point) {
            return self.marked_branches(branches, point);
        }
        self.branches_with(branches, point, |linker, body| linker.block(body, point));
    }

    /// Links the tests of a chain of branches, and lets `body` link each one that can be taken.
    pub(super) fn branches_with(
        &mut self,
        branches: &'a [Branch],
        point: &LinkPoint<'a>,
        mut body: impl FnMut(&mut Self, u32),
    ) {
        let site = self.code.site;
        // On the way to a fragment, the branches after the fragment's are never tested.
        let count = match point.mode {
            Mode::Seek => self.trail.branches_needed(self.app, point.template, branches),
            _ => branches.len(),
        };
        let mut done = Vec::new();
        for (index, branch) in branches[..count].iter().enumerate() {
            self.code.site = Site { expression: branch.condition, ..site };
            let start = self.code.ops.len();
            let skips = branch.condition.map_or(Vec::new(), |it| self.jump_if(false, it, point));
            // In the browser any branch may be taken, so what each branch reads must be in the plan.
            let may_drop = !self.is_in_browser(point);
            if may_drop
                && skips.len() == 1
                && matches!(self.code.ops[start..], [Op::Jump { .. }])
                && self.code.retract()
            {
                continue;
            }
            body(self, branch.body);
            if may_drop && skips.is_empty() {
                break;
            }
            if index + 1 < count {
                done.push(self.code.emit(Op::Jump { target: 0 }));
            }
            self.code.land(skips);
        }
        self.code.land(done);
    }

    fn repeat(&mut self, repeat: &'a Loop, point: &LinkPoint<'a>) {
        let mark = self.mark_for(repeat.source, point);
        self.hook(Hook::LoopStart, &mark, point);
        let source = self.subject(repeat.source, point);
        let site = self.code.site;
        let list = self.values.shapes.merge(&source.shapes());
        let item = self.register();
        let rows = self.values.shapes.rows(list);
        self.values.shapes.reads[rows as usize].is_counted |= self.is_in_browser(point);
        let row = ValueRef::register(item, vec![rows]);
        let position = row.fact(Fact::Index);
        let scope = point.scope.bind(repeat.body, row);

        let source = self.values.operand(&source);
        let start = self.code.emit(Op::Loop { item, source, keeps: false, target: 0 });
        self.code.loops.push((start, list));
        let (body, text_before) = (self.code.label(), self.code.text.len());
        if point.mode != Mode::Seek {
            self.hook_at(Hook::ItemStart, &mark, Some(&position), point);
            self.numbered_apart(|linker| linker.block(repeat.body, &LinkPoint { scope, ..point.clone() }));
            self.hook_at(Hook::ItemEnd, &mark, Some(&position), point);
        }
        self.values.shapes.get(list).row_weight += self.code.text.len() - text_before;
        self.code.land([start]);
        self.code.site = site;
        let next = self.code.emit(Op::NextRow { body, target: 0 });
        self.otherwise(Hook::LoopEnd, &mark, &repeat.otherwise, next, point);
    }

    fn with(&mut self, with: &'a With, point: &LinkPoint<'a>) {
        let mark = self.mark_for(with.value, point);
        self.hook(Hook::ConditionStart, &mark, point);
        let value = self.subject(with.value, point);
        let site = self.code.site;
        let register = self.register();
        let value = self.copy(register, &value);
        let skip = self.test(Test::Falsy, &value);
        let scope = point.scope.bind(with.body, value);
        self.numbered_apart(|linker| linker.block(with.body, &LinkPoint { scope, ..point.clone() }));
        let done = self.code.emit(Op::Jump { target: 0 });
        self.code.land([skip]);
        self.code.site = site;
        self.otherwise(Hook::ConditionEnd, &mark, &with.otherwise, done, point);
    }

    fn otherwise(
        &mut self,
        end: Hook,
        mark: &Option<Mark>,
        branches: &'a [Branch],
        past: Address,
        point: &LinkPoint<'a>,
    ) {
        if mark.is_some() {
            return self.marked_otherwise(end, mark, Taken::Jumps(vec![past]), branches, point);
        }
        self.branches(branches, point);
        self.code.land([past]);
    }

    fn boundary(&mut self, boundary: &'a Boundary, point: &LinkPoint<'a>) {
        if point.mode != Mode::Seek {
            return self.isolated(boundary, boundary.fallback, point);
        }
        if self.trail.ends_at_boundary(boundary.name.as_deref()) {
            self.isolated(boundary, None, &LinkPoint { mode: Mode::Write, ..point.clone() });
        } else {
            self.block(boundary.content, point);
        }
    }

    fn isolated(&mut self, boundary: &'a Boundary, fallback: Option<u32>, point: &LinkPoint<'a>) {
        let site = self.code.site;
        // No script could move late content into a sealed host.
        let fallback = fallback.filter(|_| site.host != Host::Sealed);
        if fallback.is_none() && boundary.catch.is_none() {
            return self.block(boundary.content, point);
        }
        let start = self.code.emit(Op::Boundary { fallback: 0, catch: 0, target: 0 });
        // A client knows only the content, so its bindings alone are marked.
        let unmarked = &LinkPoint { is_marked: false, ..point.clone() };
        let mut part = |block: Option<u32>, end: Op, point| {
            let Some(block) = block else { return (0, None) };
            let address = self.code.label();
            self.block(block, point);
            self.code.site = site;
            (address, Some(self.code.emit(end)))
        };
        part(Some(boundary.content), Op::EndContent, point);
        let (catch, _) = part(boundary.catch, Op::EndContent, unmarked);
        let (fallback, end) = part(fallback, Op::EndFallback { target: 0 }, unmarked);
        self.code.ops[start as usize] = Op::Boundary { fallback, catch, target: 0 };
        self.code.land(end.into_iter().chain([start]));
    }
}
