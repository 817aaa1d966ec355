//! A decomposition as a formula for a notebook.

use crate::answer::notation;

/// Past these a notebook is slow to typeset, and the text beside the formula has it all.
const MOST_COMPONENTS: usize = 40;
const LONGEST_IDEAL: usize = 300;

pub(super) fn decomposition(pairs: &[[Vec<String>; 2]]) -> String {
    let mut rows = Vec::new();
    for (index, [primary, prime]) in pairs.iter().enumerate().take(MOST_COMPONENTS) {
        let sign = if index == 0 { "" } else { "\\cap\\;" };
        let remark = if primary == prime {
            "\\text{prime}".to_owned()
        } else {
            format!("\\text{{primary to }} {}", span(prime))
        };
        rows.push(format!("{sign} & {} && {remark}", span(primary)));
    }
    if let Some(rest) = pairs.len().checked_sub(MOST_COMPONENTS).filter(|rest| *rest > 0) {
        rows.push(format!("\\cap\\; & \\dots && \\text{{{rest} more}}"));
    }
    format!("$\\displaystyle \\begin{{aligned}}\n{}\n\\end{{aligned}}$", rows.join(" \\\\\n"))
}

fn span(generators: &[String]) -> String {
    let mut length = 0;
    let fits = |generator: &&String| {
        length += generator.len();
        length <= LONGEST_IDEAL
    };
    let mut shown: Vec<_> =
        generators.iter().take_while(fits).map(|it| notation::latex(it)).collect();
    if shown.len() < generators.len() {
        shown.push("\\dots".into());
    }
    format!("\\langle {} \\rangle", if shown.is_empty() { "0".into() } else { shown.join(",\\ ") })
}
