//! From the syntax tree to [`Statement`]s.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use lasker_analysis::builtins::{self, Kind, Type};
use lasker_engine::IBig;
use lasker_syntax::ast::{self, AstNode, Command, Stmt};
use lasker_syntax::{SyntaxError, SyntaxKind};

use super::top_level::{TopLevel, encloses, top_level, with_errors};
use super::{Action, Body, Constant, Declaration, Declared, Expr, Operator, PackageId, Procedure};
use super::{Source, Statement, Symbol, Symbols, SystemVariable};

pub(crate) fn lower_statement(
    statement: &TopLevel,
    source: &Rc<Source>,
    package: PackageId,
    symbols: &mut Symbols,
) -> Statement {
    match (&statement.error, &statement.node) {
        (None, Some(node)) => {
            Lowering { source, package, symbols, deferred: &statement.deferred }.statement(node)
        }
        (error, _) => invalid(error.as_ref(), statement.range.clone()),
    }
}

/// The parameters and body of the procedure whose definition is `range` of `source`.
pub(crate) fn lower_definition(
    source: &Rc<Source>,
    range: Range<usize>,
    package: PackageId,
    symbols: &mut Symbols,
) -> Vec<Statement> {
    let parse = lasker_syntax::parse(&source.text[range]);
    let statements = top_level(&parse);
    match &statements[..] {
        [TopLevel { node: Some(Stmt::Proc(definition)), error: None, deferred, .. }] => {
            Lowering { source, package, symbols, deferred }.body(definition)
        }
        _ => vec![invalid(statements.iter().find_map(|it| it.error.as_ref()), 0..1)],
    }
}

fn invalid(error: Option<&SyntaxError>, otherwise: Range<usize>) -> Statement {
    let (span, message) = match error {
        Some(error) => (error.range.into(), error.to_string()),
        None => (otherwise, "expected a statement".to_owned()),
    };
    Statement { span, action: Action::Invalid(message), is_observed: false }
}

/// Lowers only nodes without syntax errors, so no part of one is absent.
struct Lowering<'a> {
    source: &'a Rc<Source>,
    package: PackageId,
    symbols: &'a mut Symbols,
    /// The errors that count only once they are reached.
    deferred: &'a [SyntaxError],
}

