//! A procedure that Lasker has and Singular lacks.

use lasker_syntax::TextRange;

use crate::{Code, Diagnostic};

/// # `lasker-only`
///
/// The procedure is Lasker's own, so the script does not run in Singular.
///
/// ```singular
/// ring r = 0, (x, y), dp;
/// primEHV(module([x, y]));
/// ```
pub(crate) fn lasker_only(name: &str, range: TextRange) -> Option<Diagnostic> {
    Some(Diagnostic::new(
        Code::LaskerOnly,
        range,
        format!("`{name}` is Lasker's own: Singular does not have it"),
    ))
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
