//! A local name that nothing reads.

use crate::builtins::Type;
use crate::check::Checker;
use crate::{Code, Diagnostic, SymbolKind};

impl Checker<'_> {
    /// Runs at the end of a procedure.
    pub(crate) fn unused_names(&mut self) {
        let Some(scope) = self.frame.scope else { return };
        if self.frame.reads_any
            || self.frame.opened_at.is_some()
            || self.is_broken(scope)
            || self.survey.keeps_ring.within(scope)
        {
            return;
        }
        for (name, entry) in self.frame.names.iter().filter(|(_, entry)| !entry.is_read) {
            let Some(binding) = entry.binding(entry.last_ring).or(entry.free.as_ref()) else {
                continue;
            };
            let symbol = self.model.symbol(binding.symbol);
            // A ring is used by being current.
            if symbol.kind == SymbolKind::Variable && symbol.ty != Type::Ring {
                let message = format!("`{name}` is never read");
                self.model.diagnostics.push(Diagnostic::new(
                    Code::Unused,
                    symbol.name_range,
                    message,
                ));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn only_locals_are_judged() {
        script(
            r#"
int global;
proc f(int n) { int a, b; a = 1; ring r; poly p; ring s; return(b + deg(imap(r, p))); }
//                  ^ unused: `a` is never read
proc g() { int c; execute("c;"); }
"#,
        );
    }
}
