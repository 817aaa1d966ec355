//! A digest for each statement, of its tokens and of the digests of all that it needs.
//!
//! So a key survives edits elsewhere, comments and spacing, and changes with any edit that could
//! change what the statement does, in a library or an included file too.

use rustc_hash::FxHashMap;
use sha2::{Digest, Sha256};

use super::Slices;
use crate::library::digest_of_tokens;

/// Equal only for computations that give the same result, but for the data that they read.
pub type Key = [u8; 32];

impl Slices {
    /// The key of some nodes together with a description of what is asked of them.
    pub(super) fn key_of(&self, nodes: &[usize], question: &[u8]) -> Key {
        let mut hasher = Sha256::new();
        hasher.update(nodes.len().to_le_bytes());
        nodes.iter().for_each(|&node| hasher.update(self.key_of_node(node)));
        hasher.update(question);
        hasher.finalize().into()
    }

    pub(super) fn key_of_node(&self, node: usize) -> Key {
        self.keys.get_or_init(|| self.all_keys())[node]
    }

    fn all_keys(&self) -> Vec<Key> {
        let mut keys: Vec<Key> = Vec::with_capacity(self.nodes.len());
        let mut repeats = FxHashMap::<Key, usize>::default();
        let mut of_scripts = FxHashMap::default();
        for (index, node) in self.nodes.iter().enumerate() {
            let mut hasher = Sha256::new();
            self.needs(index).for_each(|needed| hasher.update(keys[needed]));
            let Some(statement) = node.statement.map(|it| &self.statements[it]) else {
                keys.push(hasher.finalize().into());
                continue;
            };
            let text = &self.parse.text()[statement.range.clone().unwrap_or_default()];
            hasher.update(digest_of_tokens(text));
            statement.files.libraries.iter().for_each(|library| hasher.update(library.digest()));
            for script in &statement.files.scripts {
                let digest = || digest_of_tokens(script.parse().text());
                hasher.update(
                    *of_scripts.entry(std::sync::Arc::as_ptr(script)).or_insert_with(digest),
                );
            }
            // Two equal declarations make two rings, and a reader must tell which one it has.
            let count = repeats.entry(hasher.clone().finalize().into()).or_default();
            hasher.update(count.to_le_bytes());
            *count += 1;
            keys.push(hasher.finalize().into());
        }
        keys
    }
}
