//! The general strategy on input with many levels: its components, its news, and taking up a run.

use std::sync::mpsc::channel;

use super::*;
use crate::{Progress, Ring, Strategy, Verdict};

/// The adjacent 2-minors of a generic matrix.
fn adjacent_minors(characteristic: u32, rows: usize, columns: usize) -> Submodule {
    let names: Vec<String> = (0..rows * columns).map(|index| format!("x{index}")).collect();
    let ring = Ring::of(characteristic, &names.join(","));
    let x = |index| ring.variable(index);
    let corners = (0..(rows - 1) * columns).filter(|index| index % columns + 1 < columns);
    let minor = |i| &(&x(i) * &x(i + columns + 1)) - &(&x(i + 1) * &x(i + columns));
    Submodule::ideal(&ring, corners.map(minor))
}

#[test]
fn embedded_components_are_small_with_slices_and_without() {
    for characteristic in [0, 3] {
        let (ideal, plain) = (adjacent_minors(characteristic, 3, 5), Ambient::default());
        let components = Context::new().decompose(&ideal, &plain).unwrap();
        assert_eq!(crate::certify(&ideal, &plain, &components), Verdict::Certified);
        let embedded: Vec<_> = components.iter().filter(|it| it.is_embedded()).collect();
        assert_eq!((components.len(), embedded.len()), (19, 9));
        // The squares of all generators of the primes leave a length of 7322 at the last one.
        assert!(embedded.iter().all(|it| it.multiplicity < 1000));
    }
}

fn heard(
    context: Context,
    given: &Submodule,
    ambient: &Ambient,
) -> (Vec<Component>, Vec<Progress>) {
    let (sender, news) = channel();
    let context = context.observed_by(move |progress| sender.send(progress).unwrap());
    (context.decompose(given, ambient).unwrap(), news.try_iter().collect())
}

#[test]
fn the_news_is_the_answer_and_a_run_goes_on_from_it() {
    let parameter = Ambient { parameters: 1, ..Ambient::default() };
    let long_prime = "(x+y+z+a+1)^2+x*y";
    for (strategy, ambient, text) in [
        (Strategy::General, Ambient::default(), "x^2*(y-1)*z,x*y^2*(z-1),a*x*(z-1)^2"),
        (Strategy::General, parameter, "(x-a)^2*(y^2-a),(x-a)*y*(y^2-a),z*(x-a)"),
        (Strategy::General, Ambient::default(), "x*(x-1)^2,x*y,x*z,x*a,x^2*(x-1)^2-y*z"),
        (Strategy::General, Ambient::default(), "[x*y,0,y*z],[0,x*z,z^2]"),
        (Strategy::General, Ambient::default(), &format!("({long_prime})^2*x,({long_prime})*y*z")),
        (Strategy::SolvedVariables, Ambient::default(), "x^2*(y-1),x*y*(y-1),z-y^2-a"),
    ] {
        let (given, context) =
            (Ring::of(0, "x,y,z,a").span(text), Context::new().forcing(strategy));
        let (fresh, news) = heard(context.clone(), &given, &ambient);
        assert_eq!(context.certify(&given, &ambient, &fresh), Verdict::Certified, "{text}");

        let (mut early, mut minimal, mut components) = (Vec::new(), Vec::new(), Vec::new());
        for progress in news {
            match progress {
                Progress::SomeMinimalPrimes(primes) => early.extend(primes),
                Progress::Primes(primes) if minimal.is_empty() => minimal = primes,
                Progress::Component { prime, primary } => components.push((prime, primary)),
                _ => {}
            }
        }
        let shown = |prime: &Prime| format!("{prime:?}");
        assert!(early.iter().all(|it| minimal.iter().any(|other| shown(other) == shown(it))));
        let mut told: Vec<_> = components.iter().map(|(p, q)| format!("{p:?} {q:?}")).collect();
        let mut answered: Vec<_> =
            fresh.iter().map(|it| format!("{:?} {:?}", it.to_prime(), it.primary)).collect();
        told.sort();
        answered.sort();
        assert_eq!(told, answered, "{text}");

        let resumed = context
            .with_minimal_primes(minimal.into_iter().map(|prime| prime.ideal).collect())
            .with_components(
                components.into_iter().map(|(p, q)| (p.ideal, q)).step_by(2).collect(),
            );
        let (again, news) = heard(resumed, &given, &ambient);
        assert_eq!(format!("{again:?}"), format!("{fresh:?}"));
        assert!(!news.iter().any(|it| matches!(it, Progress::SomeMinimalPrimes(_))));
    }
}

#[test]
fn earlier_findings_are_not_computed_again() {
    let (ring, plain) = (Ring::of(0, "x,y"), Ambient::default());
    let other_choice = (ring.span("x,y"), ring.span("x^2,x*y,y^7"));
    let context = Context::new().with_components(vec![other_choice]);
    assert_eq!(context.decompose(&ring.span("x^2,x*y"), &plain).unwrap()[1].multiplicity, 8);
    let context =
        Context::new().forcing(Strategy::General).with_minimal_primes(vec![ring.span("y")]);
    assert_eq!(context.minimal_primes(&ring.span("x*y"), &plain).unwrap().len(), 1);
}
