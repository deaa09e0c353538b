//! What `calamine` leaves out of an OpenDocument sheet: which cells are merged, and which are percentages.

use calamine::Dimensions;
use quick_xml::events::Event;

#[derive(Default)]
pub(super) struct Look {
    pub merged: Vec<Dimensions>,
    /// In the order of the file.
    percentages: Vec<Dimensions>,
}

impl Look {
    pub fn is_percent(&self, (row, column): (u32, u32)) -> bool {
        let next = self
            .percentages
            .partition_point(|cells| cells.end.0 < row || cells.start.0 <= row && cells.end.1 < column);
        self.percentages.get(next).is_some_and(|cells| cells.contains(row, column))
    }
}

/// One for each sheet of `content.xml`.
pub(super) fn looks(xml: &str) -> quick_xml::Result<Vec<Look>> {
    let (mut reader, mut looks) = (quick_xml::Reader::from_str(xml), Vec::<Look>::new());
    let (mut row, mut next_row, mut column) = (0u32, 0u32, 0u32);
    loop {
        let element = match reader.read_event()? {
            Event::Start(element) | Event::Empty(element) => element,
            Event::Eof => return Ok(looks),
            _ => continue,
        };
        let attribute = |name| Some(element.try_get_attribute(name).ok()??.value);
        let count = |name| attribute(name).and_then(|count| count.parse().ok()).unwrap_or(1u32).max(1);
        match (element.name().0, looks.last_mut()) {
            ("table:table", _) => {
                looks.push(Look::default());
                next_row = 0;
            }
            ("table:table-row", _) => {
                (row, next_row, column) =
                    (next_row, next_row.saturating_add(count("table:number-rows-repeated")), 0)
            }
            ("table:table-cell" | "table:covered-table-cell", Some(look)) => {
                let span = |rows: u32, columns: u32| {
                    Dimensions::new(
                        (row, column),
                        (row.saturating_add(rows.max(1) - 1), column.saturating_add(columns - 1)),
                    )
                };
                let (merged, repeats) = (
                    span(count("table:number-rows-spanned"), count("table:number-columns-spanned")),
                    count("table:number-columns-repeated"),
                );
                look.merged.extend((merged.start != merged.end).then_some(merged));
                let is_percent = attribute("office:value-type").is_some_and(|kind| kind == "percentage");
                look.percentages.extend(is_percent.then(|| span(next_row - row, repeats)));
                column = column.saturating_add(repeats);
            }
            _ => {}
        }
    }
}
