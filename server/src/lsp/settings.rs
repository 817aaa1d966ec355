//! The user's settings, as `docs/protocol.md` lists them.

use std::path::PathBuf;

use serde::{Deserialize, Deserializer, de};
use serde_json::{Value, json};

use crate::answer::Method;
use crate::limits::{Limits, Size};

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Settings {
    pub(crate) method: Method,
    timeout: f64,
    #[serde(deserialize_with = "size")]
    memory: Size,
    threads: u8,
    pub(crate) automatic: bool,
    automatic_budget: f64,
    pub(crate) certify: bool,
    pub(crate) lenses: bool,
    pub(crate) result_hints: bool,
    pub(crate) ring_hints: bool,
    pub(crate) library_paths: Vec<PathBuf>,
    pub(crate) run_on_save: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            timeout: 600.0,
            memory: Size(4 << 30),
            threads: 0,
            automatic: true,
            automatic_budget: 1.0,
            certify: true,
            lenses: true,
            result_hints: true,
            ring_hints: true,
            library_paths: Vec::new(),
            run_on_save: true,
        }
    }
}

fn size<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Size, D::Error> {
    match Value::deserialize(deserializer)? {
        Value::String(text) => text.parse(),
        other => other.to_string().parse(),
    }
    .map_err(de::Error::custom)
}

impl Settings {
    /// The settings in `layers`, of which the later win. A bad value is left out, and named in a
    /// complaint.
    pub(super) fn read(layers: [&Value; 2]) -> (Self, Vec<String>) {
        let mut good = serde_json::Map::new();
        let mut complaints = Vec::new();
        let sections =
            layers.into_iter().filter_map(|layer| layer.get("lasker").unwrap_or(layer).as_object());
        for (key, value) in sections.flatten().filter(|(_, value)| !value.is_null()) {
            // Lua cannot tell an empty list from an empty table.
            let value = if *value == json!({}) { json!([]) } else { value.clone() };
            match Self::deserialize(json!({ key: value })) {
                Ok(_) => drop(good.insert(key.clone(), value)),
                Err(error) => {
                    complaints.push(format!("The setting `lasker.{key}` is ignored: {error}"))
                }
            }
        }
        (Self::deserialize(Value::Object(good)).unwrap_or_default(), complaints)
    }

    /// For a job that the user asked for.
    pub(crate) fn limits(&self) -> Limits {
        Limits::new(self.timeout, self.memory, self.threads.into())
    }

    /// For a job that nobody asked for: one core, for a moment.
    pub(super) fn budget(&self) -> Limits {
        const MEMORY: u64 = 1 << 30;
        let memory = self.limits().memory.map_or(MEMORY, |size| size.0.min(MEMORY));
        Limits::new(self.automatic_budget.clamp(0.001, 3600.0), Size(memory), 1)
    }
}
