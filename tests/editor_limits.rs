//! The limits of `docs/limits.md` on what an editor is sent, each from both sides.

use serde_json::{Value, json};

use crate::client::{Client, at, strings};
use crate::folder::Folder;

fn count(list: &Value) -> usize {
    list.as_array().unwrap().len()
}

#[test]
fn findings() {
    let folder = Folder::with("lasker.toml", "[levels]\npasted-text = \"warning\"");
    let mut client = Client::quiet(&folder);
    let faults = "print((1);\n".repeat(2000);
    let uri = client.open("a.sing", &faults);
    assert_eq!(count(&client.diagnostics(&uri)), 2000);
    // It is the warning that goes, though it comes first.
    let uri = client.open("b.sing", &format!("print(2−1);\n{faults}"));
    let found = client.diagnostics(&uri);
    assert_eq!(
        found[0]["message"],
        "1 finding left out, past the limit of 2000; `lasker check` shows all"
    );
    assert_eq!(found.as_array().unwrap().iter().filter(|it| it["severity"] == 1).count(), 2000);
    assert_eq!(count(&found), 2001);
}

#[test]
fn fixes_of_a_line() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    for (faults, offered) in [(49, 49), (50, 50), (51, 50)] {
        let uri = client.open(&format!("{faults}.sing"), &"print(2−1);".repeat(faults));
        assert_eq!(count(&client.actions(&uri, 0, 0)), offered);
    }
}

#[test]
fn symbols_of_the_workspace() {
    let procedures: String = (0..500).map(|number| format!("proc p{number}() {{}}\n")).collect();
    let folder = Folder::with("a.sing", procedures);
    let mut client = Client::quiet(&folder);
    let mut found = || strings(&client.request("workspace/symbol", json!({"query": "p"})), "/name");
    let all = found();
    assert_eq!(all.len(), 500);
    folder.write("b.sing", "proc loosely_matched_p() {}");
    assert_eq!(found(), all);
}

#[test]
fn variables_that_completion_offers() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    let uri = client.open("a.sing", "ring r = 0, x(1..201), dp;\npoly f = x");
    let labels =
        strings(&client.request("textDocument/completion", at(&uri, 1, 10))["items"], "/label");
    assert_eq!(["x(200)", "x(201)"].map(|name| labels.contains(&name.into())), [true, false]);
}

#[test]
fn help_in_a_hover() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    for (length, is_whole) in [(8000, true), (8001, false)] {
        let help = "a".repeat(length - 1) + "z";
        let uri =
            client.open(&format!("{length}.sing"), &format!("proc f()\n\"{help}\"\n{{}}\nf();"));
        let hover = client.hover(&uri, 3, 0);
        assert_eq!((hover.contains(&help), hover.contains('…')), (is_whole, !is_whole));
    }
}
