//! Answers for a hover, in Markdown or as plain text. Text from a script never becomes markup.

use super::{Answer, Content, ShownComponent, Subject, duration, reading, summary};
use crate::wording::{clipped, counted};

/// An editor lays a hover out at once, so a huge one would freeze it.
const MAX_BYTES: usize = 60_000;
/// Characters of one list of generators, or of one sentence.
const MAX_GENERATORS: usize = 4_000;

/// A hover in the making.
pub(crate) struct Page {
    is_markdown: bool,
    text: String,
}

fn longest_backticks(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

impl Page {
    pub(crate) fn new(is_markdown: bool) -> Self {
        Self { is_markdown, text: String::new() }
    }

    /// A code span needs no escapes, which some editors would show.
    fn code(&self, text: &str) -> String {
        let text = clipped(text, MAX_GENERATORS);
        if !self.is_markdown {
            return text;
        }
        let longest = longest_backticks(&text);
        let (fence, pad) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
        format!("{fence}{pad}{text}{pad}{fence}")
    }

    fn bold(&self, own_words: &str) -> String {
        if self.is_markdown { format!("**{own_words}**") } else { own_words.into() }
    }

    fn paragraph(&mut self, text: String) {
        self.text.extend([&text, "\n\n"]);
    }

    /// Lines that are shown as they are. `language` chooses their colours.
    pub(crate) fn block(&mut self, language: &str, text: &str) {
        let fence = "`".repeat(longest_backticks(text).max(2) + 1);
        match (text.is_empty(), self.is_markdown) {
            (true, _) => {}
            (false, true) => self.paragraph(format!("{fence}{language}\n{text}\n{fence}")),
            (false, false) => self.paragraph(text.into()),
        }
    }

    /// A sentence that may quote the script.
    pub(crate) fn note(&mut self, sentence: &str) {
        let sentence = clipped(sentence, MAX_GENERATORS);
        if !self.is_markdown {
            return self.paragraph(sentence);
        }
        let mut text = String::new();
        for (index, piece) in sentence.split('`').enumerate() {
            if index % 2 == 1 && !piece.is_empty() {
                text.push_str(&self.code(piece));
                continue;
            }
            let mut letters = piece.chars().peekable();
            while let Some(letter) = letters.next() {
                // Editors turn `https://…` and `www.…` into links by themselves.
                let links = ":.".contains(letter)
                    && letters.peek().is_some_and(|next| *next == '/' || next.is_alphabetic());
                if links || "\\*_[]<>&#|~$!@".contains(letter) {
                    text.push('\\');
                }
                text.push(letter);
            }
        }
        self.paragraph(text);
    }

    pub(crate) fn answers(&mut self, subject: &Subject, answers: &[&Answer]) {
        for answer in answers {
            self.answer(subject, answer);
        }
        if !answers.is_empty() {
            subject.notes().iter().for_each(|note| self.note(note));
        }
    }

    fn generated_by(&self, generators: &[String]) -> String {
        self.code(&summary::generated_by(generators))
    }

    fn answer(&mut self, subject: &Subject, answer: &Answer) {
        match &answer.content {
            Content::Decomposition(components) => self.decomposition(subject, components),
            Content::Primes { primes, .. } => {
                let primes: Vec<_> = primes.iter().map(|it| self.generated_by(&it.prime)).collect();
                self.paragraph(format!("{}: {}", self.bold("Primes"), primes.join(", ")));
            }
            Content::Hull(generators) => {
                self.paragraph(format!(
                    "{}: {}",
                    self.bold("Equidimensional hull"),
                    self.generated_by(generators)
                ));
            }
            Content::Localization { at, generators } => {
                let title =
                    format!("{} at {}", self.bold("Localization"), self.code(&summary::place(at)));
                self.paragraph(format!("{title}: {}", self.generated_by(generators)));
            }
        }
        let remarks = reading::remarks(subject, &answer.content);
        if !remarks.is_empty() {
            self.note(&remarks.join(" "));
        }
        let certificate =
            answer.certificate.note().map(|note| format!(" · {note}")).unwrap_or_default();
        self.note(&format!(
            "method {} · {}{certificate}",
            answer.method.name(),
            duration(answer.seconds)
        ));
    }

    fn decomposition(&mut self, subject: &Subject, components: &[ShownComponent]) {
        let (title, name, ring) = (
            self.bold("Primary decomposition"),
            self.code(&subject.name),
            self.code(&subject.short_ring()),
        );
        self.paragraph(format!(
            "{title} of {name} over {ring}: {}",
            summary::overview(subject, components)
        ));
        self.block("text", &reading::table(components).join("\n"));
        for (index, component) in components.iter().enumerate() {
            if self.text.len() > MAX_BYTES {
                let more = counted(components.len() - index, "more component");
                self.text.push_str(&format!("\n{more}; insert the result to see all.\n"));
                break;
            }
            let number = format!("{}. ", index + 1);
            let margin = " ".repeat(number.len());
            let mut item = format!("{number}{}\n", component.invariants());
            item += &format!("{margin}- prime {}\n", self.generated_by(&component.prime));
            if !component.is_prime() {
                item += &format!(
                    "{margin}- primary {}\n",
                    self.code(&summary::primary(subject, component))
                );
            }
            self.text.push_str(&item);
        }
        self.text.push('\n');
    }

    pub(crate) fn finish(self) -> String {
        self.text.trim_end().into()
    }
}

#[cfg(test)]
mod tests {
    use super::super::samples;
    use super::*;

    #[test]
    fn script_text_stays_text() {
        let mut page = Page::new(true);
        page.note("Stopped: ![a](https://b.c) <img> `x*y`\n# h");
        assert_eq!(page.code("a`` b"), "``` a`` b ```");
        assert_eq!(page.finish(), r"Stopped: \!\[a\](https\://b\.c) \<img\> `x*y` \# h");
    }

    #[test]
    fn generators_are_cut_after_four_thousand_characters() {
        let page = Page::new(false);
        assert_eq!(page.code(&"²".repeat(4000)), "²".repeat(4000));
        assert_eq!(page.code(&"²".repeat(4001)), "²".repeat(3999) + "…");
    }

    #[test]
    fn no_component_begins_after_sixty_kilobytes() {
        let shown = |filled: usize| {
            let mut page = Page { is_markdown: true, text: " ".repeat(filled) };
            page.answers(&samples::subject(), &[&samples::decomposition()]);
            page.finish()
        };
        let room = 60_000 - shown(0).find("2. dim 0").unwrap();
        assert!(shown(room).contains("2. dim 0"));
        let cut = shown(room + 1);
        assert!(!cut.contains("2. dim 0") && cut.contains("1 more component; insert the result"));
    }
}
