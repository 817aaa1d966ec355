//! Free resolutions, their Betti numbers, and Ext.

use std::collections::BTreeMap;
use std::rc::Rc;

use itertools::Itertools;

use super::{Native, NativeCall, kernel, standard, substitute};
use crate::algebra::{BaseRing, Element, Generators, Grid, Resolution, checked_size};
use crate::error::{Outcome, fail, refuse};
use crate::values::{Type, Value};

pub(super) const NATIVES: &[Native] = &[
    kernel("mres", |call| Ok(resolve(call, Kind::Minimal)?.into())),
    kernel("mres_map", |call| {
        let resolution = resolve(call, Kind::Minimal)?;
        let change = call.ring()?.lift(&*call.generators(0)?, &resolution.maps[0].items)?.0;
        call.store(2, Value::SparseMatrix(Rc::new(change)))?;
        Ok(resolution.into())
    }),
    kernel("nres", |call| Ok(resolve(call, Kind::OfGenerators)?.into())),
    kernel("sres", |call| Ok(resolve(call, Kind::OfGenerators)?.into())),
    kernel("fres", |call| {
        if call.count() == 3 && call.text(2)? != "complete" {
            refuse!("`fres` with \"{}\"", call.text(2)?);
        }
        Ok(resolve(call, Kind::OfGenerators)?.into())
    }),
    kernel("lres", graded_resolution),
    kernel("hres", graded_resolution),
    kernel("kres", graded_resolution),
    standard("res", any_resolution),
    kernel("minres", minimize),
    kernel("minbase", |call| {
        let (ring, generators) = (call.ring()?, call.generators(0)?);
        if !has_minimal_resolution(&ring, &generators) {
            call.makes_choice();
        }
        call.like_first(ring.minimal_generators(&generators)?)
    }),
    kernel("mstd", |call| {
        let (ring, generators) = (call.ring()?, call.generators(0)?);
        let basis = ring.standard_basis(&generators)?;
        let is_graded = generators.homogeneous_weights(&ring, &ring.weights).is_some();
        let minimal = ring.minimal_generators(if is_graded { &basis } else { &generators })?;
        Ok(Value::list([call.like_first(basis)?, call.like_first(minimal)?]))
    }),
    kernel("prune", |call| {
        Ok(Value::Module(Rc::new(call.ring()?.pruned(&*call.generators(0)?)?.0)))
    }),
    kernel("betti", betti),
    kernel("regularity", regularity),
    substitute("homolog.lib", "Ext_R", ext),
];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Minimal,
    /// The first map is onto the generators as they are.
    OfGenerators,
}

fn resolve(call: &mut NativeCall<'_, '_>, kind: Kind) -> Outcome<Resolution> {
    let (ring, generators) = (call.ring()?, call.generators(0)?);
    let (count, mut length) = (ring.variable_count(), call.size(1)?);
    if length == 0 && !ring.quotient.is_empty() {
        length = if call.name == "mres" { count + 2 } else { count };
        let warning = format!(
            "// ** full resolution in a qring may be infinite, setting max length to {length}"
        );
        call.machine.print_line(&warning);
    }
    // Syzygies that are not homogeneous can miss that a module is free, and then never end.
    let bound = if length == 0 { 2 * count + 2 } else { length };
    let mut maps = ring.resolve(&generators, bound, kind == Kind::OfGenerators)?;
    if length == 0 && maps.len() == bound {
        if !ring.is_polynomial_ring() || kind == Kind::OfGenerators {
            refuse!("a full resolution beyond the limit of {bound} steps");
        }
        maps = ring.resolve_by_schreyer(&generators, usize::MAX)?;
    }
    let mut shifts =
        generators.weights.clone().or_else(|| generators.homogeneous_weights(&ring, &ring.weights));
    for map in &mut maps {
        let degrees = shifts.as_ref().map(|shifts| map.degrees(&ring, shifts));
        map.weights = std::mem::replace(&mut shifts, degrees);
    }
    let size = if length == 0 { count.max(maps.len() + 1) } else { length };
    while maps.len() < size {
        // The complex stays exact, which libraries rely on: after a zero map comes the identity.
        let last = &maps[maps.len() - 1];
        let rank = last.items.len();
        let kernel =
            (0..rank).filter(|_| last.nonzero().next().is_none()).map(|i| ring.unit_vector(i));
        maps.push(Generators::new(&ring, kernel.collect(), rank));
    }
    Ok(Resolution {
        maps,
        of_ideal: !call.value(0)?.holds_vectors(),
        is_minimal: kind == Kind::Minimal,
    })
}

/// Whether the numbers of minimal generators and syzygies depend on nothing but the span.
fn has_minimal_resolution(ring: &BaseRing, generators: &Generators) -> bool {
    ring.is_local() || generators.homogeneous_weights(ring, &ring.weights).is_some()
}

