//! The names that a piece of script may read and change, judged by its text alone.

use std::ops::Range;

use lasker_analysis::builtins::Type;
use lasker_syntax::ast::{self, AstNode, Command, Stmt};
use lasker_syntax::{SyntaxKind, is_type_name, tokenize};
use rustc_hash::FxHashSet;

/// Commands that store into their arguments from the given one on.
const STORING: [(&str, usize); 10] = [
    ("attrib", 0),
    ("killattrib", 0),
    ("liftstd", 1),
    ("lift", 2),
    ("coef", 2),
    ("coeffs", 2),
    ("modulo", 2),
    ("mres_map", 2),
    ("prune_map", 1),
    ("exportto", 1),
];
const SETTINGS: [&str; 10] = [
    "minpoly",
    "noether",
    "short",
    "degBound",
    "multBound",
    "printlevel",
    "pagewidth",
    "echo",
    "TRACE",
    "timer",
];

#[derive(Clone, Default)]
pub(super) struct Effects<'a> {
    pub reads: FxHashSet<&'a str>,
    /// The names that a `(` follows.
    pub calls: FxHashSet<&'a str>,
    /// The names that something else follows.
    pub mentions: FxHashSet<&'a str>,
    pub writes: FxHashSet<&'a str>,
    /// Whether it may choose a ring, and in a procedure whether that ring outlasts the call.
    pub switches_ring: bool,
    pub keeps_ring: bool,
    /// Whether it changes what later statements do other than through variables.
    pub changes_settings: bool,
    /// Whether it has a type or a literal that needs a ring.
    pub uses_ring: bool,
    /// Whether it names a package.
    pub has_path: bool,
    pub reads_anything: bool,
    pub writes_anything: bool,
}

impl<'a> Effects<'a> {
    /// The effects of the statements `nodes`, which make up `range` of `source`.
    pub(crate) fn of(
        source: &'a str,
        range: Range<usize>,
        nodes: impl IntoIterator<Item = Stmt<'a>>,
    ) -> Self {
        let mut effects = Self::default();
        effects.scan(&source[range]);
        nodes.into_iter().for_each(|node| effects.visit(source, &node));
        effects
    }

    /// The effects of calling a procedure.
    pub(crate) fn of_procedure(source: &'a str, definition: &ast::ProcDef<'a>) -> Self {
        let body = || definition.body().into_iter().flat_map(|body| body.statements());
        let mut effects = Self::of(source, definition.range().into(), body());
        let declarations =
            body().filter_map(|statement| ast::Declaration::cast(statement.syntax()));
        let declared =
            declarations.flat_map(|declaration| declaration.declarators()).filter_map(|d| d.name());
        let exports = effects.reads.contains("export")
            || effects.reads.contains("exportto")
            || effects.keeps_ring;
        let parameters = definition.parameters().filter_map(|parameter| parameter.name());
        for local in parameters.chain(declared).filter(|_| !exports) {
            effects.writes.remove(local.text());
            // A local name may be looked up in another ring too.
            if !effects.calls.contains("imap")
                && !effects.calls.contains("fetch")
                && !effects.switches_ring
            {
                effects.reads.remove(local.text());
            }
        }

        effects
    }

    /// Adds the effects of a procedure that this may call.
    pub(crate) fn include(&mut self, called: &Self) {
        self.reads.extend(&called.reads);
        self.calls.extend(&called.calls);
        self.writes.extend(&called.writes);
        self.keeps_ring |= called.keeps_ring;
        self.uses_ring |= called.uses_ring;
        self.has_path |= called.has_path;
        self.changes_settings |= called.changes_settings;
        self.reads_anything |= called.reads_anything;
        self.writes_anything |= called.writes_anything;
    }

