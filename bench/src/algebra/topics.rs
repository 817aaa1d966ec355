//! The cases of each table. In the name of a family, `#` stands for the size.

use super::families::{self, ideal, sparse};
use super::systems::System::{Flint, Macaulay2, Msolve, Singular, SingularGtz, SingularSy};
use super::systems::Task::{self, Basis, Decompose, Expand, Factor, Gcd, Script};
use super::{Case, Topic};

const LARGE_PRIME: u32 = 2_147_483_647;
/// The largest modulo which Singular factors.
const FACTORING_PRIME: u32 = 536_870_909;

const LOOP: &str = "int count, i, k; list L = 0, 0, 0, 0, 0, 0, 0, 0, 0, 0;
for (i = 1; i <= 1000000; i++) {
  k = i % 10 + 1;
  L[k] = (L[k] + i) % 1009;
  count = (count + L[k]) % 1000003;
}";

const CALLS: &str = "proc fibonacci(int n) {
  if (n < 2) { return(n); }
  return(fibonacci(n - 1) + fibonacci(n - 2));
}
int count = fibonacci(24);";

type Family = (&'static str, &'static [usize], fn(usize) -> Task);

fn cases(families: &[Family]) -> Vec<Case> {
    let of = |&(family, sizes, task): &Family| {
        sizes.iter().map(move |&size| Case { family, size, task: task(size) })
    };
    families.iter().flat_map(of).collect()
}

pub(crate) fn groebner() -> Topic {
    let cases = cases(&[
        ("cyclic-# mod 2³¹−1", &[7, 8], |n| Basis(families::cyclic(LARGE_PRIME, n))),
        ("Katsura-# mod 2³¹−1", &[10, 11, 12], |n| Basis(families::katsura(LARGE_PRIME, n))),
        ("cyclic-# over ℚ", &[6, 7], |n| Basis(families::cyclic(0, n))),
        ("Katsura-# over ℚ", &[9, 10], |n| Basis(families::katsura(0, n))),
    ]);
    Topic { peers: &[Msolve, Singular, Macaulay2], cases }
}

pub(crate) fn decomposition() -> Topic {
    let cases = cases(&[
        ("adjacent minors, 2×#", &[5, 7, 9], |n| Decompose(families::adjacent_minors(2, n))),
        ("adjacent minors, 3×#", &[3, 4, 5], |n| Decompose(families::adjacent_minors(3, n))),
        ("2×2 permanents, 3×#", &[3, 4], |n| Decompose(families::permanents(3, n))),
        ("cyclic-#", &[4, 5, 6], |n| Decompose(families::cyclic(0, n))),
        ("band module, # variables", &[4, 5, 6], |n| Decompose(families::band_module(n))),
    ]);
    Topic { peers: &[SingularGtz, SingularSy, Macaulay2], cases }
}

fn sparse_product(variables: usize, seeds: [u64; 2]) -> String {
    seeds.map(|seed| sparse(variables, seed)).join("*")
}

pub(crate) fn factoring() -> Topic {
    let cases = cases(&[
        ("Swinnerton-Dyer, degree #", &[64, 128, 256], |n| Factor(families::swinnerton_dyer(n))),
        ("degree # mod 2²⁹−3", &[250, 1000], |n| Factor(families::dense(FACTORING_PRIME, n))),
        ("sparse product, # variables", &[5, 10, 20], |n| {
            Factor(ideal(0, n, [sparse_product(n, [1, 2])]))
        }),
        ("the same mod 2, # variables", &[10], |n| {
            Factor(ideal(2, n, [sparse_product(n, [1, 2])]))
        }),
        ("sparse gcd, # variables", &[10, 20], |n| {
            Gcd(ideal(0, n, [[1, 2], [1, 3]].map(|seeds| sparse_product(n, seeds))))
        }),
    ]);
    Topic { peers: &[Flint, Singular], cases }
}

pub(crate) fn interpreter() -> Topic {
    let cases = cases(&[
        ("loop of # integer and list steps", &[1_000_000], |_| Script(LOOP)),
        ("recursion, Fibonacci #", &[24], |_| Script(CALLS)),
        ("Fateman's dense product, power #", &[15, 20], |n| {
            Expand(ideal(0, 4, [format!("(1+x0+x1+x2+x3)^{n}*((1+x0+x1+x2+x3)^{n}+1)")]))
        }),
        ("Pearce's sparse product, power #", &[8, 10], |n| {
            let [f, g] = ["x0+x1+2*x2^2+3*x3^3+5*x4^5", "x4+x3+2*x2^2+3*x1^3+5*x0^5"];
            Expand(ideal(0, 5, [format!("(1+{f})^{n}*(1+{g})^{n}")]))
        }),
    ]);
    Topic { peers: &[Singular], cases }
}
