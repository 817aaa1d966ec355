//! Making rings, and following which of them is current.

use lasker_syntax::{TextRange, TextSize};

use super::Walk;
use crate::knowledge::RingState;
use crate::rules::no_ring;
use crate::{Diagnostic, Ring, RingId};

impl Walk<'_> {
    pub(super) fn next_ring(&self) -> RingId {
        RingId((self.cx.top.rings.len() + self.cx.rings.len()) as u32)
    }

    /// `None` for a ring of the top level, which a procedure's walk leaves as it is.
    pub(super) fn ring_mut(&mut self, id: RingId) -> Option<(&mut Ring, &mut RingState)> {
        let index = (id.0 as usize).checked_sub(self.cx.top.rings.len())?;
        Some((&mut self.cx.model.rings[index], &mut self.cx.rings[index]))
    }

    pub(super) fn add_ring(&mut self, ring: Ring, state: RingState) -> RingId {
        let id = self.next_ring();
        self.cx.model.rings.push(ring);
        self.cx.rings.push(state);
        id
    }

    pub(super) fn unidentified_ring(&mut self) -> RingId {
        self.add_ring(Ring::default(), RingState::default())
    }

    /// A new ring with the current one's variables, or with unknown ones.
    pub(super) fn derived_ring(&mut self, like: Option<RingId>) -> RingId {
        let ring =
            like.map(|like| Ring { symbol: None, like: Some(like), ..self.cx.ring(like).clone() });
        let alphabet =
            like.map(|like| self.cx.ring_state(like).alphabet.clone()).unwrap_or_default();
        self.add_ring(
            ring.unwrap_or_default(),
            RingState { is_identified: true, alphabet, names: 0 },
        )
    }

    pub(super) fn switch_ring(&mut self, ring: Option<RingId>, at: TextSize) {
        self.cx.frame.ring = ring;
        self.notes.ring_changes.push((at, ring));
    }

    /// From here on, any ring may be current.
    pub(super) fn lose_ring(&mut self, at: TextSize) {
        let ring = self.unidentified_ring();
        self.switch_ring(Some(ring), at);
    }

    /// Continues after two paths, of which the other ended in the ring `other`.
    pub(super) fn join_rings(&mut self, other: Option<RingId>, at: TextSize) {
        if other != self.cx.frame.ring {
            self.lose_ring(at);
        }
    }

    /// Code that the text does not show has run.
    pub(super) fn open_world(&mut self) {
        self.cx.frame.open();
        self.lose_ring(self.cx.statement.end());
    }

    pub(super) fn require_ring(&mut self, what: impl std::fmt::Display, range: TextRange) {
        self.lacks_ring(no_ring::needs_ring(&self.cx, what, range));
    }

    /// Reports the lack once, and goes on as if some ring had been declared.
    pub(super) fn lacks_ring(&mut self, finding: Option<Diagnostic>) {
        if finding.is_some() && !self.muted {
            self.report(finding);
            (self.cx.has_foreign_ring, self.muted) = (true, true);
            self.lose_ring(self.cx.statement.start());
        }
    }
}
