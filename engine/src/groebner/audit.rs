//! Checks F4's row reduction modulo a prime, for the certificate.
//!
//! The fast reducer works on many rows and threads at once. Nothing of it is used here: a linear
//! form that vanishes on some rows vanishes on their span, and one pass over a matrix finds such a
//! form or applies it. A fault of the reducer escapes a random form with odds of 1 in p.

use fastrand::Rng;

use super::basis::ElementId;
use super::linalg::{RowReducer, SparseRow, Until};
use super::matrix::Matrix;
use crate::PrimeField;

/// Small fields get more forms, so that one fault is missed with odds below 2 to minus this.
const BITS: u32 = 8;

/// A row, as its columns and their coefficients.
type Entries<'a> = (&'a [u32], &'a [u32]);

/// The reduced echelon form of the remainders, for which every row was reduced.
///
/// # Panics
/// If the result does not span the same as the rows, modulo the pivots.
pub(super) fn echelon_form(
    matrix: Matrix,
    coefficients: &mut Vec<Vec<u32>>,
    field: PrimeField,
) -> Vec<SparseRow> {
    let reduce = |matrix: &Matrix, coefficients: &[Vec<u32>]| {
        RowReducer::new(matrix, coefficients, field).echelon_form(Until::Exhausted).0
    };
    audited(matrix, coefficients, field, reduce).expect("row reduction keeps the span of a matrix")
}

/// The rows that `reduce` gives, if they pass.
///
/// Each row gets its values under the forms as further columns. Every combination of the rows then
/// ends in its own values, so a result that does not is no combination. For the converse, forms
/// that vanish on the result must vanish on all rows.
fn audited(
    mut matrix: Matrix,
    coefficients: &mut Vec<Vec<u32>>,
    field: PrimeField,
    reduce: impl FnOnce(&Matrix, &[Vec<u32>]) -> Vec<SparseRow>,
) -> Option<Vec<SparseRow>> {
    let (columns, elements) = (matrix.column_count as u32, coefficients.len());
    let forms = Forms::vanishing_on(&matrix, coefficients, field, &[]);
    let rows = matrix.rows.clone();
    for &row in &rows {
        let entries = matrix.entries(row, coefficients);
        let extended = entries.1.iter().copied().chain(forms.values(entries)).collect();
        coefficients.push(extended);
    }
    matrix.append_columns(forms.0.len(), elements as ElementId);
    let mut found = reduce(&matrix, coefficients);
    coefficients.truncate(elements);
    for row in &mut found {
        let length = row.columns.partition_point(|&column| column < columns);
        let mut carried = vec![0; forms.0.len()];
        for (column, value) in row.columns.drain(length..).zip(row.coefficients.drain(length..)) {
            carried[(column - columns) as usize] = value;
        }
        if length == 0 || !forms.values((&row.columns, &row.coefficients)).eq(carried) {
            return None;
        }
    }
    let forms = Forms::vanishing_on(&matrix, coefficients, field, &found);
    let vanishes = |&row| forms.values(matrix.entries(row, coefficients)).all(|value| value == 0);
    rows.iter().all(vanishes).then_some(found)
}

/// Whether each row differs from its remainder by a combination of the pivots.
pub(super) fn are_remainders(
    matrix: &Matrix,
    coefficients: &[Vec<u32>],
    field: PrimeField,
    remainders: &[SparseRow],
) -> bool {
    let forms = Forms::vanishing_on(matrix, coefficients, field, &[]);
    matrix.rows.len() == remainders.len()
        && matrix.rows.iter().zip(remainders).all(|(&row, remainder)| {
            let expected = forms.values(matrix.entries(row, coefficients));
            expected.eq(forms.values((&remainder.columns, &remainder.coefficients)))
        })
}

/// Linear forms, each as its value on every column.
struct Forms(Vec<Vec<u32>>, PrimeField);

impl Forms {
    /// Random forms that vanish on the pivots, and on monic rows in echelon form.
    fn vanishing_on(
        matrix: &Matrix,
        coefficients: &[Vec<u32>],
        field: PrimeField,
        found: &[SparseRow],
    ) -> Self {
        let mut random = Rng::with_seed((matrix.entry_count() + found.len()) as u64);
        let form = |_| {
            let mut form: Vec<u32> =
                (0..matrix.column_count).map(|_| random.u32(..field.modulus())).collect();
            let pivots = matrix.pivots.iter().map(|&pivot| matrix.entries(pivot, coefficients));
            let found = found.iter().map(|row| (&row.columns[..], &row.coefficients[..]));
            for (columns, coefficients) in pivots.chain(found).rev() {
                let tail = apply(&form, (&columns[1..], &coefficients[1..]), field);
                form[columns[0] as usize] = field.neg(tail);
            }
            form
        };
        Self((0..BITS.div_ceil(field.modulus().ilog2())).map(form).collect(), field)
    }

    fn values(&self, row: Entries<'_>) -> impl Iterator<Item = u32> {
        self.0.iter().map(move |form| apply(form, row, self.1))
    }
}

fn apply(form: &[u32], (columns, coefficients): Entries<'_>, field: PrimeField) -> u32 {
    field.sum_of_products(columns.iter().zip(coefficients).map(|(&c, &a)| (form[c as usize], a)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Ring;
    use crate::groebner::Problem;

    #[test]
    fn a_spoiled_reduction_is_noticed() {
        let ring = Ring::of(32003, "x,y,z");
        let basis = ring.parse("x^2-y*z+1").unwrap();
        let rows = ring.parse("x^3+2*y^2+z,x^2*y+x*y*z-3*z,x^2*z+5*y+7").unwrap();
        let bases = [&basis[..]];
        let problem = Problem::new(&ring, &bases, &rows);
        let passes = |spoil: fn(&mut Vec<SparseRow>)| {
            let (field, mut coefficients) = problem.some_prime();
            let matrix = problem.run(problem.some_prime(), None, |f4| f4.division_matrix());
            let matrix = matrix.unwrap().0;
            let mut remainders = RowReducer::new(&matrix, &coefficients, field).remainders();
            spoil(&mut remainders);
            let are_right = are_remainders(&matrix, &coefficients, field, &remainders);
            let reduce = |matrix: &Matrix, coefficients: &[Vec<u32>]| {
                let reducer = RowReducer::new(matrix, coefficients, field);
                let mut found = reducer.echelon_form(Until::Exhausted).0;
                spoil(&mut found);
                found
            };
            (are_right, audited(matrix, &mut coefficients, field, reduce).is_some())
        };
        assert_eq!(passes(|_| ()), (true, true));
        assert_eq!(passes(|rows| rows[1].coefficients[1] ^= 1), (false, false));
        assert_eq!(passes(|rows| drop(rows.remove(1))), (false, false));
        let invent = |rows: &mut Vec<SparseRow>| {
            rows.push(SparseRow { columns: vec![rows[2].columns[1]], coefficients: vec![1] });
        };
        assert_eq!(passes(invent), (false, false));
    }
}
