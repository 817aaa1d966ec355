//! Which file a script means by a name. `run`, `check` and the editor all ask here, so they agree.
//!
//! As in Singular, the working folder comes first and Singular's own folders last. Between them stand
//! the script's folder and those that the user has configured.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::{env, fmt};

use lasker_analysis::library_index;
use serde::{Deserialize, Serialize};

use super::folders::{self, at_home};
use crate::config::{self, Config};
use crate::files::{self, real_path};
use crate::notebook::Format;
use crate::{Buffers, Error, Stamps, platform, walk};

const STARTUP_FILE: &str = ".singularrc";

/// The view of one script. What it loads and includes sees the same.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Resolver {
    places: Places,
    buffers: Buffers,
    is_unasked: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Places {
    /// The working folder and the script's own.
    near: Vec<PathBuf>,
    /// Those that `lasker.toml` names. Whoever wrote the project chose them.
    of_project: Vec<PathBuf>,
    /// Those of the editor's settings.
    of_user: Vec<PathBuf>,
    root: Option<PathBuf>,
    /// The folders that the user has opened in the editor.
    workspace: Vec<PathBuf>,
}

/// What a script wants a file for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Purpose {
    /// `LIB` and `load`.
    Library,
    /// `<`.
    Include,
    /// `read`.
    Data,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Opened {
    pub path: PathBuf,
    /// With LF line ends.
    pub text: Arc<str>,
    /// Whether it was taken only as the project's one library of that name.
    pub is_off_path: bool,
}

/// Why a name gave no text. It displays as a sentence for the user.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Miss {
    /// There is no file of this name.
    Absent(String),
    /// Work that nobody asked for may not read the file of this name. The script would go on if it
    /// were run, so this is no fault of it, and must not be taken for an absent file.
    Outside(String),
    Unreadable(Error),
}

impl Resolver {
    /// For a script that is named on the command line.
    pub fn for_command(script: &Path, config: &Config) -> Self {
        let working = env::current_dir().ok().map(|folder| real_path(&folder));
        Self { places: Places::new(Some(script), working, config), ..Self::default() }
    }

    /// For a document in an editor, which has no `script` until it is saved. The working folder is
    /// that one of the `workspace` which holds it. `library_paths` are those of the settings.
    pub fn for_editor(
        script: Option<&Path>,
        config: &Config,
        workspace: &[PathBuf],
        library_paths: &[PathBuf],
        buffers: Buffers,
    ) -> Self {
        let workspace: Vec<_> = workspace.iter().map(|folder| real_path(folder)).collect();
        let folder = script.map(config::folder_of);
        let working = match &folder {
            Some(folder) => folder.ancestors().find(|it| workspace.iter().any(|open| open == it)),
            None => workspace.first().map(PathBuf::as_path),
        };
        let mut places = Places::new(script, working.map(Path::to_owned), config);
        let base = workspace.first().or(folder.as_ref()).cloned().unwrap_or_default();
        places.of_user = library_paths.iter().map(|path| base.join(at_home(path))).collect();
        places.workspace = workspace;
        Self { places, buffers, is_unasked: false }
    }

    /// The same for work that nobody asked for, which reads only inside the project and the library
    /// folders. A name still means the same file.
    pub fn unasked(&self) -> Self {
        Self { is_unasked: true, ..self.clone() }
    }

    pub fn buffers(&self) -> &Buffers {
        &self.buffers
    }

    /// Where Singular would be started for this script.
    pub fn working_folder(&self) -> Option<&Path> {
        self.places.near.first().map(PathBuf::as_path)
    }

    /// The folders that are searched, in order.
    pub fn folders(&self) -> impl Iterator<Item = &PathBuf> {
        let Places { near, of_project, of_user, .. } = &self.places;
        near.iter().chain(of_project).chain(of_user).chain(folders::of_singular())
    }

    /// Two resolvers with the same key mean the same file by each name.
    pub fn key(&self) -> String {
        format!("{:?}", (self.folders().collect::<Vec<_>>(), &self.places.root))
    }

    /// The file that the script means by `name`. Each place that was tried goes into `seen`.
    pub fn open(&self, name: &str, purpose: Purpose, seen: &mut Stamps) -> Result<Opened, Miss> {
        let on_path = self.first_of(self.candidates(name), seen);
        let is_off_path = on_path.is_none();
        let path = on_path.or_else(|| self.in_project(name, purpose, seen));
        let path = path.ok_or_else(|| Miss::Absent(name.into()))?;
        Ok(Opened { is_off_path, ..self.read(name, path, purpose, seen)? })
    }

