//! The request `lasker/export`: a result, or a part of it, as a text for another system.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, Result};

use super::actions::parsed;
use super::sites::Target;
use crate::answer::export::{Export, Language};
use crate::answer::{Answer, Evaluator, Subject};
use crate::compute::Operation;
use crate::lsp::Server;
use crate::lsp::transport::refusal;

pub(super) const NOT_COMPUTED: &str = "that result is not computed for the present value";

/// Which result of a target is meant, and how it is to be written.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Selection {
    what: What,
    at: Option<String>,
    pub(super) part: Part,
    pub(super) format: Language,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "lowercase")]
enum What {
    #[default]
    Decomposition,
    Hull,
    Localization,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Part {
    #[default]
    All,
    Primes,
    /// By its index from 0.
    #[serde(untagged)]
    Component(usize),
}

impl Selection {
    pub(super) fn operation(&self) -> Result<Operation> {
        match (&self.what, self.part) {
            (What::Decomposition, _) => Ok(Operation::Decompose),
            (What::Hull, Part::All) => Ok(Operation::Hull),
            (What::Localization, Part::All) => {
                Ok(Operation::Localize(self.at.clone().unwrap_or_default()))
            }
            _ => Err(Error::invalid_params("only a decomposition has parts")),
        }
    }

    /// The answer, or the list of its primes if that is meant.
    pub(super) fn of(&self, answer: &Answer) -> Answer {
        match answer.content.primes().filter(|_| self.part == Part::Primes) {
            Some(content) => Answer { content, ..answer.clone() },
            None => answer.clone(),
        }
    }

    fn written(&self, subject: &Subject, answer: &Answer) -> Result<String> {
        let answer = self.of(answer);
        let mut export = Export::new(subject, &answer).ok_or_else(|| refusal(NOT_COMPUTED))?;
        if let Part::Component(index) = self.part {
            export = export.confined_to(index).ok_or_else(|| no_component(index))?;
        }
        export.written_in(self.format).map_err(|why| refusal(&why))
    }
}

pub(super) fn no_component(index: usize) -> Error {
    Error::invalid_params(format!("there is no component with the index {index}"))
}

impl Server {
    pub(in crate::lsp) async fn export(&self, argument: Value) -> Result<Value> {
        let (target, selection): (Target, Selection) = (parsed(&argument)?, parsed(&argument)?);
        let (operation, format) = (selection.operation()?, selection.format);
        let text = match format {
            Language::Proof => self.proof(target, operation, selection.part).await?,
            _ => {
                let write = self.at_site(target, move |server, view, site| {
                    let known = server.known(view, site);
                    let found = known.subject.as_ref().zip(known.answer(&operation));
                    let (subject, answer) = found.ok_or_else(|| refusal(NOT_COMPUTED))?;
                    selection.written(subject, answer)
                });
                write.await??
            }
        };
        Ok(json!({"text": text, "extension": format.extension()}))
    }

    /// The witnesses come from the engine's own form of an answer, so a worker computes that again.
    async fn proof(&self, target: Target, operation: Operation, part: Part) -> Result<String> {
        let operation = match part {
            Part::All => operation,
            Part::Primes => Operation::Primes { are_all: true },
            Part::Component(_) => {
                return Err(Error::invalid_params("a proof is about all components together"));
            }
        };
        let is_from_singular = self
            .at_site(target.clone(), |server, view, site| {
                server.known(view, site).is_from_singular()
            })
            .await?;
        if is_from_singular && target.evaluator != Some(Evaluator::Singular) {
            return Err(refusal(
                "this value is Singular's, and its proof needs Singular to run again",
            ));
        }
        self.proof_script(target, operation).await
    }
}
