//! A declared name that wins over a variable of the ring.

use lasker_syntax::TextRange;

use crate::builtins::Type;
use crate::check::Checker;
use crate::{Code, Diagnostic};

impl Checker<'_> {
    /// `name` is being declared.
    pub(crate) fn hides_variable(&mut self, name: &str, range: TextRange) {
        let Some((ring, member)) =
            self.frame.ring.zip(self.alphabet().and_then(|it| it.members.get(name)))
        else {
            return;
        };
        let message = format!("this hides the variable `{name}` of {}", self.ring_phrase(ring));
        let diagnostic =
            Diagnostic::new(Code::HiddenVariable, range, message).help("choose another name");
        self.report(
            diagnostic.related(self.model.symbol(member.symbol).name_range, "the variable"),
        );
    }

    /// `name` is becoming a variable of a new ring.
    pub(crate) fn variable_is_hidden(&mut self, name: &str, range: TextRange) {
        let Some(found) = self.find(name, false, None, range.start()) else { return };
        if found.is_certain && !matches!(found.ty, Type::Def | Type::List) {
            let message = format!("the {} `{name}` hides this variable", found.ty);
            let diagnostic = Diagnostic::new(Code::HiddenVariable, range, message)
                .help(format!("`kill {name};` first, or choose another name"));
            self.report(
                diagnostic.related(self.model.symbol(found.symbol).name_range, "declared here"),
            );
        }
    }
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
