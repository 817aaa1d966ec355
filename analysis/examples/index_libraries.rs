//! Writes the bundled index of Singular's standard libraries.
//!
//!     cargo run -p lasker-analysis --example index_libraries -- path/to/bin/Singular
//!
//! The index holds facts only: what each library loads, and the names and types that it defines.

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use lasker_analysis::Library;

const INDEX: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/library_index/index.txt");
const HEADER: &str = "\
# Made by examples/index_libraries.rs. Libraries are sorted by name, so that they can be bisected.
# `=` library, `<` what it loads, `%` a type that it defines, `>` names that it may leave behind,
# `-` a static procedure. After a procedure come the type of its result and its effects.
";

fn main() -> Result<(), Box<dyn Error>> {
    let argument = std::env::args_os().nth(1).ok_or("name Singular's program")?;
    let singular = Path::new(&argument);
    let mut entries = BTreeMap::new();
    for file in fs::read_dir(singular.with_file_name("../share/singular/LIB"))? {
        let path = file?.path();
        if path.extension().is_some_and(|ending| ending == "lib") {
            let text = String::from_utf8_lossy(&fs::read(&path)?).into();
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            entries.insert(name, Library::scan(path, text).index_entry());
        }
    }
    let loads = entries
        .values()
        .flat_map(|entry| entry.lines().filter_map(|line| line.strip_prefix(['<', '>'])));
    let modules: BTreeSet<_> = loads
        .flat_map(str::split_whitespace)
        .filter(|name| name.ends_with(".so"))
        .map(str::to_owned)
        .collect();
    for module in modules {
        let entry = module_entry(singular, &module)?;
        entries.extend(entry.map(|entry| (module, entry)));
    }
    Ok(fs::write(INDEX, HEADER.to_owned() + &entries.into_values().collect::<String>())?)
}

/// Asks Singular for the types and procedures of a compiled module, if it can load that.
fn module_entry(singular: &Path, module: &str) -> Result<Option<String>, Box<dyn Error>> {
    let script = format!(
        r#"string words = "," + string(reservedNameList()) + ","; list all; int i;
list old = names(Top); LIB "{module}"; all = reservedNameList();
for (i = 1; i <= size(all); i++) {{ if (!find(words, "," + all[i] + ",")) {{ "%" + all[i]; }} }}
all = names(Top);
for (i = 1; i <= size(all) - size(old); i++) {{ if (typeof(`all[i]`) == "proc") {{ all[i] + "(#)"; }} }}
quit;"#
    );
    let output = Command::new(singular)
        .args(["-q", "--no-rc", "-c", &script])
        .stdin(Stdio::null())
        .output()?;
    let text = String::from_utf8(output.stdout)?;
    let lines: BTreeSet<_> = text.lines().filter(|line| !line.starts_with("//")).collect();
    let is_complete = !lines.is_empty()
        && lines.iter().all(|line| line.starts_with('%') || line.ends_with("(#)"));
    Ok(is_complete
        .then(|| lines.into_iter().fold(format!("={module}\n"), |entry, line| entry + line + "\n")))
}
