//! Reading and writing the parts of a value: `I[2]`, `m[1,2]`, `s.member`.

use std::rc::Rc;

use itertools::Itertools;
use lasker_engine::IBig;

use super::{Current, Record, Type, Value, narrow, required};
use crate::algebra::{BaseRing, Grid, checked_size};
use crate::error::{Outcome, fail, mistake, refuse};

/// The way from a value to one of its parts. Indices count from 1.
#[derive(Clone)]
pub(crate) enum Step {
    Item(i64),
    Entry(i64, i64),
    Member(Rc<str>),
}

impl Step {
    /// The parts that the indices select: an intvec selects several.
    pub(crate) fn all(indices: &[Value]) -> Outcome<Vec<Self>> {
        Ok(match indices {
            [Value::Int(row), Value::Int(column)] => vec![Self::Entry(*row, *column)],
            [items] => items.to_ints()?.into_iter().map(Self::Item).collect(),
            [rows, columns] => {
                let (rows, columns) = (rows.to_ints()?, columns.to_ints()?);
                checked_size(rows.len().saturating_mul(columns.len()))?;
                rows.into_iter()
                    .cartesian_product(columns)
                    .map(|(i, j)| Self::Entry(i, j))
                    .collect()
            }
            _ => fail!("expected one or two indices, but got {}", indices.len()),
        })
    }
}

/// Where the index, counted from 1, lies among `length` items.
#[inline]
pub(crate) fn position(index: i64, length: usize) -> Outcome<usize> {
    match usize::try_from(index) {
        Ok(index) if (1..=length).contains(&index) => Ok(index - 1),
        _ => fail!("the index {index} is outside 1..{length}"),
    }
}

fn cell<T>(matrix: &Grid<T>, row: i64, column: i64) -> Outcome<(usize, usize)> {
    position(row, matrix.rows).and_then(|i| Ok((i, position(column, matrix.columns)?))).map_err(
        |_| {
            mistake!(
                "the entry [{row},{column}] is outside the {} x {} matrix",
                matrix.rows,
                matrix.columns
            )
        },
    )
}

/// The item at `index`, after growing `items` to reach it.
fn grown<T>(items: &mut Vec<T>, index: i64, filler: impl FnMut() -> T) -> Outcome<&mut T> {
    if index < 1 {
        fail!("the index {index} is not positive");
    }
    let length = checked_size(index)?;
    if items.len() < length {
        items.resize_with(length, filler);
    }
    Ok(&mut items[length - 1])
}

fn bytes(text: &str, range: std::ops::Range<usize>) -> Outcome<&str> {
    let Some(part) = text.get(range) else { refuse!("splitting a character of several bytes") };
    Ok(part)
}

/// An index counted from 0, for things that are zero outside their range.
fn unchecked_position(index: i64) -> usize {
    usize::try_from(index.wrapping_sub(1)).unwrap_or(usize::MAX)
}

impl Value {
    /// `self[indices]`
    pub(crate) fn indexed(&self, indices: &[Self], ring: Current<'_>) -> Outcome<Self> {
        match (self.plain(), indices) {
            (Self::Several(values), _) => {
                let mut parts = Vec::new();
                for value in values.iter() {
                    value.indexed(indices, ring)?.spread_into(&mut parts);
                }
                Ok(Self::several(parts))
            }
            (_, &[Self::Int(index)]) => self.part(&Step::Item(index), ring),
            (Self::Poly(poly), [Self::IntVec(indices)]) => {
                let ring = required(ring)?;
                let terms = indices
                    .iter()
                    .unique()
                    .map(|&index| ring.nth_term(poly, unchecked_position(index)));
                Ok(Self::poly(ring.sum(&terms.collect_vec())))
            }
            (Self::Vector(vector), [Self::IntVec(indices)]) => Ok(Self::vector(
                required(ring)?.filter(vector, |m| indices.contains(&(m.position as i64 + 1))),
            )),
            _ => {
                let parts = Step::all(indices)?.into_iter().map(|step| self.part(&step, ring));
                Ok(Self::several(parts.collect::<Outcome<_>>()?))
            }
        }
    }

