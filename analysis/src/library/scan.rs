//! Reading a library's interface from its tokens. Only a procedure that may leave something behind is
//! parsed.

use lasker_syntax::SyntaxKind::{self as Kind, Ident};
use lasker_syntax::ast::unquote;
use lasker_syntax::{Token, is_type_name, tokenize};
use rustc_hash::FxHashMap;

use super::{Effects, Library, Procedure};
use crate::builtins::{self, Deed, Type};
use crate::effects::{self, Footprint, May};

/// The interface of `text`, but for its name and source.
pub(crate) fn interface(text: &str) -> Library {
    let mut tokens = Vec::with_capacity(text.len() / 4);
    tokens.extend(tokenize(text).filter(|token| !token.kind.is_trivia()));
    let mut scan = Scan { text, library: Library::default(), calls: Vec::new() };
    let (mut at, mut awaits_body) = (0, false);
    while let Some(token) = tokens.get(at) {
        let rest = &tokens[at + 1..];
        match token.kind {
            Kind::LBrace => {
                let body = &tokens[at..][..block_length(&tokens[at..])];
                if std::mem::take(&mut awaits_body) {
                    scan.body(body);
                }
                at += body.len() - 1;
            }
            Kind::ProcKw => {
                let marker = tokens[..at].last().filter(|it| &text[it.range] == "static");
                awaits_body = scan.header(marker, token, rest).is_some();
            }
            Kind::LibKw => scan.library.loads.extend(scan.first_string(rest)),
            _ => {}
        }
        at += 1;
    }
    scan.finish()
}

fn block_length(tokens: &[Token]) -> usize {
    let mut open = 0;
    let last = tokens.iter().position(|token| {
        open += i32::from(token.kind == Kind::LBrace) - i32::from(token.kind == Kind::RBrace);
        open == 0
    });
    last.map_or(tokens.len(), |last| last + 1)
}

struct Scan<'a> {
    text: &'a str,
    library: Library,
    /// Each call's name, with the index of the procedure that makes it.
    calls: Vec<(&'a str, usize)>,
}

