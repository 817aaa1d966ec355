//! Random scripts that run, for tests that change a script and compare what it prints. What they
//! print depends on no name.

use std::collections::HashMap;

use fastrand::Rng;
use lasker_interp::{Host, STACK_SIZE, Session};

const PRELUDE: &str = r#"LIB "primdec.lib";
// Values at a point
proc show(ideal V)
{
  string(subst(V, var(1), 2, var(2), 3, var(3), 5));
}
int n = 2;
int count = 5;
ring r = 0, (x, y, z), dp;
ideal I = x^2 - y, x*y - 1;
poly f = x + 2*y;
"#;

/// Each `$…` stands for one name of its pool throughout a passage, so that passages share names.
const POOLS: &[(&str, &[&str])] = &[
    ("$a", &["n", "count", "k"]),
    ("$b", &["m1", "m2", "total"]),
    ("$I", &["I", "J", "curveA"]),
    ("$K", &["K", "curveB"]),
    ("$f", &["f", "g", "xy"]),
    ("$p", &["step", "helper", "compute"]),
    ("$s", &["s", "S", "other"]),
    ("$x", &["x", "u", "x1"]),
    ("$1", &["1", "2", "3"]),
    ("$2", &["2", "3", "4"]),
];

/// Each starts and ends in the ring `r`.
const PASSAGES: &[&str] = &[
    "ideal $I = x^$2 - y,\n          x*y - $1,\n          y^2 - z;\nshow($I);",
    "ideal $K =\nx*z,\nf,\nvar($1);\nshow($K);",
    "poly $f = x^2*y +\n  $2*z^$2*x -\n  y^2*\n  z;\nshow($f);",
    "poly $f = 3x2y + (x + y)^2*$2 + x2/2 + (yz)^2 + x3z/xz;\nshow($f);",
    "I = I,\n    z^$2 - x;\nshow(I);\nvdim(std(I));",
    "ideal $K = x^2 - y, x*y - z;\ndim(std($K));\nshow(reduce(x^3, std($K)));",
    "ideal $K = x*y, x*z;\nsize(minAssGTZ($K));\nsize(groebner($K));",
    "int $a,\n    $b;\n$a,\n$b = $1, $2;\n$a,\n$b;",
    "int $b = $1;\nif (n > $1)\n{\n  $b = $b + 1;\n  count = count*2;\n}\n$b + count;",
    "int $b;\nif (n == $1) {\n  $b = 1;\n}\nelse {\n  if (count > $2) {\n    $b = 2;\n  }\n  else {\n    $b = 3;\n  }\n}\n$b;",
    "int $b;\nif (n > $1) {\n  if (count < $2) {\n    $b = 1;\n  }\n}\nelse {\n  $b = 2;\n}\n$b;",
    "int $b;\nif (n < $1) { $b = 4; n = n + 1; }\nif (n != $2) { $b = $b + n; }\n$b;",
    "if (n < $1)\n{\nn = 7;\ncount = 1;\n}\nn + count;",
    "int $b = 1;\nfor (int i = 1; i <= $2; i++)\n{\n  $b = $b*i; // a product\n}\n$b;",
    "int $b = 9;\nwhile ($b > $2) {\n  $b = $b - 2;\n  count++;\n}\ncount div $2;",
    "proc $p(int $a)\n\"USAGE: $p($a)\"\n{\n  int $b = $a*$2;\n  return($b + count);\n}\n$p($1);",
    "proc $p()\n{\n  n = n + 1;\n  int n = $2;\n  return(n);\n}\n$p();\nn;",
    "proc $p(int c)\n{\n  if (c) { int count = 1; }\n  return(count);\n}\n$p(0);\n$p(1);",
    "proc $p()\n{\n  int $b = $2;\n  export $b;\n}\nif (defined($b)) { kill $b; }\n$p();\n$b;",
    "proc $p()\n{\n  ring $s = 0, (u, v, w), lp;\n  ideal $K = u^$2, v;\n  export $K;\n  return($s);\n}\n\
     def made = $p();\nsetring made;\nshow($K);\nsetring r;\nkill made;",
    "proc $p()\n{\n  show(I);\n}\n$p();\nring $s = 0, (a, b, c), dp;\nideal I = a*b^$2;\n$p();\nsetring r;",
    "ring $s = 7, (z, y, x), lp;\nideal $I = imap(r, I);\nshow(lead($I));\nsetring r;\nshow(lead(I));",
    "ring $s = 0, (z, y, x), lp;\npoly h = z + x;\nshow(lead(h));\nsetring r;\nshow(lead(f));",
    "ring $s = 0, ($x, v, w), dp;\nmap phi = r, v, w, 2*$x^2;\nideal I = phi(I);\nshow(I);\nshow(w/(2*$x));\nsetring r;",
    "proc $p()\n{\n  ring $s = 0, (u, v, w), dp;\n  poly f = u*v;\n  show(f);\n  setring r;\n  show(f);\n}\n$p();",
    "ring $s = 0, (u, v), dp;\ndef both = r + $s;\nnvars(both);\nsetring r;\nkill both;",
    "newstruct(\"pair$1$2\", \"int n, int k\");\npair$1$2 point$1$2;\npoint$1$2.n = n;\npoint$1$2.n + count;",
    "proc $p(list #)\n{\n  #[1] = #[1] + n;\n  return(#[1]);\n}\n$p($2);",
    "qring $s = std(I);\nideal $I = fetch(r, I), x;\nsize($I);\nsetring r;",
    "int $b = 1;\nexecute(\"$b = $b + $2;\");\n$b;",
    "int m1 = 3;\nint m2 = 4;\n`\"m\" + string(2)`;",
    "def twice = $a -> { $a*count };\ntwice($2);\nkill twice;",
    "list L = f,\n         $2;\nL[2] + size(L);\n\"a text; 1 - 2\";",
    "int $b(1..2) = $1, $2;\n$b(1)*$b(2);",
];

