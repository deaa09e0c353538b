//! The calls of a sequence. Their arguments refer to the state that they meet, so any may be left out.

use mkb::unstable::{Engine, Overrides, Random};

use crate::data::pick;
use crate::illegal;

/// Sets of items are bits. Items and rows are taken modulo their number, and a quantity is cut to its item's.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Call {
    Restrict {
        fixed: u32,
        ones: u32,
        window: (i32, i32),
    },
    /// Fixes, flips or frees one item: a step in a host's tree.
    Branch {
        item: usize,
        fixing: i32,
    },
    /// The value of the solution with this rank in the restriction, and `offset` units more.
    Cutoff {
        rank: usize,
        offset: i64,
        strict: bool,
    },
    /// The same, summed in doubles.
    DoubleCutoff {
        rank: usize,
        offset: f64,
        strict: bool,
    },
    NoCutoff,
    Wanted(i32),
    Incumbent(u32),
    RankedIncumbent(usize),
    Multipliers(u64),
    Bounds,
    Glover,
    ContinuousPhase,
    IntegerPhase,
    LpPhase,
    SearchPhase,
    ImpliedFixings,
    Heuristic,
    Solve,
    LpRelaxation,
    CountBound(i32),
    Psi {
        side: i32,
        kind: i32,
        count: i32,
    },
    Dual {
        kind: i32,
        method: i32,
    },
    TwoRowDual {
        rows: [usize; 2],
        kind: i32,
        epsilon: f64,
    },
    RangeOnce {
        rank: Option<usize>,
    },
    WorkLimit(i64),
    TimeLimit(f64),
    MemoryLimit(i64),
    Threads(i32),
    Interrupt,
    Log(bool),
    Override(Overrides),
    /// A row from this seed, laid around the solution with this rank.
    AddRow {
        seed: u64,
        rank: usize,
    },
    Quantities(u64),
    Profits(u64),
    /// New limits from this seed, as for a new row.
    RowLimits {
        seed: u64,
        rank: usize,
    },
    Gap {
        units: i64,
        relative: f64,
    },
    /// The value of the solution with this rank, or no target.
    Target(Option<usize>),
    BestSolutions(i32),
    ExactFixings,
    SaveAndResume,
    ResumeEarlier,
    Proof,
    /// Goes on with a clone, and keeps the original.
    Clone,
    /// Goes on with the handle that was kept.
    Swap,
    Illegal(usize),
}

impl Call {
    /// Any call, or only those that leave the problem as it is. `units` is the greatest count.
    pub fn random(random: &mut Random, units: usize, may_change: bool) -> Self {
        let (seed, rank) = (random.bits(), pick(random, &[0, 1, 5, 20, 100, 5000]));
        match random.below(100) {
            0..3 if may_change => Self::AddRow { seed, rank },
            3..5 if may_change => Self::Quantities(seed),
            5..8 if may_change => Self::Profits(seed),
            8 | 9 if may_change => Self::RowLimits { seed, rank },
            13 => Self::Gap {
                units: pick(random, &[0, 0, 0, 1, 3, 500]),
                relative: pick(random, &[0.0, 0.0, 0.0, 1e-9, 0.1, 2.0]),
            },
            14 => Self::Target(seed.is_multiple_of(2).then_some(rank)),
            15..18 => Self::BestSolutions(pick(random, &[1, 2, 3, 5, 10, 40, 300])),
            18..21 => Self::ExactFixings,
            21 => Self::SaveAndResume,
            22 => Self::ResumeEarlier,
            23 if seed.is_multiple_of(2) => Self::Proof,
            10 | 11 => {
                let engines = [None, Some(Engine::Sparse), Some(Engine::DenseTree), Some(Engine::DenseMitm)];
                let (no_shortcuts, sparse_storage) = (random.below(4) > 0, random.below(3) == 0);
                Self::Override(Overrides { engine: pick(random, &engines), no_shortcuts, sparse_storage })
            }
            12 => Self::Log(seed.is_multiple_of(2)),
            _ => Self::on_one_problem(random, units),
        }
    }

    fn on_one_problem(random: &mut Random, units: usize) -> Self {
        let count = |random: &mut Random| random.below(units + 2) as i32;
        let (bit, other_bit) = (random.below(2) as i32, random.below(2) as i32);
        let (rank, strict) = (pick(random, &[0, 0, 0, 0, 1, 1, 2, 5, 20, 100, 5000]), random.below(3) == 0);
        let (some, more) = (random.bits() as u32, random.bits() as u32);
        match random.below(100) {
            0..8 => {
                let (lower, upper) = (count(random), count(random));
                let windows = [(lower, i32::MAX), (-1, upper), (lower / 2, upper), (lower / 2, lower / 2)];
                let window = if bit == 0 { (0, i32::MAX) } else { pick(random, &windows) };
                let fixed = pick(random, &[0, 0, some & some.rotate_left(16), some]);
                Self::Restrict { fixed, ones: more & more.rotate_left(16), window }
            }
            8..19 => Self::Branch {
                item: random.below(24),
                fixing: pick(random, &[-1, -1, -1, -1, 0, 0, 0, 0, 1, 2, 5]),
            },
            19..26 => {
                let offset = pick(random, &[0, 0, 0, 0, 0, -1, -1, -1, 1, 1, -50, i64::MIN, i64::MAX]);
                Self::Cutoff { rank, offset, strict }
            }
            26..29 => {
                let offset = pick(random, &[0.0, 0.0, 0.5, -0.5, -1e-6, 1e-6, -1e300]);
                Self::DoubleCutoff { rank, offset, strict }
            }
            29..31 => Self::NoCutoff,
            31..36 => Self::Wanted(bit),
            36 => Self::Incumbent(some & more),
            37..39 => Self::RankedIncumbent(rank),
            39 => Self::Multipliers(if bit == 0 { 0 } else { random.bits() }),
            40..43 => Self::Bounds,
            43..46 => Self::Glover,
            46..49 => Self::ContinuousPhase,
            49..52 => Self::IntegerPhase,
            52..58 => Self::LpPhase,
            58..64 => Self::SearchPhase,
            64..71 => Self::ImpliedFixings,
            71 => Self::Heuristic,
            72..76 => Self::Solve,
            76..78 => Self::LpRelaxation,
            78..80 => Self::CountBound(count(random)),
            80..82 => Self::Psi { side: bit, kind: other_bit, count: count(random) },
            82..84 => Self::Dual { kind: bit, method: other_bit },
            84 => {
                let epsilon = pick(random, &[0.0, 0.0, 0.1, 1e-300]);
                Self::TwoRowDual { rows: [random.below(20), random.below(20)], kind: bit, epsilon }
            }
            85 => Self::RangeOnce { rank: (some % 4 > 0).then_some(rank) },
            86..90 if bit == 0 => Self::WorkLimit(-1),
            86..90 => Self::WorkLimit(2f64.powf(4.0 + 16.0 * random.fraction()) as i64 - 16),
            90 => Self::TimeLimit(pick(random, &[-1.0, -1.0, -1.0, -1.0, 0.0, 1e300])),
            // Without room for its tables the search takes to branching.
            91..93 => Self::MemoryLimit(if bit == 0 { -1 } else { (1 << random.below(22)) - 1 }),
            93 => Self::Threads(pick(random, &[1, 1, 1, 2, 3])),
            94 => Self::Interrupt,
            95 => Self::Clone,
            96 => Self::Swap,
            _ => Self::Illegal(random.below(illegal::KINDS)),
        }
    }
}
