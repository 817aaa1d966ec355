//! From a value that is asked for to the statements that it starts from.

use super::variables::Scope;
use super::{Goal, Slices};
use crate::effects::{Access, Footprint, May};

/// The statements that a goal needs directly, and where its value is looked up.
pub(super) struct Roots {
    pub(super) statements: Vec<usize>,
    /// `None` for the ideal or module that was declared last.
    pub(super) name: Option<String>,
    /// The statement after which it is looked up; `None` for the end.
    pub(super) after: Option<usize>,
}

/// The name that the variables know: `I(` for `I(1)`.
pub(super) fn global_name(name: &str) -> &str {
    name.find('(').map_or(name, |at| &name[..=at])
}

impl Slices {
    pub(super) fn roots(&self, goal: Goal, centre: Option<&str>) -> Option<Roots> {
        let mut roots = match goal {
            Goal::Site(offset) => {
                let place = self.place_at(offset)?;
                let (name, after) = (Some(place.site.name.clone()), Some(place.statement));
                Roots { statements: vec![place.statement], name, after }
            }
            Goal::Statement(start) => {
                let statement = self.within(&(start..start + 1)).next()?;
                Roots { statements: vec![statement], name: None, after: None }
            }
            Goal::Named(name) => self.at_end(name),
            Goal::Last => self.last(),
        };
        if let Some(centre) = centre {
            self.add_centre(centre, &mut roots);
        }
        roots.statements.sort_unstable();
        roots.statements.dedup();
        Some(roots)
    }

    fn at_end(&self, name: &str) -> Roots {
        let mut statements = Vec::new();
        self.variables.read(global_name(name), Scope::Everywhere, &mut statements);
        // Of several variables of one name, the one in the current ring is meant.
        let variable = self.variables.get(global_name(name));
        if variable.is_some_and(|it| !it.is_in_one_ring()) || self.variables.last_unknown.is_some()
        {
            statements.extend(self.ring_choice);
        }
        self.to_the_end(Roots { statements, name: Some(name.to_owned()), after: None })
    }

    fn last(&self) -> Roots {
        let place = self.sites.iter().rfind(|place| place.is_declaration);
        let unseen = self.unseen_ideal.as_ref();
        let unseen =
            unseen.filter(|(statement, _)| place.is_none_or(|it| it.statement <= *statement));
        let (name, scope) = match (unseen, place) {
            (Some((_, Some(name))), _) if !name.ends_with('(') => (&**name, Scope::Everywhere),
            (None, Some(place)) if place.is_top_level => (&*place.site.name, Scope::In(place.ring)),
            (None, Some(place)) => (&*place.site.name, Scope::Everywhere),
            _ => return Roots { statements: self.up_to(None).collect(), name: None, after: None },
        };
        let mut statements = Vec::new();
        self.variables.read(global_name(name), scope, &mut statements);
        self.to_the_end(Roots { statements, name: Some(name.to_owned()), after: None })
    }

    /// A statement that may do anything may also change the value after its last known writer.
    fn to_the_end(&self, mut roots: Roots) -> Roots {
        roots.statements.extend(self.variables.last_unknown);
        roots
    }

    fn up_to(&self, last: Option<usize>) -> impl Iterator<Item = usize> + use<> {
        0..last.map_or(self.statements.len(), |last| last + 1)
    }

    /// Adds what the ideal to localize at needs. It is evaluated where the value is looked up, but
    /// may also be the name of an ideal that the script declares later.
    pub(super) fn add_centre(&self, centre: &str, roots: &mut Roots) {
        let parse = lasker_syntax::parse(&format!("{centre}\n;"));
        let footprint = Footprint::of_top_level(parse.tree().statements());
        let is_earlier = |statement: &usize| roots.after.is_none_or(|after| *statement <= after);
        let mut found = Vec::new();
        let mut needs_all = footprint.may.intersects(May::READ_ANYTHING | May::DO_ANYTHING)
            || !footprint.made.is_empty();
        let in_rings = footprint.read_in_rings.iter().map(|(_, name)| (name, &Access::READ));
        for (name, access) in footprint.names.iter().chain(in_rings) {
            let variable = self.variables.get(name);
            needs_all |= self.procedures.contains(name)
                || access.contains(Access::QUALIFIED)
                || variable.is_some_and(|it| !it.carried.is_empty());
            let writers = variable.into_iter().flat_map(|it| it.statements());
            let (earlier, later): (Vec<_>, Vec<_>) = writers.partition(is_earlier);
            let is_later_ideal = earlier.is_empty() && global_name(centre.trim()) == &**name;
            found.extend(if is_later_ideal { later } else { earlier });
        }
        for state in footprint.uses.iter() {
            found.extend(
                self.changers.get(&state).and_then(|all| all.iter().copied().rfind(is_earlier)),
            );
        }
        if needs_all {
            found.extend(self.up_to(roots.after));
        }
        roots.statements.append(&mut found);
    }
}
