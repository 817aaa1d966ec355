//! Each strategy, forced, against the general one on random input of its class.

use fastrand::Rng;

use super::*;
use crate::{MonomialOrder, Poly, Ring, Strategy, Verdict};

/// A sum of some random terms in the first variables, without a constant.
fn polynomial(ring: &Ring, variables: usize, terms: usize, random: &mut Rng) -> Poly {
    let mut term = |_| {
        let scalar = ring.constant(ring.field().integer(random.i64(1..3)));
        (0..random.usize(1..3)).fold(scalar, |f, _| &f * &ring.variable(random.usize(..variables)))
    };
    ring.sum(&(0..terms).map(&mut term).collect::<Vec<_>>())
}

/// The rings in x, y, z and a: there, a is a variable, a parameter, or a root of a² + a + 1.
fn rings(round: usize) -> (Ring, Ambient) {
    let ring = Ring::of([0, 2, 32003, 0][round % 4], "x,y,z,a");
    let minimal_polynomial = (round % 3 == 2).then(|| ring.poly("a^2+a+1"));
    (
        ring,
        Ambient {
            parameters: usize::from(!round.is_multiple_of(3)),
            minimal_polynomial,
            ..Ambient::default()
        },
    )
}

/// All operations agree, and the strategy's answers are certified. Returns whether the strategy
/// left a trace, by printing other generators.
#[track_caller]
fn assert_agrees(strategy: Strategy, given: &Submodule, ambient: &Ambient) -> bool {
    let [forced, general] = [strategy, Strategy::General].map(|it| Context::new().forcing(it));
    let basis = |submodule: &Submodule| {
        let preimage = match given.ring().is_global() {
            true => ambient.preimage(submodule),
            false => ambient.preimage(&general.hull(submodule, ambient).unwrap()),
        };
        preimage.unwrap().basis().unwrap().to_vec()
    };
    let facts = |components: &[Component]| {
        let fact = |it: &Component| {
            let primary = (!it.is_embedded()).then(|| basis(&it.primary));
            (basis(&it.prime), primary, it.dimension, it.degree, it.length_multiplicity)
        };
        components.iter().map(fact).collect::<std::collections::BTreeSet<_>>()
    };
    let [ours, theirs] = [&forced, &general].map(|it| it.decompose(given, ambient).unwrap());
    assert_eq!(facts(&ours), facts(&theirs), "{given:?}");
    assert_eq!(forced.certify(given, ambient, &ours), Verdict::Certified, "{given:?}");
    let primes = forced.minimal_primes(given, ambient).unwrap();
    assert_eq!(
        forced.certify_primes(given, ambient, &primes, false),
        Verdict::Certified,
        "{given:?}"
    );
    let hull = forced.hull(given, ambient).unwrap();
    assert_eq!(basis(&hull), basis(&general.hull(given, ambient).unwrap()), "{given:?}");
    assert_eq!(forced.certify_hull(given, ambient, &hull), Verdict::Certified, "{given:?}");
    for at in ours.last().into_iter().chain(theirs.first()).map(|component| &component.prime) {
        let [local, expected] =
            [&forced, &general].map(|it| it.localize(given, at, ambient).unwrap());
        assert_eq!(basis(&local), basis(&expected), "{given:?} at {at:?}");
        assert_eq!(forced.certify_localization(given, at, ambient, &local), Verdict::Certified);
    }
    format!("{ours:?}") != format!("{theirs:?}")
}

#[test]
fn solved_variables_agree_with_the_general_way() {
    let (mut random, mut traces) = (Rng::with_seed(1), 0);
    for round in 0..36 {
        let (ring, ambient) = rings(round);
        let mut f = |variables, terms| polynomial(&ring, variables, terms, &mut random);
        let mut generators = vec![&ring.variable(2) - &(&f(2, 2) + &ring.poly("a*x*y"))];
        generators.extend(match round % 5 {
            0 => vec![&ring.variable(1) - &f(1, 2)],
            1 => vec![ring.poly("x^3-x^2"), ring.poly("y^2-1"), &f(3, 2) * &ring.poly("z-1")],
            _ => {
                let common = f(2, 1);
                vec![&common * &f(2, 2), &common * &f(2, 2)]
            }
        });
        let given = Submodule::ideal(&ring, generators);
        traces += usize::from(assert_agrees(Strategy::SolvedVariables, &given, &ambient));
    }
    assert!(traces > 10, "the strategy showed only {traces} times");
}

