//! Text to tokens. Every byte lands in exactly one token.

use logos::Logos;
use rowan::{TextRange, TextSize};

use crate::SyntaxKind::{self, *};

/// A token of the text given to [`tokenize`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: SyntaxKind,
    pub range: TextRange,
}

/// The tokens of `text`, trivia included. The text must be shorter than 4 GiB.
pub fn tokenize(text: &str) -> impl Iterator<Item = Token> {
    let mut lexer = Lexeme::lexer(text);
    let mut previous = Semicolon;
    let mut open_blocks = 0;
    let mut header = Header::Outside;
    let mut end = TextSize::new(0);
    std::iter::from_fn(move || {
        let kind = lexer.next()?.map_or(Stray, |Lexeme::Token(kind)| kind);
        let kind = match kind {
            // A block is read to its end before any of it runs.
            EndOfScript if open_blocks > 0 => QuitKw,
            EndOfScript => {
                lexer.bump(lexer.remainder().len());
                kind
            }
            _ if kind.is_trivia() => kind,
            // Singular's prompts, pasted from a terminal.
            Greater if starts_line(&lexer) && matches!(previous, Semicolon | LBrace | RBrace) => {
                Stray
            }
            Dot if starts_line(&lexer) && lexer.remainder().starts_with(' ') => Stray,
            Semicolon | LBrace | RBrace => kind,
            Ident if lexer.extras => unquoted_help(&mut lexer).unwrap_or(kind),
            _ if matches!(previous, HelpKw | ExampleKw) => topic(&mut lexer),
            _ if text.as_bytes().get(lexer.span().end) == Some(&b'\\') => {
                continued(&mut lexer).unwrap_or(kind)
            }
            _ => kind,
        };
        if !kind.is_trivia() {
            previous = kind;
            if header != Header::Outside || kind == ProcKw {
                header = header.after(kind);
                lexer.extras = header == Header::Complete;
            }
            open_blocks = (open_blocks + usize::from(kind == LBrace))
                .saturating_sub(usize::from(kind == RBrace));
        }
        let start = std::mem::replace(&mut end, TextSize::new(lexer.span().end as u32));
        Some(Token { kind, range: TextRange::new(start, end) })
    })
}

type Lexer<'a> = logos::Lexer<'a, Lexeme>;

/// How far the tokens so far go through `proc name(parameters)`. A help string may come next.
#[derive(Clone, Copy, PartialEq)]
enum Header {
    Outside,
    Keyword,
    Parameters,
    Complete,
}

impl Header {
    fn after(self, kind: SyntaxKind) -> Self {
        match (self, kind) {
            (_, Semicolon | LBrace | RBrace) => Self::Outside,
            (Self::Keyword, Ident) | (Self::Parameters, RParen) => Self::Complete,
            (Self::Complete, LParen) | (Self::Parameters, _) => Self::Parameters,
            (_, ProcKw) => Self::Keyword,
            _ => Self::Outside,
        }
    }
}

/// The extra state says whether a string would be a procedure's help.
#[derive(Logos)]
#[logos(extras = bool)]
enum Lexeme {
    #[regex(r"[ \t\r\n\x0c]+", |_| Whitespace)]
    #[regex(r"\\\r?\n", |_| Whitespace)]
    #[token("//", line_comment)]
    #[token("#!", line_comment)]
    #[token("/*", block_comment)]
    #[token("\u{feff}", |_| ByteOrderMark)]
    #[token("$", |_| EndOfScript)]
    #[token("\"", string)]
    #[regex(r"[@a-zA-Z'][@a-zA-Z'0-9_]*", |lexer| word(lexer.slice()))]
    #[regex(r"[#_]", |_| Ident)]
    #[regex(r"\.?[0-9]+", number)]
    #[token("(", |_| LParen)]
    #[token(")", |_| RParen)]
    #[token("[", |_| LBracket)]
    #[token("]", |_| RBracket)]
    #[token("{", |_| LBrace)]
    #[token("}", |_| RBrace)]
    #[token(",", |_| Comma)]
    #[token(";", |_| Semicolon)]
    #[token("`", |_| Backtick)]
    #[token(".", |_| Dot)]
    #[token("..", |_| DotDot)]
    #[token(":", |_| Colon)]
    #[token("::", |_| ColonColon)]
    #[token("->", |_| Arrow)]
    #[token("~", |_| Tilde)]
    #[token("?", |_| HelpKw)]
    #[token("=", |_| Eq)]
    #[token("+", |_| Plus)]
    #[token("-", |_| Minus)]
    #[token("*", |_| Star)]
    #[token("/", |_| Slash)]
    #[token("%", |_| Mod)]
    #[regex(r"\^|\*\*", |_| Caret)]
    #[token("++", |_| PlusPlus)]
    #[token("--", |_| MinusMinus)]
    #[token("==", |_| EqEq)]
    #[regex("!=|<>", |_| NotEq)]
    #[token("<", |_| Less)]
    #[token("<=", |_| LessEq)]
    #[token(">", |_| Greater)]
    #[token(">=", |_| GreaterEq)]
    #[regex("&&?", |_| And)]
    #[regex(r"\|\|?", |_| Or)]
    #[token("!", |_| Not)]
    Token(SyntaxKind),
}

