//! What Singular's standard libraries define, for when they are not installed.
//!
//! `examples/index_libraries.rs` writes the index. A library is found by bisecting the text, and only
//! its own lines are read.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

const INDEX: &str = include_str!("index.txt");
const LIBRARY_MARK: &str = "\n=";

/// A standard library.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IndexedLibrary {
    /// The file's name, such as `primdec.lib`.
    pub name: &'static str,
    lines: &'static str,
}

/// A procedure of a standard library.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IndexedProcedure {
    pub name: &'static str,
    /// Whether only its own library can call it.
    pub is_static: bool,
    parameters: &'static str,
    marks: &'static str,
}

/// The library with this file name, such as `primdec.lib`.
pub fn library(name: &str) -> Option<IndexedLibrary> {
    let (mut low, mut high) = (0, INDEX.len());
    // The wanted mark, if there is one, lies within `low..high`.
    while low < high {
        let middle = low + (high - low) / 2;
        let Some(mark) = INDEX[middle..].find(LIBRARY_MARK).map(|at| middle + at) else {
            high = middle;
            continue;
        };
        let section = INDEX[mark + LIBRARY_MARK.len()..].split(LIBRARY_MARK).next()?;
        let found = IndexedLibrary::from_section(section);
        match found.name.cmp(name) {
            std::cmp::Ordering::Equal => return Some(found),
            std::cmp::Ordering::Less => low = mark + 1,
            std::cmp::Ordering::Greater => high = middle,
        }
    }
    None
}

/// All libraries, by name.
pub(crate) fn libraries() -> impl Iterator<Item = IndexedLibrary> {
    INDEX.split(LIBRARY_MARK).skip(1).map(IndexedLibrary::from_section)
}

/// The libraries that offer a procedure of this name to scripts. The first call reads the whole index.
pub fn libraries_defining(procedure: &str) -> &'static [IndexedLibrary] {
    static OWNERS: LazyLock<Owners> = LazyLock::new(|| {
        owners(|library| library.procedures().filter(|it| !it.is_static).map(|it| it.name))
    });
    OWNERS.get(procedure).map_or(&[], Vec::as_slice)
}

pub(crate) fn libraries_with_type(name: &str) -> &'static [IndexedLibrary] {
    static OWNERS: LazyLock<Owners> = LazyLock::new(|| owners(IndexedLibrary::types));
    OWNERS.get(name).map_or(&[], Vec::as_slice)
}

pub(crate) fn libraries_loading(name: &str) -> &'static [IndexedLibrary] {
    static OWNERS: LazyLock<Owners> = LazyLock::new(|| owners(IndexedLibrary::loads));
    OWNERS.get(name).map_or(&[], Vec::as_slice)
}

type Owners = FxHashMap<&'static str, Vec<IndexedLibrary>>;

fn owners<Names: Iterator<Item = &'static str>>(names: fn(IndexedLibrary) -> Names) -> Owners {
    let mut owners = Owners::default();
    for library in libraries() {
        names(library).for_each(|name| owners.entry(name).or_default().push(library));
    }
    owners
}

impl IndexedLibrary {
    fn from_section(section: &'static str) -> Self {
        let (name, lines) = section.split_once('\n').unwrap_or((section, ""));
        Self { name: name.trim_end(), lines }
    }

    /// Whether a file of its name is some version of it: one that `defines` half of its procedures.
    pub fn is_like(self, defines: impl Fn(&str) -> bool) -> bool {
        2 * self.procedures().filter(|it| defines(it.name)).count() >= self.procedures().count()
    }

    /// What loading it loads directly: libraries, and compiled modules such as `gfanlib.so`.
    pub fn loads(self) -> impl Iterator<Item = &'static str> {
        self.lines.lines().filter_map(|line| Some(line.strip_prefix('<')?.trim_end()))
    }

    /// The types that it defines with `newstruct`.
    pub(crate) fn types(self) -> impl Iterator<Item = &'static str> {
        self.lines.lines().filter_map(|line| Some(line.strip_prefix('%')?.trim_end()))
    }

    /// The names that its procedures may leave behind.
    pub fn exports(self) -> impl Iterator<Item = &'static str> {
        self.lines.lines().filter_map(|line| line.strip_prefix('>')).flat_map(str::split_whitespace)
    }

    pub fn procedures(self) -> impl Iterator<Item = IndexedProcedure> {
        self.lines.lines().filter_map(|line| {
            let (head, marks) = line.split_once(')')?;
            let (name, parameters) = head.split_once('(')?;
            let is_static = name.starts_with('-');
            Some(IndexedProcedure {
                name: name.trim_start_matches('-'),
                is_static,
                parameters,
                marks,
            })
        })
    }
}

impl IndexedProcedure {
    /// Its result's type and its effects, as words.
    pub(crate) fn marks(self) -> impl Iterator<Item = &'static str> {
        self.marks.split_whitespace()
    }

    /// Whether a call may leave behind names that it computes.
    pub fn exports_any(self) -> bool {
        self.marks().any(|it| it == "+any")
    }

    /// Whether a call may leave a ring current, if its caller had none.
    pub fn may_leave_ring(self) -> bool {
        self.marks().any(|it| it == "+ring")
    }

    /// Whether a call may make its own ring current in place of the caller's.
    pub fn keeps_ring(self) -> bool {
        self.marks().any(|it| it == "+keep")
    }

    /// The type names of the fixed parameters; `def` for one without a type.
    pub(crate) fn parameter_types(self) -> impl Iterator<Item = &'static str> {
        self.parameters.split(',').filter(|name| !matches!(*name, "" | "#"))
    }

    /// Whether any number of further arguments may follow, as with `list #`.
    pub(crate) fn takes_more(self) -> bool {
        self.parameters.contains('#')
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bisection_finds_every_library_and_no_other() {
        assert!(INDEX.is_ascii(), "bisection slices the text at any byte");
        assert!(libraries().count() > 200);
        for expected in libraries() {
            assert_eq!(library(expected.name), Some(expected));
        }
        for absent in ["", "0.lib", "primdec", "primdec.libs", "zzzz.lib", "é"] {
            assert_eq!(library(absent), None);
        }
    }

    #[test]
    fn a_library_lists_its_loads_and_procedures() {
        let primdec = library("primdec.lib").unwrap();
        assert!(primdec.loads().any(|name| name == "elim.lib"));
        assert!(primdec.procedures().any(|procedure| procedure.is_static));
        let gtz = primdec.procedures().find(|procedure| procedure.name == "primdecGTZ").unwrap();
        assert_eq!(gtz.parameter_types().collect::<Vec<_>>(), ["ideal"]);
        assert!(gtz.takes_more() && !gtz.is_static);
        assert_eq!(libraries_defining("primdecGTZ"), [primdec]);
        assert_eq!(libraries_defining("mod_init_of_nothing"), []);
    }
}
