//! Reads `table.txt`, whose first lines give its format. The text is part of the program, so a
//! malformed line is a bug, and any test finds it.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::deeds::Deeds;
use super::{Builtin, Kind, Latitude, Overload, Parameter, Sight, Type, Uniqueness};

#[derive(Default)]
pub(super) struct Table {
    pub(super) entries: Vec<Builtin>,
    pub(super) names: FxHashMap<&'static str, usize>,
    pub(super) operators: FxHashMap<&'static str, usize>,
    /// For the name of a procedure, the libraries that have it.
    pub(super) of_libraries: FxHashMap<&'static str, Vec<(&'static str, Uniqueness)>>,
}

pub(super) static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut table = Table::default();
    for line in include_str!("table.txt").lines() {
        if !line.is_empty() && !line.starts_with('#') && table.read(line).is_none() {
            panic!("malformed line in the table of built-ins: {line}");
        }
    }
    table
});

impl Table {
    fn read(&mut self, line: &'static str) -> Option<()> {
        if let Some(signature) = line.strip_prefix("  (") {
            let entry = self.entries.last_mut()?;
            match signature.strip_suffix(") refused") {
                Some(types) => {
                    entry.refused.push(types.split(", ").map(value_type).collect::<Option<_>>()?)
                }
                None => entry.overloads.push(overload(signature)?),
            }
            return Some(());
        }
        if let Some(deeds) = line.strip_prefix("  does") {
            self.entries.last_mut()?.deeds.push(Deeds::read(deeds)?);
            return Some(());
        }
        if let Some(result) = line.strip_prefix("  result: ") {
            self.entries.last_mut()?.uniqueness = uniqueness(result)?;
            return Some(());
        }
        if let Some(line) = line.strip_prefix("library ") {
            let (names, result) = line.split_once(": ")?;
            let (file, procedures) = names.split_once(' ')?;
            for procedure in procedures.split(' ') {
                self.of_libraries.entry(procedure).or_default().push((file, uniqueness(result)?));
            }
            return Some(());
        }
        let entry = entry(line)?;
        let index =
            if entry.kind == Kind::Operator { &mut self.operators } else { &mut self.names };
        let is_new = index.insert(entry.name, self.entries.len()).is_none();
        self.entries.push(entry);
        is_new.then_some(())
    }
}

fn entry(line: &'static str) -> Option<Builtin> {
    let (head, help) = line.split_once(": ")?;
    let mut words = head.split(' ');
    let (kind, name) = (words.next()?, words.next()?);
    let kind = match kind {
        "type" => Kind::Type(Type::from_name(name)?),
        "keyword" => Kind::Keyword,
        "internal" => Kind::Internal,
        "variable" => Kind::Variable(value_type(words.next()?)?),
        "predefined" => Kind::Predefined(value_type(words.next()?)?),
        "function" => Kind::Function,
        "procedure" => Kind::Procedure,
        "extra" => Kind::Extra,
        "operator" => Kind::Operator,
        _ => return None,
    };
    Some(Builtin {
        name,
        kind,
        help,
        overloads: Vec::new(),
        refused: Vec::new(),
        deeds: Vec::new(),
        uniqueness: Uniqueness::default(),
    })
}

fn uniqueness(text: &str) -> Option<Uniqueness> {
    let mut uniqueness = Uniqueness::default();
    for clause in text.split(", ").filter(|&clause| clause != "unique") {
        match clause.split_once(' ')? {
            ("chooses", word) => uniqueness.chooses = Some(Latitude::read(word)?),
            ("sees", word) => uniqueness.sees = Sight::read(word)?,
            _ => return None,
        }
    }
    Some(uniqueness)
}

fn overload(signature: &str) -> Option<Overload> {
    let (signature, asks_ring) = without_suffix(signature, " in ring");
    let (signature, gives_several) = without_suffix(signature, "...");
    let (parameters, result) = signature.split_once(')')?;
    let (parameters, repeats_last) = without_suffix(parameters, "...");
    let words = || parameters.split_terminator(',').map(str::trim_start);
    let stores_into = (0..).zip(words()).filter(|(_, word)| word.starts_with("out "));
    let stores_into = stores_into.map(|(index, _)| index).collect();
    let parameters = words().map(|word| match word.trim_start_matches("out ") {
        "name" => Some(Parameter::Name),
        word => value_type(word).map(Parameter::Value),
    });
    let parameters = parameters.collect::<Option<_>>()?;
    let result = value_type(result.trim_start())?;
    Some(Overload { parameters, repeats_last, result, gives_several, asks_ring, stores_into })
}

fn value_type(word: &str) -> Option<Type> {
    match word {
        "any" => Some(Type::Def),
        "none" => Some(Type::None),
        _ => Type::from_name(word),
    }
}

fn without_suffix<'a>(text: &'a str, suffix: &str) -> (&'a str, bool) {
    text.strip_suffix(suffix).map_or((text, false), |rest| (rest, true))
}
