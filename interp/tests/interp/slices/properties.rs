//! On random projects, a slice gives the value of the whole run, and a key stands for one value.

use std::collections::HashMap;

use fastrand::Rng;
use lasker_analysis::slices::{Goal, Key, Need};
use lasker_interp::{STACK_SIZE, Selector, Session, evaluate, slices_on};

use super::projects::Project;

/// Runs `check` on each project. `LASKER_SEEDS=first..end` tries others.
fn for_projects(count: u64, check: impl Fn(&Project, &mut Rng) + Sync) {
    let chosen = std::env::var("LASKER_SEEDS").ok().and_then(|seeds| {
        let (first, end) = seeds.split_once("..")?;
        Some(first.parse().ok()?..end.parse().ok()?)
    });
    let run = || {
        for seed in chosen.unwrap_or(0..count) {
            println!("seed {seed}");
            let mut rng = Rng::with_seed(seed);
            check(&Project::random(&mut rng), &mut rng);
        }
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, run).unwrap();
    });
}

/// A script that declares only the value that `name` has after `text`, in the current ring. No
/// slice has a part in this.
fn value_after(project: &Project, text: &str, name: &str) -> Option<String> {
    let mut host = project.clone();
    let mut session = Session::new(&mut host);
    session.run(text).ok()?;
    let output = session.capture(&format!(
        "short = 0; \"ring r = \" + string(basering) + \";\"; typeof({name}) + \" V = \" + string({name}) + \";\"; \
         \"minpoly = \" + string(minpoly) + \";\"; \"qring q = \" + string(ideal(basering)) + \";\";"
    ));
    let [ring, value, minpoly, quotient] = output.text.lines().collect::<Vec<_>>()[..] else {
        return None;
    };
    let quotient = if quotient == "qring q = 0;" { "" } else { quotient };
    value.starts_with("ideal").then(|| format!("{ring} {minpoly} {quotient} {value}"))
}

fn fingerprint(project: &Project, text: &str, selector: &Selector) -> Result<String, String> {
    let target = evaluate(text, selector, None, &mut project.clone());
    target.map(|target| target.fingerprint()).map_err(|error| error.to_string())
}

/// Each site's offset and key, with its value in the whole run.
fn sites(project: &Project) -> Vec<(usize, Key, String)> {
    let text = project.text();
    let slices = slices_on(&lasker_syntax::parse(&text), &mut project.clone());
    let valued = slices.sites().filter_map(|site| {
        let value = value_after(project, &text[..site.statement_range.end], &site.name)?;
        let offset = site.name_range.start;
        Some((offset, slices.key(Goal::Site(offset), None)?, value))
    });
    valued.collect()
}

fn listing(project: &Project) -> String {
    let [own, other] = project.libraries.each_ref().map(|procedures| procedures.join("\n"));
    let (included, script) = (project.included.join("\n"), project.text());
    format!(
        "// own.lib\n{own}\n// other.lib\n{other}\n// part.sing\n{included}\n// script\n{script}"
    )
}

#[test]
fn every_site_has_the_value_of_the_whole_run() {
    for_projects(80, |project, _| {
        let text = project.text();
        let at_sites =
            sites(project).into_iter().map(|(offset, _, value)| (Selector::At(offset), value));
        let at_end = ["I", "M", "J"].into_iter().filter_map(|name| {
            Some((Selector::Named(name.to_owned()), value_after(project, &text, name)?))
        });
        for (selector, value) in at_sites.chain(at_end) {
            let expected = fingerprint(project, &value, &Selector::Last).unwrap();
            let slice = || {
                let slices = slices_on(&lasker_syntax::parse(&text), &mut project.clone());
                let statements = slices.slice(selector.goal(), None).unwrap().statements;
                statements
                    .into_iter()
                    .map(|(it, need)| format!("{need:?}: {}\n", &text[it]))
                    .collect::<String>()
            };
            let found = fingerprint(project, &text, &selector);
            assert_eq!(
                found,
                Ok(expected),
                "{selector:?} in\n{}// slice\n{}",
                listing(project),
                slice()
            );
        }
    });
}

#[test]
fn no_result_is_stale_after_an_edit() {
    for_projects(25, |project, rng| {
        let known: HashMap<_, _> =
            sites(project).into_iter().map(|(_, key, value)| (key, value)).collect();
        for edited in (0..6).filter_map(|_| project.edited(rng)) {
            for (offset, key, value) in sites(&edited) {
                let is_current = known.get(&key).is_none_or(|old| *old == value);
                assert!(
                    is_current,
                    "at {offset} in\n{}\nwhich was\n{}",
                    listing(&edited),
                    listing(project)
                );
            }
        }
    });
}

#[test]
fn a_cell_prints_what_it_prints_in_the_whole_run() {
    for_projects(25, |project, _| {
        let cell = "n; k; f; M; defined(J); printlevel;";
        let text = project.text() + cell;
        let slices = slices_on(&lasker_syntax::parse(&text), &mut project.clone());
        let needed = slices.needed_by(text.len() - cell.len()..text.len());
        let printed = |before: &str| {
            let mut host = project.clone();
            let mut session = Session::new(&mut host);
            session.run(before).ok().map(|()| session.capture(cell).text)
        };
        let slice: String = needed.into_iter().map(|range| format!("{}\n", &text[range])).collect();
        assert_eq!(
            printed(&slice),
            printed(&project.text()),
            "{}// slice\n{slice}",
            listing(project)
        );
    });
}

/// The tests above would pass with slices that leave nothing out, or on values that nothing changes.
#[test]
fn slices_are_small_and_notice_a_dropped_statement() {
    let tally = std::sync::Mutex::new([0; 4]);
    for_projects(20, |project, rng| {
        let text = project.text();
        let slices = slices_on(&lasker_syntax::parse(&text), &mut project.clone());
        for (offset, _, value) in sites(project) {
            let slice = slices.slice(Goal::Site(offset), None).unwrap();
            if slice.statements.iter().any(|(_, need)| *need == Need::Unknown) {
                continue;
            }
            let mut kept: Vec<_> =
                slice.statements.iter().filter(|it| it.1 != Need::IfCodeChanged).collect();
            let [in_slices, before_sites, dropped, noticed] = &mut *tally.lock().unwrap();
            *in_slices += kept.len();
            *before_sites +=
                lasker_syntax::parse(&text[..slice.after.unwrap()]).tree().statements().count();
            kept.remove(rng.usize(..kept.len() - 1));
            let rest: String =
                kept.iter().map(|(range, _)| format!("{}\n", &text[range.clone()])).collect();
            *dropped += 1;
            *noticed +=
                usize::from(value_after(project, &rest, &slice.name.unwrap()) != Some(value));
        }
    });
    let [in_slices, before_sites, dropped, noticed] = tally.into_inner().unwrap();
    assert!(10 * in_slices < 7 * before_sites, "{in_slices} of {before_sites} statements are run");
    assert!(2 * noticed > dropped, "{noticed} of {dropped} dropped statements are noticed");
}
