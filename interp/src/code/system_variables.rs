//! The names whose values the interpreter keeps itself, such as `basering` and `printlevel`.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SystemVariable {
    Basering,
    Last,
    Current,
    Newline,
    Voice,
    Timer,
    Minpoly,
    Noether,
    Short,
    DegreeBound,
    MultiplicityBound,
    PrintLevel,
    PageWidth,
    Echo,
    Trace,
}

impl SystemVariable {
    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "basering" => Self::Basering,
            "_" => Self::Last,
            "Current" => Self::Current,
            "newline" => Self::Newline,
            "voice" => Self::Voice,
            "timer" | "rtimer" => Self::Timer,
            "minpoly" => Self::Minpoly,
            "noether" => Self::Noether,
            "short" => Self::Short,
            "degBound" => Self::DegreeBound,
            "multBound" => Self::MultiplicityBound,
            "printlevel" => Self::PrintLevel,
            "pagewidth" => Self::PageWidth,
            "echo" => Self::Echo,
            "TRACE" => Self::Trace,
            _ => return None,
        })
    }
}