fn is_graded(call: &NativeCall<'_, '_>) -> Outcome<bool> {
    let ring = call.ring()?;
    Ok(ring.quotient.is_empty()
        && call.generators(0)?.homogeneous_weights(&ring, &ring.weights).is_some())
}

fn graded_resolution(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    if !is_graded(call)? {
        fail!("`{}` needs homogeneous input, and no quotient ring", call.name);
    }
    let mut resolution = resolve(call, Kind::Minimal)?;
    // Singular's graded methods give the first syzygies a negative leading coefficient.
    if let Some(syzygies) = resolution.maps.get_mut(1) {
        *syzygies = syzygies.try_map(|syzygy| Ok(syzygy.negated()))?;
    }
    Ok(resolution.into())
}

/// It is always as small as `mres` makes it, but is called minimal only where Singular's is.
fn any_resolution(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    if call.int(1)? < 0 {
        call.values[1] = Value::Int(0);
    }
    if call.int(1)? == 0 && !call.value(0)?.holds_vectors() && is_graded(call)? {
        return graded_resolution(call);
    }
    let is_minimal = call.count() > 2;
    Ok(Resolution { is_minimal, ..resolve(call, Kind::Minimal)? }.into())
}

fn minimize(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let ring = call.ring()?;
    let given = call.value(0)?.to_resolution(&ring)?;
    let maps = ring.minimize_complex(given.maps.clone())?;
    let minimal: Value = Resolution { maps, is_minimal: true, of_ideal: given.of_ideal }.into();
    Ok(if call.kind(0) == Type::List { Value::List(minimal.to_list()?) } else { minimal })
}

/// The counts that are not zero, by row and column of the table. Degrees are those of leading terms.
fn betti_numbers(
    call: &NativeCall<'_, '_>,
    is_minimized: bool,
) -> Outcome<BTreeMap<(i64, usize), i64>> {
    let ring = call.ring()?;
    let resolution = call.value(0)?.to_resolution(&ring)?;
    let first = &resolution.maps[0];
    let mut shifts = first
        .weights
        .clone()
        .or_else(|| first.homogeneous_weights(&ring, &ring.weights))
        .unwrap_or_default();
    shifts.resize(first.rank, 0);
    let mut counts = BTreeMap::new();
    let mut add = |degree: i64, column: usize, amount| {
        *counts.entry((degree - column as i64, column)).or_insert(0) += amount
    };
    shifts.iter().for_each(|&degree| add(degree, 0, 1));
    // A zero generator has no degree, and the syzygy that says so does not count.
    let mut targets = shifts.into_iter().map(Some).collect_vec();
    for (level, map) in
        resolution.maps.iter().enumerate().take_while(|(_, map)| map.nonzero().next().is_some())
    {
        if map.items.iter().any(|item| item.rank() > targets.len()) {
            fail!("the argument of `{}` is not a resolution", call.name);
        }
        let degree = |item: &Element| {
            ring.monomials(item)
                .find_map(|term| Some(term.degree(&ring.weights) + targets[term.position]?))
        };
        let sources = map.items.iter().map(degree).collect_vec();
        sources.iter().flatten().for_each(|&degree| add(degree, level + 1, 1));
        if is_minimized {
            // Singular cancels such a generator as if it were a unit.
            let has_stray_constant = |(item, &degree): (&Element, &Option<i64>)| {
                ring.monomials(item)
                    .any(|term| term.total_degree() == 0 && targets[term.position] != degree)
            };
            if level == 0 && map.items.iter().zip(&sources).any(has_stray_constant) {
                refuse!("`betti` of an inhomogeneous generator with a constant term");
            }
            let constants = |(item, &degree): (_, &Option<i64>)| {
                ring.filter(item, |term| {
                    term.total_degree() == 0 && targets[term.position] == degree
                })
            };
            let constants = map.items.iter().zip(&sources).map(constants).collect();
            for degree in ring
                .eliminate_units(constants, BaseRing::is_constant)?
                .pivots
                .iter()
                .filter_map(|pivot| sources[pivot.1])
            {
                add(degree, level, -1);
                add(degree, level + 1, -1);
            }
        }
        targets = sources;
    }
    counts.retain(|_, count| *count != 0);
    Ok(counts)
}

fn regularity(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let resolution = call.value(0)?.to_resolution(&*call.ring()?)?;
    let first = &resolution.maps[0];
    if resolution.maps.len() > 1 && (1..first.items.len()).contains(&first.nonzero().count()) {
        // Singular 4.4.1 gives too large a number here.
        refuse!("`regularity` of a resolution that starts with a zero among its generators");
    }
    let counts = betti_numbers(call, false)?;
    if !resolution.is_minimal && betti_numbers(call, true).ok().as_ref() != Some(&counts) {
        call.makes_choice();
    }
    Ok(counts.keys().map(|&(row, _)| row + 1).max().unwrap_or(0).into())
}

