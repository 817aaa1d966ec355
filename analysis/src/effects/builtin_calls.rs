//! The effects of a call of a built-in, from its deeds in the table.

use lasker_syntax::SyntaxKind;
use lasker_syntax::ast::Expr;

use super::direct::{Lookup, Target, Walk};
use super::{Effect, Named, literal_text};
use crate::builtins::{self, Builtin, Deed, Kind, State, Type};

impl<'a> Walk<'a, '_> {
    pub(super) fn builtin_call(
        &mut self,
        builtin: &'static Builtin,
        name: Named<'a>,
        arguments: &[Expr<'a>],
    ) {
        let selecting = builtin.selecting_argument().and_then(|index| arguments.get(index));
        let selected = selecting.copied().and_then(literal_text);
        let deeds = builtin.deeds(selected.as_deref());
        if !deeds.iter().any(|&deed| treats_arguments(deed)) {
            self.ordinary_arguments(builtin, arguments);
        }
        deeds.iter().for_each(|&deed| self.deed(deed, name, arguments));
    }

    fn ordinary_arguments(&mut self, builtin: &Builtin, arguments: &[Expr<'a>]) {
        if let (Kind::Type(Type::Ring), &[coefficients, variables, ordering]) =
            (builtin.kind, arguments)
        {
            return self.ring_parts([coefficients, variables, ordering]);
        }
        self.emit(Effect::Uses(State::Ring));
        match builtin.kind {
            // It makes a procedure of a string.
            Kind::Type(Type::Proc) => self.emit(Effect::DoesAnything),
            Kind::Type(_) => {}
            _ => self.emit(Effect::Uses(State::Options)),
        }
        for (index, &argument) in arguments.iter().enumerate() {
            if builtin.stores_into(index, arguments.len()) {
                self.assign(argument, false);
            } else {
                self.value(argument);
            }
        }
    }

    pub(super) fn deed(&mut self, deed: Deed, name: Named<'a>, arguments: &[Expr<'a>]) {
        let text = |index: usize| arguments.get(index).copied().and_then(literal_text);
        match (deed, arguments) {
            (Deed::Uses(state), _) => self.emit(Effect::Uses(state)),
            (Deed::Changes(state), _) => self.emit(Effect::Changes(state)),
            (Deed::Reads(text), _) => self.emit(Effect::Reads(Named { text, ..name })),
            (Deed::ReadsAnything, _) => self.emit(Effect::ReadsAnything),
            (Deed::MayReturn, _) => self.emit(Effect::MayReturn),
            (Deed::Inspects, _) => arguments.iter().for_each(|&argument| self.inspect(argument)),
            (Deed::TakesOptions, _) => self.options(arguments),
            (Deed::ReadsInRing, &[ring, ref rest @ ..]) => self.in_ring(ring, rest, name.text),
            (Deed::StoresInRing, &[_, ring, _]) if !is_number(ring) => {
                self.emit(text(2).map_or(Effect::DoesAnything, Effect::StoresInRing))
            }
            (Deed::StoresInRing, _) => {}
            (Deed::Executes, &[code]) => {
                self.value(code);
                self.emit(Effect::Executes(code));
            }
            (Deed::Loads, &[library, ref rest @ ..]) => {
                self.values(rest.iter().copied());
                self.load(library);
            }
            (Deed::Exports, &[package, ref names @ ..]) => {
                self.inspect(package);
                names.iter().for_each(|&name| self.export(name));
            }
            (Deed::Imports, &[package, imported]) => self.import(package, imported),
            (Deed::DefinesType, [_, rest @ ..]) => {
                self.values(arguments.iter().copied());
                let texts = rest.iter().map(|&part| Some(literal_text(part)? + ","));
                self.emit(Effect::DefinesType { name: text(0), members: texts.collect() });
            }
            (Deed::Installs, &[_, type_name, operation, procedure, ref rest @ ..]) => {
                let named = Named::of(procedure);
                self.values([type_name, operation].iter().chain(rest).copied());
                self.values(named.is_none().then_some(procedure));
                self.emit(Effect::Installs { type_name: text(1), procedure: named });
            }
            (Deed::AddsSharingType, _) => {
                self.emit(Effect::AddsSharingType(text(0).unwrap_or_default()))
            }
            (Deed::ReadsFile, &[link, ..]) if is_text_file(link) => {
                self.emit(Effect::Uses(State::Files))
            }
            (Deed::ReadsFile, _) => self.emit(Effect::ReadsLink),
            (Deed::WritesFile, _) => self.emit(Effect::WritesFile(text(0))),
            (Deed::WritesAnyFile, _) => self.emit(Effect::WritesFile(None)),
            _ => {
                self.values(arguments.iter().copied().filter(|_| treats_arguments(deed)));
                self.emit(Effect::DoesAnything);
            }
        }
    }

    fn inspect(&mut self, argument: Expr<'a>) {
        self.emit(Effect::Uses(State::Ring));
        match argument {
            Expr::Name(name) if builtins::lookup(name.text()).is_none() => {
                self.emit(Effect::Inspects(Named::plain(name)))
            }
            Expr::Backtick(computed) => {
                self.values(computed.inner());
                self.emit(Effect::ReadsAnything);
            }
            _ => self.value(argument),
        }
    }

    fn options(&mut self, arguments: &[Expr<'a>]) {
        if arguments.is_empty() {
            self.emit(Effect::Uses(State::Ring));
        }
        for &argument in arguments {
            match Named::of(argument) {
                Some(word) if builtins::is_global_switch(word.text) => {}
                _ => {
                    self.emit(Effect::Uses(State::Ring));
                    self.value(argument);
                }
            }
        }
    }

    fn in_ring(&mut self, ring: Expr<'a>, rest: &[Expr<'a>], command: &str) {
        self.emit(Effect::Uses(State::Ring));
        self.emit(Effect::Uses(State::Options));
        self.value(ring);
        let source = Lookup::InRing(Named::of(ring).map(|ring| ring.text));
        for (index, &argument) in (1..).zip(rest) {
            // What follows the name, such as the permutation of `fetch`, is evaluated here.
            if builtins::lookup(command).is_some_and(|it| it.takes_name_at(index, rest.len() + 1)) {
                self.looking_up(source, |walk| walk.value(argument));
            } else {
                self.value(argument);
            }
        }
    }

    fn import(&mut self, package: Expr<'a>, imported: Expr<'a>) {
        self.inspect(package);
        for target in self.targets(imported) {
            let Target::Variable(name, _) = target else {
                self.emit(Effect::WritesComputedName { is_export: true });
                continue;
            };
            self.emit(Effect::Reads(Named { is_qualified: true, ..name }));
            self.emit(Effect::Declares { name, type_name: "def" });
            self.emit(Effect::Exports(name));
        }
    }
}

/// Whether a built-in with this deed does not simply evaluate its arguments.
fn treats_arguments(deed: Deed) -> bool {
    matches!(
        deed,
        Deed::Inspects
            | Deed::TakesOptions
            | Deed::ReadsInRing
            | Deed::Executes
            | Deed::Loads
            | Deed::Exports
            | Deed::Imports
            | Deed::DefinesType
            | Deed::Installs
    )
}

fn is_number(expression: Expr) -> bool {
    matches!(expression, Expr::Literal(literal) if literal.kind() == SyntaxKind::Int)
}

/// Whether a link is certainly a file of text, and neither the keyboard nor of a special type.
fn is_text_file(link: Expr) -> bool {
    match link {
        Expr::Chain(sum) => sum.first().is_some_and(is_text_file),
        _ => literal_text(link).is_some_and(|name| {
            let name = name.trim_start_matches(":r").trim_start();
            !"ssi:".starts_with(name) && !name.contains(':')
        }),
    }
}
