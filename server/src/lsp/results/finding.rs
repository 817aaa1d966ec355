//! Which sites a document shows, and which one a client means.

use std::borrow::Cow;
use std::collections::HashSet;

use lasker_analysis::ide;
use lasker_project::script::text_range;
use lasker_syntax::{TextRange, TextSize};
use tower_lsp_server::ls_types::Range;

use super::sites::{Key, Site, Standing, Target};
use crate::compute::probe::{Phrase, Probe};
use crate::lsp::Server;
use crate::lsp::snapshot::{Snapshot, View};
use crate::lsp::values::Picture;
use crate::values::{Cause, Holds};

const MAX_SELECTIONS: usize = 8;

/// What a document remembers of its sites from one version to the next.
#[derive(Default)]
pub(in crate::lsp) struct SiteMemory {
    /// The names that had lenses by the grace of a run. They keep them until the next run has
    /// ended, so that the lines do not jump at each keystroke.
    with_lenses: HashSet<String>,
    /// The expressions that commands were given, each with the place of its statement.
    selections: Vec<((Key, usize), Phrase)>,
}

impl Site {
    /// What a run has shown that it holds, in its last pass.
    pub(in crate::lsp) fn holds(&self, snapshot: &Snapshot, picture: &Picture) -> Option<Holds> {
        picture.history(self.spot(snapshot)?)?.holds(&self.name)
    }

    fn is_touched_by(&self, line: TextRange) -> bool {
        [self.statement, self.name_range].iter().any(|range| range.intersect(line).is_some())
    }
}

