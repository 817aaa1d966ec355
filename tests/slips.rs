//! One slip in a sound script. After `--fix`, the script prints what the original printed, or a
//! finding is left.

use std::collections::{BTreeMap, HashMap, HashSet};

use fastrand::Rng;
use lasker_analysis::{BundledLibraries, FileKind, Severity, analyze};
use lasker_syntax::tokenize;

use crate::folder::Folder;
use crate::sound_scripts::{printed, seeded, sound_script};

/// What a slip does to the tokens of a script, if it fits at this index.
type Slip = fn(&mut [String], usize) -> Option<()>;

const SLIPS: &[(&str, Slip)] = &[
    ("any token lost", |words, at| replace(&mut words[at], |it| !it.trim().is_empty(), "")),
    ("a semicolon lost", |words, at| replace(&mut words[at], |it| it == ";", "")),
    ("a sign lost at a line's end", |words, at| {
        let ends_line = words.get(at + 1)?.starts_with('\n');
        replace(&mut words[at], |it| ends_line && matches!(it, "," | "+" | "-" | "*" | "="), "")
    }),
    ("a product sign lost", |words, at| replace(&mut words[at], |it| it == "*", "")),
    ("a pair of braces lost", |words, at| drop_pair(words, at, "{", "}")),
    ("a pair of parentheses lost", |words, at| drop_pair(words, at, "(", ")")),
    ("`std` forgotten", |words, at| {
        replace(&mut words[at], |it| it == "std", "")?;
        drop_pair(words, at + 1, "(", ")")
    }),
    ("a line lost", |words, at| {
        words[at].starts_with('\n').then_some(())?;
        let line = words[at + 1..].iter_mut().take_while(|it| !it.starts_with('\n'));
        line.for_each(String::clear);
        Some(())
    }),
    ("a quote lost", |words, at| {
        words[at] = words[at].strip_suffix('"')?.to_owned();
        Some(())
    }),
    ("a stray semicolon", |words, at| {
        matches!(&*words[at], ")" | "}" | "else").then(|| words[at].push(';'))
    }),
    ("two letters swapped", |words, at| {
        let mut letters: Vec<_> = words[at].chars().collect();
        (letters.len() > 3 && letters.iter().all(char::is_ascii_alphanumeric)).then_some(())?;
        letters.swap(1, 2);
        words[at] = letters.into_iter().collect();
        Some(())
    }),
    ("a raised exponent", |words, at| {
        let raised = "⁰¹²³⁴".chars().nth(words.get(at + 1)?.parse().ok()?)?;
        replace(&mut words[at], |it| it == "^", "")?;
        words[at + 1] = raised.into();
        replace(words.get_mut(at + 2)?, |it| it == "*", "").or(Some(()))
    }),
    ("a typographic sign", |words, at| {
        let signs = [("-", "−"), ("*", "·"), ("<=", "≤"), ("!=", "≠"), (" ", "\u{a0}"), ("/", "÷")];
        translate(&mut words[at], &signs)
    }),
    ("another language's word", |words, at| {
        let usages = [("=", ":="), ("div", "//"), ("==", "="), ("lp", "lex"), ("dp", "grevlex")];
        translate(&mut words[at], &usages)
    }),
    ("another language's comment", |words, at| {
        words[at] = format!("#{}", words[at].strip_prefix("//")?);
        Some(())
    }),
];

fn replace(word: &mut String, fits: impl Fn(&str) -> bool, new: &str) -> Option<()> {
    fits(word).then(|| *word = new.to_owned())
}

fn translate(word: &mut String, table: &[(&str, &str)]) -> Option<()> {
    *word = table.iter().find(|it| it.0 == word)?.1.to_owned();
    Some(())
}

fn drop_pair(words: &mut [String], at: usize, opener: &str, closer: &str) -> Option<()> {
    replace(words.get_mut(at)?, |it| it == opener, " ")?;
    let mut open = 1;
    let last = words[at..].iter_mut().find(|word| {
        open += i32::from(*word == opener) - i32::from(*word == closer);
        open == 0
    });
    last.map(String::clear)
}

fn with_slip(script: &str, slip: Slip, random: &mut Rng) -> Option<String> {
    let tokens = tokenize(script);
    let mut words: Vec<_> = tokens.map(|it| script[it.range].to_owned()).collect();
    let mut places: Vec<_> = (0..words.len()).collect();
    random.shuffle(&mut places);
    // A slip that does not fit changes nothing.
    places.into_iter().find_map(|at| slip(&mut words, at))?;
    Some(words.concat())
}

fn is_reported(script: &str) -> bool {
    let analysis = analyze(&lasker_syntax::parse(script), FileKind::Script, &BundledLibraries);
    analysis.diagnostics().iter().any(|it| it.severity > Severity::Hint)
}

#[test]
fn a_fixed_script_prints_the_same_or_is_still_reported() {
    let (mut random, folder) = (seeded(), Folder::new());
    let mut cases = Vec::new();
    while cases.len() < 750 {
        let (parts, output) = sound_script(&mut random);
        let script = parts.concat();
        for &(kind, slip) in SLIPS.iter().filter(|_| !is_reported(&script)) {
            let Some(slipped) = with_slip(&script, slip, &mut random) else { continue };
            folder.write(&format!("{}.sing", cases.len()), &slipped);
            cases.push((kind, slipped, output.clone()));
        }
    }
    let findings = folder.run(&["check", "--fix", "--json", "."]).json();
    let left = findings.as_array().unwrap().iter().filter(|it| it["severity"] != "hint");
    let reported: HashSet<_> = left.map(|it| it["file"].as_str().unwrap()).collect();

    let mut mended = BTreeMap::<_, usize>::new();
    for (index, (kind, slipped, output)) in cases.iter().enumerate() {
        let name = format!("{index}.sing");
        let fixed = folder.read(&name);
        // Some slips give another sound script, which is not for `--fix` to judge.
        if fixed != *slipped && !reported.contains(&*name) {
            let outcome = printed(&fixed, &HashMap::new());
            assert_eq!(outcome.as_ref(), Ok(output), "{kind}:\n{slipped}\nbecame\n{fixed}");
            *mended.entry(kind).or_default() += 1;
        }
    }
    assert!(mended.len() >= 10 && mended.values().sum::<usize>() > 180, "{mended:#?}");
}
