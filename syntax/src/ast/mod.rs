//! Typed views of the tree. A part that a syntax error left out is `None`.

use crate::{SyntaxKind, TextRange};

/// A typed view of a node.
pub trait AstNode<'a>: Copy {
    fn can_cast(kind: SyntaxKind) -> bool;

    fn cast(node: NodeRef<'a>) -> Option<Self>;

    fn syntax(&self) -> NodeRef<'a>;

    /// From the node's first token to its last, without surrounding trivia.
    #[inline]
    fn range(&self) -> TextRange {
        self.syntax().text_range()
    }
}

/// Declares a view for each kind of the same name.
macro_rules! nodes {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $name<'a>(pub(crate) NodeRef<'a>);

        impl<'a> AstNode<'a> for $name<'a> {
            #[inline]
            fn can_cast(kind: SyntaxKind) -> bool {
                kind == SyntaxKind::$name
            }

            #[inline]
            fn cast(node: NodeRef<'a>) -> Option<Self> {
                Self::can_cast(node.kind()).then_some(Self(node))
            }

            #[inline]
            fn syntax(&self) -> NodeRef<'a> {
                self.0
            }
        }
    )*};
}

/// Declares views, and the choice between them.
macro_rules! alternatives {
    ($(#[$doc:meta])* $name:ident { $($(#[$node_doc:meta])* $variant:ident($node:ident),)* }) => {
        nodes! { $($(#[$node_doc])* $node,)* }

        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name<'a> { $($variant($node<'a>),)* }

        impl<'a> AstNode<'a> for $name<'a> {
            #[inline]
            fn can_cast(kind: SyntaxKind) -> bool {
                matches!(kind, $(SyntaxKind::$node)|*)
            }

            #[inline]
            fn cast(node: NodeRef<'a>) -> Option<Self> {
                match node.kind() {
                    $(SyntaxKind::$node => Some(Self::$variant($node(node))),)*
                    _ => None,
                }
            }

            #[inline]
            fn syntax(&self) -> NodeRef<'a> {
                match self { $(Self::$variant(node) => node.0,)* }
            }
        }
    };
}

mod expressions;
mod node;
mod statements;

pub use expressions::*;
pub use node::{NodeRef, TokenRef};
pub use statements::*;

#[inline]
fn children<'a, N: AstNode<'a>>(parent: NodeRef<'a>) -> impl Iterator<Item = N> {
    parent.children().filter_map(N::cast)
}

#[inline]
fn child<'a, N: AstNode<'a>>(parent: NodeRef<'a>) -> Option<N> {
    children(parent).next()
}

fn token(parent: NodeRef, kind: SyntaxKind) -> Option<TokenRef> {
    parent.tokens().find(|token| token.kind() == kind)
}

/// The token that a node starts with, for the nodes that the parser starts with one.
#[inline]
fn leading_token(node: NodeRef) -> TokenRef {
    node.first_token().expect("the parser starts this node with a token")
}

/// The expressions in the `nth` child of `parent` that is a `list`.
#[inline]
fn listed(parent: NodeRef, list: SyntaxKind, nth: usize) -> impl Iterator<Item = Expr> {
    let list = parent.children().filter(|node| node.kind() == list).nth(nth);
    let mut items = list.map(children);
    std::iter::from_fn(move || items.as_mut()?.next())
}
