//! The hard classes of one-row knapsacks, after Pisinger's "Where are the hard knapsack problems?".

use super::Random;

pub const CLASSES: [&str; 10] = [
    "strongly correlated",
    "inverse strongly correlated",
    "almost strongly correlated",
    "even subset sum",
    "profit ceiling",
    "multiple strongly correlated",
    "circle",
    "spanner strongly correlated",
    "weakly correlated",
    "uncorrelated",
];

/// `(profit, weight)` pairs with weights up to about `range`, and an odd capacity.
pub fn knapsack(random: &mut Random, class: usize, count: usize, range: i64) -> (Vec<(i64, i64)>, i64) {
    let spanners = [(); 2].map(|()| random.between(1, range / 5 + 1));
    let entry = |_| {
        let (weight, bonus) = (random.between(1, range), range / 10);
        match class {
            0 => (weight + bonus, weight),
            1 => (weight, weight + bonus),
            2 => (weight + bonus + random.between(-range / 500, range / 500), weight),
            3 => (2 * weight, 2 * weight),
            4 => ((weight + 2) / 3 * 3, weight),
            5 => (weight + bonus * if weight % 6 == 0 { 3 } else { 2 }, weight),
            6 => ((4 * range * weight - weight * weight).isqrt() * 2 / 3, weight),
            7 => {
                let (spanner, times) = (spanners[random.below(2)], random.between(1, 10));
                (times * (spanner + bonus / 5), times * spanner)
            }
            8 => ((weight + random.between(-bonus, bonus)).max(1), weight),
            _ => (random.between(1, range), weight),
        }
    };
    let entries: Vec<_> = (0..count).map(entry).collect();
    let total: i64 = entries.iter().map(|entry| entry.1).sum();
    (entries, (total * random.between(10, 90) / 100) | 1)
}
