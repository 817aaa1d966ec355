//! What explains the code in place: hover, signature help, and the hint of the current ring.

use lasker_analysis::ide;
use lasker_syntax::TextRange;
use tower_lsp_server::ls_types::*;

use crate::answer::markdown::Page;
use crate::lsp::Server;
use crate::lsp::snapshot::View;

fn page(documentation: &ide::Documentation, is_markdown: bool) -> String {
    let mut page = Page::new(is_markdown);
    page.block("singular", &documentation.code);
    documentation.notes.iter().for_each(|note| page.note(note));
    page.block("text", documentation.help.as_deref().unwrap_or_default());
    page.finish()
}

impl Server {
    /// As Markdown if the client's list of formats at the JSON pointer `formats` prefers it.
    pub(super) fn documentation(
        &self,
        documentation: &ide::Documentation,
        formats: &str,
    ) -> Documentation {
        let is_markdown = self.abilities().prefers_markdown(formats);
        match page(documentation, is_markdown) {
            value if is_markdown => {
                Documentation::MarkupContent(MarkupContent { kind: MarkupKind::Markdown, value })
            }
            plain => Documentation::String(plain),
        }
    }

    /// The word's description and value, and on the name of an ideal or module its results. Elsewhere in
    /// that statement the results show where no word does.
    pub(in crate::lsp) fn hover_at(&self, view: &View, position: Position) -> Option<Hover> {
        let offset = view.offset(position)?;
        let word = ide::hover(view.document(), offset);
        let word = word.map(|(range, documentation)| {
            (page(&documentation, self.abilities().renders_markdown()), range)
        });
        let results = self.result_hover(view, offset, word.is_none());
        let values =
            self.value_hover(view, offset, results.as_ref().is_some_and(|it| it.has_table));
        let values = (!values.is_empty()).then(|| (values, TextRange::empty(offset)));
        let results = results.map(|results| (results.page, results.range));
        let (pages, ranges): (Vec<_>, Vec<_>) =
            word.into_iter().chain(results).chain(values).unzip();
        Some(Hover {
            range: view.range(*ranges.first()?),
            contents: HoverContents::Markup(self.markup(pages.join("\n\n"))),
        })
    }

    pub(in crate::lsp) fn signature_help_at(
        &self,
        view: &View,
        position: Position,
    ) -> Option<SignatureHelp> {
        const ABILITIES: &str = "/textDocument/signatureHelp/signatureInformation";
        let help = ide::signature_help(view.document(), view.offset(position)?)?;
        let has = |ability| self.abilities().has(&format!("{ABILITIES}/{ability}"));
        let (has_offsets, has_own_parameter) =
            (has("parameterInformation/labelOffsetSupport"), has("activeParameterSupport"));
        let documentation =
            self.documentation(&help.documentation, &format!("{ABILITIES}/documentationFormat"));
        let active = |signature: &ide::Signature| signature.active_parameter.map(|it| it as u32);
        let information = |signature: &ide::Signature| {
            let units = |byte: usize| signature.label[..byte].encode_utf16().count() as u32;
            let parameters = signature.parameters.iter().map(|bytes| ParameterInformation {
                label: match has_offsets {
                    true => ParameterLabel::LabelOffsets([units(bytes.start), units(bytes.end)]),
                    false => ParameterLabel::Simple(signature.label[bytes.clone()].into()),
                },
                documentation: None,
            });
            SignatureInformation {
                label: signature.label.clone(),
                documentation: Some(documentation.clone()),
                // Where no parameter is active, a client would mark the first.
                parameters: signature.active_parameter.map(|_| parameters.collect()),
                active_parameter: active(signature).filter(|_| has_own_parameter),
            }
        };
        Some(SignatureHelp {
            signatures: help.signatures.iter().map(information).collect(),
            active_signature: Some(help.active as u32),
            active_parameter: help.signatures.get(help.active).and_then(active),
        })
    }
}

impl View {
    pub(in crate::lsp) fn ring_hints(&self, range: Range) -> Vec<InlayHint> {
        if !self.settings().ring_hints {
            return Vec::new();
        }
        let hint = |(offset, ring): (_, String)| {
            Some(InlayHint {
                position: self.range(TextRange::empty(offset))?.start,
                label: ring.into(),
                kind: Some(InlayHintKind::TYPE),
                text_edits: None,
                tooltip: None,
                padding_left: Some(true),
                padding_right: None,
                data: None,
            })
        };
        ide::ring_hints(self.document(), self.text_range(range))
            .into_iter()
            .filter_map(hint)
            .collect()
    }
}
