//! Results in the editor: lenses, hints, hover, actions, and how they follow edits.

use serde_json::{Value, json};

use crate::client::{Client, eventually, position, strings};
use crate::folder::Folder;
use crate::scripts::{EMBEDDED_POINT, ENDLESS};

fn labels(client: &mut Client, uri: &str) -> Vec<String> {
    strings(&client.hints(uri), "/label")
}

fn asked_only() -> Value {
    json!({"automatic": false, "certify": false})
}

fn run_action(client: &mut Client, uri: &str, line: u32, title: &str) {
    let actions = client.actions(uri, line, 0);
    let action = actions.as_array().unwrap().iter().find(|action| action["title"] == title);
    let action = action.unwrap_or_else(|| panic!("no {title:?} in {actions}"));
    let command = if action["command"].is_object() { &action["command"] } else { action };
    client.request("workspace/executeCommand", command.clone());
}

#[test]
fn the_three_lenses_give_hint_and_hover() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    let uri = client.open("a.sing", EMBEDDED_POINT);
    let lenses = client.lenses(&uri);
    assert_eq!(strings(&lenses, "/command/title"), ["Decompose", "Hull", "Localize…"]);
    assert_eq!(client.hints(&uri), json!([]));

    client.request("workspace/executeCommand", lenses[0]["command"].clone());
    let hint = client.hint_with(&uri, "· dim 1 · 1 embedded ✓");
    assert_eq!(hint["position"], position(1, 17));
    assert!(hint["label"].as_str().unwrap().starts_with("= (x) ∩ (x², y) · dim 1"), "{hint}");
    client.next("workspace/inlayHint/refresh");
    client.next("workspace/codeLens/refresh");
    assert_eq!(client.next("$/progress")["value"]["title"], "Decompose I");
    client.take(|message| message["params"]["value"]["kind"] == "end");

    client.request("workspace/executeCommand", lenses[1]["command"].clone());
    client.hint_with(&uri, "hull = (x)");
    client.request("workspace/executeCommand", lenses[2]["command"].clone());
    let question = client.take(|message| message["method"] == "window/showMessageRequest");
    let choices = &question["params"]["actions"];
    assert_eq!(
        strings(choices, "/title"),
        ["(x) · minimal prime, dim 1", "(x, y) · embedded prime, dim 0, the origin"]
    );
    client.respond(&question, choices[0].clone());
    client.hint_with(&uri, "at (x) = (x)");

    let hover = client.hover(&uri, 1, 6);
    for words in [
        "1. dim 1 · degree 1 · multiplicity 1",
        "· embedded",
        "prime `(x, y)`",
        "hull**: `(x)`",
        "at `(x)`",
        "method auto",
        "✓ certified",
    ] {
        assert!(hover.contains(words), "no {words:?} in {hover}");
    }
    let resolved = client.request("inlayHint/resolve", hint);
    assert!(hover.ends_with(resolved["tooltip"]["value"].as_str().unwrap()));
    let result = client.request("lasker/result", json!({"uri": uri}));
    let point = &result["decomposition"]["components"][1];
    assert_eq!(
        json!([point["primeLatex"], point["contains"]]),
        json!([r"\langle x, y \rangle", [0]])
    );
    assert_eq!(
        json!([result["hull"]["generators"], result["localizations"][0]["at"]]),
        json!([["x"], "x"])
    );
}

#[test]
fn a_cheap_decomposition_appears_unasked_and_without_progress() {
    let folder = Folder::new();
    let mut client = Client::start(&folder, json!({"automaticBudget": 100}));
    let uri = client.open(
        "a.sing",
        "ring r = 0, (x, y), dp;\nmodule M = [x, 0], [0, y];\nideal A = x, y; ideal B = x2;",
    );
    eventually("three ticks", || {
        (labels(&mut client, &uri).iter().filter(|label| label.ends_with('✓')).count() == 3)
            .then_some(())
    });
    assert_eq!(labels(&mut client, &uri)[1..], ["prime · dim 0 ✓", "primary · dim 1 ✓"]);
    assert!(client.unread.iter().all(|message| message["method"] != "$/progress"));
    client.edit(&uri, (2, 22), (2, 23), "C");
    let choices = client.request("lasker/localizationChoices", json!({"uri": uri, "name": "M"}));
    assert_eq!(strings(&choices, "/at")[2..], ["x, y", "A", "C"]);
}

