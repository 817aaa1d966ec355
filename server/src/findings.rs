//! What is reported about a script: the checker's diagnostics and those about the file itself,
//! at the levels that its project sets.

use lasker_analysis::{Analysis, Code, Diagnostic, Fix, Related, Severity};
use lasker_project::script::{Part, Script};
use lasker_project::{Along, Config, Miss, Resolver, Shelf, Source, files};
use lasker_syntax::TextRange;

/// Unlike a [`Diagnostic`], it may also come from running the script.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) range: TextRange,
    pub(crate) severity: Severity,
    pub(crate) code: &'static str,
    pub(crate) message: String,
    pub(crate) help: Option<String>,
    /// Further lines, such as the calls that led here.
    pub(crate) notes: Vec<String>,
    pub(crate) related: Vec<Related>,
    pub(crate) fixes: Vec<Fix>,
}

impl Finding {
    pub(crate) fn new(
        code: &'static str,
        severity: Severity,
        range: TextRange,
        message: impl Into<String>,
    ) -> Self {
        let message = message.into();
        Self {
            range,
            severity,
            code,
            message,
            help: None,
            notes: Vec::new(),
            related: Vec::new(),
            fixes: Vec::new(),
        }
    }

    pub(crate) fn certain_fix(&self) -> Option<&Fix> {
        self.fixes.iter().find(|fix| fix.is_certain)
    }

    /// `None` if the project has turned its code off.
    pub(crate) fn at_level(mut self, config: &Config) -> Option<Self> {
        self.severity = config.level(self.code, self.severity)?;
        Some(self)
    }
}

impl From<Diagnostic> for Finding {
    fn from(diagnostic: Diagnostic) -> Self {
        let Diagnostic { range, severity, code, message, help, related, fixes, .. } = diagnostic;
        Self { help, related, fixes, ..Self::new(code.name(), severity, range, message) }
    }
}

pub(crate) fn new_shelf() -> Shelf {
    Shelf::new(lasker_interp::can_run)
}

/// In the order of the text. `obstacle` says why Singular cannot read the file's encoding.
pub(crate) fn of_script(
    script: &Script,
    analysis: &Analysis,
    libraries: &Along,
    obstacle: Option<&str>,
    config: &Config,
) -> Vec<Finding> {
    let about_file = |message: &str, help: &str| {
        Diagnostic::new(Code::FileEncoding, TextRange::default(), message).help(help)
    };
    let encoding =
        obstacle.map(|why| about_file(why, "save it as UTF-8 without a byte-order mark"));
    // Singular never reads a notebook's file. A byte-order mark may stand before a script's code.
    let is_whole =
        |file: &Part| file.cell.is_none() && file.code.first().is_some_and(|code| code.start <= 3);
    let has_bare_returns =
        matches!(script.parts(), [file] if is_whole(file) && file.line_end() == "\r");
    let line_ends = has_bare_returns.then(|| {
        about_file("the lines of this file end in CR alone, so Singular takes a `//` comment to run to its end", "save it with LF or CRLF line ends")
    });
    let all = encoding.into_iter().chain(line_ends).chain(analysis.diagnostics().iter().cloned());
    let mut findings: Vec<_> =
        all.filter_map(|diagnostic| Finding::from(diagnostic).at_level(config)).collect();
    findings.retain(|finding| is_about_the_users_code(finding, script));
    findings.iter_mut().for_each(|finding| explain_missing_library(finding, script, libraries));
    findings.sort_by_key(|finding| finding.range.start());
    findings
}

/// Not so in what Sage runs first, and for an error that the author expects.
fn is_about_the_users_code(finding: &Finding, script: &Script) -> bool {
    let is_expected = finding.severity == Severity::Error && script.may_fail(finding.range);
    script.span(finding.range).is_some() && !is_expected
}

/// The checker knows only that there is none, and not that there are several or an unreadable one.
fn explain_missing_library(finding: &mut Finding, script: &Script, libraries: &Along) {
    if finding.code == Code::UnknownLibrary.name()
        && let name = script.text()[finding.range].trim_matches('"')
        && let Some(miss @ (Miss::Ambiguous(..) | Miss::Unreadable(_))) = libraries.miss(name)
    {
        (finding.message, finding.help, finding.fixes) = (miss.to_string(), None, Vec::new());
    }
}

pub(crate) fn of_source(
    source: &Source,
    resolver: &Resolver,
    config: &Config,
    shelf: &Shelf,
) -> Vec<Finding> {
    let parse = lasker_syntax::parse(source.script.text());
    let path = (!files::is_stdin(&source.path)).then(|| files::real_path(&source.path));
    let libraries = shelf.along(resolver, path.as_deref());
    let analysis = lasker_analysis::analyze(&parse, libraries.kind(&parse), &libraries);
    let obstacle = source.encoding.obstacle().filter(|_| source.is_plain);
    of_script(&source.script, &analysis, &libraries, obstacle, config)
}
