//! Which statements of a script to run, so that one which fails holds up only those that need it.

use std::collections::{HashMap, VecDeque};
use std::ops::Range;

use lasker_analysis::slices::{self, Slices};
use lasker_interp::Turn;
use serde::{Deserialize, Serialize};

/// A [`slices::Step`] that can be sent to a worker.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Step {
    pub(crate) statement: Option<Range<usize>>,
    needs: Vec<usize>,
    print_needs: Vec<usize>,
    need_if_code_changed: Option<usize>,
    is_unknown: bool,
}

/// The steps that have failed or cannot run, as far as a run has come.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Obstacles {
    /// For each, the step that failed.
    by_step: HashMap<usize, usize>,
    has_code_changed: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Schedule {
    waiting: VecDeque<Task>,
    obstacles: Obstacles,
    running: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Task {
    index: usize,
    step: Step,
    reason: Reason,
}

/// Why a step is run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Reason {
    IfCodeChanged,
    Needed,
    Wanted,
}

/// A statement whose turn has come.
pub(crate) struct Due {
    pub(crate) index: usize,
    pub(crate) turn: Turn,
    pub(crate) is_wanted: bool,
    /// Whether all has run that decides how values are written.
    pub(crate) prints_truly: bool,
}

pub(crate) fn steps(slices: &Slices) -> Vec<Step> {
    let sendable = |step: slices::Step| Step {
        statement: step.statement,
        needs: step.needs,
        print_needs: step.print_needs,
        need_if_code_changed: step.need_if_code_changed,
        is_unknown: step.is_unknown,
    };
    slices.steps().map(sendable).collect()
}

impl Obstacles {
    /// The step that has failed, if it is this one or one that it needs.
    pub(crate) fn of(&self, index: usize) -> Option<usize> {
        self.by_step.get(&index).copied()
    }

    /// Whether all can run that decides how a step prints.
    pub(crate) fn let_print(&self, step: &Step) -> bool {
        step.print_needs.iter().all(|&need| self.of(need).is_none())
    }

    /// Passes an obstacle on to a step from those that it needs. Steps must come in order.
    pub(crate) fn reach(&mut self, index: usize, step: &Step) -> Option<usize> {
        let further = step.need_if_code_changed.filter(|_| self.has_code_changed);
        let obstacle = step.needs.iter().copied().chain(further).find_map(|need| self.of(need))?;
        self.by_step.insert(index, obstacle);
        Some(obstacle)
    }

    pub(crate) fn note_end(&mut self, index: usize, has_failed: bool, has_changed_code: bool) {
        self.by_step.extend(has_failed.then_some((index, index)));
        self.has_code_changed |= has_changed_code;
    }
}

impl Schedule {
    /// The `wanted` steps and all that they need. No step in `known` is tried.
    pub(crate) fn new(steps: &[Step], wanted: &[usize], known: &Obstacles) -> Self {
        Self::with(steps, wanted, known, false)
    }

    /// The same, with what decides how the wanted steps print.
    pub(crate) fn for_output(steps: &[Step], wanted: &[usize], known: &Obstacles) -> Self {
        Self::with(steps, wanted, known, true)
    }

    fn with(steps: &[Step], wanted: &[usize], known: &Obstacles, prints: bool) -> Self {
        let mut reasons = vec![None; steps.len()];
        wanted.iter().for_each(|&index| reasons[index] = Some(Reason::Wanted));
        let mut waiting = VecDeque::new();
        for (index, step) in steps.iter().enumerate().rev() {
            let Some(reason) = reasons[index].filter(|_| known.of(index).is_none()) else {
                continue;
            };
            let printing = step.print_needs.iter().filter(|_| prints && reason == Reason::Wanted);
            for &need in step.needs.iter().chain(printing) {
                reasons[need] = reasons[need].max(Some(reason.min(Reason::Needed)));
            }
            if let Some(need) = step.need_if_code_changed {
                reasons[need] = reasons[need].max(Some(Reason::IfCodeChanged));
            }
            waiting.push_front(Task { index, step: step.clone(), reason });
        }
        let obstacles = Obstacles { by_step: known.by_step.clone(), has_code_changed: false };
        Self { waiting, obstacles, running: 0 }
    }

    /// The next statement that can run. Its end must be [noted](Self::note_end).
    pub(crate) fn next(&mut self) -> Option<Due> {
        while let Some(Task { index, step, reason }) = self.waiting.pop_front() {
            let is_due = self.obstacles.reach(index, &step).is_none()
                && (reason > Reason::IfCodeChanged || self.obstacles.has_code_changed);
            if let Some(statement) = step.statement.clone().filter(|_| is_due) {
                self.running = index;
                let mut turn = Turn::new(statement);
                turn.compares_code = step.is_unknown;
                let prints_truly = self.obstacles.let_print(&step);
                return Some(Due {
                    index,
                    turn,
                    is_wanted: reason == Reason::Wanted,
                    prints_truly,
                });
            }
        }
        None
    }

    pub(crate) fn note_end(&mut self, has_failed: bool, has_changed_code: bool) {
        self.obstacles.note_end(self.running, has_failed, has_changed_code);
    }
}
