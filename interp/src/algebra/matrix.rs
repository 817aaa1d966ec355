//! Dense matrices, and their arithmetic over a ring.

use std::ops::{Index, IndexMut};

use itertools::Itertools;
use lasker_engine::IBig;

use super::{BaseRing, Element};
use crate::error::{Outcome, fail, refuse};

/// The most entries of one matrix, ideal, list or string of a script.
pub(crate) const MAX_ENTRIES: usize = 1 << 26;

/// Refuses a size that would exhaust the memory.
pub(crate) fn checked_size(size: impl TryInto<usize>) -> Outcome<usize> {
    match size.try_into() {
        Ok(size) if size <= MAX_ENTRIES => Ok(size),
        _ => refuse!("a value beyond the limit of {MAX_ENTRIES} entries"),
    }
}

/// `n` choose `k`, if that many entries are allowed.
pub(crate) fn checked_binomial(n: usize, k: usize) -> Outcome<usize> {
    let Some(rest) = n.checked_sub(k) else { return Ok(0) };
    (0..k.min(rest))
        .try_fold(1, |count, i| checked_size(count as u128 * (n - i) as u128 / (i as u128 + 1)))
}

/// A matrix, stored row by row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Grid<T> {
    pub rows: usize,
    pub columns: usize,
    pub entries: Vec<T>,
}

impl<T: Clone> Grid<T> {
    /// Fills the rows from `entries`, dropping what is left over, and then with `zero`.
    pub(crate) fn filled(
        rows: usize,
        columns: usize,
        mut entries: Vec<T>,
        zero: T,
    ) -> Outcome<Self> {
        entries.resize(checked_size(rows.saturating_mul(columns))?, zero);
        Ok(Self { rows, columns, entries })
    }

    pub(crate) fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> T,
    ) -> Self {
        let entries = (0..rows * columns).map(|index| entry(index / columns, index % columns));
        Self { rows, columns, entries: entries.collect() }
    }

    pub(crate) fn try_from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> Outcome<T>,
    ) -> Outcome<Self> {
        let size = checked_size(rows.saturating_mul(columns))?;
        let entries = (0..size).map(|index| entry(index / columns, index % columns));
        Ok(Self { rows, columns, entries: entries.collect::<Outcome<_>>()? })
    }

    pub(crate) fn single_row(entries: Vec<T>) -> Self {
        Self { rows: 1, columns: entries.len(), entries }
    }

    pub(crate) fn single_column(entries: Vec<T>) -> Self {
        Self { rows: entries.len(), columns: 1, entries }
    }

    pub(crate) fn row(&self, row: usize) -> &[T] {
        &self.entries[row * self.columns..][..self.columns]
    }

    pub(crate) fn column(&self, column: usize) -> impl Iterator<Item = &T> {
        (0..self.rows).map(move |row| &self[(row, column)])
    }

    pub(crate) fn transposed(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |row, column| self[(column, row)].clone())
    }

    /// Keeps each entry in its row and column.
    pub(crate) fn resized(&self, rows: usize, columns: usize, zero: &T) -> Outcome<Self> {
        Self::try_from_fn(rows, columns, |i, j| {
            Ok(if i < self.rows && j < self.columns { &self[(i, j)] } else { zero }.clone())
        })
    }

    pub(crate) fn map<U>(&self, map: impl FnMut(&T) -> U) -> Grid<U> {
        Grid {
            rows: self.rows,
            columns: self.columns,
            entries: self.entries.iter().map(map).collect(),
        }
    }

    pub(crate) fn try_map<U>(&self, map: impl FnMut(&T) -> Outcome<U>) -> Outcome<Grid<U>> {
        let entries = self.entries.iter().map(map).collect::<Outcome<_>>()?;
        Ok(Grid { rows: self.rows, columns: self.columns, entries })
    }

    pub(crate) fn zip_with(&self, other: &Self, combine: impl Fn(&T, &T) -> T) -> Outcome<Self> {
        if (self.rows, self.columns) != (other.rows, other.columns) {
            fail!("cannot add or subtract a {} and a {} matrix", self.shape(), other.shape());
        }
        Ok(Self::from_fn(self.rows, self.columns, |i, j| combine(&self[(i, j)], &other[(i, j)])))
    }

    /// The product, given the product of a row of `self` and a column of `other` by their indices.
    pub(crate) fn times(
        &self,
        other: &Self,
        dot: impl FnMut(usize, usize) -> Outcome<T>,
    ) -> Outcome<Self> {
        if self.columns != other.rows {
            fail!("cannot multiply a {} by a {} matrix", self.shape(), other.shape());
        }
        Self::try_from_fn(self.rows, other.columns, dot)
    }

    pub(crate) fn shape(&self) -> String {
        format!("{} x {}", self.rows, self.columns)
    }

    pub(crate) fn square_size(&self) -> Outcome<usize> {
        if self.rows != self.columns {
            fail!("a {} matrix is not square", self.shape());
        }
        Ok(self.rows)
    }
}