#[test]
fn a_result_follows_its_input_and_is_never_stale() {
    let folder = Folder::new();
    let mut client = Client::start(&folder, asked_only());
    let uri = client.open("a.sing", "ring r = 0, (x, y), dp;\npoly f = x;\nideal I = f * y;\n");
    client.execute("lasker.hull", json!({"uri": uri}));
    eventually("the hull", || (labels(&mut client, &uri) == ["hull = (xy)"]).then_some(()));

    client.edit(&uri, (2, 0), (2, 9), "// A comment.\npoly g = y;\nideal   I =");
    assert_eq!(client.hints(&uri)[0]["position"]["line"], 4);
    for (place, new, old) in [((1, 9), "y", "x"), ((0, 9), "2", "0"), ((4, 12), "g", "f")] {
        let end = (place.0, place.1 + 1);
        client.edit(&uri, place, end, new);
        assert_eq!(client.hints(&uri), json!([]), "after {old} became {new}");
        assert!(!client.hover(&uri, 4, 8).contains("hull"));
        client.edit(&uri, place, end, old);
        assert_eq!(labels(&mut client, &uri), ["hull = (xy)"]);
    }
}

#[test]
fn a_localization_goes_when_the_ideal_that_it_names_changes() {
    let folder = Folder::new();
    let mut client = Client::start(&folder, asked_only());
    let uri = client.open("a.sing", "ring r = 0, (x, y), dp;\nideal I = xy;\nideal P = x;\n");
    client.execute("lasker.localize", json!({"uri": uri, "name": "I", "at": "P"}));
    eventually("the localization", || (labels(&mut client, &uri) == ["at P = (x)"]).then_some(()));
    client.edit(&uri, (2, 10), (2, 11), "y");
    assert_eq!(client.hints(&uri), json!([]));
}

#[test]
fn a_result_goes_when_its_library_changes() {
    let library = |value| format!("version=\"1\";\nproc equation()\n{{\n  return({value});\n}}\n");
    let folder = Folder::with("mine.lib", library("var(1)^2"));
    let mut client = Client::start(&folder, json!({"automaticBudget": 100}));
    let uri = client
        .open("a.sing", "LIB \"mine.lib\";\nring r = 0, (x, y), dp;\nideal I = equation();\n");
    client.hint_with(&uri, "primary · dim 1");
    folder.write("mine.lib", library("var(1)"));
    client.hint_with(&uri, "prime · dim 1");
}

#[test]
fn a_result_goes_when_a_call_that_exported_its_input_changes() {
    // A procedure with a standard name is taken to export nothing, until a name is missing.
    let library = "version=\"1\";\nproc cyclic(int n)\n{\n  poly made = var(1)^n;\n  exportto(Top, made);\n}\n";
    let folder = Folder::with("polylib.lib", library);
    let mut client = Client::start(&folder, asked_only());
    let uri = client
        .open("a.sing", "LIB \"polylib.lib\";\nring r = 0, x, dp;\ncyclic(2);\nideal I = made;\n");
    client.execute("lasker.hull", json!({"uri": uri}));
    client.hint_with(&uri, "hull = (x²)");
    client.edit(&uri, (2, 7), (2, 8), "3");
    assert!(labels(&mut client, &uri).iter().all(|label| !label.contains("x²")));
}

