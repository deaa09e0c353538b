//! Short ways to read text and to state what it should give.

use mkb::unstable::{ReadOptions, Reading, read_bytes};
use mkb::{Instance, Problem};

pub fn try_read(text: impl AsRef<[u8]>, format: Option<&str>) -> mkb::Result<Reading> {
    read_bytes(text.as_ref(), "test", &ReadOptions { format, capacities: None })
}

#[track_caller]
pub fn read(text: impl AsRef<[u8]>) -> Instance {
    match try_read(&text, None) {
        Ok(mut reading) if reading.instances.len() == 1 => reading.instances.remove(0),
        other => panic!("{}\ngave {other:?}", String::from_utf8_lossy(text.as_ref())),
    }
}

/// Asserts that `text` is refused with a message that holds `expected`.
#[track_caller]
pub fn refused(text: impl AsRef<[u8]>, expected: &str) {
    let result = try_read(&text, None).map(|reading| reading.layout).map_err(|error| error.to_string());
    let holds = result.as_ref().is_err_and(|message| message.contains(expected));
    assert!(holds, "{}\ngave {result:?}, not {expected:?}", String::from_utf8_lossy(text.as_ref()));
}

/// The problem that most tests spell in one way or another.
pub fn sample() -> Problem {
    Problem::from_f64(&[1200.0, 75.5, 90.0], &[[40.0, 25.0, 30.0], [3.0, 2.0, 1.0]], &[60.0, 4.0]).unwrap()
}
