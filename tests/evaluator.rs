//! Singular as the evaluator, with a shell script in its place.
//!
//! If `SINGULAR` names a real one, the tests of values try that too.
#![cfg(unix)]

use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;
use std::{env, fs};

use serde_json::{Value, json};

use crate::client::{Client, eventually, full_capabilities, strings};
use crate::folder::{Folder, LASKER, Run, finish};

/// Lasker refuses the first line, and the value of `k` needs it.
const FLOATS: &str = "ring floats = real, t, dp; int k = nvars(floats) + 1;\n";
const SQUARE: &str = "ring r = 0, (x, y), dp;\nideal I = y^k;\n";

/// Runs its files with `lasker run`, and takes `real` for 0.
const STAND_IN: &str = r#"
echo "$@" >> "$LOG"
for word; do case $word in -*) ;; *) sed 's/= real,/= 0,/' "$word";; esac; done |
  "$LASKER" run - 2> "$LOG.err" || echo "   ? $(head -n 1 "$LOG.err")"
"#;

fn install(folder: &Folder, script: &str) {
    folder.write("bin/Singular", format!("#!/bin/sh\n{script}\n"));
    fs::set_permissions(folder.path("bin/Singular"), fs::Permissions::from_mode(0o755)).unwrap();
}

fn with_stand_in() -> Folder {
    let folder = Folder::new();
    install(&folder, STAND_IN);
    folder
}

fn with_each_singular() -> Vec<Folder> {
    let real = env::var_os("SINGULAR").map(|program| {
        let folder = Folder::with("bin/.keep", "");
        symlink(program, folder.path("bin/Singular")).unwrap();
        folder
    });
    [with_stand_in()].into_iter().chain(real).collect()
}

fn command(folder: &Folder, arguments: &[&str]) -> Command {
    let mut command = folder.command(arguments);
    let path = format!("{}:/usr/bin:/bin", folder.path("bin").display());
    command.env("PATH", path).env("LASKER", LASKER).env("LOG", folder.path(".started"));
    command
}

fn evaluated(folder: &Folder, arguments: &[&str]) -> Run {
    finish(command(folder, arguments).args(["--evaluator", "singular"]), "")
}

fn was_started(folder: &Folder) -> bool {
    folder.path(".started").exists()
}

fn editor(folder: &Folder, capabilities: Value) -> Client {
    let settings = json!({"valueHints": false, "automaticBudget": 100});
    Client::launch(folder, &mut command(folder, &["lsp"]), capabilities, settings)
}

fn wait_for_error(client: &mut Client, uri: &str, words: &str) {
    eventually(words, || {
        let result = client.request("lasker/result", json!({"uri": uri}));
        result["error"].as_str()?.contains(words).then_some(())
    });
}

#[test]
fn only_the_flag_starts_singular_and_the_answer_says_so() {
    let folder = with_stand_in();
    folder.write("a.sing", format!("{FLOATS}{SQUARE}"));
    finish(&mut command(&folder, &["hull", "a.sing"]), "").says(1, "--evaluator singular");
    assert!(!was_started(&folder));
    let answer = evaluated(&folder, &["hull", "a.sing", "--json"]).json();
    assert_eq!(json!([answer["generators"], answer["evaluator"]]), json!([["y^2"], "singular"]));
    assert!(folder.read(".started").contains("--no-shell"));
    assert!(
        evaluated(&folder, &["hull", "a.sing"]).out.ends_with("Singular computed the input.\n")
    );
}

#[test]
fn every_kind_of_ring_and_value_arrives_whole() {
    let scripts = [
        "ring r = (0, a, b(1)), (x, y(-1)), (lp(1), dp); ideal I = (x/a + 1/2) * (x - b(1)/(a+1)), y(-1);",
        "ring r = (0, a), (x, y), wp(2, 3); minpoly = 2a2 + 1; ideal I = 2x2 + y2;",
        "ring r = (7, a), x, dp; minpoly = a2 + 1; ideal I = x2 + 1;",
        "ring r = (9, g), (x, y), Dp; ideal I = (x - g^5*y) * (x + g + 1);",
        "ring r = 0, (x, y), dp; qring q = std(xy); ideal I = 0;",
        "ring r = 0, (x, y), ds; ideal I = x * (x - 1) * y2;",
        "ring r = 0, (x, y), (c, dp); module I = [x, y]; attrib(I, \"rank\", 3);",
        "ring r = 5, (x, y), M(1, 1, 0, -1); matrix I[3][1] = x;",
        "ring r = 0, x, dp; poly I = 123456789012345678901234567890/7 * x2 - x; ring s = 0, z, dp;",
        "ring r = 0, x, dp; int n = 7; n; ideal I = x^_;",
    ];
    for folder in with_each_singular() {
        for script in scripts {
            folder.write("a.sing", script);
            let arguments = ["decompose", "a.sing", "--name", "I", "--json"];
            let (mut theirs, ours) =
                (evaluated(&folder, &arguments).json(), folder.run(&arguments));
            theirs["evaluator"] = "lasker".into();
            assert_eq!(theirs, ours.json(), "{script}");
        }
    }
}

