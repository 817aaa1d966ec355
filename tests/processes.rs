//! Workers and commands as processes: signals, pipes and memory. These tests read `/proc`.
#![cfg(target_os = "linux")]

use std::fs;
use std::io::Read;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Command;

use serde_json::json;

use crate::client::{Client, eventually};
use crate::folder::Folder;
use crate::jobs::{busy_server, wait_for_jobs};
use crate::scripts::{EMBEDDED_POINT, ENDLESS};

fn status_field(process: u32, name: &str) -> Option<String> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    Some(status.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.into())
}

fn is_alive(process: u32) -> bool {
    status_field(process, "State:").is_some_and(|state| state != "Z")
}

fn worker_of(client: &Client) -> u32 {
    let server = client.process.id().to_string();
    eventually("a worker", || {
        let mut processes = fs::read_dir("/proc")
            .ok()?
            .filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok());
        // With a second thread it has read its order and is at work.
        processes.find(|id| {
            status_field(*id, "PPid:").as_ref() == Some(&server)
                && status_field(*id, "Threads:").is_some_and(|count| count != "1")
        })
    })
}

fn signal(name: &str, process: u32) {
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -{name} {process}")])
            .status()
            .unwrap()
            .success()
    );
}

pub fn wait_for_end(process: u32) {
    eventually("the end of the worker", || (!is_alive(process)).then_some(()));
}

#[test]
fn the_server_survives_a_worker_that_is_killed() {
    let folder = Folder::new();
    let (mut client, _) = busy_server(&folder);
    signal("KILL", worker_of(&client));
    assert_eq!(
        client.next("window/showMessage")["message"],
        "Decompose Slow: the worker process was killed, perhaps for lack of memory"
    );
    let uri = client.open("a.sing", EMBEDDED_POINT);
    client.execute("lasker.hull", json!({"uri": uri}));
    client.hint_with(&uri, "hull = (x)");
}

#[test]
fn a_worker_that_hangs_is_ended_at_its_time_limit() {
    let folder = Folder::new();
    let mut client = Client::start(&folder, json!({"automatic": false, "timeout": 3}));
    let uri = client.open("slow.sing", ENDLESS);
    client.execute("lasker.decompose", json!({"uri": uri}));
    let worker = worker_of(&client);
    signal("STOP", worker);
    client.hint_with(&uri, "time limit");
    wait_for_end(worker);
}

#[test]
fn closing_a_file_ends_its_job_and_its_worker() {
    let folder = Folder::new();
    let (mut client, uri) = busy_server(&folder);
    let worker = worker_of(&client);
    client.close(&uri);
    wait_for_jobs(&mut client, &[]);
    client.take(|message| message["params"]["value"]["kind"] == "end");
    wait_for_end(worker);
}

#[test]
fn no_worker_outlives_a_server_that_is_killed() {
    let folder = Folder::new();
    let (mut client, _) = busy_server(&folder);
    let worker = worker_of(&client);
    client.process.kill().unwrap();
    wait_for_end(worker);
}

#[test]
fn an_interrupt_stops_a_command() {
    let folder = Folder::with("slow.sing", ENDLESS);
    let mut command = folder.command(&["decompose", "slow.sing", "--timeout", "100"]);
    // A shell's background job ignores the signal, and its children inherit that.
    // SAFETY: `signal` may be called between `fork` and `exec`.
    #[allow(unsafe_code)]
    unsafe {
        command.pre_exec(|| {
            libc::signal(libc::SIGINT, libc::SIG_DFL);
            Ok(())
        })
    };
    let mut command = command.spawn().unwrap();
    eventually("the work", || status_field(command.id(), "Threads:").filter(|count| count != "1"));
    signal("INT", command.id());
    assert_eq!(command.wait().unwrap().signal(), Some(2));
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let folder = Folder::with("talk.sing", "while (1) { print(1); }");
    folder.write("broken.sing", "print(1));\n".repeat(3000));
    for (arguments, status) in
        [(&["run", "talk.sing"][..], 0), (&["check", "broken.sing", "--json"], 1)]
    {
        let mut command = folder.command(arguments).spawn().unwrap();
        command.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = command.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), &*String::from_utf8_lossy(&output.stderr)),
            (Some(status), "")
        );
    }
}

