//! The ideal or module that a command acts on, and the answers about it.

use std::rc::{Rc, Weak};

use lasker_analysis::builtins::Latitude;
use lasker_engine::{Context, Method, Submodule};

use crate::algebra::{BaseRing, Generators};
use crate::error::{Error, ErrorKind, Outcome, Stop, inert, mistake};
use crate::machine::{Binding, Machine};
use crate::printing::{self, Notation};
use crate::values::{Choice, Type, Value};

/// A minimal primary decomposition, by falling dimension.
#[derive(Clone, Debug)]
pub struct Decomposition {
    pub components: Vec<PrintedComponent>,
    /// The same, as the engine gave it.
    pub(crate) found: Vec<lasker_engine::Component>,
}

/// The minimal or the associated primes, by falling dimension.
#[derive(Clone, Debug)]
pub struct Primes {
    pub primes: Vec<PrintedPrime>,
    /// The same, as the engine gave it.
    found: Vec<lasker_engine::Prime>,
    has_embedded: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PrintedPrime {
    pub generators: Vec<String>,
    pub dim: usize,
    pub embedded: bool,
}

impl PrintedPrime {
    pub(crate) fn of(prime: &lasker_engine::Prime, generators: Vec<String>) -> Self {
        Self { generators, dim: prime.dimension, embedded: prime.is_embedded }
    }
}

/// A target with its ring, in the pieces from which any system can declare them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Declaration {
    pub characteristic: u32,
    /// The number of elements of a Galois field, and else the characteristic.
    pub field_size: u32,
    pub parameters: Vec<String>,
    /// Of the one parameter, also where that generates a Galois field.
    pub minpoly: Option<String>,
    pub variables: Vec<String>,
    /// As in a ring's declaration: `dp(2),C`.
    pub ordering: String,
    /// How many of the variables are below 1 in the ordering.
    pub local_variables: usize,
    /// Of a quotient ring.
    pub relations: Vec<String>,
    pub generators: Vec<String>,
}

/// A hull or a localization: the intersection of some of the components.
#[derive(Clone, Debug)]
pub struct Intersection {
    pub generators: Vec<String>,
    /// The same, as the engine gave it, and the ideal of a localization.
    found: Submodule,
    at: Option<Submodule>,
}

/// Generators are in Singular's long syntax; the zero submodule has none.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PrintedComponent {
    pub prime: Vec<String>,
    pub primary: Vec<String>,
    pub dim: usize,
    #[deprecated = "it stops at `u64::MAX`; use `exact_degree`"]
    pub degree: u64,
    #[deprecated = "it stops at `u64::MAX`; use `exact_multiplicity`"]
    pub multiplicity: u64,
    /// The degree of the prime. Only [`Target::decompose_in`] leaves it out, where it alone would
    /// hold up the answer.
    pub exact_degree: Option<u128>,
    /// The length of the quotient by the component, localized at the prime.
    pub exact_multiplicity: u128,
    /// The length at the prime P of (A : P^∞)/A, for the input A. It depends on no choice.
    pub length_multiplicity: u128,
    pub embedded: bool,
    /// The indices of the components whose primes lie strictly inside this prime.
    pub contains: Vec<usize>,
}

#[deprecated = "renamed to `PrintedComponent`"]
pub type Component = PrintedComponent;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Certificate {
    Certified,
    /// The check could not be finished; the sentence says why.
    Undecided(String),
    /// The answer is wrong; the sentence says how.
    Refuted(String),
}

/// An evaluated ideal or module, with its ring.
#[derive(Clone)]
pub struct Target {
    pub name: String,
    pub is_module: bool,
    /// Whether the value is a polynomial, a vector or a matrix, and stands for what it generates.
    pub stands_for_span: bool,
    /// In mathematical notation, such as `ℚ[x, y]`.
    pub ring: String,
    /// In all texts of a target, one whose name a script could not write is spelled as in `var(2)`.
    pub variables: Vec<String>,
    /// Whether its value depends on `random`.
    pub used_random: bool,
    /// Whether it needed more than `Outline::dependencies` says: what an
    /// earlier call of a library's procedure left behind.
    pub used_exports: bool,
    /// Why Singular could rightly have another value, in words that follow "it depends on": a choice
    /// that is not unique, or the clock. `random` has [`Target::used_random`] instead.
    pub arbitrary: Option<String>,
    /// The variables and then the parameters.
    pub(crate) spellings: Vec<String>,
    pub(crate) base: Rc<BaseRing>,
    pub(crate) generators: Rc<Generators>,
    pub(crate) at: Option<Rc<Generators>>,
}

