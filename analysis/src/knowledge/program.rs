//! The files that make up one run of Singular, and the summaries of their procedures.

use std::sync::Arc;

use lasker_syntax::ast::{AstNode, Stmt};
use lasker_syntax::{Parse, SyntaxErrorKind, TextRange, TextSize};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::claims::Claims;
use super::summary::Reader;
use super::{Claim, Summary, Survey, Verb};
use crate::library::Effects;
use crate::model::Layout;
use crate::{FileKind, Inclusion, Libraries, Procedure, ScriptFile};

/// The number of the top level among the parts of a program. The bodies count from 0.
pub(crate) const TOP_LEVEL: usize = usize::MAX;

pub(crate) struct Program {
    pub(crate) kind: FileKind,
    /// The text under analysis comes first.
    pub(crate) files: Vec<File>,
    /// Those that Singular reads by itself: `.singularrc` and the script that it is given.
    started: Vec<usize>,
    /// The file for each name after a `<` at a top level.
    included: FxHashMap<String, usize>,
    /// Whether a script includes the text at a place that cannot be followed.
    pub(crate) is_included_unseen: bool,
    /// The outermost procedures and examples, file by file.
    pub(crate) bodies: Vec<Body>,
    /// Where those of the text under analysis are.
    pub(crate) layout: Layout,
    pub(crate) claims: Claims,
    /// What a call leaves behind, with all that it calls, for the procedures that leave anything.
    lasting_effects: FxHashMap<SmolStr, Effects>,
}

pub(crate) struct File {
    pub(crate) parse: Parse,
    /// `None` for the text under analysis.
    pub(crate) script: Option<Arc<ScriptFile>>,
    /// Of its top level.
    pub(crate) survey: Survey,
    /// The numbers of its bodies.
    bodies: std::ops::Range<usize>,
}

pub(crate) struct Body {
    file: usize,
    /// Where it was when the program was read.
    range: TextRange,
    pub(crate) summary: Summary,
}

impl Program {
    /// The program that starts with `caller`, or else with the text itself. It comes with the
    /// survey of each body.
    pub(crate) fn new(
        parse: &Parse,
        kind: FileKind,
        caller: Option<&Arc<ScriptFile>>,
        libraries: &dyn Libraries,
    ) -> (Self, Vec<Survey>) {
        let mut program = Self {
            kind,
            files: vec![File::new(parse.clone(), None)],
            started: Vec::new(),
            included: FxHashMap::default(),
            is_included_unseen: false,
            bodies: Vec::new(),
            layout: Layout::default(),
            claims: Claims::default(),
            lasting_effects: FxHashMap::default(),
        };
        let startup = libraries.startup().filter(|_| kind == FileKind::Script);
        let startup = startup.map(|script| program.number_of(script, libraries));
        let script = caller.map_or(0, |script| program.number_of(script.clone(), libraries));
        program.started = startup.filter(|&it| it != script).into_iter().chain([script]).collect();

        let (mut surveys, mut next) = (Vec::new(), 0);
        while next < program.files.len() {
            program.read_file(next, libraries, &mut surveys);
            next += 1;
        }
        let own = &program.bodies[program.own().bodies.clone()];
        program.layout = Layout::new(own.iter().map(|body| body.range).collect());
        program.lasting_effects = lasting_effects(&program.bodies);
        (program, surveys)
    }

    /// Adds the file, unless the program has it.
    fn number_of(&mut self, script: Arc<ScriptFile>, libraries: &dyn Libraries) -> usize {
        let is_same = |file: &File| {
            file.script.as_ref().map_or(libraries.path(), |it| Some(it.path()))
                == Some(script.path())
        };
        self.files.iter().position(is_same).unwrap_or_else(|| {
            self.files.push(File::new(script.parse().clone(), Some(script)));
            self.files.len() - 1
        })
    }

    fn read_file(&mut self, file: usize, libraries: &dyn Libraries, surveys: &mut Vec<Survey>) {
        let parse = self.files[file].parse.clone();
        let Reader { survey, summary, bodies, includes, .. } = Reader::of(&parse.tree());
        for claim in summary.claims.keys() {
            self.claims.add(claim, TOP_LEVEL);
        }
        self.files[file].survey = survey;
        self.files[file].bodies = self.bodies.len()..self.bodies.len() + bodies.len();
        for body in bodies {
            let (summary, survey) = Summary::of(&body, parse.text());
            for claim in summary.claims.keys() {
                self.claims.add(claim, self.bodies.len());
            }
            self.bodies.push(Body { file, range: body.range(), summary });
            surveys.push(survey);
        }
        if self.kind == FileKind::Library {
            return;
        }
        for name in includes {
            if let Inclusion::Found(script) = libraries.include(&name) {
                let number = self.number_of(script, libraries);
                self.included.insert(name, number);
            } else {
                self.claims.add(&Claim::new(Verb::DeclaresGlobal, Claim::UNKNOWN), TOP_LEVEL);
            }
        }
    }

    pub(crate) fn own(&self) -> &File {
        &self.files[0]
    }

    pub(crate) fn started(&self) -> impl Iterator<Item = &File> {
        self.started.iter().map(|&file| &self.files[file])
    }

    pub(crate) fn included(&self, name: &str) -> Option<&File> {
        Some(&self.files[*self.included.get(name)?])
    }

