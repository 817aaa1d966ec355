//! The monomial and module orderings of a ring declaration.

/// What an ordering's block takes between its parentheses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OrderingKind {
    /// Optionally the number of variables in the block.
    Plain,
    /// A weight for each variable in the block.
    Weighted,
    /// The entries of a square matrix, with a column for each variable in the block.
    Matrix,
    /// Weights that are compared before the blocks that follow. It uses up no variables.
    ExtraWeights,
    /// It orders the components of vectors, or bounds exponents, and uses up no variables.
    Other,
}

/// An ordering, such as `dp`.
#[derive(Debug)]
pub(crate) struct Ordering {
    pub(crate) name: &'static str,
    pub(crate) kind: OrderingKind,
    pub(crate) help: &'static str,
}

/// The ordering of this name. Singular 4.4.1 has `ip` and `is` where older ones had `rp` and `rs`.
pub(crate) fn ordering(name: &str) -> Option<&'static Ordering> {
    ORDERINGS.iter().find(|ordering| ordering.name == name)
}

/// All orderings, the usual ones first.
pub(crate) static ORDERINGS: &[Ordering] = {
    use OrderingKind::*;
    const fn entry(name: &'static str, kind: OrderingKind, help: &'static str) -> Ordering {
        Ordering { name, kind, help }
    }
    &[
        entry("dp", Plain, "By degree, then reverse lexicographic. Usually the fastest."),
        entry("lp", Plain, "Lexicographic. It eliminates the first variables."),
        entry("Dp", Plain, "By degree, then lexicographic."),
        entry("wp", Weighted, "By weighted degree, then reverse lexicographic."),
        entry("Wp", Weighted, "By weighted degree, then lexicographic."),
        entry("ip", Plain, "Lexicographic, starting from the last variable."),
        entry("ds", Plain, "Local: lower degree first, then reverse lexicographic."),
        entry("ls", Plain, "Local: negative lexicographic."),
        entry("Ds", Plain, "Local: lower degree first, then lexicographic."),
        entry("ws", Weighted, "Local: lower weighted degree first, then reverse lexicographic."),
        entry("Ws", Weighted, "Local: lower weighted degree first, then lexicographic."),
        entry("is", Plain, "Local: negative lexicographic, starting from the last variable."),
        entry("c", Other, "Orders the components of vectors: gen(1) is the largest."),
        entry("C", Other, "Orders the components of vectors: gen(1) is the smallest."),
        entry("M", Matrix, "By the rows of an invertible matrix of weights."),
        entry("a", ExtraWeights, "Weights that are compared before the blocks that follow."),
        entry("A", ExtraWeights, "Like `a`, with weights of 64 bits."),
        entry("aa", ExtraWeights, "Like `a`, but the weights do not define the degree."),
        entry("am", ExtraWeights, "Like `a`, with further weights for the components of vectors."),
        entry("L", Other, "Sets the largest exponent that the ring must hold."),
        entry("s", Other, "Sets the components of syzygies apart. For the kernel's own use."),
        entry("S", Other, "Schreyer's ordering of components. For the kernel's own use."),
        entry("IS", Other, "An induced Schreyer ordering. For the kernel's own use."),
    ]
};
