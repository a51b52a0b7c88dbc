//! A plugin written in Rust has the same hooks as the built-in ones.

use webui_core::host::{Render, Selection, Settings, State, Step};
use webui_core::plugin::{ComponentSource, Hook, NONCE, POSITION, Plugin, Spot, Templates};
use webui_core::{CompileOptions, Files, Protocol, TemplateOptions, compile};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

const STATE: &str = r#"{ "teas": [{ "name": "Sencha", "cost": 1 }, { "name": "Assam", "cost": 2 }] }"#;

struct Brackets {
    hydrates: bool,
}

impl Plugin for Brackets {
    fn mark(&self, hook: Hook, spot: &Spot<'_>) -> String {
        match hook {
            Hook::ScopeStart => format!("[{}]", spot.component.unwrap_or_default()),
            Hook::ItemStart => format!("[{POSITION}]"),
            Hook::BindingStart => format!("[{}]", spot.name),
            Hook::Element => format!(" bound={}", spot.count),
            Hook::BodyEnd => format!("<script{NONCE}></script>"),
            _ => String::new(),
        }
    }

    fn templates(&self) -> Option<Templates> {
        self.hydrates.then_some(Templates::Markup)
    }

    fn client_template(&self, component: ComponentSource<'_>) -> webui_core::Result<String> {
        Ok(format!("<template id={}></template>", component.tag()))
    }
}

fn protocol() -> Outcome<Protocol> {
    let mut files = Files::new();
    files.add_text("index.html", "<body><tea-list></tea-list></body>");
    files.add_text("tea-list.html", r#"<for each="tea in teas"><p @click="{pour()}">{{tea.name}}</p></for>"#);
    Ok(compile(&files, &CompileOptions::default())?.protocol)
}

fn render(plugin: &dyn Plugin, nonce: Option<&str>) -> Outcome<String> {
    let selection = Selection { has_nonce: nonce.is_some(), ..Selection::default() };
    let program = protocol()?.program(&selection, Some(plugin))?;
    let settings = Settings { nonce: nonce.map(str::to_owned), ..Settings::default() };
    let mut render = Render::new(program, State::Json(STATE.into()), settings, Vec::new());
    match render.step(usize::MAX) {
        Ok(Step::Done) => Ok(String::from_utf8(render.output().to_vec())?),
        other => Err(format!("the render ended with {other:?}").into()),
    }
}

#[test]
fn hooks_write_at_their_places() -> Outcome {
    let expected = concat!(
        r#"<body><tea-list bound=0><template shadowrootmode="open">[tea-list]"#,
        r#"[0]<p @click="{pour()}" bound=1>[tea.name]Sencha</p>[1]<p @click="{pour()}" bound=1>[tea.name]Assam</p>"#,
        r#"</template></tea-list><script nonce="abc"></script></body>"#,
    );
    assert_eq!(render(&Brackets { hydrates: false }, Some("abc"))?, expected);
    Ok(())
}

#[test]
fn a_plugin_that_hydrates_gets_the_inventory_the_state_and_its_templates() -> Outcome {
    let expected = concat!(
        r#"<p bound=1>[tea.name]Assam</p></template></tea-list><meta name="webui-inventory" content="01">"#,
        r#"<script type="application/json" id="webui-state">{"teas":[{"name":"Sencha"},{"name":"Assam"}]}</script>"#,
        "<template id=tea-list></template><script></script></body>",
    );
    let html = render(&Brackets { hydrates: true }, None)?;
    assert!(html.ends_with(expected), "{html}");
    Ok(())
}

#[test]
fn its_templates_are_sent_on_request() -> Outcome {
    let (tags, options) = (["tea-list".to_owned()], TemplateOptions::default());
    let json = protocol()?.component_templates(&tags, &options, Some(&Brackets { hydrates: true }))?;
    assert!(json.contains(r#""templates":["<template id=tea-list></template>"]"#), "{json}");
    Ok(())
}
