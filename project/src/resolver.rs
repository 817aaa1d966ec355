//! Which file a script means by a name. `run`, `check` and the editor all ask here, so they agree.
//!
//! As in Singular, the working folder comes first and Singular's own folders last. Between them stand
//! the script's folder and those that the user has configured.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::{env, fmt};

use lasker_analysis::library_index;
use serde::{Deserialize, Serialize};

use crate::config::{self, Config};
use crate::files::{self, at_home, real_path};
use crate::notebook::Format;
use crate::recognize::is_named_as_code;
use crate::tree::listing::is_too_wide;
use crate::{Buffers, Error, Stamps, folders, platform};

const STARTUP_FILE: &str = ".singularrc";

/// The view of one script. What it loads and includes sees the same.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Resolver {
    view: View,
    buffers: Buffers,
}

/// All that decides which file a name means, and whether it may be read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct View {
    is_unasked: bool,
    /// Where the command was started; `None` in an editor.
    started_in: Option<PathBuf>,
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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

pub(crate) struct Located {
    pub(crate) path: PathBuf,
    pub(crate) is_off_path: bool,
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
    /// The library of this name is not on the path, and the project has several that differ.
    Ambiguous(String, Vec<String>),
    Unreadable(Error),
}

impl Resolver {
    /// For a script that is named on the command line.
    pub fn for_command(script: &Path, config: &Config) -> Self {
        let started_in = env::current_dir().ok().map(|folder| real_path(&folder));
        let script = Some(script).filter(|script| !files::is_stdin(script));
        let view = View { started_in, ..View::default() }.of_script(script, config);
        Self { view, buffers: Buffers::default() }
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
        let mut view = View { workspace, ..View::default() }.of_script(script, config);
        // A relative path holds in each folder of the workspace, the script's own first.
        let mut bases = view.workspace.clone();
        bases.sort_by_key(|base| !view.near.contains(base));
        if bases.is_empty() {
            bases.clone_from(&view.near);
        }
        for path in library_paths.iter().map(|path| at_home(path)) {
            match path.is_absolute() {
                true => view.of_user.push(path),
                false => view.of_user.extend(bases.iter().map(|base| base.join(&path))),
            }
        }
        Self { view, buffers }
    }

    /// For another script, in the real `folder`, that is run or opened as this one is.
    pub(crate) fn in_folder(&self, folder: &Path, config: &Config) -> Self {
        let view = self.view.clone().in_folder(Some(folder.to_owned()), config);
        Self { view, buffers: self.buffers.clone() }
    }

    /// The same for work that nobody asked for, which reads only inside the project and the library
    /// folders. A name still means the same file.
    pub fn unasked(&self) -> Self {
        Self { view: View { is_unasked: true, ..self.view.clone() }, buffers: self.buffers.clone() }
    }

    pub fn is_unasked(&self) -> bool {
        self.view.is_unasked
    }

    pub(crate) fn view(&self) -> &View {
        &self.view
    }

    pub(crate) fn root(&self) -> Option<&Path> {
        self.view.root.as_deref()
    }

    /// How a message names a file of the project.
    pub(crate) fn shown(&self, path: &Path) -> String {
        files::display(self.root().and_then(|root| path.strip_prefix(root).ok()).unwrap_or(path))
    }

    pub fn buffers(&self) -> &Buffers {
        &self.buffers
    }

    /// Where Singular would be started for this script.
    pub fn working_folder(&self) -> Option<&Path> {
        self.view.near.first().map(PathBuf::as_path)
    }

    /// The folders that are searched, in order.
    pub fn folders(&self) -> impl Iterator<Item = &PathBuf> {
        let View { near, of_project, of_user, .. } = &self.view;
        near.iter().chain(of_project).chain(of_user).chain(folders::of_singular())
    }

    /// The names of the libraries in those folders.
    pub fn library_files(&self) -> Vec<String> {
        let names_in = |folder: std::fs::ReadDir| {
            let mut names: Vec<_> =
                folder.filter_map(|entry| entry.ok()?.file_name().into_string().ok()).collect();
            names.sort();
            names
        };
        let folders = self.folders().filter_map(|folder| folder.read_dir().ok());
        folders.flat_map(names_in).filter(|name| name.ends_with(".lib")).collect()
    }

    /// Two resolvers with the same key mean the same file by each name.
    pub fn key(&self) -> String {
        format!("{:?}", (self.folders().collect::<Vec<_>>(), &self.view.root))
    }

