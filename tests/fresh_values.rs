//! After random edits, each value that the editor shows is that of `lasker run` on the same text.
//!
//! `LASKER_SEEDS=0..100 cargo test --test end_to_end fresh_values` tries more.

use std::collections::BTreeMap;

use serde_json::json;

use crate::client::{Client, eventually};
use crate::folder::Folder;

const EDITS: usize = 14;

const HEAD: [&str; 5] = [
    "LIB \"mine.lib\"; int a, b, c, i; list L = 1, 2, 3;",
    "ring s = 3, (x, y), dp; poly f = x; ideal I = y;",
    "ring r = 0, (x, y), dp; poly f = y; ideal I = x;",
    "proc p(int n) { return(n + 1); }",
    "proc q() { c = c + 1;§c§ }",
];

/// `X`, `Y` and `Z` become variables and `K` a digit. Between `§` stands what the hint must show.
const STATEMENTS: [&str; 19] = [
    "X = (Y * K + Z + 1) % 97;§X§",
    "X + Y;§X + Y§",
    "L[1 + K % 3] = X + 1;§X + 1§",
    "L[1] + L[2] * L[3];§L[1] + L[2] * L[3]§",
    "f = f * x + K * y;",
    "I = I, f;",
    "size(f) + 10 * deg(f) + 100 * size(I);§size(f) + 10 * deg(f) + 100 * size(I)§",
    "X = dim(std(I + f)) + char(basering);§X§",
    "setring r;",
    "setring s;",
    "proc p(int n) { return(n * K + X); }",
    "proc q() { X = (X + K + 1) % 97;§X§ }",
    "X = p(Y) % 97;§X§",
    "q();",
    "X = shift(Y) % 97;§X§",
    "X = random(1, 90) + 0;§X§",
    "for (i = 1; i <= Y % 4; i++) { X = (X + i) % 97;§X§ }",
    "if (Y % 2 == 0) { X = (Z + K + 1) % 97;§X§ } else { q(); }",
    "execute(\"X = \" + string(Y % 7) + \";\");",
];

fn library(shift: usize) -> String {
    format!("version=\"1\";\nproc shift(int n)\n{{\n  return(n + {shift});\n}}\n")
}

fn statement(random: &mut fastrand::Rng) -> String {
    let template = STATEMENTS[random.usize(..STATEMENTS.len())];
    let text = template.replace('K', &random.u8(..10).to_string());
    ["X", "Y", "Z"]
        .iter()
        .fold(text, |text, hole| text.replace(hole, ["a", "b", "c"][random.usize(..3)]))
}

/// The script, with `probe` in the place of each marked expression.
fn text(lines: &[String], probe: impl Fn(usize, &str) -> String) -> String {
    let line = |(number, line): (usize, &String)| match line.split('§').collect::<Vec<_>>()[..] {
        [before, shown, after] => format!("{before}{}{after}\n", probe(number, shown)),
        _ => format!("{line}\n"),
    };
    lines.iter().enumerate().map(line).collect()
}

/// The last value of each marked line that is reached.
fn fresh_values(lines: &[String], shift: usize) -> BTreeMap<usize, String> {
    let folder =
        Folder::with("a.sing", text(lines, |number, shown| format!(" \"@{number}\", {shown};")));
    folder.write("mine.lib", library(shift));
    let run = folder.run(&["run", "a.sing"]);
    assert_eq!(run.status, 0, "{run:?}");
    let values = run.out.lines().filter_map(|line| line.strip_prefix('@')?.split_once(' '));
    values.map(|(number, value)| (number.parse().unwrap(), value.to_owned())).collect()
}

fn shown_values(client: &mut Client, uri: &str, lines: &[String]) -> BTreeMap<usize, String> {
    let hints = client.hints(uri);
    let value = |hint: &serde_json::Value| {
        let line = hint["position"]["line"].as_u64()? as usize;
        let label = hint["label"].as_str()?.split(" · ").next()?;
        lines[line].contains('§').then(|| (line, label.rsplit(' ').next().unwrap().to_owned()))
    };
    hints.as_array().unwrap().iter().filter_map(value).collect()
}

fn try_seed(seed: u64) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut lines: Vec<_> = HEAD.map(String::from).into();
    lines.extend((0..12).map(|_| statement(&mut random)));
    let (folder, mut shift) = (Folder::with("mine.lib", library(0)), 0);
    let mut client = Client::start(&folder, json!({"automaticBudget": 100, "resultHints": false}));
    let plain = |lines: &[String]| text(lines, |_, _| String::new());
    let (uri, lib) = (client.open("a.sing", &plain(&lines)), client.open("mine.lib", &library(0)));
    for edit in 0..=EDITS {
        let fresh = fresh_values(&lines, shift);
        // Every other edit comes before the run after the last one has ended.
        eventually("all values", || {
            let shown = shown_values(&mut client, &uri, &lines);
            for (line, value) in &shown {
                assert_eq!(
                    Some(value),
                    fresh.get(line),
                    "seed {seed}, line {line} from 0 of\n{}",
                    plain(&lines)
                );
            }
            (shown == fresh || edit % 2 == 1).then_some(())
        });
        let [one, other] = [(); 2].map(|()| random.usize(HEAD.len()..lines.len()));
        match random.u8(..6) {
            0 => lines.insert(one, statement(&mut random)),
            1 if lines.len() > HEAD.len() + 1 => drop(lines.remove(one)),
            2 => lines.swap(one, other),
            3 => lines.insert(one, "// A comment.".into()),
            4 => lines[one] = statement(&mut random),
            _ => {
                shift = random.usize(..3);
                client.change(&lib, json!([{"text": library(shift)}]));
                continue;
            }
        }
        client.change(&uri, json!([{"text": plain(&lines)}]));
    }
}

#[test]
fn each_value_shown_is_that_of_a_fresh_run() {
    let range = std::env::var("LASKER_SEEDS").unwrap_or("0..4".into());
    let (first, end) = range.split_once("..").unwrap();
    let seeds: Vec<u64> = (first.parse().unwrap()..end.parse().unwrap()).collect();
    // Most of the time is the pause after typing.
    for together in seeds.chunks(4) {
        std::thread::scope(|scope| {
            together.iter().for_each(|&seed| drop(scope.spawn(move || try_seed(seed))))
        });
    }
}
