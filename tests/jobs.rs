//! Jobs of the language server: the queue, cancelling, limits and the cache.

use std::fs;

use serde_json::{Value, json};

use crate::client::{Client, eventually, full_capabilities, strings};
use crate::folder::Folder;
use crate::scripts::{EMBEDDED_POINT, ENDLESS, GREEDY};

/// Waits until the jobs are in these states.
pub fn wait_for_jobs(client: &mut Client, states: &[&str]) -> Value {
    loop {
        let jobs = client.next("lasker/jobs")["jobs"].take();
        if strings(&jobs, "/state") == states {
            return jobs;
        }
    }
}

/// A server with one job that never ends, and the job's document.
pub fn busy_server(folder: &Folder) -> (Client, String) {
    let mut client = Client::quiet(folder);
    let uri = client.open("slow.sing", ENDLESS);
    client.execute("lasker.decompose", json!({"uri": uri}));
    wait_for_jobs(&mut client, &["running"]);
    (client, uri)
}

#[test]
fn editing_goes_on_during_a_job_until_it_is_cancelled() {
    let folder = Folder::new();
    let (mut client, uri) = busy_server(&folder);
    client.edit(&uri, (3, 13), (3, 13), "y * ");
    client.edit(&uri, (4, 0), (4, 0), "print((1);");
    assert_eq!(client.errors(&uri)[0]["range"]["start"]["line"], 4);
    client.hint_with(&uri, "an earlier value");
    let cancel = client.lenses(&uri)[3]["command"].take();
    assert_eq!(cancel["title"], "Cancel");
    client.request("workspace/executeCommand", cancel);
    wait_for_jobs(&mut client, &[]);
    client.take(|message| message["params"]["value"]["kind"] == "end");
    assert_eq!(client.hints(&uri), json!([]));
}

#[test]
fn jobs_queue_and_each_way_of_cancelling_frees_a_turn() {
    let folder = Folder::new();
    let (mut client, uri) = busy_server(&folder);
    let token = client.next("$/progress")["token"].take();
    client.execute("lasker.decompose", json!({"uri": uri}));
    client.execute("lasker.hull", json!({"uri": uri}));
    client.execute("lasker.localize", json!({"uri": uri, "at": "x"}));
    wait_for_jobs(&mut client, &["running", "running", "queued"]);
    client.notify("window/workDoneProgress/cancel", json!({"token": token}));
    let jobs = wait_for_jobs(&mut client, &["running", "running"]);
    assert_eq!(strings(&jobs, "/title"), ["Hull of Slow", "Localize Slow"]);
    client.execute("lasker.cancel", json!({"job": jobs[1]["job"]}));
    assert_eq!(strings(&wait_for_jobs(&mut client, &["running"]), "/title"), ["Hull of Slow"]);
    client.request("workspace/executeCommand", json!({"command": "lasker.cancel"}));
    wait_for_jobs(&mut client, &[]);
}

#[test]
fn a_cancelled_request_is_still_answered() {
    let folder = Folder::new();
    let mut client = Client::start(&folder, json!({"automatic": false, "automaticBudget": 1000}));
    let uri = client.open("slow.sing", ENDLESS);
    let id = client.send_request("lasker/localizationChoices", json!({"uri": uri}));
    client.notify("$/cancelRequest", json!({"id": id}));
    assert_eq!(client.response(id)["error"]["code"], -32800);
}

#[test]
fn a_limit_says_how_to_raise_it_and_the_server_goes_on() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    for (script, settings, expected) in [
        (
            ENDLESS,
            json!({"timeout": 0.1}),
            "Decompose Slow: the time limit of 0.1 s was reached; raise it with the setting `lasker.timeout`",
        ),
        (
            GREEDY,
            json!({"memory": "30M"}),
            "Decompose Huge: the memory limit of 30 MB was reached; raise it with the setting `lasker.memory`",
        ),
    ] {
        client.configure(settings);
        let uri = client.open("a.sing", script);
        client.execute("lasker.decompose", json!({"uri": uri}));
        assert_eq!(client.next("window/showMessage")["message"], expected);
        client.hint_with(&uri, "limit");
        client.close(&uri);
    }
    let uri = client.open("a.sing", EMBEDDED_POINT);
    client.execute("lasker.hull", json!({"uri": uri}));
    client.hint_with(&uri, "hull = (x)");
}