fn betti(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, is_minimized) = (call.ring()?, call.int_or(1, 1)? != 0);
    let resolution = call.value(0)?.to_resolution(&ring)?;
    if !(is_minimized || resolution.is_minimal)
        || !has_minimal_resolution(&ring, &resolution.maps[0])
    {
        call.sees_generators();
    }
    let counts = betti_numbers(call, is_minimized)?;
    let (top, bottom) = counts.keys().map(|&(row, _)| row).minmax().into_option().unwrap_or((0, 0));
    let columns = counts.keys().map(|&(_, column)| column + 1).max().unwrap_or(1);
    let count =
        |row: usize, column| Ok(counts.get(&(top + row as i64, column)).copied().unwrap_or(0));
    let table = Grid::try_from_fn(checked_size(bottom - top + 1)?, columns, count)?;
    Ok(Value::from(table).with_attribute("rowShift", top.into()))
}

/// Generators of Extᵏ(F/A, R) in the dual of Fₖ, and their relations.
fn ext_presentation(
    ring: &BaseRing,
    generators: &Generators,
    k: usize,
) -> Outcome<(Vec<Element>, Generators)> {
    if ring.is_polynomial_ring() {
        let (cover, relations) = ring.span(generators).ext(k)?.presentation()?;
        return Ok((
            cover.columns().iter().map(|column| ring.element(column.clone())).collect(),
            ring.image(&relations)?,
        ));
    }
    let mut maps = ring.resolve(generators, k + 1, false)?;
    maps.retain(|map| map.nonzero().next().is_some());
    let Some(rank) =
        k.checked_sub(1).map_or(Some(generators.rank), |last| Some(maps.get(last)?.items.len()))
    else {
        return Ok((Vec::new(), Generators::new(ring, Vec::new(), 0)));
    };
    let dual = |map: &Generators| -> Outcome<Generators> {
        let rows = ring.columns_of(&ring.matrix_of(&map.items, map.rank)?.transposed());
        Ok(Generators::new(ring, rows, map.items.len()))
    };
    let cycles = match maps.get(k) {
        Some(next) => ring.syzygies(&dual(next)?)?,
        None => Generators::new(
            ring,
            (0..rank).map(|position| ring.unit_vector(position)).collect(),
            rank,
        ),
    };
    let boundaries =
        if k == 0 { Generators::new(ring, Vec::new(), rank) } else { dual(&maps[k - 1])? };
    let (relations, kept) = ring.pruned(&ring.modulo(&cycles, &boundaries)?)?;
    Ok((kept.iter().map(|&index| cycles.items[index].clone()).collect(), relations))
}

/// A presentation of one Ext module, its standard basis, and a basis of it over the field.
fn ext_parts(call: &mut NativeCall<'_, '_>, k: i64) -> Outcome<[Value; 3]> {
    let ring = call.ring()?;
    let (cover, mut relations) = match usize::try_from(k) {
        Ok(k) => ext_presentation(&ring, &*call.generators(1)?, checked_size(k)?)?,
        Err(_) => (Vec::new(), Generators::new(&ring, Vec::new(), 0)),
    };
    if cover.is_empty() {
        relations = Generators::new(&ring, vec![ring.one()], 1);
    }
    let basis = ring.standard_basis(&relations)?;
    let (leads, mut elements) = (ring.leading_module(&basis), Vec::new());
    let mut report =
        format!("// dimension of Ext^{k}:  {}\n", leads.dimension().map_or(-1, |d| d as i64));
    if leads.dimension() == Some(0) {
        report += &format!("// vdim of Ext^{k}:       {}\n", checked_size(leads.degree())?);
        for (position, exponents) in leads.standard_monomials(u64::MAX) {
            elements.push(ring.mul(&ring.monomial(0, &exponents), &cover[position])?);
        }
    }
    if call.machine.settings.print_level >= call.machine.level() as i64 {
        call.machine.print_line(if k < 0 { "// Ext^i=0 for i<0!" } else { &report });
    }
    let elements = Generators::new(&ring, elements, 1);
    let matrix = ring.matrix_of(&elements.items, elements.rank)?;
    Ok([Value::Module(Rc::new(relations)), Value::Module(Rc::new(basis)), matrix.into()])
}

fn ext(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let all: Vec<[Value; 3]> =
        call.ints(0)?.into_iter().map(|k| ext_parts(call, k)).try_collect()?;
    let part = |index: usize| match &all[..] {
        [only] => only[index].clone(),
        several => Value::list(several.iter().map(|parts| parts[index].clone())),
    };
    Ok(if call.kind(2) == Type::Int { Value::list((0..3).map(part)) } else { part(0) })
}
