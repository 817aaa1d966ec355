//! Names that a script reaches through text: by `execute`, by backticks, or by handing a string to
//! a library. Such a name is not renamed, so the rename is refused.

use lasker_syntax::ast::{AstNode, Command, Expr, Literal, Name, NodeRef, Stmt};
use lasker_syntax::{SyntaxKind, TextRange};

use super::{Refusal, Renaming};
use crate::builtins::{self, Type};
use crate::ide::Document;
use crate::ide::mentions::Level;
use crate::{SymbolKind, Target, library_index};

/// Stands in a text for a part that holds numbers and the names of rings' variables only.
const GAP: char = '\0';

impl Renaming<'_> {
    pub(super) fn check_strings(&self) -> Result<(), Refusal> {
        let has_reader = self.libraries().next().is_some()
            || self.run.iter().any(|&file| spells_names(self.files[file].1));
        let is_type = self.is_type();
        for &file in &self.run {
            let document = self.files[file].1;
            let place = match self.same[0].level {
                Level::Local(_) if file != self.same[0].file => continue,
                Level::Local(scope) => scope,
                _ => document.parse.tree().range(),
            };
            let mut literals =
                document.parse.tree().syntax().descendants().filter_map(Literal::cast);
            let is_quoted = literals.any(|it| quotes(it, self.old_name) && !is_help(document, it));
            let search = Search { renaming: self, document, place, has_reader, is_type, is_quoted };
            search
                .node(document.parse.tree().syntax(), false)
                .map_err(|it| self.refusal(file, it))?;
        }
        Ok(())
    }
}

/// Whether a script asks for names as strings, which it may then compare with its own.
fn spells_names(document: Document) -> bool {
    let mut words = document.analysis.references().iter().map(|it| &document.text[it.range]);
    words.any(|it| matches!(it, "nameof" | "names" | "varstr" | "parstr" | "ringlist" | "hilb"))
}

struct Search<'a> {
    renaming: &'a Renaming<'a>,
    document: Document<'a>,
    /// Where the name can be seen.
    place: TextRange,
    /// Whether something may take a plain string for a name.
    has_reader: bool,
    /// Whether the name is that of a `newstruct`.
    is_type: bool,
    /// Whether any string of the document has the name as a word.
    is_quoted: bool,
}

