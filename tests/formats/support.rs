//! Short ways to read text and to state what it should give.

use mkb::unstable::{ReadOptions, Reading, as_packing, read_bytes};
use mkb::{Instance, Item, Problem};

pub fn read_with(text: impl AsRef<[u8]>, options: ReadOptions) -> mkb::Result<Reading> {
    read_bytes(text.as_ref(), "test", &options)
}

pub fn try_read(text: impl AsRef<[u8]>, format: Option<&str>) -> mkb::Result<Reading> {
    read_with(text, ReadOptions { format, ..ReadOptions::default() })
}

#[track_caller]
pub fn read(text: impl AsRef<[u8]>) -> Instance {
    match try_read(&text, None) {
        Ok(mut reading) if reading.instances.len() == 1 => reading.instances.remove(0),
        other => panic!("{}\ngave {other:?}", String::from_utf8_lossy(text.as_ref())),
    }
}

pub fn with_capacities(text: &str, capacities: &str) -> mkb::Result<Reading> {
    read_bytes(
        text.as_bytes(),
        "test",
        &ReadOptions { capacities: Some(capacities.as_bytes()), ..ReadOptions::default() },
    )
}

/// As `mkb::read` reads.
pub fn try_read_packing(text: impl AsRef<[u8]>) -> mkb::Result<Reading> {
    let reading = try_read(text, None)?;
    Ok(Reading {
        instances: reading.instances.into_iter().map(as_packing).collect::<mkb::Result<_>>()?,
        ..reading
    })
}

/// Asserts that `text` is refused with a message that holds `expected`.
#[track_caller]
pub fn refused(text: impl AsRef<[u8]>, expected: &str) {
    is_refusal(try_read(&text, None), text, expected);
}

/// Asserts that `text` is a general model, which `mkb::read` refuses for the `expected` cause.
#[track_caller]
pub fn is_no_knapsack(text: impl AsRef<[u8]>, expected: &str) {
    read(&text);
    is_refusal(try_read_packing(&text), &text, expected);
    is_refusal(try_read_packing(&text), &text, "read_model");
}

#[track_caller]
pub fn is_refusal(result: mkb::Result<Reading>, text: impl AsRef<[u8]>, expected: &str) {
    let result = result.map(|reading| spelt(&reading.instances[0])).map_err(|error| error.to_string());
    let holds = result.as_ref().is_err_and(|message| message.contains(expected));
    assert!(holds, "{}\ngave {result:?}, not {expected:?}", String::from_utf8_lossy(text.as_ref()));
}

/// The model on one line, as in `max 5 4 +1; 2 3 <= 4; 1 <= 1 1; units 1 3 -1..2 0~`, where the last is continuous.
pub fn spelt(Instance { problem, .. }: &Instance) -> String {
    let objective = problem.objective();
    let each = |number: &dyn Fn(usize) -> String| Vec::from_iter((0..problem.items()).map(number)).join(" ");
    let own = |item| if objective.minimises { -problem.profit(item) } else { problem.profit(item) };
    let mut text = format!(
        "{} {}",
        if objective.minimises { "min" } else { "max" },
        each(&|item| own(item).to_string())
    );
    if objective.constant != 0.into() {
        text += &format!(" {:+}", objective.constant);
    }
    for row in 0..problem.constraints() {
        let weights = each(&|item| problem.weight(row, item).to_string());
        text += &match problem.limits(row) {
            (Some(lower), Some(upper)) if lower == upper => format!("; {weights} = {upper}"),
            (Some(lower), Some(upper)) => format!("; {lower} <= {weights} <= {upper}"),
            (Some(lower), None) => format!("; {weights} >= {lower}"),
            (None, upper) => format!("; {weights} <= {}", upper.unwrap()),
        };
    }
    let units = |Item { lower, upper, is_continuous }| {
        let [least, most] =
            [lower, upper].map(|bound| bound.map_or(String::new(), |bound| bound.to_string()));
        match is_continuous {
            false if least == "0" && upper.is_some() => most,
            _ => format!("{least}{}{most}", if is_continuous { "~" } else { ".." }),
        }
    };
    if (0..problem.items()).any(|item| problem.item(item) != Item::up_to(1)) {
        text += &format!("; units {}", each(&|item| units(problem.item(item))));
    }
    text
}

/// Asserts that `text` reads as the model that is [`spelt`] so.
#[track_caller]
pub fn means(text: impl AsRef<[u8]>, expected: &str) {
    assert_eq!(spelt(&read(&text)), expected, "{}", String::from_utf8_lossy(text.as_ref()));
}

#[track_caller]
pub fn remarks(text: impl AsRef<[u8]>) -> String {
    try_read(text, None).unwrap().notes.join("\n")
}

/// The problem that most tests spell in one way or another.
pub fn sample() -> Problem {
    Problem::from_f64(&[1200.0, 75.5, 90.0], &[[40.0, 25.0, 30.0], [3.0, 2.0, 1.0]], &[60.0, 4.0]).unwrap()
}
