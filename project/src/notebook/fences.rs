//! Finds the fenced `singular` blocks of Markdown and Quarto.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

/// The bytes of each block's code. A block in a list or a quote has a range for each line, since
/// its margin is not code.
pub(super) fn blocks(text: &str) -> Vec<Vec<Range<usize>>> {
    let text = with_lf_for_lone_cr(text);
    let mut blocks = Vec::new();
    let mut open: Option<Vec<Range<usize>>> = None;
    for (event, bytes) in
        Parser::new_ext(&text, Options::ENABLE_YAML_STYLE_METADATA_BLOCKS).into_offset_iter()
    {
        match (event, &mut open) {
            (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))), _)
                if is_singular(&info) =>
            {
                open = Some(Vec::new())
            }
            (Event::Text(_), Some(code)) => match code.last_mut() {
                // The parser leaves out the CR of a CRLF.
                Some(last) if matches!(text.get(last.end..bytes.start), Some("" | "\r")) => {
                    last.end = bytes.end
                }
                _ if bytes.is_empty() => {}
                _ => code.push(bytes),
            },
            (Event::End(TagEnd::CodeBlock), _) => {
                blocks.extend(open.take().and_then(|code| without_options(&text, code)))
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

/// Accepts `singular`, `{singular}` and `{.singular}`, with any options but those that say to skip the block.
fn is_singular(info: &str) -> bool {
    let info = info.to_ascii_lowercase().replace(" = ", "=");
    let mut words = info.split(['{', '}', ',', ' ', '\t']).filter(|word| !word.is_empty());
    matches!(words.next(), Some("singular" | ".singular"))
        && !words.any(|word| matches!(word, "ignore" | "eval=false"))
}

/// Drops Quarto's option lines from the head of a block. `None` if no code is left, or it is not to be run.
fn without_options(text: &str, mut code: Vec<Range<usize>>) -> Option<Vec<Range<usize>>> {
    loop {
        let first = code.first_mut()?;
        let line = text[first.clone()].split_inclusive('\n').next()?;
        let Some(option) = line.strip_prefix("#|").or_else(|| line.strip_prefix("//|")) else {
            return Some(code);
        };
        if option.split_whitespace().eq(["eval:", "false"]) {
            return None;
        }
        first.start += line.len();
        if first.start == first.end {
            code.remove(0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn code(text: &str) -> Vec<String> {
        blocks(text)
            .into_iter()
            .map(|block| block.into_iter().map(|bytes| &text[bytes]).collect())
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
    fn line_ends_are_kept() {
        assert_eq!(code("```singular\r\na;\r\n\r\nb;\r\n```\r\n"), ["a;\r\n\r\nb;\r\n"]);
        assert_eq!(code("```singular\ra;\r```\r"), ["a;\r"]);
    }
}
