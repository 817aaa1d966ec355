//! Sorts each effect by what is known where it happens: it concerns the code's own variables, or it
//! goes into the footprint.

use lasker_syntax::ast::AstNode;

use super::flow::Flow;
use super::footprint::{Access, Declared, Footprint, Global, InRing, May};
use super::known::{Fact, Known, NameId};
use super::{Effect, Named, is_outside_rings};
use crate::builtins::{State, Type};

impl Flow {
    pub(super) fn effect(&mut self, effect: Effect) {
        match effect {
            Effect::Reads(name) => self.read(name, Access::READ | Access::HANDED_ON),
            Effect::Inspects(name) => self.read(name, Access::INSPECTED),
            Effect::Calls(name) => {
                self.read(name, Access::READ);
                self.read(Named { is_indexed: true, ..name }, Access::READ);
            }
            Effect::Passes { callee, name } => self.pass(callee, name),
            Effect::ReadsInRing { ring, name } => self.read_in_ring(ring, name),
            Effect::NamesPackage(name) => self.read(name, Access::PACKAGE),
            Effect::UsesType(name) => self.mark(name, Access::READ | Access::HANDED_ON),

            Effect::Declares { name, type_name } => {
                self.declare(name, Type::from_name(type_name).unwrap_or(Type::Def))
            }
            Effect::Assigns { name, is_whole } => self.assign(name, is_whole),
            Effect::Kills(name) => self.kill(name),
            Effect::Exports(name) => {
                let id = self.id_of(name);
                self.export(id, self.is_own(name, id));
            }
            Effect::ExportsOrKillsRing => match self.known.ring_name {
                Some(id) => self.export(id, false),
                None => self.footprint.may |= May::EXPORT | May::DO_ANYTHING,
            },
            Effect::WritesComputedName { is_export: true } => {
                self.footprint.may |= May::EXPORT | May::EXPORT_ANY | May::DO_ANYTHING
            }
            Effect::StoresInRing(name) => self.footprint.declared.push(Declared {
                name: name.into(),
                ty: Type::Poly,
                ring: InRing::Any,
                is_certain: false,
            }),

            Effect::DefinesProcedure(definition) => {
                self.make(definition.syntax(), || Footprint::of_procedure(&definition))
            }
            Effect::MakesLambda(lambda) => {
                self.make(lambda.syntax(), || Footprint::of_lambda(&lambda))
            }
            Effect::DefinesType { name: Some(name), members } => self.define_type(&name, members),
            Effect::AddsSharingType(_) => self.footprint.may |= May::SHARE | May::DO_ANYTHING,
            Effect::Installs { type_name: Some(type_name), procedure } => {
                self.install(&type_name, procedure)
            }

            Effect::ChoosesRing { name, is_new } => self.choose_ring(name, is_new),
            // What its callers know of their own ring no longer holds.
            Effect::KeepsRing => self.footprint.may |= May::KEEP_RING | May::DO_ANYTHING,

            Effect::Loads { name: Some(name), .. } => self.footprint.loaded.push(name),
            Effect::Includes(Some(name)) if !self.is_procedure => self.include(name),
            Effect::Executes(code) => self.execute(code),
            Effect::WritesFile(name) => self.footprint.written_files.push(name),

            Effect::Uses(state) => self.footprint.uses.insert(state),
            Effect::Changes(State::Ring) if self.in_ring() == InRing::New => {}
            Effect::Changes(state) => self.footprint.changes.insert(state),
            Effect::Quits => self.footprint.may |= May::QUIT,
            Effect::MayReturn if self.is_procedure => {}
            Effect::MayReturn => self.footprint.may |= May::RETURN,
            Effect::ReadsAnything => self.footprint.may |= May::READ_ANYTHING,

            Effect::WritesComputedName { .. }
            | Effect::ReadsComputedName
            | Effect::DefinesType { .. }
            | Effect::Installs { .. }
            | Effect::Loads { .. }
            | Effect::Includes(_)
            | Effect::ReadsLink
            | Effect::FillsProcedure
            | Effect::DoesAnything => self.footprint.may |= May::DO_ANYTHING,
        }
    }

    fn id_of(&mut self, name: Named) -> NameId {
        if name.is_indexed { self.id(&format!("{}(", name.text)) } else { self.id(name.text) }
    }

    fn mark(&mut self, name: &str, access: Access) {
        let id = self.id(name);
        self.names[id].access |= access;
    }

    /// Whether the name certainly means a variable that this code has declared. Nothing is known
    /// of the members of a family.
    fn is_own(&self, name: Named, id: NameId) -> bool {
        !name.is_qualified && self.known.is_own_in(id, self.known.ring)
    }

    fn read(&mut self, name: Named, access: Access) {
        let id = self.id_of(name);
        if name.is_qualified {
            self.names[id].access |= access | Access::QUALIFIED;
        } else if !self.is_own(name, id) && !self.known.holds(id, Fact::Replaced) {
            self.names[id].access |= access;
        }
    }

    fn pass(&mut self, callee: &str, name: Named) {
        let (callee, id) = (self.id(callee), self.id_of(name));
        if self.known.holds(id, Fact::Declared) {
            return;
        }
        if self.names[callee].ty.is_some() {
            self.names[id].access |= Access::ELSEWHERE;
        } else {
            let pair = (self.names[callee].text.clone(), self.names[id].text.clone());
            self.footprint.passed.insert(pair);
        }
    }

