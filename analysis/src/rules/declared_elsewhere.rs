//! Names that are declared, but in another ring, or later, or that were killed.

use lasker_syntax::{TextRange, TextSize};

use super::Usage;
use crate::check::Checker;
use crate::{Code, Diagnostic, Edit, RingId};

impl Checker<'_> {
    pub(super) fn declared_elsewhere(
        &self,
        name: &str,
        range: TextRange,
        usage: Usage,
    ) -> Option<Diagnostic> {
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
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::{fixed, script};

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
    fn the_object_is_mapped() {
        fixed("ring r; ideal I; ring s; std(I);", "ring r; ideal I; ring s; std(imap(r, I));");
    }
}
