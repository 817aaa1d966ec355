//! The vector kernel: eight dense rows, interleaved, against which sparse rows are subtracted.
//!
//! One entry of a sparse row updates all eight lanes of a column, which fill one cache line. So
//! the kernel needs no gather or scatter, and each index is loaded once for eight rows. Entries
//! stay below p² and are reduced only when their column is reached.

use crate::PrimeField;

pub(crate) const LANES: usize = 8;

/// One residue for each of the eight rows.
pub(crate) type Lanes = [u32; LANES];

/// Eight reduced rows: their columns that are not all zero, ascending.
pub(super) type Block = Vec<(u32, Lanes)>;

/// The columns and the coefficients of a sparse row.
pub(super) type Entries<'a> = (&'a [u32], &'a [u32]);

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Cell([i64; LANES]);

/// Barrett's reduction of numbers below p², by products of 32 bits, which vectors have.
struct Reduction {
    modulus: u32,
    bits: u32,
    /// ⌊4^bits / p⌋.
    reciprocal: u32,
}

impl Reduction {
    fn new(field: PrimeField) -> Self {
        let (modulus, bits) = (field.modulus(), field.modulus().ilog2() + 1);
        Self { modulus, bits, reciprocal: ((1u64 << (2 * bits)) / u64::from(modulus)) as u32 }
    }

    #[inline(always)]
    fn of(&self, cell: Cell) -> Lanes {
        let times = |a: i64, b: u32| u64::from(a as u32) * u64::from(b);
        let (modulus, mut residues) = (i64::from(self.modulus), [0; LANES]);
        for (residue, value) in residues.iter_mut().zip(cell.0) {
            let high = (value as u64 >> (self.bits - 1)) as i64;
            // This is at most 2 below the true quotient.
            let quotient = times(high, self.reciprocal) >> (self.bits + 1);
            let rest = value - times(quotient as i64, self.modulus) as i64;
            let rest = (if rest >= modulus { rest - modulus } else { rest }) as u32;
            *residue = rest.min(rest.wrapping_sub(self.modulus));
        }
        residues
    }
}

/// All zero between uses.
#[derive(Default)]
pub(super) struct Accumulator {
    cells: Vec<Cell>,
    /// Marks the cells that may not be zero, so that a sparse matrix costs no dense scan.
    touched: Vec<u8>,
}

impl Accumulator {
    pub(super) fn reserve(&mut self, column_count: usize) {
        if self.cells.len() < column_count {
            self.cells.resize(column_count, Cell::default());
            self.touched.resize(column_count + 16, 0);
        }
    }

    /// Puts a sparse row into an empty lane.
    pub(super) fn load(&mut self, lane: usize, columns: &[u32], coefficients: &[u32]) {
        for (&column, &coefficient) in columns.iter().zip(coefficients) {
            self.cells[column as usize].0[lane] = coefficient.into();
            self.touched[column as usize] = 1;
        }
    }

