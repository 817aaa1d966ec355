//! `lasker check`: how it grows with a file, and all of Singular's libraries against the time that
//! Singular takes to load them.

use std::fs;
use std::path::{Path, PathBuf};

use crate::programs::{Singular, lasker};
use crate::timing::{Times, print_ratio, print_time};
use crate::{Outcome, script};

/// Findings are allowed only if `may_have_errors`.
fn check(path: &Path, libraries: &Path, may_have_errors: bool) -> Outcome {
    let output =
        lasker()?.args(["check", "--json"]).arg(path).env("SINGULARPATH", libraries).output()?;
    match output.status.code() {
        Some(0) => Ok(()),
        Some(1) if may_have_errors && output.stderr.is_empty() => Ok(()),
        _ => Err(format!("lasker check {} ended with {}", path.display(), output.status).into()),
    }
}

pub(crate) fn run() -> Outcome {
    let folder = tempfile::tempdir()?;
    let [short, long] = ["short.sing", "long.sing"].map(|name| folder.path().join(name));
    fs::write(&short, script::generate(10_000))?;
    fs::write(&long, script::generate(100_000))?;
    let alone = |path| move |_| check(path, Path::new(""), false);
    let [short, long] = Times::in_turn(11, [&mut alone(&short), &mut alone(&long)])?;
    print_time("check a file of 10000 lines", short.median());
    print_time("check a file of 100000 lines", long.median());
    print_ratio("ten times the lines take", long.median() / short.median());

    let Some(singular) = Singular::find() else { return Ok(()) };
    let libraries = library_folder(&singular)?;
    let mut paths: Vec<_> = fs::read_dir(&libraries)?.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "lib"));
    paths.sort();
    let (mut lines, mut loads) = (0, String::new());
    // Copies, so that both sides read exactly these files, whatever else the folder has.
    let copies = folder.path().join("libraries");
    fs::create_dir(&copies)?;
    for path in &paths {
        let name = path.file_name().unwrap_or_default();
        lines += fs::read(path)?.iter().filter(|byte| **byte == b'\n').count();
        fs::copy(path, copies.join(name))?;
        loads += &format!("LIB \"{}\";\n", name.display());
    }
    // Some libraries need modules that an installation may lack, so errors do not count here.
    let (ours, theirs) = singular.race(
        11,
        |_| check(&copies, &libraries, true),
        |singular| singular.run(&loads).map(drop),
    )?;
    print_time(&format!("check {} libraries of {lines} lines", paths.len()), ours);
    print_time("Singular loads them, without its start-up", theirs);
    print_ratio("Singular / Lasker", theirs / ours);
    Ok(())
}

fn library_folder(singular: &Singular) -> Outcome<PathBuf> {
    let search_path = singular.run("system(\"SingularLib\");")?;
    let mut folders = std::env::split_paths(search_path.trim());
    Ok(folders
        .find(|folder| folder.join("standard.lib").is_file())
        .ok_or("Singular has no libraries")?)
}
