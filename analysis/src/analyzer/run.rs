//! The walks through one program, and which of them an edit makes stale.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use lasker_syntax::Parse;
use lasker_syntax::ast::AstNode;
use rustc_hash::FxHashSet;

use super::answers::{Answers, Asking};
use super::edits::edited_bodies;
use crate::check::{self, Outcome};
use crate::knowledge::{Claim, Claims, Program, Summary, Survey, TOP_LEVEL, TopLevel, Verb};
use crate::model::{Piece, Pieces};
use crate::rules::{self, FileContext, Findings, Outside};
use crate::{Analysis, Diagnostic, FileKind, Libraries, ScriptFile};

/// The script that Singular is given, and what it has to do with the text under analysis.
pub(super) enum Role {
    /// The text itself.
    Alone(FileKind),
    /// One that may have declared anything before it includes the text.
    InUnknownPlace,
    Includer(Arc<ScriptFile>),
    /// It loads the text, which is a library. Only its top level is walked.
    Loader(Arc<ScriptFile>),
}

pub(super) struct Run {
    role: Role,
    answers: Answers,
    walks: Walks,
}

struct Walks {
    program: Program,
    top: TopLevel,
    /// Whether the top level leads through the text under analysis. If not, no body is walked.
    reads_text: bool,
    /// By the number of the part, for those that have any.
    findings: BTreeMap<usize, Findings>,
    /// Which parts have asked for each claim.
    askers: Claims,
    /// One for each body.
    entries: Vec<Entries>,
    pieces: rpds::VectorSync<Piece>,
    #[cfg(test)]
    last_walked: Vec<usize>,
}

/// What a walk has put into `askers` and into the program's claims, to be taken out with it.
#[derive(Default)]
struct Entries {
    needs: FxHashSet<Claim>,
    claims: FxHashSet<Claim>,
}

impl Role {
    fn caller(&self) -> Option<&Arc<ScriptFile>> {
        match self {
            Self::Alone(_) | Self::InUnknownPlace => None,
            Self::Includer(caller) | Self::Loader(caller) => Some(caller),
        }
    }

    fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Includer(one), Self::Includer(other))
            | (Self::Loader(one), Self::Loader(other)) => Arc::ptr_eq(one, other),
            (Self::Alone(one), Self::Alone(other)) => one == other,
            (Self::InUnknownPlace, Self::InUnknownPlace) => true,
            _ => false,
        }
    }
}

impl Run {
    /// The run for `parse`, with as much of `old` as still holds.
    pub(super) fn updated(
        old: Option<Self>,
        role: Role,
        parse: &Parse,
        own: &dyn Libraries,
    ) -> Self {
        let of_caller = role.caller().and_then(|caller| own.seen_from(caller));
        let (of_caller, hides_own) = (of_caller.as_deref(), matches!(role, Role::Loader(_)));
        if let Some(mut old) = old.filter(|old| old.role.is_same(&role)) {
            let libraries = Asking { answers: &old.answers, of_caller, own, hides_own };
            if libraries.is_unchanged() && old.walks.follow_edit(parse, &libraries).is_some() {
                return old;
            }
        }
        let answers = Answers::default();
        let walks =
            Walks::new(&role, parse, &Asking { answers: &answers, of_caller, own, hides_own });
        Self { role, answers, walks }
    }

    pub(super) fn reads_text(&self) -> bool {
        self.walks.reads_text
    }

    /// Whether each name in the text has a meaning, and nothing is wrong with it.
    pub(super) fn is_complete(&self) -> bool {
        !self.walks.program.claims.holds(&Claim::new(Verb::Lacks, Claim::SOME))
    }

    /// Whether the script has a global, a procedure or a type of this name.
    pub(super) fn defines(&self, name: &str) -> bool {
        let Walks { program, top, .. } = &self.walks;
        let verbs = [Verb::DeclaresGlobal, Verb::Exports, Verb::DefinesType];
        verbs.into_iter().any(|verb| program.claims.holds(&Claim::new(verb, name)))
            || top.loaded.procedures.contains_key(name)
            || top.loaded.types.contains(name)
    }

    pub(super) fn pieces(&self) -> Pieces {
        let Walks { program, top, pieces, .. } = &self.walks;
        let (parse, layout) = (program.own().parse.clone(), program.layout.clone());
        Pieces { parse, layout, top: top.model.clone(), bodies: pieces.clone() }
    }