#[test]
fn a_fault_is_told_with_its_line() {
    let folder = Folder::new();
    let mut client = Client::start(&folder, asked_only());
    let uri = client
        .open("a.sing", "ring r = 0, x, dp;\nint n = size(\"\");\nn = 1 div n;\nideal I = x^n;\n");
    client.execute("lasker.decompose", json!({"uri": uri}));
    let message = client.next("window/showMessage")["message"].take();
    assert!(message.as_str().unwrap().ends_with("(line 3)"), "{message}");
    client.hint_with(&uri, "⚠");
    let missing = json!({"command": "lasker.hull", "arguments": [{"uri": uri, "name": "J"}]});
    assert_eq!(client.try_request("workspace/executeCommand", missing)["error"]["code"], -32602);
}

#[test]
fn an_inserted_result_is_code_that_runs() {
    let folder = Folder::new();
    let mut client = Client::start(&folder, asked_only());
    let script = "ring r = 0, (x, y), dp;\r\nideal I = x2, xy; // Two.\r\nint I_components;\r\n";
    let uri = client.open("a.sing", script);
    run_action(&mut client, &uri, 1, "Decompose I");
    client.hint_with(&uri, "embedded");
    run_action(&mut client, &uri, 1, "Insert the decomposition of I as code");
    let edit = client.next("workspace/applyEdit")["edit"]["changes"][&uri][0].take();
    assert_eq!(edit["range"]["start"], position(1, 25));
    let code = edit["newText"].as_str().unwrap();
    assert_eq!(code.matches('\n').count(), code.matches("\r\n").count());
    let check = "ideal J = intersect(I_components2[1][1], I_components2[2][1]);\nsize(reduce(I, std(J))) + size(reduce(J, std(I)));";
    folder.write("a.sing", script.replace("Two.", &format!("Two.{code}")) + check);
    assert_eq!(folder.run(&["run", "a.sing"]).out, "0\n");
    run_action(&mut client, &uri, 1, "Insert the decomposition of I as LaTeX");
    let latex = client.next("workspace/applyEdit")["edit"]["changes"][&uri][0]["newText"].take();
    assert!(
        latex.as_str().unwrap().starts_with("\r\n// $I = \\langle x \\rangle \\cap"),
        "{latex}"
    );
}

#[test]
fn a_client_that_cannot_refresh_gets_cheap_results_at_its_first_request() {
    let folder = Folder::new();
    let abilities = json!({"textDocument": {"inlayHint": {}}});
    let settings = json!({"automaticBudget": 1000});
    let mut client = Client::launch(&folder, &mut folder.command(&["lsp"]), abilities, settings);
    let uri = client.open("a.sing", "");
    let mut constant = 0;
    // A busy machine may miss a turn, but each turn has a new value and one request.
    eventually("a hint in time", || {
        constant += 1;
        let text = format!("ring r = 0, x, dp; ideal I = x + {constant};");
        client.change(&uri, json!([{"text": text}]));
        labels(&mut client, &uri).first()?.starts_with("prime").then_some(())
    });
    client.change(&uri, json!([{"text": ENDLESS}]));
    assert!(labels(&mut client, &uri).is_empty());
}

#[test]
fn a_client_that_cannot_refresh_is_told_the_answer_to_its_command() {
    let folder = Folder::new();
    let abilities = json!({"window": {"workDoneProgress": true}});
    let mut client =
        Client::launch(&folder, &mut folder.command(&["lsp"]), abilities, asked_only());
    let uri = client.open("a.sing", "ring r = 0, (x, y), dp; ideal I = x2, xy;");
    for (command, expected) in
        [("lasker.hull", "Hull of I: hull = (x)"), ("lasker.localize", "Localize I: ")]
    {
        client.execute(command, json!({"uri": uri, "at": "x"}));
        let shown = client.next("window/showMessage");
        let message = shown["message"].as_str().unwrap();
        assert!(shown["type"] == 3 && message.starts_with(expected), "{shown}");
        assert!(message.ends_with("= (x)"), "{shown}");
        let mut before = client.unread.drain(..);
        assert!(before.any(|earlier| earlier["params"]["value"]["kind"] == "end"));
    }
}

