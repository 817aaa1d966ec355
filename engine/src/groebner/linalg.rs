//! Row reduction of a Macaulay matrix modulo a prime.

use std::cell::RefCell;

use rayon::prelude::*;

use super::accumulator::{Accumulator, Block, Entries, LANES, Lanes};
use super::matrix::{Matrix, Row};
use crate::PrimeField;

/// A row that lies wholly in the columns without a known pivot.
#[derive(Clone, Default)]
pub(super) struct SparseRow {
    pub(super) columns: Vec<u32>,
    pub(super) coefficients: Vec<u32>,
}

/// When the search for new pivots may end.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Until {
    /// Every row is reduced.
    Exhausted,
    /// Random combinations of the remaining rows vanish, which is chance with odds below 2^-60.
    CombinationsVanish,
    /// The rank that another prime showed is reached.
    Rank(usize),
}

/// Below this many entries, handing a block to another thread costs more than it saves.
const PARALLEL_ENTRIES: usize = 60_000;
const NO_ROW: u32 = u32::MAX;

thread_local! {
    static ACCUMULATOR: RefCell<Accumulator> = RefCell::default();
}

pub(super) struct RowReducer<'a> {
    matrix: &'a Matrix,
    coefficients: &'a [Vec<u32>],
    field: PrimeField,
    found: Vec<SparseRow>,
    /// For each column without a known pivot, the row of `found` that begins there.
    found_at: Vec<u32>,
}

impl<'a> RowReducer<'a> {
    /// `coefficients` has those of each element; the elements in pivot rows are monic.
    pub(super) fn new(matrix: &'a Matrix, coefficients: &'a [Vec<u32>], field: PrimeField) -> Self {
        let found_at = vec![NO_ROW; matrix.column_count - matrix.pivots.len()];
        Self { matrix, coefficients, field, found: Vec::new(), found_at }
    }

    /// The remainder of each row.
    pub(super) fn remainders(&self) -> Vec<SparseRow> {
        let rows: Vec<_> = self.matrix.rows.iter().map(|&row| self.entries(row)).collect();
        self.reduce_each(&rows)
    }

    /// The reduced echelon form of the remainders, by descending leading monomial, and the indices
    /// of rows that were seen to be needed for it.
    pub(super) fn echelon_form(mut self, until: Until) -> (Vec<SparseRow>, Vec<usize>) {
        let (mut rows, threads) = (&self.matrix.rows[..], self.threads());
        let mut needed = Vec::new();
        // This many combinations must vanish, for 60 bits of confidence.
        let witnesses = 60usize.div_ceil(self.field.modulus().ilog2() as usize);
        let may_combine = until != Until::Exhausted && witnesses <= LANES;
        while !rows.is_empty() && until != Until::Rank(self.found.len()) {
            let (batch, rest) = rows.split_at(rows.len().min(threads * LANES));
            let first = self.matrix.rows.len() - rows.len();
            let chunks: Vec<&[Row]> = batch.chunks(LANES).collect();
            let reduce = |rows: &&[Row]| self.reduce_rows(rows.iter().map(|&r| self.entries(r)));
            let (before, blocks) = (needed.len(), self.map(&chunks, reduce));
            for (index, block) in blocks.into_iter().enumerate() {
                let lanes = self.absorb(block, needed.len() > before);
                needed.extend(lanes.into_iter().map(|lane| first + index * LANES + lane));
            }
            rows = rest;
            let mostly_zero = 2 * (needed.len() - before) < batch.len();
            if may_combine && mostly_zero && rows.len() > 2 * threads * LANES && self.is_dense() {
                self.absorb_combinations(rows, witnesses, until);
                break;
            }
        }
        (self.interreduced(), needed)
    }

    /// Most rows of F4 reduce to zero. Random combinations span the others with few reductions.
    fn absorb_combinations(&mut self, rows: &[Row], witnesses: usize, until: Until) {
        let mut seeds = fastrand::Rng::with_seed(self.field.modulus().into());
        while until != Until::Rank(self.found.len()) {
            let seeds: Vec<u64> = (0..self.threads()).map(|_| seeds.u64(..)).collect();
            let before = self.found.len();
            for block in self.map(&seeds, |&seed| self.reduce_combinations(rows, seed)) {
                self.absorb(block, self.found.len() > before);
            }
            if self.found.len() - before + witnesses <= seeds.len() * LANES {
                return;
            }
        }
    }

    /// A combination meets every pivot, so it pays only if single rows meet many.
    fn is_dense(&self) -> bool {
        self.matrix.entry_count() > 6 * (self.matrix.pivots.len() + self.matrix.rows.len())
    }

    fn threads(&self) -> usize {
        let worthwhile =
            self.matrix.entry_count() > PARALLEL_ENTRIES && self.matrix.rows.len() > LANES;
        if worthwhile { rayon::current_num_threads() } else { 1 }
    }

    fn map<T: Sync>(&self, inputs: &[T], work: impl Fn(&T) -> Block + Send + Sync) -> Vec<Block> {
        if self.threads() > 1 {
            inputs.par_iter().map(work).collect()
        } else {
            inputs.iter().map(work).collect()
        }
    }

