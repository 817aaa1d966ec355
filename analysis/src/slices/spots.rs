//! The statements that an observer of a run can see, at any depth, and which statements of the top
//! level set each of them running.

use std::ops::Range;

use lasker_syntax::ast::{self, AstNode, Stmt};
use rustc_hash::FxHashMap;

use super::goals::Roots;
use super::{Key, Slices};
use crate::builtins::Type;

/// A statement without blocks, a parameter, or the condition of a branch or loop.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Spot {
    /// Its start identifies the spot. A condition begins with its keyword.
    pub range: Range<usize>,
    pub kind: SpotKind,
    /// Whether it stands in a loop, a branch or a procedure.
    pub is_nested: bool,
    pub writes: Vec<Write>,
    /// The right side of a declaration or an assignment.
    pub values: Option<Range<usize>>,
    /// The statement of the top level that holds it, and its number among the spots of that one.
    owner: usize,
    number: usize,
    is_in_procedure: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SpotKind {
    Statement,
    Parameter,
    /// The start or the step of a `for`.
    Counter,
    Condition,
}

/// A variable that gets a value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Write {
    /// As it is written, with the indices of a family: `I(k)`.
    pub name: String,
    pub name_range: Range<usize>,
    /// As it was declared; `def` where the text does not say.
    pub ty: Type,
    pub is_declaration: bool,
    /// Not so in `L[2] = …`.
    pub is_whole: bool,
}

/// A statement of the top level, or else a node that only passes on its needs. Those are indices
/// of earlier steps.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    pub statement: Option<Range<usize>>,
    pub needs: Vec<usize>,
    /// What only decides how the values that it shows are written.
    pub print_needs: Vec<usize>,
    /// What it needs as well once an unknown statement has changed a procedure.
    pub need_if_code_changed: Option<usize>,
    /// Whether it may do anything.
    pub is_unknown: bool,
}

pub(super) struct Spots {
    /// In the order of the text.
    all: Vec<Spot>,
    /// For each statement that defines procedures, the statements that may call them.
    callers: FxHashMap<usize, Vec<usize>>,
    /// The statements that only define a procedure, and so run none.
    is_definition: Vec<bool>,
}

impl Slices {
    /// In the order of the text.
    pub fn spots(&self) -> &[Spot] {
        &self.all_spots().all
    }

    /// The innermost spot that holds a byte.
    pub fn spot_at(&self, offset: usize) -> Option<&Spot> {
        let begun = &self.spots()[..self.spots().partition_point(|it| it.range.start <= offset)];
        // The start of a `for` lies between its keyword and its condition.
        begun.iter().rev().take(2).find(|spot| spot.range.contains(&offset))
    }

    /// The whole script, in the order in which it runs.
    pub fn steps(&self) -> impl Iterator<Item = Step> {
        let is_start_unknown = self.statements[0].is_unknown;
        self.nodes.iter().map(move |node| {
            let own = node.statement.map(|it| &self.statements[it]);
            let previous = node.statement.filter(|&it| self.statements[it].follows_unknown);
            let previous = previous.map(|it| self.statements[it - 1].node);
            let settings = node.statement.into_iter().flat_map(|it| self.print_settings(it));
            let mut needs = node.needs.clone();
            needs.extend(previous.filter(|_| is_start_unknown));
            Step {
                statement: own.and_then(|it| it.range.clone()),
                needs,
                print_needs: self.nodes_of(settings),
                need_if_code_changed: previous,
                is_unknown: own.is_some_and(|it| it.is_unknown),
            }
        })
    }

    /// The [steps](Self::steps) during which a spot may run, in order.
    pub fn steps_through(&self, spot: &Spot) -> Vec<usize> {
        self.nodes_of(self.statements_through(spot).into_iter())
    }

    /// Those, and the steps that `centre`, an ideal to localize at, needs.
    pub fn steps_for(&self, spot: &Spot, centre: Option<&str>) -> Vec<usize> {
        let statements = self.statements_through(spot);
        let mut roots = Roots { after: statements.last().copied(), statements, name: None };
        if let Some(centre) = centre.filter(|_| roots.after.is_some()) {
            self.add_centre(centre, &mut roots);
        }
        roots.statements.sort_unstable();
        roots.statements.dedup();
        self.nodes_of(roots.statements.into_iter())
    }

