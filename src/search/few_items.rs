//! A depth-first search for packing problems in which a solution holds few items. It needs no LP, and once its
//! storage has grown it allocates nothing.
//!
//! The rows are summed into one, and the items sorted by their profit for each unit of that sum. A node adds one
//! item, and goes on with the later ones that still fit, which tables of bits give at once. It is closed when its
//! room, filled at the best rate that is left, falls short. Only the tests on the summed row are in floats, with margins.

use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Cutoff, DenseProblem};

pub(super) const MOST_ROWS: usize = 8;
/// A sort key names its item in this many last bits.
const KEY_BITS: u32 = 9;
const MOST_ITEMS: usize = 1 << KEY_BITS;
/// The search gives up where a solution holds more units.
pub(crate) const MOST_DEPTH: usize = 24;
/// A row's table tells this many amounts of room apart.
const LEVELS: usize = 64;
/// A rate and a room each pass through two roundings for each row, and their product and the need through four more.
const MARGIN: f64 = 1.0 + (4 * MOST_ROWS + 8) as f64 * f64::EPSILON;
/// The sort key drops a rate's last bits, so items whose rates differ by less than this factor may be out of order.
const ORDER_MARGIN: f64 = 1.0 + (4 * MOST_ITEMS) as f64 * f64::EPSILON;
/// Added to every room, so that an item without weight, whose rate is the largest float, is tried even with no
/// room left. It is far below any price.
const LEAST_ROOM: f64 = 1e-200;
const NODES_PER_POLL: u64 = 64;

/// An item that may be taken up to `most` times, and the column of one unit of it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Candidate {
    pub item: u32,
    pub column: u32,
    pub most: i64,
}

#[derive(Debug, Clone, Copy)]
struct Ranked {
    weights: [i64; MOST_ROWS],
    profit: i64,
    /// At least the profit for each unit of the summed row, of this item and of all later ones.
    rate: f64,
    /// With less room than this in the summed row, no other item fits beside it.
    room_for_two: f64,
    item: u32,
    most: i64,
}

#[derive(Clone, Copy)]
struct Level<const WORDS: usize> {
    /// The ranks of the items that are still to be tried.
    open: [u64; WORDS],
    left: [i64; MOST_ROWS],
    /// What is left of the summed row.
    room: f64,
    value: i64,
    /// The rank of the last item taken, and how often it was.
    last: (usize, i64),
}

/// Takes a solution's value and its items, with the units of one item side by side. Returns the new cutoff.
pub(crate) type Found<'a> = &'a mut dyn FnMut(i64, &[u32], &mut Budget) -> Step<Cutoff>;

#[derive(Debug, Default)]
pub(crate) struct FewItems {
    candidates: Vec<Candidate>,
    rows: usize,
    capacities: [i64; MOST_ROWS],
    /// What a unit of each row counts in their sum.
    prices: [f64; MOST_ROWS],
    keys: Vec<u64>,
    ranked: Vec<Ranked>,
    /// For each row and level of room, the ranks of the items that may fit.
    fitting: Vec<u64>,
}

impl FewItems {
    /// Takes the items, and returns about how many of them a solution holds. `None` past the limits.
    /// No weight or capacity is negative.
    pub fn load(
        &mut self,
        problem: &DenseProblem,
        candidates: impl Iterator<Item = Candidate>,
        capacities: &[i64],
        budget: &mut Budget,
    ) -> Step<Option<f64>> {
        self.candidates.clear();
        memory::reserve(&mut self.candidates, problem.items().min(MOST_ITEMS + 1))?;
        self.candidates.extend(candidates.take(MOST_ITEMS + 1));
        if self.candidates.len() > MOST_ITEMS || capacities.len() > MOST_ROWS {
            return Ok(None);
        }
        self.rows = capacities.len();
        budget.spend((self.candidates.len() * (2 + self.rows)) as u64)?;
        let mut fullest = 0.0;
        for (row, &capacity) in capacities.iter().enumerate() {
            let weights = problem.row(row);
            let sum: i64 = self.candidates.iter().map(|candidate| weights[candidate.column as usize]).sum();
            // A row counts by how often the items would fill it.
            let fills = sum as f64 / (capacity as f64 + 1.0);
            (self.capacities[row], self.prices[row]) = (capacity, fills / (capacity as f64 + 1.0));
            fullest = fills.max(fullest);
        }
        Ok(Some(self.candidates.len() as f64 / fullest.max(1e-9)))
    }

