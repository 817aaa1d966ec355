//! The quotient by an ideal of dimension zero modulo a prime, as a vector space.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::echelon::{Echelon, LazyVector};
use super::fglm;
use crate::factoring::dense;
use crate::{Poly, PolyBuilder, PrimeField, Result, Ring, Scalar, Submodule};

pub(super) struct FiniteAlgebra {
    ideal: Submodule,
    field: PrimeField,
    /// The standard monomials, with 1 first.
    monomials: Vec<Vec<u32>>,
    indices: FxHashMap<Vec<u32>, usize>,
}

/// The powers of an element up to their first relation.
pub(super) struct Powers {
    /// The monic minimal polynomial, lowest coefficient first.
    pub(super) minimal: Vec<u32>,
    vectors: Vec<Vec<u32>>,
    echelon: Echelon,
}

impl FiniteAlgebra {
    pub(super) fn new(ideal: &Submodule, field: PrimeField) -> Result<Self> {
        let standard = ideal.leading_module()?.standard_monomials(u64::MAX);
        let monomials: Vec<Vec<u32>> =
            standard.into_iter().map(|(_, exponents)| exponents).collect();
        let indices = monomials.iter().cloned().zip(0..).collect();
        Ok(Self { ideal: ideal.clone(), field, monomials, indices })
    }

    /// A random combination of the standard monomials up to a degree.
    pub(super) fn random_element(&self, degree: u32, random: &mut Rng) -> Poly {
        let is_low = |monomial: &&Vec<u32>| monomial.iter().sum::<u32>() <= degree;
        let count = self.monomials.iter().take_while(is_low).count();
        self.element(&(0..count).map(|_| random.u32(..self.field.modulus())).collect::<Vec<_>>())
    }

    fn element(&self, coordinates: &[u32]) -> Poly {
        let mut builder = PolyBuilder::new(self.ideal.ring());
        for (&coordinate, monomial) in coordinates.iter().zip(&self.monomials) {
            builder.push(coordinate.into(), 0, monomial);
        }
        builder.finish()
    }

    /// The reduced Gröbner basis of the ideal in a ring with another ordering.
    pub(super) fn basis_in(&self, ring: &Ring) -> Result<Vec<Poly>> {
        let (own, dimension) = (self.ideal.ring(), self.monomials.len());
        let matrix = |variable: usize| {
            let product = |m: &Vec<u32>| &own.term(Scalar::ONE, 0, m) * &own.variable(variable);
            self.coordinates(&self.monomials.iter().map(product).collect::<Vec<_>>())
        };
        let matrices = (0..own.variable_count()).map(matrix).collect::<Result<Vec<_>>>()?;
        fglm::kernel_basis(ring, self.field, dimension, |variable, element| {
            ring.check_deadline()?;
            let mut product = LazyVector::zero(dimension, self.field);
            for (&factor, row) in element.iter().zip(&matrices[variable]).filter(|it| *it.0 != 0) {
                let (start, row) = trimmed(row);
                product.add(factor, start, row);
            }
            Ok(product.residues())
        })
    }

    fn coordinates(&self, elements: &[Poly]) -> Result<Vec<Vec<u32>>> {
        let basis = self.ideal.basis()?;
        let leads: FxHashMap<&[u32], &Poly> =
            basis.iter().map(|g| (g.term(0).exponents, g)).collect();
        // The products of the last variable are mostly standard or leading monomials.
        let at_sight = |element: &Poly| match element.lead().and_then(|t| leads.get(t.exponents)) {
            Some(g) => self.row(&(element - &g.scale(element.term(0).coefficient))),
            None => self.row(element),
        };
        let mut rows: Vec<Option<Vec<u32>>> = elements.iter().map(at_sight).collect();
        let open: Vec<usize> = (0..rows.len()).filter(|&index| rows[index].is_none()).collect();
        // In portions, as a normal form takes many times the memory of its coordinates.
        for portion in open.chunks(256) {
            let chosen: Vec<Poly> = portion.iter().map(|&index| elements[index].clone()).collect();
            for (&index, form) in portion.iter().zip(self.ideal.normal_forms(&chosen)?) {
                rows[index] = self.row(&form);
            }
        }
        Ok(rows.into_iter().map(|row| row.expect("a normal form is standard")).collect())
    }

    /// The coordinates of an element, if all its monomials are standard.
    fn row(&self, element: &Poly) -> Option<Vec<u32>> {
        let mut row = vec![0; self.monomials.len()];
        for term in element.terms() {
            row[*self.indices.get(term.exponents)?] = term.coefficient.residue(self.field)?;
        }
        Some(row)
    }

