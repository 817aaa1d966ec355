//! Names that are declared, but in another ring, or later, or that were killed.

use lasker_syntax::{TextRange, TextSize};

use super::undefined_name::Usage;
use crate::knowledge::{Context, Verb};
use crate::{Code, Diagnostic, Edit, Fix, RingId};

/// What is said of a name that only another procedure declares.
pub(super) const NOT_HERE: &str = "is not defined here";

/// # `other-ring`
///
/// An object lives in the ring in which it was declared, and is invisible in any other, a `qring`
/// included. Fix: wraps it in `imap`; certain if no variable gets lost.
///
/// ```singular
/// ring r = 0, (x, y), dp;
/// ideal I = xy;
/// ring s = 0, (x, y, z), dp;
/// ideal J = std(I);
/// ```
pub(super) fn declared_elsewhere(
    cx: &Context,
    name: &str,
    range: TextRange,
    usage: Usage,
) -> Option<Diagnostic> {
    let tables = [&cx.frame, &*cx.globals].into_iter().flat_map(|frame| {
        [Some(&frame.names), Some(&frame.families).filter(|_| usage != Usage::Value)]
    });
    let undefined =
        |cause: &str| Diagnostic::new(Code::UndefinedName, range, format!("`{name}` {cause}"));
    let Some(entry) = tables.flatten().find_map(|table| table.get(name)) else {
        let rest = TextRange::new(range.end().min(cx.extent.end()), cx.extent.end());
        if let Some(at) = cx.survey.first_declaration_within(name, rest) {
            let later = TextRange::at(at, TextSize::of(name));
            return Some(
                undefined("is used before its declaration").related(later, "declared here"),
            );
        }
        return cx.anywhere(Verb::DeclaresLocal, name).then(|| undefined(NOT_HERE));
    };
    let home = entry
        .last_ring
        .filter(|&ring| Some(ring) != cx.frame.ring && entry.in_ring[&ring].killed.is_none());
    let Some(home) = home else {
        entry.binding(cx.frame.ring).or(entry.free.as_ref())?.killed?;
        let diagnostic = undefined("has been killed");
        return Some(match entry.killed_at.filter(|_| cx.frame.table(false).contains_key(name)) {
            Some(killed) => diagnostic.related(killed, "killed here"),
            None => diagnostic,
        });
    };
    let current = match cx.frame.ring.map(|ring| cx.ring_name(ring)) {
        Some(Some(current)) if Some(current) != cx.ring_name(home) => {
            format!("the current ring is `{current}`")
        }
        Some(_) => "another ring is current".to_owned(),
        None => "no ring is active".to_owned(),
    };
    let message = format!("`{name}` belongs to {}, but {current}", cx.ring_phrase(home));
    let diagnostic = Diagnostic::new(Code::OtherRing, range, message);
    let diagnostic = cx.point_to(diagnostic, entry.in_ring[&home].symbol, "declared here");
    Some(with_imap(cx, diagnostic, name, home, usage))
}

fn with_imap(
    cx: &Context,
    diagnostic: Diagnostic,
    name: &str,
    home: RingId,
    usage: Usage,
) -> Diagnostic {
    let range = diagnostic.range;
    let is_named =
        |source: &&str| cx.resolve(source, range).is_some_and(|it| it.1.ring() == Some(home));
    let Some((source, ring)) = cx.ring_name(home).filter(is_named).zip(cx.frame.ring) else {
        return diagnostic;
    };
    let call = format!("imap({source}, {name})");
    let diagnostic = diagnostic
        .help(format!("bring it over with `{call}`, or go back with `setring {source};`"));
    if usage != Usage::Value {
        return diagnostic;
    }
    let members = &cx.ring_state(ring).alphabet.members;
    let is_written = cx.statement.start() == range.start();
    let keeps_all = cx
        .ring(home)
        .variables
        .as_ref()
        .is_some_and(|all| all.iter().all(|it| members.contains_key(it.as_str())));
    let fix = if keeps_all && !is_written { Fix::certain } else { Fix::doubtful };
    diagnostic.with_fix(fix(format!("Write `{call}`"), [Edit::replace(range, call)]))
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
