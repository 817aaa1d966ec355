//! The first part of a ring's declaration.

use super::one;
use crate::builtins::Type;
use crate::knowledge::{Value, smallest_factor};
use crate::{Code, Diagnostic, Edit, Fix};

/// What Singular takes in place of a characteristic that is not prime.
const DEFAULT: u32 = 32003;

/// `value` starts the coefficients of a ring, and is not known to be a characteristic.
pub(crate) fn bad_characteristic(value: &Value, has_parameters: bool) -> Option<Diagnostic> {
    let bad = |message: String| Diagnostic::new(Code::BadRing, value.range, message);
    match value.ty {
        Type::Int | Type::CRing | Type::Ring | Type::Def => {}
        Type::BigInt => {
            let diagnostic = bad("a characteristic must be an int, and so below 2^31".to_owned());
            return Some(diagnostic.help("for larger moduli write `(integer, n)`"));
        }
        other => {
            let diagnostic = bad(format!("a ring's coefficients cannot be {}", one(other)));
            return Some(diagnostic.help(CHOICES));
        }
    }
    let given = value.int()?;
    if has_parameters && given > 1 {
        return Some(bad(format!("there is no field with {given} elements")));
    }
    Some(not_prime(value, given))
}

/// # `characteristic-not-prime`
///
/// Singular computes modulo 32003 instead. `(4, a)` is the field with four elements.
///
/// ```singular
/// ring r = 4, x, dp;
/// ```
fn not_prime(value: &Value, given: i64) -> Diagnostic {
    let message = format!("{given} is not a prime, so Singular computes modulo {DEFAULT}");
    let diagnostic = Diagnostic::new(Code::CharacteristicNotPrime, value.range, message);
    let Some(given) = u32::try_from(given).ok().filter(|&it| it > 1) else { return diagnostic };
    let prime = smallest_factor(given);
    let is_power = given == prime.pow(given.ilog(prime));
    let field = if is_power { format!("`({given}, a)` for the field, or ") } else { String::new() };
    diagnostic.help(format!("write {field}`(integer, {given})` for the integers modulo {given}"))
}

const CHOICES: &str = "write 0 or a prime, `QQ`, `ZZ`, `integer`, `real` or `complex`";

/// Rewords the finding that the coefficients' name is not defined.
pub(crate) fn explain_coefficients(name: &str, undefined: &Diagnostic) -> Diagnostic {
    let range = undefined.range;
    let severity = undefined.severity;
    let diagnostic =
        Diagnostic::new(Code::BadRing, range, format!("`{name}` names no coefficients"))
            .help(CHOICES)
            .at_most(severity);
    let meant = match name {
        "Q" | "rational" => Some("QQ"),
        "Z" => Some("ZZ"),
        "R" | "RR" => Some("real"),
        "C" | "CC" => Some("complex"),
        _ => None,
    };
    match meant {
        Some(meant) => diagnostic
            .with_fix(Fix::doubtful(format!("Write `{meant}`"), [Edit::replace(range, meant)])),
        None => diagnostic,
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn primes_and_prime_powers() {
        script(
            "
ring a = 4, x, dp;
//       ^ characteristic-not-prime: 4 is not a prime, so Singular computes modulo 32003
ring b = (6, t), x, dp;
//        ^ bad-ring: there is no field with 6 elements
ring c = Q, x, dp;
//       ^ bad-ring: `Q` names no coefficients
ring g = 0, (u, v), dp; ring h = g, w, dp; w + u;
ring d = (4, t), x, dp; ring e = 2147483647, x, dp; ring f = (integer, 4), x, dp;
",
        );
    }
}