#[test]
fn a_client_without_lenses_hints_or_progress_has_actions_and_hover() {
    let folder = Folder::new();
    let mut client =
        Client::launch(&folder, &mut folder.command(&["lsp"]), json!({}), asked_only());
    let uri = client.open("a.sing", EMBEDDED_POINT);
    run_action(&mut client, &uri, 1, "Decompose I");
    let hover = eventually("a hover", || {
        Some(client.hover(&uri, 1, 6)).filter(|hover| hover.contains("embedded"))
    });
    assert!(hover.contains("- prime (x, y)") && !hover.contains("**"), "{hover}");
    let told = client.next("window/showMessage")["message"].take();
    assert_eq!(told, "Decompose I: (x) ∩ (x², y) · dim 1 · 1 embedded");
    run_action(&mut client, &uri, 1, "Localize I at (x) · minimal prime, dim 1");
    assert!(client.next("window/showMessage")["message"].as_str().unwrap().ends_with("= (x)"));
    assert!(
        client.unread.iter().all(|message| message["method"] == "textDocument/publishDiagnostics"),
        "{:?}",
        client.unread
    );
}

#[test]
fn settings_hold_without_a_restart() {
    let folder = Folder::new();
    let mut client = Client::start(&folder, asked_only());
    let uri = client.open("a.sing", EMBEDDED_POINT);
    assert_ne!(client.lenses(&uri), json!([]));
    client.configure(
        json!({"lenses": false, "automatic": true, "automaticBudget": 100, "method": "ehv"}),
    );
    assert_eq!(client.lenses(&uri), json!([]));
    client.hint_with(&uri, "embedded");
    assert!(client.hover(&uri, 1, 6).contains("method ehv"));
}

#[test]
fn a_quick_fix_mends_a_ring_error() {
    let folder = Folder::new();
    let mut client = Client::start(&folder, asked_only());
    let uri = client
        .open("a.sing", &format!("{EMBEDDED_POINT}ring s = 0, (x, y), lp;\nideal J = std(I);\n"));
    let errors = client.errors(&uri);
    assert_eq!(strings(&errors, "/code"), ["other-ring"]);
    assert_eq!(errors[0]["relatedInformation"][0]["location"]["range"]["start"]["line"], 1);
    let fix = client.actions(&uri, 3, 14)[0].take();
    assert_eq!(fix["kind"], "quickfix");
    for edit in fix["edit"]["changes"][&uri].as_array().unwrap().iter().rev() {
        client.change(&uri, json!([{"range": edit["range"], "text": edit["newText"]}]));
    }
    assert_eq!(client.errors(&uri), json!([]));
}

#[test]
fn twenty_ideals_to_localize_at_are_code_actions() {
    let folder = Folder::new();
    let mut client =
        Client::launch(&folder, &mut folder.command(&["lsp"]), json!({}), asked_only());
    // The origin is one of them.
    for (others, has_all) in [(19, true), (20, false)] {
        let ideals: String = (0..others).map(|k| format!("ideal P{k} = x - {k};")).collect();
        let uri = client.open("a.sing", &format!("ring r = 0, x, dp; {ideals}\nideal I = x;"));
        let mut titles = strings(&client.actions(&uri, 1, 6), "/title");
        titles.retain(|title| title.starts_with("Localize I at"));
        let offered = titles.iter().filter(|title| title.ends_with("of the script")).count();
        assert_eq!((titles.len(), offered == others), (20, has_all));
        client.close(&uri);
    }
}

