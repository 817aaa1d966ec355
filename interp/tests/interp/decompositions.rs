//! The procedures that decompose and resolve.

use lasker_interp::{Host, Session};

struct Printed(String);

impl Host for Printed {
    fn print(&mut self, text: &str) {
        self.0.push_str(text);
    }
}

/// Runs a script in which `same(A, B)` compares submodules, and `exact(L)` checks a resolution.
#[track_caller]
fn assert_prints(script: &str, expected: &str) {
    let prelude = r#"
        LIB "primdec.lib"; LIB "mprimdec.lib"; LIB "homolog.lib"; printlevel = -1;
        proc same(def A, def B) { return(isSub(A, B) && isSub(B, A)); }
        proc exact(list L) {
            for (int i = 1; i < size(L) && size(L[i]) > 0; i++) {
                if (!same(syz(L[i]), L[i + 1])) { return(0); }
            }
            return(1);
        }
    "#;
    let mut printed = Printed(String::new());
    Session::new(&mut printed).run(&format!("{prelude}{script}")).unwrap();
    assert_eq!(printed.0.split_whitespace().collect::<Vec<_>>().join(" "), expected);
}

#[test]
fn the_papers_procedures_give_its_answers() {
    assert_prints(
        "ring r = 0, (x,y,z), dp; module M = [xy,0,yz], [0,xz,z2]; list L = primEHV(M);
        string(L[1][2], L[2][2], L[3][2], L[4][2]); size(L); typeof(L[1][1]);
        same(equidimHull(M), module([1,-1,0], [x,0,z])); same(remComp(M, 3), canonMap(M)[1]);
        size(canonMap(M)); interAssPrim(M, 1); assPrimCodim(M, 2);
        same(com(module([x,y], [x,-x2]), freemodule(2), x), module([0,1], [x,0]));
        isSub(ideal(x2), ideal(x)); isSub(ideal(x), ideal(x2));",
        "0xyz 4 module 1 1 3 _[1]=xyz _[1]=1 1 1 0",
    );
}

#[test]
fn an_incomplete_list_of_primes_changes_nothing() {
    assert_prints(
        "ring r = 0, (x,y), dp; module M = [x2,xy2], [xy,y2]; module F = freemodule(2);
        module expected = [y-1,0], [0,y-1], [x,1];
        same(locm(M, F, y-1), expected); same(locm(M, F, y-1, list()), expected);
        same(locm(M, F, y-1, list(ideal(y-1))), expected);
        ideal I = x2*(x-1), xy*(x-1); ideal P = x, y; string(com(I, ideal(1), P, list(P)));",
        "1 1 1 y2,xy,x2",
    );
}

#[test]
fn the_papers_procedures_work_in_every_kind_of_ring() {
    let script = "ideal I = x2*(x-1), xy*(x-1); string(remComp(I, 1)); string(interAssPrim(I, 2));
        same(locm(I, ideal(1), ideal(x,y)), ideal(x2,xy)); size(primEHV(I));";
    for (ring, expected) in [
        ("ring r = (0,t), (x,y), dp;", "x2-x y,x 1 3"),
        ("ring r = (0,i), (x,y), dp; minpoly = i2+1;", "x2-x y,x 1 3"),
        ("ring s = 0, (x,y,z), dp; qring r = std(z);", "x2-x y,x 1 3"),
        ("ring r = 0, (x,y), ds;", "x x,y 1 2"),
    ] {
        assert_prints(&format!("{ring}{script}"), expected);
    }
}

#[test]
fn a_scripts_own_procedure_wins() {
    assert_prints("proc com(int n) { return(n + 1); } com(1);", "2");
}

#[test]
fn the_libraries_procedures_have_singulars_shapes() {
    assert_prints(
        "ring r = 0, (x,y), dp; ideal I = x2, xy;
        string(primdecGTZ(I)[1]); string(primdecSY(I)[2][2]); string(minAssGTZ(I)); string(radical(I));
        string(equidim(I)[2]); string(equidimMax(I)); string(sat(I, maxideal(1)));
        sat_with_exp(ideal(x3,xy), maxideal(1))[2]; string(primdecGTZ(ideal(1))); size(minAssGTZE(1));
        module M = [x,y], [x,-x2]; size(GTZmod(M)); size(modDec(M)); string(Ann(M));
        string(Ext_R(2, I)); string(Ext_R(0, I));",
        "x,x y,x x x x x x 2 1,1 0 2 2 x3+xy y*gen(1),x*gen(1) gen(1)",
    );
    assert_prints(
        r#"ring r = 0, (x,y), ds; size(minAssGTZ(x2-x)); size(minAssGTZ(x2-x, "global"));"#,
        "1 2",
    );
}

#[test]
fn resolutions_are_exact_and_minimal() {
    let script = "ideal I = bc-ad, b3-a2c, c3-bd2, ac2-b2d, abc-a2d;
        exact(mres(I, 0)); exact(nres(I, 0)); exact(minres(nres(I, 0))); ncols(nres(I, 0)[1]);
        size(minbase(I)); betti(res(I, 0)); betti(nres(I, 0)) == betti(mres(I, 0));
        regularity(mres(I, 0)); dim(res(I, 0));";
    for ring in ["0, (a,b,c,d), dp", "(7,t), (a,b,c,d), lp", "32003, (a,b,c,d), ds"] {
        let expected = "1 1 1 5 4 1,0,0,0, 0,1,0,0, 0,3,4,1 1 3 2";
        assert_prints(&format!("ring r = {ring}; {script}"), expected);
    }
    assert_prints("ring r = 0, (x,y,z), dp; exact(mres(ideal(xy-z, x2-1, yz-x+y3), 0));", "1");
    assert_prints("ring r = 0, (x,y), ds; size(mres(ideal(x+x2, x+xy+y2, y2), 0)[1]);", "2");
}

#[test]
fn a_quotient_ring_has_its_own_resolutions_and_ext() {
    assert_prints(
        "ring s = 0, (x,y), dp; qring r = std(xy); string(list(mres(ideal(x), 3)));
        vdim(std(Ext_R(1, maxideal(1)))); vdim(std(Ext_R(2, maxideal(1))));",
        "x,y*gen(1),x*gen(1) 1 0",
    );
}

/// These generators are the shortest for their ideal, but no Gröbner basis.
#[test]
fn components_and_hulls_are_bases_that_dim_can_trust() {
    assert_prints(
        "ring r = 0, (x, y, z, u), dp; ideal I = z - x3 - y2x + 1, u - x2y3 - y4;
         list L = primdecGTZ(I); dim(L[1][1]), dim(L[1][2]), dim(equidimMax(I));",
        "2 2 2",
    );
}
