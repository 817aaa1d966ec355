//! Names that are legal in another system, and distinct there.

use std::collections::{HashMap, HashSet};

use crate::answer::input::Input;
use crate::answer::notation;

pub(super) struct Names {
    /// Of the parameters and variables.
    renamed: HashMap<String, String>,
    /// Those that have changed, as `x(1) is x1`.
    changes: Vec<String>,
    taken: HashSet<String>,
    legal: fn(&str) -> String,
    /// Is added to a name until it is free.
    mark: char,
}

impl Names {
    /// `legal` gives the nearest name that the system allows.
    pub(super) fn new(input: &Input, legal: fn(&str) -> String, mark: char) -> Self {
        let own = || input.parameters.iter().chain(&input.variables);
        let taken = own().filter(|name| legal(name) == **name).cloned().collect();
        let mut names = Self { renamed: HashMap::new(), changes: Vec::new(), taken, legal, mark };
        for name in own().filter(|name| legal(name) != **name) {
            let new = names.fresh(name);
            names.changes.push(format!("{name} is {new}"));
            names.renamed.insert(name.clone(), new);
        }
        names
    }

    /// A name for something else that the export declares.
    pub(super) fn fresh(&mut self, wanted: &str) -> String {
        let mut name = (self.legal)(wanted);
        while !self.taken.insert(name.clone()) {
            name.push(self.mark);
        }
        name
    }

    /// A generator in the new names, with room to read.
    pub(super) fn generator(&self, text: &str) -> String {
        notation::spaced(&notation::renamed(text, &self.renamed))
    }

    pub(super) fn generators(&self, texts: &[String]) -> Vec<String> {
        texts.iter().map(|text| self.generator(text)).collect()
    }

    pub(super) fn remark(&self) -> Option<String> {
        let more = if self.changes.len() > 3 { ", and so on" } else { "" };
        let first = &self.changes[..self.changes.len().min(3)];
        (!first.is_empty()).then(|| format!("Here {}{more}.", first.join(", ")))
    }
}

/// Only letters and digits, with `separator` between indices: `x1_m2` of `x(1)(-2)`.
pub(super) fn flattened(name: &str, separator: &str) -> String {
    let name = name.replace(")(", ",").replace('-', "m");
    let kept = |part: &str| part.chars().filter(char::is_ascii_alphanumeric).collect::<String>();
    let name = name.split([',', '_']).map(kept).collect::<Vec<_>>().join(separator);
    if name.starts_with(|c: char| c.is_ascii_alphabetic()) { name } else { format!("v{name}") }
}
