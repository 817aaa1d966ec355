//! Finds the fenced `singular` blocks of Markdown, Quarto and R Markdown.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};

pub(super) struct Block {
    /// A block in a list or a quote has a range for each line, since its margin is not code.
    pub(super) code: Vec<Range<usize>>,
    /// Whether its author expects an error.
    pub(super) may_fail: bool,
}

/// What the front matter, a fence or the first lines of a block say about running it.
#[derive(Clone, Copy)]
struct Options {
    eval: bool,
    error: bool,
}

const USUAL: Options = Options { eval: true, error: false };

pub(super) fn blocks(text: &str) -> Vec<Block> {
    let text = with_lf_for_lone_cr(text);
    let (of_document, body) = front_matter(&text).unwrap_or((USUAL, 0));
    let mut blocks = Vec::new();
    let mut open: Option<(Options, Vec<Range<usize>>)> = None;
    for (event, bytes) in Parser::new(&text[body..]).into_offset_iter() {
        let bytes = body + bytes.start..body + bytes.end;
        match (event, &mut open) {
            (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))), _) => {
                open = of_fence(&info, of_document).map(|options| (options, Vec::new()))
            }
            (Event::Text(_), Some((_, code))) => match code.last_mut() {
                // The parser leaves out the CR of a CRLF.
                Some(last) if matches!(text.get(last.end..bytes.start), Some("" | "\r")) => {
                    last.end = bytes.end
                }
                _ if bytes.is_empty() => {}
                _ => code.push(bytes),
            },
            (Event::End(TagEnd::CodeBlock), _) => {
                blocks.extend(open.take().and_then(|(options, code)| block(&text, options, code)))
            }
            _ => {}
        }
    }
    blocks
}

/// The parser ends lines only at LF. Offsets stay the same.
fn with_lf_for_lone_cr(text: &str) -> String {
    text.split("\r\n").map(|piece| piece.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n")
}

/// Its options under `execute`, and where it ends. Anywhere but at the start, `---` is a rule.
fn front_matter(text: &str) -> Option<(Options, usize)> {
    let mut lines = text.split_inclusive('\n');
    let mut end =
        lines.next().filter(|it| it.trim_start_matches('\u{FEFF}').trim_end() == "---")?.len();
    let (mut options, mut is_under_execute) = (USUAL, false);
    for line in lines {
        end += line.len();
        if matches!(line.trim_end(), "---" | "...") {
            return Some((options, end));
        } else if line.starts_with("```") {
            return None;
        } else if line.starts_with(|first: char| first.is_alphabetic()) {
            is_under_execute = line.starts_with("execute:");
        }
        if is_under_execute {
            options.read(line.trim_start_matches("execute:"));
        }
    }
    None
}

/// Accepts `singular`, `{singular}` and `{.singular}`. Quarto only shows a `{{singular}}`.
fn of_fence(info: &str, of_document: Options) -> Option<Options> {
    let info = info.to_ascii_lowercase();
    let words: Vec<_> =
        info.split(['{', '}', ',', ' ', '\t']).filter(|it| !it.is_empty()).collect();
    let is_singular = words.first() == Some(&"singular") || words.contains(&".singular");
    let mut options = if info.starts_with("{singular") { of_document } else { USUAL };
    options.read(&info);
    (is_singular && !info.starts_with("{{") && !words.contains(&"ignore")).then_some(options)
}

/// Drops the option lines from the head of a block. `None` if no code is left, or it is not to be run.
fn block(text: &str, mut options: Options, mut code: Vec<Range<usize>>) -> Option<Block> {
    loop {
        let first = code.first_mut()?;
        let line = text[first.clone()].split_inclusive('\n').next()?;
        let Some(settings) = line.strip_prefix("#|").or_else(|| line.strip_prefix("//|")) else {
            return options.eval.then_some(Block { code, may_fail: options.error });
        };
        options.read(settings);
        first.start += line.len();
        if first.start == first.end {
            code.remove(0);
        }
    }
}

impl Options {
    /// Takes up Quarto's `eval: false` and knitr's `eval=F`, and passes over quoted text.
    fn read(&mut self, settings: &str) {
        let bare: String = settings.to_ascii_lowercase().split(['"', '\'']).step_by(2).collect();
        let is_between = |letter: char| letter.is_whitespace() || "{},:=".contains(letter);
        let words: Vec<_> = bare.split(is_between).filter(|word| !word.is_empty()).collect();
        for pair in words.windows(2) {
            let value = match pair[1] {
                "true" | "t" => true,
                "false" | "f" => false,
                _ => continue,
            };
            match pair[0] {
                "eval" => self.eval = value,
                "error" => self.error = value,
                _ => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn code(text: &str) -> Vec<String> {
        blocks(text)
            .into_iter()
            .map(|block| block.code.into_iter().map(|bytes| &text[bytes]).collect())
            .collect()
    }

    #[test]
    fn only_singular_blocks_count() {
        let text = "```singular\na;\n```\n```python\nb\n```\n~~~Singular title=\"c\"\nc;\n~~~\n\n    d;\n\n\
                    ````markdown\n```singular\ne;\n```\n````\n```singularity\nf\n```\n```singular ignore\ng\n```\n\
                    ```singular\n```\n```singular\nunclosed;";
        assert_eq!(code(text), ["a;\n", "c;\n", "unclosed;"]);
    }

    #[test]
    fn margins_and_quarto_options_are_not_code() {
        assert_eq!(
            code("> ```singular\n> a;\n> b;\n> ```\n\n1. ```singular\n   c;\n   ```"),
            ["a;\nb;\n", "c;\n"]
        );
        assert_eq!(
            code("```{singular}\n#| label: a\na;\n```\n```{singular}\n//| eval: false\nb\n```"),
            ["a;\n"]
        );
    }

    #[test]
    fn front_matter_stands_only_at_the_start() {
        assert_eq!(code("# A\n\n---\n# B\n\n```{#id .singular}\na;\n```\n\n---\n"), ["a;\n"]);
        assert_eq!(code("---\n\n```singular\na;\n```\n\n---\n"), ["a;\n"]);
        assert!(code("---\nabstract: |\n  ```singular\n  a\n  ```\n---\n").is_empty());
    }

    #[test]
    fn a_block_runs_where_quarto_and_knitr_run_it() {
        let body = "---\n```{singular}\na;\n```\n```{singular}\n#| eval: true\nb;\n```\n";
        for head in ["execute:\n  echo: true\n  eval: false\n", "execute: {eval: false}\n"] {
            assert_eq!(code(&format!("---\ntitle: t\n{head}{body}")), ["b;\n"]);
        }
        assert_eq!(code(&format!("---\nparams:\n  eval: false\n{body}")), ["a;\n", "b;\n"]);
        for head in [
            "{singular, eval=F}",
            "{singular a, eval = FALSE}",
            "{{singular}}",
            "{singular}\n#| eval=FALSE",
        ] {
            assert!(code(&format!("```{head}\na;\n```")).is_empty(), "{head}");
        }
        assert!(blocks("```{singular}\n#| error: true\na;\n```")[0].may_fail);
    }

    #[test]
    fn line_ends_are_kept() {
        assert_eq!(code("```singular\r\na;\r\n\r\nb;\r\n```\r\n"), ["a;\r\n\r\nb;\r\n"]);
        assert_eq!(code("```singular\ra;\r```\r"), ["a;\r"]);
    }
}
