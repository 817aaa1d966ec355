//! Runs the statements that an [`Observer`] chooses, and answers what it asks on the way.

use std::rc::Rc;

use itertools::Itertools;
use lasker_analysis::builtins::Latitude;

use crate::algebra::{BaseRing, Grid};
use crate::code::{self, PackageId, Source, stem};
use crate::error::{Error, ErrorKind, Ground, Outcome, Stop, inert};
use crate::host::Host;
use crate::machine::{
    Binding, Ending, Failure, Machine, Moment, Observation, Observer, Place, Sink, Trace,
};
use crate::printing::{Brief, Briefer, Printer, betti_table};
use crate::target::Target;
use crate::values::{Choice, Settled, Step, Type, Value};

/// Wide enough that no entry of a matrix gives way to its name.
const PAGE_WIDTH: i64 = 1 << 15;

/// Why Singular could rightly have another value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Caveat {
    pub kind: CaveatKind,
    /// Words that follow "it depends on".
    pub reason: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CaveatKind {
    Random,
    /// The clock, or the memory in use.
    Moment,
    /// A choice that is not unique.
    Choice,
}

/// A variable, or a part of one, that a statement has given a value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// With the indices that it had: `L[3]`, `I(2)`.
    pub name: String,
    pub ty: Type,
    pub brief: Option<Brief>,
    pub caveat: Option<Caveat>,
}

/// What a statement has printed, in the procedures that it called too.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Printout {
    /// Of a long one, the beginning.
    pub text: String,
    pub is_cut: bool,
    /// Of the whole.
    pub lines: usize,
    /// The value that it shows, if that is all that it prints.
    pub value: Option<Brief>,
    pub caveat: Option<Caveat>,
}

/// All of a value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Description {
    pub type_name: String,
    pub text: String,
    pub caveat: Option<Caveat>,
    /// Why Singular could write the same value with other generators or in another order.
    pub form: Option<String>,
}

/// A piece of the statement at a [`Moment`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Phrase {
    pub text: String,
    /// The name of the call in whose arguments it stands, and the first of those. In `imap(r, I)`
    /// and in the call of a map, a name means what it does in another ring.
    pub call: Option<(String, String)>,
}

/// Runs statements of `source` in one state, up to the last that `observer` asks for. After a
/// statement that fails, those that do not depend on it may still run. Nothing is printed to the host.
pub fn observe(source: &str, host: &mut dyn Host, observer: &mut dyn Observer) {
    let parse = lasker_syntax::parse(source);
    let statements = code::top_level(&parse);
    let source = Rc::new(Source { is_observed: true, ..Source::script(source.to_owned()) });
    let mut machine = Machine::new(host);
    machine.sink = Sink::Nowhere;
    let bad_start = machine.start().err().map(|stop| stop.0.message);
    machine.observation = Some(Box::new(Observation { observer, trace: Trace::default() }));
    while let Some(turn) = machine.observation.as_mut().and_then(|it| it.observer.next_turn()) {
        machine.sink = if turn.keeps_output { Sink::Observer } else { Sink::Nowhere };
        let code = turn.compares_code.then(|| machine.held_code());
        let [first, end] = [turn.statement.start, turn.statement.end]
            .map(|at| statements.partition_point(|statement| statement.range.start < at));
        let result = machine.or_left_out(|machine| {
            if let Some(message) = &bad_start {
                return Err(Stop::forbidden(format!("the start-up file stops: {message}")));
            }
            statements[first..end].iter().try_for_each(|it| machine.run_top_level(it, &source))
        });
        let place = machine.trace().and_then(|trace| trace.failure.take());
        let failure = result.err().map(|stop| Failure {
            is_doubtful: stop.0.ground == Ground::Doubtful,
            error: stop.into(),
            statement: place.as_ref().map(|place| place.start),
            arbitrary: place.as_ref().and_then(|it| it.choice).map(|choice| choice.to_string()),
            counters: place.map(|place| place.counters).unwrap_or_default(),
        });
        let has_changed_code = code.is_some_and(|code| code != machine.held_code());
        if let Some(observation) = &mut machine.observation {
            observation.observer.turn_ended(Ending { failure, has_changed_code });
        }
    }
}

impl Phrase {
    pub fn new(text: String, call: Option<(String, String)>) -> Self {
        Self { text, call }
    }
}

impl From<Choice> for Caveat {
    fn from(choice: Choice) -> Self {
        let kind = match choice.latitude {
            Latitude::Chance => CaveatKind::Random,
            Latitude::Moment => CaveatKind::Moment,
            _ => CaveatKind::Choice,
        };
        Self { kind, reason: choice.to_string() }
    }
}

impl Moment<'_, '_> {
    /// The first byte of the statement.
    pub fn start(&self) -> usize {
        self.start
    }

    /// What tells this pass from others: the innermost variables of the running loops, and `int`
    /// parameters of the running procedures.
    pub fn counters(&self) -> Vec<(String, i64)> {
        self.trace.counter_values(self.machine)
    }

