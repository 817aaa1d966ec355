//! A first look at every statement of a text: where names are written and rings may change.

use lasker_syntax::ast::{AstNode, Block, CallExpr, Command, Expr, SourceFile, Stmt};
use lasker_syntax::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

/// Offsets in ascending order.
#[derive(Default)]
pub(crate) struct Places(Vec<TextSize>);

impl Places {
    pub(crate) fn count_within(&self, range: TextRange) -> usize {
        self.0.partition_point(|&at| at < range.end())
            - self.0.partition_point(|&at| at < range.start())
    }

    pub(crate) fn first_within(&self, range: TextRange) -> Option<TextSize> {
        self.0
            .get(self.0.partition_point(|&at| at < range.start()))
            .copied()
            .filter(|&at| at < range.end())
    }

    pub(crate) fn within(&self, range: TextRange) -> bool {
        self.count_within(range) > 0
    }
}

#[derive(Default)]
pub(crate) struct Uses {
    /// Where it is declared, assigned or killed.
    pub(crate) writes: Places,
    pub(crate) declarations: Places,
    /// Whether a procedure writes it without having declared it, so that any call may change it.
    pub(crate) is_volatile: bool,
    pub(crate) is_exported: bool,
    /// The last procedure that declared it.
    local_to: Option<TextSize>,
}

#[derive(Default)]
pub(crate) struct Survey<'a> {
    names: FxHashMap<&'a str, Uses>,
    pub(crate) switches_ring: Places,
    /// Where text is run or a name is computed.
    pub(crate) computes_names: Places,
    pub(crate) keeps_ring: Places,
    /// Whether a procedure makes a ring current, which outlasts it if the caller had none.
    pub(crate) sets_ring_inside: bool,
    /// The types that the text adds, as with `newstruct`.
    pub(crate) types: FxHashSet<String>,
    pub(crate) computes_types: bool,
    /// The libraries loaded inside each procedure or example.
    pub(crate) inner_loads: Vec<(TextRange, String)>,
    /// The procedures and examples of the top level.
    bodies: Vec<TextRange>,
    procedure: Option<TextSize>,
}

impl<'a> Survey<'a> {
    /// The outermost procedure or example around `at`.
    pub(crate) fn body_at(&self, at: TextSize) -> Option<TextRange> {
        self.bodies
            .get(self.bodies.partition_point(|body| body.end() <= at))
            .copied()
            .filter(|body| body.contains(at))
    }

    pub(super) fn of(file: &SourceFile<'a>) -> Self {
        let mut survey = Self::default();
        file.statements().for_each(|statement| survey.statement(&statement));
        survey
    }

    pub(super) fn has_procedures(&self) -> bool {
        !self.bodies.is_empty()
    }

    pub(crate) fn uses(&self, name: &str) -> Option<&Uses> {
        self.names.get(name)
    }

    pub(crate) fn writes_within(&self, name: &str, range: TextRange) -> usize {
        self.uses(name).map_or(0, |uses| uses.writes.count_within(range))
    }

    fn uses_mut(&mut self, name: &'a str) -> &mut Uses {
        self.names.entry(name).or_default()
    }

    fn block(&mut self, block: Option<Block<'a>>) {
        for statement in block.iter().flat_map(Block::statements) {
            self.statement(&statement);
        }
    }

