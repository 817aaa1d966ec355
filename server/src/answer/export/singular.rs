//! A script for Singular, which declares the ring, the input and the answer.

use super::Export;
use super::names::{Names, flattened};
use crate::answer::input::Input;
use crate::answer::{Answer, Content, Subject, notation, source};

fn legal(name: &str) -> String {
    let is_stand_in = name.starts_with("var(") || name.starts_with("par(");
    if notation::is_plain_name(name) && !is_stand_in { name.into() } else { flattened(name, "_") }
}

/// Singular has room for this exponent in every ring.
const SURE_EXPONENT: u64 = (1 << 15) - 1;
/// Room beyond the largest exponent, for the products that any work with the answer forms.
const HEADROOM: u64 = 4;

pub(super) struct Script {
    pub(super) text: String,
    /// With all that the text declares.
    pub(super) names: Names,
    /// Under its name in the text.
    pub(super) subject: Subject,
    /// The name of the answer.
    pub(super) result: String,
}

impl Script {
    pub(super) fn new(export: &Export) -> Self {
        let Export { subject, input, answer, only } = *export;
        let mut names = Names::new(input, legal, '_');
        let subject = Subject { name: names.fresh(&subject.name), ..subject.clone() };
        let result = names.fresh(&format!("{}_{}", source::stem(&subject), export.suffix()));
        let mut answer = Answer::clone(answer);
        answer.content.lists().for_each(|list| *list = names.generators(list));

        let largest = |list: &[String]| list.iter().map(|it| notation::largest_exponent(it)).max();
        let exponents = answer.content.lists().map(|list| largest(list));
        let exponent =
            exponents.chain([largest(&input.generators), largest(&input.relations)]).max();
        let mut text = export.comments("//", &names);
        text += &declare_ring(input, exponent.flatten().unwrap_or(1), &mut names);
        text += &source::declaration(&subject, &subject.name, &names.generators(&input.generators));
        let found = match (only, &answer.content) {
            (Some((number, _)), Content::Decomposition(components)) => {
                source::singular_component(&subject, &components[number - 1], &result)
            }
            _ => source::singular(&subject, &answer, &result),
        };
        Self { text: format!("{text}\n{found}\n"), names, subject, result }
    }
}

fn declare_ring(input: &Input, exponent: u64, names: &mut Names) -> String {
    let [ring, quotient] = ["r", "q"].map(|name| names.fresh(name));
    let size = input.field_size.to_string();
    let field = [vec![size], names.generators(&input.parameters)].concat().join(", ");
    let variables = names.generators(&input.variables).join(", ");
    let mut ordering = input.ordering.clone();
    let room = (exponent * HEADROOM).min(i32::MAX as u64);
    if room > SURE_EXPONENT && !ordering.contains("L(") {
        ordering += &format!(",L({room})");
    }
    let mut text = format!("ring {ring} = ({field}), ({variables}), ({ordering});\n");
    if let Some(minpoly) =
        input.minpoly.as_ref().filter(|_| input.field_size == input.characteristic)
    {
        text += &format!("minpoly = {};\n", names.generator(minpoly));
    }
    if !input.relations.is_empty() {
        let relations = names.generators(&input.relations).join(", ");
        text += &format!("qring {quotient} = std(ideal({relations}));\n");
    }
    text
}
