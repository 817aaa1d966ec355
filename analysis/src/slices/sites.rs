//! The places where ideals and modules get their values, and so where lenses stand.

use std::ops::Range;

use lasker_syntax::ast::{self, AstNode, Stmt};
use rustc_hash::FxHashMap;

use super::builder::TopLevel;
use super::variables::RingIdentity;
use crate::effects::Global;

/// A place where an ideal or module gets a value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Site {
    pub name: String,
    /// Its start identifies the site.
    pub name_range: Range<usize>,
    /// The top-level statement after which it has that value.
    pub statement_range: Range<usize>,
    pub is_module: bool,
}

/// A declaration of an ideal or module, or an assignment to one.
pub(super) struct Place {
    pub(super) site: Site,
    pub(super) statement: usize,
    /// The ring that is current after its statement.
    pub(super) ring: RingIdentity,
    pub(super) is_declaration: bool,
    pub(super) is_top_level: bool,
    /// Whether it stands at the top level, and has a value of its own.
    pub(super) is_shown: bool,
}

/// Collects the places of a script, statement by statement.
#[derive(Default)]
pub(super) struct Sites {
    pub(super) all: Vec<Place>,
    /// For each identifier that was last declared as an ideal or module, whether as a module.
    kinds: FxHashMap<String, bool>,
    /// The places of those that were declared without a value, and are being filled.
    unfilled: FxHashMap<String, usize>,
}

impl Place {
    pub(super) fn may_share_ring(&self, other: &Self) -> bool {
        self.ring == other.ring || !self.ring.is_distinct || !other.ring.is_distinct
    }
}

impl Sites {
    /// `changed` has the variables that the statement may change.
    pub(super) fn add(
        &mut self,
        source: &str,
        index: usize,
        statement: &TopLevel,
        changed: &[Global],
        ring: RingIdentity,
    ) {
        let site = |name: ast::NodeRef, is_module| Site {
            name: source[name.text_range()].split_whitespace().collect(),
            name_range: name.text_range().into(),
            statement_range: statement.range.clone(),
            is_module,
        };
        let first_new = self.all.len();
        for declaration in declarations(&statement.node) {
            let type_name = declaration.type_name().map_or("", |name| &source[name.range()]);
            let is_top = declaration.syntax() == statement.node.syntax();
            for target in declaration.declarators().filter_map(|declarator| declarator.target()) {
                let site = site(target.syntax(), type_name == "module");
                self.kinds.remove(stem(&site.name));
                self.unfilled.remove(stem(&site.name));
                if matches!(type_name, "ideal" | "module") {
                    let has_value = declaration.values().next().is_some();
                    self.kinds.insert(stem(&site.name).to_owned(), site.is_module);
                    self.unfilled.extend(
                        (is_top && !has_value).then(|| (site.name.clone(), self.all.len())),
                    );
                    self.all.push(Place {
                        site,
                        statement: index,
                        ring,
                        is_declaration: true,
                        is_top_level: is_top,
                        is_shown: is_top && has_value,
                    });
                }
            }
        }
        if let Stmt::Assignment(assignment) = &statement.node {
            for target in assignment
                .targets()
                .filter(|target| matches!(target, ast::Expr::Name(_) | ast::Expr::Call(_)))
            {
                let name = stem(&source[target.range()]);
                if let Some(&is_module) = self.kinds.get(name) {
                    self.unfilled.remove(name);
                    self.all.push(Place {
                        site: site(target.syntax(), is_module),
                        statement: index,
                        ring,
                        is_declaration: false,
                        is_top_level: true,
                        is_shown: true,
                    });
                }
            }
        }
        for &place in changed
            .iter()
            .filter_map(|name| self.unfilled.get(&**name))
            .filter(|&&place| place < first_new)
        {
            let place = &mut self.all[place];
            (place.statement, place.is_shown, place.site.statement_range) =
                (index, true, statement.range.clone());
        }
    }
}

/// The identifier of a name: `I` for `I(1)`.
fn stem(name: &str) -> &str {
    name.split('(').next().unwrap_or(name)
}

/// The declarations in a statement, apart from those in procedures.
fn declarations<'a>(statement: &Stmt<'a>) -> Vec<ast::Declaration<'a>> {
    let blocks = match statement {
        Stmt::Declaration(declaration) => return vec![*declaration],
        Stmt::If(branch) => {
            [branch.body(), branch.else_branch().and_then(|otherwise| otherwise.body())]
        }
        Stmt::While(repeat) => [repeat.body(), None],
        Stmt::For(repeat) => [repeat.body(), None],
        _ => [None, None],
    };
    blocks
        .into_iter()
        .flatten()
        .flat_map(|block| block.statements())
        .flat_map(|inner| declarations(&inner))
        .collect()
}