impl<T> Index<(usize, usize)> for Grid<T> {
    type Output = T;

    fn index(&self, (row, column): (usize, usize)) -> &T {
        &self.entries[row * self.columns + column]
    }
}

impl<T> IndexMut<(usize, usize)> for Grid<T> {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut T {
        &mut self.entries[row * self.columns + column]
    }
}

/// The determinant of a square matrix, by Bareiss's elimination.
pub(crate) fn integer_determinant(mut rows: Vec<Vec<IBig>>) -> IBig {
    let (mut previous, mut sign) = (IBig::ONE, 1);
    for k in 0..rows.len() {
        let Some(pivot) = (k..rows.len()).find(|&i| !rows[i][k].is_zero()) else {
            return IBig::ZERO;
        };
        if pivot != k {
            rows.swap(pivot, k);
            sign = -sign;
        }
        for (i, j) in (k + 1..rows.len()).cartesian_product(k + 1..rows.len()) {
            rows[i][j] = (&rows[k][k] * &rows[i][j] - &rows[i][k] * &rows[k][j]) / &previous;
        }
        previous = rows[k][k].clone();
    }
    previous * sign
}

impl BaseRing {
    pub(crate) fn identity(&self, size: usize) -> Grid<Element> {
        Grid::from_fn(size, size, |i, j| self.integer((i == j).into()))
    }

    pub(crate) fn matrix_product(
        &self,
        a: &Grid<Element>,
        b: &Grid<Element>,
    ) -> Outcome<Grid<Element>> {
        a.times(b, |row, column| self.combine(a.row(row), b.column(column)))
    }

    /// The matrix whose columns are these vectors.
    pub(crate) fn matrix_of(&self, columns: &[Element], rank: usize) -> Outcome<Grid<Element>> {
        checked_size(columns.len().saturating_mul(rank))?;
        let entries = columns.iter().flat_map(|column| self.entries(column, rank)).collect();
        Ok(Grid { rows: columns.len(), columns: rank, entries }.transposed())
    }

    pub(crate) fn columns_of(&self, matrix: &Grid<Element>) -> Vec<Element> {
        (0..matrix.columns).map(|column| self.vector(matrix.column(column))).collect()
    }

    /// The reduced row echelon form of a matrix of numbers, and its pivot columns.
    pub(crate) fn row_echelon(
        &self,
        mut matrix: Grid<Element>,
    ) -> Outcome<(Grid<Element>, Vec<usize>)> {
        let (mut pivots, width) = (Vec::new(), matrix.columns);
        for column in 0..width {
            let top = pivots.len();
            let Some(row) = (top..matrix.rows).find(|&i| !matrix[(i, column)].is_zero()) else {
                continue;
            };
            (0..width).for_each(|j| matrix.entries.swap(row * width + j, top * width + j));
            let inverse = self.inverse(&matrix[(top, column)])?;
            for j in column..width {
                matrix[(top, j)] = self.mul(&matrix[(top, j)], &inverse)?;
            }
            for i in (0..matrix.rows).filter(|&i| i != top) {
                let factor = matrix[(i, column)].clone();
                for j in (column..width).filter(|_| !factor.is_zero()) {
                    matrix[(i, j)] =
                        self.sub(&matrix[(i, j)], &self.mul(&factor, &matrix[(top, j)])?);
                }
            }
            pivots.push(column);
        }
        Ok((matrix, pivots))
    }
}
