//! Returning a value of a ring that ends with the procedure.

use super::one;
use crate::check::{Checker, Value};
use crate::{Code, Diagnostic};

impl Checker<'_> {
    pub(crate) fn leaves_ring(&mut self, values: &[Value]) {
        let (Some((_, inherited)), Some(ring), Some(scope)) =
            (self.frame.procedure, self.frame.ring, self.frame.scope)
        else {
            return;
        };
        let is_local = ring.0 > inherited.0
            && self.ring_state(ring).is_identified
            && !self.survey.keeps_ring.within(scope);
        if let Some(value) = values.iter().find(|it| is_local && it.ty.belongs_to_ring()) {
            let message = format!(
                "{} of {} cannot be returned to the caller's ring",
                one(value.ty),
                self.ring_phrase(ring)
            );
            let help = "`export` the value and return the ring, or go back with `setring` and `imap` the value";
            self.report(Diagnostic::new(Code::LeavesRing, value.range, message).help(help));
        }
    }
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
