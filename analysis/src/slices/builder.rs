//! Links each statement of a script to the earlier ones that it needs, in one pass.
//!
//! Leaving a statement out needs a reason; running it does not. So where there is a doubt, there is
//! a link: an extra one costs time, and a missing one would give a wrong value.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use lasker_syntax::ast::{AstNode, Command, Stmt};
use lasker_syntax::{Parse, SyntaxKind, tokenize};
use rustc_hash::FxHashMap;

use super::call_tree::{CallTree, CallTrees};
use super::files::{Files, Written};
use super::procedures::Procedures;
use super::rings::CurrentRing;
use super::sites::Sites;
use super::variables::{Declaration, Scope, Variables};
use super::{Node, Runner, Slices, Statement};
use crate::builtins::{State, Type};
use crate::effects::{Access, Footprint, Global, literal_text};
use crate::surroundings::{Inclusion, Libraries, ScriptFile};

/// A file that includes the next twice, and so on, would take exponential time.
const MAX_INCLUSIONS: usize = 4096;
const MAX_INCLUSION_DEPTH: usize = 64;

pub(super) struct Builder<'a> {
    pub(super) libraries: &'a dyn Libraries,
    pub(super) runner: &'a dyn Runner,

    pub(super) variables: Variables,
    pub(super) procedures: Procedures,
    pub(super) trees: CallTrees,
    pub(super) ring: CurrentRing,
    /// For each state, the statements that may have changed it.
    pub(super) changers: FxHashMap<State, Vec<usize>>,
    /// The last statement that may have ended the script.
    pub(super) last_quit: Option<usize>,
    /// Whether variables may stand for one another, so that nothing can be left out.
    pub(super) shares_variables: bool,
    pub(super) written: Written,
    pub(super) footprints_of_files: FxHashMap<(String, bool), Arc<Footprint>>,
    /// The last ideal or module that was declared where no site shows it, and its name if known.
    pub(super) unseen_ideal: Option<(usize, Option<Global>)>,
    inclusions: usize,

    /// The index of the statement that is being added, and what has been found of it so far.
    pub(super) statement: usize,
    pub(super) needs: Vec<usize>,
    pub(super) needs_all: bool,
    pub(super) used_trees: Vec<Rc<CallTree>>,
    pub(super) files: Files,
    pub(super) changed: Vec<Global>,

    nodes: Vec<Node>,
    statements: Vec<Statement>,
    /// The node that stands for the definitions of a call tree, which many statements share.
    bundles: FxHashMap<*const CallTree, (Rc<CallTree>, usize)>,
    last_needing_all: usize,
}

/// A statement of the top level. An `if` includes its `else`.
pub(super) struct TopLevel<'a> {
    pub(super) node: Stmt<'a>,
    otherwise: Option<Stmt<'a>>,
    pub(super) range: Range<usize>,
}

fn top_level(parse: &Parse) -> impl Iterator<Item = TopLevel<'_>> {
    let mut nodes = parse.tree().statements().peekable();
    std::iter::from_fn(move || {
        let node = nodes.next()?;
        let otherwise = nodes.next_if(|next| matches!((node, next), (Stmt::If(_), Stmt::Else(_))));
        let range = node.range().cover(otherwise.unwrap_or(node).range()).into();
        Some(TopLevel { node, otherwise, range })
    })
}

impl TopLevel<'_> {
    fn command(&self) -> Option<Command> {
        match self.node {
            Stmt::Command(command) => Some(command.command()),
            _ => None,
        }
    }

    /// The name in `< "name";`.
    fn included(&self) -> Option<String> {
        let Stmt::Command(command) = self.node else { return None };
        let is_plain = command.command() == Command::Include && command.operands().count() == 1;
        command.operands().next().filter(|_| is_plain).and_then(literal_text)
    }
}

pub(super) fn build(parse: &Parse, libraries: &dyn Libraries, runner: &dyn Runner) -> Slices {
    let mut builder = Builder {
        libraries,
        runner,
        variables: Variables::default(),
        procedures: Procedures::default(),
        trees: CallTrees::default(),
        ring: CurrentRing::none(),
        changers: FxHashMap::default(),
        last_quit: None,
        shares_variables: false,
        written: Written::default(),
        footprints_of_files: FxHashMap::default(),
        unseen_ideal: None,
        inclusions: 0,
        statement: 0,
        needs: Vec::new(),
        needs_all: false,
        used_trees: Vec::new(),
        files: Files::default(),
        changed: Vec::new(),
        nodes: Vec::new(),
        statements: Vec::new(),
        bundles: FxHashMap::default(),
        last_needing_all: 0,
    };
    // The first statement is the start-up file, which always runs.
    if let Some(startup) = libraries.startup() {
        builder.files.scripts.push(startup.clone());
        builder.run_file(&startup, 1);
    }
    builder.unseen_ideal = None;
    builder.close(None);
    let mut sites = Sites::default();
    for statement in top_level(parse).take_while(|it| it.command() != Some(Command::Quit)) {
        builder.needs.push(0);
        builder.run(parse, &statement, 0);
        let changed = std::mem::take(&mut builder.changed);
        sites.add(parse.text(), builder.statement, &statement, &changed, builder.ring.id);
        builder.close(Some(statement.range));
    }
    Slices {
        parse: parse.clone(),
        nodes: builder.nodes,
        statements: builder.statements,
        sites: sites.all,
        variables: builder.variables,
        procedures: builder.procedures.procedure_names(),
        changers: builder.changers,
        ring_choice: builder.ring.choice,
        unseen_ideal: builder.unseen_ideal,
        keys: Default::default(),
        spots: Default::default(),
    }
}

