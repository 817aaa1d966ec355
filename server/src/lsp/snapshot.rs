//! One version of a document, and what is derived from it.
//!
//! An edit only makes a new snapshot. Parsing and analysis happen on first use, off the thread that
//! reads messages, and at most once.

use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use lasker_analysis::Analysis;
use lasker_project::notebook::Format;
use lasker_project::script::{Script, Span};
use lasker_syntax::{Parse, TextRange, TextSize};
use tower_lsp_server::ls_types::{Location, Position, Range, TextEdit, Uri};

use super::cancellation;
use super::documents::Text;
use super::position::Columns;
use super::project::Project;
use super::results::sites::Sites;
use super::settings::Settings;
use crate::findings::{self, Finding};

type Parsed = (Arc<Script>, Parse);

pub(crate) struct Snapshot {
    /// Of the file or the notebook.
    pub(crate) uri: Uri,
    /// One for each part of the script.
    pub(crate) texts: Vec<Text>,
    pub(crate) script: Arc<Script>,
    pub(crate) project: Arc<Project>,
    pub(crate) columns: Columns,
    /// The newest parse of this document, which its snapshots share.
    last_parse: Arc<Mutex<Option<Parsed>>>,
    parse: OnceLock<Parse>,
    analysis: OnceLock<Analysis>,
    sites: OnceLock<Sites>,
}

impl Snapshot {
    pub(super) fn new(
        uri: Uri,
        texts: Vec<Text>,
        project: Arc<Project>,
        columns: Columns,
        before: Option<&Self>,
    ) -> Self {
        let parts = texts.iter().map(Text::part).collect();
        let script = match before {
            Some(before) => before.script.edited(parts),
            None => Script::new(parts),
        };
        Self {
            uri,
            script: Arc::new(script),
            texts,
            project,
            columns,
            last_parse: before.map(|before| before.last_parse.clone()).unwrap_or_default(),
            parse: OnceLock::new(),
            analysis: OnceLock::new(),
            sites: OnceLock::new(),
        }
    }

    /// The script: the code of all parts, with LF line ends. Offsets and ranges refer to it.
    pub(crate) fn text(&self) -> &str {
        self.script.text()
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.project.settings
    }

    /// The real path under which other scripts can include or load this one. A notebook has none.
    pub(super) fn buffer_path(&self) -> Option<&Path> {
        let is_file = matches!(&self.texts[..], [text] if text.cell.is_none());
        self.project.real_path().filter(|path| is_file && Format::of(path).is_none())
    }

    pub(crate) fn parse(&self) -> &Parse {
        cancellation::check();
        self.parse.get_or_init(|| {
            // Waiting for another thread's parse costs less than one of the whole text.
            let mut last = self.last_parse.lock().unwrap_or_else(PoisonError::into_inner);
            let parse = match last.take() {
                Some((old, parse)) => match self.script.change_from(&old) {
                    Some((deleted, inserted)) => parse.reparse(deleted, &inserted),
                    None => parse,
                },
                None => lasker_syntax::parse(self.text()),
            };
            *last = Some((self.script.clone(), parse.clone()));
            parse
        })
    }

    /// The newest parse of this document, unless a thread is at work on it.
    pub(super) fn latest_parse(&self) -> Option<Parse> {
        self.last_parse.try_lock().ok()?.as_ref().map(|(_, parse)| parse.clone())
    }

    pub(crate) fn analysis(&self) -> &Analysis {
        cancellation::check();
        self.analysis.get_or_init(|| self.project.analyze(self.parse()))
    }

    pub(crate) fn findings(&self) -> Vec<Finding> {
        findings::of_script(
            &self.script,
            self.analysis(),
            &self.project.libraries(),
            None,
            self.project.config(),
        )
    }

    pub(super) fn sites(&self) -> &Sites {
        cancellation::check();
        self.sites.get_or_init(|| Sites::new(self))
    }

    /// Whether [`sites`](Self::sites) costs nothing now.
    pub(super) fn has_sites(&self) -> bool {
        self.sites.get().is_some()
    }

    /// `line 3`, or `cell 2, line 3`.
    pub(super) fn line_name(&self, range: TextRange) -> Option<String> {
        let span = self.script.span(range)?;
        let part = &self.script.parts()[span.part];
        let cell = part.cell.map(|cell| format!("cell {cell}, ")).unwrap_or_default();
        Some(format!("{cell}line {}", part.line_and_column(span.bytes.start).0))
    }

    fn place(&self, span: Span) -> Location {
        cancellation::check();
        let text = &self.texts[span.part];
        Location::new(text.uri.clone(), self.columns.range(&text.rope, span.bytes))
    }

    /// Where a range of the script stands, in whichever cell.
    pub(crate) fn location(&self, range: TextRange) -> Option<Location> {
        self.script.span(range).map(|span| self.place(span))
    }

    /// An edit of the script as an edit of the file or cell that it falls in.
    pub(crate) fn edit(&self, range: TextRange, insert: &str) -> Option<(Uri, TextEdit)> {
        let (span, insert) = self.script.edit(range, insert)?;
        let Location { uri, range } = self.place(span);
        Some((uri, TextEdit::new(range, insert)))
    }
}

/// A snapshot as seen from the file or cell that a request names.
#[derive(Clone)]
pub(crate) struct View {
    pub(crate) snapshot: Arc<Snapshot>,
    pub(crate) part: usize,
}

impl std::ops::Deref for View {
    type Target = Snapshot;

    fn deref(&self) -> &Snapshot {
        &self.snapshot
    }
}

impl View {
    fn byte(&self, position: Position) -> usize {
        self.columns.byte(&self.texts[self.part].rope, position)
    }

    /// `None` where there is prose and not code.
    pub(crate) fn offset(&self, position: Position) -> Option<TextSize> {
        self.script.offset(self.part, self.byte(position))
    }

    /// The code that lies in `range`.
    pub(crate) fn text_range(&self, range: Range) -> TextRange {
        let [start, end] =
            [range.start, range.end].map(|at| self.script.nearest_offset(self.part, self.byte(at)));
        TextRange::new(start.min(end), start.max(end))
    }

    /// The code on the lines of `range`.
    pub(crate) fn lines(&self, range: Range) -> TextRange {
        self.text_range(Range::new(
            Position::new(range.start.line, 0),
            Position::new(range.end.line, u32::MAX),
        ))
    }

    /// `None` if the range lies in another cell.
    pub(crate) fn range(&self, range: TextRange) -> Option<Range> {
        cancellation::check();
        let span = self.script.span(range).filter(|span| span.part == self.part)?;
        Some(self.columns.range(&self.texts[self.part].rope, span.bytes))
    }
}
