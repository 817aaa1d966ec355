//! The tree after an edit, without parsing the whole text again.
//!
//! An edit between two matching braces needs only that block parsed, as long as the braces still
//! match. Any other edit needs the top-level statements that it touches, with sound neighbours on
//! both sides: if the last neighbour comes out as before, the parser is back in step. The rest of
//! the old tree is shared. Where neither holds, all is parsed again.

use std::cmp::Ordering;
use std::sync::Arc;

use rowan::{GreenNode, GreenNodeData, GreenTokenData, NodeOrToken};

use crate::SyntaxKind::*;
use crate::parser::{Body, Parsed, parse_block, parse_file};
use crate::{Parse, SyntaxError, SyntaxNode, TextRange, TextSize, parse};

/// The parser looks at most three tokens past a statement, and a statement has at least one.
const NEIGHBOURS: usize = 3;

impl Parse {
    /// The parse of the text in which `deleted` is replaced by `inserted`.
    ///
    /// # Panics
    ///
    /// If `deleted` is not a range of whole characters of the text.
    pub fn reparse(&self, deleted: TextRange, inserted: &str) -> Parse {
        let edit = Edit::new(&self.text, deleted, inserted);
        self.reparse_part(&edit).unwrap_or_else(|| parse(&edit.text))
    }

    /// The statements and comments at the top level that differ from those of `old`, each with its
    /// range there and here. `None` if there are now more or fewer. This is quick if one parse
    /// came from the other by [`reparse`](Self::reparse).
    pub fn changes_from(&self, old: &Self) -> Option<Vec<(TextRange, TextRange)>> {
        let (before, after) = (old.green.children(), self.green.children());
        if before.len() != after.len() {
            return None;
        }
        let pairs = before.zip(after).enumerate();
        let changed = pairs.filter(|&(_, (old, new))| address(old) != address(new) && old != new);
        changed
            .map(|(index, _)| old.range_of_child(index).zip(self.range_of_child(index)))
            .collect()
    }

    /// Rowan finds a child by its place, but not the reverse, so this searches the places.
    fn range_of_child(&self, index: usize) -> Option<TextRange> {
        let root = self.syntax();
        let mut range = root.text_range();
        while !range.is_empty() {
            let middle = range.start() + TextSize::new(u32::from(range.len()) / 2);
            let child = root.child_or_token_at_range(TextRange::at(middle, 1.into()))?;
            range = match child.index().cmp(&index) {
                Ordering::Equal => return Some(child.text_range()),
                Ordering::Less => TextRange::new(child.text_range().end(), range.end()),
                Ordering::Greater => TextRange::new(range.start(), child.text_range().start()),
            };
        }
        None
    }

    fn reparse_part(&self, edit: &Edit) -> Option<Parse> {
        if self.far_sighted {
            return None;
        }
        self.reparse_block(edit).or_else(|| self.reparse_statements(edit))
    }

    fn reparse_block(&self, edit: &Edit) -> Option<Parse> {
        let (mut parent, mut depth) = (self.syntax(), 0);
        while let Some(block) = body_around(&parent, edit.deleted) {
            (parent, depth) = (block, depth + 1);
        }
        let body = match parent.parent()?.kind() {
            ProcDef | ExampleBlock => Body::Procedure,
            _ => Body::Control,
        };
        let old = parent.text_range();
        let new = parse_block(edit.apply(old), body, depth - 1)?;
        let green = parent.replace_with(new.green.clone());
        self.with_part(green, old, &new, edit)
    }

