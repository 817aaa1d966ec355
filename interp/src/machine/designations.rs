//! The names that expressions stand for: indexed names, backticks and paths into packages.

use itertools::Itertools;

use super::natives::Home;
use super::{Machine, Name};
use crate::code::{Expr, Symbol, SystemVariable};
use crate::error::{Outcome, fail, refuse};
use crate::values::{Type, Value};

/// The most names that one `a(1..n)` stands for.
const MAX_FAMILY: usize = 1 << 22;

/// What an expression stands for.
pub(crate) enum Designation {
    /// Names, which need not be defined: `x`, `x(1..3)`, `` `s` ``, `P::x`.
    Names(Vec<Name>),
    /// It may have marks.
    Value(Value),
}

impl Machine<'_> {
    pub(crate) fn resolve(&mut self, designation: Designation) -> Outcome<Value> {
        match designation {
            Designation::Names(names) => {
                Ok(Value::several(names.into_iter().map(|name| self.value(name)).try_collect()?))
            }
            Designation::Value(value) => Ok(value),
        }
    }

    pub(crate) fn designate(&mut self, expression: &Expr) -> Outcome<Designation> {
        Ok(Designation::Names(match expression {
            Expr::Name(symbol) => vec![(*symbol).into()],
            Expr::Backtick(inner) => {
                let text = self.evaluate(inner)?;
                vec![self.intern(text.as_str()?).into()]
            }
            Expr::Path(package, member) => {
                if let Expr::Name(symbol) = **package {
                    self.load_on_demand(symbol.into())?;
                }
                let package = match self.evaluate(package)? {
                    Value::Package(package) => Some(package),
                    other => return Err(other.is_not("a package")),
                };
                self.names(member)?.into_iter().map(|name| Name { package, ..name }).collect()
            }
            Expr::Call(callee, arguments) => return self.call_or_family(callee, arguments),
            _ => return self.evaluate_marked(expression).map(Designation::Value),
        }))
    }

    fn call_or_family(&mut self, callee: &Expr, arguments: &[Expr]) -> Outcome<Designation> {
        let is_callable = |value: &Value| {
            matches!(value.plain(), Value::Proc(_) | Value::Map(_) | Value::Record(_))
        };
        let bases = match self.designate(callee)? {
            Designation::Value(value) => {
                return self.call_value(&value, arguments).map(Designation::Value);
            }
            Designation::Names(names) => names,
        };
        if let [name] = bases[..] {
            match self.binding(name) {
                Some(binding) if is_callable(&binding.value) => {
                    let (callee, choice) = (binding.value.clone(), binding.choice);
                    self.rest_on(choice);
                    return self.call_value(&callee, arguments).map(Designation::Value);
                }
                Some(_) => {}
                None => {
                    if let Some(kind) = self.record_types.get(self.symbols.name(name.symbol)) {
                        return self
                            .cast_to_record(&kind.clone(), arguments)
                            .map(Designation::Value);
                    }
                    if let Some(native) =
                        self.natives.find(Home::Extra, self.symbols.name(name.symbol))
                    {
                        return self.call_native(native, arguments).map(Designation::Value);
                    }
                }
            }
        }
        self.family(&bases, arguments).map(Designation::Names)
    }

    /// The names `base(i)` for each base and each index.
    fn family(&mut self, bases: &[Name], arguments: &[Expr]) -> Outcome<Vec<Name>> {
        let indices = self.evaluate_all(arguments);
        let are_integers = |indices: &[Value]| {
            !indices.is_empty()
                && indices.iter().all(|index| matches!(index.kind(), Type::Int | Type::IntVec))
        };
        let indices = match (indices, bases) {
            (Ok(indices), _) if are_integers(&indices) => indices,
            (indices, &[base, ..]) => {
                if self.binding(base).is_none()
                    && let Some(reason) = super::names::missing_procedure(&self.text(base))
                {
                    return Err(reason);
                }
                indices?;
                match self.binding(base) {
                    Some(binding) => fail!(
                        "`{}` has the type `{}`, and cannot be called",
                        self.text(base),
                        binding.value.type_name()
                    ),
                    None => return Err(self.undefined(base)),
                }
            }
            (indices, []) => indices?,
        };
        let mut names = Vec::new();
        for &base in bases {
            if let [single] = &indices[..] {
                let indices = single.to_ints()?;
                if indices.len().saturating_mul(bases.len()) > MAX_FAMILY {
                    refuse!("a family beyond the limit of {MAX_FAMILY} names");
                }
                names.extend(
                    indices
                        .into_iter()
                        .map(|i| Name { symbol: self.indexed_symbol(base.symbol, i), ..base }),
                );
            } else {
                let indices: Vec<i64> = indices.iter().map(Value::as_int).try_collect()?;
                let symbol =
                    self.intern(&format!("{}({})", self.text(base), indices.iter().join(",")));
                names.push(Name { symbol, ..base });
            }
        }
        Ok(names)
    }

    pub(super) fn indexed_symbol(&mut self, base: Symbol, index: i64) -> Symbol {
        if let Some(&symbol) = self.families.get(&(base, index)) {
            return symbol;
        }
        let symbol = self.intern(&format!("{}({index})", self.text(base)));
        self.families.insert((base, index), symbol);
        symbol
    }

    /// The names that an expression must stand for, as in a declaration. Nothing is called.
    pub(crate) fn names(&mut self, expression: &Expr) -> Outcome<Vec<Name>> {
        match expression {
            Expr::Group(items) => items.iter().map(|item| self.names(item)).flatten_ok().collect(),
            Expr::Call(base, indices) => {
                let bases = self.names(base)?;
                self.family(&bases, indices)
            }
            Expr::System(SystemVariable::Basering) => {
                Ok(vec![self.intern(&self.ring_name()).into()])
            }
            _ => match self.designate(expression)? {
                Designation::Names(names) => Ok(names),
                Designation::Value(other) => Err(other.is_not("a name")),
            },
        }
    }

    pub(crate) fn single_name(&mut self, expression: &Expr) -> Outcome<Name> {
        if let Expr::Name(symbol) = *expression {
            return Ok(symbol.into());
        }
        match self.names(expression)?[..] {
            [name] => Ok(name),
            ref several => fail!("expected one name, but got {}", several.len()),
        }
    }
}
