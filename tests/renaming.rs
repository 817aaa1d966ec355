//! A random name of a sound script gets a random new one. The rename is refused, or the script prints
//! what it printed before.

use std::collections::HashMap;

use fastrand::Rng;
use lasker_analysis::ide::{self, Document};
use lasker_analysis::{BundledLibraries, Edit, FileKind, analyze, builtins};
use lasker_syntax::{SyntaxKind, TextSize, parse, tokenize};

use crate::sound_scripts::{printed, sound_script};

/// Fresh names, the scripts' own, monomials, and a library's.
const NEW_NAMES: &[&str] =
    &["fresh", "t", "mu", "e", "n", "k", "I", "K", "u", "y", "xz", "x2y", "m2", "step", "radical"];

fn random_name(text: &str, random: &mut Rng) -> Option<TextSize> {
    let words =
        tokenize(text).filter(|it| matches!(it.kind, SyntaxKind::Ident | SyntaxKind::Monomial));
    let names: Vec<_> = words.filter(|it| builtins::lookup(&text[it.range]).is_none()).collect();
    Some(random.choice(names)?.range.end() - TextSize::new(1))
}

fn apply(text: &mut String, edit: &Edit) {
    text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
}

#[test]
fn a_renamed_script_prints_the_same() {
    let mut random = Rng::with_seed(14);
    let (mut done, mut tried) = (0, 0);
    for _ in 0..120 {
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
            let mut renamed = parse.text().to_owned();
            edits.iter().rev().for_each(|edit| apply(&mut renamed, edit));
            let outcome = printed(&renamed, &HashMap::new());
            assert_eq!(outcome.as_ref(), Ok(&output), "{}\nbecame\n{renamed}", parse.text());
            done += 1;
        }
    }
    assert!(2 * done > tried, "only {done} of {tried} were renamed");
}
