//! The monomial and module orderings of a ring declaration.

/// What an ordering's block takes between its parentheses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OrderingKind {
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
pub struct Ordering {
    pub name: &'static str,
    pub kind: OrderingKind,
    /// Whether its variables are smaller than 1, given positive weights.
    pub is_local: bool,
    pub help: &'static str,
}

/// The ordering of this name. Singular 4.4.1 has `ip` and `is` where older ones had `rp` and `rs`.
pub fn ordering(name: &str) -> Option<&'static Ordering> {
    ORDERINGS.iter().find(|ordering| ordering.name == name)
}

/// All orderings, the usual ones first.
pub static ORDERINGS: &[Ordering] = {
    use OrderingKind::*;
    const fn global(name: &'static str, kind: OrderingKind, help: &'static str) -> Ordering {
        Ordering { name, kind, is_local: false, help }
    }
    const fn local(name: &'static str, kind: OrderingKind, help: &'static str) -> Ordering {
        Ordering { name, kind, is_local: true, help }
    }
    &[
        global("dp", Plain, "By degree, then reverse lexicographic. Usually the fastest."),
        global("lp", Plain, "Lexicographic. It eliminates the first variables."),
        global("Dp", Plain, "By degree, then lexicographic."),
        global("wp", Weighted, "By weighted degree, then reverse lexicographic."),
        global("Wp", Weighted, "By weighted degree, then lexicographic."),
        global("ip", Plain, "Lexicographic, starting from the last variable."),
        local("ds", Plain, "Local: lower degree first, then reverse lexicographic."),
        local("ls", Plain, "Local: negative lexicographic."),
        local("Ds", Plain, "Local: lower degree first, then lexicographic."),
        local("ws", Weighted, "Local: lower weighted degree first, then reverse lexicographic."),
        local("Ws", Weighted, "Local: lower weighted degree first, then lexicographic."),
        local("is", Plain, "Local: negative lexicographic, starting from the last variable."),
        global("c", Other, "Orders the components of vectors: gen(1) is the largest."),
        global("C", Other, "Orders the components of vectors: gen(1) is the smallest."),
        global("M", Matrix, "By the rows of an invertible matrix of weights."),
        global("a", ExtraWeights, "Weights that are compared before the blocks that follow."),
        global("A", ExtraWeights, "Like `a`, with weights of 64 bits."),
        global("aa", ExtraWeights, "Like `a`, but the weights do not define the degree."),
        global("am", ExtraWeights, "Like `a`, with further weights for the components of vectors."),
        global("L", Other, "Sets the largest exponent that the ring must hold."),
        global("s", Other, "Sets the components of syzygies apart. For the kernel's own use."),
        global("S", Other, "Schreyer's ordering of components. For the kernel's own use."),
        global("IS", Other, "An induced Schreyer ordering. For the kernel's own use."),
    ]
};
