//! `lasker check`.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use lasker_analysis::Severity;
use lasker_project::{Resolver, Shelf, Source, files, walk};

use super::each_file::{Exclusion, for_each_file};
use super::report::Format;
use super::runs::Runs;
use super::{LimitOptions, console, fix, watch};
use crate::cells::order::out_of_order;
use crate::failure::{Failure, Status};
use crate::findings;
use crate::wording::counted;

#[derive(Args)]
pub(super) struct Options {
    /// Files and folders; `-` is standard input
    #[arg(value_name = "PATH", default_value = ".", value_hint = ValueHint::AnyPath)]
    pub(super) paths: Vec<PathBuf>,
    /// Also run the code, and compare the stored outputs of notebooks. Each cell has 60 seconds and 4G by default
    #[arg(long)]
    run: bool,
    /// Check again whenever a file changes
    #[arg(long, conflicts_with = "fix")]
    watch: bool,
    /// Apply the fixes that are certain, in place. Notebooks are never changed
    #[arg(long)]
    fix: bool,
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t)]
    output_format: Format,
    /// The same as `--output-format json`
    #[arg(long, conflicts_with = "output_format")]
    json: bool,
    #[command(flatten)]
    exclusion: Exclusion,
    #[command(flatten)]
    limits: LimitOptions,
}

/// What checking found in one file, or in all.
#[derive(Default)]
pub(super) struct Tally {
    rendered: Vec<String>,
    failures: Vec<Failure>,
    files: usize,
    /// Hints, warnings and errors.
    counts: [usize; 3],
    fixable: usize,
    /// Those that `--fix` would apply if their file were named.
    fixable_if_named: usize,
    fixed: usize,
    /// The cells that were run, and all cells.
    cells: [usize; 2],
    /// What cells that could not be checked make of the exit status.
    unchecked: Option<Status>,
}

impl Options {
    fn format(&self) -> Format {
        if self.json { Format::Json } else { self.output_format }
    }
}

pub(super) fn main(options: &Options) -> Result<Status, Failure> {
    if options.fix && options.paths.iter().any(|path| files::is_stdin(path)) {
        return Err(Failure::wrong_call(
            "--fix changes files in place, so it cannot take standard input",
        ));
    }
    let runs = Runs::new(options.limits);
    if options.watch {
        return watch::main(options, &runs);
    }
    let found = find_files(options);
    // All fixes come first, since one file's can change what is found in another.
    let mut fixes = Tally::default();
    if options.fix {
        let shelf = findings::new_shelf();
        for outcome in for_each_file(&found.files, |file| fix::file(file, &shelf)) {
            match outcome {
                Ok(count) => fixes.fixed += count,
                Err(failure) => fixes.failures.push(failure),
            }
        }
    }
    fixes.add(check_all(found, &findings::new_shelf(), &runs, options)).print(options)
}

pub(super) fn find_files(options: &Options) -> walk::Found {
    options.exclusion.expand(&options.paths, true)
}

pub(super) fn check_all(
    found: walk::Found,
    shelf: &Shelf,
    runs: &Runs,
    options: &Options,
) -> Tally {
    let tallies = for_each_file(&found.files, |file| check_file(file, shelf, runs, options));
    let tallies = tallies.into_iter().map(|tally| tally.unwrap_or_else(Tally::failed));
    let failures = found.failures.into_iter().map(Failure::from).collect();
    tallies.fold(Tally { failures, ..Tally::default() }, Tally::add)
}

