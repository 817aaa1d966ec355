//! The request `lasker/result`: all that is known of a value, for a client's own view of it.

use lasker_analysis::builtins::Type;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::Result;

use super::display::pass_count;
use super::sites::{Site, Target};
use crate::answer::partial::Partial;
use crate::answer::{Answer, Content, Subject, reading, source};
use crate::lsp::Server;
use crate::lsp::snapshot::View;
use crate::values::Holds;

impl Server {
    pub(in crate::lsp) async fn result(&self, target: Target) -> Result<Option<Value>> {
        let uri = target.uri.clone();
        self.read(&uri, move |server, view| {
            Some(server.report(view, &server.find_site(view, &target)?))
        })
        .await
    }

    fn report(&self, view: &View, site: &Site) -> Value {
        let known = self.known(view, site);
        let picture = self.picture(view);
        let is_module = known.subject.as_ref().map_or_else(
            || {
                matches!(site.ty, Type::Module | Type::Matrix | Type::Vector)
                    || matches!(site.holds(view, &picture), Some(Holds::Module | Holds::Columns))
            },
            |subject| subject.is_module,
        );
        let mut report = json!({
            "target": site.target(view),
            "kind": if is_module { "module" } else { "ideal" },
            "ring": known.subject.as_ref().map(|subject| subject.short_ring()),
            "running": !self.jobs_at(view, site).is_empty(),
            "error": known.problem.as_ref().map(|problem| &problem.message),
            "errorWasAsked": known.problem.as_ref().is_some_and(|problem| problem.was_asked),
            "evaluator": known.subject.as_ref().map(|subject| subject.evaluator()),
            "offeredEvaluator": self.evaluators(view, site).0,
            "arbitrary": known.subject.as_ref().is_some_and(|subject| subject.arbitrary.is_some()),
            "notes": known.subject.as_ref().map(|subject| subject.notes()).unwrap_or_default(),
            "summary": known.summary(),
            "markdown": known.page(true),
            "pass": known.shown_pass(),
            "passCount": pass_count(view, site, &known, &picture),
            "passes": known.passes.rows(),
            "partial": known.partial.as_deref().map(known_so_far),
            "decomposition": null,
            "hull": null,
        });
        let mut localizations = Vec::new();
        for (subject, answer) in known.subject.iter().cycle().zip(known.in_order()) {
            match answer.content {
                Content::Decomposition(_) => report["decomposition"] = described(subject, answer),
                Content::Primes { .. } => {}
                Content::Hull(_) => report["hull"] = described(subject, answer),
                Content::Localization { .. } => localizations.push(described(subject, answer)),
            }
        }
        report["localizations"] = localizations.into();
        report
    }
}

fn known_so_far(partial: &Partial) -> Value {
    let mut value = json!(partial);
    value["summary"] = partial.line().into();
    for (index, found) in partial.primes.iter().enumerate() {
        let prime = &mut value["primes"][index];
        prime["primeLatex"] = source::latex_generated_by(&found.prime).into();
        prime["primaryLatex"] = found.primary.as_deref().map(source::latex_generated_by).into();
    }
    value
}

fn described(subject: &Subject, answer: &Answer) -> Value {
    let mut value = match &answer.content {
        Content::Primes { primes, .. } => json!({"primes": primes}),
        Content::Hull(generators) => json!({"generators": generators}),
        Content::Localization { at, generators } => json!({"at": at, "generators": generators}),
        Content::Decomposition(components) => {
            let types = reading::types(components).into_iter().map(|it| {
                json!({
                    "dim": it.dim,
                    "degree": it.degree.map(exact),
                    "lengthMultiplicity": it.length_multiplicity.map(exact),
                    "embedded": it.embedded,
                    "count": it.count,
                })
            });
            let components = components.iter().map(|component| {
                json!({
                    "prime": component.prime,
                    "primary": component.primary,
                    "primeLatex": source::latex_generated_by(&component.prime),
                    "primaryLatex": source::latex_primary(subject, component),
                    "dim": component.dim,
                    "degree": component.degree.map(exact),
                    "multiplicity": exact(component.multiplicity),
                    "lengthMultiplicity": component.length_multiplicity.map(exact),
                    "embedded": component.embedded,
                    "contains": component.contains,
                    "conjugates": component.conjugates.map(exact),
                    "power": component.power,
                })
            });
            json!({"components": components.collect::<Vec<_>>(), "types": types.collect::<Vec<_>>()})
        }
    };
    value["remarks"] = reading::remarks(subject, &answer.content).into();
    value["certified"] = answer.is_certified().into();
    value["notCertified"] = answer.certificate.obstacle().into();
    value["method"] = answer.method.name().into();
    value["seconds"] = answer.seconds.into();
    value["latex"] = source::latex(subject, answer).into();
    value["singular"] =
        source::singular(subject, answer, &source::suggested_name(subject, answer)).into();
    value
}

/// Editors read a number as floating point, so one that this would round is sent as its digits.
fn exact(number: u128) -> Value {
    match u64::try_from(number) {
        Ok(small) if small <= 1 << f64::MANTISSA_DIGITS => small.into(),
        _ => number.to_string().into(),
    }
}
