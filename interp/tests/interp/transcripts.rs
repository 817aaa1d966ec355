//! Output that the scripts in `transcripts/` cannot show, since Singular's differs.

#[test]
fn echo_shows_each_line_before_its_output() {
    let printed = crate::run("echo = 1;\n1; 2;\n3\n;\necho = 0;\n4;").unwrap();
    let lines = ["STDIN   2> 1; 2;", "1", "2", "STDIN   3> 3", "STDIN   4. ;", "3"];
    assert_eq!(printed, lines.join("\n") + "\nSTDIN   5> echo = 0;\n4\n");
}

/// The values follow from the cokernel, which is k plus a free module of rank 1.
#[test]
fn a_corrected_value_says_so_once() {
    let module = "matrix A[2][2] = x, y; module M = std(module(A));";
    for (ring, calls, values) in [
        ("", "dim(M); dim(M);", "2\n2\n"),
        ("", "vdim(M);", "-1\n"),
        ("", "size(kbase(M, 1));", "2\n"),
        ("", "string(delete(list(1, 2, 3), intvec(1, 3)));", "2\n"),
        ("", "deg(module([x, y3]));", "3\n"),
        ("qring q = std(ideal(x2, y2));", "vdim(M);", "5\n"),
        ("qring q = std(ideal(x2, y2));", "mult(M);", "5\n"),
        ("qring q = std(ideal(x2, y2));", "hilb(M, 1);", "2,-2,-1,0,1,0\n"),
    ] {
        let printed =
            crate::run(&format!("ring r = 0, (x, y), dp; {ring} {module} {calls}")).unwrap();
        let (notice, rest) = printed.split_once('\n').unwrap();
        assert!(notice.starts_with("// ** ") && notice.contains("may differ"), "{printed}");
        assert_eq!(rest, values, "{ring} {calls}");
    }
    let agreed = "ring r; module M = std(module([0, x])); dim(M); dim(ideal(0)); deg(M + [x]);";
    assert_eq!(crate::run(agreed).unwrap(), "3\n3\n1\n");
}