impl Lowering<'_> {
    fn block(&mut self, block: Option<ast::Block>) -> Vec<Statement> {
        let Some(block) = block else { return Vec::new() };
        let mut errors = self.deferred.iter().filter(|error| encloses(&block, error)).peekable();
        if errors.peek().is_none() {
            return self.statements(block.statements());
        }
        let lower = |statement| lower_statement(statement, self.source, self.package, self.symbols);
        with_errors(block.statements(), errors).iter().map(lower).collect()
    }

    fn statements<'a>(&mut self, nodes: impl IntoIterator<Item = Stmt<'a>>) -> Vec<Statement> {
        let lowered = nodes.into_iter().map(|node| self.statement(&node));
        lowered.filter(|statement| !matches!(statement.action, Action::Nothing)).collect()
    }

    fn statement(&mut self, node: &Stmt) -> Statement {
        let action = match node {
            Stmt::Declaration(declaration) => Action::Declare(
                self.declaration(declaration.type_name(), declaration.declarators()),
                self.list(declaration.values()),
            ),
            Stmt::Assignment(assignment) => {
                Action::Assign(self.list(assignment.targets()), self.list(assignment.values()))
            }
            Stmt::Expr(statement) => {
                let mut expressions = self.list(statement.expressions());
                match &mut expressions[..] {
                    [Expr::Builtin(command, arguments)]
                        if &**self.symbols.name(*command) == "execute" && arguments.len() == 1 =>
                    {
                        Action::Execute(arguments.remove(0))
                    }
                    _ => Action::Show(expressions),
                }
            }
            Stmt::If(branch) => Action::If(
                self.optional(branch.condition()),
                self.block(branch.body()),
                self.block(branch.else_branch().and_then(|otherwise| otherwise.body())),
            ),
            Stmt::While(repeat) => Action::Loop {
                start: Vec::new(),
                condition: self.optional(repeat.condition()),
                step: Vec::new(),
                body: self.block(repeat.body()),
            },
            Stmt::For(repeat) => Action::Loop {
                start: self.statements(repeat.start()),
                condition: self.optional(repeat.condition()),
                step: self.statements(repeat.step()),
                body: self.block(repeat.body()),
            },
            Stmt::Proc(definition) => {
                let name = definition
                    .name()
                    .map_or(Symbol::ARGUMENTS, |name| self.symbols.intern(name.text()));
                let body = self.body(definition);
                Action::Define(
                    name,
                    self.procedure(self.symbols.name(name).clone(), node.range().into(), body),
                )
            }
            Stmt::Return(statement) => Action::Return(self.list(statement.values())),
            Stmt::Command(command) => match (command.command(), command.parameter()) {
                (Command::Break, _) => Action::Break,
                (Command::Continue, _) => Action::Continue,
                (_, Some(parameter)) => self.parameter(&parameter).action,
                (other, _) => Action::Command(other, self.list(command.operands())),
            },
            // Singular skips an `else` that does not follow its `if` at once.
            Stmt::Else(_) | Stmt::Example(_) | Stmt::Empty(_) => Action::Nothing,
        };
        Statement { span: node.range().into(), action, is_observed: self.source.is_observed }
    }

    fn procedure(&self, name: Rc<str>, range: Range<usize>, body: Vec<Statement>) -> Rc<Procedure> {
        let statements = OnceCell::from(body);
        let body = Body::Script { source: self.source.clone(), range, statements, offset: 0 };
        Rc::new(Procedure { name, package: self.package, body })
    }

    fn body(&mut self, definition: &ast::ProcDef) -> Vec<Statement> {
        let is_in_header =
            |error: &&SyntaxError| !definition.body().is_some_and(|body| encloses(&body, error));
        if let Some(error) = self.deferred.iter().find(is_in_header) {
            return vec![invalid(Some(error), 0..1)];
        }
        let mut statements: Vec<_> = definition.parameters().map(|p| self.parameter(&p)).collect();
        if definition.parameter_list().is_none() {
            statements.push(takes(
                Type::List,
                Expr::Name(Symbol::ARGUMENTS),
                definition.range().into(),
            ));
        }
        statements.extend(self.block(definition.body()));
        statements
    }

    fn parameter(&mut self, parameter: &ast::Param) -> Statement {
        let declaration = self.declaration(parameter.type_name(), parameter.declarator());
        // An `alias` is read-only in Singular, and values are shared here anyway.
        let (span, is_observed) = (parameter.range().into(), self.source.is_observed);
        Statement { span, action: Action::Parameter(declaration), is_observed }
    }

    fn declaration<'a>(
        &mut self,
        type_name: Option<ast::TypeName>,
        declarators: impl IntoIterator<Item = ast::Declarator<'a>>,
    ) -> Declaration {
        let kind = match type_name.as_ref().map_or("def", ast::TypeName::text) {
            "qring" => Declared::QuotientRing,
            word => match Type::from_name(word).filter(|_| word != "pyobject") {
                Some(builtin) => Declared::Builtin(builtin),
                None => Declared::Record(self.symbols.intern(word)),
            },
        };
        let names =
            declarators.into_iter().map(|d| (self.optional(d.target()), self.list(d.dimensions())));
        Declaration { kind, names: names.collect() }
    }

    fn list<'a>(&mut self, nodes: impl Iterator<Item = ast::Expr<'a>>) -> Vec<Expr> {
        let mut list: Vec<Expr> = nodes.map(|node| self.expression(&node)).collect();
        list.shrink_to_fit();
        list
    }

    fn optional(&mut self, node: Option<ast::Expr>) -> Expr {
        node.map_or(Expr::Constant(Constant::None), |node| self.expression(&node))
    }

    fn boxed(&mut self, node: Option<ast::Expr>) -> Box<Expr> {
        Box::new(self.optional(node))
    }

    fn expression(&mut self, node: &ast::Expr) -> Expr {
        match node {
            ast::Expr::Name(name) => match SystemVariable::named(name.text()) {
                Some(variable) => Expr::System(variable),
                None => Expr::Name(self.symbols.intern(name.text())),
            },
            ast::Expr::Literal(literal) => self.literal(literal),
            ast::Expr::Backtick(backtick) => Expr::Backtick(self.boxed(backtick.inner())),
            ast::Expr::Paren(group) => match self.list(group.items()) {
                mut single if single.len() == 1 => single.remove(0),
                several => Expr::Group(several),
            },
            ast::Expr::Vector(vector) => Expr::Vector(self.list(vector.items())),
            ast::Expr::Prefix(prefix) => match prefix.operator() {
                SyntaxKind::Minus => Expr::Negate(self.boxed(prefix.operand())),
                _ => Expr::Not(self.boxed(prefix.operand())),
            },
            ast::Expr::Postfix(postfix) => {
                let change = if postfix.operator() == SyntaxKind::PlusPlus { 1 } else { -1 };
                Expr::Increment(self.boxed(postfix.operand()), change)
            }
            ast::Expr::Chain(chain) => {
                let first = self.boxed(chain.first());
                // A pasted polynomial has millions of chains, most with one operator.
                let mut rest = Vec::with_capacity(chain.rest().count());
                rest.extend(
                    chain
                        .rest()
                        .map(|(sign, right)| (operator(sign.kind()), self.expression(&right))),
                );
                Expr::Chain(first, rest)
            }
            ast::Expr::Call(call) => {
                let arguments = self.list(call.arguments());
                if let Some(ast::Expr::Name(name)) = call.callee()
                    && is_command(name.text())
                {
                    return Expr::Builtin(self.symbols.intern(name.text()), arguments);
                }
                Expr::Call(self.boxed(call.callee()), arguments)
            }
            ast::Expr::Index(index) => {
                Expr::Index(self.boxed(index.base()), self.list(index.indices()))
            }
            ast::Expr::Field(field) => {
                Expr::Member(self.boxed(field.base()), self.boxed(field.member()))
            }
            ast::Expr::Path(path) => {
                Expr::Path(self.boxed(path.package()), self.boxed(path.member()))
            }
            ast::Expr::Lambda(lambda) => self.lambda(lambda),
        }
    }

    fn literal(&mut self, literal: &ast::Literal) -> Expr {
        let text = literal.text();
        match literal.kind() {
            SyntaxKind::String => Expr::Constant(Constant::String(ast::unquote(text).into())),
            SyntaxKind::Int => Expr::Constant(match text.parse::<i32>() {
                Ok(small) => Constant::Int(small.into()),
                Err(_) => {
                    text.parse::<IBig>().map_or(Constant::None, |big| Constant::BigInt(big.into()))
                }
            }),
            _ => Expr::Name(self.symbols.intern(text)),
        }
    }

    fn lambda(&mut self, lambda: &ast::LambdaExpr) -> Expr {
        let range: Range<usize> = lambda.range().into();
        let mut body = vec![takes(Type::Def, self.optional(lambda.parameter()), range.clone())];
        body.extend(self.block(lambda.body()));
        if let Some(last) = body.last_mut()
            && let Action::Show(values) = &mut last.action
        {
            last.action = Action::Return(std::mem::take(values));
        }
        let name = lambda.syntax().to_string().replacen('{', "", 1);
        Expr::Lambda(self.procedure(name.trim_end_matches(['}', ';']).into(), range, body))
    }
}

