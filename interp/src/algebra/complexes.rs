//! Free resolutions in any ring of a script, and the removal of what is needless in them.
//!
//! Homogeneous input in a polynomial ring goes to the engine's Schreyer resolution. All other takes
//! one module of syzygies after another.

use itertools::Itertools;
use lasker_engine::{ModuleMap, Poly, PolyBuilder, Submodule};

use super::{BaseRing, Element, Generators};
use crate::error::Outcome;

/// Up to this many generators, a resolution of them goes by syzygies, which is cheap then and
/// mostly gives Singular's matrices.
const FEW_GENERATORS: usize = 8;

/// A matrix whose units have been eliminated.
pub(crate) struct Pruned {
    /// What is left of the columns, in the old positions. Those of the pivots are zero.
    pub columns: Vec<Element>,
    /// The row and the column of each unit.
    pub pivots: Vec<(usize, usize)>,
}

impl Pruned {
    pub(crate) fn kept_rows(&self, rank: usize) -> Vec<usize> {
        (0..rank).filter(|&row| self.pivots.iter().all(|pivot| pivot.0 != row)).collect()
    }
}

impl BaseRing {
    /// Whether this is a polynomial ring over a prime field, which the engine takes as it is.
    pub(crate) fn is_polynomial_ring(&self) -> bool {
        self.is_global() && self.parameter_count() == 0 && self.quotient.is_empty()
    }

    /// Clears one row after another with an entry that `is_pivot`. One that is not constant cannot
    /// be divided by, so it multiplies all other columns.
    pub(crate) fn eliminate_units(
        &self,
        mut columns: Vec<Element>,
        is_pivot: fn(&Self, &Element) -> bool,
    ) -> Outcome<Pruned> {
        let mut pivots = Vec::new();
        loop {
            let find = |(index, column): (usize, &Element)| {
                let rows = self.monomials(column).filter(|monomial| monomial.total_degree() == 0);
                let rows = rows.map(|monomial| monomial.position);
                Some((rows.filter(|&row| is_pivot(self, &self.entry(column, row))).max()?, index))
            };
            let Some((row, index)) = columns.iter().enumerate().find_map(find) else {
                return Ok(Pruned { columns, pivots });
            };
            let mut pivot = std::mem::replace(&mut columns[index], self.zero());
            let mut unit = self.entry(&pivot, row);
            if self.is_constant(&unit) {
                (pivot, unit) = (self.div(&pivot, &unit)?, self.one());
            }
            for column in &mut columns {
                let entry = self.entry(column, row);
                if !entry.is_zero() || !unit.is_one() {
                    *column = self.sub(&self.mul(&unit, column)?, &self.mul(&entry, &pivot)?);
                }
            }
            pivots.push((row, index));
        }
    }

    /// The vectors of the entries at these positions.
    pub(crate) fn in_rows(&self, columns: &[Element], rank: usize, rows: &[usize]) -> Generators {
        let select = |column| {
            let entries = self.entries(column, rank);
            self.vector(rows.iter().map(|&row| &entries[row]))
        };
        Generators::new(self, columns.iter().map(select).collect(), rows.len())
    }

    /// A presentation of the same quotient without constant entries, and the positions that stay.
    pub(crate) fn pruned(&self, relations: &Generators) -> Outcome<(Generators, Vec<usize>)> {
        let pruned = self.eliminate_units(relations.items.clone(), Self::is_constant)?;
        let kept = pruned.kept_rows(relations.rank);
        let columns = pruned.columns.into_iter().filter(|column| !column.is_zero()).collect_vec();
        let mut smaller = self.in_rows(&columns, relations.rank, &kept);
        smaller.weights = relations
            .weights
            .as_ref()
            .map(|all| kept.iter().filter_map(|&row| all.get(row).copied()).collect());
        Ok((smaller, kept))
    }

    /// The generators without those that a syzygy with a unit entry makes needless, and their
    /// syzygies. In a local ring, or if they are homogeneous, no fewer will do.
    fn minimized(&self, generators: &Generators) -> Outcome<(Generators, Generators)> {
        let generators =
            Generators::new(self, generators.nonzero().cloned().collect(), generators.rank);
        if generators.items.first().is_none_or(Element::is_zero) {
            return Ok((generators, Generators::new(self, Vec::new(), 1)));
        }
        let syzygies = self.syzygies(&generators)?;
        // By Nakayama's lemma, in a local ring the constant terms decide.
        let cut = |syzygy: &Element| {
            self.filter(syzygy, |term| !self.is_local() || term.total_degree() == 0)
        };
        // No elimination gives a unit to a column that has no constant term.
        let has_constant =
            |syzygy: &&Element| self.monomials(syzygy).any(|it| it.total_degree() == 0);
        let columns = syzygies.items.iter().filter(has_constant).map(cut).collect();
        let pruned = self.eliminate_units(columns, Self::is_unit)?;
        if pruned.pivots.is_empty() {
            return Ok((generators, syzygies));
        }
        let kept = pruned
            .kept_rows(generators.items.len())
            .into_iter()
            .map(|row| generators.items[row].clone());
        self.minimized(&Generators::new(self, kept.collect(), generators.rank))
    }

