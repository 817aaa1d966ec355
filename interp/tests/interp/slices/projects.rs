//! Random projects whose statements have side effects, and a host that holds one.
//!
//! There are few names, so they collide all the time. Most random statements fail, and only those
//! that run are kept.

use std::cell::Cell;

use fastrand::Rng;
use lasker_interp::{Host, Library, Session};

#[derive(Clone, Debug, Default)]
pub struct Project {
    pub script: Vec<String>,
    /// The procedures of `own.lib` and of `other.lib`.
    pub libraries: [Vec<String>; 2],
    pub included: Vec<String>,
    written: String,
    fuel_used: Cell<usize>,
}

const LIBRARIES: [&str; 2] = ["own.lib", "other.lib"];

impl Host for Project {
    fn print(&mut self, _: &str) {}

    /// Loops and procedures ask for this, so that those that do not end are refused.
    fn memory_in_use(&self) -> Option<usize> {
        (self.fuel_used.replace(self.fuel_used.get() + 1) < 100).then_some(0)
    }

    fn library(&mut self, name: &str) -> Option<Library> {
        let procedures = &self.libraries[LIBRARIES.iter().position(|known| *known == name)?];
        let text = format!("version = \"1\";\n{}\n", procedures.join("\n"));
        Some(Library { path: name.to_owned(), text })
    }

    fn read_file(&mut self, path: &str) -> Result<String, String> {
        Ok(if path == "part.sing" { self.included.join("\n") } else { self.written.clone() })
    }

    fn write_file(&mut self, _: &str, text: &str, append: bool) -> Result<(), String> {
        self.written = if append { format!("{}{text}", self.written) } else { text.to_owned() };
        Ok(())
    }
}

impl Project {
    pub fn random(rng: &mut Rng) -> Self {
        // Unknown statements leave nothing to slice after them, so half the projects have none.
        let mut writer = Writer { is_tame: rng.bool(), rng };
        let mut project = Self {
            libraries: [(); 2].map(|_| (0..3).map(|_| writer.expand("<procedure>", 0)).collect()),
            included: (0..2).map(|_| writer.expand("<included>", 1)).collect(),
            ..Self::default()
        };
        let attempts = writer.rng.usize(15..50);
        project.script = START.split_inclusive(';').map(|it| it.trim().to_owned()).collect();
        for _ in 0..attempts {
            project.script.push(writer.expand("<top>", 0));
            if !project.runs() {
                project.script.pop();
            }
        }
        project
    }

    /// The project after one edit of the script, a library or the included file, if it still runs.
    pub fn edited(&self, rng: &mut Rng) -> Option<Self> {
        let mut edited = self.clone();
        let (lines, rule) = match rng.u8(0..6) {
            0 => (&mut edited.libraries[rng.usize(0..2)], "<procedure>"),
            1 => (&mut edited.included, "<included>"),
            _ => (&mut edited.script, "<top>"),
        };
        let (at, change) = (rng.usize(0..lines.len()), rng.u8(0..3));
        let line = Writer { rng, is_tame: true }.expand(rule, 0);
        match change {
            0 => lines.insert(at, line),
            1 => lines[at] = line,
            _ => _ = lines.remove(at),
        }
        edited.runs().then_some(edited)
    }

    pub fn text(&self) -> String {
        self.script.join("\n") + "\n"
    }

    fn runs(&self) -> bool {
        Session::new(&mut self.clone()).run(&self.text()).is_ok()
    }
}

const START: &str = "int n = 1; int k = 2; ring s = 7, (y, x, z), dp; poly f = z; ideal I = z2; \
    ideal M = y; ring r = 0, (x, y), dp; poly f = x; ideal I = y2; ideal M = x;";

