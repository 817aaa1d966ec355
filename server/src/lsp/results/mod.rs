//! What is known of ideals and modules, by the key of their input. Nothing here has a position, so
//! a result follows its input through edits and cannot be shown for another.

mod actions;
mod display;
mod export;
mod finding;
mod localize;
mod passes;
mod report;
pub(super) mod sites;

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;

pub(super) use actions::{ACTION_KINDS, COMMANDS};
pub(super) use display::plain_hint;
pub(super) use finding::SiteMemory;
use lasker_project::{Buffers, Stamps};
use passes::Passes;
use sites::{Key, Site};

use super::Server;
use super::snapshot::Snapshot;
use super::values::Values;
use crate::answer::partial::Partial;
use crate::answer::{Answer, Content, Evaluator, Subject};
use crate::compute::Operation;

/// Values that are remembered beyond those of the open documents, for the sake of undo.
const SPARE_VALUES: usize = 200;
const MAX_LOCALIZATIONS: usize = 16;

/// Why the last job on a value gave no answer.
#[derive(Clone)]
pub(super) struct Problem {
    pub(super) message: String,
    pub(super) was_asked: bool,
}

/// All that is known of one value.
#[derive(Clone, Default)]
pub(super) struct Known {
    pub(super) subject: Option<Arc<Subject>>,
    /// Oldest first, each with the key of its whole input.
    answers: Vec<(Key, Arc<Answer>)>,
    /// What is known of a decomposition that has not ended.
    partial: Option<Arc<Partial>>,
    /// In a loop or a procedure, the answers are those of the passes.
    passes: Passes,
    pub(super) problem: Option<Problem>,
    /// Whether a decomposition was tried, so that none is tried unasked.
    pub(super) was_tried: bool,
    /// Whether Lasker cannot run what the value needs.
    pub(super) is_refused: bool,
    pub(super) files: Stamps,
    last_use: u64,
}

impl Known {
    /// Takes note of a fresh evaluation, which has read `files`.
    pub(super) fn introduce(&mut self, subject: Subject, files: &Stamps) {
        if !self.is_about(Some(&subject)) {
            self.answers.clear();
            self.partial = None;
        }
        // Each run of Singular may write files anew, and gives a digest to compare instead.
        if subject.from_singular.is_some() {
            self.files = files.clone();
        }
        self.subject = Some(Arc::new(subject));
    }

    /// Whether an evaluation has given the value that the answers are about.
    pub(super) fn is_about(&self, subject: Option<&Subject>) -> bool {
        (self.subject.as_deref().zip(subject))
            .is_some_and(|(own, other)| own.from_singular == other.from_singular)
    }

    pub(super) fn is_of_input(&self, input: &Key) -> bool {
        self.answers.iter().any(|(key, _)| key == input)
    }

    pub(super) fn is_from_singular(&self) -> bool {
        self.subject.as_ref().is_some_and(|subject| subject.from_singular.is_some())
    }

    pub(super) fn record(&mut self, key: Key, answer: Answer) {
        let operation = Operation::of(&answer);
        self.withdraw(&operation);
        self.partial.take_if(|_| operation == Operation::Decompose);
        let localizations = || {
            self.answers
                .iter()
                .enumerate()
                .filter(|(_, (_, old))| Operation::of(old).at().is_some())
        };
        if operation.at().is_some()
            && let Some((oldest, _)) = localizations().nth_back(MAX_LOCALIZATIONS - 1)
        {
            self.answers.remove(oldest);
        }
        self.answers.push((key, Arc::new(answer)));
    }

    /// A second try, or an unasked one, replaces what is known only once it has come as far.
    pub(super) fn advance(&mut self, partial: Partial) {
        let is_behind =
            self.partial.as_ref().is_some_and(|known| partial.extent() < known.extent());
        if !partial.is_empty() && !is_behind && self.answer(&Operation::Decompose).is_none() {
            self.partial = Some(Arc::new(partial));
        }
    }

    pub(super) fn withdraw(&mut self, operation: &Operation) {
        self.answers.retain(|(_, answer)| Operation::of(answer) != *operation);
    }

    pub(super) fn answer(&self, operation: &Operation) -> Option<&Answer> {
        self.answers
            .iter()
            .map(|(_, answer)| &**answer)
            .find(|answer| Operation::of(answer) == *operation)
    }

    /// The decomposition, the hull, and then the localizations.
    fn in_order(&self) -> Vec<&Answer> {
        let mut answers: Vec<_> = self.answers.iter().map(|(_, answer)| &**answer).collect();
        answers.sort_by_key(|answer| match answer.content {
            Content::Decomposition(_) | Content::Primes { .. } => 0,
            Content::Hull(_) => 1,
            Content::Localization { .. } => 2,
        });
        answers
    }
}

