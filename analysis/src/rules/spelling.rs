//! The known name that is nearest to a misspelt one.

use super::undefined_name::Usage;
use crate::builtins::{self, Kind};
use crate::knowledge::Context;
use crate::{Diagnostic, Edit, Fix};

/// Each search reads every known name, so a walk that meets many unknown ones makes only this many.
const SEARCHES: usize = 100;

/// How many globals the further searches of one procedure may read.
const GLOBALS_READ: usize = 50_000;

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
    with_nearest(diagnostic, name, own.chain(builtins.map(|it| it.name)))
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
    // Names that differ in a digit, such as `ideal1` and `ideal2`, are different things.
    let digits = |name: &str| name.replace(|it: char| !it.is_ascii_digit(), "");
    let is_certain = distance <= 1
        && word.len() >= 6
        && digits(word) == digits(best)
        && near.get(1).is_none_or(|second| second.0 > distance);
    let fix = if is_certain { Fix::certain } else { Fix::doubtful };
    let fix = fix(format!("Write `{best}`"), [Edit::replace(diagnostic.range, best)]);
    diagnostic.help(format!("did you mean `{best}`?")).with_fix(fix)
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::fixed;

    #[test]
    fn the_nearest_name_is_offered() {
        fixed(
            r#"LIB "primdec.lib"; ring r; ideal curve; primdecGZT(curv); Std(curve);"#,
            r#"LIB "primdec.lib"; ring r; ideal curve; primdecGTZ(curve); std(curve);"#,
        );
    }
}
