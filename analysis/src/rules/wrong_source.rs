//! Maps, `imap` and `fetch` that look for an object where it is not.

use lasker_syntax::TextRange;
use lasker_syntax::ast::{AstNode, Expr};

use super::one;
use crate::builtins::Type;
use crate::knowledge::{Context, Value};
use crate::{Code, Diagnostic, RingId};

pub(crate) fn expect_ring(value: &Value, user: &str) -> Option<Diagnostic> {
    if !matches!(value.ty, Type::Ring | Type::Def) {
        let message = format!("{user} needs a ring, but this is {}", one(value.ty));
        return Some(Diagnostic::new(Code::TypeMismatch, value.range, message));
    }
    None
}

pub(crate) fn map_source(values: &[Value]) -> Option<Diagnostic> {
    if let [first, _, ..] = values
        && !matches!(first.ty, Type::Ring | Type::Def)
    {
        let message =
            format!("a map starts with the ring that it comes from, but this is {}", one(first.ty));
        return Some(
            Diagnostic::new(Code::WrongSource, first.range, message)
                .help("write `map f = source, image, …;`"),
        );
    }
    None
}

/// `argument` stands where the name of an object in another ring is needed.
pub(crate) fn not_a_name(argument: &Expr) -> Option<Diagnostic> {
    if matches!(argument, Expr::Chain(_) | Expr::Literal(_) | Expr::Prefix(_) | Expr::Vector(_)) {
        let message = "only a name can be mapped, since Singular looks it up in the source ring";
        return Some(
            Diagnostic::new(Code::WrongSource, argument.range(), message)
                .help("give the value a name in that ring first"),
        );
    }
    None
}

/// # `wrong-source`
///
/// `imap`, `fetch`, `preimage` and maps take a name, and look it up in the ring that they come from.
///
/// ```singular
/// ring r = 0, (x, y), dp;
/// ring s = 0, (a, b), dp;
/// poly f = a;
/// map phi = r, a, b;
/// phi(f);
/// ```
pub(crate) fn missing_in_source(
    cx: &Context,
    name: &str,
    range: TextRange,
    source: RingId,
) -> Option<Diagnostic> {
    if !cx.ring_state(source).is_identified || cx.may_be_declared(name) || cx.loaded.has_unknown {
        return None;
    }
    let mut diagnostic = Diagnostic::new(
        Code::WrongSource,
        range,
        format!("{} has no object `{name}`", cx.ring_phrase(source)),
    );
    let entry = cx.frame.names.get(name);
    if let Some((home, binding)) =
        entry.and_then(|it| it.last_ring.zip(it.binding(it.last_ring))).filter(|it| it.0 != source)
    {
        let note = format!("this `{name}` belongs to {}", cx.ring_phrase(home));
        diagnostic = cx.point_to(diagnostic, binding.symbol, note);
    }
    Some(diagnostic.help("the name is looked up in the ring that the map comes from"))
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn names_are_looked_up_in_the_source() {
        script(
            "
ring r; ideal I; ring s = 0, (a, b), dp; poly f;
map phi = r, a, b, 0;
phi(I); phi(f); imap(r, K); phi(a + b);
//          ^ wrong-source: ring `r` has no object `f`
//                      ^ wrong-source: ring `r` has no object `K`
//                              ^^^^^ wrong-source: only a name can be mapped
map psi = a, b;
//        ^ wrong-source: a map starts with the ring
setring f;
//      ^ type-mismatch: `setring` needs a ring, but this is a poly
",
        );
    }
}
