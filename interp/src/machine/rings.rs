//! Declarations of rings and quotient rings, and their attributes.

use std::rc::{Rc, Weak};

use itertools::Itertools;

use super::{Designation, Machine, NamedRing};
use crate::algebra::{self, BaseRing, Coefficients, Written};
use crate::code::{self, Action, Declaration, Declared, Expr, Source};
use crate::error::{Outcome, fail, refuse};
use crate::values::{Annotated, Type, Value};

impl Machine<'_> {
    pub(super) fn ring_declaration(
        &mut self,
        declaration: &Declaration,
        right_side: &[Expr],
    ) -> Outcome<()> {
        for (target, _) in &declaration.names {
            for name in self.names(target)? {
                let ring = self.declared_ring(declaration.kind, right_side)?;
                self.declare(name, Value::Ring(ring.clone()))?;
                let (name, level, choice) = (self.text(name), self.level(), self.influence());
                self.set_ring(Some(NamedRing { ring, name, level, choice }));
            }
        }
        Ok(())
    }

    /// Makes a ring current under the name of a global variable that holds it.
    pub(crate) fn enter_global_ring(&mut self, name: Rc<str>, ring: Rc<BaseRing>) {
        self.set_ring(Some(NamedRing { ring, name, level: 0, choice: self.influence() }));
    }

    fn declared_ring(&mut self, kind: Declared, right_side: &[Expr]) -> Outcome<Rc<BaseRing>> {
        let ring = match (kind, right_side) {
            (Declared::QuotientRing, _) => {
                let (value, base) = (self.evaluate_joined(right_side)?, self.ring()?);
                self.rest_on(self.ring_choice());
                self.see_leads(std::slice::from_ref(&value));
                if let Value::Ring(ring) = value.plain() {
                    return Ok(ring.clone());
                }
                let ideal =
                    Value::initial(Type::Ideal, Some(&base))?.assigned(value, Some(&base))?;
                let relations =
                    ideal.to_generators(&base)?.nonzero().chain(&base.quotient).cloned().collect();
                base.with_quotient(relations)
            }
            (_, []) => {
                let variables = ["x", "y", "z"].map(str::to_owned).to_vec();
                BaseRing::build(
                    Coefficients::declared(32003, Vec::new())?,
                    variables,
                    &[("dp".to_owned(), Vec::new())],
                )?
            }
            (_, [single]) => return self.evaluate(single)?.as_ring(),
            (_, [coefficients, variables, ordering]) => {
                self.written_ring([coefficients, variables, ordering], algebra::simplified)?
            }
            _ => fail!("a ring is declared with its coefficients, its variables and its ordering"),
        };
        Ok(Rc::new(ring))
    }

    fn written_ring(
        &mut self,
        [coefficients, variables, ordering]: [&Expr; 3],
        rewrite: fn(Vec<Written>) -> Vec<Written>,
    ) -> Outcome<BaseRing> {
        let coefficients = self.coefficients(coefficients)?;
        let variables = self.variable_names(std::slice::from_ref(variables))?;
        BaseRing::build(coefficients, variables, &rewrite(self.ordering(ordering)?))
    }

    /// The ring that a declaration with these three texts makes.
    pub(crate) fn ring_from_text(&mut self, parts: [&str; 3]) -> Outcome<BaseRing> {
        let text = format!("ring r = ({});", parts.join("), ("));
        let source = Rc::new(Source::script(text));
        let parse = lasker_syntax::parse(&source.text);
        let statements = code::top_level(&parse);
        let lowered =
            code::lower_statement(&statements[0], &source, self.package, &mut self.symbols);
        self.add_slots();
        match (&lowered.action, statements.len()) {
            (Action::Declare(_, parts), 1) if parts.len() == 3 => {
                self.written_ring([&parts[0], &parts[1], &parts[2]], |blocks| blocks)
            }
            _ => fail!("`{}` does not declare a ring", source.text),
        }
    }

    /// A ring, with the attributes that the script gave it.
    pub(crate) fn with_attributes(&self, ring: &Rc<BaseRing>) -> Value {
        let own = self.ring_attributes.iter().find(|(other, _)| other.as_ptr() == Rc::as_ptr(ring));
        let attributes = own.map(|(_, attributes)| attributes.clone()).unwrap_or_default();
        Value::Annotated(Rc::new(Annotated {
            value: Value::Ring(ring.clone()),
            attributes,
            mark: None,
        }))
    }

    /// Gives a ring the attributes of `annotated`.
    pub(crate) fn keep_attributes(&mut self, ring: &Rc<BaseRing>, annotated: &Value) {
        let is_other =
            |other: &Weak<BaseRing>| other.strong_count() > 0 && other.as_ptr() != Rc::as_ptr(ring);
        self.ring_attributes.retain(|(other, _)| is_other(other));
        if let Value::Annotated(annotated) = annotated {
            self.ring_attributes.push((Rc::downgrade(ring), annotated.attributes.clone()));
        }
    }

    /// `QQ[x,y]`
    pub(super) fn polynomial_ring(
        &mut self,
        field: Option<&Coefficients>,
        variables: &[Expr],
    ) -> Outcome<BaseRing> {
        let Some(field) = field else { refuse!("a ring over the integers") };
        BaseRing::build(
            field.clone(),
            self.variable_names(variables)?,
            &[("dp".to_owned(), Vec::new())],
        )
    }

    fn coefficients(&mut self, written: &Expr) -> Outcome<Coefficients> {
        let (first, parameters) = match written {
            Expr::Group(items) if !items.is_empty() => (&items[0], &items[1..]),
            single => (single, &[][..]),
        };
        if let Expr::Name(symbol) = first {
            match &*self.text(*symbol) {
                "real" | "complex" => refuse!("a ring with floating-point coefficients"),
                "integer" => refuse!("a ring over the integers"),
                _ => {}
            }
        }
        let (value, parameters) = (self.evaluate(first)?, self.variable_names(parameters)?);
        match value.plain() {
            Value::Domain(None) => refuse!("a ring over the integers"),
            Value::Domain(Some(field)) if parameters.is_empty() => Ok(Coefficients::clone(field)),
            Value::Domain(Some(field)) if field.parameters.is_empty() => {
                Ok(Coefficients { parameters, ..Coefficients::clone(field) })
            }
            Value::Ring(ring) if parameters.is_empty() => ring.as_coefficients(),
            Value::Int(size) => {
                let field = Coefficients::declared(*size, parameters)?;
                if i64::from(field.declared_size()) != *size {
                    self.print_line(&format!(
                        "// ** {size} is not a prime, so the characteristic is {}",
                        field.declared_size()
                    ));
                }
                Ok(field)
            }
            other => Err(other.is_not("a characteristic below 2^31")),
        }
    }

    fn variable_names(&mut self, written: &[Expr]) -> Outcome<Vec<String>> {
        let mut names = Vec::new();
        for item in written {
            match item {
                Expr::Group(items) => names.extend(self.variable_names(items)?),
                Expr::Builtin(..) | Expr::Index(..) => {
                    let ring = self.ring()?;
                    for value in self.evaluate_all(std::slice::from_ref(item))? {
                        let Some(index) = ring.as_variable(&*value.to_poly(&ring)?) else {
                            fail!("expected the name of a variable")
                        };
                        names.push(ring.flat.name(index).into_owned());
                    }
                }
                _ => names.extend(
                    self.names(item)?
                        .into_iter()
                        .map(|name| self.text(name).to_string())
                        .collect_vec(),
                ),
            }
        }
        match names.iter().find(|name| name.starts_with(|c: char| c.is_ascii_digit())) {
            Some(name) => fail!("`{name}` cannot be the name of a variable"),
            None => Ok(names),
        }
    }

    fn ordering(&mut self, written: &Expr) -> Outcome<Vec<Written>> {
        let (name, numbers) = match written {
            Expr::Group(blocks) => {
                return blocks.iter().map(|block| self.ordering(block)).flatten_ok().collect();
            }
            Expr::Call(name, numbers) => (&**name, self.evaluate_all(numbers)?),
            name => (name, Vec::new()),
        };
        let Designation::Names(names) = self.designate(name)? else {
            fail!("expected a monomial ordering")
        };
        let numbers = numbers.iter().map(Value::to_ints).flatten_ok().try_collect()?;
        Ok(vec![(names.iter().map(|&name| self.text(name)).join(","), numbers)])
    }
}
