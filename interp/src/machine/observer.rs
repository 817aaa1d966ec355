//! Lets an [`Observer`] see each statement of the script begin and end, and stop the run.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::assignment::Place;
use super::statements::Flow;
use super::{Machine, Name};
use crate::code::{Action, Expr, Reach, Statement, Symbol};
use crate::error::{Error, ErrorKind, Outcome, Stop};
use crate::values::{Choice, Value};

/// The bytes that are kept of what one statement prints.
const MAX_OUTPUT: usize = 8000;
/// The most variables that tell one pass from another.
const MAX_COUNTERS: usize = 3;

/// Chooses the statements that [`observe`](crate::observe) runs, and sees them run.
pub trait Observer {
    /// The next statement of the top level to run; `None` ends the run.
    fn next_turn(&mut self) -> Option<Turn>;

    fn turn_ended(&mut self, ending: Ending);

    /// Asked around [`before`](Self::before). The turn fails as soon as it says no.
    fn goes_on(&mut self) -> bool {
        true
    }

    /// A statement of the script's own text begins, or the condition of a loop is tested.
    fn before(&mut self, _moment: &mut Moment<'_, '_>) {}

    /// A statement of the script's own text that has no blocks has ended without a failure.
    fn after(&mut self, _moment: &mut Moment<'_, '_>) {}
}

/// The run of one statement of the top level.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Turn {
    /// Its bytes in the script.
    pub statement: Range<usize>,
    /// Without this, what is shown is not even written out.
    pub keeps_output: bool,
    /// Whether to find out [`Ending::has_changed_code`], which takes a look at every variable.
    pub compares_code: bool,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ending {
    pub failure: Option<Failure>,
    /// Whether it has made, replaced or moved a procedure.
    pub has_changed_code: bool,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    pub error: Error,
    /// The first byte of the innermost statement of the script's own text that was running.
    pub statement: Option<usize>,
    /// The loop variables there, as in [`Moment::counters`].
    pub counters: Vec<(String, i64)>,
    /// Whether Singular may let pass what the error objects to.
    pub is_doubtful: bool,
    /// Why Singular might not have failed, in words that follow "it depends on".
    pub arbitrary: Option<String>,
}

/// The state of a run, just before or just after a statement.
pub struct Moment<'a, 'h> {
    pub(crate) machine: &'a mut Machine<'h>,
    pub(crate) start: usize,
    pub(crate) trace: &'a Trace,
    pub(crate) stored: &'a [Place],
    pub(crate) printed: &'a Printed,
}

pub(crate) struct Observation<'h> {
    pub observer: &'h mut dyn Observer,
    pub trace: Trace,
}

/// What the running statements have done so far, the innermost last.
#[derive(Default)]
pub(crate) struct Trace {
    stored: Vec<Place>,
    printed: Vec<Printed>,
    /// The variables of the loops and the parameters of the procedures, each with its level.
    counters: Vec<(Symbol, usize)>,
    /// By the first byte of each loop.
    counters_of_loops: FxHashMap<usize, Rc<[Symbol]>>,
    /// Where the failure that is on its way out began.
    pub failure: Option<FailedStatement>,
}

pub(crate) struct FailedStatement {
    pub start: usize,
    pub counters: Vec<(String, i64)>,
    pub choice: Option<Choice>,
}

/// What a statement has printed, in the procedures that it called too.
#[derive(Default)]
pub(crate) struct Printed {
    /// Its beginning.
    pub text: String,
    pub is_cut: bool,
    pub lines: usize,
    pub choice: Option<Choice>,
    /// The value that it shows, if that is all that it prints.
    pub value: Option<Value>,
}

impl Turn {
    pub fn new(statement: Range<usize>) -> Self {
        Self { statement, ..Self::default() }
    }
}

impl Printed {
    fn keep(&mut self, text: &str) {
        let room = if self.is_cut { 0 } else { MAX_OUTPUT - self.text.len() };
        let end = (0..=room.min(text.len())).rfind(|&end| text.is_char_boundary(end));
        self.text.push_str(&text[..end.unwrap_or(0)]);
        self.is_cut |= text.len() > room;
    }

    fn take_in(&mut self, inner: &Self) {
        self.keep(&inner.text);
        self.is_cut |= inner.is_cut;
        self.lines += inner.lines;
        self.choice = Choice::either(self.choice, inner.choice);
    }
}