    fn reparse_statements(&self, edit: &Edit) -> Option<Parse> {
        let root = self.syntax();
        let touched = |at: TextSize| {
            let element = root.child_or_token_at_range(TextRange::empty(at))?;
            element.as_node().cloned().or_else(|| {
                let earlier = std::iter::successors(Some(element), |it| it.prev_sibling_or_token());
                earlier.filter_map(NodeOrToken::into_node).next()
            })
        };
        let before = touched(edit.deleted.start())
            .and_then(|node| self.anchor(node, SyntaxNode::prev_sibling));
        let after = touched(edit.deleted.end())
            .and_then(|node| self.anchor(node, SyntaxNode::next_sibling));
        let old = TextRange::new(
            before.as_ref().map_or(0.into(), |node| node.text_range().start()),
            after.as_ref().unwrap_or(&root).text_range().end(),
        );
        let new = parse_file(edit.apply(old));
        if let Some(after) = &after {
            let last = new.green.children().next_back()?.into_node()?;
            let last_start = new.green.text_len() - last.text_len();
            if last != after.green()
                || new.errors.last().is_some_and(|error| error.range.start() >= last_start)
            {
                return None;
            }
        }
        let replaced = before.map_or(0, |node| node.index())
            ..after.map_or(self.green.children().len(), |node| node.index() + 1);
        let children = new.green.children().map(|child| child.to_owned());
        self.with_part(self.green.splice_children(replaced, children), old, &new, edit)
    }

    /// The first statement in the given direction that lies beyond the edit's reach, and such that
    /// no error touches it or the statement before it.
    fn anchor(
        &self,
        from: SyntaxNode,
        step: fn(&SyntaxNode) -> Option<SyntaxNode>,
    ) -> Option<SyntaxNode> {
        std::iter::successors(Some(from), step).skip(NEIGHBOURS + 1).find(|node| {
            let range = node
                .prev_sibling()
                .map_or(node.text_range(), |it| it.text_range().cover(node.text_range()));
            let next = self.errors.partition_point(|error| error.range.start() < range.start());
            self.errors.get(next).is_none_or(|error| error.range.start() > range.end())
        })
    }

    /// This parse with the tree `green`, in which `new` took the place of the range `old`.
    fn with_part(
        &self,
        green: GreenNode,
        old: TextRange,
        new: &Parsed,
        edit: &Edit,
    ) -> Option<Parse> {
        if new.far_sighted {
            return None;
        }
        let new_end = old.start() + new.green.text_len();
        let moved = |at: TextSize| if at >= old.end() { at - old.end() + new_end } else { at };
        let is_inside = |error: &SyntaxError| {
            let start = error.range.start();
            if new.green.kind() == Block.into() {
                // An error at the opening brace is about the header before it.
                old.start() < start && start < old.end()
            } else {
                // Something missing at the very end belongs to the part only if nothing follows it.
                old.contains(start) || start == old.end() && old.end() == self.green.text_len()
            }
        };
        let kept = self.errors.iter().filter(|error| !is_inside(error)).map(|error| SyntaxError {
            range: TextRange::new(moved(error.range.start()), moved(error.range.end())),
            kind: error.kind,
        });
        let found = new
            .errors
            .iter()
            .map(|error| SyntaxError { range: error.range + old.start(), kind: error.kind });
        let mut errors: Vec<_> = kept.chain(found).collect();
        errors.sort_by_key(|error| error.range.start());
        Some(Parse { text: edit.text.clone(), green, errors: errors.into(), far_sighted: false })
    }
}

fn address(element: NodeOrToken<&GreenNodeData, &GreenTokenData>) -> *const () {
    match element {
        NodeOrToken::Node(node) => std::ptr::from_ref(node).cast(),
        NodeOrToken::Token(token) => std::ptr::from_ref(token).cast(),
    }
}

/// The body of a statement of `parent` whose braces enclose `range`.
fn body_around(parent: &SyntaxNode, range: TextRange) -> Option<SyntaxNode> {
    let statement = parent.child_or_token_at_range(range)?.into_node()?;
    let block = statement.child_or_token_at_range(range)?.into_node()?;
    let (open, close) = (block.first_child_or_token()?, block.last_child_or_token()?);
    let encloses =
        open.text_range().end() <= range.start() && range.end() <= close.text_range().start();
    (statement.kind() != Error
        && block.kind() == Block
        && open.kind() == LBrace
        && close.kind() == RBrace
        && encloses)
        .then_some(block)
}