    #[inline]
    fn entries(&self, row: Row) -> Entries<'a> {
        self.matrix.entries(row, self.coefficients)
    }

    /// Reduces up to eight rows, each as its columns and coefficients.
    fn reduce_rows<'r>(&self, rows: impl Iterator<Item = Entries<'r>>) -> Block {
        self.reduce(|accumulator| {
            rows.enumerate().for_each(|(lane, row)| accumulator.load(lane, row.0, row.1));
        })
    }

    fn reduce_combinations(&self, rows: &[Row], seed: u64) -> Block {
        let mut random = fastrand::Rng::with_seed(seed);
        self.reduce(|accumulator| {
            for &row in rows {
                let factors = std::array::from_fn(|_| random.u32(..self.field.modulus()));
                accumulator.subtract(&factors, self.entries(row), self.field);
            }
        })
    }

    fn reduce_each(&self, rows: &[Entries<'_>]) -> Vec<SparseRow> {
        let chunks: Vec<_> = rows.chunks(LANES).collect();
        let blocks = self.map(&chunks, |rows| self.reduce_rows(rows.iter().copied()));
        (0..rows.len()).map(|index| extract(&blocks[index / LANES], index % LANES)).collect()
    }

    /// Clears every column that has a pivot, known or found, from the rows that `fill` loads.
    fn reduce(&self, fill: impl FnOnce(&mut Accumulator)) -> Block {
        // Taken, not borrowed, so that a panic cannot leave entries behind for the next use.
        let mut accumulator = ACCUMULATOR.take();
        accumulator.reserve(self.matrix.column_count);
        fill(&mut accumulator);
        let tail_at = |column: usize| match self.matrix.pivots.get(column) {
            Some(&pivot) => Some(self.entries(pivot.tail())),
            None => {
                let index = self.found_at[column - self.matrix.pivots.len()];
                let row = self.found.get(index as usize)?;
                Some((&row.columns[1..], &row.coefficients[1..]))
            }
        };
        let block = accumulator.eliminate(self.matrix.column_count, self.field, tail_at);
        ACCUMULATOR.set(accumulator);
        block
    }

    /// Turns the independent lanes of a block into pivots, and returns those lanes. A block is
    /// `outdated` if pivots were found since it was reduced.
    fn absorb(&mut self, mut block: Block, outdated: bool) -> Vec<usize> {
        if outdated && !block.is_empty() {
            let rows: [SparseRow; LANES] = std::array::from_fn(|lane| extract(&block, lane));
            block = self.reduce_rows(rows.iter().map(|r| (&r.columns[..], &r.coefficients[..])));
        }
        let field = self.field;
        let mut independent = Vec::new();
        for lane in 0..LANES {
            let Some(first) = block.iter().position(|(_, lanes)| lanes[lane] != 0) else {
                continue;
            };
            let (column, leading) = block[first];
            let inverse = if leading[lane] == 1 { 1 } else { field.inverse(leading[lane]) };
            let clears = leading[lane + 1..].iter().any(|&entry| entry != 0);
            for (_, lanes) in block[first..].iter_mut().filter(|(_, lanes)| lanes[lane] != 0) {
                lanes[lane] = field.mul(lanes[lane], inverse);
                let negated = u64::from(field.neg(lanes[lane]));
                for later in (lane + 1..LANES).filter(|_| clears) {
                    lanes[later] =
                        field.reduce(negated * u64::from(leading[later]) + u64::from(lanes[later]));
                }
            }
            self.found_at[column as usize - self.matrix.pivots.len()] = self.found.len() as u32;
            self.found.push(extract(&block[first..], lane));
            independent.push(lane);
        }
        independent
    }

    fn interreduced(mut self) -> Vec<SparseRow> {
        let offset = self.matrix.pivots.len();
        let is_pivot = |&column: &u32| self.found_at[column as usize - offset] != NO_ROW;
        let mut unreduced: Vec<usize> = (0..self.found.len())
            .filter(|&i| self.found[i].columns[1..].iter().any(is_pivot))
            .collect();
        // From the right, so that later batches meet pivots that are already short.
        unreduced.sort_unstable_by_key(|&index| std::cmp::Reverse(self.found[index].columns[0]));
        for batch in unreduced.chunks(self.threads() * LANES) {
            let tails = batch
                .iter()
                .map(|&i| (&self.found[i].columns[1..], &self.found[i].coefficients[1..]));
            for (&index, tail) in batch.iter().zip(self.reduce_each(&tails.collect::<Vec<_>>())) {
                let row = &mut self.found[index];
                row.columns.splice(1.., tail.columns);
                row.coefficients.splice(1.., tail.coefficients);
            }
        }
        self.found.sort_unstable_by_key(|row| row.columns[0]);
        self.found
    }
}

fn extract(block: &[(u32, Lanes)], lane: usize) -> SparseRow {
    let count = block.iter().map(|(_, lanes)| usize::from(lanes[lane] != 0)).sum();
    let (mut columns, mut coefficients) = (vec![0; count], vec![0; count]);
    let mut next = 0;
    // A zero is overwritten by the next entry, as a branch on it could not be predicted.
    for (column, lanes) in block {
        if next == count {
            break;
        }
        (columns[next], coefficients[next]) = (*column, lanes[lane]);
        next += usize::from(lanes[lane] != 0);
    }
    SparseRow { columns, coefficients }
}
