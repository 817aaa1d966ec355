//! What a library offers to those who load it, read from its tokens alone or from the bundled index.

mod scan;

use std::path::PathBuf;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use lasker_syntax::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};
use sha2::{Digest, Sha256};

pub(crate) use scan::interface;

use crate::builtins::Type;
use crate::effects::Footprint;
use crate::library_index;

/// A library's interface.
#[derive(Debug, Default)]
pub struct Library {
    /// The file's name, such as `primdec.lib`.
    pub(crate) name: String,
    /// The path and the text, unless it comes from the bundled index.
    pub(crate) source: Option<(PathBuf, Arc<str>)>,
    pub(crate) procedures: Vec<Procedure>,
    /// The libraries and compiled modules that loading it loads.
    pub(crate) loads: Vec<String>,
    /// The types that it defines with `newstruct`.
    pub(crate) types: Vec<String>,
    /// The names that its procedures may leave behind, and the files that they may load.
    pub(crate) exports: Vec<String>,
    /// What each procedure does, from its first use on.
    footprints: OnceLock<FxHashMap<String, (TextRange, LazyFootprint)>>,
    digest: OnceLock<[u8; 32]>,
}

type LazyFootprint = OnceLock<Arc<Footprint>>;

/// A procedure of a library.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Procedure {
    pub(crate) name: String,
    pub(crate) is_static: bool,
    /// The type names of the fixed parameters; `def` for one without a type.
    pub(crate) parameter_types: Vec<String>,
    /// Whether any further arguments may follow.
    pub(crate) takes_more: bool,
    /// From `proc` or `static` to the end of the body; empty without a source.
    pub(crate) range: TextRange,
    pub(crate) name_range: TextRange,
    /// The type of its one result, where its text makes that plain.
    pub(crate) result: Option<Type>,
    pub(crate) effects: Effects,
}

/// What a call may leave behind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Effects {
    /// Names that it computes.
    pub(crate) exports_any: bool,
    /// An exported ring, which stays current if the caller had none.
    pub(crate) may_leave_ring: bool,
    /// Its own ring in place of the caller's.
    pub(crate) keeps_ring: bool,
}

impl Library {
    /// Reads the interface of the library in `text`, without parsing the procedures' bodies.
    pub fn scan(path: PathBuf, text: Arc<str>) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let interface = interface(&text);
        Self { name, source: Some((path, text)), ..interface }
    }

    /// The library's lines in the bundled index; see `examples/index_libraries.rs`.
    #[doc(hidden)]
    pub fn index_entry(&self) -> String {
        let mut lines = vec![format!("={}", self.name)];
        lines.extend(self.loads.iter().map(|name| format!("<{name}")));
        lines.extend(self.types.iter().map(|name| format!("%{name}")));
        lines.extend(self.exports.chunks(12).map(|names| format!(">{}", names.join(" "))));
        lines.extend(self.procedures.iter().map(|procedure| {
            let parameters = procedure
                .parameter_types
                .iter()
                .map(String::as_str)
                .chain(procedure.takes_more.then_some("#"));
            let head = format!(
                "{}{}({})",
                if procedure.is_static { "-" } else { "" },
                procedure.name,
                parameters.collect::<Vec<_>>().join(",")
            );
            let Effects { exports_any, may_leave_ring, keeps_ring } = procedure.effects;
            let marks = [
                procedure.result.map(Type::name),
                exports_any.then_some("+any"),
                may_leave_ring.then_some("+ring"),
                keeps_ring.then_some("+keep"),
            ];
            marks.into_iter().flatten().fold(head, |line, mark| format!("{line} {mark}"))
        }));
        lines.join("\n") + "\n"
    }

    /// The standard library of this name, as the bundled index has it.
    pub(crate) fn bundled(name: &str) -> Option<Arc<Self>> {
        static READ: LazyLock<Mutex<FxHashMap<&str, Arc<Library>>>> = LazyLock::new(Mutex::default);
        let indexed = library_index::library(name)?;
        let mut read = READ.lock().unwrap_or_else(PoisonError::into_inner);
        let library = read.entry(indexed.name).or_insert_with(|| {
            let procedures = indexed.procedures().map(|procedure| Procedure {
                name: procedure.name.to_owned(),
                is_static: procedure.is_static,
                parameter_types: procedure.parameter_types().map(str::to_owned).collect(),
                takes_more: procedure.takes_more(),
                result: procedure.marks().find_map(Type::from_name),
                effects: Effects {
                    exports_any: procedure.exports_any(),
                    may_leave_ring: procedure.may_leave_ring(),
                    keeps_ring: procedure.keeps_ring(),
                },
                ..Procedure::default()
            });
            Arc::new(Self {
                name: name.to_owned(),
                procedures: procedures.collect(),
                loads: indexed.loads().map(str::to_owned).collect(),
                types: indexed.types().map(str::to_owned).collect(),
                exports: indexed.exports().map(str::to_owned).collect(),
                ..Self::default()
            })
        });
        Some(library.clone())
    }

    /// Whether it is some version of Singular's library of its name, and not somebody's own.
    pub(crate) fn is_singulars(&self) -> bool {
        let defined: FxHashSet<&str> = self.procedures.iter().map(|it| &*it.name).collect();
        library_index::library(&self.name)
            .is_some_and(|it| it.is_like(|name| defined.contains(name)))
    }

    /// What a call of this procedure does, if the library's text is there.
    pub(crate) fn footprint(&self, name: &str) -> Option<Arc<Footprint>> {
        let (_, text) = self.source.as_ref()?;
        let entry = |it: &Procedure| (it.name.clone(), (it.range, OnceLock::new()));
        let footprints =
            self.footprints.get_or_init(|| self.procedures.iter().map(entry).collect());
        let (range, footprint) = footprints.get(name)?;
        Some(footprint.get_or_init(|| Footprint::of_procedure_text(&text[*range]).into()).clone())
    }

    /// Equal for two libraries only if they have the same name and code.
    pub(crate) fn digest(&self) -> [u8; 32] {
        *self.digest.get_or_init(|| {
            let text = self.source.as_ref().map_or("", |(_, text)| text);
            Sha256::new_with_prefix(digest_of_tokens(text))
                .chain_update(&self.name)
                .finalize()
                .into()
        })
    }

    /// The package that holds its names: `Primdec` for `primdec.lib`.
    pub(crate) fn package(&self) -> String {
        let mut letters = self.name.chars().take_while(|&it| it.is_alphanumeric() || it == '_');
        letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
    }
}

/// Whether `LIB` would load this file as compiled code.
pub(crate) fn is_module(name: &str) -> bool {
    [".so", ".dll", ".dylib", ".sl"].iter().any(|ending| name.ends_with(ending))
}

/// Equal for two texts that differ only in comments and spacing.
pub(crate) fn digest_of_tokens(text: &str) -> [u8; 32] {
    let mut hasher = Sha256::new();
    for token in lasker_syntax::tokenize(text).filter(|token| !token.kind.is_trivia()) {
        hasher.update(&text[token.range]);
        hasher.update([0xFF]);
    }
    hasher.finalize().into()
}
