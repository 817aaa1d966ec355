//! Faugère's F4 algorithm (1999) modulo one prime, for submodules of a free module.

use super::basis::{Basis, Element, ElementId};
use super::grading::Grading;
use super::linalg::{RowReducer, SparseRow, Until};
use super::matrix::{Matrix, MatrixBuilder};
use super::packing::{Interrupted, Packing};
use super::pairs::{Pair, Pairs};
use super::table::{Monomial, Table};
use super::trace::Trace;
use super::{Problem, Scope, audit};
use crate::{Poly, PrimeField};

/// Polynomials modulo a prime: for each, its unpacked monomials and its residues.
#[derive(Default)]
pub(super) struct Image {
    pub(super) monomials: Vec<Vec<u32>>,
    pub(super) residues: Vec<Vec<u32>>,
}

pub(super) struct F4<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) field: PrimeField,
    grading: Grading,
    pub(super) table: Table,
    pub(super) basis: Basis,
    /// The residues of each element of `basis`.
    pub(super) coefficients: Vec<Vec<u32>>,
    pairs: Pairs,
    /// The generators that have not entered a matrix yet, with their sugar.
    pub(super) waiting: Vec<(u64, ElementId)>,
    pub(super) builder: MatrixBuilder,
    trace: Option<&'a mut Trace>,
}

impl<'a> F4<'a> {
    /// `coefficients` are the residues of the problem's inputs.
    pub(super) fn new(
        problem: &'a Problem<'a>,
        (field, coefficients): (PrimeField, Vec<Vec<u32>>),
        bits: u32,
        trace: Option<&'a mut Trace>,
    ) -> Result<Self, Interrupted> {
        let rank = problem.inputs().map(|(_, input)| input.rank()).max().unwrap_or(1);
        let (grading, builder) = match (problem.scope, Grading::lowest_first(problem.ring, rank)) {
            (Scope::BelowDegree(bound), Some(grading)) => {
                (grading, MatrixBuilder::below_degree(bound))
            }
            _ => (Grading::new(problem.ring, rank), MatrixBuilder::default()),
        };
        let mut f4 = Self {
            problem,
            field,
            grading,
            table: Table::new(Packing::new(problem.ring, rank, bits)),
            basis: Basis::new(rank),
            coefficients,
            pairs: Pairs::default(),
            waiting: Vec::new(),
            builder,
            trace,
        };
        problem.inputs().try_for_each(|(group, input)| f4.read(input, group))?;
        if matches!(problem.scope, Scope::BelowDegree(_)) {
            f4.basis.zeros = f4.basis.leads[0].clone();
        }
        Ok(f4)
    }

    fn read(&mut self, input: &Poly, group: Option<usize>) -> Result<(), Interrupted> {
        let mut monomials = Vec::with_capacity(input.len());
        for index in 0..input.len() {
            monomials.push(self.table.intern(input.monomial(index))?);
        }
        let terms = if self.grading.decides_order { 0..1 } else { 0..input.len() };
        let sugar =
            terms.map(|index| self.grading.degree(input.monomial(index))).max().unwrap_or(0);
        let id = self.push(monomials, sugar, group);
        match group {
            None => self.waiting.push((sugar, id)),
            Some(0) => self.basis.admit(id, &self.table),
            Some(_) => self.enter(id)?,
        }
        Ok(())
    }

    fn push(&mut self, monomials: Vec<Monomial>, sugar: u64, group: Option<usize>) -> ElementId {
        let position = self.table.position(monomials[0]);
        let like_polynomial = self.problem.coprime_pairs_vanish
            || self.basis.leads.len() == 1
            || monomials.iter().all(|&monomial| self.table.position(monomial) == position);
        let sugar_excess = if self.grading.decides_order {
            0
        } else {
            sugar.saturating_sub(self.grading.degree(&self.table.unpack(&monomials[..1])))
        };
        let element = Element { monomials, sugar_excess, group, like_polynomial, minimal: false };
        self.basis.elements.push(element);
        self.basis.elements.len() as ElementId - 1
    }

    /// Makes an element of a reduced row. The `free` monomials are the columns from `offset` on.
    pub(super) fn push_row(
        &mut self,
        row: SparseRow,
        (free, offset): (&[Monomial], usize),
        sugar: u64,
    ) -> ElementId {
        let mut monomials = row.columns;
        monomials.iter_mut().for_each(|column| *column = free[*column as usize - offset]);
        self.coefficients.push(row.coefficients);
        self.push(monomials, sugar, None)
    }