impl Target {
    /// The present value of a variable.
    pub(crate) fn of(machine: &Machine<'_>, name: &str, binding: &Binding) -> Outcome<Self> {
        let spans_something = matches!(
            binding.value.kind(),
            Type::Ideal | Type::Module | Type::Poly | Type::Matrix | Type::Vector
        );
        let Some(base) = binding.ring.as_ref().and_then(Weak::upgrade).filter(|_| spans_something)
        else {
            let kind = binding.value.type_name();
            let message = format!("`{name}` has the type `{kind}`, not ideal or module");
            return Err(Stop::new(ErrorKind::NoTarget, message));
        };
        let spellings = printing::spellings(&base);
        let unsettled =
            binding.value.mark().filter(|mark| !mark.has_span()).map(|mark| mark.choice);
        let choices = [binding.choice, unsettled, machine.influence()];
        Ok(Self {
            arbitrary: reason(choices.into_iter().fold(None, Choice::either)),
            name: inert(name),
            is_module: binding.value.holds_vectors(),
            stands_for_span: !matches!(binding.value.kind(), Type::Ideal | Type::Module),
            ring: printing::ring_notation(&base, &spellings),
            variables: spellings[..base.variable_count()].to_vec(),
            used_random: machine.settings.used_random,
            used_exports: false,
            generators: binding.value.to_generators(&base)?,
            base,
            spellings,
            at: None,
        })
    }

    /// Evaluates the ideal to localize at: generators, or a name of the script.
    pub(crate) fn set_centre(&mut self, machine: &mut Machine<'_>, at: &str) -> Outcome<()> {
        let ring = Some(&*self.base);
        let evaluate = |machine: &mut Machine| {
            let ideal =
                Value::initial(Type::Ideal, ring)?.assigned(machine.evaluate_text(at)?, ring)?;
            machine.see_spans(std::slice::from_ref(&ideal));
            Outcome::Ok(ideal)
        };
        let (ideal, choice) = machine.apart(|machine| machine.in_ring(&self.base, evaluate));
        let ideal = ideal.map_err(|stop| {
            Stop::new(stop.0.kind, format!("cannot localize at `{at}`: {}", stop.0.message))
        })?;
        self.at = Some(ideal.to_generators(&self.base)?);
        self.arbitrary = self.arbitrary.take().or_else(|| reason(choice));
        Ok(())
    }

    /// Whether some variable has a local ordering, so that the ring is a localization.
    pub fn is_local(&self) -> bool {
        !self.base.is_global()
    }

    /// The rank of the free module that it lies in; 1 for an ideal.
    pub fn rank(&self) -> usize {
        self.generators.rank
    }

    /// The parameters that satisfy no relation.
    pub fn free_parameters(&self) -> &[String] {
        &self.spellings[self.spellings.len() - self.base.transcendence_degree()..]
    }

    pub fn declaration(&self) -> Declaration {
        let (ring, field) = (&*self.base, self.base.coefficients());
        let notation = Notation::spelled(ring, &self.spellings);
        let parameters = self.spellings[ring.variable_count()..].to_vec();
        let minpoly = match &field.galois {
            Some(galois) => {
                let terms = galois.modulus.iter().enumerate().rev().filter(|(_, c)| **c != 0);
                let term = |(power, c): (usize, &u32)| {
                    let factor = if c == &1 { String::new() } else { format!("{c}*") };
                    match power {
                        0 => c.to_string(),
                        1 => factor + &parameters[0],
                        _ => format!("{factor}{}^{power}", parameters[0]),
                    }
                };
                Some(terms.map(term).collect::<Vec<_>>().join("+"))
            }
            None => field.minpoly.as_ref().map(|it| notation.in_parameters(&ring.in_parameter(it))),
        };
        let is_local = |variable: &usize| !ring.flat.order().is_global_in(*variable);
        Declaration {
            characteristic: ring.field().characteristic(),
            field_size: field.declared_size(),
            parameters,
            minpoly,
            variables: self.variables.clone(),
            ordering: printing::ordering_text(ring),
            local_variables: (0..ring.variable_count()).filter(is_local).count(),
            relations: ring.quotient.iter().map(|relation| notation.poly(relation)).collect(),
            generators: self.texts(&self.generators, self.is_module),
        }
    }

    /// A text that is equal for two targets only if their rings, generators and `at` are.
    pub fn fingerprint(&self) -> String {
        let at = self.at.as_ref().map(|at| self.texts(at, false).join(","));
        let (ring, generators) = (
            printing::ring_text(&self.base),
            self.texts(&self.generators, self.is_module).join(","),
        );
        format!(
            "{ring};{};{} {};{generators};{}",
            self.ring,
            self.is_module,
            self.generators.rank,
            at.unwrap_or_default()
        )
    }

    pub(crate) fn texts(&self, generators: &Generators, are_vectors: bool) -> Vec<String> {
        Notation::spelled(&self.base, &self.spellings).generators(generators, are_vectors)
    }

    pub(crate) fn answer(&self, submodule: &Submodule, are_vectors: bool) -> Vec<String> {
        self.texts(&self.base.generators_of(submodule), are_vectors)
    }

    /// With the degree of every prime, however long that takes.
    pub fn decompose(&self, method: Method) -> Result<Decomposition, Error> {
        Ok(self.printed(self.base.decompose(&self.generators, method)?))
    }

    pub fn decompose_in(&self, context: &Context) -> Result<Decomposition, Error> {
        let found = context.decompose(&self.base.span(&self.generators), &self.base.ambient());
        Ok(self.printed(found.map_err(Stop::from)?))
    }

