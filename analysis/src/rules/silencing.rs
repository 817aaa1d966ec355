//! The comment `// lasker: ignore`, or `// lasker: ignore code, code`. After code it silences its
//! own line, and on a line of its own the next one.

use lasker_syntax::{Parse, SyntaxKind, TextRange, TextSize};

use crate::Diagnostic;

/// Drops the findings that a comment silences. They are in the order of the text.
pub(crate) fn drop_silenced(parse: &Parse, findings: &mut Vec<Diagnostic>) {
    // A line may be long and have many findings, so it is read once.
    let mut last: Option<(TextRange, Vec<Vec<&str>>)> = None;
    findings.retain(|finding| {
        let at = finding.range.start();
        last.take_if(|(line, _)| !line.contains_inclusive(at));
        let (_, comments) = last.get_or_insert_with(|| {
            let line = line_around(parse.text(), at);
            (line, governing_comments(parse, line))
        });
        !comments.iter().any(|codes| codes.is_empty() || codes.contains(&finding.code.name()))
    });
}

/// The codes of each comment that silences `line`.
fn governing_comments(parse: &Parse, line: TextRange) -> Vec<Vec<&str>> {
    let text = parse.text();
    let above = line.start().checked_sub(1.into()).and_then(|end| {
        let above = line_around(text, end);
        let comment = last_comment(parse, above)?;
        let before = TextRange::new(above.start().min(comment.start()), comment.start());
        text[before].trim().is_empty().then_some(comment)
    });
    let comments = last_comment(parse, line).into_iter().chain(above);
    comments.filter_map(|comment| codes(&text[comment])).collect()
}

/// The comment that ends `line`, if it is meant for Lasker.
fn last_comment(parse: &Parse, line: TextRange) -> Option<TextRange> {
    let word = line.start() + TextSize::new(parse.text()[line].rfind("lasker:")? as u32);
    let token = parse.syntax().covering_element(TextRange::at(word, 1.into()));
    (token.kind() == SyntaxKind::LineComment).then(|| token.text_range())
}

/// Without its line end.
fn line_around(text: &str, at: TextSize) -> TextRange {
    let (before, after) = text.split_at(at.into());
    let start = before.rfind('\n').map_or(0, |end| end + 1);
    let end = before.len() + after.find('\n').unwrap_or(after.len());
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}

fn codes(comment: &str) -> Option<Vec<&str>> {
    let rest = comment.rsplit_once("lasker:")?.1.trim_start().strip_prefix("ignore")?;
    Some(rest.split([',', ' ', '\t']).filter(|code| !code.is_empty()).collect())
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn one_line_is_silenced() {
        script(
            r#"
ring r;
2x^2; // lasker: ignore
// lasker: ignore integer-division, monomial-power
3x^2;
1, 4x^2; // lasker: ignore unused
// ^^^^ monomial-power
"// lasker: ignore", 5x^2;
//                   ^^^^ monomial-power
"#,
        );
    }
}