/// Each rule's choices are separated by ` | `. One that starts with `!` hides what it does.
const GRAMMAR: &[(&str, &str)] = &[
    (
        "<top>",
        "<site> | <site> | <site> | <site> | <statement> | <statement> | <statement> | <statement> | \
         <procedure> | <procedure> | <call>; | <call>; | <ring> | <records> | <records> | <holder> | <holder> | \
         LIB \"own.lib\"; | LIB \"other.lib\"; | load(\"own.lib\"); | < \"part.sing\"; | \
         if (<test>) { < \"part.sing\"; } | if (<test>) { <procedure> } | if (<test>) { LIB \"other.lib\"; } | \
         kill <code>; | !execute(\"proc \" + \"<named>\" + string(\"(list #) { M = M, y3; return(1); }\")); | \
         !< \"log.txt\"; | !execute(string(\"def <code> = <named>;\"));",
    ),
    ("<included>", "<statement> | <statement> | <procedure> | <site> | <ring>"),
    (
        "<site>",
        "ideal <ideal> = <poly>, <poly>; | ideal <ideal> = <gens>; | <ideal> = <ideal>, <poly>; | \
         ideal <ideal> = x^(<int> % 5); | ideal N = I, M, f, x^(n % 7), y^(k % 7); | ideal F(<small>) = <gens>;",
    ),
    (
        "<procedure>",
        "proc <named>(list #) { return(<counter>); } | proc <named>(list #) { <counter>++; return(1); } | \
         proc <named>(list #) { <fuel> <body> return(<int>); } | proc <named>(list #) { <fuel> <body> <body> return(n); } | \
         proc <named>(int <counter>) { <fuel> <body> return(k); } | proc <named>(def d) { <fuel> <body> return(d(1)); } | \
         proc <named>(list #) { <fuel> def R = basering; ring t = 5, (x, y), dp; <body> setring R; <body> return(2); } | \
         proc <named>(list #) { <fuel> ideal M = 1; poly f = y; setring <ringname>; <body> return(3); } | \
         proc <named>(list #) { <fuel> ring t = 3, (y, x), dp; ideal I = x + y; export I; return(t); } | \
         proc <named>(list #) { <fuel> return(v -> { <fuel> <statement> v }); } | \
         !proc <named>(list #) { <fuel> ring t = 11, (y, x), dp; poly f = y; ideal I, M; keepring t; return(1); }",
    ),
    (
        "<body>",
        "<statement> | <statement> | <statement> <statement> | <call>; | \
         int <counter> = <small>; export <counter>; | ideal <ideal> = <poly>; exportto(Top, <ideal>); | \
         if (<test>) { return(4); } <statement> | Top::<counter> = <int>; | LIB \"other.lib\";",
    ),
    (
        "<statement>",
        "<counter> = <int>; | <counter> = <int>; | <counter>++; | int <counter> = <small>; | \
         f = <poly>; | poly <polyname> = <poly>; | <ideal> = <ideal>, <poly>; | <ideal>[1] = <poly>; | \
         ideal <ideal> = <poly>; | kill <any>; | def <any> = <small>; | int <any> = 3; | list L = <small>, <poly>; | \
         list L; | L[1] = <int>; | L[2] = <poly>; | if (<test>) { <statement> } | \
         if (<test>) { <statement> } else { <statement> } | if (<test>) { setring <ringname>; } | \
         for (int i = 1; i < 3 + memory(0); i++) { <statement> <statement> } | for (i = 0; i < 2 + memory(0); i++) { <statement> } | \
         for (int j = 1; j < 3 + memory(0); j++) { <statement> if (<test>) { break; } <statement> } | \
         execute(\"<counter> = <small>;\"); | execute(\"ideal <ideal> = y3\"); | <poly>; | \
         matrix T; ideal G = liftstd(<ideal>, T); | attrib(<ringname>, \"mark\", <small>); | \
         attrib(basering, \"mark\", <small>); | short = <test>; | printlevel = <small>; | option(redSB); | \
         option(noredTail); | system(\"random\", <small>); | write(\":w log.txt\", \"<counter> = <small>;\"); | \
         map phi = <ringname>, y, x; | b = <small>; | b.n = <int>; | \
         !execute(\"<counter> = \" + string(<int>)); | !string w = \"<counter>\"; `w` = 4; | !execute(read(\"log.txt\"));",
    ),
    (
        "<ring>",
        "setring <ringname>; | setring <ringname>; | ring <ringname> = 5, (x, y), dp; | def <ringname> = <call>; | \
         def <ringname> = basering; | qring q = std(x3); | ring <ringname> = (0, a), (x, y), dp; | minpoly = a2 + 1;",
    ),
    (
        "<records>",
        "newstruct(\"box\", \"int n\"); | newstruct(\"box\", \"int n\"); box b; | box b; | L = list(b); | \
         system(\"install\", \"box\", \"+\", <named>, 2); | system(\"install\", \"box\", \"size\", <named>, 1); | \
         proc wrap(int v) { <fuel> <statement> box c; c.n = v; return(c); } system(\"install\", \"box\", \"=\", wrap, 1); | \
         b + 1; | size(b); | size(L[1]);",
    ),
    (
        "<holder>",
        "def <code> = <named>; | def <code> = v -> { <fuel> <statement> v }; | def <code> = <call>; | list L = <code>, 1; | \
         <code> = <named>; | L[1](1); | apply(list(1, 2), <code>); | \
         !proc <code> = \"<counter> = 6; return(1);\"; | !<code> = \"M = M, y4; return(2);\";",
    ),
    (
        "<call>",
        "<named>(1) | <named>(1) | <code>(2) | <named>(<named>) | Own::<named>(1) | Other::<named>(3)",
    ),
    (
        "<int>",
        "<small> | <counter> | <counter> + <small> | <counter> + <call> | <call> | size(<ideal>) | defined(<any>) | \
         random(1, 9) | L[1] | b.n | char(basering) | printlevel | size(string(<poly>)) | size(option()) | \
         size(string(attrib(<ringname>, \"mark\"))) | size(read(\"log.txt\")) | size(b) | ncols(T)",
    ),
    (
        "<poly>",
        "x | y | x2 | 7x + y | <polyname> | <polyname> + y | x^(<int> % 4) | <ideal>[1] | L[2] | var(1) | \
         imap(<ringname>, f) | phi(f) | a2 * x | _",
    ),
    (
        "<gens>",
        "<ideal> | <ideal>, <poly> | std(<ideal>) | imap(<ringname>, <ideal>) | phi(<ideal>) | F(<small>) | ideal(T)",
    ),
    ("<test>", "0 | 1 | <counter> % 2 | defined(<any>) | <call> > 1"),
    ("<any>", "<counter> | <ideal> | <polyname> | L | x | y"),
    ("<counter>", "n | k | n | k | i"),
    ("<polyname>", "f | f | g"),
    ("<ideal>", "I | M | M | J"),
    ("<ringname>", "r | s"),
    ("<named>", "p | h | u"),
    ("<code>", "d | e | p"),
    ("<fuel>", "int fuel = memory(0);"),
    ("<small>", "1 | 2 | 3"),
];

struct Writer<'a> {
    rng: &'a mut Rng,
    is_tame: bool,
}

impl Writer<'_> {
    fn expand(&mut self, template: &str, depth: usize) -> String {
        let found = GRAMMAR
            .iter()
            .filter_map(|(name, choices)| Some((template.find(name)?, name, choices)));
        let Some((at, name, choices)) = found.min() else { return template.to_owned() };
        let is_allowed = |choice: &&str| {
            !(self.is_tame && choice.starts_with('!'))
                && (depth < 4 || !choice.contains("<statement>"))
        };
        let choices: Vec<_> = choices.split(" | ").map(str::trim).filter(is_allowed).collect();
        let choice = choices[self.rng.usize(..choices.len())].trim_start_matches('!');
        let (middle, rest) = (self.expand(choice, depth + 1), &template[at + name.len()..]);
        format!("{}{middle}{}", &template[..at], self.expand(rest, depth))
    }
}
