//! Which values and outputs rest on a choice that is not unique.

use lasker_interp::{Selector, Session, evaluate};

use crate::Recorder;

const PRELUDE: &str = "LIB \"primdec.lib\"; LIB \"sing.lib\"; ring r = 0, (x, y, z), dp; \
    ideal I = x2y - xyz, xz2 + y3, y2z; int i; int n; \
    list P = minAssGTZ(ideal(xyz)); list D = primdecGTZ(ideal(x2, xy)); \
    ideal G = std(I); ideal R = radical(I); ideal M = x;";

fn reason_of_target(code: &str, at: Option<&str>) -> Option<String> {
    let (script, selector) = (format!("{PRELUDE} {code}"), Selector::Named("M".to_owned()));
    let target = evaluate(&script, &selector, at, &mut Recorder::with(&[]));
    target.unwrap_or_else(|error| panic!("{code}: {error}")).arbitrary
}

/// The reason for the output of `last`, in a session that has run `earlier`.
fn reason_of_output(earlier: &str, last: &str) -> Option<String> {
    let mut host = Recorder::with(&[]);
    let mut session = Session::new(&mut host);
    assert_eq!(session.capture(&format!("{PRELUDE} {earlier}")).error, None, "{earlier}");
    let output = session.capture(last);
    assert!(output.error.is_none() || last.contains("ASSUME"), "{last}: {:?}", output.error);
    output.arbitrary().map(str::to_owned)
}

#[track_caller]
fn assert_names(reason: Option<String>, maker: &str, code: &str) {
    assert!(
        reason.as_ref().is_some_and(|it| it.contains(&format!("`{maker}`"))),
        "{code}: {reason:?}"
    );
}

#[test]
fn an_operation_on_the_whole_drops_the_mark() {
    for code in [
        "M = G;",
        "M = R + G * R, x;",
        "M = quotient(R, G) ^ 2;",
        "M = sat(eliminate(R, z), ideal(x));",
        "M = slocus(R);",
        "M = lead(G);",
        "M = G[1];",
        "option(redSB); G = std(I); M = G[2];",
        "M = x ^ size(P), y ^ size(G), z ^ dim(G);",
        "M = reduce(x5, G);",
        "M = minAssGTZ(ideal(x2))[1];",
        "list L = R, G; L = insert(L, 1); M = L[2];",
        "if (size(reduce(R, G)) == 0) { M = y; }",
        "n = size(R); if (n > 0 && size(R)) { M = y; }",
        "proc same(ideal J) { return(J); } M = same(R);",
        "ring s = 0, (x, y, z), lp; ideal M = imap(r, R);",
        "qring q = G; ideal M = x;",
        "M = P[1]; M = y;",
        "P[1]; n = size(P[2][1]); M = y;",
        "if (P[1][1] == x) { n = 1; } M = y;",
        "proc local(poly f) { ideal M = f; M = M, y; } local(R[1]);",
        "M = random(1, 5) * x;",
    ] {
        assert_eq!(reason_of_target(code, None), None, "{code}");
    }
}

#[test]
fn an_intersection_of_all_components_has_no_mark() {
    for (code, is_whole) in [
        ("M = 1; for (i = 1; i <= size(P); i++) { M = intersect(M, P[i]); }", true),
        ("M = D[2][1]; M = intersect(D[1][1], M);", true),
        ("M = intersect(P[1..3]);", true),
        ("M = 1; for (i = 2; i <= size(P); i++) { M = intersect(M, P[i]); }", false),
        ("M = intersect(P[1], P[2], P[1]);", false),
        ("M = intersect(D[1][1], D[2][2]);", false),
        ("M = intersect(D[1][1], P[2]);", false),
    ] {
        assert_eq!(reason_of_target(code, None).is_none(), is_whole, "{code}");
    }
}