/// `LASKER_SEED` tries other scripts than the usual ones.
pub fn seeded() -> Rng {
    Rng::with_seed(std::env::var("LASKER_SEED").map_or(14, |it| it.parse().unwrap()))
}

/// The parts of a script, which are whole statements, and what they print together.
pub fn sound_script(random: &mut Rng) -> (Vec<String>, String) {
    loop {
        let passages = (0..random.usize(2..5)).map(|_| passage(random));
        let parts: Vec<_> = [PRELUDE.to_owned()].into_iter().chain(passages).collect();
        if let Ok(output) = printed(&parts.concat(), &HashMap::new()) {
            return (parts, output);
        }
    }
}

fn passage(random: &mut Rng) -> String {
    let text = format!("{}\n", PASSAGES[random.usize(..PASSAGES.len())]);
    POOLS
        .iter()
        .fold(text, |text, (slot, pool)| text.replace(slot, pool[random.usize(..pool.len())]))
}

/// What a script prints, without notices, or why it stops. It may include `files`.
pub fn printed(script: &str, files: &HashMap<String, String>) -> Result<String, String> {
    struct Recorder<'a>(String, &'a HashMap<String, String>);

    impl Host for Recorder<'_> {
        fn print(&mut self, text: &str) {
            self.0.push_str(text);
        }

        fn read_file(&mut self, path: &str) -> Result<String, String> {
            self.1.get(path).cloned().ok_or_else(|| format!("there is no {path}"))
        }
    }

    let run = || {
        let mut recorder = Recorder(String::new(), files);
        Session::new(&mut recorder).run(script).map_err(|error| error.to_string())?;
        Ok(recorder.0.split_inclusive('\n').filter(|it| !it.starts_with("// **")).collect())
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_SIZE);
        thread.spawn_scoped(scope, run).unwrap().join().unwrap()
    })
}

#[test]
fn every_passage_runs() {
    for passage in PASSAGES {
        let text =
            POOLS.iter().fold((*passage).to_owned(), |it, (slot, pool)| it.replace(slot, pool[0]));
        let output = printed(&format!("{PRELUDE}{text}"), &HashMap::new());
        assert!(output.as_ref().is_ok_and(|it| !it.is_empty()), "{text}\n{output:?}");
    }
}
