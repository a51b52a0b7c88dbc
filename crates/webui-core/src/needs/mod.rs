//! Works out what a page needs of its state, for `webui types`.
//!
//! A plan lists what may be read. This also tells what must be there: a value that is only tested,
//! has a default, or may come from elsewhere is optional.

mod expressions;
mod paths;
mod values;
mod walk;

use serde::Serialize;

use crate::resolve::Resolver;
use crate::route::{RouteId, RouteTable};
use crate::{Protocol, Result};

/// What one page needs.
#[derive(Serialize)]
pub struct PageNeeds {
    /// The paths of its routes, joined. An entry with no routes has none.
    route: Option<String>,
    /// The first is the state itself.
    values: Vec<values::Value>,
}

impl Protocol {
    /// What an entry needs on each route at which a path can end.
    #[doc(hidden)]
    pub fn needs(&self, entry: Option<&str>) -> Result<Vec<PageNeeds>> {
        let entry = self.entry(entry)?;
        let routes = self.routes(entry);
        let mut ends: Vec<_> =
            (0..routes.declared.len() as RouteId).filter(|&id| can_end(routes, id)).map(Some).collect();
        if ends.is_empty() {
            ends.push(None);
        }
        let resolver = Resolver::new(&self.app);
        let page = |end: Option<RouteId>| {
            let chain = routes.chain_to(end);
            let values = walk::page(&self.app, &resolver, entry, routes, &chain)?;
            Ok(PageNeeds { route: end.map(|_| routes.whole_path(&chain)), values })
        };
        ends.into_iter().map(page).collect()
    }
}

/// A route with a default child is never the last of a chain.
fn can_end(routes: &RouteTable, id: RouteId) -> bool {
    !routes.get(id).children.all.iter().any(|&child| routes.own_segments(child).next().is_none())
}