    /// Makes an element a reducer, and queues its pairs.
    pub(super) fn enter(&mut self, id: ElementId) -> Result<(), Interrupted> {
        self.pairs.update(id, &mut self.basis, &mut self.table, &self.grading)
    }

    /// Completes the basis, degree by degree.
    pub(super) fn complete(&mut self) -> Result<(), Interrupted> {
        self.complete_within(u64::MAX).map(drop)
    }

    /// The same, but gives up with `false` once the work would take more than this effort.
    pub(super) fn complete_within(&mut self, effort: u64) -> Result<bool, Interrupted> {
        let (width, mut spent) = (self.table.packing.width, 0u64);
        let mut judged = None;
        while let Some(sugar) = self.next_sugar() {
            if let Some(are_enough) = self.problem.are_enough {
                let leads = self.leading_monomials();
                if judged.as_ref() != Some(&leads) && are_enough(judged.insert(leads)) {
                    break;
                }
            }
            let (matrix, free) = self.pair_matrix(sugar)?;
            spent = spent.saturating_add(matrix.effort(width));
            if spent > effort {
                return Ok(false);
            }
            let offset = matrix.pivots.len();
            for row in self.echelon_form(matrix) {
                let id = self.push_row(row, (&free, offset), sugar);
                self.enter(id)?;
                spent = spent.saturating_add(self.pairs.effort(&self.basis, width));
                if spent > effort {
                    return Ok(false);
                }
            }
            if let Scope::Generators { first } = self.problem.scope {
                self.drop_pairs_from(first);
            }
        }
        Ok(true)
    }

    /// Drops the pairs at the positions from `first` on. Those stay that divide one element by
    /// another, so that the minimal elements still span the others.
    fn drop_pairs_from(&mut self, first: usize) {
        self.pairs.retain(|pair| {
            let is_division = |&id: &ElementId| self.basis.element(id).monomials[0] == pair.lcm;
            self.table.position(pair.lcm) < first || pair.elements.iter().any(is_division)
        });
    }

    pub(super) fn next_sugar(&self) -> Option<u64> {
        let is_unit =
            |words: &[u64]| (0..words.len()).all(|i| self.table.packing.exponents(words, i) == 0);
        let mut leads = self.basis.leads.iter();
        if leads
            .all(|leads| leads.last().is_some_and(|lead| is_unit(self.table.words(lead.monomial))))
        {
            return None;
        }
        let sugars = self.waiting.iter().map(|&(sugar, _)| sugar).chain(self.pairs.lowest_sugar());
        let is_zero =
            |sugar| matches!(self.problem.scope, Scope::BelowDegree(bound) if sugar >= bound);
        sugars.min().filter(|&sugar| !is_zero(sugar))
    }

    /// The matrix of the pairs and generators of a degree, and its free monomials.
    pub(super) fn pair_matrix(
        &mut self,
        sugar: u64,
    ) -> Result<(Matrix, Vec<Monomial>), Interrupted> {
        let pairs = self.pairs.take(sugar);
        self.add_halves(pairs)?;
        self.add_waiting(sugar)?;
        self.finish_matrix()
    }

    fn finish_matrix(&mut self) -> Result<(Matrix, Vec<Monomial>), Interrupted> {
        self.builder.finish(Some(&mut self.basis), &mut self.table, self.problem.ring)
    }

    /// Adds both halves of each S-polynomial. Of those with one lcm, the shortest is the pivot.
    fn add_halves(&mut self, pairs: Vec<Pair>) -> Result<(), Interrupted> {
        let length = |id| self.basis.element(id).monomials.len();
        let mut halves: Vec<_> = pairs
            .iter()
            .flat_map(|pair| pair.elements.map(|id| (pair.lcm, length(id), id)))
            .collect();
        halves.sort_unstable();
        halves.dedup();
        for (index, &(lcm, _, id)) in halves.iter().enumerate() {
            let row = self.builder.multiple(id, lcm, &self.basis, &mut self.table)?;
            if index == 0 || halves[index - 1].0 != lcm {
                self.builder.add_pivot(row, &self.table);
            } else {
                self.builder.add_row(row);
            }
        }
        Ok(())
    }

    fn add_waiting(&mut self, up_to: u64) -> Result<(), Interrupted> {
        for (_, id) in self.waiting.extract_if(.., |&mut (sugar, _)| sugar <= up_to) {
            let lead = self.basis.element(id).monomials[0];
            let row = self.builder.multiple(id, lead, &self.basis, &mut self.table)?;
            self.builder.add_row(row);
        }
        Ok(())
    }