impl Builder<'_> {
    /// Adds a statement of the script, or of a file that the current statement includes.
    fn run(&mut self, parse: &Parse, statement: &TopLevel, depth: usize) {
        self.needs.extend(self.last_quit.into_iter().chain(self.variables.last_unknown));
        let text = &parse.text()[statement.range.clone()];
        if let Stmt::Proc(definition) = statement.node
            && let Some(name) = definition.name()
        {
            return self.define(name.text().into(), text);
        }
        if let Some(name) = statement.included() {
            return match self.included(&name).filter(|_| depth < MAX_INCLUSION_DEPTH) {
                Some(file) => self.run_file(&file, depth + 1),
                None => self.apply(&Footprint::of_unknown(), false),
            };
        }
        let mut footprint =
            Footprint::of_top_level([statement.node].into_iter().chain(statement.otherwise));
        if has_error(parse, &statement.range) {
            // What was meant is not known, so a lens on its first name stops there.
            let first = tokenize(text).next().filter(|token| token.kind == SyntaxKind::Ident);
            first
                .into_iter()
                .for_each(|it| footprint.access(&text[it.range].into(), Access::CHANGED));
        }
        // Sites show only what the script's own text declares.
        if depth > 0 || matches!(statement.node, Stmt::Expr(_)) {
            let mut ideals =
                footprint.declared.iter().filter(|it| matches!(it.ty, Type::Ideal | Type::Module));
            if let Some(ideal) = ideals.next_back() {
                self.unseen_ideal = Some((self.statement, Some(ideal.name.clone())));
            }
        }
        self.apply(&footprint, statement.command() == Some(Command::Lib));
    }

    fn run_file(&mut self, file: &ScriptFile, depth: usize) {
        top_level(file.parse()).for_each(|statement| self.run(file.parse(), &statement, depth));
    }

    /// The file that `< "name";` reads, unless that is not known.
    pub(super) fn included(&mut self, name: &str) -> Option<Arc<ScriptFile>> {
        self.inclusions += 1;
        if self.inclusions > MAX_INCLUSIONS {
            return None;
        }
        let Inclusion::Found(file) = self.libraries.include(name) else { return None };
        self.files.scripts.push(file.clone());
        (!self.written.may_have(name)).then_some(file)
    }

    fn define(&mut self, name: Global, text: &str) {
        if self.variables.get(&name).is_some() || self.variables.last_unknown.is_some() {
            let declaration = Declaration {
                statement: self.statement,
                ty: Type::Proc,
                scope: Scope::Everywhere,
                is_certain: false,
                is_export: false,
            };
            self.need_ring();
            self.variables.declare(&name, &declaration, &mut self.needs);
        }
        self.procedures.define(&name, text, self.statement);
    }

    /// Ends the current statement, and makes its node.
    fn close(&mut self, range: Option<Range<usize>>) {
        let this = self.statement;
        let mut needs = std::mem::take(&mut self.needs);
        if std::mem::take(&mut self.needs_all) {
            needs.extend(std::mem::replace(&mut self.last_needing_all, this)..this);
        }
        let mut bundles = Vec::new();
        for tree in std::mem::take(&mut self.used_trees) {
            if tree.definitions.len() < 4 || tree.definitions.last() == Some(&this) {
                needs.extend(&tree.definitions);
            } else {
                bundles.push(self.bundle(tree));
            }
        }
        let earlier = needs.into_iter().filter(|&statement| statement != this);
        let mut needs: Vec<_> = earlier.map(|it| self.statements[it].node).chain(bundles).collect();
        needs.sort_unstable();
        needs.dedup();
        let is_unknown = self.variables.last_unknown == Some(this);
        let follows_unknown =
            self.statements.last().is_some_and(|it| it.is_unknown || it.follows_unknown);
        self.statements.push(Statement {
            node: self.nodes.len(),
            range,
            is_unknown,
            follows_unknown,
            files: std::mem::take(&mut self.files),
        });
        self.nodes.push(Node { statement: Some(this), needs });
        self.statement += 1;
    }

    fn bundle(&mut self, tree: Rc<CallTree>) -> usize {
        let (nodes, statements) = (&mut self.nodes, &self.statements);
        let add = || {
            let needs = tree.definitions.iter().map(|&it| statements[it].node).collect();
            nodes.push(Node { statement: None, needs });
            (tree.clone(), nodes.len() - 1)
        };
        self.bundles.entry(Rc::as_ptr(&tree)).or_insert_with(add).1
    }
}

fn has_error(parse: &Parse, range: &Range<usize>) -> bool {
    let errors = parse.errors();
    let first = errors.partition_point(|error| usize::from(error.range.start()) <= range.start);
    errors.get(first).is_some_and(|error| usize::from(error.range.start()) <= range.end)
}