    /// The file that the script means by `name`. Each place that was tried goes into `seen`.
    pub fn open(&self, name: &str, purpose: Purpose, seen: &mut Stamps) -> Result<Opened, Miss> {
        self.read(self.locate(name, purpose, seen)?, seen)
    }

    /// The `.singularrc` that Singular would run before the script.
    pub fn startup(&self, seen: &mut Stamps) -> Result<Opened, Miss> {
        self.read(self.locate_startup(seen)?, seen)
    }

    /// Whether `name` means a file that `read` would find, or a folder. Nothing is read.
    pub fn exists(&self, name: &str, seen: &mut Stamps) -> Result<bool, Miss> {
        let located = match self.locate(name, Purpose::Data, seen) {
            Err(Miss::Absent(_)) if !name.is_empty() && !platform::is_remote(Path::new(name)) => {
                let path = self.in_working_folder(name);
                if !seen.note_folder(&path) {
                    return Ok(false);
                }
                self.guarded(name, Located { path, is_off_path: false }, Purpose::Data, seen)?
            }
            Err(Miss::Absent(_)) => return Ok(false),
            other => other?,
        };
        seen.note(&located.path);
        Ok(true)
    }

    /// The real path at which `write` puts `name`.
    pub fn in_working_folder(&self, name: &str) -> PathBuf {
        real_path(&self.working_folder().unwrap_or(Path::new("")).join(at_home(Path::new(name))))
    }

    fn read(&self, located: Located, seen: &mut Stamps) -> Result<Opened, Miss> {
        let text = seen.read(&located.path, &self.buffers).map_err(Miss::Unreadable)?;
        Ok(Opened { path: located.path, text, is_off_path: located.is_off_path })
    }

    pub(crate) fn locate(
        &self,
        name: &str,
        purpose: Purpose,
        seen: &mut Stamps,
    ) -> Result<Located, Miss> {
        let located = match self.first_of(self.candidates(name), seen) {
            Some(path) => Located { path, is_off_path: false },
            None => Located { path: self.in_project(name, purpose, seen)?, is_off_path: true },
        };
        self.guarded(name, located, purpose, seen)
    }

    pub(crate) fn locate_startup(&self, seen: &mut Stamps) -> Result<Located, Miss> {
        let home = env::home_dir();
        // One beside the script counts only where Singular would find none.
        let mut near = self.view.near.iter();
        let places = near.next().into_iter().chain(&home).chain(folders::of_singular()).chain(near);
        let path = self.first_of(places.map(|folder| folder.join(STARTUP_FILE)), seen);
        let path = path.ok_or_else(|| Miss::Absent(STARTUP_FILE.into()))?;
        self.guarded(STARTUP_FILE, Located { path, is_off_path: false }, Purpose::Include, seen)
    }

