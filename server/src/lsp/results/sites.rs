//! The ideals and modules of a script, and the key that ties each result to its input.
//!
//! A key is a digest of the tokens of all the code that a value depends on. So it survives edits
//! elsewhere, comments and spacing, and changes with any edit that could change the value.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, OnceLock};

use lasker_analysis::builtins::Type;
pub(in crate::lsp) use lasker_analysis::slices::Key;
use lasker_analysis::slices::{Slices, Spot, SpotKind, Write};
use lasker_interp::Selector;
use lasker_project::script::text_range;
use lasker_syntax::{TextRange, TextSize};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use tower_lsp_server::ls_types::{Position, Range, Uri};

use crate::answer::Evaluator;
use crate::compute::probe::{Phrase, Probe};
use crate::compute::schedule::{self, Step};
use crate::lsp::snapshot::Snapshot;
use crate::wording::clipped;

/// The most characters of a selected expression in a title.
const NAME_WIDTH: usize = 30;

/// How a client names a site.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::lsp) struct Target {
    pub(in crate::lsp) uri: Uri,
    pub(in crate::lsp) position: Option<Position>,
    pub(in crate::lsp) name: Option<String>,
    /// A selected expression.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(in crate::lsp) range: Option<Range>,
    /// Whose answers are meant, of a site with several passes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(in crate::lsp) pass: Option<u64>,
    /// For a command that computes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(in crate::lsp) evaluator: Option<Evaluator>,
}

/// A place where an ideal or module gets a value, or something that may stand for one.
#[derive(Clone)]
pub(in crate::lsp) struct Site {
    pub(in crate::lsp) name: String,
    pub(in crate::lsp) name_range: TextRange,
    /// The statement after which it has that value.
    pub(in crate::lsp) statement: TextRange,
    /// As it was declared; `def` where the text does not say.
    pub(in crate::lsp) ty: Type,
    pub(in crate::lsp) standing: Standing,
    /// `None` for a declared ideal or module at the top level.
    pub(in crate::lsp) probe: Option<Probe>,
    /// Whether it stands in a loop, a branch or a procedure.
    pub(in crate::lsp) is_nested: bool,
    /// Whether that statement gives other sites their values too.
    pub(in crate::lsp) shares_statement: bool,
    /// The pass that a client has named.
    pub(in crate::lsp) pass: Option<u64>,
    key: OnceLock<Key>,
}

/// When a site has lenses. Commands work on any.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::lsp) enum Standing {
    Always,
    /// Once a run has shown that it holds an ideal or module, or a polynomial, vector or matrix.
    IfItGenerates,
    /// Once a run has shown that it holds an ideal or module.
    IfSubmodule,
    Never,
}

pub(in crate::lsp) struct Sites {
    /// In the order of their names.
    pub(in crate::lsp) all: Vec<Site>,
    pub(in crate::lsp) slices: Arc<Slices>,
    /// Stands for where files are looked for.
    surroundings: Key,
    steps: OnceLock<(Vec<Step>, Vec<Option<Key>>)>,
}

impl Sites {
    pub(in crate::lsp) fn new(snapshot: &Snapshot) -> Self {
        let slices = lasker_interp::slices(snapshot.parse(), &snapshot.project.libraries());
        let declared = slices.sites().map(|site| Site {
            name: site.name.clone(),
            name_range: text_range(site.name_range.clone()),
            statement: text_range(site.statement_range.clone()),
            ty: if site.is_module { Type::Module } else { Type::Ideal },
            standing: Standing::Always,
            probe: None,
            is_nested: false,
            shares_statement: false,
            pass: None,
            key: OnceLock::new(),
        });
        let mut all: Vec<_> = declared.collect();
        let taken: HashSet<usize> = all.iter().map(|site| site.name_range.start().into()).collect();
        for spot in slices.spots() {
            let writes = spot.writes.iter().filter(|it| !taken.contains(&it.name_range.start));
            let sites: Vec<_> = writes.filter_map(|write| Site::written(spot, write)).collect();
            if !sites.is_empty() && !slices.steps_through(spot).is_empty() {
                all.extend(sites);
            }
        }
        all.sort_by_key(|site| site.name_range.start());
        let mut sharing = HashMap::<TextRange, usize>::new();
        all.iter().for_each(|site| *sharing.entry(site.statement).or_default() += 1);
        all.iter_mut().for_each(|site| site.shares_statement = sharing[&site.statement] > 1);
        let surroundings = Sha256::digest(snapshot.project.resolver().key()).into();
        Self { all, slices: Arc::new(slices), surroundings, steps: OnceLock::new() }
    }

