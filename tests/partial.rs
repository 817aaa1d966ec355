//! What a long decomposition has found: at a limit, during a job, after a cancel, and for a second try.

use serde_json::json;

use crate::client::{Client, eventually};
use crate::folder::Folder;
use crate::jobs::wait_for_jobs;

/// The one minimal prime is plain. The embedded ones are tens of thousands of points.
const HIDDEN_POINTS: &str = "ring r = 0, (x, a, b, c, d), dp;
ideal Points = a13 + bc - 1, b13 + cd + 2a, c13 + ad - 3b, d13 + ab + c + 5;
ideal Hard = x * (x + Points^2);
";

#[test]
fn a_limit_leaves_the_minimal_primes_and_a_second_try_starts_from_them() {
    let folder = Folder::with("a.sing", HIDDEN_POINTS);
    let decompose =
        |more: &[&str]| folder.run(&[&["decompose", "a.sing", "--timeout=1.5"], more].concat());
    let run = eventually("the component", || {
        Some(decompose(&["--json"])).filter(|run| run.out.contains(r#""primary":["x"]"#))
    });
    run.says(3, "time limit");
    let (json, plane) =
        (run.json(), json!({"prime": ["x"], "dim": 4, "embedded": false, "primary": ["x"]}));
    assert_eq!((json.get("components"), &json["certified"]), (None, &json!(false)));
    let partial = &json["partial"];
    assert_eq!(
        (&partial["dim"], &partial["hasAllMinimal"], &partial["primes"]),
        (&json!(4), &json!(true), &json!([plane]))
    );

    let again = eventually("the text", || {
        Some(decompose(&["-v"])).filter(|run| run.out.contains("1 minimal"))
    });
    again.says(3, "it starts from 1 minimal primes");
    assert!(
        again.out.starts_with("Known so far") && again.out.contains("1 minimal prime · dim 4 · …"),
        "{again:?}"
    );
    assert_eq!(decompose(&["--format=singular"]).out, "");
}

#[test]
fn a_job_shows_its_minimal_primes_and_they_outlast_a_cancel_but_no_edit() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    let uri = client.open("a.sing", HIDDEN_POINTS);
    let target = json!({"uri": uri, "name": "Hard"});
    client.execute("lasker.decompose", target.clone());
    client.hint_with(&uri, "1 minimal prime · dim 4 · … | finding the embedded");
    client.execute("lasker.cancel", target.clone());
    wait_for_jobs(&mut client, &[]);
    let result = client.request("lasker/result", target.clone());
    assert_eq!((&result["running"], &result["decomposition"]), (&json!(false), &json!(null)));
    assert_eq!(result["partial"]["primes"][0]["prime"], json!(["x"]));
    assert!(client.hover(&uri, 2, 7).contains("Known so far, and not certified"));

    client.edit(&uri, (2, 13), (2, 14), "a");
    assert_eq!(client.request("lasker/result", target)["partial"], json!(null));
}
