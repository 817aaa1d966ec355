//! The answers for each value that a loop or a procedure gives a name or an expression.
//!
//! Each is computed as soon as the run has reached its value, so a pass that never ends costs only
//! those after it. Certificates come last, so that none holds up an answer.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::OnceLock;

use lasker_interp::Target;
use serde::{Deserialize, Serialize};

use super::probe::Probe;
use super::schedule::{self, Obstacles, Schedule};
use super::walk::Walk;
use super::{Cause, Event, Fault, Request, host_for, respond};
use crate::answer::CertificateState;
use crate::answer::passes::{Pass, PrimeChange};
use crate::wording::clipped;

/// Of more passes than this, the editor gets the first ones and the last.
const MAX_IN_EDITOR: u64 = 100;
const CALL_WIDTH: usize = 40;

/// Frames the usual events, which are about the pass that has begun last.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum PassEvent {
    Begun(Pass),
    Compared(PrimeChange),
    /// How many passes there were. All have their answers, and only certificates follow.
    Counted(u64),
}

pub(super) fn run(
    request: &Request,
    probe: &Probe,
    send: &(dyn Fn(Event) + Sync),
) -> Result<(), Fault> {
    let mut host = host_for(request);
    host.prepare()?;
    let slices = lasker_interp::slices_on(&lasker_syntax::parse(&request.source), &mut host);
    let (spots, sought) = probe.resolve(&slices)?;
    let at = request.operation.at();
    let wanted: Vec<_> = spots.iter().flat_map(|spot| slices.steps_for(spot, at)).collect();
    let (due, is_single) = match probe {
        Probe::OnePass(_, number) => (*number..number + 1, true),
        Probe::Passes(_) => (1..u64::MAX, false),
        _ => (1..MAX_IN_EDITOR, spots.iter().all(|spot| !spot.is_nested)),
    };
    let walk = Walk {
        request,
        schedule: Schedule::new(&schedule::steps(&slices), &wanted, &Obstacles::default()),
        starts: spots.iter().map(|spot| spot.range.start).collect(),
        sought,
        is_single,
        due,
    };
    let proven = OnceCell::new();
    let mut passes = Passes { walk: &walk, send, proven, uncertified: Vec::new(), earlier: None };
    let end = walk.visit_all(&mut |pass, target, files| {
        send(Event::Read(files.clone()));
        passes.answer(pass, target)
    });
    send(Event::Read(end.files));
    match (end.fault, end.count) {
        (Some(fault), 0) => return Err(fault),
        (None, 0) => return Err(Fault::new(Cause::NoTarget, "the run never gives it a value")),
        (Some(fault), _) => send(Event::Failed(fault)),
        (None, _) => {}
    }
    if !walk.is_single {
        send(Event::Pass(PassEvent::Counted(end.count)));
    }
    for (pass, target) in std::mem::take(&mut passes.uncertified) {
        send(Event::Pass(PassEvent::Begun(pass.clone())));
        respond(request, &target, None, &|| passes.proven_target(&pass), send)?;
    }
    Ok(())
}

struct Passes<'a> {
    walk: &'a Walk<'a>,
    send: &'a (dyn Fn(Event) + Sync),
    /// The values of a second walk, which a certificate asks for, and how that ended.
    proven: OnceCell<(HashMap<u64, Target>, Option<Fault>)>,
    uncertified: Vec<(Pass, Target)>,
    /// The pass that was answered last, and its primes.
    earlier: Option<(u64, Vec<Vec<String>>)>,
}

impl Passes<'_> {
    fn answer(&mut self, pass: Pass, target: Target) -> Result<(), Fault> {
        let (request, send) = (self.walk.request, self.send);
        if self.walk.is_single {
            return respond(request, &target, None, &|| self.proven_target(&pass), send);
        }
        send(Event::Pass(PassEvent::Begun(pass.clone())));
        let primes = OnceLock::new();
        let uncertified = |mut event: Event| {
            if let Event::Answer(answer) = &mut event {
                answer.certificate = CertificateState::NotTried;
                let _ = primes.set(answer.content.listed_primes());
            }
            send(event)
        };
        let not_yet = || Err(Fault::new(Cause::NoTarget, "certificates come last"));
        let at_once = Request { certify: false, ..request.clone() };
        respond(&at_once, &target, None, &not_yet, &uncertified)?;
        let primes = primes
            .into_inner()
            .flatten()
            .map(|all| all.into_iter().map(|it| it.prime).collect::<Vec<_>>());
        let (number, earlier) = self.earlier.take().unwrap_or_default();
        if let Some(primes) = primes {
            if number + 1 == pass.number {
                send(Event::Pass(PassEvent::Compared(change(&target, earlier, &primes))));
            }
            self.earlier = Some((pass.number, primes));
        }
        if request.certify {
            self.uncertified.push((pass, target));
        }
        Ok(())
    }

    fn proven_target(&self, pass: &Pass) -> Result<Target, Fault> {
        let (targets, fault) = self.proven.get_or_init(|| {
            let mut targets = HashMap::new();
            let end = self.walk.visit_all(&mut |pass, target, _| {
                targets.insert(pass.number, target);
                Ok(())
            });
            (targets, end.fault)
        });
        let missing = || Fault::new(Cause::NoTarget, "a second run has no such pass");
        targets.get(&pass.number).cloned().ok_or_else(|| fault.clone().unwrap_or_else(missing))
    }
}

/// One prime may be given by other generators in another pass.
fn change(target: &Target, earlier: Vec<Vec<String>>, primes: &[Vec<String>]) -> PrimeChange {
    let mut new: Vec<_> = primes.iter().filter(|it| !earlier.contains(it)).cloned().collect();
    let mut lost: Vec<_> = earlier.into_iter().filter(|it| !primes.contains(it)).collect();
    new.retain(|prime| {
        let same = lost.iter().position(|old| target.is_same_ideal(old, prime) == Some(true));
        same.map(|index| lost.remove(index)).is_none()
    });
    PrimeChange { new, lost }
}

/// How a pass names the statement of the top level that led to a spot, unless that stands in it.
pub(crate) fn call_text(script: &str, statement: Range<usize>, spot: usize) -> Option<String> {
    let first_line =
        script[statement.clone()].lines().next().filter(|_| !statement.contains(&spot));
    first_line.map(|line| clipped(line.trim_end(), CALL_WIDTH))
}
