//! Which statements of a script a value depends on, so that it costs only those.
//!
//! One pass links each statement to the earlier ones that it needs, from the [effects](crate::effects)
//! of its text and of all the code that it can set running, in libraries and included files too.
//!
//! A statement of which too little is known, such as an `execute` of computed text, needs all before
//! it and is needed by all after it. It may also have made or replaced procedures, so that nothing is
//! known of the later statements either: [`Need::IfCodeChanged`].

mod activity;
mod builder;
mod call_tree;
mod files;
mod goals;
mod keys;
mod links;
mod procedures;
mod rings;
mod sites;
mod spots;
mod variables;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use lasker_syntax::Parse;
use rustc_hash::{FxHashMap, FxHashSet};

pub use keys::Key;
pub use sites::Site;
pub use spots::{Spot, SpotKind, Step, Write};

use crate::builtins::State;
use crate::effects::Global;
use crate::library::{Library, digest_of_tokens};
use crate::surroundings::Libraries;

/// What the program that runs a script puts in the place of a library's code.
pub trait Runner {
    /// The procedures of the library with this file name that it implements itself. They have no
    /// effects.
    fn replaced(&self, library: &str, is_installed: bool) -> Vec<&'static str>;

    /// Its own version of one of Singular's libraries, for where that is not installed.
    fn supplied(&self, library: &str) -> Option<Arc<Library>>;
}

/// What each statement of a script's top level needs.
pub struct Slices {
    parse: Parse,
    /// Each needs only earlier ones.
    nodes: Vec<Node>,
    /// The first is the start-up file.
    statements: Vec<Statement>,
    sites: Vec<sites::Place>,
    /// These five are as at the end of the script.
    variables: variables::Variables,
    procedures: FxHashSet<Global>,
    changers: FxHashMap<State, Vec<usize>>,
    ring_choice: Option<usize>,
    unseen_ideal: Option<(usize, Option<Global>)>,
    keys: OnceLock<Vec<Key>>,
    spots: OnceLock<spots::Spots>,
}

/// A statement, or a bundle of the definitions that many statements need.
struct Node {
    statement: Option<usize>,
    needs: Vec<usize>,
}

struct Statement {
    node: usize,
    range: Option<Range<usize>>,
    /// Whether it may do anything, and whether an earlier one may.
    is_unknown: bool,
    follows_unknown: bool,
    files: files::Files,
}

/// The ideal or module that is asked for.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Goal<'a> {
    /// The last one that the script declares, with its value at the end.
    Last,
    /// The one of this name, with its value at the end.
    Named(&'a str),
    /// That of the [`Site`] whose name starts at this byte.
    Site(usize),
    /// No variable, but what the statement that starts at this byte computes.
    Statement(usize),
}

/// How to get a value: run the statements in order, and look its name up on the way.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Slice {
    /// Bytes of the script. A statement that includes a file counts as one.
    pub statements: Vec<(Range<usize>, Need)>,
    /// `None` for the ideal or module that was declared last.
    pub name: Option<String>,
    /// The byte after whose statement the name is looked up; `None` for the end.
    pub after: Option<usize>,
}

/// Why a statement is in a slice. It is always right to run it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Need {
    Known,
    /// It may do anything.
    Unknown,
    /// It can be left out if each unknown statement has left all procedures,
    /// and all values that hold procedures or are of a `newstruct`, as they were.
    IfCodeChanged,
}

impl Slices {
    pub fn new(parse: &Parse, libraries: &dyn Libraries, runner: &dyn Runner) -> Self {
        builder::build(parse, libraries, runner)
    }

    /// In the order of the text.
    pub fn sites(&self) -> impl Iterator<Item = &Site> {
        self.sites.iter().filter(|place| place.is_shown).map(|place| &place.site)
    }

    fn place_at(&self, offset: usize) -> Option<&sites::Place> {
        let found = self.sites.binary_search_by_key(&offset, |place| place.site.name_range.start);
        Some(&self.sites[found.ok()?])
    }

    /// The other ideals that are declared in the ring of the site whose name starts at `offset`.
    pub fn other_ideals(&self, offset: usize) -> Vec<String> {
        let Some(own) = self.place_at(offset) else { return Vec::new() };
        let mut seen = FxHashSet::from_iter([&own.site.name]);
        let ideals = self.sites.iter().filter(|it| !it.site.is_module && it.may_share_ring(own));
        ideals.map(|place| &place.site.name).filter(|name| seen.insert(name)).cloned().collect()
    }

    /// What gives the goal its value, and also `centre`, an ideal to localize at. `None` if there
    /// is no such site.
    pub fn slice(&self, goal: Goal, centre: Option<&str>) -> Option<Slice> {
        let roots = self.roots(goal, centre)?;
        let nodes = |statements: &[usize]| self.nodes_of(statements.iter().copied());
        let sure =
            self.closure(nodes(&roots.statements), |node| self.nodes[node].needs.iter().copied());
        let possible = self.closure(self.goal_nodes(&roots), |node| self.needs(node));
        let is_start_unknown = self.statements[0].is_unknown;
        let statements = self.statements_of(&possible).map(|(statement, range)| {
            let need = match sure.binary_search(&statement.node) {
                _ if statement.is_unknown => Need::Unknown,
                Err(_) if !is_start_unknown => Need::IfCodeChanged,
                _ => Need::Known,
            };
            (range, need)
        });
        let after = roots.after.and_then(|it| self.statements[it].range.as_ref()).map(|it| it.end);
        Some(Slice { statements: statements.collect(), name: roots.name, after })
    }

