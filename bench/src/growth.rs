//! How the cost grows with the input: each row is measured at n and at 10 n.
//!
//! The time is the CPU time of a whole process, and the memory its peak. Both include its workers.

use std::fmt::Write;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::{env, fs};

use serde_json::{Value, json};

use crate::Outcome;
use crate::client::{Client, at, full_capabilities};
use crate::programs::lasker;

/// Ten times the input may cost this many times as much.
const TOLERATED: f64 = 15.0;
const RUNS: usize = 3;
/// Names the row and the size that a copy of this program is to measure.
const ONE_RUN: &str = "BENCH_GROWTH_RUN";

type Measure = fn(&Path, usize) -> Outcome<Cost>;

const ROWS: &[(&str, usize, Measure)] = &[
    ("lenses between edits, n chained procedures and n ideals", 1_000, lenses_between_edits),
    ("check --run on n cells", 1_000, cells),
    ("formatting a line of n terms in the editor", 100_000, formatting),
    ("renaming a variable in n lines", 2_000, renaming),
    ("run on a sum of n variables", 800, sum_of_variables),
    ("hull of two monomials in n variables", 200, hull_in_many_variables),
    ("hull after n chained procedures", 900, hull_after_procedures),
];

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    megabytes: f64,
}

pub(crate) fn run() -> Outcome {
    if let Some((row, size)) = env::var(ONE_RUN).ok().as_ref().and_then(|it| it.split_once(' ')) {
        let (_, _, measure) = ROWS[row.parse::<usize>()?];
        let cost = measure(tempfile::tempdir()?.path(), size.parse()?)?;
        println!("{} {}", cost.seconds, cost.megabytes);
        return Ok(());
    }
    println!("{:56} {:>7} {:>26} {:>26}", "", "n", "CPU s at n, 10 n", "MB at n, 10 n");
    for (row, (name, size, _)) in ROWS.iter().enumerate() {
        let least = |size| -> Outcome<Cost> {
            let costs = (0..RUNS).map(|_| measure_apart(row, size));
            let costs = costs.collect::<Outcome<Vec<_>>>()?.into_iter();
            Ok(costs.min_by(|a, b| a.seconds.total_cmp(&b.seconds)).ok_or("nothing ran")?)
        };
        let (small, large) = (least(*size)?, least(10 * size)?);
        let (time, memory) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
        println!(
            "{name:56} {size:7} {:9.3} {:9.3} ×{time:5.1} {:9.0} {:9.0} ×{memory:5.1}{}",
            small.seconds,
            large.seconds,
            small.megabytes,
            large.megabytes,
            if time.max(memory) > TOLERATED { "  too steep" } else { "" },
        );
    }
    Ok(())
}

/// A process inherits the peak memory of the one that starts it, and long answers raise this one's.
/// So each run is started by a fresh copy of this program.
fn measure_apart(row: usize, size: usize) -> Outcome<Cost> {
    let mut copy = Command::new(env::current_exe()?);
    copy.arg("growth").env(ONE_RUN, format!("{row} {size}")).stderr(Stdio::inherit());
    let printed = String::from_utf8(copy.output()?.stdout)?;
    let figures = printed.lines().last().and_then(|line| line.split_once(' '));
    let cost = figures.and_then(|(seconds, megabytes)| {
        Some(Cost { seconds: seconds.parse().ok()?, megabytes: megabytes.parse().ok()? })
    });
    Ok(cost.ok_or_else(|| format!("{} failed at n = {size}", ROWS[row].0))?)
}

/// `p1` calls `p2`, and so on.
fn chained_procedures(count: usize) -> String {
    let mut text = String::from("ring r = 0, (x, y), dp;\n");
    for number in 1..count {
        let _ = writeln!(text, "proc p{number}() {{ return(p{}()); }}", number + 1);
    }
    text + &format!("proc p{count}() {{ return(x); }}\n")
}

fn lenses_between_edits(folder: &Path, count: usize) -> Outcome<Cost> {
    let ideals: String = (1..=count).map(|k| format!("ideal I{k} = p1() + {k};\n")).collect();
    in_editor(folder, &(chained_procedures(count) + &ideals), |client, uri| {
        for _ in 0..5 {
            client.edit(uri, (0, 23), (0, 23), " ");
            client.lenses(uri);
            client.hints(uri);
            client.diagnostics(uri);
        }
    })
}

