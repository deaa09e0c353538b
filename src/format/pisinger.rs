//! Pisinger's hard instances: a name, `n N`, `c CAPACITY`, `z OPTIMUM`, `time T`, then `index,profit,weight,x`.

use super::draft::{Draft, Row};
use super::notes::Notes;
use super::numbers::Numbers;
use super::text::{Source, counted, owned, quoted};
use crate::base::error::Result;
use crate::base::memory;
use crate::model::Problem;

const KEYS: [&str; 4] = ["n", "c", "z", "time"];

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .map(|line| line.trim_matches(|next: char| next.is_whitespace() || ",;\"".contains(next)))
        .filter(|line| !line.bytes().all(|byte| byte == b'-'))
}

fn value_of<'a>(key: &str, line: &'a str) -> Option<&'a str> {
    let (word, value) = line.split_once([' ', '\t'])?;
    word.eq_ignore_ascii_case(key).then(|| value.trim())
}

/// How many lines, such as a title that a spreadsheet added, stand above the first name.
fn lines_above(text: &str) -> Option<usize> {
    let first: Vec<&str> = lines(text).take(12).collect();
    let is_header =
        |lines: &[&str]| KEYS.iter().zip(&lines[1..]).all(|(key, line)| value_of(key, line).is_some());
    first.windows(1 + KEYS.len()).position(is_header)
}

pub(super) fn recognises(text: &str) -> bool {
    lines_above(text).is_some()
}

pub(super) fn read<'a>(source: Source<'a>, notes: &mut Notes) -> Result<Vec<Draft<'a>>> {
    let number = |text: &str| source.number(text.trim());
    let amount = |text: &str, what: &str| match number(text)? {
        amount if amount.is_negative() => {
            Err(source.error(text, format_args!("the {what} is negative: {amount}")))
        }
        amount => Ok(amount),
    };
    let (mut lines, mut instances) = (lines(source.text), Vec::new());
    for title in lines.by_ref().take(lines_above(source.text).unwrap_or(0)) {
        notes.add(|| format!("skipped the title on line {}, {}", source.line(title), quoted(title)));
    }
    while let Some(name) = lines.next() {
        let [size, capacity, optimum, time] = KEYS.map(|key| {
            let line = lines.next().unwrap_or(name);
            value_of(key, line)
                .ok_or_else(|| source.error(line, format_args!("expected a line \"{key} NUMBER\"")))
        });
        let (size, capacity, optimum, _) = (size?, capacity?, optimum?, time?);
        let items =
            size.parse().map_err(|_| source.error(size, format_args!("{} is not a count", quoted(size))))?;
        Problem::check_size(items, 1).map_err(|error| source.locate(size, error))?;
        let (mut profits, mut weights) = (Numbers::default(), Numbers::default());
        for item in 0..items {
            let promise = || format!("the file promises {} but holds {item}", counted(items, "item"));
            let line = lines.next().ok_or_else(|| source.error(size, promise()))?;
            let mut cells = line.split([',', ';', '\t']).map(|cell| cell.trim_matches([' ', '"']));
            let [Some(_), Some(profit), Some(weight), Some(_), None] = [(); 5].map(|()| cells.next()) else {
                return Err(source.error(line, format_args!("expected index,profit,weight,x: {}", promise())));
            };
            profits.push(number(profit)?)?;
            weights.push(amount(weight, "weight")?)?;
        }
        let rows = vec![Row { upper: Some(amount(capacity, "capacity")?), ..Row::dense(capacity, weights) }];
        let (name, stated_optimum) = (owned(name)?, Some(number(optimum)?));
        memory::push(
            &mut instances,
            Draft { name, stated_optimum, coefficients: profits, rows, ..Draft::default() },
        )?;
    }
    Ok(instances)
}