impl<'a> Scan<'a> {
    fn word(&self, token: &Token) -> &'a str {
        &self.text[token.range]
    }

    /// A command's first argument, if that is one string.
    fn first_string(&self, rest: &[Token]) -> Option<String> {
        let rest = if rest.first()?.kind == Kind::LParen { &rest[1..] } else { rest };
        let string = rest.first().filter(|it| it.kind == Kind::String)?;
        rest.get(1).is_none_or(|next| next.kind != Kind::Plus).then(|| unquote(self.word(string)))
    }

    fn header(&mut self, marker: Option<&Token>, keyword: &Token, rest: &[Token]) -> Option<()> {
        let (name, rest) = rest.split_first().filter(|(name, _)| name.kind == Ident)?;
        let mut procedure = Procedure {
            name: self.word(name).to_owned(),
            is_static: marker.is_some(),
            range: marker.unwrap_or(keyword).range.cover(name.range),
            name_range: name.range,
            takes_more: rest.first()?.kind != Kind::LParen,
            ..Procedure::default()
        };
        let list = &rest[1..];
        let length = list
            .iter()
            .take_while(|it| {
                !procedure.takes_more && !matches!(it.kind, Kind::RParen | Kind::LBrace)
            })
            .count();
        for parameter in list[..length].split(|token| token.kind == Kind::Comma) {
            let words =
                parameter.iter().map(|token| self.word(token)).filter(|&word| word != "alias");
            match words.collect::<Vec<_>>()[..] {
                [] => {}
                [.., "#"] => procedure.takes_more = true,
                _ if procedure.takes_more => {}
                [type_name, _] => procedure.parameter_types.push(type_name.to_owned()),
                [_] => procedure.parameter_types.push("def".to_owned()),
                _ => procedure.takes_more = true,
            }
        }
        self.library.procedures.push(procedure);
        Some(())
    }

    fn body(&mut self, body: &[Token]) {
        let Some(mut procedure) = self.library.procedures.pop() else { return };
        procedure.range =
            body.last().map_or(procedure.range, |last| procedure.range.cover(last.range));
        let runs_on_loading = procedure.name == "mod_init";
        let (mut is_opaque, mut may_leave_traces) = (false, false);
        let mut returns = Vec::new();
        for (index, pair) in body.windows(2).enumerate() {
            let (kind, word) = (pair[0].kind, self.word(&pair[0]));
            let does = |deed| builtins::lookup(word).is_some_and(|entry| entry.may_do(deed));
            match kind {
                Ident if pair[1].kind != Kind::LParen => continue,
                // `branchTo` hands on the arguments, whatever the header says.
                Ident if does(Deed::MayReturn) => (procedure.takes_more, is_opaque) = (true, true),
                Ident if does(Deed::Executes) => is_opaque = true,
                Ident => self.calls.push((word, self.library.procedures.len())),
                Kind::ParameterKw => (procedure.takes_more, is_opaque) = (true, true),
                Kind::Backtick | Kind::ProcKw | Kind::Arrow => is_opaque = true,
                Kind::ReturnKw => returns.push(&body[index + 1..]),
                // What runs on loading may define procedures under the names that it spells.
                Kind::String if runs_on_loading => self.library.exports.extend(as_name(word)),
                _ => {}
            }
            may_leave_traces = may_leave_traces || effects::may_leave_traces(kind, word);
        }
        if may_leave_traces {
            let footprint = Footprint::of_procedure_text(&self.text[procedure.range]);
            self.note_traces(&footprint, runs_on_loading, &mut procedure.effects);
        }
        procedure.result = if is_opaque { None } else { self.result(body, &returns) };
        self.library.procedures.push(procedure);
    }

    /// Notes what a procedure, or one that it makes, may leave behind.
    fn note_traces(&mut self, footprint: &Footprint, runs_on_loading: bool, effects: &mut Effects) {
        let Library { loads, exports, types, .. } = &mut self.library;
        exports
            .extend(footprint.declared.iter().map(|it| it.name.trim_end_matches('(').to_owned()));
        types.extend(footprint.types.iter().map(|(name, _)| name.to_string()));
        if runs_on_loading { loads } else { exports }.extend(footprint.loaded.iter().cloned());
        effects.exports_any |= footprint.may.contains(May::EXPORT_ANY);
        effects.may_leave_ring |= footprint.may.contains(May::EXPORT);
        effects.keeps_ring |= footprint.may.contains(May::KEEP_RING);
        footprint.made.iter().for_each(|made| self.note_traces(made, false, effects));
    }

    /// The type that every `return` gives, where each is of a declared name or a conversion.
    /// `returns` has what follows each of them.
    fn result(&self, body: &[Token], returns: &[&[Token]]) -> Option<Type> {
        // Each returned word, with the type that it is declared as.
        let mut returned = FxHashMap::<&str, Option<&str>>::default();
        for rest in returns {
            let [opener, word, next, ..] = rest else { return None };
            let word = Some(self.word(word))
                .filter(|_| opener.kind == Kind::LParen && word.kind == Ident)?;
            let is_conversion =
                next.kind == Kind::LParen && is_type_name(word) && is_whole_argument(&rest[2..]);
            (is_conversion || next.kind == Kind::RParen)
                .then(|| returned.insert(word, is_conversion.then_some(word)))?;
        }
        let mut declaring = None;
        if returned.is_empty() {
            return None;
        }
        for pair in body.windows(2) {
            match (pair[0].kind, pair[1].kind) {
                (Ident, Ident) => declaring = Some(self.word(&pair[0])),
                (Kind::Comma, Ident) if declaring.is_some() => {}
                (_, Kind::Semicolon | Kind::Eq | Kind::RBrace) => {
                    declaring = None;
                    continue;
                }
                _ => continue,
            }
            if let Some(known) = returned.get_mut(self.word(&pair[1])) {
                *known =
                    if known.is_none() || *known == declaring { declaring } else { Some("def") };
            }
        }
        let mut types =
            returned.into_values().map(|word| Type::from_name(word?).filter(|&ty| ty != Type::Def));
        let first = types.next()??;
        types.all(|ty| ty == Some(first)).then_some(first)
    }

    /// Hands the lasting effects of each procedure on to its callers.
    fn finish(mut self) -> Library {
        let procedures = &mut self.library.procedures;
        let mut waiting: Vec<_> = (0..procedures.len())
            .filter(|&it| procedures[it].effects != Effects::default())
            .collect();
        let mut callers: FxHashMap<_, _> =
            procedures.iter().map(|it| (&self.text[it.name_range], Vec::new())).collect();
        for (name, caller) in self.calls.into_iter().take_while(|_| !waiting.is_empty()) {
            callers.get_mut(name).into_iter().for_each(|list| list.push(caller));
        }
        while let Some(callee) = waiting.pop() {
            let effects = procedures[callee].effects;
            for &caller in &callers[&self.text[procedures[callee].name_range]] {
                let old = procedures[caller].effects;
                let new = Effects {
                    exports_any: old.exports_any | effects.exports_any,
                    may_leave_ring: old.may_leave_ring | effects.may_leave_ring,
                    ..old
                };
                if new != old {
                    procedures[caller].effects = new;
                    waiting.push(caller);
                }
            }
        }
        for names in [&mut self.library.exports, &mut self.library.types] {
            names.sort_unstable();
            names.dedup();
        }
        self.library
    }
}

/// The name that a string literal holds.
fn as_name(literal: &str) -> Option<String> {
    let name = literal.trim_matches('"');
    let is_name =
        !name.is_empty() && name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_');
    is_name.then(|| name.to_owned())
}

/// Whether the parenthesis that starts `tokens` closes just before another does.
fn is_whole_argument(tokens: &[Token]) -> bool {
    let mut open = 0;
    let statement =
        tokens.iter().take_while(|it| !matches!(it.kind, Kind::Semicolon | Kind::ReturnKw));
    let closer = statement.into_iter().position(|token| {
        open += i32::from(token.kind == Kind::LParen) - i32::from(token.kind == Kind::RParen);
        open == 0
    });
    closer.and_then(|at| tokens.get(at + 1)).is_some_and(|next| next.kind == Kind::RParen)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interface_has_headers_results_and_effects() {
        let library = interface(
            r#"LIB "ring.lib";
            static proc mod_init() { newstruct("point", "int a"); LIB "gfanlib.so"; }
            proc twice(ideal I, n, list #) "help {" { ideal J, K; if (n) { return(ideal(0)); } return(K); }
            example { export hidden; }
            proc outer { inner(); return(1); }
            proc inner() { int kept; export kept; exportto(Top, `s`); keepring basering; }"#,
        );
        let expected = "<ring.lib\n<gfanlib.so\n%point\n>kept point\n-mod_init()\n\
                        twice(ideal,def,#) ideal\nouter(#) +any +ring\ninner() +any +ring +keep\n";
        assert_eq!(library.index_entry(), format!("=\n{expected}"));
    }
}
