//! An answer with its ring and its input, as a text for another system or for a paper.

mod latex;
mod macaulay2;
mod names;
mod sage;
mod singular;

use lasker_interp::Declaration;

use self::names::Names;
use super::{Answer, Content, Subject};

pub(crate) use latex::latex;
pub(crate) use macaulay2::macaulay2;
pub(crate) use sage::sage;
pub(crate) use singular::singular;

/// All that an export is made from.
pub(crate) struct Export<'a> {
    pub(crate) subject: &'a Subject,
    pub(crate) input: &'a Declaration,
    pub(crate) answer: &'a Answer,
}

impl Export<'_> {
    /// What must be said beside the answer, each line behind the sign of a comment.
    fn comments(&self, sign: &str, names: &Names) -> String {
        let contents = match &self.answer.content {
            Content::Decomposition(_) => "The pairs are (primary component, prime).",
            _ => "",
        };
        let lines = [contents.to_owned()].into_iter().filter(|line| !line.is_empty());
        let lines = lines
            .chain(names.remark())
            .chain(self.subject.notes())
            .chain(self.answer.certificate.note());
        lines.map(|line| format!("{sign} {line}\n")).collect()
    }

    /// The answer in a language that has these brackets for lists. `ideal` and `submodule` write what
    /// some generators span; the latter is of the input's kind.
    fn answer_with(
        &self,
        [open, close]: [char; 2],
        ideal: impl Fn(&[String]) -> String,
        submodule: impl Fn(&[String]) -> String,
    ) -> String {
        let list = |items: Vec<String>| {
            let lines: Vec<_> = items.iter().map(|item| format!("\n    {item}")).collect();
            format!("{open}{}{close}", lines.join(","))
        };
        match &self.answer.content {
            Content::Hull(generators) | Content::Localization { generators, .. } => {
                submodule(generators)
            }
            Content::Primes { primes, .. } => {
                list(primes.iter().map(|it| ideal(&it.prime)).collect())
            }
            Content::Decomposition(components) => {
                let pairs = components.iter().map(|it| {
                    format!("{open}{}, {}{close}", submodule(&it.primary), ideal(&it.prime))
                });
                list(pairs.collect())
            }
        }
    }

    /// Whether the ring is localized at the origin. The error is for one that `system` cannot have.
    fn is_local(&self, system: &str) -> Result<bool, String> {
        let Declaration { local_variables, variables, relations, .. } = self.input;
        match *local_variables {
            0 => Ok(false),
            count if count == variables.len() && relations.is_empty() => Ok(true),
            _ => Err(format!(
                "a mixed ordering, or a quotient of a local ring, cannot be exported to {system}"
            )),
        }
    }
}

/// `x, 0` of the vector `[x, 0]`.
fn entries(vector: &str) -> &str {
    vector.trim_start_matches('[').trim_end_matches(']')
}
