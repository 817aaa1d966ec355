//! In every crate, each module uses only those that its root lists before it. Tests may use any.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

const ROOTS: [&str; 6] = [
    "syntax/src/lib.rs",
    "analysis/src/lib.rs",
    "engine/src/lib.rs",
    "interp/src/lib.rs",
    "project/src/lib.rs",
    "server/src/main.rs",
];

/// The words and signs of a file, without its comments and its module of tests.
fn tokens(text: &str) -> Vec<&str> {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let mut tokens = Vec::new();
    for mut rest in code.lines().map(|line| line.split("//").next().unwrap().trim()) {
        while let Some(first) = rest.chars().next() {
            let word = rest.find(|letter| !is_word(letter)).unwrap_or(rest.len());
            let length = if rest.starts_with("::") { 2 } else { word.max(first.len_utf8()) };
            tokens.push(&rest[..length]);
            rest = rest[length..].trim_start();
        }
    }
    tokens
}

/// Each `mod name;` of a file, and whether it is only for tests.
fn modules<'a>(tokens: &[&'a str]) -> Vec<(&'a str, bool)> {
    let statements = tokens.split(|&token| token == ";");
    let declared = statements.filter_map(|statement| match statement {
        [before @ .., "mod", name] => {
            Some((*name, before.windows(3).any(|it| it == ["cfg", "(", "test"])))
        }
        _ => None,
    });
    declared.collect()
}

/// The first words of what follows a `::`: one, or one for each item in braces.
fn heads<'a>(tokens: &[&'a str]) -> Vec<&'a str> {
    if tokens[0] != "{" {
        return vec![tokens[0]];
    }
    let (mut heads, mut depth) = (Vec::new(), 0);
    for pair in tokens.windows(2) {
        depth += i32::from(pair[0] == "{") - i32::from(pair[0] == "}");
        match (depth, pair[0]) {
            (0, _) => break,
            (1, "{" | ",") => heads.push(pair[1]),
            _ => {}
        }
    }
    heads
}

/// The items of the crate's root that a file names, which lies `depth` modules below it.
fn named_in_root<'a>(tokens: &[&'a str], depth: usize) -> Vec<&'a str> {
    let upwards = ["super", "::"].repeat(depth);
    let paths = (0..tokens.len()).filter_map(|at| {
        let rest = &tokens[at..];
        rest.strip_prefix(&["crate", "::"]).or_else(|| rest.strip_prefix(&upwards[..]))
    });
    paths.flat_map(heads).collect()
}

/// The files of a module, each with its depth.
fn files(folder: &Path, module: &str, depth: usize) -> Vec<(PathBuf, usize)> {
    let (single, inner) = (folder.join(format!("{module}.rs")), folder.join(module));
    let file = if single.exists() { single } else { inner.join("mod.rs") };
    let text = fs::read_to_string(&file).unwrap();
    let children = modules(&tokens(&text)).into_iter().filter(|(_, is_test)| !is_test);
    let below = children.flat_map(|(child, _)| files(&inner, child, depth + 1));
    below.chain([(file, depth)]).collect()
}

/// Each use of a module by one that the root lists before it.
fn uses_against_the_order(root: &Path) -> Vec<String> {
    let text = fs::read_to_string(root).unwrap();
    let root_tokens = tokens(&text);
    let listed = modules(&root_tokens).into_iter().filter(|(_, is_test)| !is_test);
    let order: Vec<_> = listed.map(|(name, _)| name).collect();
    let mut places: HashMap<_, _> = order.iter().copied().zip(0..).collect();
    // What the root imports counts as part of the module that it comes from.
    for statement in root_tokens.split(|&token| token == ";") {
        let path = statement.iter().skip_while(|&&token| token != "use").skip(1);
        if let Some(place) =
            path.clone().next().and_then(|first| order.iter().position(|it| it == first))
        {
            for word in path.filter(|word| word.starts_with(char::is_alphabetic)) {
                places.entry(word).or_insert(place);
            }
        }
    }
    let mut found = Vec::new();
    for (place, module) in order.iter().enumerate() {
        for (file, depth) in files(root.parent().unwrap(), module, 1) {
            let text = fs::read_to_string(&file).unwrap();
            let named = named_in_root(&tokens(&text), depth).into_iter();
            let later = named.filter(|name| places.get(name).is_some_and(|&other| other > place));
            found.extend(later.map(|name| format!("{} uses `{name}`", file.display())));
        }
    }
    found
}

#[test]
fn each_module_uses_only_those_before_it() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let found: Vec<_> =
        ROOTS.iter().flat_map(|root| uses_against_the_order(&workspace.join(root))).collect();
    assert!(found.is_empty(), "against the order of their crate's root:\n{}", found.join("\n"));
}

#[test]
fn a_use_of_a_later_module_is_found_however_it_is_spelled() {
    for (code, expected) in [
        ("use crate::second::Item;", 1),
        ("use crate::{Item, first::{a, b}, second};", 2),
        ("fn f() { super::second::g(); }", 1),
        ("// crate::second\n#[cfg(test)]\nmod tests { use crate::second; }", 0),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let root = "mod first;\n\nmod second;\n\npub use second::Item;";
        for (name, text) in
            [("lib.rs", root), ("first.rs", code), ("second.rs", "use crate::first;")]
        {
            fs::write(folder.path().join(name), text).unwrap();
        }
        assert_eq!(uses_against_the_order(&folder.path().join("lib.rs")).len(), expected, "{code}");
    }
}