    fn statement(&mut self, statement: &Stmt<'a>) {
        let at = statement.range().start();
        if self.procedure.is_none() && matches!(statement, Stmt::Proc(_) | Stmt::Example(_)) {
            self.bodies.push(statement.range());
        }
        match statement {
            Stmt::Declaration(declaration) => {
                if declaration.type_name().is_some_and(|it| matches!(it.text(), "ring" | "qring")) {
                    self.switches_ring.0.push(at);
                }
                for target in declaration.declarators().filter_map(|it| it.target()) {
                    self.write(target, true);
                }
            }
            Stmt::Assignment(assignment) => {
                assignment.targets().for_each(|it| self.write(it, false))
            }
            Stmt::Expr(statement) => {
                for expression in statement.expressions() {
                    match expression {
                        Expr::Postfix(_) => self.write(expression, false),
                        Expr::Call(call) => self.call(&call),
                        _ => {}
                    }
                }
            }
            Stmt::If(branch) => self.block(branch.body()),
            Stmt::Else(branch) => self.block(branch.body()),
            Stmt::While(repeat) => self.block(repeat.body()),
            Stmt::For(repeat) => {
                repeat.start().into_iter().chain(repeat.step()).for_each(|it| self.statement(&it));
                self.block(repeat.body());
            }
            Stmt::Proc(procedure) => {
                procedure.name().into_iter().for_each(|name| self.write(Expr::Name(name), true));
                let outer = self.procedure.replace(at);
                for name in procedure.parameters().filter_map(|it| it.name()) {
                    self.write(Expr::Name(name), true);
                }
                self.block(procedure.body());
                self.procedure = outer;
            }
            Stmt::Example(example) => {
                let outer = self.procedure.replace(at);
                self.block(example.body());
                self.procedure = outer;
            }
            Stmt::Command(command) => match command.command() {
                Command::Setring => {
                    self.switches_ring.0.push(at);
                    self.sets_ring_inside |= self.procedure.is_some();
                }
                Command::Keepring => self.keeps_ring.0.push(at),
                Command::Include => self.computes_names.0.push(at),
                Command::Kill => command.operands().for_each(|it| self.write(it, false)),
                Command::Export => command.operands().for_each(|it| self.export(it)),
                Command::Lib => self.load(command.operands().next()),
                Command::Parameter => {
                    let name = command.parameter().and_then(|it| it.name());
                    name.into_iter().for_each(|name| self.write(Expr::Name(name), true));
                }
                _ => {}
            },
            Stmt::Return(_) | Stmt::Empty(_) => {}
        }
    }

    fn call(&mut self, call: &CallExpr<'a>) {
        let Some(Expr::Name(callee)) = call.callee() else { return };
        let at = call.range().start();
        match callee.text() {
            "execute" | "getdump" => self.computes_names.0.push(at),
            "attrib" => call.arguments().take(1).for_each(|it| self.write(it, false)),
            "exportto" => call.arguments().skip(1).for_each(|it| self.export(it)),
            "importfrom" => {
                for name in call.arguments().skip(1) {
                    self.write(name, true);
                    self.export(name);
                }
            }

            "load" => self.load(call.arguments().next()),
            // `system("reference")` and `system("shared")` add those types.
            "system" => self.types.extend(
                call.arguments()
                    .next()
                    .and_then(string_literal)
                    .filter(|it| matches!(&**it, "reference" | "shared")),
            ),
            "newstruct" => match call.arguments().next().and_then(string_literal) {
                Some(name) => drop(self.types.insert(name)),
                None => self.computes_types = true,
            },
            _ => {}
        }
    }

    fn load(&mut self, name: Option<Expr<'a>>) {
        let name = name.filter(|_| self.procedure.is_some());
        self.inner_loads.extend(name.and_then(|it| Some((it.range(), string_literal(it)?))));
    }

    fn export(&mut self, target: Expr<'a>) {
        match target {
            Expr::Paren(list) => list.items().for_each(|item| self.export(item)),
            target => {
                if let Some(Expr::Name(name)) = stem(target) {
                    self.uses_mut(name.text()).is_exported = true;
                }
            }
        }
    }

    fn write(&mut self, target: Expr<'a>, declares: bool) {
        let (at, procedure) = (target.range().start(), self.procedure);
        let is_qualified = matches!(target, Expr::Path(_));
        match stem(target) {
            Some(Expr::Name(name)) => {
                let uses = self.uses_mut(name.text());
                uses.writes.0.push(at);
                if declares {
                    uses.declarations.0.push(at);
                    uses.local_to = procedure.or(uses.local_to);
                    uses.is_exported |= is_qualified;
                }
                uses.is_volatile |= procedure.is_some() && uses.local_to != procedure;
            }
            Some(Expr::Paren(list)) => list.items().for_each(|item| self.write(item, declares)),
            Some(Expr::Backtick(_)) => self.computes_names.0.push(at),
            _ => {}
        }
    }
}

/// What is left of `a(1)[2].b++` without its suffixes.
pub(crate) fn stem(mut expression: Expr) -> Option<Expr> {
    loop {
        expression = match expression {
            Expr::Call(call) => call.callee()?,
            Expr::Index(index) => index.base()?,
            Expr::Field(field) => field.base()?,
            Expr::Path(path) => path.member()?,
            Expr::Postfix(postfix) => postfix.operand()?,
            other => return Some(other),
        };
    }
}

fn string_literal(expression: Expr) -> Option<String> {
    match expression {
        Expr::Literal(literal) => literal.string_value(),
        Expr::Paren(list) => string_literal(list.items().next()?),
        _ => None,
    }
}
