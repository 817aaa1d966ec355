//! What only a ring's variable needs: rings that match it by name, and monomials that hold it.

use lasker_syntax::SyntaxKind::{Caret, Div, Ident, LBracket, Mod, Monomial, Slash};
use lasker_syntax::{SyntaxKind, SyntaxToken, TextRange, tokenize};
use rustc_hash::FxHashSet;

use super::conflicts::in_unknown_ring;
use super::{Refusal, Renaming};
use crate::builtins::{self, Type};
use crate::ide::mentions::{Home, Mention, Sort, home, is_of_ring};
use crate::ide::monomials::short_factors;
use crate::{Edit, Reference, RingId, Symbol, SymbolKind, Target};

impl Renaming<'_> {
    pub(super) fn check_indeterminate(&self) -> Result<(), Refusal> {
        let variables = || self.same.iter().filter(|it| it.sort == Sort::Indeterminate);
        let rings = |mention: &&Mention| mention.home.map(Home::below_quotients);
        let homes: FxHashSet<_> = variables().filter_map(rings).collect();
        let declared: FxHashSet<_> =
            variables().filter(|it| it.is_declaration).filter_map(rings).collect();
        if homes.iter().any(|it| matches!(it, Home::Declared(..)) && !declared.contains(it)) {
            return Err(format!("The ring's declaration does not spell `{}` out.", self.old_name));
        }
        for &file in self.run.iter().filter(|_| !homes.is_empty()) {
            self.check_transfers(file, &homes)?;
            self.check_partners(file, &homes)?;
            self.check_unread_monomials(file)?;
        }
        Ok(())
    }

    /// Some commands match two rings' variables by name. `imap` would silently send a renamed one to
    /// 0, and would stop doing so with a variable of the new name.
    fn check_transfers(&self, file: usize, homes: &FxHashSet<Home>) -> Result<(), Refusal> {
        let document = self.files[file].1;
        let analysis = document.analysis;
        // `None` where that is not known.
        let is_home = |ring: Option<RingId>| match home(self.files, file, ring?) {
            Home::Computed(..) => None,
            declared => Some(homes.contains(&declared.below_quotients())),
        };
        let depends_on_name = |pair: &&[Reference]| {
            let source = match pair[1].target {
                Target::Symbol(id) => analysis.symbol(id).names_ring,
                _ => None,
            };
            let sides = (is_home(source), is_home(analysis.ring_at(pair[0].range.start())));
            matches!(&document.text[pair[0].range], "imap" | "imapall" | "fglm" | "frwalk")
                && (sides.0.is_none() || sides.0 != sides.1)
        };
        analysis.references().windows(2).find(depends_on_name).map_or(Ok(()), |pair| {
            Err(self.refusal(file, self.matched_by_name(&document.text[pair[0].range])))
        })
    }

    /// A sum of rings must have no variable twice, and a map needs parameters of the same
    /// names. So where another ring has either name, these depend on it.
    fn check_partners(&self, file: usize, homes: &FxHashSet<Home>) -> Result<(), Refusal> {
        let document = self.files[file].1;
        let analysis = document.analysis;
        let is_partner = |symbol: &&Symbol| {
            let ring = symbol.ring.map(|it| home(self.files, file, it).below_quotients());
            is_of_ring(symbol.kind)
                && [self.old_name, self.new_name].contains(&&*symbol.name)
                && ring.is_none_or(|it| !homes.contains(&it))
        };
        let partners: Vec<_> = analysis.symbols().map(|it| it.1).filter(is_partner).collect();
        let has_parameter = partners.iter().any(|it| it.kind == SymbolKind::RingParameter);
        for reference in analysis.references().iter().filter(|_| !partners.is_empty()) {
            let word = &document.text[reference.range];
            let is_ring = word == "basering"
                || matches!(reference.target, Target::Symbol(id) if analysis.symbol(id).ty == Type::Ring);
            let (before, after) = document.text.split_at(reference.range.start().into());
            let is_summand = is_ring
                && (before.trim_end().ends_with('+')
                    || after[word.len()..].trim_start().starts_with('+'));
            let is_map = matches!(word, "map" | "fetch" | "fetchall" | "preimage" | "kernel");
            if is_summand || has_parameter && is_map {
                let command = if is_summand { "+" } else { word };
                return Err(self.refusal(file, self.matched_by_name(command)));
            }
        }
        Ok(())
    }

    fn matched_by_name(&self, command: &str) -> Refusal {
        format!(
            "`{command}` matches `{}` with another ring's variables by its name.",
            self.old_name
        )
    }

    /// A ring that is computed or inherited may have taken the variable over.
    fn check_unread_monomials(&self, file: usize) -> Result<(), Refusal> {
        let document = self.files[file].1;
        let words = tokenize(document.text).filter(|it| matches!(it.kind, Ident | Monomial));
        for word in words.filter(|_| self.old_name.len() == 1) {
            let text = &document.text[word.range];
            let is_unread = || match document.analysis.reference_at(word.range.end()) {
                Some(reference) => matches!(reference.target, Target::Unknown),
                None => word.kind == Monomial,
            };
            let is_called = || document.text[word.range.end().into()..].starts_with('(');
            if text.contains(self.old_name) && !text.contains('_') && is_unread() && !is_called() {
                return Err(self.refusal(file, in_unknown_ring(text)));
            }
        }
        Ok(())
    }

    /// `defined` also says yes to a monomial, and a rename can turn a word into one.
    pub(super) fn check_tested_words(&self) -> Result<(), Refusal> {
        let symbols = self.run.iter().flat_map(|&file| self.files[file].1.analysis.symbols());
        let variables = symbols.map(|(_, it)| it).filter(|it| is_of_ring(it.kind));
        let mut letters: FxHashSet<_> = variables.map(|it| &*it.name).collect();
        if self.is_indeterminate() {
            letters.insert(self.new_name);
        }
        let is_monomial = |word: &str| {
            word.matches(|it: char| !it.is_ascii_digit()).all(|letter| letters.contains(letter))
        };
        for &file in &self.run {
            let document = self.files[file].1;
            for pair in document.analysis.references().windows(2) {
                let [command, word] = [0, 1].map(|index| &document.text[pair[index].range]);
                let word = match (self.is_indeterminate(), word == self.old_name) {
                    (false, true) => self.new_name,
                    (true, false) if word.contains(self.new_name) => word,
                    _ => continue,
                };
                if command == "defined" && is_monomial(word) {
                    let reason = format!("`defined({word})` would ask about a monomial.");
                    return Err(self.refusal(file, reason));
                }
            }
        }
        Ok(())
    }

    /// The words that a new monomial must not be, since they would mean something else.
    pub(super) fn taken_words(&self) -> FxHashSet<&str> {
        let documents = self.run.iter().map(|&file| self.files[file].1);
        let declared = documents.flat_map(|it| it.analysis.symbols().map(|(_, it)| &*it.name));
        let loaded = self.libraries().flat_map(|(_, library)| {
            let names = library.procedures.iter().map(|it| &it.name);
            names.chain(&library.exports).chain(&library.types).map(String::as_str)
        });
        declared.chain(loaded).collect()
    }

    /// A monomial such as `x2y` with one variable renamed. Only one-letter names have the short form.
    pub(super) fn respelled(&self, word: &SyntaxToken, taken: &FxHashSet<&str>) -> Edit {
        let parts = short_factors(word.text());
        let (old, new) = (self.old_name, self.new_name);
        let spell = |letter: &str| (if letter == old { new } else { letter }).to_owned();
        let powers = parts.factors.iter().map(|factor| spell(factor.letter) + factor.exponent);
        let short = parts.coefficient.to_owned() + &powers.collect::<String>();
        let is_free = || {
            let is_word = tokenize(&short).map(|it| it.kind).eq([word.kind()]);
            is_word && !taken.contains(&*short) && builtins::lookup(&short).is_none()
        };
        let range: TextRange = word.text_range();
        let text = if new.len() == 1 && is_free() {
            short
        } else if needs_parentheses(word) {
            format!("({})", parts.product(spell))
        } else {
            parts.product(spell)
        };
        Edit { range, text }
    }
}

/// `xy^2` is `(x*y)^2`, `f/xy` is `f/(x*y)`, and `x^2/3` would have the exponent ⅔.
fn needs_parentheses(word: &SyntaxToken) -> bool {
    let beside = |step: fn(&SyntaxToken) -> Option<SyntaxToken>| -> Option<SyntaxKind> {
        std::iter::successors(step(word), step).map(|it| it.kind()).find(|it| !it.is_trivia())
    };
    matches!(beside(SyntaxToken::prev_token), Some(Caret | Slash | Div | Mod))
        || matches!(beside(SyntaxToken::next_token), Some(Caret | Slash | LBracket))
}
