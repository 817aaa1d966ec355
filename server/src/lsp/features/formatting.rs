//! Formatting of a file, of a cell, or of some lines. It is what `lasker fmt` does, whatever the
//! editor's size of a tab.

use lasker_analysis::ide;
use lasker_syntax::TextRange;
use tower_lsp_server::ls_types::{Range, TextEdit};

use crate::lsp::snapshot::View;

impl View {
    /// Each run of code in this file or cell, as a range of the script.
    pub(super) fn code(&self) -> impl Iterator<Item = TextRange> {
        let offset = |byte| self.script.offset(self.part, byte);
        let runs = self.script.parts()[self.part].code.iter();
        runs.filter_map(move |bytes| Some(TextRange::new(offset(bytes.start)?, offset(bytes.end)?)))
    }

    /// A fenced block in a list or a quote comes line by line, and a line alone cannot be indented.
    fn stands_alone(&self, code: TextRange) -> bool {
        let is_only = self.script.parts()[self.part].code.len() == 1 && code.start() == 0.into();
        let has_margin =
            self.range(code).is_some_and(|range| range.start.character > 0 && range.start.line > 0);
        !has_margin && (is_only || !self.text()[code].trim().is_empty())
    }

    /// The edits for the lines of `range`, or else for all.
    pub(in crate::lsp) fn formatting(&self, range: Option<Range>) -> Vec<TextEdit> {
        // A selection of whole lines ends at the start of the next.
        let lines = range.map(|Range { start, mut end }| {
            end.line -= u32::from(end.character == 0 && end.line > start.line);
            Range { start, end }
        });
        let is_cell = self.texts[self.part].cell.is_some();
        let mut edits = Vec::new();
        for code in self.code().filter(|&code| self.stands_alone(code)) {
            let text = &self.text()[code];
            let Some(wanted) = lines.map_or(Some(code), |it| self.code_on(it, code)) else {
                continue;
            };
            let is_all = text.len() == self.text().len();
            let parse = if is_all { self.parse().clone() } else { lasker_syntax::parse(text) };
            for mut edit in ide::formatting_edits_within(&parse, wanted - code.start()) {
                // Unlike a file, a cell is not given a last line end.
                if is_cell
                    && usize::from(edit.range.end()) == text.len()
                    && edit.text.ends_with('\n')
                {
                    edit.text.pop();
                }
                let is_change = text[edit.range] != edit.text;
                edits.extend(
                    self.edit(edit.range + code.start(), &edit.text)
                        .filter(|_| is_change)
                        .map(|(_, edit)| edit),
                );
            }
        }
        edits
    }

    /// The part of `code` on these lines, without the last one's line end.
    fn code_on(&self, lines: Range, code: TextRange) -> Option<TextRange> {
        let found = self.lines(lines).intersect(code)?;
        let [start, end] = [found.start(), found.end()].map(|at| self.range(TextRange::empty(at)));
        let is_inside = |it: Range| (lines.start.line..=lines.end.line).contains(&it.start.line);
        // Lines of prose are taken for the code nearest to them.
        (start.is_some_and(is_inside) || end.is_some_and(is_inside)).then_some(found)
    }
}
