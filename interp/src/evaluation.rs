//! Finds the ideal or module that a command acts on, by running what it depends on.

use std::rc::Rc;

use crate::code::{self, Source, TopLevel, stem};
use crate::error::{Error, ErrorKind, Outcome, Stop};
use crate::host::Host;
use crate::machine::{Machine, Sink};
use crate::outline::{Outline, Plan, Selector};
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
    let statements = code::top_level(&parse);
    let outline = Outline::of(source, &statements);
    let source = Rc::new(Source { library: None, text: source.to_owned() });
    let plan = outline
        .plan(selector, at)
        .ok_or_else(|| no_target("no ideal or module is declared there".to_owned()))?;
    let mut attempt = |plan: &Plan| follow(plan, &statements, &source, at, Machine::new(host));
    let target = attempt(&plan).or_else(|stop| match outline.widened(&plan) {
        // A library's procedure may have left behind the name or the ring that is missing.
        Some(wider) if matches!(stop.0.kind, ErrorKind::NoTarget | ErrorKind::Script) => {
            attempt(&wider).map(|target| Target { used_exports: true, ..target }).map_err(|_| stop)
        }
        _ => Err(stop),
    });
    Ok(target?)
}

fn no_target(message: String) -> Stop {
    Stop::new(ErrorKind::NoTarget, message)
}

fn follow(
    plan: &Plan,
    statements: &[TopLevel],
    source: &Rc<Source>,
    at: Option<&str>,
    mut machine: Machine<'_>,
) -> Outcome<Target> {
    machine.sink = Sink::Nowhere;
    let end = plan.after.map_or(statements.len(), |after| after + 1);
    plan.statements
        .range(..end)
        .try_for_each(|&index| machine.run_top_level(&statements[index], source))?;
    let mut target = find(&machine, plan.name.as_deref())?;
    plan.statements
        .range(end..)
        .try_for_each(|&index| machine.run_top_level(&statements[index], source))?;
    if let Some(at) = at {
        target.set_centre(&mut machine, at)?;
    }
    target.used_random = machine.settings.used_random;
    Ok(target)
}

/// The global variable of this name, if possible in the current ring, or the last ideal or module.
fn find(machine: &Machine<'_>, name: Option<&str>) -> Outcome<Target> {
    let all = machine.bindings();
    let is_target = |value: &Value| matches!(value.kind(), Type::Ideal | Type::Module);
    let named = || all.iter().filter(|(other, _)| Some(&**other) == name);
    // A declaration may name a family, or compute its index: `I(1..3)`, `I(k)`.
    let is_computed = |name: &str| {
        name[stem(name).len()..].contains(|c: char| !c.is_ascii_digit() && !"()".contains(c))
    };
    let of_family =
        |other: &str| name.is_none_or(|name| stem(name) == stem(other) && is_computed(name));
    let found = named()
        .find(|(_, binding)| machine.current().is_some_and(|ring| binding.is_of(ring)))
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