fn is_command(name: &str) -> bool {
    builtins::lookup(name).is_some_and(|entry| matches!(entry.kind, Kind::Function | Kind::Type(_)))
}

/// The statement that takes an argument under a name.
fn takes(kind: Type, name: Expr, span: Range<usize>) -> Statement {
    let declaration =
        Declaration { kind: Declared::Builtin(kind), names: vec![(name, Vec::new())] };
    Statement { span, action: Action::Parameter(declaration), is_observed: false }
}

fn operator(sign: SyntaxKind) -> Operator {
    match sign {
        SyntaxKind::Plus => Operator::Add,
        SyntaxKind::Minus => Operator::Subtract,
        SyntaxKind::Star => Operator::Multiply,
        SyntaxKind::Slash => Operator::Divide,
        SyntaxKind::Div => Operator::Div,
        SyntaxKind::Mod => Operator::Mod,
        SyntaxKind::Caret => Operator::Power,
        SyntaxKind::EqEq => Operator::Equal,
        SyntaxKind::NotEq => Operator::NotEqual,
        SyntaxKind::Less => Operator::Less,
        SyntaxKind::LessEq => Operator::LessOrEqual,
        SyntaxKind::Greater => Operator::Greater,
        SyntaxKind::GreaterEq => Operator::GreaterOrEqual,
        SyntaxKind::And => Operator::And,
        SyntaxKind::Or => Operator::Or,
        SyntaxKind::DotDot => Operator::Range,
        _ => Operator::Repeat,
    }
}
