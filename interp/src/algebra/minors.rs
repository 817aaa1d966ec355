//! Determinants and minors of matrices over a ring.

use dashu_base::{BitTest, UnsignedAbs};
use itertools::Itertools;
use lasker_engine::{Poly, Scalar};
use rustc_hash::FxHashMap;

use super::{BaseRing, Element, Grid};
use crate::error::Outcome;

/// Minors by Laplace's expansion, in which each cofactor is computed once.
pub(crate) struct Minors<'a> {
    ring: &'a BaseRing,
    matrix: &'a Grid<Element>,
    known: FxHashMap<Vec<usize>, Element>,
}

impl<'a> Minors<'a> {
    /// Above this size, elimination beats the expansion's 2^size subminors.
    const LARGEST_EXPANDED: usize = 10;

    pub(crate) fn new(ring: &'a BaseRing, matrix: &'a Grid<Element>) -> Self {
        Self { ring, matrix, known: FxHashMap::default() }
    }

    /// The rows and the columns ascend.
    pub(crate) fn get(&mut self, rows: &[usize], columns: &[usize]) -> Outcome<Element> {
        let Some((&row, lower)) = rows.split_first() else { return Ok(self.ring.one()) };
        if rows.len() > Self::LARGEST_EXPANDED {
            let size = rows.len();
            let part = Grid::from_fn(size, size, |i, j| self.matrix[(rows[i], columns[j])].clone());
            return self.ring.eliminated_determinant(part);
        }
        let (ring, matrix, mut minor) = (self.ring, self.matrix, self.ring.zero());
        // The lower rows, and then the columns but for the current one.
        let mut key = [lower, &columns[1..]].concat();
        for (index, &column) in columns.iter().enumerate() {
            if index > 0 {
                key[lower.len() + index - 1] = columns[index - 1];
            }
            let entry = &matrix[(row, column)];
            if entry.is_zero() {
                continue;
            }
            if !self.known.contains_key(&key) {
                let cofactor = self.get(lower, &key[lower.len()..])?;
                self.known.insert(key.clone(), cofactor);
            }
            let cofactor = &self.known[&key];
            if !cofactor.is_zero() {
                let term = ring.mul(entry, cofactor)?;
                minor =
                    if index % 2 == 0 { ring.add(&minor, &term) } else { ring.sub(&minor, &term) };
            }
        }
        Ok(minor)
    }

    /// The minors of one size that are not zero, in the order and with the signs in which an
    /// elimination meets them that always takes the lightest pivot. That is Singular's order.
    pub(crate) fn by_elimination(&mut self, size: usize) -> Outcome<Vec<Element>> {
        let all = Elimination {
            rows: (0..self.matrix.rows).collect(),
            columns: (0..self.matrix.columns).collect(),
            pivots: Vec::new(),
            is_negated: false,
        };
        let mut found = Vec::new();
        self.eliminate(all, size - 1, &mut found)?;
        Ok(found)
    }

    /// Each minor has a first row to be taken, and in that a first column, so it is met once.
    fn eliminate(
        &mut self,
        mut state: Elimination,
        steps: usize,
        found: &mut Vec<Element>,
    ) -> Outcome<()> {
        let places = state.rows.iter().copied().cartesian_product(state.columns.iter().copied());
        let entries = places.map(|place| Ok((place, self.bordered(&state, place)?)));
        let entries: Vec<_> = entries.collect::<Outcome<_>>()?;
        if steps == 0 {
            found.extend(entries.into_iter().rev().map(|it| it.1).filter(|it| !it.is_zero()));
            return Ok(());
        }
        let weights: FxHashMap<_, _> =
            entries.into_iter().map(|(place, entry)| (place, self.ring.weight(&entry))).collect();
        while state.rows.len() > steps {
            let of_row = |row| state.columns.iter().map(|&column| weights[&(row, column)]).sum();
            let Some(row) = move_lightest_last(&mut state.rows, of_row) else { break };
            state.rows.pop();
            for (turn, left) in (steps..state.columns.len()).rev().enumerate() {
                let of_column = |column| weights[&(row, column)];
                let Some(column) = move_lightest_last(&mut state.columns[..=left], of_column)
                else {
                    break;
                };
                let next = Elimination {
                    rows: state.rows.clone(),
                    columns: state.columns[..left].to_vec(),
                    pivots: [&state.pivots[..], &[(row, column)]].concat(),
                    is_negated: state.is_negated ^ (turn % 2 == 1),
                };
                self.eliminate(next, steps - 1, found)?;
            }
        }
        Ok(())
    }

