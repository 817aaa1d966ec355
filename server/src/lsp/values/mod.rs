//! What the statements of the open scripts write and print, by the key of each statement. Like a
//! result, a value has no position, so it follows its code through edits and cannot be shown for other code.

mod errors;
mod hints;
mod hover;
mod running;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use lasker_analysis::slices::{Key, Slices, Spot};
use lasker_project::Stamps;

pub(super) use self::running::Patience;
use super::Server;
use super::snapshot::Snapshot;
use crate::answer::passes::Pass;
use crate::compute::passes::call_text;
use crate::compute::schedule::{Obstacles, Step};
use crate::values::lookup::Found;
use crate::values::{self, Cause, Glimpse, Holds, Sighting};

/// Statements that are remembered beyond those of the open documents, for the sake of undo.
const SPARE_STATEMENTS: usize = 2000;
const MAX_LOOKUPS: usize = 100;

/// As [`Slices::place_of`] names a spot.
type Place = (Key, usize);
/// Its sightings are sorted by place.
type Record = values::Record<Place>;

#[derive(Default)]
pub(super) struct Values {
    entries: HashMap<Key, Entry>,
    lookups: HashMap<Key, Found>,
    clock: u64,
}

struct Entry {
    record: Arc<Record>,
    /// What the run had read by the end of the statement.
    files: Arc<Stamps>,
    last_use: u64,
}

impl Values {
    fn insert(&mut self, key: Key, mut record: Record, files: Arc<Stamps>) {
        record.sightings.sort_unstable_by_key(|(place, _)| *place);
        self.entries.insert(key, Entry { record: Arc::new(record), files, last_use: self.clock });
    }

    fn remember_lookup(&mut self, key: Key, found: Found) {
        if self.lookups.len() >= MAX_LOOKUPS {
            self.lookups.clear();
        }
        self.lookups.insert(key, found);
    }

    /// Of the statements that are not in use, keeps those that were used last.
    pub(super) fn trim(&mut self, in_use: &HashSet<Key>) {
        let spare = self.entries.iter().filter(|(key, _)| !in_use.contains(*key));
        let mut spare: Vec<_> = spare.map(|(key, entry)| (entry.last_use, *key)).collect();
        spare.sort_unstable();
        for (_, key) in spare.iter().rev().skip(SPARE_STATEMENTS) {
            self.entries.remove(key);
        }
    }

    /// Keeps what was read from files that `is_current` accepts, and notes those in `watched`.
    pub(super) fn retain(&mut self, is_current: impl Fn(&Stamps) -> bool, watched: &mut Stamps) {
        let mut holds = |files: &Stamps| is_current(files).then(|| watched.merge(files)).is_some();
        // Most statements of a run share their files.
        let mut verdicts = HashMap::new();
        let shared: Vec<_> = self.entries.values().map(|entry| entry.files.clone()).collect();
        for files in &shared {
            verdicts.entry(Arc::as_ptr(files)).or_insert_with(|| holds(files));
        }
        self.entries.retain(|_, entry| verdicts[&Arc::as_ptr(&entry.files)]);
        self.lookups.retain(|_, found| holds(&found.files));
    }

    /// After new settings, what ran into a limit may succeed.
    pub(super) fn forget_limits(&mut self) {
        self.entries.retain(|_, entry| entry.record.cause() != Some(Cause::Limit));
        self.lookups.clear();
    }
}

/// What is known of the run of one version of a script.
pub(super) struct Picture<'a> {
    snapshot: &'a Snapshot,
    slices: &'a Slices,
    steps: &'a [Step],
    /// For each step.
    records: Vec<Option<Arc<Record>>>,
    obstacles: Obstacles,
}

/// All passes through a spot.
pub(super) struct History<'a> {
    pub(super) count: u64,
    /// With their numbers in the whole run.
    glimpses: Vec<(Pass, &'a Glimpse)>,
}

impl Server {
    pub(super) fn picture<'a>(&self, snapshot: &'a Snapshot) -> Picture<'a> {
        let (sites, is_on) = (snapshot.sites(), snapshot.settings().automatic);
        let (steps, keys) = sites.steps();
        let mut state = self.state();
        let Values { entries, clock, .. } = &mut state.results.values;
        *clock += 1;
        let record = |key: &Option<Key>| {
            let entry = entries.get_mut(key.as_ref().filter(|_| is_on)?)?;
            entry.last_use = *clock;
            Some(entry.record.clone())
        };
        let records = keys.iter().map(record).collect();
        drop(state);
        Picture::new(snapshot, &sites.slices, steps, records)
    }
}

impl<'a> Picture<'a> {
    fn new(
        snapshot: &'a Snapshot,
        slices: &'a Slices,
        steps: &'a [Step],
        mut records: Vec<Option<Arc<Record>>>,
    ) -> Self {
        let mut obstacles = Obstacles::default();
        for (index, (step, record)) in steps.iter().zip(&mut records).enumerate() {
            // What has run once stays true, even if what it needs was too slow another time.
            let is_known = record.as_ref().is_some_and(|it| it.cause() != Some(Cause::Postponed));
            if obstacles.reach(index, step).is_some() {
                record.take_if(|_| !is_known);
            } else if let Some(record) = record {
                obstacles.note_end(index, record.halt.is_some(), record.has_changed_code);
            }
        }
        Self { snapshot, slices, steps, records, obstacles }
    }

    /// Why the statement that holds up a step did not run to its end.
    fn obstacle(&self, step: usize) -> Option<(usize, &values::Halt<Place>)> {
        let obstacle = self.obstacles.of(step)?;
        Some((obstacle, self.records[obstacle].as_ref()?.halt.as_ref()?))
    }

    /// Whether a statement during which the spot may run is held up for this cause.
    pub(super) fn is_held_up(&self, spot: &Spot, cause: Cause) -> bool {
        let steps = self.slices.steps_through(spot);
        steps.iter().any(|&step| self.obstacle(step).is_some_and(|(_, halt)| halt.cause == cause))
    }

    /// `None` while a statement that may run the spot has yet to be tried.
    pub(super) fn history(&self, spot: &Spot) -> Option<History<'_>> {
        let mut history = History { count: 0, glimpses: Vec::new() };
        let place = self.slices.place_of(spot);
        for step in self.slices.steps_through(spot) {
            let cause = self.obstacle(step).map(|(_, halt)| halt.cause);
            let record = match &self.records[step] {
                _ if cause == Some(Cause::Postponed) => return None,
                Some(record) => record,
                None if cause.is_some() => continue,
                None => return None,
            };
            let Ok(found) = record.sightings.binary_search_by_key(&place, |(place, _)| *place)
            else {
                continue;
            };
            let Sighting { count, glimpses } = &record.sightings[found].1;
            let statement = self.steps[step].statement.clone()?;
            let call = call_text(self.snapshot.text(), statement, spot.range.start);
            for glimpse in glimpses {
                let number = history.count + glimpse.pass.number;
                let pass = Pass { number, call: call.clone(), ..glimpse.pass.clone() };
                history.glimpses.push((pass, glimpse));
            }
            history.count += count;
        }
        Some(history)
    }
}

impl History<'_> {
    /// What the spot gave a name in the last pass. `name` is as it is written there.
    pub(super) fn holds(&self, name: &str) -> Option<Holds> {
        let identifier = |name: &'_ str| name.split('(').next().unwrap_or_default().to_owned();
        let mut written = self.glimpses.last()?.1.written.iter();
        written.rfind(|it| identifier(&it.name) == identifier(name)).map(|it| it.holds)
    }
}
