//! Links each top-level statement to the earlier ones that it needs, in one pass.
//!
//! Where the text leaves a doubt, a statement needs the other: an extra link costs time, and a
//! missing one would give a wrong value.

use lasker_analysis::builtins::{self, Kind, Type};
use lasker_analysis::library_index;
use lasker_syntax::ast::{self, AstNode, Command, Stmt};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Node;
use super::effects::Effects;
use crate::code::TopLevel;

/// Commands that look a name up in another ring.
const CROSSING: [&str; 6] = ["imap", "fetch", "preimage", "kernel", "fglm", "frwalk"];

/// A statement that may have given a name the value that it has now.
#[derive(Clone, Copy)]
pub(super) struct Writer {
    pub statement: usize,
    /// The ring that was current then: the statement that made it, or that made it unknown.
    pub ring: usize,
    pub home: Home,
}

/// Where a variable lives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Home {
    /// In the ring that was current, which is known.
    Ring,
    /// Outside all rings, as an int does.
    Outside,
    Unknown,
}

#[derive(Default)]
pub(super) struct Graph<'a> {
    pub nodes: Vec<Node>,
    pub writers: FxHashMap<&'a str, Vec<Writer>>,
    /// What calling each name may do.
    procedures: FxHashMap<&'a str, Effects<'a>>,
    /// The ring that each name stands for, where the text tells.
    rings: FxHashMap<&'a str, usize>,
    ring: usize,
    is_ring_known: bool,
    /// The last statements that chose a ring, changed a setting, and drew a random number.
    pub ring_choice: Option<usize>,
    pub setting: Option<usize>,
    random: Option<usize>,
    /// The last `LIB`.
    pub library: Option<usize>,
    /// Whether a library is loaded of which nothing is known.
    has_own_library: bool,
}

