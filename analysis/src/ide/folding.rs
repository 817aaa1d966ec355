//! The parts of a text that an editor can fold away.

use lasker_syntax::SyntaxKind::{self, *};
use lasker_syntax::{Parse, SyntaxElement, SyntaxNode, TextRange};

/// Text over several lines. Its first line stays in view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fold {
    pub range: TextRange,
    pub kind: FoldKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FoldKind {
    /// A statement with its block, or a long statement.
    Code,
    /// Comments, or a help string.
    Comment,
    /// A run of `LIB` statements.
    Libraries,
}

/// The folds of a text, outer ones first.
pub fn folds(parse: &Parse) -> Vec<Fold> {
    let (text, mut folds) = (parse.text(), Vec::new());
    collect(text, &parse.syntax(), &mut folds);
    folds.retain(|fold| text[fold.range].contains('\n'));
    folds.sort_by_key(|fold| (fold.range.start(), std::cmp::Reverse(fold.range.end())));
    folds
}

fn collect(text: &str, parent: &SyntaxNode, folds: &mut Vec<Fold>) {
    let mut last: Option<(SyntaxKind, usize)> = None;
    for element in parent.children_with_tokens().filter(|element| element.kind() != Whitespace) {
        let mut range = element.text_range();
        let leader = element
            .as_node()
            .and_then(SyntaxNode::first_token)
            .map_or(element.kind(), |first| first.kind());
        let starts_line = || {
            text[..range.start().into()]
                .trim_end_matches([' ', '\t'])
                .bytes()
                .last()
                .is_none_or(|it| it == b'\n')
        };
        let kind = match (&element, leader) {
            (SyntaxElement::Node(_), LibKw) => FoldKind::Libraries,
            (SyntaxElement::Node(node), _)
                if node.kind() == Block || matches!(parent.kind(), SourceFile | Block) =>
            {
                FoldKind::Code
            }
            (SyntaxElement::Token(_), LineComment) if starts_line() => FoldKind::Comment,
            (SyntaxElement::Token(_), BlockComment | String | LooseHelp) => FoldKind::Comment,
            _ => continue,
        };
        if let Some((LibKw | LineComment, index)) = last.filter(|(before, _)| *before == leader) {
            let between = &text[TextRange::new(folds[index].range.end(), range.start())];
            if between.trim().is_empty() && between.matches('\n').count() <= 1 {
                folds[index].range = folds[index].range.cover(range);
                continue;
            }
        }
        // In `} else {` the line belongs to the second fold.
        if let Some(next) = element
            .as_node()
            .and_then(SyntaxNode::next_sibling)
            .filter(|next| next.kind() == ElseStmt)
            && !text[TextRange::new(range.end(), next.text_range().start())].contains('\n')
            && let Some(line_end) = text[range].rfind('\n')
        {
            range = TextRange::at(range.start(), (line_end as u32).into());
        }
        // A block folds with its statement.
        if element.kind() != Block {
            last = Some((leader, folds.len()));
            folds.push(Fold { range, kind });
        }
        if let Some(node) = element.as_node() {
            collect(text, node, folds);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_comments_libraries_and_long_statements_fold() {
        let text = "LIB \"a\";\nLIB \"b\";\n// one\n// two\n\n// alone\nproc f()\n\"help\n\"\n{\n  if (1) {\n    a;\n  } else {\n    b;\n  }\n}\nideal I = x,\n  y; // after\n// own\n";
        let line = |offset: lasker_syntax::TextSize| text[..offset.into()].matches('\n').count();
        let found = folds(&lasker_syntax::parse(text));
        let lines: Vec<_> = found
            .iter()
            .map(|fold| (line(fold.range.start()), line(fold.range.end()), fold.kind))
            .collect();
        use FoldKind::*;
        assert_eq!(
            lines,
            [
                (0, 1, Libraries),
                (2, 3, Comment),
                (6, 15, Code),
                (7, 8, Comment),
                (10, 11, Code),
                (12, 14, Code),
                (16, 17, Code)
            ]
        );
    }
}
