//! Which templates an entry brings in.

use crate::protocol::tree::App;

/// The templates that `roots` reach, each after those that it uses, except where they recurse.
pub(super) fn callees_first(app: &App, roots: &[u32]) -> Vec<u32> {
    let mut seen = vec![false; app.templates.len()];
    let mut order = Vec::new();
    let mut stack: Vec<(u32, bool)> = roots.iter().map(|&root| (root, false)).collect();
    while let Some((template, is_done)) = stack.pop() {
        if is_done {
            order.push(template);
        } else if !std::mem::replace(&mut seen[template as usize], true) {
            stack.push((template, true));
            let callees = app.templates[template as usize].all_nodes().filter_map(|kind| app.callee(kind));
            stack.extend(callees.map(|callee| (callee, false)));
        }
    }
    order
}
