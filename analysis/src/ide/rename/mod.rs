//! Renaming a name wherever it may mean the same thing. A rename is complete, or it is refused with
//! the reason.

mod conflicts;
mod help;
mod indeterminates;
mod strings;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::path::Path;

use lasker_syntax::{SyntaxKind, TextRange, TextSize, tokenize};

use super::mentions::{Level, Mention, Reach, Sort, index_of, mentions, runs, same_as};
use super::references::name_at;
use super::{Document, File, occurrences};
use crate::{Edit, Target, builtins};

/// A sentence for the user.
type Refusal = String;

/// The range of the name that would be renamed, or why there is none.
pub fn prepare_rename(document: Document, offset: TextSize) -> Result<TextRange, String> {
    let (reference, range) = name_at(document, offset).ok_or("There is no name here.")?;
    let name = &document.text[range];
    match reference.target {
        Target::LibraryProcedure(id) => match document.analysis.library_procedure(id).0 {
            library if library.source.is_some() => Ok(range),
            library => Err(format!("`{name}` belongs to the standard library `{}`.", library.name)),
        },
        Target::Builtin(_) => Err(format!("`{name}` is built in.")),
        Target::Package(_) => {
            Err(format!("The package `{name}` takes its name from its library's file."))
        }
        _ => Ok(range),
    }
}

/// The edits of this document that give the name at `offset` a new one, in the order of the text.
/// Of a library's procedure, these are only its uses here; [`rename_across`] does all.
pub fn rename(document: Document, offset: TextSize, new_name: &str) -> Result<Vec<Edit>, String> {
    let target = name_at(document, offset).map(|(reference, _)| reference.target);
    let files = [(Path::new(""), document)];
    if !matches!(target, Some(Target::LibraryProcedure(_))) {
        return Ok(rename_across(&files, 0, offset, new_name)?
            .into_iter()
            .map(|it| it.1)
            .collect());
    }
    let old_name = &document.text[prepare_rename(document, offset)?];
    check_spelling(new_name)?;
    if old_name != new_name && !mentions(&files, new_name).is_empty() {
        return Err(format!("`{new_name}` is already in use here."));
    }
    Ok(occurrences(document, offset).iter().map(|it| Edit::replace(it.range, new_name)).collect())
}

/// The edits that give the name at `offset` of `files[origin]` a new one, each with the index of
/// its file, in the order of the files and their texts. `files` has all that may be changed: those
/// that include or load the origin, and those that any of them includes or loads.
pub fn rename_across(
    files: &[File],
    origin: usize,
    offset: TextSize,
    new_name: &str,
) -> Result<Vec<(usize, Edit)>, String> {
    let document = files[origin].1;
    let range = prepare_rename(document, offset)?;
    let old_name = &document.text[range];
    if old_name == new_name {
        return Ok(Vec::new());
    }
    check_spelling(new_name)?;
    let all = mentions(files, old_name);
    let first = all.iter().find(|it| (it.file, it.range) == (origin, range));
    let first = first
        .filter(|it| it.sort != Sort::Foreign)
        .ok_or_else(|| format!("The declaration of `{old_name}` is not in this project."))?;
    let same = same_as(files, &all, first, Reach::Possible);
    let touched: BTreeSet<_> = same.iter().map(|it| it.file).collect();
    let run = runs(files).into_iter().filter(|run| touched.iter().any(|it| run.contains(it)));
    let run = run.flatten().collect();
    let renaming = Renaming { files, origin, run, old_name, new_name, all: &all, same };
    renaming.check_indeterminate()?;
    renaming.check_old_name()?;
    renaming.check_new_name()?;
    renaming.check_tested_words()?;
    renaming.check_strings()?;
    Ok(renaming.edits())
}

fn check_spelling(new_name: &str) -> Result<(), Refusal> {
    let kinds: Vec<_> = tokenize(new_name).map(|token| token.kind).collect();
    if builtins::lookup(new_name).is_some_and(builtins::Builtin::is_reserved) {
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

struct Renaming<'a> {
    files: &'a [File<'a>],
    origin: usize,
    /// The files that run together with one that changes.
    run: BTreeSet<usize>,
    old_name: &'a str,
    new_name: &'a str,
    /// Every mention of the old name.
    all: &'a [Mention],
    /// Those that change. There is at least one.
    same: Vec<&'a Mention>,
}

impl Renaming<'_> {
    fn edits(&self) -> Vec<(usize, Edit)> {
        let taken = if self.is_indeterminate() { self.taken_words() } else { Default::default() };
        let mut edits = Vec::new();
        for in_word in self.same.chunk_by(|one, next| one.word == next.word) {
            let Mention { file, range, word, sort, .. } = in_word[0];
            let is_monomial = *sort == Sort::Indeterminate && word.text_range() != *range;
            let edit = match is_monomial {
                true => self.respelled(word, &taken),
                false => Edit::replace(*range, self.new_name),
            };
            edits.push((*file, edit));
        }
        let is_procedure = |mention: &&&Mention| {
            let definition = mention.word.parent_ancestors().nth(1);
            self.is_global() && definition.is_some_and(|it| it.kind() == SyntaxKind::ProcDef)
        };
        let defining: BTreeSet<_> =
            self.same.iter().filter(is_procedure).map(|it| it.file).collect();
        for &file in self.run.iter().filter(|_| !defining.is_empty()) {
            let mut ranges = help::topics(self.files[file].1, self.old_name);
            if defining.contains(&file) {
                ranges.extend(help::mentions_in_help(self.files[file].1, self.old_name));
            }
            edits.extend(ranges.into_iter().map(|it| (file, Edit::replace(it, self.new_name))));
        }
        edits.sort_by_key(|(file, edit)| (*file, edit.range.start()));
        edits.dedup();
        edits
    }

    fn is_global(&self) -> bool {
        !matches!(self.same[0].level, Level::Local(_))
    }

    fn is_indeterminate(&self) -> bool {
        self.same.iter().any(|it| it.sort == Sort::Indeterminate)
    }

    fn is_type(&self) -> bool {
        self.same.iter().any(|it| it.names_type())
    }

    fn runs_with(&self, file: usize) -> bool {
        self.run.contains(&file)
    }

    /// Whether the file of this `< "file";` is among ours, or holds neither name.
    fn follows_include(&self, document: Document, statement: TextRange) -> bool {
        document.analysis.inclusions().iter().any(|(range, file)| {
            let text = file.parse().text();
            let is_clear = [self.old_name, self.new_name, "execute", "`", "<"]
                .iter()
                .all(|it| !text.contains(it));
            statement.contains_range(*range)
                && (is_clear || index_of(self.files, file.path()).is_some())
        })
    }

    /// Names the file, unless it is the one at the cursor.
    fn refusal(&self, file: usize, reason: Refusal) -> Refusal {
        match self.files[file].0.file_name().filter(|_| file != self.origin) {
            Some(name) => format!("In {}: {reason}", name.display()),
            None => reason,
        }
    }
}
