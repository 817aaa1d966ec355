//! Answers about an ideal or module as plain data, and the ways they are shown.

pub(crate) mod export;
pub(crate) mod input;
pub(crate) mod markdown;
pub(crate) mod notation;
pub(crate) mod partial;
pub(crate) mod passes;
pub(crate) mod reading;
pub(crate) mod source;
pub(crate) mod summary;
pub(crate) mod terminal;

use serde::{Deserialize, Serialize};

use self::input::Input;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Method {
    /// Whatever is fastest for the input
    #[default]
    Auto,
    /// Eisenbud, Huneke and Vasconcelos: associated primes from Ext modules
    Ehv,
}

/// Who runs the script.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Evaluator {
    /// Lasker's own interpreter
    #[default]
    Lasker,
    /// The `Singular` on the PATH, which can write files
    Singular,
}

/// The ideal or module that was asked about.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Subject {
    pub(crate) name: String,
    pub(crate) is_module: bool,
    /// Whether the value is a polynomial, a vector or a matrix, and stands for what it generates.
    pub(crate) stands_for_span: bool,
    /// Of the free module that it lies in.
    pub(crate) rank: usize,
    /// In mathematical notation.
    pub(crate) ring: String,
    pub(crate) variables: Vec<String>,
    /// Those of the field that satisfy no relation.
    pub(crate) parameters: Vec<String>,
    pub(crate) used_random: bool,
    /// The choice that its value rests on, if that is not unique. It completes "it depends on ".
    pub(crate) arbitrary: Option<String>,
    /// If Singular has computed the value, a digest of it. Another run may give another.
    pub(crate) from_singular: Option<String>,
    /// Only if it may be exported.
    pub(crate) input: Option<Box<Input>>,
}

/// Generators are in Singular's long syntax, here and below.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ShownComponent {
    pub(crate) prime: Vec<String>,
    pub(crate) primary: Vec<String>,
    pub(crate) dim: usize,
    pub(crate) embedded: bool,
    /// `None` where it alone would have held up the answer.
    pub(crate) degree: Option<u128>,
    pub(crate) multiplicity: u128,
    /// `None` in what an earlier version has stored.
    #[serde(rename = "lengthMultiplicity")]
    pub(crate) length_multiplicity: Option<u128>,
    /// The components whose primes lie strictly inside this one's.
    pub(crate) contains: Vec<usize>,
    /// The number of components of the prime over the algebraic closure, if that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) conjugates: Option<u128>,
    /// The n > 1 for which it is the n-th power of its prime, if that was sought and is plain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) power: Option<u32>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct ShownPrime {
    pub(crate) prime: Vec<String>,
    pub(crate) dim: usize,
    pub(crate) embedded: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) conjugates: Option<u128>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Answer {
    pub(crate) content: Content,
    #[serde(rename = "proof")]
    pub(crate) certificate: CertificateState,
    pub(crate) method: Method,
    pub(crate) seconds: f64,
    /// The script in which Singular proves it, if that was asked for. It is never stored.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) script: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Content {
    Decomposition(Vec<ShownComponent>),
    /// The minimal primes, or all associated ones.
    Primes {
        primes: Vec<ShownPrime>,
        are_all: bool,
    },
    Hull(Vec<String>),
    /// `at` is the ideal as the user wrote it.
    Localization {
        at: String,
        generators: Vec<String>,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum CertificateState {
    NotTried,
    /// Why a certificate that was begun did not finish.
    Unfinished(String),
    Certified,
}

impl Method {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Ehv => "ehv",
        }
    }
}

impl Subject {
    /// The type's name in Singular.
    pub(crate) fn kind(&self) -> &'static str {
        if self.is_module { "module" } else { "ideal" }
    }

    pub(crate) fn evaluator(&self) -> Evaluator {
        if self.from_singular.is_some() { Evaluator::Singular } else { Evaluator::Lasker }
    }

    /// What a reader must know of where the value comes from, in sentences.
    pub(crate) fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        match (self.evaluator(), self.used_random) {
            (Evaluator::Lasker, false) => {}
            (Evaluator::Lasker, true) => {
                notes.push(
                    "The input depends on random numbers; Singular would draw others.".into(),
                );
            }
            (Evaluator::Singular, false) => notes.push("Singular computed the input.".into()),
            (Evaluator::Singular, true) => {
                notes.push(
                    "Singular computed the input, with random numbers from the seed 1.".into(),
                );
            }
        }
        notes.extend(self.arbitrary.iter().map(|choice| {
            format!("The input may not be Singular's, since it depends on {choice}.")
        }));
        notes
    }

    /// Why a decomposition has no components.
    fn is_everything(&self) -> &'static str {
        if self.is_module { "the whole free module" } else { "the unit ideal" }
    }
}

impl ShownComponent {
    fn is_prime(&self) -> bool {
        self.prime == self.primary
    }

    /// `dim 0 · degree 1 · multiplicity 2 · embedded · length multiplicity 1`
    fn invariants(&self) -> String {
        let mut text = format!("dim {}", self.dim);
        text.extend(self.degree.map(|degree| format!(" · degree {degree}")));
        text += &format!(" · multiplicity {}", self.multiplicity);
        if self.embedded {
            text += " · embedded";
            text.extend(
                self.length_multiplicity.map(|length| format!(" · length multiplicity {length}")),
            );
        }
        text + &reading::conjugates(self.conjugates)
    }

