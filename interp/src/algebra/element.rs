//! Numbers, polynomials and vectors over any coefficient field, and their arithmetic.

use lasker_engine::{IBig, MAX_EXPONENT, Poly, Scalar};

use super::BaseRing;
use crate::error::{Outcome, fail, refuse};

/// Beyond this many bits a power is refused rather than left to exhaust the memory.
pub(crate) const MAX_BITS: u64 = 1 << 30;

/// A numerator in the variables and parameters, over a denominator in the parameters.
///
/// The form is unique: the denominator is monic, prime to the numerator and absent if it is 1, and
/// the numerator is reduced by the minimal polynomial. An algebraic extension needs no denominators.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Element {
    numerator: Poly,
    denominator: Option<Box<Poly>>,
}

impl From<Poly> for Element {
    /// `numerator` is reduced by the minimal polynomial already.
    fn from(numerator: Poly) -> Self {
        Self { numerator, denominator: None }
    }
}

impl Element {
    pub(crate) fn numerator(&self) -> &Poly {
        &self.numerator
    }

    pub(crate) fn denominator(&self) -> Option<&Poly> {
        self.denominator.as_deref()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The value, if it lies in the prime field.
    pub(crate) fn scalar(&self) -> Option<Scalar> {
        (self.denominator.is_none() && self.numerator.is_constant())
            .then(|| self.numerator.lead().map_or(Scalar::ZERO, |term| term.coefficient.clone()))
    }

    pub(crate) fn is_one(&self) -> bool {
        self.scalar().is_some_and(|scalar| scalar.is_one())
    }

    pub(crate) fn rank(&self) -> usize {
        self.numerator.rank()
    }

    pub(crate) fn negated(&self) -> Self {
        self.with_associate(-&self.numerator)
    }

    pub(crate) fn scaled(&self, factor: &Scalar) -> Self {
        match self.numerator.scale(factor) {
            zero if zero.is_zero() => zero.into(),
            scaled => self.with_associate(scaled),
        }
    }

    /// The vector moved up by `offset` positions.
    pub(crate) fn shifted(&self, offset: usize) -> Self {
        if offset == 0 { self.clone() } else { self.with_associate(self.numerator.shifted(offset)) }
    }

    /// The same element of a ring that differs in its ordering only.
    pub(crate) fn reordered(&self, ring: &BaseRing) -> Self {
        let denominator = self.denominator().map(|d| Box::new(d.to_ring(&ring.flat)));
        Self { numerator: self.numerator.to_ring(&ring.flat), denominator }
    }

    /// Replaces the numerator by one with the same coefficients up to scalars.
    fn with_associate(&self, numerator: Poly) -> Self {
        Self { numerator, denominator: self.denominator.clone() }
    }
}

impl BaseRing {
    pub(crate) fn zero(&self) -> Element {
        self.flat.zero().into()
    }

    pub(crate) fn one(&self) -> Element {
        self.flat.one().into()
    }

    pub(crate) fn integer(&self, value: i64) -> Element {
        self.flat.constant(self.field().integer(value)).into()
    }

    pub(crate) fn big_integer(&self, value: &IBig) -> Element {
        self.flat.constant(self.field().element(value.clone()).unwrap_or(Scalar::ZERO)).into()
    }

    pub(crate) fn rational(&self, value: Scalar) -> Outcome<Element> {
        let Some(scalar) = self.field().element(value) else { fail!("division by zero") };
        Ok(self.flat.constant(scalar).into())
    }

    /// A variable, or past them a parameter.
    pub(crate) fn variable(&self, index: usize) -> Element {
        self.element(self.flat.variable(index))
    }

    pub(crate) fn unit_vector(&self, position: usize) -> Element {
        self.flat.unit_vector(position).into()
    }

    /// The element that a polynomial of `flat` stands for.
    pub(crate) fn element(&self, mut poly: Poly) -> Element {
        let modulus = self.modulus.borrow();
        let Some(modulus) = modulus.as_ref() else { return poly.into() };
        let parameter = self.variable_count();
        let degree = modulus.degree_in(parameter);
        while poly.degree_in(parameter) >= degree {
            let quotient = poly.map_exponents(&self.flat, |old, new| {
                new.copy_from_slice(old);
                new[parameter] = old[parameter].saturating_sub(degree);
                old[parameter] >= degree
            });
            poly = &poly - &(&quotient * modulus);
        }
        poly.into()
    }

