//! Files as people save them, and what `fmt` and `--fix` keep of how they were saved.

use std::fs;

use crate::client::strings;
use crate::folder::Folder;
use crate::notebooks::notebook;

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

/// Each way of saving `text`, and whether Singular stumbles over it.
fn ways(text: &str) -> Vec<(Vec<u8>, bool)> {
    let (marked, windows) = (format!("\u{FEFF}{text}"), text.replace('\n', "\r\n"));
    vec![
        (windows.clone().into(), false),
        (text.replace('\n', "\r").into(), true),
        (text.trim_end().into(), false),
        (marked.clone().into(), true),
        (utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes), true),
        (utf16(&marked, u16::to_be_bytes), true),
        (utf16(text, u16::to_le_bytes), true),
        (windows.chars().map(|letter| letter as u8).collect(), false),
    ]
}

#[test]
fn a_script_its_library_and_its_configuration_read_the_same_however_saved() {
    let script = "// Gröbner\nLIB \"mine.lib\";\nstring s = \"é\n\";\nprint(size(s) + two());\n";
    let library = "version=\"1\";\n// Bézout\nproc two()\n{\n  return(2);\n}\n";
    let config = "# Café\nlibrary-paths = [\"bibliothèque\"]\n";
    let folder = Folder::new();
    for (((script, stumbles), library), config) in
        ways(script).into_iter().zip(ways(library)).zip(ways(config))
    {
        folder.write("a.sing", script);
        folder.write("bibliothèque/mine.lib", library.0);
        folder.write("lasker.toml", config.0);
        assert_eq!(folder.run(&["run", "a.sing"]).out, "5\n");
        let codes = strings(&folder.run(&["check", "a.sing", "--json"]).json(), "/code");
        assert_eq!(codes, if stumbles { vec!["file-encoding"] } else { vec![] });
    }
}

#[test]
fn a_fix_keeps_encoding_and_line_ends() {
    let text = |end| format!("// é\nint a = 1{end}\nint b = a{end}\nprint(b);\n");
    let folder = Folder::new();
    for ((broken, _), (mended, _)) in ways(&text("")).into_iter().zip(ways(&text(";"))) {
        folder.write("a.sing", broken);
        folder.run(&["check", "--fix", "a.sing"]).says(0, "fixed 2 problems");
        assert_eq!(fs::read(folder.path("a.sing")).unwrap(), mended);
    }
}

#[test]
fn a_notebook_reads_the_same_however_saved() {
    let cells = [("string s = \"é\";", ""), ("s;", "é"), ("ASSUME(0, s == \"e\");", "")];
    let jupyter = format!("{:#}\n", notebook(&cells));
    let markdown = "# Gröbner\n```singular\nstring s = \"é\";\n```\n```singular\ns;\nASSUME(0, s == \"e\");\n```\n";
    let folder = Folder::new();
    for (name, text) in [("a.ipynb", &*jupyter), ("a.md", markdown)] {
        folder.write(name, text);
        let check = || folder.run(&["check", "--run", "--json", name]).json();
        let clean = check();
        assert_eq!(strings(&clean, "/code"), ["failed-assumption"]);
        for (saved, _) in ways(text) {
            folder.write(name, saved);
            assert_eq!((check(), &*folder.run(&["run", name]).out), (clean.clone(), "é\n"));
        }
    }
}

#[test]
fn one_stray_byte_garbles_nothing_else_and_is_never_rewritten() {
    let mixed = ["print(\"é\") ;\n".as_bytes(), b"print(\"\xF6\");\n"].concat();
    let folder = Folder::with("a.sing", &mixed);
    assert_eq!(folder.run(&["run", "a.sing"]).out, "é\nö\n");
    folder.run(&["fmt", "a.sing"]).says(2, "mixes UTF-8 with another encoding");
    assert_eq!(fs::read(folder.path("a.sing")).unwrap(), mixed);
}

#[test]
fn formatting_keeps_encoding_and_line_ends_in_place_and_as_a_filter() {
    let folder = Folder::new();
    let [ragged, neat] = ["// é\nint a=1;\n", "// é\nint a = 1;\n"].map(ways);
    for ((ragged, _), (mut neat, _)) in ragged.into_iter().zip(neat) {
        if neat.ends_with(b";") {
            neat.push(b'\n');
        }
        folder.write("a.sing", ragged);
        let input = fs::File::open(folder.path("a.sing")).unwrap();
        assert_eq!(folder.command(&["fmt", "-"]).stdin(input).output().unwrap().stdout, neat);
        folder.run(&["fmt", "a.sing"]).says(0, "1 file changed");
        assert_eq!(fs::read(folder.path("a.sing")).unwrap(), neat);
    }
}

#[cfg(unix)]
#[test]
fn a_fix_keeps_permissions_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let (broken, mended) = ("int a = 1\nprint(a);\n", "int a = 1;\nprint(a);\n");
    let folder = Folder::with("real/a.sing", broken);
    let set_mode = |mode| {
        fs::set_permissions(folder.path("real/a.sing"), fs::Permissions::from_mode(mode)).unwrap()
    };
    symlink("real/a.sing", folder.path("link.sing")).unwrap();
    set_mode(0o444);
    folder.run(&["check", "--fix", "link.sing"]).says(2, "cannot write link.sing: it is read-only");
    set_mode(0o751);
    folder.run(&["check", "--fix", "link.sing"]).says(0, "fixed 1 problem");
    assert!(folder.path("link.sing").is_symlink());
    assert_eq!(folder.read("real/a.sing"), mended);
    assert_eq!(
        fs::metadata(folder.path("real/a.sing")).unwrap().permissions().mode() & 0o777,
        0o751
    );
    assert_eq!(fs::read_dir(folder.path("real")).unwrap().count(), 1);

    folder.write("real/a.sing", broken);
    fs::hard_link(folder.path("real/a.sing"), folder.path("twin.sing")).unwrap();
    folder.run(&["check", "--fix", "twin.sing"]);
    assert_eq!(folder.read("real/a.sing"), mended);
}

#[test]
fn what_is_not_text_is_refused_by_name() {
    let folder = Folder::with("a.sing", b"PK\x03\x04\0\0\0\0\x08\0\0\0\0\0abcdefgh");
    folder.run(&["check", "a.sing"]).says(2, "not a text file");
    folder.run(&["run", "."]).says(2, "cannot read");
}
