//! Telling which procedures an edit has touched, from the trees before and after it.

use lasker_syntax::ast::{AstNode, Block, Stmt};
use lasker_syntax::{Parse, SyntaxKind, TextRange};

use crate::knowledge::{File, Program};
use crate::model::Shift;

/// An outermost procedure or example of which only the block has changed.
pub(super) struct EditedBody {
    pub(super) body: usize,
    /// What lies between the braces, before and after the edit.
    old_inside: TextRange,
    new_inside: TextRange,
    /// In the text with the earlier edits made, and the later ones not.
    pub(super) shift: Shift,
}

/// In the order of the text. `None` if anything else has changed.
pub(super) fn edited_bodies(program: &Program, new: &Parse) -> Option<Vec<EditedBody>> {
    let (old, bodies) = (&program.own().parse, program.layout.bodies());
    let mut edited = Vec::new();
    for (before, after) in new.changes_from(old)? {
        let body = bodies.binary_search_by_key(&before.start(), |it| it.start()).ok()?;
        let (old_inside, new_inside) = (inside(old, before)?, inside(new, after)?);
        let header = |parse: &Parse, whole: TextRange, inside: TextRange| {
            let elements = File::statement_of(parse, whole)?.syntax().children();
            let text = parse.text()[TextRange::new(whole.start(), inside.start())].to_owned();
            Some((text, elements.map(|it| it.kind()).collect::<Vec<_>>()))
        };
        if header(old, before, old_inside)? != header(new, after, new_inside)? {
            return None;
        }
        let shift = Shift { old_end: after.start() + before.len(), new_end: after.end() };
        edited.push(EditedBody { body, old_inside, new_inside, shift });
    }
    has_same_other_errors(old, new, &edited).then_some(edited)
}

/// What lies between the braces of the procedure or example with this range.
fn inside(parse: &Parse, range: TextRange) -> Option<TextRange> {
    let statement = File::statement_of(parse, range)?;
    let block = Block::cast(statement.syntax().last_child()?)?;
    let (open, close) = (block.syntax().first_token()?, block.syntax().tokens().last()?);
    let is_closed = (open.kind(), close.kind()) == (SyntaxKind::LBrace, SyntaxKind::RBrace)
        && close.text_range().end() == range.end();
    (is_closed && matches!(statement, Stmt::Proc(_) | Stmt::Example(_)))
        .then(|| TextRange::new(open.text_range().end(), close.text_range().start()))
}

/// The parser looks a little beyond a statement, so an edit may change a neighbour's errors.
fn has_same_other_errors(old: &Parse, new: &Parse, edited: &[EditedBody]) -> bool {
    let moved = |range| edited.iter().fold(range, |range, edit| edit.shift.range(range));
    let before = old.errors().iter().filter(|error| {
        !edited.iter().any(|edit| edit.old_inside.contains_inclusive(error.range.start()))
    });
    let after = new.errors().iter().filter(|error| {
        !edited.iter().any(|edit| edit.new_inside.contains_inclusive(error.range.start()))
    });
    before.map(|it| (moved(it.range), it.kind)).eq(after.map(|it| (it.range, it.kind)))
}
