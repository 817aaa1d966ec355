//! `weight`: positive weights under which generators are homogeneous, or nearly so.

use itertools::Itertools;

use super::linear::homogenizing_weights;
use super::{Native, NativeCall, kernel};
use crate::algebra::{BaseRing, Generators};
use crate::error::Outcome;
use crate::values::Value;

pub(super) const NATIVES: &[Native] = &[kernel("weight", weight)];

/// Larger weights gain little, and make the degrees in a standard basis large.
const GREATEST_WEIGHT: i64 = 12;

fn weight(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, generators) = (call.ring()?, call.generators(0)?);
    Ok(Value::int_vector(match homogenizing_weights(call) {
        Ok(exact) if exact.iter().any(|&it| it > 0) => exact.iter().map(|&it| it.max(1)).collect(),
        _ => nearly_homogenizing(&ring, &generators),
    }))
}

/// Starts from the total degree, and changes one weight at a time for as long as that narrows the
/// spread. So the result is a local optimum, and only a hint for choosing an ordering.
fn nearly_homogenizing(ring: &BaseRing, generators: &Generators) -> Vec<i64> {
    let mut weights = vec![1; ring.variable_count()];
    let mut least = spread(ring, generators, &weights);
    let occurring = ring.support(&generators.items);
    loop {
        let at_start = least;
        for (&variable, weight) in occurring.iter().cartesian_product(1..=GREATEST_WEIGHT) {
            let old = std::mem::replace(&mut weights[variable], weight);
            let tried = spread(ring, generators, &weights);
            if tried < least {
                least = tried;
            } else {
                weights[variable] = old;
            }
        }
        if least == at_start {
            return weights;
        }
    }
}

/// The sum, over the generators, of the gap between the greatest and the least degree of a term, in
/// thousandths of the greatest.
fn spread(ring: &BaseRing, generators: &Generators, weights: &[i64]) -> i64 {
    let gap = |generator| {
        let degrees = ring.monomials(generator).map(|monomial| monomial.degree(weights));
        let (least, greatest) = degrees.minmax().into_option()?;
        (1000 * (greatest - least)).checked_div(greatest)
    };
    generators.items.iter().filter_map(gap).sum()
}
