//! The degree by which critical pairs take their turn.

use crate::Ring;
use crate::polynomials::Rule;

/// Positive weights of the variables, and a degree for each position.
pub(crate) struct Grading {
    pub(crate) weights: Vec<u64>,
    pub(crate) shifts: Vec<u64>,
    /// Whether the ordering compares this degree first. Otherwise pairs go by sugar.
    pub(crate) decides_order: bool,
}

impl Grading {
    /// Each variable and position takes its weight from the first comparison of degrees that
    /// has one for it.
    pub(crate) fn new(ring: &Ring, rank: usize) -> Self {
        let mut grading = Self {
            weights: vec![0; ring.variable_count()],
            shifts: vec![0; rank],
            decides_order: false,
        };
        let mut has_shifts = false;
        for (index, rule) in ring.order().rules.iter().enumerate() {
            let Rule::Weight { weights, shifts } = rule else { continue };
            for &(variable, weight) in weights {
                if grading.weights[variable] == 0 {
                    grading.weights[variable] = weight.clamp(0, 1 << 20) as u64;
                }
            }
            if !weights.is_empty() && !std::mem::replace(&mut has_shifts, true) {
                let lowest = shifts.iter().copied().fold(0, i64::min);
                for (position, shift) in grading.shifts.iter_mut().enumerate() {
                    *shift = shifts.get(position).unwrap_or(&0).abs_diff(lowest);
                }
            }
            grading.decides_order |= index == 0 && !grading.weights.contains(&0);
        }
        grading.weights.iter_mut().for_each(|weight| *weight = (*weight).max(1));
        grading
    }

    /// The degree that a local ordering compares first, with the lowest winning, if it has one.
    pub(crate) fn lowest_first(ring: &Ring, rank: usize) -> Option<Self> {
        let Rule::Weight { weights: given, shifts } = ring.order().rules.first()? else {
            return None;
        };
        let mut weights = vec![0; ring.variable_count()];
        for &(variable, weight) in
            given.iter().filter(|(_, weight)| (-(1 << 20)..0).contains(weight))
        {
            weights[variable] = weight.unsigned_abs();
        }
        let is_degree = shifts.is_empty() && !weights.contains(&0);
        is_degree.then(|| Self { weights, shifts: vec![0; rank], decides_order: true })
    }

    /// The degree of a position followed by exponents.
    #[inline]
    pub(crate) fn degree(&self, monomial: &[u32]) -> u64 {
        self.degree_at(monomial[0] as usize, &monomial[1..])
    }

    #[inline]
    pub(crate) fn degree_at(&self, position: usize, exponents: &[u32]) -> u64 {
        let terms = self.weights.iter().zip(exponents).map(|(w, &e)| w * u64::from(e));
        self.shifts[position] + terms.sum::<u64>()
    }
}