#[derive(Default)]
pub(super) struct Results {
    known: HashMap<Key, Known>,
    /// What the statements themselves have given.
    pub(super) values: Values,
    clock: u64,
}

impl Results {
    pub(super) fn get(&mut self, key: &Key) -> Option<&Known> {
        self.known.contains_key(key).then(|| &*self.entry(*key))
    }

    pub(super) fn entry(&mut self, key: Key) -> &mut Known {
        self.clock += 1;
        let known = self.known.entry(key).or_default();
        known.last_use = self.clock;
        known
    }

    /// Of the values that are not in use, keeps those that were used last.
    pub(super) fn trim(&mut self, in_use: &HashSet<Key>) {
        self.values.trim(in_use);
        let spare = self.known.iter().filter(|(key, _)| !in_use.contains(*key));
        let mut spare: Vec<_> = spare.map(|(key, known)| (known.last_use, *key)).collect();
        spare.sort_unstable();
        for (_, key) in spare.iter().rev().skip(SPARE_VALUES) {
            self.known.remove(key);
        }
    }

    /// Drops what was computed from files that have changed since, and notes the others in `watched`.
    pub(super) fn forget_outdated(&mut self, buffers: &Buffers, watched: &mut Stamps) {
        self.known.retain(|_, known| known.files.are_current(buffers));
        self.known.values().for_each(|known| watched.merge(&known.files));
        self.values.retain(|files| files.are_current(buffers), watched);
    }

    /// The same after an edit of the buffer at a real path, which concerns only what has read it.
    pub(super) fn forget_outdated_by(
        &mut self,
        path: &Path,
        buffers: &Buffers,
        watched: &mut Stamps,
    ) {
        self.known
            .retain(|_, known| !known.files.have_read(path) || known.files.are_current(buffers));
        let readers = self.known.values().filter(|known| known.files.have_read(path));
        readers.for_each(|known| watched.merge(&known.files));
        self.values.retain(|files| !files.have_read(path) || files.are_current(buffers), watched);
    }

    /// After new settings, what ran into a limit may succeed.
    pub(super) fn forget_problems(&mut self) {
        self.values.forget_limits();
        for known in self.known.values_mut() {
            known.problem = None;
            known.was_tried = known.answer(&Operation::Decompose).is_some_and(Answer::is_certified);
        }
    }
}

impl Server {
    /// Whom the commands of a site ask for its value, and whether to offer Singular beside that.
    fn evaluators(&self, snapshot: &Snapshot, site: &Site) -> (Evaluator, bool) {
        let key = site.key(snapshot);
        match self
            .state()
            .results
            .get(&key)
            .filter(|_| self.may_start_singular() && !site.is_nested)
        {
            Some(known) if known.is_refused || known.is_from_singular() => {
                (Evaluator::Singular, false)
            }
            known => {
                let subject = known.and_then(|known| known.subject.as_ref());
                (Evaluator::Lasker, subject.is_some_and(|subject| subject.arbitrary.is_some()))
            }
        }
    }

    /// What is known of a site's present value.
    pub(super) fn known(&self, snapshot: &Snapshot, site: &Site) -> Known {
        let key = site.key(snapshot);
        let mut known = self.state().results.get(&key).cloned().unwrap_or_default();
        let mut inputs = HashMap::new();
        known.each_value(|known| {
            known.answers.retain(|(key, answer)| match &answer.content {
                Content::Localization { at, .. } => {
                    inputs.entry(at.clone()).or_insert_with(|| site.key_with(snapshot, Some(at)))
                        == key
                }
                _ => true,
            })
        });
        known.choose_pass(site.pass);
        known
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::answer::samples;

    #[test]
    fn the_seventeenth_localization_drives_out_the_first() {
        let localization = |number: usize| Answer {
            content: Content::Localization { at: number.to_string(), generators: Vec::new() },
            ..samples::decomposition()
        };
        let has = |known: &Known, at: &str| known.answer(&Operation::Localize(at.into())).is_some();
        let mut known = Known::default();
        (1..=16).for_each(|number| known.record(Key::default(), localization(number)));
        known.record(Key::default(), samples::decomposition());
        assert!(has(&known, "1"));
        known.record(Key::default(), localization(17));
        assert_eq!(["1", "2", "17"].map(|at| has(&known, at)), [false, true, true]);
        assert!(known.answer(&Operation::Decompose).is_some());
    }

    #[test]
    fn two_hundred_values_are_kept_for_undo() {
        for (spare, keeps_oldest) in [(200, true), (201, false)] {
            let mut results = Results::default();
            for number in 0..=spare {
                results.entry([number; 32]);
            }
            results.trim(&HashSet::from([[0; 32]]));
            let kept = [0, 1, 2].map(|number| results.get(&[number; 32]).is_some());
            assert_eq!(kept, [true, keeps_oldest, true]);
        }
    }
}
