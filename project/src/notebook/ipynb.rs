//! Reads Jupyter's file format, nbformat 4. What is not code or plain text is skipped unread, so
//! images cost no memory.

use std::fmt;

use serde::Deserialize;
use serde::de::{self, Deserializer, SeqAccess, Visitor};
use serde_json::{Value, json};

use super::cell::{LastRun, MAY_FAIL_TAG, SKIP_TAG, Stored, cell_reader};
use crate::script::Part;

#[derive(Deserialize)]
#[serde(expecting = "a notebook")]
struct File {
    nbformat: Option<u64>,
    #[serde(default)]
    metadata: Metadata,
    cells: Option<Vec<Cell>>,
}

/// The format leaves the type of `kernelspec.language` open.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Metadata {
    kernelspec: Value,
    language_info: Value,
}

#[derive(Deserialize)]
#[serde(expecting = "a cell")]
struct Cell {
    cell_type: String,
    #[serde(default)]
    source: Text,
    #[serde(default)]
    metadata: CellMetadata,
    execution_count: Option<u64>,
    #[serde(default)]
    outputs: Vec<Output>,
}

#[derive(Default, Deserialize)]
struct CellMetadata {
    /// VS Code notes here the language of a cell that differs from the kernel's.
    #[serde(default)]
    vscode: Value,
    #[serde(default)]
    tags: Value,
}

#[derive(Deserialize)]
#[serde(expecting = "an output")]
struct Output {
    output_type: String,
    /// The stream: `stdout` or `stderr`.
    name: Option<String>,
    text: Option<Text>,
    data: Option<Data>,
}

#[derive(Deserialize)]
struct Data {
    #[serde(rename = "text/plain")]
    plain: Option<Text>,
}

/// A string, which the file may hold as a list of pieces.
#[derive(Default)]
struct Text(String);

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Text::default())
    }
}

impl<'de> Visitor<'de> for Text {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string or a list of strings")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self, E> {
        Ok(Self(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut pieces: A) -> Result<Self, A::Error> {
        while let Some(piece) = pieces.next_element::<String>()? {
            self.0.push_str(&piece);
        }
        Ok(self)
    }
}

/// The cells that hold Singular code. The error completes "cannot read FILE: ".
pub(super) fn read(json: &str) -> Result<Vec<(Part, LastRun)>, String> {
    let file = serde_json::from_str(json)
        .or_else(|error| known_part(json).ok_or_else(|| explain(json, &error)))?;
    let cells = match (file.nbformat, file.cells) {
        (Some(4), Some(cells)) => cells,
        (Some(old @ ..4), _) => {
            return Err(format!(
                "it has the old nbformat {old}; update it with `jupyter nbconvert --to notebook --inplace`"
            ));
        }
        (Some(new @ 5..), _) => {
            return Err(format!("it has nbformat {new}, and Lasker reads nbformat 4"));
        }
        _ => return Err("it is not a notebook: it lacks \"nbformat\" or \"cells\"".into()),
    };
    let language = file.metadata.language();
    let code = (1..).zip(cells).filter(|(_, cell)| cell.is_run()).filter_map(|(number, cell)| {
        let language = cell.metadata.vscode["languageId"].as_str().unwrap_or(language);
        let mut part =
            Part { cell: Some(number), ..cell_reader(language)(cell.source.0.as_str().into()) };
        if cell.may_fail() {
            part.may_fail.clone_from(&part.code);
        }
        (!part.code.is_empty()).then(|| (part, cell.last_run(number)))
    });
    Ok(code.collect())
}

/// A later minor version may add types of cells and outputs, whose fields can be anything. This
/// slower reading keeps only the type of those.
fn known_part(json: &str) -> Option<File> {
    fn items<'a>(owner: &'a mut Value, key: &str) -> impl Iterator<Item = &'a mut Value> {
        owner.get_mut(key).and_then(Value::as_array_mut).into_iter().flatten()
    }
    let keep_known = |item: &mut Value, key: &str, known: &[&str]| {
        if let Some(unknown) = item[key].as_str().filter(|name| !known.contains(name)) {
            *item = json!({ key: unknown });
        }
    };
    let mut file = crate::json::parse(json.as_bytes()).ok()?;
    if file["nbformat"].as_u64()? != 4 {
        file = json!({"nbformat": file["nbformat"]});
    }
    for cell in items(&mut file, "cells") {
        keep_known(cell, "cell_type", &["code"]);
        for output in items(cell, "outputs") {
            keep_known(output, "output_type", &["stream", "execute_result", "display_data"]);
        }
    }
    File::deserialize(file).ok()
}

