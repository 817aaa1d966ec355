//! What a built-in does besides giving a value: the `does` lines of the table.

use super::{Builtin, Parameter, Type};

/// What a script remembers apart from its variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum State {
    /// The current ring, with its minimal polynomial and its notation.
    Ring,
    /// The switches of `option`, and the bounds on degrees.
    Options,
    /// How much is printed. It changes no value but its own.
    Output,
    Random,
    Files,
    /// Those that may be a ring's, which has them under each of its names.
    Attributes,
    /// The clock's unit, the environment, and the like.
    Process,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Deed {
    Uses(State),
    Changes(State),
    /// It reads this variable of the script.
    Reads(&'static str),
    /// It reads variables that its text does not name.
    ReadsAnything,
    Anything,
    /// It asks about names without using their values.
    Inspects,
    /// Its arguments are the words of options.
    TakesOptions,
    /// It looks up its other arguments in the ring that is its first.
    ReadsInRing,
    /// Given a ring and a string, it declares that name in that ring.
    StoresInRing,
    Executes,
    Loads,
    Exports,
    Imports,
    DefinesType,
    /// It gives a type of `newstruct` a procedure for an operator.
    Installs,
    /// It adds a type whose values are other names for a variable.
    AddsSharingType,
    /// It reads the link that is its first argument.
    ReadsFile,
    /// It writes to the link that is its first argument.
    WritesFile,
    WritesAnyFile,
    /// It may end the running procedure.
    MayReturn,
}

/// One `does` line.
#[derive(Debug)]
pub(super) struct Deeds {
    /// The texts of the selecting argument for which it holds; empty for any other.
    words: Vec<&'static str>,
    deeds: Vec<Deed>,
}

impl Builtin {
    /// The index of the argument that tells what a call does, as in `system("sh", …)`.
    pub(crate) fn selecting_argument(&self) -> Option<usize> {
        self.deeds.first().filter(|line| !line.words.is_empty())?;
        let is_string = |parameter: &Parameter| *parameter == Parameter::Value(Type::String);
        self.overloads.iter().find_map(|overload| overload.parameters.iter().position(is_string))
    }

    /// What a call does, given the text of its selecting argument if that is known.
    pub(crate) fn deeds(&self, selected: Option<&str>) -> &[Deed] {
        let holds = |line: &&Deeds| {
            line.words.is_empty() || selected.is_some_and(|word| line.words.contains(&word))
        };
        self.deeds.iter().find(holds).map_or(&[], |line| &line.deeds)
    }

    pub fn reads_file(&self) -> bool {
        self.may_do(Deed::ReadsFile)
    }

    pub fn writes_file(&self) -> bool {
        self.may_do(Deed::WritesFile)
    }

    /// Whether some call of it does this.
    pub(crate) fn may_do(&self, deed: Deed) -> bool {
        self.deeds.iter().any(|line| line.deeds.contains(&deed))
    }
}

impl Deeds {
    /// Reads what follows `does`.
    pub(super) fn read(line: &'static str) -> Option<Self> {
        let (words, deeds) = line.split_once(": ")?;
        let words = words.split_whitespace().map(|word| word.trim_matches('"')).collect();
        let deeds = deeds.split(", ").filter(|&deed| deed != "nothing");
        Some(Self { words, deeds: deeds.map(Deed::read).collect::<Option<_>>()? })
    }
}

impl Deed {
    fn read(text: &'static str) -> Option<Self> {
        Some(match text {
            "anything" => Self::Anything,
            "reads anything" => Self::ReadsAnything,
            "inspects" => Self::Inspects,
            "takes options" => Self::TakesOptions,
            "reads in ring" => Self::ReadsInRing,
            "stores in ring" => Self::StoresInRing,
            "executes" => Self::Executes,
            "loads" => Self::Loads,
            "exports" => Self::Exports,
            "imports" => Self::Imports,
            "defines type" => Self::DefinesType,
            "installs" => Self::Installs,
            "adds sharing type" => Self::AddsSharingType,
            "reads file" => Self::ReadsFile,
            "writes file" => Self::WritesFile,
            "writes any file" => Self::WritesAnyFile,
            "may return" => Self::MayReturn,
            _ => match text.split_once(' ')? {
                ("uses", state) => Self::Uses(State::read(state)?),
                ("changes", state) => Self::Changes(State::read(state)?),
                ("reads", name) => Self::Reads(name),
                _ => return None,
            },
        })
    }
}

impl State {
    pub(crate) const ALL: [(Self, &str); 7] = [
        (Self::Ring, "ring"),
        (Self::Options, "options"),
        (Self::Output, "output"),
        (Self::Random, "random"),
        (Self::Files, "files"),
        (Self::Attributes, "attributes"),
        (Self::Process, "process"),
    ];

    fn read(text: &str) -> Option<Self> {
        Self::ALL.iter().find(|(_, name)| *name == text).map(|&(state, _)| state)
    }
}
