//! Marks on values that are right, but that another program could rightly give in another form.

use std::fmt;
use std::rc::Rc;

use lasker_analysis::builtins::Latitude;

use super::{Annotated, Step, Type, Value, position};

/// A choice that is not unique, such as the order of the primes that `minAssGTZ` gives.
#[derive(Clone, Copy)]
pub(crate) struct Choice {
    /// The command, procedure or variable that made it.
    pub maker: &'static str,
    pub latitude: Latitude,
}

/// What a choice leaves open about a value.
#[derive(Clone)]
pub(crate) struct Mark {
    pub choice: Choice,
    pub settled: Settled,
}

/// What is the same for every choice.
#[derive(Clone)]
pub(crate) enum Settled {
    Nothing,
    /// That the value is not zero.
    Nonzero,
    /// What the generators or columns span; of a resolution, what it resolves.
    Span,
    /// Also the number of entries. Of a list, only that and the entries as a set.
    Count,
    /// Also the leading monomials, in ascending order, and so the first generator.
    Leads,
    /// The value is the intersection of some entries of a list, and settled once it has them all.
    Picks(Picks),
}

/// Some of the entries of a list whose order is a choice.
#[derive(Clone)]
pub(crate) struct Picks {
    list: Rc<Vec<Value>>,
    /// The indices, from 1, in ascending order.
    indices: Vec<i64>,
    /// Which part of each entry, if the entries are lists.
    part: Option<i64>,
}

impl Choice {
    /// Whether Singular might have chosen otherwise, as opposed to chance or the clock.
    pub(crate) fn is_mathematical(self) -> bool {
        !matches!(self.latitude, Latitude::Chance | Latitude::Moment)
    }

    /// Of two choices that a value rests on, the one with the greater rank is named.
    pub(crate) fn rank(choice: Option<Self>) -> u8 {
        match choice.map(|choice| choice.latitude) {
            None => 0,
            Some(Latitude::Chance) => 1,
            Some(Latitude::Moment) => 2,
            Some(_) => 3,
        }
    }

    /// The one to name, and the first if it makes no difference.
    #[inline]
    pub(crate) fn either(first: Option<Self>, second: Option<Self>) -> Option<Self> {
        if Self::rank(second) > Self::rank(first) { second } else { first }
    }

    pub(crate) fn settling(self, settled: Settled) -> Mark {
        Mark { choice: self, settled }
    }
}

/// Words that follow "it depends on".
impl fmt::Display for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let maker = self.maker;
        match self.latitude {
            Latitude::Order => {
                write!(f, "the order of the list from `{maker}`, which is not unique")
            }
            Latitude::Generators | Latitude::Basis | Latitude::UnsortedBasis => {
                write!(f, "the generators from `{maker}`, which are not unique")
            }
            Latitude::Entries => {
                write!(f, "the entries from `{maker}` and their order, which are not unique")
            }
            Latitude::Chance => write!(f, "`{maker}`, which draws other numbers in Singular"),
            Latitude::Moment => write!(f, "`{maker}`, which differs from run to run"),
            _ => write!(f, "the result of `{maker}`, which is not unique"),
        }
    }
}

impl Mark {
    /// Whether the span is settled, or of a list the set of its entries.
    pub(crate) fn has_span(&self) -> bool {
        matches!(self.settled, Settled::Span | Settled::Count | Settled::Leads)
    }

    /// The mark of the value's image under a ring map.
    pub(super) fn mapped(&self, kind: Type) -> Self {
        self.choice.settling(match self.settled {
            Settled::Count if matches!(kind, Type::List | Type::IntVec) => Settled::Count,
            _ if self.has_span() => Settled::Span,
            _ => Settled::Nothing,
        })
    }
}

impl Picks {
    /// `None` unless both take the same part of entries of the same list.
    pub(crate) fn union(&self, other: &Self) -> Option<Self> {
        (Rc::ptr_eq(&self.list, &other.list) && self.part == other.part).then(|| {
            let mut indices: Vec<i64> =
                itertools::merge(&self.indices, &other.indices).copied().collect();
            indices.dedup();
            Self { indices, ..self.clone() }
        })
    }

    pub(crate) fn has_all(&self) -> bool {
        self.indices.len() == self.list.len()
    }
}

impl Value {
    /// Its own mark. The entries of a list have theirs.
    #[inline]
    pub(crate) fn mark(&self) -> Option<&Mark> {
        let Self::Annotated(annotated) = self else { return None };
        annotated.mark.as_ref()
    }

