//! `imap` that sends a variable to 0, and `fetch` that sends it to another.

use lasker_syntax::TextRange;

use crate::knowledge::{Context, Value};
use crate::{Code, Diagnostic};

/// # `lost-variable`
///
/// `imap` or `fetch` sends a variable that occurs in the object to 0.
///
/// ```singular
/// ring r = 0, (x, y), dp;
/// ideal I = x + y;
/// ring s = 0, x, dp;
/// ideal J = imap(r, I);
/// ```
///
/// # `renamed-variable`
///
/// `fetch` goes by position, although the new ring has the variable in another place.
///
/// ```singular
/// ring r = 0, (x, y), dp;
/// ideal I = x + 2y;
/// ring s = 0, (y, x), dp;
/// ideal J = fetch(r, I);
/// ```
pub(crate) fn transfer(
    cx: &Context,
    command: &str,
    source: &Value,
    object: &Value,
    range: TextRange,
) -> Option<Diagnostic> {
    let (Some(source), Some(target), Some(shape)) = (source.ring(), cx.frame.ring, object.shape())
    else {
        return None;
    };
    let (Some(old), Some(new)) = (&cx.ring(source).variables, &cx.ring(target).variables) else {
        return None;
    };
    let alphabet = &cx.ring_state(target).alphabet;
    let mut used =
        old.iter().enumerate().take(64).filter(|(index, _)| shape.variables >> index & 1 == 1);
    let has = |name: &str| alphabet.members.contains_key(name);
    let phrase = cx.ring_phrase(target);
    let diagnostic = if command == "imap" {
        let (_, lost) = used.find(|(_, name)| alphabet.is_complete && !has(name))?;
        Diagnostic::new(
            Code::LostVariable,
            range,
            format!("{phrase} has no variable `{lost}`, so `imap` sends it to 0"),
        )
        .help("`fetch` goes by position, and a `map` says where each variable goes")
    } else {
        let (index, name) = used
            .find(|&(index, name)| new.get(index).is_none_or(|image| image != name && has(name)))?;
        match new.get(index) {
            Some(image) => Diagnostic::new(
                Code::RenamedVariable,
                range,
                format!("`fetch` goes by position, so `{name}` becomes `{image}`"),
            )
            .help("`imap` goes by name"),
            None => Diagnostic::new(
                Code::LostVariable,
                range,
                format!("{phrase} has too few variables, so `fetch` sends `{name}` to 0"),
            ),
        }
    };
    Some(diagnostic)
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn only_variables_that_occur_count() {
        script("
ring r; ideal I = x + y; poly f = x;
ring s = 0, (z, x), dp;
1, imap(r, I), imap(r, f), fetch(r, f);
// ^^^^^^^^^^ lost-variable: ring `s` has no variable `y`
//                         ^^^^^^^^^^^ renamed-variable: `fetch` goes by position, so `x` becomes `z`
ring t = 0, (a, b), dp; fetch(r, I);
");
    }
}
