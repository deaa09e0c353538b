//! Each step that may drop a choice, against wider integers or against trying everything.

use std::array::from_fn;
use std::collections::BTreeSet;

use super::basics::Basics;
use super::bitmaps::ones;
use super::corner::{COUNT, Column, Corner, FIRST_TIGHT, Flips, Multipliers, PROFIT, ROWS};
use super::filters::{COST, FILTERS, Filters, Record, TICK_BITS};
use super::join::{Join, Sides, arcs};
use super::lists::{Lists, Pair};
use crate::base::budget::Budget;
use crate::base::random::Random;
use crate::base::vector::{Floats, Job, Kernel, Words};
use crate::testing::any_double;

/// Defines a test that runs its body for each of some seeds on every kernel.
macro_rules! on_every_kernel {
    ($name:ident, $seeds:expr, $body:ident) => {
        #[test]
        fn $name() {
            struct Seed(u64);
            impl Job for Seed {
                type Output = ();

                fn run<V: Floats>(self) {
                    $body::<V::Words>(&mut Random::new(self.0));
                }
            }
            Kernel::available().for_each(|kernel| (0..$seeds).for_each(|seed| kernel.run(Seed(seed))));
        }
    };
}

/// A corner, and a choice that fits it. Often one row has all the slack, which puts the choice at a window's end.
fn planted(random: &mut Random, basics: usize, items: usize) -> (Corner, Vec<bool>) {
    let rows = FIRST_TIGHT + basics - 1;
    let largest: [i64; ROWS] = from_fn(|_| [1, 20, 1000, (1 << 23) / items as i64][random.below(4)]);
    let mut entry = |row: usize| match row {
        COUNT => [1, 1, 1, 0, 2][random.below(5)],
        _ if row < rows => random.between(-largest[row], largest[row]) as i32,
        _ => 0,
    };
    let columns = Vec::from_iter((0..items).map(|_| Column(from_fn(&mut entry))));
    let chosen = Vec::from_iter((0..items).map(|_| random.below(2) == 0));
    let mut limits = sum(&columns, (0..items).filter(|&item| chosen[item]));
    for _ in 0..random.below(3) {
        let row = random.below(rows);
        limits.0[row] += if row == COUNT { 0 } else { random.between(0, 3 * largest[row]) as i32 };
    }
    (Corner { columns, limits, tight_rows: basics - 1, rows }, chosen)
}

fn sum(columns: &[Column], items: impl Iterator<Item = usize>) -> Column {
    items.fold(Column::default(), |sum, item| sum.plus(&columns[item]))
}

/// The indices of the sorted flips that lead to `chosen`.
fn flips_to(chosen: &[bool], corner: &Corner, flips: &Flips) -> Vec<usize> {
    let is_flipped = |&item: &usize| chosen[item] != flips.favoured.contains(&(item as u32));
    let index = |item| flips.sorted.iter().position(|flip| flip.item as usize == item).unwrap();
    (corner.basics().len()..chosen.len()).filter(is_flipped).map(index).collect()
}

#[test]
fn any_prices_leave_enough_of_the_gap_for_the_slack() {
    for seed in 0..20_000 {
        let random = &mut Random::new(seed);
        let (basics, others) = (2 + random.below(14), random.below(4));
        let ((corner, chosen), mut flips) = (planted(random, basics, basics + others), Flips::default());
        assert!(flips.price(&corner, &from_fn(|_| any_double(random))).unwrap(), "seed {seed}");
        let made = flips_to(&chosen, &corner, &flips);
        let costs = made.iter().map(|&flip| i128::from(flips.sorted[flip].cost)).sum::<i128>();
        let slack = corner.limits.less(&sum(&corner.columns, (0..chosen.len()).filter(|&item| chosen[item])));
        let priced =
            (0..ROWS).map(|row| i128::from(flips.prices[row]) * i128::from(slack.0[row])).sum::<i128>();
        assert!(priced <= (i128::from(flips.gap) - costs) * i128::from(flips.step), "seed {seed}");
        assert!(
            i128::from(flips.steps_of_profit(slack.0[PROFIT])) <= i128::from(flips.gap) - costs,
            "seed {seed}"
        );
        assert!(made.len() <= flips.most_at_once() && flips.gap <= i16::MAX as u16, "seed {seed}");
    }
}

