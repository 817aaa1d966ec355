//! `< "file";` of a file that is nowhere.

use lasker_syntax::TextRange;

use crate::knowledge::{Claim, Context, Verb};
use crate::{Code, Diagnostic};

/// # `missing-include`
///
/// No file of this name was found for `<`. Unknown names after it are not reported. Nor is the
/// file itself, if the script may write it first, or may ask whether it exists.
///
/// ```singular
/// < "nowhere.sing";
/// ```
pub(crate) fn missing_include(cx: &Context, name: &str, range: TextRange) -> Option<Diagnostic> {
    let may_be_guarded = cx.frame.depth() > 1 && cx.anywhere(Verb::LooksAtFile, Claim::SOME);
    if may_be_guarded || cx.anywhere(Verb::WritesFile, Claim::SOME) {
        return None;
    }
    let message = format!("cannot find the file `{name}`");
    let diagnostic = Diagnostic::new(Code::MissingInclude, range, message);
    Some(
        diagnostic
            .help("Lasker looks in the working folder, beside this file, and along `SINGULARPATH`"),
    )
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn the_script_may_write_it_first() {
        script(
            r#"
< "absent.sing";
//^^^^^^^^^^^^^ missing-include: cannot find the file `absent.sing`
anything;
"#,
        );
        script(r#"write(":w made.sing", "int n;"); < "made.sing"; n;"#);
        script(r#"if (status("a.sing", "exists") == "yes") { < "a.sing"; }"#);
    }
}