fn check_file(
    file: &walk::File,
    shelf: &Shelf,
    runs: &Runs,
    options: &Options,
) -> Result<Tally, Failure> {
    let (source, config) = (Source::read(&file.path)?, &*file.config);
    if source.cells.is_empty() {
        return Ok(Tally::default());
    }
    let resolver = Resolver::for_command(&file.path, config);
    let mut findings = findings::of_source(&source, &resolver, config, shelf);
    let mut tally = Tally { files: 1, ..Tally::default() };
    let libraries = shelf.along(&resolver, None);
    let out_of_order = out_of_order(&source.script, &source.cells, &libraries);
    findings.extend(out_of_order.into_iter().filter_map(|finding| finding.at_level(config)));
    if options.run {
        let ran = runs.run(&source, &resolver, &libraries, config, &findings)?;
        findings.extend(ran.findings);
        tally.unchecked = ran.unchecked;
        tally.cells = if source.is_plain { [0, 0] } else { ran.cells };
    }
    findings.sort_by_key(|finding| finding.range.start());
    for finding in &findings {
        tally.counts[finding.severity as usize] += 1;
        let is_fixable = source.is_plain && finding.certain_fix().is_some();
        tally.fixable += usize::from(is_fixable && file.may_rewrite);
        tally.fixable_if_named += usize::from(is_fixable && !file.may_rewrite);
        tally.rendered.push(options.format().render(&source, finding));
    }
    Ok(tally)
}

impl Tally {
    fn failed(failure: Failure) -> Self {
        Self { failures: vec![failure], ..Self::default() }
    }

    fn add(mut self, other: Self) -> Self {
        self.rendered.extend(other.rendered);
        self.failures.extend(other.failures);
        self.files += other.files;
        self.counts = [0, 1, 2].map(|index| self.counts[index] + other.counts[index]);
        self.fixable += other.fixable;
        self.fixable_if_named += other.fixable_if_named;
        self.cells = [0, 1].map(|index| self.cells[index] + other.cells[index]);
        self.unchecked = self.unchecked.max(other.unchecked);
        self
    }

    pub(super) fn print(&self, options: &Options) -> Result<Status, Failure> {
        let format = options.format();
        match format {
            Format::Full => console::print_styled(&format.join(&self.rendered))?,
            _ => console::print(format.join(&self.rendered))?,
        }
        let failed = self.failures.iter().map(console::fail).max();
        if format != Format::Json && (self.files > 0 || failed.is_none()) {
            console::note(&self.summary());
        }
        let faulty = (self.counts[Severity::Error as usize] > 0).then_some(Status::Faulty);
        Ok(failed.or(faulty).or(self.unchecked).unwrap_or(Status::Done))
    }

    /// `Checked 3 files: 1 error, 2 hints. 1 can be fixed with --fix.`
    fn summary(&self) -> String {
        if self.files == 0 {
            return "No Singular files were found.".into();
        }
        let counts = self
            .counts
            .iter()
            .zip(["hint", "warning", "error"])
            .rev()
            .filter(|(count, _)| **count > 0);
        let counts: Vec<_> = counts.map(|(count, noun)| counted(*count, noun)).collect();
        let counts = if counts.is_empty() { "no problems".into() } else { counts.join(", ") };
        let fixed = if self.fixed > 0 {
            format!(" and fixed {}", counted(self.fixed, "problem"))
        } else {
            String::new()
        };
        let left = if self.fixed > 0 { " left" } else { "" };
        let fixable = [(self.fixable, ""), (self.fixable_if_named, " if you name the file")];
        let fixable: String = (fixable.iter().filter(|(count, _)| *count > 0))
            .map(|(count, condition)| format!(" {count} can be fixed with --fix{condition}."))
            .collect();
        let unread = match self.failures.len() {
            0 => String::new(),
            count => format!(" Not all could be done: see the {} above.", counted(count, "error")),
        };
        let ran = match self.cells {
            [_, 0] => String::new(),
            [ran, all] if ran == all => format!(" Ran {}.", counted(all, "cell")),
            [ran, all] => {
                format!(" Ran {ran} of {}; no change affects the rest.", counted(all, "cell"))
            }
        };
        format!(
            "Checked {}{fixed}: {counts}{left}.{fixable}{ran}{unread}",
            counted(self.files, "file")
        )
    }
}