#[test]
fn the_last_ideal_is_found_and_localized_at_another() {
    for folder in with_each_singular() {
        let script =
            "ring r = 0, (x, y), dp; ideal P = x; int k = 2; ideal I(k) = x * (y - random(1, 1));";
        folder.write("a.sing", script);
        let answer = evaluated(&folder, &["localize", "a.sing", "--at", "P", "--json"]).json();
        assert_eq!(json!([answer["name"], answer["generators"]]), json!(["I(2)", ["x"]]));
        let twice = "ring r = 0, x, dp; ring s = 0, y, dp; ideal P = y; setring r; ideal P = x; setring s; execute(\"P\" + \";\");";
        folder.write("b.sing", twice);
        let hull = |options: &[&str]| {
            evaluated(&folder, &[&["hull", "b.sing", "--json"], options].concat()).json()["generators"].take()
        };
        assert_eq!([hull(&[]), hull(&["--name", "P"])], [json!(["x"]), json!(["y"])]);
        evaluated(&folder, &["hull", "a.sing", "--name", "J"]).says(2, "no ideal or module `J`");
        evaluated(&folder, &["localize", "a.sing", "--at", "x; quit"])
            .says(1, "list of generators");
    }
}

#[test]
fn singular_sees_the_files_that_lasker_sees() {
    for folder in with_each_singular() {
        folder.write("lasker.toml", "library-paths = [\"listed\"]");
        folder.write(
            "listed/near.lib",
            "version=\"1\";\nLIB \"far.lib\";\nproc near() { return(far() + 1); }\n",
        );
        folder.write("elsewhere/far.lib", "version=\"1\";\nproc far() { return(2); }\n");
        folder.write(".singularrc", "int start = 10;\n");
        folder.write("work/data.txt", "100");
        folder.write("work/part.sing", "execute(\"int n = \" + read(\"data.txt\") + \";\");\n");
        let script = "LIB \"near.lib\";\n< \"part.sing\";\nring r = 0, x, dp;\nideal I = x^(near() + n + start);";
        folder.write("work/a.sing", script);
        let answer = evaluated(&folder, &["hull", "work/a.sing", "--json"]).json();
        assert_eq!(answer["generators"], json!(["x^113"]));
    }
}

#[test]
fn no_value_is_taken_after_an_error() {
    for folder in with_each_singular() {
        folder
            .write("a.sing", "ring r = 0, x, dp;\nint n = 1;\nn = n div (n - 1);\nideal I = x^n;");
        let run = evaluated(&folder, &["hull", "a.sing"]);
        run.says(1, "Singular stopped with an error");
        run.says(1, "a.sing:3:1");
    }
    // Like Singular, this one goes on to give a value.
    let folder = Folder::with("a.sing", "ring r = 0, x, dp; ideal I = x;");
    install(&folder, &format!("echo '   ? something failed'\n{STAND_IN}"));
    let run = evaluated(&folder, &["hull", "a.sing"]);
    assert_eq!(
        (&*run.out, &*run.err),
        ("", "error: Singular stopped with an error: something failed\n")
    );
}

#[test]
fn a_missing_or_failing_singular_gets_one_sentence() {
    let folder = Folder::with("a.sing", "ring r = 0, x, dp; ideal I = x;");
    install(&folder, STAND_IN);
    // A relative folder of the PATH is the project's, and not the user's.
    let mut relative = command(&folder, &["hull", "a.sing", "--evaluator", "singular"]);
    finish(relative.env("PATH", "bin"), "").says(1, "there is no program `Singular` on the PATH");
    for (script, status, sentence) in [
        ("exit 0", 1, "Singular ended before it gave the value"),
        (
            "echo 'no libflint' >&2; exit 127",
            1,
            "Singular ended with exit status: 127; its last words: no libflint",
        ),
        ("exit 14", 3, "the memory limit of 100 MB was reached; raise it with --memory"),
    ] {
        install(&folder, script);
        let run = evaluated(&folder, &["hull", "a.sing", "--memory", "100M"]);
        assert_eq!((run.status, run.err), (status, format!("error: {sentence}\n")));
    }
    install(&folder, "ulimit -d; exit 1");
    evaluated(&folder, &["hull", "a.sing", "--memory", "100M"]).says(1, "last words: 135168");
}

