//! Decompositions, hulls and localizations that can be checked by hand.

use super::*;
use crate::{Error, MonomialOrder, Ring};

/// Each component as "prime | primary | dimension".
fn shown(submodule: &Submodule, ambient: &Ambient) -> Vec<String> {
    let show = |c: &Component| format!("{:?} | {:?} | {}", c.prime, c.primary, c.dimension);
    decompose(submodule, ambient, Method::Auto).unwrap().iter().map(show).collect()
}

#[test]
fn an_embedded_point_gets_a_small_component() {
    let ideal = Ring::of(0, "x,y").span("x^2,x*y");
    assert_eq!(shown(&ideal, &Ambient::default()), ["[x] | [x] | 1", "[x, y] | [y, x^2] | 0"]);
}

#[test]
fn the_components_of_a_module_intersect_to_it() {
    let ring = Ring::of(0, "x,y,z");
    let module = ring.span("[x*y,0,y*z],[0,x*z,z^2]");
    let components = decompose(&module, &Ambient::default(), Method::Auto).unwrap();
    let primes: Vec<_> =
        components.iter().map(|c| (format!("{:?}", c.prime), c.is_embedded())).collect();
    assert_eq!(
        primes,
        [("[]".into(), false), ("[x]".into(), true), ("[y]".into(), true), ("[z]".into(), true)]
    );
    let primaries: Vec<_> = components.into_iter().map(|c| c.primary).collect();
    assert!(Submodule::intersection(&ring, 3, &primaries).unwrap().equals(&module).unwrap());
}

#[test]
fn a_hull_keeps_every_component_of_top_dimension() {
    let ideal = Ring::of(0, "x,y,z").span("x^2*y,x*z^2,y^2*z");
    hull(&ideal, &Ambient::default(), Method::Auto).unwrap().assert_is("x^2*y,x*z^2,y^2*z,x*y*z");
}

#[test]
fn a_localization_uses_only_the_largest_components_of_its_centre() {
    let (ring, plain) = (Ring::of(0, "x,y"), Ambient::default());
    let ideal = ring.span("x^2*(x-1),x*y*(x-1)");
    let at = |centre| localize(&ideal, &ring.span(centre), &plain, Method::Auto);
    at("x,y").unwrap().assert_is("x^2,x*y");
    at("x,y-1").unwrap().assert_is("x");
    at("(x-1)*x,(x-1)*y").unwrap().assert_is("x-1");
    at("y").unwrap().assert_is("1");
    assert!(matches!(at("x,x+1"), Err(Error::Invalid(_))));
}

#[test]
fn a_local_ring_has_only_the_components_through_the_origin() {
    let order = MonomialOrder::new().weights([(0, -1), (1, -1)]);
    let ideal = Ring::of(0, "x,y").with_order(order).span("x^2*(x-1),x*y*(x-1)");
    assert_eq!(shown(&ideal, &Ambient::default()), ["[x] | [x] | 1", "[x, y] | [y, x^2] | 0"]);
}

#[test]
fn answers_live_in_the_quotient_ring() {
    let ring = Ring::of(0, "x,y");
    let ambient = Ambient { relations: ring.parse("x^2*y").unwrap(), ..Ambient::default() };
    assert_eq!(shown(&ring.span("0"), &ambient), ["[x] | [x^2] | 1", "[y] | [y] | 1"]);
}

#[test]
fn parameters_belong_to_the_field() {
    let ring = Ring::of(0, "x,a").with_order(MonomialOrder::new());
    let mut ambient = Ambient { parameters: 1, ..Ambient::default() };
    assert_eq!(shown(&ring.span("a*(x^2-a)"), &ambient), ["[x^2-a] | [x^2-a] | 0"]);
    ambient.minimal_polynomial = Some(ring.poly("a^2+1"));
    assert_eq!(shown(&ring.span("x^2+1"), &ambient), ["[x+a] | [x+a] | 0", "[x-a] | [x-a] | 0"]);
}

#[test]
fn a_multiplicity_that_does_not_fit_is_refused() {
    let ideal =
        Ring::of(0, "a,b,c,d,e").span("a^99999999,b^99999999,c^99999999,d^99999999,e^99999999");
    assert!(matches!(decompose(&ideal, &Ambient::default(), Method::Auto), Err(Error::Invalid(_))));
}

#[test]
fn high_powers_and_long_primes_give_certified_components() {
    for characteristic in [0, 32003] {
        let (ring, plain) = (Ring::of(characteristic, "x,y,z"), Ambient::default());
        let parts =
            ["x^5,y^2-x^3*z", "(x+y+z+1)^5+x*y,x*z^2-y^3+z+2", "(x*y+y*z+z+x-3)^2,x+y^2+z^2+z"];
        let ideal = Submodule::intersection(&ring, 1, &parts.map(|part| ring.span(part))).unwrap();
        let components = decompose(&ideal, &plain, Method::Auto).unwrap();
        assert_eq!(components.iter().map(|c| c.multiplicity).collect::<Vec<_>>(), [10, 2, 1]);
        components[0].primary.assert_is(parts[0]);
        assert_eq!(crate::certify(&ideal, &plain, &components), crate::Verdict::Certified);
    }
}

