//! The words of the grammar, told from names by one comparison.

use crate::SyntaxKind::{self, *};

const KEYWORDS: &[(&[u8], SyntaxKind)] = &[
    (b"and", And),
    (b"or", Or),
    (b"not", Not),
    (b"div", Div),
    (b"mod", Mod),
    (b"break", BreakKw),
    (b"continue", ContinueKw),
    (b"else", ElseKw),
    (b"example", ExampleKw),
    (b"export", ExportKw),
    (b"for", ForKw),
    (b"help", HelpKw),
    (b"if", IfKw),
    (b"keepring", KeepringKw),
    (b"kill", KillKw),
    (b"LIB", LibKw),
    (b"parameter", ParameterKw),
    (b"proc", ProcKw),
    (b"quit", QuitKw),
    (b"exit", QuitKw),
    (b"return", ReturnKw),
    (b"setring", SetringKw),
    (b"type", TypeKw),
    (b"while", WhileKw),
];

/// A hash that differs for any two keywords, so that a word is compared with one at most.
const fn slot(word: &[u8]) -> usize {
    (word[0] as usize + 3 * word[word.len() - 1] as usize + 32 * word.len()) % 256
}

static KEYWORD_SLOTS: [(&[u8], SyntaxKind); 256] = {
    let (mut table, mut index) = ([(&[] as &[u8], Ident); 256], 0);
    while index < KEYWORDS.len() {
        let place = &mut table[slot(KEYWORDS[index].0)];
        assert!(place.0.is_empty(), "two keywords share a slot");
        *place = KEYWORDS[index];
        index += 1;
    }
    table
};

/// The kind of a word, which is not empty.
#[inline]
pub(super) fn word(text: &[u8]) -> SyntaxKind {
    let (keyword, kind) = KEYWORD_SLOTS[slot(text)];
    if keyword == text { kind } else { Ident }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_very_keyword_is_one() {
        for &(keyword, kind) in KEYWORDS {
            assert_eq!(word(keyword), kind);
            if let [first, _, rest @ ..] = keyword {
                assert_eq!(word(&[&[*first, b'_'], rest].concat()), Ident);
            }
        }
    }
}
