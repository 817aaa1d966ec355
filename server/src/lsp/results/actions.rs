//! The server's commands, and the code actions that offer them to clients without lenses.

use std::collections::{HashMap, HashSet};

use lasker_syntax::ast::{self, AstNode};
use lasker_syntax::{Parse, TextRange, TextSize};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::{
    CodeAction, CodeActionKind, Command, ExecuteCommandParams, Range, WorkspaceEdit,
};

use super::export::{NOT_COMPUTED, Part, Selection, no_component};
use super::sites::{Site, Target};
use crate::answer::export::Language;
use crate::answer::{Answer, Content, Subject, notation, source, summary};
use crate::compute::Operation;
use crate::lsp::Server;
use crate::lsp::snapshot::View;
use crate::lsp::transport::refusal;

pub(super) const DECOMPOSE: &str = "lasker.decompose";
pub(super) const HULL: &str = "lasker.hull";
pub(super) const LOCALIZE: &str = "lasker.localize";
pub(super) const CANCEL: &str = "lasker.cancel";
const INSERT: &str = "lasker.insert";
pub(in crate::lsp) const COMMANDS: [&str; 5] = [DECOMPOSE, HULL, LOCALIZE, CANCEL, INSERT];

/// A `source` action lights no bulb beside every ideal, where the lenses already are.
const COMPUTE: CodeActionKind = CodeActionKind::new("source.compute");
const WRITE: CodeActionKind = CodeActionKind::new("refactor.insert");
pub(in crate::lsp) const ACTION_KINDS: [CodeActionKind; 2] = [COMPUTE, WRITE];

/// What a command's argument may have beside its target.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Options {
    at: Option<String>,
    job: Option<u64>,
    /// Whether a decomposition is to count the conjugate components.
    absolute: bool,
}

pub(super) fn parsed<T: DeserializeOwned>(argument: &Value) -> Result<T> {
    T::deserialize(argument)
        .map_err(|error| Error::invalid_params(format!("bad argument: {error}")))
}

impl Server {
    /// Runs `work` on the site that a client names.
    pub(in crate::lsp) async fn at_site<T: Send + 'static>(
        &self,
        target: Target,
        work: impl FnOnce(&Self, &View, &Site) -> T + Send + 'static,
    ) -> Result<T> {
        let missing = match &target.name {
            Some(name) => {
                format!("there is no ideal or module `{name}` with a value in an open document")
            }
            None => "there is no ideal or module with a value in this document".to_owned(),
        };
        let uri = target.uri.clone();
        let found = self
            .read(&uri, move |server, view| {
                Some(work(server, view, &server.find_site(view, &target)?))
            })
            .await?;
        found.ok_or_else(|| Error::invalid_params(missing))
    }

    pub(in crate::lsp) async fn execute(&self, params: ExecuteCommandParams) -> Result<()> {
        let argument =
            params.arguments.into_iter().find(|argument| !argument.is_null()).unwrap_or(json!({}));
        let options: Options = parsed(&argument)?;
        // Commands take effect in the order in which they came: a cancel follows its job.
        let _turn = self.commands.lock().await;
        let operation =
            match (&*params.command, options.at.clone().filter(|at| !at.trim().is_empty())) {
                (DECOMPOSE, _) => Operation::Decompose,
                (HULL, _) => Operation::Hull,
                (LOCALIZE, Some(at)) => Operation::Localize(at),
                (LOCALIZE, None) => return self.ask_where_to_localize(parsed(&argument)?).await,
                (CANCEL, _) => return self.cancel(&argument, options.job).await,
                (INSERT, _) => return self.insert(parsed(&argument)?, parsed(&argument)?).await,
                (other, _) => {
                    return Err(Error::invalid_params(format!("there is no command `{other}`")));
                }
            };
        let has_conjugates = options.absolute && operation == Operation::Decompose;
        self.start_job(parsed(&argument)?, operation, has_conjugates).await
    }

    async fn cancel(&self, argument: &Value, id: Option<u64>) -> Result<()> {
        if id.is_some() || argument.get("uri").is_none() {
            self.cancel_jobs(|job| id.is_none_or(|id| job.id == id));
            self.state().documents.cancel_runs(|_| id.is_none());
            return Ok(());
        }
        let target: Target = parsed(argument)?;
        let (view, name) = (self.state().documents.view(&target.uri), target.name.clone());
        let found = self.at_site(target, |server, view, site| server.jobs_at(view, site)).await;
        // The statement may have been deleted since its job began.
        self.cancel_jobs(|job| match &found {
            Ok(jobs) => jobs.iter().any(|found| found.id == job.id),
            Err(_) => {
                view.as_ref().is_some_and(|view| view.uri == job.document)
                    && name.as_ref().is_none_or(|name| *name == job.name)
            }
        });
        Ok(())
    }

    async fn insert(&self, target: Target, selection: Selection) -> Result<()> {
        if !self.abilities().has("/workspace/applyEdit") {
            return Err(refusal("this client does not accept edits from the server"));
        }
        let operation = selection.operation()?;
        let edit = self.at_site(target, move |server, view, site| {
            let known = server.known(view, site);
            let found = known.subject.as_ref().zip(known.answer(&operation));
            let (subject, answer) = found.ok_or_else(|| refusal(NOT_COMPUTED))?;
            let code = written(view.parse(), subject, &selection.of(answer), &selection)?;
            let (offset, insert) = placed(view.text(), site.statement, &code);
            view.edit(TextRange::empty(offset), &insert).ok_or_else(|| refusal(NOT_COMPUTED))
        });
        let (uri, edit) = edit.await??;
        let client = self.client.clone();
        tokio::spawn(async move {
            client.apply_edit(WorkspaceEdit::new(HashMap::from([(uri, vec![edit])]))).await
        });
        Ok(())
    }

    pub(in crate::lsp) fn result_actions(&self, view: &View, range: Range) -> Vec<CodeAction> {
        let mut actions = Vec::new();
        let mut offer = |kind, command: Command| {
            actions.push(CodeAction {
                title: command.title.clone(),
                kind: Some(kind),
                command: Some(command),
                ..CodeAction::default()
            });
        };
        for site in &self.sites_at(view, range) {
            for command in self.offers(view, site, true) {
                // Helix, for one, cannot put a question to the user.
                if command.command == LOCALIZE && !self.abilities().has("/window/showMessage") {
                    for direct in self.localize_commands(view, site) {
                        offer(COMPUTE, direct);
                    }
                } else {
                    offer(COMPUTE, command);
                }
            }
            let (known, Some(target)) = (self.known(view, site), site.target(view)) else {
                continue;
            };
            if known.answer(&Operation::Decompose).is_some_and(may_split) {
                let (target, with) = target.asking(self.evaluators(view, site).0);
                let mut argument = json!(target);
                argument["absolute"] = true.into();
                let title = format!("Count the conjugate components of {}{with}", site.name);
                offer(COMPUTE, Command::new(title, DECOMPOSE.into(), Some(vec![argument])));
            }
            if !self.abilities().has("/workspace/applyEdit") {
                continue;
            }
            for answer in known.in_order() {
                let (what, at) = match &answer.content {
                    Content::Decomposition(_) => ("decomposition", None),
                    Content::Primes { .. } => continue,
                    Content::Hull(_) => ("hull", None),
                    Content::Localization { at, .. } => ("localization", Some(at)),
                };
                let place = at.map(|at| format!(" at {}", summary::place(at))).unwrap_or_default();
                for (format, words) in [("singular", "code"), ("latex", "LaTeX")] {
                    let argument = json!({"uri": target.uri, "position": target.position, "name": target.name, "range": target.range, "what": what, "at": at, "format": format});
                    let title = format!("Insert the {what} of {}{place} as {words}", site.name);
                    offer(WRITE, Command::new(title, INSERT.into(), Some(vec![argument])));
                }
            }
        }
        actions
    }
}

