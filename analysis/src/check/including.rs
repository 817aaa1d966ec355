//! `< "file";`: the file's statements are walked as if they stood in its place.

use lasker_syntax::ast::CommandStmt;
use lasker_syntax::{TextRange, TextSize};

use super::Walk;
use crate::Inclusion;
use crate::knowledge::{Fact, File, Value};
use crate::rules::{missing_include, unknown_library};

/// How many blocks and includes may lie around an include that is followed, for the stack's sake.
const DEEPEST: usize = 32;

/// How many includes one walk follows. Files that each include the next twice would never end.
const MOST: usize = 1000;

impl<'a> Walk<'a> {
    pub(super) fn include(&mut self, command: &CommandStmt<'a>) {
        let operands = self.values(command.operands());
        let [Value { fact: Fact::Text(name), range, .. }] = &operands[..] else {
            return self.open_world();
        };
        match self.cx.libraries.include(name) {
            Inclusion::Found(file) => self.notes.inclusions.push((*range, file)),
            Inclusion::Missing => {
                self.report(missing_include::missing_include(&self.cx, name, *range))
            }
            Inclusion::Unknown => self.report(unknown_library::unread_file(&self.cx, name, *range)),
        }
        let may_follow = self.cx.frame.scope.is_none()
            && self.cx.frame.depth() + self.reading.len() < DEEPEST
            && self.files_read.len() < MOST;
        let is_among = |files: &[&File], file| files.iter().any(|&it| std::ptr::eq(it, file));
        let is_plain = |&file: &&'a File| {
            // A file that can end itself may do so when it is read again.
            let may_be_skipped = file.survey.may_return && is_among(&self.files_read, file);
            !may_be_skipped && !is_among(&self.reading, file)
        };
        match self.cx.program.included(name).filter(|_| may_follow).filter(is_plain) {
            Some(file) => {
                if self.cx.file.is_own() {
                    self.own_offset = self.cx.statement.start();
                }
                let (file_before, statement, block) =
                    (self.cx.file, self.cx.statement, self.cx.block);
                self.whole_file(file);
                self.switch_file(file_before);
                (self.cx.statement, self.cx.block) = (statement, block);
                self.switch_ring(self.cx.frame.ring, statement.end());
            }
            None => self.open_world(),
        }
    }

    /// Walks the top level of `file`, from the state in which the walk is.
    pub(super) fn whole_file(&mut self, file: &'a File) {
        self.cx.model.is_read_again |= file.is_own() && self.has_read_own;
        self.files_read.push(file);
        self.reading.push(file);
        self.switch_file(file);
        self.cx.block = self.cx.extent;
        self.switch_ring(self.cx.frame.ring, 0.into());
        self.statements(file.parse.tree().statements());
        self.reading.pop();
        if file.is_own() {
            (self.has_read_own, self.own_offset) = (true, self.cx.extent.end());
        }
    }

    /// Goes on in `file`. Only the first reading of the text under analysis leaves notes.
    pub(super) fn switch_file(&mut self, file: &'a File) {
        let is_again = self.has_read_own && !self.reading.is_empty();
        let takes_notes = file.is_own() && !is_again;
        if takes_notes != self.takes_notes {
            self.takes_notes = takes_notes;
            std::mem::swap(&mut self.notes, &mut self.other_notes);
        }
        if !std::ptr::eq(file, self.cx.file) {
            (self.cx.file, self.cx.survey) = (file, &file.survey);
        }
        self.cx.extent = TextRange::up_to(TextSize::of(file.parse.text()));
    }
}
