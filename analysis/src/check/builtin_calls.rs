//! Calls of built-ins: their arguments, their result, and what they do besides.

use lasker_syntax::TextRange;
use lasker_syntax::ast::{AstNode, CallExpr, Expr};

use super::expressions::plain_name;
use super::{Checker, Fact, Shape, Value};
use crate::SymbolKind;
use crate::builtins::{Builtin, Kind, Type};

impl<'a> Checker<'a> {
    pub(super) fn call_builtin(
        &mut self,
        builtin: &'static Builtin,
        name: TextRange,
        call: &CallExpr<'a>,
    ) -> Value {
        let (range, expressions) = (call.range(), call.arguments().collect::<Vec<_>>());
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
                && builtin.name == "exportto"
                && self.kind == crate::FileKind::Library
            {
                // The library's own package is named after its file.
                arguments.push(self.silently(|checker| checker.value(argument)));
            } else if !builtin.takes_name_at(index, expressions.len()) {
                self.tolerant_argument(argument, lets_pass(index), &mut arguments);
            } else if matches!(
                builtin.name,
                "imap" | "fetch" | "fglm" | "preimage" | "kernel" | "oppose" | "frwalk"
            ) {
                let source = arguments.first().and_then(Value::ring);
                arguments.push(self.name_in_ring(argument, source, true));
            } else {
                self.silently(|checker| checker.value(argument));
                arguments.push(Value::new(Type::Def, argument.range()));
            }
        }
        let result = self.builtin_result(builtin, name, &arguments, range);
        self.builtin_effects(builtin, &expressions, &arguments, result)
    }

    /// The built-ins that do not evaluate their arguments as others do.
    fn special_form(
        &mut self,
        builtin: &Builtin,
        arguments: &[Expr<'a>],
        range: TextRange,
    ) -> Option<Value> {
        let ty = match builtin.name {
            "option" | "verbose" => {
                self.unknown_options(arguments);
                let values = arguments
                    .iter()
                    .skip(1)
                    .filter(|_| plain_name(arguments[0]).is_some_and(|name| name.text() == "set"));
                self.silently(|checker| checker.values(values.cloned()));
                return Some(Value::new(Type::Def, range));
            }
            "ring" if arguments.len() == 3 => {
                let ring = self.spelled_ring(&arguments[0], &arguments[1], &arguments[2]);
                return Some(Value::new(Type::Ring, range).with(Fact::Ring(ring)));
            }
            "defined" => Type::Int,
            "typeof" | "nameof" => Type::String,
            _ => return None,
        };
        let values = self.silently(|checker| checker.values(arguments.iter().cloned()));
        for argument in arguments {
            if let Some(Expr::Name(name)) = super::survey::stem(*argument) {
                match builtin.name {
                    "defined" => drop(self.tested.insert(name.text().into())),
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
            self.lasker_only(builtin.name, name);
        }
        if builtin.overloads.is_empty() {
            return Value::unknown(range);
        }
        let types: Vec<_> = arguments.iter().map(|argument| argument.ty).collect();
        let is_counted = arguments.iter().all(|argument| !argument.several);
        let has_unknown = types.contains(&Type::Def);
        if self.frame.ring.is_none()
            && !has_unknown
            && builtin.choose(&types).is_ok_and(|it| it.needs_ring())
        {
            self.require_ring(format_args!("`{}`", builtin.name), name);
        }
        // A type from `newstruct` or from a compiled module may overload any built-in.
        let may_be_overloaded = has_unknown && self.has_foreign_types();
        let is_procedure = matches!(builtin.kind, Kind::Procedure | Kind::Extra);
        match builtin.resolve(&types) {
            Ok(ty) if !may_be_overloaded || matches!(builtin.kind, Kind::Type(_)) => {
                let spreads = !is_counted && !matches!(builtin.kind, Kind::Type(_));
                Value::new(ty, range).several(
                    spreads || ty == Type::Def && (is_procedure || builtin.name == "system"),
                )
            }
            Err(mismatch) if is_counted && !may_be_overloaded => {
                self.wrong_arguments(builtin, mismatch, arguments, range);
                Value::unknown(range)
            }
            _ => Value::new(Type::Def, range).several(!is_counted),
        }
    }

    pub(crate) fn has_foreign_types(&self) -> bool {
        self.loaded.has_module
            || self.loaded.has_unknown
            || self.survey.computes_types
            || !self.survey.types.is_empty()
            || !self.loaded.types.is_empty()
    }

    /// What a built-in does besides giving a value of its type.
    fn builtin_effects(
        &mut self,
        builtin: &Builtin,
        expressions: &[Expr<'a>],
        arguments: &[Value],
        result: Value,
    ) -> Value {
        match (builtin.name, arguments) {
            ("ERROR", _) => self.frame.has_left = true,
            ("execute" | "getdump", _) => {
                self.frame.reads_any = true;
                self.open_world();
            }
            ("load", [name, ..]) => self.load_value(name),
            // This stores the series under the given name, in the given ring.
            ("hilb", [_, Value { ty: Type::Ring, .. }, name]) => match &name.fact {
                Fact::Text(name) => drop(self.tested.insert((**name).into())),
                _ => self.frame.opened_at = Some(self.statement.end()),
            },
            ("attrib", [_, _, _])
            | ("lift" | "liftstd" | "coef" | "coeffs" | "modulo", [_, _, ..]) => {
                let written = usize::from(builtin.name != "attrib");
                expressions.iter().skip(written).for_each(|it| self.forget_value(*it));
            }
            ("newstruct", [Value { fact: Fact::Text(name), range, .. }, ..])
                if usize::from(range.len()) == name.len() + 2 =>
            {
                let inside = TextRange::at(
                    range.start() + lasker_syntax::TextSize::new(1),
                    lasker_syntax::TextSize::of(&**name),
                );
                let symbol = self.add_symbol(name, inside, SymbolKind::Struct, Type::Def);
                self.structs.insert(name.to_string(), symbol);
            }
            ("imap" | "fetch", [source, object, ..]) => {
                if arguments.len() == 2 {
                    self.transfer(builtin.name, source, object, result.range);
                }
                return Value::new(object.ty, result.range).several(object.several);
            }
            ("eliminate", [_, variables, ..]) => self.eliminate_sum(variables),
            (
                "dim" | "vdim" | "kbase" | "degree" | "mult" | "multiplicity" | "hilb" | "indepSet"
                | "highcorner",
                [basis, ..],
            )
            | ("reduce" | "NF", [_, basis] | [_, basis, Value { ty: Type::Int, .. }]) => {
                self.needs_basis(builtin.name, basis)
            }
            ("ideal" | "module", _)
                if arguments.iter().all(|it| it.ty != Type::Vector || builtin.name == "module") =>
            {
                return result.with(Shape::of_all(arguments).map_or(Fact::Unknown, Fact::Spelled));
            }
            ("nc_algebra", _) => {
                return result.with(Fact::Ring(self.derived_ring(self.frame.ring)));
            }
            ("ring", [Value { ty: Type::List, .. }])
            | ("create_ring" | "envelope" | "opposite", _) => {
                return result.with(Fact::Ring(self.derived_ring(None)));
            }
            ("nvars", [ring]) => {
                let variables =
                    ring.ring().and_then(|ring| self.model.ring(ring).variables.as_ref());
                return result
                    .with(variables.map_or(Fact::Unknown, |it| Fact::Int(it.len() as i64)));
            }

            _ => {}
        }
        result
    }
}