    #[allow(deprecated, reason = "the old fields are still filled")]
    fn printed(&self, found: Vec<lasker_engine::Component>) -> Decomposition {
        let cut = |number: u128| u64::try_from(number).unwrap_or(u64::MAX);
        let print = |component: &lasker_engine::Component| PrintedComponent {
            prime: self.answer(&component.prime, false),
            primary: self.answer(&component.primary, self.is_module),
            dim: component.dimension,
            degree: cut(component.degree),
            multiplicity: cut(component.multiplicity),
            exact_degree: component.known_degree(),
            exact_multiplicity: component.multiplicity,
            length_multiplicity: component.length_multiplicity,
            embedded: component.is_embedded(),
            contains: component.contains.clone(),
        };
        Decomposition { components: found.iter().map(print).collect(), found }
    }

    /// The minimal primes, and with `has_embedded` the other associated ones too.
    pub fn primes(&self, context: &Context, has_embedded: bool) -> Result<Primes, Error> {
        let (input, ambient) = (self.base.span(&self.generators), self.base.ambient());
        let found = match has_embedded {
            true => context.associated_primes(&input, &ambient),
            false => context.minimal_primes(&input, &ambient),
        };
        let found = found.map_err(Stop::from)?;
        let print = |prime: &lasker_engine::Prime| {
            PrintedPrime::of(prime, self.answer(&prime.ideal, false))
        };
        Ok(Primes { primes: found.iter().map(print).collect(), found, has_embedded })
    }

    /// For each component, the n > 1 for which it is the n-th power of its prime, if that is plain.
    pub fn powers(&self, decomposition: &Decomposition) -> Vec<Option<u32>> {
        let ambient = self.base.ambient();
        decomposition.found.iter().map(|it| it.power_of_prime(&ambient).ok().flatten()).collect()
    }

    /// For each component, the number of components of its prime over the algebraic closure of the
    /// field. With `is_proven`, each count rests on certificates, or is an error.
    pub fn conjugates(&self, found: &Decomposition, is_proven: bool) -> Result<Vec<u128>, Error> {
        found.found.iter().map(|it| self.conjugates_of(&it.prime, is_proven)).collect()
    }

    /// [`Self::conjugates`] for a list of primes.
    pub fn conjugates_of_primes(
        &self,
        found: &Primes,
        is_proven: bool,
    ) -> Result<Vec<u128>, Error> {
        found.found.iter().map(|it| self.conjugates_of(&it.ideal, is_proven)).collect()
    }

    fn conjugates_of(&self, prime: &Submodule, is_proven: bool) -> Result<u128, Error> {
        let prime = if is_proven { prime.to_ring(&prime.ring().proving()) } else { prime.clone() };
        Ok(Context::new().conjugates(&prime, &self.base.ambient()).map_err(Stop::from)?)
    }

    pub fn certify_primes(&self, primes: &Primes) -> Certificate {
        let (input, ambient) = (self.base.span(&self.generators), self.base.ambient());
        Context::new().certify_primes(&input, &ambient, &primes.found, primes.has_embedded).into()
    }

    pub fn certify(&self, decomposition: &Decomposition) -> Certificate {
        let (input, ambient) = (self.base.span(&self.generators), self.base.ambient());
        lasker_engine::certify(&input, &ambient, &decomposition.found).into()
    }

    pub fn hull(&self, method: Method) -> Result<Intersection, Error> {
        let (input, ambient) = (self.base.span(&self.generators), self.base.ambient());
        let found =
            Context::new().with_method(method).hull(&input, &ambient).map_err(Stop::from)?;
        Ok(Intersection { generators: self.answer(&found, self.is_module), found, at: None })
    }

    /// The localization at the ideal that was given to `evaluate`.
    pub fn localize(&self, method: Method) -> Result<Intersection, Error> {
        let at = self.at.as_ref().ok_or_else(|| mistake!("there is no ideal to localize at"))?;
        let (input, at) = (self.base.span(&self.generators), self.base.span(at));
        let found = Context::new().with_method(method).localize(&input, &at, &self.base.ambient());
        let found = found.map_err(Stop::from)?;
        Ok(Intersection { generators: self.answer(&found, self.is_module), found, at: Some(at) })
    }

    pub fn certify_intersection(
        &self,
        Intersection { found, at, .. }: &Intersection,
    ) -> Certificate {
        let (input, ambient) = (self.base.span(&self.generators), self.base.ambient());
        match at {
            None => lasker_engine::certify_hull(&input, &ambient, found).into(),
            Some(at) => lasker_engine::certify_localization(&input, at, &ambient, found).into(),
        }
    }
}

fn reason(choice: Option<Choice>) -> Option<String> {
    choice.filter(|choice| choice.latitude != Latitude::Chance).map(|choice| choice.to_string())
}

impl From<lasker_engine::Verdict> for Certificate {
    fn from(verdict: lasker_engine::Verdict) -> Self {
        match verdict {
            lasker_engine::Verdict::Certified => Self::Certified,
            lasker_engine::Verdict::Failed(why) => Self::Refuted(why),
            lasker_engine::Verdict::Unfinished(why) => Self::Undecided(why),
        }
    }
}