fn passes_every_filter<W: Words>(random: &mut Random) {
    let (basics, others) = (2 + random.below(5), random.below(3) * random.below(40));
    let (mut corner, chosen) = planted(random, basics, basics + others);
    // Basic columns of zeros have no residues to widen the windows, as under a true inverse.
    for (column, &is_chosen) in
        corner.columns.iter_mut().zip(&chosen).take([basics, basics - 1, 0][random.below(3)])
    {
        let column = std::mem::take(column);
        corner.limits = if is_chosen { corner.limits.less(&column) } else { corner.limits };
    }
    let (mut flips, mut filters) = (Flips::default(), Filters::default());
    assert!(flips.price(&corner, &from_fn(|_| random.fraction())).unwrap());
    let gap = f64::from(flips.gap) * flips.step as f64;
    let suggested: [Multipliers; FILTERS] = from_fn(|_| {
        let width = [0.0, 0.01, 1.0, 10.0, 40.0][random.below(5)];
        from_fn(|row| match row {
            COUNT => any_double(random),
            _ => width * (random.fraction() - 0.5) * flips.prices[row] as f64 / gap,
        })
    });
    filters.lay::<W>(&corner, &flips, &suggested).unwrap();
    let add = |sum: W, flip: usize| sum.add_halves(W::load(&filters.flips()[flip].0));
    let entry = flips_to(&chosen, &corner, &flips).into_iter().fold(W::splat(0), add);
    assert!(filters.windows.admit::<W>(&filters.start, &Record(entry.line())), "{corner:?}");
}

on_every_kernel!(a_choice_that_fits_passes_the_filters_of_any_multipliers, 10_000, passes_every_filter);

fn arcs_cover_windows<W: Words>(random: &mut Random) {
    let residues: [u32; 16] = from_fn(|_| random.bits() as u32 & 0xffff);
    let ticks: [u32; 16] = from_fn(|_| random.bits() as u32 >> (16 + random.below(16)));
    let found: [u32; 16] = arcs(W::load(&residues), W::load(&ticks)).line();
    for lane in 0..16 {
        let admitted = (0..1 << 16).take_while(|rest| rest >> TICK_BITS <= ticks[lane]);
        assert_eq!(
            found[lane],
            admitted.fold(0, |arc, rest| arc | 1 << ((residues[lane] + rest) >> 11 & 31))
        );
    }
}

on_every_kernel!(an_arc_holds_just_the_buckets_that_its_window_touches, 100, arcs_cover_windows);

fn settings_are_all_found<W: Words>(random: &mut Random) {
    let items = 2 + random.below(11);
    let ((corner, _), mut basics, mut found) = (planted(random, items, items), Basics::default(), Vec::new());
    basics.list::<W>(&corner).unwrap();
    basics.fitting::<W>(&corner.limits, |setting| found.push(setting));
    found.sort_unstable();
    let fits = |&setting: &u32| {
        let slack = corner.limits.less(&sum(&corner.columns, ones(setting))).0;
        slack[COUNT] == 0 && slack.iter().all(|&slack| slack >= 0)
    };
    assert_eq!(found, Vec::from_iter((0..1 << items).filter(fits)));
}

on_every_kernel!(just_the_settings_that_fit_are_found, 600, settings_are_all_found);

/// Flips of random costs and residues, with windows of about `width` turns.
fn any_flips<W: Words>(random: &mut Random, items: usize, gap: i32, width: f64) -> (Flips, Filters) {
    let mut column = || Column(from_fn(|row| if row < 3 { random.between(1, 1000) as i32 } else { 0 }));
    let mut columns = vec![Column::default(); 2];
    columns.extend((0..items).map(|_| column()));
    let corner = Corner {
        columns,
        limits: Column(from_fn(|row| if row == 0 { gap } else { 0 })),
        tight_rows: 1,
        rows: 3,
    };
    let (mut flips, mut filters) = (Flips::default(), Filters::default());
    assert!(flips.price(&corner, &from_fn(|row| f64::from(row == 0))).unwrap());
    let suggested = from_fn(|_| from_fn(|row| [width / f64::from(gap), random.fraction(), 0.0][row.min(2)]));
    filters.lay::<W>(&corner, &flips, &suggested).unwrap();
    (flips, filters)
}

