//! The worker's side of a run: the cells that were asked for, and of the rest only what those need.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use lasker_interp::{Error, ErrorKind, Session};
use lasker_project::notebook::Stored;
use lasker_project::{Resolver, Stamps};
use serde::{Deserialize, Serialize};

use super::graph::Graph;
use super::judgement::{cause, judge};
use super::outcome::{Cause, Outcome};
use crate::compute::host::ProjectHost;

#[derive(Serialize, Deserialize)]
pub(crate) struct Request {
    pub(crate) source: Arc<str>,
    pub(crate) resolver: Resolver,
    pub(crate) graph: Graph,
    pub(crate) steps: Vec<Step>,
    /// What stopped earlier workers.
    pub(crate) obstacles: Vec<Obstacle>,
}

/// A cell to run. Ranges are bytes of the script.
#[derive(Serialize, Deserialize)]
pub(crate) struct Step {
    pub(crate) code: Range<usize>,
    pub(crate) stored: Stored,
}

/// A statement that does not run to its end.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Obstacle {
    pub(crate) code: Range<usize>,
    pub(crate) cause: Cause,
    pub(crate) message: String,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Event {
    /// A statement that a later step needs starts, or with `None` the next step itself.
    Started(Option<Range<usize>>),
    /// The next step is done, and has read these files.
    Finished(Outcome, Stamps),
    /// The next step needs a statement that did not run, after these files were read.
    Blocked(Obstacle, Stamps),
}

pub(crate) fn run(request: &Request, send: &dyn Fn(Event)) {
    let mut host = ProjectHost::new(request.resolver.clone());
    let (record, prepared) = (host.record(), host.prepare());
    let read = || record.borrow().seen.clone();
    let mut run = Run::new(request, Session::new(&mut host));
    for step in &request.steps {
        if let Err(fault) = &prepared {
            send(Event::Finished(Outcome::Incomparable(fault.message.clone()), read()));
            continue;
        }
        let nodes = request.graph.within(&step.code);
        run.catch_up(nodes.start, send);
        if let Some(obstacle) = run.obstacle_of(nodes.clone()) {
            send(Event::Blocked(obstacle, read()));
            continue;
        }
        send(Event::Started(None));
        let outcome = run.cell(step, nodes);
        send(Event::Finished(outcome, read()));
    }
}

/// It passes over the graph's nodes once, in order.
struct Run<'a> {
    request: &'a Request,
    session: Session<'a>,
    /// Whether a later step needs the node.
    is_needed: Vec<bool>,
    /// The nodes before this one have run, as far as any step needs them.
    done: usize,
    /// What has kept each node from running to its end.
    stopped: HashMap<usize, Rc<Obstacle>>,
    /// The same or what stopped one of its needs, for the nodes so far.
    blocked: Vec<Option<Rc<Obstacle>>>,
}

impl<'a> Run<'a> {
    fn new(request: &'a Request, session: Session<'a>) -> Self {
        let Request { graph, steps, obstacles, .. } = request;
        let stopped =
            |obstacle: &Obstacle| (graph.within(&obstacle.code).start, Rc::new(obstacle.clone()));
        let stopped = obstacles.iter().map(stopped).collect();
        let mut run =
            Self { request, session, is_needed: Vec::new(), done: 0, stopped, blocked: Vec::new() };
        let steps = steps.iter().map(|step| graph.within(&step.code));
        run.is_needed =
            graph.needed_by(steps.filter(|nodes| run.obstacle_of(nodes.clone()).is_none()));
        run
    }

    /// What keeps one of these nodes from running.
    fn obstacle_of(&mut self, nodes: Range<usize>) -> Option<Obstacle> {
        for index in self.blocked.len()..nodes.end {
            let mut needs = self.request.graph.nodes[index].needs.iter();
            let inherited = needs.find_map(|need| self.blocked[*need].as_ref());
            self.blocked.push(inherited.or(self.stopped.get(&index)).cloned());
        }
        self.blocked[nodes].iter().find_map(|obstacle| obstacle.as_deref().cloned())
    }

    /// Runs those statements before the node `end` that a later step needs.
    fn catch_up(&mut self, end: usize, send: &dyn Fn(Event)) {
        for index in self.done..end {
            if let Some(code) = self.request.graph.nodes[index].statement.clone()
                && self.is_needed[index]
                && self.obstacle_of(index..index + 1).is_none()
            {
                send(Event::Started(Some(code.clone())));
                if let Err(error) = self.session.run(&self.request.source[code]) {
                    self.obstruct(index, &error);
                }
            }
        }
        self.done = self.done.max(end);
    }

    fn obstruct(&mut self, node: usize, error: &Error) {
        if let Some(code) = self.request.graph.nodes[node].statement.clone() {
            let obstacle = Obstacle { code, cause: cause(error), message: error.message.clone() };
            self.stopped.insert(node, Rc::new(obstacle));
            self.blocked.truncate(node);
        }
    }

    fn cell(&mut self, step: &Step, nodes: Range<usize>) -> Outcome {
        let code = &self.request.source[step.code.clone()];
        let (outcome, error) = judge(&mut self.session, code, &step.stored);
        self.done = nodes.end;
        if let Some(error) = &error {
            let holds_error = |node: &usize| {
                let statement = self.request.graph.nodes[*node].statement.as_ref();
                statement.is_some_and(|code| code.contains(&(step.code.start + error.span.start)))
            };
            let is_placed = error.kind != ErrorKind::Syntax && !error.span.is_empty();
            match nodes.clone().find(holds_error).filter(|_| is_placed) {
                // Like Singular, a later cell sees what the statements after it do.
                Some(node) => {
                    self.obstruct(node, error);
                    self.done = node + 1;
                }
                None => nodes.for_each(|node| self.obstruct(node, error)),
            }
        }
        outcome
    }
}
