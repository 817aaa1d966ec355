//! Renaming a name wherever it means the same thing. What would change the script's meaning is
//! refused, with the reason.

use lasker_syntax::ast::{self, AstNode};
use lasker_syntax::{SyntaxKind, SyntaxToken, TextRange, TextSize, tokenize};

use super::references::{is_of_ring, merged_with, short_factors, symbol_at};
use super::{Document, cursor, occurrences};
use crate::{Edit, Reference, Symbol, Target, builtins};

/// The range of the name that would be renamed, or why there is none.
pub fn prepare_rename(document: Document, offset: TextSize) -> Result<TextRange, String> {
    if let Some((_, range)) = symbol_at(document, offset) {
        return Ok(range);
    }
    let reference = document.analysis.reference_at(offset).ok_or("There is no name here.")?;
    let name = &document.text[reference.range];
    match reference.target {
        Target::LibraryProcedure(id) => match document.analysis.library_procedure(id).0 {
            library if library.source.is_some() => Ok(reference.range),
            library => Err(format!("`{name}` belongs to the standard library `{}`.", library.name)),
        },
        Target::Builtin(_) => Err(format!("`{name}` is built in.")),
        Target::Package(_) => {
            Err(format!("The package `{name}` takes its name from its library's file."))
        }
        _ => Err(format!("The declaration of `{name}` is not in this file.")),
    }
}

/// The edits of this document that give the name at `offset` a new one, in the order of the text.
pub fn rename(document: Document, offset: TextSize, new_name: &str) -> Result<Vec<Edit>, String> {
    let old_name = &document.text[prepare_rename(document, offset)?];
    if old_name == new_name {
        return Ok(Vec::new());
    }
    check_spelling(old_name, new_name)?;
    let group =
        symbol_at(document, offset).map(|(id, _)| merged_with(document, id)).unwrap_or_default();
    let symbols: Vec<_> = group.iter().map(|&id| document.analysis.symbol(id)).collect();
    check_conflicts(document, &symbols, new_name)?;
    check_guesses(document, &symbols)?;
    for variable in symbols.iter().filter(|symbol| is_of_ring(symbol.kind)) {
        check_transfers(document, variable)?;
        check_unknown_rings(document, variable)?;
    }

    let mut edits: Vec<Edit> = Vec::new();
    for occurrence in occurrences(document, offset) {
        let around = document.analysis.reference_at(occurrence.range.start());
        let edit = match around.filter(|reference| matches!(reference.target, Target::Monomial(_)))
        {
            Some(monomial) => respelled(document, monomial, old_name, new_name),
            None => Edit { range: occurrence.range, text: new_name.to_owned() },
        };
        if edits.last().is_none_or(|last| last.range != edit.range) {
            edits.push(edit);
        }
    }
    Ok(edits)
}

fn check_spelling(old_name: &str, new_name: &str) -> Result<(), String> {
    let kinds: Vec<_> = tokenize(new_name).map(|token| token.kind).collect();
    if old_name == "#" {
        Err("The list of optional arguments is always called `#`.".into())
    } else if builtins::lookup(new_name).is_some_and(builtins::Builtin::is_reserved) {
        Err(format!("`{new_name}` is a reserved word."))
    } else if kinds != [SyntaxKind::Ident]
        || matches!(new_name, "#" | "_")
        || new_name.contains('\\')
    {
        Err(format!(
            "`{new_name}` is not a name. A name has a letter, then letters, digits and `_`."
        ))
    } else {
        Ok(())
    }
}

/// Refuses a name that already means something where the renamed symbols can be seen. A library's
/// procedure has no symbol, and can be seen everywhere.
fn check_conflicts(document: Document, symbols: &[&Symbol], new_name: &str) -> Result<(), String> {
    let clashes = |symbol: &Symbol, reference: &Reference| {
        let other_ring = match reference.target {
            Target::Symbol(id) => document.analysis.symbol(id).ring,
            Target::Monomial(ring) => Some(ring),
            _ => None,
        };
        // Only a ring that the script declares is certainly not the same as another.
        let base = |ring| document.analysis.ring(ring?).declaration;
        let are_apart =
            base(symbol.ring).zip(base(other_ring)).is_some_and(|(one, other)| one != other);
        !are_apart && symbol.scope.is_none_or(|scope| scope.contains_range(reference.range))
    };
    let mut uses = document
        .analysis
        .references()
        .iter()
        .filter(|reference| &document.text[reference.range] == new_name);
    match uses.find(|reference| {
        symbols.is_empty() || symbols.iter().any(|symbol| clashes(symbol, reference))
    }) {
        Some(_) => Err(format!("`{new_name}` is already in use here.")),
        None => Ok(()),
    }
}

