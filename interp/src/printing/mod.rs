//! The texts of values: what a statement shows, and what `string` and `print` give.

mod brief;
mod elements;
mod rings;
mod spellings;
mod tables;

use std::rc::Rc;

use itertools::Itertools;

pub use brief::Brief;
pub(crate) use brief::Briefer;
pub(crate) use elements::Notation;
pub(crate) use rings::{
    characteristic_text, minpoly_text, ordering_text, ring_notation, ring_text,
};
pub(crate) use spellings::spellings;
pub(crate) use tables::betti_table;

use crate::algebra::{BaseRing, Element, Grid};
use crate::code::Body;
use crate::values::{Record, Type, Value};

/// Writes values of the current ring. No text has a last line end.
#[derive(Clone, Copy)]
pub(crate) struct Printer<'a> {
    pub ring: Option<&'a BaseRing>,
    pub ring_name: &'a str,
    pub package_names: &'a [Rc<str>],
    pub page_width: i64,
}

impl Printer<'_> {
    fn is_current(self, ring: &BaseRing) -> bool {
        self.ring.is_some_and(|current| std::ptr::eq(current, ring))
    }

    fn element(self, element: &Element, is_vector: bool) -> String {
        let Some(notation) = self.ring.map(Notation::of) else { return "?".to_owned() };
        if is_vector { notation.vector(element) } else { notation.poly(element) }
    }

    /// The texts of the generators or entries of a value that has some.
    fn parts(self, value: &Value) -> Vec<String> {
        let (items, are_vectors) = match value {
            Value::Ideal(ideal) => (&ideal.items, false),
            Value::Module(module) => (&module.items, true),
            Value::Map(map) => (&map.images, false),
            Value::Matrix(matrix) | Value::SparseMatrix(matrix) => (&matrix.entries, false),
            _ => return Vec::new(),
        };
        items.iter().map(|item| self.element(item, are_vectors)).collect()
    }

    /// What the statement `name;` shows.
    pub(crate) fn shown(self, value: &Value, name: &str) -> String {
        self.indented(value, name, 0)
    }

    fn indented(self, value: &Value, name: &str, depth: usize) -> String {
        let (value, margin) = (value.plain(), " ".repeat(3 * depth));
        let text = match value {
            Value::Ideal(_) | Value::Module(_) | Value::Map(_) => {
                let parts = self.parts(value).into_iter().enumerate();
                return parts
                    .map(|(i, part)| format!("{margin}{name}[{}]={part}", i + 1))
                    .join("\n");
            }
            Value::SparseMatrix(_) if self.ring.is_some() => {
                return self.printed(value, name);
            }
            Value::Matrix(matrix) => {
                let cells =
                    (1..=matrix.rows).cartesian_product(1..=matrix.columns).zip(self.parts(value));
                return cells
                    .map(|((i, j), part)| format!("{margin}{name}[{i},{j}]={part}"))
                    .join("\n");
            }
            Value::List(items) if items.is_empty() => "empty list".to_owned(),
            Value::List(items) => {
                let filled =
                    items.iter().enumerate().filter(|(_, item)| !matches!(item, Value::None));
                let item = |(i, item)| {
                    format!("{margin}[{}]:\n{}", i + 1, self.indented(item, "_", depth + 1))
                };
                return filled.map(item).join("\n");
            }
            Value::IntMat(matrix) => tables::int_rows(matrix, &format!(",\n{margin}")),
            Value::BigIntMat(matrix) => return tables::right_aligned(matrix),
            Value::BigIntVec(entries) => return entries.iter().join(","),
            Value::Domain(_) | Value::Number(_) => return self.string(value),
            Value::Ring(ring) => rings::ring_description(ring, self.is_current(ring)),
            Value::Resolution(resolution) => tables::resolution_diagram(resolution, self.ring_name),
            Value::Proc(procedure) => {
                let library = match &procedure.body {
                    Body::Script { source, .. } => source.library.as_deref().unwrap_or(""),
                    _ => "",
                };
                let name = &procedure.name;
                format!(
                    "// libname  : {library}\n{margin}// procname : {name}\n{margin}// type     : singular"
                )
            }
            other => self.string(other),
        };
        margin + &text
    }

    /// What `string` gives.
    pub(crate) fn string(self, value: &Value) -> String {
        self.joined(value, ",", false)
    }

    /// The text with `separator` between parts, and if `is_typed` inside casts that rebuild it.
    pub(crate) fn joined(self, value: &Value, separator: &str, is_typed: bool) -> String {
        let value = value.plain();
        if value.kind() == Type::SMatrix
            && let Ok(columns) = value.convert(Type::Module, self.ring)
        {
            return self.joined(&columns, separator, is_typed);
        }
        let text = match value {
            Value::None => String::new(),
            Value::Int(int) => int.to_string(),
            Value::BigInt(integer) => integer.to_string(),
            Value::String(text) => text.to_string(),
            Value::Link(link) => link.text.clone(),
            Value::IntVec(entries) => entries.iter().join(","),
            Value::IntMat(matrix) => tables::int_rows(matrix, separator),
            Value::BigIntVec(entries) => entries.iter().join(", "),
            Value::BigIntMat(matrix) => matrix.entries.iter().join(", "),
            Value::Number(poly) | Value::Poly(poly) => self.element(poly, false),
            Value::Vector(vector) => self.element(vector, true),
            Value::List(_) | Value::Resolution(_) => {
                let items = value.to_list().unwrap_or_default();
                let texts = items.iter().map(|item| self.joined(item, separator, is_typed));
                texts.filter(|text| !text.is_empty()).join(separator)
            }
            Value::Ring(ring) => ring_text(ring),
            Value::Domain(field) => {
                field.as_deref().map_or_else(|| "ZZ".to_owned(), characteristic_text)
            }
            Value::Proc(procedure) => match &procedure.body {
                Body::Script { source, range, .. } => {
                    source.text.get(range.clone()).unwrap_or("").to_owned()
                }
                _ => String::new(),
            },
            Value::Package(package) => self.package_names[package.0].to_string(),
            Value::Record(record) => self.record(record),
            _ => self.parts(value).join(separator),
        };
        match value {
            _ if !is_typed => text,
            Value::None | Value::Record(_) => text,
            Value::Map(_) => format!("ideal({text})"),
            Value::BigIntMat(matrix) => {
                format!("bigintmat(bigintvec({text}),{},{})", matrix.rows, matrix.columns)
            }
            Value::String(_) | Value::Ring(_) => format!("\"{text}\""),
            Value::IntMat(matrix) => {
                format!("intmat(intvec({text}),{},{})", matrix.rows, matrix.columns)
            }
            Value::Matrix(matrix) => {
                format!("matrix(ideal({text}),{},{})", matrix.rows, matrix.columns)
            }
            _ => format!("{}({text})", value.type_name()),
        }
    }

    fn record(self, record: &Record) -> String {
        let mut lines = Vec::new();
        for ((name, kind), (value, owner)) in record.kind.members.iter().zip(&record.members).rev()
        {
            let is_visible = match owner {
                Some(owner) => self.is_current(owner),
                None => !matches!(value, Value::None),
            };
            lines.push(match is_visible.then(|| self.string(value)) {
                Some(text)
                    if text.len() <= 80 && !text.contains('\n') && value.kind() != Type::List =>
                {
                    format!("{name}={text}")
                }
                Some(_) => format!("{name}=<{}>", value.type_name()),
                None if kind == "ring" => format!("{name}=undefined"),
                None => format!("{name}=<{kind}>"),
            });
        }
        lines.join("\n")
    }

    /// What `print` gives.
    pub(crate) fn printed(self, value: &Value, name: &str) -> String {
        match (value.plain(), self.ring) {
            (Value::IntVec(entries), _) => entries.iter().join(",\n") + " ",
            (Value::IntMat(matrix), _) => {
                let row = |i| matrix.row(i).iter().map(|entry| format!(" {entry:5}")).join("");
                (0..matrix.rows).map(row).join("\n")
            }
            (Value::Vector(vector), Some(ring)) => {
                Notation::of(ring).bracketed(vector, vector.rank())
            }
            (ideal @ Value::Ideal(_), _) => self.parts(ideal).join(",\n"),
            (Value::Matrix(_) | Value::SparseMatrix(_) | Value::Module(_), Some(ring)) => {
                let Ok(matrix) = value.to_matrix(ring) else { return self.shown(value, name) };
                let entries: Grid<String> = matrix.map(|entry| Notation::of(ring).poly(entry));
                tables::aligned(&entries, name, self.page_width.clamp(1, 1 << 15) as usize)
            }
            (Value::Resolution(_), _) => {
                self.shown(&Value::List(value.to_list().unwrap_or_default()), name)
            }
            (Value::Ring(ring), _) => {
                let kind = match (ring.is_global(), ring.is_local()) {
                    (true, _) => "global",
                    (_, true) => "local",
                    _ => "mixed",
                };
                format!(
                    "polynomial ring, over a field, {kind} ordering\n{}",
                    self.shown(value, name)
                )
            }
            _ => self.shown(value, name),
        }
    }

    /// What `type` shows.
    pub(crate) fn described(self, value: &Value, name: &str) -> String {
        let (heading, text) =
            (format!("// {name} {} ", value.type_name()), self.shown(value, name));
        match value.plain() {
            Value::Module(module) => format!("{heading}, rk {}\n{text}", module.rank),
            Value::Matrix(matrix) => format!("{heading} {}\n{text}", matrix.shape()),
            Value::IntMat(matrix) => format!("{heading} {}\n{text}", matrix.shape()),
            Value::List(items) => format!("{heading}, size {}\n{text}", items.len()),
            Value::Map(map) => format!("{heading} from {}\n{text}", map.source_name),
            Value::Ideal(_) | Value::Ring(_) | Value::Proc(_) => format!("{heading}\n{text}"),
            _ => heading + &text,
        }
    }
}
