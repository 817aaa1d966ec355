//! Something that needs a ring, where none is active.

use lasker_syntax::TextRange;
use lasker_syntax::ast::{AstNode, Literal};

use crate::knowledge::Context;
use crate::{Code, Diagnostic};

pub(super) const DECLARE_A_RING: &str = "declare one first, such as `ring r = 0, (x, y, z), dp;`";

/// # `no-ring`
///
/// A type, a command or a number such as `1/2` needs a ring, and none is active.
///
/// ```singular
/// ideal I = 1;
/// ```
pub(crate) fn needs_ring(
    cx: &Context,
    what: impl std::fmt::Display,
    range: TextRange,
) -> Option<Diagnostic> {
    if cx.frame.ring.is_some() {
        return None;
    }
    let message = format!("{what} needs a ring, but none is active");
    Some(Diagnostic::new(Code::NoRing, range, message).help(DECLARE_A_RING))
}

pub(crate) fn number_needs_ring(cx: &Context, literal: &Literal) -> Option<Diagnostic> {
    if cx.frame.ring.is_some() {
        return None;
    }
    let message = format!("`{}` is a number of a ring, but no ring is active", literal.text());
    let help = match literal.text().split_once('/') {
        Some((above, below)) => format!("to divide ints, write `{above} div {below}`"),
        None => DECLARE_A_RING.to_owned(),
    };
    Some(Diagnostic::new(Code::NoRing, literal.range(), message).help(help))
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
