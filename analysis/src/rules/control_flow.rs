//! Conditions, `else`, `break` and `continue` that do not do what they seem to.

use lasker_syntax::ast::{AstNode, Command, CommandStmt, ElseStmt, Expr, Name, Stmt};
use lasker_syntax::{SyntaxKind, TextRange};

use super::one;
use crate::builtins::Type;
use crate::check::{Checker, Value, stem};
use crate::{Code, Diagnostic, Edit};

impl Checker<'_> {
    pub(crate) fn condition_type(&mut self, condition: &Value) {
        if matches!(condition.ty, Type::Int | Type::Def) {
            return;
        }
        let message = format!("a condition must be an int, but this is {}", one(condition.ty));
        self.report(
            Diagnostic::new(Code::TypeMismatch, condition.range, message)
                .help("compare it, as in `… != 0`"),
        );
    }

    pub(crate) fn detached_else(&mut self, branch: &ElseStmt) {
        let Some(keyword) = branch.syntax().first_token() else { return };
        let before = branch.syntax().prev_sibling();
        // After `else if`, which has its own message.
        let inner = before.and_then(|it| it.last_child()?.first_token());
        if inner.is_some_and(|it| it.kind() == SyntaxKind::IfKw) {
            return;
        }
        self.unreachable.extend(branch.body().map(|body| body.range()));
        let diagnostic = Diagnostic::new(
            Code::DetachedElse,
            keyword.text_range(),
            "this `else` belongs to no `if`, so Singular never runs it",
        );
        let semicolon = before.filter(|it| it.kind() == SyntaxKind::EmptyStmt);
        self.report(match semicolon {
            Some(semicolon) => diagnostic
                .related(semicolon.text_range(), "this `;` ends the `if`")
                .fix("Remove the `;`", [Edit::replace(semicolon.text_range(), "")]),
            None => diagnostic,
        });
    }

    pub(crate) fn loop_exit(&mut self, command: &CommandStmt) {
        let range = command.range();
        let Some(innermost) = self.frame.loops.last() else {
            return self.report(Diagnostic::new(
                Code::Syntax,
                range,
                "there is no loop to leave here",
            ));
        };
        let Stmt::For(repeat) = &innermost.statement else { return };
        let Some((step, body)) =
            repeat.step().zip(repeat.body()).filter(|_| command.command() == Command::Continue)
        else {
            return;
        };
        let counter = match &step {
            Stmt::Assignment(assignment) => assignment.targets().next(),
            Stmt::Expr(statement) => statement.expressions().next(),
            _ => None,
        };
        let Some(Expr::Name(counter)) = counter.and_then(stem) else { return };
        // Removing an entry from the list that the condition measures also makes headway.
        let just_before = TextRange::new(self.frame.block.start(), range.start());
        let mut bounds = repeat
            .condition()
            .into_iter()
            .flat_map(|it| it.syntax().descendants())
            .filter_map(Name::cast);
        let moves_bound =
            bounds.any(|name| self.survey.writes_within(name.text(), just_before) > 0);
        let moves_counter = self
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
            self.report(diagnostic.suggest(
                "Do the step first",
                [Edit::insert(range.start(), format!("{step_text}; "))],
            ));
        }
    }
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
