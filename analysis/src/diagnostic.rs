//! What the checker reports, as plain data.

use lasker_syntax::{TextRange, TextSize};

/// How sure and how serious a finding is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// Worth knowing; the script does what it says.
    Hint,
    /// Singular goes on, and very likely does something else than was meant.
    Warning,
    /// Singular stops here.
    Error,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Hint => "hint",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

macro_rules! codes {
    ($($(#[$explanation:meta])* $variant:ident $name:literal $severity:ident,)*) => {
        /// The kind of a finding. `docs/diagnostics.md` explains each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code { $($(#[$explanation])* $variant,)* }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The stable name, such as `other-ring`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The usual severity. A finding that is less certain than usual has a lower one.
            pub fn severity(self) -> Severity {
                match self { $(Self::$variant => Severity::$severity,)* }
            }
        }
    };
}

// A new code goes last, so that the others keep their numbers.
codes! {
    Syntax "syntax" Error,
    MissingSemicolon "missing-semicolon" Error,
    MissingBraces "missing-braces" Error,
    PastedText "pasted-text" Error,
    Limit "limit" Error,
    // The analysis is handed decoded text, so its caller finds this one.
    /// # `file-encoding`
    ///
    /// Lasker reads the file but Singular would stumble: it has a byte-order mark, is UTF-16, or ends its
    /// lines in CR alone.
    FileEncoding "file-encoding" Warning,

    NoRing "no-ring" Error,
    OtherRing "other-ring" Error,
    UnknownVariable "unknown-variable" Error,
    BadRing "bad-ring" Error,
    BadMinpoly "bad-minpoly" Error,
    WrongSource "wrong-source" Error,
    LeavesRing "leaves-ring" Error,

    UndefinedName "undefined-name" Error,
    ReservedName "reserved-name" Error,
    NameInUse "name-in-use" Error,
    MissingLibrary "missing-library" Error,
    UnknownLibrary "unknown-library" Error,
    TypeMismatch "type-mismatch" Error,
    ArgumentCount "argument-count" Error,
    MatrixSize "matrix-size" Error,
    DivisionByZero "division-by-zero" Error,

    CharacteristicNotPrime "characteristic-not-prime" Warning,
    OrderingLength "ordering-length" Warning,
    DuplicateVariable "duplicate-variable" Warning,
    ReducibleMinpoly "reducible-minpoly" Warning,
    VanishingCoefficient "vanishing-coefficient" Warning,
    MonomialPower "monomial-power" Warning,
    IntegerDivision "integer-division" Warning,
    HiddenVariable "hidden-variable" Warning,
    LostVariable "lost-variable" Warning,
    RenamedVariable "renamed-variable" Warning,
    NoStandardBasis "no-standard-basis" Warning,
    EliminateSum "eliminate-sum" Warning,
    SaturationIndex "saturation-index" Warning,
    TooManyEntries "too-many-entries" Warning,
    DetachedElse "detached-else" Warning,
    ContinueSkipsStep "continue-skips-step" Warning,

    Unused "unused" Hint,
    Redefined "redefined" Hint,
    LaskerOnly "lasker-only" Hint,
    MissingInclude "missing-include" Error,
    LibraryElsewhere "library-elsewhere" Hint,
    CannotRun "cannot-run" Hint,
    FailedSwap "failed-swap" Hint,
}

impl Code {
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| code.name() == name)
    }
}

/// One finding. Its texts are plain, with code between backticks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Empty where something is missing.
    pub range: TextRange,
    pub severity: Severity,
    pub code: Code,
    /// The cause.
    pub message: String,
    /// The way out.
    pub help: Option<String>,
    pub related: Vec<Related>,
    /// Alternatives, the best first.
    pub fixes: Vec<Fix>,
}

/// Another place in the same text that explains a finding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub range: TextRange,
    pub message: String,
}

/// A way to mend a finding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// In the order of the text, without overlaps.
    pub edits: Vec<Edit>,
    /// Whether it may be applied without a look, as `lasker check --fix` does.
    pub is_certain: bool,
}

/// The replacement of a range of text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

impl Diagnostic {
    /// A finding of the code's usual severity.
    pub fn new(code: Code, range: TextRange, message: impl Into<String>) -> Self {
        let (severity, message) = (code.severity(), message.into());
        Self { range, severity, code, message, help: None, related: Vec::new(), fixes: Vec::new() }
    }

    pub(crate) fn at_most(self, severity: Severity) -> Self {
        Self { severity: self.severity.min(severity), ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn related(mut self, range: TextRange, message: impl Into<String>) -> Self {
        self.related.push(Related { range, message: message.into() });
        self
    }

    /// Every place that it names.
    pub(crate) fn ranges_mut(&mut self) -> impl Iterator<Item = &mut TextRange> {
        let edits = self.fixes.iter_mut().flat_map(|fix| &mut fix.edits).map(|it| &mut it.range);
        let related = self.related.iter_mut().map(|it| &mut it.range);
        std::iter::once(&mut self.range).chain(related).chain(edits)
    }

    /// Adds a way to mend it. The best comes first.
    pub(crate) fn with_fix(mut self, fix: Fix) -> Self {
        self.fixes.push(fix);
        self
    }
}

impl Fix {
    /// No reasonable author meant anything else.
    pub fn certain(title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Self {
        Self { is_certain: true, ..Self::doubtful(title, edits) }
    }

    /// One reading among several, which only the author can judge.
    pub fn doubtful(title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Self {
        Self { title: title.into(), edits: edits.into_iter().collect(), is_certain: false }
    }

    /// Whether it may be applied without a look, as `lasker check --fix` does.
    pub fn is_certain(&self) -> bool {
        self.is_certain
    }
}

impl Edit {
    pub(crate) fn replace(range: TextRange, text: impl Into<String>) -> Self {
        Self { range, text: text.into() }
    }

    pub(crate) fn insert(at: TextSize, text: impl Into<String>) -> Self {
        Self::replace(TextRange::empty(at), text)
    }

    pub(crate) fn wrap(range: TextRange, before: impl Into<String>, after: &str) -> [Self; 2] {
        [Self::insert(range.start(), before), Self::insert(range.end(), after)]
    }
}
