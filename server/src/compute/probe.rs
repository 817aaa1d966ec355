//! Names a value that is not simply a variable after a statement of the top level.

use lasker_analysis::builtins::Type;
use lasker_analysis::slices::{Slices, Spot, SpotKind, Write};
use lasker_interp::{Selector, Target};
use lasker_project::Stamps;
use lasker_syntax::ast::{Expr, Stmt};
use serde::{Deserialize, Serialize};

use super::{Cause, Fault, Request, host_for, singular};
use crate::wording::clipped;

/// A spot is given by its first byte.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Probe {
    /// What a spot gives this name, each time that it runs.
    Written { spot: usize, name: String },
    /// A piece of a spot, each time that it is about to run.
    Selected { spot: usize, phrase: Phrase },
    /// Just one pass of those.
    OnePass(Box<Probe>, u64),
    /// Each value that a name gets in loops and procedures; by default the last such ideal or module.
    Passes(Option<String>),
    /// An expression at the end of the script.
    AtEnd(String),
}

/// A [`lasker_interp::Phrase`] that can be sent to a worker.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Phrase {
    pub(crate) text: String,
    pub(crate) call: Option<(String, String)>,
}

/// What is looked at in the spots of a probe.
pub(super) enum Sought {
    Written(String),
    Selected(lasker_interp::Phrase),
}

impl From<&Phrase> for lasker_interp::Phrase {
    fn from(phrase: &Phrase) -> Self {
        Self::new(phrase.text.clone(), phrase.call.clone())
    }
}

impl Probe {
    /// The spots that it is about, in the order of the text.
    pub(super) fn resolve<'a>(&self, slices: &'a Slices) -> Result<(Vec<&'a Spot>, Sought), Fault> {
        let at = |start: usize| Vec::from_iter(slices.spot_at(start));
        match self {
            Self::Written { spot, name } => Ok((at(*spot), Sought::Written(name.clone()))),
            Self::Selected { spot, phrase } => Ok((at(*spot), Sought::Selected(phrase.into()))),
            Self::OnePass(probe, _) => probe.resolve(slices),
            Self::Passes(name) => {
                let name = name.clone().map_or_else(|| last_with_passes(slices), Ok)?;
                Ok((writers(slices, &name)?, Sought::Written(name)))
            }
            Self::AtEnd(_) => Ok((Vec::new(), Sought::Written(String::new()))),
        }
    }

    /// Has Singular run a script at whose end a variable has the value.
    pub(super) fn evaluate_in_singular(
        &self,
        request: &Request,
        seen: &mut Stamps,
    ) -> Result<(Target, String), Fault> {
        const VARIABLE: &str = "lasker_value";
        let source = &*request.source;
        let slices =
            lasker_interp::slices_on(&lasker_syntax::parse(source), &mut host_for(request));
        let top_level = |start: usize| slices.spot_at(start).filter(|spot| !spot.is_nested);
        let (end, expression, name) = match self {
            Self::Written { spot, name } if top_level(*spot).is_some() => {
                (top_level(*spot).map_or(0, |spot| spot.range.end), None, name.as_str())
            }
            Self::Selected { spot, phrase }
                if top_level(*spot).is_some() && phrase.call.is_none() =>
            {
                (*spot, Some(&phrase.text), VARIABLE)
            }
            Self::AtEnd(expression) => {
                let last = slices.steps().filter_map(|step| step.statement).last();
                (last.map_or(0, |last| last.end), Some(expression), VARIABLE)
            }
            _ => {
                let message =
                    "Singular as the evaluator gives no values inside loops, procedures and calls";
                return Err(Fault::new(Cause::Singular, message));
            }
        };
        let declaration = expression.map(|it| format!("\n;{} {VARIABLE} = {it}\n;", type_for(it)));
        let request = Request {
            source: (source[..end].to_owned() + &declaration.unwrap_or_default()).into(),
            selector: Selector::Named(name.into()),
            probe: None,
            ..request.clone()
        };
        let (mut target, digest) = singular::evaluate(&request, seen)
            .map_err(|fault| Fault { span: fault.span.filter(|span| span.end <= end), ..fault })?;
        if let Some(expression) = expression {
            target.name = clipped(expression.trim(), usize::MAX);
        }
        Ok((target, digest))
    }
}

/// A `def` takes any one value, but no list of them.
fn type_for(expression: &str) -> &'static str {
    let parse = lasker_syntax::parse(&format!("{expression}\n;"));
    let Some(Stmt::Expr(list)) = parse.tree().statements().next() else { return "def" };
    match list.expressions().count() {
        0 | 1 => "def",
        _ if list.expressions().any(|it| matches!(it, Expr::Vector(_))) => "module",
        _ => "ideal",
    }
}

fn identifier(name: &str) -> &str {
    name.split('(').next().unwrap_or(name)
}

/// How well a write stands for "a pass", the best first: it replaces the value in a loop or a
/// procedure; it takes an argument, or changes a part there; it stands at the top level.
fn rank(spot: &Spot, write: &Write) -> u8 {
    match spot.is_nested {
        true if write.is_whole && spot.kind != SpotKind::Parameter => 0,
        true => 1,
        false => 2,
    }
}

fn all_writes(slices: &Slices) -> impl Iterator<Item = (&Spot, &Write)> + Clone {
    let reached = slices.spots().iter().filter(|spot| !slices.steps_through(spot).is_empty());
    reached.flat_map(|spot| spot.writes.iter().map(move |write| (spot, write)))
}

fn writers<'a>(slices: &'a Slices, name: &str) -> Result<Vec<&'a Spot>, Fault> {
    let writes =
        all_writes(slices).filter(|(_, write)| identifier(&write.name) == identifier(name));
    let Some(best) = writes.clone().map(|(spot, write)| rank(spot, write)).min() else {
        return Err(Fault::new(Cause::NoTarget, format!("the script gives `{name}` no value")));
    };
    Ok(writes.filter(|(spot, write)| rank(spot, write) == best).map(|(spot, _)| spot).collect())
}

fn last_with_passes(slices: &Slices) -> Result<String, Fault> {
    let writes = all_writes(slices).filter(|(_, it)| matches!(it.ty, Type::Ideal | Type::Module));
    let best = writes.min_by_key(|(spot, it)| (rank(spot, it), usize::MAX - it.name_range.start));
    best.map(|(_, write)| write.name.clone()).ok_or_else(|| {
        Fault::new(
            Cause::NoTarget,
            "the script declares no ideal or module; choose one with --name",
        )
    })
}
