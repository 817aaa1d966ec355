//! A script for Macaulay2.

use super::names::{Names, flattened};
use super::{Export, entries};
use crate::answer::input::Input;

/// Macaulay2 protects thousands of words, but no letter with indices and none that ends in a prime.
fn legal(name: &str) -> String {
    let stem = name.trim_end_matches(|c: char| !c.is_ascii_alphabetic());
    flattened(name, "v") + if stem.len() > 1 { "'" } else { "" }
}

pub(crate) fn macaulay2(export: &Export) -> Result<String, String> {
    let Export { subject, input, .. } = *export;
    let is_local = export.is_local("Macaulay2")?;
    let mut names = Names::new(input, legal, '\'');
    let name = names.fresh(&subject.name);
    let ring = names.fresh("R");
    let word = export.suffix();
    let result = format!("{}{}{}", name.replace('\'', ""), word[..1].to_uppercase(), &word[1..]);

    let mut text = export.comments("--", &names);
    let variables = names.generators(&input.variables).join(", ");
    text += &format!("{ring} = {}[{variables}];\n", field(input, &names));
    if !input.relations.is_empty() {
        let relations = names.generators(&input.relations).join(", ");
        text += &format!("{ring} = {ring} / ideal({relations});\n");
    }
    if is_local {
        text += &format!(
            "needsPackage \"LocalRings\";\n{ring} = localRing({ring}, ideal vars {ring});\n"
        );
    }
    let ideal = |generators: &[String]| match generators {
        [] => format!("ideal(0_{ring})"),
        _ => format!("ideal matrix({ring}, {{{{{}}}}})", names.generators(generators).join(", ")),
    };
    let submodule = |generators: &[String]| {
        let columns = names.generators(generators);
        let columns: Vec<_> = columns.iter().map(|it| format!("{{{}}}", entries(it))).collect();
        match (subject.is_module, subject.rank) {
            (false, _) => ideal(generators),
            (true, rank) if columns.is_empty() => format!("image map({ring}^{rank}, {ring}^0, 0)"),
            (true, _) => format!("image matrix({ring}, transpose {{{}}})", columns.join(", ")),
        }
    };
    let found = export.answer_with(['{', '}'], ideal, submodule);
    Ok(format!("{text}{name} = {};\n{result} = {found};\n", submodule(&input.generators)))
}

fn field(input: &Input, names: &Names) -> String {
    let prime_field = match input.characteristic {
        0 => "QQ".into(),
        prime => format!("(ZZ/{prime})"),
    };
    let parameters = names.generators(&input.parameters).join(", ");
    match &input.minpoly {
        _ if parameters.is_empty() => prime_field,
        None => format!("(frac({prime_field}[{parameters}]))"),
        Some(minpoly) => {
            format!("(toField({prime_field}[{parameters}] / ({})))", names.generator(minpoly))
        }
    }
}
