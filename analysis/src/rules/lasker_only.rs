//! A procedure that Lasker has and Singular lacks.

use lasker_syntax::TextRange;

use crate::check::Checker;
use crate::{Code, Diagnostic};

impl Checker<'_> {
    pub(crate) fn lasker_only(&mut self, name: &str, range: TextRange) {
        self.report(Diagnostic::new(
            Code::LaskerOnly,
            range,
            format!("`{name}` is Lasker's own: Singular does not have it"),
        ));
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn a_script_may_define_its_own() {
        script(
            "
ring r; module M; primEHV(M);
//                ^^^^^^^ lasker-only: `primEHV` is Lasker's own
proc isSub(int n) { return(n); } isSub(1);
",
        );
    }
}
