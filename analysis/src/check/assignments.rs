//! Assignments: which value goes to which target, and what is known of the target afterwards.

use lasker_syntax::ast::{Assignment, AstNode, Expr};

use super::expressions::plain_name;

use super::Walk;
use crate::Target;
use crate::builtins::{Kind, Type};
use crate::knowledge::{Fact, Shape, Value, stem};
use crate::rules::{
    assignment, failed_swap, integer_division, matrix_size, minpoly, undefined_name,
};

impl<'a> Walk<'a> {
    pub(super) fn assignment(&mut self, assignment: &Assignment<'a>) {
        let expressions: Vec<_> = assignment.targets().collect();
        let waiting = self.notes.findings.unresolved.len();
        let targets: Vec<_> = expressions.iter().map(|target| self.target(target)).collect();
        let mut values = self.values(assignment.values());
        if let ([Expr::Name(name)], [value]) = (&expressions[..], &values[..])
            && let Some(found) = self.notes.findings.unresolved.get_mut(waiting)
            && found.diagnostic.range == name.range()
        {
            found.diagnostic =
                undefined_name::explain_target(name.text(), value, &found.diagnostic);
        }
        if let ([Expr::Index(entry)], [value]) = (&expressions[..], &mut values[..])
            && entry.indices().count() == 2
        {
            value.ty = targets[0].ty.as_matrix_entry(value.ty);
        }
        if let [Expr::Name(name)] = &expressions[..]
            && name.text() == "minpoly"
            && let Some(value) = assignment.values().next()
        {
            self.require_ring("`minpoly`", values[0].range);
            return self.report(minpoly::minpoly(&self.cx, &value, &values[0]));
        }
        self.report(failed_swap::failed_swap(&self.cx, assignment));
        let results = self.assign(&targets, &values);
        for ((expression, target), result) in expressions.into_iter().zip(targets).zip(results) {
            if target.ty == Type::Ring
                && target.ring().is_none_or(|ring| Some(ring) == self.cx.frame.ring)
            {
                self.lose_ring(self.cx.statement.end());
            }
            match expression {
                Expr::Name(name) => self.learn(&name, result.fact),
                Expr::Index(_) if self.is_matrix_entry(&expression) => {}
                other => self.forget_value(other),
            }
        }
    }

    fn is_matrix_entry(&self, target: &Expr<'a>) -> bool {
        let Some(Expr::Name(name)) = stem(*target) else { return false };
        let found = self.cx.find(name.text(), false, self.cx.frame.ring);
        found.is_some_and(|found| matches!(found.fact, Fact::Size(..)))
    }

    /// Something in `target` has changed.
    pub(super) fn forget_value(&mut self, target: Expr<'a>) {
        match stem(target) {
            Some(Expr::Name(name)) => self.learn(&name, Fact::Unknown),
            Some(Expr::Paren(list)) => list.items().for_each(|item| self.forget_value(item)),
            Some(Expr::Backtick(_)) => self.cx.frame.open(),
            _ => {}
        }
    }

    /// Evaluates the left side of an assignment.
    pub(super) fn target(&mut self, target: &Expr<'a>) -> Value {
        let first = self.notes.references.len();
        let name = plain_name(*target);
        let was_read =
            name.as_ref().and_then(|name| Some(self.cx.frame.names.get(name.text())?.is_read));
        let value = self.value(target);
        if let Some((name, was_read)) = name.zip(was_read) {
            self.cx
                .frame
                .names
                .get_mut(name.text())
                .into_iter()
                .for_each(|it| it.is_read = was_read);
        }
        let start = target.range().start();
        let written =
            self.notes.references[first..].iter_mut().find(|it| it.range.start() == start);
        let meaning = written.map(|reference| {
            reference.is_write = true;
            reference.target
        });
        let fault = assignment::not_assignable(&self.cx, target, meaning);
        // A system variable takes more types than the one that it gives.
        let is_setting =
            matches!(meaning, Some(Target::Builtin(it)) if matches!(it.kind, Kind::Variable(_)));
        if fault.is_some() || is_setting {
            self.report(fault);
            return Value::unknown(value.range);
        }
        value
    }

    /// Checks `targets = values`, and gives what each target then holds.
    pub(super) fn assign(&mut self, targets: &[Value], values: &[Value]) -> Vec<Value> {
        let is_counted = |list: &[Value]| list.iter().all(|it| !it.several);
        let unknown = || targets.iter().map(|it| Value::unknown(it.range)).collect();
        match (targets, values) {
            (_, []) => unknown(),
            ([target], [value]) if !target.several => vec![self.assign_one(target, value)],
            ([target], _) if !target.several => {
                self.report(assignment::collection(target, values));
                self.report(matrix_size::too_many_entries(target, values));
                let fact = match target.ty {
                    Type::Ideal | Type::Module => Shape::of_all(values).map(Fact::Spelled),
                    Type::Map => Some(self.cx.text(values[0].range))
                        .filter(|&it| it != "basering")
                        .map(|it| Fact::Map(it.into())),
                    _ => None,
                };
                vec![Value::new(target.ty, target.range).with(fact.unwrap_or_default())]
            }
            _ if !is_counted(targets) || !is_counted(values) => unknown(),
            _ if targets.len() == values.len() => targets
                .iter()
                .zip(values)
                .map(|(target, value)| self.assign_one(target, value))
                .collect(),
            _ => {
                self.report(assignment::unequal_lists(&self.cx, targets, values));
                unknown()
            }
        }
    }

    fn assign_one(&mut self, target: &Value, value: &Value) -> Value {
        if value.several {
            self.report(assignment::collection(target, std::slice::from_ref(value)));
        } else {
            self.report(assignment::assignable(target, value));
        }
        self.report(integer_division::rounded_coefficient(value, target.ty));
        let keeps_fact = target.ty == value.ty
            || target.ty == Type::Def
            || matches!(value.fact, Fact::Spelled(_))
                && matches!(target.ty, Type::Poly | Type::Ideal | Type::Module);
        let is_kept = keeps_fact && !value.several && !matches!(value.fact, Fact::Rounded(_));
        let fact = if is_kept { value.fact.clone() } else { Fact::Unknown };
        Value::new(value.ty, target.range).with(fact)
    }
}
