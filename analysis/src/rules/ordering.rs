//! The last part of a ring's declaration: its orderings, and how many variables they cover.

use lasker_syntax::ast::{AstNode, Expr};

use super::counted;
use super::spelling::with_nearest;
use crate::builtins::{self, ORDERINGS, Ordering, OrderingKind, Type};
use crate::check::{Checker, Value, items};
use crate::{Code, Diagnostic, Edit};

/// A block that orders some of the variables.
struct Block {
    ordering: &'static Ordering,
    length: usize,
    /// Whether the text gives the length.
    is_explicit: bool,
}

impl<'a> Checker<'a> {
    pub(crate) fn ordering(&mut self, whole: &Expr<'a>, variables: Option<usize>) {
        let (mut blocks, mut is_known) = (Vec::new(), true);
        for item in items(whole) {
            match self.ordering_item(&item) {
                Some(block) => blocks.extend(block),
                None => is_known = false,
            }
        }
        let Some(variables) = variables.filter(|_| is_known) else { return };
        let covered: usize = blocks.iter().map(|block| block.length).sum();
        let Some(last) = blocks.last() else {
            let diagnostic =
                Diagnostic::new(Code::BadRing, whole.range(), "nothing here orders the variables");
            return self.report(diagnostic.help("add an ordering such as `dp`"));
        };
        if covered == variables || covered < variables && !last.is_explicit {
            return;
        }
        // Singular stretches a last block without weights, and merges a block of one into an `lp`.
        let is_tolerated = if covered < variables {
            last.ordering.kind == OrderingKind::Plain
        } else {
            blocks.windows(2).any(|pair| {
                pair[1].ordering.name == "lp"
                    && (pair[0].length == 1 || pair[0].ordering.name == "lp")
            })
        };
        let message = format!(
            "the ordering covers {}, but the ring has {variables}",
            counted(covered, "variable")
        );
        self.report(if is_tolerated || covered < variables && last.length == 1 {
            Diagnostic::new(Code::OrderingLength, whole.range(), message)
                .help("Singular silently takes another ordering")
        } else {
            Diagnostic::new(Code::BadRing, whole.range(), message)
        });
    }

    /// The block that `item` is, if it is one; `None` if that is unknown.
    fn ordering_item(&mut self, item: &Expr<'a>) -> Option<Option<Block>> {
        let (name, arguments) = match item {
            Expr::Name(name) => (*name, Vec::new()),
            Expr::Call(call) => match call.callee()? {
                Expr::Name(name) => (name, self.values(call.arguments())),
                _ => return None,
            },
            Expr::Literal(_) => {
                self.report(Diagnostic::new(
                    Code::BadRing,
                    item.range(),
                    "expected an ordering, such as `dp`",
                ));
                return None;
            }
            _ => return None,
        };
        let Some(ordering) = builtins::ordering(name.text()) else {
            self.unknown_ordering(name.text(), name.range());
            return None;
        };
        let is_single = |value: &Value| value.ty == Type::Int && !value.several;
        let count = arguments.iter().all(is_single).then_some(arguments.len());
        let length = match (ordering.kind, count) {
            (OrderingKind::ExtraWeights | OrderingKind::Other, _) => return Some(None),
            (_, Some(0)) => 1,
            (OrderingKind::Plain, Some(1)) => usize::try_from(arguments[0].int()?).ok()?,
            (OrderingKind::Plain, Some(_)) => {
                let message =
                    format!("`{}` takes the length of its block, not weights", ordering.name);
                self.report(
                    Diagnostic::new(Code::BadRing, item.range(), message)
                        .help("weights go with `wp`, `Wp`, `ws` and `Ws`"),
                );
                return None;
            }
            (OrderingKind::Weighted, count) => count?,
            (OrderingKind::Matrix, Some(count)) if count.isqrt().pow(2) == count => count.isqrt(),
            (OrderingKind::Matrix, Some(count)) => {
                self.report(Diagnostic::new(
                    Code::BadRing,
                    item.range(),
                    format!("{count} entries do not make a square matrix"),
                ));
                return None;
            }
            (_, None) => return None,
        };
        Some(Some(Block { ordering, length, is_explicit: !arguments.is_empty() }))
    }

    fn unknown_ordering(&mut self, name: &str, range: lasker_syntax::TextRange) {
        let diagnostic =
            Diagnostic::new(Code::BadRing, range, format!("there is no ordering `{name}`"));
        let meant = match name.to_lowercase().as_str() {
            "grevlex" | "degrevlex" | "drl" => "dp",
            "lex" | "plex" => "lp",
            "grlex" | "deglex" | "glex" => "Dp",
            "rp" => "ip",
            "rs" => "is",
            _ => {
                let diagnostic = diagnostic.help("the usual ones are `dp`, `lp` and `ds`");
                return self.report(with_nearest(
                    diagnostic,
                    name,
                    ORDERINGS.iter().map(|it| it.name),
                ));
            }
        };
        self.report(
            diagnostic
                .help(format!("Singular calls it `{meant}`"))
                .fix(format!("Write `{meant}`"), [Edit::replace(range, meant)]),
        );
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::{fixed, script};

    #[test]
    fn blocks_cover_the_variables() {
        script(
            "
ring a = 0, (x, y), wp(1, 2, 3);
//                  ^^^^^^^^^^^ bad-ring: the ordering covers 3 variables, but the ring has 2
ring b = 0, (x, y), wp(1);
//                  ^^^^^ ordering-length: the ordering covers 1 variable
ring c = 0, (x, y), (dp(1), lp(3));
//                  ^^^^^^^^^^^^^^ ordering-length
ring d = 0, (x, y), M(1, 2, 3);
//                  ^^^^^^^^^^ bad-ring: 3 entries do not make a square matrix
intvec w = 1, 2;
ring e = 0, (x, y, z), (a(1), wp(w), lp, c); ring f = 0, x(1..4), (dp(2), dp);
",
        );
    }

    #[test]
    fn other_names_are_translated() {
        fixed("ring r = 0, x, grevlex;", "ring r = 0, x, dp;");
    }
}
