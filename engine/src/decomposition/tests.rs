//! Decompositions, hulls and localizations that can be checked by hand.

use super::*;
use crate::{MonomialOrder, Ring};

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
