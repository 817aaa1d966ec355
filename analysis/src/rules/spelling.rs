//! The known name that is nearest to a misspelt one.

use super::undefined_name::Usage;
use crate::builtins::{self, Kind};
use crate::knowledge::Context;
use crate::library_index::libraries_defining;
use crate::{Diagnostic, Edit, Fix};

/// Each search reads every known name, so a walk that meets many unknown ones makes only this many.
const SEARCHES: usize = 100;

/// How many globals the further searches of one procedure may read.
const GLOBALS_READ: usize = 50_000;

/// How many equally near names are offered.
const MOST_OFFERS: usize = 3;

pub(super) fn may_search(cx: &Context) -> bool {
    cx.unknown_names < SEARCHES && cx.unknown_names * cx.globals.names.len() <= GLOBALS_READ
}

pub(super) fn with_nearest_name(
    cx: &Context,
    diagnostic: Diagnostic,
    name: &str,
    usage: Usage,
) -> Diagnostic {
    if !may_search(cx) {
        return diagnostic;
    }
    let declared = [&cx.frame, &*cx.globals]
        .into_iter()
        .flat_map(|frame| frame.names.keys().chain(frame.families.keys()).map(|it| it.as_str()));
    let variables = cx.alphabet().into_iter().flat_map(|it| it.members.keys());
    let procedures = cx.loaded.procedures.keys().filter(|_| usage != Usage::Value);
    let own = declared
        .chain(variables.map(|it| &**it).chain(procedures.map(|it| it.as_str())))
        .filter(|_| usage != Usage::Type);
    let builtins = builtins::all().filter(|builtin| match builtin.kind {
        Kind::Type(_) | Kind::Keyword => usage != Usage::Value,
        Kind::Variable(_) | Kind::Predefined(_) => usage == Usage::Value,
        Kind::Function | Kind::Procedure => matches!(usage, Usage::Called | Usage::Indexed),
        _ => false,
    });
    let mut diagnostic = with_nearest(diagnostic, name, own.chain(builtins.map(|it| it.name)));
    // A script's own names often come in near pairs, of which one may have lost its declaration.
    for fix in &mut diagnostic.fixes {
        let meant = fix.edits[0].text.as_str();
        fix.is_certain &= !cx.is_declared_anywhere(meant)
            && (builtins::lookup(meant).is_some() || !libraries_defining(meant).is_empty());
    }
    diagnostic
}

/// A bit for each letter of the alphabet that occurs, in either case.
fn letters(word: &str) -> u32 {
    word.bytes().filter(u8::is_ascii_alphabetic).fold(0, |set, letter| set | 1 << (letter % 32))
}

/// Offers the nearest of `known` in place of `word`, which the finding's range covers.
pub(super) fn with_nearest<'a>(
    diagnostic: Diagnostic,
    word: &str,
    known: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let (allowed, lower) = ((word.len() / 3).min(3), word.to_lowercase());
    let own_letters = letters(word);
    let mut near: Vec<_> = known
        .filter(|known| {
            *known != word && known.len().abs_diff(word.len()) <= allowed && word.len() < 100
        })
        // Each edit brings in one letter at most, and this test is far cheaper than the distance.
        .filter(|known| (letters(known) & !own_letters).count_ones() as usize <= allowed)
        .map(|known| (strsim::osa_distance(&known.to_lowercase(), &lower), known))
        .filter(|(distance, _)| *distance <= allowed)
        .collect();
    near.sort_unstable();
    near.dedup();
    let Some(&(distance, best)) = near.first() else { return diagnostic };
    let closest: Vec<_> = near.iter().take(MOST_OFFERS).filter(|it| it.0 == distance).collect();
    let is_certain = closest.len() == 1 && is_one_key_off(word, best) && is_no_variant(word, best);
    let range = diagnostic.range;
    closest.iter().fold(
        diagnostic.help(format!("did you mean `{best}`?")),
        |diagnostic, (_, known)| {
            let fix = Fix::doubtful(format!("Write `{known}`"), [Edit::replace(range, *known)]);
            diagnostic.with_fix(Fix { is_certain, ..fix })
        },
    )
}

/// Whether the finding for `word` offers one name, of which that is very likely a misspelling.
pub(super) fn is_misspelt(word: &str, diagnostic: &Diagnostic) -> bool {
    matches!(&diagnostic.fixes[..], [fix] if fix.is_certain || is_one_key_off(word, &fix.edits[0].text))
}

fn is_one_key_off(word: &str, known: &str) -> bool {
    // Names that differ in a digit, such as `ideal1` and `ideal2`, are different things.
    let digits = |name: &str| name.replace(|it: char| !it.is_ascii_digit(), "");
    word.len() >= 6
        && digits(word) == digits(known)
        && strsim::osa_distance(&word.to_lowercase(), &known.to_lowercase()) <= 1
}

/// People make names of their own by another letter at either end, as in `radicals`.
fn is_no_variant(word: &str, known: &str) -> bool {
    let [word, known] = [word, known].map(|it| it.trim_end_matches(".lib").to_lowercase());
    let ends = |name: &str| (name.chars().next(), name.chars().next_back());
    let is_swap = word.len() == known.len() && letters(&word) == letters(&known);
    ends(&word) == ends(&known) || is_swap
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::fixed;
    use crate::rules::mending::{certain, readings};

    #[test]
    fn only_a_slip_in_a_standard_name_is_certain() {
        certain(
            "ring r; groebnr(ideal(x)); Factorize(x);",
            "ring r; groebner(ideal(x)); factorize(x);",
        );
        readings("ring r; groebners(ideal(x));", &["ring r; groebner(ideal(x));"]);
        readings("int curveA; 1 + curveB;", &["int curveA; 1 + curveA;"]);
        readings("int abd, abe; 1 + abc;", &["int abd, abe; 1 + abd;", "int abd, abe; 1 + abe;"]);
    }

    #[test]
    fn the_nearest_name_is_offered() {
        fixed(
            r#"LIB "primdec.lib"; ring r; ideal curve; primdecGZT(curv); Std(curve);"#,
            r#"LIB "primdec.lib"; ring r; ideal curve; primdecGTZ(curve); std(curve);"#,
        );
    }
}