    /// The same value with another mark, or without one.
    pub(crate) fn with_mark(self, mark: Option<Mark>) -> Self {
        if mark.is_none() && self.mark().is_none() {
            return self;
        }
        match self.into_annotated() {
            Annotated { value, attributes, .. } if attributes.is_empty() && mark.is_none() => value,
            annotated => Self::Annotated(Rc::new(Annotated { mark, ..annotated })),
        }
    }

    /// Visits each marked value, in lists and records too.
    pub(crate) fn visit_marks(&self, visit: &mut impl FnMut(&Self, &Mark)) {
        if let Some(mark) = self.mark() {
            visit(self.plain(), mark);
        }
        match self.plain() {
            Self::List(items) | Self::Several(items) => {
                items.iter().for_each(|item| item.visit_marks(visit))
            }
            Self::Record(record) => record.members.iter().for_each(|(it, _)| it.visit_marks(visit)),
            _ => {}
        }
    }

    /// Marks the value, or each value in a list, if it has generators or entries to choose.
    pub(crate) fn with_marked_parts(self, mark: &Mark) -> Self {
        let has_choice = match self.plain() {
            Self::List(items) => {
                let items = items.iter().map(|item| item.clone().with_marked_parts(mark)).collect();
                let mut list = self;
                *list.plain_mut() = Self::List(Rc::new(items));
                return list;
            }
            Self::Ideal(it) | Self::Module(it) => {
                !matches!(&it.items[..], [only] if only.is_zero())
            }
            Self::Matrix(_) | Self::SparseMatrix(_) | Self::Resolution(_) => true,
            Self::IntVec(entries) => matches!(mark.settled, Settled::Count) && entries.len() > 1,
            _ => false,
        };
        if has_choice { self.with_mark(Some(mark.clone())) } else { self }
    }

    /// The mark of the part of a marked value that a step leads to.
    pub(crate) fn mark_of_part(&self, step: &Step) -> Option<Mark> {
        let mark = self.mark()?;
        Some(mark.choice.settling(match (self.plain(), &mark.settled, step) {
            (_, Settled::Leads, Step::Item(1)) => return None,
            (Self::List(list), Settled::Count, &Step::Item(index)) => {
                Settled::Picks(Picks { list: list.clone(), indices: vec![index], part: None })
            }
            (
                Self::List(_),
                Settled::Picks(picks @ Picks { part: None, .. }),
                &Step::Item(index),
            ) => Settled::Picks(Picks { part: Some(index), ..picks.clone() }),
            _ => Settled::Nothing,
        }))
    }

    /// The choice that decides which part an assignment along `path` replaces.
    pub(crate) fn choice_along(&self, path: &[Step]) -> Option<Choice> {
        let (step, rest) = path.split_first()?;
        if let Some(mark) = self.mark() {
            return Some(mark.choice);
        }
        match (self.plain(), step) {
            (Self::List(items), &Step::Item(index)) => {
                items.get(position(index, items.len()).ok()?)?.choice_along(rest)
            }
            (Self::Record(record), Step::Member(name)) => {
                record.members[record.index_of(name).ok()?].0.choice_along(rest)
            }
            _ => None,
        }
    }

    /// The mark that a variable of type `wanted` gets from this value or expression list.
    pub(crate) fn mark_as(&self, wanted: Type) -> Option<Mark> {
        if let Self::Several(values) = self {
            // The entries of a list keep their own marks.
            let marks = values.iter().filter(|_| wanted != Type::List).filter_map(|value| {
                let mark = value.mark()?;
                let keeps_span = matches!(wanted, Type::Ideal | Type::Module)
                    && mark.has_span()
                    && value.kind() != Type::IntVec;
                Some(mark.choice.settling(if keeps_span {
                    Settled::Span
                } else {
                    Settled::Nothing
                }))
            });
            return marks.min_by_key(Mark::has_span);
        }
        let mark = self.mark()?;
        Some(mark.choice.settling(match (self.kind(), wanted) {
            (given, _) if given == wanted || wanted == Type::None => mark.settled.clone(),
            (Type::Resolution, Type::List)
            | (
                Type::Ideal | Type::Module | Type::Matrix | Type::SMatrix,
                Type::Ideal | Type::Module,
            )
            | (Type::Module, Type::Matrix | Type::SMatrix)
                if mark.has_span() =>
            {
                Settled::Span
            }
            (Type::Resolution, Type::List) => Settled::Nothing,
            (_, Type::List) => return None,
            _ => Settled::Nothing,
        }))
    }
}
