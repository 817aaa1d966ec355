//! The user's settings, as `docs/protocol.md` lists them.

use std::path::PathBuf;

use serde::{Deserialize, Deserializer, de};
use serde_json::{Value, json};

use crate::answer::Method;
use crate::limits::{Limits, MAX_THREADS, Size};

/// How a message names what raises the limits of time and of memory.
pub(super) const LIMIT_SETTINGS: [&str; 2] =
    ["the setting `lasker.timeout`", "the setting `lasker.memory`"];

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Settings {
    pub(crate) method: Method,
    timeout: f64,
    #[serde(deserialize_with = "size")]
    memory: Size,
    #[serde(deserialize_with = "threads")]
    threads: u16,
    pub(crate) automatic: bool,
    automatic_budget: f64,
    pub(crate) certify: bool,
    pub(crate) lenses: bool,
    pub(crate) result_hints: bool,
    pub(crate) value_hints: bool,
    pub(crate) output_hints: bool,
    pub(crate) ring_hints: bool,
    pub(crate) run_time_errors: bool,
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
            value_hints: true,
            output_hints: true,
            ring_hints: true,
            run_time_errors: true,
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

fn threads<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u16, D::Error> {
    (u16::deserialize(deserializer).ok().filter(|count| *count <= MAX_THREADS))
        .ok_or_else(|| de::Error::custom(format!("expected a number from 0 to {MAX_THREADS}")))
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
        // Unlike other limits, a budget of 0 is not endless.
        Limits::new(self.automatic_budget.clamp(0.001, 1e9), Size(memory), 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(section: Value) -> (Settings, Vec<String>) {
        Settings::read([&Value::Null, &section])
    }

    #[test]
    fn jobs_have_the_documented_limits() {
        let (settings, _) = read(json!({}));
        assert_eq!(settings.limits(), Limits::new(600.0, Size(4 << 30), 0));
        assert_eq!(settings.budget(), Limits::new(1.0, Size(1 << 30), 1));
        for (memory, unasked) in [("1023M", 1023 << 20), ("1025M", 1 << 30), ("0", 1 << 30)] {
            assert_eq!(read(json!({"memory": memory})).0.budget().memory, Some(Size(unasked)));
        }
    }

    #[test]
    fn threads_have_a_limit() {
        assert_eq!(read(json!({"threads": 1024})).0.limits().threads, Some(1024));
        assert_eq!(
            read(json!({"threads": 1025})).1,
            ["The setting `lasker.threads` is ignored: expected a number from 0 to 1024"]
        );
    }
}
