//! An answer as source text to keep: Singular code, or LaTeX.

use super::{Answer, Content, ShownComponent, Subject, each, notation};

const WIDTH: usize = 100;

/// The name under which `singular` declares an answer, unless the script already has it.
pub(crate) fn suggested_name(subject: &Subject, answer: &Answer) -> String {
    let stem: String =
        subject.name.chars().filter(|c| c.is_ascii_alphanumeric() || "@_".contains(*c)).collect();
    format!("{stem}_{}", suffix(answer))
}

pub(super) fn suffix(answer: &Answer) -> &'static str {
    match &answer.content {
        Content::Decomposition(_) => "components",
        Content::Primes { .. } => "primes",
        Content::Hull(_) => "hull",
        Content::Localization { .. } => "local",
    }
}

/// Generators joined by commas, in lines that are filled up to the width.
fn filled(generators: &[String], indent: &str) -> String {
    let mut text = String::new();
    let mut column = WIDTH / 4;
    for generator in each(generators, notation::spaced) {
        if !text.is_empty() && column + generator.len() > WIDTH {
            text.extend([",\n", indent]);
            column = indent.len();
        } else if !text.is_empty() {
            text.push_str(", ");
        }
        column += generator.len() + 2;
        text.push_str(&generator);
    }
    text
}

/// Whether Singular would give these vectors a lower rank, since all end in 0.
fn loses_rank(subject: &Subject, generators: &[String]) -> bool {
    subject.is_module
        && subject.rank > 1
        && generators.iter().all(|it| it.replace(' ', "").ends_with(",0]"))
}

/// An expression for a submodule of the subject's free module.
fn submodule(subject: &Subject, generators: &[String], indent: &str) -> String {
    let plain = format!("{}({})", subject.kind(), filled(generators, indent));
    match loses_rank(subject, generators) {
        true => format!("module(matrix({plain}, {}, {}))", subject.rank, generators.len().max(1)),
        false => plain,
    }
}

pub(super) fn declaration(subject: &Subject, name: &str, generators: &[String]) -> String {
    let value = match loses_rank(subject, generators) {
        true => submodule(subject, generators, "  "),
        false => filled(generators, "  "),
    };
    format!("{} {name} = {value};", subject.kind())
}

/// A declaration of `name`. A decomposition is a list of pairs (primary, prime), as
/// `primdecGTZ` returns it.
pub(crate) fn singular(subject: &Subject, answer: &Answer, name: &str) -> String {
    let prime = |generators: &[String]| format!("ideal({})", filled(generators, "    "));
    let pair = |component: &ShownComponent| {
        let primary = submodule(subject, &component.primary, "    ");
        let prime = prime(&component.prime);
        let gap = if primary.len() + prime.len() > WIDTH - 16 { "\n    " } else { " " };
        format!("list({primary},{gap}{prime})")
    };
    let entries: Vec<_> = match &answer.content {
        Content::Hull(generators) | Content::Localization { generators, .. } => {
            return declaration(subject, name, generators);
        }
        Content::Primes { primes, .. } => primes.iter().map(|it| prime(&it.prime)).collect(),
        Content::Decomposition(components) => components.iter().map(pair).collect(),
    };
    match entries.is_empty() {
        true => format!("list {name};"),
        false => format!("list {name} = list(\n  {});", entries.join(",\n  ")),
    }
}

/// `\langle x^{2}, y \rangle`
pub(crate) fn latex_generated_by(generators: &[String]) -> String {
    format!("\\langle {} \\rangle", each(generators, notation::latex).join(", "))
}

/// An equation for math mode.
pub(crate) fn latex(subject: &Subject, answer: &Answer) -> String {
    let name = notation::latex(&subject.name);
    match &answer.content {
        Content::Hull(generators) => {
            format!("\\operatorname{{hull}}({name}) = {}", latex_generated_by(generators))
        }
        Content::Localization { at, generators } => {
            format!("{name}_{{[{}]}} = {}", notation::latex(at), latex_generated_by(generators))
        }
        Content::Primes { primes, .. } => {
            primes.iter().map(|it| latex_generated_by(&it.prime)).collect::<Vec<_>>().join(", ")
        }
        Content::Decomposition(components) if components.is_empty() => {
            format!("{name} = \\text{{{}}}", subject.is_everything())
        }
        Content::Decomposition(components) => {
            let components =
                components.iter().map(|component| latex_generated_by(&component.primary));
            format!("{name} = {}", components.collect::<Vec<_>>().join(" \\cap "))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::samples;
    use super::*;

    #[test]
    fn a_decomposition_as_code_and_as_latex() {
        let (subject, answer) = (samples::subject(), samples::decomposition());
        assert_eq!(
            singular(&subject, &answer, &suggested_name(&subject, &answer)),
            "list I_components = list(\n  list(ideal(x), ideal(x)),\n  list(ideal(x^2, y), ideal(x, y)));"
        );
        assert_eq!(
            latex(&subject, &answer),
            r"I = \langle x \rangle \cap \langle x^{2}, y \rangle"
        );
    }
}
