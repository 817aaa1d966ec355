//! The kinds of tokens, with their spellings, and of nodes; and rowan's tree types for them.

pub(crate) mod lexeme;

use logos::Logos;

use self::lexeme::{block_comment, integer, line_comment, string};

/// Declares the enum together with the table that turns rowan's numbers back into it.
macro_rules! syntax_kinds {
    ($($(#[$attribute:meta])* $name:ident,)*) => {
        /// What a token or a node is.
        ///
        /// Type names and built-in commands are plain [`Ident`](Self::Ident)s, and operators that
        /// Singular spells in two ways share one kind.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Logos)]
        #[repr(u16)]
        #[non_exhaustive]
        pub enum SyntaxKind { $($(#[$attribute])* $name,)* }

        const KINDS: &[SyntaxKind] = &[$(SyntaxKind::$name,)*];
    };
}

syntax_kinds! {
    #[regex(r"[ \t\r\n\x0c]+|\\\r?\n")]
    Whitespace,
    /// `// …`, or a first line `#!…`.
    #[token("//", line_comment)]
    #[token("#!", line_comment)]
    LineComment,
    #[token("/*", block_comment)]
    BlockComment,
    #[token("\u{feff}")]
    ByteOrderMark,
    /// `$` and all that follows it.
    #[token("$")]
    EndOfScript,
    /// Text that is not Singular's, such as a pasted prompt or another language's comment. It is
    /// reported, then skipped.
    #[regex("(?s).", priority = 0)]
    Stray,

    /// A name, which may also be a monomial (`x2y`). `#` and `_` are names too.
    #[regex("[a-zA-Z@'][a-zA-Z0-9@'_]*|[#_]")]
    Ident,
    #[regex("[0-9]+", integer)]
    Int,
    /// `1/2` without spaces: one number of the current ring.
    #[regex("[0-9]+/[0-9]+")]
    Fraction,
    /// `1.5`, `.5`, `1.5e-3`.
    #[regex(r"[0-9]*\.[0-9]+(e[+-][0-9]+)?|[0-9]+\.e[+-][0-9]+")]
    Real,
    /// A monomial that starts with its coefficient: `3x2`, `1/2xy`.
    #[regex("[0-9]+(/[0-9]+)?[a-zA-Z@'][a-zA-Z0-9@']*")]
    Monomial,
    #[token("\"", string)]
    String,
    /// A help string whose quotes do not pair up, which a library may have.
    LooseHelp,
    /// Free text: what follows `help` or `example` up to the `;`, or a procedure's unquoted help.
    Topic,

    #[token("(")]
    LParen,
    #[token(")")]
    RParen,
    #[token("[")]
    LBracket,
    #[token("]")]
    RBracket,
    #[token("{")]
    LBrace,
    #[token("}")]
    RBrace,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("`")]
    Backtick,
    #[token(".")]
    Dot,
    #[token("..")]
    DotDot,
    #[token(":")]
    Colon,
    #[token("::")]
    ColonColon,
    #[token("->")]
    Arrow,
    #[token("~")]
    Tilde,
    #[token("=")]
    Eq,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("div")]
    Div,
    #[token("%")]
    #[token("mod")]
    Mod,
    #[token("^")]
    #[token("**")]
    Caret,
    #[token("++")]
    PlusPlus,
    #[token("--")]
    MinusMinus,
    #[token("==")]
    EqEq,
    #[token("!=")]
    #[token("<>")]
    NotEq,
    #[token("<")]
    Less,
    #[token("<=")]
    LessEq,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterEq,
    #[token("and")]
    #[token("&&")]
    #[token("&")]
    And,
    #[token("or")]
    #[token("||")]
    #[token("|")]
    Or,
    #[token("not")]
    #[token("!")]
    Not,

    #[token("break")]
    BreakKw,
    #[token("continue")]
    ContinueKw,
    #[token("else")]
    ElseKw,
    #[token("example")]
    ExampleKw,
    #[token("export")]
    ExportKw,
    #[token("for")]
    ForKw,
    #[token("help")]
    #[token("?")]
    HelpKw,
    #[token("if")]
    IfKw,
    #[token("keepring")]
    KeepringKw,
    #[token("kill")]
    KillKw,
    #[token("LIB")]
    LibKw,
    #[token("parameter")]
    ParameterKw,
    #[token("proc")]
    ProcKw,
    /// Also `$` in a block.
    #[token("quit")]
    #[token("exit")]
    QuitKw,
    #[token("return")]
    ReturnKw,
    #[token("setring")]
    SetringKw,
    /// `static` before `proc`; elsewhere it is a name.
    StaticKw,
    #[token("type")]
    TypeKw,
    #[token("while")]
    WhileKw,
    /// Past the last token. Never in a tree.
    Eof,

    SourceFile,
    Block,
    Declaration,
    Declarator,
    TypeName,
    Assignment,
    ExprStmt,
    IfStmt,
    ElseStmt,
    WhileStmt,
    ForStmt,
    ProcDef,
    ParamList,
    Param,
    ExampleBlock,
    ReturnStmt,
    CommandStmt,
    EmptyStmt,
    ExprList,
    ArgList,
    Name,
    Literal,
    BacktickExpr,
    ParenExpr,
    VectorExpr,
    PrefixExpr,
    PostfixExpr,
    ChainExpr,
    CallExpr,
    IndexExpr,
    FieldExpr,
    PathExpr,
    LambdaExpr,
    /// Text between a procedure's header and its body, which a library may have.
    HeaderText,
    /// Tokens that fit nowhere.
    Error,
}

impl SyntaxKind {
    /// Whether the grammar skips tokens of this kind.
    pub fn is_trivia(self) -> bool {
        self <= Self::Stray
    }

    /// Whether this is a word of the grammar, such as `if` or `proc`.
    pub fn is_keyword(self) -> bool {
        (Self::BreakKw..=Self::WhileKw).contains(&self)
    }
}

impl From<SyntaxKind> for rowan::SyntaxKind {
    fn from(kind: SyntaxKind) -> Self {
        Self(kind as u16)
    }
}

/// Singular's language, for rowan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Singular {}

impl rowan::Language for Singular {
    type Kind = SyntaxKind;

    #[inline]
    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        KINDS[usize::from(raw.0)]
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        kind.into()
    }
}

pub type SyntaxNode = rowan::SyntaxNode<Singular>;
pub type SyntaxToken = rowan::SyntaxToken<Singular>;
pub type SyntaxElement = rowan::SyntaxElement<Singular>;

/// Whether `word` is one of Singular's own types, and so starts a declaration.
pub fn is_type_name(word: &str) -> bool {
    matches!(
        word,
        "bigint"
            | "bigintmat"
            | "bigintvec"
            | "cring"
            | "def"
            | "ideal"
            | "int"
            | "intmat"
            | "intvec"
            | "link"
            | "list"
            | "map"
            | "matrix"
            | "module"
            | "number"
            | "package"
            | "poly"
            | "polyBucket"
            | "proc"
            | "qring"
            | "resolution"
            | "ring"
            | "smatrix"
            | "string"
            | "vector"
    )
}
