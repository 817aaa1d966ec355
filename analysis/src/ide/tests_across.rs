//! The features across `< "file";` and `LIB`.

use std::path::Path;
use std::sync::Arc;

use lasker_syntax::{Parse, TextSize};

use super::fixture::edited;
use super::*;
use crate::{FileKind, Inclusion, Libraries, Library, ScriptFile, analyze};

/// Files by their names. `‸` marks the cursor, and those named `main…` include the others.
struct Folder {
    scripts: Vec<Arc<ScriptFile>>,
    analyses: Vec<Analysis>,
    origin: usize,
    cursor: TextSize,
}

struct SeenFrom<'a>(&'a [Arc<ScriptFile>], &'a ScriptFile);

impl SeenFrom<'_> {
    fn named(&self, name: &str) -> Option<&Arc<ScriptFile>> {
        self.0.iter().find(|it| it.path() == name)
    }
}

impl Libraries for SeenFrom<'_> {
    fn find(&self, name: &str) -> Option<Arc<Library>> {
        Some(Arc::new(Library::scan(name.into(), self.named(name)?.parse().text().into())))
    }

    fn include(&self, name: &str) -> Inclusion {
        self.named(name).cloned().map_or(Inclusion::Missing, Inclusion::Found)
    }

    fn path(&self) -> Option<&Path> {
        Some(self.1.path())
    }

    fn callers(&self) -> Vec<Arc<ScriptFile>> {
        let quoted = format!("\"{}\"", self.1.path().display());
        self.0.iter().filter(|it| it.parse().text().contains(&quoted)).cloned().collect()
    }
}

impl Folder {
    fn new(files: &[(&str, &str)]) -> Self {
        let marked =
            files.iter().enumerate().find_map(|(index, it)| Some((index, it.1.find('‸')?)));
        let (origin, cursor) = marked.unwrap();
        let scripts: Vec<_> = files
            .iter()
            .map(|(name, text)| Arc::new(ScriptFile::new(name.into(), &text.replace('‸', ""))))
            .collect();
        let analyses = scripts.iter().map(|script| {
            let is_library = script.path().extension().is_some();
            let kind = if is_library { FileKind::Library } else { FileKind::Script };
            analyze(script.parse(), kind, &SeenFrom(&scripts, script))
        });
        let analyses = analyses.collect();
        Self { scripts, analyses, origin, cursor: TextSize::new(cursor as u32) }
    }

    fn files(&self) -> Vec<File<'_>> {
        let both = self.scripts.iter().zip(&self.analyses);
        both.map(|(script, analysis)| (script.path(), Document::new(script.parse(), analysis)))
            .collect()
    }

    fn document(&self) -> Document<'_> {
        self.files()[self.origin].1
    }

    fn renamed(&self, new_name: &str) -> Result<Vec<String>, String> {
        let edits = rename_across(&self.files(), self.origin, self.cursor, new_name)?;
        let parses = self.scripts.iter().map(|it| it.parse()).enumerate();
        let text = |(file, parse): (usize, &Parse)| {
            let own = edits.iter().filter(|it| it.0 == file).map(|it| it.1.clone());
            edited(parse.text(), &own.collect::<Vec<_>>())
        };
        Ok(parses.map(text).collect())
    }
}

/// From each place marked `§`, a rename changes exactly all of them, and the references are those.
#[track_caller]
fn changes(old: &str, files: &[(&str, &str)]) {
    let expected: Vec<_> = files.iter().map(|it| it.1.replace('§', "t")).collect();
    let places = files
        .iter()
        .enumerate()
        .flat_map(|(file, it)| it.1.match_indices('§').map(move |it| (file, it.0)));
    let places: Vec<_> = places.collect();
    for &(file, at) in &places {
        let mut texts: Vec<_> = files.iter().map(|it| it.1.to_owned()).collect();
        texts[file].insert(at, '‸');
        let texts: Vec<_> = texts.iter().map(|it| it.replace('§', old)).collect();
        let marked: Vec<_> = files.iter().zip(&texts).map(|(it, text)| (it.0, &**text)).collect();
        let folder = Folder::new(&marked);
        assert_eq!(folder.renamed("t").as_ref(), Ok(&expected), "{marked:?}");
        let found = references_across(&folder.files(), folder.origin, folder.cursor);
        assert_eq!(found.len(), places.len(), "{marked:?}");
    }
}

#[test]
fn a_name_is_followed_in_both_directions() {
    changes("n", &[("main", "int §; < \"part\"; §;"), ("part", "§++; proc f(int n) { n; }")]);
    changes("f", &[("main", "< \"part\"; §();"), ("part", "proc § { }"), ("alone", "proc f { }")]);
    changes("x", &[("main", "ring r = 0, (§, y), dp; < \"part\";"), ("part", "§ + 2y*§;")]);
    changes(
        "I",
        &[
            ("main", "< \"rings\"; setring r; §; setring s; I;"),
            ("rings", "ring r; ideal §; ring s; ideal I;"),
        ],
    );
}