    /// The `.singularrc` that Singular would run before the script.
    pub fn startup(&self, seen: &mut Stamps) -> Result<Opened, Miss> {
        let home = env::home_dir();
        let places = self.places.near.iter().chain(&home).chain(folders::of_singular());
        let path = self.first_of(places.map(|folder| folder.join(STARTUP_FILE)), seen);
        let path = path.ok_or_else(|| Miss::Absent(STARTUP_FILE.into()))?;
        self.read(STARTUP_FILE, path, Purpose::Include, seen)
    }

    fn candidates(&self, name: &str) -> Vec<PathBuf> {
        let path = at_home(Path::new(name));
        match path.components().next() {
            _ if platform::is_remote(&path) => Vec::new(),
            None => Vec::new(),
            _ if path.is_absolute() => vec![path],
            Some(Component::CurDir) => self.places.near.iter().map(|it| it.join(&path)).collect(),
            Some(_) => self.folders().map(|folder| folder.join(&path)).collect(),
        }
    }

    fn first_of(
        &self,
        paths: impl IntoIterator<Item = PathBuf>,
        seen: &mut Stamps,
    ) -> Option<PathBuf> {
        paths.into_iter().find(|path| seen.look_for(path, &self.buffers))
    }

    /// A script may be meant to start at its project's root.
    fn in_project(&self, name: &str, purpose: Purpose, seen: &mut Stamps) -> Option<PathBuf> {
        let is_standard = purpose == Purpose::Library && library_index::library(name).is_some();
        if is_standard || name.is_empty() || !at_home(Path::new(name)).is_relative() {
            return None;
        }
        self.first_of([self.places.root.as_ref()?.join(name)], seen)
    }

    fn read(
        &self,
        name: &str,
        path: PathBuf,
        purpose: Purpose,
        seen: &mut Stamps,
    ) -> Result<Opened, Miss> {
        if self.is_unasked && !self.is_inside(&path, purpose) {
            seen.note(&path);
            return Err(Miss::Outside(name.into()));
        }
        let text = seen.read(&path, &self.buffers).map_err(Miss::Unreadable)?;
        Ok(Opened { path, text, is_off_path: false })
    }

    /// Whether unasked work may read a file. What counts is where its links lead.
    fn is_inside(&self, path: &Path, purpose: Purpose) -> bool {
        let Places { of_project, of_user, root, workspace, .. } = &self.places;
        let real = real_path(path);
        let holds = |folder: &PathBuf| {
            real.strip_prefix(real_path(folder)).is_ok_and(|rest| !is_private(rest))
        };
        // The user has put these there, and any link among them too.
        let mut own = of_user.iter().chain(folders::of_singular());
        let is_own = own.any(|folder| {
            path.parent() == Some(folder) && walk::is_named_as_code(&real) || holds(folder)
        }) || env::home_dir().is_some_and(|home| path == home.join(STARTUP_FILE));
        // A project could name any folder as that of its libraries.
        let is_code = purpose != Purpose::Data && walk::is_named_as_code(&real);
        is_own || root.iter().chain(workspace).any(holds) || is_code && of_project.iter().any(holds)
    }
}

/// Hidden files, such as `.env` and `.git/config`, are not part of a project.
fn is_private(path: &Path) -> bool {
    path.iter().any(|name| name.as_encoded_bytes().starts_with(b".") && name != STARTUP_FILE)
}

impl Places {
    fn new(script: Option<&Path>, working: Option<PathBuf>, config: &Config) -> Self {
        let beside = script.filter(|path| !files::is_stdin(path)).map(config::folder_of);
        let root = beside.as_ref().or(working.as_ref());
        let root = root.map(|folder| folders::project_root(folder, working.as_deref()));
        let mut near: Vec<_> = working.into_iter().chain(beside).collect();
        near.dedup();
        // A notebook's kernel starts in its folder.
        if script.and_then(Format::of).is_some() {
            near.reverse();
        }
        Self { near, of_project: config.library_paths().to_vec(), root, ..Self::default() }
    }
}

impl fmt::Display for Miss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Absent(name) => write!(f, "there is no file `{name}`"),
            Self::Outside(name) => write!(
                f,
                "`{name}` lies outside the project and the library folders, so it is not read unasked"
            ),
            Self::Unreadable(error) => error.fmt(f),
        }
    }
}