    /// `typeset` sets a polynomial that is given in Singular's long syntax.
    pub fn written(&mut self, typeset: fn(&str) -> String) -> Vec<Written> {
        const MOST: usize = 8;
        let written = |place: &Place| {
            let binding = self.machine.binding(place.name)?;
            let (whole, choice) = (binding.value.clone(), binding.choice);
            let ring = self.machine.current();
            let value = place.path.iter().try_fold(whole, |it, step| it.part(step, ring)).ok()?;
            Some(Written {
                name: name_of(self.machine, place),
                ty: value.kind(),
                brief: Briefer { ring, typeset }.brief(&value),
                caveat: Choice::either(choice, marks(&value).0).map(Caveat::from),
            })
        };
        self.stored.iter().take(MOST).filter_map(written).collect()
    }

    pub fn printout(&self, typeset: fn(&str) -> String) -> Option<Printout> {
        let (printed, ring) = (self.printed, self.machine.current());
        // A string is shown without its quotes, and a procedure's own `print` is its own affair.
        let value = (printed.value.as_ref())
            .filter(|value| !matches!(value.plain(), Value::String(_) | Value::Record(_)));
        (!printed.text.is_empty()).then(|| Printout {
            text: inert(&printed.text),
            is_cut: printed.is_cut,
            lines: printed.lines,
            value: value.and_then(|value| Briefer { ring, typeset }.brief(value)),
            caveat: printed.choice.map(Caveat::from),
        })
    }

    /// The variable that the statement has given a value, of those that `name` may mean as it is
    /// written there: `I(3)` for `I(k)`.
    pub fn written_name(&self, name: &str) -> Option<String> {
        let stored = self.stored.iter().map(|place| self.machine.text(place.name));
        let of_family = stored.filter(|own| stem(own) == stem(name));
        let is_member = |text: &str| text.chars().all(|c| c.is_ascii_digit() || "(),-".contains(c));
        let is_exact = name != stem(name) && is_member(&name[stem(name).len()..]);
        let meant = of_family.filter(|own| !is_exact || **own == *name);
        meant.max_by_key(|own| **own == *name).map(|own| own.to_string())
    }

    /// A variable that [`written_name`](Self::written_name) gave, as an ideal or module.
    pub fn written_target(&self, name: &str) -> Result<Target, Error> {
        let stored = self.stored.iter().find(|place| *self.machine.text(place.name) == *name);
        let binding = stored.and_then(|place| self.machine.binding(place.name));
        let gone = || Stop::new(ErrorKind::NoTarget, format!("`{name}` has no value here"));
        Ok(Target::of(self.machine, name, binding.ok_or_else(gone)?)?)
    }

    /// The value of an expression as an ideal or module, and whether to evaluate it may have changed
    /// the rest of the run.
    pub fn evaluated_target(&mut self, phrase: &Phrase) -> (Result<Target, Error>, bool) {
        let (target, has_disturbed) = self.in_ring_of(phrase, |it| target_of(it, &phrase.text));
        (target.map_err(Error::from), has_disturbed || has_increment(&phrase.text))
    }

    /// Evaluates the ideal that [`Target::localize`] will use, and says whether that may have
    /// changed the rest of the run.
    pub fn set_centre(&mut self, target: &mut Target, at: &str) -> (Result<(), Error>, bool) {
        let (result, has_disturbed) = self.machine.aside(|machine| {
            target.set_centre(machine, at)?;
            target.used_random |= machine.settings.used_random;
            Outcome::Ok(())
        });
        (result.map_err(Error::from), has_disturbed || has_increment(at))
    }

    /// The variable that a name means here. It may have indices that call nothing, as `I(k + 1)`.
    pub fn describe(&mut self, phrase: &Phrase) -> Option<Description> {
        self.in_ring_of(phrase, |machine| describe(machine, &phrase.text)).0
    }

    fn in_ring_of<T>(
        &mut self,
        phrase: &Phrase,
        work: impl FnOnce(&mut Machine<'_>) -> T,
    ) -> (T, bool) {
        self.machine.aside(|machine| match source_ring(machine, phrase) {
            Some(ring) => machine.in_ring(&ring, work),
            None => work(machine),
        })
    }
}

impl Target {
    /// The same with a copy of its ring, which a script that goes on can neither change nor miss.
    pub fn detached(self) -> Self {
        Self { base: Rc::new(BaseRing::clone(&self.base)), ..self }
    }

