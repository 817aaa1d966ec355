//! A body without braces. Where they belong is plain only if the layout and C's rule agree.

use lasker_syntax::SyntaxKind::{Block, ElseStmt, EmptyStmt, IfStmt, LBrace};
use lasker_syntax::{
    MAX_NESTING, Parse, SyntaxError, SyntaxErrorKind as Fault, SyntaxNode, TextRange, TextSize,
};
use rustc_hash::FxHashSet;

use crate::{Code, Diagnostic, Edit, Fix};

/// # `missing-braces`
///
/// `if`, `else`, `for` and `while` need braces, and there is no `else if`. Fix: adds them. The choice
/// is left to you where the layout puts more statements into the body, where an `else` could belong
/// to either of two `if`s, and for `if (…);`.
///
/// ```singular
/// int n;
/// if (n == 0) n = 1;
/// ```
pub(super) fn missing_braces(parse: &Parse, error: &SyntaxError) -> Diagnostic {
    let mut diagnostic = Diagnostic::new(Code::MissingBraces, error.range, error.to_string());
    if error.kind == Fault::ElseIf {
        diagnostic = diagnostic.help("write `else { if (…) { … } }`");
    }
    let Some((owner, body)) = owner_and_body(parse, error.range) else { return diagnostic };
    if body.kind() == EmptyStmt {
        return empty_body(diagnostic, &owner);
    }
    let braces = |end| Edit::wrap(TextRange::new(error.range.start(), end), "{ ", " }");
    let Some(outermost) = with_braceless_owners(&owner).last() else { return diagnostic };
    let branches = own_branches(&body, &outermost);
    let last = branches.last().unwrap_or(&outermost);
    let end = last.text_range().end();
    if branches.len() == MAX_NESTING {
        return diagnostic;
    }
    if !branches.is_empty() && has_outer_if(&owner) {
        return diagnostic
            .help("the `else` below could belong to either `if`, so the braces decide")
            .with_fix(Fix::doubtful("Add braces, with the `else` for the inner `if`", braces(end)))
            .with_fix(Fix::doubtful(
                "Add braces, with the `else` for the outer `if`",
                braces(error.range.end()),
            ));
    }
    if let Some(further) = further_statements(parse.text(), &owner, &body, last) {
        return diagnostic
            .with_fix(Fix::doubtful("Put braces around this statement only", braces(end)))
            .with_fix(Fix::doubtful("Put braces around what follows too", braces(further)));
    }
    let is_sound = !has_other_errors(parse, TextRange::new(error.range.start(), end));
    diagnostic.with_fix(Fix { is_certain: is_sound, ..Fix::doubtful("Add braces", braces(end)) })
}

/// The braces of one `if` with its branches and their inner bodies are set all together, or not at
/// all: half of them would make the rest look decided.
pub(super) fn weigh_braces(parse: &Parse, found: &mut [Diagnostic]) {
    let head = |diagnostic: &Diagnostic| {
        let (owner, _) = owner_and_body(parse, diagnostic.range)?;
        with_earlier_branches(with_braceless_owners(&owner).last()?).last()
    };
    let mut lacking: Vec<_> =
        found.iter_mut().filter(|it| it.code == Code::MissingBraces).collect();
    let heads: Vec<_> = lacking.iter().map(|it| head(it)).collect();
    let in_doubt =
        lacking.iter().zip(&heads).filter(|(it, _)| !it.fixes.iter().any(Fix::is_certain));
    let in_doubt: FxHashSet<_> = in_doubt.map(|(_, head)| head).collect();
    for (diagnostic, _) in lacking.iter_mut().zip(&heads).filter(|(_, it)| in_doubt.contains(it)) {
        diagnostic.fixes.iter_mut().for_each(|fix| fix.is_certain = false);
    }
}

/// The statement whose braceless body is at `range`, and that body.
fn owner_and_body(parse: &Parse, range: TextRange) -> Option<(SyntaxNode, SyntaxNode)> {
    let first = parse.token_holding(range.start())?;
    let block = first.parent_ancestors().find(|it| it.kind() == Block)?;
    block.parent().zip(block.first_child())
}

