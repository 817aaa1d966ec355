//! Right answers are certified, and each kind of wrong one is rejected.

use super::*;
use crate::{Method, MonomialOrder, Ring, decompose};

/// The verdict on pairs (primary, prime), whose other fields are filled in truthfully. An
/// embedded one gets the length 1.
fn judge(input: &Submodule, pairs: &[(&str, &str)]) -> Verdict {
    let ring = input.ring();
    let component = |&(primary, prime): &(&str, &str)| {
        let (primary, prime) = (ring.span(primary), ring.span(prime));
        let lies_inside = |&index: &usize| {
            let other = ring.span(pairs[index].1);
            prime.includes(&other).unwrap() && !other.includes(&prime).unwrap()
        };
        let contains: Vec<usize> = (0..pairs.len()).filter(lies_inside).collect();
        let multiplicity = primary.degree().unwrap() / prime.degree().unwrap().max(1);
        Component {
            dimension: prime.dimension().unwrap().unwrap_or(0),
            degree: prime.degree().unwrap(),
            multiplicity,
            length_multiplicity: if contains.is_empty() { multiplicity } else { 1 },
            contains,
            prime,
            primary,
        }
    };
    certify(input, &Ambient::default(), &pairs.iter().map(component).collect::<Vec<_>>())
}

#[track_caller]
fn assert_fails(verdict: Verdict, words: &str) {
    assert!(matches!(&verdict, Verdict::Failed(reason) if reason.contains(words)), "{verdict:?}");
}

#[test]
fn each_kind_of_wrong_answer_is_rejected() {
    for characteristic in [0, 2, 32003] {
        let ring = Ring::of(characteristic, "x,y,z");
        let (ideal, line) = (ring.span("x^2,x*y"), ("x", "x"));
        assert_eq!(judge(&ideal, &[line, ("x^2,y-x", "x,y")]), Verdict::Certified);
        assert_fails(judge(&ideal, &[line]), "intersect to more");
        assert_fails(judge(&ideal, &[]), "intersect to more");
        assert_fails(judge(&ideal, &[line, ("x^3,y", "x,y")]), "does not contain the input");
        assert_fails(
            judge(&ideal, &[line, ("x^2,y", "x,y"), ("x^2,y,z", "x,y,z")]),
            "3 is redundant",
        );
        assert_fails(judge(&ideal, &[line, line, ("x^2,y", "x,y")]), "the same prime");
        assert_fails(judge(&ideal, &[("x^2,x*y", "x")]), "embedded prime");
        assert_fails(judge(&ideal, &[line, ("x^2,y", "x,z")]), "not its radical");
        assert_fails(judge(&ideal, &[line, ("x^2,y", "x,y"), ("1", "1")]), "whole ring");
        let points = ring.span("x*(x-1),y,z");
        assert_fails(judge(&points, &[("x,y,z", "x,y,z")]), "intersect to more");
        assert_fails(judge(&points, &[("x*(x-1),y,z", "x,y,z")]), "not its radical");
        let module = "[x,0],[0,x^2],[0,x*y]";
        assert_fails(judge(&ring.span(module), &[(module, "x")]), "embedded prime");
    }
}

fn verdict_on_prime(characteristic: u32, variables: &str, ideal: &str) -> Verdict {
    judge(&Ring::of(characteristic, variables).span(ideal), &[(ideal, ideal)])
}

#[test]
fn a_prime_that_splits_is_rejected() {
    for (characteristic, ideal) in [
        (0, "x^2-2,y^2-2"),
        (0, "x^2-z,y^2-z^3"),
        (0, "x^2-2,y^2-3,z^2-6"),
        (0, "x*y,x*z"),
        (0, "x^2,y"),
        (2, "x^2+z,y^2+z"),
        (2, "x^2+x+1,y^2+y+1,z"),
        (3, "x^3-z,y^3-z^2"),
        (32003, "x^2+1,y^2+z^2"),
    ] {
        assert_fails(verdict_on_prime(characteristic, "x,y,z", ideal), "is not prime");
    }
}

