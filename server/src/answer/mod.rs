//! Answers about an ideal or module as plain data, and the ways they are shown.

pub(crate) mod markdown;
mod notation;
pub(crate) mod source;
pub(crate) mod summary;
pub(crate) mod terminal;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Method {
    /// Whatever is fastest for the input
    #[default]
    Auto,
    /// Eisenbud, Huneke and Vasconcelos: associated primes from Ext modules
    Ehv,
}

/// The ideal or module that was asked about.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Subject {
    pub(crate) name: String,
    pub(crate) is_module: bool,
    /// In mathematical notation.
    pub(crate) ring: String,
    pub(crate) variables: Vec<String>,
    pub(crate) used_random: bool,
    /// Whether any statement before it may have had a part in its value.
    pub(crate) used_exports: bool,
}

/// Generators are in Singular's long syntax, here and below.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Component {
    pub(crate) prime: Vec<String>,
    pub(crate) primary: Vec<String>,
    pub(crate) dim: usize,
    pub(crate) embedded: bool,
    pub(crate) degree: u64,
    pub(crate) multiplicity: u64,
    /// The components whose primes lie strictly inside this one's.
    pub(crate) contains: Vec<usize>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Answer {
    pub(crate) content: Content,
    pub(crate) proof: Proof,
    pub(crate) method: Method,
    pub(crate) seconds: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Content {
    Decomposition(Vec<Component>),
    Hull(Vec<String>),
    /// `at` is the ideal as the user wrote it.
    Localization {
        at: String,
        generators: Vec<String>,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Proof {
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

    /// Why a decomposition has no components.
    fn is_everything(&self) -> &'static str {
        if self.is_module { "the whole free module" } else { "the unit ideal" }
    }
}

const RANDOM_NOTE: &str = "The input depends on random numbers; Singular would draw others.";

impl Component {
    fn is_prime(&self) -> bool {
        self.prime == self.primary
    }

    /// `dim 0 · degree 1 · multiplicity 2 · embedded`
    fn invariants(&self) -> String {
        let embedded = if self.embedded { " · embedded" } else { "" };
        format!(
            "dim {} · degree {} · multiplicity {}{embedded}",
            self.dim, self.degree, self.multiplicity
        )
    }
}

impl Content {
    /// Lists generators as people write them: `(x², xy, y)`, and vectors by their first entry.
    pub(crate) fn put_in_order(&mut self, variables: &[String]) {
        let sort = |generators: &mut Vec<String>| {
            generators
                .sort_by_cached_key(|generator| notation::place_in_list(generator, variables));
        };
        match self {
            Self::Hull(generators) | Self::Localization { generators, .. } => sort(generators),
            Self::Decomposition(components) => {
                components
                    .iter_mut()
                    .flat_map(|it| [&mut it.prime, &mut it.primary])
                    .for_each(sort);
            }
        }
    }
}

impl Proof {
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
        self.proof == Proof::Certified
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
        let component = |prime: &[&str], primary: &[&str], dim| Component {
            prime: prime.iter().map(|g| g.to_string()).collect(),
            primary: primary.iter().map(|g| g.to_string()).collect(),
            dim,
            embedded: dim == 0,
            degree: 1,
            multiplicity: 2 - dim as u64,
            contains: if dim == 0 { vec![0] } else { vec![] },
        };
        let components =
            vec![component(&["x"], &["x"], 1), component(&["x", "y"], &["x^2", "y"], 0)];
        Answer {
            content: Content::Decomposition(components),
            proof: Proof::Certified,
            method: Method::Auto,
            seconds: 0.002,
        }
    }
}
