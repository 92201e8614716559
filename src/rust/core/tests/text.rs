use crate::text::{read_table, Cells, Dialect, Layout, Names, Numbers};
use crate::{Error, Monitor, Seed};
use rand::seq::IndexedRandom;
use rand::Rng;

const PIECES: [&str; 20] = [
    "a", "7", "0,5", "1.5", "é", "名", " ", "\u{a0}", "\t", ",", ";", "\"", "\"\"", "#", "%", "\\",
    "\n", "\r", "\u{feff}", "e9",
];

fn rows(text: &str, dialect: &Dialect) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    let visit = dialect.each_row(text, 0, |row| {
        rows.push(row.fields.iter().map(|field| field.to_string()).collect());
        Ok(true)
    });
    visit.map(|()| rows).unwrap()
}

#[test]
fn quoted_fields_survive_a_round_trip() {
    let mut generator = Seed(1).generator();
    for trial in 0..20_000 {
        let mut field = || {
            format!(
                "x{}y",
                (0..generator.random_range(0..5))
                    .map(|_| *PIECES[..18].choose(&mut generator).unwrap())
                    .collect::<String>()
                    .replace("\\", "\\x")
            )
        };
        let fields = vec![field(), field(), field()];
        let separator = [Some(','), Some(';'), Some('\t'), None][trial % 4];
        let quoted: Vec<String> =
            fields.iter().map(|field| format!("\"{}\"", field.replace('"', "\"\""))).collect();
        let line = quoted.join(&separator.unwrap_or(' ').to_string());
        assert_eq!(rows(&line, &Dialect { separator, comments: None }), [fields], "{line}");
    }
}

#[test]
fn any_text_gives_whole_rows_or_an_error_with_its_line() {
    let mut generator = Seed(2).generator();
    for trial in 0..200_000 {
        let text: String = (0..generator.random_range(0..16))
            .map(|_| *PIECES.choose(&mut generator).unwrap())
            .collect();
        let dialect = Dialect {
            separator: [Some(','), Some('\t'), Some('é'), None][trial % 4],
            comments: (trial % 3 == 0).then(|| "#".into()),
        };
        let numbers = Numbers { decimal: if trial % 5 == 0 { ',' } else { '.' }, grouped: true };
        let cells = [Cells::Numbers, Cells::Gaps, Cells::Matrix][trial / 4 % 3];
        let layout = Layout {
            skip: 0,
            widths: 1..=3,
            ids: vec![0],
            values: vec![1],
            labels: vec![2],
            watched: Some(2),
            numbers,
            cells,
        };
        match read_table(&text, &dialect, &layout, &Monitor::default()) {
            Ok(table) => assert_eq!(table.ids[0].len(), table.values.len()),
            Err(error) => {
                assert!(matches!(error, Error::Invalid(message) if message.starts_with("Line ")))
            }
        }
    }
}

#[test]
fn numbers_follow_the_decimal_mark() {
    let cases = [
        ("1,234.5", Some(1234.5), None),
        ("1.234,5", None, Some(1234.5)),
        ("0,125", None, Some(0.125)),
        ("1.5", Some(1.5), None),
        ("1 234", Some(1234.0), Some(1234.0)),
        ("1,5e2", None, Some(150.0)),
        ("TRUE", Some(1.0), Some(1.0)),
        ("NaN", None, None),
        ("", None, None),
    ];
    for (field, with_point, with_comma) in cases {
        assert_eq!(Numbers { decimal: '.', grouped: true }.parse(field), with_point, "{field}");
        assert_eq!(Numbers { decimal: ',', grouped: true }.parse(field), with_comma, "{field}");
    }
}

#[test]
fn names_are_numbered_as_a_search_of_the_list_would() {
    let (mut generator, mut names, mut plain) = (Seed(3).generator(), Names::default(), Vec::new());
    for _ in 0..5000 {
        let start = ["", "0", "n", "a name of over sixteen bytes "].choose(&mut generator).unwrap();
        let id = format!("{start}{}", generator.random_range(0..300));
        let expected = plain.iter().position(|known| *known == id).unwrap_or(plain.len());
        assert_eq!(names.position(&id), Ok(expected as u32));
        plain.extend((expected == plain.len()).then_some(id));
    }
    assert!(names.list.iter().eq(&plain));
}
