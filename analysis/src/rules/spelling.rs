//! The known name that is nearest to a misspelt one.

use super::Usage;
use crate::builtins::{self, Kind};
use crate::check::Checker;
use crate::{Diagnostic, Edit};

/// Each search reads every known name, so a text full of unknown names gets only this many.
const SEARCHES: usize = 100;

impl Checker<'_> {
    pub(super) fn may_search(&mut self) -> bool {
        self.searches += 1;
        self.searches <= SEARCHES
    }

    pub(super) fn with_nearest_name(
        &mut self,
        diagnostic: Diagnostic,
        name: &str,
        usage: Usage,
    ) -> Diagnostic {
        if !self.may_search() {
            return diagnostic;
        }
        let declared = [&self.frame, &self.globals]
            .into_iter()
            .flat_map(|frame| frame.names.keys().chain(frame.families.keys()).copied());
        let variables = self.alphabet().into_iter().flat_map(|it| it.members.keys());
        let procedures = self.loaded.procedures.keys().filter(|_| usage != Usage::Value);
        let own = declared
            .chain(variables.chain(procedures).map(|it| &**it))
            .filter(|_| usage != Usage::Type);
        let builtins = builtins::all().filter(|builtin| match builtin.kind {
            Kind::Type(_) | Kind::Keyword => usage != Usage::Value,
            Kind::Variable(_) | Kind::Predefined(_) => usage == Usage::Value,
            Kind::Function | Kind::Procedure => matches!(usage, Usage::Called | Usage::Indexed),
            _ => false,
        });
        with_nearest(diagnostic, name, own.chain(builtins.map(|it| it.name)))
    }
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
    let range = diagnostic.range;
    let mut diagnostic = diagnostic
        .help(format!("did you mean `{best}`?"))
        .suggest(format!("Write `{best}`"), [Edit::replace(range, best)]);
    // Names that differ in a digit, such as `ideal1` and `ideal2`, are different things.
    let digits = |name: &str| name.replace(|it: char| !it.is_ascii_digit(), "");
    diagnostic.fixes[0].is_certain = distance <= 1
        && word.len() >= 6
        && digits(word) == digits(best)
        && near.get(1).is_none_or(|second| second.0 > distance);
    diagnostic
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