    /// The lengths of the orbits of Frobenius on the points, if the element of these powers takes as
    /// many distinct values as the algebra's dimension.
    pub(super) fn orbit_lengths(&self, powers: &Powers) -> Option<Vec<usize>> {
        let generates = powers.minimal.len() == self.monomials.len() + 1;
        generates.then(|| dense::factor_degrees(self.field, &powers.minimal))?
    }

    pub(super) fn powers(&self, element: &Poly) -> Result<Powers> {
        let ring = self.ideal.ring();
        let products =
            self.monomials.iter().map(|monomial| element * &ring.term(Scalar::ONE, 0, monomial));
        let matrix = self.coordinates(&products.collect::<Vec<_>>())?;
        let rows: Vec<(usize, &[u32])> = matrix.iter().map(|row| trimmed(row)).collect();
        let (mut vectors, mut echelon) = (Vec::new(), Echelon::new(self.field));
        let mut power = vec![0; rows.len()];
        power[0] = 1;
        loop {
            ring.check_deadline()?;
            if let Some(minimal) = echelon.insert(&power) {
                return Ok(Powers { minimal, vectors, echelon });
            }
            let mut next = LazyVector::zero(rows.len(), self.field);
            power
                .iter()
                .zip(&rows)
                .for_each(|(&factor, &(start, row))| next.add(factor, start, row));
            vectors.push(std::mem::replace(&mut power, next.residues()));
        }
    }

    /// The minimal polynomial of each of some variables, if it has at most this degree.
    pub(super) fn minimal_polynomials(
        &self,
        variables: &[usize],
        degree: usize,
    ) -> Result<Vec<Option<Poly>>> {
        let ring = self.ideal.ring();
        let mut powers = vec![ring.one(); variables.len()];
        let mut echelons: Vec<_> = variables.iter().map(|_| Echelon::new(self.field)).collect();
        let mut found = vec![None; variables.len()];
        for _ in 0..=degree {
            for (index, row) in self.coordinates(&powers)?.iter().enumerate() {
                if found[index].is_some() {
                    continue;
                }
                let variable = ring.variable(variables[index]);
                powers[index] = &self.element(row) * &variable;
                if let Some(relation) = echelons[index].insert(row) {
                    let minimal = ring.univariate(relation.into_iter().map(Scalar::from));
                    found[index] = Some(minimal.embedded(ring, &variables[index..=index]));
                    powers[index] = ring.zero();
                }
            }
        }
        Ok(found)
    }

    /// For each divisor f of an element's minimal polynomial, the ideal with f(element) added.
    pub(super) fn pieces(&self, powers: &Powers, divisors: &[Vec<u32>]) -> Result<Vec<Submodule>> {
        if powers.vectors.len() < self.monomials.len() {
            return self.pieces_by_halving(&self.ideal, powers, divisors);
        }
        // The element generates the algebra, so each variable is a polynomial in it.
        let ring = self.ideal.ring();
        let variables: Vec<Poly> = (0..ring.variable_count()).map(|v| ring.variable(v)).collect();
        let images: Vec<_> =
            self.coordinates(&variables)?.iter().map(|v| powers.echelon.coordinates(v)).collect();
        Ok(divisors
            .iter()
            .map(|divisor| fglm::kernel(ring, self.field, &images, divisor))
            .collect())
    }

    /// Halving makes most of the Gröbner bases small.
    fn pieces_by_halving(
        &self,
        ideal: &Submodule,
        powers: &Powers,
        divisors: &[Vec<u32>],
    ) -> Result<Vec<Submodule>> {
        let mut pieces = Vec::new();
        for half in divisors.chunks(divisors.len().div_ceil(2)) {
            let product =
                half.iter().fold(vec![1], |product, f| dense::mul(self.field, &product, f));
            let mut value = LazyVector::zero(self.monomials.len(), self.field);
            product
                .iter()
                .zip(&powers.vectors)
                .for_each(|(&factor, vector)| value.add(factor, 0, vector));
            let piece = ideal.with([self.element(&value.residues())]).reduced()?;
            match half {
                [_] => pieces.push(piece),
                _ => pieces.extend(self.pieces_by_halving(&piece, powers, half)?),
            }
        }
        Ok(pieces)
    }
}

/// A row without the zeros at its ends, and where it then begins.
fn trimmed(row: &[u32]) -> (usize, &[u32]) {
    let end = row.iter().rposition(|&entry| entry != 0).map_or(0, |last| last + 1);
    let start = row[..end].iter().position(|&entry| entry != 0).unwrap_or(0);
    (start, &row[start..end])
}