    /// Reports every solution that the cutoff admits, once. Returns false if it has given up.
    pub fn search(
        &mut self,
        problem: &DenseProblem,
        cutoff: Cutoff,
        found: Found,
        budget: &mut Budget,
    ) -> Step<bool> {
        self.rank(problem, budget)?;
        match self.ranked.len().div_ceil(64) {
            0 | 1 => self.descend::<1>(cutoff, found, budget),
            2 => self.descend::<2>(cutoff, found, budget),
            3 | 4 => self.descend::<4>(cutoff, found, budget),
            _ => self.descend::<{ MOST_ITEMS / 64 }>(cutoff, found, budget),
        }
    }

    /// After a search, takes one of whatever fits, in the order of the rates. Returns how many items that is.
    pub fn pack_greedily(&self, path: &mut [u32; MOST_DEPTH]) -> usize {
        let (mut left, mut depth) = (self.capacities, 0);
        for one in self.ranked.iter().filter(|one| one.profit > 0) {
            if depth < MOST_DEPTH && (0..self.rows).all(|row| one.weights[row] <= left[row]) {
                (0..self.rows).for_each(|row| left[row] -= one.weights[row]);
                (path[depth], depth) = (one.item, depth + 1);
            }
        }
        depth
    }

    fn rank(&mut self, problem: &DenseProblem, budget: &mut Budget) -> Step<()> {
        let Self { candidates, rows, prices, keys, ranked, .. } = self;
        let (most, mask) = (problem.items().min(MOST_ITEMS), MOST_ITEMS as u64 - 1);
        keys.clear();
        ranked.clear();
        memory::reserve(keys, most)?;
        memory::reserve(ranked, most)?;
        let weight = |row: usize, candidate: &Candidate| {
            problem.weights[row * problem.items() + candidate.column as usize]
        };
        keys.extend((0..).zip(&*candidates).map(|(place, candidate)| {
            let summed: f64 = (0..*rows).map(|row| prices[row] * weight(row, candidate) as f64).sum();
            let profit = problem.profits[candidate.column as usize];
            // An item without weight gets the largest finite rate: see `LEAST_ROOM`.
            let rate = if profit > 0 { (profit as f64 / summed * MARGIN).min(f64::MAX) } else { 0.0 };
            // Keys sort by falling rate. The bits that make room for the place round the rate up.
            !(rate.to_bits() | mask) | place
        }));
        keys.sort_unstable();
        ranked.extend(keys.iter().map(|&key| {
            let candidate = &candidates[(key & mask) as usize];
            let mut weights = [0; MOST_ROWS];
            (0..*rows).for_each(|row| weights[row] = weight(row, candidate));
            let (profit, rate) = (problem.profits[candidate.column as usize], f64::from_bits(!key | mask));
            let room_for_two = (0..*rows).map(|row| prices[row] * weights[row] as f64).sum();
            Ranked { weights, profit, rate, room_for_two, item: candidate.item, most: candidate.most }
        }));
        let lightest = ranked.iter().map(|one| one.room_for_two).fold(f64::INFINITY, f64::min);
        ranked.iter_mut().for_each(|one| one.room_for_two = (one.room_for_two + lightest) / MARGIN);
        budget.spend((candidates.len() * (25 + 4 * *rows)) as u64)
    }

    /// Fills the tables. Returns for each row the shift that turns an amount into its level.
    fn tabulate<const WORDS: usize>(&mut self) -> Step<[u32; MOST_ROWS]> {
        let shifts =
            self.capacities.map(|capacity| (64 - capacity.leading_zeros()).saturating_sub(LEVELS.ilog2()));
        self.fitting.clear();
        memory::reserve(
            &mut self.fitting,
            self.rows * LEVELS * self.keys.capacity().div_ceil(64).next_power_of_two(),
        )?;
        self.fitting.resize(self.rows * LEVELS * WORDS, 0);
        for (row, table) in self.fitting.as_chunks_mut::<WORDS>().0.chunks_exact_mut(LEVELS).enumerate() {
            for (rank, one) in self.ranked.iter().enumerate() {
                if let Some(set) =
                    table.get_mut((one.weights[row] >> shifts[row]).min(LEVELS as i64) as usize)
                {
                    set[rank / 64] |= 1 << (rank % 64);
                }
            }
            let mut lighter = [0; WORDS];
            for set in table {
                lighter = std::array::from_fn(|word| lighter[word] | set[word]);
                *set = lighter;
            }
        }
        Ok(shifts)
    }

