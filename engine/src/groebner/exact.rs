//! Division over the rationals without any prime: F4's matrices, reduced free of fractions.

use dashu_base::{DivRem, Gcd};
use dashu_int::IBig;
use dashu_ratio::RBig;
use rayon::prelude::*;

use super::Problem;
use super::matrix::{Matrix, Row};
use crate::{Poly, Result, Scalar};

impl Problem<'_> {
    /// The normal form of each generator that is not zero.
    pub(super) fn exact_normal_forms(&self) -> Result<Vec<Poly>> {
        let (matrix, free) = self.run(self.some_prime(), None, |f4| f4.division_matrix())?;
        let (integers, inputs) = (self.integers(), self.inputs().collect::<Vec<_>>());
        let stride = self.ring.variable_count() + 1;
        let form = |work: &mut Work, &row: &Row| {
            let (remainder, multiplier) = work.reduce(&matrix, &integers, row);
            let scale = inputs[row.element as usize].1.content().to_rational() / multiplier;
            let mut form = Poly::with_capacity(self.ring, remainder.len());
            for (column, value) in remainder {
                let monomial = &free[(column - matrix.pivots.len()) * stride..][..stride];
                form.push_smallest((&scale * RBig::from(value)).into(), monomial);
            }
            form
        };
        Ok(matrix.rows.par_iter().with_min_len(4).map_init(Work::default, form).collect())
    }

    /// Whether all generators, and all S-pairs between different bases, reduce to zero.
    pub(super) fn reduces_exactly_to_zero(&self) -> Result<bool> {
        let integers = self.integers();
        self.run(self.some_prime(), None, |mut f4| {
            while let Some(matrix) = f4.next_pair_matrix()? {
                let vanishes =
                    |work: &mut Work, &row: &Row| work.reduce(&matrix, &integers, row).0.is_empty();
                let rows = matrix.rows.par_iter().with_min_len(4);
                if !rows.map_init(Work::default, vanishes).all(|vanishes| vanishes) {
                    return Ok(false);
                }
            }
            Ok(true)
        })
    }

    /// The coefficients of the primitive multiple of each input.
    fn integers(&self) -> Vec<Vec<IBig>> {
        let integers = |input: &Poly| input.coefficients.iter().map(Scalar::numerator).collect();
        self.inputs().map(|(_, input)| integers(&input.primitive())).collect()
    }
}

/// A dense row, which is zero between reductions.
#[derive(Default)]
struct Work {
    entries: Vec<IBig>,
    /// The columns that may not be zero, each once, and a flag for each column.
    touched: Vec<usize>,
    is_touched: Vec<bool>,
}

impl Work {
    /// The remainder of a multiple of the row, by ascending column, and that multiplier.
    fn reduce(
        &mut self,
        matrix: &Matrix,
        integers: &[Vec<IBig>],
        row: Row,
    ) -> (Vec<(usize, IBig)>, IBig) {
        self.entries.resize(matrix.column_count, IBig::ZERO);
        self.is_touched.resize(matrix.column_count, false);
        self.subtract(&IBig::NEG_ONE, matrix.columns(row), &integers[row.element as usize]);
        let mut multiplier = IBig::ONE;
        for (column, &pivot) in matrix.pivots.iter().enumerate() {
            if !std::mem::take(&mut self.is_touched[column]) || self.entries[column].is_zero() {
                continue;
            }
            let entry = std::mem::take(&mut self.entries[column]);
            let (lead, tail) = integers[pivot.element as usize].split_first().expect("not zero");
            let (mut factor, rest) = (&entry).div_rem(lead);
            if !rest.is_zero() {
                let common = IBig::from(lead.gcd(&rest));
                let scale = lead / &common;
                self.touched.retain(|&later| later > column);
                self.touched.iter().for_each(|&later| self.entries[later] *= &scale);
                multiplier *= scale;
                factor = entry / common;
            }
            self.subtract(&factor, matrix.columns(pivot.tail()), tail);
        }
        let mut remainder = Vec::new();
        for column in self.touched.drain(..) {
            self.is_touched[column] = false;
            if !self.entries[column].is_zero() {
                remainder.push((column, std::mem::take(&mut self.entries[column])));
            }
        }
        remainder.sort_unstable_by_key(|(column, _)| *column);
        (remainder, multiplier)
    }

    fn subtract(&mut self, factor: &IBig, columns: &[u32], coefficients: &[IBig]) {
        for (&column, coefficient) in columns.iter().zip(coefficients) {
            let column = column as usize;
            if !std::mem::replace(&mut self.is_touched[column], true) {
                self.touched.push(column);
            }
            self.entries[column] -= factor * coefficient;
        }
    }
}
