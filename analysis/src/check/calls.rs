//! `f(…)`: a call of a built-in or a procedure, a map applied, or an indexed name.

use lasker_syntax::ast::{AstNode, CallExpr, Expr, Name};

use super::Walk;
use super::expressions::plain_name;
use super::ring_declarations::index_range;
use crate::builtins::{self, Builtin, Type};
use crate::knowledge::{Claim, Fact, Signature, Value, Verb};
use crate::rules::undefined_name::Usage;
use crate::rules::{arguments, cannot_run, operands, unknown_variable, wrong_source};
use crate::{Code, Diagnostic, RingId, Severity, Target};

/// The name in `x(1)(2)`, and the calls from the inside out.
pub(super) fn unroll<'a>(expression: &Expr<'a>) -> Option<(Name<'a>, Vec<CallExpr<'a>>)> {
    let (mut inner, mut calls) = (*expression, Vec::new());
    loop {
        inner = match inner {
            Expr::Call(call) => {
                let callee = call.callee()?;
                calls.push(call);
                callee
            }
            Expr::Name(name) if !calls.is_empty() => {
                calls.reverse();
                return Some((name, calls));
            }
            _ => return None,
        };
    }
}

impl<'a> Walk<'a> {
    pub(super) fn call(&mut self, call: &CallExpr<'a>) -> Value {
        let Some(callee) = call.callee() else { return Value::unknown(call.range()) };
        if let Expr::Name(name) = &callee {
            return self.call_name(name, std::slice::from_ref(call));
        }
        if let Some((name, calls)) = unroll(&Expr::Call(*call)) {
            return self.call_name(&name, &calls);
        }
        let callee = self.value(&callee);
        self.call_value(&callee, call)
    }

