//! Invariants of singularities that are known, and the identity of a division.

use super::Reducer;
use super::blocks::basis_by_blocks;
use super::truncated::Truncation;
use crate::{MonomialModule, MonomialOrder, Poly, Ring, Submodule};

/// The first `local` variables under the negative degree ordering, then the rest.
fn local_ring(characteristic: u32, names: &str, local: usize) -> Ring {
    let order = MonomialOrder::new().weights((0..local).map(|v| (v, -1)));
    Ring::of(characteristic, names).with_order(order.negative_lex((0..local).rev()).position(true))
}

fn leads(submodule: &Submodule) -> MonomialModule {
    let basis = submodule.standard_basis(0).unwrap();
    MonomialModule::of_leads(submodule.ring().variable_count(), submodule.rank(), &basis)
}

#[test]
fn milnor_and_tjurina_numbers() {
    for p in [0, 32003] {
        let ring = local_ring(p, "x,y,z", 3);
        // T(p,q,r) has Milnor number p + q + r − 1, and Tjurina number one less.
        let f = ring.poly("x^5+y^7+z^11+x*y*z");
        let jacobian = Submodule::ideal(&ring, (0..3).map(|v| f.derivative(v)));
        assert_eq!((leads(&jacobian).degree(), leads(&jacobian.with([f])).degree()), (22, 21));
    }
}

#[test]
fn an_isolated_point_among_many_others() {
    let ring = local_ring(32003, "x,y", 2);
    let f = ring.poly("(x^3-y^4)^3*(x^2-y^5)+x^20*y+y^31+x^9*y^11");
    assert_eq!(leads(&Submodule::ideal(&ring, (0..2).map(|v| f.derivative(v)))).degree(), 189);
    let beside_a_line = leads(&ring.span("(x^2-y^3)*(x+y-1),(x*y+y^4)*(x+y-1)"));
    assert_eq!((beside_a_line.dimension(), beside_a_line.degree()), (Some(0), 5));
    assert_eq!(leads(&ring.span("(x^2-y^3)*x,(x^2-y^3)*(y+x^2)")).dimension(), Some(1));
}

#[test]
fn what_misses_the_origin_vanishes() {
    let ring = local_ring(0, "x,y,z", 3);
    assert_eq!(ring.span("x*(z-1),y*(z-1)").standard_basis(0).unwrap(), ring.parse("x,y").unwrap());
    assert_eq!(ring.span("x+1,y").standard_basis(0).unwrap(), [ring.one()]);
    let cusp = leads(&ring.span("y^2-x^3,z"));
    assert_eq!((cusp.dimension(), cusp.degree()), (Some(1), 2));
    assert_eq!(
        leads(&ring.span("[x-x^2,y^5],[y,0],[z,0],[0,x+y^2],[0,y^3],[0,z+z^2]")).degree(),
        4
    );
}

#[test]
fn finite_colength_gives_reduced_normal_forms() {
    let ring = local_ring(0, "x,y", 2);
    let ideal = ring.span("x^2-y^3,x*y");
    assert_eq!(leads(&ideal).highest_corner(&ring), Some(ring.poly("y^3")));
    let reducer = Reducer::new(&ring, 1, &ideal.standard_basis(0).unwrap(), 0);
    let forms = reducer.normal_forms(&[ring.poly("1+2*x^2+x^3+y^4+x*y")]).unwrap();
    assert_eq!(forms, [(ring.poly("1+2*y^3"), ring.one())]);
}

#[test]
fn a_division_is_an_identity_with_a_unit() {
    for (parameters, divisors, f, is_member) in [
        (0, "x-x^2", "x", true),
        (0, "x-x^2+y^3,y^2-x^5*t", "x+y+x*t", false),
        (1, "(t+1)*x-x^2+t*x*y", "t*x*y+x", true),
        (1, "(t^2+1)*y^2-x^3", "x+t*x+y^2*(t+2)+x^4", false),
    ] {
        let ring = local_ring(0, "x,y,t", 2);
        let (divisors, f) = (ring.parse(divisors).unwrap(), ring.poly(f));
        let division = Reducer::new(&ring, 1, &divisors, parameters).divide(&f).unwrap();
        let multiples: Vec<Poly> =
            divisors.iter().enumerate().map(|(i, g)| g * &division.quotients.entry(i)).collect();
        assert_eq!(&division.unit * &f, &ring.sum(&multiples) + &division.remainder);
        assert_eq!(division.unit.term(0).exponents[..2], [0, 0]);
        assert_eq!(division.remainder.is_zero(), is_member);
    }
}