#[test]
fn two_scripts_share_a_name_only_through_what_they_include() {
    let (first, second) = ("int §; < \"part\";", "int § = 2; < \"part\";");
    changes("n", &[("main", first), ("main2", second), ("part", "§;")]);
    changes("n", &[("main", first), ("main2", "int n; < \"part\";"), ("part", "1;")]);
    let rings = [
        ("main", "ring r; ideal ‸I; < \"part\";"),
        ("main2", "ring s; ideal I; < \"part\";"),
        ("part", "I;"),
    ];
    assert!(Folder::new(&rings).renamed("K").unwrap().iter().all(|it| it.contains('K')));
}

#[test]
fn a_library_keeps_its_procedures_apart_and_sees_the_globals() {
    let (script, other) =
        ("LIB \"a.lib\"; LIB \"b.lib\"; §();", "static proc g() { } proc h() { g(); }");
    changes(
        "f",
        &[("main", script), ("a.lib", "proc §() { } proc g2() { §(); }"), ("b.lib", other)],
    );
    let script = "LIB \"a.lib\"; LIB \"b.lib\";";
    changes(
        "g",
        &[("main", script), ("a.lib", "static proc §() { } proc f() { §(); }"), ("b.lib", other)],
    );
    changes("n", &[("main", "LIB \"a.lib\"; int §; f();"), ("a.lib", "proc f() { return(§); }")]);
}

#[test]
fn a_refusal_names_the_other_file() {
    let refusal =
        |part| Folder::new(&[("main", "int ‸n; < \"part\";"), ("part", part)]).renamed("t");
    assert_eq!(refusal("int t;"), Err("In part: `t` is already in use here.".into()));
    assert!(
        refusal("execute(\"n;\");").is_err_and(|it| it.starts_with("In part: `n` may be reached"))
    );
}

#[test]
fn a_document_alone_does_not_rename_what_another_file_shares() {
    for (main, part) in [("int ‸n; < \"part\";", "n;"), ("int n; < \"part\";", "‸n;")] {
        let folder = Folder::new(&[("main", main), ("part", part)]);
        let outcome = rename(folder.document(), folder.cursor, "t");
        assert!(outcome.is_err_and(|it| it.contains("not in this project")));
    }
}

const RINGS: &str = "ring r = 0, (x, y), dp;\n// The origin.\nideal I = x, y; qring q = std(I);\n\
                     setring r; proc twice(poly f) { int inner; }";

#[test]
fn definition_and_hover_lead_to_the_other_file() {
    for (main, part, file, start) in [
        ("< \"part\"; ‸I;", RINGS, "part", "I = x, y"),
        ("< \"part\"; x‸y;", RINGS, "part", "y), dp"),
        ("< \"pa‸rt\";", RINGS, "part", "ring r"),
        ("int count = 1; < \"part\";", "‸count;", "main", "count = 1"),
    ] {
        let folder = Folder::new(&[("main", main), ("part", part)]);
        let found = definition(folder.document(), folder.cursor).unwrap();
        let (path, text) = found.library.unwrap();
        assert!(path == file && text[found.range.start().into()..].starts_with(start), "{main}");
    }
    let shown = |main| {
        let folder = Folder::new(&[("main", main), ("part", RINGS)]);
        let shown = hover(folder.document(), folder.cursor).unwrap().1;
        [vec![shown.code], shown.notes, Vec::from_iter(shown.help)].concat().join(" ")
    };
    assert_eq!(
        shown("< \"part\"; ‸I;"),
        "ideal I = x, y; In `r = ℚ[x, y]`. From `part`. The origin."
    );
    assert_eq!(shown("< \"part\"; ‸twice(x);"), "proc twice(poly f) From `part`.");
    assert!(shown("< \"part\"; setring ‸q;").contains("ℚ[x, y]/(I)"));
}

#[test]
fn completion_offers_what_exists_at_that_place() {
    let offered = |main, part| {
        let folder = Folder::new(&[("main", main), ("part", part)]);
        let surroundings = Surroundings { start: 0.into(), library_files: &Vec::new };
        let found = completions(folder.document(), folder.cursor, &surroundings).unwrap();
        let wanted = ["I", "x", "twice", "inner", "before", "after"];
        wanted
            .into_iter()
            .filter(|&it| found.items.iter().any(|item| item.label == it))
            .collect::<Vec<_>>()
    };
    assert_eq!(offered("< \"part\"; ‸", RINGS), ["I", "x", "twice"]);
    assert_eq!(offered("‸\n< \"part\";", RINGS), [""; 0]);
    let main = "int before; < \"part\"; int after;";
    assert_eq!(offered(main, "1; b‸"), ["before"]);
    assert_eq!(offered(main, "proc f { 1 + ‸ }"), ["before", "after"]);
}
