//! The files that a text names in `LIB`, `load`, `<`, `execute(read(…))` and `Package::`.
//!
//! Every script of a project is searched, so this looks for those words and does not parse. It may
//! find too much, such as a `LIB` in a block comment; the analysis then sees that it never runs.

use memchr::memmem::find_iter;

use crate::Purpose;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Mention {
    pub(super) name: String,
    pub(super) purpose: Purpose,
}

/// Longer strings are no names, and a `//` further back is not looked for.
const REACH: usize = 1024;

pub(super) fn mentions(text: &str) -> Vec<Mention> {
    let bytes = text.as_bytes();
    let mut found = Vec::new();
    for quote in memchr::memchr_iter(b'"', bytes) {
        if let Some(purpose) = purpose_after(&text[..quote])
            && let Some(length) = bytes[quote + 1..].iter().take(REACH).position(|it| *it == b'"')
            && !is_in_comment(&bytes[..quote])
        {
            found.push(Mention { name: text[quote + 1..][..length].into(), purpose });
        }
    }
    for colons in find_iter(bytes, "::") {
        let package = last_word(&text[..colons]);
        if package.starts_with(|first: char| first.is_ascii_uppercase()) && package != "Top" {
            let name = format!("{}{}.lib", package[..1].to_ascii_lowercase(), &package[1..]);
            found.push(Mention { name, purpose: Purpose::Library });
        }
    }
    found.sort();
    found.dedup();
    found
}

/// What a string is for that follows `before`.
fn purpose_after(before: &str) -> Option<Purpose> {
    let before = without_brackets(before);
    match last_word(before) {
        "LIB" | "load" => Some(Purpose::Library),
        "read" => {
            let outer = without_brackets(before.strip_suffix("read")?);
            (last_word(outer) == "execute").then_some(Purpose::Include)
        }
        _ => before.ends_with('<').then_some(Purpose::Include),
    }
}

fn without_brackets(text: &str) -> &str {
    text.trim_end_matches(|letter: char| letter == '(' || letter.is_whitespace())
}

fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(|it: char| it.is_ascii_alphanumeric() || it == '_').len()..]
}

/// Whether the last line has a `//` that no string stands before.
fn is_in_comment(before: &[u8]) -> bool {
    let near = &before[before.len().saturating_sub(REACH)..];
    let line = &near[memchr::memrchr(b'\n', near).map_or(0, |end| end + 1)..];
    find_iter(line, "//").next().is_some_and(|slashes| !line[..slashes].contains(&b'"'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_way_to_name_a_file_is_found() {
        let text = "LIB \"a.lib\"; LIB(\"b.lib\"); load(\"c.lib\", \"try\"); Dee::f(); Top::g;\n\
                    \"//\"; <\"e\"; execute( read(\"f\"));\n// < \"no\";\nread(\"no\"); upload(\"no\");";
        let found: Vec<_> = mentions(text).into_iter().map(|it| (it.name, it.purpose)).collect();
        let libraries =
            ["a.lib", "b.lib", "c.lib", "dee.lib"].map(|it| (it.into(), Purpose::Library));
        let includes = ["e", "f"].map(|name| (name.to_owned(), Purpose::Include));
        assert_eq!(found, [&libraries[..], &includes].concat());
    }
}