    fn descend<const WORDS: usize>(
        &mut self,
        mut cutoff: Cutoff,
        found: Found,
        budget: &mut Budget,
    ) -> Step<bool> {
        let shifts = self.tabulate::<WORDS>()?;
        let (rows, ranked) = (self.rows.min(MOST_ROWS), &self.ranked[..]);
        let tables = self.fitting.as_chunks::<WORDS>().0.as_chunks::<LEVELS>().0;
        let rooms = Rooms { tables, shifts, prices: self.prices };
        let blank =
            Level { open: [0; WORDS], left: [0; MOST_ROWS], room: 0.0, value: 0, last: (usize::MAX, 0) };
        let (mut levels, mut path) = ([blank; MOST_DEPTH + 1], [0; MOST_DEPTH]);
        (levels[0].open, levels[0].room, _) =
            rooms.after([!0; WORDS], &self.capacities, &blank.left, &mut levels[0].left);
        if cutoff.admits(0) {
            cutoff = found(0, &[], budget)?;
        }
        let (mut depth, mut nodes) = (0, 0);
        while cutoff != Cutoff::CLOSED {
            let (level, deeper) = levels[depth..].split_first_mut().expect("the depth is within the levels");
            let need = (cutoff.value() + 1).saturating_sub(level.value) as f64;
            let is_hopeful = |&rank: &usize| {
                level.room * ranked[rank].rate >= need
                    && (WORDS > 1
                        || rows > 1
                        || continuous_gain(level.open[0], ranked, level.left[0], self.prices[0]) >= need)
            };
            let Some(rank) = first(&level.open).filter(is_hopeful) else {
                let Some(above) = depth.checked_sub(1) else { break };
                depth = above;
                continue;
            };
            let Some(next) = deeper.first_mut() else { return Ok(false) };
            nodes += 1;
            if nodes % NODES_PER_POLL == 0 {
                budget.counters.nodes += NODES_PER_POLL;
                budget.spend(NODES_PER_POLL * (14 + 3 * rows + WORDS) as u64)?;
            }
            let (one, with_this) = (&ranked[rank], level.open);
            level.open[rank / 64] ^= 1 << (rank % 64);
            // Most nodes are leaves, and those that earn too little need no look at their rows.
            if level.room < one.room_for_two && level.value + one.profit <= cutoff.value() {
                continue;
            }
            let copies = if level.last.0 == rank { level.last.1 + 1 } else { 1 };
            let (open, room, signs) = rooms.after(with_this, &level.left, &one.weights, &mut next.left);
            if signs < 0 {
                continue;
            }
            (next.open, next.room, next.value, next.last) =
                (open, room, level.value + one.profit, (rank, copies));
            next.open[rank / 64] &= !(u64::from(copies == one.most) << (rank % 64));
            (path[depth], depth) = (one.item, depth + 1);
            if next.value > cutoff.value() {
                cutoff = found(next.value, &path[..depth], budget)?;
            }
        }
        budget.counters.nodes += nodes % NODES_PER_POLL;
        Ok(true)
    }
}

/// What turns the amounts that are left of the rows into the items that may fit, and into their summed room.
struct Rooms<'a, const WORDS: usize> {
    tables: &'a [[[u64; WORDS]; LEVELS]],
    shifts: [u32; MOST_ROWS],
    prices: [f64; MOST_ROWS],
}

impl<const WORDS: usize> Rooms<'_, WORDS> {
    /// Writes `from` less `weights` to `to`. Returns those of `open` that may still fit, the summed room, and a
    /// number that is negative if a row is overfull.
    #[inline(always)]
    fn after(
        &self,
        mut open: [u64; WORDS],
        from: &[i64; MOST_ROWS],
        weights: &[i64; MOST_ROWS],
        to: &mut [i64; MOST_ROWS],
    ) -> ([u64; WORDS], f64, i64) {
        let (mut room, mut signs) = (LEAST_ROOM, 0);
        for row in 0..self.tables.len().min(MOST_ROWS) {
            let left = from[row] - weights[row];
            let fitting = &self.tables[row][(left >> self.shifts[row]) as usize % LEVELS];
            for word in 0..WORDS {
                open[word] &= fitting[word];
            }
            (to[row], room, signs) = (left, room + self.prices[row] * left as f64, signs | left);
        }
        (open, room, signs)
    }
}

/// Dantzig's bound on what the open items can add, for one row of this price and at most 64 items.
#[inline(always)]
fn continuous_gain(mut open: u64, ranked: &[Ranked], mut left: i64, price: f64) -> f64 {
    let mut gain = 0;
    while open != 0 {
        let one = &ranked[open.trailing_zeros() as usize];
        let weight = one.weights[0] * one.most;
        if weight > left {
            return (gain as f64 + (price * left as f64) * one.rate) * ORDER_MARGIN;
        }
        (gain, left, open) = (gain + one.profit.max(0) * one.most, left - weight, open & (open - 1));
    }
    gain as f64 * MARGIN
}

#[inline(always)]
fn first<const WORDS: usize>(set: &[u64; WORDS]) -> Option<usize> {
    let word = set.iter().position(|&word| word != 0)?;
    Some(64 * word + set[word].trailing_zeros() as usize)
}