    /// Names a spot in a way that survives the edits which leave its statement's key alone.
    pub fn place_of(&self, spot: &Spot) -> (Key, usize) {
        (self.key_of_node(self.statements[spot.owner].node), spot.number)
    }

    /// Stands for the values of `subject`, a name or an expression, in all passes through a spot.
    pub fn key_of_passes(&self, spot: &Spot, subject: &str, centre: Option<&str>) -> Key {
        let subject = crate::library::digest_of_tokens(subject);
        let question = format!("{:?}", (self.place_of(spot), subject, centre));
        self.key_of(&self.steps_for(spot, centre), question.as_bytes())
    }

    fn statements_through(&self, spot: &Spot) -> Vec<usize> {
        let Spots { callers, is_definition, .. } = self.all_spots();
        let mut statements = vec![spot.owner];
        if spot.is_in_procedure {
            statements.extend(callers.get(&spot.owner).into_iter().flatten());
        }
        statements.retain(|&statement| !is_definition[statement]);
        statements
    }

    fn all_spots(&self) -> &Spots {
        self.spots.get_or_init(|| self.find_spots())
    }

    fn find_spots(&self) -> Spots {
        let mut walk = Walk { text: self.parse.text(), ..Walk::default() };
        let mut is_definition = vec![false; self.statements.len()];
        for node in self.parse.tree().statements() {
            let start = usize::from(node.range().start());
            let holds = |it: &super::Statement| it.range.as_ref().is_some_and(|it| start < it.end);
            let owner = self.statements.partition_point(|it| !holds(it));
            // Nothing runs after `quit`.
            if owner == self.statements.len() {
                break;
            }
            is_definition[owner] |= matches!(node, Stmt::Proc(_) | Stmt::Example(_));
            walk.owner = owner;
            walk.statement(&node, SpotKind::Statement);
        }
        let definers = walk.spots.iter().filter(|spot| spot.is_in_procedure);
        let mut callers: FxHashMap<_, Vec<_>> = definers.map(|it| (it.owner, Vec::new())).collect();
        for (index, statement) in self.statements.iter().enumerate() {
            let mut add = |callers: &mut Vec<usize>| {
                callers.extend((callers.last() != Some(&index)).then_some(index))
            };
            if statement.is_unknown {
                let earlier = callers.iter_mut().filter(|(definer, _)| **definer < index);
                earlier.for_each(|(_, callers)| add(callers));
            }
            for definer in self.needed_statements(statement.node) {
                callers.get_mut(&definer).map(&mut add);
            }
        }
        Spots { all: walk.spots, callers, is_definition }
    }

    /// The statements that a node needs directly or through a bundle.
    fn needed_statements(&self, node: usize) -> impl Iterator<Item = usize> {
        let unbundled = self.nodes[node].needs.iter().flat_map(|need| match &self.nodes[*need] {
            super::Node { statement: None, needs } => &needs[..],
            _ => std::slice::from_ref(need),
        });
        unbundled.filter_map(|&need| self.nodes[need].statement)
    }
}

#[derive(Default)]
struct Walk<'a> {
    text: &'a str,
    spots: Vec<Spot>,
    owner: usize,
    is_nested: bool,
    /// The type that each identifier was last declared with, outside procedures.
    globals: FxHashMap<&'a str, Type>,
    /// The same in the procedure that is being walked.
    locals: Option<FxHashMap<&'a str, Type>>,
}

