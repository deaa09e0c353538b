//! Pisinger's hard instances: a name, `n N`, `c CAPACITY`, `z OPTIMUM`, `time T`, then `index,profit,weight,x`.

use super::instance::{Draft, Instance};
use super::numbers::Numbers;
use super::text::{Source, counted, owned, quoted};
use crate::error::Result;
use crate::memory;
use crate::problem::{Decimal, Problem};

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .map(|line| line.trim_matches(|next: char| next.is_whitespace() || ",;\"".contains(next)))
        .filter(|line| !line.bytes().all(|byte| byte == b'-'))
}

fn value_of<'a>(key: &str, line: &'a str) -> Option<&'a str> {
    let (word, value) = line.split_once([' ', '\t'])?;
    word.eq_ignore_ascii_case(key).then(|| value.trim())
}

pub(super) fn recognises(text: &str) -> bool {
    let mut lines = lines(text).skip(1);
    ["n", "c", "z", "time"].iter().all(|key| lines.next().and_then(|line| value_of(key, line)).is_some())
}

pub(super) fn read(source: Source) -> Result<Vec<Instance>> {
    let number = |text: &str| text.trim().parse::<Decimal>().map_err(|error| source.locate(text, error));
    let amount = |text: &str, what: &str| match number(text)? {
        amount if amount.is_negative() => {
            Err(source.error(text, format_args!("the {what} is negative: {amount}")))
        }
        amount => Ok(amount),
    };
    let (mut lines, mut instances) = (lines(source.0), Vec::new());
    while let Some(name) = lines.next() {
        let mut field = |key| {
            let line = lines.next().unwrap_or(name);
            value_of(key, line)
                .ok_or_else(|| source.error(line, format_args!("expected a line \"{key} NUMBER\"")))
        };
        let (size, capacity, optimum, _) = (field("n")?, field("c")?, field("z")?, field("time")?);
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
        let capacity = amount(capacity, "capacity")?;
        let draft = Draft { name: owned(name)?, stated_optimum: Some(number(optimum)?), ..Draft::default() };
        let instance =
            draft.finish((items, 1), |item| profits.get(item), |_, item| weights.get(item), |_| capacity)?;
        memory::push(&mut instances, instance)?;
    }
    Ok(instances)
}
