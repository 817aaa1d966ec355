//! Minimal primes that can be checked by hand, one or more for each way of splitting.

use crate::Ring;

#[track_caller]
fn check(ring: &Ring, ideal: &str, expected: &[&str]) {
    let basis = |ideal: crate::Submodule| ideal.basis().unwrap().to_vec();
    let mut found: Vec<_> =
        ring.span(ideal).minimal_primes().unwrap().into_iter().map(basis).collect();
    let mut expected: Vec<_> = expected.iter().map(|prime| basis(ring.span(prime))).collect();
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}

#[test]
fn trivial_ideals() {
    let ring = Ring::of(0, "x,y");
    check(&ring, "0", &["0"]);
    check(&ring, "x,x+1", &[]);
    check(&ring, "x^3*(y^2-2)^2", &["x", "y^2-2"]);
}

#[test]
fn points_that_no_generator_separates() {
    let ring = Ring::of(0, "x,y");
    check(&ring, "x^2-3,y^2-12", &["x^2-3,y-2*x", "x^2-3,y+2*x"]);
    check(&ring, "x^2-2,y^2-3", &["x^2-2,y^2-3"]);
    check(&ring, "x^2-2,y^2-2*x*y+2", &["x^2-2,y-x"]);
    check(&Ring::of(2, "x,y"), "x^2+x+1,y^2+y+1", &["x^2+x+1,y+x", "x^2+x+1,y+x+1"]);
}

#[test]
fn curves_that_split_over_a_function_field() {
    for ring in [Ring::of(0, "x,y,t"), Ring::of(3, "x,y,t")] {
        check(&ring, "x^2-t^3-1,y^2-t^2*(t^3+1)", &["x^2-t^3-1,y-t*x", "x^2-t^3-1,y+t*x"]);
        check(&ring, "x^2-t^2-1,y^2-t^2-2", &["x^2-t^2-1,y^2-t^2-2"]);
    }
}

#[test]
fn a_complete_intersection_links_the_twisted_cubic_to_a_line() {
    let ring = Ring::of(32003, "a,b,c,d");
    check(&ring, "a*c-b^2,b*d-c^2", &["b,c", "a*c-b^2,b*d-c^2,a*d-b*c"]);
}

#[test]
fn many_points_split_at_a_coordinate_hyperplane() {
    let ring = Ring::of(0, "x,y");
    let ideal = ring.span("x^11-x*y^2-2*x,y^11-x*y-x-3");
    let pieces = super::coordinates::split(&ideal).unwrap().unwrap();
    pieces[0].assert_is("x,y^11-3");
    pieces[1].assert_is("x^10-y^2-2,y^11-x*y-x-3");
    assert!(super::coordinates::split(&pieces[1]).unwrap().is_none());
    let primes = super::points::maximal_ideals(&ideal).unwrap();
    assert_eq!(primes.iter().map(|prime| prime.degree().unwrap()).collect::<Vec<_>>(), [11, 110]);
}

#[test]
fn many_points_split_by_a_variable_of_few_values() {
    let ring = Ring::of(0, "x,y,z");
    let ideal = ring.span("z-x^2-y,(x^2+y-1)*(x^2+y-2),y^11-x*y-z");
    let pieces = super::values::split(&ideal).unwrap().unwrap();
    let values: Vec<_> =
        pieces.iter().map(|piece| piece.normal_forms(&[ring.poly("z")]).unwrap()).collect();
    assert!(values.len() == 2 && ["1", "2"].iter().all(|z| values.contains(&vec![ring.poly(z)])));
    assert!(super::values::split(&ring.span("x^2-2,y^2-3,z-1")).unwrap().is_none());
}

#[test]
fn ideals_that_are_homogeneous_for_other_weights() {
    let ring = Ring::of(0, "x,y,z,a");
    let lines = ["a^2+1,x-a*z,y-z", "a^2+1,x+a*z,y-z", "a^2+1,x-a*z,y+z", "a^2+1,x+a*z,y+z"];
    check(&ring, "a^2+1,x^2+y^2,x^2+z^2", &lines);
    let ring = Ring::of(0, "x,y,t");
    check(&ring, "x^2-2*t^4,y^2-8*t^6", &["x^2-2*t^4,y-2*x*t", "x^2-2*t^4,y+2*x*t"]);
}

#[test]
fn slices_see_through_the_conjugates_of_a_number_field() {
    let ring = Ring::of(0, "x,y,a");
    let is_proven = |ideal| super::sieve::slices_prove_prime(&ring.span(ideal)).unwrap();
    assert!(is_proven("a^4+1,x^3+a*y^2+x*y+1"));
    assert!(!is_proven("a^4+1,x^2+y^2"));
}

#[test]
fn inseparable_extensions() {
    let ring = Ring::of(2, "x,y,z,s,t");
    check(&ring, "x^2+s^3+s,y^2+t^3+t", &["x^2+s^3+s,y^2+t^3+t"]);
    check(&ring, "x^2+s^3,y^2+t^3,z^2+s^3+t^3", &["x^2+s^3,y^2+t^3,z+x+y"]);
}
