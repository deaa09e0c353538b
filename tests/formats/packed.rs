//! Workbooks and gzip.
#![cfg(feature = "packed")]

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use mkb::unstable::{ReadOptions, read_bytes};
use zip::write::SimpleFileOptions;

use crate::support::{means, refused, remarks, spelt};

const TABLE: &str = "Project,NPV,Cost,Mandatory\nA,10,0.29999999999999999,\nB,9,,TRUE\nLimit,,<=12,";
const MODEL: &str = "max 10 9; 0.3 0 <= 12; 0 1 >= 1";

const STYLES: &str =
    r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="9"/><xf numFmtId="20"/></cellXfs></styleSheet>"#;

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn archive(parts: impl IntoIterator<Item = (String, String)>) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in parts {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(contents.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Each table starts in cell B2. A cell `=F` is a formula without a value, and `=0` one with the value 0. A number
/// that ends in `p` shows as a percentage, and one in `h` as hours. A last line such as `B2:B3` merges cells.
/// A semicolon stands for a comma.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let cell = |row: usize, (text, column): (&str, char)| match text {
        "" => String::new(),
        "TRUE" => format!("<c r=\"{column}{row}\" t=\"b\"><v>1</v></c>"),
        "=F" => format!("<c r=\"{column}{row}\"><f>A1*2</f><v></v></c>"),
        "=0" => format!("<c r=\"{column}{row}\"><f>A1*0</f><v>0</v></c>"),
        "#N/A" => format!("<c r=\"{column}{row}\" t=\"e\"><v>#N/A</v></c>"),
        _ if text.starts_with("0.") && text.ends_with(['p', 'h']) => {
            let (number, style) = (&text[..text.len() - 1], if text.ends_with('p') { 1 } else { 2 });
            format!("<c r=\"{column}{row}\" s=\"{style}\"><v>{number}</v></c>")
        }
        _ if text.parse::<f64>().is_ok() => format!("<c r=\"{column}{row}\"><v>{text}</v></c>"),
        _ => format!(
            "<c r=\"{column}{row}\" t=\"inlineStr\"><is><t>{}</t></is></c>",
            text.replace(';', ",").replace('<', "&lt;")
        ),
    };
    let row = |(line, row): (&str, usize)| {
        format!(
            "<row r=\"{row}\">{}</row>",
            String::from_iter(line.split(',').zip('B'..).map(|text| cell(row, text)))
        )
    };
    let each = |part: &dyn Fn(usize) -> String| String::from_iter((0..sheets.len()).map(part));
    let listed = each(&|index| {
        format!("<sheet name=\"{}\" sheetId=\"{}\" r:id=\"s{index}\"/>", sheets[index].0, index + 1)
    });
    let link = |id: &str, kind: &str, target: &str| {
        format!("<Relationship Id=\"{id}\" Type=\"{OFFICE}/{kind}\" Target=\"{target}\"/>")
    };
    let links = each(&|index| link(&format!("s{index}"), "worksheet", &format!("worksheets/{index}.xml")));
    let parts = [
        (
            "_rels/.rels",
            format!("<Relationships>{}</Relationships>", link("w", "officeDocument", "xl/workbook.xml")),
        ),
        ("xl/workbook.xml", format!("<workbook xmlns:r=\"{OFFICE}\"><sheets>{listed}</sheets></workbook>")),
        ("xl/styles.xml", STYLES.into()),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>")),
    ];
    let sheet = |(index, (_, table)): (usize, &(&str, &str))| {
        let (table, merged) = match table
            .rsplit_once('\n')
            .filter(|(_, last)| last.contains(':') && !last.contains(','))
        {
            Some((table, cells)) => (table, format!("<mergeCells><mergeCell ref=\"{cells}\"/></mergeCells>")),
            None => (*table, String::new()),
        };
        let rows = String::from_iter(table.lines().zip(2..).map(row));
        (
            format!("xl/worksheets/{index}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData>{merged}</worksheet>"),
        )
    };
    archive(
        parts.map(|(name, text)| (name.into(), text)).into_iter().chain(sheets.iter().enumerate().map(sheet)),
    )
}

#[test]
fn gzip_holds_any_format() {
    let packed = gzip(TABLE.as_bytes());
    means(&packed, MODEL);
    let (first, second) = TABLE.as_bytes().split_at(9);
    means([gzip(first), gzip(second), vec![0; 512]].concat(), MODEL);
    refused(&packed[..packed.len() - 9], "damaged or cut short");
}

#[test]
fn the_sheet_is_found_or_asked_for() {
    let with_cover = workbook(&[("Cover", "Plans for the town"), ("Projects", TABLE), ("Blank", "")]);
    means(&with_cover, MODEL);
    assert!(remarks(&with_cover).ends_with("ignored the other sheets: \"Cover\""));
    let two = workbook(&[("Old", &TABLE.replace("12", "5")), ("New", TABLE)]);
    refused(&two, "the sheets \"Old\", \"New\" could each hold the items; choose one with --sheet");
    for sheet in ["new", "2"] {
        let reading = read_bytes(&two, "", &ReadOptions { sheet: Some(sheet), ..ReadOptions::default() });
        assert_eq!(spelt(&reading.unwrap().instances[0]), MODEL);
    }
}

