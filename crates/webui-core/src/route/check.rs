//! What can be wrong with routes only in view of the whole app.

use std::collections::HashSet;

use super::{Declared, RouteTable};
use crate::tree::App;
use crate::tree::graph::callees_first;
use crate::{Code, Diagnostic, Location};

/// Reports each `<route>` that could never match.
pub(crate) fn check(app: &App, table: &RouteTable) -> Vec<Diagnostic> {
    [inside_components(app, table), repeated(app, table)].concat()
}

/// Matching does not look at the conditions around a route, so the first of two that are alike always wins.
fn repeated(app: &App, table: &RouteTable) -> Vec<Diagnostic> {
    let mut seen = HashSet::new();
    let report = |Declared { route, origin, .. }: &Declared| {
        let file = app.templates[origin.0 as usize].file.clone();
        let message = "this <route> never matches, since an earlier one has the same path";
        let help = "keep one route, and put any condition in its component";
        let location = Location { file, line: route.line, column: route.column };
        Diagnostic::new(Code::InvalidRoute, message, help).at(location).into_warning()
    };
    table.declared.iter().filter(|it| !seen.insert((it.parent, &it.route.path, it.route.exact))).map(report).collect()
}

fn inside_components(app: &App, table: &RouteTable) -> Vec<Diagnostic> {
    let components = table.declared.iter().flat_map(|it| it.route.components());
    let roots: Vec<u32> = components.map(|component| app.components[component as usize].template).collect();
    let report = |template: u32| {
        let template = &app.templates[template as usize];
        let route = template.routes.first()?;
        let help = "nest it in that component's own <route>, and write <outlet /> here";
        let location = Location { file: template.file.clone(), line: route.line, column: route.column };
        Some(
            Diagnostic::new(Code::InvalidRoute, "this <route> stands inside the component of a route", help)
                .at(location),
        )
    };
    callees_first(app, &roots).into_iter().filter_map(report).collect()
}