#[test]
fn what_exceeds_the_budget_shows_no_result() {
    let folder = Folder::new();
    let mut client = Client::start(&folder, json!({"automaticBudget": 0.05, "valueHints": false}));
    let uri = client.open("slow.sing", ENDLESS);
    eventually("the budget", || client.hover(&uri, 3, 7).contains("run Decompose").then_some(()));
    assert_eq!(client.hints(&uri), json!([]));
}

/// The seconds that the hull took, as a new server reports them. Equal seconds mean one computation.
fn hull_seconds(folder: &Folder, script: &str, variable: (&str, &str)) -> Value {
    let mut command = folder.command(&["lsp"]);
    let mut client = Client::launch(
        folder,
        command.env(variable.0, variable.1),
        full_capabilities(),
        json!({"automatic": false}),
    );
    let uri = client.open("a.sing", script);
    client.execute("lasker.hull", json!({"uri": uri}));
    client.hint_with(&uri, "hull = (x)");
    client.request("lasker/result", json!({"uri": uri}))["hull"]["seconds"].take()
}

const WITH_CACHE: (&str, &str) = ("LASKER_NO_CACHE", "");

#[test]
fn a_result_is_cached_by_content_and_survives_a_restart() {
    let folder = Folder::new();
    let first = hull_seconds(&folder, EMBEDDED_POINT, WITH_CACHE);
    let respelled = "ring r = 0, (x, y), dp;\nideal J = x^2, y * x;";
    assert_eq!(hull_seconds(&folder, respelled, WITH_CACHE), first);
    assert_ne!(hull_seconds(&folder, EMBEDDED_POINT, ("LASKER_NO_CACHE", "1")), first);
    assert_ne!(hull_seconds(&folder, &EMBEDDED_POINT.replace('0', "7"), WITH_CACHE), first);

    let mut client = Client::start(&folder, json!({"automaticBudget": 100}));
    let uri = client.open("a.sing", EMBEDDED_POINT);
    client.hint_with(&uri, "hull = (x)");
}

#[cfg(unix)]
#[test]
fn a_full_cache_costs_only_time() {
    let folder = Folder::new();
    // Under this limit a file can be made but not written to, as on a full disk.
    let mut command = folder.program("sh");
    command.args([
        "-c",
        "trap '' XFSZ; ulimit -f 0; exec \"$0\" lsp 2>/dev/null",
        crate::folder::LASKER,
    ]);
    let mut client =
        Client::launch(&folder, &mut command, full_capabilities(), json!({"automatic": false}));
    let uri = client.open("a.sing", EMBEDDED_POINT);
    client.execute("lasker.hull", json!({"uri": uri}));
    client.hint_with(&uri, "hull = (x)");
    assert_eq!(fs::read_dir(folder.path(".cache")).unwrap().count(), 0);
}

#[test]
fn a_damaged_unwritable_or_shared_cache_costs_only_time() {
    let folder = Folder::new();
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| hull_seconds(&folder, EMBEDDED_POINT, WITH_CACHE));
        }
    });
    let entries: Vec<_> =
        fs::read_dir(folder.path(".cache")).unwrap().map(|entry| entry.unwrap().path()).collect();
    let [entry] = &entries[..] else { panic!("{entries:?}") };
    let text = fs::read_to_string(entry).unwrap();
    assert!(text.starts_with("lasker results 2,") && text.contains("[\"x\"]"), "{text}");
    // A wrong value, and what a full disk leaves.
    for damaged in [&text.replace("[\"x\"]", "[\"y\"]"), &text[..text.len() / 2]] {
        fs::write(entry, damaged).unwrap();
        hull_seconds(&folder, EMBEDDED_POINT, WITH_CACHE);
    }
    // Permissions do not stop the superuser, but these stop anyone.
    fs::remove_file(entry).unwrap();
    fs::create_dir(entry).unwrap();
    hull_seconds(&folder, EMBEDDED_POINT, WITH_CACHE);
    folder.write("file", "");
    hull_seconds(&folder, EMBEDDED_POINT, ("LASKER_CACHE_DIR", "file/cache"));
}

