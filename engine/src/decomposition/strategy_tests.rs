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
