//! Making rings from the parts of a declaration, and from other rings.

use std::sync::Arc;

use lasker_engine::{Field, MonomialOrder, PolyBuilder, Ring, Scalar};
use rustc_hash::FxHashSet;

use super::{BaseRing, Block, Coefficients, GaloisField, Homomorphism, Written, ordering};
use crate::error::{Outcome, fail, refuse};

const MAX_VARIABLES: usize = 32_767;

impl Coefficients {
    /// The field `(size, parameters…)`. Without parameters, a size that is no prime means 32003.
    pub(crate) fn declared(size: i64, mut parameters: Vec<String>) -> Outcome<Self> {
        let prime_field = u32::try_from(size).ok().and_then(Field::new);
        match (prime_field, parameters.len()) {
            (Some(prime_field), _) => Ok(Self { parameters, ..Self::prime(prime_field) }),
            (None, 0) => Self::declared(32003, parameters),
            (None, 1) => match GaloisField::new(size.unsigned_abs()) {
                Some(field) => Ok(Self::finite(field, parameters.remove(0))),
                None => fail!("{size} is neither a prime nor a power of one below 65536"),
            },
            _ => fail!("a field with {size} elements has only one parameter"),
        }
    }

    /// Without a field, no answer of the engine would hold. The coefficients ascend.
    pub(crate) fn check_minpoly(prime_field: Field, minpoly: &[Scalar]) -> Outcome<()> {
        let ring = Ring::new(prime_field, ["a"], MonomialOrder::new().lex(0..1));
        let mut terms = PolyBuilder::new(&ring);
        for (exponent, coefficient) in (0..).zip(minpoly) {
            terms.push(coefficient.clone(), 0, &[exponent]);
        }
        if !matches!(terms.finish().factor().factors[..], [(_, 1)]) {
            refuse!("a `minpoly` that is reducible");
        }
        Ok(())
    }

    /// Whether this is Q or the prime field of `other`, so that a sum of rings takes `other`.
    fn maps_into(&self, other: &Self) -> bool {
        self.parameters.is_empty()
            && [0, other.prime_field.characteristic()].contains(&self.declared_size())
    }

    /// The characteristic, or the size of a field that was declared by it.
    pub(crate) fn declared_size(&self) -> u32 {
        self.galois.as_ref().map_or(self.prime_field.characteristic(), |field| field.size)
    }
}

impl BaseRing {
    /// A variable whose name is taken gets an `@` before it.
    pub(crate) fn build(
        coefficients: Coefficients,
        mut variables: Vec<String>,
        written: &[Written],
    ) -> Outcome<Self> {
        if variables.is_empty() {
            fail!("a ring needs a variable");
        }
        if variables.len() + coefficients.parameters.len() > MAX_VARIABLES {
            refuse!("a ring beyond the limit of {MAX_VARIABLES} variables");
        }
        let mut taken: FxHashSet<String> = coefficients.parameters.iter().cloned().collect();
        for variable in &mut variables {
            while !taken.insert(variable.clone()) {
                variable.insert(0, '@');
            }
        }
        let blocks = ordering::lay_out(written, variables.len())?;
        let bound = written.iter().find(|(name, _)| name == "L").and_then(|(_, it)| it.first());
        let mut ring = Self::new(coefficients, variables, blocks);
        ring.wanted_exponent = bound.map(|bound| bound.saturating_mul(2).saturating_add(1));
        Ok(ring)
    }

    /// The field of fractions, or the algebraic extension that a quotient by one polynomial is.
    pub(crate) fn as_coefficients(&self) -> Outcome<Coefficients> {
        if self.parameter_count() > 0 {
            refuse!("a tower of extensions");
        }
        let minpoly = match &self.quotient[..] {
            [] => None,
            [relation] if self.variable_count() == 1 => {
                let minpoly: Arc<[_]> = self.dense_coefficients(relation).into();
                Coefficients::check_minpoly(self.field(), &minpoly)?;
                Some(minpoly)
            }
            _ => refuse!("a quotient ring in several variables as coefficients"),
        };
        Ok(Coefficients {
            parameters: self.variables.clone(),
            minpoly,
            ..Coefficients::prime(self.field())
        })
    }

    /// `self + other`: the variables of both, under the product of the orderings.
    pub(crate) fn tensor(&self, other: &Self) -> Outcome<Self> {
        let (own, others) = (self.coefficients(), other.coefficients());
        let coefficients = if own == others || others.maps_into(&own) {
            own
        } else if own.maps_into(&others) {
            others
        } else if own.prime_field != others.prime_field {
            fail!("the rings have different characteristics");
        } else {
            refuse!("the sum of rings with different parameters");
        };
        if other.variables.iter().any(|name| self.index_of(name).is_some())
            || self.variables.iter().any(|name| other.index_of(name).is_some())
        {
            refuse!("the sum of rings that share a name");
        }
        let offset = self.variable_count();
        let moved = |block: &Block| Block {
            variables: block.variables.start + offset..block.variables.end + offset,
            ..block.clone()
        };
        let (mut blocks, last) = (self.blocks.clone(), self.blocks.len() - 1);
        let component = blocks[last].is_component().then(|| blocks.remove(last));
        blocks.extend(
            other.blocks.iter().filter(|block| !block.is_component()).map(moved).chain(component),
        );
        let sum = Self::new(coefficients, [&self.variables[..], &other.variables].concat(), blocks);
        let mut quotient = Homomorphism::by_name(self, &sum)?.apply_all(&self.quotient)?;
        quotient.extend(Homomorphism::by_name(other, &sum)?.apply_all(&other.quotient)?);
        Ok(sum.with_quotient(quotient))
    }
}
