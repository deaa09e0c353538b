//! The promise by brute force, in 128-bit integers. It shares no code with the solver.

use std::rc::Rc;
use std::sync::LazyLock;

use crate::data::Data;
use crate::handle::{MKB_UNFIXED, Range};
use crate::rows::Row;

pub const MOST_ITEMS: usize = 24;
/// Listing a problem's solutions is given up after this many steps. With fewer, a long run spends more of its time
/// in the solver.
static MOST_STEPS: LazyLock<usize> = LazyLock::new(|| {
    std::env::var("MKB_LISTING_STEPS").map_or(600_000, |text| text.parse().expect("a number"))
});

/// How often each item is taken.
pub type Point = [u8; MOST_ITEMS];

pub fn total(numbers: &[i64], x: &Point) -> i128 {
    numbers.iter().zip(x).map(|(&number, &taken)| i128::from(number) * i128::from(taken)).sum()
}

/// `None` if an entry is no quantity.
pub fn point(entries: &[i32]) -> Option<Point> {
    let mut x = Point::default();
    x.iter_mut()
        .zip(entries)
        .try_for_each(|(taken, &entry)| entry.try_into().map(|entry| *taken = entry))
        .ok()?;
    Some(x)
}

/// A feasible choice of items.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Choice {
    pub value: i128,
    pub count: i32,
    pub x: Point,
}

impl Choice {
    pub fn takes(&self, item: usize) -> i32 {
        self.x[item].into()
    }
}

/// Lists the solutions item by item, while every row can still be kept.
struct Listing<'a> {
    data: &'a Data,
    /// For each item and row, the least and the greatest sum of that item and the later ones.
    ahead: Vec<Vec<(i64, i64)>>,
    /// For each item and row, the sum of the items before it.
    behind: Vec<Vec<i64>>,
    x: Point,
    found: Vec<Choice>,
    steps_left: usize,
}

impl Listing<'_> {
    /// `None` once the steps are spent.
    fn extend(&mut self, item: usize, value: i128, count: i32) -> Option<()> {
        let data = self.data;
        self.steps_left = self.steps_left.checked_sub(1)?;
        let mut rows = data.rows.iter().zip(&self.behind[item]).zip(&self.ahead[item]);
        if !rows.all(|((row, sum), (least, most))| row.allows((sum + least).into(), (sum + most).into())) {
            return Some(());
        }
        let Some(&most) = data.quantities.get(item) else {
            self.found.push(Choice { value, count, x: self.x });
            return Some(());
        };
        for taken in 0..=most {
            self.x[item] = taken as u8;
            for (index, row) in data.rows.iter().enumerate() {
                self.behind[item + 1][index] =
                    self.behind[item][index] + row.weights[item] * i64::from(taken);
            }
            self.extend(item + 1, value + i128::from(data.profits[item]) * i128::from(taken), count + taken)?;
        }
        Some(())
    }
}

/// `None` if they are too many.
fn solutions(data: &Data) -> Option<Vec<Choice>> {
    let mut ahead = vec![vec![(0, 0); data.rows.len()]; data.items() + 1];
    for item in (0..data.items()).rev() {
        for (index, row) in data.rows.iter().enumerate() {
            let (all, (least, most)) =
                (row.weights[item] * i64::from(data.quantities[item]), ahead[item + 1][index]);
            ahead[item][index] = (least + all.min(0), most + all.max(0));
        }
    }
    let behind = vec![vec![0; data.rows.len()]; data.items() + 1];
    let mut listing =
        Listing { data, ahead, behind, x: Point::default(), found: vec![], steps_left: *MOST_STEPS };
    listing.extend(0, 0, 0).map(|()| listing.found)
}

fn best_first(mut choices: Vec<Choice>) -> Rc<[Choice]> {
    choices.sort_unstable_by_key(|choice| -choice.value);
    choices.into()
}

#[derive(Clone)]
pub struct Model {
    /// Best first.
    feasible: Rc<[Choice]>,
    /// Those within the restriction, best first.
    pub inside: Vec<Choice>,
    pub fixings: Vec<i32>,
    pub window: Range,
    /// The least value that is wanted.
    pub cutoff: Option<i128>,
    pub only_optimal: bool,
}

impl Model {
    /// `None` if the solutions are too many to list.
    pub fn new(data: &Data) -> Option<Self> {
        let (feasible, fixings) = (best_first(solutions(data)?), vec![MKB_UNFIXED; data.items()]);
        let inside = feasible.to_vec();
        Some(Self { feasible, inside, fixings, window: (0, i32::MAX), cutoff: None, only_optimal: true })
    }

    /// The same request of another problem. New rows and new profits need no new listing.
    pub fn changed(&self, old: &Data, data: &Data) -> Option<Self> {
        let choices =
            match data.rows.strip_prefix(&old.rows[..]).filter(|_| data.quantities == old.quantities) {
                None => solutions(data)?,
                Some(added) => {
                    let keeps =
                        |x: &Point, row: &Row| row.allows(total(&row.weights, x), total(&row.weights, x));
                    let kept =
                        self.feasible.iter().filter(|choice| added.iter().all(|row| keeps(&choice.x, row)));
                    kept.map(|&choice| Choice { value: data.value(&choice.x), ..choice }).collect()
                }
            };
        let mut model = Self { feasible: best_first(choices), inside: vec![], fixings: vec![], ..*self };
        model.restrict(self.fixings.clone(), self.window);
        Some(model)
    }

    pub fn restrict(&mut self, fixings: Vec<i32>, window: Range) {
        let fixed: Vec<_> =
            fixings.iter().copied().enumerate().filter(|item| item.1 != MKB_UNFIXED).collect();
        let keeps = |choice: &&Choice| {
            fixed.iter().all(|&(item, fixing)| choice.takes(item) == fixing)
                && (window.0..=window.1).contains(&choice.count)
        };
        self.inside = self.feasible.iter().filter(keeps).copied().collect();
        (self.fixings, self.window) = (fixings, window);
    }

    pub fn feasible(&self, x: &Point) -> Option<Choice> {
        self.feasible.iter().find(|choice| choice.x == *x).copied()
    }

    /// The solution with this rank in the restriction, or the worst there, or the best of all, or nothing taken.
    pub fn ranked(&self, rank: usize) -> Choice {
        self.inside.get(rank).or(self.inside.last()).or(self.feasible.first()).copied().unwrap_or_default()
    }

    pub fn optimum(&self) -> Option<i128> {
        self.best_with(|_| true)
    }

    pub fn best_with(&self, count: impl Fn(i32) -> bool) -> Option<i128> {
        self.inside.iter().find(|choice| count(choice.count)).map(|choice| choice.value)
    }

    pub fn wanted(&self) -> &[Choice] {
        let least = self.cutoff.max(self.optimum().filter(|_| self.only_optimal));
        &self.inside[..self.inside.partition_point(|choice| Some(choice.value) >= least)]
    }

    pub fn exact_range(&self) -> Range {
        let counts = self.wanted().iter().map(|choice| choice.count);
        counts.clone().min().zip(counts.max()).unwrap_or((1, 0))
    }
}
