//! Each script in `transcripts/` prints what Singular 4.4.1 printed for it.

use std::fs;

#[test]
fn scripts_print_what_singular_prints() {
    let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/transcripts")).unwrap();
    let paths = folder.map(|entry| entry.unwrap().path());
    let scripts: Vec<_> = paths.filter(|path| path.extension().unwrap() == "sing").collect();
    assert!(!scripts.is_empty());
    for path in scripts {
        let printed = crate::run(&fs::read_to_string(&path).unwrap()).unwrap();
        let expected = fs::read_to_string(path.with_extension("out")).unwrap();
        let lines =
            |text: &str| text.lines().map(|line| line.trim_end().to_owned()).collect::<Vec<_>>();
        assert_eq!(lines(&printed), lines(&expected), "{}", path.display());
    }
}

#[test]
fn echo_shows_each_line_before_its_output() {
    let printed = crate::run("echo = 1;\n1; 2;\n3\n;\necho = 0;\n4;").unwrap();
    let lines = ["STDIN   2> 1; 2;", "1", "2", "STDIN   3> 3", "STDIN   4. ;", "3"];
    assert_eq!(printed, lines.join("\n") + "\nSTDIN   5> echo = 0;\n4\n");
}
