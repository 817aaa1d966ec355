//! After any edit, the analyzer gives what a fresh analysis gives, and walks little for it.

use lasker_syntax::{Parse, TextRange, TextSize};

use crate::analyzer::Run;
use crate::knowledge::TOP_LEVEL;
use crate::surroundings::fixture::Files;
use crate::{Analysis, Analyzer, FileKind, analyze};

/// `@` stands for one of a few names, so that the procedures meet in them.
const STATEMENTS: &[&str] = &[
    "int @ = 2;",
    "poly @ = x + y;",
    "ideal @ = xy, x + y; dim(@);",
    "def @ = basering;",
    "list @ = x;",
    "@ = 1;",
    "@++;",
    "kill @;",
    "export @;",
    "1 + @;",
    "size(@) + totall;",
    "ring @ = 7, (x, y), dp;",
    "ring @ = 0, (a, w(1..@)), dp;",
    "qring @ = std(ideal(x));",
    "setring @;",
    "imap(@, @);",
    "keepring basering;",
    "if (defined(@)) { @; }",
    "for (int @ = 1; @ < 3; @++) { @; continue; }",
    "if (0) { @; }",
    "return(@);",
    "first(@);",
    "second(@, @);",
    "int @ = third();",
    "rMacaulay(@);",
    "Inout::lprint(@);",
    "LIB \"inout.lib\";",
    "< \"part.sing\";",
    "execute(\"int k;\");",
    "export `@`;",
    "newstruct(\"point\", \"int a\");",
    "point @;",
    "def @ = k -> { @ = k; };",
    "proc inner() { @ = @; }",
    "write(\"f\", 1); < \"f\";",
    "2x^2; // lasker: ignore\n",
    "xy²;",
];

const NAMES: &[&str] = &["n", "a", "r", "I", "total", "shared", "first"];

const SLIPS: &[&str] = &["", "", "", " ", "\n", ";", "q", "(", ")", "{", "}", "\"", "//", "proc "];

pub(super) fn statement(random: &mut fastrand::Rng) -> String {
    let mut pieces = STATEMENTS[random.usize(..STATEMENTS.len())].split('@');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| text + NAMES[random.usize(..NAMES.len())] + piece) + " "
}

fn script(random: &mut fastrand::Rng, kind: FileKind) -> String {
    let mut some = |most| (0..random.usize(..=most)).map(|_| statement(random)).collect::<String>();
    let headers = ["proc first(int n)", "proc second(a, list #)", "proc third()", "example"];
    let top_level = if kind == FileKind::Script { 2 } else { 0 };
    let sections =
        headers.map(|header| format!("{}\n{header} {{ {} }}\n", some(top_level), some(4)));
    sections.concat() + &some(top_level)
}

/// All that the editor's features can ask for, but the libraries, which are long.
fn describe(analysis: &Analysis, text: &str) -> String {
    let place = |file: &Option<std::sync::Arc<crate::ScriptFile>>| {
        file.as_ref().map(|it| it.path().to_owned())
    };
    let symbols = analysis
        .symbols()
        .map(|(_, it)| (place(&it.file), crate::Symbol { file: None, ..it.clone() }));
    let references = analysis.references().iter().map(|it| match it.target {
        crate::Target::Builtin(builtin) => format!("{:?} {}", it.range, builtin.name),
        _ => format!("{it:?}"),
    });
    let rings = (0..text.len() as u32)
        .step_by(7)
        .map(|at| analysis.ring_at(at.into()).map(|ring| (ring, analysis.ring(ring).declaration)));
    format!(
        "{:?}",
        (symbols.collect::<Vec<_>>(), references.collect::<Vec<_>>(), rings.collect::<Vec<_>>())
    )
}

fn edit(parse: &Parse, random: &mut fastrand::Rng) -> Parse {
    let text = parse.text();
    let places: Vec<_> = text.char_indices().map(|it| it.0).chain([text.len()]).collect();
    let gaps: Vec<_> =
        text.match_indices([';', '{']).map(|it| it.0 + 1).chain([text.len()]).collect();
    let (choices, inserted) = match random.usize(..4) {
        0 => (places, SLIPS[random.usize(..SLIPS.len())].to_owned()),
        1 => (gaps, String::new()),
        _ => (gaps, statement(random)),
    };
    let first = random.usize(..choices.len());
    let last = (first + usize::from(inserted.is_empty())).min(choices.len() - 1);
    let [start, end] = [first, last].map(|it| TextSize::new(choices[it] as u32));
    parse.reparse(TextRange::new(start, end), &inserted)
}

