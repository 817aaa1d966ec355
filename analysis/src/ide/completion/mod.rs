//! The words that can come at the cursor. Objects of other rings are not among them, and a
//! procedure of a standard library that is not loaded brings its `LIB` along.

mod place;
mod ranking;
#[cfg(test)]
mod tests;
mod vocabulary;

use lasker_syntax::ast::{self, AstNode};
use lasker_syntax::{SyntaxToken, TextRange, TextSize};
use rustc_hash::FxHashSet;

use self::place::Place;
use super::documentation::{indexed_parameters, own_definition, parameters};
use super::mentions::is_of_ring;
use super::names::Meaning;
use super::outline::newstruct_arguments;
use super::semantic_tokens::{Role, role};
use super::{Document, rings};
use crate::builtins::{self, Builtin, Kind, Type};
use crate::rules::library_form::is_preamble;
use crate::rules::missing_library::end_with_comment;
use crate::{Edit, Library, Procedure, RingId, Symbol, library_index};

/// Procedures of libraries that are not loaded are offered once this much of a name is typed.
const SHORTEST_SEARCH: usize = 2;

/// A word up to this length may be meant as a monomial as likely as the start of a name.
const LONGEST_USUAL_MONOMIAL: usize = 3;

/// What completion needs to know beyond the text.
pub struct Surroundings<'a> {
    /// Where the notebook's cell starts; a `LIB` is not added before it. 0 for a file.
    pub start: TextSize,
    /// The names of the library files that `LIB` can find on disk.
    pub library_files: &'a dyn Fn() -> Vec<String>,
}

/// The offers for one place, the likeliest first. The editor narrows them as the user types.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Completions {
    /// The text that an offer replaces.
    pub range: TextRange,
    pub items: Vec<Completion>,
    /// Whether more typing may bring further offers.
    pub is_partial: bool,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    /// A type, a signature, or a few words.
    pub detail: String,
    /// What to insert instead of the label, with `$1`-style places for the cursor.
    pub snippet: Option<String>,
    /// The `LIB` statement that it needs.
    pub import: Option<Edit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CompletionKind {
    Name(Role),
    Keyword,
    Snippet,
    Library,
    Member,
    /// An ordering, an option, or a domain of coefficients.
    Choice,
}

/// The offers at `offset`; `None` where no word belongs.
pub fn completions(
    document: Document,
    offset: TextSize,
    surroundings: &Surroundings,
) -> Option<Completions> {
    let (place, range) = place::find(document, offset)?;
    let is_called = document.text[offset.into()..]
        .trim_start_matches(|it: char| it.is_alphanumeric())
        .starts_with('(');
    let mut offers =
        Offers { document, word: range, is_called, items: Vec::new(), taken: FxHashSet::default() };
    let ring = document.analysis.ring_at(range.start());
    let typed = &document.text[range];
    let is_short = typed.len() <= LONGEST_USUAL_MONOMIAL;
    let is_operand = matches!(place, Place::Statement | Place::Expression);
    let is_monomial = ring.filter(|_| is_operand && !typed.is_empty()).is_some_and(|ring| {
        let may_be_one = is_short && matches!(place, Place::Expression);
        ranking::is_monomial(document, ring, typed).unwrap_or(may_be_one)
    });
    let searches_libraries = typed.len() >= SHORTEST_SEARCH && !(is_monomial && is_short);
    let is_partial = is_operand && (is_monomial || !searches_libraries);
    match place {
        Place::Statement | Place::Expression => {
            offers.symbols(ring, |_| true);
            offers.ring_variables(ring);
            offers.builtins(
                |it| !matches!(it.kind, Kind::Procedure | Kind::Extra),
                matches!(place, Place::Statement),
            );
            offers.loaded();
            offers.builtins(|it| matches!(it.kind, Kind::Procedure | Kind::Extra), false);
            // As the closest offer it is the one that Enter takes, which then changes nothing.
            if is_monomial {
                offers.add(typed, CompletionKind::Name(Role::Indeterminate), "as typed");
            }
            if searches_libraries {
                offers.not_loaded(surroundings.start);
            }
        }
        Place::LibraryName => {
            let standard = library_index::libraries().map(|library| library.name.to_owned());
            for name in (surroundings.library_files)().into_iter().chain(standard) {
                offers.add(&name, CompletionKind::Library, "");
            }
        }
        Place::ParameterType => {
            offers.builtins(|it| matches!(it.kind, Kind::Type(_)) || it.name == "alias", false);
            offers.symbols(ring, |symbol| symbol.kind == crate::SymbolKind::Struct);
        }
        Place::Coefficients => {
            offers.choices(vocabulary::COEFFICIENTS.iter().copied());
            offers.symbols(ring, |symbol| !symbol.ty.belongs_to_ring());
            offers.builtins(
                |it| matches!(it.kind, Kind::Predefined(Type::CRing | Type::Ring) | Kind::Function),
                false,
            );
        }
        Place::Ordering => offers.choices(builtins::ORDERINGS.iter().map(|it| (it.name, it.help))),
        Place::Option => {
            let common = crate::builtins::SWITCHES.iter().filter(|it| !it.help.is_empty());
            offers.choices(common.map(|it| (it.name, it.help)));
            offers.choices(vocabulary::OPTION_COMMANDS.iter().copied());
            offers.symbols(ring, |symbol| symbol.ty == Type::IntVec);
        }
        Place::Ring => offers.symbols(ring, |symbol| matches!(symbol.ty, Type::Ring | Type::Def)),
        Place::InRing(source) => offers.symbols(Some(source), |it| {
            !is_of_ring(it.kind) && (it.ring.is_some() || it.ty == Type::List)
        }),
        Place::InPackage(package) => {
            let library = document
                .loaded_libraries(offset)
                .find(|library| library.package() == package.text());
            match library {
                Some(library) => library
                    .procedures
                    .iter()
                    .filter(|it| !it.is_static)
                    .for_each(|it| offers.procedure(library, it)),
                None => offers.symbols(ring, |symbol| symbol.scope.is_none()),
            }
        }
        Place::Member(base) => offers.members(&base),
    }
    ranking::rank(&mut offers.items, typed);
    Some(Completions { range, items: offers.items, is_partial })
}

