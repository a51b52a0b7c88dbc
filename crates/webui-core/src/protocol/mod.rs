//! A compiled app: its stored form, and the programs that have been linked from it.

pub(crate) mod format;
pub(crate) mod print;
pub(crate) mod tree;
mod validate;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use serde_json::json;

use crate::link::{self, Program, Target};
use crate::{Code, Error, Result, suggest};
use tree::App;

/// The entry of a build or a render that names none.
pub(crate) const DEFAULT_ENTRY: &str = "index.html";

/// A compiled app. It never changes, and threads may share it.
pub struct Protocol {
    app: Arc<App>,
    id: OnceLock<String>,
    programs: Mutex<HashMap<Target, Arc<Program>>>,
}

/// Which part of a protocol to render.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Selection {
    /// The entry's file name. The default is `index.html`, or the only entry.
    pub entry: Option<String>,
    /// The name of the one boundary to render.
    pub fragment: Option<String>,
    /// Whether the render will have a nonce.
    pub has_nonce: bool,
}

impl Protocol {
    pub(crate) fn new(app: App) -> Self {
        Self { app: Arc::new(app), id: OnceLock::new(), programs: Mutex::default() }
    }

    /// Reads and checks the bytes of a protocol file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        format::decode(bytes).map(Self::new)
    }

    /// The bytes of a protocol file. The same sources and options always give the same bytes.
    pub fn to_bytes(&self) -> Vec<u8> {
        format::encode(&self.app)
    }

    /// A hash of the content.
    pub fn id(&self) -> &str {
        self.id.get_or_init(|| format!("{:016x}", format::content_hash(&self.app)))
    }

    /// The file names of the entries, sorted.
    pub fn entries(&self) -> impl Iterator<Item = &str> {
        self.app.entries.iter().map(|&index| self.app.templates[index as usize].file.as_str())
    }

    /// The tags of the components, sorted.
    pub fn components(&self) -> impl Iterator<Item = &str> {
        self.app.components.iter().map(|component| component.tag.as_str())
    }

    /// The names of the user helpers that the templates call, sorted.
    pub fn helpers(&self) -> &[String] {
        &self.app.helpers
    }

    /// The name and content of each CSS file that pages link to.
    pub fn css_files(&self) -> impl Iterator<Item = (&str, &str)> {
        let sheets = self.app.components.iter().filter_map(|each| each.stylesheet.as_ref());
        sheets.filter(|sheet| !sheet.file.is_empty()).map(|sheet| (&*sheet.file, &*sheet.css))
    }

    /// The protocol as plain data, with the fields of `webui.proto`.
    pub fn inspect(&self) -> serde_json::Value {
        let mut data = json!(*self.app);
        data["id"] = json!(self.id());
        data
    }

    /// The program for a selection. It is linked on first use, and then kept.
    #[doc(hidden)]
    pub fn program(&self, selection: &Selection) -> Result<Arc<Program>> {
        let target = Target { entry: self.entry(selection.entry.as_deref())?, fragment: selection.fragment.clone(), has_nonce: selection.has_nonce };
        let programs = || self.programs.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(program) = programs().get(&target) {
            return Ok(Arc::clone(program));
        }
        let program = Arc::new(link::link(&self.app, &target)?);
        Ok(Arc::clone(programs().entry(target).or_insert(program)))
    }

    fn entry(&self, name: Option<&str>) -> Result<u32> {
        if let (None, [only]) = (name, &self.app.entries[..]) {
            return Ok(*only);
        }
        let wanted = name.unwrap_or(DEFAULT_ENTRY);
        let position = self.entries().position(|entry| entry == wanted.trim_start_matches("./"));
        position.map(|position| self.app.entries[position]).ok_or_else(|| {
            let known = self.entries().collect::<Vec<_>>().join(", ");
            Error::new(
                Code::UnknownEntry,
                format!("the protocol has no entry `{wanted}`"),
                suggest::hint(wanted, self.entries(), &format!("set `entry` to one of: {known}")),
            )
        })
    }
}

impl std::fmt::Debug for Protocol {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Protocol").field("id", &self.id()).finish_non_exhaustive()
    }
}
