//! Monomials as slices of exponents.

/// Whether `a` divides `b`.
#[inline]
pub(crate) fn divides(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

/// As [`divides`], where a position comes before the exponents.
#[inline]
pub(crate) fn divides_at_position(a: &[u32], b: &[u32]) -> bool {
    a[0] == b[0] && divides(a, b)
}

pub(crate) fn lcm(a: &[u32], b: &[u32]) -> Vec<u32> {
    a.iter().zip(b).map(|(a, b)| *a.max(b)).collect()
}

/// The sum of the exponents.
#[inline]
pub(crate) fn degree(exponents: &[u32]) -> u64 {
    exponents.iter().map(|&exponent| u64::from(exponent)).sum()
}

/// The first element with each minimal monomial, which is a position followed by exponents.
pub(crate) fn minimal_by<T>(
    elements: impl IntoIterator<Item = T>,
    monomial: impl Fn(&T) -> &[u32],
) -> Vec<T> {
    let mut kept: Vec<T> = Vec::new();
    for element in elements {
        if !kept.iter().any(|other| divides_at_position(monomial(other), monomial(&element))) {
            kept.retain(|other| !divides_at_position(monomial(&element), monomial(other)));
            kept.push(element);
        }
    }
    kept
}
