//! Names that are declared, but in another ring, or later, or that were killed.

use lasker_syntax::SyntaxKind::{
    Assignment, Block, CommandStmt, ExprList, FieldExpr, IndexExpr, ParenExpr, PostfixExpr,
    SourceFile,
};
use lasker_syntax::{SyntaxNode, SyntaxToken, TextRange, TextSize};

use super::undefined_name::Usage;
use crate::knowledge::{Context, Verb};
use crate::{Code, Diagnostic, Edit, Fix, RingId};

/// What is said of a name that only another procedure declares.
pub(super) const NOT_HERE: &str = "is not defined here";

/// # `other-ring`
///
/// An object lives in the ring in which it was declared, and is invisible in any other, a `qring`
/// included. Fix, for you to choose: wraps it in `imap`, or goes back with `setring`.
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
    let Some(word) = cx.parse().token_holding(range.start()) else { return diagnostic };
    // Even where `imap` loses nothing, the other ring's ordering or quotient gives other results.
    let title = match loss(cx, home, ring) {
        Some(loss) => format!("Write `{call}`, which {loss}"),
        None => format!("Write `{call}`"),
    };
    let mapped = (usage == Usage::Value && is_only_read(&word))
        .then(|| Fix::doubtful(title, [Edit::replace(range, call)]));
    let is_in_block =
        |node: &SyntaxNode| node.parent().is_some_and(|it| matches!(it.kind(), Block | SourceFile));
    let back = word.parent_ancestors().find(is_in_block).map(|statement| {
        let edit = Edit::insert(statement.text_range().start(), format!("setring {source}; "));
        Fix::doubtful(format!("Go back with `setring {source};`"), [edit])
    });
    mapped.into_iter().chain(back).fold(diagnostic, Diagnostic::with_fix)
}

/// What `imap` from one ring to another does not keep.
fn loss(cx: &Context, from: RingId, to: RingId) -> Option<String> {
    let (source, members) = (cx.ring(from), &cx.ring_state(to).alphabet.members);
    let mut names = source.variables.iter().flat_map(|it| it.iter()).chain(&*source.parameters);
    let lost = names.find(|it| !members.contains_key(it.as_str()));
    let characteristics = source.characteristic.zip(cx.ring(to).characteristic);
    match (lost, characteristics) {
        (Some(lost), _) if cx.ring(to).is_complete => Some(format!("sends `{lost}` to 0")),
        (_, Some((old, new))) if old != new => Some("changes the characteristic".to_owned()),
        _ => None,
    }
}

/// Whether any expression could stand in place of a name: it is not assigned, killed or exported.
fn is_only_read(word: &SyntaxToken) -> bool {
    let mut around = word.parent_ancestors().skip(1);
    match around.find(|it| !matches!(it.kind(), IndexExpr | FieldExpr | ParenExpr)) {
        Some(list) if list.kind() == ExprList => {
            list.parent().is_none_or(|statement| match statement.kind() {
                Assignment => list.prev_sibling().is_some(),
                kind => kind != CommandStmt,
            })
        }
        Some(other) => other.kind() != PostfixExpr,
        None => true,
    }
}

#[cfg(test)]
mod tests {
    use crate::FileKind;
    use crate::rules::marked::{findings, script};
    use crate::rules::mending::readings;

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
    fn the_author_chooses_the_ring() {
        let text = |last: &str| format!("ring r; ideal I; ring s; {last}");
        readings(&text("std(I);"), &[&text("std(imap(r, I));"), &text("setring r; std(I);")]);
        for last in ["kill I;", "I[1] = x;", "int n; n, I = 1, x;"] {
            let (before, statement) =
                last.rsplit_once("n; ").map_or(("", last), |it| ("int n; ", it.1));
            readings(&text(last), &[&text(&format!("{before}setring r; {statement}"))]);
        }
    }

    #[test]
    fn a_fix_says_what_it_loses() {
        for (ring, loss) in
            [("0, x", "sends `a` to 0"), ("(7, a), x", "changes the characteristic")]
        {
            let text = format!("ring r = (0, a), x, dp; poly f; ring s = {ring}, dp; f + 1;");
            assert!(findings(&text, FileKind::Script)[0].fixes[0].title.ends_with(loss));
        }
    }
}
