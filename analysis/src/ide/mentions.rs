//! Every place where a name stands, in one file or in several, and which of them are one thing.
//!
//! Singular finds a name when it runs. So two places mean different things for two reasons only:
//! one is certainly local to its procedure, or they lie in rings that certainly differ.

use std::path::Path;

use lasker_syntax::SyntaxKind::{self, *};

use lasker_syntax::{SyntaxNode, SyntaxToken, TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::monomials::short_factors;
use super::{Document, File};
use crate::builtins::{self, Type};
use crate::{Code, Reference, RingId, Symbol, SymbolKind, Target};

pub(super) struct Mention {
    /// An index into the files.
    pub(super) file: usize,
    /// In a monomial, one letter of the word.
    pub(super) range: TextRange,
    pub(super) word: SyntaxToken,
    pub(super) sort: Sort,
    pub(super) level: Level,
    pub(super) is_declaration: bool,
    pub(super) is_write: bool,
    /// Whether it is declared in a procedure that hands it out.
    pub(super) is_exported: bool,
    /// Whether the analysis takes it for a name from outside its procedure.
    is_from_outside: bool,
    /// Whether its declaration is in none of the files.
    pub(super) has_absent_declaration: bool,
    /// Whether it is sought in a ring that is not known.
    pub(super) is_guess: bool,
    /// `None` if it belongs to no ring, or to one that nothing is known of.
    pub(super) home: Option<Home>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    /// A declared value, procedure or type.
    Declared,
    /// A variable or a parameter of a ring.
    Indeterminate,
    /// The analysis found no declaration.
    Unresolved,
    /// A built-in, a monomial, a package, or a procedure of a library that is not among the files.
    Foreign,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Level {
    /// In the procedure or example with this range, in the mention's file.
    Local(TextRange),
    /// A procedure of the library with this index among the files.
    Package(usize),
    Global,
}

/// A ring, in terms that hold across files.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Home {
    /// By the file and statement that list its variables, and by its name, which a quotient has anew.
    Declared(Option<usize>, TextRange, Option<TextRange>),
    /// One that the script computes or a procedure inherits. It may be any other.
    Computed(usize, RingId),
}

impl Mention {
    /// Whether this is the name in `newstruct("name", …)`.
    pub(super) fn names_type(&self) -> bool {
        self.word.kind() == String
    }
}

impl Home {
    /// The ring whose variables this one has.
    pub(super) fn below_quotients(self) -> Self {
        match self {
            Self::Declared(file, statement, _) => Self::Declared(file, statement, None),
            computed => computed,
        }
    }
}

/// How far to go where the analysis is not sure.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    /// What a reader takes for the same thing.
    Likely,
    /// All that may be the same thing in some run.
    Possible,
}

pub(super) fn is_of_ring(kind: SymbolKind) -> bool {
    matches!(kind, SymbolKind::RingVariable | SymbolKind::RingParameter)
}

/// The mentions of `name`, by file and then in the order of the text.
pub(super) fn mentions(files: &[File], name: &str) -> Vec<Mention> {
    let libraries: FxHashSet<_> = files.iter().flat_map(|it| loaded_files(files, it.1)).collect();
    let mut found = Vec::new();
    for (file, run) in runs(files).iter().enumerate() {
        let (document, is_library) = (files[file].1, libraries.contains(&file));
        let reader = Reader { files, file, document, is_library, run };
        let places = document.text.match_indices(name).map(|(at, _)| TextSize::new(at as u32));
        let ranges = places.map(|at| TextRange::at(at, TextSize::of(name)));
        found.extend(ranges.filter_map(|range| reader.mention(range)));
    }
    let open_scopes = open_scopes(&mut found);
    let is_global = |it: &Mention| it.is_declaration && it.level == Level::Global;
    let has_global = found.iter().any(|it| is_global(it) || it.is_exported);
    let declaring: FxHashSet<_> =
        found.iter().filter(|it| it.is_declaration).map(|it| (it.file, it.level)).collect();
    for mention in &mut found {
        let scope = (mention.file, mention.level);
        if open_scopes.contains(&scope) && (has_global || !declaring.contains(&scope)) {
            mention.level = Level::Global;
        }
    }
    found
}

