//! Each script in `tests/transcripts/` prints what Singular 4.4.1 printed for it, but for its
//! notices. Together they try every native and every supplied procedure.

use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;

use itertools::Itertools;

use super::{ALL, NATIVES};
use crate::code::{self, Item};
use crate::error::Error;
use crate::host::Host;
use crate::machine::Machine;
use crate::machine::natives::Natives;
use crate::supplied;

#[test]
fn scripts_print_what_singular_prints() {
    let first_difference = |transcript: &Transcript| {
        let printed = transcript.printed(&NATIVES);
        let pairs = printed.iter().zip_longest(&transcript.expected);
        let (index, pair) =
            pairs.enumerate().find(|(_, it)| it.both().is_none_or(|(a, b)| a != b))?;
        let (path, (ours, theirs)) = (transcript.path.display(), pair.left_and_right());
        Some(format!("{path}, line {} of the output: {ours:?}, not {theirs:?}", index + 1))
    };
    let differences = transcripts().iter().filter_map(first_difference).join("\n");
    assert!(differences.is_empty(), "{differences}");
}

/// A native is tested if some transcript goes wrong without it.
#[test]
fn every_native_has_a_test_of_its_value() {
    let (transcripts, all) = (transcripts(), || ALL.iter().copied().flatten());
    let untested = all().filter(|&native| {
        let others = all().filter(|&other| !std::ptr::eq(other, native));
        let others: &Natives = Box::leak(Box::new(others.collect()));
        let mut naming = transcripts.iter().filter(|transcript| transcript.calls(native.name));
        naming.all(|transcript| transcript.printed(others) == transcript.expected)
    });
    assert_eq!(untested.map(|native| native.name).join(" "), "", "no transcript calls these");
}

#[test]
fn every_supplied_procedure_is_called_by_a_transcript() {
    let transcripts = transcripts();
    let items = supplied::LIBRARIES.iter().flat_map(|(_, text)| code::items(text));
    let offered = items.filter_map(|item| match item {
        Item::Procedure { name, is_static: false, .. } => Some(name),
        _ => None,
    });
    let mut untested = offered.filter(|name| !transcripts.iter().any(|it| it.calls(name)));
    assert_eq!(untested.join(" "), "", "no transcript calls these");
}

struct Transcript {
    path: PathBuf,
    script: String,
    expected: Vec<String>,
}

fn transcripts() -> Vec<Transcript> {
    let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/transcripts")).unwrap();
    let paths = folder.map(|entry| entry.unwrap().path()).sorted();
    let read = |path: PathBuf| Transcript {
        script: fs::read_to_string(&path).unwrap(),
        expected: lines(&fs::read_to_string(path.with_extension("out")).unwrap()),
        path,
    };
    paths.filter(|path| path.extension().unwrap() == "sing").map(read).collect()
}

fn lines(text: &str) -> Vec<String> {
    text.lines().map(|line| line.trim_end().to_owned()).collect()
}

impl Transcript {
    fn calls(&self, name: &str) -> bool {
        let starts_a_word =
            |at| !self.script[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_');
        self.script.match_indices(&format!("{name}(")).any(|(at, _)| starts_a_word(at))
    }

    /// An error ends the output, in Singular's layout.
    fn printed(&self, natives: &'static Natives) -> Vec<String> {
        let mut host = InMemory::default();
        let result = Machine::with_natives(&mut host, natives).run(&self.script);
        if let Err(stop) = result {
            host.printed += &format!("   ? {}", Error::from(stop));
        }
        lines(&host.printed)
    }
}

#[derive(Default)]
struct InMemory {
    printed: String,
    files: HashMap<String, String>,
}

impl Host for InMemory {
    fn print(&mut self, text: &str) {
        self.printed.push_str(text);
    }

    fn read_file(&mut self, path: &str) -> Result<String, String> {
        self.files.get(path).cloned().ok_or_else(|| format!("there is no `{path}`"))
    }

    fn write_file(&mut self, path: &str, text: &str, append: bool) -> Result<(), String> {
        let before = self.files.remove(path).filter(|_| append).unwrap_or_default();
        self.files.insert(path.to_owned(), before + text);
        Ok(())
    }

    fn memory_in_use(&self) -> Option<usize> {
        Some(1 << 20)
    }
}
