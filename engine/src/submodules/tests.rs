//! Operations on submodules, on examples small enough to check by hand.

use crate::{MonomialOrder, Ring, Submodule};

#[test]
fn intersections_of_ideals_and_modules() {
    let ring = Ring::of(0, "x,y,z");
    let meet = |a, b| ring.span(a).intersect(&ring.span(b)).unwrap();
    meet("x", "x^2,y").assert_is("x^2,x*y");
    meet("x-1,y", "x+1,y-2").assert_is("x^2-1,x+y-1");
    meet("[x,0],[0,1]", "[1,y]").assert_is("[x,x*y]");
    meet("x", "0").assert_is("0");
    assert!(Submodule::intersection(&ring, 2, &[]).unwrap().is_whole().unwrap());
}

#[test]
fn quotients_and_saturations() {
    for ring in [Ring::of(0, "x,y,z"), Ring::of(2, "x,y,z").with_order(MonomialOrder::new())] {
        let ideal = ring.span("x^3*(y-1),x*(y-1)^2");
        ideal.quotient(&ring.span("x,y-1")).unwrap().assert_is("x^2*(y-1),x*(y-1)^2");
        ideal.saturate(&ring.span("x,y-1")).unwrap().assert_is("x*(y-1)");
        ideal.saturate_by(&ring.poly("x")).unwrap().assert_is("y-1");
        ideal.divide(&ring.zero()).unwrap().assert_is("1");
        let module = ring.span("[x*y,0,y*z],[0,x*z,z^2]");
        module.saturate_by(&ring.poly("x*y*z")).unwrap().assert_is("[1,-1,0],[x,0,z]");
        let torsion = ring.span("[x,y],[z,x]").annihilator(&Submodule::whole(&ring, 2));
        torsion.unwrap().assert_is("x^2-y*z");
    }
}

#[test]
fn relations_and_expressions() {
    let ring = Ring::of(0, "x,y,z");
    let (zero, variables) = (ring.span("0"), ring.parse("x,y,0").unwrap());
    zero.relations(&variables).unwrap().assert_is("[y,-x,0],[0,0,1]");
    ring.span("x*y").relations(&variables[..2]).unwrap().assert_is("[y,0],[0,x]");
    let found = zero.express(&variables, &ring.parse("x^2+1/2*y*z,z").unwrap()).unwrap();
    assert_eq!(found, [Some(ring.poly("[x,1/2*z]")), None]);
}

#[test]
fn elimination_finds_the_equations_of_a_curve() {
    let ring = Ring::of(0, "x,t,y,z");
    let curve = ring.span("x-t^3,y-t^4,z-t^5").eliminate(&[1]).unwrap();
    curve.assert_is("y^2-x*z,x^2*y-z^2,x^3-y*z");
    assert_eq!(curve.dimension(), Ok(Some(2)));
    assert_eq!(curve.leading_module().unwrap().independent_sets(9), [[false, true, false, true]]);
}

#[test]
fn a_long_basis_is_saturated_as_a_short_one_is() {
    for characteristic in [0, 32003] {
        let ring = Ring::of(characteristic, "x,y,z");
        let kept = "[(x+y+z+1)^4,0],[x+1,(x-y+2*z+3)^4]";
        let dropped = ring.span("[(x*y-1)^2,0],[z,x*y-1]");
        let module = ring.span(kept).intersect(&dropped).unwrap();
        module.saturate_by(&ring.poly("x*y-1")).unwrap().assert_is(kept);
    }
}

#[test]
fn each_way_finds_the_hull() {
    let ring = Ring::of(0, "x,y,z,w");
    for (ideal, hull) in [
        ("(x*y-1)^2*z^2*(x+w),(x*y-1)^3*z", "(x*y-1)^2*z"),
        ("x*z,x*w,y*z,y*w", "x*z,x*w,y*z,y*w"),
        ("x^2,x*y,y^2,x*z,x*w,y*z,y*w", "x,y"),
    ] {
        ring.span(ideal).hull().unwrap().assert_is(hull);
        ring.span(ideal).hull_by_linkage().unwrap().assert_is(hull);
    }
}

#[test]
fn a_race_is_won_by_the_strategy_that_ends() {
    let endless = |own: &Submodule| loop {
        own.ring().check_deadline()?;
        std::thread::sleep(std::time::Duration::from_millis(1));
    };
    let ideal = Ring::of(0, "x").span("x");
    for threads in [1, 2] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert_eq!(pool.install(|| ideal.race(endless, Submodule::degree)), Ok(1));
    }
}
