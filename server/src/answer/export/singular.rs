//! A script for Singular, which declares the ring, the input and the answer.

use super::Export;
use super::names::{Names, flattened};
use crate::answer::{Answer, Subject, notation, source};

fn legal(name: &str) -> String {
    let is_stand_in = name.starts_with("var(") || name.starts_with("par(");
    if notation::is_plain_name(name) && !is_stand_in { name.into() } else { flattened(name, "_") }
}

pub(crate) fn singular(export: &Export) -> String {
    let Export { subject, input, answer } = *export;
    let mut names = Names::new(input, legal, '_');
    let subject = Subject { name: names.fresh(&subject.name), ..subject.clone() };
    let result = names.fresh(&source::suggested_name(&subject, answer));
    let [ring, quotient] = ["r", "q"].map(|name| names.fresh(name));

    let size = input.field_size.to_string();
    let field = [vec![size], names.generators(&input.parameters)].concat().join(", ");
    let variables = names.generators(&input.variables).join(", ");
    let mut text = export.comments("//", &names);
    text += &format!("ring {ring} = ({field}), ({variables}), ({});\n", input.ordering);
    if let Some(minpoly) =
        input.minpoly.as_ref().filter(|_| input.field_size == input.characteristic)
    {
        text += &format!("minpoly = {};\n", names.generator(minpoly));
    }
    if !input.relations.is_empty() {
        let relations = names.generators(&input.relations).join(", ");
        text += &format!("qring {quotient} = std(ideal({relations}));\n");
    }
    let mut answer = Answer::clone(answer);
    answer.content.lists().for_each(|list| *list = names.generators(list));
    let input = source::declaration(&subject, &subject.name, &names.generators(&input.generators));
    format!("{text}{input}\n{}\n", source::singular(&subject, &answer, &result))
}