#[cfg(target_os = "linux")]
#[test]
fn singular_and_its_children_end_with_the_job() {
    let folder = Folder::with("a.sing", "ring r = 0, x, dp; ideal I = x;");
    install(
        &folder,
        "for last; do :; done\nsleep 1000 &\necho $$ $! \"$last\" > pids.tmp; mv pids.tmp pids; wait",
    );
    let ends = |end: &mut dyn FnMut()| {
        let listed = eventually("Singular", || fs::read_to_string(folder.path("pids")).ok());
        let [singular, child, script] = listed.trim().splitn(3, ' ').collect::<Vec<_>>()[..] else {
            panic!("{listed}")
        };
        end();
        for id in [singular, child] {
            crate::processes::wait_for_end(id.parse().unwrap());
        }
        assert!(!fs::exists(script).unwrap());
        fs::remove_file(folder.path("pids")).unwrap();
    };
    let arguments = ["hull", "a.sing", "--evaluator", "singular"];
    let mut lasker = command(&folder, &arguments).spawn().unwrap();
    ends(&mut || drop(lasker.kill().and_then(|()| lasker.wait())));

    let mut client = editor(&folder, full_capabilities());
    let uri = client.open("a.sing", &folder.read("a.sing"));
    client.execute("lasker.hull", json!({"uri": uri, "evaluator": "singular"}));
    ends(&mut || client.execute("lasker.cancel", Value::Null));

    evaluated(&folder, &["hull", "a.sing", "--timeout", "0.2"]).says(3, "time limit");
}

#[test]
fn a_refused_lens_offers_singular_and_starts_it_only_on_a_click() {
    let library = |power| format!("version=\"1\";\nproc power() {{ return({power}); }}\n");
    let folder = with_stand_in();
    folder.write("own.lib", library(1));
    let mut client = editor(&folder, full_capabilities());
    let uri =
        client.open("a.sing", &format!("LIB \"own.lib\";\n{FLOATS}k = k * power();\n{SQUARE}"));
    wait_for_error(&mut client, &uri, "not supported");
    let lenses = client.lenses(&uri);
    assert_eq!(
        strings(&lenses, "/command/title"),
        ["Decompose with Singular", "Hull with Singular", "Localize with Singular…"]
    );
    assert!(!was_started(&folder));

    client.request("workspace/executeCommand", lenses[1]["command"].clone());
    client.hint_with(&uri, "hull = (y²) · value from Singular");
    assert!(client.hover(&uri, 4, 6).contains("Singular computed the input"));

    folder.write("own.lib", library(22));
    wait_for_error(&mut client, &uri, "not supported");
    assert_eq!((client.hints(&uri), folder.read(".started").lines().count()), (json!([]), 1));

    client.open("own.lib", &library(3));
    client.request("workspace/executeCommand", lenses[1]["command"].clone());
    let message = client.next("window/showMessage")["message"].take();
    assert_eq!(
        message,
        "Hull of I: `own.lib` has changes that Singular would not see; save it first"
    );
}

#[test]
fn a_workspace_that_is_not_trusted_cannot_start_singular() {
    let folder = with_stand_in();
    let mut capabilities = full_capabilities();
    capabilities["experimental"]["laskerUntrusted"] = true.into();
    let mut client = editor(&folder, capabilities);
    client.configure(json!({"automaticBudget": 100, "evaluator": "singular"}));
    let uri = client.open("a.sing", &format!("{FLOATS}{SQUARE}"));
    wait_for_error(&mut client, &uri, "not supported");
    assert_eq!(strings(&client.lenses(&uri), "/command/title"), ["Decompose", "Hull", "Localize…"]);
    let asked =
        json!({"command": "lasker.hull", "arguments": [{"uri": uri, "evaluator": "singular"}]});
    let response = client.try_request("workspace/executeCommand", asked);
    assert!(response["error"]["message"].as_str().unwrap().contains("not trusted"), "{response}");
    assert!(!was_started(&folder));
}

#[test]
fn singular_evaluates_an_expression_and_a_def() {
    let script = format!("{FLOATS}{SQUARE}def D = I * x;\nquit;\n");
    for folder in with_each_singular() {
        folder.write("a.sing", &script);
        for (expression, hull) in [("I^2", json!(["y^4"])), ("x, I", json!(["x", "y^2"]))] {
            let answer =
                evaluated(&folder, &["hull", "a.sing", "--json", "--of", expression]).json();
            assert_eq!(json!([answer["name"], answer["generators"]]), json!([expression, hull]));
        }
        let mut client = editor(&folder, full_capabilities());
        let uri = client.open("a.sing", &script);
        client.execute("lasker.hull", json!({"uri": uri, "name": "D", "evaluator": "singular"}));
        client.hint_with(&uri, "hull = (xy²) · value from Singular");
    }
}
