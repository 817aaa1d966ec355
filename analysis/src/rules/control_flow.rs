//! Conditions, `else`, `break` and `continue` that do not do what they seem to.

use lasker_syntax::ast::{
    AstNode, Command, CommandStmt, ElseStmt, Expr, ForStmt, Name, NodeRef, Stmt,
};
use lasker_syntax::{SyntaxKind, TextRange};

use super::one;
use crate::builtins::Type;
use crate::knowledge::{Context, Value, stem};
use crate::{Code, Diagnostic, Edit, Fix};

pub(crate) fn condition_type(condition: &Value) -> Option<Diagnostic> {
    if matches!(condition.ty, Type::Int | Type::Def) {
        return None;
    }
    let message = format!("a condition must be an int, but this is {}", one(condition.ty));
    Some(
        Diagnostic::new(Code::TypeMismatch, condition.range, message)
            .help("compare it, as in `… != 0`"),
    )
}

/// # `detached-else`
///
/// Something stands between `}` and `else`, so the `else` never runs. Fix: removes a `;`.
///
/// ```singular
/// if (1) { 1; };
/// else { 2; }
/// ```
pub(crate) fn detached_else(branch: &ElseStmt) -> Option<Diagnostic> {
    let keyword = branch.syntax().first_token()?;
    let before = branch.syntax().prev_sibling();
    // After `else if`, which has its own message.
    let inner = before.and_then(|it| it.last_child()?.first_token());
    if inner.is_some_and(|it| it.kind() == SyntaxKind::IfKw) {
        return None;
    }
    let diagnostic = Diagnostic::new(
        Code::DetachedElse,
        keyword.text_range(),
        "this `else` belongs to no `if`, so Singular never runs it",
    );
    let is_if = |it: NodeRef| {
        it.kind() == SyntaxKind::IfStmt
            || it
                .last_child()
                .and_then(NodeRef::first_token)
                .is_some_and(|it| it.kind() == SyntaxKind::IfKw)
    };
    let semicolon = before
        .filter(|it| it.kind() == SyntaxKind::EmptyStmt && it.prev_sibling().is_some_and(is_if));
    Some(match semicolon {
        Some(semicolon) => diagnostic
            .related(semicolon.text_range(), "this `;` ends the `if`")
            .with_fix(Fix::certain("Remove the `;`", [Edit::replace(semicolon.text_range(), "")])),
        None => diagnostic,
    })
}

/// A `break` or a `continue`, with the loop around it.
pub(crate) fn loop_exit(
    cx: &Context,
    command: &CommandStmt,
    innermost: Option<&Stmt>,
) -> Option<Diagnostic> {
    let range = command.range();
    match innermost {
        None => Some(Diagnostic::new(Code::Syntax, range, "there is no loop to leave here")),
        Some(Stmt::For(repeat)) if command.command() == Command::Continue => {
            skipped_step(cx, range, repeat)
        }
        Some(_) => None,
    }
}

/// # `continue-skips-step`
///
/// `continue` in a `for` skips the step.
///
/// ```singular
/// for (int i = 0; i < 3; i++)
/// {
///   if (i == 1) { continue; }
/// }
/// ```
fn skipped_step(cx: &Context, range: TextRange, repeat: &ForStmt) -> Option<Diagnostic> {
    let (step, body) = repeat.step().zip(repeat.body())?;
    let counter = match &step {
        Stmt::Assignment(assignment) => assignment.targets().next(),
        Stmt::Expr(statement) => statement.expressions().next(),
        _ => None,
    };
    let Some(Expr::Name(counter)) = counter.and_then(stem) else { return None };
    // Removing an entry from the list that the condition measures also makes headway.
    let just_before = TextRange::new(cx.block.start(), range.start());
    let mut bounds = repeat
        .condition()
        .into_iter()
        .flat_map(|it| it.syntax().descendants())
        .filter_map(Name::cast);
    let moves_bound = bounds.any(|name| cx.survey.writes_within(name.text(), just_before) > 0);
    let moves_counter = cx
        .survey
        .writes_within(counter.text(), TextRange::new(body.range().start(), range.start()))
        > 0;
    if !moves_bound && !moves_counter {
        let step_text = step.syntax().to_string();
        let message = format!(
            "`continue` skips `{step_text}`, so the loop repeats with the same `{}`",
            counter.text()
        );
        let diagnostic = Diagnostic::new(Code::ContinueSkipsStep, range, message)
            .help(format!("write `{step_text}; continue;`"));
        return Some(diagnostic.with_fix(Fix::doubtful(
            "Do the step first",
            [Edit::insert(range.start(), format!("{step_text}; "))],
        )));
    }
    None
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::{fixed, script};

    #[test]
    fn exits_and_conditions() {
        script(
            "
int i;
for (i = 0; i < 3; i++) { continue; }
//                        ^^^^^^^^^ continue-skips-step: `continue` skips `i++`
for (i = 0; i < 3; i++) { i++; continue; }
while (i < 3) { continue; }
if (bigint(i)) { break; }
//  ^^^^^^^^^ type-mismatch: a condition must be an int, but this is a bigint
//               ^^^^^^ syntax: there is no loop
",
        );
    }

    #[test]
    fn a_semicolon_detaches_else() {
        fixed("if (1) { 1; }; else { 2; }", "if (1) { 1; } else { 2; }");
    }

    #[test]
    fn a_detached_else_cannot_stop_singular() {
        script("\n1; else { nothing; }\n// ^^^^ detached-else\n");
    }
}
