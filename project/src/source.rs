//! A file named on the command line, as a script.

use std::path::{Path, PathBuf};

use lasker_syntax::TextRange;

use crate::Error;
use crate::files::{self, Encoding};
use crate::notebook::{self, Cell, Format};
use crate::script::Script;

#[non_exhaustive]
pub struct Source {
    pub path: PathBuf,
    pub script: Script,
    /// A plain script is a single cell.
    pub cells: Vec<Cell>,
    pub encoding: Encoding,
    /// Whether the script is the whole file, and not the code of a notebook.
    pub is_plain: bool,
}

impl Source {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let (text, encoding) = files::read::read_argument(path)?;
        let Some(format) = Format::of(path).or_else(|| Format::by_content(&text)) else {
            return Ok(Self::plain(path, &text, encoding));
        };
        let unreadable = |why| Error(format!("cannot read {}: {why}", files::display(path)));
        let (script, cells) = format.read(&text).map_err(unreadable)?;
        Ok(Self { path: path.to_owned(), script, cells, encoding, is_plain: false })
    }

    pub fn plain(path: &Path, text: &str, encoding: Encoding) -> Self {
        let script = Script::plain(text);
        Self {
            path: path.to_owned(),
            cells: notebook::cells(&script),
            script,
            encoding,
            is_plain: true,
        }
    }

    /// The text of a plain file after edits of its script, which are in order and do not overlap.
    pub fn edited(&self, edits: &[(TextRange, &str)]) -> String {
        let mut text = self.script.parts()[0].text.clone();
        for (span, insert) in
            edits.iter().rev().filter_map(|(range, insert)| self.script.edit(*range, insert))
        {
            let start = text.byte_to_char(span.bytes.start);
            text.remove(start..text.byte_to_char(span.bytes.end));
            text.insert(start, &insert);
        }
        text.into()
    }

    /// Replaces the text of a plain file, unless that has changed since it was read. The file keeps
    /// its encoding, its permissions and any links to it.
    pub fn save(&self, text: &str) -> Result<(), Error> {
        files::write::rewrite(&self.path, &self.edited(&[]), text, self.encoding)
    }
}
