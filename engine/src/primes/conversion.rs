//! Gröbner bases under orderings that do not compare degrees first, such as the lexicographic one.
//!
//! F4 can take very long there. The other way starts from the graded basis: in dimension zero by
//! the linear algebra of Faugère, Gianni, Lazard and Mora (1993), and else by homogenizing.

use super::algebra::FiniteAlgebra;
use super::lifted::lift_polynomials;
use crate::groebner::{Grading, Problem};
use crate::{Field, Poly, PrimeField, Result, Ring, Submodule};

/// Above this dimension as a vector space, the dense matrices of a quotient take too much memory.
const LARGEST_QUOTIENT: u128 = 4000;

impl Submodule {
    /// The same as [`Self::reduced`], and far faster for some input under a lexicographic or
    /// block ordering. The ordering is global.
    pub fn reduced_by_conversion(&self) -> Result<Self> {
        let ring = self.ring();
        if Grading::new(ring, self.rank()).decides_order
            || self.few_generators().into_iter().all(Poly::is_homogeneous)
        {
            return self.reduced();
        }
        let direct = |own: &Self| Ok(own.basis()?.to_vec());
        let basis = self.race_from_generators(direct, Self::converted_basis)?;
        Ok(Self::from_basis(ring, self.rank(), basis.iter().map(|g| g.to_ring(ring)).collect()))
    }

    /// The same as [`Self::eliminate`], and far faster for some input that is not homogeneous.
    pub fn eliminate_by_conversion(&self, variables: &[usize]) -> Result<Self> {
        if self.few_generators().into_iter().all(Poly::is_homogeneous) {
            return self.eliminate(variables);
        }
        let direct = |own: &Self| Ok(own.eliminate(variables)?.generators());
        let converted = |own: &Self| {
            let mut basis = own.to_ring(&own.ring().eliminating(variables)).converted_basis()?;
            basis.retain(|g| variables.iter().all(|&variable| g.degree_in(variable) == 0));
            Ok(basis)
        };
        let basis = self.graded().race(direct, converted)?;
        Ok(Self::new(self.ring(), self.rank(), basis.iter().map(|g| g.to_ring(self.ring()))))
    }

    fn converted_basis(&self) -> Result<Vec<Poly>> {
        let graded = self.standard().reduced()?;
        let leads = graded.leading_module()?;
        if self.rank() > 1 || leads.dimension() != Some(0) || leads.degree() > LARGEST_QUOTIENT {
            let generators = graded.to_ring(self.ring()).generators();
            return Problem::new(self.ring(), &[], &generators).reduced_basis_by_homogenizing();
        }
        match self.ring().field() {
            Field::Prime(field) => FiniteAlgebra::new(&graded, field)?.basis_in(self.ring()),
            Field::Rationals => lifted_basis(&graded, self.ring()),
        }
    }
}

/// The basis in `ring` of an ideal of dimension zero over the rationals, from those modulo primes.
fn lifted_basis(graded: &Submodule, ring: &Ring) -> Result<Vec<Poly>> {
    let image = |field: PrimeField| {
        let [from, to] = [graded.ring(), ring].map(|ring| ring.with_field(Field::Prime(field)));
        let convert = |ideal: Submodule| FiniteAlgebra::new(&ideal, field)?.basis_in(&to);
        graded.modulo(&from)?.map(convert).transpose()
    };
    let mut primes = ring.primes_for(graded.basis()?);
    loop {
        let field = primes.draw();
        let Some(first) = image(field)? else { continue };
        if let Some(basis) =
            lift_polynomials(ring, &mut primes, (field, first), |field| image(field).ok()?)
        {
            return Ok(basis);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{MonomialOrder, Ring};

    #[test]
    fn both_ways_give_the_same_basis() {
        for characteristic in [0, 2, 32003] {
            let graded = Ring::of(characteristic, "x,y,z");
            let lexicographic = graded.with_order(MonomialOrder::new().lex(0..3));
            for generators in [
                "x^2+y+3*z-1,x+5*y^2+z-1,x+y+z^2-7",
                "x^2,y^2-z,z^3-x",
                "x*y-z-1,3*y^2-x^3",
                "x,x-1",
            ] {
                let ideal = graded.span(generators).to_ring(&lexicographic);
                assert_eq!(
                    ideal.converted_basis().unwrap(),
                    ideal.basis().unwrap(),
                    "{generators}"
                );
            }
        }
    }
}
