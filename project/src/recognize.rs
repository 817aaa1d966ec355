//! Whether a file is Singular's, and whether it is a script or a library. People give both any name.

use std::path::Path;

use lasker_analysis::FileKind;
use lasker_syntax::Parse;
use lasker_syntax::ast::{AstNode, Command, Stmt};

use crate::files::{encoding, read};

/// How much of a file is read to tell whether it is Singular's.
const SNIFFED: u64 = 64 << 10;
/// Most other files are told by this much.
const GLANCE: u64 = 1 << 10;

/// Files with these suffixes are never opened, which keeps a walk cheap. The last are copies and logs.
const FOREIGN: &str = "a cc class cmake cpp css csv dll gif go gz h hpp html ipynb jar java jl jpeg jpg js \
    json lean lock m2 md o pdf png py pyc qmd rb rmd rs rst sage sh so svg tex toml ts xml yaml yml zip \
    bak lasker-backup log old orig rej swp";

/// What tells that a file is Singular's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Evidence {
    Name,
    Content,
}

fn suffix(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// Whether the name alone says so.
pub(crate) fn is_named_as_code(path: &Path) -> bool {
    matches!(&*suffix(path), "sing" | "sng" | "singular" | "lib")
}

pub(crate) fn is_named_as_library(path: &Path) -> bool {
    suffix(path) == "lib"
}

/// `None` if the file is neither a script nor a library.
pub(crate) fn evidence(path: &Path) -> Option<Evidence> {
    let head = |limit| read::head(path, limit).map(encoding::decode_head);
    match &*suffix(path) {
        "sing" | "sng" | "singular" => Some(Evidence::Name),
        // Other tools use these too. One that cannot be read is taken, so that the user is told.
        "lib" | "tst" => {
            let is_ours = |text: Option<String>| text.is_some_and(|text| has_telling_line(&text));
            head(SNIFFED).map_or(true, is_ours).then_some(Evidence::Name)
        }
        other if FOREIGN.split_whitespace().any(|foreign| foreign == other) => None,
        _ if path.as_os_str().as_encoded_bytes().ends_with(b"~") => None,
        _ => {
            head(GLANCE).ok()?.filter(|text| may_open_code(text))?;
            let text = head(SNIFFED).ok()?.filter(|text| has_telling_line(text))?;
            reads_as_code(&text.replace("\r\n", "\n")).then_some(Evidence::Content)
        }
    }
}

/// Code begins with a comment or a statement, and so not like a table or a C file.
fn may_open_code(text: &str) -> bool {
    let text = text.trim_start();
    text.starts_with(|first: char| first.is_ascii_alphabetic() || "/<\"@;".contains(first))
        || text.starts_with("#!")
        || text.is_empty()
}

/// Whether some line, or some statement in it, begins as only Singular's do.
fn has_telling_line(text: &str) -> bool {
    let is_telling = |line: &str| {
        let line = line.trim_start();
        let (word, rest) =
            line.split_at(line.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(line.len()));
        let (spaced, rest) = (rest.starts_with([' ', '\t']), rest.trim_start());
        match word {
            "LIB" => rest.starts_with(['"', '(']),
            "version" => rest.starts_with('=') && rest.contains("\";"),
            "category" | "info" => {
                rest.strip_prefix('=').is_some_and(|value| value.trim_start().starts_with('"'))
            }
            "ring" => spaced && rest.contains(['=', ';']),
            "proc" => spaced && rest.starts_with(|c: char| c.is_ascii_alphabetic()),
            "static" => rest.starts_with("proc "),
            "" => rest.strip_prefix('<').is_some_and(|name| name.trim_start().starts_with('"')),
            _ => false,
        }
    };
    text.split_inclusive(['\n', '\r', ';']).any(is_telling)
}

/// Whether it parses from its start to a statement that only Singular has, and mostly after that.
/// So a script with a slip counts, and prose or a program that quotes one does not.
fn reads_as_code(text: &str) -> bool {
    let parse = lasker_syntax::parse(text);
    let errors = parse.errors();
    let first_error = errors.first().map(|error| error.range.start());
    let mut statements = parse.tree().statements();
    let Some(telling) = statements.find(|statement| is_telling(statement, errors.is_empty()))
    else {
        return false;
    };
    let lines = text.lines().filter(|line| !line.trim().is_empty()).count();
    // One error may come from the cut at the head's end, and one slip before is forgiven if it is
    // not in the first statement.
    let before =
        errors.iter().filter(|error| error.range.start() < telling.range().start()).count();
    let opens_well = parse.tree().statements().next().is_some_and(|first| {
        first.range() == telling.range() && before == 0
            || first_error.is_none_or(|error| error > first.range().end())
    });
    opens_well && before <= 1 && errors.len() <= 2 + lines / 8
}

fn is_telling(statement: &Stmt, is_flawless: bool) -> bool {
    match statement {
        Stmt::Command(command) => {
            let is_name = |text: String| text.trim_start_matches('(').starts_with('"');
            matches!(command.command(), Command::Lib | Command::Include)
                && command.operands().next().is_some_and(|name| is_name(name.syntax().to_string()))
        }
        Stmt::Declaration(declaration) => {
            first_word(statement) == "ring" && (is_flawless || declaration.values().count() >= 3)
        }
        // Tcl has `proc name {parameters} {body}`.
        Stmt::Proc(procedure) => {
            procedure.body().is_some() && (is_flawless || procedure.parameter_list().is_some())
        }
        _ => false,
    }
}

fn first_word<'a>(statement: &Stmt<'a>) -> &'a str {
    statement.syntax().first_token().map_or("", |token| token.text())
}

