//! The paper's examples, and both methods against decompositions that are known by construction.

use fastrand::Rng;

use super::*;
use crate::{
    Ambient, Method, MonomialOrder, Poly, Ring, Verdict, certify, decompose, hull, localize,
};

const METHODS: [Method; 2] = [Method::Auto, Method::Ehv];

fn free(a: &Submodule) -> Submodule {
    Submodule::whole(a.ring(), a.rank())
}

/// Both methods give these primes, those after a `*` embedded, and their answers are certified.
#[track_caller]
fn assert_primes(a: &Submodule, expected: &str) {
    for method in METHODS {
        let components = decompose(a, &Ambient::default(), method).unwrap();
        let show = |c: &crate::Component| {
            format!("{}{:?}", ["", "*"][usize::from(c.is_embedded())], c.prime)
        };
        assert_eq!(components.iter().map(show).collect::<Vec<_>>().join(" "), expected);
        assert_eq!(certify(a, &Ambient::default(), &components), Verdict::Certified);
    }
}

#[test]
fn the_papers_monomial_ideal() {
    let ideal = Ring::of(0, "x,y,z").span("x^2*y,x*z^2,y^2*z");
    assert_primes(&ideal, "[x, y] [x, z] [y, z] *[x, y, z]");
}

#[test]
fn the_papers_module() {
    let module = Ring::of(0, "x,y,z").span("[x*y,0,y*z],[0,x*z,z^2]");
    assert_primes(&module, "[] *[x] *[y] *[z]");
    equidim_hull(&module).unwrap().assert_is("[1,-1,0],[x,0,z]");
}

#[test]
fn the_papers_component() {
    let ring = Ring::of(0, "x,y");
    let module = ring.span("[x,y],[x,-x^2]");
    prim_comp(&module, &free(&module), &ring.span("x")).unwrap().assert_is("[0,1],[x,0]");
    assert!(matches!(prim_comp(&module, &free(&module), &ring.span("y")), Err(Error::Invalid(_))));
}

#[test]
fn the_papers_localization() {
    let ring = Ring::of(0, "x,y");
    let module = ring.span("[x^2,x*y^2],[x*y,y^2]");
    local(&module, &free(&module), &ring.span("y-1")).unwrap().assert_is("[y-1,0],[0,y-1],[x,1]");
}

#[test]
fn the_hull_of_the_square_of_a_curve_is_its_symbolic_square() {
    let ring =
        Ring::of(0, "x,y,z").with_order(MonomialOrder::new().weights([(0, 3), (1, 4), (2, 5)]));
    let prime = ring.parse("y^2-x*z,x^3-y*z,z^2-x^2*y").unwrap();
    let square =
        Submodule::ideal(&ring, prime.iter().flat_map(|f| prime.iter().map(move |g| f * g)));
    let gained = ring.poly("x^5-3*x^2*y*z+x*y^3+z^3");
    assert!(!square.contains(&gained).unwrap());
    assert!(equidim_hull(&square).unwrap().equals(&square.with([gained])).unwrap());
}

#[test]
fn an_embedded_point_on_a_component_of_low_dimension_ends() {
    let ideal = Ring::of(0, "x,y,z").span("(x-1)*z^2,(x-1)*y*z,(x-1)*x*z,(x-1)*y^2,(x-1)*x*y");
    assert_primes(&ideal, "[x-1] [y, z] *[x, y, z]");
}

#[test]
fn components_are_sorted_out_by_dimension() {
    // (x) ∩ (y², z) ∩ (x², y³, z²)
    let ring = Ring::of(0, "x,y,z");
    let parts = ["x", "y^2,z", "x^2,y^3,z^2"].map(|text| ring.span(text));
    let ideal = Submodule::intersection(&ring, 1, &parts).unwrap();
    assert!(rem_comp(&ideal, 0).unwrap().equals(&ideal).unwrap());
    for (d, expected) in [(1, "x*y^2,x*z"), (2, "x"), (3, "1"), (9, "1")] {
        rem_comp(&ideal, d).unwrap().assert_is(expected);
    }
    for (c, expected) in ["1", "x", "y,z", "x,y,z", "1"].into_iter().enumerate() {
        inter_ass_prim(&ideal, c).unwrap().assert_is(expected);
    }
    ass_prim_codim(&ideal, 2).unwrap().assert_is("y^2,z");
    rem_comp(&ring.span("0"), 4).unwrap().assert_is("1");
}

