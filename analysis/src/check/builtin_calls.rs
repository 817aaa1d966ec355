//! Calls of built-ins: their arguments, their result, and what they do besides.

use lasker_syntax::ast::{AstNode, CallExpr, Expr};
use lasker_syntax::{TextRange, TextSize};

use super::Walk;
use super::expressions::plain_name;
use crate::SymbolKind;
use crate::builtins::{Builtin, Deed, Kind, Type};
use crate::effects::{self, Effect};
use crate::knowledge::{Fact, Shape, Value, stem};
use crate::rules::{
    arguments, cannot_run, eliminate_sum, lasker_only, lost_variable, standard_basis,
    unknown_option,
};

impl<'a> Walk<'a> {
    pub(super) fn call_builtin(
        &mut self,
        builtin: &'static Builtin,
        name: TextRange,
        call: &CallExpr<'a>,
    ) -> Value {
        let (range, expressions) = (call.range(), call.arguments().collect::<Vec<_>>());
        self.report_once(builtin.name, cannot_run::builtin(&self.cx, builtin, name));
        if let Some(value) = self.special_form(builtin, &expressions, range) {
            return value;
        }
        let lets_pass = |index: usize| match builtin.name {
            "string" | "print" | "dbprint" | "attrib" | "write" => true,
            "minor" => index > 0,
            _ => false,
        };
        let mut arguments: Vec<Value> = Vec::new();
        for (index, argument) in expressions.iter().enumerate() {
            if matches!(argument, Expr::Paren(list) if list.items().nth(1).is_some()) {
                // Some commands take such a list as one argument, and others spread it.
                arguments.push(self.value(argument));
            } else if index == 0
                && builtin.may_do(Deed::Exports)
                && self.cx.kind() == crate::FileKind::Library
            {
                // The library's own package is named after its file.
                arguments.push(self.silently(|walk| walk.value(argument)));
            } else if !builtin.takes_name_at(index, expressions.len()) {
                self.tolerant_argument(argument, lets_pass(index), &mut arguments);
            } else if builtin.may_do(Deed::ReadsInRing) {
                let source = arguments.first().and_then(Value::ring);
                arguments.push(self.name_in_ring(argument, source, true));
            } else {
                self.silently(|walk| walk.value(argument));
                arguments.push(Value::new(Type::Def, argument.range()));
            }
        }
        let result = self.builtin_result(builtin, name, &arguments, range);
        self.builtin_effects(builtin, &expressions, &arguments);
        if builtin.may_do(Deed::ReadsFile) && reads_link(call) {
            // A value from a link comes with its ring, which becomes current.
            self.cx.has_foreign_ring = true;
            self.lose_ring(self.cx.statement.end());
        }
        self.builtin_fact(builtin, &arguments, result)
    }

