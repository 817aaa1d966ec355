//! What each top-level statement of a script needs, so that a value costs only its own statements.

mod effects;
mod graph;
mod places;

use std::collections::BTreeSet;
use std::ops::Range;

use lasker_syntax::ast::{Command, Stmt};
use lasker_syntax::{SyntaxKind, tokenize};
use rustc_hash::FxHashMap;

use crate::code::{self, TopLevel, stem};
use graph::{Graph, Home, Writer};
pub use places::Site;
use places::{Place, Places};

/// Which ideal or module of a script is meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Selector {
    /// The last one that the script declares, with its value at the end.
    Last,
    /// The one of this name, with its value at the end.
    Named(String),
    /// The one whose declared name starts at this byte, with its value after the top-level
    /// statement that holds the declaration.
    At(usize),
}

/// What each top-level statement of a script reads and changes. Purely syntactic, and cheap.
pub struct Outline {
    nodes: Vec<Node>,
    places: Vec<Place>,
    /// The statements that may have given each name its last value.
    writers: FxHashMap<String, Vec<Writer>>,
    /// The last statements that chose a ring, changed a setting, and loaded a library.
    ring_choice: Option<usize>,
    setting: Option<usize>,
    library: Option<usize>,
}

struct Node {
    range: Range<usize>,
    needs: Vec<usize>,
    needs_all: bool,
    /// Whether it may call a library's procedure, which can export names unseen.
    calls_library: bool,
    /// Equal for two statements if they surely leave the same ring current.
    ring: usize,
    writes: Vec<String>,
}

/// How to find a target: run the statements, and look the name up after `after`.
pub(crate) struct Plan {
    pub statements: BTreeSet<usize>,
    /// `None` for the ideal or module that was declared last.
    pub name: Option<String>,
    /// `None` for the end.
    pub after: Option<usize>,
}

impl Outline {
    pub fn new(source: &str) -> Self {
        Self::of_parse(source, &lasker_syntax::parse(source))
    }

    /// For a caller that has parsed `source` already.
    pub fn of_parse(source: &str, parse: &lasker_syntax::Parse) -> Self {
        Self::of(source, &code::top_level(parse))
    }

    pub(crate) fn of(source: &str, statements: &[TopLevel]) -> Self {
        let mut graph = Graph::default();
        let mut places = Places::default();
        for (index, statement) in statements.iter().enumerate() {
            if matches!(&statement.node, Some(Stmt::Command(command)) if command.command() == Command::Quit)
            {
                break;
            }
            graph.add(source, statement);
            places.add(source, index, statement, &graph.nodes[index]);
        }
        let writers =
            graph.writers.into_iter().map(|(name, writers)| (name.to_owned(), writers)).collect();
        Self {
            nodes: graph.nodes,
            places: places.all,
            writers,
            ring_choice: graph.ring_choice,
            setting: graph.setting,
            library: graph.library,
        }
    }

    /// In the order of the text.
    pub fn targets(&self) -> Vec<Site> {
        self.places.iter().filter(|place| place.is_shown).map(|place| place.site.clone()).collect()
    }

    /// The earlier statements, in order, that running and printing the statements in `code` depends on.
    pub fn needed_by(&self, code: Range<usize>) -> Vec<Range<usize>> {
        let [first, end] = [code.start, code.end]
            .map(|at| self.nodes.partition_point(|node| node.range.start < at));
        self.ranges(self.closure(first..end).range(..first))
    }

    /// The statements, in order, that `evaluate` runs for this target and `at`.
    pub fn dependencies(&self, selector: &Selector, at: Option<&str>) -> Vec<Range<usize>> {
        self.plan(selector, at).map_or_else(Vec::new, |plan| self.ranges(&plan.statements))
    }

