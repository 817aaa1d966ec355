//! `attrib` and `killattrib`.

use std::rc::Rc;

use super::{Native, NativeCall, untyped};
use crate::algebra::{BaseRing, Element, checked_size};
use crate::code::Expr;
use crate::error::{Outcome, fail, refuse};
use crate::values::Value;

pub(super) const NATIVES: &[Native] = &[untyped("attrib", attrib), untyped("killattrib", kill)];

const OF_RINGS: [&str; 7] =
    ["cf_class", "cf_class_Zp", "cf_class_QQ", "global", "maxExp", "ring_cf", "isLetterplaceRing"];

fn attrib(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    if let Value::Ring(ring) = call.value(0)? {
        // They belong to the ring, under whichever name it is reached.
        let ring = ring.clone();
        let mut annotated = call.machine.with_attributes(&ring);
        if call.count() > 2 {
            set(&mut annotated, call.text(1)?, call.values[2].clone())?;
            call.machine.keep_attributes(&ring, &annotated);
            return Ok(Value::None);
        }
        call.values[0] = annotated;
    }
    match call.count() {
        1 => {
            let text = listing(&call.values[0]);
            call.machine.print_line(&text);
            Ok(Value::None)
        }
        2 => Ok(get(&call.values[0], call.text(1)?)),
        _ => {
            let (name, attribute) =
                (call.text(1)?.to_owned(), call.machine.observed(call.values[2].clone()));
            change(call, |value| set(value, &name, attribute))
        }
    }
}

/// Changes the variable that the first argument is. Any other value is gone after the call anyway.
pub(super) fn change(
    call: &mut NativeCall<'_, '_>,
    change: impl FnOnce(&mut Value) -> Outcome<()>,
) -> Outcome<Value> {
    fn is_place(expression: &Expr) -> bool {
        match expression {
            Expr::Index(base, _) | Expr::Member(base, _) => is_place(base),
            Expr::Call(base, indices) => {
                is_place(base)
                    && matches!(indices[..], [Expr::Name(_) | Expr::Constant(_) | Expr::Chain(..)])
            }
            other => matches!(other, Expr::Name(_) | Expr::Backtick(_) | Expr::Path(..)),
        }
    }
    let target = call.expression(0)?;
    call.values[0] = Value::None;
    if let Some([place]) =
        is_place(target).then(|| call.machine.places(target).ok()).flatten().as_deref()
        && call.machine.binding(place.name).is_some()
    {
        // An entry of a resolution cannot be changed, and has the attributes that it needs.
        let is_resolution = call
            .machine
            .binding(place.name)
            .is_some_and(|b| matches!(b.value.plain(), Value::Resolution(_)));
        if !is_resolution || place.path.is_empty() {
            call.machine.update(place.name, &place.path, |value, _| change(value))?;
        }
    }
    Ok(Value::None)
}

fn listing(value: &Value) -> String {
    let mut lines = Vec::new();
    match value.plain() {
        Value::Ring(_) => lines.extend(OF_RINGS.map(|name| format!("attr:{name}, type int"))),
        Value::Ideal(generators) | Value::Module(generators) => {
            lines.extend(generators.is_standard.then(|| "attr:isSB, type int".to_owned()));
            lines.extend(
                generators.weights.as_ref().map(|_| "attr:isHomog, type intvec ".to_owned()),
            );
        }
        _ => {}
    }
    if let Value::Annotated(annotated) = value {
        lines.extend(
            annotated
                .attributes
                .iter()
                .map(|(name, value)| format!("attr:{name}, type {} ", value.type_name())),
        );
    }
    if lines.is_empty() { "no attributes".to_owned() } else { lines.join("\n") }
}

fn get(value: &Value, name: &str) -> Value {
    match (value.plain(), name) {
        (Value::Ideal(generators) | Value::Module(generators), "isSB") => {
            generators.is_standard.into()
        }
        (Value::Ideal(generators) | Value::Module(generators), "isHomog") => {
            generators.weights.clone().map_or_else(|| "".into(), Value::int_vector)
        }
        (Value::Resolution(resolution), "isHomog") => {
            resolution.maps[0].weights.clone().map_or_else(|| "".into(), Value::int_vector)
        }
        (Value::Module(module), "rank") => module.rank.into(),
        (Value::Ring(ring), _) if OF_RINGS.contains(&name) => of_ring(ring, name).into(),
        (_, "isSB" | "qringNF") => value.attribute(name).cloned().unwrap_or(Value::Int(0)),
        _ => value.attribute(name).cloned().unwrap_or_else(|| "".into()),
    }
}