/// A statement and, if it is an `else`, the branches before it up to their `if`.
fn with_earlier_branches(statement: SyntaxNode) -> impl Iterator<Item = SyntaxNode> {
    let earlier = |branch: &SyntaxNode| branch.prev_sibling().filter(|_| branch.kind() == ElseStmt);
    std::iter::successors(Some(statement), earlier).take(MAX_NESTING)
}

/// `if (…);`
fn empty_body(diagnostic: Diagnostic, owner: &SyntaxNode) -> Diagnostic {
    let semicolon = diagnostic.range;
    let keyword = owner.first_token().map(|it| it.to_string()).unwrap_or_default();
    let message = format!("this `;` stands where the body of the `{keyword}` belongs");
    let diagnostic = Diagnostic { message, ..diagnostic };
    let removal = Edit::replace(semicolon, "");
    let empty = Fix::doubtful("Leave the body empty", [Edit::replace(semicolon, " { }")]);
    match owner.next_sibling().filter(|it| it.kind() != ElseStmt) {
        Some(next) if next.first_token().is_some_and(|it| it.kind() == LBrace) => {
            diagnostic.with_fix(Fix::certain("Remove the `;`", [removal]))
        }
        Some(next) => {
            let edits = [removal].into_iter().chain(Edit::wrap(next.text_range(), "{ ", " }"));
            diagnostic
                .with_fix(Fix::doubtful("Make the next statement the body", edits))
                .with_fix(empty)
        }
        None => diagnostic.with_fix(empty),
    }
}

/// The statement that is the body of `statement`, if that has no braces.
fn braceless_body(statement: &SyntaxNode) -> Option<SyntaxNode> {
    let block = statement.last_child().filter(|it| it.kind() == Block)?;
    block.first_child_or_token()?.into_node()
}

/// A statement, the one whose braceless body it is, and so on outwards.
fn with_braceless_owners(statement: &SyntaxNode) -> impl Iterator<Item = SyntaxNode> {
    std::iter::successors(Some(statement.clone()), |inner| {
        inner.parent()?.parent().filter(|outer| braceless_body(outer).as_ref() == Some(inner))
    })
}

/// How many `if`s an `else` after `statement` could belong to.
fn open_ifs(statement: &SyntaxNode) -> usize {
    let nested = std::iter::successors(Some(statement.clone()), braceless_body);
    nested.filter(|it| it.kind() == IfStmt).count()
}

/// The `else` branches after `outermost` that C would give to the `if`s in `body`.
fn own_branches(body: &SyntaxNode, outermost: &SyntaxNode) -> Vec<SyntaxNode> {
    let mut open = open_ifs(body);
    let later = std::iter::successors(outermost.next_sibling(), SyntaxNode::next_sibling);
    let mut branches = Vec::new();
    for branch in later.take_while(|it| it.kind() == ElseStmt).take(MAX_NESTING) {
        if open == 0 {
            break;
        }
        open = open - 1 + open_ifs(&branch);
        branches.push(branch);
    }
    branches
}

/// Whether an `if` outside the body of `owner` still lacks its `else`.
fn has_outer_if(owner: &SyntaxNode) -> bool {
    let around: Vec<_> = with_braceless_owners(owner).collect();
    let mut earlier = around.last().cloned().into_iter().flat_map(with_earlier_branches).skip(1);
    around.iter().any(|it| it.kind() == IfStmt) || earlier.any(|it| open_ifs(&it) > 1)
}

