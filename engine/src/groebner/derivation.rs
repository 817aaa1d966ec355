//! Division by any generators, with a record of the quotients.
//!
//! The records are far longer than the basis, and most of F4's work adds nothing to a given
//! quotient. So F4 first runs without them. Going back through its matrices then shows the rows
//! that the division rests on, and only those are reduced again, with their records.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Problem;
use super::basis::ElementId;
use super::f4::{F4, Image};
use super::linalg::{RowReducer, SparseRow, Until};
use super::matrix::{Matrix, Row};
use super::packing::Interrupted;
use super::table::Monomial;
use crate::{Poly, Result};

/// The rows of one matrix that are needed, and the elements that are needed of its result.
struct Step {
    pivots: Vec<Row>,
    rows: Vec<Row>,
    results: Vec<ElementId>,
}

impl Problem<'_> {
    /// The normal forms of the last `count` generators, by the span of all other inputs.
    ///
    /// The inputs end in records, at positions below all others. `bare` is the same problem without
    /// them, and none of its inputs is zero.
    pub(crate) fn recorded_forms(&self, bare: &Problem<'_>, count: usize) -> Result<Vec<Poly>> {
        self.solve_exactly(|recording| {
            let residues = bare.residues(recording.field).expect("they are among the usable ones");
            let bits = recording.table.packing.bits;
            let mut scout = F4::new(bare, (recording.field, residues), bits, None)?;
            let steps = scout.needed_steps(count)?;
            recording.follow(&steps, &scout)
        })
    }
}

impl F4<'_> {
    /// The steps that the division of the last `count` generators needs, and last that division.
    fn needed_steps(&mut self, count: usize) -> std::result::Result<Vec<Step>, Interrupted> {
        let dividends = self.waiting.split_off(self.waiting.len() - count);
        let history = self.complete_with_history()?;
        self.waiting = dividends;
        let division = self.matrix_of_waiting()?.0;
        // Each row gets a column of its own with the entry 1, which shows where the row was used.
        self.coefficients.iter_mut().for_each(|coefficients| coefficients.push(1));
        let mut is_needed = vec![false; self.coefficients.len()];
        let tagged = division.tagged();
        let remainders = RowReducer::new(&tagged, &self.coefficients, self.field).remainders();
        let mut steps = vec![Step::behind(&division, remainders.iter(), &mut is_needed)];
        for (matrix, results) in history.into_iter().rev() {
            let needed: Vec<_> = results.clone().filter(|&id| is_needed[id as usize]).collect();
            if needed.is_empty() {
                continue;
            }
            let tagged = matrix.tagged();
            let reducer = RowReducer::new(&tagged, &self.coefficients, self.field);
            let rows = reducer.echelon_form(Until::Exhausted).0;
            let wanted = needed.iter().map(|id| &rows[(id - results.start) as usize]);
            let step = Step::behind(&matrix, wanted, &mut is_needed);
            steps.push(Step { results: needed, ..step });
        }
        steps.reverse();
        Ok(steps)
    }

    /// Completes the basis. Returns each matrix, cut down to independent rows, and its results.
    fn complete_with_history(
        &mut self,
    ) -> std::result::Result<Vec<(Matrix, Range<ElementId>)>, Interrupted> {
        let mut history = Vec::new();
        while let Some(sugar) = self.next_sugar() {
            let (mut matrix, free) = self.pair_matrix(sugar)?;
            // The earlier an element was found, the shorter its record tends to be.
            matrix.rows.sort_by_key(|row| row.element);
            let reducer = RowReducer::new(&matrix, &self.coefficients, self.field);
            let (rows, independent) = reducer.echelon_form(Until::Exhausted);
            matrix.rows = independent.into_iter().map(|index| matrix.rows[index]).collect();
            let first = self.coefficients.len() as ElementId;
            for row in rows {
                let id = self.push_row(row, (&free, matrix.pivots.len()), sugar);
                self.enter(id)?;
            }
            if !matrix.rows.is_empty() {
                history.push((matrix, first..self.coefficients.len() as ElementId));
            }
        }
        Ok(history)
    }

    /// Takes the steps of the `scout`. The reduced echelon form of a part of a matrix has every row
    /// of the whole one's that lies in its span, so each result turns up under its leading monomial.
    fn follow(mut self, steps: &[Step], scout: &F4<'_>) -> std::result::Result<Image, Interrupted> {
        let mut twins: Vec<ElementId> = (0..scout.coefficients.len() as ElementId).collect();
        let (division, steps) = steps.split_last().expect("the division is a step");
        for step in steps {
            let (matrix, free) = self.matrix_of(step, &twins, scout)?;
            let offset = matrix.pivots.len();
            let mut by_lead = FxHashMap::default();
            for row in self.echelon_form(matrix) {
                let id = self.push_row(row, (&free, offset), 0);
                by_lead.insert(self.basis.element(id).monomials[0], id);
            }
            for &result in &step.results {
                let lead = self.adopt(scout.basis.element(result).monomials[0], scout)?;
                twins[result as usize] = by_lead[&lead];
            }
        }
        let division = self.matrix_of(division, &twins, scout)?;
        Ok(self.remainders(division, &[]))
    }

    fn matrix_of(
        &mut self,
        step: &Step,
        twins: &[ElementId],
        scout: &F4<'_>,
    ) -> std::result::Result<(Matrix, Vec<Monomial>), Interrupted> {
        for (index, row) in step.pivots.iter().chain(&step.rows).enumerate() {
            let (element, lead) = (twins[row.element as usize], self.adopt(row.lead, scout)?);
            let row = self.builder.multiple(element, lead, &self.basis, &mut self.table)?;
            if index < step.pivots.len() {
                self.builder.add_pivot(row, &self.table);
            } else {
                self.builder.add_row(row);
            }
        }
        self.builder.finish(None, &mut self.table, self.problem.ring)
    }

    /// A monomial of another run, in the table of this one.
    fn adopt(
        &mut self,
        monomial: Monomial,
        other: &F4<'_>,
    ) -> std::result::Result<Monomial, Interrupted> {
        self.table.intern(&other.table.unpack(&[monomial]))
    }
}

impl Step {
    /// The rows of a matrix whose tags occur in some `results` of reducing it. Marks their elements.
    fn behind<'a>(
        matrix: &Matrix,
        results: impl Iterator<Item = &'a SparseRow>,
        is_needed: &mut [bool],
    ) -> Self {
        let mut is_used = vec![false; matrix.pivots.len() + matrix.rows.len()];
        let columns = results.flat_map(|row| &row.columns);
        for tag in columns.filter_map(|&column| (column as usize).checked_sub(matrix.column_count))
        {
            is_used[tag] = true;
        }
        let mut used = |rows: &[Row], flags: &[bool]| -> Vec<Row> {
            let rows = rows.iter().zip(flags).filter(|(_, is_used)| **is_used).map(|(row, _)| *row);
            rows.inspect(|row| is_needed[row.element as usize] = true).collect()
        };
        let (of_pivots, of_rows) = is_used.split_at(matrix.pivots.len());
        let (pivots, rows) = (used(&matrix.pivots, of_pivots), used(&matrix.rows, of_rows));
        Self { pivots, rows, results: Vec::new() }
    }
}
