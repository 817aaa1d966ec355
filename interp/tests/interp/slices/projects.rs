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
        // Unknown statements leave nothing to slice after them, so most projects have none.
        let mut writer = Writer { is_tame: rng.u8(0..3) > 0, rng };
        let mut project = Self {
            libraries: [(); 2].map(|_| (0..2).map(|_| writer.expand("<procedure>", 0)).collect()),
            included: (0..2).map(|_| writer.expand("<included>", 1)).collect(),
            ..Self::default()
        };
        project.script = START.split_inclusive(';').map(|it| it.trim().to_owned()).collect();
        let mut seen = project.observed().unwrap();
        for _ in 0..writer.rng.usize(6..24) {
            let length = project.script.len();
            project.script.push(writer.expand("<top>", 0));
            let Some(now) = project.observed() else {
                project.script.truncate(length);
                continue;
            };
            // A site shows what the statement has changed, so that a slice without it is wrong.
            let changed = PROBES.iter().zip(seen.iter().zip(&now));
            let changed: Vec<_> =
                changed.filter(|(_, (old, new))| new.is_some() && old != new).collect();
            if let Some((probe, _)) = writer.rng.choice(changed) {
                project.script.push(format!("ideal N = {probe};"));
            }
            seen = now;
        }
        while !project.runs() {
            project.script.pop();
        }
        project
    }

    /// The project after one edit of the script, a library or the included file, if it still runs.
    pub fn edited(&self, rng: &mut Rng) -> Option<Self> {
        let mut edited = self.clone();
        let (lines, rule) = match rng.u8(0..6) {
            0 | 2 => (&mut edited.libraries[rng.usize(0..3) / 2], "<procedure>"),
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

    /// The value of each probe at the end, if the script gets there.
    fn observed(&self) -> Option<Vec<Option<String>>> {
        let mut host = self.clone();
        let mut session = Session::new(&mut host);
        session.run(&self.text()).ok()?;
        let outputs = PROBES.iter().map(|probe| session.capture(&format!("ideal N = {probe}; N;")));
        Some(outputs.map(|output| output.error.is_none().then_some(output.text)).collect())
    }

    fn runs(&self) -> bool {
        Session::new(&mut self.clone()).run(&self.text()).is_ok()
    }
}

const START: &str = "int n = 1; int k = 2; ring s = 7, (y, x, z), dp; poly f = z; ideal I = z2; \
    ideal M = y; ring r = 0, (x, y), dp; poly f = x; ideal I = y2; ideal M = x;";

/// Together they show all that statements can change.
const PROBES: &[&str] = &[
    "n",
    "k",
    "i",
    "f",
    "g",
    "I",
    "M",
    "J",
    "x",
    "L[1]",
    "L[2]",
    "b.n",
    "ideal(T)",
    "F(1)",
    "imap(s, M)",
    "imap(r, M)",
    "imap(s, f)",
    "defined(f), defined(k), defined(I)",
    "char(basering) + var(1)",
    "size(string(x2y))",
    "size(option())",
    "printlevel",
    "size(read(\"log.txt\"))",
    "size(string(attrib(r, \"mark\")))",
    "random(1, 9999)",
];

/// Each rule's choices are separated by ` | `. One that starts with `!` hides what it does.
const GRAMMAR: &[(&str, &str)] = &[
    (
        "<top>",
        "<site> | <statement> | <statement> | <statement> | <ring> | <procedure> | <call>; | <call>; | \
         <procedure> <statement> p(1); h(1); | proc p(list #) { <calls> } <statement> p(p); | \
         <holder> <statement> <held> | <holder> <held> | <held> | <records> | <records> | <operated> | \
         <load> <statement> <call>; | LIB \"own.lib\"; k = k + <named>(1); | < \"part.sing\"; | if (<test>) { < \"part.sing\"; } | \
         if (<test>) { <procedure> } <call>; | proc p(list #) { <calls> } p(1); | kill <code>; | \
         map phi = <ringname>, y, x; setring s; f = f + <small>; setring r; M = phi(f); | \
         !execute(\"proc \" + \"p\" + string(\"(list #) { M = M, y3; return(1); }\")); p(1); | \
         !write(\":w log.txt\", \"<counter> = <small>;\"); < \"log.txt\"; | \
         !execute(string(\"def d = <named>;\")); d(1);",
    ),
    ("<included>", "<statement> | <statement> | <procedure> | <site> | <ring>"),
    (
        "<site>",
        "ideal <ideal> = <poly>, <poly>; | ideal <ideal> = <gens>; | <ideal> = <ideal>, <poly>; | \
         ideal <ideal> = x^(<int> % 5); | ideal F(1) = <gens>; | ideal F(2) = 1;",
    ),
    (
        "<load>",
        "LIB \"own.lib\"; | LIB \"other.lib\"; | load(\"own.lib\"); | if (<test>) { LIB \"other.lib\"; }",
    ),
    (
        "<procedure>",
        "proc <named>(list #) { <calls> } | proc <named>(list #) { <calls> } | \
         proc <named>(list #) { return(<counter>); } | proc <named>(list #) { <counter>++; return(1); } | \
         proc <named>(int <counter>) { <fuel> <body> return(k); } | \
         proc <named>(def d) { <fuel> <body> return(d(1)); } | \
         proc <named>(list #) { ring t = 3, (y, x), dp; ideal I = x + y; export I; return(t); } | \
         proc <named>(list #) { return(v -> { <fuel> <write> v }); }",
    ),
    (
        "<calls>",
        "<fuel> <body> return(<int>); | <fuel> <body> <body> return(n); | \
         <fuel> def R = basering; ring t = 5, (x, y), dp; <body> setring R; <body> return(2); | \
         <fuel> ideal M = 1; poly f = y; setring s; M = M, x^<small>; f = f + 1; return(3); | \
         <fuel> if (<test>) { int n, k; ideal M; poly f; } <write> return(4); | \
         <fuel> int n, k; ideal M; for (int j = 1; j < 3; j++) { <write> if (j == 1) { kill n, k, M; } } return(5); | \
         !ring t = 11, (y, x), dp; poly f = y; ideal I, M; keepring t; return(1);",
    ),
    (
        "<body>",
        "<write> | <write> | <statement> | <call>; | int <counter> = <small>; export <counter>; | \
         ideal <ideal> = <poly>; exportto(Top, <ideal>); | if (<test>) { return(4); } <write> | \
         Top::<counter> = <int>; | LIB \"other.lib\";",
    ),
    (
        "<write>",
        "<counter> = <int>; | n = n + <small>; | k++; | f = f + <poly>; | M = M, <poly>; | I[1] = <poly>; | \
         random(1, 9); | short = !short; | attrib(basering, \"mark\", 10^<small>); | write(\"log.txt\", \"k++;\");",
    ),
    (
        "<statement>",
        "<write> | <write> | <write> | <write> | int <counter> = <small>; | poly <polyname> = <poly>; | \
         ideal <ideal> = <poly>; | kill <any>; | kill <any>; def <any> = <small>; | kill f; int f = 3; | \
         list L = <small>, <poly>; | list L; L[1] = <int>; | L[2] = <poly>; | if (<test>) { <statement> } | \
         if (<test>) { <statement> } else { <statement> } | if (<test>) { setring <ringname>; } | \
         for (int i = 1; i < 3 + memory(0); i++) { <statement> <statement> } | \
         for (k = 0; k < 2 + memory(0); k++) { <statement> if (<test>) { break; } <statement> } | \
         execute(\"<counter> = <small>;\"); | execute(\"ideal <ideal> = y3\"); | <poly>; | \
         matrix T; ideal G = liftstd(<ideal>, T); | printlevel = <small>; | option(redSB); | option(noredTail); | \
         system(\"random\", <small>); | !execute(\"<counter> = \" + string(<int>)); | \
         !string w = \"<counter>\"; `w` = 4; | !execute(read(\"log.txt\"));",
    ),
    (
        "<ring>",
        "setring <ringname>; | setring <ringname>; | def <ringname> = <call>; | def <ringname> = basering; | \
         ring <ringname> = 5, (x, y), dp; poly f = 2x; ideal I, M; | qring q = std(x3); | \
         ring <ringname> = (0, a), (x, y), dp; minpoly = a2 + 1; poly f = a3; ideal I, M;",
    ),
    (
        "<records>",
        "<box> proc op(list #) { <calls> } system(\"install\", \"box\", \"+\", op, 2); <statement> b + 1; | \
         <box> proc op(list #) { <calls> } system(\"install\", \"box\", \"size\", op, 1); <statement> size(L[1]); | \
         <box> proc op(int v) { <fuel> <write> box c; c.n = v; return(c); } system(\"install\", \"box\", \"=\", op, 1); b = 3;",
    ),
    ("<box>", "newstruct(\"box\", \"int n\"); box b; list L = b;"),
    ("<operated>", "b + 1; size(b); | b + 1; size(L[1]); | b = <small>; | k = size(b);"),
    (
        "<holder>",
        "proc h(list #) { <calls> } def d = h; | def d = v -> { <fuel> <write> v }; | def d = <call>; | \
         proc h(list #) { <calls> } list L = h, 1; def d = L[1]; | \
         !proc d = \"<counter> = 6; return(1);\"; | !def d = v -> { v }; d = \"M = M, y4; return(2);\";",
    ),
    ("<held>", "d(1); | d(1); | apply(list(1, 2), d); | n = n + d(1); | def e = d; e(2);"),
    (
        "<call>",
        "<named>(1) | <named>(1) | <named>(1) | <named>(<named>) | Own::<named>(1) | Other::<named>(3)",
    ),
    (
        "<int>",
        "<small> | <small> | <counter> + <small> | <counter> + <small> | <counter> + <call> | size(<ideal>) | \
         defined(<any>) | random(1, 9) | char(basering) | printlevel | size(string(<poly>))",
    ),
    (
        "<poly>",
        "<small> * y | x^<small> | 7x + y | f | f + y | x^(<int> % 4) | n * x | I[1] | imap(<ringname>, f) | _",
    ),
    ("<gens>", "<ideal> | <ideal>, <poly> | std(<ideal>) | imap(<ringname>, <ideal>)"),
    ("<test>", "0 | 1 | <counter> % 2 | defined(<any>)"),
    ("<any>", "<counter> | <ideal> | <polyname> | L | x"),
    ("<counter>", "n | k"),
    ("<polyname>", "f | f | g"),
    ("<ideal>", "I | M | M | J"),
    ("<ringname>", "r | s"),
    ("<named>", "p | h"),
    ("<code>", "d | p"),
    ("<fuel>", "bigint fuel = memory(0);"),
    ("<small>", "1 | 2 | 3 | 4 | 5 | 6"),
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
