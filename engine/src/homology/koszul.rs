//! The Koszul complex, which resolves a complete intersection.
//!
//! If c polynomials cut out codimension c, they are a regular sequence at every point of their
//! variety, and the complex is exact. Its entries are the polynomials themselves, however large the
//! Gröbner basis and its syzygies may be.

use rustc_hash::FxHashMap;

use super::{ModuleMap, Resolution};
use crate::{Poly, Result, Ring, Submodule};

impl Resolution {
    /// The first `length` maps of the Koszul complex of the generators of an ideal, if they are a
    /// complete intersection. No entry is constant.
    pub fn koszul(ideal: &Submodule, length: usize) -> Result<Option<Self>> {
        let (ring, generators) = (ideal.ring(), ideal.generators());
        if !ideal.has_regular_generators()? {
            return Ok(None);
        }
        let (mut subsets, mut maps) = (vec![Vec::new()], Vec::new());
        while maps.len() < length.min(generators.len()) {
            let extensions = |subset: &Vec<usize>| {
                let later = subset.last().map_or(0, |last| last + 1)..generators.len();
                later.map(|index| [&subset[..], &[index]].concat()).collect::<Vec<_>>()
            };
            let larger: Vec<_> = subsets.iter().flat_map(extensions).collect();
            maps.push(boundary(ring, &generators, &larger, &subsets));
            subsets = larger;
        }
        Ok(Some(Self::from_maps(ring, 1, maps)))
    }
}

/// The map that leaves out each index of a subset in turn, and multiplies by its generator.
fn boundary(
    ring: &Ring,
    generators: &[Poly],
    sources: &[Vec<usize>],
    targets: &[Vec<usize>],
) -> ModuleMap {
    let positions: FxHashMap<&[usize], usize> =
        targets.iter().map(Vec::as_slice).zip(0..).collect();
    let column = |subset: &Vec<usize>| {
        let entry = |place: usize| {
            let rest = [&subset[..place], &subset[place + 1..]].concat();
            let entry = generators[subset[place]].shifted(positions[&rest[..]]);
            if place.is_multiple_of(2) { entry } else { -&entry }
        };
        ring.sum(&(0..subset.len()).map(entry).collect::<Vec<_>>())
    };
    ModuleMap::new(ring, targets.len(), sources.iter().map(column))
}
