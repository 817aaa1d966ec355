//! The files that Singular will read: where it must look to find the same as Lasker, and which of
//! them to watch.
//!
//! Singular does not say what it opens. So every string of the code is tried as the name of a file,
//! and every file that is found is searched in turn.

use std::collections::{BTreeSet, HashSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use lasker_project::{Miss, Opened, Purpose, Resolver, Stamps, files};
use lasker_syntax::{SyntaxKind, ast};

use crate::compute::{Cause, Fault};

/// A longer string is taken for text.
const LONGEST_NAME: usize = 1024;
/// How many entries of the working folder are watched if any file may be read.
const MOST_WATCHED: usize = 2000;

pub(super) struct Inputs {
    pub(super) startup: Option<PathBuf>,
    /// Where Singular is started.
    pub(super) folder: PathBuf,
    pub(super) search_path: Vec<PathBuf>,
    /// What may be the name of a file that is not code, and what may be a piece of one.
    data: BTreeSet<String>,
    pieces: BTreeSet<String>,
    /// Whether the code opens a file of whose name it spells no piece there.
    opens_any: bool,
}

/// A string of the code.
struct Mention {
    name: String,
    purpose: Purpose,
    /// Whether something is added to it.
    is_piece: bool,
}

/// A name, and the file that Lasker means by it.
struct Found {
    name: String,
    path: PathBuf,
    /// Whether Singular would look for it along its path too.
    is_searched: bool,
}

impl Inputs {
    /// `seen` gets the libraries and included files.
    pub(super) fn find<'a>(
        code: impl Iterator<Item = &'a str>,
        resolver: &Resolver,
        seen: &mut Stamps,
    ) -> Result<Self, Fault> {
        let mut inputs = Self {
            startup: None,
            folder: resolver.working_folder().unwrap_or(Path::new(".")).into(),
            search_path: resolver.folders().cloned().collect(),
            data: BTreeSet::new(),
            pieces: BTreeSet::new(),
            opens_any: false,
        };
        let mut pending: Vec<_> = code.flat_map(|code| inputs.search(code)).collect();
        match resolver.startup(seen) {
            Ok(opened) => {
                require_saved(&opened)?;
                pending.extend(inputs.search(&opened.text));
                inputs.startup = Some(opened.path);
            }
            Err(Miss::Absent(_)) => {}
            Err(miss) => return Err(Fault::new(Cause::Singular, miss.to_string())),
        }
        let (mut tried, mut found) = (HashSet::new(), Vec::new());
        while let Some(Mention { name, purpose, is_piece }) = pending.pop() {
            if is_piece {
                inputs.pieces.insert(name.clone());
            }
            if !tried.insert((name.clone(), purpose)) {
                continue;
            }
            let opened = if purpose == Purpose::Data {
                inputs.data.insert(name.clone());
                resolver.open(&name, purpose, &mut Stamps::default())
            } else {
                resolver.open(&name, purpose, seen)
            };
            // If it is missed, Singular will say so.
            let Ok(opened) = opened else { continue };
            require_saved(&opened)?;
            if !opened.path.with_file_name("standard.lib").is_file() {
                pending.extend(inputs.search(&opened.text));
            }
            let is_searched = purpose != Purpose::Data && !name.starts_with("./");
            if opened.is_off_path && is_searched && opened.path.ends_with(&name) {
                let folder = opened.path.ancestors().nth(Path::new(&name).iter().count());
                inputs.search_path.extend(folder.map(Path::to_owned));
            }
            found.push(Found { name, path: opened.path, is_searched });
        }
        // Lasker also finds data beside the script, where Singular looks only if it starts there.
        let suits = |folder: &&PathBuf| found.iter().all(|file| file.is_found_from(folder));
        if let Some(folder) = inputs.search_path.iter().take(2).find(suits) {
            inputs.folder = folder.clone();
        }
        Ok(inputs)
    }

    fn search(&mut self, code: &str) -> Vec<Mention> {
        self.opens_any |= opens_computed_name(code);
        mentions(code)
    }

    /// Notes the other files that the script may have read. This comes after the run, since the
    /// script may have written them.
    pub(super) fn note_data(&self, seen: &mut Stamps) {
        for name in &self.data {
            seen.note(&self.folder.join(name));
        }
        if self.opens_any {
            note_tree(&self.folder, seen);
        }
        for piece in &self.pieces {
            let path = self.folder.join(piece);
            let (folder, part) = match (path.parent(), path.file_name()) {
                (Some(folder), Some(part)) if !path.is_dir() => (folder, part.to_string_lossy()),
                _ if piece.contains(char::is_alphanumeric) => (path.as_path(), "".into()),
                _ => continue,
            };
            for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
                let name = entry.file_name().to_string_lossy().into_owned();
                if name.starts_with(&*part) || name.ends_with(&*part) {
                    seen.note(&entry.path());
                }
            }
        }
    }
}