    /// `numerator / denominator` in lowest terms, over transcendental parameters.
    pub(super) fn fraction(&self, numerator: Poly, denominator: &Poly) -> Element {
        if numerator.is_zero() {
            return numerator.into();
        }
        let common = self.common_coefficient(&numerator, denominator.clone());
        let (numerator, denominator) = if common.is_constant() {
            (numerator, denominator.clone())
        } else {
            (exact_quotient(&numerator, &common), exact_quotient(denominator, &common))
        };
        let unit = self.field().inverse(denominator.term(0).coefficient);
        let denominator = (!denominator.is_constant()).then(|| Box::new(denominator.scale(&unit)));
        Element { numerator: numerator.scale(&unit), denominator }
    }

    /// The gcd of `start` and the coefficients of `poly`, as polynomials in the parameters.
    pub(super) fn common_coefficient(&self, poly: &Poly, start: Poly) -> Poly {
        let mut common = start;
        for run in self.runs(poly) {
            if common.is_constant() && !common.is_zero() {
                break;
            }
            common = common.gcd(&self.run_coefficient(poly, run));
        }
        common
    }

    /// Applies a map to the numerator that is linear over the parameters.
    pub(crate) fn map_numerator(
        &self,
        element: &Element,
        map: impl FnOnce(&Poly) -> Poly,
    ) -> Element {
        let image = map(&element.numerator);
        match element.denominator() {
            None => image.into(),
            Some(denominator) => self.fraction(image, denominator),
        }
    }

    pub(crate) fn add(&self, a: &Element, b: &Element) -> Element {
        match (a.denominator(), b.denominator()) {
            (None, None) => (&a.numerator + &b.numerator).into(),
            (Some(d), Some(e)) if d == e => self.fraction(&a.numerator + &b.numerator, d),
            (Some(d), None) => self.fraction(&a.numerator + &(&b.numerator * d), d),
            (None, Some(_)) => self.add(b, a),
            (Some(d), Some(e)) => {
                self.fraction(&(&a.numerator * e) + &(&b.numerator * d), &(d * e))
            }
        }
    }

    pub(crate) fn sub(&self, a: &Element, b: &Element) -> Element {
        match (&a.denominator, &b.denominator) {
            (None, None) => (&a.numerator - &b.numerator).into(),
            _ => self.add(a, &b.negated()),
        }
    }

    /// The sum of many elements, in one pass where they have no denominators.
    pub(crate) fn sum(&self, summands: &[Element]) -> Element {
        let whole = summands.iter().filter(|summand| summand.denominator.is_none());
        let fractions = summands.iter().filter(|summand| summand.denominator.is_some());
        let start = self.flat.sum(whole.map(Element::numerator)).into();
        fractions.fold(start, |sum, summand| self.add(&sum, summand))
    }

    /// At most one of the two is a vector.
    pub(crate) fn mul(&self, a: &Element, b: &Element) -> Outcome<Element> {
        let product = a.numerator.checked_mul(&b.numerator)?;
        Ok(match (a.denominator(), b.denominator()) {
            (None, None) => self.element(product),
            (Some(d), None) | (None, Some(d)) => self.fraction(product, d),
            (Some(d), Some(e)) => self.fraction(product, &d.checked_mul(e)?),
        })
    }

    pub(crate) fn product<'a>(
        &self,
        factors: impl IntoIterator<Item = &'a Element>,
    ) -> Outcome<Element> {
        factors.into_iter().try_fold(self.one(), |product, factor| self.mul(&product, factor))
    }

