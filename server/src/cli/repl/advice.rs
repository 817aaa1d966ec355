//! Completion, help and the checker's explanations at a prompt. They read what was entered so far
//! as one script.

use std::cell::RefCell;
use std::ops::Range;

use lasker_analysis::ide::{self, CompletionKind, Document, Surroundings};
use lasker_project::script::text_range;
use lasker_project::{Resolver, Shelf};
use lasker_syntax::TextSize;

use crate::findings;

pub(super) struct Advisor {
    pub(super) resolver: Resolver,
    shelf: Shelf,
    /// All that was entered, each entry with its line end.
    pub(super) transcript: RefCell<String>,
}

impl Advisor {
    pub(super) fn new(resolver: Resolver) -> Self {
        Self { resolver, shelf: findings::new_shelf(), transcript: RefCell::default() }
    }

    /// Asks about the transcript with `entry` after it. `ask` also gets where that starts.
    fn about<T>(&self, entry: &str, ask: impl FnOnce(Document, usize) -> T) -> T {
        let transcript = self.transcript.borrow();
        let parse = lasker_syntax::parse(&format!("{transcript}{entry}"));
        let libraries = self.shelf.along(&self.resolver, None);
        let analysis = lasker_analysis::analyze(&parse, libraries.kind(&parse), &libraries);
        ask(Document::new(&parse, &analysis), transcript.len())
    }

    /// The bytes of `entry` to replace, and the words that continue what stands before `cursor`.
    pub(super) fn completions(&self, entry: &str, cursor: usize) -> (Range<usize>, Vec<String>) {
        let found = self.about(entry, |document, start| {
            let library_files = &|| self.resolver.library_files();
            let surroundings = Surroundings { start: TextSize::default(), library_files };
            let found = ide::completions(document, offset(start + cursor), &surroundings)?;
            Some((usize::from(found.range.start()).checked_sub(start)?, found.items))
        });
        let Some((start, offers)) = found else { return (cursor..cursor, Vec::new()) };
        let typed = &entry[start..cursor];
        let usable = offers.into_iter().filter(|offer| {
            offer.label.starts_with(typed)
                && offer.import.is_none()
                && offer.kind != CompletionKind::Snippet
        });
        (start..cursor, usable.map(|offer| offer.label).collect())
    }

    /// The description of the word at `cursor`, or else of the call around it.
    pub(super) fn help_at(&self, entry: &str, cursor: usize) -> Option<String> {
        self.about(entry, |document, start| {
            let place = offset(start + cursor);
            let of_word = ide::hover(document, place).map(|(_, found)| found);
            let of_call = || ide::documentation(document, place, enclosing_call(&entry[..cursor])?);
            of_word.or_else(of_call).map(|found| page(&found))
        })
    }

    pub(super) fn help_on(&self, name: &str) -> Option<String> {
        self.about("", |document, end| {
            ide::documentation(document, offset(end), name).map(|it| page(&it))
        })
    }
}

fn offset(byte: usize) -> TextSize {
    text_range(byte..byte).start()
}

/// The name before the innermost parenthesis that is still open at the end of `text`.
fn enclosing_call(text: &str) -> Option<&str> {
    let mut depth = 0;
    let open = text.rfind(|character| {
        depth += i32::from(character == ')') - i32::from(character == '(');
        depth < 0
    })?;
    text[..open].trim_end().rsplit(|it: char| !it.is_alphanumeric() && !"_@".contains(it)).next()
}

fn page(documentation: &ide::Documentation) -> String {
    let notes = documentation.notes.join("\n");
    let parts = [&documentation.code, &notes, documentation.help.as_deref().unwrap_or_default()];
    let parts: Vec<_> = parts.into_iter().map(str::trim_end).filter(|it| !it.is_empty()).collect();
    parts.join("\n\n").replace(|it: char| it.is_control() && !it.is_whitespace(), "\u{FFFD}") + "\n"
}
