//! Finds a library's procedures from its tokens. Loading one library can load megabytes of others,
//! so a procedure is parsed only when it is called.

use std::ops::Range;

use lasker_syntax::{SyntaxKind, ast, tokenize};

pub(crate) enum Item<'a> {
    /// `LIB "name";`
    Load(String),
    Procedure {
        name: &'a str,
        is_static: bool,
        range: Range<usize>,
    },
}

/// What stands at the top level of a library, in order.
pub(crate) fn items(text: &str) -> Vec<Item<'_>> {
    let mut items = Vec::new();
    let (mut depth, mut previous) = (0_usize, (SyntaxKind::Semicolon, "", 0));
    let mut is_static = false;
    let mut open = None;
    for token in tokenize(text).filter(|token| !token.kind.is_trivia()) {
        let range = Range::<usize>::from(token.range);
        let word = &text[range.clone()];
        match (previous.0, token.kind) {
            (_, SyntaxKind::LBrace) => depth += 1,
            (_, SyntaxKind::RBrace) => {
                depth = depth.saturating_sub(1);
                if let Some((name, is_static, start)) = open.take_if(|_| depth == 0) {
                    items.push(Item::Procedure { name, is_static, range: start..range.end });
                }
            }
            _ if depth > 0 || open.is_some() => {}
            (SyntaxKind::LibKw, SyntaxKind::String) => items.push(Item::Load(ast::unquote(word))),
            (_, SyntaxKind::ProcKw) => is_static = previous.1 == "static",
            (SyntaxKind::ProcKw, SyntaxKind::Ident) => open = Some((word, is_static, previous.2)),
            _ => {}
        }
        previous = (token.kind, word, range.start);
    }
    // A body that is never closed is reported when it is called.
    items.extend(open.map(|(name, is_static, start)| Item::Procedure {
        name,
        is_static,
        range: start..text.len(),
    }));
    items
}
