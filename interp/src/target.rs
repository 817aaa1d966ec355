//! The ideal or module that a command acts on, and the answers about it.

use std::rc::Rc;

use crate::algebra::{BaseRing, Generators};
use crate::code::{self, Source, TopLevel};
use crate::error::{Outcome, Stop, mistake};
use crate::machine::{Machine, Sink};
use crate::outline::{Plan, stem};
use crate::printing::{self, Notation};
use crate::values::{Type, Value};
use crate::{Error, ErrorKind, Host, Outline};

/// Which ideal or module of a script is meant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selector {
    /// The last one that the script declares, with its value at the end.
    Last,
    /// The one of this name, with its value at the end.
    Named(String),
    /// The one whose declared name starts at this byte, with its value after the top-level
    /// statement that holds the declaration.
    At(usize),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    #[default]
    Auto,
    Ehv,
}

/// A minimal primary decomposition, by falling dimension.
#[derive(Clone, Debug)]
pub struct Decomposition {
    pub components: Vec<Component>,
    /// The same, as the engine gave it.
    found: Vec<lasker_engine::Component>,
}

/// A hull or a localization: the intersection of some of the components.
#[derive(Clone, Debug)]
pub struct Intersection {
    pub generators: Vec<String>,
    /// The same, as the engine gave it, and the ideal of a localization.
    found: lasker_engine::Submodule,
    at: Option<lasker_engine::Submodule>,
}

/// Generators are in Singular's long syntax; the zero submodule has none.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Component {
    pub prime: Vec<String>,
    pub primary: Vec<String>,
    pub dim: usize,
    /// The degree of the prime.
    pub degree: u64,
    /// The length of the quotient by the component, localized at the prime.
    pub multiplicity: u64,
    pub embedded: bool,
    /// The indices of the components whose primes lie strictly inside this prime.
    pub contains: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Certificate {
    Certified,
    /// The check could not be finished; the sentence says why.
    Undecided(String),
    /// The answer is wrong; the sentence says how.
    Refuted(String),
}

/// An evaluated ideal or module, with its ring.
pub struct Target {
    pub name: String,
    pub is_module: bool,
    /// In mathematical notation, such as `ℚ[x, y]`.
    pub ring: String,
    pub variables: Vec<String>,
    /// Whether its value depends on `random`.
    pub used_random: bool,
    /// Whether it needed more than [`Outline::dependencies`] says: a name that an earlier call of
    /// a library's procedure exported.
    pub used_exports: bool,
    base: Rc<BaseRing>,
    generators: Rc<Generators>,
    at: Option<Rc<Generators>>,
}

/// Runs the statements that the target depends on, printing nothing. `at` is the ideal that
/// [`Target::localize`] will use: generators, or a name of the script.
pub fn evaluate(
    source: &str,
    selector: &Selector,
    at: Option<&str>,
    host: &mut dyn Host,
) -> Result<Target, Error> {
    let parse = lasker_syntax::parse(source);
    let statements = code::top_level(&parse);
    let outline = Outline::of(source, &statements);
    let source = Rc::new(Source { library: None, text: source.to_owned() });
    let plan = outline
        .plan(selector, at)
        .ok_or_else(|| no_target("no ideal or module is declared there".to_owned()))?;
    let mut attempt = |plan: &Plan| follow(plan, &statements, &source, at, Machine::new(host));
    let target = attempt(&plan).or_else(|stop| match outline.widened(&plan) {
        // A library's procedure may have left behind the name or the ring that is missing.
        Some(wider) if matches!(stop.0.kind, ErrorKind::NoTarget | ErrorKind::Script) => {
            attempt(&wider).map(|target| Target { used_exports: true, ..target }).map_err(|_| stop)
        }
        _ => Err(stop),
    });
    Ok(target?)
}

fn no_target(message: String) -> Stop {
    Stop::new(ErrorKind::NoTarget, message)
}

fn follow(
    plan: &Plan,
    statements: &[TopLevel],
    source: &Rc<Source>,
    at: Option<&str>,
    mut machine: Machine<'_>,
) -> Outcome<Target> {
    machine.sink = Sink::Nowhere;
    let end = plan.after.map_or(statements.len(), |after| after + 1);
    plan.statements
        .range(..end)
        .try_for_each(|&index| machine.run_top_level(&statements[index], source))?;
    let mut target = find(&machine, plan.name.as_deref())?;
    plan.statements
        .range(end..)
        .try_for_each(|&index| machine.run_top_level(&statements[index], source))?;
    if let Some(at) = at {
        let ring = Some(&*target.base);
        let ideal = machine
            .in_ring(&target.base, |machine| {
                Value::initial(Type::Ideal, ring)?.assigned(machine.evaluate_text(at)?, ring)
            })
            .map_err(|stop| {
                Stop::new(stop.0.kind, format!("cannot localize at `{at}`: {}", stop.0.message))
            })?;
        target.at = Some(ideal.to_generators(&target.base)?);
    }
    target.used_random = machine.settings.used_random;
    Ok(target)
}

