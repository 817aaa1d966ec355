//! Finds the ideal or module that a command acts on, by running what it depends on.

use std::rc::Rc;

use lasker_analysis::slices::{Goal, Need, Slice};
use lasker_syntax::ast::{Command, Stmt};

use crate::code::{self, Source, TopLevel, stem};
use crate::error::{Error, ErrorKind, Outcome, Stop, inert};
use crate::host::Host;
use crate::machine::{Machine, Sink};
use crate::observation::target_of;
use crate::slicing::{Selector, slices_on};
use crate::target::Target;
use crate::values::{Type, Value};

/// Runs the statements that the target depends on, printing nothing. `at` is the ideal that
/// [`Target::localize`] will use: generators, or a name of the script.
pub fn evaluate(
    source: &str,
    selector: &Selector,
    at: Option<&str>,
    host: &mut dyn Host,
) -> Result<Target, Error> {
    let parse = lasker_syntax::parse(source);
    let slice = slices_on(&parse, host)
        .slice(selector.goal(), at)
        .ok_or_else(|| no_target("no ideal or module is declared there".to_owned()))?;
    let statements = code::top_level(&parse);
    let mut run = Run::new(source, host);
    let steps = steps(&slice, &statements);
    let is_before = |step: &Step| slice.after.is_none_or(|after| step.0.range.start < after);
    let (before, after) = steps.split_at(steps.partition_point(is_before));
    run.follow(before)?;
    let prefers_current_ring = *selector != Selector::Last;
    let target = find(&run.machine, slice.name.as_deref(), prefers_current_ring)?;
    run.follow(after)?;
    Ok(run.complete(target, at)?)
}

/// The same for the value of an expression at the end of the script.
pub fn evaluate_expression(
    source: &str,
    expression: &str,
    at: Option<&str>,
    host: &mut dyn Host,
) -> Result<Target, Error> {
    let alone = lasker_syntax::parse(&format!("list({expression}\n);"));
    if alone.tree().statements().count() != 1 || !alone.errors().is_empty() {
        return Err(no_target(format!("`{expression}` is not an expression")).into());
    }
    let parse = lasker_syntax::parse(source);
    let mut statements = code::top_level(&parse);
    statements.truncate(statements.iter().take_while(|it| !is_quit(it)).count());
    // It needs what it would need as the last statement.
    let script = &source[..statements.last().map_or(0, |last| last.range.end)];
    let extended = lasker_syntax::parse(&format!("{script}\n;list({expression}\n);"));
    let goal = Goal::Statement(script.len() + "\n;".len());
    let steps = match slices_on(&extended, host).slice(goal, at) {
        Some(slice) => steps(&slice, &statements),
        // A syntax error has swallowed it, and the run will say which.
        None => statements.iter().map(|statement| (statement, Need::Known)).collect(),
    };
    let mut run = Run::new(source, host);
    run.follow(&steps)?;
    let target = target_of(&mut run.machine, expression).map_err(|mut stop| {
        if stop.0.kind != ErrorKind::NoTarget {
            stop.0.message = format!("cannot evaluate `{}`: {}", inert(expression), stop.0.message);
        }
        stop
    })?;
    Ok(run.complete(target, at)?)
}

fn is_quit(statement: &TopLevel) -> bool {
    matches!(&statement.node, Some(Stmt::Command(it)) if it.command() == Command::Quit)
}

type Step<'a> = (&'a TopLevel<'a>, Need);

fn steps<'a>(slice: &Slice, statements: &'a [TopLevel<'a>]) -> Vec<Step<'a>> {
    let first_from = |at| statements.partition_point(|statement| statement.range.start < at);
    let within = |(range, need): &(std::ops::Range<usize>, Need)| {
        let need = *need;
        statements[first_from(range.start)..first_from(range.end)].iter().map(move |it| (it, need))
    };
    slice.statements.iter().flat_map(within).collect()
}

struct Run<'h> {
    machine: Machine<'h>,
    source: Rc<Source>,
    /// Whether a statement that the slices could not see through has made or moved a procedure.
    has_code_changed: bool,
}

impl<'h> Run<'h> {
    fn new(source: &str, host: &'h mut dyn Host) -> Self {
        let mut machine = Machine::new(host);
        machine.sink = Sink::Nowhere;
        let source = Rc::new(Source::script(source.to_owned()));
        Self { machine, source, has_code_changed: false }
    }

    fn complete(&mut self, mut target: Target, at: Option<&str>) -> Outcome<Target> {
        if let Some(at) = at {
            target.set_centre(&mut self.machine, at)?;
        }
        target.used_random = self.machine.settings.used_random;
        Ok(target)
    }

    fn follow(&mut self, steps: &[Step]) -> Outcome<()> {
        for alike in steps.chunk_by(|one, next| one.1 == next.1) {
            let need = alike[0].1;
            if need == Need::IfCodeChanged && !self.has_code_changed {
                continue;
            }
            let is_watched = need == Need::Unknown && !self.has_code_changed;
            let before = is_watched.then(|| self.machine.held_code());
            for (statement, _) in alike {
                self.machine.run_top_level(statement, &self.source)?;
            }
            self.has_code_changed |= before.is_some_and(|code| code != self.machine.held_code());
        }
        Ok(())
    }
}

fn no_target(message: String) -> Stop {
    Stop::new(ErrorKind::NoTarget, message)
}

/// The global variable of this name, or else the last ideal or module. Of several, it is the one
/// that was declared last, unless that of the current ring is preferred.
fn find(machine: &Machine<'_>, name: Option<&str>, prefers_current_ring: bool) -> Outcome<Target> {
    let all = machine.bindings();
    let is_target = |value: &Value| matches!(value.kind(), Type::Ideal | Type::Module);
    let named = || all.iter().filter(|(other, _)| Some(&**other) == name);
    // A declaration may name a family, or compute its index: `I(1..3)`, `I(k)`.
    let is_computed = |name: &str| {
        name[stem(name).len()..].contains(|c: char| !c.is_ascii_digit() && !"()".contains(c))
    };
    let of_family =
        |other: &str| name.is_none_or(|name| stem(name) == stem(other) && is_computed(name));
    let preferred = machine.current().filter(|_| prefers_current_ring);
    let found = named()
        .find(|(_, binding)| preferred.is_some_and(|ring| binding.is_of(ring)))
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
    Target::of(machine, name, binding)
}
