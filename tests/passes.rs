//! Answers in loops and procedures, and for whatever stands for an ideal: in the editor, and with
//! `--passes` and `--of`.

use serde_json::{Value, json};

use crate::client::{Client, eventually, full_capabilities, position, range, strings};
use crate::folder::Folder;
use crate::values::{expect_hints, lines};

/// The maximal ideal is associated to the powers of a triangle's edge ideal from the second on.
const TRIANGLE: &str = "ring r = 0, (x, y, z), dp;
ideal I = xy, yz, xz;
for (int k = 1; k <= 3; k++)
{
  ideal J = I^k;
}
";

fn patient(folder: &Folder) -> Client {
    Client::start(folder, json!({"automaticBudget": 100}))
}

fn lenses_on(client: &mut Client, uri: &str, line: u32) -> Vec<String> {
    let lenses = client.lenses(uri);
    let here = lenses.as_array().unwrap().iter().filter(|it| it["range"]["start"]["line"] == line);
    strings(&here.cloned().collect(), "/command/title")
}

fn column(rows: &Value, key: &str) -> Value {
    rows.as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

#[test]
fn a_loop_shows_its_last_pass_and_a_table_of_all() {
    let folder = Folder::new();
    let mut client = patient(&folder);
    let uri = client.open("a.sing", TRIANGLE);
    let hint = client.hint_with(&uri, "k = 3: 4 components · dim 1 · 1 embedded ✓");
    assert_eq!(hint["position"], position(4, 16));
    assert_eq!(lenses_on(&mut client, &uri, 4), ["Decompose", "Hull", "Localize…", "3 passes"]);
    let hover = client.hover(&uri, 4, 8);
    let row = |start| hover.lines().find(|line| line.starts_with(start)).expect(&hover);
    assert!(row("k = 2").ends_with("(x, y, z)") && row("k = 3").ends_with("none"), "{hover}");

    let result = client.request("lasker/result", json!({"uri": uri, "name": "J"}));
    assert_eq!(json!([result["pass"], result["passCount"]]), json!([3, 3]));
    assert_eq!(strings(&result["passes"], "/label"), ["k = 1", "k = 2", "k = 3"]);
    assert_eq!(column(&result["passes"][1]["primes"], "new"), json!([false, false, false, true]));
    assert_eq!(result["passes"][1]["variables"], json!([{"name": "k", "value": "2"}]));
    let first = client.request("lasker/result", json!({"uri": uri, "name": "J", "pass": 1}));
    assert_eq!(first["decomposition"]["components"].as_array().unwrap().len(), 3);

    let proof = json!({"uri": uri, "name": "J", "pass": 2, "format": "proof"});
    let proof = client.request("lasker/export", proof)["text"].take();
    assert!(proof.as_str().unwrap().contains("ideal J = x^2*y^2"), "{proof}");

    client.edit(&uri, (2, 21), (2, 22), "1");
    assert!(lines(&mut client, &uri).iter().all(|hint| !hint.contains("k = 3")));
    client.hint_with(&uri, "k = 1: ");
}

#[test]
fn commands_work_in_a_procedure_without_an_unasked_run() {
    let folder = Folder::new();
    let mut client = Client::start(&folder, json!({"automatic": false, "certify": false}));
    let script = "ring r = 0, (x, y), dp;
proc fatten(ideal A, int n)
{
  ideal P = y;
  ideal B = A * maxideal(n) * P;
  return(size(B));
}
proc unused() { ideal U = x; }
fatten(x, 1);
int m = fatten(x2, 2);
";
    let uri = client.open("a.sing", script);
    assert_eq!(lenses_on(&mut client, &uri, 4), ["Decompose", "Hull", "Localize…"]);
    assert_eq!(lenses_on(&mut client, &uri, 7), [""; 0]);
    client.execute("lasker.hull", json!({"uri": uri, "name": "B"}));
    expect_hints(&mut client, &uri, &["4: n = 2: hull = (x²y)"]);
    client.execute("lasker.localize", json!({"uri": uri, "name": "B", "at": "P"}));
    expect_hints(&mut client, &uri, &["4: n = 2: hull = (x²y) | at P = (y)"]);
    let result = client.request("lasker/result", json!({"uri": uri, "name": "B"}));
    assert_eq!(strings(&result["passes"], "/call"), ["fatten(x, 1);", "int m = fatten(x2, 2);"]);
    client.edit(&uri, (8, 7), (8, 8), "y");
    assert_eq!(client.hints(&uri), json!([]));
}

#[test]
fn whatever_turns_out_to_generate_gets_lenses() {
    let folder = Folder::new();
    let mut client = patient(&folder);
    let script = "ring r = 0, (x, y), dp;
def E = intersect(ideal(x), ideal(y2));
def n = 1;
poly f = x2 - y2;
matrix A[2][2] = x, 0, 0, y;
if (n == 1) { ideal B = x, y; }
";
    let uri = client.open("a.sing", script);
    expect_hints(&mut client, &uri, &["1: = (x) ∩ (y²) · dim 1 ✓", "5: prime · dim 0 ✓"]);
    let counts = [1, 2, 3, 4, 5].map(|line| lenses_on(&mut client, &uri, line).len());
    assert_eq!(counts, [3, 0, 3, 3, 3]);
    client.execute("lasker.decompose", json!({"uri": uri, "position": position(3, 10)}));
    assert!(client.hint_with(&uri, "ideal(f) = (x")["label"].as_str().unwrap().contains(" ∩ "));
    client.execute("lasker.hull", json!({"uri": uri, "name": "A"}));
    client.hint_with(&uri, "module(A): hull");

    // Lenses that came and went with each keystroke would make the lines jump.
    client.edit(&uri, (0, 9), (0, 10), "7");
    assert_eq!(lenses_on(&mut client, &uri, 1).len(), 3);
}

#[test]
fn a_def_that_is_too_slow_to_tell_gets_lenses() {
    let folder = Folder::new();
    let mut client = Client::start(&folder, json!({"automaticBudget": 0.05}));
    let uri = client.open("a.sing", "proc slow() { while (1) {} }\ndef E = slow();\n");
    eventually("the lenses", || (lenses_on(&mut client, &uri, 1).len() == 3).then_some(()));
}

#[test]
fn a_selected_expression_is_a_target() {
    let folder = Folder::new();
    let mut client = Client::start(&folder, json!({"automatic": false, "certify": false}));
    let script = "ring r = 0, (x, y), dp;
ideal I = x, y;
int calls;
proc next() { calls++; return(ideal(x^calls)); }
size(I * x + y3);
for (int k = 1; k <= 3; k++) { size(next()); }
";
    let uri = client.open("a.sing", script);
    let selected = range((4, 5), (4, 10));
    let parameters =
        json!({"textDocument": {"uri": uri}, "range": selected, "context": {"diagnostics": []}});
    let actions = client.request("textDocument/codeAction", parameters);
    let action =
        actions.as_array().unwrap().iter().find(|it| it["title"] == "Decompose I * x").unwrap();
    client.request("workspace/executeCommand", action["command"].clone());
    expect_hints(&mut client, &uri, &["4: I * x = (x) ∩ (x², y) · dim 1 · 1 embedded"]);
    client.edit(&uri, (1, 13), (1, 14), "y2");
    assert_eq!(client.hints(&uri), json!([]));

    // To look at the call must not count as a call.
    let call = json!({"uri": uri, "range": range((5, 36), (5, 42))});
    client.execute("lasker.hull", call.clone());
    expect_hints(&mut client, &uri, &["5: next(): k = 3: hull = (x³)"]);
    let result = client.request("lasker/result", call);
    assert_eq!(
        strings(&result["passes"], "/summary"),
        ["hull = (x)", "hull = (x²)", "hull = (x³)"]
    );
}

#[test]
fn of_many_passes_the_first_and_the_last_are_kept() {
    let folder = Folder::new();
    let mut capabilities = full_capabilities();
    capabilities["experimental"]["laskerShow"] = true.into();
    let settings = json!({"automatic": false, "certify": false});
    let mut client =
        Client::connect(folder.root(), &mut folder.command(&["lsp"]), capabilities, settings);
    let script = "ring r = 0, x, dp;\nfor (int k = 1; k <= 150; k++) { ideal J = x^k; }\n";
    let uri = client.open("a.sing", script);
    client.execute("lasker.hull", json!({"uri": uri}));
    expect_hints(&mut client, &uri, &["1: k = 150: hull = (x¹⁵⁰)"]);
    let lens = client.lenses(&uri).as_array().unwrap().last().unwrap()["command"].clone();
    assert_eq!(json!([lens["title"], lens["command"]]), json!(["150 passes", "lasker.show"]));
    let numbers =
        column(&client.request("lasker/result", lens["arguments"][0].clone())["passes"], "pass");
    assert_eq!(numbers, (1..=99).chain([150]).collect::<Value>());
}

#[test]
fn commands_take_the_nearest_ideal_and_a_job_shows_in_one_place() {
    let folder = Folder::new();
    let mut client = Client::start(&folder, json!({"automatic": false, "certify": false}));
    let script = "ring r = 0, (x, y), dp;\nideal I = x2, xy;\nint n = 1;\nwhile (n) {}\nI = x^n;\nI = y^n;\n";
    let uri = client.open("a.sing", &script.replace("{}", "{ n = 1; }"));
    let top = json!({"uri": uri, "position": position(0, 0)});
    client.execute("lasker.hull", top.clone());
    client.execute("lasker.localize", json!({"uri": uri, "position": position(2, 0), "at": "x"}));
    expect_hints(&mut client, &uri, &["1: hull = (x) | at (x) = (x)"]);

    client.execute("lasker.decompose", json!({"uri": uri, "position": position(4, 0)}));
    client.edit(&uri, (2, 8), (2, 9), "2");
    let busy = eventually("the job", || {
        let busy: Vec<_> =
            lines(&mut client, &uri).into_iter().filter(|it| it.ends_with('…')).collect();
        (!busy.is_empty()).then_some(busy)
    });
    assert_eq!(busy, ["4: still at work on an earlier value…"]);
}

#[test]
fn passes_on_the_command_line() {
    let folder = Folder::with("a.sing", TRIANGLE);
    let answers =
        folder.run(&["primes", "a.sing", "--passes", "--associated", "--json", "--certify"]).json();
    assert_eq!(column(&answers, "pass"), json!([1, 2, 3]));
    assert_eq!(column(&answers, "certified"), json!([true, true, true]));
    assert_eq!(
        json!([answers[1]["newPrimes"], answers[2]["newPrimes"]]),
        json!([[["x", "y", "z"]], []])
    );
    assert_eq!(answers[2]["primes"].as_array().unwrap().len(), 4);

    let table = folder.run(&["decompose", "a.sing", "--passes"]).out;
    let row = table.lines().find(|line| line.starts_with("k = 2")).expect(&table);
    assert!(row.contains("1 embedded") && row.ends_with("(x, y, z)"), "{table}");
    let local = folder
        .run(&["localize", "a.sing", "--passes", "--name", "J", "--at", "x,y", "--json"])
        .json();
    assert_eq!(local[1]["generators"], json!(["x^2", "x*y", "y^2"]));
    folder.run(&["hull", "a.sing", "--passes", "--name", "K"]).says(2, "gives `K` no value");
    folder.run(&["hull", "a.sing", "--passes", "--format", "sage"]).says(2, "text or JSON");
}

#[test]
fn the_passes_before_a_failure_or_a_limit_are_printed() {
    let head = "ring r = 0, (x, y), dp;\nlist L = x, y;\nfor (int k = 1; k <= 3; k++)\n{\n";
    let folder = Folder::with("fails.sing", format!("{head}  ideal J = L[k];\n}}\n"));
    folder.write("hangs.sing", format!("{head}  while (k == 3) {{}}\n  ideal J = L[k];\n}}\n"));
    for (file, status, words) in
        [("fails.sing", 1, "fails.sing:5"), ("hangs.sing", 3, "time limit")]
    {
        let run = folder.run(&["primes", file, "--passes", "--json", "--timeout", "3"]);
        run.says(status, words);
        assert_eq!(column(&run.json(), "lostPrimes"), json!([[], [["x"]]]));
    }
}

#[test]
fn a_pass_keeps_its_ring_and_the_script_does_not() {
    let script = "for (int p = 2; p <= 3; p++)
{
  ring r = p, x, dp;
  ideal I = x2 + 1;
  kill r;
  ASSUME(0, !defined(basering));
}
";
    let answers = Folder::with("a.sing", script).run(&[
        "primes",
        "a.sing",
        "--passes",
        "--json",
        "--certify",
    ]);
    assert_eq!(answers.status, 0, "{answers:?}");
    assert_eq!(column(&answers.json(), "newPrimes"), json!([[["x+1"]], [["x^2+1"]]]));
}

#[test]
fn an_expression_at_the_end_of_the_script() {
    let script = "LIB \"primdec.lib\";
ring s = 0, z, dp; ideal I = z;
ring r = 0, (x, y), dp;
ideal I = xy;
list L = minAssGTZ(I);
int n = 1; while (n) { n = 1; }
quit;
";
    let folder = Folder::with("a.sing", script);
    let of = |command, expression| folder.run(&[command, "a.sing", "--json", "--of", expression]);
    let square = of("hull", "I^2").json();
    assert_eq!(
        json!([square["name"], square["generators"], square["arbitrary"]]),
        json!(["I^2", ["x^2*y^2"], false])
    );
    assert_eq!(of("decompose", "L[2]").json()["arbitrary"], true);
    assert_eq!(of("primes", "x2, y").json()["primes"][0]["prime"], json!(["x", "y"]));
    assert_eq!(of("hull", "[x, 0], [0, y]").json()["kind"], "module");
    of("hull", "size(I)").says(2, "`size(I)` has the type `int`");
    of("hull", "K").says(1, "cannot evaluate `K`");
    of("hull", "x); (y").says(2, "is not an expression");
    of("hull", " ").says(2, "--of needs an expression");
    let local = folder.run(&["localize", "a.sing", "--of", "I^2", "--at", "x", "--json"]).json();
    assert_eq!(local["generators"], json!(["x^2"]));

    let export = folder.run(&["hull", "a.sing", "--of", "I^2", "--format", "singular"]).out;
    folder.write("export.sing", export);
    assert_eq!(folder.run(&["run", "export.sing"]).status, 0);
}
