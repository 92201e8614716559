//! Numbers as people and spreadsheets write them.

const DASHES: [char; 2] = ['\u{2212}', '\u{2013}'];

#[derive(Debug, Clone, Copy)]
pub struct Numbers {
    /// `.` or `,`.
    pub decimal: char,
    /// Whether the other of the two may group thousands.
    pub grouped: bool,
}

impl Numbers {
    pub fn parse(self, field: &str) -> Option<f64> {
        let plain = |text: &str| text.parse::<f64>().ok().filter(|value| !value.is_nan());
        if self.decimal == '.' || !field.contains('.') {
            if let Some(value) = plain(field) {
                return Some(value);
            }
        }
        // Typeset tables have a minus sign or a dash, also in the exponent.
        if field.contains(DASHES) {
            return self.parse(&field.replace(DASHES, "-"));
        }
        if let Some(truth) =
            ["false", "true"].iter().position(|word| field.eq_ignore_ascii_case(word))
        {
            return Some(truth as f64);
        }
        let grouping = if self.decimal == '.' { ',' } else { '.' };
        let is_grouping =
            |c: char| (self.grouped && c == grouping) || c.is_whitespace() || c == '\'';
        let (whole, fraction) = field.split_once(self.decimal).unwrap_or((field, ""));
        let groups: Vec<&str> = whole.split(is_grouping).collect();
        let first = groups[0].trim_start_matches(['-', '+']);
        let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
        let three_digits =
            |group: &&str| group.len() == 3 && group.bytes().all(|b| b.is_ascii_digit());
        if groups.len() > 1 && !(leads && groups[1..].iter().all(three_digits)) {
            return None;
        }
        let mark = if field.contains(self.decimal) { "." } else { "" };
        let digits = groups.concat();
        plain(&format!("{digits}{mark}{fraction}")).filter(|_| !digits.contains('.'))
    }
}
