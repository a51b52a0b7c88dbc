//! A plugin that is written in JavaScript. `js/plugin.ts` is its other half.

use napi::bindgen_prelude::{FnArgs, Function};
use serde_json::{Value, json};
use webui_core::plugin::{ComponentSource, Hook, Plugin, Spot, Templates};

/// Takes the name of a hook and its argument as JSON. It never throws, but keeps the error for afterwards.
pub(crate) type Bridge<'call> = Function<'call, FnArgs<(String, String)>, String>;

pub(crate) struct ScriptPlugin<'call> {
    bridge: Bridge<'call>,
    templates: Option<Templates>,
}

impl<'call> ScriptPlugin<'call> {
    pub(crate) fn new(bridge: Bridge<'call>) -> Self {
        let plugin = Self { bridge, templates: None };
        let templates = serde_json::from_value(plugin.call("templates", &Value::Null).into()).ok();
        Self { templates, ..plugin }
    }

    pub(crate) fn as_plugin(&self) -> &dyn Plugin {
        self
    }

    fn call(&self, hook: &str, argument: &Value) -> String {
        self.bridge.call((hook.to_owned(), argument.to_string()).into()).unwrap_or_default()
    }
}

impl Plugin for ScriptPlugin<'_> {
    fn mark(&self, hook: Hook, spot: &Spot<'_>) -> String {
        self.call(json!(hook).as_str().unwrap_or_default(), &json!(spot))
    }

    fn templates(&self) -> Option<Templates> {
        self.templates
    }

    fn client_template(&self, component: ComponentSource<'_>) -> webui_core::Result<String> {
        Ok(self.call("clientTemplate", &json!({ "tag": component.tag() })))
    }
}
