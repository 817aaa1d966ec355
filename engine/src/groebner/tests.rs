//! F4 against the textbook algorithm of Buchberger, in exact arithmetic.

use fastrand::Rng;

use crate::{Error, MonomialOrder, Poly, Ring, Submodule, Term};

/// The multiple of `g` whose leading term is `term`, if there is one.
fn multiple(g: &Poly, term: Term<'_>) -> Option<Poly> {
    let lead = g.lead().filter(|lead| lead.position == term.position)?;
    let gaps = term.exponents.iter().zip(lead.exponents).map(|(a, b)| a.checked_sub(*b));
    let coefficient = g.ring().field().div(term.coefficient, lead.coefficient);
    Some(g * &g.ring().term(coefficient, 0, &gaps.collect::<Option<Vec<_>>>()?))
}

fn remainder(mut f: Poly, basis: &[Poly]) -> Poly {
    loop {
        let step = f.terms().find_map(|term| basis.iter().find_map(|g| multiple(g, term)));
        match step {
            Some(step) => f = &f - &step,
            None => return f,
        }
    }
}

fn buchberger(mut waiting: Vec<Poly>) -> Vec<Poly> {
    let mut basis: Vec<Poly> = Vec::new();
    while let Some(lowest) = (0..waiting.len()).min_by_key(|&i| &waiting[i]) {
        let f = remainder(waiting.swap_remove(lowest), &basis).primitive();
        let Some(lead) = f.lead() else { continue };
        for g in &basis {
            let exponents = lead.exponents.iter().zip(g.term(0).exponents).map(|(a, b)| *a.max(b));
            let lcm = Term { exponents: &exponents.collect::<Vec<_>>(), ..lead };
            waiting.extend(multiple(g, lcm).map(|half| &half - &multiple(&f, lcm).unwrap()));
        }
        basis.retain(|g| multiple(&f, g.term(0)).is_none());
        basis.push(f);
    }
    basis.sort();
    (0..basis.len()).map(|i| remainder(basis[i].clone(), &basis[..i]).primitive()).collect()
}

fn random_element(ring: &Ring, rank: usize, random: &mut Rng) -> Poly {
    let mut term = |_| {
        let mut exponents = [0; 3];
        (0..random.usize(..4)).for_each(|_| exponents[random.usize(..3)] += 1);
        ring.term(ring.field().integer(random.i64(-9..10)), random.usize(..rank), &exponents)
    };
    ring.sum(&(0..3).map(&mut term).collect::<Vec<_>>())
}

#[test]
fn bases_and_normal_forms_are_those_of_buchberger() {
    let new = MonomialOrder::new;
    let orders = [
        new().grevlex(0..3),
        new().position(false).grevlex(0..3),
        new().lex(0..1).position(true).grevlex(1..3),
        new().weights([(0, 2), (1, 3), (2, 1)]).weights([(0, -1), (1, 2)]),
    ];
    let mut random = Rng::with_seed(11);
    for case in 0..240 {
        let ring =
            Ring::of([0, 2, 2_147_483_647][case % 3], "x,y,z").with_order(orders[case % 4].clone());
        let rank = random.usize(1..3);
        let elements: Vec<Poly> =
            (0..4).map(|_| random_element(&ring, rank, &mut random)).collect();
        let expected = buchberger(elements[..3].to_vec());
        let span = Submodule::new(&ring, rank, elements[..2].to_vec());
        if random.bool() {
            span.basis().unwrap();
        }
        let span = span.with([elements[2].clone()]);
        assert_eq!(span.basis().unwrap(), expected, "{elements:?}");
        assert_eq!(
            span.normal_forms(&elements).unwrap()[3],
            remainder(elements[3].clone(), &expected)
        );
    }
}

#[test]
fn cyclic_six_has_its_156_solutions_over_every_kind_of_field() {
    let names = ["a", "b", "c", "d", "e", "f"];
    let window = |start: usize, length| {
        (start..start + length).map(|i| names[i % 6]).collect::<Vec<_>>().join("*")
    };
    let sums = (1..6)
        .map(|length| (0..6).map(|start| window(start, length)).collect::<Vec<_>>().join("+"));
    let text = sums.chain([window(0, 6) + "-1"]).collect::<Vec<_>>().join(",");
    for characteristic in [0, 101, 32003, 2_147_483_647] {
        let ideal = Ring::of(characteristic, &names.join(",")).span(&text);
        assert_eq!((ideal.basis().unwrap().len(), ideal.degree().unwrap()), (45, 156));
    }
}

#[test]
fn exponents_widen_the_packing_and_never_wrap() {
    let ring = Ring::of(0, "x,y").with_order(MonomialOrder::new().lex(0..2));
    let basis = |text| ring.span(text).basis().map(<[Poly]>::to_vec);
    assert_eq!(basis("x-y^100,x^2"), ring.parse("y^200,x-y^100"));
    assert_eq!(basis("x-y^30000,x^3"), ring.parse("y^90000,x-y^30000"));
    assert_eq!(basis("x-y^2000000000,x^2"), Err(Error::ExponentOverflow));
}