    /// Whether two lists of generators, as its answers give them, mean the same ideal of its ring.
    /// `None` if one cannot be read there.
    pub fn is_same_ideal(&self, one: &[String], other: &[String]) -> Option<bool> {
        struct Nobody;
        impl Host for Nobody {
            fn print(&mut self, _: &str) {}
        }
        let mut host = Nobody;
        let mut machine = Machine::new(&mut host);
        machine.enter_global_ring("basering".into(), Rc::new(BaseRing::clone(&self.base)));
        let mut is_inside = |part: &[String], whole: &[String]| {
            let [part, whole] = [part, whole].map(|it| it.iter().map(|g| format!(",{g}")).join(""));
            let rest = format!("size(reduce(ideal(0{part}), std(ideal(0{whole}))))");
            Some(machine.evaluate_text(&rest).ok()?.as_int().ok()? == 0)
        };
        Some(is_inside(one, other)? && is_inside(other, one)?)
    }
}

/// The value of an expression here. A list of polynomials or vectors stands for what it generates.
pub(crate) fn target_of(machine: &mut Machine<'_>, expression: &str) -> Outcome<Target> {
    let name = expression.split_whitespace().collect::<Vec<_>>().join(" ");
    let (value, choice) = machine.apart(|machine| machine.evaluate_text(expression));
    let value = match value? {
        Value::Several(values) => {
            let kind =
                if values.iter().any(Value::holds_vectors) { Type::Module } else { Type::Ideal };
            let ring = machine.current();
            Value::initial(kind, ring)?.assigned(Value::Several(values), ring)?
        }
        Value::None => {
            return Err(Stop::new(ErrorKind::NoTarget, format!("`{name}` has no value")));
        }
        single => single,
    };
    let ring = machine.ring().ok().map(|ring| Rc::downgrade(&ring));
    let binding = Binding { value, level: 0, package: PackageId::TOP, ring, serial: 0, choice };
    Target::of(machine, &name, &binding)
}

fn has_increment(text: &str) -> bool {
    text.contains("++") || text.contains("--")
}

fn source_ring(machine: &mut Machine<'_>, phrase: &Phrase) -> Option<Rc<BaseRing>> {
    let (callee, first) = phrase.call.as_ref()?;
    let mut variable = |name: &str| {
        let name = machine.intern(name).into();
        Some(machine.binding(name)?.value.plain().clone())
    };
    match (&**callee, variable(callee)) {
        ("imap" | "fetch" | "preimage", _) => variable(first)?.as_ring().ok(),
        (_, Some(Value::Map(map))) => Some(machine.source_of(&map)),
        _ => None,
    }
}

fn name_of(machine: &Machine<'_>, place: &Place) -> String {
    let steps = place.path.iter().map(|step| match step {
        Step::Item(index) => format!("[{index}]"),
        Step::Entry(row, column) => format!("[{row},{column}]"),
        Step::Member(member) => format!(".{member}"),
    });
    inert(&(machine.text(place.name).to_string() + &steps.collect::<String>()))
}

/// The choice that a value rests on, and the one that only its form rests on.
fn marks(value: &Value) -> (Option<Choice>, Option<Choice>) {
    let (mut of_value, mut of_form) = (None, None);
    value.visit_marks(&mut |part, mark| {
        let is_settled = match part.kind() {
            Type::Ideal | Type::Module | Type::Resolution => mark.has_span(),
            Type::List => matches!(mark.settled, Settled::Count),
            Type::IntVec => value.kind() == Type::List && matches!(mark.settled, Settled::Count),
            _ => false,
        };
        let choice = if is_settled { &mut of_form } else { &mut of_value };
        *choice = Choice::either(*choice, Some(mark.choice));
    });
    (of_value, of_form)
}

fn describe(machine: &mut Machine<'_>, written: &str) -> Option<Description> {
    let name = match written.strip_prefix(stem(written)).filter(|indices| !indices.is_empty()) {
        Some(indices) => {
            let indices = machine.apart(|machine| machine.evaluate_text(indices)).0.ok()?;
            format!("{}({})", stem(written), machine.printer().string(&indices))
        }
        None => written.to_owned(),
    };
    let variable = machine.intern(&name).into();
    let binding = machine.variable(variable).filter(|binding| binding.serial > 0)?;
    let (value, choice) = (binding.value.clone(), binding.choice);
    let printer = Printer { page_width: PAGE_WIDTH, ..machine.printer() };
    let mut text = match value.plain() {
        Value::None | Value::Proc(_) | Value::Package(_) => return None,
        Value::IntMat(_) | Value::Matrix(_) | Value::SparseMatrix(_) | Value::Module(_) => {
            betti_text(&value).unwrap_or_else(|| printer.printed(&value, &name))
        }
        Value::Vector(_) => printer.printed(&value, &name),
        _ => printer.shown(&value, &name),
    };
    if value.kind() == Type::Resolution {
        let numbers = machine.apart(|machine| machine.evaluate_text(&format!("betti({name})"))).0;
        text.extend(numbers.ok().as_ref().and_then(betti_text).map(|table| format!("\n{table}")));
    }
    let (of_value, of_form) = marks(&value);
    Some(Description {
        type_name: inert(value.type_name()),
        text: inert(text.trim_end()),
        caveat: Choice::either(choice, of_value).map(Caveat::from),
        form: of_form.map(|choice| choice.to_string()),
    })
}

/// The table of what `betti` gave.
fn betti_text(value: &Value) -> Option<String> {
    let (Value::IntMat(numbers), Some(shift)) = (value.plain(), value.attribute("rowShift")) else {
        return None;
    };
    Some(betti_table(&Grid::clone(numbers), shift.as_int().ok()?))
}