/// The procedures in which the name is not certainly local throughout. Marks what they export.
fn open_scopes(mentions: &mut [Mention]) -> FxHashSet<(usize, Level)> {
    let mut scopes = FxHashMap::<_, Vec<&mut Mention>>::default();
    for mention in mentions.iter_mut().filter(|it| matches!(it.level, Level::Local(_))) {
        scopes.entry((mention.file, mention.level)).or_default().push(mention);
    }
    scopes.retain(|_, inside| {
        let shares_all = scope_of(&inside[0].word).is_some_and(|it| shares_its_names(&it));
        let is_exported = shares_all || inside.iter().any(|it| is_handed_out(&it.word));
        inside.iter_mut().for_each(|it| it.is_exported = is_exported && it.is_declaration);
        is_exported || !is_always_declared(inside)
    });
    scopes.into_keys().collect()
}

/// Whether a declaration of the procedure has run before each use, and has not been killed.
fn is_always_declared(inside: &[&mut Mention]) -> bool {
    // The blocks with a declaration that reach to here, the outermost first.
    let mut declared_in: Vec<TextRange> = Vec::new();
    inside.iter().all(|mention| {
        let mut around = mention.word.parent_ancestors();
        let block = around.find(|it| matches!(it.kind(), Block | ParamList | LambdaExpr));
        let block = match block {
            Some(list) if list.kind() == ParamList => list.parent(),
            other => other,
        };
        let Some(block) = block.map(|it| it.text_range()) else { return false };
        declared_in.retain(|it| it.contains_range(mention.range));
        if mention.is_declaration {
            if declared_in.last() != Some(&block) {
                declared_in.push(block);
            }
            return true;
        }
        if command_of(&mention.word) == Some(KillKw) {
            // From a block within, a `kill` may also come before what stands above it, in a loop.
            return std::mem::take(&mut declared_in).last() == Some(&block);
        }
        let is_sure =
            mention.sort == Sort::Declared && !mention.is_guess && !mention.is_from_outside;
        is_sure && !declared_in.is_empty()
    })
}

/// `keepring` exports what the ring holds, and an included file declares and reads like its place.
fn shares_its_names(scope: &SyntaxNode) -> bool {
    let commands = scope.descendants().filter(|it| it.kind() == CommandStmt);
    commands.filter_map(|it| it.first_token()).any(|it| matches!(it.kind(), KeepringKw | Less))
}

/// The expression that a name starts, with its indices and within parentheses: `(a, b(1))` for `b`.
fn whole_name(word: &SyntaxToken) -> Option<SyntaxNode> {
    let grows = |node: &SyntaxNode| {
        node.parent().filter(|it| matches!(it.kind(), CallExpr | ParenExpr | PathExpr))
    };
    std::iter::successors(word.parent(), grows).last()
}

/// The keyword of the command whose operand this name is.
fn command_of(word: &SyntaxToken) -> Option<SyntaxKind> {
    let statement = whole_name(word)?.parent()?.parent()?;
    Some(statement.first_token().filter(|_| statement.kind() == CommandStmt)?.kind())
}

/// The callee's first token, if this name is a whole argument.
pub(super) fn callee_of(word: &SyntaxToken) -> Option<SyntaxToken> {
    let arguments = whole_name(word)?.parent().filter(|it| it.kind() == ArgList)?;
    arguments.parent().filter(|it| it.kind() == CallExpr)?.first_token()
}

/// `export n;`, `exportto(Top, n);`, `Top::n`
fn is_handed_out(word: &SyntaxToken) -> bool {
    let name = word.parent();
    let is_member = name.is_some_and(|it| {
        it.prev_sibling().is_some() && it.parent().is_some_and(|it| it.kind() == PathExpr)
    });
    is_member
        || command_of(word) == Some(ExportKw)
        || callee_of(word).is_some_and(|it| matches!(it.text(), "exportto" | "importfrom"))
}

/// The procedure or example whose names a word is among. A procedure's own name lies outside it.
pub(super) fn scope_of(word: &SyntaxToken) -> Option<SyntaxNode> {
    let names = word.parent().filter(|it| it.kind() == Name).and_then(|it| it.parent());
    let own = names.filter(|it| it.kind() == ProcDef);
    let mut around = word.parent_ancestors().filter(|it| Some(it) != own.as_ref());
    around.find(|it| matches!(it.kind(), ProcDef | ExampleBlock | LambdaExpr))
}

/// Makes the mentions of one file.
struct Reader<'a> {
    files: &'a [File<'a>],
    file: usize,
    document: Document<'a>,
    is_library: bool,
    /// The files that run when this one does.
    run: &'a FxHashSet<usize>,
}

