//! Standard bases and normal forms in any ring of a script.
//!
//! Such a ring is a localization of a quotient of the engine's `flat` ring. Intersections and
//! quotients commute with localization, so they are computed there, from the numerators.

use std::cell::OnceCell;
use std::cmp::Ordering;

use itertools::Itertools;
use lasker_engine::{Ambient, Component, Method, MonomialModule, Poly, Reducer, Submodule};

use super::{BaseRing, Element, Generators};
use crate::error::{Outcome, refuse};

impl BaseRing {
    /// What the engine's decompositions need to know of this ring.
    pub(crate) fn ambient(&self) -> Ambient {
        Ambient {
            relations: self.quotient.iter().map(|relation| relation.numerator().clone()).collect(),
            parameters: self.parameter_count(),
            minimal_polynomial: self.modulus.borrow().clone(),
        }
    }

    /// The span of the numerators in `flat`.
    pub(crate) fn span(&self, generators: &Generators) -> Submodule {
        Submodule::new(
            &self.flat,
            generators.rank,
            generators.nonzero().map(|item| item.numerator().clone()),
        )
    }

    /// The span with the relations of this ring, under an ordering that refines this ring's.
    pub(crate) fn preimage(&self, generators: &Generators) -> Submodule {
        if let Some(computed) = self.computed_span(generators) {
            return computed.clone();
        }
        let working = self.working();
        let numerators = generators.nonzero().map(|item| item.numerator().to_ring(&working));
        let relations = self.relations(&working);
        let placed = (0..generators.rank)
            .cartesian_product(&relations)
            .map(|(i, relation)| relation.shifted(i));
        Submodule::new(&working, generators.rank, numerators.chain(placed))
    }