impl<'a> Graph<'a> {
    pub(crate) fn add(&mut self, source: &'a str, statement: &TopLevel<'a>) {
        let index = self.nodes.len();
        let mut effects = self.effects(source, statement);
        let plain = statement.node.as_ref().filter(|_| statement.error.is_none());
        let declaration = plain.and_then(|node| ast::Declaration::cast(node.syntax()));
        let type_name = declaration.as_ref().and_then(|declaration| declaration.type_name());
        let type_name = if matches!(plain, Some(Stmt::Proc(_))) {
            Some("proc")
        } else {
            type_name.as_ref().map(|name| name.text())
        };
        let declared: Vec<&str> = match plain {
            Some(Stmt::Proc(_)) => effects.writes.iter().copied().collect(),
            _ => declaration
                .iter()
                .flat_map(|d| d.declarators())
                .filter_map(|d| plain_name(source, d.target()))
                .collect(),
        };
        let command = plain.and_then(|node| ast::CommandStmt::cast(node.syntax()));
        let is_load = command.as_ref().is_some_and(|command| command.command() == Command::Lib);
        let is_kill = command.as_ref().is_some_and(|command| command.command() == Command::Kill);
        effects.changes_settings &= !is_load;
        let chosen = command
            .filter(|c| c.command() == Command::Setring)
            .and_then(|c| plain_name(source, c.operands().next()));

        let is_foreign =
            |name: &&str| !self.writers.contains_key(name) && builtins::lookup(name).is_none();
        let foreign: Vec<&str> = effects
            .calls
            .iter()
            .copied()
            .filter(is_foreign)
            .filter(|name| name.len() > 1)
            .collect();
        self.add_library_effects(&mut effects, &foreign);
        let is_indexed = |name: &&str| !library_index::libraries_defining(name).is_empty();
        effects.writes_anything |=
            self.has_own_library && type_name != Some("ring") && !foreign.iter().all(is_indexed);
        let draws =
            effects.calls.iter().any(|name| name.contains("andom") || name.starts_with("sparse"));

        let crosses = !self.is_ring_known
            || effects.switches_ring && type_name.is_none()
            || effects
                .calls
                .iter()
                .any(|name| CROSSING.contains(name) || self.writers.contains_key(name));
        let mut needs: Vec<usize> =
            self.setting.into_iter().chain(self.random.filter(|_| draws)).collect();
        let uses_library = || {
            self.has_own_library
                || effects.has_path
                || is_load
                || type_name.is_some_and(|name| Type::from_name(name).is_none())
                || effects.reads.iter().any(|name| name.len() > 1 && is_indexed(name))
        };
        needs.extend(self.library.filter(|_| uses_library()));
        let mut needs_ring = effects.uses_ring
            || !is_outside(type_name.unwrap_or("int"))
            || effects.switches_ring && type_name != Some("ring") && chosen.is_none();
        // Where ring variables and options are named, an unknown name is no monomial.
        let has_bare_words = type_name == Some("ring")
            || effects.calls.contains("option") && effects.calls.len() == 1;
        for name in effects
            .reads
            .iter()
            .filter(|name| !declared.contains(name) || crosses || type_name == Some("ring"))
        {
            let writers = self.writers.get(name).map_or(&[][..], Vec::as_slice);
            let is_variable = declared.contains(name)
                && !effects.calls.iter().any(|name| {
                    builtins::lookup(name).is_some() || self.writers.contains_key(name)
                });
            for writer in writers.iter().filter(|w| {
                !is_variable && (crosses || w.home != Home::Ring || w.ring == self.ring)
            }) {
                needs.push(writer.statement);
                needs_ring |= writer.home != Home::Outside;
            }
            if writers.iter().all(|writer| writer.home != Home::Outside) && !declared.contains(name)
            {
                let is_command = || {
                    *name != "option"
                        && builtins::lookup(name).is_some_and(|entry| {
                            entry.kind == Kind::Function || *name == "basering"
                        })
                };
                needs_ring |= !has_bare_words || is_command();
            }
        }
        needs.extend(
            self.ring_choice
                .filter(|_| needs_ring || effects.keeps_ring || effects.writes_anything),
        );

        for &name in &effects.writes {
            self.record_write(name, index, type_name.filter(|_| declared.contains(&name)), crosses);
        }
        if effects.switches_ring || effects.keeps_ring || effects.writes_anything {
            let known = match type_name {
                Some("ring" | "qring")
                    if declaration.as_ref().is_some_and(|d| d.values().count() != 1)
                        || type_name == Some("qring") =>
                {
                    Some(index + 1)
                }
                _ => chosen.and_then(|name| self.rings.get(name).copied()),
            };
            (self.ring, self.is_ring_known, self.ring_choice) =
                (known.unwrap_or(index + 1), known.is_some(), Some(index));
            self.rings
                .extend(declared.iter().filter(|_| known.is_some()).map(|&name| (name, index + 1)));
        }
        if effects.writes_anything {
            self.rings.clear();
        }
        self.setting = if effects.changes_settings || effects.writes_anything {
            Some(index)
        } else {
            self.setting
        };
        self.library = if is_load { Some(index) } else { self.library };
        for name in effects.writes.iter().filter(|_| is_kill) {
            // The name may mean a monomial again.
            self.writers
                .entry(name)
                .or_default()
                .iter_mut()
                .for_each(|writer| writer.home = Home::Unknown);
        }
        self.random = if draws { Some(index) } else { self.random };
        self.nodes.push(Node {
            range: statement.range.clone(),
            needs,
            needs_all: effects.reads_anything || effects.writes_anything,
            calls_library: !foreign.is_empty(),
            ring: self.ring,
            writes: effects.writes.iter().map(|&name| name.to_owned()).collect(),
        });
    }