impl Reader<'_> {
    fn mention(&self, range: TextRange) -> Option<Mention> {
        let analysis = self.document.analysis;
        let word = self.document.parse.token_holding(range.start())?;
        let reference = analysis.reference_at(range.start());
        let reference = reference.filter(|it| it.range.contains_range(range));
        let level = scope_of(&word).map_or(Level::Global, |it| Level::Local(it.text_range()));
        let is_declarator = whole_name(&word)?.parent().is_some_and(|it| it.kind() == Declarator);
        let mut mention = Mention {
            file: self.file,
            range,
            sort: Sort::Unresolved,
            level,
            is_declaration: is_declarator,
            is_write: is_declarator || reference.is_some_and(|it| it.is_write),
            is_exported: false,
            is_from_outside: false,
            has_absent_declaration: false,
            is_guess: false,
            home: None,
            word,
        };
        let Some(reference) = reference else {
            let is_name = mention.word.kind() == Ident && mention.word.text_range() == range;
            return (is_name && !is_fixed_word(&mention.word)).then_some(mention);
        };
        match reference.target {
            Target::Monomial(ring) if range.len() == 1.into() => {
                let factors = short_factors(&self.document.text[reference.range]).factors;
                factors.iter().find(|it| it.range(reference.range) == range)?;
                (mention.sort, mention.level) = (Sort::Indeterminate, Level::Global);
                mention.home = Some(self.home(ring));
            }
            _ if reference.range != range => return None,
            Target::Symbol(id) => self.declared(&mut mention, reference, analysis.symbol(id)),
            Target::LibraryProcedure(id) => {
                let source = analysis.library_procedure(id).0.source.as_ref();
                match source.and_then(|(path, _)| index_of(self.files, path)) {
                    Some(file) => {
                        (mention.sort, mention.level) = (Sort::Declared, Level::Package(file))
                    }
                    None => mention.sort = Sort::Foreign,
                }
            }
            Target::Unknown if self.is_in_other_ring(range) => return None,
            Target::Unknown => {}
            _ => mention.sort = Sort::Foreign,
        }
        // The ring is that of one script that includes this file, and others may do so too.
        mention.is_guess |= matches!(mention.home, Some(Home::Declared(Some(file), ..)) if !self.run.contains(&file));
        Some(mention)
    }

    fn declared(&self, mention: &mut Mention, reference: &Reference, symbol: &Symbol) {
        let is_own = symbol.file.is_none();
        mention.has_absent_declaration =
            symbol.file.as_ref().is_some_and(|it| index_of(self.files, it.path()).is_none());
        mention.is_declaration |= is_own && symbol.name_range == mention.range;
        mention.home = symbol.ring.map(|ring| self.home(ring));
        if is_of_ring(symbol.kind) {
            // Every procedure that is called in the ring sees it.
            (mention.sort, mention.level) = (Sort::Indeterminate, Level::Global);
            return;
        }
        mention.sort = Sort::Declared;
        mention.is_from_outside =
            !is_own || symbol.scope.is_none_or(|it| !it.contains_range(mention.range));
        let leaves_scope = symbol.scope.is_none() && symbol.ring.is_some();
        mention.is_guess = reference.is_guess
            || leaves_scope && mention.level != Level::Global && self.is_in_unknown_ring(mention)
            || symbol.ring.is_some() && self.may_be_mapped(mention, symbol);
        if symbol.kind == SymbolKind::Struct {
            mention.level = Level::Global;
        } else if self.is_library
            && is_own
            && symbol.kind == SymbolKind::Procedure
            && symbol.scope.is_none()
        {
            mention.level = Level::Package(self.file);
        }
    }

    fn is_in_unknown_ring(&self, mention: &Mention) -> bool {
        let ring = self.document.analysis.ring_at(mention.range.start());
        ring.is_some_and(|ring| matches!(self.home(ring), Home::Computed(..)))
    }

    /// The argument of what may be a map was found in the current ring, but a map looks elsewhere.
    fn may_be_mapped(&self, mention: &Mention, symbol: &Symbol) -> bool {
        let analysis = self.document.analysis;
        let Some(callee) = callee_of(&mention.word) else { return false };
        let may_be_map =
            match analysis.reference_at(callee.text_range().start()).map(|it| it.target) {
                Some(Target::Symbol(id)) => analysis.symbol(id).ty != Type::Proc,
                Some(Target::Builtin(_) | Target::LibraryProcedure(_)) => false,
                _ => true,
            };
        may_be_map && symbol.ring == analysis.ring_at(mention.range.start())
    }

    fn home(&self, ring: RingId) -> Home {
        home(self.files, self.file, ring)
    }

    /// Such a use is an error whatever the other ring's object is called.
    fn is_in_other_ring(&self, range: TextRange) -> bool {
        let findings = self.document.analysis.diagnostics();
        let first = findings.partition_point(|it| it.range.start() < range.start());
        let mut here = findings[first..].iter().take_while(|it| it.range.start() == range.start());
        here.any(|it| it.code == Code::OtherRing)
    }
}

