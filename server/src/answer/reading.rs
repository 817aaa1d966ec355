//! What helps a person to read an answer: its ring in short, its types of components, and remarks on
//! what it means.

use super::{Content, ShownComponent, ShownPrime, Subject, notation};
use crate::wording::counted;

/// An answer with more components than this is large.
const FEW_COMPONENTS: usize = 6;
/// A list of more variables than this is shortened.
const FEW_VARIABLES: usize = 8;

/// The components that agree in all their invariants.
pub(crate) struct Type {
    pub(crate) dim: usize,
    pub(crate) degree: Option<u128>,
    pub(crate) length_multiplicity: Option<u128>,
    pub(crate) embedded: bool,
    pub(crate) count: usize,
}

/// In the order in which they first occur.
pub(crate) fn types(components: &[ShownComponent]) -> Vec<Type> {
    let mut types: Vec<Type> = Vec::new();
    for &ShownComponent { dim, degree, length_multiplicity, embedded, .. } in components {
        let is_alike = |it: &&mut Type| {
            (it.dim, it.degree, it.length_multiplicity, it.embedded)
                == (dim, degree, length_multiplicity, embedded)
        };
        match types.iter_mut().find(is_alike) {
            Some(known) => known.count += 1,
            None => types.push(Type { dim, degree, length_multiplicity, embedded, count: 1 }),
        }
    }
    types
}

pub(super) fn is_large(components: &[ShownComponent]) -> bool {
    components.len() > FEW_COMPONENTS
}

/// The types as the lines of a table, or nothing for an answer that is not large.
pub(super) fn table(components: &[ShownComponent]) -> Vec<String> {
    if !is_large(components) {
        return Vec::new();
    }
    let number = |number: Option<u128>| number.map_or("?".into(), |number| number.to_string());
    let mut rows = vec![["count", "dim", "degree", "length", ""].map(String::from)];
    rows.extend(types(components).iter().map(|it| {
        let place = if it.embedded { "embedded" } else { "" };
        let [degree, length] = [it.degree, it.length_multiplicity].map(number);
        [it.count.to_string(), it.dim.to_string(), degree, length, place.into()]
    }));
    let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let line = |row: &[String; 5]| {
        let cells = row.iter().enumerate().map(|(at, cell)| format!("{cell:>0$}", width(at)));
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

/// `3 primes`, and for many `9 primes: 7 of dim 2, 2 of dim 1`.
pub(super) fn census(primes: &[ShownPrime]) -> String {
    let total = counted(primes.len(), "prime");
    if primes.len() <= FEW_COMPONENTS {
        return total;
    }
    let levels = primes.chunk_by(|a, b| a.dim == b.dim);
    let levels: Vec<_> = levels.map(|it| format!("{} of dim {}", it.len(), it[0].dim)).collect();
    format!("{total}: {}", levels.join(", "))
}

/// What follows the other numbers of a prime.
pub(super) fn conjugates(count: Option<u128>) -> String {
    match count {
        None => String::new(),
        Some(1) => " · absolutely irreducible".into(),
        Some(count) => format!(" · {count} conjugates"),
    }
}

/// Sentences on what the answer does and does not say.
pub(crate) fn remarks(subject: &Subject, content: &Content) -> Vec<String> {
    let (mut remarks, field) = (Vec::new(), subject.field());
    // For each prime that may split, whether its conjugates are counted. One of degree 1 cannot.
    let (counted, has_embedded): (Vec<bool>, _) = match content {
        Content::Decomposition(all) => (
            all.iter()
                .filter(|it| it.degree != Some(1))
                .map(|it| it.conjugates.is_some())
                .collect(),
            all.iter().any(|it| it.embedded),
        ),
        Content::Primes { primes, .. } => {
            let is_linear = |generator: &String| !generator.contains(['*', '^']);
            let may_split = primes
                .iter()
                .filter(|it| subject.ring.contains("]/(") || !it.prime.iter().all(is_linear));
            (may_split.map(|it| it.conjugates.is_some()).collect(), false)
        }
        _ => (Vec::new(), false),
    };
    match counted.first() {
        None => {}
        Some(true) => remarks.push(format!(
            "The primes are prime over {field}. Their conjugates are the components over its algebraic closure."
        )),
        Some(false) => remarks
            .push(format!("The primes are prime over {field}, and may split over a larger field.")),
    }
    if !subject.parameters.is_empty() {
        let parameters = variable_list(&subject.parameters, notation::unicode, "…");
        remarks.push(format!(
            "The answer is generic: special values of {parameters} may give another."
        ));
    }
    if has_embedded {
        remarks.push(
            "An embedded component is one choice of many, and its multiplicity with it.".into(),
        );
        remarks.push("Its prime and its length multiplicity are unique.".into());
    }
    remarks
}

impl Subject {
    /// What stands before the variables in the ring.
    fn field(&self) -> String {
        let variables = format!("[{}]", self.variables.join(", "));
        notation::subscripted(self.ring.rsplit_once(&variables).map_or("", |(field, _)| field))
    }

    /// The ring with subscripts, and without the middle of a long list of variables.
    pub(crate) fn short_ring(&self) -> String {
        let (long, short) =
            (self.variables.join(", "), variable_list(&self.variables, str::to_owned, "…"));
        let shortened = ["[]", "()"].iter().fold(self.ring.clone(), |ring, brackets| {
            let (open, close) = brackets.split_at(1);
            ring.replace(&format!("{open}{long}{close}"), &format!("{open}{short}{close}"))
        });
        notation::subscripted(&shortened)
    }
}

/// Names in some notation, with commas. In a long list, `dots` stands for the middle of each run whose
/// last index counts up.
pub(super) fn variable_list(names: &[String], set: fn(&str) -> String, dots: &str) -> String {
    let follows = |a: &String, b: &String| matches!((numbered(a), numbered(b)), (Some((stem, i)), Some(next)) if next == (stem, i + 1));
    let shortened = |run: &[String]| match run {
        [first, _, _, .., last] if names.len() > FEW_VARIABLES => {
            vec![set(first), dots.to_owned(), set(last)]
        }
        _ => run.iter().map(|name| set(name)).collect(),
    };
    names.chunk_by(follows).flat_map(shortened).collect::<Vec<_>>().join(", ")
}

/// What stands before the last number of a name, and that number. A single letter counts by the
/// alphabet.
fn numbered(name: &str) -> Option<(&str, u64)> {
    if let [letter] = name.as_bytes() {
        return Some(("", u64::from(*letter)));
    }
    let name = name.trim_end_matches(')');
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((stem, name[stem.len()..].parse::<u32>().ok()?.into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_runs_in_long_lists_are_shortened() {
        let short = |variables: &str, rest: &str| {
            let ring = format!("ℚ[{variables}]{}", rest.replace("ALL", variables));
            let variables = variables.split(", ").map(String::from).collect();
            Subject { ring, variables, ..Subject::default() }.short_ring()
        };
        assert_eq!(short("x(1), x(2), x(3), x(4)", "/(x(1)*x(2))"), "ℚ[x₁, x₂, x₃, x₄]/(x₁*x₂)");
        assert_eq!(
            short("x(1), x(2), x(3), x(4), x(6), t, y0, y1, y2, y3", " localized at (ALL)"),
            "ℚ[x₁, …, x₄, x₆, t, y0, …, y3] localized at (x₁, …, x₄, x₆, t, y0, …, y3)"
        );
        assert_eq!(short("a, b, c, d, e, f, g, h, x", ""), "ℚ[a, …, h, x]");
    }
}
