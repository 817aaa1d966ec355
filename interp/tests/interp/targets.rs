//! Decompositions, hulls and localizations in every kind of ring. The primes agree with Singular's.

use lasker_interp::{
    Certificate, Context, ErrorKind, Method, Selector, Sighting, Target, evaluate,
};

use crate::Recorder;

fn target(script: &str, at: Option<&str>) -> Target {
    evaluate(script, &Selector::Last, at, &mut Recorder::default()).unwrap()
}

#[track_caller]
fn assert_primes(script: &str, expected: &[&str]) {
    let target = target(script, None);
    for method in [Method::Auto, Method::Ehv] {
        let decomposition = target.decompose(method).unwrap();
        let mut primes: Vec<_> =
            decomposition.components.iter().map(|component| component.prime.join(",")).collect();
        primes.sort();
        assert_eq!(primes, expected);
        assert_eq!(target.certify(&decomposition), Certificate::Certified);
    }
}

#[test]
fn a_run_that_starts_from_what_a_lookout_saw_gives_the_same_answer() {
    for script in [
        "ring r = 0, (x(1..3)), dp; ideal I = x(1)^2 * x(2), 1/3 * x(1) * x(3)^2 - x(1) * x(2);",
        "ring r = (7, t), (v1, v0), lp; ideal I = (v0 - 1/t) * v1^2, (v0 - 1/t)^2 * v1;",
        "ring r = (0, a), (x, y), ds; minpoly = a2 + 1; module M = [x2 + y2, 0], [xy, x2], [0, y3];",
    ] {
        let target = target(script, None);
        let (context, mut lookout) = target.watched(Context::new());
        let fresh = target.decompose_in(&context).unwrap();
        let (mut primes, mut components) = (Vec::new(), Vec::new());
        for sighting in lookout.sightings() {
            match sighting {
                Sighting::MinimalPrimes(_, exact) => primes = exact,
                Sighting::Component(_, _, exact) => components.push(exact),
                _ => {}
            }
        }
        assert!(!primes.is_empty() && !components.is_empty(), "{script}");
        for count in 0..=components.len() {
            let context = target.resuming(Context::new(), &primes, &components[..count]).unwrap();
            assert_eq!(target.decompose_in(&context).unwrap().components, fresh.components);
        }
        assert!(target.resuming(Context::new(), &["no prime".into()], &[]).is_none());
    }
}

#[test]
fn a_local_ring_loses_the_components_away_from_the_origin() {
    assert_primes("ring r = 0, (x, y), ds; ideal I = x2 * (x - 1), xy * (x - 1);", &["x", "x,y"]);
}

#[test]
fn the_answer_lives_in_the_quotient_ring() {
    assert_primes(
        "ring s = 0, (x, y, z), dp; qring r = std(xy - z2); ideal I = z;",
        &["x,z", "y,z"],
    );
}

#[test]
fn extensions_split_what_the_prime_field_does_not() {
    assert_primes(
        "ring r = (0, i), x, dp; minpoly = i2 + 1; ideal I = x2 + 1;",
        &["x+(-i)", "x+(i)"],
    );
    assert_primes("ring r = (4, a), x, dp; ideal I = x2 + x + 1;", &["x+a", "x+a^2"]);
}

#[test]
fn parameters_are_units() {
    assert_primes(
        "ring r = (0, t), (x, y), dp; ideal I = t * (x2 - t) * y / (t + 1);",
        &["x^2+(-t)", "y"],
    );
}

#[test]
fn hull_and_localization_of_a_module() {
    let target = target(
        "ring r = 0, (x, y), dp; ideal P = y - 1; module M = [x * (y - 1), 0], [0, 1];",
        Some("P"),
    );
    assert_eq!(target.localize(Method::Auto).unwrap().generators, ["[0,1]", "[y-1,0]"]);
    assert_eq!(target.hull(Method::Auto).unwrap().generators, ["[0,1]", "[x*y-x,0]"]);
}

#[test]
fn a_lens_sees_the_value_at_its_place_and_may_localize_at_a_later_ideal() {
    let script = "ring r = 0, (x, y), dp; ideal I = xy; I = x2; ideal P = y;";
    let selector = Selector::At(script.find("I =").unwrap());
    let target = evaluate(script, &selector, Some("P"), &mut Recorder::default()).unwrap();
    assert_eq!(target.localize(Method::Auto).unwrap().generators, ["y"]);
}

#[test]
fn a_random_value_says_so() {
    assert!(target("ring r; ideal I = x - random(1, 9);", None).used_random);
    assert!(!target("ring r; int n = random(1, 9); ideal I = x;", None).used_random);
}

#[test]
fn a_missing_target_is_named() {
    for (script, selector) in
        [("ring r;", Selector::Last), ("int n;", Selector::Named("n".to_owned()))]
    {
        let error = evaluate(script, &selector, None, &mut Recorder::default()).err().unwrap();
        assert_eq!(error.kind, ErrorKind::NoTarget);
    }
}