/// Where the ring is unknown, a use may mean any ring's object of that name.
fn check_guesses(document: Document, symbols: &[&Symbol]) -> Result<(), String> {
    let is_object = |symbol: &&Symbol| symbol.ring.is_some() && !is_of_ring(symbol.kind);
    let Some(object) = symbols.iter().copied().find(is_object) else { return Ok(()) };
    let analysis = document.analysis;
    let namesakes = || {
        analysis.symbols().map(|(_, it)| it).filter(is_object).filter(|it| it.name == object.name)
    };
    let sees = |symbol: &Symbol, range| symbol.scope.is_none_or(|it| it.contains_range(range));
    let is_reported = |range| analysis.diagnostics().iter().any(|it| it.range == range);
    let is_doubtful = |reference: &&Reference| {
        let rivals_it = |other: &Symbol| other.ring != object.ring && sees(other, reference.range);
        document.text[reference.range] == object.name
            && sees(object, reference.range)
            && match reference.target {
                Target::Unknown => !is_reported(reference.range),
                _ => reference.is_guess && namesakes().any(rivals_it),
            }
    };
    analysis
        .references()
        .iter()
        .find(is_doubtful)
        .map_or(Ok(()), |_| Err(used_in_unknown_ring(&object.name)))
}

fn used_in_unknown_ring(word: &str) -> String {
    format!("`{word}` is also used in a ring that is not known before the script runs.")
}

/// Some commands match two rings' variables by name. `imap` would silently send a renamed one to 0.
fn check_transfers(document: Document, variable: &Symbol) -> Result<(), String> {
    let analysis = document.analysis;
    let is_home = |ring| document.rings_below(ring).any(|ring| Some(ring) == variable.ring);
    let depends_on_name = |pair: &&[Reference]| {
        let source = match pair[1].target {
            Target::Symbol(id) => analysis.symbol(id).names_ring,
            _ => None,
        };
        matches!(&document.text[pair[0].range], "imap" | "fglm" | "frwalk")
            && is_home(source) != is_home(analysis.ring_at(pair[0].range.start()))
    };
    analysis.references().windows(2).find(depends_on_name).map_or(Ok(()), |pair| {
        let command = &document.text[pair[0].range];
        Err(format!(
            "`{command}` matches `{}` with another ring's variables by its name.",
            variable.name
        ))
    })
}

/// A ring that is computed or inherited may have taken the variable over, as from `nc_algebra`.
fn check_unknown_rings(document: Document, variable: &Symbol) -> Result<(), String> {
    let analysis = document.analysis;
    let Some(home) = variable.ring.map(|ring| analysis.ring(ring)) else { return Ok(()) };
    let is_of_home = |letter: &str| {
        home.variables
            .as_ref()
            .is_none_or(|names| names.iter().chain(&*home.parameters).any(|name| name == letter))
    };
    let may_mean_it = |word: &SyntaxToken| {
        let is_resolved = match analysis.reference_at(word.text_range().end()).map(|it| it.target) {
            Some(Target::Unknown) => false,
            Some(Target::Monomial(ring)) => {
                let is_declared_apart =
                    analysis.ring(ring).declaration.is_some_and(|it| Some(it) != home.declaration);
                is_declared_apart
                    || document.rings_below(Some(ring)).any(|ring| Some(ring) == variable.ring)
            }
            Some(_) => true,
            None => word.kind() == SyntaxKind::Ident,
        };
        let has_letter = || {
            let factors = short_factors(word.text()).factors;
            factors.iter().all(|it| is_of_home(it.letter))
                && factors.iter().any(|it| it.letter == variable.name)
        };
        !is_resolved && (word.text() == variable.name || has_letter())
    };
    let tokens = document.parse.syntax().descendants_with_tokens().filter_map(|it| it.into_token());
    let mut words = tokens
        .filter(|token| matches!(token.kind(), SyntaxKind::Ident | SyntaxKind::Monomial))
        .filter(|word| variable.scope.is_none_or(|scope| scope.contains_range(word.text_range())));
    words.find(may_mean_it).map_or(Ok(()), |word| Err(used_in_unknown_ring(word.text())))
}

/// A monomial such as `x2y` with one variable renamed. Only one-letter names have the short form.
fn respelled(document: Document, monomial: &Reference, old_name: &str, new_name: &str) -> Edit {
    let parts = short_factors(&document.text[monomial.range]);
    let spell = |letter: &str| (if letter == old_name { new_name } else { letter }).to_owned();
    let powers = parts.factors.iter().map(|factor| spell(factor.letter) + factor.exponent);
    let short = parts.coefficient.to_owned() + &powers.collect::<String>();
    let is_free = || document.meaning_of_text(&short, monomial.range.start()).is_none();
    let text = if new_name.len() == 1 && !parts.coefficient.contains('.') && is_free() {
        short
    } else if needs_parentheses(document, monomial.range) {
        format!("({})", parts.product(spell))
    } else {
        parts.product(spell)
    };
    Edit { range: monomial.range, text }
}

