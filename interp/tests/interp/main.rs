//! The interpreter through its public interface.

mod comparison;
mod decompositions;
mod failures;
mod outline;
mod targets;
mod transcripts;

use lasker_interp::{Error, Host, Library, Session};

/// A host with one library, `own.lib`, and no files.
#[derive(Default)]
struct Recorder {
    printed: String,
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
        (name == "own.lib").then(|| Library { path: name.to_owned(), text: text.to_owned() })
    }
}

fn run(script: &str) -> Result<String, Error> {
    let mut host = Recorder::default();
    Session::new(&mut host).run(script)?;
    Ok(host.printed)
}