impl Found {
    fn is_found_from(&self, folder: &Path) -> bool {
        let path = folder.join(&self.name);
        if path.is_file() {
            files::real_path(&path) == files::real_path(&self.path)
        } else {
            self.is_searched || self.name.starts_with('~')
        }
    }
}

/// Notes the files under a folder, the shallow ones first.
fn note_tree(root: &Path, seen: &mut Stamps) {
    let (mut folders, mut count) = (VecDeque::from([root.to_owned()]), 0);
    while let Some(folder) = folders.pop_front() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            count += 1;
            if count > MOST_WATCHED {
                return;
            } else if entry.file_name().to_string_lossy().starts_with('.') {
                continue;
            } else if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push_back(entry.path());
            } else {
                seen.note(&entry.path());
            }
        }
    }
}

/// Whether the code has something like `read(name)`.
fn opens_computed_name(code: &str) -> bool {
    let tokens: Vec<_> = lasker_syntax::tokenize(code).filter(|it| !it.kind.is_trivia()).collect();
    tokens.windows(3).any(|call| {
        matches!(&code[call[0].range], "read" | "getdump" | "load" | "LIB")
            && call[1].kind == SyntaxKind::LParen
            && call[2].kind != SyntaxKind::String
    })
}

fn require_saved(opened: &Opened) -> Result<(), Fault> {
    if files::read_named(&opened.path).is_ok_and(|saved| saved == *opened.text) {
        return Ok(());
    }
    let name = opened.path.file_name().unwrap_or_default().display();
    let message = format!("`{name}` has changes that Singular would not see; save it first");
    Err(Fault::new(Cause::Singular, message))
}

fn mentions(code: &str) -> Vec<Mention> {
    let tokens: Vec<_> = lasker_syntax::tokenize(code)
        .filter(|token| !token.kind.is_trivia())
        .map(|token| (token.kind, &code[token.range]))
        .collect();
    let word = |index: Option<usize>| tokens.get(index?).map(|(_, text)| *text);
    let mention = |(index, (kind, text)): (usize, &(SyntaxKind, &str))| {
        if *kind != SyntaxKind::String || text.len() > LONGEST_NAME {
            return None;
        }
        let text = ast::unquote(text);
        let [second_last, last] = [2, 1].map(|back| word(index.checked_sub(back)));
        let (name, purpose) = match (second_last, last) {
            (_, Some("LIB")) | (Some("load" | "LIB"), Some("(")) if !text.contains('.') => {
                (text + ".lib", Purpose::Library)
            }
            (_, Some("LIB")) | (Some("load" | "LIB"), Some("(")) => (text, Purpose::Library),
            (_, Some("<")) => (text, Purpose::Include),
            _ if text.ends_with(".lib") => (file_of_link(&text).into(), Purpose::Library),
            _ => (file_of_link(&text).into(), Purpose::Data),
        };
        let is_piece = last == Some("+") || word(Some(index + 1)) == Some("+");
        let is_name = !name.is_empty() && !name.contains(char::is_control);
        is_name.then_some(Mention { name, purpose, is_piece })
    };
    tokens.iter().enumerate().filter_map(mention).collect()
}

/// `a.ssi` of `ssi:r a.ssi`.
fn file_of_link(link: &str) -> &str {
    match link.split_once(' ') {
        Some((mode, name)) if mode.contains(':') => name.trim(),
        _ => link.trim_start_matches(['>', ' ']),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_of_a_computed_name_is_watched() {
        assert!(opens_computed_name("read(string(n));") && !opens_computed_name("read(\"a\");"));
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("data/7");
        fs::create_dir(folder.path().join("data")).unwrap();
        fs::write(&file, "x").unwrap();
        let mut seen = Stamps::default();
        note_tree(folder.path(), &mut seen);
        assert!(seen.are_current(&Default::default()));
        fs::write(&file, "x + 1").unwrap();
        assert!(!seen.are_current(&Default::default()));
    }
}
