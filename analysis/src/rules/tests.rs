//! What holds of all rules together.

use lasker_syntax::MAX_NESTING;

use super::marked::{findings, script};
use crate::FileKind;

#[test]
fn damaged_text_gives_findings_and_fixes_within_it() {
    let examples: Vec<_> =
        super::manual::examples().into_iter().map(|(_, example)| example).collect();
    let mut random = fastrand::Rng::with_seed(4);
    for round in 0..3000 {
        let whole: String =
            (0..4).map(|_| examples[random.usize(..examples.len())].as_str()).collect();
        let mut words: Vec<_> =
            lasker_syntax::tokenize(&whole).map(|token| &whole[token.range]).collect();
        for _ in 0..random.usize(1..8) {
            let (from, to) = (random.usize(..words.len()), random.usize(..words.len()));
            words[to] = if random.bool() { words[from] } else { "" };
        }
        let text = words.concat();
        for finding in findings(&text, [FileKind::Script, FileKind::Library][round % 2]) {
            let edits = finding.fixes.iter().flat_map(|fix| &fix.edits).map(|edit| edit.range);
            for range in
                edits.chain(finding.related.iter().map(|it| it.range)).chain([finding.range])
            {
                assert!(
                    text.get(std::ops::Range::<usize>::from(range)).is_some(),
                    "{finding:?} in\n{text}"
                );
            }
        }
    }
}

#[test]
fn long_and_deep_text_fits_a_small_stack() {
    script(&format!("ring r; ideal I = {}1;", "x*y - 2z, x + ".repeat(20_000)));
    let depth = MAX_NESTING;
    script(&format!("ring r; {}x{};", "jet(1 + x*".repeat(depth), ", 2)".repeat(depth)));
    script(&format!("int n; {}{}", "while (n) {".repeat(depth), "}".repeat(depth)));
}

#[test]
fn knowledge_ends_where_a_branch_a_loop_or_a_call_may_change_it() {
    script(
        r#"
int n = 2;
if (n > 1) { n = 3; }
ring a = 0, x(1..n), dp; x(3);
int k = 1;
while (k < 3) { ring b = 0, y(1..k), dp; if (k == 2) { y(2); } k++; }
int m = 1; proc grow() { m = 5; } grow();
ring c = 0, z(1..m), dp; z(5);
def d = 1; if (n) { kill d; def d = "text"; } size(d + d);
ring e; list L = x; ring f; list L = 1; ideal L2 = x; qring q = std(L2); ring g = f; L2;
"#,
    );
}

#[test]
fn results_of_procedures_have_types() {
    script(
        r#"
LIB "primdec.lib";
proc gens() { ideal I = x, y; return(I); }
ring r;
poly f = gens();
//       ^^^^^^ type-mismatch: a poly cannot hold an ideal
int n = radical(gens()) + nowhere(f);
//                        ^^^^^^^ undefined-name
"#,
    );
}
