//! What a library offers to those who load it, read from its tokens alone or from the bundled index.

use std::path::PathBuf;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use lasker_syntax::SyntaxKind::*;
use lasker_syntax::ast::unquote;
use lasker_syntax::{TextRange, Token, tokenize};
use rustc_hash::FxHashMap;

use crate::library_index;

/// Where the analysis gets the libraries that a text loads. It reads no file itself.
pub trait Libraries {
    /// The library that `LIB "name";` loads, if it is on disk; otherwise the analysis turns to the
    /// bundled index. This is asked at every analysis, so keep what [`Library::scan`] gave.
    fn find(&self, name: &str) -> Option<Arc<Library>>;
}

/// Only the bundled index of the standard libraries.
pub struct BundledLibraries;

impl Libraries for BundledLibraries {
    fn find(&self, _: &str) -> Option<Arc<Library>> {
        None
    }
}

/// A library's interface.
#[derive(Debug, Default)]
pub struct Library {
    /// The file's name, such as `primdec.lib`.
    pub name: std::string::String,
    /// The path and the text, unless it comes from the bundled index.
    pub source: Option<(PathBuf, Arc<str>)>,
    pub procedures: Vec<Procedure>,
    /// The libraries and compiled modules that it loads, anywhere in its text.
    pub(crate) loads: Vec<std::string::String>,
    /// The types that it defines with `newstruct`.
    pub(crate) types: Vec<std::string::String>,
    /// The names that its procedures may leave behind.
    pub(crate) exports: Vec<std::string::String>,
}

/// A procedure of a library.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Procedure {
    pub name: std::string::String,
    pub is_static: bool,
    /// The type names of the fixed parameters; `def` for one without a type.
    pub parameter_types: Vec<std::string::String>,
    /// Whether any further arguments may follow.
    pub takes_more: bool,
    /// From `proc` or `static` to the end of the body; empty without a source.
    pub range: TextRange,
    pub name_range: TextRange,
    /// Whether it may leave another ring current.
    pub(crate) keeps_ring: bool,
    /// Whether it may export names that it computes.
    pub(crate) exports_any: bool,
}

impl Library {
    /// Reads the interface of the library in `text`, without parsing the procedures' bodies.
    pub fn scan(path: PathBuf, text: Arc<str>) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let mut library = Self { name, ..Self::default() };
        let tokens: Vec<Token> = tokenize(&text).filter(|token| !token.kind.is_trivia()).collect();
        let (mut depth, mut in_procedure, mut in_example) = (0_usize, false, false);
        for (index, token) in tokens.iter().enumerate() {
            let rest = &tokens[index + 1..];
            match token.kind {
                LBrace => {
                    in_example = if depth == 0 { !in_procedure } else { in_example };
                    depth += 1;
                }
                RBrace => {
                    depth = depth.saturating_sub(1);
                    if depth == 0 {
                        if let Some(last) = library.procedures.last_mut().filter(|_| in_procedure) {
                            last.range = last.range.cover(token.range);
                        }
                        (in_procedure, in_example) = (false, false);
                    }
                }
                _ if in_example => {}
                ProcKw if depth == 0 => {
                    let marker = tokens[..index].last().filter(|it| &text[it.range] == "static");
                    let header = Procedure::from_header(&text, marker, token, rest);
                    in_procedure = header.is_some();
                    library.procedures.extend(header);
                }
                String if depth == 0 => {}
                _ => library.note_effect(&text, token, rest),
            }
        }
        library.exports.sort();
        library.exports.dedup();
        library.source = Some((path, text));
        library
    }

    /// Notes what the command at `token` does to the world outside its procedure.
    fn note_effect(&mut self, text: &str, token: &Token, rest: &[Token]) {
        let first_string =
            || rest.iter().take(2).find(|it| it.kind == String).map(|it| unquote(&text[it.range]));
        match (token.kind, &text[token.range]) {
            (LibKw, _) | (Ident, "load") => self.loads.extend(first_string()),
            (Ident, "newstruct") => self.types.extend(first_string()),
            (ExportKw, _) | (Ident, "exportto") => {
                for operand in
                    rest.iter().take_while(|it| !matches!(it.kind, Semicolon | RBrace | ExportKw))
                {
                    match operand.kind {
                        Ident => self.exports.push(text[operand.range].to_owned()),
                        Backtick => self.mark_last(|it| it.exports_any = true),
                        _ => {}
                    }
                }
            }
            (String, content)
                if content.contains("export ")
                    || content.contains("export(")
                    || content.contains("exportto(") =>
            {
                self.mark_last(|it| it.exports_any = true)
            }
            (KeepringKw, _) => self.mark_last(|it| it.keeps_ring = true),
            (String, content) if content.contains("keepring") => {
                self.mark_last(|it| it.keeps_ring = true)
            }
            (ParameterKw, _) | (Ident, "branchTo") => self.mark_last(|it| it.takes_more = true),
            _ => {}
        }
    }

    fn mark_last(&mut self, mark: fn(&mut Procedure)) {
        self.procedures.last_mut().into_iter().for_each(mark);
    }

    /// The standard library of this name, as the bundled index has it.
    pub fn bundled(name: &str) -> Option<Arc<Self>> {
        static READ: LazyLock<Mutex<FxHashMap<&str, Arc<Library>>>> = LazyLock::new(Mutex::default);
        let indexed = library_index::library(name)?;
        let mut read = READ.lock().unwrap_or_else(PoisonError::into_inner);
        let library = read.entry(indexed.name).or_insert_with(|| {
            let procedures = indexed.procedures().map(|procedure| Procedure {
                name: procedure.name.to_owned(),
                is_static: procedure.is_static,
                parameter_types: procedure.parameter_types().map(str::to_owned).collect(),
                takes_more: procedure.takes_more(),
                ..Procedure::default()
            });
            Arc::new(Self {
                name: name.to_owned(),
                procedures: procedures.collect(),
                loads: indexed.loads().map(str::to_owned).collect(),
                types: indexed.types().map(str::to_owned).collect(),
                ..Self::default()
            })
        });
        Some(library.clone())
    }

    /// The package that holds its names: `Primdec` for `primdec.lib`.
    pub fn package(&self) -> std::string::String {
        let mut letters = self.name.chars().take_while(|&letter| letter != '.');
        letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
    }
}

impl Procedure {
    fn from_header(
        text: &str,
        marker: Option<&Token>,
        keyword: &Token,
        rest: &[Token],
    ) -> Option<Self> {
        let (name, rest) = rest.split_first().filter(|(name, _)| name.kind == Ident)?;
        let mut procedure = Self {
            name: text[name.range].to_owned(),
            is_static: marker.is_some(),
            range: marker.unwrap_or(keyword).range.cover(name.range),
            name_range: name.range,
            ..Self::default()
        };
        let Some((_, rest)) = rest.split_first().filter(|(opener, _)| opener.kind == LParen) else {
            procedure.takes_more = true;
            return Some(procedure);
        };
        let length = rest.iter().take_while(|it| !matches!(it.kind, RParen | LBrace)).count();
        for parameter in rest[..length].split(|token| token.kind == Comma) {
            let words: Vec<_> = parameter.iter().map(|token| &text[token.range]).collect();
            match words[..] {
                [] => {}
                [.., "#"] => procedure.takes_more = true,
                [.., type_name, _] => procedure.parameter_types.push(type_name.to_owned()),
                [_] => procedure.parameter_types.push("def".to_owned()),
            }
        }
        Some(procedure)
    }
}