    pub(super) fn echelon_form(&mut self, matrix: Matrix) -> Vec<SparseRow> {
        if self.problem.ring.is_proving() {
            debug_assert!(self.trace.is_none(), "a proven basis is never lifted");
            return audit::echelon_form(matrix, &mut self.coefficients, self.field);
        }
        let reducer = RowReducer::new(&matrix, &self.coefficients, self.field);
        let (rows, needed) = reducer.echelon_form(Until::CombinationsVanish);
        match &mut self.trace {
            Some(trace) => trace.record_step(matrix, &rows, &needed),
            None => self.builder.recycle(matrix),
        }
        rows
    }

    /// The minimal leading monomials that the problem asks for, ascending, with their elements.
    fn wanted_leads(&self) -> Vec<(Monomial, ElementId)> {
        let leads = self.basis.leads.iter().flatten().map(|lead| (lead.monomial, lead.element));
        let is_wanted = |&(lead, _): &(Monomial, ElementId)| {
            self.problem.wanted.is_none_or(|wanted| wanted(&self.table.unpack(&[lead])))
        };
        let mut leads: Vec<_> = leads.filter(is_wanted).collect();
        leads.sort_unstable_by(|a, b| {
            self.table.packing.compare(self.table.words(a.0), self.table.words(b.0))
        });
        leads
    }

    /// The leading monomials of a completed basis, unpacked one after another.
    pub(super) fn leading_monomials(&self) -> Vec<u32> {
        self.table.unpack(&self.wanted_leads().iter().map(|&(lead, _)| lead).collect::<Vec<_>>())
    }

    /// The reduced form of a completed basis.
    pub(super) fn reduced_basis(mut self) -> Result<Image, Interrupted> {
        let leads = self.wanted_leads();
        for &(lead, id) in &leads {
            let row = self.builder.multiple(id, lead, &self.basis, &mut self.table)?;
            self.builder.add_pivot(row, &self.table);
            self.builder.add_row(row.tail());
        }
        let matrix = self.finish_matrix()?;
        Ok(self.remainders(matrix, &leads))
    }

    /// The normal forms of the generators with respect to the known basis.
    pub(super) fn normal_forms(mut self) -> Result<Image, Interrupted> {
        let matrix = self.matrix_of_waiting()?;
        Ok(self.remainders(matrix, &[]))
    }

    /// The matrix that divides the generators by the known basis, and its unpacked free monomials.
    pub(super) fn division_matrix(mut self) -> Result<(Matrix, Vec<u32>), Interrupted> {
        let (matrix, free) = self.matrix_of_waiting()?;
        Ok((matrix, self.table.unpack(&free)))
    }

    pub(super) fn matrix_of_waiting(&mut self) -> Result<(Matrix, Vec<Monomial>), Interrupted> {
        self.add_waiting(u64::MAX)?;
        self.finish_matrix()
    }

    /// The matrix of the pairs and generators of the next degree, which the caller reduces.
    pub(super) fn next_pair_matrix(&mut self) -> Result<Option<Matrix>, Interrupted> {
        let Some(sugar) = self.next_sugar() else { return Ok(None) };
        Ok(Some(self.pair_matrix(sugar)?.0))
    }

    /// Reduces the rows of a matrix, and puts `leads`, if any, in front of them.
    pub(super) fn remainders(
        self,
        (matrix, free): (Matrix, Vec<Monomial>),
        leads: &[(Monomial, ElementId)],
    ) -> Image {
        let rows = RowReducer::new(&matrix, &self.coefficients, self.field).remainders();
        if self.problem.ring.is_proving() {
            let holds = audit::are_remainders(&matrix, &self.coefficients, self.field, &rows);
            assert!(holds, "a remainder differs from its row by more than pivots");
        }
        // The image is several times as large as all of this, and can take its place.
        let (Self { table, trace, .. }, offset) = (self, matrix.pivots.len());
        match trace {
            Some(trace) => trace.record_end(matrix, &rows, !leads.is_empty()),
            None => drop(matrix),
        }
        let mut image = Image::default();
        for (index, row) in rows.into_iter().enumerate() {
            let lead = leads.get(index).map(|&(lead, _)| lead);
            let tail = row.columns.iter().map(|&column| free[column as usize - offset]);
            image.monomials.push(table.unpack(&lead.into_iter().chain(tail).collect::<Vec<_>>()));
            image.residues.push(
                lead.map(|_| 1).into_iter().chain(row.coefficients.iter().copied()).collect(),
            );
        }
        image
    }
}
