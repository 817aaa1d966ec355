//! Typed views of statements.

use super::{AstNode, Expr, Name, child, children, leading_kind, leading_token, listed};
use super::{starting_at, token, tokens};
use crate::{SyntaxKind, SyntaxNode, SyntaxToken};

alternatives! {
    Stmt {
        Declaration(Declaration),
        Assignment(Assignment),
        Expr(ExprStmt),
        If(IfStmt),
        Else(ElseStmt),
        While(WhileStmt),
        For(ForStmt),
        Proc(ProcDef),
        Example(ExampleBlock),
        Return(ReturnStmt),
        Command(CommandStmt),
        Empty(EmptyStmt),
    }
}

nodes! {
    SourceFile,
    /// `{ … }`, or the bare `break;` of `if (…) break;`.
    Block,
    /// `ideal I, J = a, b;`. A ring is declared like anything else: `ring r = 0, (x, y), dp;` has
    /// three values.
    Declaration,
    /// One declared name: `I`, `x(1..3)`, `` `s` ``, `m[2][3]`.
    Declarator,
    TypeName,
    /// `a, b[1] = c, d;`
    Assignment,
    /// `a, b;`
    ExprStmt,
    /// `if (…) { … }`. As in Singular, its `else` is the next statement.
    IfStmt,
    /// `else { … }`
    ElseStmt,
    WhileStmt,
    ForStmt,
    /// `static proc name(parameters) "help" { … }`. Its example is the next statement.
    ProcDef,
    ParamList,
    /// `alias list l`, `int n`, `list #`, or a bare name.
    Param,
    /// `example { … }`
    ExampleBlock,
    /// `return(a, b);`
    ReturnStmt,
    /// A keyword and its operands, such as `setring r;`. [`Command`] lists them.
    CommandStmt,
    /// A lone `;`.
    EmptyStmt,
}

/// What a [`CommandStmt`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Break,
    /// `~`
    Breakpoint,
    Continue,
    /// `example name;`
    Example,
    Export,
    Help,
    /// `< "file";`
    Include,
    Keepring,
    Kill,
    Lib,
    /// `parameter int n;`
    Parameter,
    Quit,
    Setring,
    Type,
}

impl SourceFile {
    pub(crate) fn new(root: SyntaxNode) -> Self {
        Self(root)
    }

    pub fn statements(&self) -> impl Iterator<Item = Stmt> + use<> {
        children(&self.0)
    }
}

impl Block {
    pub fn statements(&self) -> impl Iterator<Item = Stmt> + use<> {
        children(&self.0)
    }
}

impl Declaration {
    pub fn type_name(&self) -> Option<TypeName> {
        child(&self.0)
    }

    pub fn declarators(&self) -> impl Iterator<Item = Declarator> + use<> {
        children(&self.0)
    }

    /// What follows the `=`.
    pub fn values(&self) -> impl Iterator<Item = Expr> + use<> {
        let mut backwards = std::iter::successors(self.0.last_child(), |node| {
            (node.kind() == SyntaxKind::Error).then(|| node.prev_sibling())?
        });
        listed(backwards.find(|node| node.kind() != SyntaxKind::Error), SyntaxKind::ExprList)
    }
}

impl Declarator {
    /// The name, an indexed name (a call), a backtick expression or a path.
    pub fn target(&self) -> Option<Expr> {
        child(&self.0)
    }

    /// The identifier: `x` in both `x` and `x(1..3)`.
    pub fn name(&self) -> Option<Name> {
        let mut target = self.target()?;
        loop {
            target = match target {
                Expr::Name(name) => return Some(name),
                Expr::Call(call) => call.callee()?,
                Expr::Path(path) => path.member()?,
                _ => return None,
            };
        }
    }

    /// The rows and columns of `m[2][3]`.
    pub fn dimensions(&self) -> impl Iterator<Item = Expr> + use<> {
        let has_more = self.0.green().children().len() > 1;
        let lists = starting_at(has_more.then(|| self.0.first_child()).flatten());
        lists.flat_map(|list| listed(Some(list), SyntaxKind::ArgList))
    }
}

impl TypeName {
    pub fn text(&self) -> &str {
        leading_token(&self.0).text()
    }
}

impl Assignment {
    pub fn targets(&self) -> impl Iterator<Item = Expr> + use<> {
        listed(self.0.first_child(), SyntaxKind::ExprList)
    }

    pub fn values(&self) -> impl Iterator<Item = Expr> + use<> {
        listed(
            self.0.first_child().and_then(|targets| targets.next_sibling()),
            SyntaxKind::ExprList,
        )
    }
}

