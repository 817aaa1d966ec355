//! Matrices whose sizes do not fit.

use lasker_syntax::SyntaxKind;
use lasker_syntax::ast::TokenRef;

use crate::builtins::Type;
use crate::knowledge::{Fact, Value};
use crate::{Code, Diagnostic};

/// # `matrix-size`
///
/// The sizes of two matrices do not fit.
///
/// ```singular
/// ring r = 0, (x, y), dp;
/// matrix A[2][2];
/// matrix B[3][3];
/// A*B;
/// ```
pub(crate) fn matrix_sizes(sign: &TokenRef, left: &Value, right: &Value) -> Option<Diagnostic> {
    let (Fact::Size(rows, columns), Fact::Size(right_rows, right_columns)) =
        (&left.fact, &right.fact)
    else {
        return None;
    };
    let (verb, fits) = match sign.kind() {
        SyntaxKind::Star => ("multiply", columns == right_rows),
        // Columns of ints are padded with zeros.
        SyntaxKind::Plus | SyntaxKind::Minus if left.ty == Type::Matrix => {
            ("add", (rows, columns) == (right_rows, right_columns))
        }
        _ => return None,
    };
    if !fits {
        let message =
            format!("cannot {verb} a {rows}×{columns} and a {right_rows}×{right_columns} matrix");
        return Some(Diagnostic::new(Code::MatrixSize, left.range.cover(right.range), message));
    }
    None
}

/// # `too-many-entries`
///
/// Singular drops the entries that the matrix has no room for.
///
/// ```singular
/// ring r = 0, (x, y), dp;
/// matrix A[1][2] = x, y, 1;
/// ```
pub(crate) fn too_many_entries(target: &Value, values: &[Value]) -> Option<Diagnostic> {
    let Fact::Size(rows, columns) = target.fact else { return None };
    let mut entries = values.iter().filter(|it| !it.several && it.ty != Type::Def);
    let first = usize::try_from(rows * columns).ok().and_then(|room| entries.nth(room))?;
    let message = format!("a {rows}×{columns} matrix has no room for this, so Singular drops it");
    Some(Diagnostic::new(
        Code::TooManyEntries,
        first.range.cover(entries.next_back().unwrap_or(first).range),
        message,
    ))
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn sizes_are_followed() {
        script(
            "
ring r; matrix B[3][3];
matrix A[1][2] = x, y, z;
//                     ^ too-many-entries: a 1×2 matrix has no room
1, A*B;
// ^^^ matrix-size: cannot multiply a 1×2 and a 3×3 matrix
A = B; A*B;
matrix C[1][1] = B; C*B;
",
        );
    }
}
