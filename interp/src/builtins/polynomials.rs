//! Degrees, leading terms, derivatives, truncation and substitution.

use itertools::Itertools;
use lasker_engine::MAX_EXPONENT;

use super::{Native, NativeCall, attributes, kernel};
use crate::algebra::{BaseRing, Element, Generators, Grid};
use crate::error::{Outcome, fail, refuse};
use crate::values::{Type, Value};

pub(super) const NATIVES: &[Native] = &[
    kernel("deg", degree),
    kernel("ord", |call| {
        let (ring, element) = (call.ring()?, call.element(0)?);
        let weights = ring.shown_weights(call.name)?;
        Ok(ring.lead_monomial(&element).map_or(-1, |lead| lead.degree(weights)).into())
    }),
    kernel("lead", |call| match call.map_first(|ring, element| Ok(ring.nth_term(element, 0)))? {
        Value::Ideal(leads) | Value::Module(leads) => {
            call.like_first(std::rc::Rc::unwrap_or_clone(leads).standard())
        }
        term => Ok(term),
    }),
    kernel("leadcoef", |call| Ok(Value::number(call.ring()?.lead_coefficient(&*call.element(0)?)))),
    kernel("leadmonom", |call| {
        call.map_first(|ring, element| {
            Ok(ring
                .lead_monomial(element)
                .map_or(ring.zero(), |m| ring.monomial(m.position, m.exponents)))
        })
    }),
    kernel("leadexp", lead_exponents),
    kernel("monomial", monomial),
    kernel("gen", |call| match call.size(0)? {
        0 => fail!("`gen` counts from 1"),
        position => Ok(Value::vector(call.ring()?.unit_vector(position - 1))),
    }),
    kernel("cleardenom", |call| {
        if call.ring()?.is_algebraic() {
            call.makes_choice();
        }
        call.map_first(without_denominators)
    }),
    kernel("diff", derivative),
    kernel("contract", |call| pairing(call, false)),
    kernel("jacob", jacobian),
    kernel("jet", jet),
    kernel("homog", homogenize),
    kernel("subst", substitute),
    kernel("univariate", |call| {
        Ok(Value::Int(match call.ring()?.support([&*call.element(0)?])[..] {
            [] => -1,
            [variable] => variable as i64 + 1,
            _ => 0,
        }))
    }),
    kernel("variables", |call| {
        let ring = call.ring()?;
        Ok(Value::ideal(
            &ring,
            ring.support(&call.matrix(0)?.entries).into_iter().map(|v| ring.variable(v)).collect(),
        ))
    }),
];

/// Modulo a prime, a sum of terms keeps its leading residue but for the sign.
fn without_denominators(ring: &BaseRing, element: &Element) -> Outcome<Element> {
    let field = ring.field();

    if field.characteristic() == 0 || ring.term_count(element) < 2 {
        return ring.primitive(element);
    }
    let lead = element.numerator().term(0).coefficient;
    let scaled =
        if ring.is_algebraic() { element.clone() } else { ring.primitive(element)?.scaled(lead) };
    let has_sign = !ring.is_algebraic() || ring.lead_coefficient(element).scalar().is_some();
    Ok(if has_sign && field.representative(lead).is_negative() { scaled.negated() } else { scaled })
}

fn degree(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let ring = call.ring()?;
    let weights = match call.kind(1) {
        Type::IntVec => call.ints(1)?,
        _ => ring.shown_weights(call.name)?.to_vec(),
    };
    Ok(match &call.value(0)?.clone() {
        Value::Matrix(matrix) => {
            let degrees = matrix.entries.iter().map(|entry| ring.degree(entry, &weights));
            let highest = degrees.clone().max().flatten();
            if degrees.take(matrix.columns).max().flatten() != highest {
                call.machine.note_correction(call.name, "looks only at the first row");
            }
            highest
        }
        Value::Vector(vector) if call.count() == 1 && is_degree_of_leading_entry(&ring) => {
            let lead = ring.lead_monomial(vector).map(|lead| lead.position);
            ring.monomials(vector)
                .filter(|m| Some(m.position) == lead)
                .map(|m| m.degree(&weights))
                .max()
        }
        _ => ring.degree(&*call.element(0)?, &weights),
    }
    .unwrap_or(-1)
    .into())
}

