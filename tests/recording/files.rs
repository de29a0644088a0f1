//! Workbooks, arrays, and text that is too long to read at once.

use std::io::{Cursor, Write};

use eigendrift::{ReadOptions, Recording, RecordingError};
use zip::write::SimpleFileOptions;

use super::{ROWS, lengths, signal};

fn read(bytes: &[u8], sheet: Option<&str>) -> Result<Recording, RecordingError> {
    let mut options = ReadOptions::default();
    options.sheet = sheet.map(String::from);
    Recording::read_from(Cursor::new(bytes), &options).map(|(recording, _)| recording)
}

fn array(description: &str, order: &str, shape: &str, data: impl IntoIterator<Item = u8>) -> Vec<u8> {
    let header = format!("{{'descr': {description}, 'fortran_order': {order}, 'shape': ({shape}), }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), &Vec::from_iter(data)]
        .concat()
}

#[test]
fn an_array_has_time_along_its_longer_axis() {
    let pairs = || (0..ROWS).flat_map(|row| [row as f64 / 4.0, signal(row)]).flat_map(f64::to_le_bytes);
    let apart =
        || (0..ROWS).map(|row| row as f64 / 4.0).chain((0..ROWS).map(signal)).flat_map(f64::to_be_bytes);
    let records = (0..ROWS)
        .flat_map(|row| [&(row as f32 / 4.0).to_le_bytes()[..], &signal(row).to_le_bytes()].concat());
    for bytes in [
        array("'<f8'", "False", "120, 2", pairs()),
        array("'<f8'", "True", "2, 120", pairs()),
        array("'>f8'", "False", "2, 1, 120", apart()),
        array("'>f8'", "True", "120, 2", apart()),
        array("[('t', '<f4'), ('x', '<f8')]", "False", "120,", records),
    ] {
        let recording = read(&bytes, None).unwrap();
        assert_eq!((recording.step, &recording.segments[0].values), (0.25, &(0..ROWS).map(signal).collect()));
    }
    // Two whole numbers are not one with a decimal comma.
    let counts = (0..2 * ROWS).map(|index| signal(index) as i16);
    let recording =
        read(&array("'<i2'", "False", "120, 2", counts.clone().flat_map(i16::to_le_bytes)), None).unwrap();
    assert_eq!(recording.segments[0].values, counts.map(f64::from).collect::<Vec<_>>());

    for (bytes, words) in [
        (array("'<f8'", "False", "121, 2", pairs()), "cut short"),
        (array("'<f8'", "False", "99999999999, 99999999999", pairs()), "cut short"),
        (array("'<c16'", "False", "120,", pairs()), "real numbers"),
        (array("'|O'", "False", "120,", pairs()), "real numbers"),
        (array("'<f8'", "False", "30, 4, 2", pairs()), "more than two axes"),
    ] {
        let error = read(&bytes, None).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

/// Sheets with their names and their rows' XML. Style 1 is a date with a time of day.
fn workbook(sheets: &[(&str, String)]) -> Vec<u8> {
    let listed = |each: fn(usize, &str) -> String| {
        (1..).zip(sheets).map(|(id, sheet)| each(id, sheet.0)).collect::<String>()
    };
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let names = listed(|id, name| format!(r#"<sheet name="{name}" sheetId="{id}" r:id="r{id}"/>"#));
    let links = listed(|id, _| {
        format!(r#"<Relationship Id="r{id}" Type="KIND/worksheet" Target="worksheets/{id}.xml"/>"#)
    });
    let root = format!(r#"<Relationship Id="r" Type="{kind}/officeDocument" Target="xl/workbook.xml"/>"#);
    let styles = r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>"#;
    let mut parts = vec![
        ("_rels/.rels".to_owned(), format!("<Relationships>{root}</Relationships>")),
        (
            "xl/workbook.xml".into(),
            format!(r#"<workbook xmlns:r="{kind}"><sheets>{names}</sheets></workbook>"#),
        ),
        (
            "xl/_rels/workbook.xml.rels".into(),
            format!("<Relationships>{}</Relationships>", links.replace("KIND", kind)),
        ),
        ("xl/styles.xml".into(), styles.into()),
    ];
    for (id, (_, rows)) in (1..).zip(sheets) {
        parts.push((
            format!("xl/worksheets/{id}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
    }
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_workbook_gives_its_first_sheet_of_data_or_the_one_that_is_asked_for() {
    let words =
        |place: &str, text: &str| format!(r#"<c r="{place}" t="inlineStr"><is><t>{text}</t></is></c>"#);
    let sheet = |sign: f64| {
        let row = |row: usize| {
            let (line, days) = (row + 4, 45_000.0 + row as f64 / 24.0);
            format!(
                r#"<row r="{line}"><c r="B{line}" s="1"><v>{days}</v></c><c r="C{line}"><v>{}</v></c></row>"#,
                sign * signal(row)
            )
        };
        format!(r#"<row r="3">{}{}</row>"#, words("B3", "when"), words("C3", "x, in &quot;mV&quot;;"))
            + &(0..ROWS).map(row).collect::<String>()
    };
    let bytes = workbook(&[
        ("Notes", format!(r#"<row r="1">{}</row>"#, words("A1", "A plate"))),
        ("Up", sheet(1.0)),
        ("Down", sheet(-1.0)),
    ]);
    for (name, sign) in [(None, 1.0), (Some("down"), -1.0), (Some("3"), -1.0)] {
        let recording = read(&bytes, name).unwrap();
        assert_eq!(
            (recording.step, lengths(&recording), recording.names[0].as_str()),
            (1.0, vec![ROWS], "x, in \"mV\";")
        );
        assert_eq!(recording.segments[0].values[7], sign * signal(7));
    }
    assert!(read(&bytes, Some("Left")).unwrap_err().to_string().contains("`Notes`, `Up`, `Down`"));
    assert!(read(&bytes[..bytes.len() / 2], None).unwrap_err().to_string().contains("save it as CSV"));
    assert!(read(b"t,x\n0,1", Some("Up")).unwrap_err().to_string().contains("only an .xlsx"));
}

#[test]
fn no_row_is_harmed_where_a_long_file_is_cut_into_pieces() {
    let rows = 50_000;
    // Most bytes lie within quotation marks that span lines, or within characters of several bytes.
    let row = |row: usize| format!("{row},{},\"{}\r\n𝜔\"\r\n", signal(row), "𝜔é".repeat(15 + row % 3));
    let text = "t,x,note\r\n".to_owned() + &(0..rows).map(row).collect::<String>();
    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), &wide] {
        assert!(bytes.len() > 5_000_000);
        assert_eq!(read(bytes, None).unwrap().segments[0].values, (0..rows).map(signal).collect::<Vec<_>>());
    }
    let error = read(text.replace("\n49999,", "\n49999,?").as_bytes(), None).unwrap_err();
    assert!(error.to_string().starts_with("line 100000:"), "{error}");
}
