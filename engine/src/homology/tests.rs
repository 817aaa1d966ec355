use super::*;
use crate::{Poly, Ring, Submodule};

fn ranks(resolution: &Resolution) -> Vec<usize> {
    (0..=resolution.maps().len()).map(|i| resolution.rank(i)).collect()
}

#[track_caller]
fn assert_resolves(submodule: &Submodule) -> Resolution {
    let resolution = Resolution::new(submodule, usize::MAX).unwrap();
    assert!(resolution.map(1).image().equals(submodule).unwrap());
    for i in 1..=resolution.maps().len() {
        let kernel = resolution.map(i).kernel().unwrap();
        assert!(kernel.equals(&resolution.map(i + 1).image()).unwrap(), "{submodule:?} at {i}");
    }
    assert!(resolution.maps().len() <= submodule.ring().variable_count() + 1);
    resolution
}

#[test]
fn graded_resolutions_are_minimal() {
    let ring = Ring::of(0, "a,b,c,d");
    let quartic = assert_resolves(&ring.span("b*c-a*d,c^3-b*d^2,a*c^2-b^2*d,b^3-a^2*c"));
    assert_eq!(quartic.degrees().unwrap(), [vec![0], vec![2, 3, 3, 3], vec![4; 4], vec![5]]);
    let regular = assert_resolves(&ring.span("a^2+b*c,a*b+c*d,a*c+d^2+b^2"));
    assert_eq!(ranks(&regular), [1, 3, 3, 1]);
    assert_eq!(ranks(&assert_resolves(&ring.span("[a^2,b],[b*c,d],[a^2*d,b*d]"))), [2, 2]);
    assert_eq!(ranks(&assert_resolves(&ring.span("0"))), [1]);
    assert_eq!(ranks(&assert_resolves(&ring.span("1"))), [1, 1]);
    assert_eq!(ranks(&Resolution::new(&ring.span("a^2+b*c,a*b+c*d"), 1).unwrap()), [1, 2]);
    assert_eq!(Resolution::new(&ring.span("a^2+b"), 1).unwrap().degrees(), None);
}

#[test]
fn random_input_that_is_not_homogeneous_is_resolved() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..30 {
        let (ring, rank) = (Ring::of([0, 2, 32003][round % 3], "x,y,z"), 1 + round % 2);
        let mut term = || {
            let exponents: Vec<u32> = (0..3).map(|_| random.u32(..3)).collect();
            ring.term(ring.field().integer(random.i64(1..4)), random.usize(..rank), &exponents)
        };
        let generators: Vec<Poly> = (0..3).map(|_| &term() + &term()).collect();
        assert_resolves(&Submodule::new(&ring, rank, generators));
    }
}

#[test]
fn ext_sees_each_codimension() {
    let ideal = Ring::of(0, "x,y").span("x^2,x*y");
    let annihilator = |c| ideal.ext(c).unwrap().annihilator().unwrap();
    for (c, expected) in ["1", "x", "x,y", "1", "1"].into_iter().enumerate() {
        annihilator(c).assert_is(expected);
    }
    // Two planes that meet in a point: Ext³ is not zero, but its codimension is 4.
    let planes = assert_resolves(&Ring::of(0, "x,y,z,w").span("x*z,x*w,y*z,y*w"));
    let is_large = |c| planes.has_large_ext(c, &planes.degrees().unwrap()).unwrap();
    assert_eq!((0..5).map(is_large).collect::<Vec<_>>(), [false, false, true, false, false]);
}

#[test]
fn the_canonical_map_has_its_kernel_and_cokernel() {
    let ring = Ring::of(0, "x,y,z,w");
    let presented = |module: Subquotient| module.presentation().unwrap().1;
    let planes = CanonicalMap::new(&ring.span("x*z,x*w,y*z,y*w")).unwrap();
    assert_eq!(presented(planes.kernel().unwrap()).rank(), 0);
    presented(planes.cokernel().unwrap()).assert_is("x,y,z,w");
    let embedded = CanonicalMap::new(&ring.span("x^2,x*y")).unwrap();
    embedded.kernel_preimage().unwrap().assert_is("x");
    presented(embedded.kernel().unwrap()).assert_is("x,y");
    assert_eq!(presented(embedded.cokernel().unwrap()).rank(), 0);
    // The ideal (x, y) as a module: its double dual is the ring.
    let torsion_free = CanonicalMap::new(&ring.span("[y,-x]")).unwrap();
    torsion_free.kernel_preimage().unwrap().assert_is("[y,-x]");
    presented(torsion_free.cokernel().unwrap()).assert_is("x,y");
}

#[test]
fn units_and_needless_generators_go() {
    let ring = Ring::of(0, "x,y");
    let (pruned, kept) = ring.span("[1,x],[y,0]").pruned().unwrap();
    pruned.assert_is("x*y");
    assert_eq!(kept, [1]);
    let ideal = ring.span("x^2,x^3+x*y^2,x*y,x^2+x*y");
    assert_eq!(ideal.minimal_generators().unwrap().len(), 2);
}
