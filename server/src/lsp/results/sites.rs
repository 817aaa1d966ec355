//! The ideals and modules of a script, and the key that ties each result to its input.
//!
//! A key is a digest of the tokens of all the code that a value depends on. So it survives edits
//! elsewhere, comments and spacing, and changes with any edit that could change the value.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

pub(in crate::lsp) use lasker_analysis::slices::Key;
use lasker_analysis::slices::Slices;
use lasker_interp::Selector;
use lasker_project::script::text_range;
use lasker_syntax::{TextRange, TextSize};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use tower_lsp_server::ls_types::{self, Position, Uri};

use crate::answer::Evaluator;
use crate::lsp::snapshot::{Snapshot, View};

/// How a client names a site.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::lsp) struct Target {
    pub(in crate::lsp) uri: Uri,
    pub(in crate::lsp) position: Option<Position>,
    pub(in crate::lsp) name: Option<String>,
    /// For a command that computes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(in crate::lsp) evaluator: Option<Evaluator>,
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
    pub(in crate::lsp) slices: Arc<Slices>,
    /// Stands for where files are looked for.
    surroundings: Key,
}

impl Sites {
    pub(in crate::lsp) fn new(snapshot: &Snapshot) -> Self {
        let slices = lasker_interp::slices(snapshot.parse(), &snapshot.project.libraries());
        let found: Vec<_> = slices.sites().cloned().collect();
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
        let surroundings = Sha256::digest(snapshot.project.resolver().key()).into();
        Self { all: all.collect(), slices: Arc::new(slices), surroundings }
    }

    /// The names of the script's other ideals in the ring of `site`.
    pub(super) fn other_ideals(&self, site: &Site) -> Vec<String> {
        self.slices.other_ideals(site.name_range.start().into())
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
        let sites = snapshot.sites();
        let value = sites.slices.key(self.selector().goal(), at).unwrap_or_default();
        Sha256::new().chain_update(sites.surroundings).chain_update(value).finalize().into()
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
            evaluator: None,
        })
    }
}

impl Target {
    /// The same for a command, and the words with which its title must say who will run the script.
    pub(super) fn asking(&self, evaluator: Evaluator) -> (Self, &'static str) {
        match evaluator {
            Evaluator::Lasker => (self.clone(), ""),
            Evaluator::Singular => {
                (Self { evaluator: Some(evaluator), ..self.clone() }, " with Singular")
            }
        }
    }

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