    fn ranges<'a>(&self, statements: impl IntoIterator<Item = &'a usize>) -> Vec<Range<usize>> {
        statements.into_iter().map(|&index| self.nodes[index].range.clone()).collect()
    }

    fn closure(&self, roots: impl IntoIterator<Item = usize>) -> BTreeSet<usize> {
        let mut pending: Vec<usize> = roots.into_iter().collect();
        let (mut reached, mut all_before) = (BTreeSet::new(), 0);
        while let Some(index) = pending.pop() {
            if index >= all_before && reached.insert(index) {
                pending.extend(&self.nodes[index].needs);
                all_before = if self.nodes[index].needs_all { index } else { all_before };
            }
        }
        reached.extend(0..all_before);
        reached
    }

    pub(crate) fn plan(&self, selector: &Selector, at: Option<&str>) -> Option<Plan> {
        let writers = |name: &str| self.writers.get(stem(name)).map_or(&[][..], Vec::as_slice);
        let mut roots: Vec<usize> = Vec::new();
        let (name, after) = match selector {
            Selector::At(offset) => {
                let index = self
                    .places
                    .binary_search_by_key(offset, |place| place.site.name_range.start)
                    .ok()?;
                roots.push(self.places[index].statement);
                (Some(self.places[index].site.name.clone()), Some(self.places[index].statement))
            }
            Selector::Named(name) => {
                roots.extend(writers(name).iter().map(|writer| writer.statement));
                roots.extend(
                    self.ring_choice
                        .filter(|_| writers(name).len() != 1)
                        .into_iter()
                        .chain(self.last_opaque()),
                );
                (Some(name.clone()), None)
            }
            Selector::Last => match self.places.iter().rfind(|place| place.is_declaration) {
                Some(place) => {
                    let ring = self.nodes[place.statement].ring;
                    let own = writers(&place.site.name)
                        .iter()
                        .filter(|w| w.home != Home::Ring || w.ring == ring);
                    roots.extend(
                        own.map(|writer| writer.statement)
                            .chain([place.statement])
                            .chain(self.last_opaque()),
                    );
                    (
                        Some(place.site.name.clone()).filter(|_| {
                            self.last_opaque().is_none_or(|last| last < place.statement)
                        }),
                        None,
                    )
                }
                None => {
                    roots.extend(0..self.nodes.len());
                    (None, None)
                }
            },
        };
        let at = at.unwrap_or_default();
        for word in tokenize(at)
            .filter(|token| token.kind == SyntaxKind::Ident)
            .map(|token| &at[token.range])
        {
            let all = (0..self.nodes.len())
                .filter(|&index| self.nodes[index].writes.iter().any(|name| name == word));
            let (earlier, later): (Vec<_>, Vec<_>) =
                all.partition(|&index| after.is_none_or(|after| index <= after));
            roots.extend(if earlier.is_empty() && word == at.trim() { later } else { earlier });
            roots.extend(self.library.filter(|_| at.contains('(')));
            roots
                .extend(self.setting.filter(|&setting| after.is_none_or(|after| setting <= after)));
        }
        Some(Plan { statements: self.closure(roots), name, after })
    }

    /// The last statement that may declare or change anything.
    fn last_opaque(&self) -> Option<usize> {
        let mut settings =
            std::iter::successors(self.setting, |&index| self.nodes[index].needs.first().copied());
        settings.find(|&index| self.nodes[index].needs_all)
    }

    /// The plan with every earlier call of a library's procedure added, if that adds any.
    pub(crate) fn widened(&self, plan: &Plan) -> Option<Plan> {
        let end = plan.statements.last().map_or(self.nodes.len(), |&last| last);
        let calls = (0..end).filter(|&index| self.nodes[index].calls_library);
        let statements = self.closure(calls.chain(plan.statements.iter().copied()));
        (statements != plan.statements).then(|| Plan {
            statements,
            name: plan.name.clone(),
            after: plan.after,
        })
    }

    /// The other ideals that are declared in the ring of the site whose name starts at `offset`.
    pub fn other_ideals(&self, offset: usize) -> Vec<String> {
        let Some(own) = self.places.iter().find(|place| place.site.name_range.start == offset)
        else {
            return Vec::new();
        };
        let ring = self.nodes[own.statement].ring;
        let others = self
            .places
            .iter()
            .filter(|place| !place.site.is_module && self.nodes[place.statement].ring == ring);
        itertools::Itertools::unique(others.map(|place| place.site.name.clone()))
            .filter(|other| *other != own.site.name)
            .collect()
    }
}
