//! Any string can be the name of a variable, and must stay text.

use lasker_interp::{Method, Selector, evaluate};

use crate::{Recorder, run};

#[test]
fn a_name_that_a_script_cannot_write_is_spelled_by_its_number() {
    for name in ["\u{1b}[2J", "x; quit; //", "quit", "a b", "2", "y(1", "y(01)", "var(2)", "é", ""]
    {
        let script = format!(
            "ring r = (0, t), (x, y(1)(-2)), dp; list L = ringlist(r); L[2][1] = \"{name}\"; \
             L[1][2][1] = \"{name}+\"; def s = ring(L); setring s; ideal I = var(1) + par(1) * var(2);"
        );
        let target = evaluate(&script, &Selector::Last, None, &mut Recorder::default()).unwrap();
        assert_eq!(target.ring, "ℚ(par(1))[var(1), y(1)(-2)]");
        assert_eq!(target.variables, ["var(1)", "y(1)(-2)"]);
        assert_eq!(target.hull(Method::Auto).unwrap().generators, ["var(1)+(par(1))*y(1)(-2)"]);
    }
}

#[test]
fn an_error_holds_no_escape_sequence() {
    for script in ["ERROR(s);", "`s`;", "LIB(s);", "proc `s` = \"1 div 0;\"; `s`();"] {
        let error = run(&format!("string s = \"\u{1b}[2J\"; {script}")).unwrap_err();
        let said = error.calls.iter().fold(error.message.clone(), |all, it| all + &it.to_string());
        assert!(said.contains("\\u{1b}[2J") && !said.contains('\u{1b}'), "{script}: {said}");
    }
}