fn cells(folder: &Path, count: usize) -> Outcome<Cost> {
    let cell = |code: &str| format!("```singular\n{code}\n```\n");
    let text = cell("int a;") + &cell("a = a + 1;").repeat(count);
    command(folder, &["check", "--run"], "cells.md", &text)
}

fn formatting(folder: &Path, count: usize) -> Outcome<Cost> {
    let text = format!("ring r = 0, (x, y), dp;\npoly f = x{};\n", "+x*y2".repeat(count));
    in_editor(folder, &text, |client, uri| {
        let options = json!({"tabSize": 2, "insertSpaces": true});
        let params = json!({"textDocument": {"uri": uri}, "options": options});
        assert_ne!(client.request("textDocument/formatting", params), json!([]));
    })
}

fn renaming(folder: &Path, count: usize) -> Outcome<Cost> {
    let text = format!("ring r = 0, (x, y), dp;\npoly f;\n{}", "f = f + x*y + x2;\n".repeat(count));
    in_editor(folder, &text, |client, uri| {
        let mut params = at(uri, 0, 13);
        params["newName"] = "z".into();
        assert!(client.request("textDocument/rename", params).is_object());
    })
}

fn sum_of_variables(folder: &Path, count: usize) -> Outcome<Cost> {
    let sum: Vec<_> = (1..=count).map(|k| format!("x({k})")).collect();
    let text = format!("ring r = 0, x(1..{count}), dp;\npoly f = {};\nsize(f);", sum.join(" + "));
    command(folder, &["run"], "sum.sing", &text)
}

fn hull_in_many_variables(folder: &Path, count: usize) -> Outcome<Cost> {
    let text = format!("ring r = 0, x(1..{count}), dp;\nideal I = x(1)^2, x(1)*x({count});");
    command(folder, &["hull"], "wide.sing", &text)
}

fn hull_after_procedures(folder: &Path, count: usize) -> Outcome<Cost> {
    command(folder, &["hull"], "deep.sing", &(chained_procedures(count) + "ideal I = p1();"))
}

fn command(folder: &Path, arguments: &[&str], name: &str, text: &str) -> Outcome<Cost> {
    fs::write(folder.join(name), text)?;
    let mut command = lasker()?;
    command.args(arguments).arg(name).current_dir(folder);
    cost_of(&command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?)
        .map_err(|error| format!("lasker {} {name}: {error}", arguments.join(" ")).into())
}

/// The cost of a server that opens `text` and answers the requests of `work`.
fn in_editor(folder: &Path, text: &str, work: impl FnOnce(&mut Client, &str)) -> Outcome<Cost> {
    let mut command = lasker()?;
    command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped());
    let settings = json!({"automatic": false});
    let mut client = Client::connect(folder, &mut command, full_capabilities(), settings);
    let uri = client.open("a.sing", text);
    client.diagnostics(&uri);
    work(&mut client, &uri);
    client.request("shutdown", Value::Null);
    client.notify("exit", json!({}));
    let cost = cost_of(&client.process);
    // Dropping it would kill a process that is gone, whose number another may have by now.
    std::mem::forget(client);
    cost
}

/// Waits for a process, which must succeed.
#[cfg(unix)]
#[allow(unsafe_code)]
fn cost_of(process: &Child) -> Outcome<Cost> {
    // SAFETY: an `rusage` is plain integers, and `wait4` gets pointers to live values.
    let (status, usage) = unsafe {
        let (mut status, mut usage) = (-1, std::mem::zeroed::<libc::rusage>());
        libc::wait4(process.id() as libc::pid_t, &mut status, 0, &mut usage);
        (status, usage)
    };
    if status != 0 {
        return Err("it did not succeed".into());
    }
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let units_a_megabyte = if cfg!(target_os = "macos") { 1 << 20 } else { 1 << 10 };
    Ok(Cost {
        seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        megabytes: usage.ru_maxrss as f64 / f64::from(units_a_megabyte),
    })
}

#[cfg(not(unix))]
fn cost_of(_: &Child) -> Outcome<Cost> {
    Err("the cost of a process is measured only on Unix".into())
}
