//! The formatter's output. It knows its column, and lines up the comments that follow code.

/// Code that is wider than this does not push its neighbours' comments to the right.
const WIDEST_ALIGNED_CODE: usize = 60;

pub(super) struct Lines {
    text: String,
    line_end: &'static str,
    line: usize,
    column: usize,
    indent: usize,
    comments: Vec<Comment>,
}

/// A comment that still needs its padding.
struct Comment {
    offset: usize,
    line: usize,
    /// The width of the code before it; none if it continues the comment above.
    code: Option<usize>,
}

impl Lines {
    pub(super) fn new(line_end: &'static str) -> Self {
        Self { text: String::new(), line_end, line: 0, column: 0, indent: 0, comments: Vec::new() }
    }

    pub(super) fn column(&self) -> usize {
        self.column
    }

    /// The indentation of the current line.
    pub(super) fn indent(&self) -> usize {
        self.indent
    }

    pub(super) fn push(&mut self, text: &str) {
        if text.contains(['\n', '\r']) {
            // More than one line, so that comments before and after are no neighbours.
            self.line += 2;
            self.column = 0;
        }
        self.column += last_line_width(text);
        self.text.push_str(text);
    }

    pub(super) fn break_line(&mut self, count: usize, indent: usize) {
        self.text.extend(std::iter::repeat_n(self.line_end, count));
        self.text.extend(std::iter::repeat_n(' ', indent));
        self.line += count;
        (self.column, self.indent) = (indent, indent);
    }

    /// A comment after code comes next.
    pub(super) fn start_comment(&mut self) {
        self.comments.push(Comment {
            offset: self.text.len(),
            line: self.line,
            code: Some(self.column),
        });
    }

    /// A comment comes next that belongs right below the last one.
    pub(super) fn continue_comment(&mut self) {
        self.break_line(1, 0);
        self.comments.push(Comment { offset: self.text.len(), line: self.line, code: None });
    }

    pub(super) fn finish(mut self, ends_line: bool) -> String {
        if ends_line {
            self.break_line(1, 0);
        }
        let is_narrow =
            |comment: &Comment| comment.code.is_some_and(|width| width <= WIDEST_ALIGNED_CODE);
        let are_aligned = |above: &Comment, below: &Comment| {
            above.line + 1 == below.line
                && (below.code.is_none() || is_narrow(above) && is_narrow(below))
        };
        let mut padded = String::with_capacity(self.text.len());
        let mut copied = 0;
        for run in self.comments.chunk_by(are_aligned) {
            let column = run.iter().filter_map(|comment| comment.code).max().unwrap_or(0) + 1;
            for comment in run {
                padded.push_str(&self.text[copied..comment.offset]);
                padded.extend(std::iter::repeat_n(' ', column - comment.code.unwrap_or(0)));
                copied = comment.offset;
            }
        }
        padded + &self.text[copied..]
    }
}

pub(super) fn last_line_width(text: &str) -> usize {
    text.chars().rev().take_while(|character| !matches!(character, '\n' | '\r')).count()
}
