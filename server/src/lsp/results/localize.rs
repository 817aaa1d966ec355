//! The ideals that are offered to localize at, and the question that asks for one.

use std::collections::HashMap;

use serde::Serialize;
use serde_json::json;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{Command, MessageActionItem, MessageType};

use super::actions::LOCALIZE;
use super::sites::{Site, Target};
use crate::answer::{Content, summary};
use crate::compute::Operation;
use crate::lsp::Server;
use crate::lsp::snapshot::View;
use crate::wording::clipped;

const LABEL_WIDTH: usize = 60;
/// More would crowd the menu of code actions.
const MAX_COMMANDS: usize = 20;

#[derive(Serialize)]
pub(in crate::lsp) struct Choice {
    label: String,
    detail: String,
    at: String,
}

impl Server {
    /// The request `lasker/localizationChoices`.
    pub(in crate::lsp) async fn localization_choices(&self, target: Target) -> Result<Vec<Choice>> {
        // The associated primes are worth a moment's wait, if nobody has looked for them yet.
        if let Some(plan) = self
            .at_site(target.clone(), |server, view, site| server.plan_unasked(view, site))
            .await?
        {
            self.run_unasked(plan).await;
        }
        self.at_site(target, |server, view, site| server.choices(view, site)).await
    }

    fn choices(&self, view: &View, site: &Site) -> Vec<Choice> {
        let known = self.known(view, site);
        let generated = |generators: &[String], detail| Choice {
            label: clipped(&summary::generated_by(generators), LABEL_WIDTH),
            detail,
            at: if generators.is_empty() { "0".into() } else { generators.join(", ") },
        };
        let mut choices = Vec::new();
        if let Some(Content::Decomposition(components)) =
            known.answer(&Operation::Decompose).map(|answer| &answer.content)
        {
            choices.extend(components.iter().map(|component| {
                let kind = if component.embedded { "embedded" } else { "minimal" };
                generated(&component.prime, format!("{kind} prime, dim {}", component.dim))
            }));
        }
        let origin = match &known.subject {
            Some(subject) => generated(&subject.variables, "the origin".into()),
            None => Choice {
                label: "maxideal(1)".into(),
                detail: "the origin".into(),
                at: "maxideal(1)".into(),
            },
        };
        match choices.iter_mut().find(|choice| choice.at == origin.at) {
            Some(prime) => prime.detail += ", the origin",
            None => choices.push(origin),
        }
        let others = view.sites().other_ideals(site).into_iter();
        choices.extend(others.map(|name| Choice {
            label: name.clone(),
            detail: "ideal of the script".into(),
            at: name,
        }));
        choices
    }

    /// A command for each of the first choices, which needs no question.
    pub(super) fn localize_commands(&self, view: &View, site: &Site) -> Vec<Command> {
        let Some(target) = site.target(view) else { return Vec::new() };
        let (target, with) = target.asking(self.evaluators(view, site).0);
        let command = |choice: Choice| {
            let mut argument = json!(target);
            argument["at"] = choice.at.into();
            let title =
                format!("Localize {}{with} at {} · {}", site.name, choice.label, choice.detail);
            Command::new(title, LOCALIZE.into(), Some(vec![argument]))
        };
        self.choices(view, site).into_iter().take(MAX_COMMANDS).map(command).collect()
    }

    /// Returns at once; the job starts when the user has chosen.
    pub(super) async fn ask_where_to_localize(&self, target: Target) -> Result<()> {
        let evaluator = target.evaluator;
        let Some(target) = self.at_site(target, |_, view, site| site.target(view)).await? else {
            return Ok(());
        };
        let server = self.clone();
        tokio::spawn(async move {
            if let Err(error) = server.ask_and_localize(Target { evaluator, ..target }).await {
                server.warn(format!("Cannot localize: {}", error.message));
            }
        });
        Ok(())
    }

    async fn ask_and_localize(&self, target: Target) -> Result<()> {
        let choices = self.localization_choices(target.clone()).await?;
        // The answer is only a title, and two long primes may begin alike.
        let titles: Vec<_> = (1..)
            .zip(&choices)
            .map(|(number, choice)| match choice.label.ends_with('…') {
                true => format!("{} · {} · no. {number}", choice.label, choice.detail),
                false => format!("{} · {}", choice.label, choice.detail),
            })
            .collect();
        let items = titles
            .iter()
            .map(|title| MessageActionItem { title: title.clone(), properties: HashMap::new() });
        let question = format!("Localize {} at", target.name.as_deref().unwrap_or_default());
        let chosen = self
            .client
            .show_message_request(MessageType::INFO, question, Some(items.collect()))
            .await?;
        match chosen.and_then(|chosen| titles.iter().position(|title| *title == chosen.title)) {
            Some(index) => {
                self.start_job(target, Operation::Localize(choices[index].at.clone()), false).await
            }
            None => Ok(()),
        }
    }
}
