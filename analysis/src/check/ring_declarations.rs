//! Reading a ring's declaration: its coefficients, its variables and its ordering.

use std::sync::Arc;

use lasker_syntax::SyntaxKind;
use lasker_syntax::ast::{AstNode, Declaration, Expr, IndexExpr};

use super::Walk;
use crate::builtins::{self, Type};
use crate::knowledge::{Alphabet, Fact, Indeterminate, MAX_VARIABLES, RingState, Value, items};
use crate::rules::{
    assignment, characteristic, hidden_variable, ordering, redefinition, ring_form, standard_basis,
};
use crate::{Ring, RingId, SymbolKind};

/// How many members of families are written out for the top level. Later families are known by their
/// stem only, so that many large rings cost no more than a few.
const SPELLED: usize = 200_000;

/// The same for each procedure.
const SPELLED_IN_BODY: usize = 500;

/// A ring while its declaration is read.
#[derive(Default)]
struct Draft {
    alphabet: Alphabet,
    variables: Vec<String>,
    parameters: Vec<String>,
    /// Whether `variables` lacks some.
    is_partial: bool,
    /// Whether it has names that are not even known by their stem.
    is_open: bool,
    characteristic: Option<u32>,
}

impl<'a> Walk<'a> {
    pub(super) fn ring_declaration(&mut self, declaration: &Declaration<'a>, is_quotient: bool) {
        let values: Vec<_> = declaration.values().collect();
        let ring = match &values[..] {
            _ if self.muted => {
                self.values(values.iter().cloned());
                self.unidentified_ring()
            }
            [ideal] if is_quotient => self.quotient_ring(ideal),
            [] if !is_quotient => self.default_ring(),
            [coefficients, variables, ordering] if !is_quotient => {
                self.spelled_ring(coefficients, variables, ordering)
            }
            [Expr::Paren(list)] if list.items().count() == 3 => {
                let parts: Vec<_> = list.items().collect();
                self.spelled_ring(&parts[0], &parts[1], &parts[2])
            }
            [other] => self.ring_from_value(other),
            _ => {
                if !is_quotient {
                    self.report(ring_form::ring_parts(&values));
                }
                self.silently(|walk| walk.values(values.iter().cloned()));
                self.unidentified_ring()
            }
        };
        self.cx.frame.ring = Some(ring);
        self.cx.has_foreign_ring |= !self.cx.ring_state(ring).is_identified;
        for declarator in declaration.declarators() {
            self.declarator(&declarator, Type::Ring);
            if let Some(Expr::Name(name)) = declarator.target() {
                self.learn(&name, Fact::Ring(ring));
            }
        }
        self.switch_ring(Some(ring), self.cx.statement.end());
    }

    fn quotient_ring(&mut self, ideal: &Expr<'a>) -> RingId {
        let value = self.value(ideal);
        if value.ty == Type::Ring {
            return value.ring().unwrap_or_else(|| self.unidentified_ring());
        }
        self.require_ring("a `qring`", value.range);
        self.report(assignment::assignable(&Value::new(Type::Ideal, value.range), &value));
        self.report(standard_basis::needs_basis("qring", &value));
        let base = self.cx.frame.ring;
        let ring = self.derived_ring(base);
        if let Some((model, _)) = self.ring_mut(ring) {
            model.quotient_of = base;
        }
        ring
    }

    fn default_ring(&mut self) -> RingId {
        let mut draft = Draft { characteristic: Some(32003), ..Draft::default() };
        for name in ["x", "y", "z"] {
            self.add_implicit(&mut draft, name, false);
        }
        self.finish_ring(draft)
    }

    /// Adds a name that the declaration does not spell.
    fn add_implicit(&mut self, draft: &mut Draft, name: &str, is_parameter: bool) {
        let nowhere = lasker_syntax::TextRange::empty(self.cx.statement.start());
        let member = self.indeterminate(draft, name, nowhere, is_parameter);
        self.notes.references.pop();
        draft.add(name.to_owned(), member);
    }

    fn ring_from_value(&mut self, expression: &Expr<'a>) -> RingId {
        // In `ZZ/7[x, y]` the brackets bind to the 7, and after an unknown value they may hold variables.
        let last = match expression {
            Expr::Chain(chain) => chain.operands().last(),
            _ => Some(*expression),
        };
        let value = match last {
            Some(Expr::Index(_)) => self.silently(|walk| walk.value(expression)),
            _ => self.value(expression),
        };
        self.report(ring_form::ring_source(&value));
        value.ring().unwrap_or_else(|| self.unidentified_ring())
    }

