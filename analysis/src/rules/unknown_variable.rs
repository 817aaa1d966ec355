//! Names that look like a variable or a monomial, but not of the current ring.

use lasker_syntax::SyntaxKind::{Caret, Div, Mod, Slash};
use lasker_syntax::TextRange;

use super::no_ring::DECLARE_A_RING;
use super::tokens::last_token_before;
use super::undefined_name::Usage;
use crate::knowledge::Context;
use crate::{Code, Diagnostic, Edit, Fix, RingId};

pub(crate) fn index_out_of_ring(
    cx: &Context,
    stem: &str,
    name: &str,
    range: TextRange,
) -> Option<Diagnostic> {
    let ring = cx.frame.ring.filter(|_| !cx.may_be_declared(stem))?;
    let message = format!("`{name}` is not a variable of {}", cx.ring_phrase(ring));
    Some(with_variables(cx, Diagnostic::new(Code::UnknownVariable, range, message), ring))
}

/// # `unknown-variable`
///
/// The current ring has no such variable. The short form `2x` needs variables of one letter.
///
/// ```singular
/// ring r = 0, (x, y), dp;
/// poly f = x2yw;
/// ```
pub(super) fn unknown_variable(
    cx: &Context,
    name: &str,
    range: TextRange,
    usage: Usage,
) -> Option<Diagnostic> {
    let letters = || name.matches(|it: char| !it.is_ascii_digit() && it != '/');
    let starts_with_digit = name.starts_with(|it: char| it.is_ascii_digit());
    let is_short = letters().count() == 1 && !name.starts_with(|it: char| it.is_ascii_uppercase());
    let Some(ring) = cx.frame.ring else {
        let message = format!("`{name}` is not defined, and no ring is active");
        let is_variable = starts_with_digit || is_short && name.starts_with(['x', 'y', 'z']);
        return is_variable
            .then(|| Diagnostic::new(Code::NoRing, range, message).help(DECLARE_A_RING));
    };
    let (alphabet, phrase) = (&cx.ring_state(ring).alphabet, cx.ring_phrase(ring));
    let unknown =
        |message| with_variables(cx, Diagnostic::new(Code::UnknownVariable, range, message), ring);
    let stem = name.trim_start_matches(|it: char| it.is_ascii_digit() || it == '/');
    if starts_with_digit
        && (alphabet.members.contains_key(stem) || alphabet.stems.contains_key(stem))
    {
        let product = format!("{}*{stem}", &name[..name.len() - stem.len()]);
        let message = format!("the short form `{name}` works only with variables of one letter");
        let diagnostic = Diagnostic::new(Code::UnknownVariable, range, message)
            .help(format!("write `{product}`"));
        let fixes = product_fixes(cx, range, &product);
        return Some(Diagnostic { fixes, ..diagnostic });
    }
    if usage == Usage::Indexed {
        return (is_short && alphabet.is_complete)
            .then(|| unknown(format!("{phrase} has no variables `{name}(…)`")));
    }
    let strangers: Vec<_> = letters().filter(|it| !alphabet.members.contains_key(*it)).collect();
    match strangers[..] {
        _ if !alphabet.is_complete => None,
        [stranger]
            if name != stranger
                && stranger != "_"
                && (starts_with_digit
                    || name.contains(|it: char| it.is_ascii_digit())
                    || name.len() <= 3) =>
        {
            Some(unknown(format!("`{stranger}` in `{name}` is not a variable of {phrase}")))
        }
        _ if is_short || starts_with_digit => {
            Some(unknown(format!("`{name}` is not a variable of {phrase}")))
        }
        _ => None,
    }
}

fn with_variables(cx: &Context, mut diagnostic: Diagnostic, ring: RingId) -> Diagnostic {
    let ring = cx.ring(ring);
    diagnostic.help = ring.variables.as_deref().map(|variables| match variables {
        [first, second, .., last] if variables.len() > 8 => {
            format!("its variables are {first}, {second}, …, {last}")
        }
        _ => format!("its variables are {}", variables.join(", ")),
    });
    match ring.symbol {
        Some(symbol) => cx.point_to(diagnostic, symbol, "the ring is declared here"),
        None => diagnostic,
    }
}

/// `f/2x1` may divide by `x1` or multiply by it.
fn product_fixes(cx: &Context, word: TextRange, product: &str) -> Vec<Fix> {
    let write =
        |text: String| Fix::doubtful(format!("Write `{text}`"), [Edit::replace(word, text)]);
    let before = last_token_before(cx.parse(), word.start()).map(|it| it.kind());
    if !matches!(before, Some(Slash | Div | Mod | Caret)) {
        return vec![Fix { is_certain: true, ..write(product.to_owned()) }];
    }
    let has_indices = cx.parse().text()[word.end().into()..].starts_with('(');
    let whole = (!has_indices).then(|| write(format!("({product})")));
    whole.into_iter().chain([write(product.to_owned())]).collect()
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;
    use crate::rules::mending::{certain, readings};

    #[test]
    fn rings_keep_their_objects_and_variables() {
        script(
            "
ring r = 0, (x, y), dp; ideal I = xy;
ring s = 0, (a, b(1..2), cd), dp;
ideal J = std(I), a2w, b(3), 2cd, x;
//            ^ other-ring: `I` belongs to ring `r`, but the current ring is `s`
//                ^^^ unknown-variable: `w` in `a2w` is not a variable of ring `s`
//                     ^^^^ unknown-variable: `b(3)` is not a variable of ring `s`
//                           ^^^ unknown-variable: the short form `2cd` works only
//                                ^ unknown-variable: `x` is not a variable of ring `s`
",
        );
    }

    #[test]
    fn a_divisor_may_be_the_whole_product() {
        let text = |last: &str| format!("ring r = 0, x1, dp; {last};");
        certain(&text("x1 + 2x1^2"), &text("x1 + 2*x1^2"));
        readings(&text("x1/2x1"), &[&text("x1/(2*x1)"), &text("x1/2*x1")]);
    }
}
