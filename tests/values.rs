//! Values, outputs and run-time errors in the editor, and what bad input costs.

use serde_json::{Value, json};

use crate::client::{Client, eventually, position, strings};
use crate::folder::Folder;

/// With a budget that no load on the machine uses up.
fn patient(folder: &Folder) -> Client {
    Client::start(folder, json!({"automaticBudget": 100, "certify": false}))
}

/// `3: = 1`, with lines from 0.
pub fn lines(client: &mut Client, uri: &str) -> Vec<String> {
    let hints = client.hints(uri);
    let line =
        |hint: &Value| format!("{}: {}", hint["position"]["line"], hint["label"].as_str().unwrap());
    hints.as_array().unwrap().iter().map(line).collect()
}

/// Waits until these are all the hints.
#[track_caller]
pub fn expect_hints(client: &mut Client, uri: &str, expected: &[&str]) {
    let mut last = Vec::new();
    eventually(&format!("{expected:#?}"), || {
        let now = lines(client, uri);
        if now != last {
            eprintln!("hints: {now:#?}");
        }
        last = now;
        (last == expected).then_some(())
    });
}

/// The next diagnostics that have an error.
fn next_errors(client: &mut Client, uri: &str) -> Value {
    eventually("an error", || Some(client.errors(uri)).filter(|errors| *errors != json!([])))
}

/// Asserts that no error has been published, or is about to be.
#[track_caller]
fn assert_no_errors(client: &mut Client, uri: &str) {
    // An error that is sure to come marks the end of the wait.
    let end = (10_000, 0);
    client.edit(uri, end, end, "\nring last = 0, z, dp;\nASSUME(0, 1 == 2);\n");
    assert_eq!(strings(&next_errors(client, uri), "/code"), ["failed-assumption"]);
}

#[test]
fn a_value_shows_where_it_says_more_than_its_text() {
    let folder = Folder::new();
    let mut client = patient(&folder);
    let script = "LIB \"primdec.lib\";
ring r = 0, (x, y), dp;
ideal I = x2, xy;
int d = dim(std(I));
size(primdecGTZ(I));
int n = 3; poly f = y + x^2; string s = \"a\"; list L = 1, x; intvec v = 1, -2;
\"plain words\";
poly g = (x - y)^2;
poly h = (x + y + 1)^9;
int a, b = n + 1, n * n;
L[2] = f * y;
I;
print(jacob(I));
\"d is\", d;
resolution F = mres(I, 0);
";
    let uri = client.open("a.sing", script);
    expect_hints(
        &mut client,
        &uri,
        &[
            "2: = (x) ∩ (x², y) · dim 1 · 1 embedded",
            "3: = 1",
            "4: 2",
            "7: = x² − 2xy + y²",
            "8: 55 terms",
            "9: a = 4, b = 9",
            "10: = x²y + y²",
            "11: (x², xy)",
            "12: 2x,0, ⏎ y, x",
            "13: d is 1",
            "14: ranks 1 ← 2 ← 1",
        ],
    );
    assert_eq!(client.hints(&uri)[1]["position"], position(3, 20));

    client.configure(json!({"automaticBudget": 100, "valueHints": false, "resultHints": false}));
    expect_hints(&mut client, &uri, &["4: 2", "11: (x², xy)", "12: 2x,0, ⏎ y, x", "13: d is 1"]);
    client.configure(json!({"valueHints": false, "outputHints": false, "resultHints": false}));
    expect_hints(&mut client, &uri, &[]);
}

#[test]
fn hover_has_the_whole_value_of_a_name_at_that_place() {
    let folder = Folder::new();
    let mut client = patient(&folder);
    let script = "ring r = 0, (x, y), dp;
ideal I = x2, xy;
I = I + y3;
matrix A = jacob(I);
resolution F = mres(I, 0);
list L = I, 7;
ring s = 0, (x, y), lp; ideal I = y;
ideal J = imap(r, I) + I;
for (int k = 1; k <= 3; k++) { poly f(k) = x^k; }
print(intmat(intvec(1..400), 200, 2));
";
    let uri = client.open("a.sing", script);
    for ((line, character), words) in [
        ((2, 0), "I[1]=x2\nI[2]=xy\nI[3]=y3\n```"),
        ((2, 4), "I[1]=x2\nI[2]=xy\n```"),
        ((3, 7), "2x,0, \ny, x, \n0, 3y2"),
        ((4, 11), "total:     1     3     2"),
        ((5, 5), "[2]:\n   7"),
        ((7, 18), "I[3]=y3"),
        ((7, 23), "I[1]=y\n```"),
        ((8, 36), "for k = 3:\n\n```text\nx3\n```"),
        ((8, 36), "k = 2   x²"),
        ((9, 0), "   399   400"),
    ] {
        eventually(words, || client.hover(&uri, line, character).contains(words).then_some(()));
    }
    client.edit(&uri, (2, 9), (2, 10), "5");
    assert!(!client.hover(&uri, 2, 0).contains("y3"));
}

