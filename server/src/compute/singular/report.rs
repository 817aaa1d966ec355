//! What the probe has printed in Singular, and the same value in Lasker.

use std::collections::HashMap;

use lasker_interp::{self as interp, Host, Selector, Target};

use crate::answer::notation::is_plain_name;
use crate::compute::cache::digest;
use crate::compute::{Cause, Fault};
use crate::wording::clipped;

/// The texts under each key of `probe.sing`.
#[derive(Default)]
pub(super) struct Report(HashMap<String, Vec<String>>);

/// The declarations need no file.
struct Isolated;

impl Host for Isolated {
    fn print(&mut self, _: &str) {}
}

impl Report {
    pub(super) fn add(&mut self, key: &str, text: &str) {
        self.0.entry(key.into()).or_default().push(text.into());
    }

    fn all(&self, key: &str) -> &[String] {
        self.0.get(key).map_or(&[], Vec::as_slice)
    }

    fn get(&self, key: &str) -> Option<&str> {
        self.all(key).first().map(String::as_str)
    }

    /// Whether it shows already that there will be no value.
    pub(super) fn is_hopeless(&self) -> bool {
        self.get("missing").or(self.get("lacks")).is_some()
    }

    /// Whether it has its last entry: the seed of the random numbers comes first and last.
    pub(super) fn is_complete(&self) -> bool {
        self.all("seed").len() == 2
    }

    /// The target, and a digest of its ring and value. `wanted` is the name that was asked for.
    pub(super) fn read_back(&self, wanted: Option<&str>) -> Result<(Target, String), Fault> {
        let no_target = |message| Err(Fault::new(Cause::NoTarget, message));
        let Some(name) = self.get("name") else {
            return no_target(match wanted {
                Some(name) => format!("the script has no ideal or module `{name}`"),
                None => "the script declares no ideal or module".into(),
            });
        };
        let unsupported = |why: &str| {
            let message = format!("the ring of `{name}` {why}, which the engine does not support");
            Err(Fault::new(Cause::Singular, message))
        };
        if let Some(why) = self.get("lacks") {
            return unsupported(why);
        }
        let mut names = self.all("parameter").iter().chain(self.all("variable"));
        if let Some(odd) = names.find(|name| !is_plain_name(name)) {
            return unsupported(&format!("has a variable named `{}`", clipped(odd, 40)));
        }
        let Some(generators) = self.get("generators") else {
            let kind = self.get("type").unwrap_or_default();
            return no_target(format!("`{name}` has the type `{kind}`, not ideal or module"));
        };
        let evaluate = |ordering: &str| {
            let text = self.ring(ordering) + &self.value(generators);
            let selector = Selector::Named("@@value".into());
            let target = interp::evaluate(&text, &selector, self.get("at"), &mut Isolated)?;
            Ok::<_, interp::Error>((target, digest(&[&text])))
        };
        let mut outcome = evaluate(self.get("ordering").unwrap_or_default());
        // All global orderings give the same ring, and Singular has some that Lasker has not.
        if outcome.is_err() && self.get("global") == Some("1") {
            outcome = evaluate("dp");
        }
        let (mut target, digest) = outcome.map_err(|error| {
            let message = format!("Lasker cannot take `{name}` over from Singular: {error}");
            Fault::new(Cause::Singular, message)
        })?;
        // Between backticks, any string is a name.
        target.name = clipped(name, usize::MAX);
        target.used_random = self.all("seed").first() != self.all("seed").last();
        Ok((target, digest))
    }

    fn ring(&self, ordering: &str) -> String {
        let field = [self.all("field"), self.all("parameter")].concat().join(", ");
        let variables = self.all("variable").join(", ");
        let mut text = format!("ring @@ring = ({field}), ({variables}), ({ordering});\n");
        let nonzero = |key| self.get(key).filter(|text| *text != "0");
        if let Some(minpoly) = nonzero("minpoly") {
            text += &format!("minpoly = {minpoly};\n");
        }
        // The elements of a Galois field are printed as powers of its generator.
        if let Some(relation) = nonzero("vanishes") {
            text += &format!(
                "if ({relation} != 0) {{ ERROR(\"its field has another generator\"); }}\n"
            );
        }
        if let Some(relations) = nonzero("quotient") {
            text += &format!("qring @@quotient = ideal({relations});\n");
        }
        text
    }

    fn value(&self, generators: &str) -> String {
        match self.get("rank") {
            Some(rank) => {
                format!("module @@value = {generators}; attrib(@@value, \"rank\", {rank});")
            }
            None => format!("ideal @@value = {generators};"),
        }
    }
}
