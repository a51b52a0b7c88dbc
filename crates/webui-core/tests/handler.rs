//! The Rust API: chunks, helpers, plugins, partials, and protocols as JSON.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};
use webui_core::plugin::{self, Hook, Plugin, Spot};
use webui_core::*;

fn protocol(source: &str, helpers: &[&str]) -> Result<Protocol> {
    let mut options = CompileOptions::default();
    options.helpers = helpers.iter().map(|&name| name.into()).collect();
    Ok(compile(Files::new().add_text("index.html", source).add_text("a-card.html", "<b>{{name}}</b>"), &options)?
        .protocol)
}

fn code_of<T>(result: Result<T>) -> Option<Code> {
    result.err().map(|error| error.code())
}

#[derive(Default)]
struct Chunks(Vec<String>);

impl std::io::Write for Chunks {
    fn write(&mut self, chunk: &[u8]) -> std::io::Result<usize> {
        self.0.push(String::from_utf8(chunk.to_vec()).map_err(std::io::Error::other)?);
        Ok(chunk.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

#[test]
fn chunks_are_whole_characters_of_the_size_asked_for() -> Result<()> {
    let (mut chunks, options) = (Chunks::default(), RenderOptions::from_json(r#"{"chunkSize": 4}"#)?);
    Handler::new().handle(&protocol("{{a}}", &[])?, &json!({ "a": "abc東京defgh" }), &options, &mut chunks)?;
    assert_eq!(chunks.0, ["abc東", "京d", "efgh"]);
    Ok(())
}

#[test]
fn an_early_failure_leaves_the_writer_untouched_and_a_full_writer_is_io() -> Result<()> {
    let (page, mut written) = (protocol("<p>{{a}}</p>", &[])?, Vec::new());
    let strict = RenderOptions::from_json(r#"{"strict": true}"#)?;
    assert_eq!(code_of(Handler::new().handle(&page, &(), &strict, &mut written)), Some(Code::MissingValue));
    assert!(written.is_empty());
    let full = Handler::new().handle(&page, &(), &RenderOptions::default(), &mut &mut [0u8; 2][..]);
    assert_eq!(code_of(full), Some(Code::Io));
    Ok(())
}

#[test]
fn a_helper_gets_its_arguments_and_may_give_a_list() -> Result<()> {
    let page = protocol("{{#each (list a b nothing 2)}}{{json this}};{{/each}}", &["list"])?;
    let (state, options) = (json!({ "a": { "x": [true] }, "b": 1.5 }), RenderOptions::default());
    let handler = Handler::new().helper("list", |arguments| Ok(arguments.into()));
    assert_eq!(handler.render(&page, &state, &options)?, "{&quot;x&quot;:[true]};1.5;null;2;");
    assert_eq!(code_of(Handler::new().render(&page, &state, &options)), Some(Code::UnknownHelper));
    Ok(())
}

#[test]
fn named_arguments_come_last_as_one_object() -> Result<()> {
    let page = protocol("{{#each (list a count=(a + 1) none=b)}}{{{json this}}};{{/each}}", &["list"])?;
    let handler = Handler::new().helper("list", |arguments| Ok(arguments.into()));
    let html = handler.render(&page, &json!({ "a": 1 }), &RenderOptions::default())?;
    assert_eq!(html, r#"1;{"count":2,"none":null};"#);
    Ok(())
}

#[test]
fn a_catch_absorbs_the_failure_of_a_helper() -> Result<()> {
    let heard = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&heard);
    let handler = Handler::new()
        .helper("fail", |_| Err(Error::new(Code::InvalidState, "no price", "add one")))
        .on_error(move |error| log.lock().unwrap().push(error.diagnostics()[0].message.clone()));
    let options = RenderOptions::default();
    let caught = protocol("a<boundary>b{{fail 1}}<catch>c</catch></boundary>d", &["fail"])?;
    assert_eq!(handler.render(&caught, &(), &options)?, "acd");
    assert_eq!(*heard.lock().unwrap(), ["no price"]);

    let error = handler.render(&protocol("\n{{fail 1}}", &["fail"])?, &(), &options).unwrap_err();
    assert_eq!(error.diagnostics()[0].location.as_ref().map(|place| place.line), Some(2));
    Ok(())
}

struct Counting(&'static str, AtomicUsize);

impl Plugin for Counting {
    fn mark(&self, hook: Hook, _: &Spot<'_>) -> String {
        self.1.fetch_add(1, Ordering::Relaxed);
        if hook == Hook::BindingStart { self.0.into() } else { String::new() }
    }
}

#[test]
fn each_plugin_is_linked_once() -> Result<()> {
    static STAR: Counting = Counting("*", AtomicUsize::new(0));
    let (page, state, options) = (protocol("{{a}}", &[])?, json!({ "a": 1 }), RenderOptions::default());
    let handler = Handler::with_plugin(&STAR);
    assert_eq!(handler.render(&page, &state, &options)?, "*1");
    let calls = STAR.1.load(Ordering::Relaxed);
    assert_eq!(Handler::with_plugin(Counting("+", 0.into())).render(&page, &state, &options)?, "+1");
    assert_eq!(handler.clone().render(&page, &state, &options)?, "*1");
    assert_eq!(STAR.1.load(Ordering::Relaxed), calls);
    Ok(())
}

#[test]
fn a_partial_has_the_level_that_differs_and_the_exposed_state() -> Result<()> {
    let page = protocol(r#"<route path="/a" component="a-card" /><route path="/b" component="a-card" />"#, &[])?;
    let (handler, state) = (Handler::with_plugin(plugin::builtin("webui")?), json!({ "name": "Ada", "n": 1, "x": 2 }));
    let mut navigation = Navigation::default();
    (navigation.request_path, navigation.from) = ("/b".into(), Some("/a".into()));
    navigation.expose = Some(Expose::Keys(vec!["n".into()]));
    let partial: Value = serde_json::from_str(&handler.render_partial(&page, &state, &navigation)?).unwrap();
    assert_eq!(partial["state"], json!({ "name": "Ada", "n": 1 }));
    assert!(partial["html"].as_str().unwrap().contains("Ada"));

    navigation.request_path = "/c".into();
    assert_eq!(code_of(handler.render_partial(&page, &state, &navigation)), Some(Code::NoRoute));
    Ok(())
}

#[test]
fn a_protocol_survives_json_and_is_checked_like_bytes() -> Result<()> {
    let page = protocol(r#"<if condition="a == null"><a-card></a-card></if>"#, &[])?;
    assert_eq!(Protocol::from_json(&page.to_json())?.to_bytes(), page.to_bytes());
    for damaged in ["", "{}", r#"{"entries": [0]}"#, &page.to_json().replace(r#""component":0"#, r#""component":9"#)] {
        assert_eq!(code_of(Protocol::from_json(damaged)), Some(Code::InvalidProtocol));
    }
    Ok(())
}

#[cfg(feature = "tokio")]
#[test]
fn a_task_writes_the_same_page_and_a_stream_ends_at_a_failure() -> Result<()> {
    use futures_core::Stream;

    let page = protocol("{{#each rows}}<p>{{n}}</p>{{/each}}", &[])?;
    let state = json!({ "rows": (0..500).map(|n| json!({ "n": n })).chain([json!({})]).collect::<Vec<_>>() });
    let mut options = RenderOptions::from_json(r#"{"chunkSize": 16}"#)?;
    tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
        let mut written = Vec::new();
        Handler::new().handle_async(&page, &state, &options, &mut written).await?;
        assert_eq!(written, Handler::new().render(&page, &state, &options)?.as_bytes());

        options.strict = true;
        let (mut stream, mut codes) = (Box::pin(Handler::new().stream(&page, &state, &options)?), Vec::new());
        while let Some(chunk) = std::future::poll_fn(|context| stream.as_mut().poll_next(context)).await {
            codes.push(code_of(chunk));
        }
        codes.dedup();
        assert_eq!(codes, [None, Some(Code::MissingValue)]);
        Ok(())
    })
}