/// `xy^2` is `(x*y)^2`, and `f/xy` is `f/(x*y)`.
fn needs_parentheses(document: Document, monomial: TextRange) -> bool {
    use SyntaxKind::{Caret, Div, IndexExpr, Mod, Slash};
    let parent = cursor::token_before(document.parse, monomial.end())
        .and_then(|token| token.parent_ancestors().nth(1));
    parent.is_some_and(|parent| match document.parse.view::<ast::ChainExpr>(&parent) {
        Some(chain) => {
            let mut rest = chain.rest().peekable();
            match rest.peek().map(|(operator, _)| operator.kind()) {
                Some(Caret) => true,
                Some(SyntaxKind::Star | Slash | Div | Mod) => rest.any(|(operator, operand)| {
                    operand.range() == monomial && operator.kind() != SyntaxKind::Star
                }),
                _ => false,
            }
        }
        None => parent.kind() == IndexExpr,
    })
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{Fixture, edited};
    use super::*;

    fn renamed(text: &str, new_name: &str) -> String {
        let fixture = Fixture::new(text);
        match rename(fixture.document(), fixture.cursor, new_name) {
            Ok(edits) => edited(fixture.document().text, &edits),
            Err(reason) => reason,
        }
    }

    #[test]
    fn only_the_name_in_that_ring_changes() {
        assert_eq!(
            renamed("ring r; ideal I; ring s; ideal J; ideal I = imap(r, ‸I);", "J"),
            "ring r; ideal J; ring s; ideal J; ideal I = imap(r, J);"
        );
        assert_eq!(
            renamed("ring r; ideal ‸I(1..2); I(1) = I(2);", "K"),
            "ring r; ideal K(1..2); K(1) = K(2);"
        );
    }

    #[test]
    fn monomials_are_respelled() {
        let text = "ring r = 0, (‸x, y), dp; 3x2y + xy^2 + y/xy + xyx*y + y2;";
        assert_eq!(renamed(text, "t"), "ring r = 0, (t, y), dp; 3t2y + ty^2 + y/ty + tyt*y + y2;");
        assert_eq!(
            renamed(text, "mu"),
            "ring r = 0, (mu, y), dp; 3*mu^2*y + (mu*y)^2 + y/(mu*y) + mu*y*mu*y + y2;"
        );
        assert_eq!(renamed("ring r = 0, (‸x, f), dp; xf;", "i"), "ring r = 0, (i, f), dp; i*f;");
    }

    #[test]
    fn a_change_of_meaning_is_refused() {
        assert_eq!(renamed("int ‸a; int b;", "b"), "`b` is already in use here.");
        assert_eq!(renamed("int b; proc f(int ‸a) { a + b; }", "b"), "`b` is already in use here.");
        assert_eq!(renamed("int b; proc f(int ‸a) { a; }", "b"), "int b; proc f(int b) { b; }");
        assert_eq!(renamed("ring r; poly ‸f = xy;", "xy"), "`xy` is already in use here.");
        assert!(
            renamed("ring r = 0, ‸x, dp; poly f; ring s; imap(r, f);", "t")
                .starts_with("`imap` matches `x`")
        );
    }

    #[test]
    fn a_variable_that_another_ring_may_inherit_is_refused() {
        for rest in [
            "def A = nc_algebra(-1, 0); setring A; xy;",
            "def A = nc_algebra(-1, 0); setring A; 2x;",
            "proc f { x; }",
        ] {
            assert!(
                renamed(&format!("ring r = 0, (‸x, y), dp; {rest}"), "t").contains("not known"),
                "{rest}"
            );
        }
    }

    #[test]
    fn an_object_that_an_unknown_ring_may_hold_is_refused() {
        let maps = "ring s; map f = r, y; ring t; map g = s, z; map h = g(f);";
        let rival = renamed(&format!("ring r; ideal ‸I; {maps} ideal I = h(I);"), "K");
        assert!(rival.contains("not known"), "{rival}");
        assert_eq!(
            renamed(&format!("ring r; ideal ‸I; {maps} h(I);"), "K"),
            format!("ring r; ideal K; {maps} h(K);")
        );
        let returned = "proc make { ring r; return(r); } def A = make(); def B = make(); \
                        setring A; ideal ‸I; setring B; ideal I; def C = make(); setring C; I;";
        let outcome = renamed(returned, "K");
        assert!(outcome.contains("not known"), "{outcome}");
    }

    #[test]
    fn a_family_declared_member_by_member_is_one_name() {
        assert_eq!(
            renamed("ring r = 0, (x(1), ‸x(2)), dp; x(1)*x(2);", "t"),
            "ring r = 0, (t(1), t(2)), dp; t(1)*t(2);"
        );
        assert_eq!(
            renamed("int ‸n(1); int n(2); n(1) + n(2);", "m"),
            "int m(1); int m(2); m(1) + m(2);"
        );
    }

    #[test]
    fn bad_names_are_refused() {
        assert_eq!(renamed("int ‸a;", "std"), "`std` is a reserved word.");
        assert!(renamed("int ‸a;", "a b").contains("is not a name"));
        assert!(renamed("int ‸a;", "").contains("is not a name"));
        assert_eq!(renamed("‸size(1);", "s"), "`size` is built in.");
    }
}
