//! Returning a value of a ring that ends with the procedure.

use super::one;
use crate::knowledge::{Context, Value};
use crate::{Code, Diagnostic};

/// # `leaves-ring`
///
/// A procedure cannot return a value of a ring that it made. Export the value and return the ring.
///
/// ```singular
/// proc f()
/// {
///   ring s = 0, t, dp;
///   return(t2);
/// }
/// ```
pub(crate) fn leaves_ring(cx: &Context, values: &[Value]) -> Option<Diagnostic> {
    let (Some(inherited), Some(ring), Some(scope)) =
        (cx.frame.inherited, cx.frame.ring, cx.frame.scope)
    else {
        return None;
    };
    let is_local = ring.0 > inherited.0
        && cx.ring_state(ring).is_identified
        && !cx.survey.keeps_ring.within(scope);
    if let Some(value) = values.iter().find(|it| is_local && it.ty.belongs_to_ring()) {
        let message = format!(
            "{} of {} cannot be returned to the caller's ring",
            one(value.ty),
            cx.ring_phrase(ring)
        );
        let help = "`export` the value and return the ring, or go back with `setring` and `imap` the value";
        return Some(Diagnostic::new(Code::LeavesRing, value.range, message).help(help));
    }
    None
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn the_value_must_be_mapped_back() {
        script(
            "
proc f() { ring s; poly p = x; return(p); }
//                                    ^ leaves-ring: a poly of ring `s` cannot be returned
proc g() { def r = basering; ring s; poly p = x; setring r; return(imap(s, p)); }
proc h() { ring s; poly p = x; keepring s; return(p); }
",
        );
    }
}
