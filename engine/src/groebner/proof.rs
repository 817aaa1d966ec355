//! Gröbner bases over the rationals that rest on no lucky prime.
//!
//! The modular basis is only a guess. Exact division shows that it is a Gröbner basis and that its
//! span holds the input. For homogeneous input the converse follows from a count (Arnold, 2003): in
//! each degree the input spans at least as much over the rationals as modulo a prime, and there it
//! reaches every leading monomial of the guess. Other input is homogenized first.

use super::homogenizing::{Homogenization, with_reduced_tails};
use super::{Grading, Problem};
use crate::polynomials::monomial;
use crate::{Poly, Result, Ring};

impl Problem<'_> {
    /// [`Self::reduced_basis`], proven.
    pub(super) fn proven_basis(&self) -> Result<Vec<Poly>> {
        let inputs: Vec<Poly> = self.inputs().map(|(_, input)| input.clone()).collect();
        let mut basis = minimal(inputs.clone());
        if !(self.seems_complete(&basis, &inputs)? && is_basis_of(self.ring, &basis, &inputs)?) {
            basis = minimal(through_homogenization(self.ring, &inputs)?);
        }
        let wanted = basis.iter().filter(|g| self.wanted.is_none_or(|keep| keep(g.monomial(0))));
        with_reduced_tails(self.ring, &wanted.cloned().collect::<Vec<_>>(), &basis)
    }

    /// Whether the one basis is a Gröbner basis, and its span holds the generators, both exactly.
    /// The field is the rationals.
    pub(crate) fn encloses_generators(&self) -> Result<bool> {
        is_basis_of(self.ring, self.bases[0], self.generators)
    }

    /// Whether, modulo one prime, the inputs have no leading monomials beyond those of `part`.
    fn seems_complete(&self, part: &[Poly], inputs: &[Poly]) -> Result<bool> {
        let guessing = self.ring.with_proofs(false);
        let inputs: Vec<Poly> = inputs.iter().map(|input| input.to_ring(&guessing)).collect();
        let leads = Problem::new(&guessing, &[], &inputs).leading_monomials()?;
        Ok(part.iter().flat_map(|g| g.monomial(0)).eq(&leads))
    }
}

/// One element for each minimal leading monomial, ascending.
fn minimal(mut elements: Vec<Poly>) -> Vec<Poly> {
    elements.sort();
    monomial::minimal_by(elements, |element| element.monomial(0))
}

/// Buchberger's criterion for `basis`, and that the inputs lie in its span, both exactly.
fn is_basis_of(ring: &Ring, basis: &[Poly], inputs: &[Poly]) -> Result<bool> {
    // In groups of one, and not in the first, so that no pair is taken on trust.
    let groups: Vec<&[Poly]> = [&[][..]].into_iter().chain(basis.chunks(1)).collect();
    let others: Vec<Poly> =
        inputs.iter().filter(|input| basis.binary_search(input).is_err()).cloned().collect();
    Problem::new(ring, &groups, &others).reduces_exactly_to_zero()
}

/// A Gröbner basis of the inputs, from a proven one of their homogenizations.
fn through_homogenization(ring: &Ring, inputs: &[Poly]) -> Result<Vec<Poly>> {
    let rank = inputs.iter().map(Poly::rank).max().unwrap_or(0);
    let lift = Homogenization::new(&ring.with_proofs(false), Grading::new(ring, rank));
    let (homogeneous, mut inputs) = (lift.ring.clone(), lift.apply(inputs)?);
    loop {
        let guess = Problem::new(&homogeneous, &[], &inputs).reduced_basis()?;
        if is_basis_of(&homogeneous, &guess, &inputs)? {
            return Ok(guess.iter().map(|g| g.to_ring(ring)).collect());
        }
        // The primes follow from the input, so this draws others.
        inputs.push(inputs[0].clone());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{MonomialOrder, Submodule};

    #[test]
    fn proven_bases_and_normal_forms_agree_with_the_modular_ones() {
        let mut random = fastrand::Rng::with_seed(5);
        for round in 0..60 {
            let lex = MonomialOrder::new().position(false).lex(0..3);
            let ring = Ring::of(0, "x,y,z");
            let ring = if round % 3 == 0 { ring.with_order(lex) } else { ring };
            let mut element = || {
                let mut term = || {
                    let exponents: Vec<u32> = (0..3).map(|_| random.u32(..2)).collect();
                    ring.term(random.i64(-9..9).into(), random.usize(..=round % 2), &exponents)
                };
                ring.sum(&[term(), term(), term()])
            };
            let guessed = Submodule::new(&ring, 2, [element(), element(), element()]);
            let proven = guessed.to_ring(&ring.with_proofs(true));
            assert_eq!(proven.basis().unwrap(), guessed.basis().unwrap());
            let target = &element() * &ring.poly("1/3*x*y+z^2");
            assert_eq!(
                proven.normal_forms(&[target.to_ring(proven.ring())]).unwrap(),
                guessed.normal_forms(&[target]).unwrap()
            );
        }
    }

    #[test]
    fn a_wrong_guess_is_noticed() {
        let ring = Ring::of(0, "x,y");
        let check = |basis, inputs| {
            is_basis_of(&ring, &minimal(ring.parse(basis).unwrap()), &ring.parse(inputs).unwrap())
        };
        assert_eq!(check("x^2-y,x*y-1,y^2-x", "x^3-1"), Ok(true));
        assert_eq!(check("x^2-y,x*y-1", "x^3-1"), Ok(false));
        assert_eq!(check("x^2-y,x*y-1,y^2-x", "x^3-2147483648"), Ok(false));
    }
}