    pub(crate) fn part(&self, step: &Step, ring: Current<'_>) -> Outcome<Self> {
        Ok(match (self.plain(), step) {
            (Self::List(items), &Step::Item(i)) => items[position(i, items.len())?].clone(),
            (Self::IntVec(entries), &(Step::Item(i) | Step::Entry(i, 1))) => {
                entries[position(i, entries.len())?].into()
            }
            (Self::BigIntVec(entries), &Step::Item(i)) => {
                entries[position(i, entries.len())?].clone().into()
            }
            (Self::Ideal(ideal), &(Step::Item(i) | Step::Entry(1, i))) => {
                Self::poly(ideal.items[position(i, ideal.items.len())?].clone())
            }
            (Self::Module(module), &Step::Item(i)) => {
                Self::vector(module.items[position(i, module.items.len())?].clone())
            }
            (Self::Map(map), &Step::Item(i)) => {
                Self::poly(map.images[position(i, map.images.len())?].clone())
            }
            (Self::Resolution(_), Step::Item(_)) => Self::List(self.to_list()?).part(step, ring)?,
            (Self::Int(int), &Step::Item(i)) => position(i, 1).map(|_| Self::Int(*int))?,
            (Self::BigInt(_) | Self::Number(_) | Self::Poly(_), &Step::Item(i)) => {
                let ring = required(ring)?;
                Self::poly(ring.nth_term(&*self.to_element(ring)?, unchecked_position(i)))
            }
            (Self::Vector(vector), &(Step::Item(i) | Step::Entry(i, 1))) => {
                Self::poly(required(ring)?.entry(vector, unchecked_position(i)))
            }
            (Self::Matrix(matrix) | Self::SparseMatrix(matrix), &Step::Item(j)) => {
                Self::vector(required(ring)?.vector(matrix.column(position(j, matrix.columns)?)))
            }
            (Self::String(text), &Step::Item(i)) => match position(i, text.len()) {
                Ok(at) => bytes(text, at..at + 1)?.into(),
                Err(_) => "".into(),
            },
            (Self::String(text), &Step::Entry(start, length)) => {
                let (start, length) = (position(start, text.len())?, checked_size(length.max(0))?);
                let part = bytes(text, start..text.len().min(start + length))?;
                (part.to_owned() + &" ".repeat(length - part.len())).into()
            }
            (Self::IntMat(matrix), &Step::Entry(i, j)) => matrix[cell(matrix, i, j)?].into(),
            (Self::BigIntMat(matrix), &Step::Entry(i, j)) => {
                matrix[cell(matrix, i, j)?].clone().into()
            }
            (Self::Module(module), &Step::Entry(i, j)) => {
                let column = &module.items[position(j, module.items.len())?];
                Self::poly(required(ring)?.entry(column, position(i, module.rank)?))
            }
            (Self::Matrix(matrix) | Self::SparseMatrix(matrix), &Step::Entry(i, j)) => {
                Self::poly(matrix[cell(matrix, i, j)?].clone())
            }
            (Self::Record(record), Step::Member(name)) => record.member(name, ring)?,
            (other, Step::Member(name)) => {
                fail!("a value of type `{}` has no member `{name}`", other.type_name())
            }
            (other, _) => {
                fail!("a value of type `{}` cannot be indexed like this", other.type_name())
            }
        })
    }

    /// Lets `change` act on the part at the end of `path`, and tells it whether that part must keep
    /// its type. Lists, ideals and intvecs grow to reach it.
    pub(crate) fn update(
        &mut self,
        path: &[Step],
        ring: Option<&Rc<BaseRing>>,
        change: impl FnOnce(&mut Self, bool) -> Outcome<()>,
    ) -> Outcome<()> {
        let current = ring.map(Rc::as_ref);
        let Some((step, rest)) = path.split_first() else { return change(self, true) };
        match (self.plain_mut(), step) {
            (Self::List(items), &Step::Item(index)) if rest.is_empty() => {
                let items = Rc::make_mut(items);
                let result = change(grown(items, index, Self::default)?, false);
                while matches!(items.last(), Some(Self::None)) {
                    items.pop();
                }
                result
            }
            (Self::List(items), &Step::Item(index)) => {
                let at = position(index, items.len())?;
                Rc::make_mut(items)[at].update(rest, ring, change)
            }
            (Self::Record(record), Step::Member(name)) => {
                let record = Rc::make_mut(record);
                let index = record.index_of(name)?;
                let is_typed = record.kind.members[index].1 != "def";
                let mut member = record.member(name, current).or_else(|stop| match rest {
                    [] => Self::initial(record.members[index].0.kind(), current),
                    _ => Err(stop),
                })?;
                record.members[index].0 = Self::None;
                let result = match rest {
                    [] => change(&mut member, is_typed),
                    _ => member.update(rest, ring, change),
                };
                let owner = ring.filter(|_| member.belongs_to_ring()).cloned();
                record.members[index] = (member, owner);
                result
            }
            (whole, _) if rest.is_empty() => {
                let mut part = match (&*whole, step) {
                    (Self::Ideal(_) | Self::Map(_), Step::Item(_)) => {
                        Self::initial(Type::Poly, current)
                    }
                    (Self::Module(_), Step::Item(_)) => Self::initial(Type::Vector, current),
                    (Self::IntVec(_), Step::Item(_)) => Ok(Self::Int(0)),
                    (Self::BigIntVec(_), Step::Item(_)) => Ok(IBig::ZERO.into()),
                    _ => whole.part(step, current),
                }?;
                change(&mut part, true)?;
                whole.store(step, &part, current)
            }
            (whole, _) => {
                fail!("cannot assign to this part of a value of type `{}`", whole.type_name())
            }
        }
    }

