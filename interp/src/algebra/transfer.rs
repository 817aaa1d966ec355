//! Ring homomorphisms: `imap`, `fetch`, maps and substitution.

use lasker_engine::{Poly, PolyBuilder};

use super::{BaseRing, Element};
use crate::error::{Outcome, fail, refuse};

/// A homomorphism, given by the images of the variables and then of the parameters.
pub(crate) struct Homomorphism<'a> {
    source: &'a BaseRing,
    target: &'a BaseRing,
    images: Vec<Element>,
    /// Where each image is zero or a variable or parameter: its index.
    renaming: Option<Vec<Option<usize>>>,
}

impl<'a> Homomorphism<'a> {
    pub(crate) fn new(
        source: &'a BaseRing,
        target: &'a BaseRing,
        images: Vec<Element>,
    ) -> Outcome<Self> {
        let (from, to) = (source.field().characteristic(), target.field().characteristic());
        if from != to && (source.is_algebraic() || source.galois().is_some()) {
            refuse!("a map from an algebraic extension to another characteristic");
        }
        if let (Some(a), Some(b)) = (source.galois(), target.galois())
            && a.size != b.size
        {
            refuse!("a map between finite fields of different sizes");
        }
        let index = |image: &Element| {
            if image.is_zero() { Some(None) } else { target.as_variable(image).map(Some) }
        };
        let renaming = images.iter().map(index).collect();
        Ok(Self { source, target, images, renaming })
    }

    /// `imap`: each variable and parameter goes to the one of its name, or else to zero. The
    /// generator of a field `(q,a)` is the same number under any name.
    pub(crate) fn by_name(source: &'a BaseRing, target: &'a BaseRing) -> Outcome<Self> {
        let image = |index| match target.index_of(&source.flat.name(index)) {
            Some(index) => target.variable(index),
            None => target.zero(),
        };
        let mut images: Vec<_> = (0..source.flat.variable_count()).map(image).collect();
        if target.galois().is_some() {
            let generator = target.variable(target.variable_count());
            if source.galois().is_some() {
                images[source.variable_count()] = generator;
            } else if images.contains(&generator) {
                refuse!("`imap` of a name onto the generator of a finite field `(q,a)`");
            }
        }
        Self::new(source, target, images)
    }

    /// The variables go to `images`, or past their end to zero, and the parameters by position.
    pub(crate) fn on_variables(
        source: &'a BaseRing,
        target: &'a BaseRing,
        images: &[Element],
    ) -> Outcome<Self> {
        let mut images = images.to_vec();
        images.resize(source.variable_count(), target.zero());
        images.extend((0..source.parameter_count()).map(|index| {
            if index < target.parameter_count() {
                target.variable(target.variable_count() + index)
            } else {
                target.zero()
            }
        }));
        Self::new(source, target, images)
    }

    /// `fetch`: variables and parameters go by position.
    pub(crate) fn by_position(source: &'a BaseRing, target: &'a BaseRing) -> Outcome<Self> {
        Self::on_variables(source, target, &target.all_variables())
    }

    /// Whether no parameter goes to a variable.
    pub(crate) fn keeps_numbers(&self) -> bool {
        self.images[self.source.variable_count()..].iter().all(|it| self.target.is_constant(it))
    }

    pub(crate) fn into_images(self) -> Vec<Element> {
        self.images
    }

    pub(crate) fn apply(&self, element: &Element) -> Outcome<Element> {
        let image = self.apply_to_poly(element.numerator())?;
        let Some(denominator) = element.denominator() else { return Ok(image) };
        // Lifting residues respects no product, so the image would depend on how it is written.
        if ![0, self.target.field().characteristic()]
            .contains(&self.source.field().characteristic())
        {
            refuse!("a map of a fraction of parameters out of its positive characteristic");
        }
        match self.apply_to_poly(denominator)? {
            zero if zero.is_zero() => fail!("the map sends a denominator to zero"),
            number if self.target.is_constant(&number) => self.target.div(&image, &number),
            _ => fail!("the map sends a denominator to a polynomial that is not constant"),
        }
    }

    pub(crate) fn apply_all(&self, elements: &[Element]) -> Outcome<Vec<Element>> {
        elements.iter().map(|element| self.apply(element)).collect()
    }

    fn apply_to_poly(&self, poly: &Poly) -> Outcome<Element> {
        let (source, target) = (self.source, self.target);
        let Some(poly) = poly.to_field(&source.flat.with_field(target.field())) else {
            fail!("a denominator is zero in characteristic {}", target.field().characteristic());
        };
        if let Some(renaming) = &self.renaming {
            return Ok(target.element(rename(&poly, target, renaming)?));
        }
        if self.images.iter().all(|image| image.denominator().is_none()) {
            let images: Vec<Poly> =
                self.images.iter().map(|image| image.numerator().clone()).collect();
            return Ok(target.element(poly.compose(&target.flat, &images)?));
        }
        let terms = poly.terms().map(|term| {
            let start = Element::from(target.flat.constant(term.coefficient.clone()))
                .shifted(term.position);
            let mut powers = self.images.iter().zip(term.exponents).filter(|(_, e)| **e > 0);
            powers.try_fold(start, |product, (image, &e)| {
                target.mul(&product, &target.pow(image, e.into())?)
            })
        });
        Ok(target.sum(&terms.collect::<Outcome<Vec<_>>>()?))
    }
}

fn rename(poly: &Poly, target: &BaseRing, renaming: &[Option<usize>]) -> Outcome<Poly> {
    let mut builder = PolyBuilder::new(&target.flat);
    let mut exponents = vec![0; target.flat.variable_count()];
    'terms: for term in poly.terms() {
        exponents.fill(0);
        for (&exponent, image) in term.exponents.iter().zip(renaming).filter(|(e, _)| **e > 0) {
            let Some(image) = *image else { continue 'terms };
            exponents[image] += exponent;
            if exponents[image] > lasker_engine::MAX_EXPONENT {
                return Err(lasker_engine::Error::ExponentOverflow.into());
            }
        }
        builder.push(term.coefficient.clone(), term.position, &exponents);
    }
    Ok(builder.finish())
}

impl BaseRing {
    pub(crate) fn all_variables(&self) -> Vec<Element> {
        (0..self.variable_count()).map(|index| self.variable(index)).collect()
    }

    /// The map that replaces one variable, or past them one parameter.
    pub(crate) fn substitution(&self, index: usize, value: &Element) -> Outcome<Homomorphism<'_>> {
        let mut images: Vec<_> =
            (0..self.flat.variable_count()).map(|i| self.variable(i)).collect();
        images[index] = value.clone();
        Homomorphism::new(self, self, images)
    }
}