    /// That span, if its Gröbner basis is at hand.
    fn computed_span<'a>(&self, generators: &'a Generators) -> Option<&'a Submodule> {
        Some(generators.computed.as_ref()?.get_or_init(|| {
            let basis = generators.nonzero().map(|item| item.numerator().to_ring(&self.flat));
            Submodule::from_basis(&self.flat, generators.rank, basis.collect())
        }))
    }

    pub(super) fn element_of(&self, poly: &Poly) -> Element {
        self.element(poly.to_ring(&self.flat))
    }

    /// The generators of a submodule of the engine, as they are.
    pub(crate) fn generators_of(&self, submodule: &Submodule) -> Generators {
        Generators::new(
            self,
            submodule.generators().iter().map(|poly| self.element_of(poly)).collect(),
            submodule.rank(),
        )
    }

    /// Generators of the image of a submodule in this ring, by ascending leading monomial.
    pub(crate) fn image(&self, preimage: &Submodule) -> Outcome<Generators> {
        let generators = self.generators_of(preimage);
        if self.is_global() && (self.parameter_count() > 0 || !self.quotient.is_empty()) {
            return Ok(Generators { is_standard: false, ..self.standard_basis(&generators)? });
        }
        let remainders = self.reduce(&generators.items, &[])?;
        let kept =
            generators.items.iter().zip(remainders).filter(|(_, remainder)| !remainder.is_zero());
        let mut items: Vec<Element> = kept.map(|(item, _)| self.normalized(item)).try_collect()?;
        if generators.rank == 1 && items.iter().any(|item| self.is_unit(item)) {
            items = vec![self.one()];
        }
        if self.is_global() {
            items.sort_by(|a, b| self.compare_leads(a, b));
        }
        Ok(Generators::new(self, items, generators.rank))
    }

    pub(crate) fn decompose(
        &self,
        generators: &Generators,
        method: Method,
    ) -> Outcome<Vec<Component>> {
        self.decomposer().components(&self.span(generators), method)
    }

    pub(crate) fn minimal_primes(&self, submodule: &Submodule) -> Outcome<Vec<Submodule>> {
        let primes = self.decomposer().primes(submodule, false)?;
        primes.into_iter().map(|prime| Ok(self.ambient().spanned_by_basis(&prime.ideal)?)).collect()
    }

    /// A minimal standard basis; under a global ordering, the reduced one.
    pub(crate) fn standard_basis(&self, generators: &Generators) -> Outcome<Generators> {
        let mut preimage = self.preimage(generators);
        if self.is_global() && generators.computed.is_none() {
            preimage = preimage.reduced_by_conversion()?;
        }
        let weights = generators.weights.clone();
        if self.is_polynomial_ring() {
            let items = preimage.into_basis()?.into_iter().map(Element::from).collect();
            let basis = Generators::new(self, items, generators.rank).standard();
            return Ok(Generators { weights, computed: Some(OnceCell::new()), ..basis });
        }
        let mut items = preimage
            .standard_basis(self.parameter_count())?
            .iter()
            .map(|poly| self.element_of(poly))
            .collect_vec();
        if self.parameter_count() > 0 || !self.quotient.is_empty() {
            items = self.minimal_leads(items)?;
        }
        let is_plain = self.is_global() && self.transcendence_degree() == 0;
        let basis = Generators::new(self, items, generators.rank).standard();
        Ok(Generators { weights, computed: is_plain.then(|| preimage.into()), ..basis })
    }

    /// A standard basis up to a degree, and then what remains of the generators above that. Under
    /// an ordering that is not global, the degree is that of the leading monomial.
    pub(crate) fn basis_up_to(&self, generators: &Generators, bound: i64) -> Outcome<Generators> {
        let shifts = generators.homogeneous_weights(self, &self.weights);
        let is_graded = shifts.is_some_and(|shifts| shifts.iter().all(|&shift| shift == 0));
        if !is_graded && self.is_global() {
            refuse!("`degBound` under a global ordering, for input that is not homogeneous,");
        }
        let is_low = |item: &Element| {
            self.lead_monomial(item).is_some_and(|lead| lead.degree(&self.weights) <= bound)
        };
        // Only homogeneous generators are sure to add nothing below their own degree.
        let used = generators.nonzero().filter(|item| !is_graded || is_low(item)).cloned();
        let basis = self.standard_basis(&Generators::new(self, used.collect(), generators.rank))?;
        let mut items = basis.nonzero().filter(|item| is_low(item)).cloned().collect_vec();
        let high = generators.nonzero().filter(|item| !is_graded || !is_low(item)).cloned();
        for item in high.sorted_by(|a, b| self.compare_by_size(a, b)) {
            let rest = self.normalized(&self.reduce(&[item], &items)?[0])?;
            items.extend(Some(rest).filter(|rest| !rest.is_zero()));
        }
        Ok(Generators::new(self, items, generators.rank))
    }

    /// Compares leading monomials so that a divisor comes before its multiples, unless the
    /// ordering is mixed.
    pub(crate) fn compare_by_size(&self, a: &Element, b: &Element) -> Ordering {
        if self.is_global() { self.compare_leads(a, b) } else { self.compare_leads(b, a) }
    }

    /// Drops the elements of a basis that the coefficient field or the quotient makes needless.
    fn minimal_leads(&self, basis: Vec<Element>) -> Outcome<Vec<Element>> {
        let basis = basis.into_iter().filter(|item| !item.is_zero()).collect_vec();
        let leads = basis.iter().filter_map(|item| self.lead_monomial(item)).collect_vec();
        let relations =
            self.quotient.iter().filter_map(|relation| self.lead_monomial(relation)).collect_vec();
        let is_needed = |&index: &usize| {
            let lead = leads[index];
            !leads
                .iter()
                .enumerate()
                .any(|(i, other)| other.divides(lead) && (*other != lead || i < index))
                && !relations.iter().any(|relation| lead.over(*relation).is_some())
        };
        let mut kept =
            (0..basis.len()).filter(is_needed).map(|index| basis[index].clone()).collect_vec();
        for index in 0..kept.len() {
            if self.is_global() && self.transcendence_degree() > 0 {
                kept[index] = self.reduce(&kept[index..=index], &kept[..index])?.remove(0);
            }
            kept[index] = self.normalized(&kept[index])?;
        }
        Ok(kept)
    }

    /// The remainders on division by `divisors`, as they are, and by the quotient ideal.
    pub(crate) fn reduce(
        &self,
        elements: &[Element],
        divisors: &[Element],
    ) -> Outcome<Vec<Element>> {
        if divisors.iter().chain(&self.quotient).all(Element::is_zero) {
            return Ok(elements.to_vec());
        }
        let numerators = elements.iter().map(|element| element.numerator().clone()).collect_vec();
        let forms = self.reducer(elements, divisors)?.normal_forms(&numerators)?;
        let rescale = |(element, (remainder, unit)): (&Element, (Poly, Poly))| {
            self.div(
                &self.map_numerator(element, |_| remainder),
                &self.lead_coefficient(&unit.into()),
            )
        };
        elements.iter().zip(forms).map(rescale).collect()
    }

    /// Reduces only for as long as the leading term is divisible.
    pub(crate) fn reduce_lead(&self, element: &Element, divisors: &[Element]) -> Outcome<Element> {
        let ecart = |f: &Element| {
            let lead = self.lead_monomial(f).filter(|_| !self.is_global());
            lead.and_then(|lead| Some(self.degree(f, &self.weights)? - lead.degree(&self.weights)))
        };
        let mut rest = element.clone();
        while let Some(lead) = self.lead_monomial(&rest) {
            let divides = |g: &&Element| self.lead_monomial(g).is_some_and(|it| it.divides(lead));
            let is_related = |g| self.lead_monomial(g).is_some_and(|it| lead.over(it).is_some());
            match divisors.iter().filter(divides).min_by_key(|divisor| ecart(divisor)) {
                Some(divisor) if ecart(divisor) <= ecart(&rest) => {
                    rest = self.sub(&rest, &self.mul(&self.lead_ratio(&rest, divisor)?, divisor)?);
                }
                None if !self.quotient.iter().any(is_related) => break,
                // Plain steps might never end, or the quotient ideal takes part.
                _ => return Ok(self.reduce(&[rest], divisors)?.remove(0)),
            }
        }
        Ok(rest)
    }

    /// Divides the numerators of `elements` by `divisors`, then by the relations of this ring.
    pub(super) fn reducer(&self, elements: &[Element], divisors: &[Element]) -> Outcome<Reducer> {
        let rank = elements.iter().chain(divisors).map(Element::rank).max().unwrap_or(1);
        let relations =
            (0..rank).cartesian_product(&self.quotient).map(|(i, relation)| relation.shifted(i));
        let numerator = |divisor: Element| self.as_reducer(&divisor).map(|g| g.numerator().clone());
        let mut all: Vec<Poly> =
            divisors.iter().cloned().chain(relations).map(numerator).try_collect()?;
        all.extend(
            self.modulus
                .borrow()
                .iter()
                .cartesian_product(0..rank)
                .map(|(modulus, i)| modulus.shifted(i)),
        );
        Ok(Reducer::new(&self.flat, rank, &all, self.transcendence_degree()))
    }

    /// The multiple of a divisor that [`Self::reducer`] divides by.
    pub(super) fn as_reducer(&self, divisor: &Element) -> Outcome<Element> {
        if self.is_algebraic() {
            self.monic(divisor)
        } else {
            Ok(divisor.numerator().clone().into())
        }
    }

    /// The same by generators, through the engine's basis if they came from there.
    pub(crate) fn normal_forms(
        &self,
        elements: &[Element],
        basis: &Generators,
    ) -> Outcome<Vec<Element>> {
        let Some(computed) =
            self.computed_span(basis).filter(|_| elements.iter().all(|e| e.rank() <= basis.rank))
        else {
            return self.reduce(elements, &basis.items);
        };
        let numerators = elements
            .iter()
            .map(|element| element.numerator().to_ring(computed.ring()))
            .collect_vec();
        Ok(computed.normal_forms(&numerators)?.iter().map(|form| self.element_of(form)).collect())
    }

    /// The leading monomials of the generators, as they are, and of the quotient ideal.
    pub(crate) fn leading_module(&self, generators: &Generators) -> MonomialModule {
        let own = generators.items.iter().filter_map(|item| self.lead_monomial(item));
        let relations =
            self.quotient.iter().filter_map(|relation| self.lead_monomial(relation)).collect_vec();
        let placed =
            (0..generators.rank).cartesian_product(relations).map(|(i, lead)| (i, lead.exponents));
        MonomialModule::new(
            self.variable_count(),
            generators.rank,
            own.map(|lead| (lead.position, lead.exponents)).chain(placed),
        )
    }
}
