//! Live values in a script of 200 cheap statements: how soon after the pause in typing all are
//! renewed, against `lasker run`, and whether their run holds up the diagnostics.

use std::fs;
use std::path::Path;
use std::process::Stdio;
use std::thread::sleep;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::Outcome;
use crate::client::{Client, full_capabilities};
use crate::programs::lasker;
use crate::timing::{Times, print_ratio, print_time};

const STATEMENTS: usize = 200;
const EDITS: usize = 21;
/// The server's pause after typing.
const PAUSE: Duration = Duration::from_millis(300);

/// All statements depend on `n`, whose digits stand at this place.
const HEAD: &str = "ring r = 32003, (x, y, z), dp;\nint n = 100;\n";
const DIGITS: [(u32, u32); 2] = [(1, 8), (1, 11)];
/// Each `N` stands for the number of the section. Each statement has a hint.
const SECTION: &str = "int aN = n + N;
poly fN = (x + aN * y)^2 - z;
list LN = fN, diff(fN, x);
dim(std(ideal(fN, x * y - aN * z)));
size(LN) * aN;
";

pub(crate) fn run() -> Outcome {
    let sections = STATEMENTS / SECTION.lines().count();
    let script: String = (1..=sections).map(|it| SECTION.replace('N', &it.to_string())).collect();
    let (script, folder) = (HEAD.to_owned() + &script, tempfile::tempdir()?);
    let path = folder.path().join("cheap.sing");
    fs::write(&path, &script)?;

    let (mut client, uri) = open(folder.path(), &script, json!({}))?;
    let (mut renewals, mut runs) = (Vec::new(), Vec::new());
    for edit in 0..EDITS {
        let (start, n) = (Instant::now(), set_n(&mut client, &uri, edit));
        await_values(&mut client, &uri, 2 * (n + sections));
        renewals.push(start.elapsed().saturating_sub(PAUSE));
        sleep(PAUSE);
        let start = Instant::now();
        if !lasker()?.arg("run").arg(&path).output()?.status.success() {
            return Err("the script does not run".into());
        }
        runs.push(start.elapsed());
    }
    let [renewal, run] = [renewals, runs].map(|times| Times::from(times).median());
    print_time("all values renewed, without the pause", renewal);
    print_time("lasker run", run);
    print_ratio("renewed / run", renewal / run);

    // With this loop, each edit comes while the worker is at work.
    let endless = script + "while (n) {}\n";
    let idle = typing_time(folder.path(), &endless, json!({"automatic": false}))?;
    let busy = typing_time(folder.path(), &endless, json!({}))?;
    print_time("edit to diagnostics, with no values", idle);
    print_time("the same while the script runs", busy);
    print_ratio("while it runs / idle", busy / idle);
    Ok(())
}

fn open(folder: &Path, script: &str, settings: Value) -> Outcome<(Client, String)> {
    let mut command = lasker()?;
    command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut client = Client::connect(folder, &mut command, full_capabilities(), settings);
    let uri = client.open("cheap.sing", script);
    client.diagnostics(&uri);
    Ok((client, uri))
}

/// Gives `n` a value that it has not had, and returns that.
fn set_n(client: &mut Client, uri: &str, edit: usize) -> usize {
    client.unread.clear();
    let n = 101 + edit;
    client.edit(uri, DIGITS[0], DIGITS[1], &n.to_string());
    n
}

/// Asks for the hints whenever the server says so, until all are there.
fn await_values(client: &mut Client, uri: &str, last: usize) {
    loop {
        client.next("workspace/inlayHint/refresh");
        let hints = client.hints(uri);
        if hints[STATEMENTS - 1]["label"] == last.to_string().as_str() {
            return;
        }
    }
}

fn typing_time(folder: &Path, script: &str, settings: Value) -> Outcome<f64> {
    let (mut client, uri) = open(folder, script, settings)?;
    let time = |edit| {
        sleep(2 * PAUSE);
        let start = Instant::now();
        set_n(&mut client, &uri, edit);
        client.diagnostics(&uri);
        start.elapsed()
    };
    Ok(Times::from((0..EDITS).map(time).collect::<Vec<_>>()).median())
}
