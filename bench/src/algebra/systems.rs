//! Each task in the language of each system.

use std::env;
use std::ffi::OsString;
use std::process::{Command, Stdio};

use crate::Outcome;
use crate::programs::lasker;

/// Polynomials in x0, x1, …, written so that every system reads them.
pub(super) struct Input {
    pub(super) characteristic: u32,
    pub(super) variables: usize,
    /// The entries of each generator; one for a polynomial.
    pub(super) generators: Vec<Vec<String>>,
}

pub(super) enum Task {
    /// The reduced basis under the graded reverse lexicographic ordering; counts its elements.
    Basis(Input),
    /// Counts the primary components.
    Decompose(Input),
    /// Counts the irreducible factors of the first generator.
    Factor(Input),
    /// Counts the terms of the gcd of two generators.
    Gcd(Input),
    /// Counts the terms of the first generator.
    Expand(Input),
    /// Statements of Singular's language that set `int count`.
    Script(&'static str),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum System {
    Lasker,
    Singular,
    /// Singular's `primdecGTZ`, or `GTZmod` for a module.
    SingularGtz,
    /// Singular's `primdecSY`, or `modDec` for a module.
    SingularSy,
    Macaulay2,
    Msolve,
    Flint,
}

impl Input {
    fn names(&self) -> String {
        (0..self.variables).map(|v| format!("x{v}")).collect::<Vec<_>>().join(",")
    }

    fn is_module(&self) -> bool {
        self.generators[0].len() > 1
    }

    fn list(&self, [open, close]: [&str; 2]) -> String {
        let generator = |entries: &Vec<String>| format!("{open}{}{close}", entries.join(","));
        self.generators.iter().map(generator).collect::<Vec<_>>().join(",\n")
    }

    fn declarations(&self) -> String {
        let (kind, brackets) =
            if self.is_module() { ("module", ["[", "]"]) } else { ("ideal", ["", ""]) };
        let ring = format!("ring r = {},({}),dp;", self.characteristic, self.names());
        format!("{ring}\n{kind} M = {};\n", self.list(brackets))
    }
}

impl System {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Lasker => "Lasker",
            Self::Singular => "Singular",
            Self::SingularGtz => "Singular GTZ",
            Self::SingularSy => "Singular SY",
            Self::Macaulay2 => "Macaulay2",
            Self::Msolve => "msolve",
            Self::Flint => "FLINT",
        }
    }

    /// The environment variable that names the program, and the program.
    pub(super) fn program(self) -> (&'static str, OsString) {
        let (variable, default) = match self {
            Self::Lasker => ("LASKER", "lasker"),
            Self::Singular | Self::SingularGtz | Self::SingularSy => ("SINGULAR", "Singular"),
            Self::Macaulay2 => ("M2", "M2"),
            Self::Msolve => ("MSOLVE", "msolve"),
            Self::Flint => ("PYTHON", "python3"),
        };
        (variable, env::var_os(variable).unwrap_or(default.into()))
    }

    pub(super) fn is_installed(self) -> bool {
        let arguments: &[&str] = match self {
            Self::Flint => &["-c", "import flint"],
            Self::Msolve => &["-h"],
            _ => &["--version"],
        };
        let output = Command::new(self.program().1).args(arguments).stdin(Stdio::null()).output();
        output.is_ok_and(|output| output.status.success())
    }

    /// Whether it reports the time that it took.
    pub(super) fn has_clock(self) -> bool {
        !matches!(self, Self::Lasker | Self::Msolve)
    }

    /// The command, but for the input file that comes last.
    pub(super) fn command(self, task: &Task, threads: usize) -> Outcome<Command> {
        let threads = threads.to_string();
        let arguments: &[&str] = match (self, task) {
            (Self::Lasker, Task::Decompose(_)) => &["decompose", "--json", "--threads", &threads],
            (Self::Lasker, _) => &["run", "--threads", &threads],
            (Self::Macaulay2, _) => &["--script"],
            (Self::Msolve, _) => &["-g", "2", "-t", &threads, "-f"],
            (Self::Flint, _) => &[],
            _ => &["-q", "--no-rc", "--no-warn", "--random=1", "--ticks-per-sec=1000000"],
        };
        let mut command =
            if self == Self::Lasker { lasker()? } else { Command::new(self.program().1) };
        command.args(arguments);
        Ok(command)
    }

    /// `None` if it cannot do the task.
    pub(super) fn input(self, task: &Task) -> Option<String> {
        match (self, task) {
            (Self::Lasker, Task::Decompose(input)) => Some(input.declarations()),
            (Self::Lasker, _) => Some(format!("{}\ncount;\n", self.statements(task))),
            (Self::Macaulay2, _) => macaulay2(task),
            (Self::Msolve, Task::Basis(input)) => Some(format!(
                "{}\n{}\n{}\n",
                input.names(),
                input.characteristic,
                input.list(["", ""])
            )),
            (Self::Msolve, _) => None,
            (Self::Flint, _) => flint(task),
            _ => Some(format!(
                "LIB \"primdec.lib\"; LIB \"mprimdec.lib\"; int started = rtimer;\n{}\n\
                 count, rtimer - started; quit;\n",
                self.statements(task)
            )),
        }
    }

    fn statements(self, task: &Task) -> String {
        let (input, count) = match task {
            Task::Script(statements) => return (*statements).into(),
            Task::Basis(input) => (input, "size(std(M))"),
            Task::Factor(input) => (input, "size(factorize(M[1], 1))"),
            Task::Gcd(input) => (input, "size(gcd(M[1], M[2]))"),
            Task::Expand(input) => (input, "size(M[1])"),
            Task::Decompose(input) => match (self == Self::SingularGtz, input.is_module()) {
                (true, false) => (input, "size(primdecGTZ(M))"),
                (true, true) => (input, "size(GTZmod(M))"),
                (false, false) => (input, "size(primdecSY(M))"),
                (false, true) => (input, "size(modDec(M))"),
            },
        };
        let options = if matches!(task, Task::Basis(_)) { "option(redSB);\n" } else { "" };
        format!("{}{options}int count = {count};", input.declarations())
    }

    /// The count that it printed, and the seconds if it has a clock.
    pub(super) fn answer(self, task: &Task, output: &str) -> Option<(u64, Option<f64>)> {
        if let (Self::Lasker, Task::Decompose(_)) = (self, task) {
            let answer: serde_json::Value = serde_json::from_str(output).ok()?;
            return Some((answer["components"].as_array()?.len() as u64, None));
        }
        let line = match self {
            Self::Msolve => {
                output.lines().find_map(|line| line.strip_prefix("#length of basis:"))?
            }
            _ if output.contains("   ? ") => return None,
            _ => output.lines().last()?,
        };
        let mut words = line.split_whitespace();
        let count = words.next()?.parse().ok()?;
        let microseconds =
            if self.has_clock() { Some(words.next()?.parse::<f64>().ok()?) } else { None };
        Some((count, microseconds.map(|microseconds| microseconds / 1e6)))
    }
}

