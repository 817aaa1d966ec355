//! Factorizations that are known, and seeded products.

use fastrand::Rng;

use crate::{Poly, PolyBuilder, Ring};

/// The factors, once their product is seen to be `f`.
fn factors(f: &Poly) -> Vec<(Poly, u32)> {
    let factorization = f.factor();
    let powers = factorization.factors.iter().map(|(g, e)| g.pow(*e).unwrap());
    assert_eq!(powers.fold(f.ring().constant(factorization.unit), |a, b| &a * &b), *f);
    factorization.factors
}

/// The product of these powers of irreducibles splits into them.
#[track_caller]
fn check(characteristic: u32, expected: &[(&str, u32)]) {
    let ring = Ring::of(characteristic, "x,y,z,u,v");
    let mut expected: Vec<_> =
        expected.iter().map(|&(f, e)| (ring.poly(f).primitive(), e)).collect();
    let product = expected.iter().fold(ring.one(), |a, (f, e)| &a * &f.pow(*e).unwrap());
    let mut found = factors(&product);
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}

#[test]
fn constants_have_no_factors() {
    let ring = Ring::of(0, "x,y");
    assert!(factors(&ring.zero()).is_empty() && factors(&ring.poly("-2/3")).is_empty());
    assert_eq!(ring.zero().gcd(&ring.poly("-2*x+4")), ring.poly("x-2"));
    assert_eq!(ring.zero().gcd(&ring.zero()), ring.zero());
}

#[test]
fn over_the_rationals() {
    check(0, &[("x", 3), ("x^2+y^2", 2), ("x^4+1", 1), ("3*x*y-7*z^2+1", 1)]);
    check(0, &[("x^2-2*x*y+2*y^2", 1), ("x^2+2*x*y+2*y^2", 1)]);
    check(0, &[("123456789012345678901*x*y+98765432109876543210*z+1", 1), ("x*y*z-2147483647", 2)]);
    check(0, &[("(y+z)*x^2+u*x+v", 1), ("(y+z)*x^2+v*x+u", 1), ("y+z", 1), ("y-z", 3)]);
    check(0, &[("x*y^2-z^3", 1), ("x^2*y^4+x*y^2*z^3+z^6", 1)]);
}

#[test]
fn in_small_characteristic() {
    check(2, &[("x^2+y", 1), ("x+y^2", 1), ("x+y+1", 4), ("x^2+x*y+y^2+z^2+z*x+z*y", 3)]);
    check(2, &[("x^2+x+1", 1), ("y^2+y+1", 2), ("x^2+x+y^2+y+1", 1), ("x+y", 1)]);
    check(3, &[("x^3-y*z^3", 2), ("(x+y*z)^2+(z+1)^2", 1), ("x^3-x+y^3-y+1", 3)]);
    check(5, &[("x^5-x-y^5+y+1", 1), ("x^2-2*(y+z)^2", 1), ("x^5+y^5*z+u", 6)]);
}

#[test]
fn huge_exponents() {
    for p in [0, 2, 32003] {
        check(p, &[("x", 40000), ("z", 1), ("u*v^57+z^5+x^3+y^2", 1)]);
        check(p, &[("x^40000+y^39999+z^7+1", 1)]);
        check(p, &[("x^40000*z+y+1", 1), ("x^40000*y+z+1", 1)]);
    }
}

/// The minimal polynomial of the sum of the square roots of some numbers.
fn swinnerton_dyer(ring: &Ring, radicands: &[i64]) -> Poly {
    radicands.iter().fold(ring.variable(0), |f, radicand| {
        let conjugate = |sum| f.substitute(0, &ring.poly(sum)).unwrap();
        let even = &conjugate("x+y") * &conjugate("x-y");
        let halved = super::support::map_each_exponent(&even, |v, e| e >> v);
        halved.substitute(1, &ring.constant((*radicand).into())).unwrap()
    })
}

#[test]
fn many_modular_factors() {
    let ring = Ring::of(0, "x,y");
    let a = swinnerton_dyer(&ring, &[2, 3, 5, 7, 11]);
    let b = swinnerton_dyer(&ring, &[2, 3, 5, 13]).substitute(0, &ring.poly("3*x+1")).unwrap();
    assert_eq!(factors(&(&a * &b)), [(b.primitive(), 1), (a, 1)]);
    assert_eq!(factors(&ring.poly("x^120-1")).len(), 16);
}

fn random_poly(ring: &Ring, random: &mut Rng) -> Poly {
    let mut builder = PolyBuilder::new(ring);
    for _ in 0..random.usize(2..6) {
        let exponents: Vec<u32> = (0..ring.variable_count()).map(|_| random.u32(..4)).collect();
        builder.push(ring.field().integer(random.i64(-9..10)), 0, &exponents);
    }
    Some(builder.finish()).filter(|f| !f.is_zero()).unwrap_or_else(|| ring.one())
}

#[test]
fn products_have_the_factors_of_their_parts() {
    let random = &mut Rng::with_seed(1);
    for p in [0, 2, 3, 5, 101, 32003, 2_147_483_647] {
        for names in ["x", "x,y", "x,y,z", "x,y,z,u,v"].repeat(5) {
            let ring = Ring::of(p, names);
            let [a, b, c] = [(); 3].map(|()| random_poly(&ring, random));
            let mut expected = std::collections::BTreeMap::new();
            for (factor, multiplicity) in [&a, &b, &c].into_iter().flat_map(factors) {
                *expected.entry(factor).or_insert(0) += multiplicity;
            }
            assert_eq!(expected, factors(&(&(&a * &b) * &c)).into_iter().collect());
            assert_eq!((&a * &c).gcd(&(&b * &c)), (&a.gcd(&b) * &c).primitive());
        }
    }
}
