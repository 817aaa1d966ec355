//! A script for Sage. It needs no preparser, so it is also Python after `from sage.all import *`.

use super::names::{Names, flattened};
use super::{Export, entries};
use crate::answer::input::Input;

/// Python's keywords, and the names that the script or the preparser uses.
const RESERVED: &str = "False None True and as assert async await break class continue def del elif \
    else except finally for from global if import in is lambda nonlocal not or pass raise return try \
    while with yield GF Integer NumberField PolynomialRing QQ matrix";

fn legal(name: &str) -> String {
    let name = flattened(name, "_");
    if RESERVED.split(' ').any(|word| word == name) { name + "_" } else { name }
}

/// With Python's power, and with fractions that do not turn into floating point.
fn python(generator: &str) -> String {
    let mut text = String::new();
    for piece in generator.split_inclusive(|c: char| !c.is_ascii_alphanumeric() && c != '_') {
        match piece.strip_suffix('/') {
            Some(number)
                if number.starts_with(|c: char| c.is_ascii_digit()) && !text.ends_with('^') =>
            {
                text += &format!("Integer({number})/");
            }
            _ => text += piece,
        }
    }
    text.replace('^', "**")
}

pub(crate) fn sage(export: &Export) -> Result<String, String> {
    let Export { subject, input, .. } = *export;
    let order = if export.is_local("Sage")? { ", order=\"negdegrevlex\"" } else { "" };
    let mut names = Names::new(input, legal, '_');
    let name = names.fresh(&subject.name);
    let result = names.fresh(&format!("{name}_{}", export.suffix()));
    let [field, ring] = ["K", "R"].map(|name| names.fresh(name));
    let listed = |generators: &[String]| python(&names.generators(generators).join(", "));

    let mut text = export.comments("#", &names);
    if subject.is_module {
        text += "# A module is a matrix whose columns generate it.\n";
    }
    text += &declare_field(input, &field, &names);
    let variables = listed(&input.variables);
    // With their number, one variable gets the same kind of ring as several.
    text += &format!(
        "{ring} = PolynomialRing({field}, {}, \"{variables}\"{order})\n",
        input.variables.len()
    );
    text += &generators_of(&ring, &variables);
    if !input.relations.is_empty() {
        let relations = listed(&input.relations);
        text +=
            &format!("{ring} = {ring}.quotient({ring}.ideal([{relations}]), \"{variables}\")\n");
        text += &generators_of(&ring, &variables);
    }
    let ideal = |generators: &[String]| format!("{ring}.ideal([{}])", listed(generators));
    let submodule = |generators: &[String]| match subject.is_module {
        false => ideal(generators),
        true => {
            let rows = names.generators(generators);
            let rows: Vec<_> =
                rows.iter().map(|row| format!("[{}]", python(entries(row)))).collect();
            format!(
                "matrix({ring}, {}, {}, [{}]).transpose()",
                rows.len(),
                subject.rank,
                rows.join(", ")
            )
        }
    };
    let found = export.answer_with(['[', ']'], ideal, submodule);
    Ok(format!("{text}{name} = {}\n{result} = {found}\n", submodule(&input.generators)))
}

fn generators_of(ring: &str, names: &str) -> String {
    format!("[{names}] = {ring}.gens()\n")
}

fn declare_field(input: &Input, field: &str, names: &Names) -> String {
    let prime_field = match input.characteristic {
        0 => "QQ".into(),
        prime => format!("GF({prime})"),
    };
    let parameters = names.generators(&input.parameters).join(", ");
    let polynomials = format!("PolynomialRing({prime_field}, \"{parameters}\")");
    let declaration = match input.minpoly.as_ref().map(|it| python(&names.generator(it))) {
        _ if parameters.is_empty() => return format!("{field} = {prime_field}\n"),
        None => format!("{field} = {polynomials}.fraction_field()"),
        Some(minpoly) => {
            let extension = match input.characteristic {
                0 => format!("NumberField({minpoly}, \"{parameters}\")"),
                prime => format!(
                    "GF({prime}**({minpoly}).degree(), \"{parameters}\", modulus=({minpoly}).monic())"
                ),
            };
            format!("{parameters} = {polynomials}.gen()\n{field} = {extension}")
        }
    };
    format!("{declaration}\n{}", generators_of(field, &parameters))
}
