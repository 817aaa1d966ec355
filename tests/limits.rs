//! The limits of `docs/limits.md` on scripts and commands, each from both sides. Those that take
//! minutes or gigabytes to reach are tested in the module that sets them.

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
fn characters_of_a_string() {
    let script =
        "string s = \"a\"; while (size(s) < 33554432) { s = s + s; }\ns = s + s[1, #]; size(s);";
    holds_up_to(script, 1 << 25, "67108864", "limit of 67108864");
}

#[test]
fn names_in_a_family() {
    // The same index over and over meets the limit, and costs no memory for new names.
    holds_up_to(
        "intvec v = 1:#; int a(1); size(list(a(v)));",
        1 << 22,
        "4194304",
        "limit of 4194304 names",
    );
    assert_eq!(run("int a(1..50000); a(50000);").out, "0\n");
    run("int a(1..4194305);").says(1, "limit of 4194304 names");
    run("ring r = 0, x(1..3000)(1..3000), dp;").says(1, "limit of 4194304 names");
}

#[test]
fn exponent_of_an_integer() {
    holds_up_to("bigint b = -1; int e = 65535 * 65537 + #; b^e;", 0, "-1", "limit of 4294967295");
}

#[test]
fn coefficients() {
    // The largest of each kind, and the next.
    for (most, next, words) in
        [("2147483647", "2147483659", "below 2^31"), ("(63001, a)", "(65536, a)", "below 65536")]
    {
        assert_eq!(run(&format!("ring r = {most}, x, dp; x;")).out, "x\n");
        run(&format!("ring r = {next}, x, dp; x;")).says(1, words);
    }
}

#[test]
fn weights() {
    let script = "ring r = 0, (x, y, z), dp; qhweight(ideal(x - y^#, y - z^#))[1];";
    holds_up_to(script, 46_340, "2147395600", "limit of 32 bits");
}

#[test]
fn prime_factors() {
    // The primes on either side of 2^24.
    let squared = |prime| run(&format!("primefactors(bigint({prime})^2)[1][1];"));
    assert_eq!(squared(16_777_213).out, "16777213\n");
    squared(16_777_259).says(1, "limit of 16777216");
}

#[test]
fn threads() {
    let folder = Folder::with("a.sing", "1;");
    assert_eq!(folder.run(&["check", "a.sing", "--threads", "1024"]).status, 0);
    folder.run(&["check", "a.sing", "--threads", "1025"]).says(2, "not in 0..=1024");
}

#[test]
fn memory() {
    // Sixty strings of a megabyte each.
    let script = "string s = \"a\"; while (size(s) < 1000000) { s = s + s; }\n\
                  list L; for (int i = 1; i <= 60; i++) { L[i] = s + string(i); }";
    let folder = Folder::with("a.sing", script);
    assert_eq!(folder.run(&["run", "a.sing", "--memory", "70M"]).status, 0);
    folder.run(&["run", "a.sing", "--memory", "55M"]).says(3, "memory limit of 55 MB");
}

#[test]
fn source_that_a_finding_quotes() {
    for (bytes, is_quoted) in [(20_000, true), (20_001, false)] {
        let folder = Folder::with("a.sing", format!("{:1$}", "print(nothing);", bytes));
        let out = folder.run(&["check", "a.sing"]).out;
        assert!(out.contains("a.sing:1:7"), "{out}");
        assert_eq!(out.contains("print(nothing);"), is_quoted, "{out}");
    }
}

#[test]
fn calls_that_an_error_names() {
    for (depth, named) in [(20, 20), (21, 20)] {
        let calls = (1..depth).map(|level| format!("proc f{level}() {{ f{}(); }}\n", level + 1));
        let last = format!("proc f{depth}() {{ ERROR(\"stop\"); }}\nf1();");
        let err = run(&(calls.collect::<String>() + &last)).err;
        let is_named = |level: &u32| err.contains(&format!("`f{level}`"));
        assert_eq!((1..=depth).filter(is_named).count(), named, "{err}");
        assert!(is_named(&1) && is_named(&depth), "{err}");
    }
}

#[test]
fn names_that_get_a_suggestion() {
    let slips: String =
        (0..101).map(|number| format!("int value{number}a; valeu{number}a;\n")).collect();
    let found = Folder::with("a.sing", slips).run(&["check", "a.sing", "--json"]).json();
    let errors = found.as_array().unwrap().iter().filter(|it| it["severity"] == "error");
    let suggests: Vec<_> = errors.map(|it| it.to_string().contains("value")).collect();
    assert_eq!(suggests, [vec![true; 100], vec![false]].concat());
}

#[test]
fn head_that_tells_a_library_in_a_folder() {
    for (padding, words) in [(0, "Checked 1 file"), (1, "No Singular files")] {
        let text = " ".repeat((64 << 10) - "proc f".len() + padding) + "proc f() {}\n";
        Folder::with("a.lib", text).run(&["check"]).says(0, words);
    }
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
    let mut client = Client::quiet(&folder);
    let uri = client.open("a.sing", &script);
    assert_eq!(client.diagnostics(&uri), json!([]));
    assert_eq!(client.lenses(&uri).as_array().unwrap().len(), 3);
}