/// The global variable of this name, if possible in the current ring, or the last ideal or module.
fn find(machine: &Machine<'_>, name: Option<&str>) -> Outcome<Target> {
    let all = machine.bindings();
    let is_target = |value: &Value| matches!(value.kind(), Type::Ideal | Type::Module);
    let named = || all.iter().filter(|(other, _)| Some(&**other) == name);
    // A declaration may name a family, or compute its index: `I(1..3)`, `I(k)`.
    let is_computed = |name: &str| {
        name[stem(name).len()..].contains(|c: char| !c.is_ascii_digit() && !"()".contains(c))
    };
    let of_family =
        |other: &str| name.is_none_or(|name| stem(name) == stem(other) && is_computed(name));
    let found = named()
        .find(|(_, binding)| machine.current().is_some_and(|ring| binding.is_of(ring)))
        .or_else(|| named().next())
        .or_else(|| {
            all.iter().find(|(other, binding)| is_target(&binding.value) && of_family(other))
        });
    let Some((name, binding)) = found else {
        return Err(no_target(match name {
            Some(name) => format!("the script has no ideal or module `{name}`"),
            None => "the script declares no ideal or module".to_owned(),
        }));
    };
    let usable = is_target(&binding.value)
        || matches!(binding.value.kind(), Type::Poly | Type::Matrix | Type::Vector);
    let Some(base) = binding.ring.as_ref().and_then(std::rc::Weak::upgrade).filter(|_| usable)
    else {
        return Err(no_target(format!(
            "`{name}` has the type `{}`, not ideal or module",
            binding.value.type_name()
        )));
    };
    Ok(Target {
        name: name.to_string(),
        is_module: binding.value.holds_vectors(),
        ring: printing::ring_notation(&base),
        variables: base.variables.clone(),
        used_random: false,
        used_exports: false,
        generators: binding.value.to_generators(&base)?,
        base,
        at: None,
    })
}

impl From<Method> for lasker_engine::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Auto => Self::Auto,
            Method::Ehv => Self::Ehv,
        }
    }
}

impl Target {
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

    fn texts(&self, generators: &Generators, are_vectors: bool) -> Vec<String> {
        let notation = Notation::long(&self.base);
        let text = |item| {
            if are_vectors {
                notation.bracketed(item, generators.rank)
            } else {
                notation.poly(item)
            }
        };
        generators.nonzero().map(text).collect()
    }

    fn answer(&self, submodule: &lasker_engine::Submodule, are_vectors: bool) -> Vec<String> {
        self.texts(&self.base.generators_of(submodule), are_vectors)
    }

    pub fn decompose(&self, method: Method) -> Result<Decomposition, Error> {
        let found = self.base.decompose(&self.generators, method.into())?;
        let count = |number: u128| u64::try_from(number).unwrap_or(u64::MAX);
        let describe = |component: &lasker_engine::Component| Component {
            prime: self.answer(&component.prime, false),
            primary: self.answer(&component.primary, self.is_module),
            dim: component.dimension,
            degree: count(component.degree),
            multiplicity: count(component.multiplicity),
            embedded: component.is_embedded(),
            contains: component.contains.clone(),
        };
        Ok(Decomposition { components: found.iter().map(describe).collect(), found })
    }

    pub fn certify(&self, decomposition: &Decomposition) -> Certificate {
        let (input, ambient) = (self.base.span(&self.generators), self.base.ambient());
        lasker_engine::certify(&input, &ambient, &decomposition.found).into()
    }

    pub fn hull(&self, method: Method) -> Result<Intersection, Error> {
        let (input, ambient) = (self.base.span(&self.generators), self.base.ambient());
        let found = lasker_engine::hull(&input, &ambient, method.into()).map_err(Stop::from)?;
        Ok(Intersection { generators: self.answer(&found, self.is_module), found, at: None })
    }

    /// The localization at the ideal that was given to [`evaluate`].
    pub fn localize(&self, method: Method) -> Result<Intersection, Error> {
        let at = self.at.as_ref().ok_or_else(|| mistake!("there is no ideal to localize at"))?;
        let (input, at) = (self.base.span(&self.generators), self.base.span(at));
        let found = lasker_engine::localize(&input, &at, &self.base.ambient(), method.into());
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

impl From<lasker_engine::Verdict> for Certificate {
    fn from(verdict: lasker_engine::Verdict) -> Self {
        match verdict {
            lasker_engine::Verdict::Certified => Self::Certified,
            lasker_engine::Verdict::Failed(why) => Self::Refuted(why),
            lasker_engine::Verdict::Unfinished(why) => Self::Undecided(why),
        }
    }
}
