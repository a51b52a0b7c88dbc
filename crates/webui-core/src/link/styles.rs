//! How component styles reach a page.

use super::graph::callees_first;
use super::program::Op;
use super::{Cursor, Linker};
use crate::css;
use crate::escape::html::escaped;
use crate::protocol::tree::{App, Component, CssStrategy, DomStrategy, Kind, Landmark, Stylesheet};

pub(super) struct Styles {
    strategy: CssStrategy,
    /// What the document gets once, for all the components that the entry can reach. Being outside
    /// every fallback, catch and route, it outlives them.
    shared: String,
    /// Where that goes. With no landmark, it goes first.
    landmark: Option<Landmark>,
}

impl Styles {
    pub(super) fn of(app: &App, entry: u32) -> Self {
        let mut reached = callees_first(app, &[entry]);
        reached.sort_unstable();
        let components =
            app.components.iter().filter(|it| reached.binary_search(&it.template).is_ok());
        let sheets = components.filter_map(|component| component.stylesheet.as_ref());
        let has = |landmark: &Landmark| {
            let mut kinds = reached.iter().flat_map(|&it| app.templates[it as usize].all_nodes());
            kinds.any(|kind| *kind == Kind::Landmark((*landmark).into()))
        };
        let landmark =
            [Landmark::HeadEnd, Landmark::BodyStart, Landmark::AfterDoctype].into_iter().find(has);
        let strategy = app.css();
        let shared = match (app.dom(), strategy, landmark) {
            (DomStrategy::Light, ..) => sheets.map(|sheet| element(sheet, strategy)).collect(),
            (_, CssStrategy::Link, Some(Landmark::HeadEnd)) => sheets.map(preload).collect(),
            _ => String::new(),
        };
        Self { strategy, shared, landmark }
    }

    /// What goes before the whole page.
    pub(super) fn first(&self) -> &str {
        if self.landmark.is_none() { &self.shared } else { "" }
    }

    /// The end of a shadow root's start tag, and its style.
    pub(super) fn shadow_root_start(&self, component: &Component) -> String {
        let style = component.stylesheet.as_ref().map(|sheet| element(sheet, self.strategy));
        format!(">{}", style.unwrap_or_default())
    }
}

fn element(sheet: &Stylesheet, strategy: CssStrategy) -> String {
    match strategy {
        CssStrategy::Link => format!("<link rel=\"stylesheet\" href=\"{}\">", escaped(&sheet.href)),
        _ => format!("<style>{}</style>", css::for_style_element(&sheet.css)),
    }
}

fn preload(sheet: &Stylesheet) -> String {
    format!("<link rel=\"preload\" href=\"{}\" as=\"style\">", escaped(&sheet.href))
}

impl<'a> Linker<'a> {
    pub(super) fn landmark(&mut self, landmark: i32, cursor: &Cursor<'a>) {
        if self.styles.landmark.map(i32::from) == Some(landmark) {
            self.markup(&self.styles.shared.clone(), cursor);
        }
        if landmark == i32::from(Landmark::BodyEnd) && self.has_fallbacks {
            self.code.emit(Op::Settle);
        }
    }
}
