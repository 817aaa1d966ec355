//! Assignments to variables and to their parts.

use std::rc::Rc;

use super::{Binding, Machine, Name};
use crate::code::{Constant, Expr};
use crate::error::{Outcome, fail};
use crate::values::{Choice, Current, Map, Settled, Step, Type, Value};

/// A variable, or a part of one.
#[derive(Clone)]
pub(crate) struct Place {
    pub name: Name,
    pub path: Vec<Step>,
}

impl From<Name> for Place {
    fn from(name: Name) -> Self {
        Self { name, path: Vec::new() }
    }
}

impl Place {
    /// For each of `wholes`, the part that each step leads to.
    pub(super) fn parts(wholes: &[Self], steps: &[Step]) -> Vec<Self> {
        let part = |whole: &Self, step: &Step| Self {
            name: whole.name,
            path: [&whole.path[..], std::slice::from_ref(step)].concat(),
        };
        wholes.iter().flat_map(|whole| steps.iter().map(move |step| part(whole, step))).collect()
    }
}

/// Whether an expression is a variable or a part of one, and can be evaluated twice.
fn is_variable(expression: &Expr) -> bool {
    fn is_plain(index: &Expr) -> bool {
        match index {
            Expr::Chain(first, rest) => {
                is_plain(first) && rest.iter().all(|(_, next)| is_plain(next))
            }
            _ => matches!(index, Expr::Constant(_)) || is_variable(index),
        }
    }
    match expression {
        Expr::Index(base, indices) => is_variable(base) && indices.iter().all(is_plain),
        Expr::Group(items) => items.iter().all(is_variable),
        _ => matches!(expression, Expr::Name(_)),
    }
}

