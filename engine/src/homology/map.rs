//! Maps between free modules.

use super::Degrees;
use crate::{Error, Poly, PolyBuilder, Result, Ring, Submodule};

/// A map between free modules: a matrix, given by its columns.
#[derive(Clone, Debug)]
pub struct ModuleMap {
    ring: Ring,
    target_rank: usize,
    columns: Vec<Poly>,
}

impl ModuleMap {
    /// The map that sends basis vector `i` to `columns[i]`. The rank is raised if a column needs it.
    pub fn new(ring: &Ring, target_rank: usize, columns: impl IntoIterator<Item = Poly>) -> Self {
        let columns: Vec<Poly> = columns.into_iter().map(|column| column.to_ring(ring)).collect();
        let target_rank = columns.iter().map(Poly::rank).fold(target_rank, usize::max);
        Self { ring: ring.clone(), target_rank, columns }
    }

    /// The map onto the generators of a submodule.
    pub(crate) fn onto(submodule: &Submodule) -> Self {
        Self::new(submodule.ring(), submodule.rank(), submodule.generators())
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The images of the basis vectors.
    pub fn columns(&self) -> &[Poly] {
        &self.columns
    }

    /// The number of rows.
    pub fn target_rank(&self) -> usize {
        self.target_rank
    }

    /// The dual map.
    pub fn transpose(&self) -> Self {
        let mut rows: Vec<_> =
            (0..self.target_rank).map(|_| PolyBuilder::new(&self.ring)).collect();
        for (index, column) in self.columns.iter().enumerate() {
            for term in column.terms() {
                rows[term.position].push(term.coefficient.clone(), index, term.exponents);
            }
        }
        Self::new(&self.ring, self.columns.len(), rows.into_iter().map(PolyBuilder::finish))
    }

    /// The image of a vector of the source.
    pub fn apply(&self, vector: &Poly) -> Result<Poly> {
        let summands = entries(&vector.to_ring(&self.ring))
            .iter()
            .map(|(position, entry)| self.columns[*position].checked_mul(entry))
            .collect::<Result<Vec<_>>>()?;
        Ok(self.ring.sum(&summands))
    }

    /// The composition `self ∘ first`.
    pub fn after(&self, first: &Self) -> Result<Self> {
        let columns = first.columns.iter().map(|column| self.apply(column));
        Ok(Self::new(&self.ring, self.target_rank, columns.collect::<Result<Vec<_>>>()?))
    }

    /// The span of the columns.
    pub fn image(&self) -> Submodule {
        Submodule::new(&self.ring, self.target_rank, self.columns.clone())
    }

    /// The syzygies of the columns.
    pub fn kernel(&self) -> Result<Submodule> {
        self.preimage(&Submodule::new(&self.ring, self.target_rank, []))
    }

    /// The vectors that map into a submodule of the target.
    pub fn preimage(&self, submodule: &Submodule) -> Result<Submodule> {
        if self.columns.is_empty() || self.target_rank == 0 {
            return Ok(Submodule::whole(&self.ring, self.columns.len()));
        }
        let ring = self.fitting_ring(&submodule.generators());
        Ok(submodule.to_ring(&ring).relations(&self.columns)?.to_ring(&self.ring))
    }

    /// A map X with `self ∘ X = other`. The image of `other` must lie in that of `self`.
    pub fn lift(&self, other: &Self) -> Result<Self> {
        if other.columns.iter().all(Poly::is_zero) {
            return Ok(Self::new(&self.ring, self.columns.len(), other.columns.clone()));
        }
        let zero = Submodule::new(&self.fitting_ring(&[]), self.target_rank, []);
        let columns: Option<Vec<Poly>> =
            zero.express(&self.columns, &other.columns)?.into_iter().collect();
        let columns = columns.ok_or_else(|| Error::Invalid("the map does not lift".into()))?;
        Ok(Self::new(&self.ring, self.columns.len(), columns))
    }

    /// The ring under a graded ordering in which the columns and `further` vectors of the target
    /// are homogeneous, if they can be. Gröbner bases are far cheaper there.
    pub(super) fn fitting_ring(&self, further: &[Poly]) -> Ring {
        let vectors = [&self.columns, further].concat();
        let degrees = Degrees::fitting(&self.ring, self.target_rank, &vectors);
        self.ring.with_order(degrees.unwrap_or_else(|| Degrees::plain(&self.ring, 0)).order())
    }
}

/// The entries of a vector that are not zero, by ascending position.
pub(super) fn entries(vector: &Poly) -> Vec<(usize, Poly)> {
    let mut terms: Vec<_> = vector.terms().collect();
    terms.sort_by_key(|term| term.position);
    let entry = |run: &[crate::Term<'_>]| {
        let mut entry = PolyBuilder::new(vector.ring());
        run.iter().for_each(|term| entry.push(term.coefficient.clone(), 0, term.exponents));
        (run[0].position, entry.finish())
    };
    terms.chunk_by(|a, b| a.position == b.position).map(entry).collect()
}