fn subsets_are_listed_once<W: Words>(random: &mut Random) {
    let (items, gap) = (random.below(13), random.between(1, 2000) as i32 * [1, 4][random.below(2)]);
    let (flips, filters) = any_flips::<W>(random, items, gap, 1.0);
    let (mut lists, mut listed) = (Lists::default(), Vec::new());
    let cost = |subset: u32| ones(subset).map(|flip| u32::from(flips.sorted[flip].cost)).sum::<u32>();
    // Often some subset takes just what there is to spare.
    let spare = cost(random.below(1 << flips.sorted.len()) as u32).min(flips.gap.into());
    let (most_entries, ratio) = ((random.below(2) * random.below(40)) as f32, 1.0 + random.fraction() as f32);
    lists.begin(&flips, filters.start, most_entries, ratio, flips.gap - spare as u16).unwrap();
    for band in 0..lists.band_count {
        if !lists.fill::<W>(band, &filters, &mut Budget::unlimited()).unwrap() {
            return assert!(flips.most_at_once() > 8);
        }
        for query in &lists.band(band).queries {
            let pairs = lists.entries().iter().map(|entry| Pair { dear: query.flips, cheap: entry.tag() });
            let subsets = pairs
                .filter(|pair| pair.is_in_order())
                .map(|pair| pair.flips().map(|flip| 1 << flip).sum::<u32>());
            listed.extend(subsets.filter(|&subset| cost(subset) <= spare));
        }
    }
    listed.sort_unstable();
    assert_eq!(listed, Vec::from_iter((0..1 << flips.sorted.len()).filter(|&subset| cost(subset) <= spare)));
}

on_every_kernel!(each_subset_that_fits_the_gap_is_one_query_and_one_entry, 1000, subsets_are_listed_once);

/// The lists are long enough for cells over two filters, and the windows wide enough for every stage.
fn join_finds_all_pairs<W: Words>(random: &mut Random) {
    let ((flips, filters), budget) = (any_flips::<W>(random, 90, 1900, 2.0), &mut Budget::unlimited());
    let (mut lists, mut join, mut compared, mut largest) = (Lists::default(), Join::default(), 0, 0);
    lists.begin(&flips, filters.start, 20_000.0, 1.3, 0).unwrap();
    for band in 0..lists.band_count {
        assert!(lists.fill::<W>(band, &filters, budget).unwrap());
        let sides = Sides { band: lists.band(band), entries: lists.entries(), filters: &filters };
        let is_sampled = |pair: &Pair| Pair { cheap: 0, ..*pair }.flips().sum::<usize>() % 61 == 0;
        let (mut found, mut expected) = (BTreeSet::new(), BTreeSet::new());
        for block in 0..join.sort::<W>(sides, budget).unwrap() {
            let keep = |pairs: &[Pair], _: &mut Budget| {
                found.extend(
                    pairs.iter().filter(|pair| is_sampled(pair)).map(|pair| Vec::from_iter(pair.flips())),
                );
                Ok(true)
            };
            assert!(join.block::<W>(block, sides, keep, budget).unwrap());
        }
        for query in
            sides.band.queries.iter().filter(|query| is_sampled(&Pair { dear: query.flips, cheap: 0 }))
        {
            let record = Record(query.flips.record::<W>(&filters).line());
            let passes = |entry: &&Record| {
                let within = |lane: usize| {
                    let most = filters.windows.ticks(lane, record.0[COST] - entry.0[COST]);
                    record.0[lane].wrapping_sub(entry.0[lane]) >> TICK_BITS <= most
                };
                entry.0[COST] <= record.0[COST] && (0..FILTERS).all(within)
            };
            let pairs = sides
                .entries
                .iter()
                .filter(passes)
                .map(|entry| Pair { dear: query.flips, cheap: entry.tag() });
            expected.extend(pairs.map(|pair| Vec::from_iter(pair.flips())));
        }
        assert!(found == expected, "band {band}");
        compared += found.len();
        largest = largest.max(sides.entries.len().min(2 * sides.band.queries.len()));
    }
    assert!(compared > 100 && largest > 8192, "{compared}, {largest}");
}

on_every_kernel!(the_join_finds_just_the_pairs_that_pass_every_filter, 1, join_finds_all_pairs);
