//! A passage for a paper. Its formulas stand in the text, where LaTeX can break them into lines.

use super::Export;
use crate::answer::input::Input;
use crate::answer::{Content, ShownComponent, Subject, notation, reading, source};

fn listed(items: &[String]) -> String {
    items
        .iter()
        .map(|item| notation::latex(item))
        .collect::<Vec<_>>()
        .join(", ")
        .replace(", ", ",\\allowbreak ")
}

fn span(generators: &[String]) -> String {
    let inside = if generators.is_empty() { "0".into() } else { listed(generators) };
    format!("\\langle {inside} \\rangle")
}

fn ring(input: &Input) -> String {
    let field = |size| match size {
        0 => "\\mathbb{Q}".to_owned(),
        size => format!("\\mathbb{{F}}_{{{size}}}"),
    };
    let (prime_field, parameters) = (field(input.characteristic), listed(&input.parameters));
    let mut text = match &input.minpoly {
        _ if parameters.is_empty() => prime_field,
        None => format!("{prime_field}({parameters})"),
        Some(minpoly) => {
            format!("({prime_field}[{parameters}]/{})", span(std::slice::from_ref(minpoly)))
        }
    };
    let variables = reading::variable_list(&input.variables, notation::latex, "\\dots");
    text += &format!("[{}]", variables.replace(", ", ",\\allowbreak "));
    if input.local_variables > 0 {
        text += "_{>}";
    }
    if !input.relations.is_empty() {
        text += &format!("/{}", span(&input.relations));
    }
    text
}

pub(crate) fn latex(export: &Export) -> String {
    let Export { subject, input, answer, only } = *export;
    let name = notation::latex(&subject.name);
    let mut text = String::from("% This needs the packages amsmath and amssymb.\n");
    text.extend(
        reading::remarks(subject, &answer.content)
            .into_iter()
            .chain(subject.notes())
            .chain(answer.certificate.note())
            .map(|note| format!("% {note}\n")),
    );
    text += &format!("\\begin{{flushleft}}\nOver ${}$", ring(input));
    if input.local_variables > 0 {
        text += &format!(",\nthe localization for the ordering \\texttt{{{}}}", input.ordering);
    }
    let within = if subject.is_module {
        format!(", in the free module $F$ of rank {}", subject.rank)
    } else {
        String::new()
    };
    text += &format!("{within},\nlet ${name} = {}$.\n", span(&input.generators));
    let mut items = Vec::new();
    items.extend(only.map(|(number, component)| component_item(subject, component, number)));
    text += &match &answer.content {
        _ if only.is_some() => "One of its primary components, with its prime, is:".into(),
        Content::Hull(generators) => format!("Its equidimensional hull is ${}$.", span(generators)),
        Content::Localization { at, generators } => {
            format!(
                "Its localization at $\\langle {} \\rangle$ is ${}$.",
                notation::latex(at),
                span(generators)
            )
        }
        Content::Primes { primes, are_all } if !primes.is_empty() => {
            items.extend(primes.iter().zip(1..).map(|(it, number)| {
                let facts = facts(it.dim, it.embedded, it.conjugates);
                format!("$P_{{{number}}} = {}$, {facts}", span(&it.prime))
            }));
            format!("Its {} primes are:", if *are_all { "associated" } else { "minimal" })
        }
        Content::Decomposition(components) if !components.is_empty() => {
            let item = |(component, number)| component_item(subject, component, number);
            items.extend(components.iter().zip(1..).map(item));
            let all = match components.len() {
                1 => "Q_{1}".into(),
                2 => "Q_{1} \\cap Q_{2}".into(),
                3 => "Q_{1} \\cap Q_{2} \\cap Q_{3}".into(),
                count => format!("Q_{{1}} \\cap \\dots \\cap Q_{{{count}}}"),
            };
            format!(
                "Then ${name} = {all}$ is a minimal primary decomposition, where $Q_i$ is $P_i$-primary:"
            )
        }
        _ => format!("It is {}.", subject.is_everything()),
    };
    if !items.is_empty() {
        text +=
            &format!("\n\\begin{{itemize}}\n\\item {}\n\\end{{itemize}}", items.join("\n\\item "));
    }
    text + "\n\\end{flushleft}\n"
}

fn component_item(subject: &Subject, component: &ShownComponent, number: usize) -> String {
    let prime = format!("P_{{{number}}}");
    let equation = match component.shown_power() {
        _ if component.is_prime() => " = ".into(),
        Some(power) => format!(" = {}$, where $", source::latex_power(subject, &prime, power)),
        None => format!(" = {}$, \\\\\n  $", span(&component.primary)),
    };
    let facts = facts(component.dim, component.embedded, component.conjugates);
    format!("$Q_{{{number}}}{equation}{prime} = {}$, {facts}", span(&component.prime))
}

fn facts(dim: usize, is_embedded: bool, conjugates: Option<u128>) -> String {
    let place = if is_embedded { "embedded, " } else { "" };
    let conjugates = match conjugates {
        None => String::new(),
        Some(1) => ", absolutely irreducible".into(),
        Some(count) => format!(", with {count} conjugate components"),
    };
    format!("{place}of dimension {dim}{conjugates}")
}