struct Edit {
    deleted: TextRange,
    inserted: TextSize,
    /// The whole new text.
    text: Arc<std::string::String>,
}

impl Edit {
    fn new(old: &str, deleted: TextRange, inserted: &str) -> Self {
        let text =
            [&old[..deleted.start().into()], inserted, &old[deleted.end().into()..]].concat();
        Self { deleted, inserted: TextSize::of(inserted), text: text.into() }
    }

    /// The new text of the old `range`, which holds the edit.
    fn apply(&self, range: TextRange) -> &str {
        &self.text[TextRange::new(range.start(), range.end() - self.deleted.len() + self.inserted)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SCRIPT: &str = r#"LIB "a.lib"; // first
ring r = 0, (x, y), dp; int i; int j; poly p = 1/2x;
proc f(int n, list #)
"help"
{
  if (n > 0) { n = n - 1; } else { while (n < 3) { n++; if (n) break; } }
  for (int i = 1; i <= n; i++) { "a { string"; /* } */ }
  return(n)
}
example { f(1); }
ideal I = x2, xy; matrix m[2][2] = 1, 2, 3, 4; i++; j++;
def g = a -> { a + 1 }; I; m[1, 2]; kill m; help std;
if (i) { i = 2; }
i; j; p; I; f(2); f(3); `s`; proc q; 1; 2; 3; 4;
"#;

    const PIECES: &[&str] = &[
        "",
        "",
        " ",
        "\n",
        "x",
        "1",
        ";",
        "{",
        "}",
        "(",
        ")",
        "[",
        "]",
        "\"",
        "\\",
        "//",
        "/*",
        "*/",
        "$",
        ",",
        "=",
        "+",
        ".",
        "`",
        "−",
        "\n> ",
        "\n{",
        "\\\n",
        "->",
        "proc ",
        "proc h() ",
        "static ",
        "if (1) ",
        "else ",
        "for",
        "int ",
        "example",
        "return",
        "break",
        "?",
        "i = 1;",
        "{ 2; }",
        "#",
        "# a ",
        "-- ",
        "%",
        ":",
        "< \"a\"",
        "LIB ",
        "exit",
    ];

    #[test]
    fn errors_at_the_edge_of_a_part_stay_as_they_are() {
        let cases = [
            ("a; b; c; d; e; for (i = 1;\n> i; i++) { 1; }", 0),
            ("for (i = 1; i { 1; }", 16),
            ("if (1) { # ; } else {\n}", 10),
        ];
        for (text, at) in cases {
            let edited = parse(text).reparse(TextRange::empty(at.into()), "x");
            assert_eq!(edited, parse(edited.text()));
        }
    }

    #[test]
    fn equals_a_full_parse() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut edits, mut partial) = (0, 0);
        for _ in 0..300 {
            let mut text = SCRIPT.to_owned();
            let mut old = parse(&text);
            for _ in 0..6 {
                let start = boundary(&text, random.usize(..=text.len()));
                let length = [0, 0, 1, 2, 12][random.usize(..5)];
                let end = boundary(&text, start + length);
                let deleted = TextRange::new((start as u32).into(), (end as u32).into());
                let inserted = PIECES[random.usize(..PIECES.len())];
                partial +=
                    usize::from(old.reparse_part(&Edit::new(&text, deleted, inserted)).is_some());
                edits += 1;
                let new = old.reparse(deleted, inserted);
                text.replace_range(start..end, inserted);
                old = parse(&text);
                assert_eq!(old.syntax().to_string(), text);
                assert_eq!(new.errors, old.errors, "{inserted:?} at {deleted:?} gave\n{text}");
                assert!(new.green == old.green, "{inserted:?} at {deleted:?} gave\n{text}");
            }
        }
        assert!(partial * 2 > edits, "only {partial} of {edits} edits were parsed in part");
    }

    fn boundary(text: &str, near: usize) -> usize {
        (0..=near).rfind(|&at| text.is_char_boundary(at)).unwrap()
    }
}