fn last_walked(analyzer: &Analyzer) -> &[usize] {
    analyzer.alone.iter().chain(&analyzer.of_callers).next().map_or(&[], Run::last_walked)
}

#[test]
fn it_equals_a_fresh_analysis_after_random_edits() {
    let mut random = fastrand::Rng::with_seed(15);
    let (mut edits, mut partial, mut with_others) = (0, 0, 0);
    for round in 0..150 {
        let kind = if round % 4 == 0 { FileKind::Library } else { FileKind::Script };
        let text = script(&mut random, kind);
        let caller = format!(
            "{} < \"own\"; LIB \"own\"; {}",
            statement(&mut random),
            statement(&mut random)
        );
        let part = "int total; proc second(poly p) { n = 2; }";
        let mut files = Files::new(&[("own", &text), ("part.sing", part), ("main.sing", &caller)]);
        files.own = "own";
        files.callers = if round % 3 == 0 { vec!["main.sing"] } else { Vec::new() };
        let (mut parse, mut analyzer) = (lasker_syntax::parse(&text), Analyzer::default());
        analyzer.analyze(&parse, kind, &files);
        for _ in 0..8 {
            let before = parse.clone();
            // A burst of edits is analysed once.
            for _ in 0..[1, 1, 1, 2][random.usize(..4)] {
                parse = edit(&parse, &mut random);
            }
            let kept = analyzer.analyze(&parse, kind, &files);
            let fresh = analyze(&lasker_syntax::parse(parse.text()), kind, &files);
            let (old, new) = (before.text(), parse.text());
            assert_eq!(kept.diagnostics(), fresh.diagnostics(), "{old}\nbecame\n{new}");
            assert_eq!(describe(&kept, new), describe(&fresh, new), "{old}\nbecame\n{new}");
            let walked = last_walked(&analyzer);
            edits += 1;
            partial += usize::from(!walked.contains(&TOP_LEVEL));
            with_others += usize::from(!walked.contains(&TOP_LEVEL) && walked.len() > 1);
        }
    }
    assert!(partial * 4 > edits && with_others > 10, "{partial} and {with_others} of {edits}");
}

#[test]
fn other_procedures_are_walked_only_if_they_need_what_has_changed() {
    let text =
        "int n = 1;\nproc f() { /*here*/ }\nproc g() { 1 + kept; }\nproc h() { 2; }\nf(); g();";
    let walked_after = |inserted| {
        let (parse, mut analyzer) = (lasker_syntax::parse(text), Analyzer::default());
        analyzer.analyze(&parse, FileKind::Script, &Files::default());
        let at = TextSize::new(text.find("/*here*/").unwrap() as u32);
        analyzer.analyze(
            &parse.reparse(TextRange::empty(at), inserted),
            FileKind::Script,
            &Files::default(),
        );
        last_walked(&analyzer).to_vec()
    };
    assert_eq!(walked_after("int fresh = n + 1; typo = (;"), [0]);
    assert_eq!(walked_after("int kept; export kept;")[0], TOP_LEVEL);
    assert_eq!(walked_after("int kept;"), [0, 1]);
    assert_eq!(walked_after("int k; return(k);"), [TOP_LEVEL, 0, 1, 2]);
}

#[test]
fn a_change_in_another_file_is_noticed() {
    let (parse, mut analyzer) =
        (lasker_syntax::parse(r#"< "a"; LIB "b"; 1 + n + f();"#), Analyzer::default());
    let mut errors = |part, library| {
        let files = Files::new(&[("a", part), ("b", library)]);
        analyzer.analyze(&parse, FileKind::Script, &files).diagnostics().len()
    };
    assert_eq!(errors("int n;", "proc f() { return(1); }"), 0);
    assert_eq!(errors("int m;", "proc f() { return(1); }"), 1);
    assert_eq!(errors("int m;", "proc g() { return(1); }"), 2);
}