impl Machine<'_> {
    pub(crate) fn places(&mut self, target: &Expr) -> Outcome<Vec<Place>> {
        let (base, steps) = match target {
            Expr::Index(base, indices) => (base, Step::all(&self.evaluate_all(indices)?)?),
            Expr::Member(base, member) => (base, vec![self.member(member)?]),
            Expr::Group(items) => return self.all_places(items),
            _ => return Ok(self.names(target)?.into_iter().map(Place::from).collect()),
        };
        Ok(Place::parts(&self.places(base)?, &steps))
    }

    pub(super) fn read(&mut self, place: &Place) -> Outcome<Value> {
        let whole = self.value(place.name)?;
        place.path.iter().try_fold(whole, |whole, step| self.part_of(&whole, step))
    }

    fn all_places(&mut self, targets: &[Expr]) -> Outcome<Vec<Place>> {
        let mut places = Vec::new();
        for target in targets {
            places.append(&mut self.places(target)?);
        }
        Ok(places)
    }

    /// Lets `change` act on a place, and keeps a list with the ring of its entries.
    pub(crate) fn update(
        &mut self,
        name: Name,
        path: &[Step],
        change: impl FnOnce(&mut Value, bool) -> Outcome<()>,
    ) -> Outcome<()> {
        let index = self.locate(name).ok_or_else(|| self.undefined(name))?;
        let ring = self.ring.as_ref().map(|named| &named.ring);
        let binding = &mut self.slots[name.symbol.index()].bindings[index];
        let (mut had_ring, mut has_ring) = (false, false);
        binding.value.update(path, ring, |part, is_typed| {
            had_ring = part.belongs_to_ring();
            let result = change(part, is_typed);
            has_ring = part.belongs_to_ring();
            result
        })?;
        if had_ring != has_ring && binding.ring.is_some() != has_ring {
            binding.ring = ring.filter(|_| binding.value.belongs_to_ring()).map(Rc::downgrade);
            self.serial += 1;
            binding.serial = self.serial;
        }
        Ok(())
    }

    /// The number in a variable of the type `int`, and the choice that it rests on.
    #[inline]
    fn int_variable(&mut self, target: &Expr) -> Option<(&mut i64, &mut Option<Choice>)> {
        let Expr::Name(symbol) = target else { return None };
        let index = self.locate((*symbol).into())?;
        match &mut self.slots[symbol.index()].bindings[index] {
            Binding { value: Value::Int(int), choice, .. } => Some((int, choice)),
            _ => None,
        }
    }

    pub(super) fn increment(&mut self, target: &Expr, change: i64) -> Outcome<()> {
        let influence = self.influence();
        if let Some((int, choice)) = self.int_variable(target) {
            (*int, *choice) = (int.wrapping_add(change), Choice::either(*choice, influence));
            return Ok(());
        }
        let value = self.evaluate(target)?.as_int()?.wrapping_add(change);
        self.assign(std::slice::from_ref(target), &[Expr::Constant(Constant::Int(value))])
    }

    /// As in Singular, the indices of the targets are evaluated before the right side.
    pub(super) fn assign(&mut self, targets: &[Expr], right_side: &[Expr]) -> Outcome<()> {
        let places = match targets {
            [Expr::System(variable)] => {
                let value = self.evaluate_joined(right_side)?;
                let value = self.observed(value);
                return self.set_system_variable(*variable, &value);
            }
            [target @ Expr::Name(symbol)] => {
                let value = self.evaluate_joined(right_side)?;
                let influence = self.influence();
                if let (Value::Int(new), Some((int, choice))) = (&value, self.int_variable(target))
                {
                    (*int, *choice) = (*new, influence);
                    return Ok(());
                }
                return self.store((*symbol).into(), &[], value, right_side);
            }
            [Expr::Index(base, indices)] if matches!(**base, Expr::Name(_)) => {
                let name = self.single_name(base)?;
                let mut selecting = Vec::new();
                let indices = self.evaluate_joined(indices)?;
                match self.observed(indices) {
                    Value::Int(index) => {
                        let value = self.evaluate_joined(right_side)?;
                        return self.store(name, &[Step::Item(index)], value, right_side);
                    }
                    other => other.spread_into(&mut selecting),
                }
                Place::parts(&[name.into()], &Step::all(&selecting)?)
            }
            _ => self.all_places(targets)?,
        };
        let value = self.evaluate_joined(right_side)?;
        self.distribute(&places, value, right_side)
    }

    /// Gives one value to each place, or all to a single one.
    pub(super) fn distribute(
        &mut self,
        places: &[Place],
        value: Value,
        right_side: &[Expr],
    ) -> Outcome<()> {
        if let [place] = places {
            return self.store(place.name, &place.path, value, right_side);
        }
        self.rest_on(value.mark().map(|mark| mark.choice));
        let kind = value.kind();
        let values: Vec<Value> = match value.plain() {
            Value::Several(values) | Value::List(values) => values.to_vec(),
            Value::IntVec(entries) => entries.iter().map(|&entry| entry.into()).collect(),
            Value::String(text) => {
                text.chars().map(|character| character.to_string().into()).collect()
            }
            Value::Vector(vector) => {
                self.ring()?.entries(vector, places.len()).into_iter().map(Value::poly).collect()
            }
            Value::Ideal(_) | Value::Matrix(_) => {
                value.to_matrix(&*self.ring()?)?.entries.iter().cloned().map(Value::poly).collect()
            }
            _ => vec![value],
        };
        // An intvec goes as far as it reaches, and an ideal may have entries to spare.
        let is_dealt = kind == Type::IntVec || kind == Type::Ideal && values.len() > places.len();
        if values.len() != places.len() && !is_dealt {
            fail!("the assignment has {} targets and {} values", places.len(), values.len());
        }
        // Singular reads a variable only when its turn comes, so `a, b = b, a` swaps nothing.
        let origins = self.origins(right_side, places.len());
        for (index, (place, mut value)) in places.iter().zip(values).enumerate() {
            if let Some(Some(origin)) = origins.get(index).filter(|_| index > 0) {
                value = self.read(origin)?;
            }
            self.store(place.name, &place.path, value, &[])?;
        }
        Ok(())
    }

    /// For each of the `count` values of a right side, the variable that it is, if it is one. Empty
    /// if it is not clear which expression gave which value.
    fn origins(&mut self, right_side: &[Expr], count: usize) -> Vec<Option<Place>> {
        let places_of = |expression| match is_variable(expression).then(|| self.places(expression))
        {
            Some(Ok(places)) => places,
            _ => Vec::new(),
        };
        let places: Vec<Vec<Place>> = right_side.iter().map(places_of).collect();
        if places.iter().map(Vec::len).sum::<usize>() == count {
            places.into_iter().flatten().map(Some).collect()
        } else if places.len() == count {
            places.into_iter().map(|mut own| own.pop()).collect()
        } else {
            Vec::new()
        }
    }

    /// `right_side` gave the value; a map takes the name of its ring from it.
    pub(crate) fn store(
        &mut self,
        name: Name,
        path: &[Step],
        mut value: Value,
        right_side: &[Expr],
    ) -> Outcome<()> {
        let ring = self.ring.as_ref().map(|named| named.ring.clone());
        if let (Value::Several(values), [first, ..]) = (&value, right_side)
            && let Value::Ring(source) = values[0].plain()
            && self.binding(name).is_some_and(|binding| binding.value.kind() == Type::Map)
        {
            let source_name =
                self.single_name(first).map_or_else(|_| "".into(), |name| self.text(name));
            let map = Value::Map(Rc::new(Map {
                source_name,
                source: source.clone(),
                images: Vec::new(),
            }));
            self.observed(value.clone());
            value = map.collected(&values[1..], ring.as_deref())?;
        }
        let value = self.in_normal_form(value)?;
        let mut value = match (value.plain(), self.binding(name).map(|binding| &binding.value)) {
            _ if !path.is_empty() => value,
            (Value::String(text), Some(Value::Proc(_))) => self.procedure_from_text(name, text),
            (_, Some(old @ Value::Record(_))) => self.converted_for(&old.clone(), value)?,
            _ => value,
        };
        if self.choices.are_made {
            self.rest_on(self.binding(name).and_then(|binding| binding.value.choice_along(path)));
        }
        let mut lost = None;
        self.update(name, path, |part, is_typed| {
            if matches!(path.last(), Some(Step::Entry(..))) {
                lost = value.mark().map(|mark| mark.choice);
                value = as_entry(value, part.kind(), ring.as_deref())?;
            }
            // An entry of a list keeps its type only where several values fill it.
            *part = if is_typed || matches!(value, Value::Several(_)) {
                part.assigned(value, ring.as_deref())
            } else {
                Value::None.assigned(value, None)
            }?;
            // Only a variable, an entry of a list and a member can keep a mark.
            let keeps_mark = !is_typed || matches!(path.last(), None | Some(Step::Member(_)));
            if let Some(mark) =
                part.mark().filter(|it| !keeps_mark || matches!(it.settled, Settled::Nothing))
            {
                lost = Some(mark.choice);
                *part = std::mem::take(part).with_mark(None);
            }
            Ok(())
        })?;
        self.note_stored(|| Place { name, path: path.to_vec() });
        if self.choices.are_made {
            self.rest_on(lost);
            self.note_store(name, path.is_empty());
        }
        Ok(())
    }

    /// Under `option(qringNF)`, what is stored or shown is reduced by the quotient ideal.
    pub(super) fn in_normal_form(&self, value: Value) -> Outcome<Value> {
        match self
            .current()
            .filter(|ring| !ring.quotient.is_empty() && self.settings.has_option("qringNF"))
        {
            Some(ring)
                if matches!(
                    value.kind(),
                    Type::Poly | Type::Vector | Type::Ideal | Type::Module | Type::Matrix
                ) =>
            {
                value.map_elements(&mut |element| {
                    Ok(ring.reduce(std::slice::from_ref(element), &[])?.remove(0))
                })
            }
            _ => Ok(value),
        }
    }
}

/// An entry of a matrix takes whatever is a 1×1 matrix.
fn as_entry(value: Value, entry: Type, ring: Current<'_>) -> Outcome<Value> {
    use Type::*;
    let matrix = match (entry, value.kind()) {
        (Int, IntVec | IntMat) => value.convert(IntMat, ring)?,
        (Poly, Ideal | Module | Matrix | IntVec | IntMat) => value.convert(Matrix, ring)?,
        _ => return Ok(value),
    };
    match matrix.plain() {
        Value::IntMat(grid) if grid.entries.len() == 1 => Ok(matrix),
        Value::Matrix(grid) if grid.entries.len() == 1 => Ok(matrix),
        _ => fail!("an entry of a matrix can take only a 1 x 1 matrix"),
    }
}
