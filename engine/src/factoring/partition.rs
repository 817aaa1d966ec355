//! What is known of how modular factors group into true ones.

use std::collections::BTreeMap;

/// Groups the first `count` columns by equality. Every vector in the span of the rows is constant
/// on each class, so no class meets two true factors.
pub(super) fn classes_of_columns<T: Ord>(rows: &[Vec<T>], count: usize) -> Vec<Vec<usize>> {
    let mut classes: BTreeMap<Vec<&T>, Vec<usize>> = BTreeMap::new();
    for column in 0..count {
        classes.entry(rows.iter().map(|row| &row[column]).collect()).or_default().push(column);
    }
    let mut classes: Vec<_> = classes.into_values().collect();
    classes.sort();
    classes
}

/// The degrees that a factor can have, given the factors of some images.
pub(super) struct PossibleDegrees(Vec<bool>);

impl PossibleDegrees {
    pub(super) fn new(degree: usize) -> Self {
        Self(vec![true; degree + 1])
    }

    /// Keeps the sums of some of these degrees, those of the irreducible factors of an image.
    pub(super) fn restrict(&mut self, degrees: &[usize]) {
        let mut sums = vec![false; self.0.len()];
        sums[0] = true;
        for &degree in degrees {
            for sum in (degree..sums.len()).rev() {
                sums[sum] |= sums[sum - degree];
            }
        }
        self.0.iter_mut().zip(sums).for_each(|(possible, is_sum)| *possible &= is_sum);
    }

    pub(super) fn allows(&self, degree: usize) -> bool {
        self.0[degree]
    }

    pub(super) fn prove_irreducible(&self) -> bool {
        !self.0[1..self.0.len() - 1].contains(&true)
    }
}
