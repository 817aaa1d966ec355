//! What the engine has found, on its way to the content of an answer and to its certificate.

use lasker_interp::{self as interp, Certificate, Target};

use super::Extras;
use crate::answer::{Content, ShownComponent, ShownPrime};

pub(super) enum Found {
    Decomposition(interp::Decomposition),
    /// With whether they are all the associated ones.
    Primes(bool, interp::Primes),
    Hull(interp::Intersection),
    /// With the ideal as the user wrote it.
    Localization(String, interp::Intersection),
}

impl Found {
    pub(super) fn content(
        &self,
        target: &Target,
        extras: Extras,
    ) -> Result<Content, interp::Error> {
        let mut content = match self {
            Self::Decomposition(found) => {
                let mut components: Vec<_> = found.components.iter().map(component).collect();
                if extras.powers {
                    for (component, power) in components.iter_mut().zip(target.powers(found)) {
                        component.power = power;
                    }
                }
                Content::Decomposition(components)
            }
            Self::Primes(are_all, found) => Content::Primes {
                primes: found.primes.iter().map(prime).collect(),
                are_all: *are_all,
            },
            Self::Hull(found) => Content::Hull(found.generators.clone()),
            Self::Localization(at, found) => {
                Content::Localization { at: at.clone(), generators: found.generators.clone() }
            }
        };
        content.put_in_order(&target.variables);
        if extras.conjugates {
            for (place, count) in
                content.conjugates().into_iter().zip(self.conjugates(target, false)?)
            {
                *place = Some(count);
            }
        }
        Ok(content)
    }

    pub(super) fn decomposition(&self) -> Option<&interp::Decomposition> {
        match self {
            Self::Decomposition(found) => Some(found),
            _ => None,
        }
    }

    /// It covers the conjugates too, if the content has them.
    pub(super) fn certify(&self, target: &Target, content: &mut Content) -> Certificate {
        let certificate = match self {
            Self::Decomposition(found) => target.certify(found),
            Self::Primes(_, found) => target.certify_primes(found),
            Self::Hull(found) | Self::Localization(_, found) => target.certify_intersection(found),
        };
        let stated: Vec<u128> = content.conjugates().into_iter().filter_map(|it| *it).collect();
        if certificate != Certificate::Certified || stated.is_empty() {
            return certificate;
        }
        match self.conjugates(target, true) {
            Ok(proven) if proven == stated => certificate,
            Ok(_) => Certificate::Refuted("a prime has another number of conjugates".into()),
            Err(error) => Certificate::Undecided(error.message),
        }
    }

    fn conjugates(&self, target: &Target, is_proven: bool) -> Result<Vec<u128>, interp::Error> {
        match self {
            Self::Decomposition(found) => target.conjugates(found, is_proven),
            Self::Primes(_, found) => target.conjugates_of_primes(found, is_proven),
            _ => Ok(Vec::new()),
        }
    }
}

fn prime(found: &interp::PrintedPrime) -> ShownPrime {
    ShownPrime {
        prime: found.generators.clone(),
        dim: found.dim,
        embedded: found.embedded,
        conjugates: None,
    }
}

fn component(found: &interp::PrintedComponent) -> ShownComponent {
    ShownComponent {
        prime: found.prime.clone(),
        primary: found.primary.clone(),
        dim: found.dim,
        embedded: found.embedded,
        degree: found.exact_degree,
        multiplicity: found.exact_multiplicity,
        length_multiplicity: Some(found.length_multiplicity),
        contains: found.contains.clone(),
        conjugates: None,
        power: None,
    }
}
