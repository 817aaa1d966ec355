//! The words that `option` switches on, or with `no` before them off.

/// A switch of `option`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Switch {
    pub name: &'static str,
    /// Its bit in the two words of `option(get)`, the first word lowest.
    pub bit: u32,
    /// Empty for those that few scripts have a use for.
    pub help: &'static str,
}

const fn switch(name: &'static str, bit: u32, help: &'static str) -> Switch {
    Switch { name, bit, help }
}

/// Whether `word` sets a switch that holds in all rings. Each ring has its own of three of them.
pub(crate) fn is_global_switch(word: &str) -> bool {
    let is_global = |name: &str| {
        SWITCHES.iter().any(|switch| switch.name == name)
            && !matches!(name, "redTail" | "redThrough" | "intStrategy")
    };
    is_global(word) || word.strip_prefix("no").is_some_and(is_global)
}

/// In the order in which `option()` lists them.
pub const SWITCHES: &[Switch] = &[
    switch("prot", 0, "Computations show their progress."),
    switch("redSB", 1, "Standard bases are reduced."),
    switch("notBuckets", 2, ""),
    switch("notSugar", 3, ""),
    switch("interrupt", 4, ""),
    switch("sugarCrit", 5, ""),
    switch("teach", 6, ""),
    switch("notSyzMinim", 31, ""),
    switch("returnSB", 9, "More commands return standard bases."),
    switch("fastHC", 10, "Local orderings look for the highest corner early."),
    switch("staircaseBound", 22, ""),
    switch("multBound", 23, ""),
    switch("degBound", 24, ""),
    switch("redTailSyz", 21, ""),
    switch("redTail", 25, "Tails are reduced while a standard basis is computed."),
    switch("redThrough", 7, "Reductions are not postponed."),
    switch("lazy", 20, ""),
    switch("intStrategy", 26, "Coefficients are kept free of denominators."),
    switch("infRedTail", 28, ""),
    switch("notRegularity", 30, ""),
    switch("weightM", 29, "Weights for the ecart are chosen automatically."),
    switch("mem", 34, "The use of memory is shown."),
    switch("assign_none", 59, ""),
    switch("yacc", 35, ""),
    switch("redefine", 36, "A redefined name gets a warning."),
    switch("reading", 37, ""),
    switch("loadLib", 38, "The loading of libraries is shown."),
    switch("debugLib", 39, ""),
    switch("loadProc", 40, ""),
    switch("defRes", 41, ""),
    switch("usage", 43, ""),
    switch("Imap", 44, ""),
    switch("prompt", 45, ""),
    switch("length", 54, ""),
    switch("notWarnSB", 46, ""),
    switch("contentSB", 47, ""),
    switch("cancelunit", 48, ""),
    switch("modpsolve", 49, ""),
    switch("geometricSB", 50, ""),
    switch("findMonomials", 51, ""),
    switch("coefStrat", 52, ""),
    switch("qringNF", 33, "Values in a quotient ring are reduced when assigned."),
    switch("warn", 56, "Doubtful uses get a warning."),
    switch("intersectSyz", 58, ""),
    switch("intersectElim", 57, ""),
    switch("pure_gb", 60, ""),
];