    /// Stands for the value that [`slice`](Self::slice) gives. It takes no walk over the slice.
    pub fn key(&self, goal: Goal, centre: Option<&str>) -> Option<Key> {
        let roots = self.roots(goal, centre)?;
        let after = roots.after.map(|after| roots.statements.binary_search(&after));
        // This tells a site from another of the same name in its statement.
        let lead_up = match (goal, roots.after.and_then(|it| self.statements[it].range.as_ref())) {
            (Goal::Site(offset), Some(range)) if range.contains(&offset) => {
                Some(digest_of_tokens(&self.parse.text()[range.start..offset]))
            }
            _ => None,
        };
        let question = format!("{:?}", (&roots.name, after, lead_up, centre));
        Some(self.key_of(&self.goal_nodes(&roots), question.as_bytes()))
    }

    /// The earlier statements, in order, that running and printing those in `code` depends on.
    pub fn needed_by(&self, code: Range<usize>) -> Vec<Range<usize>> {
        let nodes = self.closure(self.printing_nodes(&code), |node| self.needs(node));
        self.statements_of(&nodes)
            .map(|(_, range)| range)
            .filter(|it| it.start < code.start)
            .collect()
    }

    /// Stands for what the statements in `code` do and print.
    pub fn key_of_code(&self, code: Range<usize>) -> Key {
        let own = self.within(&code).len();
        self.key_of(&self.printing_nodes(&code), &own.to_le_bytes())
    }

    /// Each node with those that running and printing it needs directly, which come before it. A
    /// node is a statement of the script, with its bytes, or else only passes on its needs.
    pub fn graph(&self) -> impl Iterator<Item = (Option<Range<usize>>, Vec<usize>)> {
        self.nodes.iter().enumerate().map(|(index, node)| {
            let range = node.statement.and_then(|it| self.statements[it].range.clone());
            let settings = node.statement.into_iter().flat_map(|it| self.print_settings(it));
            (range, self.needs(index).chain(self.nodes_of(settings)).collect())
        })
    }

    /// The indices of the statements that start in `code`.
    fn within(&self, code: &Range<usize>) -> Range<usize> {
        let first_from = |at| {
            self.statements.partition_point(|it| it.range.as_ref().is_none_or(|it| it.start < at))
        };
        first_from(code.start)..first_from(code.end)
    }

    fn printing_nodes(&self, code: &Range<usize>) -> Vec<usize> {
        let own = self.within(code);
        let settings = self.print_settings(own.start).filter(|_| !own.is_empty());
        self.nodes_of(settings.chain(own.clone()))
    }

    /// The last statements before this one that may have changed how values are printed.
    fn print_settings(&self, statement: usize) -> impl Iterator<Item = usize> {
        [State::Options, State::Output, State::Process].into_iter().filter_map(move |state| {
            let changers = self.changers.get(&state)?;
            changers[..changers.partition_point(|&it| it < statement)].last().copied()
        })
    }

    fn nodes_of(&self, statements: impl Iterator<Item = usize>) -> Vec<usize> {
        statements.map(|statement| self.statements[statement].node).collect()
    }

    /// After an unknown statement, any later one may change a value that is wanted at the end.
    fn goal_nodes(&self, roots: &goals::Roots) -> Vec<usize> {
        let to_end = roots.after.is_none() && self.variables.last_unknown.is_some();
        let last = to_end.then(|| self.statements.len() - 1);
        self.nodes_of(roots.statements.iter().copied().chain(last))
    }

    /// All that a node may need directly, whatever the unknown statements have done.
    fn needs(&self, node: usize) -> impl Iterator<Item = usize> {
        let Node { statement, needs } = &self.nodes[node];
        let after_unknown = statement.filter(|&it| self.statements[it].follows_unknown);
        needs.iter().copied().chain(after_unknown.map(|it| self.statements[it - 1].node))
    }

    /// The nodes that `roots` lead to, in order.
    fn closure<Needs: Iterator<Item = usize>>(
        &self,
        mut roots: Vec<usize>,
        needs: impl Fn(usize) -> Needs,
    ) -> Vec<usize> {
        let mut reached = FxHashSet::default();
        while let Some(node) = roots.pop() {
            if reached.insert(node) {
                roots.extend(needs(node));
            }
        }
        let mut reached: Vec<_> = reached.into_iter().collect();
        reached.sort_unstable();
        reached
    }

    fn statements_of(&self, nodes: &[usize]) -> impl Iterator<Item = (&Statement, Range<usize>)> {
        let statements = nodes.iter().filter_map(|&node| self.nodes[node].statement);
        statements.filter_map(|it| Some((&self.statements[it], self.statements[it].range.clone()?)))
    }
}