    /// `name(…)(…)`, with at least one list of arguments.
    fn call_name(&mut self, name: &Name<'a>, calls: &[CallExpr<'a>]) -> Value {
        let (text, range) = (name.text(), name.range());
        let builtin = builtins::lookup(text);
        let is_reserved = builtin.is_some_and(Builtin::is_reserved);
        let resolved = if is_reserved { None } else { self.cx.resolve(text, range) };
        let is_callable =
            resolved.as_ref().is_some_and(|it| matches!(it.1.ty, Type::Proc | Type::Map));
        if !is_reserved
            && !is_callable
            && let Some(value) = self.indexed_name(name, calls)
        {
            return value;
        }
        let first = match (resolved, builtin) {
            (Some((target, value)), _)
                if matches!(value.ty, Type::Proc | Type::Map | Type::Def) =>
            {
                if let Target::LibraryProcedure(id) = target {
                    self.report_once(text, cannot_run::procedure(&self.cx, id, range));
                }
                let callee = self.name(name);
                self.call_value(&callee, &calls[0])
            }
            (None | Some((Target::Monomial(_), _)), Some(builtin)) => {
                self.refer(range, Target::Builtin(builtin));
                self.call_builtin(builtin, range, &calls[0])
            }
            (resolved, _) => self.call_undefined(name, resolved, &calls[0]),
        };
        calls[1..].iter().fold(first, |callee, call| self.call_value(&callee, call))
    }

    /// A name that is nothing to call, so that `name(1)` must have been declared as such.
    fn call_undefined(
        &mut self,
        name: &Name<'a>,
        plain: Option<(Target, Value)>,
        call: &CallExpr<'a>,
    ) -> Value {
        let (text, range) = (name.text(), name.range());
        let arguments = self.arguments_of_unknown(call);
        let may_be_indices =
            arguments.iter().all(|it| matches!(it.ty, Type::Int | Type::IntVec | Type::Def));
        match plain {
            Some((target @ (Target::Symbol(_) | Target::Monomial(_)), value))
                if !may_be_indices =>
            {
                self.refer(range, target);
                self.mark_read(text);
                self.report(operands::not_callable(&value, call));
            }
            _ if self.cx.is_struct(text) => self.refer(range, Target::Unknown),
            _ => {
                self.refer(range, Target::Unknown);
                let is_indexed = may_be_indices && !arguments.is_empty();
                self.undefined(
                    text,
                    range,
                    if is_indexed { Usage::Indexed } else { Usage::Called },
                );
            }
        }
        self.cx.has_run_library = true;
        self.after_call();
        Value::unknown(call.range())
    }

    /// The callee may be a map, which looks up a lone name in another ring.
    fn arguments_of_unknown(&mut self, call: &CallExpr<'a>) -> Vec<Value> {
        let mut arguments = call.arguments();
        let lone = arguments.next().filter(|_| arguments.next().is_none());
        let stem = lone.and_then(|it| unroll(&it).map(|it| it.0).or_else(|| plain_name(it)));
        let is_elsewhere = |name: &Name| {
            [&self.cx.frame, &*self.cx.globals].iter().any(|frame| {
                [false, true]
                    .iter()
                    .any(|&is_family| frame.table(is_family).contains_key(name.text()))
            }) || self.cx.has_foreign_ring
        };
        if stem.is_some_and(|name| is_elsewhere(&name)) {
            self.silently(|walk| walk.values(call.arguments()))
        } else {
            self.values(call.arguments())
        }
    }

    fn indexed_name(&mut self, stem: &Name<'a>, calls: &[CallExpr<'a>]) -> Option<Value> {
        let (text, range) = (stem.text(), calls.last()?.range());
        let declared = self.cx.find(text, true, self.cx.frame.ring);
        let variable = self.cx.alphabet().and_then(|it| it.stems.get(text).copied());
        let symbol = declared.as_ref().map(|it| it.symbol).or(variable.map(|it| it.0.symbol))?;
        self.refer(stem.range(), Target::Symbol(symbol));
        let ty = declared.as_ref().map(|it| it.ty);
        if matches!(ty, Some(Type::Def | Type::Map | Type::Proc))
            || ty.is_some() && variable.is_some()
        {
            calls.iter().for_each(|call| drop(self.arguments_of_unknown(call)));
            return Some(Value::unknown(range));
        }
        let indices: Vec<_> = calls.iter().map(|call| self.values(call.arguments())).collect();
        let several = indices.iter().flatten().any(|index| index.ty != Type::Int || index.several);
        if indices
            .iter()
            .flatten()
            .any(|index| !matches!(index.ty, Type::Int | Type::IntVec | Type::Def))
        {
            return Some(Value::unknown(range));
        }
        let Some((member, is_spelled)) = variable else {
            let is_sure = self.cx.frame.opened_at.is_none();
            return Some(
                Value::new(ty.filter(|_| is_sure).unwrap_or(Type::Def), range).several(several),
            );
        };
        let mut value = member.value(range).with(Fact::Unknown).several(several);
        let ranges: Option<Vec<_>> = indices.iter().map(|it| index_range(it)).collect();
        let Some(ranges) = ranges.filter(|_| is_spelled) else { return Some(value) };
        for end in [|range: &(i64, i64)| range.0, |range: &(i64, i64)| range.1]
            .iter()
            .take(1 + usize::from(several))
        {
            let name = ranges
                .iter()
                .fold(text.to_owned(), |name, range| format!("{name}({})", end(range)));
            match self.cx.alphabet()?.members.get(name.as_str()) {
                Some(member) if !several => value = member.value(range),
                Some(_) => {}
                None => {
                    self.report(unknown_variable::index_out_of_ring(&self.cx, text, &name, range));
                    return Some(Value::unknown(range));
                }
            }
        }
        Some(value)
    }

    fn call_value(&mut self, callee: &Value, call: &CallExpr<'a>) -> Value {
        match (&callee.fact, callee.ty) {
            (Fact::Procedure(signature), _) => {
                let arguments = self.procedure_arguments(signature, call);
                // What a library loads may replace its own procedure of the same name.
                let may_be_replaced = signature.definition.is_some()
                    && self.cx.kind() == crate::FileKind::Library
                    && self.cx.loaded.procedures.contains_key(self.cx.text(callee.range));
                if !may_be_replaced {
                    self.report(arguments::procedure_call(
                        &self.cx,
                        callee.range,
                        signature,
                        &arguments,
                        call.range(),
                    ));
                }
                self.cx.has_run_library |=
                    signature.definition.is_none() || !self.cx.loaded.libraries.is_empty();
                self.after_call();
                if signature.effects.exports_any {
                    self.cx.frame.open();
                }
                let may_leave_ring = signature.effects.may_leave_ring
                    || signature.definition.is_some()
                        && self.cx.anywhere(Verb::SetsRing, Claim::SOME);
                if signature.effects.keeps_ring {
                    self.open_world();
                } else if may_leave_ring && self.cx.frame.ring.is_none() {
                    self.cx.has_foreign_ring = true;
                    self.lose_ring(self.cx.statement.end());
                }
                if let Some(ty) = signature.result.filter(|_| !may_be_replaced) {
                    return Value::new(ty, call.range());
                }
            }
            (Fact::Map(source), _) => {
                let source = self.cx.find(source, false, self.cx.frame.ring);
                let ring = source.and_then(|it| Value::unknown(callee.range).with(it.fact).ring());
                let arguments: Vec<_> = call.arguments().collect();

                let images: Vec<_> =
                    arguments.iter().map(|it| self.name_in_ring(it, ring, true)).collect();
                if let [image] = &images[..] {
                    return Value::new(image.ty, call.range()).several(image.several);
                }
            }
            (_, Type::Map) => {
                call.arguments().for_each(|it| drop(self.name_in_ring(&it, None, false)))
            }
            (_, ty) => {
                let arguments = self.arguments_of_unknown(call);
                self.cx.has_run_library = true;
                self.after_call();
                if !matches!(ty, Type::Def | Type::Proc)
                    && arguments.iter().all(|it| it.ty.belongs_to_ring())
                {
                    self.report(operands::not_callable(callee, call));
                }
            }
        }
        Value::unknown(call.range())
    }

    fn after_call(&mut self) {
        if self.cx.frame.scope.is_none() && self.cx.calls_may_assign() {
            self.cx.frame.called_at = self.cx.frame.tick();
        }
    }

    fn procedure_arguments(&mut self, signature: &Signature, call: &CallExpr<'a>) -> Vec<Value> {
        let mut values = Vec::new();
        for argument in call.arguments() {
            let takes_anything = signature.parameters.get(values.len()) == Some(&Type::Def);
            self.tolerant_argument(
                &argument,
                takes_anything && signature.definition.is_some(),
                &mut values,
            );
        }
        values
    }

    /// Evaluates an argument. Where Singular lets an undefined name pass, that is only a warning.
    pub(super) fn tolerant_argument(
        &mut self,
        argument: &Expr<'a>,
        lets_pass: bool,
        values: &mut Vec<Value>,
    ) {
        let (reported, pending) =
            (self.notes.findings.diagnostics.len(), self.notes.findings.unresolved.len());
        self.spread(argument, values);
        if !lets_pass {
            return;
        }
        let is_plain = plain_name(*argument).is_some();
        // `name(1)` is a name too.
        let is_indexed = |it: &Diagnostic| {
            matches!(argument, Expr::Call(_)) && it.range.start() == argument.range().start()
        };
        let waiting = self.notes.findings.unresolved[pending..]
            .iter_mut()
            .filter(|it| is_plain || it.usage == Usage::Indexed && is_indexed(&it.diagnostic));
        let found = self.notes.findings.diagnostics[reported..]
            .iter_mut()
            .filter(|it| is_plain || it.code == Code::UnknownVariable && is_indexed(it));
        for diagnostic in found.chain(waiting.map(|it| &mut it.diagnostic)) {
            diagnostic.severity = diagnostic.severity.min(Severity::Warning);
        }
    }

    /// The object that `argument` names in the ring `source`, as in `imap(source, argument)`.
    pub(super) fn name_in_ring(
        &mut self,
        argument: &Expr<'a>,
        source: Option<RingId>,
        must_exist: bool,
    ) -> Value {
        let range = argument.range();
        let (name, calls) = match unroll(argument)
            .or_else(|| Some((plain_name(*argument)?, Vec::new())))
        {
            Some(parts) if !builtins::lookup(parts.0.text()).is_some_and(Builtin::is_reserved) => {
                parts
            }
            _ => {
                if must_exist {
                    self.report(wrong_source::not_a_name(argument));
                }
                self.silently(|walk| walk.value(argument));
                return Value::unknown(range);
            }
        };
        let (text, is_family) = (name.text(), !calls.is_empty());
        for call in &calls {
            self.silently(|walk| walk.values(call.arguments()));
        }
        self.mark_read(text);
        let ring = source.unwrap_or_else(|| self.unidentified_ring());
        let Some(found) = self.cx.find(text, is_family, Some(ring)) else {
            self.refer(name.range(), Target::Unknown);
            if must_exist && !is_family {
                self.report(wrong_source::missing_in_source(&self.cx, text, name.range(), ring));
            }
            return Value::new(Type::Def, range).several(is_family);
        };
        self.refer_from(Some(ring), name.range(), Target::Symbol(found.symbol));
        let is_known = found.home == Some(ring) && found.ty != Type::Map;
        let value = Value::new(found.ty, range).with(found.fact).several(is_family);
        if is_known { value } else { Value::new(Type::Def, range).several(is_family) }
    }
}
