//! The values of expressions, and the names that some of them stand for.

use itertools::Itertools;

use super::{Machine, Name, SystemVariable};
use crate::builtins;
use crate::code::{Expr, Operator, Symbol};
use crate::error::{Outcome, fail, refuse};
use crate::values::{self, Step, Type, Value};

/// The most names that one `a(1..n)` stands for.
const MAX_FAMILY: usize = 1 << 22;

/// What an expression stands for.
pub(crate) enum Designation {
    /// Names, which need not be defined: `x`, `x(1..3)`, `` `s` ``, `P::x`.
    Names(Vec<Name>),
    Value(Value),
}

impl Machine<'_> {
    #[inline]
    pub(crate) fn evaluate(&mut self, expression: &Expr) -> Outcome<Value> {
        match expression {
            Expr::Constant(value) => Ok(value.clone()),
            Expr::Name(symbol) => self.value((*symbol).into()),
            Expr::Chain(first, rest) => self.chain(first, rest),
            _ => self.compound(expression),
        }
    }

    fn compound(&mut self, expression: &Expr) -> Outcome<Value> {
        match expression {
            Expr::System(variable) => self.system_variable(*variable),
            Expr::Group(items) => Ok(Value::several(self.evaluate_all(items)?)),
            Expr::Vector(items) => {
                let (values, ring) = (self.evaluate_all(items)?, self.ring()?);
                let entries: Vec<_> =
                    values.iter().map(|value| value.to_poly(&ring)).try_collect()?;
                Ok(Value::vector(ring.vector(entries.iter().map(|entry| &**entry))))
            }
            Expr::Negate(operand) => {
                let operand = [self.evaluate(operand)?];
                self.overloaded("-", &operand)?
                    .map_or_else(|| values::negate(&operand[0], self.current()), Ok)
            }
            Expr::Not(operand) => Ok((self.evaluate(operand)?.as_int()? == 0).into()),
            Expr::Step(target, change) => self.step(target, *change).map(|()| Value::None),
            Expr::Builtin(native, arguments) => builtins::call(self, native, arguments),
            Expr::Index(base, indices) => {
                let whole = self.evaluate(base)?;
                self.index(whole, indices)
            }
            Expr::Member(base, member) => {
                let (record, step) = (self.evaluate(base)?, self.member(member)?);
                record.part(&step, self.current())
            }
            Expr::Lambda(procedure) => Ok(Value::Proc(procedure.clone())),
            _ => {
                let designation = self.designate(expression)?;
                self.resolve(designation)
            }
        }
    }

    /// The values of the expressions, with expression lists spread.
    pub(crate) fn evaluate_all(&mut self, expressions: &[Expr]) -> Outcome<Vec<Value>> {
        self.spread(expressions, Self::evaluate)
    }

    #[inline]
    pub(super) fn spread(
        &mut self,
        expressions: &[Expr],
        evaluate: impl Fn(&mut Self, &Expr) -> Outcome<Value>,
    ) -> Outcome<Vec<Value>> {
        let mut values = Vec::with_capacity(expressions.len());
        for expression in expressions {
            let (kept, value) = (self.kept_rings, evaluate(self, expression)?);
            if kept != self.kept_rings {
                values.iter().try_for_each(|earlier| self.check_ring_kept(kept, earlier))?;
            }
            value.spread_into(&mut values);
        }
        Ok(values)
    }

    /// The values of the expressions, as one value or one expression list.
    #[inline]
    pub(crate) fn evaluate_joined(&mut self, expressions: &[Expr]) -> Outcome<Value> {
        match expressions {
            [single] => self.evaluate(single),
            _ => Ok(Value::several(self.evaluate_all(expressions)?)),
        }
    }

    fn chain(&mut self, first: &Expr, mut rest: &[(Operator, Expr)]) -> Outcome<Value> {
        let mut left = self.evaluate(first)?;

        while let [(operator, operand), later @ ..] = rest {
            if later.len() > 2
                && matches!(operator, Operator::Add | Operator::Subtract)
                && matches!(left, Value::Poly(_) | Value::Vector(_))
            {
                rest = &rest[self.add_terms(&mut left, rest)?..];
                continue;
            }
            let (kept, right) = (self.kept_rings, self.evaluate(operand)?);
            left = match (&left, &right) {
                (Value::Int(a), Value::Int(b)) => values::integer_operation(*operator, *a, *b)?,
                _ => {
                    self.check_ring_kept(kept, &left)?;
                    self.binary(*operator, [left, right])?
                }
            };
            rest = later;
        }
        Ok(left)
    }

    /// Fails if a `keepring` has left a value without its ring since the count was `kept`.
    pub(super) fn check_ring_kept(&self, kept: u64, value: &Value) -> Outcome<()> {
        if kept != self.kept_rings && value.belongs_to_ring() {
            fail!("the ring changed in the middle of an expression");
        }
        Ok(())
    }

    /// Past its end a list has entries of the type `none`, as long as they are not used.
    pub(crate) fn entry_or_nothing(&mut self, expression: &Expr) -> Outcome<Value> {
        let Expr::Index(base, indices) = expression else { return self.evaluate(expression) };
        let whole = self.entry_or_nothing(base)?;
        if !matches!(whole.plain(), Value::List(_) | Value::None) {
            return self.index(whole, indices);
        }
        Ok(whole.indexed(&self.evaluate_all(indices)?, self.current()).unwrap_or_default())
    }

    fn index(&mut self, whole: Value, indices: &[Expr]) -> Outcome<Value> {
        if let Value::Domain(field) = &whole {
            return Ok(self.polynomial_ring(field.as_deref(), indices)?.into());
        }
        match self.evaluate_joined(indices)? {
            Value::Several(indices) => whole.indexed(&indices, self.current()),
            index => {
                let operands = [whole, index];
                match self.overloaded("[", &operands)? {
                    Some(part) => Ok(part),
                    None => operands[0].indexed(&operands[1..], self.current()),
                }
            }
        }
    }

    pub(super) fn member(&mut self, member: &Expr) -> Outcome<Step> {
        let name = self.single_name(member)?;
        Ok(Step::Member(self.text(name)))
    }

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
                let package = match self.evaluate(package)? {
                    Value::Package(package) => Some(package),
                    other => return Err(other.is_not("a package")),
                };
                self.names(member)?.into_iter().map(|name| Name { package, ..name }).collect()
            }
            Expr::Call(callee, arguments) => return self.call_or_family(callee, arguments),
            _ => return self.evaluate(expression).map(Designation::Value),
        }))
    }

    fn call_or_family(&mut self, callee: &Expr, arguments: &[Expr]) -> Outcome<Designation> {
        let is_callable = |value: &&Value| {
            matches!(value.plain(), Value::Proc(_) | Value::Map(_) | Value::Record(_))
        };
        let bases = match self.designate(callee)? {
            Designation::Value(value) => {
                return self.call_value(&value, arguments).map(Designation::Value);
            }
            Designation::Names(names) => names,
        };
        if let [name] = bases[..] {
            match self.binding(name).map(|binding| &binding.value) {
                Some(value) if is_callable(&value) => {
                    return self.call_value(&value.clone(), arguments).map(Designation::Value);
                }
                Some(_) => {}
                None => {
                    if let Some(native) = builtins::extra(self.symbols.name(name.symbol)) {
                        return builtins::call(self, native, arguments).map(Designation::Value);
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
        match self.names(expression)?[..] {
            [name] => Ok(name),
            ref several => fail!("expected one name, but got {}", several.len()),
        }
    }

    /// The value of an expression, and the name that it shows under.
    pub(crate) fn labelled(
        &mut self,
        expression: &Expr,
    ) -> Outcome<Vec<(Value, std::rc::Rc<str>)>> {
        // In a field that was declared by its size, `minpoly` is zero but has a text.
        if let (Expr::System(SystemVariable::Minpoly), Some(ring)) = (expression, self.current())
            && ring.galois().is_some()
        {
            return Ok(vec![(crate::printing::minpoly_text(ring).into(), "_".into())]);
        }
        let mut values = Vec::new();
        match self.designate(expression)? {
            Designation::Names(names) => {
                return names
                    .into_iter()
                    .map(|name| Ok((self.value(name)?, self.text(name))))
                    .collect();
            }
            Designation::Value(value) => value.spread_into(&mut values),
        }
        Ok(values.into_iter().map(|value| (value, "_".into())).collect())
    }
}
