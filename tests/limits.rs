//! Each limit of `docs/limits.md`, from both sides. Time and memory are in `commands` and `jobs`.

use std::fs::File;

use serde_json::json;

use crate::client::Client;
use crate::folder::{Folder, Run};

/// Under caps, so that a refusal that comes only after great effort fails the test.
fn run(script: &str) -> Run {
    Folder::with("a.sing", script).run(&["run", "a.sing", "--memory", "700M", "--timeout", "100"])
}

/// `script` has a `#` for the number. At `most` it prints `printed`, and just above it is refused.
#[track_caller]
fn holds_up_to(script: &str, most: u64, printed: &str, refusal: &str) {
    let at = |number: u64| run(&script.replace('#', &number.to_string()));
    let within = at(most);
    assert_eq!(within.out.trim(), printed, "{within:?}");
    at(most + 1).says(1, refusal);
}

#[test]
fn file_size() {
    let folder = Folder::new();
    // The file is a hole, which takes no disk. To be refused as binary, it must first be read.
    for (size, words) in [(512 << 20, "not a text file"), ((512 << 20) + 1, "larger than 512 MB")] {
        File::create(folder.path("a.sing")).unwrap().set_len(size).unwrap();
        folder.run(&["check", "a.sing"]).says(2, words);
    }
}

#[test]
fn nesting() {
    let nested = |depth: usize| format!("int a = {}1{};\na;", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(run(&nested(256)).out, "1\n");
    run(&nested(257)).says(1, "more than 256 levels");
    let folder = Folder::with("a.sing", "if (1) {".repeat(20_000) + &"}".repeat(20_000));
    assert!(folder.run(&["check", "a.sing", "--json"]).out.contains("more than 256 levels"));
}

#[test]
fn recursion() {
    let script = "proc f(int n) { if (n == 1) { return(7); } return(f(n - 1)); }\nf(#);";
    holds_up_to(script, 10_000, "7", "limit of 10000");
    run("string s = \"execute(s);\"; execute(s);").says(1, "limit of 10000");
}

#[test]
fn exponents() {
    holds_up_to("ring r = 0, x, dp; x#;", 2_147_483_647, "x2147483647", "limit of 2147483647");
    holds_up_to(
        "ring r = 0, x, dp; x^2000000000 * x^#;",
        147_483_647,
        "x2147483647",
        "limit of 2147483647",
    );
    // Here only the engine meets the large exponent: y^4000000000 is in the basis.
    run("ring r = 0, (x, y), lp; std(ideal(x - y^2000000000, x^2));")
        .says(1, "limit of 2147483647");
}

#[test]
fn variables() {
    holds_up_to("ring r = 0, x(1..#), dp; nvars(r);", 32_767, "32767", "32767 variables");
}

#[test]
fn entries_of_one_value() {
    holds_up_to("intvec v; v[#] = 1; size(v);", 1 << 26, "67108864", "limit of 67108864");
    for script in [
        "intvec v = 1..2000000000;",
        "ring r; matrix m[100000][100000];",
        "ring r = 0, x(1..30), dp; maxideal(100);",
    ] {
        run(script).says(1, "limit of 67108864");
    }
}

#[test]
fn names_in_a_family() {
    assert_eq!(run("int a(1..50000); a(50000);").out, "0\n");
    run("int a(1..4194305);").says(1, "limit");
    run("ring r = 0, x(1..3000)(1..3000), dp;").says(1, "limit");
}

#[test]
fn bits_of_a_power() {
    holds_up_to("bigint b = 2; b = b^#; b > 0;", 1 << 30, "1", "limit of 1073741824 bits");
}

#[test]
fn a_long_sum_passes_every_command_and_the_server() {
    let terms: Vec<_> =
        (0..30_000).map(|index| format!("x{}y{}", index / 200 + 1, index % 200 + 1)).collect();
    let script =
        format!("ring r = 7, (x, y), dp;\nideal I = x,\n  {};\nsize(I[2]);\n", terms.join(" + "));
    let folder = Folder::with("a.sing", &script);
    assert_eq!(folder.run(&["run", "a.sing"]).out, "30000\n");
    folder.run(&["check", "a.sing"]).says(0, "no problems");
    assert_eq!(folder.run(&["hull", "a.sing", "--json"]).json()["generators"], json!(["x"]));
    assert_eq!(folder.run(&["fmt", "a.sing"]).status, 0);
    let mut client = Client::start(&folder, json!({"automatic": false}));
    let uri = client.open("a.sing", &script);
    assert_eq!(client.diagnostics(&uri), json!([]));
    assert_eq!(client.lenses(&uri).as_array().unwrap().len(), 3);
}

#[test]
fn findings_that_an_editor_gets() {
    let folder = Folder::new();
    let mut client = Client::start(&folder, json!({"automatic": false}));
    for (name, faults) in [("a.sing", 2000), ("b.sing", 2001)] {
        let uri = client.open(name, &"print((1);\n".repeat(faults));
        assert_eq!(client.errors(&uri).as_array().unwrap().len(), 2000);
    }
}