fn of_ring(ring: &BaseRing, name: &str) -> i64 {
    let class = match ring.parameter_count() {
        0 if ring.field().characteristic() > 0 => 1,
        0 => 2,
        _ if ring.galois().is_some() => 4,
        _ if ring.is_algebraic() => 7,
        _ => 8,
    };
    match name {
        "cf_class" => class,
        "cf_class_Zp" => (class == 1).into(),
        "cf_class_QQ" => (class == 2).into(),
        "global" => ring.is_global().into(),
        "maxExp" => largest_exponent(ring),
        _ => 0,
    }
}

/// What Singular has room for: it packs exponents into 64-bit words, and widens them for as long as
/// that takes no further word.
fn largest_exponent(ring: &BaseRing) -> i64 {
    let wanted = ring.wanted_exponent.unwrap_or(0xffff);
    let words = |bits: usize| ring.variable_count().div_ceil(64 / bits);
    let largest = |bits: usize| i64::MAX >> (63 - bits);
    let widths = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 16, 20, 32, 63].into_iter();
    let enough = widths.clone().find(|&bits| largest(bits) >= wanted).unwrap_or(63);
    largest(widths.filter(|&bits| words(bits) == words(enough)).max().unwrap_or(enough))
}

fn set(value: &mut Value, name: &str, attribute: Value) -> Outcome<()> {
    match (value.plain_mut(), name) {
        (Value::Ideal(generators) | Value::Module(generators), "isSB") => {
            Rc::make_mut(generators).is_standard = attribute.as_int()? != 0
        }
        (Value::Ideal(generators) | Value::Module(generators), "isHomog") => {
            Rc::make_mut(generators).weights = attribute.to_ints().ok()
        }
        (Value::Module(module), "rank") => {
            let (module, wanted) =
                (Rc::make_mut(module), checked_size(attribute.as_int()?.max(0))?);
            // The attributes stay, but the engine's basis was one of the old rank.
            let (is_standard, weights) = (module.is_standard, module.weights.take());
            module.forget();
            module.is_standard = is_standard;
            module.weights = weights;
            module.rank = module.items.iter().map(Element::rank).fold(wanted, usize::max);
        }
        (Value::Ring(_), "isLetterplaceRing") => {
            refuse!("a non-commutative ring (`isLetterplaceRing`)")
        }
        (Value::Ring(_), "isSB" | "isHomog" | "rank") => {
            refuse!("the attribute `{name}` on a ring")
        }
        (Value::Ring(_), _) if OF_RINGS.contains(&name) => {
            fail!("the attribute `{name}` of a ring cannot be set")
        }
        _ => *value = std::mem::take(value).with_attribute(name, attribute),
    }
    Ok(())
}

fn kill(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    call.value(0)?;
    let only = call.values.get(1).map(|name| name.as_str().map(str::to_owned)).transpose()?;
    let is_killed = |name: &str| only.as_deref().is_none_or(|only| only == name);
    let remove = |value: &mut Value| {
        if let Value::Ideal(generators) | Value::Module(generators) = value.plain_mut() {
            let generators = Rc::make_mut(generators);
            generators.is_standard &= !is_killed("isSB");
            generators.weights.take_if(|_| is_killed("isHomog"));
        }
        if let Value::Annotated(annotated) = value {
            Rc::make_mut(annotated).attributes.retain(|(name, _)| !is_killed(name));
        }
        Ok(())
    };
    let Ok(ring) = call.value(0)?.as_ring() else { return change(call, remove) };
    let mut annotated = call.machine.with_attributes(&ring);
    remove(&mut annotated)?;
    call.machine.keep_attributes(&ring, &annotated);
    Ok(Value::None)
}
