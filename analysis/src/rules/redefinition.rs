//! Declaring a name that is reserved or taken.

use lasker_syntax::TextRange;

use super::one;
use crate::builtins::{self, Kind, Type};
use crate::check::Checker;
use crate::{Code, Diagnostic, FileKind, Severity};

impl Checker<'_> {
    /// Says whether the name is reserved.
    pub(crate) fn reserved_name(&mut self, name: &str, range: TextRange) -> bool {
        let is_reserved = builtins::lookup(name).is_some_and(|it| it.is_reserved());
        if is_reserved {
            let message = format!("`{name}` is a reserved name of Singular");
            let diagnostic =
                Diagnostic::new(Code::ReservedName, range, message).help("choose another name");
            // The library still loads, but nothing can call that procedure.
            let is_in_header = self.kind == FileKind::Library && self.frame.scope.is_none();
            self.report(if is_in_header {
                diagnostic.at_most(Severity::Warning)
            } else {
                diagnostic
            });
        }
        is_reserved
    }

    pub(crate) fn redefinition(&mut self, name: &str, range: TextRange, ty: Type) {
        let is_exported = self.survey.uses(name).is_some_and(|it| it.is_exported || it.is_volatile);
        if is_exported || self.frame.opened_at.is_some() || name == "#" {
            return;
        }
        let Some(old) = self.find(name, false, self.frame.ring, range.start()) else {
            return self.takes_procedure_name(name, range, ty);
        };
        if !old.is_certain {
            return;
        }
        let earlier = self.model.symbol(old.symbol).name_range;
        // A list or a `def` may have moved into another ring with its value.
        let is_loose = |ty| matches!(ty, Type::Def | Type::List);
        let diagnostic = if old.ty == ty && !is_loose(ty) {
            Diagnostic::new(
                Code::Redefined,
                range,
                format!("`{name}` is declared again, which drops its old value"),
            )
        } else if ty == Type::Def || is_loose(old.ty) || ty == Type::Ring && old.home.is_some() {
            return;
        } else {
            Diagnostic::new(
                Code::NameInUse,
                range,
                format!("`{name}` is {} already, so it cannot become {}", one(old.ty), one(ty)),
            )
            .help(format!("choose another name, or `kill {name};` first"))
        };
        self.report(diagnostic.related(earlier, "first declared here"));
    }

    /// Loaded procedures are globals, so only a local may hide them.
    fn takes_procedure_name(&mut self, name: &str, range: TextRange, ty: Type) {
        if self.frame.scope.is_some()
            || self.kind == FileKind::Library
            || matches!(ty, Type::Proc | Type::Def)
        {
            return;
        }
        let library = match self.loaded.procedures.get(name) {
            Some(&id) => &self.model.library_procedure(id).0.name,
            None if builtins::lookup(name).is_some_and(|it| it.kind == Kind::Procedure) => {
                "standard.lib"
            }
            None => return,
        };
        if !self
            .survey
            .uses(name)
            .is_some_and(|it| it.writes.within(TextRange::up_to(range.start())))
        {
            let message =
                format!("`{name}` is a procedure of `{library}`, so it cannot become {}", one(ty));
            self.report(
                Diagnostic::new(Code::NameInUse, range, message).help("choose another name"),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn taken_names() {
        script(
            "
int dim, max, n;
//  ^^^ reserved-name: `dim` is a reserved name
//       ^^^ name-in-use: `max` is a procedure of `standard.lib`
int n = 2;
//  ^ redefined: `n` is declared again
string n;
//     ^ name-in-use: `n` is an int already, so it cannot become a string
kill n; list n;
ring r; ideal I; ring s; poly I;
if (size(n)) { int k; } else { string k; }
",
        );
    }
}
