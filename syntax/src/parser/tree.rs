//! Builds the green tree. Equal tokens, names and literals are stored once; rowan's own builder
//! would also look up every small node, which costs more time than it saves.

use rowan::{GreenNode, GreenToken, NodeOrToken};
use rustc_hash::FxHashMap;

use crate::SyntaxKind;

/// A place among the finished children, from which a node can be made later.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint(usize);

#[derive(Default)]
pub(super) struct TreeBuilder<'a> {
    children: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// The tokens of one byte, which are most of them, by that byte.
    signs: Vec<Option<GreenToken>>,
    tokens: FxHashMap<(SyntaxKind, &'a str), GreenToken>,
    leaves: FxHashMap<(SyntaxKind, &'a str), GreenNode>,
}

impl<'a> TreeBuilder<'a> {
    pub(super) fn token(&mut self, kind: SyntaxKind, text: &'a str) {
        let new = || GreenToken::new(kind.into(), text);
        let token = match *text.as_bytes() {
            [byte] => {
                self.signs.resize(128, None);
                let sign = self.signs[usize::from(byte)].get_or_insert_with(new);
                if sign.kind() == kind.into() { sign.clone() } else { new() }
            }
            _ if matches!(kind, SyntaxKind::LineComment | SyntaxKind::BlockComment) => new(),
            _ => self.tokens.entry((kind, text)).or_insert_with(new).clone(),
        };
        self.children.push(token.into());
    }

    /// A node of one token, whose kind follows from its text.
    pub(super) fn leaf(&mut self, node: SyntaxKind, token: SyntaxKind, text: &'a str) {
        let new = || GreenNode::new(node.into(), [GreenToken::new(token.into(), text).into()]);
        let is_shared = token != SyntaxKind::String;
        let leaf = if is_shared {
            self.leaves.entry((node, text)).or_insert_with(new).clone()
        } else {
            new()
        };
        self.children.push(leaf.into());
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.children.len())
    }

    pub(super) fn wrap(&mut self, start: Checkpoint, kind: SyntaxKind) {
        let node = GreenNode::new(kind.into(), self.children.drain(start.0..));
        self.children.push(node.into());
    }

    pub(super) fn finish(mut self) -> GreenNode {
        self.children
            .pop()
            .and_then(NodeOrToken::into_node)
            .expect("the parser wraps all in one node")
    }
}