#[test]
fn a_full_disk_is_an_error() {
    let folder = Folder::with("a.sing", EMBEDDED_POINT);
    let mut command = folder.command(&["hull", "a.sing"]);
    crate::folder::finish(command.stdout(fs::File::create("/dev/full").unwrap()), "")
        .says(2, "cannot write the output: no space left");
}

#[test]
fn ten_thousand_edits_leave_the_findings_of_a_fresh_open_and_no_growth() {
    const PIECES: [&str; 14] = [
        "x",
        "y2",
        ";",
        "\n",
        "\r\n",
        "{",
        "}",
        "(",
        ")",
        "\"",
        "// é😀",
        "ideal J = I, x;",
        "ring s = 7, z, lp;",
        "proc p(int n) { return(n); }",
    ];
    let folder = Folder::new();
    let (mut client, _) = busy_server(&folder);
    client.configure(json!({"automatic": true}));
    let start =
        format!("{EMBEDDED_POINT}proc f(poly p)\n{{\n  return(p * p);\n}}\nideal K = f(x), I;\n");
    let uri = client.open("a.sing", &start);
    let mut text = ropey::Rope::from_str(&start);
    let mut random = fastrand::Rng::with_seed(9);
    let mut sizes = Vec::new();
    for step in 1..=10_000 {
        let from = random.usize(..=text.len_chars());
        let to = (from + random.usize(..if text.len_chars() > 400 { 30 } else { 2 }))
            .min(text.len_chars());
        // A position cannot stand between a CR and its LF.
        let [from, to] = [from, to].map(|at| at - usize::from(at > 0 && text.char(at - 1) == '\r'));
        let place = |at| {
            let line = text.char_to_line(at);
            (
                line as u32,
                (text.char_to_utf16_cu(at) - text.char_to_utf16_cu(text.line_to_char(line))) as u32,
            )
        };
        let piece = PIECES[random.usize(..PIECES.len())];
        client.edit(&uri, place(from), place(to), piece);
        text.remove(from..to);
        text.insert(from, piece);
        if step % 20 == 0 {
            client.hints(&uri);
        }
        if step % 500 == 0 {
            let fresh = client.open("fresh.sing", &text.to_string());
            let [edited, opened] = [&uri, &fresh].map(|uri| client.diagnostics(uri).to_string());
            assert_eq!(edited, opened.replace("fresh.sing", "a.sing"), "{text}");
            client.close(&fresh);
            client.change(&uri, json!([{"text": start}]));
            text = ropey::Rope::from_str(&start);
            client.execute("lasker.hull", json!({"uri": uri}));
            client.unread.clear();
            sizes.push(
                status_field(client.process.id(), "RssAnon:").unwrap().parse::<u64>().unwrap(),
            );
        }
    }
    assert!(sizes[19] < sizes[4] + 2048, "kilobytes after each 500 edits: {sizes:?}");
}

/// The most kilobytes that a command has held, at the last look before it succeeded.
fn peak_memory(command: &mut Command) -> u64 {
    let mut process = command.spawn().unwrap();
    let mut kilobytes = 0;
    while is_alive(process.id()) {
        let peak = status_field(process.id(), "VmHWM:");
        kilobytes = peak.map_or(kilobytes, |peak| peak.parse().unwrap());
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    assert!(process.wait().unwrap().success());
    kilobytes
}

#[test]
fn three_thousand_cells_that_each_need_all_before_take_little_memory() {
    let cells = ["int a;"].into_iter().chain(["a = a + 1;"; 3000]).chain(["ASSUME(0, a == 3000);"]);
    let text: String = cells.map(|code| format!("```singular\n{code}\n```\n")).collect();
    let folder = Folder::with("a.md", text);
    // A list of its needs for each cell would take more.
    let kilobytes = peak_memory(&mut folder.command(&["check", "--run", "--memory", "100M"]));
    assert!((1..150_000).contains(&kilobytes), "{kilobytes} kB");
}
