//! How component styles reach a page.

use super::graph::callees_first;
use super::program::Op;
use super::{Cursor, Linker, Mode};
use crate::css;
use crate::escape::html::escaped;
use crate::protocol::tree::{App, Component, CssStrategy, DomStrategy, Kind, Landmark, Stylesheet};

pub(super) struct Styles {
    strategy: CssStrategy,
    /// What the document gets once, for all the components that the entry can reach. Being outside
    /// every fallback, catch and route, it outlives them.
    shared: Vec<Added>,
    /// Where that goes. With no landmark, it goes first.
    landmark: Option<Landmark>,
}

impl Styles {
    pub(super) fn of(app: &App, entry: u32) -> Self {
        let mut reached = callees_first(app, &[entry]);
        reached.sort_unstable();
        let components = app.components.iter().filter(|it| reached.binary_search(&it.template).is_ok());
        let sheets = components.filter_map(|component| component.stylesheet.as_ref());
        let has = |landmark: &Landmark| {
            let mut kinds = reached.iter().flat_map(|&it| app.templates[it as usize].all_nodes());
            kinds.any(|kind| *kind == Kind::Landmark((*landmark).into()))
        };
        let landmark = [Landmark::HeadEnd, Landmark::BodyStart, Landmark::AfterDoctype].into_iter().find(has);
        let strategy = app.css();
        let shared = match (app.dom(), strategy, landmark) {
            (DomStrategy::Light, ..) => sheets.map(|sheet| element(sheet, strategy)).collect(),
            (_, CssStrategy::Link, Some(Landmark::HeadEnd)) => sheets.map(preload).collect(),
            _ => Vec::new(),
        };
        Self { strategy, shared, landmark }
    }

    /// What goes before the whole page.
    pub(super) fn first(&self) -> &[Added] {
        if self.landmark.is_none() { &self.shared } else { &[] }
    }

    /// What goes first in a component's shadow root.
    pub(super) fn in_shadow_root(&self, component: &Component) -> Option<Added> {
        component.stylesheet.as_ref().map(|sheet| element(sheet, self.strategy))
    }
}

/// An element that the renderer adds, split where its nonce goes.
pub(super) struct Added {
    start: String,
    rest: String,
}

fn element(sheet: &Stylesheet, strategy: CssStrategy) -> Added {
    match strategy {
        CssStrategy::Link => link(&format!("rel=\"stylesheet\" href=\"{}\"", escaped(&sheet.href))),
        _ => Added { start: "<style".into(), rest: format!(">{}</style>", css::for_style_element(&sheet.css)) },
    }
}

fn preload(sheet: &Stylesheet) -> Added {
    link(&format!("rel=\"preload\" href=\"{}\" as=\"style\"", escaped(&sheet.href)))
}

fn link(attributes: &str) -> Added {
    Added { start: format!("<link {attributes}"), rest: ">".into() }
}

impl<'a> Linker<'a> {
    pub(super) fn add<'b>(&mut self, elements: impl IntoIterator<Item = &'b Added>, cursor: &Cursor<'a>) {
        for element in elements {
            self.markup(&element.start, cursor);
            if self.target.has_nonce && cursor.mode == Mode::Write {
                self.code.emit(Op::Nonce);
            }
            self.markup(&element.rest, cursor);
        }
    }

    pub(super) fn landmark(&mut self, landmark: i32, cursor: &Cursor<'a>) {
        if self.styles.landmark.map(i32::from) == Some(landmark) {
            self.add(&self.styles.shared, cursor);
        }
        if landmark == i32::from(Landmark::BodyEnd) && self.has_fallbacks {
            self.code.emit(Op::Settle);
        }
    }
}