fn explain(json: &str, error: &serde_json::Error) -> String {
    if error.is_eof() {
        "it is cut short, perhaps because it was still being written; save it again".into()
    } else if json.contains("\n<<<<<<< ") {
        "it has an unresolved merge conflict".into()
    } else if error.is_data() {
        format!("it is not a notebook: {error}")
    } else {
        format!("it is not valid JSON: {error}")
    }
}

impl Metadata {
    /// The kernel that the user chose counts before the one that last ran.
    fn language(&self) -> &str {
        [&self.kernelspec["language"], &self.language_info["name"], &self.kernelspec["name"]]
            .into_iter()
            .find_map(|name| name.as_str().filter(|name| !name.is_empty()))
            .unwrap_or_default()
    }
}

impl Cell {
    fn has_tag(&self, tag: &str) -> bool {
        self.metadata.tags.as_array().is_some_and(|tags| tags.iter().any(|it| it == tag))
    }

    fn is_run(&self) -> bool {
        self.cell_type == "code" && !self.has_tag(SKIP_TAG)
    }

    fn may_fail(&self) -> bool {
        self.has_tag(MAY_FAIL_TAG)
    }

    fn last_run(self, number: usize) -> LastRun {
        let may_fail = self.may_fail();
        let mut stored = Stored::Nothing;
        for output in self.outputs {
            let text = match output.output_type.as_str() {
                "error" => {
                    stored = Stored::Error;
                    break;
                }
                "stream" if output.name.as_deref() != Some("stderr") => {
                    output.text.map(|text| text.0)
                }
                // Unlike a piece of a stream, a result ends its line.
                "execute_result" | "display_data" => output
                    .data
                    .and_then(|data| data.plain)
                    .map(|text| text.0.trim_end_matches(['\r', '\n']).to_owned() + "\n"),
                _ => None,
            };
            match (&mut stored, text) {
                (Stored::Text(before), Some(text)) => before.push_str(&text),
                (_, Some(text)) => stored = Stored::Text(text),
                (_, None) => {}
            }
        }
        let stored = match stored {
            _ if may_fail => Stored::MayFail,
            Stored::Text(text) if text.contains(PASTE_MODE) => {
                Stored::OfLastLine(without_escapes(&text))
            }
            Stored::Text(text) => Stored::Text(without_escapes(&text)),
            other => other,
        };
        LastRun { number: Some(number), count: self.execution_count, stored }
    }
}

/// Singular's line editor writes this around each line that it reads from a terminal.
const PASTE_MODE: &str = "\x1b[?2004";

