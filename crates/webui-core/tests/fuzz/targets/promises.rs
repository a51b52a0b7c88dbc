//! What holds for every protocol that compiles or loads, wherever it came from.

use std::num::NonZeroUsize;

use serde::de::IgnoredAny;
use webui_core::host::{self, Failure, Output, Render, Selection, Settings, State};
use webui_core::{Error, Expose, Handler, JsonText, Navigation, Protocol, RenderOptions, TemplateOptions};

use super::bounded::{self, HELPER_RESULT, Outcome};

/// It has a value of each kind, under the names that the seeds use.
pub const STATE: &str = r#"{"a": "<é&'\"😀", "b": true, "n": 3, "f": -0.5, "z": null, "u": "javascript:go()",
    "big": 12345678901234567890, "none": [], "xs": [1, "two", {"a": "x", "xs": [4, 5]}],
    "o": {"a": 1, "o": {"n": 2}}, "tree": {"a": "root", "xs": [{"a": "leaf", "xs": []}]}}"#;

pub fn check(protocol: &Protocol, state: &[u8], options: &RenderOptions) {
    survives_being_stored(protocol);
    renders_the_same_every_way(protocol, state, options);
    let mut navigation = Navigation::default();
    navigation.entry = options.entry.clone();
    navigation.request_path = options.request_path.clone();
    navigation.from = Some("/".into());
    navigation.templates.plugin = options.plugin.clone();
    navigation.templates.nonce = options.nonce.clone();
    if let Some(json) = partial_response(protocol, state, &navigation) {
        assert_json(&json);
    }
    has_client_templates(protocol, &navigation.templates);
    if let Ok(pages) = protocol.needs(options.entry.as_deref()) {
        assert!(!pages.is_empty(), "an entry has at least one page");
    }
}

fn survives_being_stored(protocol: &Protocol) {
    let bytes = protocol.to_bytes();
    assert_eq!(Protocol::from_bytes(&bytes).map(|it| it.to_bytes()).map_err(message), Ok(bytes.clone()));
    assert_eq!(Protocol::from_json(&protocol.to_json()).map(|it| it.to_bytes()).map_err(message), Ok(bytes));
}

fn renders_the_same_every_way(protocol: &Protocol, state: &[u8], options: &RenderOptions) {
    let RenderOptions { entry, request_path, fragment, plugin, nonce, strict, expose, .. } = options.clone();
    let Ok(route) = protocol.innermost_route(entry.as_deref(), &request_path) else { return };
    let selection = Selection {
        entry,
        route,
        output: fragment.map_or(Output::Page, Output::Fragment),
        has_nonce: nonce.is_some(),
        plugin,
        expose: expose
            .map(|it| if let Expose::Keys(keys) = it { host::Expose::Keys(keys) } else { host::Expose::All(true) }),
    };
    let Ok(program) = protocol.program(&selection, None) else { return };
    assert_json(program.plan_json().as_bytes());
    assert!(program.tracer().is_none_or(|code| code.contains("function template0(")), "a tracer has no entry");
    let settings = Settings { strict, nonce, request_path, ..Settings::default() };
    let start = |settings| Render::new(program.clone(), State::Json(state.to_vec()), settings, Vec::new());
    if !protocol.helpers().is_empty() {
        bounded::run_json(start(Settings { out_of_order: true, ..settings.clone() }), true);
    }
    let expected = match bounded::run_json(start(settings), false) {
        Outcome::Done(page) => Ok(String::from_utf8_lossy(&page).into_owned()),
        Outcome::Failed(Failure::Error(error)) => Err(message(error)),
        Outcome::Failed(Failure::Thrown(_)) => panic!("JSON state cannot throw"),
        Outcome::Abandoned => return,
    };

    let add_helper = |handler: Handler, name: &String| handler.helper(name, |_| Ok(HELPER_RESULT.into()));
    let handler = protocol.helpers().iter().fold(Handler::new(), add_helper);
    let (mut options, mut page) = (options.clone(), Vec::new());
    options.chunk_size = NonZeroUsize::new(1 + state.len() % 7);
    let written = handler.handle(protocol, &JsonText(state), &options, &mut page);
    assert_eq!(written.map(|()| String::from_utf8_lossy(&page).into_owned()).map_err(message), expected);
}

/// Gives `None` if it fails, or is long.
pub fn partial_response(protocol: &Protocol, state: &[u8], navigation: &Navigation) -> Option<Vec<u8>> {
    let start = protocol.start_partial(navigation, None).ok()?;
    let Navigation { entry, request_path, templates: TemplateOptions { plugin, nonce, .. }, .. } = navigation.clone();
    let output = Output::Partial(start.level);
    let selection = Selection { entry, route: start.route, output, has_nonce: nonce.is_some(), plugin, expose: None };
    let program = protocol.program(&selection, None).ok()?;
    let settings = Settings { nonce, request_path, prelude: start.prelude, ..Settings::default() };
    match bounded::run_json(Render::new(program, State::Json(state.to_vec()), settings, Vec::new()), false) {
        Outcome::Done(json) => Some(json),
        Outcome::Failed(_) | Outcome::Abandoned => None,
    }
}

fn has_client_templates(protocol: &Protocol, options: &TemplateOptions) {
    let tags: Vec<String> = protocol.components().map(String::from).collect();
    if let Ok(json) = protocol.component_templates(&tags, options, None) {
        assert_json(json.as_bytes());
    }
}

pub fn assert_json(json: &[u8]) {
    assert!(serde_json::from_slice::<IgnoredAny>(json).is_ok(), "not JSON: {}", String::from_utf8_lossy(json));
}

/// The whole report of an error, which must say something.
pub fn message(error: Error) -> String {
    let report = error.to_string();
    assert!(!report.is_empty() && !error.diagnostics().is_empty(), "an error says nothing");
    report
}