struct Offers<'a> {
    document: Document<'a>,
    word: TextRange,
    /// Whether the word has its parentheses already.
    is_called: bool,
    items: Vec<Completion>,
    taken: FxHashSet<String>,
}

impl Offers<'_> {
    /// The first offer of a word hides the later ones.
    fn add(&mut self, label: &str, kind: CompletionKind, detail: impl Into<String>) {
        if self.taken.insert(label.to_owned()) {
            let is_call = kind == CompletionKind::Name(Role::Procedure) && !self.is_called;
            let snippet = is_call.then(|| format!("{label}($0)"));
            self.items.push(Completion {
                label: label.to_owned(),
                kind,
                detail: detail.into(),
                snippet,
                import: None,
            });
        }
    }

    fn choices(&mut self, choices: impl Iterator<Item = (&'static str, &'static str)>) {
        choices.for_each(|(word, help)| self.add(word, CompletionKind::Choice, help));
    }

    /// The nearest declaration comes first.
    fn symbols(&mut self, ring: Option<RingId>, is_wanted: impl Fn(&Symbol) -> bool) {
        let document = self.document;
        let visible: Vec<_> = document
            .visible_symbols(self.word.start(), ring)
            .filter(|symbol| is_wanted(symbol))
            .collect();
        for symbol in visible.into_iter().rev() {
            let Some(role) = role(Meaning::Symbol(symbol)) else { continue };
            let detail = match role {
                Role::Procedure => own_definition(document, symbol)
                    .map(|it| format!("({})", parameters(&it).join(", "))),
                Role::Ring => symbol.names_ring.and_then(|ring| rings::notation(document, ring)),
                Role::Indeterminate => symbol.ring.and_then(|ring| rings::named(document, ring)),
                _ => None,
            };
            self.add(
                &symbol.name,
                CompletionKind::Name(role),
                detail.unwrap_or(symbol.ty.to_string()),
            );
        }
    }

    /// The members of families such as `x(1..3)`, and variables that no declaration spells out.
    fn ring_variables(&mut self, ring: Option<RingId>) {
        const MOST: usize = 200;
        let Some(id) = ring else { return };
        let (ring, detail) =
            (self.document.analysis.ring(id), rings::named(self.document, id).unwrap_or_default());
        for name in ring
            .variables
            .iter()
            .flat_map(|names| names.iter())
            .chain(ring.parameters.iter())
            .take(MOST)
        {
            self.add(name, CompletionKind::Name(Role::Indeterminate), &detail);
        }
    }

    fn builtins(&mut self, is_wanted: impl Fn(&Builtin) -> bool, starts_statement: bool) {
        for builtin in builtins::all().filter(|builtin| is_wanted(builtin)) {
            let is_in_expressions =
                matches!(builtin.name, "and" | "or" | "not" | "div" | "mod" | "alias");
            let (kind, detail) = match builtin.kind {
                Kind::Keyword if starts_statement != is_in_expressions => {
                    (CompletionKind::Keyword, String::new())
                }
                Kind::Type(_) => (CompletionKind::Name(Role::Type), String::new()),
                Kind::Variable(held) | Kind::Predefined(held) => {
                    (CompletionKind::Name(Role::Variable), held.to_string())
                }
                Kind::Function | Kind::Procedure | Kind::Extra => {
                    (CompletionKind::Name(Role::Procedure), signature(builtin))
                }
                _ => continue,
            };
            self.add(builtin.name, kind, detail);
        }
        let snippets = vocabulary::SNIPPETS.iter().filter(|_| starts_statement);
        self.items.extend(snippets.map(|&(label, detail, snippet)| Completion {
            label: label.into(),
            kind: CompletionKind::Snippet,
            detail: detail.into(),
            snippet: Some(snippet.into()),
            import: None,
        }));
    }

    fn procedure(&mut self, library: &Library, procedure: &Procedure) {
        let detail = format!("({}) · {}", indexed_parameters(procedure).join(", "), library.name);
        self.add(&procedure.name, CompletionKind::Name(Role::Procedure), detail);
    }

    fn loaded(&mut self) {
        let (document, offset) = (self.document, self.word.start());
        for (library, procedure) in document.loaded_procedures(offset) {
            self.procedure(library, procedure);
        }
        for library in document.loaded_libraries(offset) {
            library
                .types
                .iter()
                .for_each(|name| self.add(name, CompletionKind::Name(Role::Type), &library.name));
            self.add(&library.package(), CompletionKind::Name(Role::Package), &library.name);
        }
    }

    /// The standard procedures that start as the word does. One name may come from several libraries.
    fn not_loaded(&mut self, start: TextSize) {
        let typed = &self.document.text.as_bytes()[self.word.start().into()..][..SHORTEST_SEARCH];
        let (at, before, after) = self.place_for_lib(start);
        for library in library_index::libraries() {
            let starts_alike = |name: &str| {
                name.as_bytes()
                    .get(..SHORTEST_SEARCH)
                    .is_some_and(|it| it.eq_ignore_ascii_case(typed))
            };
            let fresh = library.procedures().filter(|it| {
                !it.is_static && starts_alike(it.name) && !self.taken.contains(it.name)
            });
            self.items.extend(fresh.map(|procedure| Completion {
                label: procedure.name.into(),
                kind: CompletionKind::Name(Role::Procedure),
                detail: format!("adds LIB \"{}\"", library.name),
                snippet: (!self.is_called).then(|| format!("{}($0)", procedure.name)),
                import: Some(Edit {
                    range: TextRange::empty(at),
                    text: format!("{before}LIB \"{}\";{after}", library.name),
                }),
            }));
        }
    }

    /// After the opening `LIB` statements or a library's header, or else before the first
    /// statement; with the line ends that go before and after.
    fn place_for_lib(&self, start: TextSize) -> (TextSize, &'static str, &'static str) {
        let statements =
            || self.document.parse.tree().statements().skip_while(|it| it.range().end() <= start);
        let preamble = statements().take_while(|it| {
            it.range().start() >= start && it.range().end() <= self.word.start() && is_preamble(it)
        });
        match preamble.last() {
            Some(last) => (end_with_comment(self.document.text, last.range()), "\n", ""),
            None => (
                statements().next().map_or(start, |first| {
                    first.range().start().clamp(start, self.word.start().max(start))
                }),
                "",
                "\n",
            ),
        }
    }

    /// The members of the `newstruct` type that a name is declared with, its parents' included.
    fn members(&mut self, base: &SyntaxToken) {
        let document = self.document;
        let Some(Meaning::Symbol(symbol)) = document.meaning(base) else { return };
        let types =
            document.analysis.symbols().filter(|(_, it)| it.kind == crate::SymbolKind::Struct);
        let calls = types
            .filter_map(|(_, it)| document.declaration::<ast::CallExpr>(it).map(ast::Expr::Call));
        let mut structs: Vec<Vec<String>> = calls
            .filter_map(|call| {
                newstruct_arguments(&call)?.iter().map(ast::Literal::string_value).collect()
            })
            .collect();
        let mut type_name = document.parse_of(&symbol.file).text()[symbol.declaration]
            .split_whitespace()
            .find(|word| *word != "alias")
            .map(str::to_owned);
        while let Some(index) =
            structs.iter().position(|arguments| arguments.first() == type_name.as_ref())
        {
            let mut arguments = structs.swap_remove(index);
            for member in arguments.pop().unwrap_or_default().split(',') {
                if let [held, name] = member.split_whitespace().collect::<Vec<_>>()[..] {
                    self.add(name, CompletionKind::Member, held);
                }
            }
            type_name = arguments.get(1).cloned();
        }
    }
}

fn signature(builtin: &Builtin) -> String {
    match &builtin.overloads[..] {
        [] => String::new(),
        [only] => format!("{only}{}", super::documentation::result(only)),
        [first, more @ ..] => {
            format!("{first}{} and {} more", super::documentation::result(first), more.len())
        }
    }
}
