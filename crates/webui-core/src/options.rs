//! Reads options that are given as a JSON object, with the errors that Node gives for them.

use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::{Code, Error, Result, suggest};

/// Options whose names are known, and whose values are still to be checked.
pub(crate) struct Given(Map<String, Value>);

impl Given {
    pub(crate) fn parse(json: &str, known: &[&str]) -> Result<Self> {
        let invalid = |message: String| Error::new(Code::InvalidOption, message, "give a JSON object, such as {}");
        let value =
            serde_json::from_str(json).map_err(|error| invalid(format!("the options are not JSON: {error}")))?;
        let Value::Object(options) = value else {
            return Err(invalid("the options are not an object".to_owned()));
        };
        if let Some(name) = options.keys().find(|name| !known.contains(&name.as_str())) {
            let help = suggest::hint(name, known.iter().copied(), &format!("the options are: {}", known.join(", ")));
            return Err(Error::new(Code::InvalidOption, format!("there is no option `{name}`"), help));
        }
        Ok(Self(options))
    }

    /// `expected` ends the sentence "set it to …".
    pub(crate) fn read<T>(
        &self,
        name: &str,
        expected: &str,
        convert: impl Fn(&Value) -> Option<T>,
    ) -> Result<Option<T>> {
        self.0.get(name).map(|value| convert(value).ok_or_else(|| refusal(name, value, expected))).transpose()
    }

    pub(crate) fn text(&self, name: &str) -> Result<Option<String>> {
        self.read(name, "a string", typed)
    }

    pub(crate) fn flag(&self, name: &str) -> Result<bool> {
        Ok(self.read(name, "true or false", Value::as_bool)?.unwrap_or_default())
    }

    /// Only checks that the option is one of these words.
    pub(crate) fn check_word(&self, name: &str, words: &[&str]) -> Result<()> {
        let expected = format!("one of '{}'", words.join("', '"));
        self.read(name, &expected, |value| words.contains(&value.as_str()?).then_some(())).map(drop)
    }
}

pub(crate) fn typed<T: DeserializeOwned>(value: &Value) -> Option<T> {
    T::deserialize(value).ok()
}

fn refusal(name: &str, value: &Value, expected: &str) -> Error {
    let given = match value {
        Value::Array(_) => "an array".to_owned(),
        Value::Object(_) => "an object".to_owned(),
        plain => plain.to_string(),
    };
    Error::new(Code::InvalidOption, format!("the option `{name}` cannot be {given}"), format!("set it to {expected}"))
}
