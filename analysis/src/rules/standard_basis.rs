//! Commands that trust their argument to be a standard basis.

use crate::builtins::Type;
use crate::knowledge::{Fact, Value};
use crate::{Code, Diagnostic, Edit, Fix};

/// # `no-standard-basis`
///
/// `dim`, `reduce`, `vdim`, `qring` and their kin trust their argument to be a standard basis. Fix: wraps
/// it in `std`. For `reduce` that is left to you, since plain division by generators has its uses.
///
/// ```singular
/// ring r = 0, (x, y), dp;
/// ideal I = xy, x + y;
/// dim(I);
/// ```
pub(crate) fn needs_basis(command: &str, basis: &Value) -> Option<Diagnostic> {
    // One generator, and any set of terms, is a standard basis.
    let is_raw =
        matches!(basis.fact, Fact::Spelled(shape) if shape.generators > 1 && shape.has_sum);
    if is_raw && matches!(basis.ty, Type::Ideal | Type::Module) {
        let message =
            format!("`{command}` takes this for a standard basis, and is wrong if it is none");
        let diagnostic = Diagnostic::new(Code::NoStandardBasis, basis.range, message)
            .help("compute one with `std(…)`");
        let fix = if matches!(command, "reduce" | "NF") { Fix::doubtful } else { Fix::certain };
        return Some(
            diagnostic.with_fix(fix("Wrap in `std`", Edit::wrap(basis.range, "std(", ")"))),
        );
    }
    None
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::{fixed, script};
    use crate::rules::mending::certain;

    #[test]
    fn a_division_may_be_meant() {
        let text = |last: &str| format!("ring r; ideal I = xy, x + y; reduce(x, I); {last};");
        certain(&text("dim(I)"), &text("dim(std(I))"));
    }

    #[test]
    fn generators_are_followed() {
        script(
            r#"
ring r; ideal I = xy, x + y; ideal T = x, y2; ideal J = I;
dim(I); dim(T); dim(std(I));
//  ^ no-standard-basis: `dim` takes this for a standard basis
I = std(I); reduce(x, I);
attrib(J, "isSB", 1); vdim(J);
"#,
        );
    }

    #[test]
    fn a_quotient_ring_needs_one() {
        fixed("ring r; qring q = ideal(x2, xy + y);", "ring r; qring q = std(ideal(x2, xy + y));");
    }
}
