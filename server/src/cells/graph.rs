//! Which statements of a notebook need which. It has only the direct needs, since the lists of all
//! that each cell needs would grow with the square of the notebook.

use std::ops::Range;

use lasker_analysis::slices::Slices;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Graph {
    /// Each needs only earlier ones.
    pub(super) nodes: Vec<Node>,
    /// Of each statement, the first byte and the node.
    starts: Vec<(usize, usize)>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Node {
    /// Bytes of the script. Without them, the node only passes on its needs.
    pub(super) statement: Option<Range<usize>>,
    pub(super) needs: Vec<usize>,
}

impl Graph {
    pub(super) fn of(slices: &Slices) -> Self {
        let nodes: Vec<_> =
            slices.graph().map(|(statement, needs)| Node { statement, needs }).collect();
        let start = |(index, node): (usize, &Node)| Some((node.statement.as_ref()?.start, index));
        Self { starts: nodes.iter().enumerate().filter_map(start).collect(), nodes }
    }

    /// The nodes from the first to the last of the statements that start in `code`.
    pub(super) fn within(&self, code: &Range<usize>) -> Range<usize> {
        let [first, end] =
            [code.start, code.end].map(|at| self.starts.partition_point(|(start, _)| *start < at));
        let start = self.starts.get(first).map_or(self.nodes.len(), |(_, node)| *node);
        start..if end > first { self.starts[end - 1].1 + 1 } else { start }
    }

    /// For each node, whether it is needed by one of these groups of nodes that comes after it.
    pub(super) fn needed_by(&self, groups: impl IntoIterator<Item = Range<usize>>) -> Vec<bool> {
        let mut is_needed = vec![false; self.nodes.len()];
        for group in groups {
            let needs = self.nodes[group.clone()].iter().flat_map(|node| &node.needs);
            needs.filter(|need| **need < group.start).for_each(|need| is_needed[*need] = true);
        }
        for (index, node) in self.nodes.iter().enumerate().rev() {
            if is_needed[index] {
                node.needs.iter().for_each(|need| is_needed[*need] = true);
            }
        }
        is_needed
    }
}
