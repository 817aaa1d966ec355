//! Families of polynomials, ideals and modules, by their size.

use lasker_engine::{Field, MonomialOrder, Ring};

use super::systems::Input;

pub(super) fn ideal(
    characteristic: u32,
    variables: usize,
    generators: impl IntoIterator<Item = String>,
) -> Input {
    Input {
        characteristic,
        variables,
        generators: generators.into_iter().map(|g| vec![g]).collect(),
    }
}

fn join(parts: impl Iterator<Item = String>, operator: &str) -> String {
    parts.collect::<Vec<_>>().join(operator)
}

pub(super) fn cyclic(characteristic: u32, n: usize) -> Input {
    let product =
        |start: usize, length| join((start..start + length).map(|i| format!("x{}", i % n)), "*");
    let sums = (1..n).map(|length| join((0..n).map(|start| product(start, length)), "+"));
    ideal(characteristic, n, sums.chain([product(0, n) + "-1"]))
}

/// Katsura's system in `n` variables, which has 2^(n−1) solutions.
pub(super) fn katsura(characteristic: u32, n: usize) -> Input {
    let last = n as i64 - 1;
    let quadric = |m: i64| {
        // msolve wants each monomial once.
        let pairs = (m - last..=m / 2).map(|l| (if 2 * l == m { 1 } else { 2 }, l.abs(), m - l));
        let term =
            |(c, i, j)| if i == j { format!("{c}*x{i}^2") } else { format!("{c}*x{i}*x{j}") };
        format!("{}-x{m}", join(pairs.map(term), "+"))
    };
    let linear = format!("x0+{}-1", join((1..n).map(|i| format!("2*x{i}")), "+"));
    ideal(characteristic, n, (0..last).map(quadric).chain([linear]))
}

/// The minors or permanents of the 2×2 submatrices of a generic matrix whose sides `keep` allows.
fn two_by_two(rows: usize, columns: usize, sign: char, keep: fn(usize) -> bool) -> Input {
    let pairs =
        |n| (0..n).flat_map(move |j| (0..j).filter(move |i| keep(j - i)).map(move |i| (i, j)));
    let x = |row: usize, column: usize| format!("x{}", row * columns + column);
    let generators = pairs(rows).flat_map(|(a, b)| {
        pairs(columns)
            .map(move |(c, d)| format!("{}*{}{sign}{}*{}", x(a, c), x(b, d), x(a, d), x(b, c)))
    });
    ideal(0, rows * columns, generators)
}

pub(super) fn adjacent_minors(rows: usize, columns: usize) -> Input {
    two_by_two(rows, columns, '-', |distance| distance == 1)
}

pub(super) fn permanents(rows: usize, columns: usize) -> Input {
    two_by_two(rows, columns, '+', |_| true)
}

/// The vectors xᵢ·(xᵢ₊₁, xᵢ₊₂), with indices modulo `n`.
pub(super) fn band_module(n: usize) -> Input {
    let vector = |i: usize| [1, 2].map(|k| format!("x{i}*x{}", (i + k) % n)).to_vec();
    Input { characteristic: 0, variables: n, generators: (0..n).map(vector).collect() }
}

/// The minimal polynomial of √2 + √3 + √5 + …, of this degree. It is irreducible, but splits into
/// factors of degree at most 2 modulo every prime.
pub(super) fn swinnerton_dyer(degree: usize) -> Input {
    let ring = Ring::new(Field::Rationals, ["x0", "root"], MonomialOrder::new());
    let (x, root) = (ring.variable(0), ring.variable(1));
    let primes = (2i64..).filter(|&n| (2..n).all(|d| n % d != 0));
    let f = primes.take(degree.ilog2() as usize).fold(x.clone(), |f, prime| {
        let [a, b] =
            [&x + &root, &x - &root].map(|sum| f.substitute(0, &sum).expect("degrees are low"));
        let norm = (&a * &b).map_exponents(&ring, |old, new| {
            new.copy_from_slice(&[old[0], old[1] / 2]);
            true
        });
        norm.substitute(1, &ring.constant(prime.into())).expect("degrees are low")
    });
    ideal(0, 1, [f.to_string()])
}

/// A polynomial in parentheses, with 40 random terms of about five variables each.
pub(super) fn sparse(variables: usize, seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut term = |_| {
        let powers = (0..5).map(|_| format!("x{}^{}", random.usize(..variables), random.u32(1..4)));
        format!("{}*{}", join(powers, "*"), random.u32(1..1000))
    };
    format!("({}+1)", join((0..40).map(&mut term), "+"))
}

/// A monic polynomial in one variable with random coefficients.
pub(super) fn dense(characteristic: u32, degree: usize) -> Input {
    let mut random = fastrand::Rng::with_seed(1);
    let terms = (0..degree).map(|e| format!("{}*x0^{e}", random.u32(..characteristic)));
    ideal(characteristic, 1, [format!("x0^{degree}+{}", join(terms, "+"))])
}
