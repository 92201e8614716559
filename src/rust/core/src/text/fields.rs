//! Lines to fields.

use crate::memory::Grow;
use crate::Result;
use std::borrow::Cow;
use unicode_normalization::{is_nfc, UnicodeNormalization};

#[derive(Debug, Clone, Default)]
pub struct Dialect {
    /// `None` splits at runs of white space.
    pub separator: Option<char>,
    /// Characters that start a comment line. `None` takes `#` and `%`, but only where a space or
    /// another mark follows, because node names can start with them too.
    pub comments: Option<String>,
}

/// A line with content, or several if a quoted field spans them. Fields are trimmed, and empty ones at its end are dropped.
#[derive(Debug, Default)]
pub struct Row<'a> {
    /// Counted from 1.
    pub line: usize,
    pub text: &'a str,
    pub fields: Vec<Cow<'a, str>>,
    /// The number of fields with the empty ones at the end.
    pub written: usize,
    /// Whether it starts with `#` or `%` and might be a comment after all.
    pub marked: bool,
    pub unclosed_quote: bool,
    /// Whether only the lack of a stated `comments` made it a comment.
    pub comment: bool,
}

impl Row<'_> {
    /// From its first quote to its last, whatever lies between.
    pub(crate) fn between_quotes(&self) -> Option<Cow<'_, str>> {
        let inner = self.text.split_once('"')?.1.rsplit_once('"')?.0;
        Some(composed(inner.trim_matches(is_blank).into()))
    }
}

/// White space, a stray byte-order mark or zero-width space, or DOS's end-of-file mark.
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// macOS writes an accent as a second character, which would split a node in two.
pub(crate) fn composed(field: Cow<str>) -> Cow<str> {
    if field.is_ascii() || is_nfc(&field) {
        field
    } else {
        field.nfc().collect()
    }
}

fn is_break(c: char) -> bool {
    c == '\n' || c == '\r'
}

fn is_mark(c: char) -> bool {
    c == '#' || c == '%'
}

/// The first line, and what follows its LF, CRLF or CR. Windows programs also write CRCRLF.
fn first_line(text: &str) -> (&str, &str) {
    let (line, rest) =
        text.split_at(memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len()));
    let ending = match rest.as_bytes() {
        [] => 0,
        [b'\r', b'\r', b'\n', ..] => 3,
        [b'\r', b'\n', ..] => 2,
        _ => 1,
    };
    (line, &rest[ending..])
}

pub(crate) fn lines(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let line;
        (line, text) = first_line(Some(text).filter(|text| !text.is_empty())?);
        Some(line)
    })
}

impl Dialect {
    /// Calls `visit` on each row after the first `skip` lines, until it returns an error or
    /// `false`.
    pub fn each_row<'a>(
        &self,
        text: &'a str,
        skip: usize,
        mut visit: impl FnMut(&Row<'a>) -> Result<bool>,
    ) -> Result<()> {
        self.each_line(text, skip, |row| if row.comment { Ok(true) } else { visit(row) })
    }

    /// The same, with the lines that were only guessed to be comments.
    pub fn each_line<'a>(
        &self,
        mut text: &'a str,
        skip: usize,
        mut visit: impl FnMut(&Row<'a>) -> Result<bool>,
    ) -> Result<()> {
        let (mut row, mut number) = (Row::default(), 0);
        while !text.is_empty() {
            let (whole, (line, after)) = (text, first_line(text));
            (text, number) = (after, number + 1);
            let start = line.trim_start_matches(is_blank);
            row.comment = self.is_comment(start);
            if number <= skip || start.is_empty() || row.comment && self.comments.is_some() {
                continue;
            }
            row.line = number;
            row.marked = self.comments.is_none() && start.starts_with(is_mark);
            let length =
                self.split(if row.comment { line } else { whole }, line.len(), &mut row)?;
            row.text = &whole[..length];
            if length > line.len() {
                number += lines(&whole[..length]).count() - 1;
                text = first_line(&whole[length..]).1;
            }
            if (row.comment || !row.fields.is_empty()) && !visit(&row)? {
                break;
            }
        }
        Ok(())
    }

    fn is_comment(&self, line: &str) -> bool {
        let mut chars = line.chars();
        match (&self.comments, chars.next()) {
            (Some(marks), Some(first)) => marks.contains(first),
            (None, Some(first)) => {
                is_mark(first) && chars.next().is_none_or(|c| is_mark(c) || is_blank(c))
            }
            (_, None) => true,
        }
    }

    fn ends_field(&self, c: char) -> bool {
        self.separator.map_or(is_blank(c), |separator| c == separator)
    }

    fn skip_padding<'a>(&self, text: &'a str) -> &'a str {
        text.trim_start_matches(|c| is_blank(c) && Some(c) != self.separator && !is_break(c))
    }

    /// Splits the first `end` bytes of `text`, and returns how many it took: more, if a quoted field
    /// goes on past the end of that line.
    fn split<'a>(&self, text: &'a str, mut end: usize, row: &mut Row<'a>) -> Result<usize> {
        row.fields.clear();
        row.unclosed_quote = false;
        let mut rest = self.skip_padding(&text[..end]);
        while !rest.is_empty() {
            if self.separator.is_none()
                && self.comments.as_deref() != Some("")
                && rest.starts_with("# ")
            {
                break;
            }
            let quoted = rest.starts_with('"').then(|| {
                let (field, after) = self.unquote(&text[end - rest.len() + 1..])?;
                let start = text.len() - after.len();
                if start > end {
                    end = start + first_line(after).0.len();
                }
                Some((field, &text[start..end]))
            });
            row.unclosed_quote |= matches!(quoted, Some(None)) && !rest[1..].contains('"');
            let (field, after) = quoted.flatten().unwrap_or_else(|| {
                let (field, after) =
                    rest.split_at(rest.find(|c| self.ends_field(c)).unwrap_or(rest.len()));
                (field.trim_end_matches(is_blank).into(), after)
            });
            row.fields.try_push(composed(field))?;
            rest = self
                .skip_padding(after.strip_prefix(|c| Some(c) == self.separator).unwrap_or(after));
        }
        let open = self.separator.is_some_and(|c| text[..end].trim_end_matches(' ').ends_with(c));
        row.written = row.fields.len() + usize::from(open);
        while row.fields.last().is_some_and(|field| field.is_empty()) {
            row.fields.pop();
        }
        Ok(end)
    }

    /// The field that `inner` closes with a quote, and what follows. Inner quotes are doubled, or
    /// escaped as write.table() does. `None` means that the opening quote was ordinary text.
    fn unquote<'a>(&self, inner: &'a str) -> Option<(Cow<'a, str>, &'a str)> {
        let mut from = 0;
        loop {
            let quote = from + inner[from..].find('"')?;
            let after = &inner[quote + 1..];
            let next = if self.separator.is_some() { self.skip_padding(after) } else { after };
            let escaped = inner[from..quote].ends_with('\\');
            if next.chars().next().is_none_or(|c| self.ends_field(c) || is_break(c))
                && !(escaped && self.separator.is_none() && after.starts_with(|c| !is_break(c)))
            {
                let field = inner[..quote].trim_matches(is_blank);
                let plain = if from == 0 {
                    field.into()
                } else {
                    field.replace("\\\"", "\"\"").replace("\"\"", "\"").into()
                };
                return Some((plain, next));
            } else if escaped {
                from = quote + 1;
            } else if after.starts_with('"') {
                from = quote + 2;
            } else {
                return None;
            }
        }
    }
}
