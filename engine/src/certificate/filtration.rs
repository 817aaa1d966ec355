//! That no component is missing, and the lengths of the embedded ones, along one filtration.
//!
//! Let C start as the intersection of the isolated components that are not points. It then meets
//! the embedded ones one at a time, by falling dimension. Each step is cheap, as C/A is small.
//!
//! All this happens modulo a prime that keeps the leading monomials. There C can only be larger, so
//! in each dimension the degree of C/A bounds the sum of length times degree from above. Elements
//! of C, found by a guess and checked by exact division, bound each length from below. If the
//! stated lengths meet both bounds, they are right.
//!
//! The last C must be A. Points need no intersection for that: C/A maps onto the direct sum of its
//! images in their quotients, and if those have all of its length, the map has no kernel.

use rayon::prelude::*;

use super::claim::Claim;
use super::embedded::degree_between;
use super::guess::with_basis_in;
use super::intersection::{flat_images, meet};
use crate::homology::Series;
use crate::{Component, Field, Poly, Result, Ring, Submodule};

/// So many witnesses are added at a time. Most lengths need only the first few.
const BATCH: usize = 4;
/// Residues up to this size are likely to be the integer coefficients themselves.
const SMALL_RESIDUE: i64 = 1 << 12;

/// Whether the input is seen to be the intersection of the components, with their stated lengths.
/// It lies in all of them, they are primary, and their primes differ and are included as stated.
pub(super) fn proves(input: &Submodule, claims: &[Claim], stated: &[Component]) -> Result<bool> {
    let parts: Vec<Submodule> = claims.iter().map(|claim| claim.primary.clone()).collect();
    let (image, images) = flat_images(input, &parts)?;
    let comes_first = |&index: &usize| claims[index].dimension > 0 && !stated[index].is_embedded();
    let (first, later): (Vec<usize>, Vec<usize>) = (0..claims.len()).partition(comes_first);
    let mut modular = Chain::new(&image, images.clone(), &first);
    let guessing = input.ring().with_proofs(false);
    let guesses = parts.iter().map(|part| with_basis_in(&guessing, part)).collect::<Result<_>>()?;
    let mut guessed = Chain::new(&Submodule::new(&guessing, input.rank(), []), guesses, &first);

    let count = input.ring().variable_count();
    for dimension in (0..count.max(1)).rev() {
        let mut members = later.clone();
        members.retain(|&index| claims[index].dimension == dimension);
        if members.is_empty() {
            continue;
        }
        let level = Level { members: &members, claims, stated, images: &images };
        let higher = modular.meet()?;
        if Series::between(&image, &higher)?.degree(count - dimension) != level.total_degree()? {
            return Ok(false);
        }
        let candidates = image.outsiders(higher.basis()?.to_vec())?;
        if !level.is_reached_by(&small_lifts(&candidates, input.ring()))? {
            let exact = |g: &Poly| g.to_ring(input.ring());
            let lifted: Vec<Poly> = guessed.meet()?.basis()?.iter().map(exact).collect();
            if !level.is_reached_by(&lifted)? {
                return Ok(false);
            }
        }
        if dimension == 0 {
            return Ok(true);
        }
        modular.waiting.extend(&members);
        guessed.waiting.extend(&members);
    }
    image.includes(&modular.meet()?)
}

/// The elements in `ring`. Over the rationals these are guesses, and only the likely ones.
fn small_lifts(elements: &[Poly], ring: &Ring) -> Vec<Poly> {
    let is_likely = |lift: &Poly| {
        let is_small = |c: i64| c.abs() <= SMALL_RESIDUE;
        ring.field() != Field::Rationals
            || lift.terms().all(|term| term.coefficient.to_i64().is_some_and(is_small))
    };
    elements.iter().filter_map(|element| element.to_field(ring)).filter(is_likely).collect()
}

/// An intersection of components that is computed only when it is asked for.
struct Chain {
    /// Any submodule of the free module of the parts.
    sample: Submodule,
    parts: Vec<Submodule>,
    first: Vec<usize>,
    /// The parts that it has yet to meet, after the first ones.
    waiting: Vec<usize>,
    meet: Option<Submodule>,
}

impl Chain {
    fn new(sample: &Submodule, parts: Vec<Submodule>, first: &[usize]) -> Self {
        let (sample, first) = (sample.clone(), first.to_vec());
        Self { sample, parts, first, waiting: Vec::new(), meet: None }
    }

    fn meet(&mut self) -> Result<Submodule> {
        let _span = tracing::debug_span!("intersection", count = self.waiting.len()).entered();
        let mut all = match self.meet.take() {
            Some(all) => all,
            None => {
                let first: Vec<_> = self.first.iter().map(|&i| self.parts[i].clone()).collect();
                meet(self.sample.ring(), self.sample.rank(), &first)?
            }
        };
        for index in self.waiting.drain(..) {
            all = all.intersect(&self.parts[index])?;
        }
        Ok(self.meet.insert(all).clone())
    }
}

/// The components of one dimension that are embedded, or points.
struct Level<'a> {
    members: &'a [usize],
    claims: &'a [Claim],
    stated: &'a [Component],
    images: &'a [Submodule],
}