#[test]
fn a_run_time_error_is_marked_on_its_line_until_its_cause_goes() {
    let folder = Folder::new();
    let mut client = patient(&folder);
    let script = "list L = 1, 2;
int n = 2 + 3;
L[n];
proc half(int m)
{
  ASSUME(0, m % 2 == 0);
  return(m div 2);
}
int h = half(n);
h + 1;
size(L);
";
    let uri = client.open("a.sing", script);
    let errors =
        eventually("two errors", || Some(client.errors(&uri)).filter(|it| it[1].is_object()));
    assert_eq!(strings(&errors, "/code"), ["run-time", "failed-assumption"]);
    assert_eq!(errors[0]["range"], crate::client::range((2, 0), (2, 5)));
    assert_eq!(errors[1]["range"]["start"], position(5, 2));
    assert_eq!(errors[1]["message"], "this `ASSUME` does not hold\nwith m = 5");
    assert_eq!(errors[1]["relatedInformation"][0]["location"]["range"]["start"], position(8, 0));
    expect_hints(&mut client, &uri, &["1: = 5", "10: 2"]);
    assert!(client.hover(&uri, 9, 0).contains("No value: it needs line 9, which stops"));

    client.edit(&uri, (0, 0), (0, 0), "// Moved.\n");
    assert_eq!(client.errors(&uri)[0]["range"]["start"], position(3, 0));
    client.edit(&uri, (2, 12), (2, 13), "0");
    assert_eq!(client.errors(&uri), json!([]));
    expect_hints(&mut client, &uri, &["2: = 2", "3: 2", "9: = 1", "10: 2", "11: 2"]);

    client.edit(&uri, (2, 12), (2, 13), "3");
    next_errors(&mut client, &uri);
    client.unread.clear();
    client.configure(json!({"runTimeErrors": false}));
    eventually("no errors", || (client.errors(&uri) == json!([])).then_some(()));
}

#[test]
fn an_index_past_the_end_is_an_error_in_any_order_and_a_procedures_text_is_not_shown() {
    let folder = Folder::new();
    let mut client = patient(&folder);
    let script = "LIB \"primdec.lib\";
ring r = 0, (x, y), dp;
list L = primdecGTZ(ideal(x2, xy));
L[5];
proc one() { return(1); }
size(string(one));
";
    let uri = client.open("a.sing", script);
    let errors =
        eventually("the error", || Some(client.errors(&uri)).filter(|it| it[0].is_object()));
    assert_eq!(errors[0]["range"], crate::client::range((3, 0), (3, 5)));
    client.hint_with(&uri, "not run: reading the text of a procedure");
}

#[test]
fn what_singular_might_well_run_is_no_error() {
    let folder = Folder::new();
    let mut client = patient(&folder);
    let script = "LIB \"primdec.lib\";
ring r = 0, (x, y), dp;
list P = minAssGTZ(ideal(xy));
ASSUME(0, size(P[1] + P[2]) == 2 && P[1][1] == 1);
int n = random(1, 5) * 1;
P[n + 2];
size(P);
ring floats = real, x, dp;
poly f = x^2 * 2;
2 + 2;
";
    let uri = client.open("a.sing", script);
    let expected = [
        "2: list of 2",
        "3: not run: this `ASSUME`",
        "4: = ",
        "5: not run",
        "6: 2",
        "7: not run",
        "9: 4",
    ];
    let hints =
        eventually("seven hints", || Some(lines(&mut client, &uri)).filter(|it| it.len() == 7));
    assert!(hints.iter().zip(expected).all(|(hint, start)| hint.starts_with(start)), "{hints:#?}");
    assert_no_errors(&mut client, &uri);
}

