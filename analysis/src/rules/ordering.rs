//! The last part of a ring's declaration: its orderings, and how many variables they cover.

use lasker_syntax::ast::{AstNode, Expr};

use super::counted;
use super::spelling::with_nearest;
use crate::builtins::{self, ORDERINGS, Ordering, OrderingKind, Type};
use crate::knowledge::Value;
use crate::{Code, Diagnostic, Edit, Fix};

/// One part of an ordering.
enum Item {
    Block(Block),
    /// It covers no variables, like `c`.
    Other,
    Unknown,
    Wrong(Diagnostic),
}

/// A block that orders some of the variables.
struct Block {
    ordering: &'static Ordering,
    length: usize,
    /// Whether the text gives the length.
    is_explicit: bool,
}

/// `items` are the parts of `whole`, each with the values in its parentheses.
pub(crate) fn ordering(
    whole: &Expr,
    items: &[(Expr, Vec<Value>)],
    variables: Option<usize>,
) -> Vec<Diagnostic> {
    let (mut blocks, mut found, mut is_known) = (Vec::new(), Vec::new(), true);
    for (item, arguments) in items {
        match read_item(item, arguments) {
            Item::Block(block) => blocks.push(block),
            Item::Other => {}
            Item::Unknown => is_known = false,
            Item::Wrong(diagnostic) => found.push(diagnostic),
        }
    }
    if let Some(variables) = variables.filter(|_| is_known && found.is_empty()) {
        found.extend(coverage(whole, &blocks, variables));
    }
    found
}

/// # `ordering-length`
///
/// The blocks or weights do not cover the variables, and Singular silently takes another ordering.
///
/// ```singular
/// ring r = 0, (x, y), wp(1);
/// ```
fn coverage(whole: &Expr, blocks: &[Block], variables: usize) -> Option<Diagnostic> {
    let covered: usize = blocks.iter().map(|block| block.length).sum();
    let Some(last) = blocks.last() else {
        let diagnostic =
            Diagnostic::new(Code::BadRing, whole.range(), "nothing here orders the variables");
        return Some(diagnostic.help("add an ordering such as `dp`"));
    };
    if covered == variables || covered < variables && !last.is_explicit {
        return None;
    }
    // Singular stretches a last block without weights, and merges a block of one into an `lp`.
    let is_tolerated = if covered < variables {
        last.ordering.kind == OrderingKind::Plain
    } else {
        blocks.windows(2).any(|pair| {
            pair[1].ordering.name == "lp" && (pair[0].length == 1 || pair[0].ordering.name == "lp")
        })
    };
    let message = format!(
        "the ordering covers {}, but the ring has {variables}",
        counted(covered, "variable")
    );
    Some(if is_tolerated || covered < variables && last.length == 1 {
        Diagnostic::new(Code::OrderingLength, whole.range(), message)
            .help("Singular silently takes another ordering")
    } else {
        Diagnostic::new(Code::BadRing, whole.range(), message)
    })
}

fn read_item(item: &Expr, arguments: &[Value]) -> Item {
    let bad = |message: String| Diagnostic::new(Code::BadRing, item.range(), message);
    let word = match item {
        Expr::Call(call) => call.callee(),
        Expr::Literal(_) => {
            return Item::Wrong(bad("expected an ordering, such as `dp`".to_owned()));
        }
        _ => Some(*item),
    };
    let Some(Expr::Name(name)) = word else { return Item::Unknown };
    let Some(ordering) = builtins::ordering(name.text()) else {
        return Item::Wrong(unknown_ordering(name.text(), name.range()));
    };
    let is_single = |value: &Value| value.ty == Type::Int && !value.several;
    let count = arguments.iter().all(is_single).then_some(arguments.len());
    let length = match (ordering.kind, count) {
        (OrderingKind::ExtraWeights | OrderingKind::Other, _) => return Item::Other,
        (_, Some(0)) => Some(1),
        (OrderingKind::Plain, Some(1)) => arguments[0].int().and_then(|it| it.try_into().ok()),
        (OrderingKind::Plain, Some(_)) => {
            let message = format!("`{}` takes the length of its block, not weights", ordering.name);
            return Item::Wrong(bad(message).help("weights go with `wp`, `Wp`, `ws` and `Ws`"));
        }
        (OrderingKind::Weighted, count) => count,
        (OrderingKind::Matrix, Some(count)) if count.isqrt().pow(2) == count => Some(count.isqrt()),
        (OrderingKind::Matrix, Some(count)) => {
            return Item::Wrong(bad(format!("{count} entries do not make a square matrix")));
        }
        (_, None) => None,
    };
    let is_explicit = !arguments.is_empty();
    length.map_or(Item::Unknown, |length| Item::Block(Block { ordering, length, is_explicit }))
}

fn unknown_ordering(name: &str, range: lasker_syntax::TextRange) -> Diagnostic {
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
            return with_nearest(diagnostic, name, ORDERINGS.iter().map(|it| it.name));
        }
    };
    let fix = Fix::certain(format!("Write `{meant}`"), [Edit::replace(range, meant)]);
    diagnostic.help(format!("Singular calls it `{meant}`")).with_fix(fix)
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
