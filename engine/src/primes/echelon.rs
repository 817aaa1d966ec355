//! Dense linear algebra modulo a prime: the first linear relation in a sequence of vectors.

use crate::PrimeField;

/// A dense vector whose entries stay below p² and are reduced only when they are read.
pub(super) struct LazyVector {
    entries: Vec<i64>,
    field: PrimeField,
}

impl LazyVector {
    pub(super) fn zero(length: usize, field: PrimeField) -> Self {
        Self { entries: vec![0; length], field }
    }

    pub(super) fn get(&self, index: usize) -> u32 {
        self.field.reduce(self.entries[index] as u64)
    }

    pub(super) fn residues(&self) -> Vec<u32> {
        (0..self.entries.len()).map(|index| self.get(index)).collect()
    }

    /// Adds `factor` times a row that begins at index `start`.
    pub(super) fn add(&mut self, factor: u32, start: usize, row: &[u32]) {
        if factor == 0 {
            return;
        }
        let (negated, square) = (self.field.neg(factor), i64::from(self.field.modulus()).pow(2));
        let entries = &mut self.entries[start..];
        #[cfg(target_arch = "x86_64")]
        if std::arch::is_x86_feature_detected!("avx2") {
            #[expect(unsafe_code, reason = "the processor has AVX2, as was just checked")]
            return unsafe { subtract_avx2(entries, negated, row, square) };
        }
        subtract(entries, negated, row, square);
    }
}

#[inline(always)]
fn subtract(entries: &mut [i64], factor: u32, row: &[u32], square: i64) {
    for (entry, &value) in entries.iter_mut().zip(row) {
        let difference = entry.wrapping_sub((u64::from(factor) * u64::from(value)) as i64);
        *entry = difference.wrapping_add((difference >> 63) & square);
    }
}

/// The portable loop, which the compiler vectorizes here.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn subtract_avx2(entries: &mut [i64], factor: u32, row: &[u32], square: i64) {
    subtract(entries, factor, row, square);
}

/// Independent vectors in echelon form.
pub(super) struct Echelon {
    field: PrimeField,
    /// Each row from its pivot on, which is 1. After the vector comes the combination of the
    /// inserted vectors that gives it.
    rows: Vec<(usize, Vec<u32>)>,
}

impl Echelon {
    pub(super) fn new(field: PrimeField) -> Self {
        Self { field, rows: Vec::new() }
    }

    /// The remainder of a vector, followed by the combination that was added to get it.
    fn reduce(&self, vector: &[u32]) -> Vec<u32> {
        let mut rest = LazyVector::zero(vector.len() + self.rows.len(), self.field);
        rest.add(1, 0, vector);
        for (pivot, row) in &self.rows {
            rest.add(self.field.neg(rest.get(*pivot)), *pivot, row);
        }
        rest.residues()
    }

    /// The combination of the inserted vectors that gives a vector in their span.
    pub(super) fn coordinates(&self, vector: &[u32]) -> Vec<u32> {
        self.reduce(vector)[vector.len()..].iter().map(|&entry| self.field.neg(entry)).collect()
    }

    /// Inserts an independent vector. For a dependent one it returns the relation instead: the
    /// coefficients of the inserted vectors, and 1 for this one.
    pub(super) fn insert(&mut self, vector: &[u32]) -> Option<Vec<u32>> {
        let mut row = self.reduce(vector);
        row.push(1);
        let Some(pivot) = row[..vector.len()].iter().position(|&entry| entry != 0) else {
            return Some(row.split_off(vector.len()));
        };
        let inverse = self.field.inverse(row[pivot]);
        self.rows.push((
            pivot,
            row[pivot..].iter().map(|&entry| self.field.mul(entry, inverse)).collect(),
        ));
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chosen_kernel_agrees_with_field_arithmetic() {
        let (field, mut random) =
            (PrimeField::new(2_147_483_647).unwrap(), fastrand::Rng::with_seed(5));
        let (mut vector, mut expected) = (LazyVector::zero(37, field), vec![0; 37]);
        for _ in 0..100 {
            let row: Vec<u32> = (0..37).map(|_| random.u32(..field.modulus())).collect();
            vector.add(row[0], 0, &row);
            expected
                .iter_mut()
                .zip(&row)
                .for_each(|(sum, &v)| *sum = field.add(*sum, field.mul(row[0], v)));
        }
        assert_eq!(vector.residues(), expected);
    }
}
