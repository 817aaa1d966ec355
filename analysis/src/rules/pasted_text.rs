//! Characters that come from a paper, a web page or a terminal, and not from a keyboard.

use lasker_syntax::{SyntaxKind, SyntaxToken, TextRange, TextSize};

use super::FileContext;
use super::tokens::{tokens_after, tokens_before};
use crate::{Code, Diagnostic, Edit, Fix};

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

/// # `pasted-text`
///
/// Typographic signs (`−`, `·`, `×`, `²`, `≤`), curly quotes, non-breaking and invisible spaces, and the
/// prompts `> ` and `. ` of a terminal. Fix: writes the plain form, unless there are two, as for `x²2`.
///
/// ```singular
/// ring r = 0, (x, y), dp;
/// poly f = x² − y;
/// ```
pub(super) fn stray_text(file: &FileContext, range: TextRange) -> Diagnostic {
    let text = file.parse.text();
    let sign = text[range].chars().next().unwrap_or_default();
    if let Some((cause, plain)) = look_alike(sign) {
        return typographic(text, range, cause, plain);
    }
    match sign {
        '>' | '.' => {
            let space = text[range.end().into()..].starts_with(' ');
            let range = TextRange::at(range.start(), (1 + u32::from(space)).into());
            let cause = format!("this `{sign}` is Singular's prompt, pasted from a terminal");
            Diagnostic::new(Code::PastedText, range, cause)
                .with_fix(Fix::certain("Remove it", [Edit::replace(range, "")]))
        }
        '“' | '”' | '„' => curly_quotes(text, range),
        _ if SUPERSCRIPTS.contains(sign) => {
            let (range, digits) = small_digits(text, range, SUPERSCRIPTS);
            let diagnostic =
                Diagnostic::new(Code::PastedText, range, "Singular cannot read a raised exponent");
            let fixes = powers(file, range, &digits);
            Diagnostic { fixes, ..diagnostic.help(format!("write `^{digits}`")) }
        }
        _ if SUBSCRIPTS.contains(sign) => {
            let (range, digits) = small_digits(text, range, SUBSCRIPTS);
            let spelled = |title, text| Fix::doubtful(title, [Edit::replace(range, text)]);
            Diagnostic::new(Code::PastedText, range, "Singular cannot read a lowered index")
                .help(format!("write `({digits})`, in the ring's declaration too"))
                .with_fix(spelled(format!("Write `({digits})`"), format!("({digits})")))
                .with_fix(spelled(format!("Make `{digits}` part of the name"), digits))
        }
        _ => unknown(range, sign),
    }
}

/// A sign, or a run of the same sign, that only looks like `plain`.
fn typographic(text: &str, first: TextRange, cause: &str, plain: &str) -> Diagnostic {
    let (sign, rest) = (&text[first], &text[first.start().into()..]);
    let after = rest.trim_start_matches(sign);
    let range = TextRange::at(first.start(), TextSize::of(rest) - TextSize::of(after));
    let count = usize::from(range.len()) / sign.len();
    let code = sign.chars().next().map_or(0, u32::from);
    let message = format!("Singular cannot read {cause} (U+{code:04X})");
    let diagnostic = Diagnostic::new(Code::PastedText, range, message);
    let plain = plain.repeat(count);
    let edits = [Edit::replace(range, &*plain)];
    if plain.trim().is_empty() {
        let title = if plain.is_empty() { "Remove it" } else { "Write a plain space" };
        return diagnostic.with_fix(Fix::certain(title, edits));
    }
    // Twice the sign is another operator, and single quotes may have been meant for a string.
    let is_certain = match &*plain {
        "'" => false,
        "--" => after.starts_with([';', ')']),
        _ => count == 1 || plain.starts_with(['(', ')']),
    };
    let fix = Fix { is_certain, ..Fix::doubtful(format!("Write `{plain}`"), edits) };
    diagnostic.help(format!("write `{plain}`")).with_fix(fix)
}

fn curly_quotes(text: &str, opener: TextRange) -> Diagnostic {
    let line = text[opener.end().into()..].char_indices().take(1000);
    let closer = line
        .take_while(|(_, it)| !matches!(it, '\n' | '"' | '\\'))
        .find(|(_, it)| matches!(it, '“' | '”'))
        .map(|(at, it)| TextRange::at(opener.end() + TextSize::new(at as u32), TextSize::of(it)));
    let quotes = [opener].into_iter().chain(closer);
    let fix = Fix::doubtful("Use straight quotes", quotes.map(|it| Edit::replace(it, "\"")));
    let range = opener.cover(closer.unwrap_or(opener));
    Diagnostic::new(Code::PastedText, range, "Singular cannot read curly quotes")
        .help("write `\"`")
        .with_fix(Fix { is_certain: closer.is_some(), ..fix })
}