/// Where the statements after `last` end that the layout shows as part of the body, if any.
fn further_statements(
    text: &str,
    owner: &SyntaxNode,
    body: &SyntaxNode,
    last: &SyntaxNode,
) -> Option<TextSize> {
    let start = |node: &SyntaxNode| node.text_range().start();
    let share_line = |from, to| !text[TextRange::new(from, to)].contains(['\n', '\r']);
    let margin = indentation(text, start(owner));
    let is_indented = |node: &SyntaxNode| !margin.starts_with(indentation(text, start(node)));
    let header_end = body.parent()?.prev_sibling().map_or(start(owner), |it| it.text_range().end());
    // A body below its header that is not indented shows nothing of where it ends.
    let is_flat = !share_line(header_end, start(body)) && !is_indented(body);
    let mut end = last.text_range().end();
    let mut found = None;
    let later = std::iter::successors(last.next_sibling(), SyntaxNode::next_sibling);
    for next in later.take(MAX_NESTING) {
        let is_first = found.is_none();
        let is_inside = share_line(end, start(&next)) || is_indented(&next) || is_flat && is_first;
        if !is_inside || is_first && next.kind() == ElseStmt {
            break;
        }
        end = next.text_range().end();
        found = Some(end).filter(|_| next.kind() != EmptyStmt).or(found);
    }
    found
}

/// The blanks at the start of the line that holds `offset`.
fn indentation(text: &str, offset: TextSize) -> &str {
    /// On a longer line, all statements count as not indented, and the search stays short.
    const FARTHEST: usize = 1000;
    let before = &text.as_bytes()[..offset.into()];
    let breaks = |&byte: &u8| byte == b'\n' || byte == b'\r';
    let length = before.iter().rev().take(FARTHEST).take_while(|byte| !breaks(byte)).count();
    let line = text.get(before.len() - length..before.len()).filter(|_| length < FARTHEST);
    let line = line.unwrap_or_default();
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// With any other error in it or at its end, a body may not end where the parser took it to.
fn has_other_errors(parse: &Parse, body: TextRange) -> bool {
    let first = parse.errors().partition_point(|it| it.range.start() < body.start());
    let mut inside = parse.errors()[first..].iter().take_while(|it| it.range.start() <= body.end());
    inside.any(|it| !matches!(it.kind, Fault::MissingBraces | Fault::ElseIf))
}

#[cfg(test)]
mod tests {
    use crate::rules::mending::{certain, readings};

    #[test]
    fn one_statement_gets_its_braces() {
        certain("int n; if (n) n = 2;\nn;", "int n; if (n) { n = 2; }\nn;");
        certain(
            "int n;\nif (n)\n  n = 2;\nelse\n  n = 3;\nn;",
            "int n;\nif (n)\n  { n = 2; }\nelse\n  { n = 3; }\nn;",
        );
        certain("int n; if (n); { n = 2; }", "int n; if (n) { n = 2; }");
    }

    #[test]
    fn an_if_takes_its_branches_along() {
        certain(
            "int n; if (n) {1;} else if (n) {2;} else if (n) {3;} else {4;}",
            "int n; if (n) {1;} else { if (n) {2;} else { if (n) {3;} else {4;} } }",
        );
        certain(
            "int n; while (n) if (n) {1;} else {2;}",
            "int n; while (n) { if (n) {1;} else {2;} }",
        );
    }

    #[test]
    fn an_else_may_belong_to_either_if() {
        readings(
            "if (1) if (2) {3;} else {4;}",
            &["if (1) { if (2) {3;} else {4;} }", "if (1) { if (2) {3;} } else {4;}"],
        );
        for text in
            ["if (1) if (2) {3;} else if (4) {5;} else {6;}", "if (1)\n if (2) 3;\n else 4;"]
        {
            certain(text, text);
        }
    }

    #[test]
    fn the_layout_may_show_a_longer_body() {
        readings(
            "if (1)\n  2;\n  3;\n4;",
            &["if (1)\n  { 2; }\n  3;\n4;", "if (1)\n  { 2;\n  3; }\n4;"],
        );
        readings("if (1) 2; 3;", &["if (1) { 2; } 3;", "if (1) { 2; 3; }"]);
        readings("if (1)\n2;\n3;", &["if (1)\n{ 2; }\n3;", "if (1)\n{ 2;\n3; }"]);
    }

    #[test]
    fn a_stray_semicolon_is_not_hidden() {
        readings("if (1);\n  2;", &["if (1)\n  { 2; }", "if (1) { }\n  2;"]);
    }

    #[test]
    fn a_body_that_may_go_on_is_not_closed() {
        let text = "int n; if (n) n = 1\n2;";
        certain(text, text);
    }
}
