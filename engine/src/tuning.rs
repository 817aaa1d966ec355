pub(crate) fn tune(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |v| v.parse().unwrap())
}
pub(crate) fn timed<T>(name: &str, work: impl FnOnce() -> T) -> T {
    static ON: std::sync::LazyLock<usize> = std::sync::LazyLock::new(|| tune("TIMED", 0));
    if *ON == 0 { return work(); }
    if *ON == 1 { eprintln!("{name} .."); }
    let start = std::time::Instant::now();
    let result = work();
    if start.elapsed().as_micros() >= *ON as u128 { eprintln!("{name} {:?}", start.elapsed()); }
    result
}
