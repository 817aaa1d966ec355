//! Generators in Singular's long syntax, set as plain Unicode or as LaTeX.

use std::cmp::Reverse;
use std::collections::HashMap;

/// The pieces of a generator such as `[x(1)^2*y-1/2*z,0]`.
#[derive(Clone, Copy, PartialEq)]
enum Piece<'a> {
    Number(&'a str),
    /// A variable, and its indices as written: `(1)(2)`.
    Name(&'a str, &'a str),
    Power(&'a str),
    Sign(char),
}

fn pieces(text: &str) -> Vec<Piece<'_>> {
    fn run(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
        text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()))
    }
    let mut pieces = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let piece;
        (piece, rest) = if first.is_ascii_digit() {
            let (digits, rest) = run(rest, |c| c.is_ascii_digit());
            (Piece::Number(digits), rest)
        } else if first == '^' && rest[1..].starts_with(|c: char| c.is_ascii_digit()) {
            let (digits, rest) = run(&rest[1..], |c| c.is_ascii_digit());
            (Piece::Power(digits), rest)
        } else if first.is_ascii_alphabetic() || first == '@' {
            let (name, after) = run(rest, |c| c.is_ascii_alphanumeric() || "@_'".contains(c));
            let mut rest = after;
            while let Some(inside) = rest.strip_prefix('(')
                && let Some(next) =
                    run(inside, |c| c.is_ascii_digit() || "-,".contains(c)).1.strip_prefix(')')
            {
                rest = next;
            }
            (Piece::Name(name, &after[..after.len() - rest.len()]), rest)
        } else {
            (Piece::Sign(first), &rest[first.len_utf8()..])
        };
        if piece != Piece::Sign(' ') {
            pieces.push(piece);
        }
    }
    pieces
}

/// Whether `name` is an identifier, with any indices that are numbers: `x`, `a(1)(-2,3)`.
pub(crate) fn is_plain_name(name: &str) -> bool {
    matches!(pieces(name)[..], [Piece::Name(stem, written)] if stem.len() + written.len() == name.len())
}

/// A generator in which variables have other names.
pub(crate) fn renamed(generator: &str, names: &HashMap<String, String>) -> String {
    let written = |piece| match piece {
        Piece::Number(digits) => digits.to_owned(),
        Piece::Power(digits) => format!("^{digits}"),
        Piece::Sign(sign) => String::from(sign),
        Piece::Name(stem, indices) => {
            let name = [stem, indices].concat();
            names.get(&name).cloned().unwrap_or(name)
        }
    };
    pieces(generator).into_iter().map(written).collect()
}

/// The largest exponent in a generator.
pub(super) fn largest_exponent(generator: &str) -> u64 {
    let exponent = |after: &str| after.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok();
    generator.split('^').skip(1).filter_map(exponent).max().unwrap_or(1)
}

/// Whether a sign at `index` stands between two terms, rather than before the first.
fn is_infix(pieces: &[Piece], index: usize) -> bool {
    index > 0 && !matches!(pieces[index - 1], Piece::Sign('(' | '[' | ','))
}

fn indices(written: &str) -> impl Iterator<Item = &str> {
    written.split(['(', ',', ')']).filter(|index| !index.is_empty())
}

/// A key to sort by: the position of the first term that is written, and then its monomial,
/// lexicographically falling.
pub(super) fn place_in_list(
    generator: &str,
    variables: &HashMap<&str, usize>,
) -> (usize, Vec<(usize, Reverse<u64>)>) {
    let entries = generator.trim_start_matches('[');
    let first = entries.trim_start_matches("0,");
    let mut depth = 0;
    let end = first.bytes().enumerate().position(|(index, byte)| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0 && index > 0 && b"+-,]".contains(&byte)
    });
    let powers = first[..end.unwrap_or(first.len())].trim_start_matches('-').split('*').filter_map(
        |factor| {
            let (name, exponent) = factor.split_once('^').unwrap_or((factor, "1"));
            Some((*variables.get(name)?, Reverse(exponent.parse().ok()?)))
        },
    );
    (entries.len() - first.len(), powers.chain([(usize::MAX, Reverse(0))]).collect())
}

fn shifted(number: &str, alphabet: &str) -> String {
    let shift = |c: char| alphabet.chars().nth(c.to_digit(10).unwrap_or(10) as usize);
    number.chars().filter_map(shift).collect()
}