    fn scan(&mut self, text: &'a str) {
        let mut pending = None;
        for token in tokenize(text).filter(|token| !token.kind.is_trivia()) {
            if let Some(name) = pending.take() {
                if token.kind == SyntaxKind::LParen { &mut self.calls } else { &mut self.mentions }
                    .insert(name);
            }
            let word = &text[token.range];
            match token.kind {
                SyntaxKind::Ident if !is_type_name(word) => pending = Some(word),
                SyntaxKind::Ident => {
                    self.uses_ring |=
                        Type::from_name(word).is_some_and(Type::belongs_to_ring) || word == "qring"
                }
                SyntaxKind::Monomial | SyntaxKind::Fraction => self.uses_ring = true,
                SyntaxKind::ColonColon => self.has_path = true,
                SyntaxKind::ExportKw => _ = self.reads.insert(word),
                SyntaxKind::Backtick => self.writes_anything = true,
                SyntaxKind::LibKw | SyntaxKind::QuitKw => self.changes_settings = true,
                _ => {}
            }
        }
        self.mentions.extend(pending);
        self.reads.extend(self.calls.iter().chain(&self.mentions));
        let calls = |names: &[&str]| names.iter().any(|name| self.calls.contains(name));
        self.writes_anything |= calls(&["execute", "killall", "getdump", "importfrom"]);
        self.changes_settings |= calls(&["option", "newstruct", "load"])
            || calls(&["system"]) && (text.contains("random") || text.contains("install"));
        self.reads_anything |= calls(&["listvar", "names"]) || self.reads.contains("_");
    }

    fn visit(&mut self, source: &'a str, statement: &Stmt) {
        match statement {
            Stmt::Declaration(declaration) => {
                self.switches_ring |= declaration
                    .type_name()
                    .is_some_and(|name| matches!(name.text(), "ring" | "qring"));
                declaration
                    .declarators()
                    .filter_map(|d| d.target())
                    .for_each(|target| self.write(source, &target));
            }
            Stmt::Assignment(assignment) => {
                assignment.targets().for_each(|target| self.write(source, &target))
            }
            Stmt::Expr(statement) => {
                let steps = statement
                    .expressions()
                    .filter(|expression| matches!(expression, ast::Expr::Postfix(_)));
                steps.for_each(|step| self.write(source, &step));
            }
            Stmt::Proc(definition) => {
                self.writes.extend(definition.name().map(|name| &source[name.range()]))
            }
            Stmt::Command(command) => match command.command() {
                Command::Kill | Command::Export => {
                    command.operands().for_each(|operand| self.write(source, &operand))
                }
                Command::Setring => self.switches_ring = true,
                Command::Keepring => self.keeps_ring = true,
                Command::Include => self.writes_anything = true,
                _ => {}
            },
            _ => {}
        }
        for child in statement.syntax().children() {
            match (ast::Block::cast(child), Stmt::cast(child)) {
                (Some(block), _) => block.statements().for_each(|inner| self.visit(source, &inner)),
                (_, Some(inner)) => self.visit(source, &inner),
                _ => self.visit_calls(source, child),
            }
        }
    }

    fn visit_calls(&mut self, source: &'a str, node: ast::NodeRef) {
        if !STORING.iter().any(|(name, _)| self.calls.contains(name)) {
            return;
        }
        for call in node.descendants().filter_map(ast::CallExpr::cast) {
            let name = call.callee().map_or("", |callee| &source[callee.range()]);
            let only_reads = name == "attrib" && call.arguments().count() < 3;
            // A ring has its attributes under every name.
            self.changes_settings |=
                name.ends_with("attrib") && !only_reads && !is_of_generators(source, &call);
            if let Some((_, first)) =
                STORING.iter().find(|(other, _)| *other == name && !only_reads)
            {
                call.arguments().skip(*first).for_each(|argument| self.write(source, &argument));
            }
        }
    }

    /// Notes a change of the variable that `target` is, or is a part of.
    fn write(&mut self, source: &'a str, target: &ast::Expr) {
        match target {
            ast::Expr::Name(name) if SETTINGS.contains(&name.text()) => {
                self.changes_settings = true
            }
            ast::Expr::Name(name) => _ = self.writes.insert(&source[name.range()]),
            ast::Expr::Paren(group) => group.items().for_each(|item| self.write(source, &item)),
            ast::Expr::Path(path) => {
                path.member().iter().for_each(|member| self.write(source, member))
            }
            _ => target
                .syntax()
                .children()
                .next()
                .and_then(ast::Expr::cast)
                .iter()
                .for_each(|base| self.write(source, base)),
        }
    }
}

/// Whether the attribute that a call names is one that only ideals and modules have.
fn is_of_generators(source: &str, call: &ast::CallExpr) -> bool {
    let name = call.arguments().nth(1).map_or("", |name| &source[name.range()]);
    matches!(name.trim_matches('"'), "isSB" | "isHomog" | "rank")
}
