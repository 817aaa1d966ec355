//! LLL reduction of a lattice with word-size entries, steered by a floating-point QR factorization.

const LOVASZ: f64 = 0.9;
/// Size reduction leaves a little more than a half, so that rounding cannot make it cycle.
const SIZE_REDUCED: f64 = 0.51;
/// Rounding errors grow with each swap; after this many the factorization is computed afresh.
const SWAPS_PER_PASS: usize = 20_000;
/// A row is dropped only if it passes the bound by this factor, far more than rounding explains.
const MARGIN: f64 = 1.25;

/// Reduces independent rows, and drops those that no vector of squared length up to `bound` needs:
/// the last ones, as long as their Gram–Schmidt vectors are longer than that.
pub(super) fn reduce(rows: &mut Vec<Vec<i64>>, bound: f64) {
    let triangle = loop {
        let mut triangle = triangular_form(rows);
        if !improve(rows, &mut triangle) {
            break triangle;
        }
    };
    let is_needed = |&k: &usize| triangle[k][k].powi(2) <= MARGIN * bound;
    rows.truncate((0..rows.len()).rfind(is_needed).map_or(1, |last| last + 1));
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Separate sums can share a vector register.
    let mut sums = [0.0; 4];
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    for (a, b) in a.iter().zip(b) {
        (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

fn subtract_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(entry, taken)| *entry -= factor * taken);
}

/// The rows in an orthonormal basis in which row k ends at entry k, by modified Gram–Schmidt.
fn triangular_form(rows: &[Vec<i64>]) -> Vec<Vec<f64>> {
    let mut basis: Vec<Vec<f64>> = Vec::new();
    let coordinates = |row: &Vec<i64>| {
        let mut rest: Vec<f64> = row.iter().map(|&entry| entry as f64).collect();
        let mut coordinates = vec![0.0; rows.len()];
        for (unit, coordinate) in basis.iter().zip(&mut coordinates) {
            *coordinate = dot(&rest, unit);
            subtract_multiple(&mut rest, *coordinate, unit);
        }
        let length = dot(&rest, &rest).sqrt();
        coordinates[basis.len()] = length;
        basis.push(rest.iter().map(|entry| entry / length).collect());
        coordinates
    };
    rows.iter().map(coordinates).collect()
}

/// One pass of the algorithm. Returns whether it changed a row.
fn improve(rows: &mut [Vec<i64>], triangle: &mut [Vec<f64>]) -> bool {
    let (mut k, mut swaps, mut changed) = (1, 0, false);
    while k < rows.len() && swaps < SWAPS_PER_PASS {
        changed |= size_reduce(rows, triangle, k, k - 1);
        let (along, across) = (triangle[k][k - 1], triangle[k][k]);
        let squared = along * along + across * across;
        if squared >= LOVASZ * triangle[k - 1][k - 1].powi(2) {
            for earlier in (0..k - 1).rev() {
                changed |= size_reduce(rows, triangle, k, earlier);
            }
            k += 1;
            continue;
        }
        rows.swap(k - 1, k);
        triangle.swap(k - 1, k);
        // A Givens rotation makes the form triangular again.
        let (cosine, sine) = (along / squared.sqrt(), across / squared.sqrt());
        for row in &mut triangle[k - 1..] {
            (row[k - 1], row[k]) =
                (cosine * row[k - 1] + sine * row[k], cosine * row[k] - sine * row[k - 1]);
        }
        triangle[k - 1][k] = 0.0;
        (k, swaps, changed) = ((k - 1).max(1), swaps + 1, true);
    }
    changed
}

#[inline]
fn size_reduce(rows: &mut [Vec<i64>], triangle: &mut [Vec<f64>], k: usize, earlier: usize) -> bool {
    let (along, length) = (triangle[k][earlier], triangle[earlier][earlier]);
    if along.abs() <= SIZE_REDUCED * length.abs() {
        return false;
    }
    let factor = (along / length + 0.5f64.copysign(along * length)) as i64;
    let (before, after) = triangle.split_at_mut(k);
    subtract_multiple(&mut after[0], factor as f64, &before[earlier][..=earlier]);
    let (before, after) = rows.split_at_mut(k);
    // A row may pass through large entries on its way to small ones.
    for (entry, taken) in after[0].iter_mut().zip(&before[earlier]) {
        *entry = entry.wrapping_sub(factor.wrapping_mul(*taken));
    }
    true
}