#[test]
fn hard_primes_are_proven() {
    for (characteristic, ideal) in [
        // It splits modulo every prime.
        (0, "x^2-2,y^2-3,z^2-5"),
        (0, "x^4+1,y^2-x*z^3-s"),
        // Inseparable over F₂(s, t), and without a primitive element.
        (2, "x^2+s,y^2+t,z^2+x*y+s*t"),
        (2, "x^2+x+1,y^3+y+1,z^4+s^3*x+t^2"),
        (3, "x^3-s^2*t,y^3-t^2+s"),
        // Over fields of odd degree, every section has an orbit of length 2.
        (3, "x^2-x-1,y^3+x*z+1"),
        (5, "x^200*y+z^3+s"),
    ] {
        assert_eq!(
            verdict_on_prime(characteristic, "x,y,z,s,t", ideal),
            Verdict::Certified,
            "{ideal}"
        );
    }
}

#[test]
fn every_kind_of_ring_is_certified() {
    let ring = Ring::of(0, "x,y,a").with_order(MonomialOrder::new().grevlex(0..2));
    let local = ring.with_order(MonomialOrder::new().weights([(0, -1), (1, -1)]));
    let parameter = Ambient { parameters: 1, ..Ambient::default() };
    let algebraic = Ambient { minimal_polynomial: Some(ring.poly("a^2+1")), ..parameter.clone() };
    let quotient = Ambient { relations: ring.parse("x*y^2").unwrap(), ..Ambient::default() };
    for ring in [&ring, &local] {
        let input = ring.span("a*x*(x^2+y^2)*(x-1),a*x^2*y*(x^2+y^2)*(y-a)");
        for ambient in [&Ambient::default(), &parameter, &algebraic, &quotient] {
            for method in [Method::Auto, Method::Ehv] {
                let components = decompose(&input, ambient, method).unwrap();
                assert_eq!(certify(&input, ambient, &components), Verdict::Certified);
                assert_fails(
                    certify(&input, ambient, &components[..components.len() - 1]),
                    "to more",
                );
            }
        }
    }
    let (invisible, plain) = (ring.span("a*x"), Ambient::default());
    let components = decompose(&invisible, &plain, Method::Auto).unwrap();
    let lowered = |component: &Component| Component { dimension: 1, ..component.clone() };
    let components: Vec<_> = components.iter().map(lowered).collect();
    assert_fails(certify(&invisible, &parameter, &components), "whole ring");
}

#[test]
fn hulls_and_localizations_are_checked() {
    let (ring, plain) = (Ring::of(0, "x,y"), Ambient::default());
    let input = ring.span("x^2*(x-1),x*y*(x-1)");
    let hull = |answer| certify_hull(&input, &plain, &ring.span(answer));
    assert_eq!(hull("x*(x-1)"), Verdict::Certified);
    assert_fails(hull("x"), "does not lie in");
    assert_fails(hull("x^2*(x-1),x*y*(x-1)"), "smaller");
    let at = |at, answer| certify_localization(&input, &ring.span(at), &plain, &ring.span(answer));
    assert_eq!(at("x,y", "x^2,x*y"), Verdict::Certified);
    assert_eq!(at("y", "1"), Verdict::Certified);
    assert_fails(at("x,y", "x"), "does not lie in");
    assert_fails(at("(x-1)*x,(x-1)*y", "x*(x-1)"), "smaller");
}

/// A right answer is certified, and stops being so if any one thing that it states is changed.
#[track_caller]
fn assert_every_claim_is_checked(input: &Submodule, ambient: &Ambient, context: &Context) {
    let right = context.decompose(input, ambient).unwrap();
    assert_eq!(context.certify(input, ambient, &right), Verdict::Certified, "{input:?}");
    type Spoiler = fn(&mut Component);
    let spoilers: [(&str, Spoiler); 8] = [
        ("dimension", |it| it.dimension += 1),
        ("degree", |it| it.degree += 1),
        ("length", |it| it.length_multiplicity += 1),
        ("lower length", |it| it.length_multiplicity -= 1),
        ("multiplicity", |it| {
            it.multiplicity *= 2;
            it.length_multiplicity *= if it.is_embedded() { 1 } else { 2 };
        }),
        ("inclusion", |it| {
            if it.contains.pop().is_none() {
                it.contains.push(0);
            }
        }),
        ("prime", |it| {
            let mut generators = it.prime.generators();
            generators[0] = &generators[0] + &generators[0].ring().one();
            it.prime = Submodule::ideal(it.prime.ring(), generators);
        }),
        ("primary", |it| {
            let squares = it.primary.generators().into_iter().map(|g| &g * &g);
            it.primary = Submodule::ideal(it.primary.ring(), squares);
        }),
    ];
    for index in 0..right.len() {
        for (what, spoil) in spoilers {
            let mut wrong = right.clone();
            spoil(&mut wrong[index]);
            let verdict = context.certify(input, ambient, &wrong);
            assert!(
                matches!(verdict, Verdict::Failed(_)),
                "{what} {index} of {input:?}: {verdict:?}"
            );
        }
    }
}

