//! Typed views of statements.

use super::{
    AstNode, Expr, Name, NodeRef, TokenRef, child, children, leading_token, listed, token,
};

use crate::SyntaxKind;

alternatives! {
    Stmt {
        /// `ideal I, J = a, b;`. A ring is declared like anything else: `ring r = 0, (x, y), dp;`
        /// has three values.
        Declaration(Declaration),
        /// `a, b[1] = c, d;`
        Assignment(Assignment),
        /// `a, b;`
        Expr(ExprStmt),
        /// `if (…) { … }`. As in Singular, its `else` is the next statement.
        If(IfStmt),
        /// `else { … }`
        Else(ElseStmt),
        While(WhileStmt),
        For(ForStmt),
        /// `static proc name(parameters) "help" { … }`. Its example is the next statement.
        Proc(ProcDef),
        /// `example { … }`
        Example(ExampleBlock),
        /// `return(a, b);`
        Return(ReturnStmt),
        /// A keyword and its operands, such as `setring r;`. [`Command`] lists them.
        Command(CommandStmt),
        /// A lone `;`.
        Empty(EmptyStmt),
    }
}

nodes! {
    SourceFile,
    /// `{ … }`, or the bare `break;` of `if (…) break;`.
    Block,
    /// One declared name: `I`, `x(1..3)`, `` `s` ``, `m[2][3]`.
    Declarator,
    TypeName,
    ParamList,
    /// `alias list l`, `int n`, `list #`, or a bare name.
    Param,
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

impl<'a> SourceFile<'a> {
    pub fn statements(&self) -> impl Iterator<Item = Stmt<'a>> + use<'a> {
        children(self.0)
    }
}

impl<'a> Block<'a> {
    pub fn statements(&self) -> impl Iterator<Item = Stmt<'a>> + use<'a> {
        children(self.0)
    }
}

impl<'a> Declaration<'a> {
    pub fn type_name(&self) -> Option<TypeName<'a>> {
        child(self.0)
    }

    pub fn declarators(&self) -> impl Iterator<Item = Declarator<'a>> + use<'a> {
        children(self.0)
    }

    /// What follows the `=`.
    pub fn values(&self) -> impl Iterator<Item = Expr<'a>> + use<'a> {
        listed(self.0, SyntaxKind::ExprList, 0)
    }
}

impl<'a> Declarator<'a> {
    /// The name, an indexed name (a call), a backtick expression or a path.
    pub fn target(&self) -> Option<Expr<'a>> {
        child(self.0)
    }

    /// The identifier: `x` in both `x` and `x(1..3)`.
    pub fn name(&self) -> Option<Name<'a>> {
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
    pub fn dimensions(&self) -> impl Iterator<Item = Expr<'a>> + use<'a> {
        let lists = self.0.children().filter(|node| node.kind() == SyntaxKind::ArgList);
        lists.flat_map(children)
    }
}

impl<'a> TypeName<'a> {
    pub fn text(&self) -> &'a str {
        leading_token(self.0).text()
    }
}

impl<'a> Assignment<'a> {
    pub fn targets(&self) -> impl Iterator<Item = Expr<'a>> + use<'a> {
        listed(self.0, SyntaxKind::ExprList, 0)
    }

    pub fn values(&self) -> impl Iterator<Item = Expr<'a>> + use<'a> {
        listed(self.0, SyntaxKind::ExprList, 1)
    }
}

impl<'a> ExprStmt<'a> {
    pub fn expressions(&self) -> impl Iterator<Item = Expr<'a>> + use<'a> {
        listed(self.0, SyntaxKind::ExprList, 0)
    }
}

impl<'a> IfStmt<'a> {
    pub fn condition(&self) -> Option<Expr<'a>> {
        child(self.0)
    }

    pub fn body(&self) -> Option<Block<'a>> {
        child(self.0)
    }

    /// The `else` that follows at once. It is also the next statement of the enclosing block.
    pub fn else_branch(&self) -> Option<ElseStmt<'a>> {
        ElseStmt::cast(self.0.next_sibling()?)
    }
}

impl<'a> ElseStmt<'a> {
    /// The `if` just before; `None` for a detached `else`, such as one after `};`.
    pub fn if_statement(&self) -> Option<IfStmt<'a>> {
        IfStmt::cast(self.0.prev_sibling()?)
    }

    pub fn body(&self) -> Option<Block<'a>> {
        child(self.0)
    }
}

impl<'a> WhileStmt<'a> {
    pub fn condition(&self) -> Option<Expr<'a>> {
        child(self.0)
    }

    pub fn body(&self) -> Option<Block<'a>> {
        child(self.0)
    }
}

impl<'a> ForStmt<'a> {
    pub fn start(&self) -> Option<Stmt<'a>> {
        Stmt::cast(self.0.children().next()?)
    }

    pub fn condition(&self) -> Option<Expr<'a>> {
        child(self.0)
    }

    pub fn step(&self) -> Option<Stmt<'a>> {
        Stmt::cast(self.condition()?.syntax().next_sibling()?)
    }

    pub fn body(&self) -> Option<Block<'a>> {
        child(self.0)
    }
}

impl<'a> ProcDef<'a> {
    pub fn is_static(&self) -> bool {
        leading_token(self.0).kind() == SyntaxKind::StaticKw
    }

    pub fn name(&self) -> Option<Name<'a>> {
        child(self.0)
    }

    /// `None` for `proc p { … }`, which takes any arguments as `#`.
    pub fn parameter_list(&self) -> Option<ParamList<'a>> {
        child(self.0)
    }

    pub fn parameters(&self) -> impl Iterator<Item = Param<'a>> + use<'a> {
        self.parameter_list().into_iter().flat_map(|list| children(list.0))
    }

    /// The help string's token; see [`unquote`](super::unquote).
    pub fn help(&self) -> Option<TokenRef<'a>> {
        token(self.0, SyntaxKind::String).or_else(|| token(self.0, SyntaxKind::LooseHelp))
    }

    pub fn body(&self) -> Option<Block<'a>> {
        child(self.0)
    }

    pub fn example(&self) -> Option<ExampleBlock<'a>> {
        ExampleBlock::cast(self.0.next_sibling()?)
    }
}

impl<'a> Param<'a> {
    pub fn type_name(&self) -> Option<TypeName<'a>> {
        child(self.0)
    }

    pub fn declarator(&self) -> Option<Declarator<'a>> {
        child(self.0)
    }

    pub fn name(&self) -> Option<Name<'a>> {
        self.declarator()?.name()
    }
}

impl<'a> ExampleBlock<'a> {
    pub fn body(&self) -> Option<Block<'a>> {
        child(self.0)
    }
}

impl<'a> ReturnStmt<'a> {
    pub fn values(&self) -> impl Iterator<Item = Expr<'a>> + use<'a> {
        listed(self.0, SyntaxKind::ArgList, 0)
    }
}

impl<'a> CommandStmt<'a> {
    pub fn command(&self) -> Command {
        match leading_token(self.0).kind() {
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

    pub fn operands(&self) -> impl Iterator<Item = Expr<'a>> + use<'a> {
        listed(self.0, SyntaxKind::ExprList, 0)
    }

    /// What `parameter` declares.
    pub fn parameter(&self) -> Option<Param<'a>> {
        child(self.0)
    }

    /// What `help` or `example` asks about.
    pub fn topic(&self) -> Option<TokenRef<'a>> {
        token(self.0, SyntaxKind::Topic)
    }
}
