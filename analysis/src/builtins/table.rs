//! Reads `table.txt`, whose first lines give its format. The text is part of the program, so a
//! malformed line is a bug, which the test below finds.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use super::deeds::Deeds;
use super::{Builtin, Kind, Latitude, Overload, Parameter, Sight, Type, Uniqueness};

#[derive(Default)]
pub(super) struct Table {
    pub(super) entries: Vec<Entry>,
    pub(super) names: FxHashMap<&'static str, usize>,
    pub(super) operators: FxHashMap<&'static str, usize>,
    /// For the name of a procedure, the libraries that have it.
    pub(super) of_libraries: FxHashMap<&'static str, Vec<(&'static str, Uniqueness)>>,
}

/// It is read when it is first needed: reading all would take longer than many a decomposition.
pub(super) struct Entry {
    /// The text from its first line on.
    text: &'static str,
    builtin: OnceLock<Box<Builtin>>,
}

pub(super) static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let (mut table, text) = (Table::default(), include_str!("table.txt"));
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        if line.starts_with(char::is_alphabetic)
            && table.note(line.trim_end(), &text[start..]).is_none()
        {
            malformed(line);
        }
        start += line.len();
    }
    table
});

fn malformed(line: &str) -> ! {
    panic!("malformed line in the table of built-ins: {line}")
}

impl Table {
    /// Takes note of a line that is not indented, with which `text` starts.
    fn note(&mut self, line: &'static str, text: &'static str) -> Option<()> {
        if let Some(line) = line.strip_prefix("library ") {
            let (names, result) = line.split_once(": ")?;
            let ((file, procedures), uniqueness) = (names.split_once(' ')?, uniqueness(result)?);
            for procedure in procedures.split(' ') {
                self.of_libraries.entry(procedure).or_default().push((file, uniqueness));
            }
            return Some(());
        }
        let (kind, rest) = line.split_once(' ')?;
        let name = rest.split_once(' ')?.0;
        let index = if kind == "operator" { &mut self.operators } else { &mut self.names };
        let is_new =
            index.insert(name.strip_suffix(':').unwrap_or(name), self.entries.len()).is_none();
        self.entries.push(Entry { text, builtin: OnceLock::new() });
        is_new.then_some(())
    }
}

impl Entry {
    pub(super) fn builtin(&self) -> &Builtin {
        self.builtin.get_or_init(|| {
            let mut lines = self.text.lines();
            let head = lines.next().unwrap_or_default();
            let mut builtin = entry(head).unwrap_or_else(|| malformed(head));
            let below = lines.take_while(|line| !line.starts_with(char::is_alphabetic));
            for line in below.filter(|line| !line.is_empty() && !line.starts_with('#')) {
                add_detail(&mut builtin, line).unwrap_or_else(|| malformed(line));
            }
            Box::new(builtin)
        })
    }
}

fn add_detail(entry: &mut Builtin, line: &'static str) -> Option<()> {
    if let Some(signature) = line.strip_prefix("  (") {
        match signature.strip_suffix(") refused") {
            Some(types) => {
                entry.refused.push(types.split(", ").map(value_type).collect::<Option<_>>()?)
            }
            None => entry.overloads.push(overload(signature)?),
        }
    } else if let Some(deeds) = line.strip_prefix("  does") {
        entry.deeds.push(Deeds::read(deeds)?);
    } else {
        entry.uniqueness = uniqueness(line.strip_prefix("  result: ")?)?;
    }
    Some(())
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

#[cfg(test)]
mod tests {
    use super::TABLE;

    #[test]
    fn every_entry_can_be_read_and_is_listed_under_its_name() {
        assert_eq!(TABLE.names.len() + TABLE.operators.len(), TABLE.entries.len());
        for (name, &index) in TABLE.names.iter().chain(&TABLE.operators) {
            assert_eq!(TABLE.entries[index].builtin().name, *name);
        }
    }
}