    /// The body with this number, in the text as it is now.
    pub(crate) fn body(&self, body: usize) -> (&File, Stmt<'_>) {
        let Body { file, range, .. } = self.bodies[body];
        let (file, range) = (&self.files[file], *self.layout.bodies().get(body).unwrap_or(&range));
        (file, File::statement_of(&file.parse, range).expect("a body has this range"))
    }

    /// Takes in the summary of an edited body, and gives the claims that have come or gone with it.
    /// `None` if the walk through the top level would learn something else from it.
    pub(crate) fn replace_summary(&mut self, body: usize, new: Summary) -> Option<Vec<Claim>> {
        let old = std::mem::replace(&mut self.bodies[body].summary, new);
        let new = &self.bodies[body].summary;
        let mut other_calls = old.calls.symmetric_difference(&new.calls);
        if !new.has_interface_of(&old)
            || other_calls.any(|it| self.lasting_effects.contains_key(it))
        {
            return None;
        }
        let gone = old.claims.keys().filter(|claim| !new.claims.contains_key(claim));
        let mut changed: Vec<_> = gone.filter(|it| self.claims.remove(it, body)).cloned().collect();
        let added = new.claims.keys().filter(|claim| !old.claims.contains_key(claim));
        changed.extend(added.filter(|it| self.claims.add(it, body)).cloned());
        Some(changed)
    }

    /// Of the outermost procedure that starts at `start`, for the walk through the top level.
    pub(crate) fn summary_at(&self, file: &File, start: TextSize) -> Option<&Summary> {
        let bodies = &self.bodies[file.bodies.clone()];
        Some(&bodies[bodies.binary_search_by_key(&start, |it| it.range.start()).ok()?].summary)
    }

    /// A procedure's header, with the effects of those that it calls.
    pub(crate) fn header(&self, summary: &Summary) -> Option<Procedure> {
        let mut header = summary.header.clone()?;
        if let Some(&called) = self.lasting_effects.get(header.name.as_str()) {
            header.effects = with_callee(header.effects, called);
        }
        Some(header)
    }

    /// How often the top levels declare, assign or kill `name`.
    pub(crate) fn top_level_writes(&self, name: &str) -> usize {
        self.files.iter().map(|file| file.survey.writes(name)).sum()
    }

    /// The names that the procedures of a library under analysis may leave behind.
    pub(crate) fn own_exports(&self) -> impl Iterator<Item = String> {
        let bodies = self.bodies.iter().filter(|_| self.kind == FileKind::Library);
        bodies.flat_map(|body| body.summary.exports.iter().cloned())
    }
}

/// Hands what each procedure leaves behind on to its callers.
fn lasting_effects(bodies: &[Body]) -> FxHashMap<SmolStr, Effects> {
    let procedures =
        bodies.iter().filter_map(|it| Some((it.summary.header.as_ref()?, &it.summary)));
    let mut waiting: Vec<_> = procedures.clone().map(|(it, _)| (&*it.name, it.effects)).collect();
    waiting.retain(|(_, effects)| *effects != Effects::default());
    let mut callers = FxHashMap::<&str, Vec<&str>>::default();
    for (header, summary) in procedures.take_while(|_| !waiting.is_empty()) {
        summary.calls.iter().for_each(|name| callers.entry(name).or_default().push(&header.name));
    }
    let mut lasting = FxHashMap::<SmolStr, Effects>::default();
    while let Some((name, effects)) = waiting.pop() {
        let old = lasting.get(name).copied().unwrap_or_default();
        let new = with_callee(old, effects);
        if new != old {
            lasting.insert(name.into(), new);
            waiting.extend(callers.get(name).into_iter().flatten().map(|&caller| (caller, new)));
        }
    }
    lasting
}

/// A ring that the callee keeps ends with the caller.
fn with_callee(own: Effects, callee: Effects) -> Effects {
    Effects {
        exports_any: own.exports_any | callee.exports_any,
        may_leave_ring: own.may_leave_ring | callee.may_leave_ring,
        ..own
    }
}

impl File {
    fn new(parse: Parse, script: Option<Arc<ScriptFile>>) -> Self {
        Self { parse, script, survey: Survey::default(), bodies: 0..0 }
    }

    pub(crate) fn is_own(&self) -> bool {
        self.script.is_none()
    }

    /// The statement that has just this range.
    pub(crate) fn statement_of(parse: &Parse, range: TextRange) -> Option<Stmt<'_>> {
        let inner = parse.syntax().covering_element(range);
        inner.ancestors().take_while(|it| it.text_range() == range).find_map(|it| parse.view(&it))
    }

    /// Whether a syntax error starts in `range`, or at its end.
    pub(crate) fn has_errors(&self, range: TextRange) -> bool {
        self.errors_in(range).next().is_some()
    }

    /// Whether a syntax error in `range` leaves its meaning in doubt.
    pub(crate) fn is_broken(&self, range: TextRange) -> bool {
        self.errors_in(range).any(|error| {
            let is_layout = matches!(
                error.kind,
                SyntaxErrorKind::MissingSemicolon
                    | SyntaxErrorKind::MissingBraces
                    | SyntaxErrorKind::ElseIf
                    | SyntaxErrorKind::ForeignComment
            );
            !is_layout && (error.range.start() < range.end() || error.range.is_empty())
        })
    }

    fn errors_in(&self, range: TextRange) -> impl Iterator<Item = &lasker_syntax::SyntaxError> {
        let errors = self.parse.errors();
        let first = errors.partition_point(|error| error.range.start() < range.start());
        errors[first..].iter().take_while(move |it| it.range.start() <= range.end())
    }
}
