//! What the general strategy tells the observer, and what it takes over from an earlier run.
//!
//! The strategy works on preimages in the polynomial ring. The caller sees their images.

use super::task::Task;
use crate::primes::{PrimeFilter, by_falling_dimension};
use crate::{Prime, Progress, Result, Stage, Submodule};

/// The caller of a task, as the search sees it.
#[derive(Clone, Copy)]
pub(super) struct News<'a>(pub(super) Task<'a>);

impl News<'_> {
    pub(super) fn stage(self, stage: Stage) {
        self.0.context.report(Progress::Stage(stage));
    }

    /// That of a preimage, unless a filter makes the input smaller than that.
    pub(super) fn dimension(self, preimage: &Submodule, filter: PrimeFilter<'_>) -> Result<()> {
        let Task { context, given, ambient } = self.0;
        if context.is_observed()
            && filter.is_none()
            && let Some(dimension) = ambient.dimension(preimage, given.ring())?
        {
            context.report(Progress::Dimension(dimension));
        }
        Ok(())
    }

    /// Minimal primes, while the search for the others goes on.
    pub(super) fn some_minimal_primes(self, primes: &[Submodule]) -> Result<()> {
        self.tell(primes, false, Progress::SomeMinimalPrimes)
    }

    /// All minimal primes, or more embedded ones.
    pub(super) fn primes(self, primes: &[Submodule], are_embedded: bool) -> Result<()> {
        self.tell(primes, are_embedded, Progress::Primes)
    }

    /// A component as it will stand in the answer.
    pub(super) fn component(
        self,
        (prime, is_embedded): (&Submodule, bool),
        primary: &Submodule,
    ) -> Result<()> {
        if self.0.context.is_observed() {
            let (prime, primary) = (self.described(prime, is_embedded)?, self.image(primary)?);
            self.0.context.report(Progress::Component { prime, primary });
        }
        Ok(())
    }

    fn tell(
        self,
        primes: &[Submodule],
        are_embedded: bool,
        news: fn(Vec<Prime>) -> Progress,
    ) -> Result<()> {
        if self.0.context.is_observed() && !primes.is_empty() {
            let described = primes.iter().map(|prime| self.described(prime, are_embedded));
            self.0.context.report(news(described.collect::<Result<_>>()?));
        }
        Ok(())
    }

    fn described(self, prime: &Submodule, is_embedded: bool) -> Result<Prime> {
        let dimension = self.0.ambient.prime_dimension(prime, self.0.given.ring())?.unwrap_or(0);
        Ok(Prime { ideal: self.image(prime)?, dimension, is_embedded })
    }

    fn image(self, preimage: &Submodule) -> Result<Submodule> {
        self.0.ambient.image(preimage, &self.0.given.ring().with_limits(None, 0))
    }

    /// The minimal primes of an earlier run, in the order of a search.
    pub(super) fn known_minimal_primes(self) -> Result<Option<Vec<Submodule>>> {
        let known = &self.0.context.known.minimal_primes;
        if known.is_empty() || !known.iter().all(|prime| self.fits(prime, 1)) {
            return Ok(None);
        }
        let primes = known.iter().map(|prime| self.preimage(prime)).collect::<Result<_>>()?;
        by_falling_dimension(primes).map(Some)
    }

    /// The components of an earlier run, each after its prime.
    pub(super) fn known_components(self) -> Result<Vec<(Submodule, Submodule)>> {
        let (known, rank) = (self.0.context.known.components.iter(), self.0.given.rank());
        let fitting =
            known.filter(|(prime, primary)| self.fits(prime, 1) && self.fits(primary, rank));
        fitting
            .map(|(prime, primary)| Ok((self.preimage(prime)?, self.preimage(primary)?)))
            .collect()
    }

    fn fits(self, known: &Submodule, rank: usize) -> bool {
        known.ring() == self.0.given.ring() && known.rank() == rank
    }

    fn preimage(self, known: &Submodule) -> Result<Submodule> {
        self.0.ambient.preimage(&known.respanned_in(self.0.given.ring()))?.reduced()
    }
}
