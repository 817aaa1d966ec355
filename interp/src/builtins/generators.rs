//! Making, sorting and thinning out lists of generators.

use itertools::Itertools;

use super::{Native, NativeCall, kernel};
use crate::algebra::{BaseRing, Element, Generators};
use crate::error::{Outcome, fail};
use crate::values::{Type, Value};

pub(super) const NATIVES: &[Native] = &[
    kernel("maxideal", |call| {
        let ring = call.ring()?;
        let degree = crate::algebra::checked_size(call.int(0)?.max(0))?;
        let mut power = Generators::new(&ring, ring.all_variables(), 1).power(&ring, degree)?;
        if degree > 1 {
            power.items.reverse();
        }
        Ok(Value::Ideal(power.standard().into()))
    }),
    kernel("freemodule", |call| {
        let (ring, rank) = (call.ring()?, call.size(0)?);
        let basis = match rank {
            0 => Generators::without_columns(0),
            _ => Generators::new(&ring, (0..rank).map(|i| ring.unit_vector(i)).collect(), rank),
        };
        Ok(Value::Module(basis.standard().into()))
    }),
    kernel("align", align),
    kernel("simplify", simplify),
    kernel("sortvec", sorting),
    kernel("interred", interreduce),
];

fn align(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let shift = call.int(1)?;
    crate::algebra::checked_size(shift.unsigned_abs())?;
    let moved = |position: usize| position.checked_add_signed(shift as isize);
    let ring = call.ring()?;
    if call
        .generators(0)?
        .items
        .iter()
        .flat_map(|item| ring.monomials(item))
        .any(|m| moved(m.position).is_none())
    {
        fail!("`align` would move an entry before the first position");
    }
    call.map_first(|ring, vector| Ok(ring.map_numerator(vector, |poly| poly.map_positions(moved))))
}

/// The bits of the second argument: 1 makes monic, 2 drops zeros, and 4, 8, 16 and 32 turn into zero
/// the copies, the multiples, and those whose leading monomial equals or is divisible by another.
fn simplify(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, flags) = (call.ring()?, call.int(1)?);
    let monic = |item: &Element| if flags & 1 != 0 { ring.monic(item) } else { Ok(item.clone()) };
    if !matches!(call.kind(0), Type::Ideal | Type::Module) {
        return call.map_first(|_, element| monic(element));
    }
    if flags & (16 | 32) != 0 {
        call.sees_generators();
    }
    let generators = call.generators(0)?;
    let mut items = generators.items.clone();
    if flags & 32 != 0 {
        let leads = generators.items.iter().map(|item| ring.lead_monomial(item)).collect_vec();
        for (index, lead) in
            leads.iter().enumerate().filter_map(|(index, lead)| Some((index, (*lead)?)))
        {
            if leads.iter().enumerate().any(|(i, other)| {
                other.is_some_and(|o| o.divides(lead) && (o != lead || i < index))
            }) {
                items[index] = ring.zero();
            }
        }
    }
    let mut seen = rustc_hash::FxHashSet::default();
    for item in items.iter_mut().filter(|_| flags & (4 | 8 | 16) != 0) {
        let key = match flags {
            _ if flags & 16 != 0 => ring.monic(&ring.nth_term(item, 0))?,
            _ if flags & 8 != 0 => ring.monic(item)?,
            _ => item.clone(),
        };
        if !seen.insert(key) {
            *item = ring.zero();
        }
    }
    let items =
        items.iter().filter(|item| flags & 2 == 0 || !item.is_zero()).map(monic).try_collect()?;
    call.like_first(Generators::new(&ring, items, generators.rank))
}

fn sorting(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, generators) = (call.ring()?, call.generators(0)?);
    let items = &generators.items;
    let sorted = (0..items.len())
        .filter(|&index| !items[index].is_zero())
        .sorted_by(|&a, &b| ring.compare_for_sorting(&items[a], &items[b]))
        .map(|index| index as i64 + 1);
    Ok(Value::int_vector(sorted.pad_using(items.len(), |_| 0)))
}

/// No leading monomial of the result divides another; under `option(redSB)`, nor any term.
fn interreduce(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, generators) = (call.ring()?, call.generators(0)?);
    let mut pending = generators.nonzero().cloned().collect_vec();
    let mut kept: Vec<Element> = Vec::new();
    let order = |a: &Element, b: &Element| ring.compare_by_size(a, b);
    // The least is last, and of two with one leading monomial the earlier.
    pending.sort_by(order);
    pending.reverse();
    while let Some(next) = pending.pop() {
        let reduced = ring.reduce_lead(&next, &kept)?;
        if !reduced.is_zero() {
            let newest = [ring.normalized(&reduced)?];
            for displaced in kept.extract_if(.., |other| has_reducible_lead(&ring, other, &newest))
            {
                let place = pending.partition_point(|other| order(other, &displaced).is_gt());
                pending.insert(place, displaced);
            }
            kept.extend(newest);
        }
    }
    kept.sort_by(order);
    for index in
        (0..kept.len()).filter(|_| ring.is_global() && call.machine.settings.has_option("redSB"))
    {
        kept[index] = ring.normalized(&ring.reduce(&kept[index..=index], &kept[..index])?[0])?;
    }
    call.like_first(Generators::new(&ring, kept, generators.rank))
}

fn has_reducible_lead(ring: &BaseRing, element: &Element, divisors: &[Element]) -> bool {
    ring.lead_monomial(element).is_some_and(|lead| {
        divisors
            .iter()
            .filter_map(|divisor| ring.lead_monomial(divisor))
            .any(|other| other.divides(lead))
            || ring
                .quotient
                .iter()
                .filter_map(|relation| ring.lead_monomial(relation))
                .any(|other| lead.over(other).is_some())
    })
}
