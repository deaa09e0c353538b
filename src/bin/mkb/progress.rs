//! The line that a terminal shows during a long call.

use std::sync::LazyLock;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use mkb::Progress;
use mkb::unstable::RoughTime;

use crate::display;
use crate::wording::Wording;

const QUIET_AT_FIRST: Duration = Duration::from_millis(500);

/// It is hidden unless standard error is a terminal.
static LINE: LazyLock<ProgressBar> = LazyLock::new(|| {
    ProgressBar::no_length().with_style(ProgressStyle::with_template("{wide_msg}").expect("a valid template"))
});

pub fn show(progress: &Progress, wording: Wording, elapsed: Duration) {
    if elapsed <= QUIET_AT_FIRST || LINE.is_hidden() {
        return;
    }
    let value =
        progress.solution().map_or("none".into(), |solution| wording.number(solution.value).to_string());
    let upper_bound = progress.upper_bound().filter(|&bound| bound != mkb::Decimal::UNBOUNDED);
    let bound = upper_bound.map_or("none".into(), |bound| wording.number(bound).to_string());
    let (seconds, range) = (elapsed.as_secs_f64(), display::range(progress.range()));
    let gap = progress.solution().zip(upper_bound).map_or(String::new(), |(best, bound)| {
        let [value, bound] = [best.value, bound].map(|number| wording.number(number).to_f64());
        format!(
            "  gap {:.2}%",
            100.0 * (bound - value).abs() / value.abs().max(bound.abs()).max(f64::MIN_POSITIVE)
        )
    });
    let outlook = match [progress.statistic("work_to_proof"), progress.statistic("work")] {
        [Ok(left @ 1..), Ok(done @ 1..)] => {
            format!("proof in {}", RoughTime(seconds * left as f64 / done as f64))
        }
        _ => "(Ctrl-C stops)".into(),
    };
    LINE.set_message(format!("{seconds:.0} s  best {value}  bound {bound}{gap}  {range}  {outlook}"));
}

pub fn clear(elapsed: Duration) {
    if elapsed > QUIET_AT_FIRST {
        LINE.finish_and_clear();
        LINE.set_message("");
        LINE.reset();
    }
}