#[test]
fn the_outer_module_need_not_be_free() {
    let ring = Ring::of(0, "x,y");
    let (a, b) = (ring.span("x^3*(y-1),x^2*y*(y-1)"), ring.span("x,y"));
    local(&a, &b, &ring.span("y-1")).unwrap().assert_is("x*(y-1),y*(y-1)");
    local(&a, &b, &ring.span("x-1")).unwrap().assert_is("x,y");
    prim_comp(&a, &ring.span("x"), &ring.span("x")).unwrap().assert_is("x^2");
    prim_comp(&a, &ring.span("x^2"), &b).unwrap().assert_is("x^3,x^2*y");
    // In (x²) the line x = 0 is gone.
    assert!(prim_comp(&a, &ring.span("x^2"), &ring.span("x")).is_err());
    assert!(local(&b, &a, &b).is_err());
}

#[test]
fn the_centre_need_not_be_prime_or_associated() {
    let ring = Ring::of(0, "x,y");
    let ideal = ring.span("x^2*(x-1)*(x-2),x*y*(x-1)*(x-2)");
    let at = |centre| local(&ideal, &free(&ideal), &ring.span(centre));
    at("x^2*(x-1)").unwrap().assert_is("x*(x-1)");
    at("x*(x-2),y^3").unwrap().assert_is("x^2*(x-2),x*y*(x-2)");
    at("(x-1)*x,(x-1)*y").unwrap().assert_is("x-1");
    assert!(at("1").is_err());
}

#[test]
fn large_exponents_take_few_steps() {
    assert_primes(&Ring::of(0, "x,y").span("x^9000,x*y^700"), "[x] *[x, y]");
}

/// A prime in triangular form, and a submodule that is primary to it: the vectors that a
/// surjection onto S sends into a complete intersection of powers of the prime's generators.
fn random_component(ring: &Ring, rank: usize, random: &mut Rng) -> (Submodule, Submodule) {
    let mut variables: Vec<Poly> = (0..3).map(|v| ring.variable(v)).collect();
    random.shuffle(&mut variables);
    let (bound, free) = variables.split_at(random.usize(2 - rank..=3));
    let pick = |random: &mut Rng, from: &[Poly]| {
        let factor = random.choice(from).filter(|_| random.bool()).cloned().unwrap_or(ring.one());
        factor.scale(&ring.field().integer(random.i64(-1..2)))
    };
    let mut generators: Vec<Poly> = bound.iter().map(|x| x - &pick(random, free)).collect();
    if let Some(t) = generators.first_mut().filter(|_| random.u8(..4) == 0) {
        // t² + t + 1 is irreducible over all three fields.
        *t = &(&(&*t * t) + t) + &ring.one();
    }
    let powers: Vec<Poly> = generators.iter().map(|f| f.pow(random.u32(1..3)).unwrap()).collect();
    let kernel = (1..rank).map(|i| &ring.unit_vector(i) - &pick(random, &variables));
    (
        Submodule::ideal(ring, generators),
        Submodule::new(ring, rank, powers.into_iter().chain(kernel)),
    )
}

#[test]
fn both_methods_recover_random_components() {
    let (mut random, plain, mut embedded) = (Rng::with_seed(7), Ambient::default(), 0);
    for round in 0..90 {
        let (ring, rank) = (Ring::of([0, 2, 32003][round % 3], "x,y,z"), 1 + round % 2);
        let mut known: Vec<_> =
            (0..3).map(|_| random_component(&ring, rank, &mut random)).collect();
        let meet = |known: &[(Submodule, Submodule)], keep: &dyn Fn(&Submodule) -> bool| {
            let parts: Vec<_> = known.iter().filter(|c| keep(&c.0)).map(|c| c.1.clone()).collect();
            Submodule::intersection(&ring, rank, &parts).unwrap()
        };
        let input = meet(&known, &|_| true);
        for index in (0..known.len()).rev() {
            let removed = known.remove(index);
            if !meet(&known, &|_| true).equals(&input).unwrap() {
                known.insert(index, removed);
            }
        }
        let bases = |primes: Vec<&Submodule>| -> std::collections::BTreeSet<Vec<Poly>> {
            primes.iter().map(|prime| prime.basis().unwrap().to_vec()).collect()
        };
        for method in METHODS {
            let found = decompose(&input, &plain, method).unwrap();
            let primes = bases(found.iter().map(|component| &component.prime).collect());
            assert_eq!(primes, bases(known.iter().map(|c| &c.0).collect()), "{input:?}");
            assert_eq!(certify(&input, &plain, &found), Verdict::Certified, "{input:?}");
            let top = meet(&known, &|prime| prime.dimension() == input.dimension());
            assert!(hull(&input, &plain, method).unwrap().equals(&top).unwrap(), "{input:?}");
            for (centre, _) in &known {
                let expected = meet(&known, &|prime| centre.includes(prime).unwrap());
                assert!(
                    localize(&input, centre, &plain, method).unwrap().equals(&expected).unwrap()
                );
            }
            embedded += found.iter().filter(|component| component.is_embedded()).count();
        }
    }
    assert!(embedded > 40, "only {embedded} embedded components were tried");
}
