//! What the leading monomials of a standard basis tell: dimension, degree, Hilbert series, bases.
//!
//! As in Singular, the argument is trusted to be a standard basis.

use std::rc::Rc;

use itertools::Itertools;
use lasker_engine::{IBig, MonomialModule};
use rustc_hash::FxHashSet;

use super::{Native, NativeCall, kernel, standard};
use crate::algebra::{BaseRing, Generators, Monomial, checked_size};
use crate::error::{Outcome, fail, refuse};
use crate::values::{Type, Value};

pub(super) const NATIVES: &[Native] = &[
    kernel("dim", dimension),
    kernel("vdim", |call| {
        let leads = counted_leads(call)?;
        if leads.dimension() > Some(0) { Ok(Value::Int(-1)) } else { count(leads.degree()) }
    }),
    kernel("mult", |call| count(counted_leads(call)?.degree())),
    kernel("multiplicity", |call| count(counted_leads(call)?.degree())),
    kernel("degree", |call| {
        let (ring, leads) = (call.ring()?, leads(call)?);
        Ok(match leads.is_whole() && !ring.is_global() {
            true => "// dimension (local)   = -1\n// multiplicity = 0".into(),
            false => summary(&ring, &leads).into(),
        })
    }),
    kernel("hilb", hilbert),
    kernel("kbase", monomial_basis),
    standard("weightKB", monomial_basis),
    kernel("indepSet", independent_sets),
];

fn leads(call: &NativeCall<'_, '_>) -> Outcome<MonomialModule> {
    let generators = call.generators(0)?;
    Ok(call.ring()?.leading_module(&generators))
}

/// The same, for the commands that in Singular stop at the last component in use.
fn counted_leads(call: &mut NativeCall<'_, '_>) -> Outcome<MonomialModule> {
    let last = call.generators(0)?.rank.saturating_sub(1);
    if last > 0 && !used_components(call)?.contains(&last) {
        call.machine.note_correction(call.name, "overlooks free components at a module's end");
    }
    leads(call)
}

fn used_components(call: &NativeCall<'_, '_>) -> Outcome<FxHashSet<usize>> {
    let (ring, generators) = (call.ring()?, call.generators(0)?);
    Ok(generators.items.iter().flat_map(|item| ring.monomials(item)).map(|m| m.position).collect())
}

fn count(number: u128) -> Outcome<Value> {
    let Ok(int) = i64::try_from(number) else { refuse!("a count beyond the limit of an int") };
    Ok(int.into())
}

fn dimension(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let ring = call.ring()?;
    let leads = match call.value(0)? {
        Value::Resolution(resolution) => {
            let maps = ring.minimize_complex(resolution.maps.clone())?;
            let length = maps.iter().take_while(|map| map.nonzero().next().is_some()).count();
            call.makes_choice();
            return Ok((length as i64 - 1).into());
        }
        _ if call.count() == 2 => ring
            .with_quotient([&ring.quotient[..], &call.generators(1)?.items].concat())
            .leading_module(&*call.generators(0)?),
        _ => counted_leads(call)?,
    };
    Ok(leads.dimension().map_or(-1, |dimension| dimension as i64).into())
}

fn summary(ring: &BaseRing, leads: &MonomialModule) -> String {
    match (leads.dimension().unwrap_or(0), leads.degree()) {
        (dimension, degree) if !ring.is_global() => {
            format!("// dimension (local)   = {dimension}\n// multiplicity = {degree}")
        }
        (0, degree) => format!("// dimension (affine) = 0\n// degree (affine)  = {degree}"),
        (dimension, degree) => {
            format!("// dimension (proj.)  = {}\n// degree (proj.)   = {degree}", dimension - 1)
        }
    }
}

/// Divides by 1 - t as often as possible, and tells how often.
fn second_series(mut series: Vec<IBig>) -> (Vec<IBig>, usize) {
    let mut divisions = 0;
    while series.len() > 1 && series.iter().sum::<IBig>().is_zero() {
        series.pop();
        (1..series.len()).for_each(|i| series[i] = &series[i] + &series[i - 1]);
        divisions += 1;
    }
    (series, divisions)
}

