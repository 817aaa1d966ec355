//! An answer as source text to keep: Singular code, or LaTeX.

use super::{Answer, Content, ShownComponent, Subject, each, notation};

const WIDTH: usize = 100;

/// The name under which `singular` declares an answer, unless the script already has it.
pub(crate) fn suggested_name(subject: &Subject, answer: &Answer) -> String {
    format!("{}_{}", stem(subject), suffix(answer))
}

/// The subject's name without indices in brackets, so that it can be continued.
pub(crate) fn stem(subject: &Subject) -> String {
    subject.name.chars().filter(|c| c.is_ascii_alphanumeric() || "@_".contains(*c)).collect()
}

pub(super) fn suffix(answer: &Answer) -> &'static str {
    match &answer.content {
        Content::Decomposition(_) => "components",
        Content::Primes { .. } => "primes",
        Content::Hull(_) => "hull",
        Content::Localization { .. } => "local",
    }
}

/// Generators joined by commas, in lines that are filled up to the width. The first begins
/// at `column`.
pub(super) fn filled(generators: &[String], mut column: usize, indent: &str) -> String {
    let mut text = String::new();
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
pub(super) fn submodule(subject: &Subject, generators: &[String], indent: &str) -> String {
    // Singular makes no module of the number 0.
    let inside = match generators {
        [] if subject.is_module => "[0]".into(),
        _ => filled(generators, WIDTH / 4, indent),
    };
    let plain = format!("{}({inside})", subject.kind());
    match loses_rank(subject, generators) {
        true => format!("module(matrix({plain}, {}, {}))", subject.rank, generators.len().max(1)),
        false => plain,
    }
}

pub(super) fn declaration(subject: &Subject, name: &str, generators: &[String]) -> String {
    let value = match loses_rank(subject, generators) {
        true => submodule(subject, generators, "  "),
        false => filled(generators, WIDTH / 4, "  "),
    };
    format!("{} {name} = {value};", subject.kind())
}

pub(super) fn ideal(generators: &[String]) -> String {
    format!("ideal({})", filled(generators, WIDTH / 4, "    "))
}

pub(super) fn pair(subject: &Subject, primary: &[String], prime: &[String]) -> String {
    let (primary, prime) = (submodule(subject, primary, "    "), ideal(prime));
    let gap = if primary.len() + prime.len() > WIDTH - 16 { "\n    " } else { " " };
    format!("list({primary},{gap}{prime})")
}

pub(super) fn list(name: &str, entries: &[String]) -> String {
    match entries.is_empty() {
        true => format!("list {name};"),
        false => format!("list {name} = list(\n  {});", entries.join(",\n  ")),
    }
}

/// A declaration of `name`. A decomposition is a list of pairs (primary, prime), as
/// `primdecGTZ` returns it.
pub(crate) fn singular(subject: &Subject, answer: &Answer, name: &str) -> String {
    let entries: Vec<_> = match &answer.content {
        Content::Hull(generators) | Content::Localization { generators, .. } => {
            return declaration(subject, name, generators);
        }
        Content::Primes { primes, .. } => primes.iter().map(|it| ideal(&it.prime)).collect(),
        Content::Decomposition(components) => {
            components.iter().map(|it| pair(subject, &it.primary, &it.prime)).collect()
        }
    };
    list(name, &entries)
}

/// A declaration of `name` as the pair of one component and its prime.
pub(crate) fn singular_component(
    subject: &Subject,
    component: &ShownComponent,
    name: &str,
) -> String {
    format!("list {name} = {};", pair(subject, &component.primary, &component.prime))
}

/// `\langle x^{2}, y \rangle`
pub(crate) fn latex_generated_by(generators: &[String]) -> String {
    format!("\\langle {} \\rangle", each(generators, notation::latex).join(", "))
}

/// The primary submodule of a component, as a power of its prime if it is one.
pub(crate) fn latex_primary(subject: &Subject, component: &ShownComponent) -> String {
    match component.shown_power() {
        Some(power) => latex_power(subject, &latex_generated_by(&component.prime), power),
        None => latex_generated_by(&component.primary),
    }
}

/// F is the free module.
pub(super) fn latex_power(subject: &Subject, prime: &str, power: u32) -> String {
    format!("{prime}^{{{power}}}{}", if subject.is_module { " F" } else { "" })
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
            let components = components.iter().map(|component| latex_primary(subject, component));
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
