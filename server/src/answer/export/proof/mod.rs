//! A script in which Singular proves an answer, with standard bases and factoring alone.
//!
//! The mathematics is in the `.sing` files beside this one, which are the same for every input. They
//! believe nothing of what is written here: the witnesses, and for an answer that is no decomposition,
//! the decomposition that it follows from.

use lasker_interp::{Evidence, PrintedWitness};

use super::Export;
use super::names::Names;
use super::singular::Script;
use crate::answer::{Content, Subject, source};

const LEMMAS: &str = include_str!("lemmas.sing");
const INTERSECTION: &str = include_str!("intersection.sing");

const OPENING: &str = "\
// ---- The witnesses ----
//
// The first is m. Then each component has a list: u for its prime, the primitive element, u for itself,
// and where R is not S, generators over S for itself and for its prime.

def statedRing = basering;
def ambientRing = withoutRelations();
setring ambientRing;
def polynomialRing = overPrimeField();
setring polynomialRing;
list models;
";

/// What the script declares beside its procedures.
const GLOBALS: [&str; 6] =
    ["openClaims", "statedRing", "ambientRing", "polynomialRing", "models", "witnesses"];

/// Without evidence, the script names the claims that it cannot prove.
pub(crate) fn proof(export: &Export, evidence: Option<&Evidence>) -> String {
    let Script { text, mut names, subject, result } = Script::new(export);
    let (input, centre) =
        evidence.map_or((&[][..], None), |it| (&it.input[..], it.centre.as_ref()));
    let ideal = Subject { is_module: false, rank: 1, ..subject.clone() };
    let (mut declarations, mut lists) = (String::new(), vec![listed(&subject, input, &names)]);
    let mut arguments = vec![format!("\"{}\"", subject.name), subject.name.clone()];
    if !matches!(export.answer.content, Content::Decomposition(_)) {
        let name = names.fresh(&format!("{}_components", source::stem(&subject)));
        declarations += "// The answer follows from this decomposition, which is proved first.\n";
        declarations += &pairs(&subject, &name, input, &names);
        arguments.push(name);
    }
    arguments.push(result);
    let conclusion = match &export.answer.content {
        Content::Decomposition(_) => include_str!("decomposition.sing").to_owned(),
        Content::Primes { are_all, .. } => {
            arguments.push(u8::from(*are_all).to_string());
            include_str!("primes.sing").to_owned()
        }
        Content::Hull(_) => format!("{INTERSECTION}\n{}", include_str!("hull.sing")),
        Content::Localization { .. } => {
            let [name, parts] = ["centre_ideal", "centre_components"].map(|it| names.fresh(it));
            let (generators, witnesses) = centre.map_or((&[][..], &[][..]), |it| (&it.0, &it.1));
            declarations += "// The ideal to localize at, with its decomposition.\n";
            declarations += &source::declaration(&ideal, &name, &names.generators(generators));
            declarations += &format!("\n{}", pairs(&ideal, &parts, witnesses, &names));
            lists.push(listed(&ideal, witnesses, &names));
            arguments.extend([name, parts]);
            format!("{INTERSECTION}\n{}", include_str!("localization.sing"))
        }
    };
    let code = format!("{LEMMAS}\n{conclusion}\n{OPENING}");
    let own = Renaming::new(&code, &mut names);
    let minpoly = export.input.minpoly.as_ref().map_or("0".into(), |it| names.generator(it));
    let [witnesses, back, call] =
        ["list witnesses", "setring statedRing;", "proveAnswer"].map(|it| own.apply(it));
    format!(
        "{text}// Checks\n{}{witnesses} = list(poly({minpoly}),\n{});\n{back}\n{declarations}\n{call}({});\nquit;\n",
        own.apply(&code),
        lists.join(",\n"),
        arguments.join(", "),
    )
}

fn pairs(subject: &Subject, name: &str, witnesses: &[PrintedWitness], names: &Names) -> String {
    let pair = |it: &PrintedWitness| {
        source::pair(subject, &names.generators(&it.primary), &names.generators(&it.prime))
    };
    source::list(name, &witnesses.iter().map(pair).collect::<Vec<_>>()) + "\n"
}

fn listed(subject: &Subject, witnesses: &[PrintedWitness], names: &Names) -> String {
    let ideal = |generators: &[String]| source::ideal(&names.generators(generators));
    let entry = |witness: &PrintedWitness| {
        let primitive = witness.primitive.as_ref().map(|(subspace, element, equation)| {
            let [element, equation] = [element, equation].map(|it| names.generator(it));
            format!("{}, poly({element}), poly({equation})", ideal(subspace))
        });
        let mut text = format!(
            "\n  list({}, list({}), {}",
            ideal(&witness.free_modulo_prime),
            primitive.unwrap_or_default(),
            ideal(&witness.free_modulo_primary)
        );
        if let Some((primary, prime)) = &witness.models {
            let primary = source::submodule(subject, &names.generators(primary), "    ");
            text += &format!(",\n    {primary},\n    {}", ideal(prime));
        }
        text + ")"
    };
    format!("list({})", witnesses.iter().map(entry).collect::<Vec<_>>().join(","))
}

/// Other names for the script's own globals, where the input has taken them.
struct Renaming(Vec<(String, String)>);

impl Renaming {
    fn new(code: &str, names: &mut Names) -> Self {
        let procedures =
            code.lines().filter_map(|line| line.strip_prefix("proc ")?.split('(').next());
        Self(procedures.chain(GLOBALS).map(|name| (name.to_owned(), names.fresh(name))).collect())
    }

    fn apply(&self, code: &str) -> String {
        let is_separator = |c: char| !c.is_ascii_alphanumeric();
        let renamed = |piece: &str| {
            let word = piece.trim_end_matches(is_separator);
            let new = self.0.iter().find(|(old, _)| old == word).map_or(word, |(_, new)| new);
            [new, &piece[word.len()..]].concat()
        };
        code.split_inclusive(is_separator).map(renamed).collect()
    }
}
