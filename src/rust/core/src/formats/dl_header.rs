//! The header of UCINET's DL format: phrases in any case, up to `DATA:`.

use super::stated_count;
use crate::text::{composed, is_blank, quoted, Texts};
use crate::Result;
use std::borrow::Cow;

const FORMATS: [(&str, &str); 8] = [
    ("fm", "fullmatrix"),
    ("lh", "lowerhalf"),
    ("uh", "upperhalf"),
    ("el1", "edgelist1"),
    ("el2", "edgelist2"),
    ("nl1", "nodelist1"),
    ("nl2", "nodelist2"),
    ("nl1b", "nodelist1b"),
];

/// Each triple is of the rows, the columns and the matrices.
#[derive(Default)]
pub(super) struct Header {
    pub size: [usize; 3],
    pub labels: [Texts; 3],
    /// Whether the labels stand among the data.
    pub embedded: [bool; 3],
    pub format: &'static str,
    pub diagonal_absent: bool,
    pub note: Option<String>,
}

fn is_gap(c: char) -> bool {
    is_blank(c) || c == ','
}

/// Takes the next word, or text in quotes, from `rest`.
pub(super) fn next_field<'a>(rest: &mut &'a str) -> Option<Cow<'a, str>> {
    *rest = rest.trim_start_matches(is_gap);
    let in_quotes = rest.strip_prefix('"').and_then(|inner| inner.split_once('"'));
    let bare = || rest.split_at(rest.find(is_gap).unwrap_or(rest.len()));
    let (field, after) = in_quotes.or_else(|| (!rest.is_empty()).then(bare))?;
    *rest = after;
    Some(composed(field.trim().into()))
}

/// Takes `word` from `rest`, if that comes next.
fn take(rest: &mut &str, word: &str) -> bool {
    let Some((start, after)) = rest.trim_start_matches(is_gap).split_at_checked(word.len()) else {
        return false;
    };
    let ends =
        [":", "="].contains(&word) || !after.starts_with(|c: char| c.is_alphanumeric() || c == '_');
    let found = start.eq_ignore_ascii_case(word) && ends;
    *rest = if found { after } else { rest };
    found
}

impl Header {
    /// Leaves the data in `rest`.
    pub fn read(rest: &mut &str) -> Result<Self> {
        let mut header = Header { size: [0, 0, 1], format: FORMATS[0].1, ..Header::default() };
        // The lists that are being labelled. Until those are full, a label may look like a keyword.
        let mut open: &[usize] = &[];
        loop {
            let filling = open.first().is_some_and(|&at| header.labels[at].len() < header.size[at]);
            let mut ahead = *rest;
            if take(&mut ahead, "data") {
                let alone = ahead.trim_start_matches([' ', '\t']).starts_with(['\r', '\n']);
                if take(&mut ahead, ":") || alone && !filling {
                    *rest = ahead;
                    return header.checked();
                }
            }
            if let Some(lists) = header.labelling(rest, filling) {
                open = lists;
            } else if header.setting(rest, filling)? {
                open = &[];
            } else {
                let word = next_field(rest)
                    .ok_or("It has no \"DATA:\" line. Add one before the data, or set `format`.")?;
                open.iter().try_for_each(|&list| header.labels[list].push(&word))?;
            }
        }
    }

    /// Reads `[ROW] LABELS:` or `[ROW] LABELS EMBEDDED`, and gives the lists whose labels follow.
    fn labelling(&mut self, rest: &mut &str, filling: bool) -> Option<&'static [usize]> {
        let scopes: [(_, &[usize]); 5] =
            [("row", &[0]), ("col", &[1]), ("column", &[1]), ("matrix", &[2]), ("level", &[2])];
        let mut ahead = *rest;
        let scope = scopes.into_iter().find(|scope| take(&mut ahead, scope.0));
        let lists = scope.map_or(&[0, 1][..], |scope| scope.1);
        if !take(&mut ahead, "labels") {
            return None;
        }
        let marked = take(&mut ahead, ":") || take(&mut ahead, "=");
        let embedded = take(&mut ahead, "embedded");
        if filling && !marked && !embedded {
            return None;
        }
        *rest = ahead;
        if embedded {
            take(rest, ":");
            lists.iter().for_each(|&list| self.embedded[list] = true);
            return Some(&[]);
        }
        // Plain `LABELS:` name the columns too, if there are as many of those.
        let lists = if scope.is_none() && self.size[0] != self.size[1] { &[0] } else { lists };
        lists.iter().for_each(|&list| self.labels[list] = Texts::default());
        Some(lists)
    }

    fn setting(&mut self, rest: &mut &str, filling: bool) -> Result<bool> {
        let mut ahead = *rest;
        let keys = ["n", "nr", "nc", "nm", "format", "diagonal", "datafile"];
        let Some(key) = keys.into_iter().find(|key| take(&mut ahead, key)) else {
            return Ok(false);
        };
        if !take(&mut ahead, "=") && filling {
            return Ok(false);
        }
        let value = next_field(&mut ahead).unwrap_or_default().to_ascii_lowercase();
        let count = stated_count(&value).unwrap_or(0);
        match key {
            "n" => self.size[..2].fill(count),
            "nr" => self.size[0] = count,
            "nc" => self.size[1] = count,
            "nm" => self.size[2] = count,
            "diagonal" => self.diagonal_absent = value == "absent",
            "format" => self.set_format(&value)?,
            _ => {
                return Err(
                    "Its data are in another file. Paste them below a \"DATA:\" line.".into()
                )
            }
        }
        *rest = ahead;
        Ok(true)
    }

    /// One of the published school files spells its format `EDGRLIST1`. Another ending is another
    /// format, not a slip.
    fn set_format(&mut self, word: &str) -> Result<()> {
        let known = FORMATS.iter().find(|names| word == names.0 || word == names.1);
        let ending = |name| str::trim_start_matches(name, char::is_alphabetic);
        let near = || {
            FORMATS.iter().find(|names| is_slip(word, names.1) && ending(word) == ending(names.1))
        };
        let Some(&(_, format)) = known.or_else(near) else {
            let all = FORMATS.map(|names| quoted(names.1)).join(", ");
            return Err(
                format!("Its format {} is not read. Export one of {all}.", quoted(word)).into()
            );
        };
        self.format = format;
        self.note =
            known.is_none().then(|| format!("took the format {} for {format:?}", quoted(word)));
        Ok(())
    }

    fn checked(self) -> Result<Self> {
        if self.size.contains(&0) {
            return Err(
                "Its header does not give the number of nodes. Add it, as in \"N=34\".".into()
            );
        }
        for (labels, size) in self.labels.iter().zip(self.size).take(2) {
            if ![0, size].contains(&labels.len()) {
                let labels = labels.len();
                return Err(format!(
                    "It lists {labels} labels for {size} nodes. Correct the header."
                )
                .into());
            }
        }
        Ok(self)
    }
}

/// Whether one letter is wrong, lacking or extra.
fn is_slip(word: &str, name: &str) -> bool {
    let same = |pair: &(u8, u8)| pair.0 == pair.1;
    let front = word.bytes().zip(name.bytes()).take_while(same).count();
    let back =
        word[front..].bytes().rev().zip(name[front..].bytes().rev()).take_while(same).count();
    word.len().max(name.len()) - front - back == 1
}
