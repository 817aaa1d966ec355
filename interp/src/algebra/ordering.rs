//! Singular's monomial orderings, block by block, and their meaning to the engine.

use std::ops::Range;

use lasker_engine::MonomialOrder;

use crate::error::{Outcome, fail, object, refuse};

/// One block of an ordering.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    pub name: &'static str,
    /// Empty for `c` and `C`.
    pub variables: Range<usize>,
    /// One for each variable, or the rows of `M`; empty where the name implies them.
    pub weights: Vec<i64>,
}

const UNWEIGHTED: [&str; 8] = ["lp", "ip", "dp", "Dp", "ls", "is", "ds", "Ds"];
const WEIGHTED: [&str; 6] = ["wp", "Wp", "ws", "Ws", "a", "M"];

/// A block as it was written: its name and the integers in its parentheses.
pub(crate) type Written = (String, Vec<i64>);

impl Block {
    pub(crate) fn plain(name: &'static str, variables: Range<usize>) -> Self {
        Self { name, variables, weights: Vec::new() }
    }

    pub(crate) fn is_component(&self) -> bool {
        matches!(self.name, "c" | "C")
    }

    /// Refuses the weights under which Singular's arithmetic and its `std` cannot be trusted.
    fn check_weights(&self) -> Outcome<()> {
        match (self.name, &self.weights[..]) {
            ("wp" | "Wp", weights) if weights.iter().any(|&weight| weight < 0) => {
                refuse!("a negative weight in the ordering `{}`", self.name)
            }
            ("ws", [0, ..]) => refuse!("the ordering `ws` with a first weight of 0"),
            ("Ws", [.., 0]) => refuse!("the ordering `Ws` with a last weight of 0"),
            _ => Ok(()),
        }
    }

    fn append_to(&self, order: MonomialOrder) -> MonomialOrder {
        let variables = || self.variables.clone();
        let graded = |order: MonomialOrder, sign: i64| {
            let weights = self.weights.iter().copied().chain(std::iter::repeat(1));
            order.weights(variables().zip(weights.map(|weight| weight * sign)))
        };
        // A weight of 0 leaves a `wp` or `Wp` global: the total degree breaks the tie.
        let globally_graded = |order: MonomialOrder| match graded(order, 1) {
            order if self.weights.contains(&0) => order.weights(variables().map(|v| (v, 1))),
            order => order,
        };
        match self.name {
            "lp" => order.lex(variables()),
            "ip" => order.lex(variables().rev()),
            "ls" => order.negative_lex(variables()),
            "is" => order.negative_lex(variables().rev()),
            "dp" | "wp" => globally_graded(order).negative_lex(variables().rev()),
            "Dp" | "Wp" => globally_graded(order).lex(variables()),
            "ds" | "ws" => graded(order, -1).negative_lex(variables().rev()),
            "Ds" | "Ws" => graded(order, -1).lex(variables()),
            "a" => graded(order, 1),
            "M" => self
                .weights
                .chunks(self.variables.len())
                .fold(order, |order, row| order.weights(variables().zip(row.iter().copied()))),
            name => order.position(name == "C"),
        }
    }
}

/// The engine's form of a whole ordering.
pub(super) fn to_engine(blocks: &[Block]) -> MonomialOrder {
    blocks.iter().fold(MonomialOrder::new(), |order, block| block.append_to(order))
}

/// The weights that `deg` gives the variables.
pub(super) fn degree_weights(blocks: &[Block], variable_count: usize) -> Vec<i64> {
    let mut weights = vec![1; variable_count];
    for (index, block) in blocks.iter().filter(|block| !block.is_component()).enumerate() {
        let own = &block.weights[..block.weights.len().min(block.variables.len())];
        let has_one_sign =
            own.iter().all(|&weight| weight > 0) || own.iter().all(|&weight| weight < 0);
        let is_used = match block.name {
            "a" => index == 0 && own.len() == variable_count && has_one_sign,
            "M" => has_one_sign,
            _ => own.iter().all(|&weight| weight > 0 || weight == 0 && own.len() == variable_count),
        };
        if !is_used {
            // Singular falls back to the total degree here.
            return vec![1; variable_count];
        }
        for (slot, weight) in weights[block.variables.start..].iter_mut().zip(own) {
            *slot = weight.abs();
        }
        if block.name == "a" {
            break;
        }
    }
    weights
}