/// How Singular is meant to read a text. Where that does not show, `is_loaded` is asked whether some
/// file loads it with `LIB`.
pub(crate) fn kind(path: Option<&Path>, parse: &Parse, is_loaded: impl Fn() -> bool) -> FileKind {
    let is_field = |it: &Stmt| {
        matches!(it, Stmt::Assignment(_))
            && matches!(first_word(it), "version" | "category" | "info")
    };
    let is_procedure = |it: &Stmt| matches!(it, Stmt::Proc(_));
    let runs = |it: &Stmt| {
        !matches!(it, Stmt::Proc(_) | Stmt::Example(_) | Stmt::Empty(_)) && first_word(it) != "LIB"
    };
    let statements = || parse.tree().statements();
    let is_named_so = path.is_some_and(is_named_as_library);
    let is_library = match statements().find(runs) {
        Some(first) if is_field(&first) => is_named_so || statements().any(|it| is_procedure(&it)),
        None => is_named_so || is_loaded(),
        Some(_) if is_named_so => {
            let has = |test: &dyn Fn(&Stmt) -> bool| statements().any(|it| test(&it));
            has(&is_field)
                || has(&is_procedure) && !has(&|it| first_word(it) == "ring")
                || is_loaded()
        }
        Some(_) => false,
    };
    if is_library { FileKind::Library } else { FileKind::Script }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_found(name: &str, text: &str) -> bool {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(name), text).unwrap();
        evidence(&folder.path().join(name)).is_some()
    }

    #[test]
    fn scripts_are_found_under_any_name() {
        let long = format!("ring r = 0, x, dp;\npoly f = {}1;", "x + ".repeat(50_000));
        for text in [
            "ring r = 0, (x, y), dp;\r\nideal I = x;\r\n",
            "/* Curves */\n// of degree n\nint n = 3; ring r = 0, x(1..n), dp;",
            "LIB \"primdec.lib\"\nring r = 0, x, dp;\n",
            "option(redSB);\nint n = 1\nint m;\nring r = 0, x, dp;\n",
            "proc twice(int n)\n{\n  return(2 * n);\n}\n",
            "< \"setup.txt\";\nstd(I);\n",
            "ring r;\nideal I = x;\n",
            &long,
        ] {
            for name in ["a", "a.txt", "a.c", "a.s"] {
                assert!(is_found(name, text), "{name}: {text:.60}");
            }
            assert!(!is_found("a.sing~", text) && !is_found("a.bak", text));
        }
    }

    #[test]
    fn what_only_resembles_or_quotes_one_is_not() {
        for text in [
            "",
            "The ring is nice; its ideal too.\n",
            "ring a bell; then wait.\n",
            "Start like this:\n\nring r = 0, x, dp;\nideal I = x;\n",
            "Usage\n\nLIB \"mine.lib\";\nmine();\n",
            "> ring r = 0, x, dp;\n> x;\nx\n",
            "#!/bin/sh\nSingular -q <<EOF\nring r = 0, x, dp;\nEOF\n",
            "#include <ring.h>\nring r = make(0, 1, 2);\n",
            "/* C */\nint size;\nstatic void f(void)\n{\nring r = current;\n}\n",
            "proc greet {name} {\n  puts $name\n}\n",
            "proc means data=x;\nrun;\n",
            "main:\n  mov r0, r1 ; ring r = 0\n",
            "version = \"1.0\";\nname = \"tool\";\n",
            "LIB = libm.a\nall:\n\tcc $(LIB);\n",
            "\0\0\0ring r = 0, x, dp;",
        ] {
            assert!(!is_found("a.txt", text), "{text}");
        }
    }

    #[test]
    fn the_content_tells_a_library_from_a_script() {
        let is_library = |name: &str, text, is_loaded| {
            kind(Some(Path::new(name)), &lasker_syntax::parse(text), || is_loaded)
                == FileKind::Library
        };
        assert!(is_library("a.txt", "LIB \"b.lib\"; version = \"1\"; proc f() {}", false));
        assert!(is_library("a.lib", "proc f() {} int stray;", false));
        for is_loaded in [false, true] {
            assert_eq!(is_library("a.lib", "ring r; proc f() {} f();", is_loaded), is_loaded);
            assert_eq!(is_library("a.sing", "proc f() {}", is_loaded), is_loaded);
        }
        assert!(!is_library("a.sing", "info = \"set for the script that includes this\";", false));
    }
}
