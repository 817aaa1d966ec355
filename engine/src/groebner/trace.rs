//! Traverso's trace: the matrices of one run of F4, replayed at other primes as linear algebra.

use super::linalg::{RowReducer, SparseRow, Until};
use super::matrix::Matrix;
use crate::PrimeField;

/// A matrix and the columns of the rows that came out of it.
#[derive(Default)]
struct Step {
    matrix: Matrix,
    supports: Vec<Vec<u32>>,
}

#[derive(Default)]
pub(super) struct Trace {
    steps: Vec<Step>,
    end: Step,
    /// Whether the last rows are the tails of monic polynomials.
    ends_with_tails: bool,
}

impl Step {
    /// The residues of the rows, if they have the recorded shape.
    fn matching(&self, rows: Vec<SparseRow>) -> Option<impl Iterator<Item = Vec<u32>> + use<>> {
        let matches = rows.iter().map(|row| &row.columns).eq(&self.supports);
        matches.then(|| rows.into_iter().map(|row| row.coefficients))
    }
}

impl Trace {
    /// The rows known to be `needed` move to the front, where a replay finds them first.
    pub(super) fn record_step(&mut self, mut matrix: Matrix, rows: &[SparseRow], needed: &[usize]) {
        needed.iter().enumerate().for_each(|(front, &index)| matrix.rows.swap(front, index));
        self.steps
            .push(Step { matrix, supports: rows.iter().map(|row| row.columns.clone()).collect() });
    }

    pub(super) fn record_end(&mut self, matrix: Matrix, rows: &[SparseRow], are_tails: bool) {
        self.end = Step { matrix, supports: rows.iter().map(|row| row.columns.clone()).collect() };
        self.ends_with_tails = are_tails;
    }

    /// The residues of the result, from those of the inputs; `None` if this prime takes another
    /// course. A `thorough` replay also checks the reductions to zero, and so shows whether the
    /// recorded prime was unlucky.
    pub(super) fn replay(
        &self,
        field: PrimeField,
        mut coefficients: Vec<Vec<u32>>,
        thorough: bool,
    ) -> Option<Vec<Vec<u32>>> {
        for step in self.steps.iter().filter(|step| thorough || !step.supports.is_empty()) {
            let until =
                if thorough { Until::CombinationsVanish } else { Until::Rank(step.supports.len()) };
            let rows = RowReducer::new(&step.matrix, &coefficients, field).echelon_form(until).0;
            coefficients.extend(step.matching(rows)?);
        }
        let rows = self
            .end
            .matching(RowReducer::new(&self.end.matrix, &coefficients, field).remainders())?;
        let lead = self.ends_with_tails.then_some(1);
        Some(rows.map(|row| lead.into_iter().chain(row).collect()).collect())
    }
}