/// The ring `id` of the analysis of `files[file]`.
pub(super) fn home(files: &[File], file: usize, id: RingId) -> Home {
    let analysis = files[file].1.analysis;
    let ring = analysis.ring(id);
    let name = ring.symbol.map(|it| analysis.symbol(it).name_range);
    let declaring = ring.file.as_ref().map_or(Some(file), |it| index_of(files, it.path()));
    match ring.declaration {
        Some(statement) => Home::Declared(declaring, statement, name),
        None => Home::Computed(file, id),
    }
}

/// Whether this word, which the analysis did not look up, is a member, an option or an ordering.
fn is_fixed_word(word: &SyntaxToken) -> bool {
    let Some(name) = word.parent().filter(|it| it.kind() == Name) else { return false };
    let is_member =
        name.prev_sibling().is_some() && name.parent().is_some_and(|it| it.kind() == FieldExpr);
    let is_in_ring = || {
        let mut around = name.ancestors().filter(|it| matches!(it.kind(), Declaration | CallExpr));
        around.any(|it| it.first_token().is_some_and(|it| it.text() == "ring"))
    };
    is_member
        || callee_of(word).is_some_and(|it| matches!(it.text(), "option" | "verbose"))
        || builtins::ORDERINGS.iter().any(|it| it.name == word.text()) && is_in_ring()
}

pub(super) fn index_of(files: &[File], path: &Path) -> Option<usize> {
    files.iter().position(|it| it.0 == path)
}

fn loaded_files<'a>(files: &'a [File], document: Document<'a>) -> impl Iterator<Item = usize> {
    let libraries = document.analysis.libraries().iter();
    libraries.filter_map(|it| index_of(files, &it.library.source.as_ref()?.0))
}

/// For each file, it and those that run with it.
pub(super) fn runs(files: &[File]) -> Vec<FxHashSet<usize>> {
    let run = |first: usize| {
        let (mut run, mut waiting) = (FxHashSet::from_iter([first]), vec![first]);
        while let Some(file) = waiting.pop() {
            let document = files[file].1;
            let included =
                document.analysis.inclusions().iter().filter_map(|it| index_of(files, it.1.path()));
            waiting
                .extend(loaded_files(files, document).chain(included).filter(|&it| run.insert(it)));
        }
        run
    };
    (0..files.len()).map(run).collect()
}

/// The mentions that are the same thing as `origin`, itself included.
pub(super) fn same_as<'a>(
    files: &[File],
    all: &'a [Mention],
    origin: &Mention,
    reach: Reach,
) -> Vec<&'a Mention> {
    let is_handed_over = |it: &Mention| {
        it.is_exported || it.is_declaration && it.level == origin.level && it.home.is_none()
    };
    let takes_unresolved = reach == Reach::Possible || all.iter().any(is_handed_over);
    let candidates: Vec<_> = all
        .iter()
        .filter(|it| it.level == origin.level)
        .filter(|it| it.file == origin.file || !matches!(it.level, Level::Local(_)))
        .filter(|it| match it.sort {
            Sort::Foreign => false,
            Sort::Unresolved => takes_unresolved,
            _ => true,
        })
        .collect();
    if let Level::Package(_) = origin.level {
        return candidates;
    }
    let has_indeterminate = candidates.iter().any(|it| it.sort == Sort::Indeterminate);
    let home = |mention: &Mention| match mention.home? {
        _ if reach == Reach::Possible && mention.is_guess => None,
        Home::Computed(..) if reach == Reach::Possible || mention.is_exported => None,
        home if has_indeterminate => Some(home.below_quotients()),
        home => Some(home),
    };
    // Within one run, a place is the same as those in its ring, and one without a ring is any.
    let mut places = FxHashSet::from_iter([(origin.file, home(origin))]);
    let all_places: FxHashSet<_> = candidates.iter().map(|it| (it.file, home(it))).collect();
    let runs = runs(files);
    loop {
        let known = places.len();
        for run in &runs {
            let inside = places.iter().filter(|it| run.contains(&it.0));
            let homes: FxHashSet<_> = inside.map(|it| it.1).collect();
            let meets = |home: Option<Home>| {
                !homes.is_empty()
                    && (home.is_none() || homes.contains(&None) || homes.contains(&home))
            };
            places.extend(all_places.iter().filter(|it| run.contains(&it.0) && meets(it.1)));
        }
        if places.len() == known {
            return candidates
                .into_iter()
                .filter(|it| places.contains(&(it.file, home(it))))
                .collect();
        }
    }
}
