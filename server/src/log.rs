//! The log on standard error, which editors show in their output channel.
//!
//! It has a line for each event, and for the beginning and the end of each span. When a process is
//! done, or meets a limit, it adds where its time went.

use std::fmt::{self, Write as _};
use std::io::{self, Write as _};
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};
use std::{env, iter, process};

use tracing::field::Field;
use tracing::span::{Attributes, Id};
use tracing::{Event, Level, Metadata, Subscriber};
use tracing_subscriber::filter::Targets;
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};
use tracing_subscriber::registry::LookupSpan;

use crate::failure::Failure;
use crate::wording::clipped;

const VARIABLE: &str = "LASKER_LOG";
/// The most characters of a line.
const WIDTH: usize = 500;
/// A step that took less of the whole time is left out of the totals.
const SMALLEST_SHARE: f64 = 0.002;

static LOG: OnceLock<Log> = OnceLock::new();

struct Log {
    /// As the user wrote it, and as it was understood.
    choice: String,
    shown: Targets,
    /// Tells the lines of a worker from those of others.
    speaker: String,
    start: Instant,
    steps: Mutex<Vec<Step>>,
}

/// All spans of one name within one step.
struct Step {
    name: &'static str,
    parent: Option<usize>,
    count: u32,
    /// Of the spans that have ended.
    time: Duration,
    /// How many have not, and the sum of the times at which they began.
    open: u32,
    open_since: Duration,
}

/// What is kept with each span.
#[derive(Clone, Copy)]
struct Timing {
    step: usize,
    depth: usize,
    start: Duration,
    /// Whether it lies within a span of its own name, which has its time already.
    is_recursive: bool,
}

/// Turns the log on, if `verbosity` (the number of `-v`) or the environment asks for it.
pub(crate) fn start(verbosity: u8, is_worker: bool) -> Result<(), Failure> {
    let choice = match verbosity {
        0 => env::var(VARIABLE).unwrap_or_default(),
        1 => "info".into(),
        2 => "debug".into(),
        _ => "trace".into(),
    };
    if matches!(choice.trim(), "" | "off") {
        return Ok(());
    }
    // A word that is no level would pass for the name of a module, and show nothing.
    let is_meant = |part: &str| part.parse::<Level>().is_ok() || part.contains(['=', '_', ':']);
    let shown = choice.parse().ok().filter(|_| choice.split(',').all(is_meant)).ok_or_else(|| {
        Failure::wrong_call(format!(
            "{VARIABLE} is `{choice}`; expected info, debug, trace, or a list such as info,lasker_engine=debug"
        ))
    })?;
    let speaker = if is_worker { format!("worker {}: ", process::id()) } else { String::new() };
    let log = Log { choice, shown, speaker, start: Instant::now(), steps: Mutex::default() };
    let subscriber = tracing_subscriber::registry().with(LOG.get_or_init(|| log));
    let _ = tracing::subscriber::set_global_default(subscriber);
    Ok(())
}

pub(crate) fn is_on() -> bool {
    LOG.get().is_some()
}

/// The variable that gives a worker the same log.
pub(crate) fn environment() -> (&'static str, &'static str) {
    (VARIABLE, LOG.get().map_or("off", |log| &log.choice))
}