/// `x(1)^2*y-3*z` as `x₁²y − 3z`. Names of several letters are kept apart by a dot.
pub(crate) fn unicode(generator: &str) -> String {
    let pieces = pieces(generator);
    let is_long = |piece: &Piece| matches!(piece, Piece::Name(name, _) if name.len() > 1);
    let has_long_names = pieces.iter().any(is_long);
    let mut text = String::new();
    for (index, piece) in pieces.iter().enumerate() {
        match *piece {
            Piece::Number(digits) => text.push_str(digits),
            Piece::Power(digits) => text.push_str(&shifted(digits, "⁰¹²³⁴⁵⁶⁷⁸⁹")),
            Piece::Name(name, written) => text.push_str(&with_subscripts(name, written)),
            Piece::Sign('*') => {
                let after_number = index > 0 && matches!(pieces[index - 1], Piece::Number(_));
                let after_fraction = index > 1 && pieces[index - 2] == Piece::Sign('/');
                let before_number = matches!(pieces.get(index + 1), Some(Piece::Number(_)));
                if after_fraction || before_number || has_long_names && !after_number {
                    text.push('·');
                }
            }
            Piece::Sign('+') => text.push_str(" + "),
            Piece::Sign('-') => {
                text.push_str(if is_infix(&pieces, index) { " − " } else { "−" })
            }
            Piece::Sign(',') => text.push_str(", "),
            Piece::Sign(sign) => text.push(sign),
        }
    }
    text
}

/// A text in which only the indices of names have changed: `x₁*y` of `x(1)*y`.
pub(super) fn subscripted(text: &str) -> String {
    let mut result = String::new();
    for (index, word) in text.split(' ').enumerate() {
        result.extend((index > 0).then_some(' '));
        result.extend(pieces(word).into_iter().map(|piece| match piece {
            Piece::Number(digits) => digits.to_owned(),
            Piece::Power(digits) => format!("^{digits}"),
            Piece::Sign(sign) => String::from(sign),
            Piece::Name(stem, written) => with_subscripts(stem, written),
        }));
    }
    result
}

fn with_subscripts(stem: &str, written: &str) -> String {
    let lowered: Vec<_> = indices(written).map(|index| shifted(index, "₀₁₂₃₄₅₆₇₈₉₋")).collect();
    format!("{stem}{}", lowered.join(","))
}

/// Singular's syntax still, with room to read: `x^2*y - 3*z`.
pub(crate) fn spaced(generator: &str) -> String {
    let pieces = pieces(generator);
    let mut text = String::new();
    for (index, piece) in pieces.iter().enumerate() {
        match *piece {
            Piece::Number(digits) => text.push_str(digits),
            Piece::Power(digits) => text.extend(["^", digits]),
            Piece::Name(name, written) => text.extend([name, written]),
            Piece::Sign(sign @ ('+' | '-')) if is_infix(&pieces, index) => {
                text.extend([' ', sign, ' '])
            }
            Piece::Sign(',') => text.push_str(", "),
            Piece::Sign(sign) => text.push(sign),
        }
    }
    text
}

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho \
                     sigma tau phi chi psi omega";

/// A name in math mode: `x12` as `x_{12}`, `alpha` as `\alpha`. No character of it stays markup.
pub(crate) fn latex_name(name: &str, written_indices: &str) -> String {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let lowered: Vec<_> = indices(&name[stem.len()..]).chain(indices(written_indices)).collect();
    let stem = if lowered.is_empty() { stem } else { stem.strip_suffix('_').unwrap_or(stem) };
    let letters: String =
        stem.chars().filter(|c| c.is_ascii_alphanumeric() || "@_'".contains(*c)).collect();
    let base = match letters.len() {
        1 if letters != "_" => letters,
        _ if GREEK.split(' ').any(|letter| letter == letters) => format!("{{\\{letters}}}"),
        _ => format!("\\mathit{{{}}}", letters.replace('_', "\\_")),
    };
    if lowered.is_empty() { base } else { format!("{base}_{{{}}}", lowered.join(",")) }
}

/// A generator in math mode. A vector is written as a row.
pub(crate) fn latex(generator: &str) -> String {
    typeset(&without_needless_brackets(&pieces(generator)))
}

/// Singular brackets each coefficient with a parameter, and a paper has `x - ay` for `x+(-a)*y`.
fn without_needless_brackets<'a>(pieces: &[Piece<'a>]) -> Vec<Piece<'a>> {
    let (mut kept, mut rest) = (Vec::new(), pieces);
    while let [first, following @ ..] = rest {
        let begins_term = matches!(kept.last(), None | Some(Piece::Sign('+' | '[' | ',')));
        let group = operand(rest).filter(|(inside, after)| {
            let is_sum = inside.iter().skip(1).any(|it| matches!(it, Piece::Sign('+' | '-' | '/')));
            match after.first() {
                None | Some(Piece::Sign('+' | '-' | ',' | ']')) => true,
                next => next == Some(&Piece::Sign('*')) && !is_sum,
            }
        });
        rest = match group.filter(|_| begins_term && *first == Piece::Sign('(')) {
            Some((inside, after)) => {
                if inside.first() == Some(&Piece::Sign('-')) {
                    kept.pop_if(|last| *last == Piece::Sign('+'));
                }
                kept.extend(inside);
                after
            }
            None => {
                kept.push(*first);
                following
            }
        };
    }
    kept
}