fn macaulay2(task: &Task) -> Option<String> {
    let (input, count) = match task {
        Task::Basis(input) if input.characteristic > 0 => {
            (input, "numColumns groebnerBasis(ideal A, Strategy => \"F4\")")
        }
        Task::Basis(input) => (input, "numColumns gens gb ideal A"),
        Task::Decompose(input) if input.is_module() => (input, "#primaryDecomposition coker A"),
        Task::Decompose(input) => (input, "#primaryDecomposition ideal A"),
        _ => return None,
    };
    let field = if input.characteristic == 0 {
        "QQ".into()
    } else {
        format!("ZZ/{}", input.characteristic)
    };
    Some(format!(
        "R = {field}[{}];\nA = matrix(R, transpose {{{}}});\nT = elapsedTiming ({count});\n\
         print(toString(T#1) | \" \" | toString round(1e6 * T#0));\n",
        input.names(),
        input.list(["{", "}"])
    ))
}

fn flint(task: &Task) -> Option<String> {
    let (input, count) = match task {
        Task::Factor(input) => (input, "len(M[0].factor()[1])"),
        Task::Gcd(input) => (input, "len(M[0].gcd(M[1]))"),
        Task::Expand(input) => (input, "len(M[0])"),
        _ => return None,
    };
    let (kind, modulus) = match input.characteristic {
        0 => ("fmpz", String::new()),
        p => ("nmod", format!(", modulus={p}")),
    };
    Some(format!(
        "import flint, time\n\
         ring = flint.{kind}_mpoly_ctx.get(('x', {}), ordering='degrevlex'{modulus})\n\
         {}, = ring.gens()\nstarted = time.perf_counter()\nM = [{}]\n\
         print({count}, 1e6 * (time.perf_counter() - started))\n",
        input.variables,
        input.names(),
        input.list(["", ""]).replace('^', "**")
    ))
}
