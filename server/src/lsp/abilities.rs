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

    /// Whether Markdown comes before plain text in the list of formats at a JSON pointer.
    pub(crate) fn prefers_markdown(&self, pointer: &str) -> bool {
        let mut formats =
            self.declared.pointer(pointer).and_then(Value::as_array).into_iter().flatten();
        formats.next().is_some_and(|format| format == "markdown")
    }

    pub(crate) fn renders_markdown(&self) -> bool {
        self.prefers_markdown("/textDocument/hover/contentFormat")
    }

    pub(super) fn takes_action_literals(&self) -> bool {
        self.has("/textDocument/codeAction/codeActionLiteralSupport")
    }

    /// Whether it can be asked to fetch the inlay hints again.
    pub(super) fn refreshes_hints(&self) -> bool {
        self.has("/workspace/inlayHint/refreshSupport")
    }

    pub(super) fn wants_own_notifications(&self) -> bool {
        self.has("/experimental/laskerNotifications")
    }
}