fn lengths(ideal: &Submodule, method: Method) -> Vec<(u128, u128)> {
    let components = decompose(ideal, &Ambient::default(), method).unwrap();
    components.iter().map(|it| (it.degree, it.length_multiplicity)).collect()
}

#[test]
fn the_square_of_a_space_curve_has_the_lengths_three_and_one() {
    let ring = Ring::of(0, "x,y,z");
    let prime = ring.parse("y^2-x*z,x^3-y*z,z^2-x^2*y").unwrap();
    let square =
        Submodule::ideal(&ring, prime.iter().flat_map(|f| prime.iter().map(move |g| f * g)));
    assert_eq!(lengths(&square, Method::Auto), [(5, 3), (1, 1)]);
}

#[test]
fn lengths_depend_neither_on_the_method_nor_on_an_unused_variable() {
    let (mut random, mut embedded) = (fastrand::Rng::with_seed(3), 0);
    for round in 0..40 {
        let characteristic = [0, 3, 32003][round % 3];
        let (ring, rank) = (Ring::of(characteristic, "x,y,z"), 1 + round % 2);
        let factors = ring.parse("x,y,z,x-y,y-1,x^2+z").unwrap();
        let generator = |_| {
            let unit = ring.unit_vector(random.usize(..rank));
            (0..3).fold(unit, |product, _| &product * &factors[random.usize(..factors.len())])
        };
        let given = Submodule::new(&ring, rank, (0..2 + rank).map(generator).collect::<Vec<_>>());
        let expected = lengths(&given, Method::Auto);
        assert_eq!(lengths(&given, Method::Ehv), expected, "{given:?}");
        let wider = given.to_ring(&Ring::of(characteristic, "x,y,z,s,t"));
        let [narrow, wide] = [&given, &wider].map(|it| {
            let components = decompose(it, &Ambient::default(), Method::Auto).unwrap();
            assert_eq!(
                crate::certify(it, &Ambient::default(), &components),
                crate::Verdict::Certified
            );
            embedded += components.iter().filter(|it| it.is_embedded()).count();
            let shown = |it: &Component| format!("{:?} {}", it.primary, it.length_multiplicity);
            components.iter().map(shown).collect::<Vec<_>>()
        });
        assert_eq!(narrow, wide);
    }
    assert!(embedded > 40, "only {embedded} embedded components were tried");
}

#[test]
fn the_degree_of_a_germ_is_its_multiplicity() {
    let weighted = MonomialOrder::new().weights([(0, -1), (1, -7), (2, -2)]);
    let ring = Ring::of(0, "x,y,z").with_order(weighted);
    for (germ, degree) in [("y-x^5", 1), ("y^2-x^3-x^7", 2), ("y^2-x*z,x^3-y*z,z^2-x^2*y", 3)] {
        assert_eq!(lengths(&ring.span(germ), Method::Auto), [(degree, 1)]);
    }
}

#[test]
fn a_multiplicity_past_two_to_the_64_is_exact() {
    let ideal = Ring::of(0, "a,b,c,d,e").span("a^10000,b^10000,c^10000,d^10000,e^10000");
    let mut components = decompose(&ideal, &Ambient::default(), Method::Auto).unwrap();
    assert_eq!(components[0].multiplicity, 10u128.pow(20));
    components[0] = components[0].clone().with_primary(ideal.clone(), u64::MAX.into());
    let verdict = crate::certify(&ideal, &Ambient::default(), &components);
    assert!(matches!(verdict, crate::Verdict::Failed(_)));
}

#[test]
fn primes_are_reported_on_the_way_and_a_deadline_ends_the_work() {
    let (sender, news) = std::sync::mpsc::channel();
    let (ideal, plain) = (Ring::of(0, "x,y,z").span("x^2,x*y,z-y^2"), Ambient::default());
    let context = Context::new().forcing(crate::Strategy::SolvedVariables).with_seed(5);
    let context = context.observed_by(move |progress| {
        if let crate::Progress::Primes(primes) = progress {
            let shown = |it: &Prime| format!("{:?} {} {}", it.ideal, it.dimension, it.is_embedded);
            sender.send(primes.iter().map(shown).collect::<Vec<_>>()).unwrap();
        }
    });
    context.decompose(&ideal, &plain).unwrap();
    assert_eq!(
        news.try_iter().collect::<Vec<_>>(),
        [["[x, -y^2+z] 1 false"], ["[x, y, z] 0 true"]]
    );
    let late = context.with_deadline(std::time::Instant::now());
    assert_eq!(late.decompose(&ideal, &plain).err(), Some(Error::DeadlinePassed));
    assert!(ideal.basis().is_ok());
}
