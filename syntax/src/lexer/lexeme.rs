//! The token that a text starts with, whatever came before it.

use super::keywords::word;
use crate::SyntaxKind::{self, *};

/// The kind and the length of the first token, or `None` at the end of the text.
#[inline(always)]
pub(super) fn lexeme(text: &str) -> Option<(SyntaxKind, usize)> {
    let bytes = text.as_bytes();
    let is_blank = |byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n' | b'\x0c');
    Some(match bytes {
        [] => return None,
        [b' ' | b'\t' | b'\r' | b'\n' | b'\x0c', ..] => (Whitespace, end_of(bytes, 1, is_blank)),
        [b'a'..=b'z' | b'A'..=b'Z' | b'@' | b'\'', ..] => {
            let length = end_of(bytes, 1, |byte| IN_NAME[usize::from(byte)]);
            (word(&bytes[..length]), length)
        }
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => number(bytes),
        [b'"', ..] => (String, closing_quote(&text[1..]).map_or(text.len(), |at| at + 2)),
        [b'/', b'/', ..] | [b'#', b'!', ..] => {
            (LineComment, memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len()))
        }
        [b'/', b'*', rest @ ..] => {
            (BlockComment, memchr::memmem::find(rest, b"*/").map_or(bytes.len(), |at| at + 4))
        }
        [b'\\', b'\n', ..] => (Whitespace, 2),
        [b'\\', b'\r', b'\n', ..] => (Whitespace, 3),
        [b'.', b'.', ..] => (DotDot, 2),
        [b':', b':', ..] => (ColonColon, 2),
        [b'-', b'>', ..] => (Arrow, 2),
        [b'*', b'*', ..] => (Caret, 2),
        [b'+', b'+', ..] => (PlusPlus, 2),
        [b'-', b'-', ..] => (MinusMinus, 2),
        [b'=', b'=', ..] => (EqEq, 2),
        [b'!', b'=', ..] | [b'<', b'>', ..] => (NotEq, 2),
        [b'<', b'=', ..] => (LessEq, 2),
        [b'>', b'=', ..] => (GreaterEq, 2),
        [b'&', b'&', ..] => (And, 2),
        [b'|', b'|', ..] => (Or, 2),
        [byte @ ..0x80, ..] => (SIGNS[usize::from(*byte)], 1),
        _ => match text.chars().next()? {
            mark @ '\u{feff}' => (ByteOrderMark, mark.len_utf8()),
            other => (Stray, other.len_utf8()),
        },
    })
}

/// Where the run of bytes that starts at `start` ends.
fn end_of(bytes: &[u8], start: usize, belongs: impl Fn(u8) -> bool) -> usize {
    start + bytes[start..].iter().take_while(|&&byte| belongs(byte)).count()
}

const fn in_monomial(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'@' | b'\'')
}

/// A table, since names are most of a text.
const IN_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 128 {
        table[byte as usize] = in_monomial(byte) || byte == b'_';
        byte += 1;
    }
    table
};

/// [`sign`] as a table, which takes no jump.
static SIGNS: [SyntaxKind; 128] = {
    let (mut table, mut byte) = ([Stray; 128], 0);
    while byte < 128 {
        table[byte as usize] = sign(byte);
        byte += 1;
    }
    table
};

const fn sign(byte: u8) -> SyntaxKind {
    match byte {
        b'#' | b'_' => Ident,
        b'$' => EndOfScript,
        b'(' => LParen,
        b')' => RParen,
        b'[' => LBracket,
        b']' => RBracket,
        b'{' => LBrace,
        b'}' => RBrace,
        b',' => Comma,
        b';' => Semicolon,
        b'`' => Backtick,
        b'.' => Dot,
        b':' => Colon,
        b'~' => Tilde,
        b'?' => HelpKw,
        b'=' => Eq,
        b'+' => Plus,
        b'-' => Minus,
        b'*' => Star,
        b'/' => Slash,
        b'%' => Mod,
        b'^' => Caret,
        b'<' => Less,
        b'>' => Greater,
        b'&' => And,
        b'|' => Or,
        b'!' => Not,
        _ => Stray,
    }
}

/// Where the string ends whose opening quote came just before `text`.
pub(crate) fn closing_quote(text: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += memchr::memchr2(b'"', b'\\', text.as_bytes().get(at..)?)?;
        if text.as_bytes()[at] == b'"' {
            return Some(at);
        }
        at += 2;
    }
}

/// A number, with the letters of a monomial if any follow.
fn number(bytes: &[u8]) -> (SyntaxKind, usize) {
    let digits_from = |at| end_of(bytes, at, |byte| byte.is_ascii_digit());
    let whole = digits_from(0);
    let (kind, end) = match bytes[whole..] {
        [b'.', b'.', ..] => (Int, whole),
        [b'.', ..] => (Real, digits_from(whole + 1)),
        [b'/', b'0'..=b'9', ..] => (Fraction, digits_from(whole + 1)),
        _ => (Int, whole),
    };
    match bytes[end..] {
        [b'e', b'+' | b'-', b'0'..=b'9', ..] if kind == Real => (Real, digits_from(end + 2)),
        [letter, ..] if kind != Real && in_monomial(letter) => {
            (Monomial, end_of(bytes, end, in_monomial))
        }
        _ => (kind, end),
    }
}
