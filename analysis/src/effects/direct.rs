//! The effects that stand in a statement's own text, in the order in which they happen.

use lasker_syntax::SyntaxKind;
use lasker_syntax::ast::{
    AstNode, CallExpr, Command, CommandStmt, Declaration, Declarator, Expr, Name, Param, Stmt,
};

use super::{Effect, Named, literal_text};
use crate::builtins::{self, Deed, Kind, State, Type};

/// Reports what `statement` does, without the statements nested in it: of a loop or a branch, only
/// what its condition does.
pub(crate) fn of_statement<'a>(statement: &Stmt<'a>, report: &mut dyn FnMut(Effect<'a>)) {
    Walk { report, lookup: Lookup::Here }.statement(statement);
}

/// Reports what evaluating `expression` does.
pub(crate) fn of_expression<'a>(expression: Expr<'a>, report: &mut dyn FnMut(Effect<'a>)) {
    Walk { report, lookup: Lookup::Here }.value(expression);
}

/// Reports what taking an argument does.
pub(super) fn of_parameter<'a>(parameter: Param<'a>, report: &mut dyn FnMut(Effect<'a>)) {
    Walk { report, lookup: Lookup::Here }.parameter(parameter);
}

pub(super) struct Walk<'a, 'r> {
    pub(super) report: &'r mut dyn FnMut(Effect<'a>),
    lookup: Lookup<'a>,
}

