//! A random name of a sound script gets a random new one. The rename is refused, or the script prints
//! what it printed before.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use fastrand::Rng;
use lasker_analysis::ide::{self, Document};
use lasker_analysis::{
    BundledLibraries, Edit, FileKind, Inclusion, Libraries, Library, ScriptFile, analyze, builtins,
};
use lasker_syntax::{SyntaxKind, TextSize, parse, tokenize};
use serde_json::json;

use crate::client::{Client, at, strings};
use crate::folder::Folder;
use crate::sound_scripts::{printed, seeded, sound_script};

/// Fresh names, the scripts' own, monomials, and a library's.
const NEW_NAMES: &[&str] =
    &["fresh", "t", "mu", "e", "n", "k", "I", "K", "u", "y", "xz", "x2y", "m2", "step", "radical"];

fn random_name(text: &str, random: &mut Rng) -> Option<TextSize> {
    let words =
        tokenize(text).filter(|it| matches!(it.kind, SyntaxKind::Ident | SyntaxKind::Monomial));
    let names: Vec<_> = words.filter(|it| builtins::lookup(&text[it.range]).is_none()).collect();
    Some(random.choice(names)?.range.end() - TextSize::new(1))
}

fn edited<'a>(text: &str, edits: impl DoubleEndedIterator<Item = &'a Edit>) -> String {
    edits.rev().fold(text.to_owned(), |mut text, edit| {
        text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
        text
    })
}

#[test]
fn a_renamed_script_prints_the_same() {
    let mut random = seeded();
    let (mut done, mut tried) = (0, 0);
    for _ in 0..70 {
        let (parts, output) = sound_script(&mut random);
        let parse = parse(&parts.concat());
        let analysis = analyze(&parse, FileKind::Script, &BundledLibraries);
        for _ in 0..8 {
            let offset = random_name(parse.text(), &mut random).unwrap();
            let new_name = random.choice(NEW_NAMES).unwrap();
            tried += 1;
            let Ok(edits) = ide::rename(Document::new(&parse, &analysis), offset, new_name) else {
                continue;
            };
            let renamed = edited(parse.text(), edits.iter());
            let outcome = printed(&renamed, &HashMap::new());
            assert_eq!(outcome.as_ref(), Ok(&output), "{}\nbecame\n{renamed}", parse.text());
            done += 1;
        }
    }
    assert!(2 * done > tried, "only {done} of {tried} were renamed");
}

/// The first script includes the others.
struct Including<'a> {
    scripts: &'a [Arc<ScriptFile>],
    own: usize,
}

impl Libraries for Including<'_> {
    fn find(&self, _: &str) -> Option<Arc<Library>> {
        None
    }

    fn include(&self, name: &str) -> Inclusion {
        let found = self.scripts.iter().find(|it| it.path() == name);
        found.cloned().map_or(Inclusion::Missing, Inclusion::Found)
    }

    fn path(&self) -> Option<&Path> {
        Some(self.scripts[self.own].path())
    }

    fn callers(&self) -> Vec<Arc<ScriptFile>> {
        self.scripts[..self.own.min(1)].to_vec()
    }
}

#[test]
fn a_renamed_project_prints_the_same() {
    let mut random = seeded();
    let mut across = 0;
    for _ in 0..40 {
        let (parts, output) = sound_script(&mut random);
        let mut texts = vec![String::new()];
        for part in parts {
            if random.bool() {
                texts[0] += &part;
            } else {
                let include = format!("< \"{}\";\n", texts.len());
                texts[0] += &include;
                texts.push(part);
            }
        }
        let script = |(index, text): (usize, &String)| {
            Arc::new(ScriptFile::new(index.to_string().into(), text))
        };
        let scripts: Vec<_> = texts.iter().enumerate().map(script).collect();
        let analysis = |own: usize| {
            analyze(scripts[own].parse(), FileKind::Script, &Including { scripts: &scripts, own })
        };
        let analyses: Vec<_> = (0..scripts.len()).map(analysis).collect();
        let files = scripts.iter().zip(&analyses);
        let files: Vec<_> =
            files.map(|(it, analysis)| (it.path(), Document::new(it.parse(), analysis))).collect();
        for _ in 0..8 {
            let origin = random.usize(..files.len());
            let Some(offset) = random_name(&texts[origin], &mut random) else { continue };
            let new_name = random.choice(NEW_NAMES).unwrap();
            let Ok(edits) = ide::rename_across(&files, origin, offset, new_name) else { continue };
            let renamed = texts.iter().enumerate().map(|(file, text)| {
                (
                    file.to_string(),
                    edited(text, edits.iter().filter(|it| it.0 == file).map(|it| &it.1)),
                )
            });
            let renamed: HashMap<_, _> = renamed.collect();
            let outcome = printed(&renamed["0"], &renamed);
            assert_eq!(outcome.as_ref(), Ok(&output), "{texts:#?}\nbecame\n{renamed:#?}");
            across += usize::from(edits.iter().any(|it| it.0 != origin));
        }
    }
    assert!(across > 25, "only {across} renames reached another file");
}

#[test]
fn the_editor_follows_a_name_across_includes() {
    let folder = Folder::with("rings.sing", "ring r = 0, (x, y), dp;\r\nideal I = xy;\r\n");
    folder.write("main.sing", "< \"rings.sing\";\n< \"steps.sing\";\nI;\n");
    folder.write("other.sing", "ring r; ideal I;");
    let mut client = Client::quiet(&folder);
    folder.write("steps.sing", "");
    let steps = client.open("steps.sing", "I = std(I);\n");
    let definition = client.request("textDocument/definition", at(&steps, 0, 0));
    assert_eq!(definition["uri"], client.uri("rings.sing"));
    assert_eq!(definition["range"]["start"], json!({"line": 1, "character": 6}));
    assert!(client.hover(&steps, 0, 0).contains("ideal I = xy;"));
    let offers = client.request("textDocument/completion", at(&steps, 0, 8));
    assert!(strings(&offers["items"], "/label").contains(&"y".to_owned()));

    let mut request = at(&steps, 0, 0);
    request["context"] = json!({"includeDeclaration": true});
    assert_eq!(
        strings(&client.request("textDocument/references", request.clone()), "/uri").len(),
        4
    );
    request["newName"] = json!("J");
    let changes = &client.request("textDocument/rename", request)["changes"];
    let counts = ["rings", "main", "steps", "other"]
        .map(|name| changes[client.uri(&format!("{name}.sing"))].as_array().map_or(0, Vec::len));
    assert_eq!(counts, [1, 1, 2, 0]);
}
