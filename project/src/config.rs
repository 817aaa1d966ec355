//! `lasker.toml`: a project's levels, library folders and exclusions.
//!
//! Nothing in it can make a script write, or start a program: it has no such key.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use lasker_analysis::{Code, Severity};
use serde::Deserialize;
use toml::Spanned;

use crate::Error;
use crate::{files, notebook, platform};

pub(crate) const FILE_NAME: &str = "lasker.toml";

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Written {
    #[serde(default)]
    library_paths: Vec<Spanned<PathBuf>>,
    #[serde(default)]
    exclude: Vec<Spanned<String>>,
    #[serde(default)]
    levels: BTreeMap<Spanned<String>, Level>,
}

/// What `lasker.toml` can make of a code.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Level {
    Off,
    Hint,
    Warning,
    Error,
}

#[derive(Debug, Default)]
pub struct Config {
    library_paths: Vec<PathBuf>,
    levels: BTreeMap<String, Level>,
    exclude: Option<Gitignore>,
}

/// The folder of a script, where its libraries and its project are looked for first.
pub fn folder_of(script: &Path) -> PathBuf {
    let absolute = files::real_path(script);
    absolute.parent().unwrap_or(&absolute).to_owned()
}

/// The places where the configuration for `folder` may be, nearest first.
pub fn candidates(folder: &Path) -> impl Iterator<Item = PathBuf> {
    folder.ancestors().map(|folder| folder.join(FILE_NAME))
}

fn is_code(name: &str) -> bool {
    Code::from_name(name).is_some() || notebook::codes::ALL.contains(&name)
}

impl Config {
    /// The nearest configuration in or above `folder`, or the default.
    pub fn find(folder: &Path) -> Result<Self, Error> {
        candidates(folder)
            .find(|path| path.is_file())
            .map_or_else(|| Ok(Self::default()), |path| Self::read(&path))
    }

    fn read(path: &Path) -> Result<Self, Error> {
        let text = files::read_named(path)?;
        let fault = |offset: usize, message: &str| {
            let line = text.bytes().take(offset).filter(|byte| *byte == b'\n').count() + 1;
            let source = text.lines().nth(line - 1).unwrap_or_default();
            let advice = if source.contains(['“', '”', '‘', '’']) {
                "; write straight quotes"
            } else if source.contains('\u{a0}') {
                "; the line has a non-breaking space"
            } else if source.contains('\\') {
                "; write paths with `/`"
            } else {
                ""
            };
            Error(format!("{}:{line}: {}{advice}", path.display(), message.trim()))
        };
        let written: Written = toml::from_str(&text)
            .map_err(|error| fault(error.span().unwrap_or_default().start, error.message()))?;
        let root = path.parent().unwrap_or(path);
        let mut exclude = GitignoreBuilder::new(root);
        for pattern in &written.exclude {
            exclude
                .add_line(None, pattern.get_ref())
                .map_err(|error| fault(pattern.span().start, &error.to_string()))?;
        }
        if let Some(code) = written.levels.keys().find(|code| !is_code(code.get_ref())) {
            return Err(fault(
                code.span().start,
                &format!("no diagnostic has the code `{}`", code.get_ref()),
            ));
        }
        if let Some(remote) =
            written.library_paths.iter().find(|it| platform::is_remote(it.get_ref()))
        {
            let why = "a project cannot name a folder on another machine; put it in SINGULARPATH";
            return Err(fault(remote.span().start, why));
        }
        Ok(Self {
            library_paths: written
                .library_paths
                .iter()
                .map(|folder| root.join(files::at_home(folder.get_ref())))
                .collect(),
            levels: written
                .levels
                .into_iter()
                .map(|(code, level)| (code.into_inner(), level))
                .collect(),
            exclude: Some(exclude.build().map_err(|error| fault(0, &error.to_string()))?),
        })
    }

    pub(crate) fn library_paths(&self) -> &[PathBuf] {
        &self.library_paths
    }

    /// What the project makes of a finding with this code; `None` if it has turned that off.
    pub fn level(&self, code: &str, usual: Severity) -> Option<Severity> {
        match self.levels.get(code) {
            None => Some(usual),
            Some(Level::Off) => None,
            Some(Level::Hint) => Some(Severity::Hint),
            Some(Level::Warning) => Some(Severity::Warning),
            Some(Level::Error) => Some(Severity::Error),
        }
    }

    /// Whether a file that was found in a folder is left out.
    pub(crate) fn excludes(&self, file: &Path) -> bool {
        let file = folder_of(file).join(file.file_name().unwrap_or_default());
        self.exclude.as_ref().is_some_and(|exclude| {
            file.starts_with(exclude.path())
                && exclude.matched_path_or_any_parents(&file, false).is_ignore()
        })
    }
}