/// Where the position decides first, Singular measures only a vector's leading entry, unless the
/// ordering is plainly lexicographic.
fn is_degree_of_leading_entry(ring: &BaseRing) -> bool {
    let is_lexicographic =
        matches!(&ring.blocks[1..], [only] if matches!(only.name, "lp" | "ls" | "ip" | "is"));
    ring.blocks[0].is_component() && !is_lexicographic
}

fn lead_exponents(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, element) = (call.ring()?, call.element(0)?);
    let lead = ring.lead_monomial(&element);
    let exponents =
        (0..ring.variable_count()).map(|v| lead.map_or(0, |lead| lead.exponents[v].into()));
    let position =
        (call.kind(0) == Type::Vector).then(|| lead.map_or(0, |lead| lead.position as i64 + 1));
    Ok(Value::int_vector(exponents.chain(position)))
}

/// One more entry than there are variables gives the position of a vector.
fn monomial(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let ring = call.ring()?;
    let Ok(mut exponents) =
        call.ints(0)?.into_iter().map(u32::try_from).collect::<Result<Vec<_>, _>>()
    else {
        fail!("`monomial` takes no negative exponent");
    };
    let position =
        exponents.get(ring.variable_count()).and_then(|position| position.checked_sub(1));
    exponents.truncate(ring.variable_count());
    Ok(match position {
        Some(position) => {
            Value::vector(ring.monomial(crate::algebra::checked_size(position)?, &exponents))
        }
        None => Value::poly(ring.monomial(0, &exponents)),
    })
}

fn derivative(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    if call.kind(1) == Type::Ideal {
        return pairing(call, true);
    }
    let ring = call.ring()?;
    let index = match ring.as_variable(&*call.element(1)?) {
        Some(parameter) if parameter >= ring.variable_count() && !ring.is_algebraic() => parameter,
        _ => call.variable(1)?,
    };
    call.map_first(|ring, element| Ok(ring.derivative(element, index)))
}

/// Lets each generator of the first ideal act on each of the second, by derivatives or by division.
fn pairing(call: &NativeCall<'_, '_>, differentiates: bool) -> Outcome<Value> {
    let (ring, operators, operands) = (call.ring()?, call.generators(0)?, call.generators(1)?);
    let act = |operator: &Element, operand: &Element| {
        let terms = ring.terms(operator).map(|(coefficient, monomial)| {
            let mut image = operand.clone();
            for (variable, &exponent) in
                monomial.exponents.iter().enumerate().filter(|_| differentiates)
            {
                let steps = exponent.min(image.numerator().degree_in(variable) + 1);
                image = (0..steps).fold(image, |image, _| ring.derivative(&image, variable));
            }
            if !differentiates {
                image = ring.quotient_of(&image, &ring.monomial(0, monomial.exponents))?;
            }
            ring.mul(&coefficient, &image)
        });
        Ok(ring.sum(&terms.collect::<Outcome<Vec<_>>>()?))
    };
    Ok(Grid::try_from_fn(operators.items.len(), operands.items.len(), |i, j| {
        act(&operators.items[i], &operands.items[j])
    })?
    .into())
}

fn jacobian(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, generators) = (call.ring()?, call.generators(0)?);
    let by = |i: usize, variable| ring.derivative(&generators.items[i], variable);
    let count = ring.variable_count();
    Ok(match call.kind(0) {
        Type::Poly => Value::ideal(&ring, (0..count).map(|variable| by(0, variable)).collect()),
        Type::Ideal => {
            Grid::try_from_fn(generators.items.len(), count, |i, variable| Ok(by(i, variable)))?
                .into()
        }
        _ => {
            let rows = ring.columns_of(&call.matrix(0)?.transposed());
            let derivatives = (0..count)
                .cartesian_product(&rows)
                .map(|(variable, row)| ring.derivative(row, variable));
            Value::module(&ring, derivatives.collect(), generators.items.len())
        }
    })
}