#[test]
fn a_value_that_rests_on_an_arbitrary_choice_says_so() {
    let script = "LIB \"primdec.lib\";\nring r = 0, (x, y), dp;\nlist L = minAssGTZ(ideal(xy));\n\
                  ideal One = L[1];\nideal Plain = x;\n";
    let folder = Folder::with("a.sing", script);
    let is_arbitrary =
        |name| folder.run(&["hull", "a.sing", "--json", "--name", name]).json()["arbitrary"].take();
    assert_eq!(["One", "Plain"].map(is_arbitrary), [true, false]);
    assert!(folder.run(&["hull", "a.sing", "--name", "One"]).out.contains("`minAssGTZ`"));

    let mut client = Client::start(&folder, json!({"automaticBudget": 100, "valueHints": false}));
    let uri = client.open("a.sing", script);
    let expected = ["prime · dim 1 ✓ · rests on an arbitrary choice", "prime · dim 1 ✓"];
    eventually("both hints", || (labels(&mut client, &uri) == expected).then_some(()));
    assert!(client.hover(&uri, 3, 7).contains("may not be Singular's"));
    let result = client.request("lasker/result", json!({"uri": uri, "name": "One"}));
    assert!(
        result["arbitrary"] == true && result["notes"][0].as_str().unwrap().contains("`minAssGTZ`")
    );
    assert_eq!(client.lenses(&uri)[3]["command"]["title"], "Decompose with Singular");
}

#[test]
fn a_variable_that_ringlist_has_named_stays_text() {
    let script = "ring r = 0, (x, y), dp;\nlist L = ringlist(r);\n\
                  L[2][1] = \"\u{1b}[2J`<b>); write(\\\"trace\\\", 1); (\";\n\
                  def s = ring(L); setring s;\nideal I = var(1)^2, var(1) * y;\n";
    let is_clean = |text: &str| !text.contains('\u{1b}') && !text.contains("trace");
    let folder = Folder::with("a.sing", script);
    let run = folder.run(&["decompose", "a.sing"]);
    assert!(is_clean(&run.out) && run.out.contains("var(1)^2, y"), "{run:?}");

    let mut client = Client::start(&folder, asked_only());
    let uri = client.open("a.sing", script);
    run_action(&mut client, &uri, 4, "Decompose I");
    let hint = client.hint_with(&uri, "embedded");
    assert!(is_clean(hint["label"].as_str().unwrap()) && is_clean(&client.hover(&uri, 4, 6)));
    run_action(&mut client, &uri, 4, "Insert the decomposition of I as code");
    let edit = client.next("workspace/applyEdit")["edit"]["changes"][&uri][0]["newText"].take();
    let code = edit.as_str().unwrap();
    folder.write("a.sing", format!("{script}{code}\nI_components[1][2][1] == var(1);"));
    assert!(is_clean(code) && folder.run(&["run", "a.sing"]).out == "1\n", "{code}");
}

#[test]
fn lenses_of_a_thousand_ideals_behind_a_thousand_procedures_hold_up_no_diagnostics() {
    let procedures = (1..1000).map(|k| format!("proc p{k}() {{ return(p{}()); }}\n", k + 1));
    let ideals = (1..=1000).map(|k| format!("ideal I{k} = p1() + {k};\n"));
    let code: String = procedures.chain(ideals).collect();
    let folder = Folder::new();
    let mut client = Client::start(&folder, asked_only());
    let uri = client
        .open("a.sing", &format!("ring r = 0, x, dp;\nproc p1000() {{ return(x); }}\n{code}"));
    client.diagnostics(&uri);
    let mut requests = Vec::new();
    for _ in 0..8 {
        client.edit(&uri, (0, 18), (0, 18), " ");
        requests.push(
            client.send_request("textDocument/codeLens", json!({"textDocument": {"uri": uri}})),
        );
    }
    client.edit(&uri, (0, 18), (0, 18), "nosuch;");
    assert_eq!(strings(&client.errors(&uri), "/code"), ["undefined-name"]);
    // They came before the lenses that were asked for earlier were all done.
    let is_answered =
        |id: &i64| client.unread.iter().any(|it| it["id"] == *id && it["method"].is_null());
    assert!(!requests.iter().all(is_answered));
    assert_eq!(client.response(requests[0])["result"].as_array().unwrap().len(), 3000);
}
