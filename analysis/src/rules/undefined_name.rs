//! Names that stand for nothing here: misspelt, of another ring, or killed.

use lasker_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::no_ring::DECLARE_A_RING;
use crate::check::Checker;
use crate::{Code, Diagnostic, Edit, FileKind, RingId, Severity, SymbolId, Target};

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

    pub(crate) fn index_out_of_ring(&mut self, stem: &str, name: &str, range: TextRange) {
        let Some(ring) = self.frame.ring.filter(|_| !self.may_be_declared(stem)) else { return };
        let message = format!("`{name}` is not a variable of {}", self.ring_phrase(ring));
        self.report(
            self.with_variables(Diagnostic::new(Code::UnknownVariable, range, message), ring),
        );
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

    /// The name is declared, but in another ring, or later, or it was killed.
    fn declared_elsewhere(&self, name: &str, range: TextRange, usage: Usage) -> Option<Diagnostic> {
        let tables = [&self.frame, &self.globals].into_iter().flat_map(|frame| {
            [Some(&frame.names), Some(&frame.families).filter(|_| usage != Usage::Value)]
        });
        let undefined =
            |cause: &str| Diagnostic::new(Code::UndefinedName, range, format!("`{name}` {cause}"));
        let Some(entry) = tables.flatten().find_map(|table| table.get(name)) else {
            let scope = self.frame.scope.unwrap_or(self.globals.block);
            let later = self
                .survey
                .uses(name)?
                .declarations
                .first_within(TextRange::new(range.end().min(scope.end()), scope.end()));
            let name_at = |at| TextRange::at(at, TextSize::of(name));
            let is_inner = |at: TextSize| self.survey.body_at(at).is_some_and(|body| body != scope);
            return match later.filter(|&at| !is_inner(at)) {
                Some(at) => Some(
                    undefined("is used before its declaration")
                        .related(name_at(at), "declared here"),
                ),
                None => {
                    let at = self
                        .survey
                        .uses(name)?
                        .declarations
                        .first_within(self.globals.block)
                        .filter(|&at| is_inner(at))?;
                    Some(
                        undefined("is not defined here")
                            .related(name_at(at), "this one is local to its procedure"),
                    )
                }
            };
        };
        let home = entry
            .last_ring
            .filter(|&ring| Some(ring) != self.frame.ring && entry.in_ring[&ring].killed.is_none());
        let Some(home) = home else {
            let killed = entry.binding(self.frame.ring).or(entry.free.as_ref())?.killed?;
            let killed =
                TextRange::new(killed.start().checked_sub(TextSize::of(name))?, killed.start());
            return Some(undefined("has been killed").related(killed, "killed here"));
        };
        let declared = self.model.symbol(entry.in_ring[&home].symbol).name_range;
        let current = match self.frame.ring.map(|ring| self.ring_name(ring)) {
            Some(Some(current)) if Some(current) != self.ring_name(home) => {
                format!("the current ring is `{current}`")
            }
            Some(_) => "another ring is current".to_owned(),
            None => "no ring is active".to_owned(),
        };
        let message = format!("`{name}` belongs to {}, but {current}", self.ring_phrase(home));
        let diagnostic =
            Diagnostic::new(Code::OtherRing, range, message).related(declared, "declared here");
        Some(self.with_imap(diagnostic, name, home, usage))
    }

    fn with_imap(
        &self,
        diagnostic: Diagnostic,
        name: &str,
        home: RingId,
        usage: Usage,
    ) -> Diagnostic {
        let range = diagnostic.range;
        let is_named =
            |source: &&str| self.resolve(source, range).is_some_and(|it| it.1.ring() == Some(home));
        let Some((source, ring)) = self.ring_name(home).filter(is_named).zip(self.frame.ring)
        else {
            return diagnostic;
        };
        let call = format!("imap({source}, {name})");
        let diagnostic = diagnostic
            .help(format!("bring it over with `{call}`, or go back with `setring {source};`"));
        if usage != Usage::Value {
            return diagnostic;
        }
        let mut diagnostic =
            diagnostic.suggest(format!("Write `{call}`"), [Edit::replace(range, call)]);
        let members = &self.ring_state(ring).alphabet.members;
        let is_written = self.statement.start() == range.start();
        let keeps_all = self
            .model
            .ring(home)
            .variables
            .as_ref()
            .is_some_and(|all| all.iter().all(|it| members.contains_key(it.as_str())));
        diagnostic.fixes[0].is_certain = keeps_all && !is_written;
        diagnostic
    }

    /// The name looks like a variable or a monomial.
    fn unknown_variable(&self, name: &str, range: TextRange, usage: Usage) -> Option<Diagnostic> {
        let letters = || name.matches(|it: char| !it.is_ascii_digit() && it != '/');
        let starts_with_digit = name.starts_with(|it: char| it.is_ascii_digit());
        let is_short =
            letters().count() == 1 && !name.starts_with(|it: char| it.is_ascii_uppercase());
        let Some(ring) = self.frame.ring else {
            let message = format!("`{name}` is not defined, and no ring is active");
            let is_variable = starts_with_digit || is_short && name.starts_with(['x', 'y', 'z']);
            return is_variable
                .then(|| Diagnostic::new(Code::NoRing, range, message).help(DECLARE_A_RING));
        };
        let (alphabet, phrase) = (&self.ring_state(ring).alphabet, self.ring_phrase(ring));
        let unknown = |message| {
            self.with_variables(Diagnostic::new(Code::UnknownVariable, range, message), ring)
        };
        let stem = name.trim_start_matches(|it: char| it.is_ascii_digit() || it == '/');
        if starts_with_digit
            && (alphabet.members.contains_key(stem) || alphabet.stems.contains_key(stem))
        {
            let product = format!("{}*{stem}", &name[..name.len() - stem.len()]);
            let message =
                format!("the short form `{name}` works only with variables of one letter");
            let diagnostic = Diagnostic::new(Code::UnknownVariable, range, message)
                .help(format!("write `{product}`"));
            return Some(
                diagnostic.fix(format!("Write `{product}`"), [Edit::replace(range, product)]),
            );
        }
        if usage == Usage::Indexed {
            return (is_short && alphabet.is_complete)
                .then(|| unknown(format!("{phrase} has no variables `{name}(…)`")));
        }
        let strangers: Vec<_> =
            letters().filter(|it| !alphabet.members.contains_key(*it)).collect();
        match strangers[..] {
            _ if !alphabet.is_complete => None,
            [stranger]
                if name != stranger
                    && stranger != "_"
                    && (starts_with_digit
                        || name.contains(|it: char| it.is_ascii_digit())
                        || name.len() <= 3) =>
            {
                Some(unknown(format!("`{stranger}` in `{name}` is not a variable of {phrase}")))
            }
            _ if is_short || starts_with_digit => {
                Some(unknown(format!("`{name}` is not a variable of {phrase}")))
            }
            _ => None,
        }
    }

    fn with_variables(&self, mut diagnostic: Diagnostic, ring: RingId) -> Diagnostic {
        let ring = self.model.ring(ring);
        diagnostic.help = ring.variables.as_deref().map(|variables| match variables {
            [first, second, .., last] if variables.len() > 8 => {
                format!("its variables are {first}, {second}, …, {last}")
            }
            _ => format!("its variables are {}", variables.join(", ")),
        });
        match ring.symbol {
            Some(symbol) => diagnostic
                .related(self.model.symbol(symbol).name_range, "the ring is declared here"),
            None => diagnostic,
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::{fixed, script};

    #[test]
    fn rings_keep_their_objects_and_variables() {
        script(
            "
ring r = 0, (x, y), dp; ideal I = xy;
ring s = 0, (a, b(1..2), cd), dp;
ideal J = std(I), a2w, b(3), 2cd, x;
//            ^ other-ring: `I` belongs to ring `r`, but the current ring is `s`
//                ^^^ unknown-variable: `w` in `a2w` is not a variable of ring `s`
//                     ^^^^ unknown-variable: `b(3)` is not a variable of ring `s`
//                           ^^^ unknown-variable: the short form `2cd` works only
//                                ^ unknown-variable: `x` is not a variable of ring `s`
",
        );
    }

    #[test]
    fn names_have_a_lifetime() {
        script(
            "
proc f() { int local = 1; return(local + outer); }
//                                       ^^^^^ undefined-name: `outer` is not defined here
proc g() { int outer = 2; return(f()); }
1 + later + local + g();
//  ^^^^^ undefined-name: `later` is used before its declaration
//          ^^^^^ undefined-name: `local` is not defined here
int later; kill later;
1 + later;
//  ^^^^^ undefined-name: `later` has been killed
ideel I;
//<^^^^^ undefined-name: there is no type `ideel`
",
        );
    }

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

    #[test]
    fn the_object_is_mapped() {
        fixed("ring r; ideal I; ring s; std(I);", "ring r; ideal I; ring s; std(imap(r, I));");
    }
}
