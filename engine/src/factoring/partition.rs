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
pub(crate) struct PossibleDegrees(Vec<bool>);

impl PossibleDegrees {
    pub(crate) fn new(degree: usize) -> Self {
        Self(vec![true; degree + 1])
    }

    /// Keeps the sums of some of these degrees, those of the irreducible factors of an image.
    /// Returns whether that ruled out a degree.
    pub(crate) fn restrict(&mut self, degrees: &[usize]) -> bool {
        let mut sums = vec![false; self.0.len()];
        sums[0] = true;
        for &degree in degrees {
            for sum in (degree..sums.len()).rev() {
                sums[sum] |= sums[sum - degree];
            }
        }
        let is_news = self.0.iter().zip(&sums).any(|(&possible, &is_sum)| possible && !is_sum);
        self.0.iter_mut().zip(sums).for_each(|(possible, is_sum)| *possible &= is_sum);
        is_news
    }

    pub(super) fn allows(&self, degree: usize) -> bool {
        self.0[degree]
    }

    pub(crate) fn prove_irreducible(&self) -> bool {
        !self.0[1..self.0.len() - 1].contains(&true)
    }
}
