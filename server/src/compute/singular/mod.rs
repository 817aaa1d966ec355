//! An installed Singular as the evaluator, for scripts that Lasker cannot run.
//!
//! Singular runs the statements that the value depends on, and prints the value with its ring. That
//! is read back as a few declarations, and the engine does the rest. Singular can write files, so
//! this happens only when the user asks for it.

mod inputs;
pub(crate) mod keeper;
mod report;

use std::hash::{BuildHasher, RandomState};
use std::ops::Range;

use lasker_analysis::slices::Slice;
use lasker_interp::{Selector, Target};
use lasker_project::Stamps;

use self::inputs::Inputs;
use self::keeper::{Ending, Launch, Running};
use self::report::Report;
use super::host::ProjectHost;
use super::{Cause, Fault, Request};
use crate::answer::notation::is_plain_name;
use crate::wording::clipped;

const PROBE: &str = include_str!("probe.sing");

/// Singular begins each line of an error so.
const ERROR_SIGN: &str = "   ? ";
/// Singular's exit status when it gets no more memory.
const OUT_OF_MEMORY: i32 = 14;

/// The target, and a digest of what Singular said of it. `seen` gets the files that it may have read.
pub(super) fn evaluate(request: &Request, seen: &mut Stamps) -> Result<(Target, String), Fault> {
    let at = request.operation.at();
    let slice = slice(request)?;
    let code = slice.statements.iter().map(|(bytes, _)| &request.source[bytes.clone()]);
    let inputs = Inputs::find(code.chain(at), &request.resolver, seen)?;
    // The script's own output cannot be mistaken for the report.
    let mark = format!("lasker-{:016x}", RandomState::new().hash_one(()));
    let launch = Launch {
        script: program(request, &slice, &mark)?,
        startup: inputs.startup.clone(),
        folder: inputs.folder.clone(),
        search_path: inputs.search_path.clone(),
        limits: request.limits,
        mark,
    };
    let report = {
        let _span = tracing::info_span!("Singular", statements = slice.statements.len()).entered();
        listen(&launch, &slice)
    };
    inputs.note_data(seen);
    report?.read_back(slice.name.as_deref())
}

fn slice(request: &Request) -> Result<Slice, Fault> {
    let mut host = ProjectHost::new(request.resolver.clone());
    host.prepare()?;
    let slices = lasker_interp::slices_on(&lasker_syntax::parse(&request.source), &mut host);
    let slice = slices.slice(request.selector.goal(), request.operation.at());
    slice.ok_or_else(|| Fault::new(Cause::NoTarget, "no ideal or module is declared there"))
}

fn declares_submodule(code: &str) -> bool {
    let first = lasker_syntax::tokenize(code).next();
    first.is_some_and(|token| matches!(&code[token.range], "ideal" | "module"))
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// What Singular is given. Each statement is announced, so that an error has a place.
fn program(request: &Request, slice: &Slice, mark: &str) -> Result<String, Fault> {
    let (source, at) = (&request.source, request.operation.at());
    // The script may kill any name, so none is declared before it has run.
    let say = |key: &str, value: &str| {
        format!("write(\"\", newline + \"{mark} {key} \" + string({value}));\n")
    };
    let seed = say("seed", "system(\"random\")");
    let mut text = seed.clone();
    let run = |text: &mut String, indices: Range<usize>| {
        for index in indices {
            let code = &source[slice.statements[index].0.clone()];
            // An include may lack its `;`.
            let end = if code.ends_with([';', '}']) { "\n" } else { ";\n" };
            text.extend([&say("statement", &index.to_string()), code, end]);
            // Of several ideals with one name, the last declared is then meant.
            if request.selector == Selector::Last && declares_submodule(code) {
                text.push_str("string @@holder = nameof(basering);\n");
            }
        }
        text.push_str(&say("statement", "-1"));
    };
    let is_before =
        |(bytes, _): &(Range<usize>, _)| slice.after.is_none_or(|after| bytes.start < after);
    let before = slice.statements.partition_point(is_before);
    run(&mut text, 0..before);
    text += &format!("string @@mark = \"{mark}\";\n{PROBE}");
    let name = slice.name.as_deref().unwrap_or_default();
    // A declaration may name a family, or compute its index: `I(1..3)`, `I(k)`.
    text.push_str(&match name.split_once('(') {
        _ if is_plain_name(name) => format!("@@report({}, 0);\n", quoted(name)),
        Some((stem, _)) => format!("@@report({}, 1);\n", quoted(&format!("{stem}("))),
        None => format!("@@report({}, {});\n", quoted(name), u8::from(name.is_empty())),
    });
    run(&mut text, before..slice.statements.len());
    if let Some(at) = at {
        let declaration = format!("ideal @@at = {at}\n;");
        let parse = lasker_syntax::parse(&declaration);
        if !parse.errors().is_empty() || parse.tree().statements().count() != 1 {
            let message = format!("cannot localize at `{at}`: it is not a list of generators");
            return Err(Fault::new(Cause::Script, message));
        }
        text += &format!("setring @@home; short = 0;\n{declaration}\n");
        text += &say("at", "@@at");
    }
    Ok(text + &seed + "quit;\n")
}

/// Runs Singular up to its first error. It would go on, with values that mean nothing.
fn listen(launch: &Launch, slice: &Slice) -> Result<Report, Fault> {
    let mut singular = Running::start(launch)?;
    let mut report = Report::default();
    let mut statement = None;
    let (mut errors, mut last_words) = (Vec::new(), String::new());
    let ending = loop {
        let line = match singular.next_line() {
            Ok(line) => line,
            Err(ending) => break Some(ending),
        };
        if let Some(error) = line.strip_prefix(ERROR_SIGN) {
            errors.push(error.trim().to_owned());
        } else if !errors.is_empty() {
            break None;
        } else if let Some(entry) = line.strip_prefix(&launch.mark) {
            match entry.trim().split_once(' ').unwrap_or((entry.trim(), "")) {
                ("statement", index) => statement = index.parse::<usize>().ok(),
                (key, text) => report.add(key, text),
            }
            if report.is_hopeless() {
                return Ok(report);
            }
        } else if !line.trim().is_empty() {
            tracing::debug!("Singular prints: {}", clipped(&line, 200));
            last_words = line;
        }
    };
    let span = statement.and_then(|index| Some(slice.statements.get(index)?.0.clone()));
    let failed = |message| Err(Fault { span, ..Fault::new(Cause::Singular, message) });
    // Where Singular says that an error occurred, it counts the lines of another text.
    let cause = errors.iter().find(|line| !line.starts_with("error occurred")).or(errors.first());
    if let Some(cause) = cause {
        return failed(format!("Singular stopped with an error: {}", clipped(cause, 300)));
    }
    match ending {
        _ if report.is_complete() => Ok(report),
        Some(Ending { status: Some(OUT_OF_MEMORY), .. }) => {
            Err(Fault::new(Cause::Memory, "Singular got no more memory"))
        }
        Some(Ending { status: Some(0), .. }) | None => {
            failed("Singular ended before it gave the value".into())
        }
        Some(Ending { how, .. }) if last_words.is_empty() => failed(format!("Singular {how}")),
        Some(Ending { how, .. }) => {
            failed(format!("Singular {how}; its last words: {}", clipped(last_words.trim(), 200)))
        }
    }
}