#[test]
fn truncating_gives_the_leading_monomials_of_lazards_method() {
    let weighted = MonomialOrder::new().weights([(0, -2), (1, -3)]).lex(0..2);
    for characteristic in [0, 3, 32003] {
        let plain = local_ring(characteristic, "x,y", 2);
        for ring in [plain.with_order(weighted.clone()), plain] {
            for text in [
                "x^2*y+y^5+x^7,x*y^2-x^4+y^6",
                "(x^2-y^3)*(x+y-1),(x*y+y^4)*(x+y-1),x^9",
                "x*y-x^3,1+x+y^2",
                "[x^2+y^3,y],[y^2,x^3],[x*y,x+y^2],[y^4,x*y]",
            ] {
                let submodule = ring.span(text);
                let truncation = Truncation::of(&submodule).unwrap();
                let bound = truncation.find_bound(&submodule).unwrap();
                let basis = truncation.basis(&submodule, bound).unwrap().unwrap();
                let found = MonomialModule::of_leads(2, submodule.rank(), &basis);
                let outside = |leads: &MonomialModule| leads.standard_monomials(u64::MAX);
                assert_eq!(outside(&found), outside(&leads(&submodule)), "{text}");
                assert_eq!(truncation.bound_for(&found), Some(bound));
                let reducer =
                    Reducer::new(&ring, submodule.rank(), &submodule.standard_basis(0).unwrap(), 0);
                assert!(reducer.normal_forms(&basis).unwrap().iter().all(|form| form.0.is_zero()));
            }
        }
    }
}

#[test]
fn a_bound_that_cuts_off_too_much_gives_no_basis() {
    let ideal = local_ring(0, "x,y", 2).span("x^2-y^3,x*y");
    assert!(Truncation::of(&ideal).unwrap().basis(&ideal, 4).unwrap().is_none());
}

#[test]
fn a_long_division_is_an_identity_too() {
    for characteristic in [0, 32003] {
        let ring = Ring::of(characteristic, "x,y,z");
        let divisors = ring.parse("2*x*y-z-1,0,3*x^2-y+z,x*y*z+y").unwrap();
        let (f, reducer) = (ring.poly("(x+y+z+1)^7"), Reducer::new(&ring, 1, &divisors, 0));
        let division = reducer.divide(&f).unwrap();
        let multiples: Vec<Poly> =
            divisors.iter().enumerate().map(|(i, g)| g * &division.quotients.entry(i)).collect();
        assert_eq!(f, &ring.sum(&multiples) + &division.remainder);
        let leads = MonomialModule::of_leads(3, 1, &divisors);
        assert!(division.remainder.terms().all(|term| !leads.contains(0, term.exponents)));
        assert_eq!(reducer.normal_forms(&[f]).unwrap()[0].0, division.remainder);
    }
}

#[test]
fn blocks_give_the_basis_that_truncating_does() {
    for characteristic in [0, 32003] {
        let ring = local_ring(characteristic, "x,y,u,v", 4);
        let f = ring.poly("x^5-y^6+x^2*y^4+u^4*v+v^7+3*u^2*v^5");
        let ideal = Submodule::ideal(&ring, (0..4).map(|v| f.derivative(v))).with([f]);
        let truncation = Truncation::of(&ideal).unwrap();
        let expected = truncation.basis(&ideal, truncation.find_bound(&ideal).unwrap()).unwrap();
        assert!(expected.is_some());
        assert_eq!(basis_by_blocks(&ideal).unwrap(), expected);
        assert_eq!(basis_by_blocks(&ring.span("x*y,x^2*y,u^2,v^2")).unwrap(), None);
    }
}
