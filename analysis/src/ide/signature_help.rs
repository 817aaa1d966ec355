//! The parameters of the call that the cursor is in.

use std::ops::Range;

use lasker_syntax::{SyntaxKind, SyntaxToken, TextSize};

use super::documentation::{self, Documentation};
use super::names::Meaning;
use super::{Document, cursor};
use crate::builtins::{Builtin, Overload, Type};

/// The ways to call something, and which of them fits so far.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SignatureHelp {
    pub signatures: Vec<Signature>,
    pub active: usize,
    pub documentation: Documentation,
}

/// One way to call something.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signature {
    pub label: String,
    /// The bytes of `label` that each parameter takes.
    pub parameters: Vec<Range<usize>>,
    /// The parameter that the cursor is at; `None` if there are too many arguments.
    pub active_parameter: Option<usize>,
}

/// Help for the innermost call around `offset`, which need not be closed.
pub fn signature_help(document: Document, offset: TextSize) -> Option<SignatureHelp> {
    let tokens = cursor::statement_before(document.parse, offset);
    cursor::open_calls(&tokens).iter().rev().find_map(|call| {
        let callee = call.callee.as_ref()?;
        // The parentheses of a procedure's own header are no call.
        callee.parent_ancestors().nth(1).filter(|node| node.kind() != SyntaxKind::ProcDef)?;
        let (meaning, position) = (document.meaning(callee)?, call.arguments.len() - 1);
        let of_procedure = |parameters: Vec<String>| {
            let repeats = parameters.last().is_some_and(|last| last.ends_with('#'));
            (vec![Signature::new(callee.text(), &parameters, "", repeats, position)], 0)
        };
        let (signatures, active) = match meaning {
            Meaning::Builtin(builtin) => of_builtin(document, builtin, &call.arguments)?,
            Meaning::Symbol(symbol) => of_procedure(documentation::parameters(
                &documentation::own_definition(document, symbol)?,
            )),
            Meaning::Procedure(library, procedure) => of_procedure(
                documentation::read_definition(library, procedure, |_, it| {
                    documentation::parameters(it)
                })
                .unwrap_or_else(|| documentation::indexed_parameters(procedure)),
            ),
            Meaning::Package(_) | Meaning::Monomial(_) => return None,
        };
        let documentation =
            Documentation { code: String::new(), ..documentation::describe(document, meaning) };
        Some(SignatureHelp { signatures, active, documentation })
    })
}

fn of_builtin(
    document: Document,
    builtin: &Builtin,
    arguments: &[Vec<SyntaxToken>],
) -> Option<(Vec<Signature>, usize)> {
    let signature = |overload: &Overload| {
        let mut parameters: Vec<_> = overload.parameters.iter().map(ToString::to_string).collect();
        if let Some(last) = parameters.last_mut().filter(|_| overload.repeats_last) {
            last.push_str("...");
        }
        Signature::new(
            builtin.name,
            &parameters,
            &documentation::result(overload),
            overload.repeats_last,
            arguments.len() - 1,
        )
    };
    let types: Vec<_> = arguments.iter().map(|tokens| evident_type(document, tokens)).collect();
    let fit = |overload: &Overload| {
        let is_exact = |&(index, &given): &(usize, &Type)| {
            overload.parameter(index) == Some(crate::builtins::Parameter::Value(given))
        };
        let exact = types
            .iter()
            .enumerate()
            .filter(|(_, given)| **given != Type::Def)
            .filter(is_exact)
            .count();
        (overload.admits(&types), overload.parameter(types.len() - 1).is_some(), exact)
    };
    let (active, _) =
        builtin.overloads.iter().enumerate().rev().max_by_key(|(_, overload)| fit(overload))?;
    Some((builtin.overloads.iter().map(signature).collect(), active))
}

/// The type of an argument that is a single word or literal.
fn evident_type(document: Document, argument: &[SyntaxToken]) -> Type {
    let [token] = argument else { return Type::Def };
    match (token.kind(), document.meaning(token)) {
        (SyntaxKind::Int, _) => Type::Int,
        (SyntaxKind::String, _) => Type::String,
        (_, Some(Meaning::Symbol(symbol))) => symbol.ty,
        (_, Some(Meaning::Monomial(_))) => Type::Poly,
        _ => Type::Def,
    }
}

impl Signature {
    fn new(
        name: &str,
        parameters: &[String],
        result: &str,
        repeats_last: bool,
        position: usize,
    ) -> Self {
        let mut start = name.len() + 1;
        let ranges = parameters.iter().map(|parameter| {
            let range = start..start + parameter.len();
            start = range.end + ", ".len();
            range
        });
        let last = parameters.len().checked_sub(1);
        Self {
            label: format!("{name}({}){result}", parameters.join(", ")),
            parameters: ranges.collect(),
            active_parameter: last
                .filter(|&last| repeats_last || position <= last)
                .map(|last| last.min(position)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::fixture::Fixture;
    use super::*;

    /// The active signature, with its active parameter in `<…>`.
    fn shown(text: &str) -> Option<String> {
        let fixture = Fixture::new(text);
        let help = signature_help(fixture.document(), fixture.cursor)?;
        let Signature { mut label, parameters, active_parameter } =
            help.signatures[help.active].clone();
        if let Some(active) = active_parameter {
            label.insert(parameters[active].end, '>');
            label.insert(parameters[active].start, '<');
        }
        Some(label)
    }

    #[test]
    fn the_overload_follows_the_arguments() {
        assert_eq!(
            shown("ring r; module M; quotient(M, ‸").unwrap(),
            "quotient(module, <ideal>) -> module"
        );
        assert_eq!(shown("ring r; ideal I; std(‸);").unwrap(), "std(<ideal>) -> ideal");
        assert_eq!(
            shown("ring r; vector v; jet(v, 2, ‸\nint n;").unwrap(),
            "jet(vector, int, <intvec>) -> vector"
        );
    }

    #[test]
    fn inner_brackets_do_not_count() {
        let procedure = "proc f(int a, list #) {} ";
        assert_eq!(
            shown(&format!("{procedure}f(size(\"a,b\") + [1, (2, ‸")).unwrap(),
            "f(<int a>, list #)"
        );
        assert_eq!(shown(&format!("{procedure}f(1, 2, 3‸)")).unwrap(), "f(int a, <list #>)");
        assert_eq!(shown(&format!("{procedure}f(1)‸")), None);
        assert_eq!(shown("proc f(int a, ‸) {}"), None);
    }

    #[test]
    fn library_procedures_have_signatures_with_or_without_their_text() {
        assert_eq!(
            shown("LIB \"shapes.lib\"; area(1, ‸").unwrap(),
            "area(int width, <int height>)"
        );
        assert_eq!(
            shown("LIB \"shapes.lib\"; area(1, 2, ‸").unwrap(),
            "area(int width, int height)"
        );
        assert_eq!(
            shown("LIB \"primdec.lib\"; primdecGTZ(‸").unwrap(),
            "primdecGTZ(<ideal>, list #)"
        );
    }
}
