//! Characters that come from a paper, a web page or a terminal, and not from a keyboard.

use lasker_syntax::{SyntaxKind, SyntaxToken, TextRange};

use crate::check::Checker;
use crate::{Code, Diagnostic, Edit};

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

impl Checker<'_> {
    /// Explains the stray token at `range`. The finding may reach over further ones.
    pub(super) fn stray_text(&self, range: TextRange) -> Diagnostic {
        let token = self.parse.syntax().covering_element(range).into_token();
        let sign = token.as_ref().and_then(|it| it.text().chars().next()).unwrap_or_default();
        let pasted = |range, cause: &str, plain: &str| {
            let title =
                if plain.is_empty() { "Remove it".to_owned() } else { format!("Write `{plain}`") };
            Diagnostic::new(Code::PastedText, range, cause)
                .fix(title, [Edit::replace(range, plain)])
        };
        if let Some((cause, plain)) = look_alike(sign) {
            let code = u32::from(sign);
            let diagnostic =
                pasted(range, &format!("Singular cannot read {cause} (U+{code:04X})"), plain);
            return if plain.trim().is_empty() {
                diagnostic
            } else {
                diagnostic.help(format!("write `{plain}`"))
            };
        }
        let Some(token) = token else { return unknown(range, sign) };
        match sign {
            '>' | '.' => {
                let space = token.next_token().filter(|it| it.text().starts_with(' '));
                let range = TextRange::at(range.start(), (1 + u32::from(space.is_some())).into());
                pasted(
                    range,
                    &format!("this `{sign}` is Singular's prompt, pasted from a terminal"),
                    "",
                )
            }
            '“' | '”' | '„' => {
                let closer = tokens_from(&token)
                    .skip(1)
                    .take_while(|it| !it.text().contains('\n'))
                    .take(1000)
                    .find(|it| matches!(it.text(), "“" | "”"));
                let quotes: Vec<_> =
                    std::iter::once(range).chain(closer.map(|it| it.text_range())).collect();
                Diagnostic::new(
                    Code::PastedText,
                    range.cover(quotes[quotes.len() - 1]),
                    "Singular cannot read curly quotes",
                )
                .help("write `\"`")
                .fix(
                    "Use straight quotes",
                    quotes.into_iter().map(|quote| Edit::replace(quote, "\"")),
                )
            }
            _ if SUPERSCRIPTS.contains(sign) => {
                let (range, digits) = small_digits(&token, SUPERSCRIPTS);
                let power = self.superscript_edit(&token, range, &digits);
                Diagnostic::new(Code::PastedText, range, "Singular cannot read a raised exponent")
                    .help(format!("write `^{digits}`"))
                    .fix(format!("Write `^{digits}`"), [power])
            }
            _ if SUBSCRIPTS.contains(sign) => {
                let (range, digits) = small_digits(&token, SUBSCRIPTS);
                Diagnostic::new(Code::PastedText, range, "Singular cannot read a lowered index")
                    .help(format!("write `({digits})`, in the ring's declaration too"))
                    .suggest(
                        format!("Write `({digits})`"),
                        [Edit::replace(range, format!("({digits})"))],
                    )
            }
            _ => unknown(range, sign),
        }
    }

    /// `^` would take the whole of `3xy²`, so after a monomial the exponent joins it: `3xy2`.
    fn superscript_edit(&self, first: &SyntaxToken, range: TextRange, digits: &str) -> Edit {
        let is_word =
            |token: &SyntaxToken| matches!(token.kind(), SyntaxKind::Ident | SyntaxKind::Monomial);
        let is_monomial = |word: SyntaxToken| {
            let (text, at) = (word.text(), word.text_range().start());
            let alphabet = self.model.ring_at(at).map(|ring| &self.ring_state(ring).alphabet);
            let is_product = alphabet
                .is_some_and(|it| !it.members.contains_key(text) && it.monomial(text).is_some());
            text.ends_with(|it: char| it.is_ascii_alphabetic())
                && (word.kind() == SyntaxKind::Monomial || is_product)
        };
        let after = tokens_from(first).find(|it| it.text_range().start() >= range.end());
        let goes_on = after.is_some_and(|it| is_word(&it) || it.kind() == SyntaxKind::LParen);
        let caret =
            if first.prev_token().filter(is_word).is_some_and(is_monomial) { "" } else { "^" };
        Edit::replace(range, format!("{caret}{digits}{}", if goes_on { "*" } else { "" }))
    }
}