    /// The exponent with which to show it as a power of its prime. A power of a variable needs none.
    fn shown_power(&self) -> Option<u32> {
        self.power.filter(|_| !matches!(&self.primary[..], [only] if !only.contains(['+', '-'])))
    }
}

impl Content {
    /// Each list of generators.
    pub(crate) fn lists(&mut self) -> impl Iterator<Item = &mut Vec<String>> {
        let lists: Vec<_> = match self {
            Self::Hull(generators) | Self::Localization { generators, .. } => vec![generators],
            Self::Primes { primes, .. } => primes.iter_mut().map(|it| &mut it.prime).collect(),
            Self::Decomposition(components) => {
                components.iter_mut().flat_map(|it| [&mut it.prime, &mut it.primary]).collect()
            }
        };
        lists.into_iter()
    }

    pub(crate) fn put_in_order(&mut self, variables: &[String]) {
        put_in_order(self.lists(), variables);
    }

    /// A decomposition as the list of its primes.
    pub(crate) fn primes(&self) -> Option<Self> {
        let Self::Decomposition(components) = self else { return None };
        let prime = |it: &ShownComponent| ShownPrime {
            prime: it.prime.clone(),
            dim: it.dim,
            embedded: it.embedded,
            conjugates: it.conjugates,
        };
        Some(Self::Primes { primes: components.iter().map(prime).collect(), are_all: true })
    }

    /// The number of conjugates of each prime, where it is counted.
    pub(crate) fn conjugates(&mut self) -> Vec<&mut Option<u128>> {
        match self {
            Self::Decomposition(all) => all.iter_mut().map(|it| &mut it.conjugates).collect(),
            Self::Primes { primes, .. } => primes.iter_mut().map(|it| &mut it.conjugates).collect(),
            _ => Vec::new(),
        }
    }

    /// Adds to a stored answer the lengths that follow from it, and says whether it now has all.
    pub(crate) fn complete(&mut self) -> bool {
        let Self::Decomposition(components) = self else { return true };
        for component in components.iter_mut().filter(|component| !component.embedded) {
            component.length_multiplicity = Some(component.multiplicity);
        }
        components.iter().all(|component| component.length_multiplicity.is_some())
    }
}

impl CertificateState {
    pub(crate) fn obstacle(&self) -> Option<&str> {
        match self {
            Self::Unfinished(why) => Some(why),
            _ => None,
        }
    }

    /// Records why the work ended, unless the certificate was done by then.
    pub(crate) fn give_up(&mut self, why: String) {
        if *self == Self::NotTried {
            *self = Self::Unfinished(why);
        }
    }

    fn note(&self) -> Option<String> {
        match self {
            Self::NotTried => None,
            Self::Unfinished(why) => Some(format!("not certified: {why}")),
            Self::Certified => Some("✓ certified".into()),
        }
    }
}

impl Answer {
    pub(crate) fn is_certified(&self) -> bool {
        self.certificate == CertificateState::Certified
    }
}

/// Lists generators as people write them: `(x², xy, y)`, and vectors by their first entry.
pub(crate) fn put_in_order<'a>(
    lists: impl IntoIterator<Item = &'a mut Vec<String>>,
    variables: &[String],
) {
    let places = variables.iter().map(String::as_str).zip(0..).collect();
    for generators in lists {
        generators.sort_by_cached_key(|generator| notation::place_in_list(generator, &places));
    }
}

fn duration(seconds: f64) -> String {
    match seconds {
        ..0.9995 => format!("{:.0} ms", (seconds * 1000.0).max(1.0)),
        ..59.95 => format!("{seconds:.1} s"),
        _ => format!("{} min {} s", seconds.round() as u64 / 60, seconds.round() as u64 % 60),
    }
}

/// Each generator in some notation. The zero submodule has the generator 0.
fn each(generators: &[String], notation: fn(&str) -> String) -> Vec<String> {
    if generators.is_empty() {
        vec!["0".into()]
    } else {
        generators.iter().map(|g| notation(g)).collect()
    }
}

#[cfg(test)]
pub(crate) mod samples {
    use super::*;

    pub(super) fn subject() -> Subject {
        Subject { name: "I".into(), ring: "ℚ[x, y]".into(), ..Subject::default() }
    }

    /// Of the ideal (x², xy).
    pub(crate) fn decomposition() -> Answer {
        let component = |prime: &[&str], primary: &[&str], dim| ShownComponent {
            prime: prime.iter().map(|g| g.to_string()).collect(),
            primary: primary.iter().map(|g| g.to_string()).collect(),
            dim,
            embedded: dim == 0,
            degree: Some(1),
            multiplicity: 2 - dim as u128,
            length_multiplicity: Some(1),
            contains: if dim == 0 { vec![0] } else { vec![] },
            conjugates: None,
            power: None,
        };
        let components =
            vec![component(&["x"], &["x"], 1), component(&["x", "y"], &["x^2", "y"], 0)];
        Answer {
            content: Content::Decomposition(components),
            certificate: CertificateState::Certified,
            method: Method::Auto,
            seconds: 0.002,
            script: None,
        }
    }
}
