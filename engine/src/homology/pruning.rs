//! Splits the summands 0 → S → S → 0 off a complex, one for each constant entry of a matrix.

use std::collections::BTreeMap;

use super::ModuleMap;
use super::map::entries;
use crate::{Poly, Result, Submodule};

/// A matrix under Gaussian elimination. Rows and columns keep their numbers when others go.
pub(super) struct Elimination {
    columns: Vec<BTreeMap<usize, Poly>>,
    pub(super) live_rows: Vec<bool>,
    pub(super) live_columns: Vec<bool>,
}

impl Elimination {
    /// The matrix of `map` in the rows and columns that are flagged.
    pub(super) fn new(map: &ModuleMap, live_rows: Vec<bool>, live_columns: Vec<bool>) -> Self {
        let column = |(column, &is_live): (&Poly, &bool)| {
            entries(&column.filter_terms(|term| is_live && live_rows[term.position]))
        };
        let columns = map.columns().iter().zip(&live_columns).map(column);
        Self { columns: columns.map(BTreeMap::from_iter).collect(), live_rows, live_columns }
    }

    /// Eliminates until no entry is constant, and returns the rows and columns of the pivots.
    pub(super) fn run(&mut self) -> Result<Vec<(usize, usize)>> {
        let mut pivots = Vec::new();
        loop {
            let (before, mut row_sizes) = (pivots.len(), vec![0; self.live_rows.len()]);
            self.columns.iter().flatten().for_each(|(&row, entry)| row_sizes[row] += entry.len());
            let mut order: Vec<usize> = (0..self.columns.len()).collect();
            order.sort_by_cached_key(|&j| self.columns[j].values().map(Poly::len).sum::<usize>());
            for column in order {
                let units = self.columns[column].iter().filter(|(_, entry)| entry.is_constant());
                if let Some(row) = units.map(|(&row, _)| row).min_by_key(|&row| row_sizes[row]) {
                    self.pivot(row, column)?;
                    pivots.push((row, column));
                }
            }
            if pivots.len() == before {
                return Ok(pivots);
            }
        }
    }

    /// Clears a row with its constant entry in `column`, and drops both.
    pub(super) fn pivot(&mut self, row: usize, column: usize) -> Result<()> {
        let mut pivot = std::mem::take(&mut self.columns[column]);
        let unit = pivot.remove(&row).expect("a pivot is not zero");
        let field = unit.ring().field();
        let scale = field.neg(&field.inverse(unit.term(0).coefficient));
        for other in &mut self.columns {
            let Some(factor) = other.remove(&row).map(|entry| entry.scale(&scale)) else {
                continue;
            };
            for (&row, entry) in &pivot {
                let product = entry.checked_mul(&factor)?;
                let sum = other.remove(&row).map_or_else(|| product.clone(), |old| &old + &product);
                if !sum.is_zero() {
                    other.insert(row, sum);
                }
            }
        }
        (self.live_rows[row], self.live_columns[column]) = (false, false);
        Ok(())
    }

    /// What is left of `original` in the rows and columns that are flagged.
    pub(super) fn finish(
        &self,
        original: &ModuleMap,
        rows: &[bool],
        columns: &[bool],
    ) -> ModuleMap {
        let kept: Vec<usize> = (0..rows.len()).filter(|&row| rows[row]).collect();
        let assemble = |(column, _): (&BTreeMap<usize, Poly>, _)| {
            let moved =
                |(row, entry): (_, &Poly)| Some(entry.shifted(kept.binary_search(row).ok()?));
            original.ring().sum(&column.iter().filter_map(moved).collect::<Vec<_>>())
        };
        let columns = self.columns.iter().zip(columns).filter(|(_, is_live)| **is_live);
        ModuleMap::new(original.ring(), kept.len(), columns.map(assemble))
    }
}

/// Prunes the maps d₁, d₂, … of a complex, but for d₁ itself, so that F₀ stays as it is.
///
/// In a graded complex the constant entries alone decide on the pivots. They are found first, so
/// that no work goes into a row or a column that another map removes.
pub(super) fn prune_complex(maps: &[ModuleMap], is_graded: bool) -> Result<Vec<ModuleMap>> {
    let mut live = vec![vec![true; maps[0].target_rank()]];
    live.extend(maps.iter().map(|map| vec![true; map.columns().len()]));
    let mut passes = Vec::new();
    for (level, map) in maps.iter().enumerate() {
        let constants = map.columns().iter().map(|c| c.filter_terms(|term| term.degree() == 0));
        let constants = is_graded.then(|| ModuleMap::new(map.ring(), map.target_rank(), constants));
        let searched = constants.as_ref().unwrap_or(map);
        let mut matrix = Elimination::new(searched, live[level].clone(), live[level + 1].clone());
        let pivots = if level == 0 { Vec::new() } else { matrix.run()? };
        live[level].clone_from(&matrix.live_rows);
        live[level + 1].clone_from(&matrix.live_columns);
        passes.push((matrix, pivots));
    }
    let mut pruned = Vec::new();
    // The last map only served to prune the one before it.
    for (level, (mut matrix, pivots)) in passes.into_iter().enumerate().take(maps.len() - 1) {
        if is_graded {
            let (mut rows, mut columns) = (live[level].clone(), live[level + 1].clone());
            pivots.iter().for_each(|&(row, column)| (rows[row], columns[column]) = (true, true));
            matrix = Elimination::new(&maps[level], rows, columns);
            pivots.iter().try_for_each(|&(row, column)| matrix.pivot(row, column))?;
        }
        pruned.push(matrix.finish(&maps[level], &live[level], &live[level + 1]));
    }
    Ok(pruned)
}

impl Submodule {
    /// A presentation of the same quotient in which no entry is constant, and the positions that
    /// remain as its generators. For homogeneous input, no presentation has fewer.
    pub fn pruned(&self) -> Result<(Self, Vec<usize>)> {
        let map = ModuleMap::onto(self);
        let mut matrix =
            Elimination::new(&map, vec![true; self.rank()], vec![true; map.columns().len()]);
        matrix.run()?;
        let kept = (0..self.rank()).filter(|&row| matrix.live_rows[row]).collect();
        Ok((matrix.finish(&map, &matrix.live_rows, &matrix.live_columns).image(), kept))
    }
}
