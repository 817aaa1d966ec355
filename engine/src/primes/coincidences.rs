//! Minimal primes of a square system whose equations are permuted with its variables.
//!
//! If two generators agree where x = y, their difference is (x − y)·q. So x equals y, or q is zero.
//! Either way the generators get simpler and more of them agree. Each set of coinciding coordinates
//! ends with a small system, and no Gröbner basis of the whole is needed.

use rayon::prelude::*;

use super::branch::Branch;
use super::search::{PrimeFilter, minimal_among, minimal_primes_down_to};
use crate::{MAX_EXPONENT, Poly, Result, Ring, Submodule};

/// Whether an ideal has as many generators as variables, each of which a symmetry that exchanges two
/// variables moves. With less symmetry, the quotients q are harder than the system.
pub(crate) fn has_coincidences(ideal: &Submodule) -> bool {
    let (ring, generators) = (ideal.ring(), ideal.generators());
    if ideal.rank() != 1 || generators.len() != ring.variable_count() {
        return false;
    }
    let generators: Vec<Poly> = generators.iter().map(Poly::primitive).collect();
    // Merging variables adds their exponents.
    if generators.iter().any(|f| f.degree() > u64::from(MAX_EXPONENT)) {
        return false;
    }
    let degrees: Vec<Vec<u32>> = generators.iter().map(Poly::degrees).collect();
    let occurs_in_all = |variable: usize| degrees.iter().all(|degrees| degrees[variable] > 0);
    let mut is_moved = vec![false; generators.len()];
    for (x, y) in pairs(ring).filter(|&(x, y)| occurs_in_all(x) && occurs_in_all(y)) {
        let index_of_image = |f: &Poly| {
            let image = f.map_exponents(ring, |old, new| {
                new.copy_from_slice(old);
                new.swap(x, y);
                true
            });
            let image = image.primitive();
            generators.iter().position(|g| *g == image)
        };
        let images: Option<Vec<usize>> = generators.iter().map(index_of_image).collect();
        for (index, image) in images.into_iter().flatten().enumerate() {
            is_moved[index] |= image != index;
        }
    }
    !is_moved.contains(&false)
}

/// The minimal primes of an ideal that pass the filter, by falling dimension.
pub(crate) fn minimal_primes_by_coincidences(
    ideal: &Submodule,
    filter: PrimeFilter<'_>,
) -> Result<Vec<Submodule>> {
    let span = tracing::debug_span!("coincidences");
    let whole = Stratum { generators: ideal.generators(), equal: Vec::new(), apart: Vec::new() };
    minimal_among(whole.primes(ideal.ring(), &|branch| {
        span.in_scope(|| minimal_primes_down_to(0, vec![branch], filter, None))
    })?)
}

fn pairs(ring: &Ring) -> impl Iterator<Item = (usize, usize)> {
    (0..ring.variable_count()).flat_map(|y| (0..y).map(move |x| (x, y)))
}

/// The polynomial with x in place of y.
fn merged(f: &Poly, (x, y): (usize, usize)) -> Poly {
    f.map_exponents(f.ring(), |old, new| {
        new.copy_from_slice(old);
        new[x] += std::mem::take(&mut new[y]);
        true
    })
}

/// The points of a variety at which some pairs of coordinates are equal and some are not.
struct Stratum {
    /// The second variable of an equal pair does not occur in these.
    generators: Vec<Poly>,
    equal: Vec<(usize, usize)>,
    apart: Vec<(usize, usize)>,
}

