//! A procedure or type of a standard library that is not loaded.

use lasker_syntax::ast::AstNode;
use lasker_syntax::{TextRange, TextSize};

use super::Usage;
use crate::check::Checker;
use crate::{Code, Diagnostic, Edit, FileKind, Severity, library_index};

impl Checker<'_> {
    /// Whether a procedure may have loaded a library with this procedure.
    pub(super) fn may_have_been_loaded(&self, name: &str) -> bool {
        library_index::libraries_defining(name)
            .iter()
            .any(|library| self.loaded.has_run && self.loaded.exports.contains(library.name))
    }

    pub(super) fn missing_library(
        &self,
        name: &str,
        range: TextRange,
        usage: Usage,
    ) -> Option<Diagnostic> {
        let mut libraries: Vec<_> = match usage {
            Usage::Type => library_index::libraries_with_type(name).to_vec(),
            Usage::Value => return None,
            _ => library_index::libraries_defining(name).to_vec(),
        };
        // People load a compiled module through a library.
        if let [module] = libraries[..]
            && module.name.ends_with(".so")
        {
            let loaders = library_index::libraries_loading(module.name).to_vec();
            libraries = if loaders.is_empty() { libraries } else { loaders };
        }
        if libraries.len() > 1 {
            libraries.sort_by_cached_key(|library| library.loads().count());
        }
        let first = libraries.first()?.name;
        let message = format!("`{name}` comes from `{first}`, which is not loaded");
        let mut diagnostic = Diagnostic::new(Code::MissingLibrary, range, message)
            .help(format!("load it with `LIB \"{first}\";`"));
        for library in &libraries {
            let line = format!("LIB \"{}\";", library.name);
            let edit = self.new_load(&line, range.start());
            diagnostic = diagnostic.suggest(format!("Add `{line}`"), [edit]);
        }
        diagnostic.fixes[0].is_certain = libraries.len() == 1;
        // Whoever loads a library may have loaded the other too.
        let is_up_to_the_user = self.kind == FileKind::Library && self.frame.procedure.is_some();
        Some(if is_up_to_the_user { diagnostic.at_most(Severity::Warning) } else { diagnostic })
    }

    /// Puts a `LIB` before the first statement that is not one, and not a library's header.
    fn new_load(&self, line: &str, before: TextSize) -> Edit {
        let statements = self.parse.tree().statements().take_while(|it| it.range().end() <= before);
        match statements.take_while(super::is_preamble).last() {
            Some(last) => Edit::insert(last.range().end(), format!("\n{line}")),
            None => {
                let first =
                    self.parse.tree().statements().next().map_or(before, |it| it.range().start());
                Edit::insert(first, format!("{line}\n"))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::{fixed, library};

    #[test]
    fn a_library_runs_in_any_ring() {
        library(
            "
proc f(poly p) { return(p*x + primdecGTZ(p)); }
//                            ^^^^^^^^^^ missing-library (warning): `primdecGTZ` comes from `primdec.lib`
",
        );
    }

    #[test]
    fn the_library_is_loaded() {
        fixed(
            "ring r; primdecGTZ(ideal(x));",
            r#"LIB "primdec.lib";
ring r; primdecGTZ(ideal(x));"#,
        );
    }
}
