//! Typed views of the tree. A part that a syntax error left out is `None`.

use crate::{SyntaxKind, SyntaxNode, SyntaxToken, TextRange};

/// A typed view of a node.
pub trait AstNode: Sized {
    fn cast(node: SyntaxNode) -> Option<Self>;

    fn syntax(&self) -> &SyntaxNode;

    /// From the node's first token to its last, without surrounding trivia.
    fn range(&self) -> TextRange {
        self.syntax().text_range()
    }
}

/// Declares a view for each kind of the same name.
macro_rules! nodes {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub struct $name(SyntaxNode);

        impl AstNode for $name {
            fn cast(node: SyntaxNode) -> Option<Self> {
                (node.kind() == SyntaxKind::$name).then_some(Self(node))
            }

            fn syntax(&self) -> &SyntaxNode {
                &self.0
            }
        }
    )*};
}

/// Declares a choice between views.
macro_rules! alternatives {
    ($(#[$doc:meta])* $name:ident { $($variant:ident($node:ident),)* }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub enum $name { $($variant($node),)* }

        impl AstNode for $name {
            fn cast(node: SyntaxNode) -> Option<Self> {
                match node.kind() {
                    $(SyntaxKind::$node => Some(Self::$variant($node(node))),)*
                    _ => None,
                }
            }

            fn syntax(&self) -> &SyntaxNode {
                match self { $(Self::$variant(node) => node.syntax(),)* }
            }
        }
    };
}

mod expressions;
mod statements;

pub use expressions::*;
pub use statements::*;

/// A node and its later siblings. Each node that is visited costs an allocation, and unlike
/// rowan's iterator this one does not look ahead.
struct Siblings {
    node: Option<SyntaxNode>,
    was_given: bool,
}

impl Iterator for Siblings {
    type Item = SyntaxNode;

    #[inline]
    fn next(&mut self) -> Option<SyntaxNode> {
        if std::mem::replace(&mut self.was_given, true) {
            self.node = self.node.take()?.next_sibling();
        }
        self.node.clone()
    }
}

fn starting_at(node: Option<SyntaxNode>) -> Siblings {
    Siblings { node, was_given: false }
}

fn children<N: AstNode>(parent: &SyntaxNode) -> impl Iterator<Item = N> + use<N> {
    starting_at(parent.first_child()).filter_map(N::cast)
}

fn child<N: AstNode>(parent: &SyntaxNode) -> Option<N> {
    children(parent).next()
}

/// The tokens directly in `parent`, without trivia.
fn tokens(parent: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    let all = parent.children_with_tokens().filter_map(|element| element.into_token());
    all.filter(|token| !token.kind().is_trivia())
}

fn token(parent: &SyntaxNode, kind: SyntaxKind) -> Option<SyntaxToken> {
    tokens(parent).find(|token| token.kind() == kind)
}

/// The token that a node starts with, for the nodes that the parser starts with one.
fn leading_token(node: &SyntaxNode) -> &rowan::GreenTokenData {
    let first = node.green().children().next().and_then(|child| child.into_token());
    first.expect("the parser starts this node with a token")
}

fn leading_kind(node: &SyntaxNode) -> SyntaxKind {
    <crate::Singular as rowan::Language>::kind_from_raw(leading_token(node).kind())
}

/// The expressions in `list`, if it is of this kind.
fn listed(list: Option<SyntaxNode>, kind: SyntaxKind) -> impl Iterator<Item = Expr> + use<> {
    let first = list.filter(|list| list.kind() == kind).and_then(|list| list.first_child());
    starting_at(first).filter_map(Expr::cast)
}
