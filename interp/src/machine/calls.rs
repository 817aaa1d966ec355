//! Calls of procedures and maps.

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::rc::Rc;

use itertools::Itertools;
use lasker_analysis::builtins as table;

use super::operands::PastTheEnd;
use super::statements::Flow;
use super::{Binding, Designation, Machine, Name, NamedRing};
use crate::algebra::{BaseRing, Homomorphism};
use crate::code::{self, Body, Expr, Procedure, Source, Statement, Symbol};
use crate::error::{Call, Outcome, Stop, fail, refuse};
use crate::values::{Map, Value};

/// The stack that lets a script reach the limit on nested calls.
pub const STACK_SIZE: usize = 512 << 20;

const MAX_CALL_DEPTH: usize = 10_000;

/// A running procedure.
pub(super) struct Frame {
    /// Those that no parameter has taken yet.
    pub arguments: VecDeque<Value>,
    /// The names of its variables; they may repeat.
    pub declared: Vec<Symbol>,
    /// The ring to return to.
    outer_ring: Option<NamedRing>,
    /// Whether `branchTo` has given the result.
    pub result: Option<Value>,
}

impl Machine<'_> {
    pub(super) fn call_value(&mut self, callee: &Value, arguments: &[Expr]) -> Outcome<Value> {
        self.rest_on(callee.mark().map(|mark| mark.choice));
        match callee.plain() {
            Value::Map(map) => {
                let (source, target) = (self.source_of(map), self.ring()?);
                let homomorphism = Homomorphism::on_variables(&source, &target, &map.images)?;
                let [argument] = arguments else { fail!("a map takes one argument") };
                self.transfer(&source, argument, &homomorphism)
            }
            Value::Proc(procedure) => match procedure.body {
                Body::Native(native) => self.call_native(native, arguments),
                _ => {
                    let values = self.spread(arguments, PastTheEnd::Nothing)?;
                    self.call_described(procedure, values)
                }
            },
            other => {
                let operands = [vec![other.clone()], self.evaluate_all(arguments)?].concat();
                self.overloaded("(", &operands)?.ok_or_else(|| other.is_not("a procedure or a map"))
            }
        }
    }

    /// Calls a procedure on values.
    pub(crate) fn call_with(
        &mut self,
        callee: &Value,
        arguments: impl IntoIterator<Item = Value>,
    ) -> Outcome<Value> {
        self.holding(arguments, |machine, held| machine.call_value(callee, held))
    }

    /// The ring that a map comes from, which Singular finds by its name.
    pub(crate) fn source_of(&mut self, map: &Map) -> Rc<BaseRing> {
        let name = self.intern(&map.source_name).into();
        self.binding(name)
            .and_then(|binding| binding.value.as_ring().ok())
            .unwrap_or_else(|| map.source.clone())
    }

    /// The value that an expression has in another ring, with its marks.
    pub(crate) fn evaluate_in(
        &mut self,
        source: &Rc<BaseRing>,
        expression: &Expr,
    ) -> Outcome<Value> {
        self.in_ring(source, |machine| match machine.designate(expression)? {
            Designation::Value(value) => Ok(value),
            Designation::Names(names) => {
                let value = |name: Name| match machine.binding_in(source, name.symbol) {
                    Some(&Binding { ref value, choice, .. }) => {
                        let value = value.clone();
                        machine.rest_on(choice);
                        Ok(value)
                    }
                    None => match machine.meaning(name)? {
                        Some(value) => Ok(value),
                        None => fail!(
                            "`{}` is not defined in the ring that it is mapped from",
                            machine.text(name)
                        ),
                    },
                };
                Ok(Value::several(names.into_iter().map(value).try_collect()?))
            }
        })
    }

    /// The image in the current ring of what an expression means in `source`.
    pub(crate) fn transfer(
        &mut self,
        source: &Rc<BaseRing>,
        expression: &Expr,
        map: &Homomorphism<'_>,
    ) -> Outcome<Value> {
        let mut originals = Vec::new();
        self.evaluate_in(source, expression)?.spread_into(&mut originals);
        let images = originals.iter().map(|original| {
            let image = original.map_elements(&mut |element| map.apply(element));
            if map.keeps_numbers() { image } else { image.map(Value::without_numbers) }
        });
        Ok(Value::several(images.try_collect()?))
    }

    /// Does `work` one level deeper, unless the script recurses too far.
    pub(super) fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let here = std::ptr::from_ref(&work).addr();
        if self.depth == 0 {
            self.stack_base = here;
        }
        if self.depth >= MAX_CALL_DEPTH || here.abs_diff(self.stack_base) > STACK_SIZE / 8 * 7 {
            refuse!("nesting calls beyond the limit of {}", self.depth);
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    /// Where the table of built-ins says what a library's procedure chooses, that holds, whatever
    /// its body chooses on the way.
    fn call_described(
        &mut self,
        procedure: &Procedure,
        mut arguments: Vec<Value>,
    ) -> Outcome<Value> {
        let file = self.singulars_library(procedure.package);
        let Some((maker, uniqueness)) =
            file.and_then(|file| table::library_procedure(file, &procedure.name))
        else {
            return self.call_procedure(procedure, arguments);
        };
        let inherited = self.see_arguments(maker, uniqueness.sees, &mut arguments);
        let result = self.apart(|machine| machine.call_procedure(procedure, arguments)).0?;
        Ok(self.mark_result(maker, uniqueness, inherited, result.with_mark(None)))
    }

    /// The parameters and the body of a procedure, which are parsed when they are first needed.
    pub(super) fn statements_of<'p>(&mut self, procedure: &'p Procedure) -> &'p [Statement] {
        let Body::Script { source, range, statements, .. } = &procedure.body else { return &[] };
        statements.get_or_init(|| {
            let statements =
                code::lower_definition(source, range.clone(), procedure.package, &mut self.symbols);
            self.add_slots();
            statements
        })
    }

    fn call_procedure(&mut self, procedure: &Procedure, arguments: Vec<Value>) -> Outcome<Value> {
        let (source, offset) = match &procedure.body {
            Body::Script { source, offset, .. } => (source, offset),
            Body::Missing(kind, why) => return Err(Stop::new(*kind, why.clone())),
            Body::Native(_) => fail!("`{}` cannot be called here", procedure.name),
        };
        let statements = self.statements_of(procedure);
        let (arguments, outer_ring) = (arguments.into(), self.ring.clone());
        self.frames.push(Frame { arguments, declared: Vec::new(), outer_ring, result: None });
        self.note_call();
        self.side_effects += 1;
        let outer_package = std::mem::replace(&mut self.package, procedure.package);
        let flow = self.nested(|machine| machine.block(statements));
        self.package = outer_package;
        let keeps_ring = self.leave();
        let result = match flow {
            Ok(Flow::Return(Value::None)) => {
                self.last = Value::None;
                Value::None
            }
            Ok(Flow::Return(value)) => value,
            Ok(_) => Value::None,
            Err(mut stop) => {
                // Singular's own code runs in Singular, though perhaps in another version of it.
                if stop.0.calls.is_empty() && self.singulars_library(procedure.package).is_some() {
                    stop = stop.doubtful();
                }
                return Err(stop.leaving(|span| Call {
                    procedure: procedure.name.to_string(),
                    library: source.library.clone(),
                    line: source.line_at(offset + span.start),
                }));
            }
        };
        if !keeps_ring && result.belongs_to_ring() {
            fail!(
                "`{}` returns a value of another ring than its caller's; export the value and return the ring",
                procedure.name
            );
        }
        Ok(result)
    }

    /// Drops the innermost frame with its variables. Tells whether the current ring stays.
    fn leave(&mut self) -> bool {
        let level = self.level();
        let Some(frame) = self.frames.pop() else { return true };
        for symbol in frame.declared {
            let bindings = &mut self.slots[symbol.index()].bindings;
            // This procedure's variables come after those of the callers before its own, so a deep
            // recursion need not look at theirs.
            let is_far_out = |binding: &Binding| binding.level > 0 && binding.level + 1 < level;
            let start = bindings.iter().rposition(is_far_out).map_or(0, |index| index + 1);
            bindings.extract_if(start.., |binding| binding.level >= level).for_each(drop);
        }
        let keeps_ring =
            frame.outer_ring.as_ref().is_some_and(|outer| self.is_current(&outer.ring));
        // A caller without a ring is left with a global one that the procedure made current.
        if frame.outer_ring.is_none() && self.ring.as_ref().is_some_and(|named| named.level == 0) {
            self.kept_rings += 1;
            return true;
        }
        self.set_ring(frame.outer_ring);
        keeps_ring
    }

    /// `keepring`: hands the current ring and its variables to the caller.
    pub(super) fn keep_ring(&mut self) -> Outcome<()> {
        let (ring, level) = (self.ring()?, self.level());
        let Some(outer) = level.checked_sub(1) else { return Ok(()) };
        let is_kept = |it: &Binding| it.level == level && (it.is_of(&ring) || it.holds_ring(&ring));
        for symbol in self.frames[outer].declared.clone() {
            let kept = self.slots[symbol.index()]
                .bindings
                .extract_if(.., |binding| is_kept(binding))
                .collect_vec();
            for binding in kept {
                self.bind(symbol, Binding { level: outer, ..binding });
            }
        }
        self.frames[outer].outer_ring = Some(NamedRing {
            ring,
            name: self.ring_name(),
            level: outer,
            choice: self.ring_choice(),
        });
        self.kept_rings += 1;
        Ok(())
    }

    /// `branchTo`: if the arguments left have these types, the running procedure ends with the
    /// result of `callee` on them.
    pub(crate) fn branch_to(&mut self, types: &[&str], callee: &Value) -> Outcome<()> {
        let Some(frame) = self.frames.last() else {
            fail!("`branchTo` stands outside a procedure")
        };
        let given = frame.arguments.clone();
        let fits = |(value, name): (&Value, &&str)| *name == "def" || value.type_name() == *name;
        if given.len() == types.len() && given.iter().zip(types).all(fits) {
            let result = self.call_with(callee, given)?;
            if let Some(frame) = self.frames.last_mut() {
                frame.result = Some(result);
            }
        }
        Ok(())
    }

    /// `proc p = "…";`
    pub(super) fn procedure_from_text(&self, name: Name, body: &str) -> Value {
        let text = format!("proc p() {{{body}\n}}");
        let (range, source) = (0..text.len(), Rc::new(Source::script(text)));
        let body = Body::Script { source, range, statements: OnceCell::new(), offset: 0 };
        Value::Proc(Rc::new(Procedure { name: self.text(name), package: self.package, body }))
    }
}
