//! The types of expressions, and the facts that follow from them.

use std::cell::RefCell;

use lasker_syntax::ast::{
    AstNode, ChainExpr, Expr, IndexExpr, LambdaExpr, Literal, Name, PathExpr, PrefixExpr, TokenRef,
};
use lasker_syntax::{SyntaxKind, TextRange};
use rustc_hash::FxHashMap;

use super::Walk;
use crate::Target;
use crate::builtins::{self, Mismatch, Overload, Type};
use crate::knowledge::{Fact, Shape, Value};
use crate::rules::undefined_name::Usage;
use crate::rules::{
    cannot_run, division_by_zero, integer_division, matrix_size, monomial_power, no_ring, operands,
    saturation_index, unknown_library, vanishing_coefficient,
};

type Choice = Result<&'static Overload, Mismatch>;

thread_local! {
    /// The overload of an operator for the types of its operands, padded with `Def`.
    static OVERLOADS: RefCell<FxHashMap<(&'static str, [Type; 3]), Choice>> = RefCell::default();
}

/// The name that `expression` is, with or without parentheses around it.
pub(super) fn plain_name(expression: Expr) -> Option<Name> {
    match expression {
        Expr::Name(name) => Some(name),
        Expr::Paren(list) if list.items().nth(1).is_none() => plain_name(list.items().next()?),
        _ => None,
    }
}

impl<'a> Walk<'a> {
    /// The values of an expression list, in which `(a, b)` spreads.
    pub(super) fn values(&mut self, expressions: impl Iterator<Item = Expr<'a>>) -> Vec<Value> {
        let mut values = Vec::new();
        expressions.for_each(|expression| self.spread(&expression, &mut values));
        values
    }

    pub(super) fn spread(&mut self, expression: &Expr<'a>, values: &mut Vec<Value>) {
        match expression {
            Expr::Paren(list) if list.items().nth(1).is_some() => {
                list.items().for_each(|item| self.spread(&item, values));
            }
            _ => values.push(self.value(expression)),
        }
    }

    fn optional_value(&mut self, expression: Option<Expr<'a>>, range: TextRange) -> Value {
        expression.map_or_else(|| Value::unknown(range), |it| self.value(&it))
    }

    pub(super) fn value(&mut self, expression: &Expr<'a>) -> Value {
        let range = expression.range();
        match expression {
            Expr::Name(name) => self.name(name),
            Expr::Literal(literal) => self.literal(literal),
            Expr::Paren(list) => match &self.values(list.items())[..] {
                [value] => Value { range, ..value.clone() },
                _ => Value::unknown(range),
            },
            Expr::Vector(vector) => {
                self.require_ring("a vector", range);
                let entries = self.values(vector.items());
                self.report(operands::vector_entries(&self.cx, vector, &entries));
                let rank = entries
                    .iter()
                    .rposition(|it| it.ty != Type::Int || it.int().is_some_and(|it| it != 0))
                    .map_or(0, |it| it + 1);
                let shape = Shape::of_all(&entries).map(|all| Shape { generators: 1, rank, ..all });
                Value::new(Type::Vector, range).with(shape.map_or(Fact::Unknown, Fact::Spelled))
            }
            Expr::Backtick(backtick) => {
                self.optional_value(backtick.inner(), range);
                self.cx.frame.reads_any = true;
                Value::new(Type::Def, range)
            }
            Expr::Prefix(prefix) => self.prefix(prefix),
            Expr::Postfix(postfix) => {
                if let Some(operand) = postfix.operand() {
                    self.target(&operand);
                    self.forget_value(operand);
                }
                Value::new(Type::Def, range)
            }
            Expr::Chain(chain) => self.chain(chain),
            Expr::Call(call) => self.call(call),
            Expr::Index(index) => self.index(index),
            Expr::Field(field) => {
                self.optional_value(field.base(), range);
                Value::new(Type::Def, range)
            }
            Expr::Path(path) => self.path(path),
            Expr::Lambda(lambda) => self.lambda(lambda),
        }
    }

    fn literal(&mut self, literal: &Literal) -> Value {
        let (text, range) = (literal.text(), literal.range());
        match literal.kind() {
            SyntaxKind::Int => match text.parse::<i32>() {
                Ok(value) => Value::new(Type::Int, range).with(Fact::Int(value.into())),
                Err(_) => Value::new(Type::BigInt, range),
            },
            SyntaxKind::Fraction | SyntaxKind::Real => {
                self.lacks_ring(no_ring::number_needs_ring(&self.cx, literal));
                self.report(vanishing_coefficient::literal_coefficient(&self.cx, text, range));
                Value::new(Type::Number, range).with(Fact::Spelled(Shape::term(0)))
            }
            SyntaxKind::Monomial => match self.cx.resolve(text, range) {
                Some((target, value)) => {
                    self.refer(range, target);
                    self.report(vanishing_coefficient::literal_coefficient(&self.cx, text, range));
                    value
                }
                None => {
                    self.undefined(text, range, Usage::Value);
                    Value::new(Type::Def, range)
                }
            },
            _ => {
                // Only names of files and types matter, and those are short.
                let content = literal.string_value().filter(|_| text.len() < 4096);
                Value::new(Type::String, range)
                    .with(content.map_or(Fact::Unknown, |it| Fact::Text(it.into())))
            }
        }
    }

    fn prefix(&mut self, prefix: &PrefixExpr<'a>) -> Value {
        let range = prefix.range();
        let operand = self.optional_value(prefix.operand(), range);
        let is_minus = prefix.operator() == SyntaxKind::Minus;
        let value = self.operate(if is_minus { "-" } else { "not" }, range, &[&operand]);
        value.with(match operand.fact {
            Fact::Int(value) if is_minus => Fact::Int(-value),
            Fact::Spelled(_) | Fact::Rounded(_) if is_minus => operand.fact,
            _ => Fact::Unknown,
        })
    }

    /// The result of an operator, spanning `range`.
    fn operate(&mut self, sign: &str, range: TextRange, operands: &[&Value]) -> Value {
        let several = operands.iter().any(|operand| operand.several);
        let is_known = operands.iter().all(|operand| operand.ty != Type::Def);
        let Some(operator) = is_known.then(|| builtins::operator(sign)).flatten() else {
            return Value::new(Type::Def, range).several(several);
        };
        let mut types = [Type::Def; 3];
        types.iter_mut().zip(operands).for_each(|(ty, operand)| *ty = operand.ty);
        let choose = || operator.choose(&types[..operands.len().min(3)]);
        match OVERLOADS
            .with_borrow_mut(|it| *it.entry((operator.name, types)).or_insert_with(choose))
        {
            Ok(overload) => {
                Value::new(overload.result, range).several(several || overload.gives_several)
            }
            Err(_) => {
                if !several {
                    self.report(operands::wrong_operands(&self.cx, sign, range, operands));
                }
                Value::unknown(range)
            }
        }
    }

    fn chain(&mut self, chain: &ChainExpr<'a>) -> Value {
        let Some(first) = chain.first() else { return Value::unknown(chain.range()) };
        let mut left = self.value(&first);
        for (index, (sign, operand)) in chain.rest().enumerate() {
            if index == 0 && sign.kind() == SyntaxKind::Caret {
                let last = self.notes.references.last().filter(|it| it.range == left.range);
                self.report(monomial_power::monomial_power(
                    &first,
                    last.map(|it| it.target),
                    &left,
                    &operand,
                ));
            }
            // In `ZZ/7[x]`, the brackets belong to the whole.
            if left.ty == Type::CRing && matches!(operand, Expr::Index(_)) {
                self.silently(|walk| walk.value(&operand));
                return Value::unknown(chain.range());
            }
            let right = self.value(&operand);
            left = self.binary(&sign, &left, &right);
        }
        left
    }

    fn binary(&mut self, sign: &TokenRef, left: &Value, right: &Value) -> Value {
        use SyntaxKind::*;
        let range = left.range.cover(right.range);
        let is_sum_of_terms = left.ty == Type::Poly
            && right.ty == Type::Poly
            && matches!(sign.kind(), Plus | Minus | Star);
        let result = if is_sum_of_terms {
            Value::new(Type::Poly, range).several(left.several || right.several)
        } else {
            self.operate(sign.text(), range, &[left, right])
        };

        self.operand_rules(sign, left, right);
        if result.several {
            return result;
        }
        let fact = match (result.ty, &left.fact, &right.fact) {
            (Type::Int, Fact::Rounded(at), _) | (Type::Int, _, Fact::Rounded(at))
                if sign.kind() == Star =>
            {
                Fact::Rounded(*at)
            }
            (Type::Int, _, _) => int_fact(sign, left.int(), right.int()),
            (Type::IntVec, Fact::Int(first), Fact::Int(last)) if sign.kind() == DotDot => {
                Fact::Range(*first, *last)
            }
            (_, Fact::Size(rows, _), Fact::Size(_, columns)) if sign.kind() == Star => {
                Fact::Size(*rows, *columns)
            }
            (Type::Ring, _, _) => Fact::Ring(self.derived_ring(None)),
            (Type::Number | Type::Poly | Type::Vector | Type::Ideal | Type::Module, _, _) => {
                shape_fact(sign.kind(), result.ty, left, right).map_or(Fact::Unknown, Fact::Spelled)
            }
            _ => Fact::Unknown,
        };
        result.with(fact)
    }

    fn operand_rules(&mut self, sign: &TokenRef, left: &Value, right: &Value) {
        self.report(division_by_zero::division_by_zero(&self.cx, sign.kind(), left, right));
        self.report(matrix_size::matrix_sizes(sign, left, right));
        for (operand, other) in [(left, right), (right, left)] {
            if sign.kind() != SyntaxKind::Caret {
                self.report(integer_division::rounded_coefficient(operand, other.ty));
            }
            if sign.kind() == SyntaxKind::Star {
                self.report(vanishing_coefficient::vanishing_factor(&self.cx, operand, other.ty));
            }
        }
    }

    fn index(&mut self, index: &IndexExpr<'a>) -> Value {
        let range = index.range();
        let base = self.optional_value(index.base(), range);
        if base.ty == Type::CRing {
            return Value::new(Type::Ring, range).with(Fact::Ring(self.bracket_ring(index)));
        }
        // Unlike elsewhere, `(i, j)` does not spread here.
        let indices: Vec<_> = index.indices().map(|it| self.value(&it)).collect();
        self.report(saturation_index::saturation_index(&self.cx, index, &indices));
        let is_single = indices.iter().all(|it| it.ty == Type::Int && !it.several);
        let value = match &indices[..] {
            [] => self.operate("[", range, &[&base]),
            [place] => self.operate("[", range, &[&base, place]),
            [row, column] => self.operate("[", range, &[&base, row, column]),
            _ => Value::unknown(range),
        };
        let several = value.several || value.ty == Type::Def && !is_single;
        value.several(several)
    }

    pub(super) fn path(&mut self, path: &PathExpr<'a>) -> Value {
        let range = path.range();
        let (Some(Expr::Name(package)), Some(Expr::Name(member))) = (path.package(), path.member())
        else {
            self.silently(|walk| walk.values(path.package().into_iter().chain(path.member())));
            return Value::unknown(range);
        };
        // Singular loads the library of a package that it does not know yet.
        let file = format!("{}.lib", package.text().to_lowercase());
        if self.cx.resolve(package.text(), package.range()).is_none()
            && self.cx.find_library(&file).is_some()
        {
            self.load(&file, package.range());
            self.report(unknown_library::library_elsewhere(&self.cx, &file, package.range()));
        }
        self.silently(|walk| walk.name(&package));
        match self.cx.loaded.member(package.text(), member.text()) {
            Some(id) => {
                self.refer(member.range(), Target::LibraryProcedure(id));
                self.report_once(
                    member.text(),
                    cannot_run::procedure(&self.cx, id, member.range()),
                );
                self.cx.library_procedure(id, range)
            }
            None => {
                self.silently(|walk| walk.name(&member));
                Value::new(Type::Def, range)
            }
        }
    }

    fn lambda(&mut self, lambda: &LambdaExpr<'a>) -> Value {
        self.defer(super::Deferred::Lambda(*lambda), lambda.range());
        Value::new(Type::Proc, lambda.range())
    }
}

fn int_fact(sign: &TokenRef, left: Option<i64>, right: Option<i64>) -> Fact {
    let exact = left.zip(right).and_then(|(left, right)| match sign.kind() {
        SyntaxKind::Plus => Some(left + right),
        SyntaxKind::Minus => Some(left - right),
        SyntaxKind::Star => Some(left * right),
        SyntaxKind::Caret => left.checked_pow(right.try_into().ok()?),
        SyntaxKind::Div if left >= 0 && right > 0 => Some(left / right),
        SyntaxKind::Slash if right != 0 && left % right == 0 => Some(left / right),
        _ => None,
    });
    match exact {
        Some(value) if i32::try_from(value).is_ok() => Fact::Int(value),
        None if sign.kind() == SyntaxKind::Slash && right != Some(1) => {
            Fact::Rounded(sign.text_range())
        }
        _ => Fact::Unknown,
    }
}

fn shape_fact(sign: SyntaxKind, ty: Type, left: &Value, right: &Value) -> Option<Shape> {
    let both = left.shape()?.beside(right.shape()?);
    let is_list = matches!(ty, Type::Ideal | Type::Module);
    match sign {
        SyntaxKind::Plus if is_list => Some(both),
        _ if is_list => None,
        SyntaxKind::Plus | SyntaxKind::Minus => {
            Some(Shape { has_sum: ty != Type::Number, generators: 1, ..both })
        }
        SyntaxKind::Star | SyntaxKind::Caret => Some(Shape { generators: 1, ..both }),
        _ => None,
    }
}