#[test]
fn factored_generators_agree_with_the_general_way() {
    let (mut random, mut taken) = (Rng::with_seed(2), 0);
    for round in 0..48 {
        let (ring, ambient) = rings(round);
        let special = ring.parse("x^3-y^3,y^2+y+1,x-a*z,a*x*y-z,x,z").unwrap();
        let generator = |_| {
            let first = polynomial(&ring, 3, 2, &mut random).pow(random.u32(1..3)).unwrap();
            &first * &special[random.usize(..special.len())]
        };
        let given = Submodule::ideal(&ring, (0..=round % 2).map(generator).collect::<Vec<_>>());
        assert_agrees(Strategy::FactoredGenerators, &given, &ambient);
        let context = Context::new().forcing(Strategy::FactoredGenerators);
        let task = Task::new(&context, &given, &ambient);
        taken += usize::from(factored::components(task, Goal::MinimalPrimes).unwrap().is_some());
    }
    assert!(taken > 30, "the strategy held only {taken} times");
}

#[test]
fn isolated_points_agree_with_the_general_way() {
    let (mut random, mut traces) = (Rng::with_seed(3), 0);
    for round in 0..24 {
        let order = MonomialOrder::new().weights((0..2).map(|variable| (variable, -1)));
        let (ring, rank) =
            (Ring::of([0, 2, 32003][round % 3], "x,y").with_order(order), 1 + round % 2);
        let mut f =
            || &polynomial(&ring, 2, 2, &mut random) * &polynomial(&ring, 2, 2, &mut random);
        let mut generators = vec![&f() + &ring.poly("x^5"), &f() + &ring.poly("y^5")];
        if rank > 1 {
            generators.extend([&f() + &ring.poly("[0,x-y^2]"), ring.poly("[y,y^2-y^3]")]);
        }
        let given = Submodule::new(&ring, rank, generators);
        traces += usize::from(assert_agrees(Strategy::IsolatedPoint, &given, &Ambient::default()));
    }
    assert!(traces > 5, "the strategy showed only {traces} times");
}

#[test]
fn linear_sections_agree_with_the_general_way() {
    let (mut random, mut taken) = (Rng::with_seed(4), [0, 0]);
    for round in 0..36 {
        let (ring, ambient) = rings(round);
        let mut f = || {
            let f = polynomial(&ring, 4, 3, &mut random);
            &f + &ring.constant(ring.field().integer(random.i64(0..2)))
        };
        let generators = match round % 5 {
            0 => vec![f(), f(), f(), f()],
            1 => vec![f(), f(), f()],
            2 => {
                let [a, b, c, d, x, y] = [f(), f(), f(), f(), ring.variable(0), ring.variable(1)];
                vec![&(&a * &d) - &(&b * &c), &(&a * &y) - &(&b * &x), &(&c * &y) - &(&d * &x)]
            }
            3 => vec![&f() + &f().shifted(1), &f() + &f().shifted(1)],
            _ => vec![f(), f()],
        };
        let given = Submodule::ideal(&ring, generators);
        assert_agrees(Strategy::LinearSections, &given, &ambient);
        let context = Context::new().forcing(Strategy::LinearSections);
        let task = Task::new(&context, &given, &ambient);
        taken[0] += usize::from(sections::components(task, u64::MAX).unwrap().is_some());
        taken[1] += usize::from(sections::hull(task).unwrap().is_some());
    }
    assert!(taken[0] > 8 && taken[1] > 16, "the strategy held only {taken:?} times");
}

#[test]
fn linear_sections_take_nothing_reducible_or_mixed_for_a_prime() {
    let (ring, plain) = (Ring::of(0, "x,y,z,a"), Ambient::default());
    let parameter = Ambient { parameters: 1, ..plain.clone() };
    let gaussian = Ambient { minimal_polynomial: Some(ring.poly("a^2+1")), ..parameter.clone() };
    let context = Context::new().forcing(Strategy::LinearSections);
    for (generators, ambient, is_prime) in [
        ("x^2+y^2+z^4,z^2-x*y-1", &plain, true),
        ("x^2+1,y^3-z^2-x", &plain, true),
        ("x^2+1,y^3-z^2-x", &gaussian, false),
        ("x^2-a,y^2-a^3,z", &parameter, false),
        ("x^2-a,y^3-a-1,z", &parameter, true),
        ("x^2-2*x*y+y^2+z,z", &plain, false),
        ("(x^2-y^3)*x,(x^2-y^3)*y", &plain, false),
    ] {
        let given = ring.span(generators);
        let found = sections::components(Task::new(&context, &given, ambient), u64::MAX).unwrap();
        assert_eq!(found.is_some(), is_prime, "{generators}");
    }
}

