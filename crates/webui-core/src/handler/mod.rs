//! Rendering from Rust. The C and WebAssembly bindings are thin layers on this.

#[cfg(feature = "tokio")]
mod asynchronous;
mod job;
mod options;
mod state;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::{fmt, io};

use serde_json::Value;

#[cfg(feature = "tokio")]
pub use asynchronous::ChunkStream;
pub use options::RenderOptions;
pub use state::{JsonText, State};

use crate::engine::{self, Render, Settings};
use crate::link::page::{Output, Selection};
use crate::plugin::Plugin;
use crate::{Code, Error, Expose, Navigation, Protocol, Result};
use job::Job;

/// Past this many bytes, the output grows as it is written.
const MOST_FIRST_ROOM: usize = 256 << 10;

type Helper = dyn Fn(&[Value]) -> Result<Value> + Send + Sync;
type ErrorListener = dyn Fn(&Error) + Send + Sync;

#[derive(Clone)]
struct OwnPlugin {
    hooks: Arc<dyn Plugin + Send + Sync>,
    /// A protocol keeps the plugin's programs under this. An address would not do, as it may be used again.
    number: u64,
}

/// Renders protocols. It holds no state of a render, so one can serve every thread.
#[derive(Clone, Default)]
pub struct Handler {
    plugin: Option<OwnPlugin>,
    helpers: BTreeMap<String, Arc<Helper>>,
    on_error: Option<Arc<ErrorListener>>,
}

impl Handler {
    /// A handler that uses each protocol's own plugin, if it has one.
    pub fn new() -> Self {
        Self::default()
    }

    /// A handler with a plugin: your own, or one from [`plugin::builtin`](crate::plugin::builtin).
    ///
    /// Its hooks run once for each page and handler, so keep the handler, or clone it.
    pub fn with_plugin(plugin: impl Plugin + Send + Sync + 'static) -> Self {
        static PLUGINS: AtomicU64 = AtomicU64::new(0);
        let number = PLUGINS.fetch_add(1, Ordering::Relaxed);
        Self { plugin: Some(OwnPlugin { hooks: Arc::new(plugin), number }), ..Self::default() }
    }

    /// Adds the function for a name in [`CompileOptions::helpers`](crate::CompileOptions::helpers).
    ///
    /// A missing argument is `null`. Named arguments come last, as one object.
    ///
    /// An error fails the render, unless a `<catch>` absorbs it.
    ///
    /// ```
    /// # use webui_core::*;
    /// let mut options = CompileOptions::default();
    /// options.helpers.push("euros".into());
    /// let protocol = compile(Files::new().add_text("index.html", "{{euros cents}}"), &options)?.protocol;
    ///
    /// let handler = Handler::new().helper("euros", |arguments| {
    ///     let cents = arguments.first().and_then(|cents| cents.as_u64()).unwrap_or(0);
    ///     Ok(format!("€{}.{:02}", cents / 100, cents % 100).into())
    /// });
    /// assert_eq!(handler.render(&protocol, &JsonText(r#"{"cents": 1205}"#), &RenderOptions::default())?, "€12.05");
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn helper(mut self, name: &str, helper: impl Fn(&[Value]) -> Result<Value> + Send + Sync + 'static) -> Self {
        self.helpers.insert(name.to_owned(), Arc::new(helper));
        self
    }

    /// Sets what is told of each failure that a `<catch>` absorbed.
    #[must_use]
    pub fn on_error(self, listener: impl Fn(&Error) + Send + Sync + 'static) -> Self {
        Self { on_error: Some(Arc::new(listener)), ..self }
    }

    /// Writes a page in chunks of whole UTF-8, and then flushes the writer.
    ///
    /// A failure before the first chunk leaves the writer untouched. A failure of the writer is [`Code::Io`].
    pub fn handle(
        &self,
        protocol: &Protocol,
        state: &(impl State + ?Sized),
        options: &RenderOptions,
        writer: &mut (impl io::Write + ?Sized),
    ) -> Result<()> {
        let mut job = self.page(protocol, state, options)?;
        let bytes = options.chunk_bytes();
        loop {
            job.fill(bytes)?;
            match job.take(bytes, |chunk| writer.write_all(chunk)) {
                Some(written) => written.map_err(write_error)?,
                None => return writer.flush().map_err(write_error),
            }
        }
    }