    /// The effects of a statement, with those of the script's procedures that it may call.
    fn effects(&mut self, source: &'a str, statement: &TopLevel<'a>) -> Effects<'a> {
        if let (Some(Stmt::Proc(definition)), None) = (&statement.node, &statement.error) {
            let name = definition.name().map_or("", |name| &source[name.range()]);
            self.procedures.insert(name, Effects::of_procedure(source, definition));
            return Effects { writes: [name].into_iter().collect(), ..Effects::default() };
        }
        let otherwise = match &statement.node {
            Some(Stmt::If(branch)) => branch.else_branch().map(Stmt::Else),
            _ => None,
        };
        let mut effects = Effects::of(
            source,
            statement.range.clone(),
            statement.node.into_iter().chain(otherwise),
        );
        if statement.error.is_some() {
            effects.writes.extend(effects.reads.iter().filter(|name| {
                self.writers
                    .get(*name)
                    .is_some_and(|_| source[statement.range.clone()].starts_with(**name))
            }));
        }
        if let Some(Stmt::Command(command)) = &statement.node
            && command.command() == Command::Lib
        {
            let names = command.operands().map(|name| ast::unquote(&source[name.range()]));
            self.has_own_library |= names.into_iter().any(|name| {
                [format!("{name}.lib"), name]
                    .iter()
                    .all(|name| library_index::library(name).is_none())
            });
        }
        let text = &source[statement.range.clone()];
        let holds_procedure = text.contains("->")
            || text.contains("proc")
            || effects.mentions.iter().any(|name| self.procedures.contains_key(name));
        let mut included = FxHashSet::default();
        while let Some(&name) = effects
            .reads
            .iter()
            .find(|name| self.procedures.contains_key(*name) && !included.contains(*name))
        {
            included.insert(name);
            effects.include(&self.procedures[name]);
        }
        for &name in effects.writes.iter().filter(|_| holds_procedure) {
            self.procedures.entry(name).or_default().include(&effects);
        }
        effects
    }

    /// Adds what the procedures of Singular's libraries among `called` may leave behind.
    fn add_library_effects(&self, effects: &mut Effects<'a>, called: &[&str]) {
        for &name in called {
            for library in library_index::libraries_defining(name) {
                if crate::builtins::stands_in_for(library.name, name) {
                    continue;
                }
                for procedure in library.procedures().filter(|procedure| procedure.name == name) {
                    effects.writes_anything |= procedure.exports_any();
                    effects.keeps_ring |= procedure.keeps_ring()
                        || procedure.may_leave_ring() && self.ring_choice.is_none();
                }
                // A name that is new to the script is missed when the statements run, and looked
                // for then. One that the script has would go unnoticed.
                for exported in library.exports().filter(|it| self.writers.contains_key(it)) {
                    effects.reads.insert(exported);
                    effects.writes.insert(exported);
                }
            }
        }
    }

    /// `type_name` is given if the statement certainly declares the name anew.
    fn record_write(
        &mut self,
        name: &'a str,
        statement: usize,
        type_name: Option<&str>,
        crosses: bool,
    ) {
        self.rings.remove(name);
        let (ring, is_known) = (self.ring, self.is_ring_known);
        let writers = self.writers.entry(name).or_default();
        let home = match type_name {
            Some(type_name) => {
                let home = match Type::from_name(type_name) {
                    _ if is_outside(type_name) || type_name == "qring" => Home::Outside,
                    Some(kind) if kind.belongs_to_ring() && is_known => Home::Ring,
                    _ => Home::Unknown,
                };
                writers.retain(|old| {
                    old.ring != ring && (home, old.home) != (Home::Outside, Home::Outside)
                });
                home
            }
            None => {
                // This statement needs those that it replaces.
                let replaced: Vec<Writer> = writers
                    .extract_if(.., |old| crosses || old.home != Home::Ring || old.ring == ring)
                    .collect();
                match replaced[..] {
                    [old] if old.home != Home::Ring || old.ring == ring => old.home,
                    _ => Home::Unknown,
                }
            }
        };
        writers.push(Writer { statement, ring, home });
    }
}

/// Whether values of this type never live in a ring.
fn is_outside(type_name: &str) -> bool {
    type_name != "qring"
        && Type::from_name(type_name)
            .is_some_and(|kind| !kind.belongs_to_ring() && !matches!(kind, Type::List | Type::Def))
}

fn plain_name<'a>(source: &'a str, expression: Option<ast::Expr>) -> Option<&'a str> {
    expression
        .filter(|expression| matches!(expression, ast::Expr::Name(_)))
        .map(|name| &source[name.range()])
}