fn word(text: &str) -> SyntaxKind {
    match text {
        "and" => And,
        "or" => Or,
        "not" => Not,
        "div" => Div,
        "mod" => Mod,
        "break" => BreakKw,
        "continue" => ContinueKw,
        "else" => ElseKw,
        "example" => ExampleKw,
        "export" => ExportKw,
        "for" => ForKw,
        "help" => HelpKw,
        "if" => IfKw,
        "keepring" => KeepringKw,
        "kill" => KillKw,
        "LIB" => LibKw,
        "parameter" => ParameterKw,
        "proc" => ProcKw,
        "quit" | "exit" => QuitKw,
        "return" => ReturnKw,
        "setring" => SetringKw,
        "type" => TypeKw,
        "while" => WhileKw,
        _ => Ident,
    }
}

fn line_comment(lexer: &mut Lexer) -> SyntaxKind {
    let rest = lexer.remainder();
    let end = memchr::memchr2(b'\n', b'\r', rest.as_bytes());
    lexer.bump(end.unwrap_or(rest.len()));
    LineComment
}

fn block_comment(lexer: &mut Lexer) -> SyntaxKind {
    let rest = lexer.remainder();
    lexer.bump(memchr::memmem::find(rest.as_bytes(), b"*/").map_or(rest.len(), |at| at + 2));
    BlockComment
}

fn string(lexer: &mut Lexer) -> SyntaxKind {
    let rest = lexer.remainder();
    let end = closing_quote(rest).map_or(rest.len(), |at| at + 1);
    if lexer.extras
        && !opens_body(&rest[end..])
        && let Some(end) = loose_help_end(rest)
    {
        lexer.bump(end);
        return LooseHelp;
    }
    lexer.bump(end);
    String
}

pub(crate) fn opens_body(text: &str) -> bool {
    let mut rest = text.trim_start();
    while rest.starts_with("//") {
        rest = rest.split_once('\n').map_or("", |(_, below)| below.trim_start());
    }
    rest.starts_with('{')
}

/// A library may have help without quotes, or with only the closing one.
fn unquoted_help(lexer: &mut Lexer) -> Option<SyntaxKind> {
    lexer.bump(loose_help_end(lexer.remainder())?);
    Some(Topic)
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

/// Extends leading digits to a whole number, with the letters of a monomial if any follow.
fn number(lexer: &mut Lexer) -> SyntaxKind {
    let rest = lexer.remainder().as_bytes();
    let digits_from = |at: usize| at + rest[at..].iter().take_while(|b| b.is_ascii_digit()).count();
    let (kind, mut end) = match rest {
        _ if lexer.slice().starts_with('.') => (Real, 0),
        [b'.', b'.', ..] => (Int, 0),
        [b'.', ..] => (Real, digits_from(1)),
        [b'/', b'0'..=b'9', ..] => (Fraction, digits_from(1)),
        _ => (Int, 0),
    };
    if kind == Real && matches!(rest[end..], [b'e', b'+' | b'-', b'0'..=b'9', ..]) {
        end = digits_from(end + 2);
    }
    let is_letter = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'@' | b'\'');
    let letters = if kind == Real { 0 } else { rest[end..].iter().take_while(is_letter).count() };
    lexer.bump(end + letters);
    if letters > 0 { Monomial } else { kind }
}

/// Extends a word or number over a backslash at the end of a line, which joins two lines.
fn continued(lexer: &mut Lexer) -> Option<SyntaxKind> {
    let mut rest = lexer.remainder();
    while let Some(line) = rest.strip_prefix("\\\n").or_else(|| rest.strip_prefix("\\\r\n")) {
        rest = line.trim_start_matches(|letter: char| letter.is_ascii_alphanumeric());
    }
    let length = lexer.remainder().len() - rest.len();
    let whole = &lexer.source()[lexer.span().start..lexer.span().end + length];
    let joined = join_lines(whole);
    let mut again = Lexeme::lexer(&joined);
    let Lexeme::Token(kind @ (Ident | Int | Fraction | Monomial)) = again.next()?.ok()? else {
        return None;
    };
    (again.remainder().is_empty() && !whole.ends_with('\n')).then(|| {
        lexer.bump(length);
        kind
    })
}

pub(crate) fn join_lines(word: &str) -> std::string::String {
    word.replace(['\\', '\r', '\n'], "")
}

fn topic(lexer: &mut Lexer) -> SyntaxKind {
    let rest = lexer.remainder();
    lexer.bump(rest.find([';', '\n', '\r', '{', '}']).unwrap_or(rest.len()));
    Topic
}

fn starts_line(lexer: &Lexer) -> bool {
    let before = &lexer.source()[..lexer.span().start];
    before.is_empty() || before.ends_with(['\n', '\r'])
}
