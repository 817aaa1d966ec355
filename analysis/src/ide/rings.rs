//! Rings in mathematical notation, and the hint that shows the current ring after `setring`.

use lasker_syntax::ast::{self, AstNode, Command, Expr};
use lasker_syntax::{SyntaxKind, TextRange, TextSize, WalkEvent};

use super::Document;
use super::documentation::one_line;
use crate::knowledge::items;
use crate::{Ring, RingId};

/// A longer list of variables is shown by its ends.
const MOST_VARIABLES: usize = 8;

/// For each `setring` that ends in `range`: its end, and the ring that it makes current.
pub fn ring_hints(document: Document, range: TextRange) -> Vec<(TextSize, String)> {
    let mut hints = Vec::new();
    let mut walk = document.parse.syntax().preorder();
    while let Some(event) = walk.next() {
        let WalkEvent::Enter(node) = event else { continue };
        if node.kind() == SyntaxKind::ExprList || node.text_range().intersect(range).is_none() {
            walk.skip_subtree();
        }
        let end = node.text_range().end();
        let command = document
            .parse
            .view::<ast::CommandStmt>(&node)
            .filter(|it| it.command() == Command::Setring);
        let name = command
            .and_then(|command| command.operands().next())
            .filter(|_| range.contains_inclusive(end));
        let ring = name
            .and_then(|name| document.analysis.ring_at(end).filter(|_| name.range().end() < end));
        hints.extend(ring.and_then(|ring| notation(document, ring)).map(|ring| (end, ring)));
    }
    hints
}

/// Such as `ℚ(a)[x, y]/(I)`; `None` if the script does not show what the ring is.
pub(super) fn notation(document: Document, ring: RingId) -> Option<String> {
    let rings: Vec<_> =
        document.rings_below(Some(ring)).map(|id| document.analysis.ring(id)).collect();
    let (base, quotients) = rings.split_last()?;
    let values = values(document, base).unwrap_or_default();
    let source = |expr: &Expr| one_line(&expr.syntax().to_string(), 40);
    let variables = match (&base.variables, values.get(1)) {
        (Some(names), _) if names.len() > MOST_VARIABLES => {
            format!("{}, {}, …, {}", names[0], names[1], names[names.len() - 1])
        }
        (Some(names), _) => names.join(", "),
        (None, list) => items(list?).iter().map(source).collect::<Vec<_>>().join(", "),
    };
    let mut text = format!("{}[{variables}]", coefficients(base, values.first()));
    let relations: Vec<_> = quotients.iter().rev().map(|ring| relation(document, ring)).collect();
    if !relations.is_empty() {
        text += &format!("/({})", relations.join(", "));
    }
    Some(text)
}

/// The ordering as the declaration gives it.
pub(super) fn ordering(document: Document, ring: RingId) -> Option<String> {
    let values = values(document, document.analysis.ring(ring))?;
    Some(one_line(&values.get(2)?.syntax().to_string(), 60))
}

/// Such as `r = ℚ[x, y]`, or as much of that as is known.
pub(super) fn named(document: Document, ring: RingId) -> Option<String> {
    let name =
        document.analysis.ring(ring).symbol.map(|id| document.analysis.symbol(id).name.clone());
    let parts: Vec<_> = name.into_iter().chain(notation(document, ring)).collect();
    (!parts.is_empty()).then(|| parts.join(" = "))
}

fn values<'a>(document: Document<'a>, ring: &'a Ring) -> Option<Vec<Expr<'a>>> {
    let parse = document.parse_of(&ring.file);
    let first = parse.token_holding(ring.declaration?.start())?;
    Some(match parse.around(&first)? {
        ast::Stmt::Declaration(declaration) => declaration.values().collect(),
        ast::Stmt::Assignment(assignment) => assignment.values().collect(),
        _ => Vec::new(),
    })
}