    /// Clears each column below `end` that has a pivot, and empties the others into the result.
    /// `tail_at` gives a monic pivot without its first entry.
    pub(super) fn eliminate<'a>(
        &mut self,
        end: usize,
        field: PrimeField,
        tail_at: impl Fn(usize) -> Option<Entries<'a>>,
    ) -> Block {
        #[cfg(target_arch = "x86_64")]
        if std::arch::is_x86_feature_detected!("avx2") {
            #[expect(unsafe_code, reason = "the processor has AVX2, as was just checked")]
            return unsafe { self.eliminate_avx2(end, field, tail_at) };
        }
        self.eliminate_by(end, field, tail_at, |this, factors, row| {
            this.subtract(factors, row, field)
        })
    }

    /// Most rows are short, so the loop around the kernel is compiled for its vectors too.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn eliminate_avx2<'a>(
        &mut self,
        end: usize,
        field: PrimeField,
        tail_at: impl Fn(usize) -> Option<Entries<'a>>,
    ) -> Block {
        let square = i64::from(field.modulus()).pow(2);
        self.eliminate_by(end, field, tail_at, |this, factors, row| {
            this.subtract_avx2(factors, row, square)
        })
    }

    #[inline(always)]
    fn eliminate_by<'a>(
        &mut self,
        end: usize,
        field: PrimeField,
        tail_at: impl Fn(usize) -> Option<Entries<'a>>,
        subtract: impl Fn(&mut Self, &Lanes, Entries<'a>),
    ) -> Block {
        let (reduction, mut block, mut column) = (Reduction::new(field), Block::new(), 0);
        while column < end {
            let marks = u128::from_le_bytes(*self.touched[column..].first_chunk().expect("padded"));
            column += marks.trailing_zeros() as usize / 8;
            if marks == 0 || column >= end {
                continue;
            }
            self.touched[column] = 0;
            let factors = reduction.of(std::mem::take(&mut self.cells[column]));
            if factors != [0; LANES] {
                match tail_at(column) {
                    Some(tail) => subtract(self, &factors, tail),
                    None => {
                        block.reserve(if block.is_empty() { (end - column).min(64) } else { 0 });
                        block.push((column as u32, factors));
                    }
                }
            }
            column += 1;
        }
        block
    }

    /// Subtracts `factors[lane]` times a sparse row from each lane.
    #[inline]
    pub(super) fn subtract(&mut self, factors: &Lanes, row: Entries<'_>, field: PrimeField) {
        let square = i64::from(field.modulus()).pow(2);
        #[cfg(target_arch = "x86_64")]
        if std::arch::is_x86_feature_detected!("avx2") {
            #[expect(unsafe_code, reason = "the processor has AVX2, as was just checked")]
            return unsafe { self.subtract_avx2(factors, row, square) };
        }
        #[cfg(target_arch = "aarch64")]
        if std::arch::is_aarch64_feature_detected!("neon") {
            #[expect(unsafe_code, reason = "the processor has NEON, as was just checked")]
            return unsafe { self.subtract_neon(factors, row, square) };
        }
        self.subtract_portable(factors, row, square);
    }

    fn subtract_portable(&mut self, factors: &Lanes, row: Entries<'_>, square: i64) {
        for (&column, &coefficient) in row.0.iter().zip(row.1) {
            for (entry, &factor) in self.cells[column as usize].0.iter_mut().zip(factors) {
                *entry -= i64::from(factor) * i64::from(coefficient);
                *entry += (*entry >> 63) & square;
            }
            self.touched[column as usize] = 1;
        }
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    #[inline]
    fn subtract_avx2(&mut self, factors: &Lanes, row: Entries<'_>, square: i64) {
        use std::arch::x86_64::*;
        let [a, b, c, d, e, f, g, h] = factors.map(i64::from);
        let factors = [_mm256_setr_epi64x(a, b, c, d), _mm256_setr_epi64x(e, f, g, h)];
        let (square, zero) = (_mm256_set1_epi64x(square), _mm256_setzero_si256());
        let cells = &mut self.cells[..];
        let touched = &mut self.touched[..cells.len()];
        for (&column, &coefficient) in row.0.iter().zip(row.1) {
            #[expect(unsafe_code, reason = "a cell has the size and alignment of two vectors")]
            let halves = unsafe { &mut *(&raw mut cells[column as usize]).cast::<[__m256i; 2]>() };
            let coefficient = _mm256_set1_epi32(coefficient as i32);
            for (half, factor) in halves.iter_mut().zip(factors) {
                let difference = _mm256_sub_epi64(*half, _mm256_mul_epu32(factor, coefficient));
                let correction = _mm256_and_si256(_mm256_cmpgt_epi64(zero, difference), square);
                *half = _mm256_add_epi64(difference, correction);
            }
            touched[column as usize] = 1;
        }
    }

    /// Residues have 31 bits, so they fit the signed multiplication.
    #[cfg(target_arch = "aarch64")]
    #[target_feature(enable = "neon")]
    fn subtract_neon(&mut self, factors: &Lanes, row: Entries<'_>, square: i64) {
        use std::arch::aarch64::*;
        let factors = [0, 2, 4, 6]
            .map(|lane| vcreate_s32(u64::from(factors[lane]) | u64::from(factors[lane + 1]) << 32));
        let square = vdupq_n_s64(square);
        let cells = &mut self.cells[..];
        let touched = &mut self.touched[..cells.len()];
        for (&column, &coefficient) in row.0.iter().zip(row.1) {
            #[expect(unsafe_code, reason = "a cell has the size and alignment of four vectors")]
            let pairs = unsafe { &mut *(&raw mut cells[column as usize]).cast::<[int64x2_t; 4]>() };
            for (pair, factor) in pairs.iter_mut().zip(factors) {
                let difference = vmlsl_n_s32(*pair, factor, coefficient as i32);
                *pair = vaddq_s64(difference, vandq_s64(vshrq_n_s64::<63>(difference), square));
            }
            touched[column as usize] = 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_is_reduced_as_by_division() {
        let mut random = fastrand::Rng::with_seed(3);
        for p in [2, 3, 257, 32003, 1_073_741_827, 1_610_612_741, 2_147_483_647] {
            let (reduction, p) = (Reduction::new(PrimeField::new(p).unwrap()), i64::from(p));
            for _ in 0..2000 {
                let mut values = [0; LANES].map(|_| random.i64(0..p * p));
                values[..3].copy_from_slice(&[p * p - 1, p * random.i64(0..p), p * p - p - 1]);
                assert_eq!(reduction.of(Cell(values)), values.map(|value| (value % p) as u32));
            }
        }
    }

    #[test]
    fn the_chosen_kernel_agrees_with_the_portable_one() {
        let mut random = fastrand::Rng::with_seed(7);
        for p in [2, 32003, 2_147_483_647] {
            let field = PrimeField::new(p).unwrap();
            let (mut chosen, mut portable) = (Accumulator::default(), Accumulator::default());
            chosen.reserve(40);
            portable.reserve(40);
            for _ in 0..200 {
                let columns: Vec<u32> = (0..40).filter(|_| random.bool()).collect();
                let coefficients: Vec<u32> = columns.iter().map(|_| random.u32(..p)).collect();
                let factors =
                    std::array::from_fn(|lane| if lane == 0 { p - 1 } else { random.u32(..p) });
                chosen.subtract(&factors, (&columns, &coefficients), field);
                portable.subtract_portable(
                    &factors,
                    (&columns, &coefficients),
                    i64::from(p).pow(2),
                );
            }
            assert!(chosen.cells.iter().zip(&portable.cells).all(|(a, b)| a.0 == b.0));
            assert_eq!(chosen.touched, portable.touched);
        }
    }
}