    /// The ring `QQ[x, y]`.
    pub(super) fn bracket_ring(&mut self, index: &IndexExpr<'a>) -> RingId {
        let mut draft = Draft::default();
        match index.base().and_then(super::expressions::plain_name) {
            Some(name) if matches!(name.text(), "QQ" | "ZZ") => draft.characteristic = Some(0),
            _ => draft.is_open = true,
        }
        index.indices().for_each(|variable| self.read_names(&mut draft, &variable, false));
        self.finish_ring(draft)
    }

    pub(super) fn spelled_ring(
        &mut self,
        coefficients: &Expr<'a>,
        variables: &Expr<'a>,
        ordering: &Expr<'a>,
    ) -> RingId {
        let mut draft = Draft::default();
        self.read_coefficients(&mut draft, coefficients);
        self.read_names(&mut draft, variables, false);
        let count = Some(draft.variables.len()).filter(|_| !draft.is_partial && !draft.is_open);
        if count.is_some_and(|count| count > MAX_VARIABLES) {
            self.report(ring_form::too_many_variables(variables.range()));
        }
        let with_arguments = |item| match item {
            Expr::Call(call) => (item, self.values(call.arguments())),
            _ => (item, Vec::new()),
        };
        let blocks: Vec<_> = items(ordering).into_iter().map(with_arguments).collect();
        self.report_all(ordering::ordering(ordering, &blocks, count));
        self.finish_ring(draft)
    }

    fn finish_ring(&mut self, mut draft: Draft) -> RingId {
        draft.alphabet.is_complete = !draft.is_open;
        let id = self.next_ring();
        let members =
            draft.alphabet.members.values().chain(draft.alphabet.stems.values().map(|it| &it.0));
        for member in members {
            self.symbol_mut(member.symbol).ring = Some(id);
        }
        let ring = Ring {
            declaration: Some(self.cx.statement),
            file: self.cx.file.script.clone(),
            is_complete: !draft.is_partial && !draft.is_open,
            variables: (!draft.is_partial).then(|| draft.variables.into()),
            parameters: draft.parameters.into(),
            characteristic: draft.characteristic,
            ..Ring::default()
        };
        self.add_ring(
            ring,
            RingState { is_identified: true, alphabet: Arc::new(draft.alphabet), names: 0 },
        )
    }

    fn read_coefficients(&mut self, draft: &mut Draft, coefficients: &Expr<'a>) {
        let parts = items(coefficients);
        let Some((first, rest)) = parts.split_first() else { return };
        match first {
            Expr::Name(name) if matches!(name.text(), "real" | "complex") => {
                draft.characteristic = Some(0);
                for part in rest {
                    if self.is_precision(part) {
                        // Whether an int named last is a precision depends on the names that it hides.
                        draft.is_open |= matches!(part, Expr::Name(_));
                        self.value(part);
                    } else {
                        self.read_names(draft, part, true);
                    }
                }
                if name.text() == "complex" && draft.parameters.is_empty() {
                    self.add_implicit(draft, "i", true);
                }
            }
            Expr::Name(name) if name.text() == "integer" => drop(self.values(rest.iter().cloned())),
            // `flintQ(a, b)` and `flintZn(7, t)` name their parameters, and `real(10)` is `(real, 10)`.
            Expr::Call(call)
                if call.syntax().first_token().is_some_and(|it| {
                    it.text().starts_with("flint") || matches!(it.text(), "real" | "complex")
                }) =>
            {
                draft.is_open = true
            }
            _ => {
                let value = self.coefficient_value(first);
                let is_plain =
                    matches!(first, Expr::Name(name) if matches!(name.text(), "QQ" | "ZZ"));
                draft.characteristic = if is_plain {
                    Some(0)
                } else {
                    value.int().and_then(|it| self.cx.characteristic(it, !rest.is_empty()))
                };
                if draft.characteristic.is_none() {
                    self.report(characteristic::bad_characteristic(&value, !rest.is_empty()));
                }
                draft.is_open = value.ty != Type::Int && !is_plain;
                rest.iter().for_each(|parameter| self.read_names(draft, parameter, true));
            }
        }
    }

    fn coefficient_value(&mut self, expression: &Expr<'a>) -> Value {
        let before = self.notes.findings.unresolved.len();
        let value = self.value(expression);
        if let (Expr::Name(name), Some(found)) =
            (expression, self.notes.findings.unresolved.get_mut(before))
        {
            found.diagnostic = characteristic::explain_coefficients(name.text(), &found.diagnostic);
        }
        value
    }

    /// Tells the number of digits in `(complex, n, i)` from the imaginary unit.
    fn is_precision(&self, part: &Expr<'a>) -> bool {
        let Expr::Name(name) = part else { return true };
        self.cx.resolve(name.text(), name.range()).is_some_and(|it| it.1.ty == Type::Int)
    }

