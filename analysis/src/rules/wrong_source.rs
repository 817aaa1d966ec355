//! Maps, `imap` and `fetch` that look for an object where it is not.

use lasker_syntax::TextRange;
use lasker_syntax::ast::{AstNode, Expr};

use super::one;
use crate::builtins::Type;
use crate::check::{Checker, Value};
use crate::{Code, Diagnostic, RingId};

impl Checker<'_> {
    pub(crate) fn expect_ring(&mut self, value: &Value, user: &str) {
        if !matches!(value.ty, Type::Ring | Type::Def) {
            let message = format!("{user} needs a ring, but this is {}", one(value.ty));
            self.report(Diagnostic::new(Code::TypeMismatch, value.range, message));
        }
    }

    pub(crate) fn map_source(&mut self, values: &[Value]) {
        if let [first, _, ..] = values
            && !matches!(first.ty, Type::Ring | Type::Def)
        {
            let message = format!(
                "a map starts with the ring that it comes from, but this is {}",
                one(first.ty)
            );
            self.report(
                Diagnostic::new(Code::WrongSource, first.range, message)
                    .help("write `map f = source, image, …;`"),
            );
        }
    }

    /// `argument` stands where the name of an object in another ring is needed.
    pub(crate) fn not_a_name(&mut self, argument: &Expr) {
        if matches!(argument, Expr::Chain(_) | Expr::Literal(_) | Expr::Prefix(_) | Expr::Vector(_))
        {
            let message =
                "only a name can be mapped, since Singular looks it up in the source ring";
            self.report(
                Diagnostic::new(Code::WrongSource, argument.range(), message)
                    .help("give the value a name in that ring first"),
            );
        }
    }

    pub(crate) fn missing_in_source(&mut self, name: &str, range: TextRange, source: RingId) {
        if !self.ring_state(source).is_identified
            || self.may_be_declared(name)
            || self.loaded.has_unknown
        {
            return;
        }
        let mut diagnostic = Diagnostic::new(
            Code::WrongSource,
            range,
            format!("{} has no object `{name}`", self.ring_phrase(source)),
        );
        let entry = self.frame.names.get(name);
        if let Some((home, binding)) = entry
            .and_then(|it| it.last_ring.zip(it.binding(it.last_ring)))
            .filter(|it| it.0 != source)
        {
            let note = format!("this `{name}` belongs to {}", self.ring_phrase(home));
            diagnostic = diagnostic.related(self.model.symbol(binding.symbol).name_range, note);
        }
        self.report(diagnostic.help("the name is looked up in the ring that the map comes from"));
    }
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
