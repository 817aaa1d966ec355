//! `lasker fmt`.

use std::fs;

use crate::folder::{Folder, finish};

#[test]
fn check_lists_what_fmt_then_changes() {
    let folder = Folder::with("a.sing", "int a=1;");
    folder.write("deep/b.sing", "int b = 2;\n");
    folder.write("notes.txt", "int c=3;");
    let run = folder.run(&["fmt", "--check"]);
    run.says(1, "1 file would change, 1 already formatted");
    assert_eq!((run.out.as_str(), folder.read("a.sing").as_str()), ("a.sing\n", "int a=1;"));
    folder.run(&["fmt", "."]).says(0, "1 file changed");
    assert_eq!([folder.read("a.sing"), folder.read("notes.txt")], ["int a = 1;\n", "int c=3;"]);
    folder.run(&["fmt", "--check"]).says(0, "0 files would change");
}

#[test]
fn encodings_and_line_ends_stay() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    for (before, after) in [
        (
            b"if (1) {\r\na=1; // \xe9\r\n}".to_vec(),
            b"if (1) {\r\n  a = 1; // \xe9\r\n}\r\n".to_vec(),
        ),
        ("\u{feff}a=1;\rb=2;".into(), "\u{feff}a = 1;\rb = 2;\r".into()),
        (utf16("\u{feff}a=\"é\";"), utf16("\u{feff}a = \"é\";\n")),
    ] {
        let folder = Folder::with("a.sing", before);
        folder.run(&["fmt", "a.sing"]).says(0, "1 file changed");
        assert_eq!(fs::read(folder.path("a.sing")).unwrap(), after);
    }
}

#[test]
fn standard_input_goes_to_standard_output() {
    let run = finish(&mut Folder::new().command(&["fmt", "-"]), "a=1;");
    assert_eq!((run.status, run.out.as_str(), run.err.as_str()), (0, "a = 1;\n", ""));
}

#[test]
fn a_syntax_error_is_named_and_its_statement_left_alone() {
    let folder = Folder::with("a.sing", "a=1;\nb=(2;\n");
    folder.run(&["fmt", "a.sing"]).says(0, "warning: a.sing:2:5: missing `)`");
    assert_eq!(folder.read("a.sing"), "a = 1;\nb=(2;\n");
}

#[test]
fn a_missing_file_does_not_stop_the_others() {
    let folder = Folder::with("a.sing", "a=1;");
    folder.run(&["fmt", "missing.sing", "a.sing"]).says(2, "cannot read missing.sing");
    assert_eq!(folder.read("a.sing"), "a = 1;\n");
}