    pub(super) fn file_context<'a>(
        &'a self,
        analysis: &'a Analysis,
        outside: Outside<'a>,
    ) -> FileContext<'a> {
        let unreachable = self.walks.findings.values().flat_map(|it| &it.unreachable);
        FileContext::new(&self.walks.program, analysis, unreachable.copied().collect(), outside)
    }

    pub(super) fn judged(&self, file: &FileContext) -> Vec<Diagnostic> {
        self.walks.findings.values().flat_map(|it| rules::judge(file, it)).collect()
    }

    #[cfg(test)]
    pub(super) fn last_walked(&self) -> &[usize] {
        &self.walks.last_walked
    }
}

impl Walks {
    fn new(role: &Role, parse: &Parse, libraries: &dyn Libraries) -> Self {
        let (mut program, surveys) = match role {
            Role::Alone(kind) => Program::new(parse, *kind, None, libraries),
            Role::InUnknownPlace => Program::new(parse, FileKind::Script, None, libraries),
            Role::Includer(caller) => {
                Program::new(parse, FileKind::Script, Some(caller), libraries)
            }
            Role::Loader(caller) => {
                Program::new(&lasker_syntax::parse(""), FileKind::Script, Some(caller), libraries)
            }
        };
        program.is_included_unseen = matches!(role, Role::InUnknownPlace);
        let (top, outcome, reads_text) = check::top_level(&program, libraries);
        let mut walks = Self {
            program,
            top,
            reads_text: reads_text && !matches!(role, Role::Loader(_)),
            findings: BTreeMap::new(),
            askers: Claims::default(),
            entries: Vec::new(),
            pieces: rpds::VectorSync::new_sync(),
            #[cfg(test)]
            last_walked: vec![TOP_LEVEL],
        };
        walks.record(TOP_LEVEL, outcome);
        if walks.reads_text {
            for (body, survey) in surveys.into_iter().enumerate() {
                let (entries, piece) = walks.walk(body, &survey, libraries);
                walks.entries.push(entries);
                walks.pieces.push_back_mut(piece);
            }
        }
        walks
    }

    /// Repeats the walks that the change to `parse` makes stale. `None` if that of the top level
    /// is among them; `self` is then of no more use.
    fn follow_edit(&mut self, parse: &Parse, libraries: &dyn Libraries) -> Option<()> {
        if !self.reads_text {
            return Some(());
        }
        let edited = edited_bodies(&self.program, parse)?;
        self.program.files[0].parse = parse.clone();
        for edit in &edited {
            self.program.layout.shift_from(edit.body, edit.shift);
            // The ranges inside the edited block are about to be replaced.
            self.findings.remove(&edit.body);
            let ranges = self.findings.values_mut().flat_map(Findings::ranges_mut);
            ranges.for_each(|range| *range = edit.shift.range(*range));
        }
        let (mut stale, mut surveys) = (BTreeSet::new(), BTreeMap::new());
        for body in edited.iter().map(|edit| edit.body) {
            let (summary, survey) = self.summarize(body);
            surveys.insert(body, survey);
            stale.insert(body);
            for claim in self.program.replace_summary(body, summary)? {
                stale.extend(self.askers.parts(&claim));
            }
        }
        if stale.contains(&TOP_LEVEL) {
            return None;
        }
        #[cfg(test)]
        self.last_walked.clear();
        for body in stale {
            let Entries { needs, claims } = std::mem::take(&mut self.entries[body]);
            needs.iter().for_each(|claim| _ = self.askers.remove(claim, body));
            claims.iter().for_each(|claim| _ = self.program.claims.remove(claim, body));
            let survey = surveys.remove(&body).unwrap_or_else(|| self.summarize(body).1);
            let (entries, piece) = self.walk(body, &survey, libraries);
            self.entries[body] = entries;
            self.pieces.set_mut(body, piece);
        }
        Some(())
    }

    fn summarize(&self, body: usize) -> (Summary, Survey) {
        let (file, statement) = self.program.body(body);
        Summary::of(&statement, file.parse.text())
    }

    fn walk(
        &mut self,
        body: usize,
        survey: &Survey,
        libraries: &dyn Libraries,
    ) -> (Entries, Piece) {
        #[cfg(test)]
        self.last_walked.push(body);
        let (file, statement) = self.program.body(body);
        let start = statement.range().start();
        let (outcome, model) =
            check::body(&self.program, libraries, &self.top, file, statement, survey);
        (self.record(body, outcome), Piece { model, start })
    }

    fn record(&mut self, part: usize, outcome: Outcome) -> Entries {
        let Outcome { findings, needs, claims } = outcome;
        needs.iter().for_each(|claim| _ = self.askers.add(claim, part));
        claims.iter().for_each(|claim| _ = self.program.claims.add(claim, part));
        if findings.is_empty() {
            self.findings.remove(&part);
        } else {
            self.findings.insert(part, findings);
        }
        Entries { needs, claims }
    }
}
