//! The letters and exponents of a monomial in the short form.

use lasker_syntax::{TextRange, TextSize};

/// A monomial in the short form, such as `3x2y`, in its parts.
pub(super) struct ShortMonomial<'a> {
    pub(super) coefficient: &'a str,
    pub(super) factors: Vec<Factor<'a>>,
}

pub(super) struct Factor<'a> {
    start: usize,
    pub(super) letter: &'a str,
    pub(super) exponent: &'a str,
}

pub(super) fn short_factors(text: &str) -> ShortMonomial<'_> {
    // The `e` of `1.5e-3x` belongs to the coefficient.
    let first = text.rfind(['+', '-']).unwrap_or(0);
    let is_letter = |character: char| character.is_ascii_alphabetic() || character == '@';
    let factors: Vec<_> = (text.match_indices(is_letter).filter(|&(start, _)| start >= first))
        .map(|(start, letter)| {
            let digits = text[start + 1..].bytes().take_while(u8::is_ascii_digit).count();
            Factor { start, letter, exponent: &text[start + 1..][..digits] }
        })
        .collect();
    ShortMonomial {
        coefficient: &text[..factors.first().map_or(text.len(), |first| first.start)],
        factors,
    }
}

impl ShortMonomial<'_> {
    /// The long form, such as `3*x^2*y`, with each letter spelled by `spell`.
    pub(super) fn product(&self, spell: impl Fn(&str) -> String) -> String {
        let powers = self.factors.iter().map(|factor| match factor.exponent {
            "" => spell(factor.letter),
            exponent => format!("{}^{exponent}", spell(factor.letter)),
        });
        let coefficient =
            Some(self.coefficient.to_owned()).filter(|coefficient| !coefficient.is_empty());
        coefficient.into_iter().chain(powers).collect::<Vec<_>>().join("*")
    }
}

impl Factor<'_> {
    pub(super) fn range(&self, monomial: TextRange) -> TextRange {
        TextRange::at(monomial.start() + TextSize::new(self.start as u32), TextSize::new(1))
    }
}