#[test]
fn another_sheet_gives_the_limits_or_is_refused_if_it_holds_rules() {
    let items = TABLE.rsplit_once('\n').unwrap().0;
    means(workbook(&[("Limits", "Resource,Limit\nCost,12"), ("Projects", items)]), MODEL);
    refused(workbook(&[("Projects", TABLE), ("Rules", "A,requires,B")]), "the sheet \"Rules\" seems to hold");
    let with_more = workbook(&[("Projects", TABLE), ("Sheet2", "Staff ceiling,4")]);
    refused(&with_more, "--ignore Sheet2");
    let reading = read_bytes(&with_more, "", &ReadOptions { ignore: &["Sheet2"], ..ReadOptions::default() });
    assert_eq!(spelt(&reading.unwrap().instances[0]), MODEL);
}

#[test]
fn faults_are_named_by_their_cell() {
    let spoilt = |to| workbook(&[("Plan", &TABLE.replace("9,,", to))]);
    refused(spoilt("9,much,"), "sheet \"Plan\": cell D4: the weight of \"B\" in \"Cost\" is not a number");
    refused(spoilt("9,=F,"), "cell D4: the formula \"A1*2\" has no saved value");
    refused(archive([("a.txt".into(), TABLE.into())]), "holds no workbook");
}

#[test]
fn a_cell_means_what_it_shows() {
    let plan = |[a, b, limit]: [&str; 3]| {
        workbook(&[("Plan", &format!("Project,NPV,Risk\nA,10,{a}\nB,9,{b}\nLimit,,{limit}"))])
    };
    means(plan(["0.2p", "0.09p", "0.25p"]), "max 10 9; 0.2 0.09 <= 0.25");
    refused(plan(["0.2p", "0.09p", "25"]), "cell D5: the capacity of \"Risk\" lacks the %");
    means(plan(["0.04166666666666666h", "0.0625h", "0.3333333333333333h"]), "max 10 9; 3600 5400 <= 28800");
    refused(plan(["0.125h", "0.0625h", "8"]), "is no duration");
    means(plan(["1;5", "2.25", "8"]), "max 10 9; 1.5 2.25 <= 8");
    means(plan(["=0", "2", "8"]), "max 10 9; 0 2 <= 8");
    refused(plan(["1", "2", "#N/A"]), "cell D5: this cell holds the error #N/A");
}

#[test]
fn a_merged_text_holds_for_each_row_and_a_merged_number_is_refused() {
    let plan = |merged: &str| {
        workbook(&[(
            "Plan",
            &format!("Plan for the town\nProject,NPV,Cost,Group\nA,10,5,river\nB,9,,\nLimit,,12,\n{merged}"),
        )])
    };
    means(plan("E4:E5"), "max 10 9; 5 0 <= 12; 1 1 <= 1");
    for harmless in ["B2:E2", "B6:C6"] {
        means(plan(harmless), "max 10 9; 5 0 <= 12");
    }
    refused(plan("D4:D5"), "cell D5: this cell is merged");
}

#[test]
fn an_open_document_has_merged_cells_and_percentages_too() {
    let plan = |span: &str, limit: &str| {
        let text = |text: &str| {
            format!(
                r#"<table:table-cell office:value-type="string" {span}><text:p>{text}</text:p></table:table-cell>"#
            )
        };
        let plain = |text_: &str| text(text_).replace(span, "");
        let number = |kind: &str, number: &str| {
            format!(r#"<table:table-cell office:value-type="{kind}" office:value="{number}"/>"#)
        };
        let rows = [
            ["Project", "NPV", "Risk", "Group"].map(plain).concat(),
            [plain("A"), number("float", "10"), number("percentage", "0.2"), text("river")].concat(),
            [
                plain("B"),
                number("float", "9"),
                number("percentage", "0.09"),
                "<table:covered-table-cell/>".into(),
            ]
            .concat(),
            [plain("Limit"), "<table:table-cell/>".into(), number("float", limit)].concat(),
        ];
        let rows = String::from_iter(rows.map(|row| format!("<table:table-row>{row}</table:table-row>")));
        let parts = [
            ("mimetype", "application/vnd.oasis.opendocument.spreadsheet".into()),
            ("META-INF/manifest.xml", "<manifest:manifest/>".into()),
            (
                "content.xml",
                format!(
                    r#"<office:spreadsheet><table:table table:name="s">{rows}</table:table></office:spreadsheet>"#
                ),
            ),
        ];
        archive(parts.map(|(name, text)| (name.into(), text)))
    };
    let span = r#"table:number-rows-spanned="2""#;
    means(plan(span, "0.25"), "max 10 9; 0.2 0.09 <= 0.25; 1 1 <= 1");
    refused(plan(span, "25"), "lacks the %");
}

#[test]
fn a_small_file_that_unpacks_to_gigabytes_is_refused() {
    let blanks = " ".repeat(1 << 20);
    refused(gzip(blanks.as_bytes()).repeat(3000), "unpacks to more than 200 times its size");
    let mut bomb = archive([("xl/workbook.xml".into(), blanks)]);
    let entry = bomb.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    for (stated, cause) in [(3_000_000_000u32, "unpacks to more than"), (100, "cannot be read")] {
        bomb[entry + 24..entry + 28].copy_from_slice(&stated.to_le_bytes());
        refused(&bomb, cause);
    }
}
