//! Typing in a file of 10,000 lines: the reparse, the time from an edit to its diagnostics with
//! and without a heavy job, and the server's memory. Also how that time grows with the file, and
//! how it compares with that of an earlier binary, which `LASKER_EARLIER` names.

use std::env;
use std::fs;
use std::hint::black_box;
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use lasker_syntax::{TextRange, TextSize};
use serde_json::json;

use crate::client::{Client, full_capabilities};
use crate::programs::{Singular, lasker};
use crate::timing::{Times, print_ratio, print_time};
use crate::{Outcome, script};

const LINES: usize = 10_000;
const EDITS: usize = 200;

/// Typed letter by letter, so that it passes through syntax errors and unknown names.
const STATEMENT: &str = " int rank_of_input = size(input) + count;";

/// Cyclic 10-roots, which keeps every core busy for far longer than the benchmark runs.
const HEAVY: &str = "ring r = 0, x(0..9), dp;
ideal C; poly term; int length, start, k;
for (length = 1; length <= 10; length++) {
  C[length] = 0;
  for (start = 0; start < 10; start++) {
    term = 1;
    for (k = 0; k < length; k++) { term = term * x((start + k) % 10); }
    C[length] = C[length] + term;
  }
}
ideal Heavy = C[1..9], C[10] - 10;
";

pub(crate) fn run() -> Outcome {
    let text = script::generate(LINES);
    reparse(&text)?;

    let folder = tempfile::tempdir()?;
    growth(&text)?;

    let (mut client, uri) = open(lasker()?, folder.path(), &text)?;
    let idle = Times::of(EDITS, typist(&mut client, &uri, &text))?;
    if let Some(singular) = Singular::find() {
        let typing = typist(&mut client, &uri, &text);
        let (ours, theirs) = singular.race(51, typing, |singular| singular.run_sound(&text))?;
        print_time("edit to diagnostics, by turns with Singular", ours);
        print_time("Singular loads the file, without its start-up", theirs);
        print_ratio("Singular / Lasker", theirs / ours);
    }
    let heavy = client.open("heavy.sing", HEAVY);
    client.execute("lasker.decompose", json!({"uri": heavy}));
    thread::sleep(Duration::from_secs(2));
    let busy = Times::of(EDITS, typist(&mut client, &uri, &text))?;
    if client.request("lasker/result", json!({"uri": heavy}))["running"] != true {
        return Err("the heavy job ended too soon".into());
    }
    print_time("edit to diagnostics, median", idle.median());
    print_time("edit to diagnostics, 95th percentile", idle.percentile(95));
    print_time("the same with a heavy job", busy.percentile(95));
    print_ratio("with the job / idle", busy.percentile(95) / idle.percentile(95));
    if let Some(megabytes) = peak_memory(client.process.id()) {
        println!("{:64} {megabytes:10.1} MB", "the server's peak memory");
    }
    Ok(())
}

/// Starts a server with the script open, and gives the script's URI.
fn open(mut command: Command, folder: &Path, text: &str) -> Outcome<(Client, String)> {
    command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut client = Client::connect(folder, &mut command, full_capabilities(), json!({}));
    let uri = client.open("long.sing", text);
    if client.errors(&uri) != json!([]) {
        return Err("the generated script has errors".into());
    }
    Ok((client, uri))
}

fn growth(text: &str) -> Outcome {
    let ours = typing_times("", lasker()?, text)?;
    let long = typing_times("", lasker()?, &script::generate(10 * LINES))?;
    let earlier = env::var_os("LASKER_EARLIER").map(|program| {
        let mut command = Command::new(program);
        command.env("LASKER_NO_CACHE", "1");
        typing_times("earlier binary, ", command, text)
    });
    let earlier = earlier.transpose()?;
    for (index, edit) in ["a term added", "a statement typed"].into_iter().enumerate() {
        print_ratio(&format!("{edit}: ten times the lines take"), long[index] / ours[index]);
        if let Some(earlier) = earlier {
            print_ratio(
                &format!("{edit}: earlier binary / this one"),
                earlier[index] / ours[index],
            );
        }
    }
    Ok(())
}

/// The median times from an edit to its diagnostics: for a term that is added at once, and for
/// each letter of a statement.
fn typing_times(label: &str, command: Command, text: &str) -> Outcome<[f64; 2]> {
    let folder = tempfile::tempdir()?;
    let (mut client, uri) = open(command, folder.path(), text)?;
    let term = Times::of(EDITS, typist(&mut client, &uri, text))?.median();
    let lines = typing_lines(text);
    let letter = Times::of(5 * STATEMENT.len(), |run| {
        let (statement, letter) = (run / STATEMENT.len(), run % STATEMENT.len());
        // At the start of the next line, which the other edits have left as it was.
        let place = (lines[(statement * 2 + 1) * lines.len() / 10] + 1, letter as u32);
        type_in(&mut client, &uri, place, &STATEMENT[letter..=letter]);
        Ok(())
    })?
    .median();
    let size = text.lines().count();
    print_time(&format!("{label}{size} lines, a term added"), term);
    print_time(&format!("{label}{size} lines, a letter of a statement"), letter);
    Ok([term, letter])
}

fn reparse(text: &str) -> Outcome {
    let parse = lasker_syntax::parse(text);
    let places: Vec<_> =
        text.match_indices(script::TYPING_LINE).map(|(at, line)| at + line.len() - 1).collect();
    let full = Times::of(21, |_| {
        black_box(lasker_syntax::parse(text));
        Ok(())
    })?;
    let partial =
        Times::of(EDITS, |run| {
            black_box(parse.reparse(
                TextRange::empty(TextSize::new(places[run % places.len()] as u32)),
                " + 1",
            ));
            Ok(())
        })?;
    print_time(&format!("parse {LINES} lines"), full.median());
    print_time("reparse after an edit inside a procedure", partial.median());
    print_ratio("full / incremental", full.median() / partial.median());
    Ok(())
}

/// Each edit is in another procedure than the one before, and waits for its diagnostics.
fn typist(client: &mut Client, uri: &str, text: &str) -> impl FnMut(usize) -> Outcome {
    let lines = typing_lines(text);
    move |run| {
        let place = (lines[run * 37 % lines.len()], script::TYPING_LINE.len() as u32 - 1);
        type_in(client, uri, place, " + 1");
        Ok(())
    }
}

fn typing_lines(text: &str) -> Vec<u32> {
    let numbered = (0..).zip(text.lines());
    numbered.filter(|(_, line)| *line == script::TYPING_LINE).map(|(number, _)| number).collect()
}

fn type_in(client: &mut Client, uri: &str, place: (u32, u32), typed: &str) {
    client.edit(uri, place, place, typed);
    client.diagnostics(uri);
    client.unread.clear();
}

/// `None` where there is no `/proc`.
fn peak_memory(process: u32) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kilobytes =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().strip_suffix(" kB")?;
    Some(kilobytes.parse::<f64>().ok()? / 1024.0)
}
