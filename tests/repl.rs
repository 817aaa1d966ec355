//! `lasker repl` on a pipe. The tests in editors/jupyter drive it on a terminal and as a kernel.

use crate::folder::{Folder, Run, finish};

fn entered(input: &str) -> Run {
    finish(&mut Folder::new().command(&["repl"]), input)
}

#[test]
fn it_goes_on_after_an_error_and_names_its_line() {
    let run = entered(
        "ring r = 0, (x, y), dp;\nideal I = x2,\n  xy;\nlist L = 1;\nL[5]; size(I);\nstd(I;\ndim(std(I));\n",
    );
    assert_eq!(run.out, "2\n1\n");
    run.says(1, "<stdin>:5:1");
    run.says(1, "missing `)`");
}

#[test]
fn blocks_continue_and_an_else_may_come_later() {
    let script = "proc sign(int n)\n{\n  return(n > 0);\n}\nif (sign(-2)) { \"up\"; }\nelse { \"down\"; }\n\
                  if (1) { if (0) { 1; } }\nelse { 2; }\nfor (int i = 1;\n i < 3; i++)\n{ i; }\n7";
    let run = entered(script);
    assert_eq!((run.status, run.out.as_str()), (0, "down\n1\n2\n7\n"), "{run:?}");
    assert_eq!(entered("if (0) { 0; }\n1;\nelse { 2; }\n").out, "1\n");
}

#[test]
fn it_gives_help_and_ends_at_quit() {
    let run = entered(
        "help std;\nproc twice(int n) \"Doubles n.\" { return(2 * n); }\n?twice\nquit;\n99;\n",
    );
    assert!(
        run.out.contains("std(ideal") && run.out.contains("Doubles n.") && !run.out.contains("99"),
        "{run:?}"
    );
    entered("help nothing;\n").says(1, "no help on `nothing`");
}
