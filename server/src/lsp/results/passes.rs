//! The results of a site in a loop or a procedure: one for each pass.

use serde_json::{Value, json};

use super::Known;
use crate::answer::markdown::Page;
use crate::answer::passes::{self, Pass, PrimeChange, Row};
use crate::answer::source;
use crate::compute::Operation;
use crate::compute::passes::PassEvent;
use crate::wording::counted_as;

/// The most characters of the primes in a row of the table.
const PRIMES_WIDTH: usize = 72;

/// What is known of the passes through a site.
#[derive(Clone, Default)]
pub(in crate::lsp) struct Passes {
    /// In order.
    all: Vec<KnownPass>,
    /// Of all, once a job has come to the end of them.
    pub(super) count: Option<u64>,
    /// The one whose answers are shown.
    pub(super) chosen: Option<Pass>,
}

#[derive(Clone)]
struct KnownPass {
    pass: Pass,
    change: Option<PrimeChange>,
    known: Known,
}

impl Known {
    /// `current` is the number of the pass that the job is at.
    pub(in crate::lsp) fn follow(&mut self, event: PassEvent, current: Option<u64>) {
        let all = &mut self.passes.all;
        let place = |number| all.binary_search_by_key(&number, |it| it.pass.number);
        match event {
            PassEvent::Begun(pass) => {
                if let Err(index) = place(pass.number) {
                    all.insert(index, KnownPass { pass, change: None, known: Self::default() });
                }
            }
            PassEvent::Compared(change) => {
                if let Some(Ok(index)) = current.map(place) {
                    all[index].change = Some(change);
                }
            }
            PassEvent::Counted(count) => self.passes.count = Some(count),
        }
    }

    /// What is known of a pass, or without one of the value itself.
    pub(in crate::lsp) fn of_pass(&mut self, number: Option<u64>) -> &mut Self {
        match self.passes.all.iter().position(|it| Some(it.pass.number) == number) {
            Some(index) => &mut self.passes.all[index].known,
            None => self,
        }
    }

    /// What is known of each pass, or without any of the value itself.
    pub(in crate::lsp) fn each_value(&mut self, mut visit: impl FnMut(&mut Self)) {
        self.passes.all.iter_mut().for_each(|it| visit(&mut it.known));
        visit(self);
    }

    /// The number of the pass whose answers it has.
    pub(in crate::lsp) fn shown_pass(&self) -> Option<u64> {
        self.passes.chosen.as_ref().map(|pass| pass.number)
    }

    /// Takes the answers of one pass as its own; by default those of the last that has any.
    pub(super) fn choose_pass(&mut self, number: Option<u64>) {
        let mut answered = self.passes.all.iter().filter(|it| !it.known.answers.is_empty());
        if let Some(chosen) = answered.rfind(|it| number.is_none_or(|n| n == it.pass.number)) {
            self.passes.chosen = Some(chosen.pass.clone());
            (self.subject, self.answers) =
                (chosen.known.subject.clone(), chosen.known.answers.clone());
        }
    }
}

impl Passes {
    /// At least so many.
    pub(super) fn least_count(&self) -> u64 {
        self.count.or(self.all.last().map(|last| last.pass.number)).unwrap_or(0)
    }

    /// What follows the answers in a hint, if those are not of the last pass.
    pub(super) fn remark(&self) -> Option<String> {
        let number = self.chosen.as_ref()?.number;
        match self.count {
            Some(count) if number < count => Some(format!(" · pass {number} of {count}")),
            Some(_) => None,
            None => Some(" · so far".into()),
        }
    }

    pub(super) fn has_table(&self) -> bool {
        self.all.len() > 1
    }

    pub(super) fn describe(&self, page: &mut Page) {
        if !self.has_table() {
            return;
        }
        let row = |it: &'_ KnownPass| {
            let summary = it.known.answers_in_line().unwrap_or_else(|| "no answer yet".into());
            summary.trim_start_matches("= ").to_owned()
        };
        let rows = self.all.iter().map(|it| Row {
            pass: &it.pass,
            summary: row(it),
            change: it.change.as_ref(),
        });
        let least = if self.count.is_some() { "" } else { "At least " };
        page.note(&format!("{least}{}:", counted_as(self.least_count(), "pass", "passes")));
        page.block("text", &passes::table(&rows.collect::<Vec<_>>(), PRIMES_WIDTH));
        self.chosen.iter().for_each(|pass| page.note(&format!("For {}:", pass.label())));
    }

    /// The rows of `lasker/result`.
    pub(super) fn rows(&self) -> Value {
        self.all.iter().map(KnownPass::row).collect()
    }
}

impl KnownPass {
    fn row(&self) -> Value {
        let decomposition = self.known.answer(&Operation::Decompose);
        let described = |prime: crate::answer::ShownPrime| {
            json!({
                "primeLatex": source::latex_generated_by(&prime.prime),
                "dim": prime.dim,
                "embedded": prime.embedded,
                "new": self.change.as_ref().is_some_and(|change| change.new.contains(&prime.prime)),
                "prime": prime.prime,
            })
        };
        let primes = decomposition.and_then(|answer| answer.content.listed_primes());
        json!({
            "pass": self.pass.number,
            "label": self.pass.label(),
            "variables": self.pass.variables_json(),
            "call": self.pass.call,
            "summary": self.known.summary().map(|it| it.trim_start_matches("= ").to_owned()),
            "certified": decomposition.is_some_and(|answer| answer.is_certified()),
            "primes": primes.map(|primes| primes.into_iter().map(described).collect::<Vec<_>>()),
            "lostPrimes": self.change.as_ref().map_or(&[][..], |change| &change.lost),
        })
    }
}