impl Server {
    pub(super) fn sites_with_lenses<'a>(
        &self,
        view: &'a Snapshot,
        picture: &Picture,
    ) -> Vec<&'a Site> {
        let remembered = (self.state().documents.get(&view.uri))
            .map(|document| document.site_memory.with_lenses.clone())
            .unwrap_or_default();
        let has_lenses = |site: &&Site| match site.standing {
            Standing::Always => true,
            Standing::Never => false,
            standing => match site.holds(view, picture) {
                Some(Holds::Ideal | Holds::Module) => true,
                Some(Holds::Polynomial | Holds::Columns) => standing == Standing::IfItGenerates,
                Some(Holds::Other) => false,
                // What was too slow to tell may well be worth a click.
                None => {
                    remembered.contains(&memory_name(site))
                        || standing == Standing::IfItGenerates
                            && site
                                .spot(view)
                                .is_some_and(|it| picture.is_held_up(it, Cause::Limit))
                }
            },
        };
        let sites: Vec<_> = view.sites().all.iter().filter(has_lenses).collect();
        let by_grace = sites.iter().filter(|site| site.standing != Standing::Always);
        let with_lenses = by_grace.map(|site| memory_name(site)).collect();
        if let Some(document) = self.state().documents.get_mut(&view.uri) {
            document.site_memory.with_lenses = with_lenses;
        }
        sites
    }

    /// All that may have a result: the sites of the text, and the selections of earlier commands.
    pub(in crate::lsp) fn all_sites<'a>(&self, snapshot: &'a Snapshot) -> Vec<Cow<'a, Site>> {
        let selections = (self.state().documents.get(&snapshot.uri))
            .map(|document| document.site_memory.selections.clone())
            .unwrap_or_default();
        let slices = &snapshot.sites().slices;
        let restored = |(place, phrase): ((Key, usize), Phrase)| {
            let spot = slices.spots().iter().find(|spot| slices.place_of(spot) == place)?;
            let from = spot.values.as_ref().unwrap_or(&spot.range).start;
            let start = from + snapshot.text()[from..spot.range.end].find(&phrase.text)?;
            let range = text_range(start..start + phrase.text.len());
            Some(Cow::Owned(Site::selected(spot, range, phrase)))
        };
        let own = snapshot.sites().all.iter().map(Cow::Borrowed);
        own.chain(selections.into_iter().filter_map(restored)).collect()
    }

    /// Lets the results of a selection show beside its statement.
    pub(in crate::lsp) fn remember_selection(&self, snapshot: &Snapshot, site: &Site) {
        let (Some(Probe::Selected { phrase, .. }), Some(spot)) = (&site.probe, site.spot(snapshot))
        else {
            return;
        };
        let place = snapshot.sites().slices.place_of(spot);
        if let Some(document) = self.state().documents.get_mut(&snapshot.uri) {
            let selections = &mut document.site_memory.selections;
            selections.retain(|(at, old)| (*at, &old.text) != (place, &phrase.text));
            selections.insert(0, (place, phrase.clone()));
            selections.truncate(MAX_SELECTIONS);
        }
    }

    /// The sites on the line of `range`, but for those that hold something else, or else the
    /// expression that `range` selects.
    pub(super) fn sites_at(&self, view: &View, range: Range) -> Vec<Site> {
        if let Some(selection) = selection(view, range) {
            return vec![selection];
        }
        let (picture, line) =
            (self.picture(view), view.lines(Range::new(range.start, range.start)));
        let touched = view.sites().all.iter().filter(|site| site.is_touched_by(line));
        touched.filter(|site| site.holds(view, &picture) != Some(Holds::Other)).cloned().collect()
    }

    /// The site that is meant, by the rules of `docs/protocol.md`.
    pub(super) fn find_site(&self, view: &View, target: &Target) -> Option<Site> {
        let selected = target.range.and_then(|range| selection(view, range));
        let mut site = selected.or_else(|| self.find_named_site(view, target).cloned())?;
        site.pass = target.pass;
        Some(site)
    }

    fn find_named_site<'a>(&self, view: &'a View, target: &Target) -> Option<&'a Site> {
        let picture = self.picture(view);
        let is_submodule = |site: &&Site| {
            site.standing == Standing::Always
                || site.standing != Standing::Never
                    && matches!(site.holds(view, &picture), Some(Holds::Ideal | Holds::Module))
        };
        let named = (view.sites().all.iter())
            .filter(|site| target.name.as_ref().is_none_or(|name| *name == site.name));
        let Some(position) = target.position.or(target.range.map(|range| range.start)) else {
            let meant = named.filter(|site| target.name.is_some() || is_submodule(site));
            return meant.max_by_key(|site| (site.probe.is_none(), is_submodule(site)));
        };
        let here = Range::new(position, position);
        let (offset, line): (TextSize, _) = (view.text_range(here).start(), view.lines(here));
        if target.name.is_some() {
            return named.min_by_key(|site| site.distance(offset));
        }
        let is_here = |site: &Site| {
            site.is_touched_by(line) && site.holds(view, &picture) != Some(Holds::Other)
        };
        let lies_below =
            |site: &Site| site.name_range.start().min(site.statement.start()) > line.end();
        let candidates = named.filter(|site| is_submodule(site) || is_here(site));
        candidates.min_by_key(|site| (lies_below(site), site.distance(offset)))
    }
}

/// A declaration and an assignment of one name are judged apart.
fn memory_name(site: &Site) -> String {
    format!("{} {}", site.name, site.standing == Standing::IfItGenerates)
}

/// `None` unless `range` holds an expression that is more than the name of a site.
fn selection(view: &View, range: Range) -> Option<Site> {
    let found = ide::selected_expression(view.parse(), view.text_range(range))?;
    let bytes = std::ops::Range::<usize>::from(found.range);
    let spot = view.sites().slices.spot_at(bytes.start)?;
    let is_written = spot.values.as_ref().is_some_and(|values| bytes.start < values.start);
    let is_site = view.sites().all.iter().any(|site| site.name_range == found.range);
    let phrase = Phrase { text: view.text()[found.range].to_owned(), call: found.call };
    (bytes.end <= spot.range.end && !is_written && !is_site)
        .then(|| Site::selected(spot, found.range, phrase))
}
