//! The comment `// lasker: ignore`, or `// lasker: ignore code, code`. After code it silences its
//! own line, and on a line of its own the next one.

use lasker_syntax::{SyntaxKind, TextRange, TextSize, tokenize};

use crate::check::Checker;

impl Checker<'_> {
    pub(super) fn drop_silenced(&mut self) {
        if self.model.diagnostics.is_empty() {
            return;
        }
        let text = self.parse.text();
        if !text.contains("lasker:") {
            return;
        }
        let comments = tokenize(text).filter(|token| token.kind == SyntaxKind::LineComment);
        let silenced: Vec<_> = comments
            .filter_map(|comment| {
                Some((governed_line(text, comment.range), codes(&text[comment.range])?))
            })
            .collect();
        self.model.diagnostics.retain(|finding| {
            let at = finding.range.start();
            let first = silenced.partition_point(|(line, _)| line.end() < at);
            let mut governing = silenced[first..].iter().take_while(|(line, _)| line.start() <= at);
            !governing.any(|(_, codes)| codes.is_empty() || codes.contains(&finding.code.name()))
        });
    }
}

fn codes(comment: &str) -> Option<Vec<&str>> {
    let rest = comment.rsplit_once("lasker:")?.1.trim_start().strip_prefix("ignore")?;
    Some(rest.split([',', ' ', '\t']).filter(|code| !code.is_empty()).collect())
}

fn governed_line(text: &str, comment: TextRange) -> TextRange {
    let offset = |at: usize| TextSize::new(at as u32);
    let before = &text[..comment.start().into()];
    let start = before.rfind('\n').map_or(0, |at| at + 1);
    if !before[start..].trim().is_empty() {
        return TextRange::new(offset(start), comment.end());
    }
    let next_line =
        text[comment.end().into()..].split_inclusive('\n').take(2).map(str::len).sum::<usize>();
    TextRange::at(comment.end(), offset(next_line.saturating_sub(1)))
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