/// `stored/` has what version 0.1.0 left in its cache for these scripts. The time tells whether an
/// answer is the stored one.
#[test]
fn what_the_first_version_stored_opens_unless_it_may_be_wrong() {
    let folder = Folder::new();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/stored")).unwrap() {
        let entry = entry.unwrap();
        folder.write(
            &format!(".cache/{}", entry.file_name().display()),
            fs::read(entry.path()).unwrap(),
        );
    }
    let mut client = Client::start(&folder, json!({"automatic": false, "certify": false}));
    let mut answer = |script: &str, command: &str, key: &str| {
        let uri = client.open("a.sing", script);
        client.execute(command, json!({"uri": uri}));
        let found = eventually(script, || {
            let mut result = client.request("lasker/result", json!({"uri": uri}));
            (result["running"] == false).then(|| result[key].take()).filter(Value::is_object)
        });
        client.close(&uri);
        found
    };
    let lines =
        answer("ring r = 0, (x, y), dp; ideal I = x2y;", "lasker.decompose", "decomposition");
    assert_eq!(json!([lines["seconds"], lines["certified"]]), json!([0.001352704, true]));
    assert_eq!(
        lines["components"][0]["lengthMultiplicity"],
        lines["components"][0]["multiplicity"]
    );
    // The length at an embedded prime does not follow from what was stored.
    let point = answer(EMBEDDED_POINT, "lasker.decompose", "decomposition");
    assert_eq!(point["components"][1]["lengthMultiplicity"], 1);
    let module = "ring r = (0, a), (x, y), lp; minpoly = a2 + 1; module M = [x2, ay], [xy, 0];";
    assert_eq!(answer(module, "lasker.hull", "hull")["seconds"], 0.000425727);

    let germ = "ring r = 0, (u, v), ds; ideal I = v - u3;";
    assert_eq!(answer(germ, "lasker.decompose", "decomposition")["components"][0]["degree"], 1);
    let fat =
        "ring r = 0, x(1..4), dp; ideal I = x(1)^200000, x(2)^200000, x(3)^200000, x(4)^200000;";
    let fat = answer(fat, "lasker.decompose", "decomposition");
    assert_eq!(fat["components"][0]["multiplicity"], "1600000000000000000000");
    // Each has taken the place of the old entry.
    assert_eq!(fs::read_dir(folder.path(".cache")).unwrap().count(), 5);
}

#[cfg(unix)]
#[test]
fn the_log_follows_a_job_into_its_worker() {
    let folder = Folder::new();
    let mut command = folder.program("sh");
    command.args(["-c", "exec \"$0\" lsp -v 2>log.txt", crate::folder::LASKER]);
    let mut client =
        Client::launch(&folder, &mut command, full_capabilities(), json!({"automatic": false}));
    let uri = client.open("a.sing", EMBEDDED_POINT);
    client.execute("lasker.hull", json!({"uri": uri}));
    let log = eventually("the totals", || {
        Some(folder.read("log.txt")).filter(|log| log.contains("where the time went"))
    });
    let worker =
        log.lines().find_map(|line| line.strip_suffix(" starts")?.split("  ").last()).unwrap();
    assert!(
        log.contains("asked for: Hull in file:") && log.contains(&format!("{worker}: hull took")),
        "{log}"
    );
}
