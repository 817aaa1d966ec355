//! The characteristic polynomial of a sparse matrix modulo a prime.

use fastrand::Rng;

use crate::factoring::dense;
use crate::{PrimeField, Scalar};

/// For each column, its rows and entries.
pub(super) type Matrix = Vec<Vec<(usize, Scalar)>>;

/// Wiedemann's method (1986): the recurrence of a sequence u·Aᵏ·v divides the characteristic
/// polynomial, and so is that if it has the full degree. Lowest coefficient first.
pub(super) fn characteristic_polynomial(matrix: &Matrix, field: PrimeField) -> Option<Vec<u32>> {
    let residues = |column: &Vec<(usize, Scalar)>| -> Option<Vec<(u32, u32)>> {
        column.iter().map(|(row, entry)| Some((*row as u32, entry.residue(field)?))).collect()
    };
    let columns: Vec<_> = matrix.iter().map(residues).collect::<Option<_>>()?;
    let mut random = Rng::with_seed(field.modulus().into());
    let mut form: Vec<u32> = columns.iter().map(|_| random.u32(..field.modulus())).collect();
    let mut sequence = Vec::with_capacity(2 * columns.len());
    for _ in 0..2 * columns.len() {
        // The first standard monomial is 1.
        sequence.push(form[0]);
        let product = |column: &Vec<(u32, u32)>| {
            field.sum_of_products(column.iter().map(|&(row, entry)| (form[row as usize], entry)))
        };
        form = columns.iter().map(product).collect();
    }
    Some(dense::recurrence(&sequence, field))
        .filter(|polynomial| polynomial.len() == columns.len() + 1)
}