#[test]
fn each_false_number_is_rejected_by_each_kind_of_proof() {
    use crate::Strategy::{FactoredGenerators, General, IsolatedPoint, SolvedVariables};
    for characteristic in [0, 7] {
        let ring = Ring::of(characteristic, "x,y,z");
        let local = ring.with_order(MonomialOrder::new().weights((0..3).map(|v| (v, -1))));
        for (ring, strategy, input) in [
            (&ring, General, "x^3*(z-1),x*y^2*(z-1)"),
            (&ring, General, "x^3*z,x^2*y*z,x^3*y,x^2*y^3"),
            (&ring, SolvedVariables, "z-x^2-y^3,x^2*(y+1),x*(y+1)^2"),
            (&ring, SolvedVariables, "z-x*y-1,y-x^2,x^2-x"),
            (&ring, FactoredGenerators, "(x^2-y^3)^2,(x*z-y+1)^3"),
            (&local, General, "(y-x^5)*z^2,(y-x^5)*(x^2-y^3)*z"),
            (&local, IsolatedPoint, "x^2+y*z+z^5,y^2+x^3+x*z^2,z^2+x*y^3"),
        ] {
            let context = Context::new().forcing(strategy);
            assert_every_claim_is_checked(&ring.span(input), &Ambient::default(), &context);
        }
    }
}

#[test]
fn lengths_cannot_be_traded_between_components() {
    let (ideal, plain) = (Ring::of(0, "x,y").span("x^2,x*y^2*(y-1)"), Ambient::default());
    let mut components = decompose(&ideal, &plain, Method::Auto).unwrap();
    let [_, a, b] = &mut components[..] else { panic!("a line and two points") };
    assert_eq!([a.length_multiplicity, b.length_multiplicity].iter().product::<u128>(), 2);
    std::mem::swap(&mut a.length_multiplicity, &mut b.length_multiplicity);
    assert_fails(certify(&ideal, &plain, &components), "does not have length");
}

#[test]
fn a_plan_that_is_no_change_of_coordinates_is_refused() {
    let (ring, plain) = (Ring::of(0, "x,y,z"), Ambient::default());
    let ideal = ring.span("z-y^2,y-x^2-x");
    let holds = |spoil: fn(&mut crate::decomposition::Plan)| {
        let mut plan = crate::decomposition::Solved::plan(&ideal, &plain).unwrap();
        spoil(&mut plan);
        structure::is_triangular(&plan, &ideal, &plain)
    };
    assert!(holds(|_| ()));
    assert!(!holds(|plan| plan.relations.reverse()));
    assert!(!holds(|plan| plan.relations[0].variable = 0));
    assert!(!holds(|plan| drop(plan.relations.pop())));
}

#[test]
fn lists_of_primes_are_checked() {
    let (context, plain) = (Context::new(), Ambient::default());
    let ideal = Ring::of(0, "x,y").span("x^2*(y-1),x*y*(y-1)");
    let minimal = context.minimal_primes(&ideal, &plain).unwrap();
    let all = context.associated_primes(&ideal, &plain).unwrap();
    let verdict =
        |primes, and_embedded| context.certify_primes(&ideal, &plain, primes, and_embedded);
    assert_eq!([verdict(&minimal, false), verdict(&all, true)], [const { Verdict::Certified }; 2]);
    assert_fails(verdict(&minimal, true), "missing");
    assert_fails(verdict(&all, false), "prime 3 is not");
}