#[test]
fn a_pick_or_a_count_marks_what_follows_from_it() {
    for (code, maker) in [
        ("M = P[1];", "minAssGTZ"),
        ("M = D[2][2] + I;", "primdecGTZ"),
        ("list L = 1, P; M = L[2][3];", "minAssGTZ"),
        ("list L = P + P; M = L[1];", "minAssGTZ"),
        ("P = delete(P, 1); M = intersect(P[1], P[2]);", "minAssGTZ"),
        ("P[1] = I; M = intersect(P[1..3]);", "minAssGTZ"),
        ("M = G[2];", "std"),
        ("M = slimgb(I)[1];", "slimgb"),
        ("M = groebner(I, \"slimgb\")[1];", "groebner"),
        ("qring q = std(x3); ideal M = x ^ size(std(imap(r, I)));", "std"),
        ("M = R[1];", "radical"),
        ("ideal J = R, x; M = J[1];", "radical"),
        ("M = x ^ size(R);", "radical"),
        ("M = x ^ ncols(syz(I));", "syz"),
        ("M = lead(R);", "radical"),
        ("M = jacob(R);", "radical"),
        ("M = reduce(R, std(x2));", "radical"),
        ("M = reduce(x5, I);", "reduce"),
        ("M = factorize(x2 - y2, 1)[1];", "factorize"),
        ("M = x ^ factorize(x2y)[2][2];", "factorize"),
        ("matrix T; ideal B = liftstd(I, T); M = T;", "liftstd"),
        ("matrix A[1][1] = R; M = A;", "radical"),
        ("poly f; poly g; f, g = R; M = g;", "radical"),
        ("I[1] = R[1]; M = I;", "radical"),
        ("R[1] = 0; M = R;", "radical"),
        ("map f = r, R; M = f(M);", "radical"),
        ("execute(\"M = \" + string(R[1]));", "radical"),
        ("write(\":w f\", R[1]); execute(\"M = \" + read(\"f\"));", "radical"),
        ("proc first(list L) { return(L[1]); } M = first(P);", "minAssGTZ"),
        ("newstruct(\"box\", \"list L\"); box b; b.L = P; M = b.L[1];", "minAssGTZ"),
        ("ring s = 0, (x, y, z), lp; list Q = imap(r, P); ideal M = Q[1];", "minAssGTZ"),
        ("M = P[1]; ring s = 0, (x, y, z), lp; ideal M = imap(r, M);", "minAssGTZ"),
        ("qring q = std(P[1]); ideal M = 1;", "minAssGTZ"),
        ("M = x ^ (timer - timer);", "timer"),
    ] {
        assert_names(reason_of_target(code, None), maker, code);
    }
    assert_names(reason_of_target("", Some("P[1]")), "minAssGTZ", "at");
    assert_eq!(reason_of_target("", Some("R")), None);
}

#[test]
fn a_condition_marks_what_it_decides_even_if_it_does_not_hold() {
    for comparison in ["==", "!="] {
        for code in [
            "if (TEST) { M = y; }",
            "n = TEST; if (n) { M = y; }",
            "proc set() { M = y; } if (TEST) { set(); }",
            "proc set(int does) { if (does) { M = y; } } set(TEST);",
            "proc set() { if (TEST) { return(); } M = y; } set();",
            "proc which() { if (TEST) { return(x); } return(y); } M = which();",
            "for (i = 1; i < 3; i++) { if (TEST) { break; } M = y; }",
            "poly f(1) = x; if (TEST) { f(1) = y; } M = f(1);",
            "if (TEST) { execute(\"M = y\"); }",
            "ring s = 7, (x, y), dp; setring r; if (TEST) { setring s; } ideal M = x;",
        ] {
            let code = code.replace("TEST", &format!("P[1][1] {comparison} 1"));
            assert_names(reason_of_target(&code, None), "minAssGTZ", &code);
        }
    }
}

#[test]
fn whole_answers_and_their_invariants_are_printed_without_a_reason() {
    for (earlier, last) in [
        ("", "P; D; G; syz(I); factorize(x2 - y2); size(D); print(dim(G)); string(I); I[1];"),
        ("", "print(betti(mres(R, 0)), \"betti\");"),
        ("P[1]; n = timer; i = random(1, 9); poly f = R[1];", "1 + 1; R;"),
        ("", "n = size(R);"),
    ] {
        assert_eq!(reason_of_output(earlier, last), None, "{last}");
    }
}

#[test]
fn an_output_names_what_it_depends_on() {
    for (earlier, last, maker) in [
        ("def K = D;", "K[1][2];", "primdecGTZ"),
        ("", "size(R);", "radical"),
        ("", "print(G);", "std"),
        ("", "lift(I, G);", "std"),
        ("", "lift(I, I);", "lift"),
        ("", "list(mres(I, 0));", "mres"),
        ("n = timer;", "n;", "timer"),
        ("n = random(1, 9);", "n + 1;", "random"),
        ("R[1];", "_;", "radical"),
        ("", "if (size(R) > 100) { 1; }", "radical"),
        ("", "ASSUME(0, size(R) > 100);", "radical"),
        ("option(prot);", "G = std(I);", "option(prot)"),
    ] {
        assert_names(reason_of_output(earlier, last), maker, last);
    }
}

#[test]
fn a_run_gives_one_notice_and_none_for_the_clock() {
    for (code, count) in [("P[1]; P[2]; R[1];", 1), ("P; timer; random(1, 2); M = P[1];", 0)] {
        let mut host = Recorder::default();
        Session::new(&mut host).run(&format!("{PRELUDE} {code}")).unwrap();
        assert_eq!(host.notices.len(), count, "{code}");
        assert!(host.notices.iter().all(|notice| notice.contains("`minAssGTZ`")));
    }
}
