//! Writes the bundled index of Singular's standard libraries.
//!
//!     cargo run -p lasker-analysis --example index_libraries -- path/to/share/singular/LIB
//!
//! The index holds facts only: what each library loads, and the names and types that it defines.

use std::error::Error;
use std::fs;

use lasker_analysis::Library;

const INDEX: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/library_index/index.txt");
const HEADER: &str = "\
# Made by examples/index_libraries.rs. Libraries are sorted by name, so that they can be bisected.
# `=` library, `<` what it loads, `%` a type that it defines, `>` names that it may leave behind,
# `-` a static procedure. After a procedure come the type of its result and its effects.
";

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args_os().nth(1).ok_or("name the folder of Singular's libraries")?;
    let mut paths = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<std::io::Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "lib"));
    paths.sort();
    if paths.is_empty() {
        return Err("that folder holds no .lib file".into());
    }
    let mut index = HEADER.to_owned();
    for path in paths {
        let text = String::from_utf8_lossy(&fs::read(&path)?).into();
        index += &Library::scan(path, text).index_entry();
    }
    Ok(fs::write(INDEX, index)?)
}
