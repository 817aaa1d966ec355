//! A local name that nothing reads.

use crate::builtins::Type;
use crate::knowledge::Context;
use crate::{Code, Diagnostic, SymbolKind};

/// # `unused`
///
/// A procedure never reads one of its local names.
///
/// ```singular
/// proc f() { int k = 1; }
/// ```
pub(crate) fn unused_names(cx: &Context) -> Vec<Diagnostic> {
    let Some(scope) = cx.frame.scope else { return Vec::new() };
    if cx.frame.reads_any
        || cx.frame.opened_at.is_some()
        || cx.file.is_broken(scope)
        || cx.survey.keeps_ring.within(scope)
    {
        return Vec::new();
    }
    let unread = cx.frame.names.iter().filter(|(_, entry)| !entry.is_read);
    let found = unread.filter_map(|(name, entry)| {
        let symbol = cx.symbol(entry.binding(entry.last_ring).or(entry.free.as_ref())?.symbol);
        // A ring is used by being current.
        let is_unused = symbol.kind == SymbolKind::Variable && symbol.ty != Type::Ring;
        let message = format!("`{name}` is never read");
        is_unused.then(|| Diagnostic::new(Code::Unused, symbol.name_range, message))
    });
    found.collect()
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn only_locals_are_judged() {
        script(
            r#"
int global;
proc f(int n) { int a, b; a = 1; ring r; poly p; ring s; return(b + deg(imap(r, p))); }
//                  ^ unused: `a` is never read
proc g() { int c; execute("c;"); }
"#,
        );
    }
}