/// Whether Singular's degree is known to be that of `weights`, from [`degree_weights`].
pub(super) fn has_known_degree(blocks: &[Block], weights: &[i64], is_global: bool) -> bool {
    let blocks: Vec<_> = blocks.iter().filter(|block| !block.is_component()).collect();
    blocks.iter().enumerate().all(|(index, block)| match block.name {
        "a" => index == 0 && block.weights.iter().any(|&weight| weight != 0),
        // Beside other blocks, Singular may fall back to the total degree.
        "M" => is_global || blocks.len() == 1 || weights.iter().all(|&weight| weight == 1),
        "ws" | "Ws" => block.weights.iter().all(|&weight| weight >= 0),
        _ => true,
    })
}

/// Rewrites blocks to the simpler ones that mean the same, as a ring declaration does.
pub(crate) fn simplified(written: Vec<Written>) -> Vec<Written> {
    let length = |numbers: &[i64]| (numbers.len() < 2).then(|| *numbers.first().unwrap_or(&1));
    let mut blocks: Vec<Written> = Vec::new();
    for (mut name, mut numbers) in written {
        if matches!(&*name, "ws" | "Ws") && numbers.iter().all(|&weight| weight < 0) {
            name = name.replace('s', "p");
            numbers.iter_mut().for_each(|weight| *weight = -*weight);
        }
        if matches!(&*name, "wp" | "Wp") && !numbers.is_empty() && numbers.iter().all(|&w| w == 1) {
            name = if name == "wp" { "dp" } else { "Dp" }.to_owned();
            numbers = vec![numbers.len() as i64];
        }
        let merged = blocks.last().and_then(|(last, lengths)| {
            let (before, own) = (length(lengths)?, length(&numbers)?);
            let is_lex = last == "lp" || lengths == &[1] && matches!(&**last, "dp" | "Dp" | "ip");
            (is_lex && name == "lp").then(|| before.saturating_add(own))
        });
        if let Some(length) = merged {
            blocks.pop();
            numbers = vec![length];
        }
        blocks.push((name, numbers));
    }
    blocks
}

/// Gives each block its variables. The last unweighted block takes all that remain.
pub(crate) fn lay_out(written: &[Written], variable_count: usize) -> Outcome<Vec<Block>> {
    let mut blocks = Vec::new();
    let mut next = 0;
    for (name, numbers) in written {
        let Some(&name) =
            UNWEIGHTED.iter().chain(&WEIGHTED).chain(&["c", "C"]).find(|n| *n == name)
        else {
            match &**name {
                "L" => continue,
                "am" | "aa" | "A" | "a64" | "s" | "S" | "IS" => refuse!("the ordering `{name}`"),
                _ => fail!("`{name}` is not a monomial ordering"),
            }
        };
        if numbers.iter().any(|&number| i32::try_from(number).is_err()) {
            fail!("a weight of the ordering `{name}` does not fit in 32 bits");
        }
        let (length, mut weights) = match name {
            "c" | "C" => (0, Vec::new()),
            "M" => (matrix_size(numbers)?, numbers.clone()),
            _ if WEIGHTED.contains(&name) => (numbers.len(), numbers.clone()),
            _ if numbers.len() > 1 => fail!("the ordering `{name}` takes a length, and no weights"),
            _ => (numbers.first().map_or(1, |&length| length.max(0) as usize), Vec::new()),
        };
        let mut variables = next..next + length;
        if name == "a" {
            if next > 0 && variables.end > variable_count {
                refuse!("an ordering `a` with more weights than there are variables left");
            }
            variables.end = variables.end.min(variable_count);
            weights.truncate(variables.len());
        } else {
            next += length;
        }
        if length > 0 || matches!(name, "c" | "C") {
            blocks.push(Block { name, variables, weights });
        }
    }
    match blocks.iter_mut().rfind(|block| !block.is_component()) {
        Some(last) if next < variable_count && UNWEIGHTED.contains(&last.name) => {
            last.variables.end = variable_count;
        }
        _ if next == variable_count => {}
        _ => object!("the ordering covers {next} variables, but the ring has {variable_count}"),
    }
    match blocks.iter().filter(|block| block.is_component()).count() {
        0 => blocks.push(Block::plain("C", 0..0)),
        1 => {}
        _ => fail!("an ordering has at most one of `c` and `C`"),
    }
    blocks.iter().try_for_each(Block::check_weights)?;
    Ok(blocks)
}

/// The size of the square matrix with these entries, which must be invertible.
fn matrix_size(entries: &[i64]) -> Outcome<usize> {
    let size = entries.len().isqrt();
    if size == 0 || size * size != entries.len() {
        fail!("the matrix of the ordering `M` is not square");
    }
    let rows = entries.chunks(size).map(|row| row.iter().map(|&entry| entry.into()).collect());
    if super::integer_determinant(rows.collect()).is_zero() {
        object!("the matrix of the ordering `M` is singular");
    }
    Ok(size)
}
