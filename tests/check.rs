//! `lasker check`: folders, configuration, fixes and output formats.

use serde_json::json;

use crate::client::strings;
use crate::folder::{Folder, finish};

const BROKEN: &str = "int a = 1\nprint(a);\n";

fn reported(folder: &Folder, arguments: &[&str]) -> Vec<String> {
    let run = folder.run(&[&["check", "--json"], arguments].concat());
    strings(&run.json(), "/file").iter().map(|file| file.replace('\\', "/")).collect()
}

#[test]
fn an_error_has_its_line_and_column() {
    let folder = Folder::with("a.sing", "/* é */ int a = 1\nprint(a);\n");
    let run = folder.run(&["check", "a.sing", "--json"]);
    let found = &run.json()[0];
    assert_eq!(run.status, 1);
    assert_eq!(
        json!([found["file"], found["line"], found["column"], found["severity"]]),
        json!(["a.sing", 1, 18, "error"])
    );
    let full = folder.run(&["check", "a.sing"]);
    full.says(1, "Checked 1 file: 1 error");
    assert!(
        full.out.contains("--> a.sing:1:18") && full.out.contains("1 | /* é */ int a = 1"),
        "{full:?}"
    );
    assert!(
        folder.run(&["check", "--output-format=concise"]).out.starts_with("a.sing:1:18: error[")
    );
}

#[test]
fn a_sound_script_passes_from_standard_input() {
    let run = finish(&mut Folder::new().command(&["check", "-", "--json"]), "print(1);");
    assert_eq!((run.status, run.out.as_str()), (0, "[]\n"));
}

#[test]
fn a_missing_file_does_not_hide_the_others() {
    let run = Folder::with("a.sing", BROKEN).run(&["check", "b.sing", "a.sing", "--json"]);
    run.says(2, "cannot read b.sing");
    assert_eq!(strings(&run.json(), "/file"), ["a.sing"]);
}

#[test]
fn folders_leave_out_what_is_ignored_excluded_or_foreign() {
    let folder = Folder::with(".gitignore", "built/\n");
    folder.write("lasker.toml", "exclude = [\"old\", \"*.sng\"]\n");
    for name in [
        "b.sing",
        "a/c.singular",
        "built/d.sing",
        "old/e.sing",
        "f.sng",
        "notes.txt",
        ".hidden/g.sing",
    ] {
        folder.write(name, BROKEN);
    }
    folder.write("mine.lib", "proc f()\n{\n  int a = 1\n  print(a);\n}\n");
    folder.write("gap.tst", "gap> Size(G);\n6\n");
    folder.write("windows.lib", b"!<arch>\n\0\0\x01\x02");
    assert_eq!(reported(&folder, &["."]), ["a/c.singular", "b.sing", "mine.lib"]);
    assert_eq!(reported(&folder, &["old/e.sing", "b.sing", "./b.sing"]), ["old/e.sing", "b.sing"]);
}

#[test]
fn a_project_sets_levels() {
    let folder = Folder::with("sub/a.sing", "\u{FEFF}print(1);\n");
    for (level, status, severities) in
        [("error", 1, vec!["error"]), ("hint", 0, vec!["hint"]), ("off", 0, vec![])]
    {
        folder.write("lasker.toml", format!("[levels]\nfile-encoding = \"{level}\"\n"));
        let run = folder.run(&["check", "sub/a.sing", "--json"]);
        assert_eq!(run.status, status);
        assert_eq!(strings(&run.json(), "/severity"), severities);
    }
}

#[test]
fn a_bad_configuration_is_refused_with_its_line() {
    let folder = Folder::with("a.sing", "print(1);\n");
    for (text, words) in [
        ("\nallow-write = true", "lasker.toml:2: unknown field `allow-write`"),
        ("[levels]\nnope = \"off\"", "lasker.toml:2: no diagnostic has the code `nope`"),
        ("exclude = [“old”]", "write straight quotes"),
    ] {
        folder.write("lasker.toml", text);
        folder.run(&["check", "a.sing"]).says(2, words);
    }
}

#[cfg(unix)]
#[test]
fn text_from_a_file_cannot_become_a_github_command() {
    let folder = Folder::with("a,b\n::error::x.sing", BROKEN);
    let out = folder.run(&["check", "--output-format", "github"]).out;
    assert_eq!(out.lines().count(), 1, "{out}");
    assert!(out.contains(",file=a%2Cb%0A%3A%3Aerror%3A%3Ax.sing,line=1,col=10,"), "{out}");
}
