//! `lasker fmt`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use lasker_analysis::ide;
use lasker_project::{Source, files};

use super::console;
use super::each_file::{Exclusion, for_each_file};
use crate::failure::{Failure, Status};
use crate::wording::counted;

#[derive(Args)]
pub(super) struct Options {
    /// Files and folders; `-` formats standard input to standard output
    #[arg(value_name = "PATH", default_value = ".", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// Change nothing: list the files that would change, and exit with 1 if there is one
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    exclusion: Exclusion,
}

struct Outcome {
    is_changed: bool,
    /// Says where the first syntax error is.
    warning: Option<String>,
}

pub(super) fn main(options: &Options) -> Result<Status, Failure> {
    let mut found = options.exclusion.expand(&options.paths, false);
    let passed_over = found.files.extract_if(.., |file| !file.may_rewrite).count();
    let outcomes = for_each_file(&found.files, |file| format_file(&file.path, options.check));

    let mut failures: Vec<_> = found.failures.into_iter().map(Failure::from).collect();
    let (mut changed, mut unchanged) = (0, 0);
    for (file, outcome) in found.files.iter().zip(outcomes) {
        let Ok(outcome) = outcome.map_err(|failure| failures.push(failure)) else { continue };
        if let Some(warning) = outcome.warning {
            console::note(&console::inert(&warning));
        }
        if outcome.is_changed && options.check {
            console::print(format!("{}\n", console::inert(&files::display(&file.path))))?;
        }
        *(if outcome.is_changed { &mut changed } else { &mut unchanged }) += 1;
    }
    let failed = failures.iter().map(console::fail).max();
    let is_filter = !options.check && options.paths.iter().all(|path| files::is_stdin(path));
    if !is_filter && (changed + unchanged > 0 || failed.is_none()) {
        let verb = if options.check { "would change" } else { "changed" };
        console::note(&format!(
            "{} {verb}, {unchanged} already formatted",
            counted(changed, "file")
        ));
    }
    if passed_over > 0 {
        console::note(&format!(
            "{} left alone: links, and scripts with another suffix, are formatted only if you name them",
            counted(passed_over, "file")
        ));
    }
    Ok(failed.unwrap_or(if options.check && changed > 0 { Status::Faulty } else { Status::Done }))
}

fn format_file(path: &Path, only_check: bool) -> Result<Outcome, Failure> {
    let source = Source::read(path)?;
    let name = files::display(path);
    if !source.is_plain {
        return Err(Failure::faulty(format!(
            "{name}: notebooks are formatted in the editor, not by `lasker fmt`"
        )));
    }
    let text = source.script.text();
    let warning = lasker_syntax::parse(text).errors().first().and_then(|error| {
        let (line, column) =
            source.script.parts()[0].line_and_column(source.script.span(error.range)?.bytes.start);
        Some(format!(
            "warning: {name}:{line}:{column}: {error}; what has a syntax error is left as it is"
        ))
    });
    let edits = ide::formatting_edits(text);
    let formatted = || {
        source
            .edited(&edits.iter().map(|edit| (edit.range, edit.text.as_str())).collect::<Vec<_>>())
    };
    match (only_check, files::is_stdin(path)) {
        (false, true) => {
            let refusal = |why| Failure::wrong_call(format!("cannot format {name}: {why}"));
            console::print(source.encoding.encode(&formatted()).map_err(refusal)?)?
        }
        (false, false) if !edits.is_empty() => source.save(&formatted())?,
        _ => {}
    }
    Ok(Outcome { is_changed: !edits.is_empty(), warning })
}
