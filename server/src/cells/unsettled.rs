//! Tells whether code may rightly print one thing in Singular and another in Lasker.
//!
//! A standard basis or a decomposition is settled as mathematics, and is compared as such. Its first
//! generator, or its second component, is each program's own choice; and so is the time of day.

use std::collections::HashMap;

use lasker_syntax::ast::{self, AstNode, NodeRef};

/// Their value differs from one run, or one machine, to the next.
const UNREPEATABLE: &str = "timer rtimer memory datetime system prot";
/// They give a list in any order, of ideals or modules with any generators.
const ANY_ORDER: &str = "primdecGTZ primdecSY primdecGTZE primdecSYE minAssGTZ minAssChar minAssGTZE minAssCharE GTZmod modDec \
    PrimdecA PrimdecB primEHV factorize sqrfree equidim prepareAss sat_with_exp canonMap";
/// They give a minimal standard basis, whose size is settled but not its tails.
const ANY_BASIS: &str = "std groebner slimgb stdfglm stdhilb sba";
/// They give an ideal or module with any generators.
const ANY_GENERATORS: &str = "radical radicalEHV sat quotient intersect eliminate elim preimage kernel syz modulo interred minbase \
    minor equidimMax equidimMaxEHV Ann slocus equidimHull remComp assPrimCodim interAssPrim locm com kbase";
/// They give one of several answers that differ even as mathematics.
const ANY_ANSWER: &str = "lift liftstd division res mres nres sres lres fres minres prune Ext_R facstd indepSet bareiss ludecomp";
/// Their value is the same for every choice of generators.
const INVARIANTS: &str =
    "dim vdim mult degree hilb isSub rank nvars typeof regularity milnor tjurina";
/// Their value changes with the generators of an argument.
const BY_GENERATORS: &str = "size ncols matrix print string jacob transpose syz modulo coeffs coef leadcoef leadmonom leadexp deg diff";

/// How far the code settles a value, from most to least.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Settled {
    #[default]
    Fully,
    WithItsSize,
    AsMathematics,
}

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|listed| listed == name)
}

#[derive(Default)]
struct Tracker {
    /// Variables and procedures.
    names: HashMap<String, Settled>,
    reason: Option<String>,
}

/// Why the output of `code` is not settled, to follow "it depends on". It errs on the side of a reason.
pub(crate) fn reason(code: &str) -> Option<String> {
    let mut tracker = Tracker::default();
    tracker.visit(lasker_syntax::parse(code).tree().syntax());
    tracker.reason
}

impl Tracker {
    /// The least settled of the values in a statement or an expression.
    fn visit(&mut self, node: NodeRef) -> Settled {
        if let Some(call) = ast::CallExpr::cast(node) {
            return self.call(&call);
        }
        if let Some(name) = ast::Name::cast(node) {
            if is_among(UNREPEATABLE, name.text()) {
                self.reason.get_or_insert_with(|| {
                    format!("`{}`, which differs from run to run", name.text())
                });
            }
            return self.names.get(name.text()).copied().unwrap_or_default();
        }
        let inside = node.children().map(|child| self.visit(child)).max().unwrap_or_default();
        if inside > Settled::Fully && ast::IndexExpr::cast(node).is_some() {
            return self.unsettled(node);
        }
        let mut assigned: Vec<ast::Name> = Vec::new();
        if let Some(declaration) = ast::Declaration::cast(node) {
            assigned.extend(declaration.declarators().filter_map(|declarator| declarator.name()));
        } else if let Some(assignment) = ast::Assignment::cast(node) {
            assigned.extend(
                assignment
                    .targets()
                    .filter_map(|target| target.syntax().descendants().find_map(ast::Name::cast)),
            );
        } else if let Some(procedure) = ast::ProcDef::cast(node) {
            assigned.extend(procedure.name());
        }
        self.names.extend(assigned.iter().map(|name| (name.text().to_owned(), inside)));
        inside
    }

    fn call(&mut self, call: &ast::CallExpr) -> Settled {
        let Some(callee) = call.callee() else { return Settled::Fully };
        let of_callee = self.visit(callee.syntax());
        let arguments: Vec<_> =
            call.arguments().map(|argument| self.visit(argument.syntax())).collect();
        let inside = arguments.iter().copied().max().unwrap_or_default();
        let name = callee.syntax().descendants().filter_map(ast::Name::cast).last();
        match name.as_ref().map_or("", ast::Name::text) {
            own if self.names.contains_key(own) => inside.max(of_callee),
            "size" if inside == Settled::WithItsSize => Settled::Fully,
            // A normal form is the same for every standard basis.
            "reduce" | "NF" => arguments.first().copied().unwrap_or_default(),
            name if is_among(ANY_ANSWER, name) => self.unsettled(call.syntax()),
            name if is_among(BY_GENERATORS, name) && inside > Settled::Fully => {
                self.unsettled(call.syntax())
            }
            name if is_among(INVARIANTS, name) => Settled::Fully,
            name if is_among(ANY_ORDER, name) || is_among(ANY_BASIS, name) => Settled::WithItsSize,
            name if is_among(ANY_GENERATORS, name) => Settled::AsMathematics,
            _ => inside,
        }
    }

    fn unsettled(&mut self, expression: NodeRef) -> Settled {
        let text = crate::wording::clipped(&expression.to_string(), 40);
        self.reason
            .get_or_insert_with(|| format!("`{text}`, for which more than one answer is right"));
        Settled::AsMathematics
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_answers_and_their_invariants_are_settled() {
        for code in [
            "list L = primdecGTZ(I); L; size(L);",
            "ideal G = std(I); G; print(dim(G)); reduce(I, G)[1];",
            "ideal I = x, y; I[1]; size(I); string(I); syz(I); // timer",
        ] {
            assert_eq!(reason(code), None, "{code}");
        }
    }

    #[test]
    fn a_part_of_an_answer_is_not() {
        for (code, culprit) in [
            ("list L = Primdec::primdecGTZ(I); def K = L; K[1][2];", "`K[1]`"),
            ("proc f(ideal I) { return(std(I)); } ideal G; G = f(I); G[2];", "`G[2]`"),
            ("size(radical(I));", "`size(radical(I))`"),
            ("lift(I, J);", "`lift(I, J)`"),
            ("int t = timer; t;", "`timer`"),
        ] {
            assert!(reason(code).is_some_and(|reason| reason.starts_with(culprit)), "{code}");
        }
    }
}