    /// The steps of the script, and the key of each that is a statement.
    pub(in crate::lsp) fn steps(&self) -> (&[Step], &[Option<Key>]) {
        let (steps, keys) = self.steps.get_or_init(|| {
            let steps = schedule::steps(&self.slices);
            let key = |code| self.in_surroundings(self.slices.key_of_code(code));
            let keys = steps.iter().map(|step| step.statement.clone().map(key)).collect();
            (steps, keys)
        });
        (steps, keys)
    }

    pub(in crate::lsp) fn in_surroundings(&self, key: Key) -> Key {
        Sha256::new().chain_update(self.surroundings).chain_update(key).finalize().into()
    }

    /// The names of the script's other ideals in the ring of `site`.
    pub(super) fn other_ideals(&self, site: &Site) -> Vec<String> {
        self.slices.other_ideals(site.name_range.start().into())
    }
}

impl Site {
    fn written(spot: &Spot, write: &Write) -> Option<Self> {
        let standing = match write.ty {
            Type::Ideal | Type::Module => Standing::Always,
            Type::Def | Type::Poly | Type::Vector | Type::Matrix if write.is_declaration => {
                Standing::IfItGenerates
            }
            Type::Def | Type::Poly | Type::Vector | Type::Matrix => Standing::IfSubmodule,
            _ => return None,
        };
        // Of `I(k), I(k + 1) = …`, a run cannot tell which is which.
        let family = |write: &'_ Write| write.name.split_once('(').map(|(stem, _)| stem.to_owned());
        let is_twin = |other: &&Write| family(other).is_some() && family(other) == family(write);
        if !write.is_whole || spot.writes.iter().filter(is_twin).count() > 1 {
            return None;
        }
        let probe = Probe::Written { spot: spot.range.start, name: write.name.clone() };
        Some(Self {
            ty: write.ty,
            standing: if spot.kind == SpotKind::Statement { standing } else { Standing::Never },
            ..Self::probed(spot, write.name.clone(), text_range(write.name_range.clone()), probe)
        })
    }

    pub(super) fn selected(spot: &Spot, range: TextRange, phrase: Phrase) -> Self {
        let words: Vec<_> = phrase.text.split_whitespace().collect();
        let name = clipped(&words.join(" "), NAME_WIDTH);
        Self::probed(spot, name, range, Probe::Selected { spot: spot.range.start, phrase })
    }

    fn probed(spot: &Spot, name: String, name_range: TextRange, probe: Probe) -> Self {
        Self {
            name,
            name_range,
            statement: text_range(spot.range.clone()),
            ty: Type::Def,
            standing: Standing::Never,
            probe: Some(probe),
            is_nested: spot.is_nested,
            shares_statement: false,
            pass: None,
            key: OnceLock::new(),
        }
    }

    pub(in crate::lsp) fn is_selection(&self) -> bool {
        matches!(self.probe, Some(Probe::Selected { .. }))
    }

    /// The spot of its statement; of a loop, the condition.
    pub(in crate::lsp) fn spot<'a>(&self, snapshot: &'a Snapshot) -> Option<&'a Spot> {
        snapshot.sites().slices.spot_at(self.statement.start().into())
    }

    pub(in crate::lsp) fn selector(&self) -> Selector {
        Selector::At(self.name_range.start().into())
    }

    pub(in crate::lsp) fn key(&self, snapshot: &Snapshot) -> Key {
        *self.key.get_or_init(|| self.key_with(snapshot, None))
    }

    /// The key of the value together with an ideal to localize at.
    pub(in crate::lsp) fn key_with(&self, snapshot: &Snapshot, at: Option<&str>) -> Key {
        let sites = snapshot.sites();
        let of_passes = |subject: &str| {
            self.spot(snapshot).map(|spot| sites.slices.key_of_passes(spot, subject, at))
        };
        let value = match &self.probe {
            Some(Probe::Selected { phrase, .. }) => {
                of_passes(&format!("{:?}; {}", phrase.call, phrase.text))
            }
            Some(_) => of_passes(&self.name),
            None => sites.slices.key(self.selector().goal(), at),
        };
        sites.in_surroundings(value.unwrap_or_default())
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
            range: self.is_selection().then_some(location.range),
            pass: self.pass,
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
}