    /// Minimal generators, if the ring is local or the generators are homogeneous.
    pub(crate) fn minimal_generators(&self, generators: &Generators) -> Outcome<Generators> {
        let mut items: Vec<Element> =
            generators.nonzero().map(|item| self.normalized(item)).try_collect()?;
        items.sort_by(|a, b| self.compare_by_size(a, b));
        let sorted = Generators::new(self, items, generators.rank);
        if !self.is_polynomial_ring() {
            return Ok(self.minimized(&sorted)?.0);
        }
        if self.weights.iter().all(|&weight| weight > 0)
            && let Some(shifts) = sorted.homogeneous_weights(self, &self.weights)
        {
            return self.minimal_by_degree(&sorted, &shifts);
        }
        let needed = self.span(&sorted).minimal_generators()?;
        Ok(Generators::new(
            self,
            needed.into_iter().map(|poly| self.element(poly)).collect(),
            generators.rank,
        ))
    }

    /// Keeps the homogeneous generators that are independent modulo those of lower degree.
    fn minimal_by_degree(&self, generators: &Generators, shifts: &[i64]) -> Outcome<Generators> {
        let degrees = generators.degrees(self, shifts).into_iter().zip(&generators.items);
        let by_degree = degrees.sorted_by_key(|(degree, _)| *degree).collect_vec();
        let (mut lower, mut kept) = (Submodule::new(&self.flat, generators.rank, []), Vec::new());
        for group in by_degree.chunk_by(|a, b| a.0 == b.0) {
            let items = group.iter().map(|(_, item)| item.numerator().clone()).collect_vec();
            let (mut echelon, mut added) = (Vec::new(), Vec::new());
            for (form, item) in lower.normal_forms(&items)?.into_iter().zip(items) {
                let rest = self.reduce_lead(&form.into(), &echelon)?;
                if !rest.is_zero() {
                    echelon.push(self.primitive(&rest)?);
                    added.push(item);
                }
            }
            kept.extend(added.iter().cloned().map(Element::from));
            lower = Submodule::new(&self.flat, generators.rank, [lower.basis()?, &added].concat());
        }
        Ok(Generators::new(self, kept, generators.rank))
    }

    /// Up to `length` maps of a resolution, none of them zero but perhaps the first. All but the
    /// first are as small as can be seen, and so is that unless it `keeps_generators`.
    pub(crate) fn resolve(
        &self,
        generators: &Generators,
        length: usize,
        keeps_generators: bool,
    ) -> Outcome<Vec<Generators>> {
        let is_graded = self.is_polynomial_ring()
            && generators.homogeneous_weights(self, &self.weights).is_some();
        if generators.nonzero().next().is_none() {
            return Ok(vec![generators.clone()]);
        }
        if is_graded && !keeps_generators {
            return self.resolve_by_schreyer(generators, length);
        }
        let has_degrees = self.weights.iter().all(|&weight| weight > 0);
        if is_graded && has_degrees && length > 1 && generators.items.len() > FEW_GENERATORS {
            return self.resolve_through_minimal(generators, length);
        }
        if !is_graded && let Some(maps) = self.resolve_by_koszul(generators, length)? {
            return Ok(maps);
        }
        let (mut maps, mut next) = (Vec::new(), generators.clone());
        while maps.len() < length && next.nonzero().next().is_some() {
            let (map, syzygies) = match keeps_generators && maps.is_empty() {
                true => (next.clone(), self.syzygies(&next)?),
                false => self.minimized(&next)?,
            };
            maps.push(map);
            next = syzygies;
        }
        Ok(maps)
    }

    /// The Koszul complex, if the generators are a complete intersection and none is a unit.
    fn resolve_by_koszul(
        &self,
        generators: &Generators,
        length: usize,
    ) -> Outcome<Option<Vec<Generators>>> {
        let is_plain = |f: &Element| !f.is_zero() && f.denominator().is_none() && !self.is_unit(f);
        if !self.quotient.is_empty()
            || self.is_algebraic()
            || !generators.items.iter().all(is_plain)
        {
            return Ok(None);
        }
        let complex = lasker_engine::Resolution::koszul(&self.span(generators), length)?;
        let later = |complex: lasker_engine::Resolution| {
            self.tidied(complex.maps().get(1..).unwrap_or_default())
        };
        Ok(complex.map(|complex| [vec![generators.clone()], later(complex)].concat()))
    }