impl Search<'_> {
    /// `is_printed` says that strings in `node` are only shown.
    fn node(&self, node: NodeRef, mut is_printed: bool) -> Result<(), Refusal> {
        if node.text_range().intersect(self.place).is_none() {
            return Ok(());
        }
        match (Stmt::cast(node), Expr::cast(node)) {
            (Some(statement), _) => {
                is_printed = matches!(statement, Stmt::Expr(_));
                self.statement(statement)?;
            }
            (_, Some(Expr::Backtick(backtick))) => {
                self.code("a name in backticks", backtick.inner())?
            }
            (_, Some(Expr::Name(name))) => self.joined_word(name.syntax(), name.text())?,
            (_, Some(Expr::Literal(literal))) => self.literal(literal, is_printed)?,
            (_, Some(Expr::Call(call))) => {
                let callee = call.callee().and_then(|it| Name::cast(it.syntax()));
                let callee = callee.map_or("", |it| it.text());
                is_printed = matches!(callee, "print" | "printf" | "dbprint" | "ERROR" | "write")
                    || is_printed && callee == "string";
                self.call(callee, call.callee(), &call.arguments().collect::<Vec<_>>())?;
            }
            _ => {}
        }
        node.children().try_for_each(|child| self.node(child, is_printed))
    }

    fn statement(&self, statement: Stmt) -> Result<(), Refusal> {
        let is_text = |value: &Expr| match value {
            Expr::Name(name) => self.type_of(*name) == Some(Type::String),
            Expr::Lambda(_) => false,
            _ => value
                .syntax()
                .descendants()
                .filter_map(Literal::cast)
                .any(|it| it.kind() == SyntaxKind::String),
        };
        let body = match statement {
            Stmt::Declaration(it) if it.type_name().is_some_and(|it| it.text() == "proc") => {
                it.values().next()
            }
            Stmt::Assignment(it) => match it.targets().next() {
                Some(Expr::Name(name)) if self.type_of(name) == Some(Type::Proc) => {
                    it.values().next()
                }
                _ => None,
            },
            Stmt::Command(it) if it.command() == Command::Include => {
                return self.include(it.range());
            }
            Stmt::Command(it) if it.command() == Command::Lib => {
                return it.operands().try_for_each(|it| self.load(it));
            }
            _ => None,
        };
        body.filter(is_text)
            .map_or(Ok(()), |it| self.code("a procedure made from a string", Some(it)))
    }

    fn call(&self, name: &str, callee: Option<Expr>, arguments: &[Expr]) -> Result<(), Refusal> {
        match name {
            "execute" => return self.code("`execute`", arguments.first().copied()),
            "getdump" => return self.code("`getdump`", None),
            "load" => return arguments.iter().take(1).try_for_each(|it| self.load(*it)),
            _ => {}
        }
        let target = callee.and_then(|it| self.document.analysis.reference_at(it.range().end()));
        let is_of_library = match target.map(|it| it.target) {
            Some(Target::LibraryProcedure(_)) => true,
            Some(Target::Builtin(builtin)) => builtin.name == "create_ring",
            _ => false,
        };
        let may_hold_name = |argument: &Expr| match argument {
            Expr::Name(name) => self.type_of(*name) == Some(Type::String),
            _ => {
                let mut literals = argument.syntax().descendants().filter_map(Literal::cast);
                literals.any(|it| quotes(it, self.renaming.old_name))
            }
        };
        let may_run_it = is_of_library && self.is_quoted && self.renaming.is_global();
        if may_run_it && arguments.iter().any(may_hold_name) {
            Err(self.in_string())
        } else {
            Ok(())
        }
    }

    /// Refuses if the text that `what` runs may hold either name.
    fn code(&self, what: &str, text: Option<Expr>) -> Result<(), Refusal> {
        let text = text.and_then(|it| self.text(it));
        let Renaming { old_name, new_name, .. } = *self.renaming;
        let has_monomials = self.renaming.is_indeterminate() && old_name.len() == 1;
        let name = match text {
            None => old_name,
            Some(text) if has_word(&text, old_name) => old_name,
            Some(text) if has_monomials && has_monomial(&text, old_name) => old_name,
            Some(text) if has_word(&text, new_name) => new_name,
            Some(_) => return Ok(()),
        };
        Err(format!("`{name}` may be reached by {what}, whose text a rename cannot follow."))
    }

    /// The string that an expression gives, with [`GAP`]s; `None` if it may hold any name.
    fn text(&self, expression: Expr) -> Option<String> {
        let joined =
            |parts: &mut dyn Iterator<Item = Expr>| parts.map(|it| self.text(it)).collect();
        match expression {
            Expr::Literal(literal) => Some(literal.string_value().unwrap_or(GAP.into())),
            Expr::Paren(list) => joined(&mut list.items()),
            Expr::Chain(chain) => joined(&mut chain.operands()),
            Expr::Name(name) => self.type_of(name).is_some_and(holds_no_text).then(|| GAP.into()),
            Expr::Call(call) => match Name::cast(call.callee()?.syntax())?.text() {
                "string" => joined(&mut call.arguments()),
                "varstr" | "parstr" | "charstr" | "ordstr" => Some(GAP.into()),
                callee => {
                    let overloads = &builtins::lookup(callee)?.overloads;
                    let is_plain = !overloads.is_empty()
                        && overloads.iter().all(|it| holds_no_text(it.result));
                    is_plain.then(|| GAP.into())
                }
            },
            _ => None,
        }
    }

    fn type_of(&self, name: Name) -> Option<Type> {
        match self.document.analysis.reference_at(name.range().start())?.target {
            Target::Symbol(id) => {
                let symbol = self.document.analysis.symbol(id);
                Some(symbol.ty).filter(|_| symbol.kind != SymbolKind::Struct)
            }
            _ => None,
        }
    }

    fn literal(&self, literal: Literal, is_printed: bool) -> Result<(), Refusal> {
        let Some(value) = literal.string_value() else {
            return self.joined_word(literal.syntax(), literal.text());
        };
        let renaming = self.renaming;
        let is_name = if self.is_type {
            let is_declaration =
                renaming.same.iter().any(|it| it.word.text_range() == literal.range());
            !is_declaration
                && has_word(&value, renaming.old_name)
                && !is_help(self.document, literal)
        } else {
            self.has_reader && value == renaming.old_name
        };
        if is_name && !is_printed { Err(self.in_string()) } else { Ok(()) }
    }

    fn in_string(&self) -> Refusal {
        format!(
            "`{}` also stands in a string, where it may be meant as this name.",
            self.renaming.old_name
        )
    }

    /// A word that a backslash carries over two lines has no place that an edit could replace.
    fn joined_word(&self, node: NodeRef, spelling: &str) -> Result<(), Refusal> {
        let is_joined = usize::from(node.text_range().len()) != spelling.len();
        match [self.renaming.old_name, self.renaming.new_name]
            .into_iter()
            .find(|it| is_joined && spelling.contains(it))
        {
            Some(name) => Err(format!("`{name}` may stand in a word that goes over two lines.")),
            None => Ok(()),
        }
    }

    fn include(&self, statement: TextRange) -> Result<(), Refusal> {
        if self.renaming.follows_include(self.document, statement) {
            return Ok(());
        }
        let (old, line) = (self.renaming.old_name, &self.document.text[statement]);
        Err(format!("`{old}` may be used in the file of `{line}`, which is not in this project."))
    }

    /// A library whose name is computed may be any that has a procedure of either name.
    fn load(&self, library: Expr) -> Result<(), Refusal> {
        let names = [self.renaming.old_name, self.renaming.new_name];
        let clash = names.into_iter().find(|it| !library_index::libraries_defining(it).is_empty());
        let is_computed = self.text(library).is_none_or(|it| it.contains(GAP));
        match clash.filter(|_| is_computed && self.renaming.is_global()) {
            Some(name) => Err(format!("`{name}` may come from a library whose name is computed.")),
            None => Ok(()),
        }
    }
}

/// Whether a string is a library's `info`.
fn is_help(document: Document, literal: Literal) -> bool {
    let before = document.text[..literal.range().start().into()].trim_end();
    before.strip_suffix('=').is_some_and(|it| it.trim_end().ends_with("info"))
}

fn quotes(literal: Literal, name: &str) -> bool {
    literal.string_value().is_some_and(|it| has_word(&it, name))
}

fn holds_no_text(ty: Type) -> bool {
    use Type::*;
    matches!(ty, Int | BigInt | IntVec | IntMat | Number | Poly | Ideal | Matrix)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_ascii_alphanumeric() && !"_@'".contains(it) && it != GAP)
}

/// Whether a word of `text` is `name`, or may be once its gaps are filled.
fn has_word(text: &str, name: &str) -> bool {
    words(text).any(|word| match (word.split_once(GAP), word.rsplit_once(GAP)) {
        (Some((start, _)), Some((_, end))) => {
            word.contains(|it| it != GAP) && name.starts_with(start) && name.ends_with(end)
        }
        _ => word == name,
    })
}

fn has_monomial(text: &str, letter: &str) -> bool {
    words(text).any(|word| word.contains(letter) && builtins::lookup(word).is_none())
}
