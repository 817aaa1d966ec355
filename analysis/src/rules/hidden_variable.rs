//! A declared name that wins over a variable of the ring.

use lasker_syntax::TextRange;

use crate::builtins::Type;
use crate::knowledge::Context;
use crate::{Code, Diagnostic};

/// `name` is being declared.
///
/// # `hidden-variable`
///
/// A declared name wins over a variable of the ring.
///
/// ```singular
/// ring r = 0, (x, y), dp;
/// int y = 1;
/// ```
pub(crate) fn hides_variable(cx: &Context, name: &str, range: TextRange) -> Option<Diagnostic> {
    let (ring, member) = cx.frame.ring.zip(cx.alphabet().and_then(|it| it.members.get(name)))?;
    let message = format!("this hides the variable `{name}` of {}", cx.ring_phrase(ring));
    let diagnostic =
        Diagnostic::new(Code::HiddenVariable, range, message).help("choose another name");
    Some(cx.point_to(diagnostic, member.symbol, "the variable"))
}

/// `name` is becoming a variable of a new ring.
pub(crate) fn variable_is_hidden(cx: &Context, name: &str, range: TextRange) -> Option<Diagnostic> {
    let found = cx.find(name, false, None)?;
    if found.is_certain && !matches!(found.ty, Type::Def | Type::List) {
        let message = format!("the {} `{name}` hides this variable", found.ty);
        let diagnostic = Diagnostic::new(Code::HiddenVariable, range, message)
            .help(format!("`kill {name};` first, or choose another name"));
        return Some(cx.point_to(diagnostic, found.symbol, "declared here"));
    }
    None
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn in_either_order() {
        script(
            "
int n;
ring r = 0, (n, y), dp;
//           ^ hidden-variable: the int `n` hides this variable
int y;
//  ^ hidden-variable: this hides the variable `y` of ring `r`
",
        );
    }
}
