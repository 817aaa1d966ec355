//! Links the binary at a fixed address on Linux.
//!
//! Otherwise the loader writes to some hundred pages of tables at each start, which is an eighth of
//! the time of a small job. The heap, the stacks and the system's libraries keep random addresses.

use std::env;

fn main() {
    let setting = |name: &str| env::var(format!("CARGO_CFG_TARGET_{name}")).unwrap_or_default();
    let has_loader = !setting("FEATURE").contains("crt-static");
    if setting("OS") == "linux" && setting("ENV") == "gnu" && has_loader {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