    fn indeterminate(
        &mut self,
        draft: &Draft,
        name: &str,
        range: lasker_syntax::TextRange,
        is_parameter: bool,
    ) -> Indeterminate {
        let (kind, ty) = if is_parameter {
            (SymbolKind::RingParameter, Type::Number)
        } else {
            (SymbolKind::RingVariable, Type::Poly)
        };
        let symbol = self.add_symbol(name, range, kind, ty);
        // After a family of unknown length, the places are unknown too.
        let index = if draft.is_partial { usize::MAX } else { draft.variables.len() };
        Indeterminate { symbol, index: Some(index).filter(|_| !is_parameter) }
    }

    fn read_names(&mut self, draft: &mut Draft, list: &Expr<'a>, is_parameter: bool) {
        for item in items(list) {
            let word = match &item {
                Expr::Name(name) => Some(name.text()),
                Expr::Literal(literal) if literal.kind() == SyntaxKind::Monomial => {
                    Some(literal.text())
                }
                _ => None,
            };
            if let Some(word) = word {
                self.report(redefinition::reserved_name(&self.cx, word, item.range()));
                self.report(hidden_variable::variable_is_hidden(&self.cx, word, item.range()));
                self.report(ring_form::duplicate_variable(
                    &self.cx,
                    word,
                    item.range(),
                    draft.alphabet.members.get(word).copied(),
                ));
                let member = self.indeterminate(draft, word, item.range(), is_parameter);
                draft.add(word.to_owned(), member);
            } else if !self.read_family(draft, &item, is_parameter) {
                self.silently(|walk| walk.value(&item));
                self.report(ring_form::not_a_variable(&item));
                (draft.is_open, draft.is_partial) = (true, true);
            }
        }
    }

    /// Reads `x(1..3)(2)`, or says that `item` is something else.
    fn read_family(&mut self, draft: &mut Draft, item: &Expr<'a>, is_parameter: bool) -> bool {
        let Some((stem, calls)) = super::calls::unroll(item) else { return false };
        let is_procedure =
            self.cx.resolve(stem.text(), stem.range()).is_some_and(|it| it.1.ty == Type::Proc);
        if is_procedure || builtins::lookup(stem.text()).is_some_and(|it| it.is_reserved()) {
            return false;
        }
        let indices: Vec<_> = calls.iter().map(|call| self.values(call.arguments())).collect();
        let member = self.indeterminate(draft, stem.text(), stem.range(), is_parameter);
        self.symbol_mut(member.symbol).is_family = true;
        let ranges: Option<Vec<_>> = indices.iter().map(|it| index_range(it)).collect();
        let count = ranges.iter().flatten().fold(1_usize, |count, (first, last)| {
            count.saturating_mul(
                usize::try_from(first.abs_diff(*last)).unwrap_or(usize::MAX).saturating_add(1),
            )
        });
        if count > MAX_VARIABLES && !is_parameter {
            self.report(ring_form::too_many_variables(item.range()));
        }
        let room = if self.cx.frame.scope.is_none() { SPELLED } else { SPELLED_IN_BODY };
        let ranges =
            ranges.filter(|_| count <= MAX_VARIABLES && self.spelled_variables + count <= room);
        let known = draft.alphabet.stems.entry(stem.text().into()).or_insert((member, true));
        known.1 &= ranges.is_some();
        let Some(ranges) = ranges else {
            draft.is_partial |= !is_parameter;
            return true;
        };
        self.spelled_variables += count;
        let names = spell_out(stem.text(), &ranges);
        if let Some(name) =
            names.iter().find(|name| draft.alphabet.members.contains_key(name.as_str()))
        {
            self.report(ring_form::duplicate_variable(
                &self.cx,
                name,
                item.range(),
                draft.alphabet.members.get(name.as_str()).copied(),
            ));
        }
        for (offset, name) in names.into_iter().enumerate() {
            draft.add(
                name,
                Indeterminate { index: member.index.map(|it| it.saturating_add(offset)), ..member },
            );
        }
        true
    }
}

impl Draft {
    fn add(&mut self, name: String, member: Indeterminate) {
        self.alphabet.members.entry(name.as_str().into()).or_insert(member);
        if member.index.is_some() { &mut self.variables } else { &mut self.parameters }.push(name);
    }
}

/// The first and last index that a family's arguments stand for, if they are known.
pub(super) fn index_range(arguments: &[Value]) -> Option<(i64, i64)> {
    match arguments {
        [Value { fact: Fact::Int(index), .. }] => Some((*index, *index)),
        [Value { fact: Fact::Range(first, last), .. }] => Some((*first, *last)),
        _ => None,
    }
}

fn spell_out(stem: &str, ranges: &[(i64, i64)]) -> Vec<String> {
    ranges.iter().fold(vec![stem.to_owned()], |names, &(first, last)| {
        let indices = (0..=(last - first).abs()).map(|step| first + step * (last - first).signum());
        names
            .iter()
            .flat_map(|name| indices.clone().map(move |index| format!("{name}({index})")))
            .collect()
    })
}
