//! How component styles reach a page.

use std::sync::LazyLock;

use super::page::{Output, Page};
use super::program::Op;
use super::scripts::inline_script;
use super::{LinkPoint, Linker, Mode};
use crate::css;
use crate::escape::html::escaped;
use crate::plugin::NONCE;
use crate::tree::graph::callees_first;
use crate::tree::{App, Component, CssStrategy, DomStrategy, Host, Kind, Landmark, Stylesheet};

static ADOPT_SCRIPT: LazyLock<String> = LazyLock::new(|| inline_script(include_str!("adopt_script.js")));

/// The styles and metadata that a document gets once. They stand outside every fallback, catch and route, which
/// may be replaced.
pub(super) struct DocumentHead {
    pub(super) html: String,
    /// Where the HTML goes. With no landmark, it starts the document.
    pub(super) landmark: Option<Landmark>,
}

impl DocumentHead {
    pub(super) fn of(page: &Page<'_>) -> Self {
        let app = &**page.app;
        let reached = callees_first(app, &[page.entry]);
        let has = |landmark: &Landmark| {
            let mut kinds = reached.iter().flat_map(|&it| app.templates[it as usize].all_nodes());
            kinds.any(|kind| *kind == Kind::Landmark((*landmark).into()))
        };
        let landmark = [Landmark::HeadEnd, Landmark::BodyStart, Landmark::AfterDoctype].into_iter().find(has);
        let sheets = |components: Vec<u32>| {
            components.into_iter().filter_map(|component| app.components[component as usize].stylesheet.as_ref())
        };
        let mut html = String::new();
        if !page.routes.declared.is_empty() {
            html = format!("<meta name=\"webui-build\" content=\"{}\">", page.build);
        }
        // A router may bring in any route, and a partial response has no place for light DOM styles or the adopting script.
        match (app.dom(), app.css(), landmark) {
            (DomStrategy::Light, css, _) => {
                html.extend(sheets(page.reachable_on_any_route()).map(|it| element(it, css)))
            }
            (_, CssStrategy::Module, _) if sheets(page.reachable_on_any_route()).next().is_some() => {
                html.push_str(&format!("<script{NONCE}>{}</script>", *ADOPT_SCRIPT));
            }
            (_, CssStrategy::Link, Some(Landmark::HeadEnd)) => html.extend(sheets(page.reachable()).map(preload)),
            _ => {}
        }
        Self { html, landmark }
    }
}

fn element(sheet: &Stylesheet, strategy: CssStrategy) -> String {
    match strategy {
        CssStrategy::Link => format!("<link rel=\"stylesheet\" href=\"{}\"{NONCE}>", escaped(&sheet.href)),
        _ => format!("<style{NONCE}>{}</style>", css::for_style_element(&sheet.css)),
    }
}

fn preload(sheet: &Stylesheet) -> String {
    format!("<link rel=\"preload\" href=\"{}\" as=\"style\"{NONCE}>", escaped(&sheet.href))
}

/// A component's style as a module, if that is how it travels.
pub(crate) fn module_style(app: &App, component: &Component) -> Option<String> {
    let is_module = app.css() == CssStrategy::Module && app.dom() == DomStrategy::Shadow;
    let css = css::for_style_element(&component.stylesheet.as_ref().filter(|_| is_module)?.css);
    Some(format!("<style type=\"module\" specifier=\"{}\"{NONCE}>{css}</style>", component.tag))
}

impl<'a> Linker<'a> {
    /// Notes that a component is rendered, and the first time, writes its module style.
    pub(super) fn note_rendered(&mut self, component: u32, host: Host, point: &LinkPoint<'a>) {
        // A partial response has its styles beside its HTML.
        if point.mode == Mode::Seek || matches!(self.page.selection.output, Output::Partial(_)) {
            return;
        }
        let style = module_style(self.app, &self.app.components[component as usize]);
        if style.as_ref().map_or(self.page.templates_kind().is_some(), |_| host != Host::Sealed) {
            let known = self.code.emit(Op::Once { component, target: 0 });
            self.added(&style.unwrap_or_default(), point);
            self.code.land([known]);
        }
    }

    /// Ends a shadow root's start tag, and writes its style. No script could give a sealed root a module.
    pub(super) fn style_shadow_root(&mut self, component: &Component, inside: &LinkPoint<'a>) {
        let html = match (&component.stylesheet, self.app.css()) {
            (None, _) => ">".to_owned(),
            (Some(_), CssStrategy::Module) if inside.host != Host::Sealed => {
                format!(" shadowrootadoptedstylesheets=\"{}\">", component.tag)
            }
            (Some(sheet), strategy) => format!(">{}", element(sheet, strategy)),
        };
        self.added(&html, inside);
    }
}
