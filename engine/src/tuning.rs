pub(crate) fn tune(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |v| v.parse().unwrap())
}
static ON: std::sync::LazyLock<usize> = std::sync::LazyLock::new(|| tune("TIMED", 0));
thread_local! { static STACK: std::cell::RefCell<Vec<String>> = Default::default(); }
pub(crate) struct Timer(std::time::Instant);
pub(crate) fn timer(name: impl FnOnce() -> String) -> Option<Timer> {
    if *ON == 0 { return None; }
    let name = name(); STACK.with_borrow_mut(|s| { s.push(name); if *ON == 1 { eprintln!("> {}", s.join("/")); } });
    Some(Timer(std::time::Instant::now()))
}
impl Drop for Timer {
    fn drop(&mut self) {
        STACK.with_borrow_mut(|s| {
            if self.0.elapsed().as_micros() >= *ON as u128 { eprintln!("{:8.1} {}", self.0.elapsed().as_secs_f64() * 1e3, s.join("/")); }
            s.pop();
        });
    }
}
pub(crate) fn timed<T>(name: &str, work: impl FnOnce() -> T) -> T {
    let _t = timer(|| name.into());
    work()
}
pub(crate) fn info(m: &Submodule) -> String {
    let b = m.basis().unwrap();
    format!("n{} d{:?} deg{} g{} t{} gens{}", m.ring().variable_count(), m.dimension().unwrap().map_or(-1, |d| d as i32), m.degree().unwrap(), b.len(), b.iter().map(Poly::len).sum::<usize>(), m.few_generators().len())
}