    /// The entry that the elimination leaves at a place. By Sylvester's identity it is the minor
    /// of that place and the pivots.
    fn bordered(&mut self, state: &Elimination, place: (usize, usize)) -> Outcome<Element> {
        let (mut rows, mut columns): (Vec<_>, Vec<_>) =
            state.pivots.iter().copied().chain([place]).unzip();
        let inversions =
            |order: &[usize]| order.iter().array_combinations().filter(|[a, b]| a > b).count();
        let is_odd = (inversions(&rows) + inversions(&columns)) % 2 == 1;
        rows.sort_unstable();
        columns.sort_unstable();
        let minor = self.get(&rows, &columns)?;
        Ok(if is_odd != state.is_negated { minor.negated() } else { minor })
    }
}

/// An elimination that is under way.
struct Elimination {
    /// The rows and columns that may still give a pivot.
    rows: Vec<usize>,
    columns: Vec<usize>,
    pivots: Vec<(usize, usize)>,
    is_negated: bool,
}

/// Swaps the last line with the last of least weight, and returns that. `None` if all are zero.
fn move_lightest_last(lines: &mut [usize], weight: impl Fn(usize) -> u64) -> Option<usize> {
    let weighed = lines.iter().map(|&line| weight(line)).enumerate().rev();
    let (lightest, _) =
        weighed.filter(|(_, weight)| *weight > 0).min_by_key(|(_, weight)| *weight)?;
    lines.swap(lightest, lines.len() - 1);
    lines.last().copied()
}

impl BaseRing {
    pub(crate) fn determinant(&self, matrix: &Grid<Element>) -> Outcome<Element> {
        let all: Vec<usize> = (0..matrix.square_size()?).collect();
        Minors::new(self, matrix).get(&all, &all)
    }

    fn eliminated_determinant(&self, mut matrix: Grid<Element>) -> Outcome<Element> {
        let size = matrix.rows;
        let (mut previous, mut is_negated) = (self.one(), false);
        for k in 0..size {
            let candidates = (k..size).filter(|&i| !matrix[(i, k)].is_zero());
            let Some(pivot) = candidates.min_by_key(|&i| matrix[(i, k)].numerator().len()) else {
                return Ok(self.zero());
            };
            if pivot != k {
                (k..size).for_each(|j| matrix.entries.swap(pivot * size + j, k * size + j));
                is_negated = !is_negated;
            }
            for (i, j) in (k + 1..size).cartesian_product(k + 1..size) {
                let kept = self.mul(&matrix[(k, k)], &matrix[(i, j)])?;
                let cross = self.sub(&kept, &self.mul(&matrix[(i, k)], &matrix[(k, j)])?);
                matrix[(i, j)] = self.quotient_of(&cross, &previous)?;
            }
            previous = matrix[(k, k)].clone();
        }
        Ok(if is_negated { previous.negated() } else { previous })
    }

    /// How costly a pivot is: the sizes of its coefficients, and 2 for each term unless it is a number.
    fn weight(&self, pivot: &Element) -> u64 {
        let for_terms = if self.is_constant(pivot) { 0 } else { 2 * self.term_count(pivot) as u64 };
        let for_coefficients: u64 = match self.parameter_count() {
            0 => pivot.numerator().terms().map(|term| words(term.coefficient)).sum(),
            _ => self.terms(pivot).map(|(number, _)| self.size_in_parameters(&number)).sum(),
        };
        for_terms + for_coefficients
    }

    fn size_in_parameters(&self, number: &Element) -> u64 {
        if self.galois().is_some() {
            return 1;
        }
        if self.is_algebraic() {
            return (number.numerator().degree() + 1) * number.numerator().len() as u64;
        }
        let (numerator, denominator) = self.integral_parts(number);
        let parts = || {
            [&numerator].into_iter().chain(Some(&denominator).filter(|d| **d != self.flat.one()))
        };
        let degree: u64 = parts().map(|part| part.term(0).degree()).sum();
        degree
            .saturating_pow(2)
            .saturating_add(1)
            .saturating_mul(parts().map(Poly::len).sum::<usize>() as u64)
    }
}

/// The machine words of a fraction, without a denominator of 1.
fn words(number: &Scalar) -> u64 {
    if number.to_i64().is_some() {
        return 1;
    }
    let bits = [number.numerator().unsigned_abs().bit_len(), number.denominator().bit_len() - 1];
    bits.iter().map(|bits| bits.div_ceil(64) as u64).sum()
}