    /// A resolution that starts with these homogeneous generators, from the minimal one.
    ///
    /// Some of the generators are minimal, and so differ from the first map of that by an
    /// isomorphism, which carries over its syzygies. Each other generator adds one free syzygy.
    fn resolve_through_minimal(
        &self,
        generators: &Generators,
        length: usize,
    ) -> Outcome<Vec<Generators>> {
        let mut maps = self.resolve_by_schreyer(generators, length)?;
        let shifts = generators.homogeneous_weights(self, &self.weights).unwrap_or_default();
        let minimal = self.minimal_by_degree(generators, &shifts)?;
        let place = |kept: &Element| generators.items.iter().position(|item| item == kept);
        let places = minimal.items.iter().filter_map(place).collect_vec();
        let units = places.iter().map(|&place| self.unit_vector(place)).collect_vec();
        let expressed = |elements: &[Element]| -> Outcome<Vec<Element>> {
            let factors = self.lift(&minimal, elements)?.0;
            (0..elements.len()).map(|j| self.combine(factors.column(j), &units)).collect()
        };
        let change = expressed(&maps[0].items)?;
        let carried = |syzygy| self.combine(&self.entries(syzygy, change.len()), &change);
        let mut syzygies: Vec<Element> =
            maps.iter().skip(1).take(1).flat_map(|map| &map.items).map(carried).try_collect()?;
        let others =
            (0..generators.items.len()).filter(|index| !places.contains(index)).collect_vec();
        let needless = others.iter().map(|&index| generators.items[index].clone()).collect_vec();
        for (&index, combination) in others.iter().zip(expressed(&needless)?) {
            syzygies.push(self.sub(&self.unit_vector(index), &combination));
        }
        if let Some(third) = maps.get_mut(2) {
            third.rank = syzygies.len();
        }
        let second =
            (!syzygies.is_empty()).then(|| Generators::new(self, syzygies, generators.items.len()));
        maps.splice(..maps.len().min(2), [generators.clone()].into_iter().chain(second));
        Ok(maps)
    }

    pub(crate) fn resolve_by_schreyer(
        &self,
        generators: &Generators,
        length: usize,
    ) -> Outcome<Vec<Generators>> {
        let resolution = lasker_engine::Resolution::new(&self.span(generators), length)?;
        Ok(self.tidied(resolution.maps()))
    }

    /// The same complex, in which each map has primitive columns, by ascending leading monomial.
    fn tidied(&self, maps: &[ModuleMap]) -> Vec<Generators> {
        // For each basis vector of the last source: its new position, and what it was divided by.
        let mut changes = (0..maps.first().map_or(0, ModuleMap::target_rank))
            .map(|position| (position, lasker_engine::Scalar::ONE))
            .collect_vec();
        let tidy = |map: &ModuleMap| {
            let rebase = |column: &Poly| {
                let mut rebased = PolyBuilder::new(&self.flat);
                for term in column.terms() {
                    let (position, factor) = &changes[term.position];
                    rebased.push(
                        self.field().mul(term.coefficient, factor),
                        *position,
                        term.exponents,
                    );
                }
                rebased.finish()
            };
            let columns = map.columns().iter().map(rebase).collect_vec();
            let order = (0..columns.len()).sorted_by_key(|&index| &columns[index]).collect_vec();
            changes = columns.iter().map(|column| (0, column.content())).collect();
            order.iter().enumerate().for_each(|(position, &index)| changes[index].0 = position);
            let items = order.iter().map(|&index| self.element(columns[index].primitive()));
            Generators::new(self, items.collect(), map.target_rank())
        };
        maps.iter().map(tidy).collect()
    }

    /// The complex without the summands that the units in its maps, but for the first, split off.
    pub(crate) fn minimize_complex(&self, mut maps: Vec<Generators>) -> Outcome<Vec<Generators>> {
        for level in 1..maps.len() {
            let (rank, count) =
                (maps[level - 1].items.len().max(maps[level].rank), maps[level].items.len());
            let pruned = self.eliminate_units(maps[level].items.clone(), Self::is_unit)?;
            let rows = pruned.kept_rows(rank);
            let kept = (0..count).filter(|&index| !pruned.columns[index].is_zero()).collect_vec();
            let before = &maps[level - 1];
            let items = rows.iter().filter_map(|&row| before.items.get(row).cloned()).collect();
            maps[level - 1] = Generators {
                weights: before.weights.clone(),
                ..Generators::new(self, items, before.rank)
            };
            let columns = kept.iter().map(|&index| pruned.columns[index].clone()).collect_vec();
            maps[level] = self.in_rows(&columns, rank, &rows);
            if let Some(after) = maps.get_mut(level + 1) {
                *after = self.in_rows(&after.items, count.max(after.rank), &kept);
            }
        }
        Ok(maps)
    }
}
