//! What is known of a text once all of it has been walked.

use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use lasker_syntax::{Parse, TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use crate::knowledge::{Claim, Program, TOP_LEVEL, Verb};
use crate::{Analysis, FileKind, Libraries, Library, Ring};

/// What the rules read that judge the text as a whole. They run at every edit.
pub(crate) struct FileContext<'a> {
    pub(crate) parse: &'a Parse,
    pub(crate) kind: FileKind,
    program: &'a Program,
    /// Its model is assembled on first use, which takes a while.
    analysis: &'a Analysis,
    /// In the order of the text, and none inside another.
    unreachable: Vec<TextRange>,
    outside: Outside<'a>,
    neighbours: OnceCell<Vec<Arc<Library>>>,
    /// What [`is_reached`](Self::is_reached) has found out.
    reached: RefCell<FxHashMap<SmolStr, bool>>,
}

/// What is asked of the project anew at every edit, and only for a name that nothing declares.
#[derive(Clone, Copy)]
pub(crate) struct Outside<'a> {
    pub(crate) libraries: &'a dyn Libraries,
    /// Whether a script that loads this library has such a name or type.
    pub(crate) callers_define: &'a dyn Fn(&str) -> bool,
}

impl<'a> FileContext<'a> {
    pub(crate) fn new(
        program: &'a Program,
        analysis: &'a Analysis,
        mut unreachable: Vec<TextRange>,
        outside: Outside<'a>,
    ) -> Self {
        unreachable.sort_by_key(|range| range.start());
        unreachable.dedup_by(|inner, outer| outer.contains_range(*inner));
        let (parse, kind) = (&program.own().parse, program.kind);
        Self {
            parse,
            kind,
            program,
            analysis,
            unreachable,
            outside,
            neighbours: OnceCell::new(),
            reached: RefCell::default(),
        }
    }

    /// Whether Singular never reads this.
    pub(super) fn is_unreachable(&self, range: TextRange) -> bool {
        let after = self.unreachable.partition_point(|it| it.start() <= range.start());
        let last = self.unreachable[..after].last();
        last.is_some_and(|it| it.contains_range(range) && it.start() < range.end())
    }

    /// Whether `at` lies in a procedure or an example.
    pub(super) fn is_in_body(&self, at: TextSize) -> bool {
        self.program.layout.body_at(at).is_some()
    }

    /// Whether some part of the program does this to `name`.
    pub(super) fn anywhere(&self, verb: Verb, name: &str) -> bool {
        self.program.claims.holds(&Claim::new(verb, name))
    }

    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.anywhere(Verb::DeclaresGlobal, name) || self.anywhere(Verb::DeclaresLocal, name)
    }

    /// The first declaration of `name` in a procedure of the text.
    pub(super) fn first_local(&self, name: &str) -> Option<TextRange> {
        let claim = Claim::new(Verb::DeclaresLocal, name);
        let &body = self.program.claims.parts(&claim).first()?;
        let start = self.program.layout.bodies().get(body)?.start();
        Some(TextRange::at(
            start + self.program.bodies[body].summary.claims[&claim],
            TextSize::of(name),
        ))
    }

    pub(super) fn callers_define(&self, name: &str) -> bool {
        (self.outside.callers_define)(name)
    }

    /// The other libraries of the project.
    pub(super) fn neighbours(&self) -> &[Arc<Library>] {
        self.neighbours.get_or_init(|| self.outside.libraries.neighbours())
    }

    /// Whether a chain of calls leads from the top level to this procedure.
    pub(super) fn is_reached(&self, procedure: &str) -> bool {
        let mut known = self.reached.borrow_mut();
        let (mut waiting, mut seen) = (vec![procedure], FxHashSet::from_iter([procedure]));
        while let Some(callee) = waiting.pop() {
            let callers = self.program.claims.parts(&Claim::new(Verb::Uses, callee));
            match known.get(callee).copied() {
                Some(false) => {}
                None if callers.last() != Some(&TOP_LEVEL) => {
                    let headers =
                        callers.iter().flat_map(|&it| &self.program.bodies[it].summary.header);
                    waiting.extend(headers.map(|it| &*it.name).filter(|name| seen.insert(name)));
                }
                _ => {
                    known.insert(procedure.into(), true);
                    return true;
                }
            }
        }
        known.extend(seen.into_iter().map(|name| (name.into(), false)));
        false
    }

    pub(super) fn ring_at(&self, at: TextSize) -> Option<&Ring> {
        Some(self.analysis.ring(self.analysis.ring_at(at)?))
    }
}