/// The ways to write the raised `digits` at `range`. A single one is certain.
fn powers(file: &FileContext, range: TextRange, digits: &str) -> Vec<Fix> {
    use SyntaxKind::{Caret, Ident, Int, LParen, Monomial, RBracket, RParen, Slash};
    let mut before = tokens_before(file.parse, range.start());
    let (base, operator) = (before.next(), before.find(|it| !it.kind().is_trivia()));
    let next = tokens_after(file.parse, range.end()).next();
    let next_kind = next.as_ref().map(SyntaxToken::kind);
    let has_digit_next = next.is_some_and(|it| it.text().starts_with(|it: char| it.is_numeric()));
    let goes_on = has_digit_next || matches!(next_kind, Some(Ident | LParen));
    let times = if goes_on { "*" } else { "" };
    // `x^2/3` would have the exponent ⅔.
    let gap = if next_kind == Some(Slash) { " " } else { times };
    let caret = Edit::replace(range, format!("^{digits}{gap}"));
    let caret = Fix::doubtful(format!("Write `^{digits}{times}`"), [caret]);
    let Some(base) = base else { return vec![caret] };
    // `^` would take the whole of `3xy²`, so after a monomial the exponent joins it: `3xy2`.
    let joined = format!("{base}{digits}");
    let join = Edit::replace(base.text_range().cover(range), format!("{joined}{times}"));
    let join = Fix::doubtful(format!("Raise only the last letter: `{joined}`"), [join]);
    let ends_in_letter = base.text().ends_with(|it: char| it.is_ascii_alphabetic());
    let (mut fixes, is_plain) = match base.kind() {
        Int | RParen | RBracket => (vec![caret], true),
        Ident if is_one_name(file, &base) => (vec![caret], true),
        Ident | Monomial if ends_in_letter => {
            let is_product = base.kind() == Monomial || is_monomial(file, &base) == Some(true);
            if is_product && !file.is_declared(&joined) {
                (vec![join], true)
            } else {
                (vec![join, caret], false)
            }
        }
        _ => (vec![caret], false),
    };
    // `x²2` may be x²·2 or x²², `x^2³` is a tower, and `f/x²y` may divide by y.
    let operator = operator.map(|it| it.kind());
    fixes[0].is_certain = is_plain
        && !has_digit_next
        && operator != Some(Caret)
        && next_kind != Some(Caret)
        && !(goes_on && operator == Some(Slash));
    if next_kind == Some(Int) {
        let edit = Edit::replace(range, format!("^{digits}"));
        fixes.push(Fix::doubtful("Make the next digits part of the exponent", [edit]));
    }
    fixes
}

fn is_one_name(file: &FileContext, word: &SyntaxToken) -> bool {
    word.text().len() == 1
        || file.is_declared(word.text())
        || is_monomial(file, word) == Some(false)
}

/// Whether a word is a product of the current ring's variables, if those are known.
fn is_monomial(file: &FileContext, word: &SyntaxToken) -> Option<bool> {
    let ring = file.ring_at(word.text_range().start()).filter(|ring| ring.is_complete)?;
    let names = ring.variables.as_deref()?.iter().chain(&*ring.parameters);
    let has = |name: &str| names.clone().any(|it| it == name);
    let mut letters = word.text().matches(|it: char| !it.is_ascii_digit() && it != '/');
    Some(!has(word.text()) && letters.all(has))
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

/// The run of small digits from `first` on, and the same in plain digits.
fn small_digits(text: &str, first: TextRange, alphabet: &str) -> (TextRange, String) {
    let run = text[first.start().into()..]
        .chars()
        .map_while(|small| Some((alphabet.chars().position(|it| it == small)?, small)));
    run.fold((TextRange::empty(first.start()), String::new()), |(range, digits), (digit, small)| {
        let longer = TextRange::new(range.start(), range.end() + TextSize::of(small));
        (longer, digits + &digit.to_string())
    })
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;
    use crate::rules::mending::{certain, readings};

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
        certain(
            "ring r = 0, (x, y), dp; poly f = 3xy² − x²y·(x + y)³;",
            "ring r = 0, (x, y), dp; poly f = 3xy2 - x^2*y*(x + y)^3;",
        );
    }

    #[test]
    fn a_long_variable_takes_a_caret() {
        certain("ring r = 0, (ab, c), dp; ab²;", "ring r = 0, (ab, c), dp; ab^2;");
    }

    #[test]
    fn a_power_with_two_readings_is_left_to_the_author() {
        readings("ring r; x²2;", &["ring r; x^2*2;", "ring r; x^22;"]);
        readings("proc f { xy²; }", &["proc f { xy2; }", "proc f { xy^2; }"]);
        for rest in ["x^2³;", "x2³;", "x²^3;", "x/x²y;", "poly xy2; xy²;", "x ²;", "x··2;"]
        {
            let text = format!("ring r; {rest}");
            certain(&text, &text);
        }
        certain("ring r; poly xy; xy² + x²/3;", "ring r; poly xy; xy^2 + x^2 /3;");
    }

    #[test]
    fn quotes_and_prompts_are_mended() {
        certain(
            "> LIB “ring.lib”;
> int n =
. 2;",
            r#"LIB "ring.lib";
int n =
2;"#,
        );
    }
}