/// The number or the innermost brackets at the start: what is in it, and what follows.
fn operand<'a, 'b>(pieces: &'a [Piece<'b>]) -> Option<(&'a [Piece<'b>], &'a [Piece<'b>])> {
    match pieces {
        [Piece::Number(_), ..] => Some(pieces.split_at(1)),
        [Piece::Sign('('), rest @ ..] => {
            let end = rest.iter().position(|piece| matches!(piece, Piece::Sign('(' | ')')))?;
            (rest[end] == Piece::Sign(')')).then(|| (&rest[..end], &rest[end + 1..]))
        }
        _ => None,
    }
}

/// The fraction at the start, and how many pieces follow it.
fn fraction(pieces: &[Piece]) -> Option<(String, usize)> {
    let (above, rest) = operand(pieces)?;
    let (below, rest) = operand(rest.strip_prefix(&[Piece::Sign('/')])?)?;
    let text = format!("\\tfrac{{{}}}{{{}}}", typeset(above), typeset(below));
    (!matches!(rest, [Piece::Power(_), ..])).then_some((text, rest.len()))
}

fn typeset(pieces: &[Piece]) -> String {
    let mut text = String::new();
    let mut index = 0;
    while index < pieces.len() {
        let begins_factor =
            index == 0 || !matches!(pieces[index - 1], Piece::Name(..) | Piece::Sign('/'));
        if begins_factor && let Some((fraction, left)) = fraction(&pieces[index..]) {
            text.push_str(&fraction);
            index = pieces.len() - left;
            continue;
        }
        match pieces[index..] {
            [Piece::Number(digits), ..] => text.push_str(digits),
            [Piece::Power(digits), ..] => text.push_str(&format!("^{{{digits}}}")),
            [Piece::Name(name, written), ..] => text.push_str(&latex_name(name, written)),
            [Piece::Sign('*'), Piece::Number(_), ..] => text.push_str(" \\cdot "),
            [Piece::Sign('*'), Piece::Name(name, _), ..] if name.len() > 1 => text.push_str("\\,"),
            [Piece::Sign('*'), ..] => text.push(' '),
            [Piece::Sign(sign @ ('+' | '-')), ..] if is_infix(pieces, index) => {
                text.extend([' ', sign, ' '])
            }
            [Piece::Sign(','), ..] => text.push_str(", "),
            [Piece::Sign('['), ..] => text.push('('),
            [Piece::Sign(']'), ..] => text.push(')'),
            [Piece::Sign(sign @ ('(' | ')' | '-' | '/')), ..] => text.push(sign),
            _ => {}
        }
        index += 1;
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn generators_are_set_three_ways() {
        for (generator, plain, roomy, typeset) in [
            ("x^2*y-1/2*z", "x²y − 1/2·z", "x^2*y - 1/2*z", r"x^{2} y - \tfrac{1}{2} z"),
            ("(a+1)/(2*b)*x", "(a + 1)/(2b)x", "(a + 1)/(2*b)*x", r"\tfrac{a + 1}{2 b} x"),
            ("[-x(1)(-2)^10,0]", "[−x₁,₋₂¹⁰, 0]", "[-x(1)(-2)^10, 0]", "(-x_{1,-2}^{10}, 0)"),
            (
                "3*x1*mu+(a-1)*y",
                "3x1·mu + (a − 1)·y",
                "3*x1*mu + (a - 1)*y",
                r"3\,x_{1}\,{\mu} + (a - 1) y",
            ),
        ] {
            assert_eq!(
                [unicode(generator), spaced(generator), latex(generator)],
                [plain, roomy, typeset]
            );
        }
    }

    #[test]
    fn generators_are_listed_as_people_write_them() {
        let variables = HashMap::from([("x", 0), ("y(-1)", 1)]);
        let ideal = ["-x^10", "(a-1)*x^2+1", "x*y(-1)", "1/2*x-1", "y(-1)^3-x"];
        for expected in [&ideal[..], &["[x,0,1]", "[1,0,0]", "[0,-x,0]", "[0,0,x^2]"]] {
            let mut generators: Vec<_> = expected.iter().rev().copied().collect();
            generators.sort_by_key(|generator| place_in_list(generator, &variables));
            assert_eq!(generators, expected);
        }
    }

    #[test]
    fn latex_keeps_only_the_brackets_that_it_needs() {
        for (generator, typeset) in [
            ("x+(-2*a)*y+(-a+1)", "x - 2 a y - a + 1"),
            ("[(a)*x,(-a+1)*y]", "(a x, (-a + 1) y)"),
            ("x-(a+1)", "x - (a + 1)"),
            ("(-a)^2+(a)/(b)*x", r"(-a)^{2} + \tfrac{a}{b} x"),
        ] {
            assert_eq!(latex(generator), typeset);
        }
    }

    #[test]
    fn script_text_never_becomes_latex_markup() {
        assert_eq!(latex_name("a_b", ""), r"\mathit{a\_b}");
        assert_eq!(latex(r"\input{x}$%&#~^"), r"\mathit{input}x");
    }
}