    /// Gives a whole page, of at most 512 MiB.
    pub fn render(
        &self,
        protocol: &Protocol,
        state: &(impl State + ?Sized),
        options: &RenderOptions,
    ) -> Result<String> {
        self.page(protocol, state, options)?.into_text()
    }

    /// Gives the JSON that a router needs to navigate, or fails with [`Code::NoRoute`].
    ///
    /// ```
    /// # use webui_core::*;
    /// let mut files = Files::new();
    /// files.add_text("index.html", r#"<route path="/users/:id" component="user-page" />"#);
    /// files.add_text("user-page.html", "User {{id}}");
    /// let protocol = compile(&files, &CompileOptions::default())?.protocol;
    ///
    /// let mut navigation = Navigation::default();
    /// navigation.request_path = "/users/7".into();
    /// let json = Handler::new().render_partial(&protocol, &(), &navigation)?;
    /// assert!(json.contains(r#""params":{"id":"7"}"#));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn render_partial(
        &self,
        protocol: &Protocol,
        state: &(impl State + ?Sized),
        navigation: &Navigation,
    ) -> Result<String> {
        self.partial(protocol, state, navigation)?.into_text()
    }

    fn page(&self, protocol: &Protocol, state: &(impl State + ?Sized), options: &RenderOptions) -> Result<Job> {
        let RenderOptions { entry, request_path, fragment, plugin, nonce, .. } = options.clone();
        let selection = Selection {
            route: protocol.innermost_route(entry.as_deref(), &request_path)?,
            entry,
            output: fragment.map_or(Output::Page, Output::Fragment),
            has_nonce: nonce.is_some(),
            plugin,
            expose: options.expose.as_ref().map(Expose::selected),
        };
        self.start(
            protocol,
            state,
            selection,
            Settings { strict: options.strict, nonce, request_path, ..Settings::default() },
        )
    }

    fn partial(&self, protocol: &Protocol, state: &(impl State + ?Sized), navigation: &Navigation) -> Result<Job> {
        let Navigation { entry, request_path, expose, strict, templates, .. } = navigation.clone();
        let own = self.own_plugin(templates.plugin.as_deref());
        let start = protocol.start_partial(navigation, own.map(|own| &*own.hooks as &dyn Plugin))?;
        let selection = Selection {
            entry,
            route: start.route,
            output: Output::Partial(start.level),
            has_nonce: templates.nonce.is_some(),
            plugin: templates.plugin,
            expose: expose.as_ref().map(Expose::selected),
        };
        let settings =
            Settings { strict, nonce: templates.nonce, request_path, prelude: start.prelude, ..Settings::default() };
        self.start(protocol, state, selection, settings)
    }

    /// A plugin that a render names comes before the handler's.
    fn own_plugin(&self, named: Option<&str>) -> Option<&OwnPlugin> {
        self.plugin.as_ref().filter(|_| named.is_none())
    }

    fn start(
        &self,
        protocol: &Protocol,
        state: &(impl State + ?Sized),
        selection: Selection,
        settings: Settings,
    ) -> Result<Job> {
        let helper = |name: &String| self.helpers.get(name).cloned().ok_or_else(|| unknown_helper(name));
        let helpers = protocol.helpers().iter().map(helper).collect::<Result<_>>()?;
        let program = match self.own_plugin(selection.plugin.as_deref()) {
            Some(own) => protocol.program_with(selection, &*own.hooks, own.number)?,
            None => protocol.program(&selection, None)?,
        };
        let state = state.pack_for(&program)?;
        // Most pages write their static text and their strings at least once.
        let strings = if let engine::State::Tape(tape) = &state { tape.utf8.len() } else { 0 };
        let room = Vec::with_capacity((program.text.len() + strings * 5 / 4 + 256).min(MOST_FIRST_ROOM));
        let render = Render::new(program, state, settings, room);
        Ok(Job::new(render, helpers, self.on_error.clone()))
    }
}

impl fmt::Debug for Handler {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Handler").field("helpers", &self.helpers.keys()).finish_non_exhaustive()
    }
}

fn unknown_helper(name: &str) -> Error {
    let help = "give it with `Handler::helper`; C and WebAssembly take no helpers, so put the result in the state";
    Error::new(Code::UnknownHelper, format!("the protocol needs the helper `{name}`"), help)
}

fn write_error(error: io::Error) -> Error {
    Error::new(Code::Io, format!("the page could not be written: {error}"), "the reader may have gone away")
}
