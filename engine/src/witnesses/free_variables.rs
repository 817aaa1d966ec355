//! The choice of independent variables u, for which a checker then needs a basis with x above u.
//!
//! The size of that basis varies by orders of magnitude with u. Efforts are counted, never timed, so
//! the choice is the same on every run.

use crate::{MonomialOrder, Result, Submodule};

/// How many of the sets that the leading monomials show are compared.
const CANDIDATES: usize = 12;
const FIRST_EFFORT: u64 = 4_000;

/// Largest sets of independent variables, each as a flag for each variable, the best first. There
/// is at least one, for a proper submodule.
pub(super) fn cheapest(submodule: &Submodule) -> Result<Vec<Vec<bool>>> {
    let leads = submodule.leading_module()?;
    let sets = leads.independent_sets(CANDIDATES);
    // If no leading monomial has a variable of the set, the graded basis serves as it is.
    let is_plain = |free: &Vec<bool>| {
        leads.iter().all(|(_, lead)| lead.iter().zip(free).all(|(&e, &free)| e == 0 || !free))
    };
    if sets.len() == 1 || sets.iter().all(is_plain) {
        return Ok(sets);
    }
    let mut effort = FIRST_EFFORT;
    loop {
        let found = within(submodule, &sets, effort)?;
        if !found.is_empty() {
            return Ok(found);
        }
        effort = effort.saturating_mul(4);
    }
}

/// Those of the sets that are independent and take at most this effort, by rising rank over K(u).
pub(super) fn within(
    submodule: &Submodule,
    sets: &[Vec<bool>],
    effort: u64,
) -> Result<Vec<Vec<bool>>> {
    let (graded, mut ranked) = (submodule.reduced()?, Vec::new());
    for free in sets {
        let (above, below): (Vec<usize>, Vec<usize>) = (0..free.len()).partition(|&v| !free[v]);
        let order = MonomialOrder::new().grevlex(above).position(true).grevlex(below);
        let blocked = graded.respanned_in(&graded.ring().with_order(order));
        if blocked.is_within(effort)? {
            let leads = blocked.leading_module()?;
            ranked.push((leads.degree_over(free), leads.iter().count(), free.clone()));
        }
    }
    ranked.retain(|(rank, ..)| *rank > 0);
    ranked.sort();
    Ok(ranked.into_iter().map(|(.., free)| free).collect())
}

/// The sets that differ from this one by the exchange of one variable.
pub(super) fn exchanges(free: &[bool]) -> Vec<Vec<bool>> {
    let mut sets = Vec::new();
    for leaving in (0..free.len()).filter(|&v| free[v]) {
        for entering in (0..free.len()).filter(|&v| !free[v]) {
            let mut set = free.to_vec();
            set.swap(leaving, entering);
            sets.push(set);
        }
    }
    sets
}
