//! What the client says it can do. The server sends nothing that it has not declared.

use serde_json::Value;
use tower_lsp_server::ls_types::{ClientCapabilities, PositionEncodingKind};

use super::position::Columns;

#[derive(Default)]
pub(crate) struct Abilities {
    pub(crate) columns: Columns,
    declared: Value,
}

impl Abilities {
    pub(super) fn new(capabilities: &ClientCapabilities) -> Self {
        let offered: &[PositionEncodingKind] = capabilities
            .general
            .as_ref()
            .and_then(|general| general.position_encodings.as_deref())
            .unwrap_or_default();
        Self {
            columns: Columns::negotiate(offered),
            declared: serde_json::to_value(capabilities).unwrap_or_default(),
        }
    }

    /// Whether the capability at a JSON pointer, such as `/window/workDoneProgress`, is there and not false.
    pub(crate) fn has(&self, pointer: &str) -> bool {
        self.declared.pointer(pointer).is_some_and(|value| !value.is_null() && *value != false)
    }

    /// Whether the list at a JSON pointer holds `item`.
    pub(crate) fn lists(&self, pointer: &str, item: impl Into<Value>) -> bool {
        self.declared
            .pointer(pointer)
            .and_then(Value::as_array)
            .is_some_and(|list| list.contains(&item.into()))
    }

    pub(crate) fn renders_markdown(&self) -> bool {
        self.lists("/textDocument/hover/contentFormat", "markdown")
    }

    pub(super) fn wants_own_notifications(&self) -> bool {
        self.has("/experimental/laskerNotifications")
    }
}