/// Whether a prime is not yet known to stay whole over the algebraic closure.
fn may_split(answer: &Answer) -> bool {
    let Content::Decomposition(components) = &answer.content else { return false };
    components.iter().any(|it| it.degree != Some(1) && it.conjugates.is_none())
}

fn written(
    parse: &Parse,
    subject: &Subject,
    answer: &Answer,
    selection: &Selection,
) -> Result<String> {
    let answer = match selection.format {
        Language::Singular => &unshadowed(parse, subject, answer),
        Language::Latex => answer,
        _ => return Err(Error::invalid_params("only code and LaTeX go into a script")),
    };
    let only = match (selection.part, &answer.content) {
        (Part::Component(index), Content::Decomposition(components)) => {
            Some((index + 1, components.get(index).ok_or_else(|| no_component(index))?))
        }
        _ => None,
    };
    let stem = source::suggested_name(subject, answer);
    Ok(match (selection.format, only) {
        (Language::Latex, None) => format!("// ${}$", source::latex(subject, answer)),
        (Language::Latex, Some((_, it))) => format!("// ${}$", source::latex_primary(subject, it)),
        (_, None) => source::singular(subject, answer, &unused_name(parse.text(), &stem)),
        (_, Some((number, component))) => {
            let stem = format!("{}_component{number}", source::stem(subject));
            source::singular_component(subject, component, &unused_name(parse.text(), &stem))
        }
    })
}

fn unused_name(script: &str, stem: &str) -> String {
    let taken: HashSet<_> = lasker_syntax::tokenize(script)
        .map(|token| &script[token.range])
        .filter(|word| word.starts_with(stem))
        .collect();
    let mut names =
        [stem.to_owned()].into_iter().chain((2..).map(|number| format!("{stem}{number}")));
    names.find(|name| !taken.contains(name.as_str())).unwrap_or_default()
}

/// A declared name wins over a ring's variable, so where the script has one, this writes `var(2)`.
fn unshadowed(parse: &Parse, subject: &Subject, answer: &Answer) -> Answer {
    let declarations = parse.tree().syntax().descendants().filter_map(ast::Declaration::cast);
    let declarators =
        declarations.flat_map(|declaration| declaration.declarators().collect::<Vec<_>>());
    let declared: HashSet<_> =
        declarators.filter_map(|it| Some(it.name()?.text().to_owned())).collect();
    let shadowed = subject.variables.iter().zip(1..).filter(|(name, _)| declared.contains(*name));
    let spellings =
        shadowed.map(|(name, number)| (name.clone(), format!("var({number})"))).collect();
    let mut answer = answer.clone();
    answer.content.lists().flatten().for_each(|it| *it = notation::renamed(it, &spellings));
    answer
}

/// `code` on lines of its own after `statement`: below a trailing comment, but before any other
/// statement, which might change the ring.
fn placed(script: &str, statement: TextRange, code: &str) -> (TextSize, String) {
    let line = script[..statement.start().into()].rsplit('\n').next().unwrap_or_default();
    let indent = &line[..line.len() - line.trim_start().len()];
    let insert = format!("\n{code}").replace('\n', &format!("\n{indent}"));
    let rest = script[statement.end().into()..].split('\n').next().unwrap_or_default();
    match rest.trim().is_empty() || rest.trim().starts_with("//") {
        true => (statement.end() + TextSize::of(rest), insert),
        false => (statement.end(), insert + "\n"),
    }
}