    fn candidates(&self, name: &str) -> Vec<PathBuf> {
        let path = at_home(Path::new(name));
        match path.components().next() {
            _ if platform::is_remote(&path) => Vec::new(),
            None => Vec::new(),
            _ if path.is_absolute() => vec![path],
            Some(Component::CurDir) => self.view.near.iter().map(|it| it.join(&path)).collect(),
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

    /// A file that is not on the path: a library may be the project's only one of that name, and a
    /// script may be meant to start at the project's root.
    fn in_project(&self, name: &str, purpose: Purpose, seen: &mut Stamps) -> Result<PathBuf, Miss> {
        let absent = || Miss::Absent(name.into());
        let path = at_home(Path::new(name));
        let is_plain =
            path.components().all(|it| matches!(it, Component::Normal(_) | Component::CurDir));
        let root = self.root().filter(|_| is_plain && !name.is_empty()).ok_or_else(absent)?;
        if purpose != Purpose::Library {
            return self.first_of([root.join(name)], seen).ok_or_else(absent);
        }
        // Lasker stands in for a standard library, as Singular would find that first.
        if library_index::library(name).is_some() {
            return Err(absent());
        }
        let mut found = seen.search(root, name.trim_start_matches("./"));
        if found.len() > 1 {
            config::candidates(root).any(|path| seen.note(&path));
            let config = Config::find(root).unwrap_or_default();
            if !found.iter().all(|path| config.excludes(path)) {
                found.retain(|path| !config.excludes(path));
            }
        }
        if found.len() > 1 && !self.are_copies(&found, seen) {
            let places = found.iter().map(|path| self.shown(path)).collect();
            return Err(Miss::Ambiguous(name.into(), places));
        }
        found.into_iter().next().ok_or_else(absent)
    }

    fn are_copies(&self, libraries: &[PathBuf], seen: &mut Stamps) -> bool {
        let mut texts = libraries.iter().map(|path| {
            self.may_read(path, Purpose::Library).then(|| seen.read(path, &self.buffers).ok())?
        });
        texts.next().flatten().is_some_and(|first| texts.all(|text| text.as_ref() == Some(&first)))
    }

    fn guarded(
        &self,
        name: &str,
        located: Located,
        purpose: Purpose,
        seen: &mut Stamps,
    ) -> Result<Located, Miss> {
        if self.may_read(&located.path, purpose)
            || purpose != Purpose::Data && is_users_choice(name)
        {
            return Ok(located);
        }
        seen.note(&located.path);
        Err(Miss::Outside(name.into()))
    }

    fn may_read(&self, path: &Path, purpose: Purpose) -> bool {
        !self.view.is_unasked || self.view.holds(path, purpose)
    }
}

impl View {
    fn of_script(self, script: Option<&Path>, config: &Config) -> Self {
        let mut view = self.in_folder(script.map(config::folder_of), config);
        // A notebook's kernel starts in its folder.
        if script.and_then(Format::of).is_some() {
            view.near.reverse();
        }
        view
    }

    fn in_folder(self, folder: Option<PathBuf>, config: &Config) -> Self {
        let opened = match &folder {
            Some(folder) => {
                folder.ancestors().find(|it| self.workspace.iter().any(|open| open == it))
            }
            None => self.workspace.first().map(PathBuf::as_path),
        };
        let working = self.started_in.clone().or(opened.map(Path::to_owned));
        let root = folder.as_ref().or(working.as_ref());
        let root = root.map(|folder| folders::project_root(folder, working.as_deref()));
        let mut near: Vec<_> = working.into_iter().chain(folder).collect();
        near.dedup();
        Self { near, of_project: config.library_paths().to_vec(), root, ..self }
    }

    /// Whether unasked work may read a file. What counts is where its links lead.
    fn holds(&self, path: &Path, purpose: Purpose) -> bool {
        let real = real_path(path);
        let is_in = |folder: &PathBuf| {
            real.strip_prefix(real_path(folder)).is_ok_and(|rest| !is_private(rest))
        };
        // Of a folder that holds everything, only the files that lie right there are a project's.
        let is_in_project = |folder: &PathBuf| {
            is_in(folder) && (real.parent() == Some(folder) || !is_too_wide(folder))
        };
        let is_opened = self.near.iter().any(|folder| self.workspace.contains(folder));
        let mut chosen = self.of_user.iter().chain(folders::of_singular());
        let is_plainly_allowed = (is_opened && self.workspace.iter().any(is_in_project))
            || (self.root.iter().any(is_in_project)
                && (!is_opened || self.workspace.iter().any(is_in)))
            || chosen.clone().any(is_in)
            || users_startup().is_some_and(|startup| real == real_path(&startup));
        // A project could name any folder as that of its libraries, and its repository may hold more
        // than the user has opened. So there only what is named as Singular's code is read.
        let is_code = purpose != Purpose::Data && is_named_as_code(&real);
        let mut wider = self.of_project.iter().chain(&self.root).chain(&self.workspace);
        // A link in the user's own library folder is the user's.
        is_plainly_allowed
            || is_code && (wider.any(is_in) || chosen.any(|folder| path.parent() == Some(folder)))
    }
}

fn users_startup() -> Option<PathBuf> {
    Some(env::home_dir()?.join(STARTUP_FILE))
}

/// Whether the user's own `.singularrc` names this very file, wherever the script lies.
fn is_users_choice(name: &str) -> bool {
    let text = || files::read_named(&users_startup()?).ok();
    at_home(Path::new(name)).is_absolute()
        && text().is_some_and(|it| it.contains(&format!("\"{name}\"")))
}

/// Hidden files, such as `.env` and `.git/config`, are not part of a project.
fn is_private(path: &Path) -> bool {
    path.iter().any(|name| name.as_encoded_bytes().starts_with(b".") && name != STARTUP_FILE)
}

impl fmt::Display for Miss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Absent(name) => write!(f, "there is no file `{name}`"),
            Self::Outside(name) => write!(
                f,
                "`{name}` lies outside the project and the library folders, so it is not read unasked"
            ),
            Self::Ambiguous(name, places) => write!(
                f,
                "`{name}` is not on the path, and the project has several of that name ({}); name one folder in `library-paths` of lasker.toml",
                places.join(", ")
            ),
            Self::Unreadable(error) => error.fmt(f),
        }
    }
}
