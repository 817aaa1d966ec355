//! The first part of a ring's declaration.

use super::one;
use crate::builtins::Type;
use crate::check::{Checker, Value};
use crate::{Code, Diagnostic, Edit};

/// What Singular takes in place of a characteristic that is not prime.
const DEFAULT: u32 = 32003;

impl Checker<'_> {
    /// The characteristic that Singular makes of `value`.
    pub(crate) fn characteristic(&mut self, value: &Value, has_parameters: bool) -> Option<u32> {
        let bad = |message: String| Diagnostic::new(Code::BadRing, value.range, message);
        match value.ty {
            Type::Int | Type::CRing | Type::Def => {}
            Type::BigInt => self.report(
                bad("a characteristic must be an int, and so below 2^31".to_owned())
                    .help("for larger moduli write `(integer, n)`"),
            ),
            other => self.report(
                bad(format!("a ring's coefficients cannot be {}", one(other))).help(CHOICES),
            ),
        }
        let given = value.int()?;
        if given == 0 {
            return Some(0);
        }
        let is_known_prime = self
            .model
            .rings
            .last()
            .is_some_and(|ring| ring.characteristic.map(i64::from) == Some(given));
        let prime = (2..)
            .take_while(|it| !is_known_prime && it * it <= given)
            .find(|it| given % it == 0)
            .unwrap_or(given);
        if prime == given && given > 1 {
            return u32::try_from(given).ok();
        }
        let is_power = given > 1 && given == prime.pow(given.ilog(prime));
        match (has_parameters && given > 1, is_power) {
            (true, true) => return u32::try_from(prime).ok(),
            (true, false) => self.report(bad(format!("there is no field with {given} elements"))),
            (false, _) => {
                let message =
                    format!("{given} is not a prime, so Singular computes modulo {DEFAULT}");
                let field = if is_power {
                    format!("`({given}, a)` for the field, or ")
                } else {
                    String::new()
                };
                let diagnostic =
                    Diagnostic::new(Code::CharacteristicNotPrime, value.range, message);
                self.report(if given > 1 {
                    diagnostic.help(format!(
                        "write {field}`(integer, {given})` for the integers modulo {given}"
                    ))
                } else {
                    diagnostic
                });
            }
        }
        None
    }
}

const CHOICES: &str = "write 0 or a prime, `QQ`, `ZZ`, `integer`, `real` or `complex`";

/// Rewords the finding that the coefficients' name is not defined.
pub(crate) fn explain_coefficients(name: &str, undefined: &mut Diagnostic) {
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
    *undefined = match meant {
        Some(meant) => {
            diagnostic.suggest(format!("Write `{meant}`"), [Edit::replace(range, meant)])
        }
        None => diagnostic,
    };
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
ring d = (4, t), x, dp; ring e = 2147483647, x, dp; ring f = (integer, 4), x, dp;
",
        );
    }
}
