//! The ideals and modules of a script, and the key that ties each result to its input.
//!
//! A key is a digest of the tokens of the statements that a value depends on. So it survives edits
//! elsewhere, comments and spacing, and changes with any edit that could change the value.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Mutex, OnceLock, PoisonError};

use lasker_interp::{Outline, Selector};
use lasker_project::script::text_range;
use lasker_syntax::{TextRange, TextSize};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use tower_lsp_server::ls_types::{self, Position, Uri};

use crate::lsp::snapshot::{Snapshot, View};

pub(in crate::lsp) type Key = [u8; 32];

/// How a client names a site.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::lsp) struct Target {
    pub(in crate::lsp) uri: Uri,
    pub(in crate::lsp) position: Option<Position>,
    pub(in crate::lsp) name: Option<String>,
}

/// A place where an ideal or module gets a value.
pub(in crate::lsp) struct Site {
    pub(in crate::lsp) name: String,
    pub(in crate::lsp) name_range: TextRange,
    /// The statement after which it has that value.
    pub(in crate::lsp) statement: TextRange,
    pub(in crate::lsp) is_module: bool,
    /// Whether that statement gives other sites their values too.
    pub(in crate::lsp) shares_statement: bool,
    key: OnceLock<Key>,
}

pub(in crate::lsp) struct Sites {
    pub(in crate::lsp) all: Vec<Site>,
    outline: Outline,
    /// Of statements, since many sites depend on the same ones.
    digests: Mutex<HashMap<Range<usize>, Key>>,
}

pub(in crate::lsp) fn digest_of_tokens(text: &str) -> Key {
    let mut hasher = Sha256::new();
    for token in lasker_syntax::tokenize(text).filter(|token| !token.kind.is_trivia()) {
        hasher.update(&text[token.range]);
        hasher.update([0xFF]);
    }
    hasher.finalize().into()
}

impl Sites {
    pub(in crate::lsp) fn new(snapshot: &Snapshot) -> Self {
        let outline = Outline::of_parse(snapshot.text(), snapshot.parse());
        let found = outline.targets();
        let mut sharing = HashMap::<usize, usize>::new();
        for site in &found {
            *sharing.entry(site.statement_range.start).or_default() += 1;
        }
        let all = found.into_iter().map(|site| Site {
            shares_statement: sharing[&site.statement_range.start] > 1,
            name: site.name,
            name_range: text_range(site.name_range),
            statement: text_range(site.statement_range),
            is_module: site.is_module,
            key: OnceLock::new(),
        });
        Self { all: all.collect(), outline, digests: Mutex::default() }
    }

    /// The names of the script's other ideals in the ring of `site`.
    pub(super) fn other_ideals(&self, site: &Site) -> Vec<String> {
        self.outline.other_ideals(site.name_range.start().into())
    }
}

impl Site {
    pub(in crate::lsp) fn selector(&self) -> Selector {
        Selector::At(self.name_range.start().into())
    }

    pub(in crate::lsp) fn key(&self, snapshot: &Snapshot) -> Key {
        *self.key.get_or_init(|| self.key_with(snapshot, None))
    }

    /// The key of the value together with an ideal to localize at.
    pub(in crate::lsp) fn key_with(&self, snapshot: &Snapshot, at: Option<&str>) -> Key {
        let (sites, text) = (snapshot.sites(), snapshot.text());
        let mut hasher = Sha256::new();
        hasher.update(format!("{:?}", (&self.name, at, snapshot.project.resolver().key())));
        let statements = sites.outline.dependencies(&self.selector(), at);
        let mut digests = sites.digests.lock().unwrap_or_else(PoisonError::into_inner);
        let name = usize::from(self.name_range.start());
        for statement in statements {
            // This tells the site from any other that needs the same statements.
            if statement.contains(&name) {
                hasher.update(digest_of_tokens(&text[statement.start..name]));
            }
            hasher.update(
                *digests
                    .entry(statement.clone())
                    .or_insert_with(|| digest_of_tokens(&text[statement])),
            );
        }
        hasher.finalize().into()
    }

    /// The script up to and with the site's statement.
    pub(in crate::lsp) fn lead_up(&self) -> TextRange {
        TextRange::up_to(self.statement.end())
    }

    /// Bytes from `offset` to the name or the statement, whichever is nearer.
    pub(in crate::lsp) fn distance(&self, offset: TextSize) -> (u32, u32) {
        let to = |range: TextRange| {
            u32::from(offset).abs_diff(offset.clamp(range.start(), range.end()).into())
        };
        (to(self.statement).min(to(self.name_range)), to(self.name_range))
    }

    pub(in crate::lsp) fn target(&self, snapshot: &Snapshot) -> Option<Target> {
        let location = snapshot.location(self.name_range)?;
        Some(Target {
            uri: location.uri,
            position: Some(location.range.start),
            name: Some(self.name.clone()),
        })
    }
}

impl Target {
    /// The site that is meant, by the rules of `docs/protocol.md`.
    pub(in crate::lsp) fn find<'a>(&self, view: &'a View) -> Option<&'a Site> {
        let mut sites = view
            .sites()
            .all
            .iter()
            .filter(|site| self.name.as_ref().is_none_or(|name| *name == site.name));
        let Some(position) = self.position else { return sites.next_back() };
        let offset = view.text_range(ls_types::Range::new(position, position)).start();
        let line_end = view.lines(ls_types::Range::new(position, position)).end();
        let begun = |site: &&Site| site.name_range.start().min(site.statement.start()) <= line_end;
        sites
            .filter(|site| self.name.is_some() || begun(site))
            .min_by_key(|site| site.distance(offset))
    }
}
