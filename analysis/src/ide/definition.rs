//! Where a name is declared, in the document or in another file, and which file a `LIB` or `<` reads.

use std::path::Path;

use lasker_syntax::{TextRange, TextSize};

use super::names::Meaning;
use super::{Document, cursor, references};
use crate::{Library, ScriptFile};

/// The place of a declared name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition<'a> {
    /// The path and text of the library or script that `range` lies in; `None` for the document itself.
    pub library: Option<(&'a Path, &'a str)>,
    pub range: TextRange,
}

/// The declaration of the name at `offset`, or the start of the file that is named there.
pub fn definition(document: Document<'_>, offset: TextSize) -> Option<Definition<'_>> {
    let mut inclusions = document.analysis.inclusions().iter();
    if let Some((_, file)) = inclusions.find(|it| it.0.contains_inclusive(offset)) {
        return Some(Definition { library: Some(source(file)), range: TextRange::default() });
    }
    let meaning = match (library_at(document, offset), references::symbol_at(document, offset)) {
        (Some(library), _) => Meaning::Package(library),
        (None, Some(id)) => Meaning::Symbol(document.analysis.symbol(id)),
        (None, None) => document.meaning(&cursor::token_at(document.parse, offset)?)?,
    };
    let (library, range) = match meaning {
        Meaning::Symbol(symbol) => {
            let library = symbol.file.as_deref().map(source);
            return Some(Definition { library, range: symbol.name_range });
        }
        Meaning::Procedure(library, procedure) => (library, procedure.name_range),
        Meaning::Package(library) => (library, TextRange::default()),
        Meaning::Builtin(_) | Meaning::Monomial(_) => return None,
    };
    let (path, text) = library.source.as_ref()?;
    Some(Definition { library: Some((path, text)), range })
}

fn source(file: &ScriptFile) -> (&Path, &str) {
    (file.path(), file.parse().text())
}

/// The name in each `LIB "…"` and `< "…"` whose file is on disk, and that file's path.
pub fn library_links(document: Document<'_>) -> Vec<(TextRange, &Path)> {
    let libraries = named_libraries(document)
        .filter_map(|(string, library)| Some((string, library.source.as_ref()?.0.as_path())));
    let included =
        document.analysis.inclusions().iter().map(|(string, file)| (*string, file.path()));
    let links = libraries.chain(included).map(|(string, path)| {
        let start = string.start() + TextSize::new(1);
        (TextRange::new(start, (string.end() - TextSize::new(1)).max(start)), path)
    });
    links.collect()
}

pub(super) fn library_at(document: Document<'_>, offset: TextSize) -> Option<&Library> {
    let string = cursor::token_at(document.parse, offset)?;
    library_named(document, &string)
}

fn named_libraries(document: Document<'_>) -> impl Iterator<Item = (TextRange, &Library)> {
    let tokens = document
        .parse
        .syntax()
        .descendants_with_tokens()
        .filter_map(|element| element.into_token());
    tokens.filter_map(move |token| Some((token.text_range(), library_named(document, &token)?)))
}

/// The analysis keeps only the first `LIB` that brings a library in, so this goes by the name.
fn library_named<'a>(
    document: Document<'a>,
    string: &lasker_syntax::SyntaxToken,
) -> Option<&'a Library> {
    use lasker_syntax::SyntaxKind::{LParen, LibKw, String};
    if string.kind() != String {
        return None;
    }
    let mut before = std::iter::successors(string.prev_token(), |token| token.prev_token());
    before
        .find(|token| !token.kind().is_trivia() && token.kind() != LParen)
        .filter(|it| it.kind() == LibKw || it.text() == "load")?;
    let written = lasker_syntax::ast::unquote(string.text());
    let file = written.rsplit('/').next()?;
    let mut libraries = document.analysis.libraries().iter().map(|loaded| &*loaded.library);
    libraries
        .find(|library| library.name == file || library.name.strip_suffix(".lib") == Some(file))
}

#[cfg(test)]
mod tests {
    use super::super::fixture::Fixture;
    use super::*;

    /// The defining text from the name to the end of its statement's head.
    fn target(text: &str) -> Option<String> {
        let fixture = Fixture::new(text);
        let found = definition(fixture.document(), fixture.cursor)?;
        let source = found.library.map_or(fixture.document().text, |(_, text)| text);
        source[found.range.start().into()..].split([';', '\n']).next().map(Into::into)
    }

    #[test]
    fn a_name_leads_to_its_declaration_in_the_right_ring() {
        let rings = "ring r = 0, (x, y), dp; ideal I = x; ring s = 0, (u, y), dp; ideal I = u;";
        assert_eq!(target(&format!("{rings} ‸I;")).unwrap(), "I = u");
        assert_eq!(target(&format!("{rings} imap(r, ‸I);")).unwrap(), "I = x");
        assert_eq!(target(&format!("{rings} 2u3‸y2;")).unwrap(), "y), dp");
        assert_eq!(target("int n = 1; std(‸n + ").unwrap(), "n = 1");
    }

    #[test]
    fn libraries_on_disk_can_be_entered() {
        assert_eq!(
            target("LIB \"shapes.lib\"; ‸area(1, 2);").unwrap(),
            "area(int width, int height)"
        );
        assert_eq!(target("LIB \"‸shapes.lib\";").unwrap(), "version=\"1\"");
        assert_eq!(target("LIB \"primdec.lib\"; ‸radical(1);"), None);
        let fixture = Fixture::new("LIB \"primdec.lib\"; LIB \"shapes.lib\"; \"shapes.lib\";");
        assert_eq!(
            library_links(fixture.document()),
            [(TextRange::new(24.into(), 34.into()), Path::new("/shapes.lib"))]
        );
    }
}