fn coefficients(ring: &Ring, written: Option<&Expr>) -> String {
    let domain = match written {
        Some(Expr::Index(short_form)) => short_form.base(),
        other => other.cloned(),
    };
    let words: Vec<_> = domain
        .iter()
        .flat_map(items)
        .map(|item| one_line(&item.syntax().to_string(), 20))
        .collect();
    let words: Vec<_> = words.iter().map(String::as_str).collect();
    let field = |size: u32| {
        let digits = size.to_string();
        let lowered = digits
            .bytes()
            .filter_map(|digit| char::from_u32(u32::from('₀') + u32::from(digit - b'0')));
        format!("𝔽{}", lowered.collect::<String>())
    };
    let prime_field = match (&words[..], ring.characteristic) {
        (["real", ..], _) => return "ℝ".into(),
        (["complex", ..], _) => return "ℂ".into(),
        (["integer" | "ZZ"], _) => return "ℤ".into(),
        (["integer", modulus], _) => return format!("(ℤ/{modulus})"),
        (["integer", base, exponent], _) => return format!("(ℤ/{base}^{exponent})"),
        ([size, _], _) if size.parse().is_ok_and(is_proper_prime_power) => {
            return field(size.parse().unwrap_or(0));
        }
        (_, Some(0)) => "ℚ".into(),
        (_, Some(characteristic)) => field(characteristic),
        ([quotient], None) if quotient.starts_with("ZZ") => {
            format!("({})", quotient.replacen("ZZ", "ℤ", 1))
        }
        (_, None) => "K".into(),
    };
    if ring.parameters.is_empty() {
        prime_field
    } else {
        format!("{prime_field}({})", ring.parameters.join(", "))
    }
}

/// With one parameter, such a number is the size of a finite field.
fn is_proper_prime_power(size: u16) -> bool {
    let size = u32::from(size);
    let smallest_factor = (2..size).find(|factor| size % factor == 0);
    smallest_factor.is_some_and(|prime| prime.pow(size.ilog(prime)) == size)
}

/// What a quotient ring divides by, without the `std` around it.
fn relation(document: Document, ring: &Ring) -> String {
    let Some(symbol) = ring.symbol.map(|id| document.analysis.symbol(id)) else {
        return "…".into();
    };
    let declaration = document.declaration::<ast::Declaration>(symbol);
    let mut values: Vec<_> = declaration.iter().flat_map(ast::Declaration::values).collect();
    let keeps_ideal = |callee: Expr| {
        matches!(&*callee.syntax().to_string(), "std" | "groebner" | "twostd" | "ideal")
    };
    while let [Expr::Call(call)] = &values[..]
        && call.callee().is_some_and(keeps_ideal)
    {
        values = call.arguments().collect();
    }
    let range = values.iter().map(Expr::range).reduce(TextRange::cover);
    range.map_or("…".into(), |range| one_line(&document.parse_of(&symbol.file).text()[range], 30))
}

#[cfg(test)]
mod tests {
    use super::super::fixture::Fixture;
    use super::*;

    fn hints(text: &str) -> Vec<String> {
        let fixture = Fixture::new(text);
        let all = TextRange::up_to(TextSize::of(text));
        ring_hints(fixture.document(), all).into_iter().map(|(_, ring)| ring).collect()
    }

    #[test]
    fn rings_are_written_as_in_a_paper() {
        for (declaration, expected) in [
            ("ring r = 0, (x, y), dp;", "ℚ[x, y]"),
            ("ring r;", "𝔽₃₂₀₀₃[x, y, z]"),
            ("ring r = (7, a, b), t, lp;", "𝔽₇(a, b)[t]"),
            ("ring r = (9, a), t, lp;", "𝔽₉[t]"),
            ("ring r = (integer, 6), t, lp;", "(ℤ/6)[t]"),
            ("ring r = (real, 20), x(1..20), lp;", "ℝ[x(1), x(2), …, x(20)]"),
            ("ring r = QQ[x, y];", "ℚ[x, y]"),
            ("ring s = 0, x, dp; ideal I = x2; qring r = std(I);", "ℚ[x]/(I)"),
        ] {
            assert_eq!(
                hints(&format!("{declaration} ring other = 2, u, dp; setring r;\n")),
                [expected]
            );
        }
    }

    #[test]
    fn an_unknown_ring_has_no_hint() {
        assert_eq!(
            hints("ring s; proc f(def r) { setring r; }\nsetring nothing;\nsetring"),
            [""; 0]
        );
    }
}
