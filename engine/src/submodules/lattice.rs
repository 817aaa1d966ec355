//! Binomial ideals that are prime by their exponents alone.
//!
//! Where no variable is zero, binomials cut out a coset of a subgroup of the torus. It is a torus
//! itself if the differences of their exponents span a saturated lattice (Eisenbud and Sturmfels,
//! *Binomial ideals*, 1996, Theorem 2.1).

use super::Submodule;
use crate::{Poly, Result};

impl Submodule {
    /// For a proper ideal whose basis has only variables and such binomials, the variables in the
    /// binomials. The ideal is prime if none of those is a zero divisor.
    pub(crate) fn torus_variables(&self) -> Result<Option<Vec<Poly>>> {
        let (ring, mut binomials) = (self.ring(), Vec::new());
        for element in self.basis()? {
            match element.len() {
                1 if element.degree() == 1 => {}
                2 => binomials.push((element.term(0).exponents, element.term(1).exponents)),
                _ => return Ok(None),
            }
        }
        let difference = |&(a, b): &(&[u32], &[u32])| {
            a.iter().zip(b).map(|(&a, &b)| i64::from(a) - i64::from(b)).collect()
        };
        if is_saturated(binomials.iter().map(difference).collect()) != Some(true) {
            return Ok(None);
        }
        let occurs = |&v: &usize| binomials.iter().any(|(a, b)| a[v] > 0 || b[v] > 0);
        Ok(Some((0..ring.variable_count()).filter(occurs).map(|v| ring.variable(v)).collect()))
    }
}

/// Whether row and column operations make the matrix diagonal with only units and zeros. `None` if
/// an entry overflows.
fn is_saturated(mut rows: Vec<Vec<i64>>) -> Option<bool> {
    loop {
        let entries = rows.iter().enumerate().flat_map(|(i, row)| {
            row.iter().enumerate().map(move |(j, entry)| (entry.unsigned_abs(), i, j))
        });
        let Some((size, i, column)) = entries.filter(|entry| entry.0 > 0).min() else {
            return Some(true);
        };
        let mut pivot_row = rows.swap_remove(i);
        let pivot = pivot_row[column];
        for row in &mut rows {
            let factor = row[column].checked_div(pivot)?;
            for (entry, &above) in row.iter_mut().zip(&pivot_row) {
                *entry = entry.checked_sub(factor.checked_mul(above)?)?;
            }
        }
        if size == 1 {
            continue;
        }
        if rows.iter().all(|row| row[column] == 0) {
            // Column operations now change this row alone.
            pivot_row.iter_mut().for_each(|entry| *entry %= pivot);
            if pivot_row.iter().all(|&entry| entry == 0) {
                return Some(false);
            }
            pivot_row[column] = pivot;
        }
        rows.push(pivot_row);
    }
}

#[cfg(test)]
mod tests {
    use crate::Ring;

    #[test]
    fn a_binomial_ideal_on_the_torus_is_prime_if_its_lattice_is_saturated() {
        let (ring, mut random, mut primes) =
            (Ring::of(13, "x,y,z"), fastrand::Rng::with_seed(2), 0);
        for _ in 0..40 {
            let mut term = || ring.term(crate::Scalar::ONE, 0, &[0; 3].map(|_| random.u32(..4)));
            let binomials = [&term() - &term(), &term() - &term()];
            let ideal = crate::Submodule::ideal(&ring, binomials);
            let ideal = ideal.saturate_by(&ring.poly("x*y*z")).unwrap();
            // With every coefficient 1, any other lattice gives a second component, or nilpotents.
            let is_prime = ideal.minimal_primes().unwrap()[0].equals(&ideal).unwrap();
            assert_eq!(ideal.torus_variables().unwrap().is_some(), is_prime, "{ideal:?}");
            primes += usize::from(is_prime);
        }
        assert!((10..35).contains(&primes), "{primes} were prime");
    }
}
