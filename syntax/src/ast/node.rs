//! Borrowed places in the tree, on which the typed views stand.
//!
//! Rowan's [`SyntaxNode`] knows its ancestors, and so costs an allocation at each step. That suits
//! a feature that starts from a position. These cost nothing, which suits a walk over a whole file.

use std::fmt;

use rowan::{GreenNodeData, GreenTokenData, Language, NodeOrToken};

use super::AstNode;
use crate::{Parse, Singular, SyntaxKind, SyntaxNode, SyntaxToken, TextRange, TextSize};

/// A node of a [`Parse`]. It leads to its children and its siblings, but not upwards.
#[derive(Clone, Copy)]
pub struct NodeRef<'a> {
    green: &'a GreenNodeData,
    parent: Option<&'a GreenNodeData>,
    index: u32,
    start: TextSize,
}

/// A token of a [`Parse`].
#[derive(Clone, Copy, Debug)]
pub struct TokenRef<'a> {
    green: &'a GreenTokenData,
    start: TextSize,
}

type Element<'a> = NodeOrToken<NodeRef<'a>, TokenRef<'a>>;

impl Parse {
    pub(crate) fn root(&self) -> NodeRef<'_> {
        NodeRef { green: &self.green, parent: None, index: 0, start: 0.into() }
    }

    /// The typed view of a node of [`syntax`](Self::syntax), if it is of that type.
    pub fn view<'a, N: AstNode<'a>>(&'a self, node: &SyntaxNode) -> Option<N> {
        if !N::can_cast(node.kind()) {
            return None;
        }
        let path: Vec<_> = node.ancestors().collect();
        let found = path.iter().rev().skip(1).try_fold(self.root(), |parent, step| {
            Elements::of(parent.green, step.index(), step.text_range().start()).next()?.into_node()
        });
        N::cast(found?)
    }

    /// The innermost node of this type around a token of [`syntax`](Self::syntax).
    pub fn around<'a, N: AstNode<'a>>(&'a self, token: &SyntaxToken) -> Option<N> {
        token.parent_ancestors().find_map(|node| self.view(&node))
    }

    /// The token that holds the byte at `offset`. Unlike rowan's `token_at_offset`, this takes no
    /// time linear in the length of a list.
    pub fn token_holding(&self, offset: TextSize) -> Option<SyntaxToken> {
        let byte = (offset < self.green.text_len()).then(|| TextRange::at(offset, 1.into()))?;
        self.syntax().covering_element(byte).into_token()
    }

    /// A node as one of [`syntax`](Self::syntax), from which the whole tree can be reached.
    pub fn locate(&self, node: NodeRef) -> Option<SyntaxNode> {
        let root = self.syntax();
        let range = Some(node.text_range()).filter(|&it| root.text_range().contains_range(it))?;
        root.covering_element(range).ancestors().find(|it| std::ptr::eq(it.green(), node.green))
    }
}

impl<'a> NodeRef<'a> {
    #[inline]
    pub fn kind(self) -> SyntaxKind {
        Singular::kind_from_raw(self.green.kind())
    }

    #[inline]
    pub fn text_range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    #[inline]
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.elements().filter_map(Element::into_node)
    }

    /// The tokens directly in it, without trivia.
    pub fn tokens(self) -> impl Iterator<Item = TokenRef<'a>> {
        self.elements().filter_map(Element::into_token).filter(|token| !token.kind().is_trivia())
    }

    /// It and all nodes below it, in the order of the text.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        let mut open = vec![self.children()];
        std::iter::once(self).chain(std::iter::from_fn(move || {
            loop {
                match open.last_mut()?.next() {
                    Some(node) => {
                        open.push(node.children());
                        return Some(node);
                    }
                    None => open.pop(),
                };
            }
        }))
    }

    #[inline]
    pub fn first_token(mut self) -> Option<TokenRef<'a>> {
        loop {
            match self.elements().next()? {
                Element::Node(node) => self = node,
                Element::Token(token) => return Some(token),
            }
        }
    }

    pub fn next_sibling(self) -> Option<Self> {
        let mut rest = Elements::of(self.parent?, self.index as usize + 1, self.text_range().end());
        rest.find_map(Element::into_node)
    }

    pub fn prev_sibling(self) -> Option<Self> {
        last_node_before(self.parent?, self.index as usize, self.start)
    }

    pub fn last_child(self) -> Option<Self> {
        last_node_before(self.green, self.green.children().len(), self.text_range().end())
    }

    #[inline]
    pub(super) fn elements(self) -> Elements<'a> {
        Elements::of(self.green, 0, self.start)
    }
}

/// `end` is where the child at `index` starts.
fn last_node_before(
    parent: &GreenNodeData,
    index: usize,
    mut end: TextSize,
) -> Option<NodeRef<'_>> {
    parent.children().enumerate().take(index).rev().find_map(|(index, child)| {
        end -= child.text_len();
        let green = child.into_node()?;
        Some(NodeRef { green, parent: Some(parent), index: index as u32, start: end })
    })
}

impl<'a> TokenRef<'a> {
    #[inline]
    pub fn kind(self) -> SyntaxKind {
        Singular::kind_from_raw(self.green.kind())
    }

    #[inline]
    pub fn text(self) -> &'a str {
        self.green.text()
    }

    #[inline]
    pub fn text_range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }
}

/// The children of a node, tokens included.
#[derive(Clone)]
pub(super) struct Elements<'a> {
    parent: &'a GreenNodeData,
    index: u32,
    start: TextSize,
}

impl<'a> Elements<'a> {
    /// From the child at `index`, which starts at `start`.
    #[inline]
    fn of(parent: &'a GreenNodeData, index: usize, start: TextSize) -> Self {
        Self { parent, index: index as u32, start }
    }
}

impl<'a> Iterator for Elements<'a> {
    type Item = Element<'a>;

    #[inline]
    fn next(&mut self) -> Option<Element<'a>> {
        let Self { parent, index, start } = *self;
        let child = parent.children().nth(index as usize)?;
        (self.index, self.start) = (index + 1, start + child.text_len());
        Some(match child {
            NodeOrToken::Node(green) => {
                Element::Node(NodeRef { green, parent: Some(parent), index, start })
            }
            NodeOrToken::Token(green) => Element::Token(TokenRef { green, start }),
        })
    }
}

/// Equal names share their storage, so the place counts too.
impl PartialEq for NodeRef<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.green, other.green) && self.start == other.start
    }
}

impl Eq for NodeRef<'_> {}

impl fmt::Debug for NodeRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?}", self.kind(), self.text_range())
    }
}

/// Its text.
impl fmt::Display for NodeRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.green, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ast::Expr;

    #[test]
    fn both_kinds_of_node_show_the_same_tree() {
        let parse = crate::parse("if (a) { a + f(a, -1)[2]; } // a\n else { int b[2] = ; ) } a;");
        let place = |node: NodeRef| (node.kind(), node.text_range());
        let place_of = |node: SyntaxNode| (node.kind(), node.text_range());
        assert_eq!(parse.root().descendants().count(), parse.syntax().descendants().count());
        for (node, twin) in parse.root().descendants().zip(parse.syntax().descendants()) {
            assert_eq!(parse.locate(node), Some(twin.clone()));
            assert_eq!(parse.view(&twin), Expr::cast(node));
            assert_eq!(node.to_string(), twin.to_string());
            assert_eq!(node.last_child().map(place), twin.last_child().map(place_of));
            assert_eq!(node.next_sibling().map(place), twin.next_sibling().map(place_of));
            assert_eq!(node.prev_sibling().map(place), twin.prev_sibling().map(place_of));
        }
    }
}
