//! Something that needs a ring, where none is active.

use lasker_syntax::TextRange;
use lasker_syntax::ast::{AstNode, Literal};

use crate::check::Checker;
use crate::{Code, Diagnostic};

pub(super) const DECLARE_A_RING: &str = "declare one first, such as `ring r = 0, (x, y, z), dp;`";

impl Checker<'_> {
    pub(crate) fn require_ring(&mut self, what: impl std::fmt::Display, range: TextRange) {
        if self.frame.ring.is_none() {
            self.no_ring(
                Diagnostic::new(
                    Code::NoRing,
                    range,
                    format!("{what} needs a ring, but none is active"),
                )
                .help(DECLARE_A_RING),
            );
        }
    }

    pub(crate) fn number_needs_ring(&mut self, literal: &Literal) {
        if self.frame.ring.is_some() {
            return;
        }
        let message = format!("`{}` is a number of a ring, but no ring is active", literal.text());
        let help = match literal.text().split_once('/') {
            Some((above, below)) => format!("to divide ints, write `{above} div {below}`"),
            None => DECLARE_A_RING.to_owned(),
        };
        self.no_ring(Diagnostic::new(Code::NoRing, literal.range(), message).help(help));
    }

    /// Reports the lack once, and goes on as if some ring had been declared.
    pub(super) fn no_ring(&mut self, diagnostic: Diagnostic) {
        if !self.muted {
            self.report(diagnostic);
            (self.has_foreign_ring, self.muted) = (true, true);
            self.lose_ring(self.statement.start());
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn the_lack_is_reported_once() {
        script(
            "
ideal I = x, y;
//<^^^^^ no-ring: an ideal needs a ring, but none is active
poly f = x;
",
        );
    }

    #[test]
    fn a_killed_ring_is_gone() {
        script(
            "
ring r; kill r;
int n = 4/2;
//      ^^^ no-ring: `4/2` is a number of a ring
",
        );
    }

    #[test]
    fn a_procedure_inherits_one() {
        script(
            "
proc f() { poly p = var(1); return(p); }
if (defined(basering)) { nvars(basering); }
",
        );
    }
}
