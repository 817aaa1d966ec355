//! The interpreter through its public interface.

mod choices;
mod comparison;
mod decompositions;
mod failures;
mod loading;
mod names;
mod semantics;
mod slices;
mod targets;
mod transcripts;

use std::collections::HashMap;

use lasker_interp::{Error, Host, Library, Session};

/// A host with the library `own.lib`, and perhaps with files.
#[derive(Default)]
struct Recorder {
    printed: String,
    notices: Vec<String>,
    /// `None` where a script may touch none.
    files: Option<HashMap<String, String>>,
}

impl Recorder {
    fn with(files: &[(&str, &str)]) -> Self {
        let files = files.iter().map(|&(path, text)| (path.to_owned(), text.to_owned()));
        Self { files: Some(files.collect()), ..Self::default() }
    }

    fn file(&self, path: &str) -> Option<Library> {
        Some(Library { path: path.to_owned(), text: self.files.as_ref()?.get(path)?.clone() })
    }
}

impl Host for Recorder {
    fn print(&mut self, text: &str) {
        self.printed.push_str(text);
    }

    fn library(&mut self, name: &str) -> Option<Library> {
        let text = "version = \"1\";\n\
            static proc hidden(int n) {\n return(1 div n);\n}\n\
            proc offered(int n) \"help\" { return(hidden(n)); }\n\
            example { offered(1); }\n";
        (name == "own.lib")
            .then(|| Library { path: name.to_owned(), text: text.to_owned() })
            .or_else(|| self.file(name))
    }

    fn notice(&mut self, sentence: &str) {
        self.notices.push(sentence.to_owned());
    }

    fn startup(&mut self) -> Option<Library> {
        self.file(".singularrc")
    }

    fn file_exists(&mut self, path: &str) -> Result<bool, String> {
        Ok(self.file(path).is_some())
    }

    fn read_file(&mut self, path: &str) -> Result<String, String> {
        Ok(self.file(path).ok_or("cannot read files here")?.text)
    }

    fn write_file(&mut self, path: &str, text: &str, append: bool) -> Result<(), String> {
        let file = self
            .files
            .as_mut()
            .ok_or("cannot write files here")?
            .entry(path.to_owned())
            .or_default();
        if !append {
            file.clear();
        }
        file.push_str(text);
        Ok(())
    }
}

fn run(script: &str) -> Result<String, Error> {
    let mut host = Recorder::default();
    Session::new(&mut host).run(script)?;
    Ok(host.printed)
}

fn run_with(files: &[(&str, &str)], script: &str) -> Result<String, Error> {
    let mut host = Recorder::with(files);
    Session::new(&mut host).run(script)?;
    Ok(host.printed)
}

/// Any run of white space counts as one blank.
#[track_caller]
fn assert_prints(files: &[(&str, &str)], script: &str, expected: &str) {
    let printed = run_with(files, script).unwrap_or_else(|error| panic!("{script}: {error}"));
    assert_eq!(printed.split_whitespace().collect::<Vec<_>>().join(" "), expected, "{script}");
}
