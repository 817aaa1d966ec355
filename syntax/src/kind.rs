//! The kinds of tokens and nodes, and rowan's tree types for Singular's language.

macro_rules! syntax_kinds {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// What a token or a node is.
        ///
        /// Type names and built-in commands are plain [`Ident`](Self::Ident)s, and operators that
        /// Singular spells in two ways share one kind.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u16)]
        #[non_exhaustive]
        pub enum SyntaxKind { $($(#[$doc])* $name,)* }

        const KINDS: &[SyntaxKind] = &[$(SyntaxKind::$name,)*];
    };
}

syntax_kinds! {
    Whitespace,
    /// `// …`, or a first line `#!…`.
    LineComment,
    BlockComment,
    ByteOrderMark,
    /// `$` and all that follows it.
    EndOfScript,
    /// Text that is not Singular's, such as a pasted prompt. It is reported, then skipped.
    Stray,

    /// A name, which may also be a monomial (`x2y`). `#` and `_` are names too.
    Ident,
    Int,
    /// `1/2` without spaces: one number of the current ring.
    Fraction,
    /// `1.5`, `.5`, `1.5e-3`.
    Real,
    /// A monomial that starts with its coefficient: `3x2`, `1/2xy`.
    Monomial,
    String,
    /// A help string whose quotes do not pair up, which a library may have.
    LooseHelp,
    /// Free text: what follows `help` or `example` up to the `;`, or a procedure's unquoted help.
    Topic,

    LParen,
    RParen,
    LBracket,
    RBracket,
    LBrace,
    RBrace,
    Comma,
    Semicolon,
    Backtick,
    Dot,
    DotDot,
    Colon,
    ColonColon,
    Arrow,
    Tilde,
    Eq,
    Plus,
    Minus,
    Star,
    Slash,
    /// `div`.
    Div,
    /// `%` or `mod`.
    Mod,
    /// `^` or `**`.
    Caret,
    PlusPlus,
    MinusMinus,
    EqEq,
    /// `!=` or `<>`.
    NotEq,
    Less,
    LessEq,
    Greater,
    GreaterEq,
    /// `and`, `&&` or `&`.
    And,
    /// `or`, `||` or `|`.
    Or,
    /// `not` or `!`.
    Not,

    BreakKw,
    ContinueKw,
    ElseKw,
    ExampleKw,
    ExportKw,
    ForKw,
    /// `help` or `?`.
    HelpKw,
    IfKw,
    KeepringKw,
    KillKw,
    LibKw,
    ParameterKw,
    ProcKw,
    /// `quit`, `exit`, or `$` in a block.
    QuitKw,
    ReturnKw,
    SetringKw,
    /// `static` before `proc`; elsewhere it is a name.
    StaticKw,
    TypeKw,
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