impl Level<'_> {
    fn degree(&self, index: usize) -> Result<u128> {
        let prime = self.claims[index].prime.degree()?;
        Ok(self.stated[index].length_multiplicity.saturating_mul(prime))
    }

    /// The sum of stated length times degree.
    fn total_degree(&self) -> Result<Option<u128>> {
        let add = |sum: u128, &index: &usize| Ok(sum.saturating_add(self.degree(index)?));
        self.members.iter().try_fold(0, add).map(Some)
    }

    /// Whether some of the candidates show each embedded component to have at least its length.
    /// They need only lie in the components whose primes lie inside its own, as the others are
    /// everything there.
    fn is_reached_by(&self, candidates: &[Poly]) -> Result<bool> {
        let _span = tracing::debug_span!("witnesses", count = candidates.len()).entered();
        let embedded = self.members.par_iter().filter(|&&index| self.stated[index].is_embedded());
        let find = |&index: &usize| {
            Ok(witnesses(&self.images[index], candidates, self.degree(index)?)?.map(|w| (index, w)))
        };
        let Some(found) = embedded.map(find).collect::<Result<Option<Vec<_>>>>()? else {
            return Ok(false);
        };
        let holds_witnesses = |(inside, claim): (usize, &Claim)| {
            let above = found.iter().filter(|it| self.stated[it.0].contains.contains(&inside));
            let mut indices: Vec<usize> = above.flat_map(|it| it.1.iter().copied()).collect();
            indices.sort_unstable();
            indices.dedup();
            let witnesses: Vec<Poly> = indices.iter().map(|&i| candidates[i].clone()).collect();
            Ok(witnesses.is_empty() || claim.primary.outsiders(witnesses)?.is_empty())
        };
        let held = self.claims.par_iter().enumerate().map(holds_witnesses);
        Ok(!held.collect::<Result<Vec<_>>>()?.contains(&false))
    }
}

/// The indices of candidates whose span has this degree, which is not zero, in the quotient by a
/// component modulo a prime.
fn witnesses(image: &Submodule, candidates: &[Poly], degree: u128) -> Result<Option<Vec<usize>>> {
    let reduce = |(index, g): (usize, &Poly)| Some((index, g.to_field(image.ring())?));
    let mut outside: Vec<(usize, Poly)> =
        candidates.iter().enumerate().filter_map(reduce).collect();
    let (mut sum, mut witnesses) = (image.clone(), Vec::new());
    loop {
        let elements: Vec<Poly> = outside.iter().map(|(_, g)| g.clone()).collect();
        let mut is_member = sum.memberships(&elements)?.into_iter();
        outside.retain(|_| is_member.next() == Some(false));
        if outside.is_empty() {
            return Ok(None);
        }
        let (indices, elements): (Vec<usize>, Vec<Poly>) =
            outside.drain(..outside.len().min(BATCH + witnesses.len())).unzip();
        witnesses.extend(indices);
        sum = sum.with(elements);
        if degree > 0 && degree_between(image, &sum)? == degree {
            return Ok(Some(witnesses));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::claim::exact;
    use super::*;
    use crate::{Ambient, Context};

    fn is_proven(input: &Submodule, stated: &[Component]) -> bool {
        let (input, plain) = (exact(input), Ambient::default());
        let claim = |component| Claim::new(1, component, &plain, (&input, &input)).unwrap();
        proves(&input, &stated.iter().map(claim).collect::<Vec<_>>(), stated).unwrap()
    }

    #[test]
    fn only_the_whole_truth_is_proven() {
        // A plane with an embedded line, embedded points on both, and a point apart.
        let parts =
            ["x-7*w", "(x-7*w)^2,y-99999*z", "(x-7*w)^2,y^2,z,w^3", "x,y-1,z^2,w^2", "x-1,y,z,w^2"];
        for (characteristic, count) in [(0, 5), (0, 2), (32003, 5), (32003, 2)] {
            let ring = Ring::of(characteristic, "x,y,z,w");
            let parts: Vec<Submodule> = parts[..count].iter().map(|it| ring.span(it)).collect();
            let input = Submodule::intersection(&ring, 1, &parts).unwrap();
            let right = Context::new().decompose(&input, &Ambient::default()).unwrap();
            assert!(right.len() == count && is_proven(&input, &right));
            assert!(!is_proven(&input, &right[..count - 1]), "a component is missing");
            let smaller = input.intersect(&ring.span("x^9,y^9,z^9,w^9")).unwrap();
            assert!(!is_proven(&smaller, &right), "a component is too large");
            let embedded: Vec<usize> = (0..count).filter(|&i| right[i].is_embedded()).collect();
            for &index in &embedded {
                let mut wrong = right.clone();
                wrong[index].length_multiplicity += 1;
                assert!(!is_proven(&input, &wrong));
                // Lengths that are traded within a dimension keep their sum.
                for &other in embedded.iter().filter(|&&other| other != index) {
                    let mut traded = wrong.clone();
                    traded[other].length_multiplicity -= 1;
                    assert!(!is_proven(&input, &traded));
                }
                wrong = right.clone();
                wrong[index].primary = wrong[index].prime.clone();
                assert!(!is_proven(&input, &wrong), "a component is only its prime");
            }
        }
    }
}