    /// `Σ coefficients[i] · elements[i]`.
    pub(crate) fn combine<'a>(
        &self,
        coefficients: impl IntoIterator<Item = &'a Element>,
        elements: impl IntoIterator<Item = &'a Element>,
    ) -> Outcome<Element> {
        let pairs =
            coefficients.into_iter().zip(elements).filter(|(c, e)| !c.is_zero() && !e.is_zero());
        Ok(self.sum(&pairs.map(|(c, e)| self.mul(c, e)).collect::<Outcome<Vec<_>>>()?))
    }

    pub(crate) fn pow(&self, base: &Element, exponent: u64) -> Outcome<Element> {
        let Some(exponent) = u32::try_from(exponent).ok().filter(|&e| e <= MAX_EXPONENT) else {
            refuse!("an exponent above the limit of {MAX_EXPONENT}");
        };
        if self.field().characteristic() == 0 && exponent > 1 << 12 {
            let digits =
                |c: &Scalar| c.to_rational().to_string().trim_start_matches('-').len() as u64;
            let is_unit = |c: &Scalar| matches!(c.to_i64(), Some(1 | -1));
            let sizes = base.numerator.terms().filter(|t| !is_unit(t.coefficient));
            if sizes
                .map(|t| digits(t.coefficient) * 3)
                .any(|bits| bits * u64::from(exponent) > MAX_BITS)
            {
                refuse!("a power beyond the limit of {MAX_BITS} bits");
            }
        }
        if !self.is_algebraic() {
            let denominator = base.denominator().filter(|_| exponent > 0);
            let denominator = denominator.map(|d| d.pow(exponent)).transpose()?.map(Box::new);
            return Ok(Element { numerator: base.numerator.pow(exponent)?, denominator });
        }
        (0..u32::BITS - exponent.leading_zeros()).rev().try_fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power)?;
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { Ok(square) }
        })
    }

    /// `1 / number`.
    pub(crate) fn inverse(&self, number: &Element) -> Outcome<Element> {
        if number.is_zero() {
            fail!("division by zero");
        }
        if let Some(scalar) = number.scalar() {
            return Ok(self.flat.constant(self.field().inverse(&scalar)).into());
        }
        match self.modulus.borrow().as_ref() {
            Some(modulus) => Ok(self.inverse_modulo(&number.numerator, modulus)?.into()),
            None => {
                let numerator = number.denominator().cloned().unwrap_or_else(|| self.flat.one());
                Ok(self.fraction(numerator, &number.numerator))
            }
        }
    }

    /// `element / number`.
    pub(crate) fn div(&self, element: &Element, number: &Element) -> Outcome<Element> {
        self.mul(element, &self.inverse(number)?)
    }

    /// The extended Euclidean algorithm in the only parameter, one leading term at a time.
    fn inverse_modulo(&self, number: &Poly, modulus: &Poly) -> Outcome<Poly> {
        let parameter = self.variable_count();
        let mut high = (modulus.clone(), self.flat.zero());
        let mut low = (number.clone(), self.flat.one());
        let mut exponents = vec![0; parameter + 1];
        while !low.0.is_constant() {
            exponents[parameter] = high.0.degree_in(parameter) - low.0.degree_in(parameter);
            let ratio = self.field().div(high.0.term(0).coefficient, low.0.term(0).coefficient);
            let term = self.flat.term(ratio, 0, &exponents);
            high = (&high.0 - &(&low.0 * &term), &high.1 - &(&low.1 * &term));
            if high.0.degree_in(parameter) < low.0.degree_in(parameter) {
                std::mem::swap(&mut high, &mut low);
            }
        }
        let Some(unit) = low.0.lead() else {
            fail!("division by a zero divisor: the minimal polynomial is reducible");
        };
        Ok(low.1.scale(&self.field().inverse(unit.coefficient)))
    }

    /// The multiple with leading coefficient 1.
    pub(crate) fn monic(&self, element: &Element) -> Outcome<Element> {
        if self.parameter_count() == 0 || element.is_zero() {
            return Ok(element.numerator.monic().into());
        }
        self.div(element, &self.lead_coefficient(element))
    }

    /// The multiple without denominators and content, as `cleardenom` gives it.
    pub(crate) fn primitive(&self, element: &Element) -> Outcome<Element> {
        if self.is_algebraic() && self.field().characteristic() > 0 {
            return self.monic(element);
        }
        let numerator = &element.numerator;
        if self.parameter_count() == 0 || element.is_zero() {
            return Ok(numerator.primitive().into());
        }
        let content = self.common_coefficient(numerator, self.flat.zero());
        Ok(exact_quotient(numerator, &content).primitive().into())
    }

    /// The multiple that a standard basis holds.
    pub(crate) fn normalized(&self, element: &Element) -> Outcome<Element> {
        if self.is_algebraic() {
            self.primitive(&self.monic(element)?)
        } else {
            self.primitive(element)
        }
    }

    /// The derivative by a variable, or past them by a transcendental parameter.
    pub(crate) fn derivative(&self, element: &Element, index: usize) -> Element {
        match element.denominator().filter(|_| index >= self.variable_count()) {
            None => self.map_numerator(element, |numerator| numerator.derivative(index)),
            Some(d) => {
                let n = &element.numerator;
                self.fraction(&(&n.derivative(index) * d) - &(n * &d.derivative(index)), &(d * d))
            }
        }
    }
}

fn exact_quotient(multiple: &Poly, divisor: &Poly) -> Poly {
    multiple.div_exact(divisor).expect("a gcd divides")
}