/// What a terminal shows of `text`.
fn without_escapes(text: &str) -> String {
    let mut pieces = text.split("\x1b[");
    let first = pieces.next();
    let rest = pieces
        .map(|piece| piece.split_once(|end| ('@'..='~').contains(&end)).map_or("", |it| it.1));
    first.into_iter().chain(rest).collect::<String>().replace("\r\n", "\n").replace('\r', "")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cells(language: &str, cells: Value) -> Vec<(usize, String, LastRun)> {
        let file = json!({"nbformat": 4, "metadata": {"kernelspec": {"language": language}}, "cells": cells});
        let code = |part: &Part| part.text.byte_slice(part.code[0].clone()).to_string();
        read(&file.to_string())
            .unwrap()
            .into_iter()
            .map(|(part, run)| (part.cell.unwrap(), code(&part), run))
            .collect()
    }

    #[test]
    fn cells_are_numbered_among_all_and_keep_their_text_outputs() {
        let found = cells(
            "singular",
            json!([
                {"cell_type": "markdown", "source": "ring r;", "attachments": {"a.png": {"image/png": "AA=="}}},
                {"cell_type": "code", "source": ["1;\n", "2;"], "execution_count": 7, "outputs": [
                    {"output_type": "stream", "name": "stdout", "text": ["1", "\n"]},
                    {"output_type": "stream", "name": "stderr", "text": "noise"},
                    {"output_type": "display_data", "data": {"image/png": "AA==", "application/json": [{}]}},
                    {"output_type": "of a later minor version"},
                    {"output_type": "execute_result", "data": {"text/plain": "2"}}]},
                {"cell_type": "raw", "source": "3;"},
                {"cell_type": "code", "source": "@python\nprint(4)"},
                {"cell_type": "code", "source": "x;", "execution_count": null, "outputs": [{"output_type": "error"}]},
            ]),
        );
        let printed =
            LastRun { number: Some(2), count: Some(7), stored: Stored::Text("1\n2\n".into()) };
        let failed = LastRun { number: Some(5), count: None, stored: Stored::Error };
        assert_eq!(found, [(2, "1;\n2;".into(), printed), (5, "x;".into(), failed)]);
    }

    #[test]
    fn tags_and_the_escapes_of_a_terminal_are_understood() {
        let result = json!({"output_type": "execute_result", "data": {"text/plain": "\u{1b}[?2004l\rx\r\n\u{1b}[?2004h"}});
        let found = cells(
            "singular",
            json!([
                {"cell_type": "code", "source": "x;", "outputs": [result]},
                {"cell_type": "code", "source": "a", "metadata": {"tags": ["skip-execution"]}},
                {"cell_type": "code", "source": "b;", "metadata": {"tags": ["raises-exception"]}},
            ]),
        );
        let stored: Vec<_> = found.into_iter().map(|(_, _, run)| run.stored).collect();
        assert_eq!(stored, [Stored::OfLastLine("x\n\n".into()), Stored::MayFail]);
    }

    #[test]
    fn another_kernel_has_singular_code_only_behind_the_magic() {
        let sources =
            ["x = 1", "\n%%singular \r\nring r;", "%%singularity\nrun", "print('%%singular')"];
        let found = cells(
            "sage",
            sources.map(|source| json!({"cell_type": "code", "source": source})).into(),
        );
        assert_eq!(
            found,
            [(2, "ring r;".into(), LastRun { number: Some(2), ..LastRun::default() })]
        );
    }

    #[test]
    fn each_kind_of_bad_file_has_its_message() {
        for (json, cause) in [
            ("", "cut short"),
            (r#"{"cells": [{"cell_type": "co"#, "cut short"),
            ("{\n<<<<<<< HEAD\n}", "merge conflict"),
            ("ring r;", "not valid JSON: expected value at line 1 column 1"),
            (r#"{"nbformat": 3, "worksheets": []}"#, "old nbformat 3"),
            (r#"{"nbformat": 5, "cells": {"a": 1}}"#, "nbformat 5"),
            ("{}", "lacks \"nbformat\""),
            (
                r#"{"nbformat": 4, "cells": [{"cell_type": "code", "source": 1}]}"#,
                "a string or a list of strings",
            ),
        ] {
            let message = read(json).unwrap_err();
            assert!(message.contains(cause), "{json}: {message}");
        }
    }

    #[test]
    fn what_a_later_minor_version_may_add_is_passed_over() {
        let found = cells(
            "singular",
            json!([
                {"cell_type": "sheet", "metadata": {}, "source": {"a": 1}, "outputs": 2, "execution_count": "3"},
                {"cell_type": "code", "source": "1;", "execution_count": 0, "outputs": [
                    {"output_type": "widget", "name": 1, "text": {}, "data": "a"},
                    {"output_type": "stream", "name": "stdout", "text": "1"}]},
            ]),
        );
        let run = LastRun { number: Some(2), count: Some(0), stored: Stored::Text("1".into()) };
        assert_eq!(found, [(2, "1;".into(), run)]);
    }

    #[test]
    fn the_language_comes_from_whichever_field_has_it() {
        for metadata in [
            json!({"kernelspec": {"name": "singular", "language": ["any"]}}),
            json!({"kernelspec": {"name": "k", "language": ""}, "language_info": {"name": "Singular"}}),
        ] {
            let cells = json!([{"cell_type": "code", "source": "1;"}]);
            let file = json!({"nbformat": 4, "metadata": metadata, "cells": cells});
            assert_eq!(read(&file.to_string()).unwrap().len(), 1, "{metadata}");
        }
    }

    #[test]
    fn half_a_surrogate_pair_does_not_cost_the_notebook() {
        let json = r#"{"nbformat": 4, "cells": [{"cell_type": "code", "source": "%%singular\n// \ud83d"}]}"#;
        assert_eq!(read(json).unwrap()[0].0.text, "%%singular\n// \u{FFFD}");
    }
}