fn jet(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    if call.kind(1) != Type::Int {
        return super::series::jet_over_unit(call);
    }
    if call.kind(2) == Type::Int {
        call.values[2] = Value::int_vector([call.int(2)?]);
    }
    let (bound, weights) =
        (call.int(1)?, call.weights_or(2, &vec![1; call.ring()?.variable_count()])?);
    call.map_first(|ring, element| {
        Ok(ring.filter(element, |monomial| monomial.degree(&weights) <= bound))
    })
}

/// The weights that an argument gives, or else those of the ring, which a leading `lp` turns off.
fn homogeneity_weights(call: &NativeCall<'_, '_>, index: usize) -> Outcome<Vec<i64>> {
    let ring = call.ring()?;
    if call.kind(index) == Type::IntVec {
        call.ints(index)
    } else if ring.blocks[0].name == "lp" {
        Ok(vec![1; ring.variable_count()])
    } else {
        Ok(ring.shown_weights(call.name)?.to_vec())
    }
}

fn homogenize(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let ring = call.ring()?;
    if call.kind(1) != Type::Poly {
        return is_homogeneous(call, &ring);
    }
    let (variable, weights) = (call.variable(1)?, homogeneity_weights(call, 2)?);
    if weights.get(variable) != Some(&1) {
        fail!("`homog` needs a variable of weight 1");
    }
    call.map_first(|ring, element| {
        let (top, mut fits) = (ring.degree(element, &weights).unwrap_or(0), true);
        let homogeneous = ring.rewrite(element, |position, exponents| {
            let gap =
                top - crate::algebra::Monomial { position: *position, exponents }.degree(&weights);
            let raised = u32::try_from(i64::from(exponents[variable]) + gap)
                .ok()
                .filter(|&e| e <= MAX_EXPONENT);
            (exponents[variable], fits) = (raised.unwrap_or(0), fits && raised.is_some());
            true
        });
        if fits { Ok(homogeneous) } else { Err(lasker_engine::Error::ExponentOverflow.into()) }
    })
}

/// As in Singular, a variable that turns out homogeneous remembers the degrees of its basis vectors.
fn is_homogeneous(call: &mut NativeCall<'_, '_>, ring: &BaseRing) -> Outcome<Value> {
    let (generators, weights) = (call.generators(0)?, homogeneity_weights(call, 1)?);
    let fit = |shifts: &[i64]| {
        generators.items.iter().chain(&ring.quotient).all(|item| {
            ring.monomials(item)
                .map(|m| m.degree(&weights).wrapping_add(*shifts.get(m.position).unwrap_or(&0)))
                .all_equal()
        })
    };
    if call.count() > 2 {
        return Ok(fit(&call.ints(2)?).into());
    }
    let shifts = match &generators.weights {
        Some(known) if call.count() == 1 => fit(known).then(|| known.clone()),
        _ => generators.homogeneous_weights(ring, &weights),
    };
    let verdict = shifts.is_some();
    if call.count() == 1 && shifts != generators.weights {
        attributes::change(call, |value| {
            if let Value::Ideal(generators) | Value::Module(generators) = value.plain_mut() {
                std::rc::Rc::<Generators>::make_mut(generators).weights = shifts;
            }
            Ok(())
        })?;
    }
    Ok(verdict.into())
}

fn substitute(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, mut value) = (call.ring()?, call.value(0)?.clone());
    for index in (1..call.count()).step_by(2) {
        let Some(variable) = ring.variable_of_term(&*call.element(index)?) else {
            fail!("`subst` replaces a variable or a parameter")
        };
        let replacement = call.element(index + 1)?;
        let substitution = ring.substitution(variable, &replacement)?;
        value = value.map_elements(&mut |element| match (
            element.denominator(),
            replacement.denominator(),
        ) {
            (None, None) => {
                Ok(ring.element(element.numerator().substitute(variable, replacement.numerator())?))
            }
            // Singular drops the denominators here.
            (Some(_), _) if variable >= ring.variable_count() => {
                refuse!("`subst` of a parameter in a fraction")
            }
            _ => substitution.apply(element),
        })?;
    }
    Ok(value)
}