#[test]
fn bezout_proves_only_right_answers() {
    let ring = Ring::of(0, "x,y,z,a");
    let minimal_polynomial = Some(ring.poly("a^2+a+1"));
    let ambient = Ambient { parameters: 1, minimal_polynomial, ..Ambient::default() };
    let given = ring.span("(x+z)^3-a*y^3,z^2*(x^3-y^3)");
    let right = Context::new().decompose(&given, &ambient).unwrap();
    assert_eq!(crate::certify(&given, &ambient, &right), Verdict::Certified);
    let with_last = |ideal: &str| {
        let last = Component::of_prime(ring.span(ideal), 1, 3);
        [&right[..right.len() - 1], &[last]].concat()
    };
    let twice = right.iter().find(|it| it.multiplicity == 1).unwrap();
    for wrong in [
        right.iter().map(|it| if it.multiplicity == 1 { twice } else { it }.clone()).collect(),
        with_last("x-y,z^3-a*y^3"),
        vec![Component::of_prime(given.clone(), 1, 15)],
    ] {
        assert!(matches!(crate::certify(&given, &ambient, &wrong), Verdict::Failed(_)));
    }
}

#[test]
fn towers_agree_with_the_general_way() {
    let (mut random, mut taken) = (Rng::with_seed(5), 0);
    for round in 0..36 {
        let (ring, ambient) = rings(round);
        let mut storey = |variable: usize| {
            let mut lower = |terms| {
                let f = polynomial(&ring, variable + 1, terms, &mut random);
                let images = [3, 0, 1, 2].map(|variable| ring.variable(variable));
                f.compose(&ring, &images).unwrap()
            };
            let power = ring.variable(variable).pow(1 + ((round + variable) % 2) as u32).unwrap();
            &(&lower(1) * &power) + &lower(2)
        };
        let given = Submodule::ideal(&ring, (round % 2..3).map(&mut storey).collect::<Vec<_>>());
        assert_agrees(Strategy::TriangularSystem, &given, &ambient);
        let context = Context::new().forcing(Strategy::TriangularSystem);
        let found = triangular::tower(Task::new(&context, &given, &ambient));
        taken += usize::from(found.unwrap().is_some());
    }
    assert!(taken > 25, "the strategy held only {taken} times");
}

#[test]
fn a_graph_has_its_degree_without_its_basis() {
    // Maps with no common zeros at infinity, of degree 20 in the plane and 7 in space.
    for (characteristic, generators, degree) in [
        (0, "x-s^20-t^3*s+t,y-t^20-s^11*t^8-s,z-s^13*t^7-t^19+s^2,w-s^9*t^10-s^17", 400),
        (0, "x-s^7-t^3*u^3-u,y-t^7-s^2*u^4-s*t^5,z-u^7-s^3*t^3-t,w-s^2*t^3*u^2-s^6+u^5", 343),
        (2, "x-s^5-t^3*u-u,y-t^5-s^2*u^2-s*t^3,z-u^5-s*t^3-t,w-s^2*t*u^2-s^4+u^3", 125),
    ] {
        let ideal = Ring::of(characteristic, "x,y,z,w,s,t,u").span(generators);
        let components = Context::new().decompose(&ideal, &Ambient::default()).unwrap();
        assert_eq!(components[0].known_degree(), Some(degree), "{generators}");
    }
}

#[test]
fn a_long_circuit_is_prime_at_sight() {
    let names: Vec<String> = (0..40).map(|index| format!("w{index}")).collect();
    let (ring, plain) = (Ring::of(0, &names.join(",")), Ambient::default());
    let w = |index| ring.variable(index);
    let gate = |i: usize| &w(i) - &(&(&w(i - 3) * &w(i - 2)) + &(&w(i / 2) * &w(i - 1)));
    let ideal = Submodule::ideal(&ring, (3..40).map(gate));
    let components = Context::new().decompose(&ideal, &plain).unwrap();
    assert_eq!(
        (components.len(), components[0].dimension, components[0].known_degree()),
        (1, 3, None)
    );
    assert_eq!(crate::certify(&ideal, &plain, &components), Verdict::Certified);
}