    fn read_in_ring(&mut self, ring: Option<&str>, name: Named) {
        let (ring, id) = (ring.map(|ring| self.id(ring)), self.id_of(name));
        let source = ring.and_then(|ring| self.known.ring_named(ring));
        match (ring, source) {
            _ if name.is_qualified => {
                self.names[id].access |= Access::ELSEWHERE | Access::QUALIFIED
            }
            (_, Some(source)) if self.known.is_own_in(id, source) => {}
            (Some(ring), _) if !self.is_procedure => {
                let pair = (self.names[ring].text.clone(), self.names[id].text.clone());
                self.footprint.read_in_rings.push(pair);
            }
            _ => self.names[id].access |= Access::ELSEWHERE,
        }
    }

    fn declare(&mut self, name: Named, ty: Type) {
        let (id, ring) = (self.id_of(name), self.known.ring);
        let own = &mut self.names[id].ty;
        *own = Some(if own.is_none_or(|old| old == ty) { ty } else { Type::Def });
        if ty == Type::Proc {
            // Even without a body, it is a variable that turns a string into code.
            self.footprint.made.push(Footprint::default().into());
        }
        self.footprint.may.set_if(May::EXPORT, name.is_qualified);
        if !self.is_procedure || name.is_qualified {
            self.declare_global(id, ty);
        }
        if name.is_qualified || name.is_indexed {
            return;
        }
        self.known.forget_ring_name(id);
        self.known.forget(id, |fact| matches!(fact, Fact::Declared | Fact::Replaced));
        let fact = if is_outside_rings(ty) { Fact::Declared } else { Fact::DeclaredIn(ring) };
        self.known.add(id, fact);
    }

    fn declare_global(&mut self, id: NameId, ty: Type) {
        let name = self.names[id].text.clone();
        self.footprint.declared.push(Declared {
            name,
            ty,
            ring: self.in_ring(),
            is_certain: false,
        });
    }

    fn assign(&mut self, name: Named, is_whole: bool) {
        let id = self.id_of(name);
        match self.names[id].ty {
            Some(Type::Proc) => self.footprint.may |= May::DO_ANYTHING,
            Some(Type::Def) => self.footprint.may |= May::RECODE,
            _ => {}
        }
        self.known.forget_ring_name(id);
        if self.is_own(name, id) {
            return;
        }
        // If it is a list of its own after all, it may now move into this ring.
        if matches!(self.names[id].ty, Some(Type::List | Type::Def)) {
            self.known.forget(id, |_| true);
        }
        let is_plain = !name.is_qualified && !name.is_indexed && self.names[id].ty.is_none();
        if is_whole && is_plain && !self.is_procedure {
            self.names[id].access |= Access::REPLACED;
            self.known.add(id, Fact::Replaced);
        } else if !self.known.holds(id, Fact::Replaced) {
            let ring = self.in_ring();
            self.names[id].access |= match ring {
                InRing::New if !name.is_qualified => Access::CHANGED_IN_NEW_RING,
                _ => Access::CHANGED,
            };
        }
    }

    fn kill(&mut self, name: Named) {
        let id = self.id_of(name);
        // At the top level, the variable that it declared has replaced a global one.
        if !self.is_own(name, id) || !self.is_procedure {
            self.names[id].access |= Access::KILLED;
        }
        let ring = self.known.ring;
        let is_exact =
            self.is_own(name, id) && self.names[id].ty.is_some_and(Type::belongs_to_ring);
        self.known.forget_ring_name(id);
        self.known.forget(id, |fact| !is_exact || fact == Fact::DeclaredIn(ring));
    }

    fn export(&mut self, id: NameId, is_own: bool) {
        self.footprint.may |= May::EXPORT;
        let ty = self.names[id].ty.filter(|_| is_own).unwrap_or(Type::Def);
        self.declare_global(id, ty);
        if !is_own {
            // A global variable moves to another package, and a procedure with it.
            self.names[id].access |= Access::KILLED | Access::READ | Access::HANDED_ON;
        }
        // From here on the procedures that this one calls can change it.
        let ring_name = self.known.ring_name;
        self.known.forget(id, |_| true);
        self.known.ring_name = ring_name;
    }

    fn define_type(&mut self, name: &str, members: Option<String>) {
        let text = members.unwrap_or_else(|| {
            self.footprint.may |= May::DO_ANYTHING;
            String::new()
        });
        let types = text.split(',').filter_map(|member| member.split_whitespace().next());
        let types = types.filter(|&word| matches!(Type::from_name(word), None | Some(Type::Proc)));
        self.footprint.types.push((name.into(), types.map(Global::from).collect()));
    }

    fn install(&mut self, type_name: &str, procedure: Option<Named>) {
        self.mark(type_name, Access::CHANGED);
        let Some(name) = procedure else { return };
        let id = self.id_of(name);
        // A variable of its own holds code that was handed on, and the type takes all of that.
        if !self.is_own(name, id) {
            self.footprint.installed.push((type_name.into(), self.names[id].text.clone()));
        }
    }

    fn choose_ring(&mut self, name: Option<Named>, is_new: bool) {
        self.footprint.may |= May::SWITCH_RING;
        let name = name.filter(|name| !name.is_qualified && !name.is_indexed);
        let id = name.map(|name| self.id(name.text));
        let own = id.filter(|&id| self.is_procedure && self.known.is_own_in(id, self.known.ring));
        let ring = match own.and_then(|id| self.known.ring_named(id)) {
            Some(ring) => ring,
            None => self.next_visit(is_new),
        };
        if let Some(id) = own {
            self.known.add(id, Fact::Declared);
            self.known.add(id, Fact::NamesRing(ring));
        }
        (self.known.ring, self.known.ring_name) = (ring, id);
    }

    /// The file may kill any variable and choose any ring, so nothing stays known.
    fn include(&mut self, name: String) {
        self.footprint.included.push(name);
        self.footprint.may |= May::SWITCH_RING;
        let ring = self.next_visit(false);
        self.known.meet(&Known::at_start(), ring);
        self.known.ring = ring;
    }
}