    /// Writes an entry, which has the right type already.
    fn store(&mut self, step: &Step, part: &Self, ring: Current<'_>) -> Outcome<()> {
        let element = || part.to_element(required(ring)?).map(Rc::unwrap_or_clone);
        match (self, step) {
            (Self::IntVec(entries), &Step::Item(i)) => {
                *grown(Rc::make_mut(entries), i, || 0)? = narrow(part.as_int()?)
            }
            (Self::BigIntVec(entries), &Step::Item(i)) => {
                *grown(Rc::make_mut(entries), i, IBig::default)? = part.to_big_int()?;
            }
            (Self::Ideal(generators) | Self::Module(generators), &Step::Item(i)) => {
                let (generators, ring, element) =
                    (Rc::make_mut(generators), required(ring)?, element()?);
                generators.rank = generators.rank.max(element.rank());
                generators.forget();
                *grown(&mut generators.items, i, || ring.zero())? = element;
            }
            (Self::Map(map), &Step::Item(i)) => {
                let ring = required(ring)?;
                *grown(&mut Rc::make_mut(map).images, i, || ring.zero())? = element()?;
            }
            (Self::String(text), &Step::Item(i)) => {
                let at = position(i, text.len())?;
                bytes(text, at..at + 1)?;
                Rc::make_mut(text)
                    .replace_range(at..=at, bytes(part.as_str()?, 0..part.as_str()?.len().min(1))?);
            }
            // A vector's entries cannot be set. Libraries try to make room in a new one this way.
            (Self::Vector(vector), Step::Item(_)) if vector.is_zero() && element()?.is_zero() => {}
            (Self::IntMat(matrix), &Step::Entry(i, j)) => {
                let at = cell(matrix, i, j)?;
                Rc::make_mut(matrix)[at] = narrow(part.as_int()?);
            }
            (Self::BigIntMat(matrix), &Step::Entry(i, j)) => {
                let at = cell(matrix, i, j)?;
                Rc::make_mut(matrix)[at] = part.to_big_int()?;
            }
            (Self::Matrix(matrix) | Self::SparseMatrix(matrix), &Step::Entry(i, j)) => {
                let at = cell(matrix, i, j)?;
                Rc::make_mut(matrix)[at] = element()?;
            }
            (whole, _) => {
                fail!("cannot assign to this part of a value of type `{}`", whole.type_name())
            }
        }
        Ok(())
    }
}

impl Record {
    pub(super) fn index_of(&self, name: &str) -> Outcome<usize> {
        let index = self.kind.members.iter().rposition(|(member, _)| member == name);
        index.ok_or_else(|| mistake!("the type `{}` has no member `{name}`", self.kind.name))
    }

    /// A member, or under `r_` and its name the member's ring.
    fn member(&self, name: &str, ring: Current<'_>) -> Outcome<Value> {
        let index = self.index_of(name);
        if let (Err(_), Some(member)) = (&index, name.strip_prefix("r_")) {
            let owner = self.members[self.index_of(member)?].1.clone();
            return owner
                .map(Value::Ring)
                .ok_or_else(|| mistake!("the member `{member}` has no ring yet"));
        }
        let index = index?;
        match &self.members[index] {
            (_, Some(owner)) if !ring.is_some_and(|ring| std::ptr::eq(ring, &**owner)) => {
                fail!("the member `{name}` belongs to another ring than the current one")
            }
            (Value::None, _) => Value::initial(
                Type::from_name(&self.kind.members[index].1).unwrap_or(Type::Def),
                ring,
            ),
            (value, _) => Ok(value.clone()),
        }
    }
}
