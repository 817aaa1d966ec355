//! A scratch folder, and the binary run inside it with nothing of the user's surroundings.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::client::{Client, full_capabilities};

pub const LASKER: &str = env!("CARGO_BIN_EXE_lasker");

pub struct Folder {
    root: PathBuf,
    _guard: tempfile::TempDir,
}

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// Asserts the exit status, and that standard error has `words`.
    #[track_caller]
    pub fn says(&self, status: i32, words: &str) {
        assert!(
            self.status == status && self.err.contains(words),
            "expected {status} and {words:?}: {self:?}"
        );
    }
}

impl Folder {
    /// Its name has a space and an accent, so that every test covers those.
    pub fn new() -> Self {
        let guard = tempfile::Builder::new().prefix("lasker é ").tempdir().unwrap();
        Self { root: guard.path().to_owned(), _guard: guard }
    }

    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, content);
        folder
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = self.program(LASKER);
        command.args(arguments);
        command
    }

    /// Any program, with no Singular libraries and a cache in `.cache` of this folder.
    pub fn program(&self, name: &str) -> Command {
        let mut command = Command::new(name);
        command.current_dir(&self.root).env("SINGULARPATH", "").env("NO_COLOR", "1");
        command.env("LASKER_CACHE_DIR", self.path(".cache")).env_remove("LASKER_NO_CACHE");
        command.envs(["HOME", "USERPROFILE"].map(|name| (name, self.path(".home"))));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        finish(&mut self.command(arguments), "")
    }
}

impl Client {
    /// A modern editor with `folder` as its workspace, and the given settings.
    pub fn start(folder: &Folder, settings: Value) -> Self {
        Self::launch(folder, &mut folder.command(&["lsp"]), full_capabilities(), settings)
    }

    /// Like `start`, and nothing is computed unasked.
    pub fn quiet(folder: &Folder) -> Self {
        Self::start(folder, json!({"automatic": false}))
    }

    pub fn launch(
        folder: &Folder,
        command: &mut Command,
        capabilities: Value,
        settings: Value,
    ) -> Self {
        Self::connect(folder.root(), command, capabilities, settings)
    }
}

/// Runs a command to its end, with `input` on its standard input.
pub fn finish(command: &mut Command, input: &str) -> Run {
    let mut child = command.spawn().unwrap();
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().unwrap_or(-1),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}