impl Stratum {
    fn primes(
        mut self,
        ring: &Ring,
        search: &(dyn Fn(Branch) -> Result<Vec<Submodule>> + Sync),
    ) -> Result<Vec<Submodule>> {
        ring.check_deadline()?;
        let difference = |&(x, y): &(usize, usize)| &ring.variable(x) - &ring.variable(y);
        let Some((pair, index, multiple)) = self.agreement(ring) else {
            let generators = self.equal.iter().map(difference).chain(self.generators);
            let nonzero = self.apart.iter().map(difference).collect();
            return search(Branch { ideal: Submodule::ideal(ring, generators), nonzero });
        };
        let mut parts = Vec::new();
        if !self.apart.contains(&pair) {
            parts.push(self.where_equal(pair));
            self.apart.push(pair);
        }
        self.generators[index] = multiple.div_exact(&difference(&pair)).expect("it is 0 at x = y");
        parts.push(self);
        let primes = parts.into_par_iter().map(|part| part.primes(ring, search));
        Ok(primes.collect::<Result<Vec<_>>>()?.concat())
    }

    fn where_equal(&self, (x, y): (usize, usize)) -> Self {
        let renamed = |&(a, b): &(usize, usize)| {
            let [a, b] = [a, b].map(|variable| if variable == y { x } else { variable });
            (a.min(b), a.max(b))
        };
        let mut generators = Vec::new();
        for f in &self.generators {
            let image = merged(f, (x, y)).primitive();
            if !generators.contains(&image) {
                generators.push(image);
            }
        }
        Self {
            generators,
            equal: [&self.equal[..], &[(x, y)]].concat(),
            apart: self.apart.iter().map(renamed).collect(),
        }
    }

    /// A pair, the index of a generator, and that generator less a multiple of an earlier one of its
    /// degree, which is zero where the pair is equal. Pairs that are apart go first, as they do not split.
    fn agreement(&self, ring: &Ring) -> Option<((usize, usize), usize, Poly)> {
        let is_left = |variable: usize| self.equal.iter().all(|&(_, gone)| gone != variable);
        let open = pairs(ring).filter(|pair| is_left(pair.0) && is_left(pair.1));
        for pair in self.apart.iter().copied().chain(open.filter(|it| !self.apart.contains(it))) {
            let mut images: Vec<Poly> = Vec::new();
            for (index, f) in self.generators.iter().enumerate() {
                let image = merged(f, pair);
                for (earlier, other) in self.generators.iter().zip(&images) {
                    let (Some(a), Some(b)) = (image.lead(), other.lead()) else { continue };
                    if earlier.degree() == f.degree()
                        && a.exponents == b.exponents
                        && image.scale(b.coefficient) == other.scale(a.coefficient)
                    {
                        let multiple = &f.scale(b.coefficient) - &earlier.scale(a.coefficient);
                        // Equal generators say nothing about the pair.
                        if !multiple.is_zero() {
                            return Some((pair, index, multiple.primitive()));
                        }
                    }
                }
                images.push(image);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coincidences_give_the_primes_that_the_basis_gives() {
        let mut random = fastrand::Rng::with_seed(2);
        for round in 0..24 {
            let ring = Ring::of([0, 2, 3, 32003][round % 4], "x,y,z");
            let [a, b, c, d] = [(); 4].map(|()| random.u32(..3));
            let generator = |x: &str| {
                let text = format!("{x}*(x^2+y^2+z^2)+{a}*{x}^3+{b}*{x}*(x+y+z)+{c}*{x}+{d}");
                ring.poly(&text)
            };
            let ideal = Submodule::ideal(&ring, ["x", "y", "z"].map(generator));
            assert!(has_coincidences(&ideal));
            let bases = |primes: Vec<Submodule>| {
                primes.iter().map(|prime| prime.basis().unwrap().to_vec()).collect::<Vec<_>>()
            };
            assert_eq!(
                bases(minimal_primes_by_coincidences(&ideal, None).unwrap()),
                bases(ideal.minimal_primes().unwrap())
            );
        }
    }

    #[test]
    fn symmetric_generators_are_not_exchanged() {
        assert!(!has_coincidences(&Ring::of(0, "x,y").span("x+y,x*y-1")));
        let ring = Ring::of(0, "x,y,z");
        assert!(!has_coincidences(&ring.span("x^2*y+z,x*y^2+z,x+y+z")));
    }
}
