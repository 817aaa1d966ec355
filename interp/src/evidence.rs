//! What stands behind an answer about a target: that the script gives its value, and the witnesses
//! with which another system can check it.

use lasker_engine::{Component, Context, MonomialOrder, Poly, Ring, Submodule, Witness};

use crate::algebra::Generators;
use crate::builtins::includes;
use crate::error::{Error, Outcome};
use crate::printing;
use crate::target::{Decomposition, Target};

/// Decompositions with their witnesses.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evidence {
    pub input: Vec<PrintedWitness>,
    /// The generators of the ideal to localize at, and its components.
    pub centre: Option<(Vec<String>, Vec<PrintedWitness>)>,
}

/// A component with its [`Witness`]. In all but the first two fields, a parameter is a variable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PrintedWitness {
    pub primary: Vec<String>,
    pub prime: Vec<String>,
    /// The same two over the polynomial ring, if the ring has parameters or is a localization.
    pub models: Option<(Vec<String>, Vec<String>)>,
    pub free_modulo_primary: Vec<String>,
    pub free_modulo_prime: Vec<String>,
    /// The subspace, the element and its equation.
    pub primitive: Option<(Vec<String>, String, String)>,
}

impl Target {
    /// Witnesses for a decomposition of this target, which is computed unless it is given.
    pub fn evidence(
        &self,
        context: &Context,
        decomposition: Option<&Decomposition>,
    ) -> Result<Evidence, Error> {
        let ambient = self.base.ambient();
        let decompose = |it: &Generators| context.decompose(&self.base.span(it), &ambient);
        let print = |components: &[Component], are_vectors| {
            let witnesses = context.witnesses(components, &ambient)?;
            let pairs = components.iter().zip(&witnesses);
            Outcome::Ok(pairs.map(|pair| self.printed_witness(pair, are_vectors)).collect())
        };
        let find = || {
            let input = match decomposition {
                Some(known) => print(&known.found, self.is_module)?,
                None => print(&decompose(&self.generators)?, self.is_module)?,
            };
            let centre = match &self.at {
                Some(at) => Some((self.texts(at, false), print(&decompose(at)?, false)?)),
                None => None,
            };
            Outcome::Ok(Evidence { input, centre })
        };
        Ok(find()?)
    }

    fn printed_witness(
        &self,
        (component, witness): (&Component, &Witness),
        are_vectors: bool,
    ) -> PrintedWitness {
        let order = MonomialOrder::new().grevlex(0..self.spellings.len());
        let ring = Ring::new(self.base.field(), self.spellings.iter().cloned(), order);
        let poly = |f: &Poly| f.to_ring(&ring).to_string();
        let ideal = |generators: &[Poly]| generators.iter().map(poly).collect::<Vec<_>>();
        let submodule = |span: &Submodule| {
            let vector = |v: &Poly| format!("{:1$}", v.to_ring(&ring), span.rank());
            match are_vectors {
                true => span.generators().iter().map(vector).collect(),
                false => ideal(&span.generators()),
            }
        };
        let names = |free: &[usize]| free.iter().map(|&v| self.spellings[v].clone()).collect();
        let needs_models = self.is_local() || self.base.parameter_count() > 0;
        PrintedWitness {
            primary: self.answer(&component.primary, are_vectors),
            prime: self.answer(&component.prime, false),
            models: needs_models
                .then(|| (submodule(&witness.primary), ideal(&witness.prime.generators()))),
            free_modulo_primary: names(&witness.free_modulo_primary),
            free_modulo_prime: names(&witness.free_modulo_prime),
            primitive: (witness.primitive.as_ref())
                .map(|it| (ideal(&it.subspace), poly(&it.element), poly(&it.equation))),
        }
    }

    /// Whether another evaluation has given the same ring, the same submodule and the same ideal to
    /// localize at. If this target comes from a run [`with_proofs`](crate::with_proofs), that is proven.
    pub fn has_value_of(&self, other: &Self) -> Result<bool, Error> {
        if self.fingerprint() == other.fingerprint() {
            return Ok(true);
        }
        let place = |it: &Self| (printing::ring_text(&it.base), it.ring.clone(), it.rank());
        if place(self) != place(other) {
            return Ok(false);
        }
        let are_equal = |own: &Generators, others: &Generators| {
            let others = self.base.generators_of(&other.base.span(others));
            Outcome::Ok(includes(&self.base, own, &others)? && includes(&self.base, &others, own)?)
        };
        let has_centre = match (&self.at, &other.at) {
            (Some(own), Some(others)) => are_equal(own, others)?,
            (own, others) => own.is_none() && others.is_none(),
        };
        Ok(has_centre && are_equal(&self.generators, &other.generators)?)
    }
}

#[cfg(test)]
mod tests {
    use crate::{Host, Selector, evaluate, with_proofs};

    struct Silent;

    impl Host for Silent {
        fn print(&mut self, _: &str) {}
    }

    #[test]
    fn a_proven_value_is_compared_as_a_submodule_of_its_ring() {
        let value = |ring: &str, generators: &str| {
            let script = format!("ring r = {ring}; ideal I = {generators};");
            evaluate(&script, &Selector::Last, None, &mut Silent).unwrap()
        };
        let (plane, germ) = ("0, (x, y), dp", "0, (x, y), ds");
        for (own, other, is_same) in [
            ((plane, "x, y"), (plane, "x + y, y"), true),
            ((plane, "x, y"), (plane, "x, y2"), false),
            ((plane, "x, y2"), (plane, "x, y"), false),
            ((plane, "x"), (germ, "x"), false),
            ((germ, "x"), (germ, "x - x2"), true),
        ] {
            let proven = with_proofs(|| value(own.0, own.1));
            assert_eq!(
                proven.has_value_of(&value(other.0, other.1)).unwrap(),
                is_same,
                "{other:?}"
            );
        }
    }
}
