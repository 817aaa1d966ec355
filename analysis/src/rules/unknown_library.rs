//! `LIB` of a file that is nowhere.

use lasker_syntax::{TextRange, TextSize};

use super::spelling::with_nearest;
use crate::check::Checker;
use crate::{Code, Diagnostic, Edit, library_index};

impl Checker<'_> {
    pub(crate) fn unknown_library(&mut self, name: &str, range: TextRange) {
        let is_literal = self.text(range) == format!("\"{name}\"");
        let quote = TextSize::new(u32::from(is_literal));
        let range = TextRange::new(range.start() + quote, range.end() - quote);
        let diagnostic = Diagnostic::new(Code::UnknownLibrary, range, format!("cannot find the library `{name}`"))
            .help("Lasker looks beside this file, along `SINGULARPATH`, and among Singular's own libraries");
        let whole = format!("{name}.lib");
        let diagnostic = match self.find_library(&whole) {
            _ if !is_literal => diagnostic,
            Some(_) => diagnostic
                .help(format!("write `{whole}`"))
                .fix("Add `.lib`", [Edit::replace(range, whole)]),
            None if !self.may_search() => diagnostic,
            None => with_nearest(diagnostic, name, library_index::libraries().map(|it| it.name)),
        };
        self.report(diagnostic);
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::{fixed, script};

    #[test]
    fn its_procedures_are_unknown() {
        script(
            r#"
LIB "mine.lib";
//   ^^^^^^^^ unknown-library: cannot find the library `mine.lib`
anything(1);
"#,
        );
    }

    #[test]
    fn the_name_is_mended() {
        fixed(r#"LIB "primdek.lib"; LIB "ring";"#, r#"LIB "primdec.lib"; LIB "ring.lib";"#);
    }
}