impl Trace {
    /// The innermost of the counters that hold an `int`, with their values.
    pub(crate) fn counter_values(&self, machine: &Machine<'_>) -> Vec<(String, i64)> {
        let mut values: Vec<(String, i64)> = Vec::new();
        // A recursion repeats the same few names many times.
        for &(symbol, level) in self.counters.iter().rev().take(8 * MAX_COUNTERS) {
            let bindings = &machine.slots[symbol.index()].bindings;
            let binding = bindings.iter().rfind(|binding| binding.level == level);
            let name = machine.symbols.name(symbol);
            if let Some(Value::Int(value)) = binding.map(|binding| binding.value.plain())
                && values.len() < MAX_COUNTERS
                && values.iter().all(|(other, _)| **other != **name)
            {
                values.insert(0, (name.to_string(), *value));
            }
        }
        values
    }
}

impl Machine<'_> {
    pub(crate) fn trace(&mut self) -> Option<&mut Trace> {
        self.observation.as_mut().map(|observation| &mut observation.trace)
    }

    /// Runs a statement while there is an observer.
    pub(super) fn observed_action(&mut self, statement: &Statement) -> Outcome<Flow> {
        let Some(trace) = self.trace() else { return self.action(statement) };
        let (stored, counters) = (trace.stored.len(), trace.counters.len());
        let flow = match statement.is_observed {
            true => self.action_in_sight(statement, stored),
            false => self.action(statement),
        };
        if let Some(trace) = self.trace() {
            trace.stored.truncate(stored);
            // A parameter counts until the statement ends that has called its procedure.
            if !matches!(statement.action, Action::Parameter(_)) {
                trace.counters.truncate(counters);
            }
        }
        flow
    }

    fn action_in_sight(&mut self, statement: &Statement, first_stored: usize) -> Outcome<Flow> {
        let start = statement.span.start;
        if !matches!(statement.action, Action::Loop { .. }) {
            self.announce(start)?;
        }
        if matches!(statement.action, Action::If(..) | Action::Loop { .. }) {
            return self.action(statement).inspect_err(|_| self.note_failure(start));
        }
        let outer_choice = self.choices.output.take();
        self.trace().into_iter().for_each(|trace| trace.printed.push(Printed::default()));
        let flow = self.action(statement);
        let mut printed = self.trace().and_then(|trace| trace.printed.pop()).unwrap_or_default();
        printed.choice = self.choices.output;
        self.choices.output = Choice::either(outer_choice, printed.choice);
        if let Some(outer) = self.trace().and_then(|trace| trace.printed.last_mut()) {
            outer.take_in(&printed);
        }
        if flow.is_err() {
            self.note_failure(start);
            return flow;
        }
        self.note_plain_writes(&statement.action, first_stored);
        // While the observer has the machine, it does not see what it sets running itself.
        if let Some(mut observation) = self.observation.take() {
            let Observation { observer, trace } = &mut *observation;
            let stored = &trace.stored[first_stored..];
            observer.after(&mut Moment { machine: self, start, trace, stored, printed: &printed });
            self.observation = Some(observation);
        }
        flow
    }

    /// Tells the observer of the statement that starts at this byte.
    fn announce(&mut self, start: usize) -> Outcome<()> {
        self.check_observer()?;
        if let Some(mut observation) = self.observation.take() {
            let (Observation { observer, trace }, printed) =
                (&mut *observation, &Printed::default());
            observer.before(&mut Moment { machine: self, start, trace, stored: &[], printed });
            self.observation = Some(observation);
        }
        self.check_observer()
    }

    fn check_observer(&mut self) -> Outcome<()> {
        match self.observation.as_mut().is_none_or(|it| it.observer.goes_on()) {
            true => Ok(()),
            false => Err(Stop::new(ErrorKind::Unsupported, "the run was stopped".into())),
        }
    }

    pub(super) fn begin_loop(&mut self, repeat: &Statement) {
        if repeat.is_observed {
            self.counters_of(repeat).iter().for_each(|&symbol| self.add_counter(symbol));
        }
    }

    /// Comes before each test of a loop's condition.
    #[inline]
    pub(super) fn begin_pass(&mut self, repeat: &Statement) -> Outcome<()> {
        if repeat.is_observed { self.announce(repeat.span.start) } else { Ok(()) }
    }

    fn add_counter(&mut self, symbol: Symbol) {
        let level = self.binding(symbol.into()).map(|binding| binding.level);
        if let Some((trace, level)) = self.trace().zip(level) {
            trace.counters.push((symbol, level));
        }
    }

    /// What the step of a `for` changes. Of another loop, what its body changes of the names in its
    /// condition, or else what that body counts up or down.
    fn counters_of(&mut self, repeat: &Statement) -> Rc<[Symbol]> {
        let (Action::Loop { condition, step, body, .. }, Some(observation)) =
            (&repeat.action, &mut self.observation)
        else {
            return Rc::default();
        };
        let find = || {
            let mut found = Reach::of(step, &self.symbols).changed;
            if found.is_empty() {
                found = Reach::of(body, &self.symbols).changed;
                found.retain(|&symbol| compares(condition, symbol));
            }
            if found.is_empty() {
                found.extend(body.iter().filter_map(|it| incremented(&it.action)));
            }
            found.into()
        };
        observation.trace.counters_of_loops.entry(repeat.span.start).or_insert_with(find).clone()
    }

    /// Adds the variables that get their values without [`Machine::store`].
    fn note_plain_writes(&mut self, action: &Action, first_stored: usize) {
        let target = match action {
            Action::Assign(targets, _) => targets.first(),
            Action::Parameter(declaration) => declaration.names.first().map(|(name, _)| name),
            _ => None,
        };
        let symbol = match target {
            Some(Expr::Name(symbol)) => Some(*symbol),
            _ => incremented(action),
        };
        let Some((symbol, trace)) = symbol.zip(self.trace()) else { return };
        if trace.stored[first_stored..].iter().all(|place| place.name.symbol != symbol) {
            trace.stored.push(Name::from(symbol).into());
        }
        if matches!(action, Action::Parameter(_)) {
            self.add_counter(symbol);
        }
    }

    fn note_failure(&mut self, start: usize) {
        let Some(observation) = &self.observation else { return };
        if observation.trace.failure.is_none() {
            let counters = observation.trace.counter_values(self);
            let failure = FailedStatement { start, counters, choice: self.influence() };
            self.trace().into_iter().next().map(|trace| trace.failure.insert(failure));
        }
    }

    pub(super) fn note_stored(&mut self, place: impl FnOnce() -> Place) {
        if let Some(trace) = self.trace() {
            trace.stored.push(place());
        }
    }

    pub(super) fn note_printed(&mut self, text: &str) {
        if let Some(printed) = self.trace().and_then(|trace| trace.printed.last_mut()) {
            printed.keep(text);
            printed.lines += text.bytes().filter(|&byte| byte == b'\n').count();
        }
    }

    /// Comes before the only value of a statement is printed.
    pub(super) fn note_shown(&mut self, statement: &Statement, value: &Value) {
        if let Some(printed) = self.trace().and_then(|trace| trace.printed.last_mut())
            && statement.is_observed
            && printed.text.is_empty()
        {
            printed.value = Some(value.clone());
        }
    }

    /// Does `work`. If it fails, the settings and the current ring are as before, so that the
    /// statements which do not depend on it can run as if it had been left out.
    pub(crate) fn or_left_out(
        &mut self,
        work: impl FnOnce(&mut Self) -> Outcome<()>,
    ) -> Outcome<()> {
        // A further owner of the ring would change what `kill` does with it.
        let ring = (self.ring.as_ref())
            .map(|it| (Rc::downgrade(&it.ring), it.name.clone(), it.level, it.choice));
        let settings = self.settings.clone();
        work(self).inspect_err(|_| {
            self.set_ring(ring.and_then(|(ring, name, level, choice)| {
                Some(super::NamedRing { ring: ring.upgrade()?, name, level, choice })
            }));
            self.settings = settings;
        })
    }

    /// Does `work` for an observer, and says whether it may have changed the rest of the run.
    pub(crate) fn aside<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let (side_effects, settings) = (self.side_effects, self.settings.clone());
        let output = self.choices.output;
        let result = work(self);
        (self.settings, self.choices.output) = (settings, output);
        (result, self.side_effects != side_effects)
    }
}

fn incremented(action: &Action) -> Option<Symbol> {
    let Action::Show(expressions) = action else { return None };
    let [Expr::Increment(target, _)] = &expressions[..] else { return None };
    if let Expr::Name(symbol) = **target { Some(symbol) } else { None }
}

fn compares(condition: &Expr, name: Symbol) -> bool {
    match condition {
        Expr::Name(symbol) => *symbol == name,
        Expr::Not(inner) | Expr::Negate(inner) => compares(inner, name),
        Expr::Chain(first, rest) => {
            compares(first, name) || rest.iter().any(|(_, next)| compares(next, name))
        }
        _ => false,
    }
}
