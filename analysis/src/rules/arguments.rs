//! Calls with arguments of the wrong number or type.

use lasker_syntax::TextRange;

use super::assignment::with_conversion;
use super::{counted, one};
use crate::builtins::{Builtin, Mismatch};
use crate::knowledge::{Context, Signature, Value};
use crate::{Code, Diagnostic, Severity};

/// How many overloads a help line lists.
const SHOWN: usize = 6;

/// # `argument-count`
///
/// A call has too few or too many arguments. A procedure drops the extra ones, so that is a warning.
///
/// ```singular
/// ring r = 0, (x, y), dp;
/// quotient(ideal(x));
/// ```
pub(crate) fn wrong_arguments(
    builtin: &Builtin,
    mismatch: Mismatch,
    arguments: &[Value],
    range: TextRange,
) -> Option<Diagnostic> {
    let (name, count) = (builtin.name, arguments.len());
    let diagnostic = match mismatch {
        Mismatch::Count => Diagnostic::new(
            Code::ArgumentCount,
            range,
            format!("`{name}` does not take {}", counted(count, "argument")),
        ),
        Mismatch::Types => {
            let types: Vec<_> = arguments.iter().take(SHOWN).map(|it| it.ty.name()).collect();
            Diagnostic::new(
                Code::TypeMismatch,
                range,
                format!("`{name}` does not take ({})", types.join(", ")),
            )
        }
    };
    let overloads =
        builtin.overloads.iter().filter(|it| mismatch == Mismatch::Count || it.takes(count));
    let mut forms: Vec<_> = overloads.take(SHOWN + 1).map(ToString::to_string).collect();
    if let Some(beyond) = forms.get_mut(SHOWN) {
        *beyond = "…".to_owned();
    }
    Some(diagnostic.help(format!("it takes {}", forms.join(", "))))
}

pub(crate) fn procedure_call(
    cx: &Context,
    callee: TextRange,
    signature: &Signature,
    arguments: &[Value],
    range: TextRange,
) -> Option<Diagnostic> {
    let with_definition = |diagnostic: Diagnostic| match signature.definition {
        Some(definition) => cx.point_to(diagnostic, definition, "defined here"),
        None => diagnostic,
    };
    let counted_arguments = arguments.iter().take_while(|it| !it.several);
    let mut pairs = (1..).zip(counted_arguments.clone().zip(&signature.parameters));
    if let Some((place, (argument, &wanted))) =
        pairs.find(|(_, (argument, wanted))| !wanted.accepts(argument.ty))
    {
        let message = format!(
            "argument {place} of `{}` must be {}, but this is {}",
            cx.text(callee),
            one(wanted),
            one(argument.ty)
        );
        let diagnostic = Diagnostic::new(Code::TypeMismatch, argument.range, message);
        return Some(with_definition(with_conversion(diagnostic, wanted, argument)));
    }
    let (wanted, given) = (signature.parameters.len(), arguments.len());
    if counted_arguments.count() < given
        || given == wanted
        || given > wanted && signature.takes_more
    {
        return None;
    }
    let least = if signature.takes_more { "at least " } else { "" };
    let message = format!(
        "`{}` takes {least}{}, but is given {given}",
        cx.text(callee),
        counted(wanted, "argument")
    );
    let diagnostic = with_definition(Diagnostic::new(Code::ArgumentCount, range, message));
    Some(if given > wanted {
        diagnostic.at_most(Severity::Warning).help("Singular drops the rest")
    } else {
        diagnostic
    })
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn built_ins() {
        script(
            r#"
ring r; ideal I;
1, quotient(I), std("x"), deg(I[1..2]);
// ^^^^^^^^^^^ argument-count: `quotient` does not take 1 argument
//              ^^^^^^^^ type-mismatch: `std` does not take (string)
"#,
        );
    }

    #[test]
    fn procedures() {
        script(
            r#"
proc f(int a, int b) { return(a, b); }
proc g(int a, list #) { return(a); }
1, f(1), f(1, "2"), f(1, 2, 3), f(f(1, 2)), g(1, 2, 3);
// ^^^^ argument-count: `f` takes 2 arguments, but is given 1
//            ^^^ type-mismatch: argument 2 of `f` must be an int, but this is a string
//                  ^^^^^^^^^^ argument-count (warning): `f` takes 2 arguments, but is given 3
"#,
        );
    }
}
