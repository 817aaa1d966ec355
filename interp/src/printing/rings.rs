//! The descriptions of rings and their coefficients.

use std::fmt::Write;

use itertools::Itertools;

use super::Notation;
use crate::algebra::{BaseRing, Block, Coefficients};

/// `QQ` or `ZZ/7`, or with parameters as a declaration has it: `0,a,b`.
pub(crate) fn characteristic_text(coefficients: &Coefficients) -> String {
    match (coefficients.declared_size(), &coefficients.parameters[..]) {
        (0, []) => "QQ".to_owned(),
        (prime, []) => format!("ZZ/{prime}"),
        (size, parameters) => format!("{size},{}", parameters.join(",")),
    }
}

pub(crate) fn ordering_text(ring: &BaseRing) -> String {
    let block = |block: &Block| match &block.weights[..] {
        _ if block.is_component() => block.name.to_owned(),
        [] => format!("{}({})", block.name, block.variables.len()),
        weights => format!("{}({})", block.name, weights.iter().join(",")),
    };
    let bound = ring.wanted_exponent.filter(|&bound| bound != 0xffff);
    ring.blocks.iter().map(block).chain(bound.map(|bound| format!("L({bound})"))).join(",")
}

/// What `string` gives.
pub(crate) fn ring_text(ring: &BaseRing) -> String {
    let (characteristic, variables) =
        (characteristic_text(&ring.coefficients()), ring.variables.join(","));
    format!("({characteristic}),({variables}),({})", ordering_text(ring))
}

/// The minimal polynomial as the system variable shows it.
pub(crate) fn minpoly_text(ring: &BaseRing) -> String {
    let coefficients = ring.coefficients();
    match (&coefficients.galois, &coefficients.minpoly) {
        (Some(field), _) => {
            let terms = field.modulus.iter().enumerate().rev().filter(|(_, c)| **c != 0);
            terms.map(|(power, c)| format!("{c}*{}^{power}", coefficients.parameters[0])).join("+")
        }
        (_, Some(minpoly)) => Notation::of(ring).in_parameters(&ring.in_parameter(minpoly)),
        _ => "0".to_owned(),
    }
}

fn field_description(ring: &BaseRing) -> String {
    let coefficients = ring.coefficients();
    let prime_field = characteristic_text(&Coefficients::prime(ring.field()));
    let parameters = coefficients.parameters.join(", ");
    match &coefficients.galois {
        Some(field) => {
            format!("ZZ/{}[{parameters}]\n//   minpoly        : {}", field.size, minpoly_text(ring))
        }
        None if ring.is_algebraic() => {
            format!("{prime_field}[{parameters}]/{}", minpoly_text(ring))
        }
        None if parameters.is_empty() => prime_field,
        None => format!("{prime_field}({parameters})"),
    }
}

/// What a ring prints as, without the last line end.
pub(super) fn ring_description(ring: &BaseRing, is_current: bool) -> String {
    let mut text = format!("// coefficients: {} considered as a field", field_description(ring));
    _ = write!(text, "\n// number of vars : {}", ring.variable_count());
    for (index, block) in ring.blocks.iter().enumerate() {
        _ = write!(text, "\n//        block {:3} : ordering {}", index + 1, block.name);
        if block.variables.is_empty() {
            continue;
        }
        let names = &ring.variables[block.variables.clone()];

        _ = write!(text, "\n//                  : names    {}", names.join(" "));
        for row in block.weights.chunks(names.len()) {
            let width = names.last().map_or(0, |name| name.len().min(80));
            _ = write!(
                text,
                "\n//                  : weights  {}",
                row.iter().map(|w| format!("{w:>width$}")).join(" ")
            );
        }
    }
    if !ring.quotient.is_empty() {
        text.push_str("\n// quotient ring from ideal");
        text.push_str(if is_current { "" } else { " ..." });
        for (index, relation) in ring.quotient.iter().enumerate().filter(|_| is_current) {
            _ = write!(text, "\n_[{}]={}", index + 1, Notation::of(ring).poly(relation));
        }
    }
    text
}

/// The ring in mathematical notation, such as `ℚ(a)[x, y]/(x*y)`.
pub(crate) fn ring_notation(ring: &BaseRing, spellings: &[String]) -> String {
    let (coefficients, notation) = (ring.coefficients(), Notation::spelled(ring, spellings));
    let (variables, parameters) = spellings.split_at(ring.variable_count());
    let subscript = |number: u32| -> String {
        let digits = number.to_string().into_bytes().into_iter();
        digits.filter_map(|digit| char::from_u32('₀' as u32 + u32::from(digit - b'0'))).collect()
    };
    let size = coefficients.declared_size();
    let mut text = if size == 0 { "ℚ".to_owned() } else { format!("𝔽{}", subscript(size)) };
    let parameters = parameters.join(", ");
    match &coefficients.minpoly {
        _ if coefficients.galois.is_some() || parameters.is_empty() => {}
        Some(minpoly) => {
            text = format!(
                "({text}[{parameters}]/{})",
                notation.in_parameters(&ring.in_parameter(minpoly))
            );
        }
        None => _ = write!(text, "({parameters})"),
    }
    _ = write!(text, "[{}]", variables.join(", "));
    if !ring.quotient.is_empty() {
        _ = write!(
            text,
            "/({})",
            ring.quotient.iter().map(|relation| notation.poly(relation)).join(", ")
        );
    }
    let local =
        (0..ring.variable_count()).filter(|&variable| !ring.flat.order().is_global_in(variable));
    match local.map(|variable| &variables[variable]).join(", ") {
        none if none.is_empty() => text,
        local => format!("{text} localized at ({local})"),
    }
}
