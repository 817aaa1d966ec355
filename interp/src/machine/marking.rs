//! What built-ins, operators and indices make of marked values, and which marks their results get.
//!
//! The table of built-ins says what each one chooses and sees. Whatever has no rule here depends on
//! all of a value, and so rests on its choice.

use lasker_analysis::builtins::{Latitude, Sight, Uniqueness};

use super::Machine;
use crate::algebra::Generators;
use crate::code::Operator;
use crate::error::{Outcome, refuse};
use crate::values::{Choice, Mark, Picks, Settled, Step, Type, Value};

impl Machine<'_> {
    /// Takes the marks off the arguments of a call, and gives the one that its result inherits.
    pub(super) fn see_arguments(
        &mut self,
        maker: &'static str,
        sight: Sight,
        arguments: &mut [Value],
    ) -> Option<Mark> {
        self.rest_on(self.ring_choice());
        let inherited = match sight {
            Sight::Nothing => return None,
            Sight::Remainders => self.see_remainders(maker, arguments),
            _ if !self.choices.are_made => return None,
            Sight::Spans => self.see_spans(arguments),
            Sight::Intersections => self.see_intersection(arguments),
            Sight::Leads => self.see_leads(arguments),
            Sight::Count => self.see_count(arguments),
            _ => self.see_where(arguments, |_, _| false),
        };
        for argument in arguments {
            *argument = std::mem::take(argument).with_mark(None);
        }
        inherited
    }

    /// Rests on each mark in the values that is not harmless, and gives a harmless one.
    fn see_where(
        &mut self,
        values: &[Value],
        is_harmless: impl Fn(&Value, &Mark) -> bool,
    ) -> Option<Mark> {
        let mut harmless = None;
        for value in values {
            value.visit_marks(&mut |value, mark| {
                if is_harmless(value, mark) {
                    harmless.get_or_insert_with(|| mark.clone());
                } else {
                    self.rest_on(Some(mark.choice));
                }
            });
        }
        harmless
    }

    /// For a use that depends only on what ideals and modules span.
    pub(crate) fn see_spans(&mut self, values: &[Value]) -> Option<Mark> {
        let harmless =
            self.see_where(values, |value, mark| mark.has_span() && value.kind() != Type::IntVec);
        harmless.map(|mark| mark.choice.settling(Settled::Span))
    }

    pub(super) fn see_leads(&mut self, values: &[Value]) -> Option<Mark> {
        let harmless = self.see_where(values, |value, mark| mark.has_span() && is_standard(value));
        harmless.map(|mark| match mark.settled {
            Settled::Leads => mark.choice.settling(Settled::Count),
            _ => mark,
        })
    }

    fn see_count(&mut self, values: &[Value]) -> Option<Mark> {
        let mark = values.first()?.mark()?;
        match mark.settled {
            Settled::Count | Settled::Leads => {}
            Settled::Span | Settled::Nonzero => {
                return Some(mark.choice.settling(Settled::Nonzero));
            }
            Settled::Picks(_) | Settled::Nothing => self.rest_on(Some(mark.choice)),
        }
        None
    }

    /// An intersection gathers the entries of a list, in whatever order, until it has them all.
    fn see_intersection(&mut self, values: &[Value]) -> Option<Mark> {
        let mut gathered: Option<(Choice, Picks)> = None;
        for mark in values.iter().filter_map(Value::mark).filter(|mark| !mark.has_span()) {
            let union = match (&mark.settled, &gathered) {
                (Settled::Picks(picks), None) => Some(picks.clone()),
                (Settled::Picks(picks), Some((_, earlier))) => earlier.union(picks),
                _ => None,
            };
            match union {
                Some(picks) => gathered = Some((mark.choice, picks)),
                None => self.rest_on(Some(mark.choice)),
            }
        }
        let (choice, picks) = gathered.filter(|(_, picks)| !picks.has_all())?;
        Some(choice.settling(Settled::Picks(picks)))
    }

    /// A normal form is unique if it is taken in full, by a standard basis, under a global ordering.
    /// By any standard basis, it is settled whether it is zero.
    fn see_remainders(&mut self, maker: &'static str, values: &[Value]) -> Option<Mark> {
        let [dividend, basis, rest @ ..] = values else { return None };
        let (of_dividend, own) =
            (self.see_spans(&values[..1]), Choice { maker, latitude: Latitude::Answer });
        self.see_leads(&values[1..]);
        let is_plain = rest.iter().all(|flags| flags.kind() == Type::Int);
        if !is_plain || !is_standard(basis) && !self.is_single_generator(basis) {
            self.rest_on(Some(own));
        }
        let is_full = rest.iter().all(|flags| flags.as_int().is_ok_and(|flags| flags & 1 == 0));
        let is_unique = is_full && self.current().is_some_and(|ring| ring.is_global());
        match of_dividend {
            Some(mark) if dividend.mark().is_some() => Some(mark.choice.settling(Settled::Nonzero)),
            _ => (!is_unique).then(|| own.settling(Settled::Nonzero)),
        }
    }

    /// Whether it is a standard basis for having one generator.
    fn is_single_generator(&self, value: &Value) -> bool {
        self.current().is_some_and(|ring| {
            value
                .to_generators(ring)
                .is_ok_and(|it| it.nonzero().count() <= usize::from(ring.quotient.is_empty()))
        })
    }

    /// Gives the result of a call the mark of its own choice, or the one that it inherits.
    pub(super) fn mark_result(
        &mut self,
        maker: &'static str,
        uniqueness: Uniqueness,
        inherited: Option<Mark>,
        result: Value,
    ) -> Value {
        let own = uniqueness.chooses.map(|latitude| Choice { maker, latitude });
        self.choices.are_made |= own.is_some() || inherited.is_some();
        if own.is_some_and(Choice::is_mathematical) && self.settings.has_option("prot") {
            // Singular prints a protocol of such a computation.
            let protocol = Choice { maker: "option(prot)", latitude: Latitude::Moment };
            self.choices.output = Choice::either(self.choices.output, Some(protocol));
        }
        match (inherited, own) {
            (Some(mark @ Mark { settled: Settled::Picks(_), .. }), _) => {
                result.with_mark(Some(mark))
            }
            (Some(mark @ Mark { settled: Settled::Nonzero, .. }), _) => {
                nonzero_or_settled(result, mark)
            }
            (_, Some(choice)) => self.mark_chosen(choice, result),
            (Some(mark), None) if result.kind() != Type::IntVec => result.with_marked_parts(&mark),
            _ => result,
        }
    }

    fn mark_chosen(&mut self, choice: Choice, result: Value) -> Value {
        let settled = match (choice.latitude, result.plain()) {
            (Latitude::Order, Value::List(items)) if items.len() > 1 => {
                return result.with_mark(Some(choice.settling(Settled::Count)));
            }
            (Latitude::Order | Latitude::Generators, _) => Settled::Span,
            (Latitude::Entries, _) => Settled::Count,
            (
                Latitude::Basis | Latitude::UnsortedBasis,
                Value::Ideal(basis) | Value::Module(basis),
            ) if self.settings.degree_bound == 0 || !self.settings.has_option("degBound") => {
                let Some(settled) = self.settled_in_basis(basis, choice.latitude) else {
                    return result;
                };
                settled
            }
            _ => {
                self.rest_on(Some(choice));
                return result;
            }
        };
        result.with_marked_parts(&choice.settling(settled))
    }

    /// What a standard basis has in common with Singular's. `None` if it is the same.
    fn settled_in_basis(&self, basis: &Generators, latitude: Latitude) -> Option<Settled> {
        let ring = self.current()?;
        match &basis.items[..] {
            [only] if only.scalar().is_some() => None,
            // Singular's need not be minimal there.
            _ if !ring.quotient.is_empty() => Some(Settled::Span),
            _ if !ring.is_global() => Some(Settled::Count),
            _ if latitude == Latitude::UnsortedBasis => Some(Settled::Count),
            [_] => None,
            _ if self.settings.has_option("redSB") => None,
            _ => Some(Settled::Leads),
        }
    }

    /// Gives the result of an operator the mark that it inherits from its operands.
    pub(super) fn mark_operation(
        &mut self,
        operator: Operator,
        operands: &[Value; 2],
        result: Value,
    ) -> Value {
        let [left, right] = operands;
        let inherited = match (result.kind(), operator) {
            (Type::Ideal | Type::Module, _) => self.see_spans(operands),
            // A matrix sends any generators of a module to generators of its image.
            (Type::Matrix, Operator::Multiply) if left.mark().is_none() => self.see_spans(operands),
            (Type::List, _) => {
                let marks = operands.iter().filter_map(Value::mark);
                let (of_orders, others): (Vec<_>, Vec<_>) =
                    marks.partition(|it| matches!(it.settled, Settled::Count));
                self.rest_on(others.first().map(|mark| mark.choice));
                return result.with_mark(of_orders.first().copied().cloned());
            }
            _ => {
                let asks_for_zero = match operator {
                    Operator::And | Operator::Or => true,
                    Operator::Equal | Operator::NotEqual => is_zero(left) || is_zero(right),
                    // A count is positive if it is not zero.
                    Operator::Less
                    | Operator::LessOrEqual
                    | Operator::Greater
                    | Operator::GreaterOrEqual => {
                        operands.iter().all(|it| it.kind() == Type::Int)
                            && operands.iter().any(is_zero)
                    }
                    _ => false,
                };
                self.see_where(operands, |_, mark| {
                    asks_for_zero && matches!(mark.settled, Settled::Nonzero)
                });
                None
            }
        };
        if inherited.is_some() { result.with_mark(inherited) } else { result }
    }

    /// Over parameters, a quotient of polynomials that leaves a remainder need not be Singular's.
    pub(super) fn see_division(&mut self, operands: &[Value; 2], quotient: &Value) -> Outcome<()> {
        let Some(ring) = self.current().filter(|ring| ring.parameter_count() > 0) else {
            return Ok(());
        };
        if let (Value::Poly(dividend), Value::Poly(divisor), Value::Poly(quotient)) =
            (operands[0].plain(), operands[1].plain(), quotient)
            && ring.term_count(divisor) > 1
            && ring.mul(quotient, divisor)? != **dividend
        {
            self.rest_on(Some(Choice { maker: "/", latitude: Latitude::Answer }));
        }
        Ok(())
    }

    /// Whether an int is not zero.
    pub(super) fn truth_of(&mut self, value: &Value) -> Outcome<bool> {
        if let Some(mark) = value.mark().filter(|mark| !matches!(mark.settled, Settled::Nonzero)) {
            self.rest_on(Some(mark.choice));
        }
        Ok(value.as_int()? != 0)
    }

    /// The part of a value that a step leads to.
    pub(super) fn part_of(&mut self, whole: &Value, step: &Step) -> Outcome<Value> {
        let (mark, part) = (whole.mark_of_part(step), whole.part(step, self.current()));
        let is_counted = whole.mark().is_some_and(|it| matches!(it.settled, Settled::Count));
        match (mark, part) {
            // An index past the end fails in any order.
            (_, Err(stop)) if is_counted && whole.kind() == Type::List => Err(stop),
            (Some(mark @ Mark { settled: Settled::Picks(_), .. }), Ok(part))
                if matches!(part.kind(), Type::List | Type::Ideal | Type::Module) =>
            {
                Ok(part.with_mark(Some(mark)))
            }
            (mark, part) => {
                self.rest_on(mark.map(|mark| mark.choice));
                part
            }
        }
    }

    /// Before values become text. That of a procedure has its comments and spacing, which the
    /// editor's keys leave out, so the editor could not tell when it changes.
    pub(crate) fn see_texts(&mut self, values: &[Value]) -> Outcome<()> {
        for value in values {
            match value.plain() {
                Value::List(items) => self.see_texts(items)?,
                Value::Proc(_) if self.observation.is_some() => {
                    refuse!("reading the text of a procedure while typing")
                }
                Value::Proc(_) => {
                    self.rest_on(Some(Choice { maker: "string", latitude: Latitude::Answer }));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Whole ideals, modules, decompositions and factorizations are shown as what they are, in any
    /// form. The text of any other marked value rests on its choice.
    pub(super) fn see_shown(&mut self, value: &Value) {
        let is_list = value.kind() == Type::List;
        self.see_where(std::slice::from_ref(value), |part, mark| match part.kind() {
            Type::Ideal | Type::Module => mark.has_span(),
            Type::List | Type::IntVec => is_list && matches!(mark.settled, Settled::Count),
            _ => false,
        });
    }
}

fn is_standard(value: &Value) -> bool {
    matches!(value.plain(), Value::Ideal(it) | Value::Module(it) if it.is_standard)
}

fn is_zero(value: &Value) -> bool {
    match value.plain() {
        Value::Int(int) => *int == 0,
        Value::Number(it) | Value::Poly(it) | Value::Vector(it) => it.is_zero(),
        Value::Ideal(it) | Value::Module(it) => it.nonzero().next().is_none(),
        _ => false,
    }
}

/// A result of which it is settled whether it is zero.
fn nonzero_or_settled(result: Value, mark: Mark) -> Value {
    if is_zero(&result) {
        // The number of zeros may still differ.
        result.with_marked_parts(&mark.choice.settling(Settled::Span))
    } else {
        result.with_mark(Some(mark))
    }
}
