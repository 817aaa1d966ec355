//! `fmt` and `--fix` lose no byte when a write fails, and write nowhere else than they are sent.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::symlink;

use crate::folder::{Folder, LASKER, finish};

const SLIP: &str = "int  a = 1\nprint(a);\n";

#[test]
fn a_write_that_fails_at_any_size_leaves_the_file_whole() {
    // One grows from 3,500 to 4,500 bytes, and one shrinks from 6,000.
    for line in ["a=a+1;\n".repeat(500), "a   = a+1  ;\n".repeat(460)] {
        for has_twin in [false, true] {
            let folder = Folder::with("a.sing", &line);
            if has_twin {
                fs::hard_link(folder.path("a.sing"), folder.path("twin")).unwrap();
            }
            let formatted = finish(&mut folder.command(&["fmt", "-"]), &line).out;
            let limited = |blocks: u32| {
                let script = format!("ulimit -f {blocks}; exec \"$0\" fmt a.sing");
                finish(folder.program("sh").args(["-c", &script, LASKER]), "")
            };
            let enough = (0..20).find(|blocks| {
                let run = limited(*blocks);
                if run.status != 0 {
                    run.says(2, "cannot write a.sing: file too large");
                    assert_eq!(folder.read("a.sing"), line, "at {blocks} blocks");
                }
                assert_eq!(fs::read_dir(folder.root()).unwrap().count(), 1 + usize::from(has_twin));
                run.status == 0
            });
            assert!(enough > Some(3), "{enough:?}");
            assert_eq!(folder.read(if has_twin { "twin" } else { "a.sing" }), formatted);
        }
    }
}

#[test]
fn two_names_of_one_file_in_a_folder_are_formatted_once() {
    let folder = Folder::with("a.sing", "int   a=1;\n");
    fs::hard_link(folder.path("a.sing"), folder.path("b.sing")).unwrap();
    folder.run(&["fmt"]);
    assert_eq!([folder.read("a.sing"), folder.read("b.sing")], ["int a = 1;\n"; 2]);
}

#[test]
fn no_link_is_followed_out_of_a_folder() {
    let folder = Folder::with("outside/a.sing", SLIP);
    folder.write("project/z.sing", SLIP);
    symlink("../outside/a.sing", folder.path("project/file.sing")).unwrap();
    symlink("../outside", folder.path("project/folder")).unwrap();
    symlink("z.sing", folder.path("project/inside.sing")).unwrap();
    folder.run(&["check", "--fix", "project"]).says(1, "fixed 1 problem: 1 error left");
    folder.run(&["fmt", "project"]).says(0, "1 file changed");
    assert_eq!(folder.read("outside/a.sing"), SLIP);
    assert_eq!(folder.read("project/inside.sing"), "int a = 1;\nprint(a);\n");
}

#[test]
fn what_a_fix_could_not_save_is_still_reported() {
    let folder = Folder::with("a.sing", SLIP);
    let script = "ulimit -f 0; exec \"$0\" check --fix a.sing";
    let run = finish(folder.program("sh").args(["-c", script, LASKER]), "");
    run.says(2, "Checked 1 file: 1 error.");
    assert_eq!(folder.read("a.sing"), SLIP);
}
