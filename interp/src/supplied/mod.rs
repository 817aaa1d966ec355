//! The libraries that Lasker brings along, for where Singular's are not installed.

/// The text of the supplied library with this file name; empty if there is none.
pub(crate) fn library(file: &str) -> &'static str {
    LIBRARIES.iter().find(|(name, _)| *name == file).map_or("", |(_, text)| text)
}

pub(crate) const LIBRARIES: &[(&str, &str)] = &[
    ("elim.lib", include_str!("elim.lib")),
    ("general.lib", include_str!("general.lib")),
    ("homolog.lib", include_str!("homolog.lib")),
    ("inout.lib", include_str!("inout.lib")),
    ("matrix.lib", include_str!("matrix.lib")),
    ("monomialideal.lib", include_str!("monomialideal.lib")),
    ("mprimdec.lib", include_str!("mprimdec.lib")),
    ("polylib.lib", include_str!("polylib.lib")),
    ("primdec.lib", include_str!("primdec.lib")),
    ("random.lib", include_str!("random.lib")),
    ("ring.lib", include_str!("ring.lib")),
    ("sing.lib", include_str!("sing.lib")),
];
