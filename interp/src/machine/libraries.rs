//! `LIB`, and the packages that hold the names of libraries.
//!
//! A library comes from the host if it has one, and else from those that Lasker supplies. Either
//! way the engine stands in for the procedures that it has, such as those that decompose.

use std::cell::OnceCell;
use std::rc::Rc;

use lasker_analysis::library_index;

use super::{Binding, Machine, Name};
use crate::code::{self, Body, Item, PackageId, Procedure, Source};
use crate::error::{ErrorKind, Outcome, Stop, fail, refuse};
use crate::supplied;
use crate::values::Value;

pub(super) struct Package {
    is_loaded: bool,
    /// The procedures that `LIB` also makes global, until it has.
    offered: Vec<Rc<Procedure>>,
}

impl Package {
    pub(crate) fn predefined() -> Vec<Self> {
        [PackageId::TOP, PackageId::STANDARD]
            .map(|_| Self { is_loaded: true, offered: Vec::new() })
            .into()
    }
}

impl Machine<'_> {
    pub(crate) fn package_name(&self, package: PackageId) -> &Rc<str> {
        &self.package_names[package.0]
    }

    pub(super) fn add_package(&mut self, name: Rc<str>) -> PackageId {
        self.package_names.push(name);
        self.packages.push(Package { is_loaded: false, offered: Vec::new() });
        PackageId(self.packages.len() - 1)
    }

    /// Loads a library once. `is_global` also makes its procedures known outside its package.
    pub(crate) fn load(&mut self, written: &str, is_global: bool) -> Outcome<()> {
        if written.ends_with(".so") {
            // A library's compiled module is missed only when one of its names is used.
            if self.package != PackageId::TOP {
                return Ok(());
            }
            refuse!("the compiled module `{written}`");
        }
        let path =
            if written.contains('.') { written.to_owned() } else { format!("{written}.lib") };
        let file = path.rsplit(['/', '\\']).next().unwrap_or(&path);
        let mut letters = file.split('.').next().unwrap_or(file).chars();
        let name: Rc<str> = letters
            .next()
            .iter()
            .flat_map(|first| first.to_uppercase())
            .chain(letters)
            .collect::<String>()
            .into();
        let known = self.package_names.iter().position(|other| *other == name).map(PackageId);
        let package = known.unwrap_or_else(|| self.add_package(name.clone()));
        if !std::mem::replace(&mut self.packages[package.0].is_loaded, true) {
            let result = self.nested(|machine| machine.read_library(&path, file, package));
            self.packages[package.0].is_loaded = result.is_ok();
            result?;
            self.define(&name, PackageId::TOP, Value::Package(package));
            self.initialize(package)?;
        }
        for procedure in
            self.packages[package.0].offered.extract_if(.., |_| is_global).collect::<Vec<_>>()
        {
            self.define(&procedure.name.clone(), PackageId::TOP, Value::Proc(procedure));
        }
        Ok(())
    }

    fn define(&mut self, name: &str, package: PackageId, value: Value) {
        let symbol = self.intern(name);
        self.bind(symbol, Binding { value, level: 0, package, ring: None, serial: 0 });
    }

    fn add_procedure(&mut self, name: &str, package: PackageId, body: Body, is_static: bool) {
        let procedure = Rc::new(Procedure { name: name.into(), package, body });
        self.define(name, package, Value::Proc(procedure.clone()));
        if !is_static {
            self.packages[package.0].offered.push(procedure);
        }
    }

    fn read_library(&mut self, path: &str, file: &str, package: PackageId) -> Outcome<()> {
        let mut needed = Vec::new();
        let installed = self.host.try_library(path).map_err(Stop::forbidden)?;
        let is_installed = installed.is_some();
        let source = match (installed, library_index::library(file)) {
            (Some(library), _) => Source { library: Some(library.path), text: library.text },
            (None, Some(indexed)) => {
                for procedure in indexed.procedures().filter(|procedure| !procedure.is_static) {
                    let why = format!(
                        "`{}` is not supported without Singular's `{file}`, which is not installed",
                        procedure.name
                    );
                    self.add_procedure(
                        procedure.name,
                        package,
                        Body::Missing(ErrorKind::Unsupported, why),
                        false,
                    );
                }
                needed.extend(indexed.loads().map(str::to_owned));
                Source { library: Some(file.to_owned()), text: supplied::library(file).to_owned() }
            }
            (None, None) => fail!("cannot find the library `{path}`"),
        };
        let source = Rc::new(source);
        for item in code::items(&source.text) {
            match item {
                Item::Load(name) => needed.push(name),
                Item::Procedure { name, is_static, range } => {
                    let body = Body::Script {
                        source: source.clone(),
                        offset: range.start,
                        range,
                        statements: OnceCell::new(),
                    };
                    self.add_procedure(name, package, body, is_static);
                }
            }
        }
        for (id, native) in self.natives.of_library(file, is_installed) {
            self.add_procedure(native.name, package, Body::Native(id), false);
        }
        // A compiled module is missed only when one of its names is used.
        needed
            .iter()
            .filter(|name| !name.ends_with(".so"))
            .try_for_each(|name| self.load(name, true))
    }

    /// Runs a library's `mod_init`. Those of Singular's libraries set up processes and compiled
    /// modules, without which most of their procedures work all the same.
    fn initialize(&mut self, package: PackageId) -> Outcome<()> {
        let name = Name { symbol: self.intern("mod_init"), package: Some(package) };
        let Some(procedure) = self.binding(name).map(|binding| binding.value.clone()) else {
            return Ok(());
        };
        let is_singulars =
            library_index::library(&format!("{}.lib", self.package_name(package).to_lowercase()))
                .is_some();
        let random = (self.settings.seed, self.settings.used_random);
        let result = self.call_with(&procedure, []);
        if is_singulars {
            (self.settings.seed, self.settings.used_random) = random;
        }
        match result {
            Err(stop) if !is_singulars && stop.0.kind != ErrorKind::Unsupported => Err(stop),
            _ => Ok(()),
        }
    }
}
