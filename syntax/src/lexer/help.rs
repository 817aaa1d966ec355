//! A procedure's help, which a library need not quote as a string.

use crate::SyntaxKind::{self, *};

/// How far the tokens so far go through `proc name(parameters)`. A help string may come next.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Header {
    Outside,
    Keyword,
    Parameters,
    Complete,
}

impl Header {
    pub(super) fn after(self, kind: SyntaxKind) -> Self {
        match (self, kind) {
            (_, Semicolon | LBrace | RBrace) => Self::Outside,
            (Self::Keyword, Ident) | (Self::Parameters, RParen) => Self::Complete,
            (Self::Complete, LParen) | (Self::Parameters, _) => Self::Parameters,
            (_, ProcKw) => Self::Keyword,
            _ => Self::Outside,
        }
    }
}

/// The help that `text` starts with, where it is not the token of this kind and length. A library
/// may have help without quotes, or with quotes that do not pair up.
pub(super) fn loose_help(
    text: &str,
    kind: SyntaxKind,
    length: usize,
) -> Option<(SyntaxKind, usize)> {
    let (kind, start) = match kind {
        Ident => (Topic, length),
        String if !opens_body(&text[length..]) => (LooseHelp, 1),
        _ => return None,
    };
    Some((kind, start + loose_help_end(&text[start..])?))
}

pub(crate) fn opens_body(text: &str) -> bool {
    let mut rest = text.trim_start();
    while rest.starts_with("//") {
        rest = rest.split_once('\n').map_or("", |(_, below)| below.trim_start());
    }
    rest.starts_with('{')
}

/// How far a help string whose quotes do not pair up may reach.
const LONGEST_LOOSE_HELP: usize = 1 << 15;

/// Singular's reader of libraries ends a help string at the body, whatever its quotes say.
fn loose_help_end(text: &str) -> Option<usize> {
    let mut end = 0;
    let reach = (0..=text.len().min(LONGEST_LOOSE_HELP)).rfind(|&at| text.is_char_boundary(at))?;
    for line in text[..reach].split_inclusive('\n') {
        let code = line.trim_start();
        if end > 0 && line.starts_with('{')
            || code.starts_with('{') && text[..end].trim_end().ends_with('"')
        {
            return Some(text[..end].trim_end().len());
        }
        if ["proc ", "static proc "].iter().any(|start| code.starts_with(start))
            && code.contains('(')
        {
            break;
        }
        end += line.len();
    }
    None
}