fn series_text(series: &[IBig], shift: i64) -> String {
    let mut text = String::new();
    for (index, coefficient) in series.iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
        let sign = if *coefficient > IBig::ZERO && !text.is_empty() { "+" } else { "" };
        let digits = coefficient.to_string();
        let bare =
            digits.strip_suffix('1').filter(|sign| matches!(*sign, "" | "-")).unwrap_or(&digits);
        text += &match index as i64 + shift {
            0 => format!("{sign}{digits}"),
            1 => format!("{sign}{bare}t"),
            exponent => format!("{sign}{bare}t{exponent}"),
        };
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

fn hilbert(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    if call.kind(0) == Type::IntVec {
        refuse!("`hilb` of an intvec");
    }
    let (ring, generators, leads) = (call.ring()?, call.generators(0)?, leads(call)?);
    let weights = call.weights_or(2, &vec![1; ring.variable_count()])?;
    if weights.len() != ring.variable_count() || weights.iter().any(|&weight| weight < 1) {
        fail!("`hilb` needs a positive weight for each variable");
    }
    if !ring.quotient.is_empty()
        && call.value(0)?.holds_vectors()
        && used_components(call)?.len() < generators.rank
    {
        call.machine.note_correction(call.name, "overlooks the quotient in a free component");
    }
    let shifts = generators.weights.clone().unwrap_or_default();
    let lowest = shifts.iter().copied().min().unwrap_or(0);
    let mut first = vec![IBig::ZERO];
    for (exponent, coefficient) in leads.hilbert_numerator(&weights, &shifts) {
        let index = checked_size(exponent - i128::from(lowest))?;
        first.resize(first.len().max(index + 1), IBig::ZERO);
        first[index] = coefficient;
    }
    let (second, divisions) = second_series(first.clone());
    match call.values.get(1).map(Value::plain) {
        None => {
            let (count, rest) = (
                ring.variable_count(),
                if leads.is_whole() { 0 } else { ring.variable_count() - divisions },
            );
            let mut text = format!(
                "({}) / (1-t)^{count}\n({}) / (1-t)^{rest}\n",
                series_text(&first, 0),
                series_text(&second, 0)
            );
            if shifts.iter().any(|&shift| shift != 0) {
                text.insert_str(0, &format!("module weights:{}\n", shifts.iter().join(",")));
            }
            call.machine.print_line(&(text + &summary(&ring, &leads)));
            Ok(Value::None)
        }
        Some(Value::Int(1)) => Ok(Value::BigIntVec(Rc::new([first, vec![lowest.into()]].concat()))),
        Some(Value::Int(2)) => {
            Ok(Value::BigIntVec(Rc::new([second, vec![lowest.into()]].concat())))
        }
        Some(Value::Ring(target)) => {
            let (target, name) = (target.clone(), call.text(2)?.to_owned());
            let powers = (0..first.len())
                .map(|exponent| target.monomial(0, &[exponent as u32]))
                .collect_vec();
            let series = target
                .combine(&first.iter().map(|c| target.big_integer(c)).collect_vec(), &powers)?;
            let name = call.machine.intern(&name).into();
            call.machine
                .in_ring(&target, |machine| machine.declare(name, Value::poly(series)))
                .map(|()| Value::None)
        }
        _ => fail!("`hilb` gives the first or the second series"),
    }
}

/// The monomials outside the leading ones: all, or those of one degree.
fn monomial_basis(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, generators, leads) = (call.ring()?, call.generators(0)?, counted_leads(call)?);
    let weights = match call.values.get(2).map(Value::plain) {
        Some(Value::List(both)) => match &both[..] {
            [of_variables] => of_variables.to_ints()?,
            _ => refuse!("`weightKB` with weights of a module"),
        },
        _ => call.weights_or(2, &vec![1; ring.variable_count()])?,
    };
    let shifts = generators.weights.clone().unwrap_or_default();
    let mut found = match call.int_or(1, -1)? {
        ..0 if leads.dimension() > Some(0) => Vec::new(),
        ..0 => checked_size(leads.degree()).map(|_| leads.standard_monomials(u64::MAX))?,
        degree => {
            let bound = checked_size(
                degree.saturating_sub(shifts.iter().copied().min().unwrap_or(0)).max(0),
            )?;
            crate::algebra::checked_binomial(bound + leads.dimension().unwrap_or(0), bound)?;
            let mut found = leads.standard_monomials(bound as u64);
            found.retain(|(position, exponents)| {
                Monomial { position: 0, exponents }.degree(&weights)
                    + shifts.get(*position).unwrap_or(&0)
                    == degree
            });
            found
        }
    };
    found.sort_by(|(i, a), (j, b)| i.cmp(j).then_with(|| b.iter().rev().cmp(a.iter().rev())));
    if call.name == "weightKB" {
        found.reverse();
    }
    let items =
        found.iter().map(|(position, exponents)| ring.monomial(*position, exponents)).collect();
    call.like_first(Generators::new(&ring, items, generators.rank))
}

fn independent_sets(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    /// Of a few of the largest sets, one with early variables is nearly always Singular's.
    const CANDIDATES: usize = 256;
    let (leads, count) = (leads(call)?, call.ring()?.variable_count());
    let mut sets = match call.values.get(1).map(Value::as_int).transpose()? {
        None => leads.independent_sets(CANDIDATES),
        Some(0) => leads.independent_sets(usize::MAX),
        Some(_) => maximal_sets(leads.generators(0), count),
    };
    // Singular lists no empty set, and its libraries test for dimension zero that way.
    sets.retain(|set| set.contains(&true));
    sets.sort_by_key(|set| {
        (set.iter().filter(|&&is_in| !is_in).count(), set.iter().rev().copied().collect_vec())
    });
    let vector = |set: &Vec<bool>| Value::int_vector(set.iter().map(|&is_in| is_in.into()));
    Ok(match call.count() {
        1 => vector(sets.first().unwrap_or(&vec![false; count])),
        _ => Value::list(sets.iter().map(vector)),
    })
}

/// The maximal sets of variables of which no monomial is made, by Berge's algorithm.
fn maximal_sets(monomials: &[Vec<u32>], count: usize) -> Vec<Vec<bool>> {
    monomials.iter().fold(vec![vec![true; count]], |sets, monomial| {
        let support = monomial.iter().positions(|&exponent| exponent > 0).collect_vec();
        let (holding, mut kept): (Vec<_>, Vec<_>) =
            sets.into_iter().partition(|set| support.iter().all(|&v| set[v]));
        let smaller = holding
            .iter()
            .cartesian_product(&support)
            .map(|(set, &left_out)| (0..count).map(|v| set[v] && v != left_out).collect_vec());
        let is_inside = |set: &[bool], other: &[bool]| set.iter().zip(other).all(|(a, b)| a <= b);
        let smaller =
            smaller.filter(|set| !kept.iter().any(|other| is_inside(set, other))).collect_vec();
        kept.extend(smaller);
        kept
    })
}
