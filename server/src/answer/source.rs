//! An answer as source text to keep: Singular code, or LaTeX.

use super::{Answer, Content, Subject, each, notation};

const WIDTH: usize = 100;

/// The name under which `singular` declares an answer, unless the script already has it.
pub(crate) fn suggested_name(subject: &Subject, answer: &Answer) -> String {
    let stem: String =
        subject.name.chars().filter(|c| c.is_ascii_alphanumeric() || "@_".contains(*c)).collect();
    stem + match &answer.content {
        Content::Decomposition(_) => "_components",
        Content::Hull(_) => "_hull",
        Content::Localization { .. } => "_local",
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

/// A declaration of `name`. A decomposition is a list of pairs (primary, prime), as
/// `primdecGTZ` returns it.
pub(crate) fn singular(subject: &Subject, answer: &Answer, name: &str) -> String {
    let kind = subject.kind();
    match &answer.content {
        Content::Hull(generators) | Content::Localization { generators, .. } => {
            format!("{kind} {name} = {};", filled(generators, "  "))
        }
        Content::Decomposition(components) if components.is_empty() => format!("list {name};"),
        Content::Decomposition(components) => {
            let pairs = components.iter().map(|component| {
                let (primary, prime) =
                    (filled(&component.primary, "    "), filled(&component.prime, "    "));
                let gap = if primary.len() + prime.len() > WIDTH - 30 { "\n    " } else { " " };
                format!("\n  list({kind}({primary}),{gap}ideal({prime}))")
            });
            format!("list {name} = list({});", pairs.collect::<Vec<_>>().join(","))
        }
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