impl ExprStmt {
    pub fn expressions(&self) -> impl Iterator<Item = Expr> + use<> {
        listed(self.0.first_child(), SyntaxKind::ExprList)
    }
}

impl IfStmt {
    pub fn condition(&self) -> Option<Expr> {
        child(&self.0)
    }

    pub fn body(&self) -> Option<Block> {
        child(&self.0)
    }

    /// The `else` that follows at once. It is also the next statement of the enclosing block.
    pub fn else_branch(&self) -> Option<ElseStmt> {
        ElseStmt::cast(self.0.next_sibling()?)
    }
}

impl ElseStmt {
    /// The `if` just before; `None` for a detached `else`, such as one after `};`.
    pub fn if_statement(&self) -> Option<IfStmt> {
        IfStmt::cast(self.0.prev_sibling()?)
    }

    pub fn body(&self) -> Option<Block> {
        child(&self.0)
    }
}

impl WhileStmt {
    pub fn condition(&self) -> Option<Expr> {
        child(&self.0)
    }

    pub fn body(&self) -> Option<Block> {
        child(&self.0)
    }
}

impl ForStmt {
    pub fn start(&self) -> Option<Stmt> {
        Stmt::cast(self.0.first_child()?)
    }

    pub fn condition(&self) -> Option<Expr> {
        child(&self.0)
    }

    pub fn step(&self) -> Option<Stmt> {
        Stmt::cast(self.condition()?.syntax().next_sibling()?)
    }

    pub fn body(&self) -> Option<Block> {
        child(&self.0)
    }
}

impl ProcDef {
    pub fn is_static(&self) -> bool {
        leading_kind(&self.0) == SyntaxKind::StaticKw
    }

    pub fn name(&self) -> Option<Name> {
        child(&self.0)
    }

    /// `None` for `proc p { … }`, which takes any arguments as `#`.
    pub fn parameter_list(&self) -> Option<ParamList> {
        child(&self.0)
    }

    pub fn parameters(&self) -> impl Iterator<Item = Param> + use<> {
        self.parameter_list().into_iter().flat_map(|list| children(&list.0))
    }

    /// The help string's token; see [`unquote`](super::unquote).
    pub fn help(&self) -> Option<SyntaxToken> {
        token(&self.0, SyntaxKind::String).or_else(|| token(&self.0, SyntaxKind::LooseHelp))
    }

    pub fn body(&self) -> Option<Block> {
        child(&self.0)
    }

    pub fn example(&self) -> Option<ExampleBlock> {
        ExampleBlock::cast(self.0.next_sibling()?)
    }
}

impl Param {
    pub fn is_alias(&self) -> bool {
        tokens(&self.0).next().is_some()
    }

    pub fn type_name(&self) -> Option<TypeName> {
        child(&self.0)
    }

    pub fn declarator(&self) -> Option<Declarator> {
        child(&self.0)
    }

    pub fn name(&self) -> Option<Name> {
        self.declarator()?.name()
    }
}

impl ExampleBlock {
    pub fn body(&self) -> Option<Block> {
        child(&self.0)
    }
}

impl ReturnStmt {
    pub fn values(&self) -> impl Iterator<Item = Expr> + use<> {
        listed(self.0.first_child(), SyntaxKind::ArgList)
    }
}

impl CommandStmt {
    pub fn command(&self) -> Command {
        match leading_kind(&self.0) {
            SyntaxKind::BreakKw => Command::Break,
            SyntaxKind::Tilde => Command::Breakpoint,
            SyntaxKind::ContinueKw => Command::Continue,
            SyntaxKind::ExampleKw => Command::Example,
            SyntaxKind::ExportKw => Command::Export,
            SyntaxKind::Less => Command::Include,
            SyntaxKind::KeepringKw => Command::Keepring,
            SyntaxKind::KillKw => Command::Kill,
            SyntaxKind::LibKw => Command::Lib,
            SyntaxKind::ParameterKw => Command::Parameter,
            SyntaxKind::QuitKw => Command::Quit,
            SyntaxKind::SetringKw => Command::Setring,
            SyntaxKind::TypeKw => Command::Type,
            _ => Command::Help,
        }
    }

    pub fn operands(&self) -> impl Iterator<Item = Expr> + use<> {
        listed(self.0.first_child(), SyntaxKind::ExprList)
    }

    /// What `parameter` declares.
    pub fn parameter(&self) -> Option<Param> {
        child(&self.0)
    }

    /// What `help` or `example` asks about.
    pub fn topic(&self) -> Option<SyntaxToken> {
        token(&self.0, SyntaxKind::Topic)
    }
}