fn unknown(range: TextRange, sign: char) -> Diagnostic {
    let code = u32::from(sign);
    let shown = if sign.is_alphanumeric() || sign.is_ascii_graphic() {
        format!("`{sign}`")
    } else {
        format!("the character U+{code:04X}")
    };
    let diagnostic = Diagnostic::new(
        Code::Syntax,
        range,
        format!("Singular cannot read {shown} outside strings and comments"),
    );
    if sign.is_alphabetic() {
        diagnostic.help("names use the letters a to z only")
    } else {
        diagnostic
    }
}

fn look_alike(sign: char) -> Option<(&'static str, &'static str)> {
    Some(match sign {
        '−' | '–' | '—' | '‐' | '‑' | '‒' => ("a typographic minus or dash", "-"),
        '·' | '⋅' | '×' | '∗' | '∙' | '•' => ("a typographic multiplication sign", "*"),
        '∕' | '⁄' | '÷' => ("a typographic division sign", "/"),
        'ˆ' => ("a typographic circumflex", "^"),
        '′' | '’' | '‘' => ("a typographic prime", "'"),
        '≤' => ("`≤`", "<="),
        '≥' => ("`≥`", ">="),
        '≠' => ("`≠`", "!="),
        '；' | '\u{37e}' => ("this look-alike of `;`", ";"),
        '，' => ("this look-alike of `,`", ","),
        '（' => ("this look-alike of `(`", "("),
        '）' => ("this look-alike of `)`", ")"),
        '\u{a0}' | '\u{202f}' => ("a non-breaking space", " "),
        '\u{2000}'..='\u{200a}' | '\u{205f}' | '\u{3000}' => ("a typographic space", " "),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' => ("an invisible character", ""),
        _ => return None,
    })
}

fn tokens_from(token: &SyntaxToken) -> impl Iterator<Item = SyntaxToken> {
    std::iter::successors(Some(token.clone()), SyntaxToken::next_token)
}

/// The run of small digits from `first` on, and the same in plain digits.
fn small_digits(first: &SyntaxToken, alphabet: &str) -> (TextRange, String) {
    let digit = |token: &SyntaxToken| alphabet.chars().position(|it| token.text().chars().eq([it]));
    let run = tokens_from(first).map_while(|token| Some((digit(&token)?, token.text_range())));
    run.fold((first.text_range(), String::new()), |(range, digits), (digit, next)| {
        (range.cover(next), format!("{digits}{digit}"))
    })
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::{fixed, script};

    #[test]
    fn signs_are_named() {
        script(
            "
ring r = 0, (x, y), dp;
poly f = x−y;
//        ^ pasted-text: Singular cannot read a typographic minus or dash (U+2212)
poly g = x¹²;
//        ^^ pasted-text: Singular cannot read a raised exponent
int é;
//  ^ syntax: Singular cannot read `é` outside strings and comments
",
        );
    }

    #[test]
    fn a_formula_from_a_paper_keeps_its_meaning() {
        fixed(
            "ring r = 0, (x, y), dp; poly f = 3xy² − x²y·(x + y)³;",
            "ring r = 0, (x, y), dp; poly f = 3xy2 - x^2*y*(x + y)^3;",
        );
    }

    #[test]
    fn a_long_variable_takes_a_caret() {
        fixed("ring r = 0, (ab, c), dp; ab²;", "ring r = 0, (ab, c), dp; ab^2;");
    }

    #[test]
    fn quotes_and_prompts_are_mended() {
        fixed(
            "> LIB “ring.lib”;
> int n =
. 2;",
            r#"LIB "ring.lib";
int n =
2;"#,
        );
    }
}
