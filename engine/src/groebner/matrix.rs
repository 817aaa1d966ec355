//! Symbolic preprocessing: the shape of a Macaulay matrix, without its coefficients.

use super::basis::{Basis, ElementId};
use super::packing::Interrupted;
use super::table::{Monomial, Table};
use crate::Ring;

/// A multiple of an element. It has that element's coefficients.
#[derive(Clone, Copy, Default)]
pub(super) struct Row {
    pub(super) element: ElementId,
    /// The leading monomial of the multiple.
    pub(super) lead: Monomial,
    /// How many of the element's first terms it leaves out.
    skipped: u32,
    length: u32,
    start: usize,
}

/// Column `i` is cleared by `pivots[i]`. The columns without a pivot follow; each part descends.
#[derive(Default)]
pub(super) struct Matrix {
    pub(super) pivots: Vec<Row>,
    /// The rows to reduce.
    pub(super) rows: Vec<Row>,
    pub(super) column_count: usize,
    entries: Vec<u32>,
}

impl Matrix {
    #[inline]
    pub(super) fn columns(&self, row: Row) -> &[u32] {
        &self.entries[row.start..][..row.length as usize]
    }

    pub(super) fn entry_count(&self) -> usize {
        self.entries.len()
    }

    /// An estimate of the time to build and reduce this matrix, for monomials of `width` words.
    /// Unlike a clock, it is the same on every machine and with any number of threads.
    pub(super) fn effort(&self, width: usize) -> u64 {
        (self.entries.len() as u64).saturating_mul((width + self.rows.len() / 64) as u64)
    }

    /// Gives each row to reduce `count` new columns at its end. Row `i` then has the coefficients
    /// of element `first + i`.
    pub(super) fn append_columns(&mut self, count: usize, first: ElementId) {
        let added = self.column_count as u32..(self.column_count + count) as u32;
        for (row, element) in self.rows.iter_mut().zip(first..) {
            let start = self.entries.len();
            self.entries.extend_from_within(row.start..row.start + row.length as usize);
            self.entries.extend(added.clone());
            *row = Row { element, skipped: 0, length: row.length + count as u32, start, ..*row };
        }
        self.column_count += count;
    }

    /// A copy in which each pivot, and then each row, ends in a new column of its own.
    pub(super) fn tagged(&self) -> Self {
        let (mut entries, mut column_count) = (Vec::new(), self.column_count);
        let mut tag = |&row: &Row| {
            let start = entries.len();
            entries.extend_from_slice(self.columns(row));
            entries.push(column_count as u32);
            column_count += 1;
            Row { length: row.length + 1, start, ..row }
        };
        let pivots = self.pivots.iter().map(&mut tag).collect();
        let rows = self.rows.iter().map(&mut tag).collect();
        Self { pivots, rows, column_count, entries }
    }

    /// The columns and coefficients of a row, given the coefficients of each element.
    #[inline]
    pub(super) fn entries<'a>(
        &'a self,
        row: Row,
        coefficients: &'a [Vec<u32>],
    ) -> (&'a [u32], &'a [u32]) {
        let (columns, all) = (self.columns(row), &coefficients[row.element as usize]);
        (columns, &all[row.skipped as usize..][..columns.len()])
    }
}

impl Row {
    /// The row without its leading term.
    pub(super) fn tail(self) -> Self {
        Self { skipped: self.skipped + 1, length: self.length - 1, start: self.start + 1, ..self }
    }
}

const UNSEEN: u32 = u32::MAX;

/// Builds one matrix after another, and keeps its buffers between them.
#[derive(Default)]
pub(super) struct MatrixBuilder {
    matrix: Matrix,
    /// The degree from which rows are cut off, under an ordering that puts the lowest first.
    bound: Option<u64>,
    /// For each monomial of the table: `UNSEEN`, or its column once the matrix is complete.
    columns: Vec<u32>,
    pivoted: Vec<(u128, Monomial, Row)>,
    free: Vec<(u128, Monomial, Row)>,
}

