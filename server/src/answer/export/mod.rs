//! An answer with its ring and its input, as a text for another system or for a paper.

mod latex;
mod macaulay2;
mod names;
mod proof;
mod sage;
mod singular;

use serde::Deserialize;

use self::names::Names;
pub(crate) use self::proof::proof;
use super::input::Input;
use super::{Answer, Content, ShownComponent, Subject, reading, source};

#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Language {
    #[default]
    Singular,
    Latex,
    Macaulay2,
    Sage,
    Proof,
}

impl Language {
    /// Of a file in it.
    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Singular | Self::Proof => "sing",
            Self::Latex => "tex",
            Self::Macaulay2 => "m2",
            Self::Sage => "sage",
        }
    }
}

/// All that an export is made from.
pub(crate) struct Export<'a> {
    subject: &'a Subject,
    input: &'a Input,
    answer: &'a Answer,
    /// The one component to which it is confined, with its number from 1.
    only: Option<(usize, &'a ShownComponent)>,
}

impl<'a> Export<'a> {
    /// `None` if the subject has come without its input.
    pub(crate) fn new(subject: &'a Subject, answer: &'a Answer) -> Option<Self> {
        Some(Self { subject, input: subject.input.as_deref()?, answer, only: None })
    }

    /// The export of the component at an index, if there is one.
    pub(crate) fn confined_to(self, index: usize) -> Option<Self> {
        let Content::Decomposition(components) = &self.answer.content else { return None };
        Some(Self { only: Some((index + 1, components.get(index)?)), ..self })
    }

    /// The error is a sentence on what the language cannot have.
    pub(crate) fn written_in(&self, language: Language) -> Result<String, String> {
        match language {
            Language::Singular => Ok(singular::Script::new(self).text),
            Language::Latex => Ok(latex::latex(self)),
            Language::Macaulay2 => macaulay2::macaulay2(self),
            Language::Sage => sage::sage(self),
            Language::Proof => Ok(self.answer.script.clone().unwrap_or_else(|| proof(self, None))),
        }
    }

    /// What the name of the answer adds to that of the input.
    fn suffix(&self) -> String {
        match self.only {
            Some((number, _)) => format!("component{number}"),
            None => source::suffix(self.answer).into(),
        }
    }

    /// What must be said beside the answer, each line behind the sign of a comment.
    fn comments(&self, sign: &str, names: &Names) -> String {
        let contents = match &self.answer.content {
            _ if self.only.is_some() => "The pair is (primary component, prime).",
            Content::Decomposition(_) => "The pairs are (primary component, prime).",
            _ => "",
        };
        let lines = [contents.to_owned()].into_iter().filter(|line| !line.is_empty());
        let lines = lines
            .chain(names.remark())
            .chain(self.conjugates())
            .chain(reading::remarks(self.subject, &self.answer.content))
            .chain(self.subject.notes())
            .chain(self.answer.certificate.note());
        lines.map(|line| format!("{sign} {line}\n")).collect()
    }

    /// A sentence with the numbers of conjugates, if they are counted.
    fn conjugates(&self) -> Option<String> {
        let counts: Vec<_> = match (self.only, &self.answer.content) {
            (Some((_, component)), _) => vec![component.conjugates],
            (_, Content::Decomposition(all)) => all.iter().map(|it| it.conjugates).collect(),
            (_, Content::Primes { primes, .. }) => primes.iter().map(|it| it.conjugates).collect(),
            _ => Vec::new(),
        };
        let counts: Vec<_> = counts.iter().flatten().map(u128::to_string).collect();
        (!counts.is_empty())
            .then(|| format!("The conjugates of each prime: {}.", counts.join(", ")))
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
        let pair = |it: &ShownComponent| {
            format!("{open}{}, {}{close}", submodule(&it.primary), ideal(&it.prime))
        };
        if let Some((_, component)) = self.only {
            return pair(component);
        }
        match &self.answer.content {
            Content::Hull(generators) | Content::Localization { generators, .. } => {
                submodule(generators)
            }
            Content::Primes { primes, .. } => {
                list(primes.iter().map(|it| ideal(&it.prime)).collect())
            }
            Content::Decomposition(components) => list(components.iter().map(pair).collect()),
        }
    }

    /// Whether the ring is localized at the origin. The error is for one that `system` cannot have.
    fn is_local(&self, system: &str) -> Result<bool, String> {
        let Input { local_variables, variables, relations, .. } = self.input;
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