#[test]
fn what_singular_lets_pass_and_a_slip_in_its_own_code_are_no_errors() {
    let folder = Folder::new();
    let mut client = patient(&folder);
    let script = "LIB \"general.lib\";
ring r = 0, (x, y), dp;
poly f = x + y; int n = -1;
eliminate(ideal(x), f);
ideal(x)^n;
resultant(x, y, f);
sum(list(1, \"a\"));
";
    let uri = client.open("a.sing", script);
    let hints =
        eventually("three hints", || Some(lines(&mut client, &uri)).filter(|it| it.len() == 3));
    assert!(hints.iter().all(|hint| hint.contains(": not run: ")), "{hints:#?}");
    assert_no_errors(&mut client, &uri);
}

#[test]
fn a_file_that_is_included_is_not_blamed_for_running_alone() {
    let folder = Folder::with("main.sing", "list L = 1, 2;\n< \"part.sing\";\n");
    let part = "if (!defined(L)) { list L; }\nL[2];\n1 + 1;\n";
    folder.write("part.sing", part);
    let mut client = patient(&folder);
    let uri = client.open("part.sing", part);
    client.hint_with(&uri, "2");
    let alone = client.open("alone.sing", part);
    assert_eq!(strings(&next_errors(&mut client, &alone), "/code"), ["run-time"]);
    let is_error =
        |it: &Value| it["params"]["uri"] == uri && it["params"]["diagnostics"][0]["severity"] == 1;
    assert!(!client.unread.iter().any(is_error));
}

#[test]
fn a_value_that_rests_on_a_choice_says_so() {
    let folder = Folder::new();
    let mut client = patient(&folder);
    let script = "LIB \"primdec.lib\";
ring r = 0, (x, y), dp;
list P = minAssGTZ(ideal(x * (y2 + 1)));
int d = deg(P[1][1]);
int n = size(P);
random(7, 7) * n;
";
    let uri = client.open("a.sing", script);
    let hint = client.hint_with(&uri, " · rests on an arbitrary choice");
    assert_eq!(hint["position"]["line"], 3);
    let tooltip = client.request("inlayHint/resolve", hint)["tooltip"]["value"].take();
    assert!(tooltip.as_str().unwrap().contains("`minAssGTZ`"), "{tooltip}");
    client.hint_with(&uri, "14 · random");
    assert!(lines(&mut client, &uri).contains(&"4: = 2".into()));
}

#[test]
fn an_unsaved_edit_of_a_library_or_of_data_takes_the_value_away() {
    let library = "version=\"1\";\nproc answer()\n{\n  return(41);\n}\n";
    let folder = Folder::with("mine.lib", library);
    folder.write("word.sing", "ab");
    let mut client = patient(&folder);
    let uri = client.open(
        "a.sing",
        "2 * 3;\nLIB \"mine.lib\";\nint n = answer();\nsize(read(\"word.sing\"));\n",
    );
    expect_hints(&mut client, &uri, &["0: 6", "2: = 41", "3: 2"]);
    let (lib, data) = (client.open("mine.lib", library), client.open("word.sing", "ab"));
    client.edit(&lib, (3, 10), (3, 11), "2");
    assert!(!lines(&mut client, &uri).contains(&"2: = 41".into()));
    expect_hints(&mut client, &uri, &["0: 6", "2: = 42", "3: 2"]);
    client.edit(&data, (0, 0), (0, 0), "c");
    assert!(!lines(&mut client, &uri).contains(&"3: 2".into()));
    expect_hints(&mut client, &uri, &["0: 6", "2: = 42", "3: 3"]);
}

#[test]
fn a_slow_statement_holds_up_only_those_that_need_it() {
    let folder = Folder::new();
    let mut client = patient(&folder);
    let script = "ring r = 0, (x, y), dp;
int n = 1;
proc spin() { intvec old = option(get); option(redSB); while (1) { n = 1; } option(set, old); }
spin();
n + 1;
poly f = (x + 1) * x;
f;
";
    let uri = client.open("a.sing", script);
    expect_hints(&mut client, &uri, &["5: = x² + x", "6: x² + x"]);
}

#[test]
fn a_failure_after_execute_holds_up_the_rest_only_if_code_has_changed() {
    let folder = Folder::new();
    let mut client = patient(&folder);
    let script = |text: &str| format!("string s = \"{text}\";\nexecute(s);\nERROR(s);\n6 * 7;\n");
    let harmless = client.open("a.sing", &script("int m;"));
    expect_hints(&mut client, &harmless, &["3: 42"]);
    let defining = client.open("b.sing", &script("proc p() {}"));
    next_errors(&mut client, &defining);
    assert_eq!(client.hints(&defining), json!([]));
}

#[test]
fn bad_input_costs_the_budget_and_says_so() {
    let folder = Folder::new();
    let mut client = Client::start(&folder, json!({"automaticBudget": 0.5}));
    let script = "while (1) {}
string s = \"0123456789\";
for (int i = 1; i <= 12; i++) { s = s + s; }
while (1) { s; }
int sum;
for (int k = 1; k <= 1000000000; k++) { sum = sum + 1; }
bigint(7)^300000000;
write(\":w out.txt\", \"no\");
system(\"sh\", \"touch started.txt\");
6 * 7;
";
    let uri = client.open("a.sing", script);
    let is_done = |hints: &Vec<String>| {
        ["0", "3", "5", "6"]
            .iter()
            .all(|line| hints.iter().any(|it| it.starts_with(&format!("{line}: stopped a"))))
    };
    let hints = eventually("four stops", || Some(lines(&mut client, &uri)).filter(is_done));
    assert!(hints.contains(&"0: stopped after 0.5 s".into()), "{hints:#?}");
    assert!(hints.iter().all(|hint| hint.chars().count() < 100), "{hints:#?}");
    assert!(client.hover(&uri, 3, 12).len() < 50_000);
    client.hint_with(&uri, "42");
    assert!(!folder.path("out.txt").exists() && !folder.path("started.txt").exists());
}

#[test]
fn a_notebook_has_values_and_errors_in_its_cells() {
    let folder = Folder::new();
    let mut client = patient(&folder);
    let uri = client.uri("a.md");
    let text = "```singular\nlist L = 1, 2;\n```\n\nProse.\n\n```singular\nsize(L);\nL[size(L) + 1];\n```\n";
    let item = json!({"uri": uri, "languageId": "markdown", "version": 1, "text": text});
    client.notify("textDocument/didOpen", json!({"textDocument": item}));
    expect_hints(&mut client, &uri, &["7: 2"]);
    assert_eq!(next_errors(&mut client, &uri)[0]["range"]["start"], position(8, 0));
}