impl MatrixBuilder {
    pub(super) fn below_degree(bound: u64) -> Self {
        Self { bound: Some(bound), ..Self::default() }
    }

    /// The multiple of an element that begins with `lead`.
    pub(super) fn multiple(
        &mut self,
        element: ElementId,
        lead: Monomial,
        basis: &Basis,
        table: &mut Table,
    ) -> Result<Row, Interrupted> {
        let (mut monomials, start) =
            (&basis.element(element).monomials[..], self.matrix.entries.len());
        if let Some(bound) = self.bound {
            let degree = |monomial: Monomial| table.packing.first_degree(table.words(monomial));
            let raised = degree(lead) - degree(monomials[0]);
            monomials = &monomials[..monomials.partition_point(|&m| degree(m) + raised < bound)];
        }
        table.multiply(monomials, lead, &mut self.matrix.entries)?;
        if self.columns.len() < table.len() {
            self.columns.resize(2 * table.len(), UNSEEN);
        }
        Ok(Row { element, lead, skipped: 0, length: monomials.len() as u32, start })
    }

    /// Takes back the memory of the last matrix, so that the next need not grow into its own.
    pub(super) fn recycle(&mut self, matrix: Matrix) {
        self.matrix.entries = matrix.entries;
        self.matrix.entries.clear();
    }

    pub(super) fn add_row(&mut self, row: Row) {
        self.matrix.rows.push(row);
    }

    /// Makes a row the pivot of its leading monomial, which has none yet.
    pub(super) fn add_pivot(&mut self, row: Row, table: &Table) {
        let lead = self.matrix.entries[row.start];
        self.columns[lead as usize] = 0;
        self.pivoted.push((table.packing.sort_key(table.words(lead)), lead, row));
    }

    /// Adds a pivot for every monomial that the basis can reduce, if there is one. Returns the
    /// matrix and the monomials of its columns without a pivot.
    pub(super) fn finish(
        &mut self,
        mut basis: Option<&mut Basis>,
        table: &mut Table,
        ring: &Ring,
    ) -> Result<(Matrix, Vec<Monomial>), Interrupted> {
        let mut next = 0;
        while let Some(&monomial) = self.matrix.entries.get(next) {
            if next % (1 << 16) == 0 {
                ring.check_deadline().map_err(|_| Interrupted)?;
            }
            next += 1;
            if self.columns[monomial as usize] != UNSEEN {
                continue;
            }
            if let Some(basis) = &mut basis
                && let Some(reducer) = basis.reducer(monomial, table)
            {
                let row = self.multiple(reducer, monomial, basis, table)?;
                self.add_pivot(row, table);
            } else {
                self.columns[monomial as usize] = 0;
                let key = table.packing.sort_key(table.words(monomial));
                self.free.push((key, monomial, Row::default()));
            }
        }
        for part in [&mut self.pivoted, &mut self.free] {
            part.sort_unstable_by(|a, b| {
                b.0.cmp(&a.0)
                    .then_with(|| table.packing.compare(table.words(b.1), table.words(a.1)))
            });
        }
        let mut matrix = std::mem::take(&mut self.matrix);
        let monomials = self.pivoted.iter().chain(&self.free).map(|entry| entry.1 as usize);
        monomials.clone().zip(0..).for_each(|(monomial, column)| self.columns[monomial] = column);
        matrix.entries.iter_mut().for_each(|entry| *entry = self.columns[*entry as usize]);
        monomials.for_each(|monomial| self.columns[monomial] = UNSEEN);
        matrix.column_count = self.pivoted.len() + self.free.len();
        matrix.pivots = self.pivoted.drain(..).map(|entry| entry.2).collect();
        Ok((matrix, self.free.drain(..).map(|entry| entry.1).collect()))
    }
}
