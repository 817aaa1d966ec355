//! Whether a component is a power of its prime, so that it can be shown as one.

use crate::{Ambient, Component, Poly, Result, Submodule};

/// The question is only for the reader's sake, so it is dropped past these sizes.
const MAX_PRODUCTS: usize = 400;
const EFFORT: u64 = 200_000;
/// In a quotient ring no formula gives the exponent, so these few are tried.
const MAX_TRIED: u32 = 6;

impl Component {
    /// The n > 1 for which the component is Pⁿ·F, with its prime P and the free module F. `None` if
    /// there is none, or if it would take long to tell. What it says is proven.
    pub fn power_of_prime(&self, ambient: &Ambient) -> Result<Option<u32>> {
        let rank = self.primary.rank() as u128;
        if self.multiplicity <= rank || !self.multiplicity.is_multiple_of(rank) {
            return Ok(None);
        }
        let variables = self.prime.ring().variable_count() - ambient.parameters;
        let exponents = match ambient.relations.is_empty() {
            true => exponent_of_length(self.multiplicity / rank, variables - self.dimension)
                .map_or(Vec::new(), |exponent| vec![exponent]),
            false => (2..=MAX_TRIED).collect(),
        };
        for exponent in exponents {
            if self.is_power(exponent, ambient)? {
                return Ok(Some(exponent));
            }
        }
        Ok(None)
    }

    fn is_power(&self, exponent: u32, ambient: &Ambient) -> Result<bool> {
        let Some(products) = products(&self.prime.generators(), exponent) else { return Ok(false) };
        let power =
            Submodule::new(self.prime.ring(), self.primary.rank(), []).with_multiples(&products);
        for side in [&power, &self.primary] {
            if !ambient.with_relations(side).is_within(EFFORT)? {
                return Ok(false);
            }
        }
        let proven = |side: &Submodule| ambient.preimage(&side.to_ring(&side.ring().proving()));
        proven(&power)?.equals(&proven(&self.primary)?)
    }
}

/// In a regular local ring of dimension c, the n-th power of the maximal ideal has the length
/// (n + c − 1 choose c). This is the n for a length.
fn exponent_of_length(length: u128, codimension: usize) -> Option<u32> {
    let (mut exponent, mut reached) = (1u32, 1u128);
    while reached < length && (exponent as usize) < MAX_PRODUCTS {
        reached = reached.checked_mul(u128::from(exponent) + codimension as u128)?;
        reached /= u128::from(exponent);
        exponent += 1;
    }
    (reached == length).then_some(exponent)
}

/// All products of `count` of the factors, unless they are too many or too long.
fn products(factors: &[Poly], count: u32) -> Option<Vec<Poly>> {
    // Each product has the index of its last factor, so that none is formed twice.
    let mut products: Vec<(Poly, usize)> = factors.iter().cloned().zip(0..).collect();
    for _ in 1..count {
        let mut longer = Vec::new();
        let mut effort = 0;
        for (product, last) in &products {
            for (index, factor) in factors.iter().enumerate().skip(*last) {
                effort += (product.len() * factor.len()) as u64;
                if longer.len() == MAX_PRODUCTS || effort > EFFORT {
                    return None;
                }
                longer.push((product.checked_mul(factor).ok()?, index));
            }
        }
        products = longer;
    }
    Some(products.into_iter().map(|(product, _)| product).collect())
}

#[cfg(test)]
mod tests {
    use crate::{Ambient, Context, Ring};

    #[test]
    fn only_a_true_power_is_one() {
        for (generators, power) in [
            ("x^2,x*y,y^2", Some(2)),
            ("(x^2+y)^5", Some(5)),
            ("[x^2,0],[0,x^2]", Some(2)),
            ("x^3,y", None),
            ("[x^3,0],[0,x]", None),
            ("x,y", None),
        ] {
            let (span, ambient) = (Ring::of(0, "x,y,z").span(generators), Ambient::default());
            let components = Context::new().decompose(&span, &ambient).unwrap();
            assert_eq!(components[0].power_of_prime(&ambient), Ok(power), "{generators}");
        }
    }
}
