//! Finds the values that a path may stand for, by the rules of `link/scope.rs`.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::values::{Need, STATE, Sources, Values};
use crate::names::attribute_key;
use crate::tree::{Origin, Path};

/// The key of the context among a scope's bindings. No attribute has it.
pub(super) const THIS: &str = "-";

pub(super) struct Passed {
    pub(super) sources: Sources,
    /// It stands in a block among the attributes, so it may turn out to be absent.
    pub(super) is_conditional: bool,
    pub(super) is_read: Cell<bool>,
}

impl Passed {
    pub(super) fn new(sources: Sources, is_conditional: bool) -> Self {
        Self { sources, is_conditional, is_read: Cell::new(false) }
    }
}

/// By [`attribute_key`].
pub(super) type Arguments = BTreeMap<String, Passed>;

pub(super) enum Layer<'a> {
    Variable(&'a str, Sources),
    Attributes(Rc<Arguments>),
    Context {
        sources: Sources,
        is_searched: bool,
    },
    /// The outermost layer. A request may answer for the names in `request`.
    State {
        request: &'a [&'a str],
        most: Need,
    },
}

pub(super) type Scope<'a> = crate::scope::Scope<Layer<'a>>;

impl<'a> Scope<'a> {
    /// The scope inside a loop or a `with`.
    pub(super) fn bind(&self, name: Option<&'a str>, sources: Sources, sets_context: bool) -> Self {
        let context = Layer::Context { sources: sources.clone(), is_searched: name.is_none() };
        let scope = if sets_context { self.with(context) } else { self.clone() };
        name.map_or(scope.clone(), |name| scope.with(Layer::Variable(name, sources)))
    }

    /// All that it holds besides the state.
    pub(super) fn bindings(&self) -> BTreeMap<String, Sources> {
        let mut bindings = BTreeMap::new();
        let mut add = |key: String, sources: &Sources| _ = bindings.entry(key).or_insert_with(|| sources.clone());
        for layer in self.layers() {
            match layer {
                Layer::Variable(name, sources) => add(attribute_key(name), sources),
                Layer::Attributes(all) => all.iter().for_each(|(key, passed)| add(key.clone(), &passed.sources)),
                Layer::Context { sources, .. } => add(THIS.to_owned(), sources),
                Layer::State { .. } => {}
            }
        }
        bindings
    }

    pub(super) fn resolve(&self, path: &Path, values: &mut Values) -> Sources {
        let (start, fields) = match (path.origin(), &path.names[..]) {
            (Origin::Scope, [first, name, rest @ ..]) if first == "dataset" && self.has(&format!("data{name}")) => {
                (self.find(Some(&format!("data{name}")), path, values), rest)
            }
            (Origin::Scope | Origin::This, [name, rest @ ..]) => (self.find(Some(name), path, values), rest),
            (Origin::Scope | Origin::This, []) => (self.find(None, path, values), &[][..]),
            (Origin::Root, names) => (self.state(), names),
            (Origin::Index | Origin::First | Origin::Last | Origin::Key, _) => return Sources::default(),
        };
        fields.iter().fold(start, |sources, name| values.field(&sources, name))
    }

    fn state(&self) -> Sources {
        match self.layers().last() {
            Some(Layer::State { most, .. }) => Sources::of(STATE).at_most(*most),
            _ => Sources::default(),
        }
    }

    fn has(&self, attribute: &str) -> bool {
        self.layers()
            .any(|layer| matches!(layer, Layer::Attributes(all) if all.contains_key(&attribute_key(attribute))))
    }

    /// Looks up a name, or else `this`. Of several places that may have it, none must.
    fn find(&self, name: Option<&str>, path: &Path, values: &mut Values) -> Sources {
        let (mut up, is_own) = (path.up, path.origin() == Origin::This);
        let mut nearest: Option<Sources> = None;
        for layer in self.layers() {
            let (sources, is_certain) = match (layer, name) {
                (Layer::Context { .. }, _) if up > 0 => {
                    up -= 1;
                    continue;
                }
                (Layer::Context { sources, .. }, None) => (sources.clone(), true),
                (Layer::Context { sources, is_searched }, Some(name)) if is_own || *is_searched => {
                    (values.field(sources, name), is_own)
                }
                (Layer::Variable(own, sources), Some(name)) if up == 0 && !is_own && *own == name => {
                    (sources.clone(), true)
                }
                (Layer::Attributes(all), Some(name)) if up == 0 => {
                    let Some(passed) = all.get(&attribute_key(name)) else { continue };
                    passed.is_read.set(true);
                    (passed.sources.clone(), !passed.is_conditional)
                }
                (Layer::State { .. }, None) => (self.state(), true),
                (Layer::State { request, most }, Some(name)) => {
                    let most = if request.contains(&name) { Need::Never } else { *most };
                    (values.field(&Sources::of(STATE), name).at_most(most), true)
                }
                _ => continue,
            };
            // What stands further out may be something else of the same name, so it need not have the same fields.
            let found = match nearest {
                Some(nearer) => nearer.or(sources.at_most(Need::Never)),
                None if is_certain => sources,
                None => sources.optional(),
            };
            if is_certain {
                return found;
            }
            nearest = Some(found);
        }
        nearest.unwrap_or_default()
    }
}
