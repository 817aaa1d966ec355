//! Where the top level of a text has moved while only its procedures were edited.

use lasker_syntax::{TextRange, TextSize};

/// The ranges of the outermost procedures and examples, in the order of the text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    /// Where each ended when the top level was walked.
    first_ends: std::sync::Arc<[TextSize]>,
    now: Vec<TextRange>,
}

/// An edit inside one procedure, which moves all that follows it.
#[derive(Clone, Copy)]
pub(crate) struct Shift {
    pub(crate) old_end: TextSize,
    pub(crate) new_end: TextSize,
}

impl Layout {
    pub(crate) fn new(bodies: Vec<TextRange>) -> Self {
        Self { first_ends: bodies.iter().map(|body| body.end()).collect(), now: bodies }
    }

    pub(crate) fn bodies(&self) -> &[TextRange] {
        &self.now
    }

    /// The number of the body around `at`.
    pub(crate) fn body_at(&self, at: TextSize) -> Option<usize> {
        let index = self.now.partition_point(|body| body.end() <= at);
        self.now.get(index).filter(|body| body.contains(at)).map(|_| index)
    }

    /// Follows an edit inside the body with this number.
    pub(crate) fn shift_from(&mut self, index: usize, shift: Shift) {
        self.now[index..].iter_mut().for_each(|body| *body = shift.range(*body));
    }

    /// Today's place of what the walk through the top level found at `at`.
    pub(crate) fn moved_offset(&self, at: TextSize) -> TextSize {
        match self.first_ends.partition_point(|&end| end <= at).checked_sub(1) {
            Some(before) => self.now[before].end() + (at - self.first_ends[before]),
            None => at,
        }
    }

    pub(crate) fn moved(&self, range: TextRange) -> TextRange {
        TextRange::new(self.moved_offset(range.start()), self.moved_offset(range.end()))
    }
}

impl Shift {
    /// The new place of a range that neither starts nor ends inside the edited block.
    pub(crate) fn range(self, range: TextRange) -> TextRange {
        let moved = |at| if at >= self.old_end { at - self.old_end + self.new_end } else { at };
        TextRange::new(moved(range.start()), moved(range.end()))
    }
}