    /// The built-ins that do not evaluate their arguments as others do.
    fn special_form(
        &mut self,
        builtin: &Builtin,
        arguments: &[Expr<'a>],
        range: TextRange,
    ) -> Option<Value> {
        match builtin.name {
            _ if builtin.may_do(Deed::TakesOptions) => {
                self.report_all(unknown_option::unknown_options(&self.cx, arguments));
                let values = arguments
                    .iter()
                    .skip(1)
                    .filter(|_| plain_name(arguments[0]).is_some_and(|name| name.text() == "set"));
                self.silently(|walk| walk.values(values.cloned()));
                return Some(Value::new(Type::Def, range));
            }
            "ring" if arguments.len() == 3 => {
                let ring = self.spelled_ring(&arguments[0], &arguments[1], &arguments[2]);
                return Some(Value::new(Type::Ring, range).with(Fact::Ring(ring)));
            }
            _ if builtin.may_do(Deed::Inspects) => {}
            _ => return None,
        }
        let ty = builtin.overloads.first().map_or(Type::Def, |it| it.result);
        let values = self.silently(|walk| walk.values(arguments.iter().cloned()));
        for argument in arguments {
            if let Some(Expr::Name(name)) = stem(*argument) {
                match builtin.name {
                    "defined" => drop(self.cx.tested.insert(name.text().into())),
                    "typeof" if self.in_condition => self.forget_type(&name),
                    _ => {}
                }
            }
        }
        Some(Value::new(ty, range).several(values.len() != 1 || values[0].several))
    }

    fn builtin_result(
        &mut self,
        builtin: &Builtin,
        name: TextRange,
        arguments: &[Value],
        range: TextRange,
    ) -> Value {
        if builtin.kind == Kind::Extra {
            self.report(lasker_only::lasker_only(builtin.name, name));
        }
        if builtin.overloads.is_empty() {
            return Value::unknown(range);
        }
        let types: Vec<_> = arguments.iter().map(|argument| argument.ty).collect();
        let is_counted = arguments.iter().all(|argument| !argument.several);
        let has_unknown = types.contains(&Type::Def);
        if self.cx.frame.ring.is_none()
            && !has_unknown
            && builtin.choose(&types).is_ok_and(|it| it.needs_ring())
        {
            self.require_ring(format_args!("`{}`", builtin.name), name);
        }
        // A type from `newstruct` or from a compiled module may overload any built-in.
        let may_be_overloaded = has_unknown && self.cx.has_foreign_types();
        let is_procedure = matches!(builtin.kind, Kind::Procedure | Kind::Extra);
        match builtin.resolve(&types) {
            Ok(ty) if !may_be_overloaded || matches!(builtin.kind, Kind::Type(_)) => {
                let spreads = !is_counted && !matches!(builtin.kind, Kind::Type(_));
                Value::new(ty, range).several(
                    spreads || ty == Type::Def && (is_procedure || builtin.name == "system"),
                )
            }
            Err(mismatch) if is_counted && !may_be_overloaded => {
                self.report(arguments::wrong_arguments(builtin, mismatch, arguments, range));
                Value::unknown(range)
            }
            _ => Value::new(Type::Def, range).several(!is_counted),
        }
    }

    /// What a built-in does besides giving a value, as its table says.
    fn builtin_effects(
        &mut self,
        builtin: &Builtin,
        expressions: &[Expr<'a>],
        arguments: &[Value],
    ) {
        for (index, expression) in expressions.iter().enumerate() {
            if builtin.stores_into(index, expressions.len()) {
                self.forget_value(*expression);
            }
        }
        // What an unknown word selects, as in `system("…")`, declares nothing.
        if builtin.selecting_argument().is_some() {
            return;
        }
        for deed in builtin.deeds(None) {
            match (deed, arguments) {
                // What a procedure declares ends with it.
                (Deed::Executes | Deed::Anything, _) if builtin.kind == Kind::Function => {
                    self.cx.frame.reads_any = true;
                    self.open_world();
                }
                (Deed::Loads, [name, rest @ ..]) => {
                    let is_try =
                        |mode: &Value| !matches!(&mode.fact, Fact::Text(it) if &**it != "try");
                    self.load_value(name, rest.iter().any(is_try));
                }
                (Deed::Exports, _) => {
                    expressions.iter().skip(1).for_each(|it| self.mark_exported(it))
                }
                (Deed::StoresInRing, [_, Value { ty: Type::Ring, .. }, name]) => match &name.fact {
                    Fact::Text(name) => drop(self.cx.tested.insert((**name).into())),
                    _ => self.cx.frame.open(),
                },
                (Deed::DefinesType, [Value { fact: Fact::Text(name), range, .. }, ..])
                    if usize::from(range.len()) == name.len() + 2 =>
                {
                    let inside =
                        TextRange::at(range.start() + TextSize::new(1), TextSize::of(&**name));
                    self.add_symbol(name, inside, SymbolKind::Struct, Type::Def);
                }
                _ => {}
            }
        }
    }

    /// What is known of a built-in's result beyond its type, and the rules about its arguments.
    fn builtin_fact(&mut self, builtin: &Builtin, arguments: &[Value], result: Value) -> Value {
        match (builtin.name, arguments) {
            ("ERROR", _) => self.cx.frame.has_left = true,
            ("imap" | "fetch", [source, object, ..]) => {
                if arguments.len() == 2 {
                    self.report(lost_variable::transfer(
                        &self.cx,
                        builtin.name,
                        source,
                        object,
                        result.range,
                    ));
                }
                return Value::new(object.ty, result.range).several(object.several);
            }
            ("eliminate", [_, variables, ..]) => {
                self.report(eliminate_sum::eliminate_sum(variables))
            }
            (
                "dim" | "vdim" | "kbase" | "degree" | "mult" | "multiplicity" | "hilb" | "indepSet"
                | "highcorner",
                [basis, ..],
            )
            | ("reduce" | "NF", [_, basis] | [_, basis, Value { ty: Type::Int, .. }]) => {
                self.report(standard_basis::needs_basis(builtin.name, basis))
            }
            ("ideal" | "module", _)
                if arguments.iter().all(|it| it.ty != Type::Vector || builtin.name == "module") =>
            {
                return result.with(Shape::of_all(arguments).map_or(Fact::Unknown, Fact::Spelled));
            }
            ("nc_algebra", _) => {
                return result.with(Fact::Ring(self.derived_ring(self.cx.frame.ring)));
            }
            ("ring", [Value { ty: Type::List, .. }])
            | ("create_ring" | "envelope" | "opposite", _) => {
                return result.with(Fact::Ring(self.derived_ring(None)));
            }
            ("nvars", [ring]) => {
                let variables = ring.ring().and_then(|ring| self.cx.ring(ring).variables.as_ref());
                return result
                    .with(variables.map_or(Fact::Unknown, |it| Fact::Int(it.len() as i64)));
            }

            _ => {}
        }
        result
    }
}

fn reads_link(call: &CallExpr) -> bool {
    let mut reads = false;
    effects::of_expression(Expr::Call(*call), &mut |it| reads |= matches!(it, Effect::ReadsLink));
    reads
}
