//! The procedures, rings and other names that a text declares. It needs only the tree, so a whole
//! workspace can be searched without analysing it.

use lasker_syntax::ast::{self, AstNode, Expr, Stmt};
use lasker_syntax::{Parse, TextRange};

use super::documentation::parameters;

/// A declared name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutlineItem {
    pub name: String,
    pub kind: OutlineKind,
    /// Its type, or a procedure's parameters.
    pub detail: String,
    pub name_range: TextRange,
    /// The whole declaration; for a procedure, with its example.
    pub range: TextRange,
    /// What a procedure's body declares.
    pub children: Vec<OutlineItem>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutlineKind {
    Procedure,
    Ring,
    Struct,
    Variable,
}

/// The declarations at the top level, those inside `if` and loops included.
pub fn outline(parse: &Parse) -> Vec<OutlineItem> {
    declared_in(parse.tree().syntax())
}

fn declared_in(block: ast::NodeRef) -> Vec<OutlineItem> {
    let mut items = Vec::new();
    for statement in block.children().filter_map(Stmt::cast) {
        match statement {
            Stmt::Declaration(declaration) => {
                items.extend(declaration.declarators().filter_map(|it| variable(&declaration, &it)))
            }
            Stmt::Proc(definition) => items.extend(procedure(&definition)),
            Stmt::Expr(statement) => {
                items.extend(statement.expressions().next().and_then(new_struct))
            }
            Stmt::If(_) | Stmt::Else(_) | Stmt::While(_) | Stmt::For(_) => {
                let bodies = statement.syntax().children().filter_map(ast::Block::cast);
                items.extend(bodies.flat_map(|body| declared_in(body.syntax())));
            }
            _ => {}
        }
    }
    items
}

fn variable(declaration: &ast::Declaration, declarator: &ast::Declarator) -> Option<OutlineItem> {
    let (name, detail) = (declarator.name()?, declaration.type_name()?.text().to_string());
    let kind = match detail.as_str() {
        "ring" | "qring" => OutlineKind::Ring,
        "proc" => OutlineKind::Procedure,
        _ => OutlineKind::Variable,
    };
    Some(OutlineItem {
        name: name.text().to_string(),
        kind,
        detail,
        name_range: name.range(),
        range: declaration.range(),
        children: Vec::new(),
    })
}

fn procedure(definition: &ast::ProcDef) -> Option<OutlineItem> {
    let name = definition.name()?;
    Some(OutlineItem {
        name: name.text().to_string(),
        kind: OutlineKind::Procedure,
        detail: format!("({})", parameters(definition).join(", ")),
        name_range: name.range(),
        range: definition
            .example()
            .map_or(definition.range(), |example| definition.range().cover(example.range())),
        children: definition.body().map(|body| declared_in(body.syntax())).unwrap_or_default(),
    })
}

fn new_struct(expression: Expr) -> Option<OutlineItem> {
    let strings = newstruct_arguments(&expression)?;
    let name = strings.first()?;
    Some(OutlineItem {
        name: name.string_value().filter(|name| !name.trim().is_empty())?,
        kind: OutlineKind::Struct,
        detail: "newstruct".into(),
        name_range: name.range(),
        range: expression.range(),
        children: Vec::new(),
    })
}

/// The arguments of a call of `newstruct`, if all are literals.
pub(super) fn newstruct_arguments<'a>(expression: &Expr<'a>) -> Option<Vec<ast::Literal<'a>>> {
    let Expr::Call(call) = expression else { return None };
    call.callee()
        .filter(|callee| matches!(callee, Expr::Name(name) if name.text() == "newstruct"))?;
    call.arguments().map(|argument| ast::Literal::cast(argument.syntax())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(items: &[OutlineItem]) -> String {
        let show = |item: &OutlineItem| {
            format!("{:?} {} {} [{}]", item.kind, item.name, item.detail, shown(&item.children))
        };
        items.iter().map(show).collect::<Vec<_>>().join(", ")
    }

    #[test]
    fn procedures_hold_their_locals_even_when_half_typed() {
        let text = "ring r; if (1) { ideal I(1..2), J; } newstruct(\"pt\", \"int x\");\nproc f(int n) { poly p = ; int";
        assert_eq!(
            shown(&outline(&lasker_syntax::parse(text))),
            "Ring r ring [], Variable I ideal [], Variable J ideal [], Struct pt newstruct [], Procedure f (int n) [Variable p poly []]"
        );
    }
}
