//! Names that stand for nothing here, and whether that is certain enough to report.

use lasker_syntax::TextRange;
use rustc_hash::FxHashSet;

use crate::check::Checker;
use crate::{Code, Diagnostic, FileKind, Severity, SymbolId, Target};

/// How a name is used.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Usage {
    Value,
    /// Before arguments that may all be ints, as in `x(1)`.
    Indexed,
    Called,
    Type,
}

/// A finding that stands or falls with what the rest of the text declares.
pub(crate) struct Unresolved {
    name: String,
    pub(crate) usage: Usage,
    pub(crate) diagnostic: Diagnostic,
    /// Whether it may be a variable or an object of an unidentified ring.
    depends_on_rings: bool,
    procedure: Option<SymbolId>,
}

impl Checker<'_> {
    pub(crate) fn undefined(&mut self, name: &str, range: TextRange, usage: Usage) {
        let may_be_foreign = match usage {
            Usage::Value => self.loaded.has_unknown && self.loaded.has_run,
            Usage::Indexed | Usage::Called | Usage::Type => self.loaded.has_unknown,
        };
        if self.muted && self.is_broken(self.statement) {
            // The statement may have been meant to declare it.
            self.tested.insert(name.into());
        }
        let is_installed = usage != Usage::Value && self.loaded.exports.contains(name);
        let may_be_compiled = usage == Usage::Type && self.loaded.has_module;
        if self.muted
            || is_installed
            || may_be_compiled
            || may_be_foreign
            || self.may_be_declared(name)
            || !self.reported.insert(name.into())
        {
            return;
        }
        let state = self.frame.ring.map(|ring| self.ring_state(ring));
        let is_identified = state.is_none_or(|it| it.is_identified);
        let is_closed = is_identified && state.is_none_or(|it| it.alphabet.is_complete);
        let is_call = matches!(usage, Usage::Called | Usage::Type)
            || usage == Usage::Indexed && name.len() > 3;
        let library = self.missing_library(name, range, usage).filter(|_| is_closed || is_call);
        if library.is_some() && self.may_have_been_loaded(name) {
            return;
        }
        let depends_on_rings = !is_closed
            && library.is_none()
            && usage != Usage::Type
            && !(is_identified && usage == Usage::Called);
        if depends_on_rings && !is_call && (self.kind == FileKind::Library || self.has_foreign_ring)
        {
            return;
        }
        let mut diagnostic = library.unwrap_or_else(|| self.explain(name, range, usage));
        if diagnostic.code == Code::NoRing {
            return self.no_ring(diagnostic);
        }
        // A compiled module has procedures and types that nothing lists.
        if self.loaded.has_module
            && diagnostic.code == Code::UndefinedName
            && !self.is_declared_anywhere(name)
            && usage != Usage::Value
        {
            let is_misspelt = diagnostic.fixes.iter().any(|fix| fix.is_certain);
            if !is_misspelt {
                return;
            }
            diagnostic.fixes.iter_mut().for_each(|fix| fix.is_certain = false);
        }
        let procedure = self.frame.procedure.and_then(|it| it.0);
        self.unresolved.push(Unresolved {
            name: name.to_owned(),
            usage,
            diagnostic,
            depends_on_rings,
            procedure,
        });
    }

    fn is_declared_anywhere(&self, name: &str) -> bool {
        self.survey.uses(name).is_some_and(|uses| uses.declarations.within(self.globals.block))
    }

    pub(crate) fn unknown_type(&mut self, word: &str, range: TextRange) {
        if self.is_struct(word) || self.survey.computes_types {
            return;
        }
        if self.resolve(word, range).is_some() || crate::builtins::lookup(word).is_some() {
            let message =
                format!("`{word}` is not a type, so an operator or a `;` is missing after it");
            self.report(Diagnostic::new(Code::Syntax, range, message));
            self.muted = true;
        } else {
            self.undefined(word, range, Usage::Type);
        }
    }

    /// Judges the names that waited for the end of the text.
    pub(super) fn unresolved_names(&mut self) {
        let identified =
            || self.rings.iter().filter(|ring| ring.is_identified).map(|ring| &ring.alphabet);
        let knows_all_rings = self.kind == FileKind::Script
            && !self.has_foreign_ring
            && identified().all(|it| it.is_complete);
        let variables: FxHashSet<&str> = identified()
            .flat_map(|it| it.members.keys().chain(it.stems.keys()))
            .map(|it| &**it)
            .collect();
        let read = self.model.references.iter().filter(|it| !it.is_write).filter_map(|it| match it
            .target
        {
            Target::Symbol(symbol) => Some(symbol),
            _ => None,
        });
        let read: FxHashSet<_> =
            if self.unresolved.is_empty() { FxHashSet::default() } else { read.collect() };
        for Unresolved { name, diagnostic, depends_on_rings, procedure, .. } in
            std::mem::take(&mut self.unresolved)
        {
            let mut letters = name.matches(|it: char| !it.is_ascii_digit() && it != '/');
            let may_be_variable =
                variables.contains(name.as_str()) || letters.all(|it| variables.contains(it));
            let is_near_miss = diagnostic.fixes.iter().any(|fix| fix.is_certain);
            let is_certain = !depends_on_rings || knows_all_rings && !may_be_variable;
            // A script's procedure that nothing here calls may be meant for another script's globals.
            let is_called =
                self.kind == FileKind::Library || procedure.is_none_or(|it| read.contains(&it));
            if is_certain && is_called {
                self.model.diagnostics.push(diagnostic);
            } else if !depends_on_rings || is_near_miss && !may_be_variable {
                let mut diagnostic = diagnostic.at_most(Severity::Warning);
                diagnostic.fixes.iter_mut().for_each(|fix| fix.is_certain = false);
                self.model.diagnostics.push(diagnostic);
            }
        }
    }

    fn explain(&mut self, name: &str, range: TextRange, usage: Usage) -> Diagnostic {
        if let Some(diagnostic) = self.declared_elsewhere(name, range, usage) {
            return diagnostic;
        }
        if matches!(usage, Usage::Value | Usage::Indexed)
            && let Some(diagnostic) = self.unknown_variable(name, range, usage)
        {
            return diagnostic;
        }
        let message = if usage == Usage::Type {
            format!("there is no type `{name}`")
        } else {
            format!("`{name}` is not defined")
        };
        self.with_nearest_name(Diagnostic::new(Code::UndefinedName, range, message), name, usage)
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn what_is_unknown_is_not_reported() {
        script(
            r#"
proc make() { ring s = 0, t, dp; poly p = t; export p; return(s); }
int i;
for (i = 1; i < 3; i++) { if (i > 1) { last; } int last = i; }
if (defined(maybe)) { maybe; }
def S = make(); setring S; p + t + u;
execute("int k;"); k;
"#,
        );
    }

    #[test]
    fn printing_an_undefined_name_does_not_stop_singular() {
        script(
            r#"
ring r = 0, t(1..2), dp;
print(nothing); print(nothing(1, 2)); print(t(3));
//    ^^^^^^^ undefined-name (warning)
//                    ^^^^^^^ undefined-name (warning)
//                                          ^^^^ unknown-variable (warning)
1, nothing;
// ^^^^^^^ undefined-name (warning)
print(nothing("a")); print(size(nothing(1)));
//    ^^^^^^^ undefined-name: `nothing` is not defined
//                              ^^^^^^^ undefined-name: `nothing` is not defined
"#,
        );
    }

    #[test]
    fn rare_spellings_are_sound() {
        script("ring r = real(10, 20), x, dp; list l = 1, 2; l[(2, 1)];");
        script(r#"LIB "polylib.lib"; ring r = 0, (x, maxdeg), dp; maxdeg(x);"#);
    }

    #[test]
    fn branches_may_choose_the_ring() {
        script(
            "
int n = 1;
if (n) { ring r = 0, x, dp; } else { ring r = 0, (x, y), dp; }
poly f = x*y + w;
//             ^ undefined-name: `w` is not defined
",
        );
    }
}
