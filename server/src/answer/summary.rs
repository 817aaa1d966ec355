//! An answer in one short line, for inlay hints and headings.

use super::{Answer, Content, ShownComponent, Subject, each, notation};
use crate::wording::{clipped, counted};

/// The most characters of mathematics that a line spells out.
const WIDTH: usize = 48;

/// `(x², y)`
pub(crate) fn generated_by(generators: &[String]) -> String {
    format!("({})", each(generators, notation::unicode).join(", "))
}

/// The primary submodule of a component: `(x², y)`, or `(x, y)³`. F is the free module.
pub(super) fn primary(subject: &Subject, component: &ShownComponent) -> String {
    let Some(power) = component.shown_power() else { return generated_by(&component.primary) };
    let free_module = if subject.is_module { "F" } else { "" };
    generated_by(&component.prime) + &notation::unicode(&format!("^{power}")) + free_module
}

/// A text about some generators, if they and it are short.
fn spelled_out<'a>(
    generators: impl Iterator<Item = &'a String>,
    text: impl FnOnce() -> String,
) -> Option<String> {
    let is_short = generators.map(String::len).sum::<usize>() <= 4 * WIDTH;
    is_short.then(text).filter(|text| text.chars().count() <= WIDTH)
}

/// `dim 3, 2 · 4 embedded`, with the dimensions of the isolated components.
fn shape(components: &[ShownComponent]) -> String {
    let isolated = components.iter().filter(|component| !component.embedded);
    let mut dims: Vec<_> = isolated.clone().map(|component| component.dim.to_string()).collect();
    dims.dedup();
    match components.len() - isolated.count() {
        0 => format!("dim {}", dims.join(", ")),
        embedded => format!("dim {} · {embedded} embedded", dims.join(", ")),
    }
}

/// `12 components · dim 3, 2 · 4 embedded`
pub(super) fn overview(subject: &Subject, components: &[ShownComponent]) -> String {
    match components {
        [] => format!("{} · no components", subject.is_everything()),
        [only] => {
            format!("{} · dim {}", if only.is_prime() { "prime" } else { "primary" }, only.dim)
        }
        all => format!("{} · {}", counted(all.len(), "component"), shape(components)),
    }
}

/// The ideal of a localization as the user wrote it: `P`, or `(x, y − 1)`.
pub(crate) fn place(at: &str) -> String {
    let at = at.trim();
    let is_name =
        at.starts_with(|c: char| c.is_ascii_uppercase()) && at.chars().all(char::is_alphanumeric);
    let text = clipped(&notation::unicode(&clipped(at, 4 * WIDTH)), WIDTH);
    if is_name { text } else { format!("({text})") }
}

/// What follows the answers in a hint, if the value is not simply the script's.
pub(crate) fn origin(subject: &Subject) -> &'static str {
    match (&subject.from_singular, &subject.arbitrary) {
        (Some(_), _) => " · value from Singular",
        (None, Some(_)) => " · rests on an arbitrary choice",
        (None, None) => "",
    }
}

pub(crate) fn line(subject: &Subject, answer: &Answer) -> String {
    let submodule = |generators: &Vec<String>| match spelled_out(generators.iter(), || {
        generated_by(generators)
    }) {
        Some(text) => format!(" = {text}"),
        None => format!(": {}", counted(generators.len(), "generator")),
    };
    let text = match &answer.content {
        Content::Primes { primes, .. } => counted(primes.len(), "prime"),
        Content::Hull(generators) => format!("hull{}", submodule(generators)),
        Content::Localization { at, generators } => {
            format!("at {}{}", place(at), submodule(generators))
        }
        Content::Decomposition(components) => {
            let shown = components.iter().flat_map(|it| match it.shown_power() {
                Some(_) => &it.prime,
                None => &it.primary,
            });
            let each = components.iter().map(|component| primary(subject, component));
            match spelled_out(shown, || each.collect::<Vec<_>>().join(" ∩ ")) {
                Some(text) if components.len() > 1 => format!("= {text} · {}", shape(components)),
                _ => overview(subject, components),
            }
        }
    };
    let text = text + &over_the_closure(&answer.content).unwrap_or_default();
    if answer.is_certified() { text + " ✓" } else { text }
}

/// How many components there are over the algebraic closure, if they are counted.
fn over_the_closure(content: &Content) -> Option<String> {
    let Content::Decomposition(components) = content else { return None };
    let count = components.iter().map(|component| component.conjugates).sum::<Option<u128>>()?;
    (count > 0).then(|| format!(" · {count} over the algebraic closure"))
}

#[cfg(test)]
mod tests {
    use super::super::{CertificateState, samples};
    use super::*;

    #[test]
    fn short_answers_are_spelled_out_and_long_ones_counted() {
        let (subject, mut answer) = (samples::subject(), samples::decomposition());
        assert_eq!(line(&subject, &answer), "= (x) ∩ (x², y) · dim 1 · 1 embedded ✓");
        answer.certificate = CertificateState::NotTried;
        if let Content::Decomposition(components) = &mut answer.content {
            components[0].primary = vec!["x^9+y^9".into(); 9];
        }
        assert_eq!(line(&subject, &answer), "2 components · dim 1 · 1 embedded");
        answer.content = Content::Decomposition(Vec::new());
        assert_eq!(line(&subject, &answer), "the unit ideal · no components");
    }
}
