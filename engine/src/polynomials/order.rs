//! Orderings of the monomials of a free module.

use std::cmp::Ordering;

/// A list of comparisons, of which the first that sees a difference decides.
///
/// Blocks are chained: `MonomialOrder::new().grevlex(0..2).lex(2..4).position(true)`.
/// A ring breaks the ties that remain: lexicographically, then by ascending position.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct MonomialOrder {
    pub(crate) rules: Vec<Rule>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Rule {
    /// The larger weighted degree wins. `shifts` has the degrees of the first positions.
    Weight { weights: Vec<(usize, i64)>, shifts: Vec<i64> },
    /// At the first of these variables that differs, the larger (or smaller) exponent wins.
    Exponents { variables: Vec<usize>, larger_wins: bool },
    /// The higher (or lower) position wins.
    Position { ascending: bool },
}

impl MonomialOrder {
    /// No comparison yet.
    pub fn new() -> Self {
        Self::default()
    }

    fn then(mut self, rule: Rule) -> Self {
        self.rules.push(rule);
        self
    }

    /// Compares the degrees under these weights, given as (variable, weight). They may be negative.
    pub fn weights(self, weights: impl IntoIterator<Item = (usize, i64)>) -> Self {
        self.shifted_weights(weights, Vec::new())
    }

    /// As [`Self::weights`], where position `i` adds `shifts[i]`, or nothing past their end.
    pub(crate) fn shifted_weights(
        self,
        weights: impl IntoIterator<Item = (usize, i64)>,
        shifts: Vec<i64>,
    ) -> Self {
        let weights = weights.into_iter().filter(|&(_, weight)| weight != 0).collect();
        self.then(Rule::Weight { weights, shifts })
    }

    /// The larger exponent wins, at the first variable that differs.
    pub fn lex(self, variables: impl IntoIterator<Item = usize>) -> Self {
        self.then(Rule::Exponents { variables: variables.into_iter().collect(), larger_wins: true })
    }

    /// The smaller exponent wins, at the first variable that differs.
    pub fn negative_lex(self, variables: impl IntoIterator<Item = usize>) -> Self {
        let variables = variables.into_iter().collect();
        self.then(Rule::Exponents { variables, larger_wins: false })
    }

    /// The graded reverse lexicographic ordering on these variables.
    pub fn grevlex(self, variables: impl IntoIterator<Item = usize>) -> Self {
        let variables: Vec<usize> = variables.into_iter().collect();
        if variables.is_empty() {
            return self;
        }
        self.weights(variables.iter().map(|&v| (v, 1))).negative_lex(variables.into_iter().rev())
    }

    /// Compares positions: the higher one wins if `ascending`, else the lower one.
    pub fn position(self, ascending: bool) -> Self {
        self.then(Rule::Position { ascending })
    }

    /// These comparisons, then those of `other`.
    pub(crate) fn followed_by(mut self, other: &Self) -> Self {
        self.rules.extend_from_slice(&other.rules);
        self
    }

    /// Makes the ordering total, with each variable and the position compared exactly once.
    pub(super) fn completed(self, variable_count: usize) -> Self {
        let mut order = self.lex(0..variable_count).position(true);
        let mut seen = vec![false; variable_count];
        let mut has_position = false;
        order.rules.retain_mut(|rule| match rule {
            Rule::Weight { .. } => true,
            Rule::Position { .. } => !std::mem::replace(&mut has_position, true),
            Rule::Exponents { variables, .. } => {
                variables.retain(|&v| !std::mem::replace(&mut seen[v], true));
                !variables.is_empty()
            }
        });
        order
    }

    /// Whether the variable is greater than 1.
    pub fn is_global_in(&self, variable: usize) -> bool {
        let verdict = self.rules.iter().find_map(|rule| match rule {
            Rule::Weight { weights, .. } => {
                weights.iter().find(|(v, _)| *v == variable).map(|(_, weight)| *weight > 0)
            }
            Rule::Exponents { variables, larger_wins } => {
                variables.contains(&variable).then_some(*larger_wins)
            }
            Rule::Position { .. } => None,
        });
        verdict.unwrap_or(true)
    }

    /// [`Self::is_global_in`] for each variable, in one pass.
    pub(super) fn global_variables(&self, variable_count: usize) -> Vec<bool> {
        let mut is_global = vec![true; variable_count];
        // Backwards, so that the first rule that sees a variable has the last word.
        for rule in self.rules.iter().rev() {
            match rule {
                Rule::Weight { weights, .. } => {
                    weights.iter().rev().for_each(|&(v, weight)| is_global[v] = weight > 0);
                }
                Rule::Exponents { variables, larger_wins } => {
                    variables.iter().for_each(|&v| is_global[v] = *larger_wins);
                }
                Rule::Position { .. } => {}
            }
        }
        is_global
    }

    /// Compares two monomials, each stored as its position followed by its exponents.
    #[inline]
    pub(crate) fn compare(&self, a: &[u32], b: &[u32]) -> Ordering {
        for rule in &self.rules {
            let ordering = match rule {
                Rule::Weight { weights, shifts } => {
                    let shift = |m: &[u32]| shifts.get(m[0] as usize).map_or(0, |&s| i128::from(s));
                    let difference = |v: usize| i128::from(i64::from(a[v]) - i64::from(b[v]));
                    let terms = weights.iter().map(|&(v, w)| difference(v + 1) * i128::from(w));
                    (terms.sum::<i128>() + shift(a)).cmp(&shift(b))
                }
                Rule::Exponents { variables, larger_wins } => {
                    match variables.iter().find(|&&v| a[v + 1] != b[v + 1]) {
                        Some(&v) if *larger_wins => a[v + 1].cmp(&b[v + 1]),
                        Some(&v) => b[v + 1].cmp(&a[v + 1]),
                        None => Ordering::Equal,
                    }
                }
                Rule::Position { ascending: true } => a[0].cmp(&b[0]),
                Rule::Position { ascending: false } => b[0].cmp(&a[0]),
            };
            if ordering.is_ne() {
                return ordering;
            }
        }
        Ordering::Equal
    }
}
