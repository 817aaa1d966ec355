//! Whether the lines so far can run, or more must follow.

use lasker_syntax::{SyntaxErrorKind, SyntaxKind, parse, tokenize};

/// A mistake counts as complete where more lines cannot mend it, so that it is reported.
pub(super) fn is_complete(text: &str) -> bool {
    let (mut braces, mut parentheses, mut is_in_loop_header) = (0_usize, 0_usize, false);
    let mut last = SyntaxKind::Semicolon;
    for token in tokenize(text) {
        match token.kind {
            SyntaxKind::EndOfScript => return true,
            SyntaxKind::LBrace => braces += 1,
            SyntaxKind::RBrace => braces = braces.saturating_sub(1),
            SyntaxKind::LParen if last == SyntaxKind::ForKw => {
                (parentheses, is_in_loop_header) = (1, true)
            }
            SyntaxKind::LParen => parentheses += 1,
            SyntaxKind::RParen => parentheses = parentheses.saturating_sub(1),
            _ => {}
        }
        is_in_loop_header &= parentheses > 0;
        if !token.kind.is_trivia() {
            last = token.kind;
        }
    }
    let has_ended = matches!(last, SyntaxKind::Semicolon | SyntaxKind::RBrace);
    let is_continued = text.trim_end_matches(['\r', '\n']).ends_with('\\');
    has_ended && braces == 0 && !is_in_loop_header && !is_continued && !is_in_comment(text)
}

fn is_in_comment(text: &str) -> bool {
    text.contains("/*")
        && parse(text).errors().iter().any(|it| it.kind == SyntaxErrorKind::UnterminatedComment)
}

#[cfg(test)]
mod tests {
    use super::is_complete;

    #[test]
    fn only_what_more_lines_can_finish_waits_for_them() {
        for text in ["", "// a note\n", "1;\n", "if (1) { 2; }\n", "std(I;\n", "}\n", "1; $"] {
            assert!(is_complete(text), "{text}");
        }
        let open = ["ideal I = x,\n", "proc f(int n)\n", "proc f() { 1;\n", "for (i = 1;\n"];
        for text in open.into_iter().chain(["\"a;\n", "1; /* a;\n", "1; \\\n", "1; 2\n"]) {
            assert!(!is_complete(text), "{text}");
        }
    }
}
