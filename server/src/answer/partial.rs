//! What a decomposition has found before its end. Each item is final, and the lists are not.

use std::fmt::Write;

use serde::{Deserialize, Serialize};

use super::markdown::Page;
use super::{Subject, summary, terminal};
use crate::wording::counted;

/// A page lists no more primes than this.
const MOST_LISTED: usize = 200;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Partial {
    /// The stage that ran last.
    pub(crate) stage: Option<String>,
    pub(crate) dim: Option<usize>,
    pub(crate) has_all_minimal: bool,
    /// The minimal ones first, and each kind by falling dimension.
    pub(crate) primes: Vec<FoundPrime>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct FoundPrime {
    pub(crate) prime: Vec<String>,
    pub(crate) dim: usize,
    pub(crate) embedded: bool,
    /// Its component, once that is known.
    pub(crate) primary: Option<Vec<String>>,
}

impl Partial {
    pub(crate) fn is_empty(&self) -> bool {
        self.dim.is_none() && self.primes.is_empty()
    }

    /// It grows as the computation goes on.
    pub(crate) fn extent(&self) -> (bool, usize) {
        let components = self.primes.iter().filter(|it| it.primary.is_some()).count();
        (self.has_all_minimal, self.primes.len() + components)
    }

    /// The counts, marked as unfinished.
    pub(crate) fn line(&self) -> String {
        self.counts() + " · …"
    }

    /// `57 minimal primes · at least 3 embedded · dim 5`
    pub(crate) fn counts(&self) -> String {
        let embedded = self.primes.iter().filter(|it| it.embedded).count();
        let minimal = self.primes.len() - embedded;
        let at_least = if self.has_all_minimal { "" } else { "at least " };
        let pieces = [
            (minimal > 0).then(|| format!("{at_least}{}", counted(minimal, "minimal prime"))),
            (embedded > 0).then(|| format!("at least {embedded} embedded")),
            self.dim.map(|dim| format!("dim {dim}")),
        ];
        pieces.into_iter().flatten().collect::<Vec<_>>().join(" · ")
    }

    pub(crate) fn for_terminal(&self, subject: &Subject) -> String {
        let (kind, name, ring) = (subject.kind(), &subject.name, subject.short_ring());
        let mut text = format!("Known so far of the {kind} {name} over {ring}\n{}\n", self.line());
        let margin = self.primes.len().to_string().len() + 2;
        for (number, found) in (1..).zip(&self.primes) {
            let _ = writeln!(text, "\n{:margin$}{}", format!("{number}."), found.place());
            let mut row = |label: &str, value| _ = writeln!(text, "{:margin$}{label:9}{value}", "");
            row("prime", terminal::listed(&found.prime, margin + 9));
            match &found.primary {
                Some(primary) if *primary == found.prime => {
                    row("primary", "the prime itself".into())
                }
                Some(primary) => row("primary", terminal::listed(primary, margin + 9)),
                None => {}
            }
        }
        text.extend(subject.notes().iter().map(|note| format!("\n{note}\n")));
        text + "\n"
    }

    pub(crate) fn write_to(&self, page: &mut Page) {
        page.note(&format!("Known so far, and not certified: {}", self.line()));
        let mut list = String::new();
        for found in self.primes.iter().take(MOST_LISTED) {
            let _ = writeln!(list, "{}: {}", found.place(), clipped_ideal(&found.prime));
            if let Some(primary) = found.primary.as_ref().filter(|it| **it != found.prime) {
                let _ = writeln!(list, "    primary {}", clipped_ideal(primary));
            }
        }
        if self.primes.len() > MOST_LISTED {
            let _ = writeln!(list, "and {} more", self.primes.len() - MOST_LISTED);
        }
        page.block("text", &list);
    }
}

impl FoundPrime {
    fn place(&self) -> String {
        format!("dim {}{}", self.dim, if self.embedded { " · embedded" } else { "" })
    }
}

fn clipped_ideal(generators: &[String]) -> String {
    crate::wording::clipped(&summary::generated_by(generators), 200)
}
