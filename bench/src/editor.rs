//! Typing in a file of 10,000 lines: the reparse, the time from an edit to its diagnostics with
//! and without a heavy job, and the server's memory.

use std::fs;
use std::hint::black_box;
use std::process::Stdio;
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
    let mut command = lasker()?;
    command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut client = Client::connect(folder.path(), &mut command, full_capabilities(), json!({}));
    let uri = client.open("long.sing", &text);
    if client.errors(&uri) != json!([]) {
        return Err("the generated script has errors".into());
    }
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
    let lines: Vec<_> =
        (0..).zip(text.lines()).filter(|(_, line)| *line == script::TYPING_LINE).collect();
    move |run| {
        let (number, line) = lines[run * 37 % lines.len()];
        let place = (number, line.len() as u32 - 1);
        client.edit(uri, place, place, " + 1");
        client.diagnostics(uri);
        client.unread.clear();
        Ok(())
    }
}

/// `None` where there is no `/proc`.
fn peak_memory(process: u32) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kilobytes =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().strip_suffix(" kB")?;
    Some(kilobytes.parse::<f64>().ok()? / 1024.0)
}
