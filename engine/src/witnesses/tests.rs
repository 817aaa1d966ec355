use crate::{Ambient, Context, Poly, Ring, Submodule};

#[test]
fn a_primitive_element_satisfies_an_irreducible_equation_of_full_degree() {
    for (characteristic, variables, prime, degree) in [
        (0, "x,y,z", "x^2-2,y^2-3,z^2-5", 8),
        (0, "x,y,s,t", "x^2-s^3-1,y^2-t^3-s^2", 4),
        (2, "x,y", "x^2+x+1,y^3+y+1", 6),
        (7, "x,y,t", "x^2-t^2-1,y^2-t^2-2", 4),
    ] {
        let ring = Ring::of(characteristic, variables);
        let (context, ambient) = (Context::new(), Ambient::default());
        let components = context.decompose(&ring.span(prime), &ambient).unwrap();
        let [witness] = &context.witnesses(&components, &ambient).unwrap()[..] else { panic!() };
        let (found, ring) = (witness.primitive.as_ref().unwrap(), witness.prime.ring());
        let stand_in = (0..).find(|v| !witness.free_modulo_prime.contains(v)).unwrap();
        let is_free: Vec<bool> =
            (0..ring.variable_count()).map(|v| witness.free_modulo_prime.contains(&v)).collect();
        let rank = witness.prime.generic_fibre(&is_free).unwrap().leads.degree();
        assert!(rank >= degree && u128::from(found.equation.degree_in(stand_in)) == rank);
        assert_eq!(found.equation.distinct_factors().len(), 1, "{prime}");
        let value: Poly = found.equation.substitute(stand_in, &found.element).unwrap();
        assert!(witness.prime.with(found.subspace.clone()).contains(&value).unwrap(), "{prime}");
    }
}

#[test]
fn variables_are_exchanged_where_the_extension_has_no_primitive_element() {
    let ring = Ring::of(3, "x,y,s,t");
    let prime: Submodule = ring.span("x^3-s,y^3-t").standard();
    let (free, element) = super::primitive::search(&prime).unwrap();
    assert_ne!(free, [false, false, true, true]);
    assert!(element.is_some() || free == [true, true, false, false]);
}