/// Writes the total time of each step, with those that are still running.
pub(crate) fn write_totals() {
    let Some(log) = LOG.get() else { return };
    // A thread that the memory limit has stopped may hold the lock for ever.
    let steps = (0..100).find_map(|_| {
        log.steps.try_lock().inspect_err(|_| std::thread::sleep(Duration::from_millis(1))).ok()
    });
    let Some(steps) = steps.filter(|steps| !steps.is_empty()) else { return };
    let mut text = format!("{}where the time went, summed over threads:\n", log.speaker);
    list(&steps, None, 1, log.start.elapsed(), &mut text);
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Lists the steps within `parent`, the longest first.
fn list(steps: &[Step], parent: Option<usize>, depth: usize, now: Duration, text: &mut String) {
    let total = |step: &Step| step.time + (now * step.open).saturating_sub(step.open_since);
    let mut within: Vec<_> = (0..).zip(steps).filter(|(_, step)| step.parent == parent).collect();
    within.retain(|(_, step)| depth <= 2 || total(step) >= now.mul_f64(SMALLEST_SHARE));
    within.sort_by_key(|(_, step)| std::cmp::Reverse(total(step)));
    for (index, step) in within {
        let count = if step.count > 1 { format!(", {} times", step.count) } else { String::new() };
        let state = if step.open > 0 { ", not finished" } else { "" };
        let (seconds, indent) = (total(step).as_secs_f64(), "  ".repeat(depth));
        let _ = writeln!(text, "{seconds:9.3} s{indent}{}{count}{state}", step.name);
        list(steps, Some(index), depth + 1, now, text);
    }
}

impl Log {
    fn shows(&self, metadata: &Metadata) -> bool {
        self.shown.would_enable(metadata.target(), metadata.level())
    }

    /// Scripts are quoted here, so a line is made unable to steer a terminal.
    fn write(&self, depth: usize, text: &str) {
        let (seconds, indent) = (self.start.elapsed().as_secs_f64(), "  ".repeat(depth));
        let line = format!("{seconds:9.3} s  {}{indent}{}\n", self.speaker, clipped(text, WIDTH));
        let _ = io::stderr().write_all(line.as_bytes());
    }
}

/// Adds each field to `text`.
fn fields(text: &mut String) -> impl FnMut(&Field, &dyn fmt::Debug) {
    move |field, value| {
        let _ = match field.name() {
            "message" => write!(text, "{value:?}"),
            name => write!(text, " {name}={value:?}"),
        };
    }
}

impl<S: Subscriber + for<'a> LookupSpan<'a>> Layer<S> for &'static Log {
    fn enabled(&self, metadata: &Metadata, _: Context<S>) -> bool {
        // The totals have the strategies too, which are too many for lines of their own.
        let is_timed = metadata.is_span()
            && *metadata.level() <= Level::DEBUG
            && metadata.target().starts_with("lasker");
        is_timed || self.shows(metadata)
    }

    fn on_new_span(&self, attributes: &Attributes, id: &Id, context: Context<S>) {
        let (Some(span), Ok(mut steps)) = (context.span(id), self.steps.lock()) else { return };
        let outer = span.parent().and_then(|outer| outer.extensions().get::<Timing>().copied());
        let (name, parent, start) = (span.name(), outer.map(|it| it.step), self.start.elapsed());
        let mut enclosing = iter::successors(parent, |step| steps[*step].parent);
        let recursion = enclosing.find(|step| steps[*step].name == name);
        let is_same = |step: &Step| step.name == name && step.parent == parent;
        let known = recursion.or_else(|| steps.iter().position(is_same));
        let step = known.unwrap_or_else(|| {
            let (time, open_since) = (Duration::ZERO, Duration::ZERO);
            steps.push(Step { name, parent, count: 0, time, open: 0, open_since });
            steps.len() - 1
        });
        steps[step].count += 1;
        let is_recursive = recursion.is_some();
        if !is_recursive {
            steps[step].open += 1;
            steps[step].open_since += start;
        }
        drop(steps);
        let depth = outer.map_or(0, |outer| outer.depth + 1);
        span.extensions_mut().insert(Timing { step, depth, start, is_recursive });
        if self.shows(span.metadata()) {
            let mut text = name.to_owned();
            attributes.record(&mut fields(&mut text));
            self.write(depth, &text);
        }
    }

    fn on_event(&self, event: &Event, context: Context<S>) {
        let outer = context.event_span(event);
        let depth = outer.and_then(|span| Some(span.extensions().get::<Timing>()?.depth + 1));
        let mut text = String::new();
        event.record(&mut fields(&mut text));
        self.write(depth.unwrap_or(0), text.trim_start());
    }

    fn on_close(&self, id: Id, context: Context<S>) {
        let Some(span) = context.span(&id) else { return };
        let Some(timing) = span.extensions().get::<Timing>().copied() else { return };
        let time = self.start.elapsed() - timing.start;
        if !timing.is_recursive
            && let Ok(mut steps) = self.steps.lock()
        {
            let step = &mut steps[timing.step];
            step.time += time;
            step.open -= 1;
            step.open_since -= timing.start;
        }
        if self.shows(span.metadata()) {
            self.write(timing.depth, &format!("{} took {:.3} s", span.name(), time.as_secs_f64()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_within_itself_is_counted_but_timed_once() {
        let (choice, shown, speaker, steps) = Default::default();
        let log: &Log =
            Box::leak(Box::new(Log { choice, shown, speaker, start: Instant::now(), steps }));
        tracing::subscriber::with_default(tracing_subscriber::registry().with(log), || {
            let _outer = tracing::debug_span!("split").entered();
            tracing::debug_span!("project").in_scope(|| {
                let _inner = tracing::debug_span!("split").entered();
                let steps = log.steps.lock().unwrap();
                let seen: Vec<_> = steps.iter().map(|it| (it.name, it.count, it.open)).collect();
                assert_eq!(seen, [("split", 2, 1), ("project", 1, 1)]);
            });
        });
        assert!(log.steps.lock().unwrap().iter().all(|step| step.open == 0));
    }
}
