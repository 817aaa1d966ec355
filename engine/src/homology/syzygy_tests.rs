//! Expressions, relations and Koszul complexes, each against its definition.

use fastrand::Rng;

use crate::{ModuleMap, Poly, Resolution, Ring, Submodule};

/// Four terms of degree up to 3, in a ring of four variables.
fn random_element(ring: &Ring, rank: usize, random: &mut Rng) -> Poly {
    let mut term = |_| {
        let mut exponents = [0; 4];
        (0..random.usize(1..4)).for_each(|_| exponents[random.usize(..4)] += 1);
        ring.term(ring.field().integer(random.i64(-3..4)), random.usize(..rank), &exponents)
    };
    ring.sum(&(0..4).map(&mut term).collect::<Vec<_>>())
}

#[test]
fn expressions_multiply_out_and_exist_just_for_members() {
    let mut random = Rng::with_seed(1);
    for round in 0..60 {
        let ring = Ring::of([0, 2, 32003][round % 3], "w,x,y,z").with_proofs(round % 10 == 1);
        let rank = 1 + round % 2;
        let mut draw = |count| -> Vec<Poly> {
            (0..count).map(|_| random_element(&ring, rank, &mut random)).collect()
        };
        let (modulus, elements) = (Submodule::new(&ring, rank, draw(round % 4 / 2)), draw(3));
        let span = modulus.with(elements.clone());
        let targets = [span.basis().unwrap(), &draw(2)].concat();
        let map = ModuleMap::new(&ring, rank, elements.clone());
        for (target, answer) in targets.iter().zip(modulus.express(&elements, &targets).unwrap()) {
            assert_eq!(answer.is_some(), span.contains(target).unwrap());
            let rest = answer.map(|vector| target - &map.apply(&vector).unwrap());
            assert!(rest.is_none_or(|rest| modulus.contains(&rest).unwrap()));
        }
    }
}

#[test]
fn the_generators_span_all_relations() {
    let (mut random, mut without_basis) = (Rng::with_seed(2), 0);
    for round in 0..40 {
        let ring = Ring::of([32003, 2, 32003, 3, 0][round % 5], "w,x,y,z");
        let mut draw = |count| -> Vec<Poly> {
            (0..count).map(|_| random_element(&ring, 1, &mut random)).collect()
        };
        let (modulus, elements) = (Submodule::ideal(&ring, draw(round % 2)), draw(4));
        let found = modulus.relations_within(&elements, 0).unwrap();
        let all = modulus.relations(&elements).unwrap();
        assert_eq!(found.basis().unwrap(), all.basis().unwrap(), "{elements:?}");
        without_basis += usize::from(found.generators() != all.generators());
    }
    assert!(without_basis >= 5, "only {without_basis} cases gave no basis");
}

#[test]
fn the_koszul_complex_resolves_just_a_complete_intersection() {
    let ring = Ring::of(0, "w,x,y,z");
    let complex = Resolution::koszul(&ring.span("x*y-1,z^2+x,w*z+y^3"), 9).unwrap().unwrap();
    assert_eq!([0, 1, 2, 3, 4].map(|i| complex.rank(i)), [1, 3, 3, 1, 0]);
    for maps in complex.maps().windows(2) {
        assert!(maps[0].kernel().unwrap().equals(&maps[1].image()).unwrap());
    }
    for other in ["x*y,x*z", "x,x-1", "[x,y],[z,w]"] {
        assert!(Resolution::koszul(&ring.span(other), 9).unwrap().is_none());
    }
}