impl<'a> Walk<'a> {
    fn statement(&mut self, node: &Stmt<'a>, kind: SpotKind) {
        let range = node.range().into();
        match node {
            Stmt::Declaration(declaration) => {
                let values = cover(declaration.values());
                let mut writes = self.declare(declaration.type_name(), declaration.declarators());
                writes.retain(|_| values.is_some());
                self.add(range, kind, writes, values);
            }
            Stmt::Assignment(assignment) => {
                let writes = assignment.targets().filter_map(|it| self.assign(it)).collect();
                self.add(range, kind, writes, cover(assignment.values()));
            }
            Stmt::Command(command) => match command.parameter() {
                Some(parameter) => self.parameter(&parameter, range),
                None => self.add(range, kind, Vec::new(), None),
            },
            Stmt::Expr(_) | Stmt::Return(_) => self.add(range, kind, Vec::new(), None),
            Stmt::If(branch) => {
                self.condition(range.start, branch.condition());
                self.block(branch.body());
            }
            Stmt::Else(branch) => self.block(branch.body()),
            Stmt::While(repeat) => self.nested(|walk| {
                walk.condition(range.start, repeat.condition());
                walk.block(repeat.body());
            }),
            Stmt::For(repeat) => self.nested(|walk| {
                walk.condition(range.start, repeat.condition());
                for counter in repeat.start().into_iter().chain(repeat.step()) {
                    walk.statement(&counter, SpotKind::Counter);
                }
                walk.block(repeat.body());
            }),
            Stmt::Proc(definition) => self.nested(|walk| {
                let outer = walk.locals.replace(FxHashMap::default());
                definition.parameters().for_each(|it| walk.parameter(&it, it.range().into()));
                walk.block(definition.body());
                walk.locals = outer;
            }),
            Stmt::Example(_) | Stmt::Empty(_) => {}
        }
    }

    fn nested(&mut self, visit: impl FnOnce(&mut Self)) {
        let was_nested = std::mem::replace(&mut self.is_nested, true);
        visit(self);
        self.is_nested = was_nested;
    }

    fn block(&mut self, block: Option<ast::Block<'a>>) {
        let statements = block.into_iter().flat_map(|block| block.statements());
        self.nested(|walk| statements.for_each(|it| walk.statement(&it, SpotKind::Statement)));
    }

    fn condition(&mut self, start: usize, condition: Option<ast::Expr>) {
        if let Some(condition) = condition {
            self.add(start..condition.range().end().into(), SpotKind::Condition, Vec::new(), None);
        }
    }

    fn parameter(&mut self, parameter: &ast::Param<'a>, range: Range<usize>) {
        let writes = self.declare(parameter.type_name(), parameter.declarator());
        self.add(range, SpotKind::Parameter, writes, None);
    }

    fn declare(
        &mut self,
        type_name: Option<ast::TypeName>,
        declarators: impl IntoIterator<Item = ast::Declarator<'a>>,
    ) -> Vec<Write> {
        let ty = type_name.and_then(|name| Type::from_name(name.text())).unwrap_or(Type::Def);
        let declare = |target: ast::Expr| {
            let identifier = self.identifier(target);
            self.locals.as_mut().unwrap_or(&mut self.globals).insert(identifier, ty);
            Write { is_declaration: true, ..self.write(target, ty) }
        };
        declarators.into_iter().filter_map(|it| it.target()).map(declare).collect()
    }

    fn assign(&self, target: ast::Expr) -> Option<Write> {
        let whole = match target {
            ast::Expr::Name(_) | ast::Expr::Call(_) => {
                let identifier = self.identifier(target);
                let mut scopes = self.locals.iter().chain([&self.globals]);
                let ty = scopes.find_map(|scope| scope.get(identifier));
                return Some(self.write(target, ty.copied().unwrap_or(Type::Def)));
            }
            ast::Expr::Index(index) => index.base(),
            ast::Expr::Field(field) => field.base(),
            _ => None,
        };
        Some(Write { is_whole: false, ..self.assign(whole?)? })
    }

    fn identifier(&self, target: ast::Expr) -> &'a str {
        self.text[target.range()].split('(').next().unwrap_or_default().trim_end()
    }

    fn write(&self, target: ast::Expr, ty: Type) -> Write {
        Write {
            name: self.text[target.range()].split_whitespace().collect(),
            name_range: target.range().into(),
            ty,
            is_declaration: false,
            is_whole: true,
        }
    }

    fn add(
        &mut self,
        range: Range<usize>,
        kind: SpotKind,
        writes: Vec<Write>,
        values: Option<Range<usize>>,
    ) {
        let Self { owner, is_nested, .. } = *self;
        let before = self.spots.last().filter(|spot| spot.owner == owner);
        let number = before.map_or(0, |spot| spot.number + 1);
        let is_in_procedure = self.locals.is_some();
        let spot = Spot { range, kind, is_nested, writes, values, owner, number, is_in_procedure };
        self.spots.push(spot);
    }
}

fn cover<'a>(expressions: impl Iterator<Item = ast::Expr<'a>>) -> Option<Range<usize>> {
    expressions.map(|it| it.range()).reduce(|all, next| all.cover(next)).map(Into::into)
}
