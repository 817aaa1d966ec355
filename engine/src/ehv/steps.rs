//! The steps of Local and PrimComp that the paper leaves to the reader.

use crate::homology::{Degrees, Series};
use crate::{Error, Poly, Result, Submodule, Subquotient};

/// The submodule itself if it is homogeneous, and else its projective closure, in one more
/// variable. That has the same components, and its resolution can be made minimal.
pub(super) fn closure(a: &Submodule) -> Result<Submodule> {
    if Degrees::fitting(a.ring(), a.rank(), &a.generators()).is_some() {
        return Ok(a.clone());
    }
    let count = a.ring().variable_count();
    let (ring, standard) = (a.ring().standard(count + 1), a.standard());
    let basis = standard.basis()?.iter().map(|g| g.to_ring(&ring).homogenized(count));
    Ok(Submodule::from_basis(&ring, a.rank(), basis.collect::<Result<_>>()?))
}

/// Carries a construction on submodules of free modules over to A ⊆ B: it is applied to a
/// presentation of B/A, and its result is mapped back into B.
pub(super) fn inside(
    a: &Submodule,
    b: &Submodule,
    construct: impl FnOnce(&Submodule) -> Result<Submodule>,
) -> Result<Submodule> {
    let rank = a.rank().max(b.rank());
    let [a, b] = [a, b].map(|part| Submodule::new(part.ring(), rank, part.generators()));
    if b.is_whole()? {
        return construct(&a);
    }
    if !b.includes(&a)? {
        return Err(Error::Invalid("the first module does not lie in the second".into()));
    }
    let (cover, relations) = Subquotient::new(&b, &a).presentation()?;
    let found = construct(&relations)?.generators();
    Ok(a.with(found.iter().map(|vector| cover.apply(vector)).collect::<Result<Vec<_>>>()?))
}

/// The primes that lie inside one of the centres, and the others.
pub(super) fn split_by_centres(
    primes: &[Submodule],
    centres: &[Submodule],
) -> Result<(Vec<Submodule>, Vec<Submodule>)> {
    split_by(primes, &|prime| {
        centres.iter().try_fold(false, |found, centre| Ok(found || centre.includes(prime)?))
    })
}

/// The primes that pass a test, and the others.
pub(super) fn split_by(
    primes: &[Submodule],
    test: &dyn Fn(&Submodule) -> Result<bool>,
) -> Result<(Vec<Submodule>, Vec<Submodule>)> {
    let (mut passed, mut others) = (Vec::new(), Vec::new());
    for prime in primes {
        if test(prime)? {
            passed.push(prime.clone());
        } else {
            others.push(prime.clone());
        }
    }
    Ok((passed, others))
}

/// A : K^∞, for the intersection K of the `dropped` associated primes, none of which lies inside
/// one of the `kept` ones. An element of a dropped prime that avoids the kept ones does the work of
/// the whole prime, and of every other that it lies in.
pub(super) fn drop_components(
    a: &Submodule,
    dropped: &[Submodule],
    kept: &[Submodule],
) -> Result<Submodule> {
    if kept.is_empty() {
        return Ok(Submodule::whole(a.ring(), a.rank()));
    }
    let (mut saturation, mut used) = (a.graded(), Vec::new());
    for prime in dropped {
        if prime.memberships(&used)?.contains(&true) {
            continue;
        }
        let mut avoiding = prime.generators();
        for other in kept {
            avoiding = other.outsiders(avoiding)?;
        }
        saturation = match avoiding.into_iter().min_by_key(|f| (f.degree(), f.len())) {
            Some(f) => {
                used.push(f);
                saturation.saturate_by(&used[used.len() - 1])?
            }
            None => saturation.saturate(prime)?,
        };
    }
    Ok(saturation.to_ring(a.ring()))
}

/// The submodules A + PᵐF for m = 1, 2, …
///
/// Once the basis is long, Pᵐ gives way to the m-th powers of the generators of P. It does so too
/// past [`Self::LAST_ORDINARY`], where m doubles. These powers lie in any given power of P in the
/// end, which is all that the theorem needs.
pub(super) struct Powers {
    pub(super) sum: Submodule,
    base: Submodule,
    generators: Vec<Poly>,
    codimension: usize,
    exponent: u32,
    is_ordinary: bool,
}

impl Powers {
    const LAST_ORDINARY: u32 = 8;
    const LONG_BASIS: usize = 100;

    pub(super) fn new(a: &Submodule, p: &Submodule) -> Result<Self> {
        let base = a.graded().reduced()?;
        let generators = p.to_ring(base.ring()).basis()?.to_vec();
        let codimension = p.ring().variable_count() - p.dimension()?.unwrap_or(0);
        Ok(Self {
            sum: base.with_multiples(&generators),
            base,
            generators,
            codimension,
            exponent: 1,
            is_ordinary: true,
        })
    }

    /// Whether the sum meets B in A, for B ⊇ A such that P is the only associated prime of B/A.
    /// That is, whether B/A keeps its degree in the quotient by the sum.
    pub(super) fn avoids(&self, b: &Submodule) -> Result<bool> {
        let b = b.to_ring(self.base.ring());
        self.sum.basis()?;
        let image = Series::between(&self.sum, &self.sum.with(b.generators()))?;
        Ok(image.moment(self.codimension)
            == Series::between(&self.base, &b)?.moment(self.codimension))
    }

    /// The component at an isolated point. By Nakayama's lemma it is the first sum that repeats.
    pub(super) fn limit(mut self) -> Result<Submodule> {
        loop {
            let previous = self.sum.clone();
            self.raise()?;
            if self.sum.degree()? == previous.degree()? {
                return Ok(previous);
            }
        }
    }

    /// Whether the basis of the sum is long, or the powers are no longer ordinary ones.
    pub(super) fn is_long(&self) -> Result<bool> {
        Ok(!self.is_ordinary || self.sum.basis()?.len() > Self::LONG_BASIS)
    }

    pub(super) fn raise(&mut self) -> Result<()> {
        let is_high = self.exponent >= Self::LAST_ORDINARY;
        self.is_ordinary &= !is_high && !self.is_long()?;
        if !self.is_ordinary {
            let step = if is_high { self.exponent } else { 1 };
            self.exponent = self.exponent.checked_add(step).ok_or(Error::ExponentOverflow)?;
            let powers = self.generators.iter().map(|f| f.pow(self.exponent));
            self.sum = self.base.with_multiples(&powers.collect::<Result<Vec<_>>>()?);
            return Ok(());
        }
        let new = self.base.outsiders(self.sum.basis()?.to_vec())?;
        let products = new.iter().flat_map(|g| self.generators.iter().map(|f| f.checked_mul(g)));
        self.sum = self.base.with(products.collect::<Result<Vec<_>>>()?);
        self.exponent += 1;
        Ok(())
    }
}