/// Where the names of an expression are looked up.
#[derive(Clone, Copy)]
pub(super) enum Lookup<'a> {
    Here,
    /// Here, unless this callee is a map.
    ArgumentOf(&'a str),
    InRing(Option<&'a str>),
}

/// What the target of a declaration, an assignment or a command stands for.
pub(super) enum Target<'a> {
    /// With whether the whole variable is meant.
    Variable(Named<'a>, bool),
    Computed,
}

impl<'a> Named<'a> {
    pub(super) fn plain(name: Name<'a>) -> Self {
        Self { text: name.text(), range: name.range(), is_qualified: false, is_indexed: false }
    }

    pub(super) fn of(expression: Expr<'a>) -> Option<Self> {
        match expression {
            Expr::Name(name) => Some(Self::plain(name)),
            Expr::Paren(list) if list.items().nth(1).is_none() => Self::of(list.items().next()?),
            _ => None,
        }
    }
}

impl<'a> Walk<'a, '_> {
    pub(super) fn emit(&mut self, effect: Effect<'a>) {
        (self.report)(effect);
    }

    fn statement(&mut self, statement: &Stmt<'a>) {
        match statement {
            Stmt::Declaration(declaration) => self.declaration(declaration),
            Stmt::Assignment(assignment) => {
                self.values(assignment.values());
                assignment.targets().for_each(|target| self.assign(target, true));
            }
            Stmt::Expr(shown) => self.values(shown.expressions()),
            Stmt::If(branch) => self.values(branch.condition()),
            Stmt::While(repeat) => self.values(repeat.condition()),
            Stmt::For(repeat) => self.values(repeat.condition()),
            Stmt::Return(result) => self.values(result.values()),
            Stmt::Proc(definition) => {
                if let Some(name) = definition.name() {
                    self.emit(Effect::Declares { name: Named::plain(name), type_name: "proc" });
                }
                self.emit(Effect::DefinesProcedure(*definition));
            }
            Stmt::Command(command) => self.command(command),
            Stmt::Else(_) | Stmt::Example(_) | Stmt::Empty(_) => {}
        }
    }

    fn declaration(&mut self, declaration: &Declaration<'a>) {
        let type_name = declaration.type_name().map_or("def", |name| name.text());
        if Type::from_name(type_name) == Some(Type::Ring) {
            return self.ring_declaration(declaration, type_name);
        }
        // As in Singular, the names exist before the right side is evaluated.
        declaration.declarators().for_each(|declarator| _ = self.declare(declarator, type_name));
        self.values(declaration.values());
        if type_name == "proc" && declaration.values().next().is_some() {
            self.emit(Effect::FillsProcedure);
        }
    }

    fn ring_declaration(&mut self, declaration: &Declaration<'a>, type_name: &'a str) {
        let values: Vec<_> = declaration.values().collect();
        let is_new = match values[..] {
            _ if type_name == "qring" => {
                self.emit(Effect::Uses(State::Ring));
                self.values(values);
                false
            }
            [coefficients, variables, ordering] => {
                self.ring_parts([coefficients, variables, ordering]);
                true
            }
            _ => {
                self.values(values.iter().copied());
                values.is_empty()
            }
        };
        for declarator in declaration.declarators() {
            let name = self.declare(declarator, type_name);
            self.emit(Effect::ChoosesRing { name, is_new });
        }
    }

    pub(super) fn ring_parts(&mut self, [coefficients, variables, ordering]: [Expr<'a>; 3]) {
        match coefficients {
            Expr::Paren(list) => {
                self.values(list.items().take(1));
                list.items().skip(1).for_each(|parameter| self.words(parameter));
            }
            _ => self.value(coefficients),
        }
        self.words(variables);
        self.words(ordering);
    }

    /// Names that stand for themselves, such as a ring's variables. Their indices are evaluated.
    fn words(&mut self, expression: Expr<'a>) {
        match expression {
            Expr::Name(_) => {}
            Expr::Paren(list) => list.items().for_each(|item| self.words(item)),
            Expr::Backtick(computed) => self.values(computed.inner()),
            Expr::Call(call) if reserved_callee(&call).is_none() => {
                call.callee().into_iter().for_each(|callee| self.words(callee));
                self.values(call.arguments());
            }
            _ => {
                self.emit(Effect::Uses(State::Ring));
                self.value(expression);
            }
        }
    }

    fn parameter(&mut self, parameter: Param<'a>) {
        let type_name = parameter.type_name().map_or("def", |name| name.text());
        parameter.declarator().into_iter().for_each(|it| _ = self.declare(it, type_name));
        if type_name == "proc" {
            self.emit(Effect::FillsProcedure);
        }
    }

    fn declare(&mut self, declarator: Declarator<'a>, type_name: &'a str) -> Option<Named<'a>> {
        match Type::from_name(type_name) {
            Some(known) if known.belongs_to_ring() => self.emit(Effect::Uses(State::Ring)),
            Some(_) => {}
            None => self.emit(Effect::UsesType(type_name)),
        }
        self.values(declarator.dimensions());
        let mut declared = None;
        for target in declarator.target().map_or_else(Vec::new, |target| self.targets(target)) {
            match target {
                Target::Variable(name, _) => {
                    declared = Some(name);
                    self.emit(Effect::Declares { name, type_name });
                }
                Target::Computed => self.emit(Effect::WritesComputedName { is_export: false }),
            }
        }
        declared
    }

    pub(super) fn assign(&mut self, target: Expr<'a>, replaces: bool) {
        for target in self.targets(target) {
            let Target::Variable(name, is_whole) = target else {
                self.emit(Effect::WritesComputedName { is_export: false });
                continue;
            };
            match builtins::lookup(name.text).filter(|entry| entry.is_reserved()) {
                Some(setting) => {
                    for deed in setting.deeds(None) {
                        match *deed {
                            Deed::Changes(state) => self.emit(Effect::Changes(state)),
                            Deed::Uses(state) => self.emit(Effect::Uses(state)),
                            _ => {}
                        }
                    }
                }
                None => self.emit(Effect::Assigns { name, is_whole: is_whole && replaces }),
            }
        }
    }

    /// The variables that an expression names, wholly or in part. Its indices are evaluated.
    pub(super) fn targets(&mut self, expression: Expr<'a>) -> Vec<Target<'a>> {
        let inner = match expression {
            Expr::Name(name) => return vec![Target::Variable(Named::plain(name), true)],
            Expr::Paren(list) => return list.items().flat_map(|it| self.targets(it)).collect(),
            Expr::Backtick(computed) => {
                self.values(computed.inner());
                return vec![Target::Computed];
            }
            Expr::Index(index) => {
                self.values(index.indices());
                index.base()
            }
            Expr::Field(field) => {
                field.member().into_iter().for_each(|member| self.words(member));
                field.base()
            }
            Expr::Call(call) if reserved_callee(&call).is_none() => {
                self.values(call.arguments());
                call.callee()
            }
            Expr::Path(path) => {
                self.package(path.package());
                path.member()
            }
            _ => {
                self.value(expression);
                None
            }
        };
        let mut targets = inner.map_or_else(Vec::new, |inner| self.targets(inner));
        for target in &mut targets {
            if let Target::Variable(name, is_whole) = target {
                match expression {
                    Expr::Call(_) => name.is_indexed = true,
                    Expr::Path(_) => name.is_qualified = true,
                    _ => *is_whole = false,
                }
            }
        }
        targets
    }

    fn package(&mut self, package: Option<Expr<'a>>) {
        match package.and_then(Named::of) {
            Some(name) => self.emit(Effect::NamesPackage(name)),
            None => self.values(package),
        }
    }

    fn command(&mut self, command: &CommandStmt<'a>) {
        let operands = command.operands();
        match command.command() {
            Command::Break | Command::Continue | Command::Help => {}
            Command::Breakpoint | Command::Example => self.emit(Effect::DoesAnything),
            Command::Quit => self.emit(Effect::Quits),
            Command::Type => self.values(operands),
            Command::Parameter => command.parameter().into_iter().for_each(|it| self.parameter(it)),
            Command::Export => operands.for_each(|operand| self.export(operand)),
            Command::Kill => operands.for_each(|operand| self.kill(operand)),
            Command::Lib => operands.for_each(|operand| self.load(operand)),
            Command::Include => {
                for operand in operands {
                    self.value(operand);
                    self.emit(Effect::Includes(literal_text(operand)));
                }
            }
            Command::Setring => operands.for_each(|operand| self.choose_ring(operand)),
            Command::Keepring => {
                operands.for_each(|operand| self.choose_ring(operand));
                self.emit(Effect::KeepsRing);
            }
        }
    }

    fn choose_ring(&mut self, operand: Expr<'a>) {
        self.value(operand);
        let name = Named::of(operand);
        if name.is_none_or(|name| name.text != "basering") {
            self.emit(Effect::ChoosesRing { name, is_new: false });
        }
    }

    pub(super) fn load(&mut self, operand: Expr<'a>) {
        self.value(operand);
        self.emit(Effect::Loads { name: literal_text(operand), range: operand.range() });
    }

    pub(super) fn export(&mut self, operand: Expr<'a>) {
        for target in self.targets(operand) {
            self.emit(match target {
                Target::Variable(name, _) if name.text == "basering" => Effect::ExportsOrKillsRing,
                Target::Variable(name, _) => Effect::Exports(name),
                Target::Computed => Effect::WritesComputedName { is_export: true },
            });
        }
    }

    fn kill(&mut self, operand: Expr<'a>) {
        for target in self.targets(operand) {
            self.emit(match target {
                Target::Variable(name, _) if name.text == "basering" => Effect::ExportsOrKillsRing,
                Target::Variable(name, _) => Effect::Kills(name),
                Target::Computed => Effect::WritesComputedName { is_export: false },
            });
        }
    }

    pub(super) fn values(&mut self, expressions: impl IntoIterator<Item = Expr<'a>>) {
        expressions.into_iter().for_each(|expression| self.value(expression));
    }

    pub(super) fn looking_up(&mut self, lookup: Lookup<'a>, walk: impl FnOnce(&mut Self)) {
        let outer = self.lookup;
        // Inside an argument of `imap`, everything is evaluated in the other ring.
        if !matches!(outer, Lookup::InRing(_)) || matches!(lookup, Lookup::InRing(_)) {
            self.lookup = lookup;
        }
        walk(self);
        self.lookup = outer;
    }

    pub(super) fn value(&mut self, expression: Expr<'a>) {
        match expression {
            Expr::Name(name) => self.name(Named::plain(name)),
            Expr::Literal(literal) => {
                if !matches!(literal.kind(), SyntaxKind::Int | SyntaxKind::String) {
                    self.emit(Effect::Uses(State::Ring));
                }
            }
            Expr::Backtick(computed) => {
                self.values(computed.inner());
                self.emit(Effect::ReadsComputedName);
            }
            Expr::Paren(list) => self.values(list.items()),
            Expr::Vector(vector) => {
                self.emit(Effect::Uses(State::Ring));
                self.values(vector.items());
            }
            Expr::Prefix(prefix) => self.values(prefix.operand()),
            Expr::Postfix(step) => step.operand().into_iter().for_each(|it| self.assign(it, false)),
            Expr::Chain(chain) => self.values(chain.operands()),
            Expr::Call(call) => self.call(&call),
            Expr::Index(index) => self.values(index.base().into_iter().chain(index.indices())),
            Expr::Field(field) => {
                self.values(field.base());
                field.member().into_iter().for_each(|member| self.words(member));
            }
            Expr::Path(path) => {
                self.package(path.package());
                match path.member() {
                    Some(Expr::Name(name)) => {
                        self.read(Named { is_qualified: true, ..Named::plain(name) })
                    }
                    member => {
                        self.values(member);
                        self.emit(Effect::ReadsComputedName);
                    }
                }
            }
            Expr::Lambda(lambda) => self.emit(Effect::MakesLambda(lambda)),
        }
    }

    fn name(&mut self, name: Named<'a>) {
        let builtin = builtins::lookup(name.text);
        if builtin.is_none_or(|entry| !entry.is_reserved()) {
            self.read(name);
        }
        let Some(builtin) = builtin else { return };
        if let Kind::Variable(_) | Kind::Predefined(_) = builtin.kind {
            let deeds = builtin.deeds(None).iter().filter(|it| !matches!(it, Deed::Changes(_)));
            deeds.for_each(|&deed| self.deed(deed, name, &[]));
        } else {
            // As in `apply(L, std)`, it is called with arguments that the text does not show.
            self.builtin_call(builtin, name, &[]);
        }
    }

    fn read(&mut self, name: Named<'a>) {
        if !matches!(self.lookup, Lookup::InRing(_)) {
            self.emit(Effect::Reads(name));
        }
        self.looked_up(name);
    }

    fn looked_up(&mut self, name: Named<'a>) {
        match self.lookup {
            Lookup::Here => {}
            Lookup::ArgumentOf(callee) => self.emit(Effect::Passes { callee, name }),
            Lookup::InRing(ring) => self.emit(Effect::ReadsInRing { ring, name }),
        }
    }

    fn call(&mut self, call: &CallExpr<'a>) {
        let callee = match call.callee() {
            Some(Expr::Name(name)) => Named::plain(name),
            Some(Expr::Path(path)) if matches!(path.member(), Some(Expr::Name(_))) => {
                self.package(path.package());
                let Some(name) = path.member().and_then(Named::of) else { return };
                Named { is_qualified: true, ..name }
            }
            computed => {
                self.values(computed);
                return self.looking_up(Lookup::ArgumentOf(""), |it| it.values(call.arguments()));
            }
        };
        let builtin = builtins::lookup(callee.text);
        if let Some(builtin) = builtin {
            self.builtin_call(builtin, callee, &call.arguments().collect::<Vec<_>>());
        } else {
            self.looking_up(Lookup::ArgumentOf(callee.text), |it| it.values(call.arguments()));
        }
        if builtin.is_none_or(|entry| !entry.is_reserved()) {
            self.emit(Effect::Calls(callee));
            self.looked_up(callee);
            self.looked_up(Named { is_indexed: true, ..callee });
        }
    }
}

/// The command that a call is of, if its name is one that no script can take.
fn reserved_callee(call: &CallExpr) -> Option<&'static builtins::Builtin> {
    let Expr::Name(name) = call.callee()? else { return None };
    builtins::lookup(name.text()).filter(|entry| entry.is_reserved())
}
