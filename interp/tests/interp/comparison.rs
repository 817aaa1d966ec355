//! Each row is code, a stored output with `|` for its line ends, and the verdict's words.

use lasker_interp::{Freshness, Host, Session};

struct Silent;

impl Host for Silent {
    fn print(&mut self, _: &str) {}
}

#[track_caller]
fn check(ring: &str, rows: &[(&str, &str, &str)]) {
    for (code, stored, words) in rows {
        let mut host = Silent;
        let output = Session::new(&mut host).capture(&format!("{ring} {code}"));
        assert_eq!(output.error, None);
        let verdict = output.compare(&stored.replace('|', "\n"));
        let is_expected = if words.is_empty() {
            verdict == Freshness::Current
        } else {
            format!("{verdict:?}").contains(words)
        };
        assert!(is_expected, "{code} against {stored}: {verdict:?}");
    }
}

const PLANE: &str = "ring r = 0, (x,y), dp;";

#[test]
fn text_counts_but_for_spacing_and_remarks() {
    check(
        PLANE,
        &[
            ("1; \"a, b\";", "// ** redefining r|1\r||  a,b ", ""),
            ("\"1 2\";", "12", "it has `12` where the code prints `1 2`"),
            ("1; 2;", "1", "it lacks `2`"),
            ("1;", "1|2", "does not print its `2`"),
        ],
    );
    check("ring r = 7, x, dp;", &[("8;", "1", "Stale"), ("poly(8);", "-6", "")]);
}

#[test]
fn elements_count_by_value_and_in_their_place() {
    check(
        PLANE,
        &[
            ("1/2x2 + y;", "y+1/2*x^2", ""),
            ("x + y;", "2x+2y", "Stale"),
            ("[x, y];", "[x,y]", ""),
            ("matrix m[1][2] = x2, y; m;", "m[1,1]=x^2|m[1,2]=y", ""),
            ("matrix m[1][2] = x, y; m;", "m[1,1]=y|m[1,2]=x", "Stale"),
            ("map f = r, x, y; f;", "f[1]=y|f[2]=x", "Stale"),
            ("x;", "var(1)", "Stale"),
        ],
    );
}

#[test]
fn submodules_count_by_their_span() {
    check(
        PLANE,
        &[
            ("ideal(x2, y); ideal(x);", "I[1]=y|I[2]=0|I[3]=x2+y|_[1]=2x", ""),
            ("ideal(x2, y);", "_[1]=x|_[2]=y", "its generator `x` does not lie"),
            ("ideal(x2, y);", "_[1]=y", "does not contain `x2`"),
            ("ideal(x);", "_[1]=z", "Stale"),
            ("ideal(x);", "_[1]=x*gen(1)", "Stale"),
            ("module([x, y], [0, y]);", "_[1]=x*gen(1)|_[2]=y*gen(2)", ""),
            ("kbase(std(ideal(x2, y)));", "_[1]=y|_[2]=1", "Unknown"),
        ],
    );
    check("ring r = 0, x, ds;", &[("ideal(x + x2);", "_[1]=x", "")]);
    check("ring r = 0, x, dp; qring q = std(x2 - x);", &[("ideal(x);", "_[1]=x2", "")]);
    check("ring r = (0,t), x(1..2), dp;", &[("ideal(t*x(1) + x(2));", "_[1]=x(1)+1/(t)*x(2)", "")]);
}

#[test]
fn only_lists_without_an_order_may_be_permuted() {
    let factors = "list(ideal(2, x - y, y), intvec(1, 1, 2));";
    check(
        PLANE,
        &[
            ("list(ideal(x), ideal(y));", "[1]:|   _[1]=y|[2]:|   _[1]=x", ""),
            ("list(ideal(x), ideal(y));", "[1]:|   _[1]=y", "misses the prime (x)"),
            ("list(ideal(x2), ideal(y));", "[1]:|   _[1]=y|[2]:|   _[1]=x2", "Stale"),
            (factors, "[1]:|   _[1]=-2|   _[2]=y|   _[3]=-x+y|[2]:|   1,2,1", ""),
            (factors, "[1]:|   _[1]=2|   _[2]=y|   _[3]=-x+y|[2]:|   1,2,1", "Stale"),
            (factors, "[1]:|   _[1]=2|   _[2]=x+y|   _[3]=y|[2]:|   1,1,2", "Stale"),
        ],
    );
}

#[test]
fn any_valid_embedded_component_will_do() {
    let code = "list(list(ideal(x), ideal(x)), list(ideal(x2, y), ideal(x, y)));";
    let stored = |generator: &str| {
        format!(
            "[1]:|   [1]:|      _[1]=x2|      _[2]={generator}|   [2]:|      _[1]=y|      _[2]=x|[2]:|   [1]:|      _[1]=x|   [2]:|      _[1]=x"
        )
    };
    let surplus = stored("y") + "|[3]:|   [1]:|      _[1]=y|   [2]:|      _[1]=y";
    check(
        PLANE,
        &[
            (code, &stored("y+5x"), ""),
            (code, &stored("y2"), "another intersection"),
            (code, &stored("xy"), "not primary"),
            (code, &surplus, "for (y) does not belong"),
        ],
    );
}
