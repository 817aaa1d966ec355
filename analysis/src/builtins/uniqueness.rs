//! How far the result of a built-in is unique: the `result` and `library` lines of the table.

/// What a built-in leaves to choice, and which choices in its arguments it is blind to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Uniqueness {
    /// `None` if the same arguments have only one right result.
    pub chooses: Option<Latitude>,
    pub sees: Sight,
}

/// What may differ between two right results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Latitude {
    /// The generators of each ideal or module in it, or the matrices of a resolution.
    Generators,
    /// The same, but not their number.
    Entries,
    /// The tails of a minimal standard basis.
    Basis,
    /// The same, and the order of its elements.
    UnsortedBasis,
    /// The order of a list, and what is in its entries.
    Order,
    /// The result differs even as mathematics.
    Answer,
    /// It is drawn at random.
    Chance,
    /// It differs from run to run.
    Moment,
}

/// What a result depends on, in an argument whose generators or order were chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sight {
    #[default]
    Everything,
    /// Only on what ideals and modules span, and not on the order of a list.
    Spans,
    /// The same, and an intersection of all entries of a list does not depend on their order.
    Intersections,
    /// On the leading terms, which a standard basis settles.
    Leads,
    /// On the first argument modulo the second, which should be a standard basis.
    Remainders,
    /// On the number of entries.
    Count,
    /// It looks only at types, or hands its arguments on as they are.
    Nothing,
}

impl Latitude {
    pub(super) fn read(word: &str) -> Option<Self> {
        Some(match word {
            "generators" => Self::Generators,
            "entries" => Self::Entries,
            "basis" => Self::Basis,
            "unsorted basis" => Self::UnsortedBasis,
            "order" => Self::Order,
            "answer" => Self::Answer,
            "by chance" => Self::Chance,
            "by the moment" => Self::Moment,
            _ => return None,
        })
    }
}

impl Sight {
    pub(super) fn read(word: &str) -> Option<Self> {
        Some(match word {
            "spans" => Self::Spans,
            "intersections" => Self::Intersections,
            "leads" => Self::Leads,
            "remainders" => Self::Remainders,
            "count" => Self::Count,
            "nothing" => Self::Nothing,
            _ => return None,
        })
    }
}
