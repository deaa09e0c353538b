//! The Rust API as programs may use it. If this stops compiling, so do they: a line changes only with an
//! upgrade step in `CHANGELOG.md`.

use std::fmt::{Debug, Display};
use std::ops::{Neg, RangeInclusive};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use mkb::{
    CountRange, Cutoff, Decimal, Error, Instance, Interrupter, Item, Kind, LpRelaxation, Method, Outcome,
    Phase, PhaseRecord, Problem, Progress, Result, Side, Solution, Solver, Status, SurrogateDual, Wanted,
};

macro_rules! signatures {
    ($($function:expr => $signature:ty;)*) => { $(let _: $signature = $function;)* };
}

macro_rules! implement {
    ([$($type:ty),*]: $($bounds:tt)*) => {{
        fn check<T: $($bounds)*>() {}
        $(check::<$type>();)*
    }};
}

macro_rules! fields {
    ($type:ty { $($field:ident: $field_type:ty),* }) => {
        $(let _: fn(&$type) -> &$field_type = |value| &value.$field;)*
    };
}

#[allow(clippy::type_complexity)]
const _FUNCTIONS: fn() = || {
    signatures! {
        |path| mkb::read(path, None) => fn(PathBuf) -> Result<Vec<Instance>>;
        |path, format| mkb::read(path, format) => fn(&Path, Option<&str>) -> Result<Vec<Instance>>;

        Problem::new => fn(&[i64], &[Vec<i64>], &[i64]) -> Result<Problem>;
        Problem::new => fn(&[i64], &[[i64; 3]], &[i64]) -> Result<Problem>;
        Problem::from_f64 => fn(&[f64], &[Vec<f64>], &[f64]) -> Result<Problem>;
        Problem::items => fn(&Problem) -> usize;
        Problem::constraints => fn(&Problem) -> usize;
        Problem::profit => fn(&Problem, usize) -> Decimal;
        Problem::weight => fn(&Problem, usize, usize) -> Decimal;

        Solver::new => fn(Problem) -> Result<Solver>;
        Solver::new => fn(Arc<Problem>) -> Result<Solver>;
        Solver::try_clone => fn(&Solver) -> Result<Solver>;
        Solver::problem => fn(&Solver) -> &Arc<Problem>;
        Solver::set_incumbent => fn(&mut Solver, &[bool]) -> Result<()>;
        Solver::set_cutoff => fn(&mut Solver, Cutoff);
        Solver::set_cutoff_f64 => fn(&mut Solver, f64, bool) -> Result<()>;
        Solver::set_wanted => fn(&mut Solver, Wanted);
        Solver::restrict => fn(&mut Solver, &[Option<i64>], RangeInclusive<i64>) -> Result<()>;
        Solver::set_multipliers => fn(&mut Solver, &[f64]) -> Result<()>;
        Solver::bounds => fn(&mut Solver) -> Result<Outcome<CountRange>>;
        Solver::phases => fn(&Solver) -> &[PhaseRecord];
        Solver::narrow => fn(&mut Solver, Phase) -> Result<Outcome<CountRange>>;
        Solver::implied_fixings => fn(&mut Solver, &mut [Option<i64>]) -> Result<Outcome<usize>>;
        Solver::lp_relaxation => fn(&mut Solver) -> Result<Outcome<LpRelaxation>>;
        Solver::count_bound => fn(&mut Solver, i64) -> Result<Outcome<f64>>;
        Solver::psi => fn(&mut Solver, Side, Kind, i64) -> Result<Outcome<f64>>;
        Solver::surrogate_dual => fn(&mut Solver, Kind, Method) -> Result<Outcome<SurrogateDual>>;
        Solver::surrogate_dual2 => fn(&mut Solver, [usize; 2], Kind, Option<f64>) -> Result<Outcome<SurrogateDual>>;
        Solver::heuristic => fn(&mut Solver) -> Result<Status>;
        Solver::solve => fn(&mut Solver) -> Result<Status>;
        Solver::solution => fn(&Solver) -> Option<&Solution>;
        Solver::upper_bound => fn(&Solver) -> Option<Decimal>;
        Solver::range => fn(&Solver) -> CountRange;
        Solver::statistic => fn(&Solver, &str) -> Result<i64>;
        Solver::set_time_limit => fn(&mut Solver, Option<Duration>);
        Solver::set_work_limit => fn(&mut Solver, Option<u64>);
        Solver::set_memory_limit => fn(&mut Solver, Option<usize>);
        Solver::set_threads => fn(&mut Solver, usize);
        Solver::set_callback => fn(&mut Solver, Option<Box<dyn FnMut(&Progress) -> bool + Send>>);
        Solver::interrupter => fn(&Solver) -> Interrupter;
        Interrupter::interrupt => fn(&Interrupter);

        Progress::solution => fn(&Progress) -> Option<&Solution>;
        Progress::upper_bound => fn(&Progress) -> Option<Decimal>;
        Progress::range => fn(&Progress) -> CountRange;
        Progress::statistic => fn(&Progress, &str) -> Result<i64>;

        CountRange::is_empty => fn(CountRange) -> bool;
        CountRange::width => fn(CountRange) -> usize;
        Phase::name => fn(Phase) -> &'static str;
        Decimal::to_i64 => fn(Decimal) -> Option<i64>;
        Decimal::to_f64 => fn(Decimal) -> f64;

        |lower, upper| CountRange { lower, upper } => fn(i64, i64) -> CountRange;
        |status, value| Outcome { status, value } => fn(Status, f64) -> Outcome<f64>;
        [Cutoff::AtLeast, Cutoff::Above] => [fn(Decimal) -> Cutoff; 2];
        [Error::Argument, Error::Data, Error::TooLarge, Error::Io] => [fn(String) -> Error; 4];
    }
};

#[allow(clippy::type_complexity)]
const _GENERAL_MODELS_AND_MORE_ANSWERS: fn() = || {
    signatures! {
        |path, format| mkb::read_model(path, format) => fn(&Path, Option<&str>) -> Result<Vec<Instance>>;

        Problem::add_row => fn(&mut Problem, &[(usize, i64)], Option<i64>, Option<i64>) -> Result<()>;
        Problem::add_row_f64 => fn(&mut Problem, &[(usize, f64)], Option<f64>, Option<f64>) -> Result<()>;
        Problem::set_quantities => fn(&mut Problem, &[u32]) -> Result<()>;
        Problem::set_items => fn(&mut Problem, &[Item]) -> Result<()>;
        Problem::set_counted => fn(&mut Problem, &[bool]) -> Result<()>;
        Problem::set_objective => fn(&mut Problem, bool, Decimal);
        Problem::item => fn(&Problem, usize) -> Item;
        Problem::is_counted => fn(&Problem, usize) -> bool;
        Problem::objective => fn(&Problem) -> mkb::Objective;
        Item::whole => fn(Option<i64>, Option<i64>) -> Item;
        Item::up_to => fn(i64) -> Item;
        |problem, row| problem.entries(row).collect() => fn(&Problem, usize) -> Vec<(usize, Decimal)>;
        Problem::limits => fn(&Problem, usize) -> (Option<Decimal>, Option<Decimal>);
        Problem::activity => fn(&Problem, usize, fn(usize) -> i64) -> Decimal;
        Problem::fingerprint => fn(&Problem) -> String;

        Solver::add_row => fn(&mut Solver, &[(usize, i64)], Option<i64>, Option<i64>) -> Result<()>;
        Solver::add_row_f64 => fn(&mut Solver, &[(usize, f64)], Option<f64>, Option<f64>) -> Result<()>;
        Solver::set_quantities => fn(&mut Solver, &[u32]) -> Result<()>;
        Solver::set_profits => fn(&mut Solver, &[i64]) -> Result<()>;
        Solver::set_profits_f64 => fn(&mut Solver, &[f64]) -> Result<()>;
        Solver::set_row_limits => fn(&mut Solver, usize, Option<i64>, Option<i64>) -> Result<()>;
        Solver::set_row_limits_f64 => fn(&mut Solver, usize, Option<f64>, Option<f64>) -> Result<()>;
        Solver::set_items => fn(&mut Solver, &[Item]) -> Result<()>;
        Solver::set_counted => fn(&mut Solver, &[bool]) -> Result<()>;
        Solver::set_option => fn(&mut Solver, &str, f64) -> Result<()>;
        Solver::set_method => fn(&mut Solver, &str, bool) -> Result<()>;
        Solver::set_incumbent => fn(&mut Solver, &[i64]) -> Result<()>;
        Solver::exact_fixings => fn(&mut Solver, &mut [Option<i64>]) -> Result<Outcome<usize>>;
        Solver::best_solutions => fn(&mut Solver, usize) -> Result<Outcome<usize>>;
        Solver::ranked_solution => fn(&Solver, usize) -> Option<&Solution>;
        Solver::set_gap => fn(&mut Solver, f64, f64) -> Result<()>;
        Solver::set_target => fn(&mut Solver, Option<Decimal>);
        Solver::set_target_f64 => fn(&mut Solver, f64) -> Result<()>;
        Solver::set_log => fn(&mut Solver, Option<Box<dyn FnMut(&str) + Send>>);
        Solver::write_proof => fn(&mut Solver, PathBuf) -> Result<Status>;
        Solver::save_search => fn(&Solver, PathBuf) -> Result<()>;
        Solver::resume_search => fn(&mut Solver, PathBuf) -> Result<()>;

        Solution::quantity => fn(&Solution, usize) -> i64;
        Solution::amount => fn(&Solution, usize) -> Decimal;
        Solution::count => fn(&Solution) -> i64;
        mkb::Objective::at => fn(mkb::Objective, Decimal) -> Decimal;
        Decimal::UNBOUNDED => Decimal;
        Error::Unbounded => fn(String) -> Error;
    }
    fields!(Item { lower: Option<Decimal>, upper: Option<Decimal>, is_continuous: bool });
    fields!(mkb::Objective { minimises: bool, constant: Decimal });
    implement!([mkb::Objective]: Copy + Eq + Debug + Default + Send + Sync);
};

const _FIELDS: fn() = || {
    fields!(Instance { problem: Problem, name: String, stated_optimum: Option<Decimal> });
    fields!(Instance { item_names: Vec<String>, constraint_names: Vec<String> });
    fields!(Solution { value: Decimal, chosen: Vec<bool> });
    fields!(PhaseRecord { phase: Phase, range: CountRange, seconds: f64 });
    fields!(LpRelaxation { bound: f64, duals: Vec<f64>, x: Vec<f64> });
    fields!(SurrogateDual { bound: f64, multipliers: Vec<f64> });
};

/// A program may match these four without a wildcard, so they can gain no variant.
const _CLOSED_ENUMS: fn(Status, Cutoff, Kind, Side) = |status, cutoff, kind, side| {
    let (Status::Ok | Status::Stopped | Status::NoSolution) = status;
    let (Cutoff::None | Cutoff::AtLeast(_) | Cutoff::Above(_)) = cutoff;
    let (Kind::Continuous | Kind::Integer, Side::AtMost | Side::AtLeast) = (kind, side);
};

const _TRAITS: fn() = || {
    implement!([CountRange, Cutoff, Decimal, Kind, Method, Phase, Side, Status, Wanted]: Copy + Eq + Debug);
    implement!([Outcome<CountRange>, Outcome<f64>, PhaseRecord]: Copy + PartialEq + Debug + Send + Sync);
    implement!([Solution, LpRelaxation, SurrogateDual]: Clone + PartialEq + Debug + Send + Sync);
    implement!([Problem, Instance]: Eq + Debug + Send + Sync);
    implement!([Interrupter, Progress]: Clone + Debug + Send + Sync);
    implement!([Instance]: From<Problem>);
    implement!([Solver]: Debug + Send);
    implement!([Error]: std::error::Error + Clone + Eq + Send + Sync);
    implement!([Decimal]: Default + Display + Ord + From<i64> + Neg<Output = Decimal> + Send + Sync);
    implement!([Decimal]: FromStr<Err = Error> + TryFrom<f64, Error = Error>);
};

#[test]
fn names_and_defaults_stay() {
    let phases = [Phase::Glover, Phase::Continuous, Phase::Integer, Phase::Lp, Phase::Search];
    assert_eq!(phases.map(Phase::name), ["glover", "continuous", "integer", "lp", "search"]);
    assert_eq!(
        [Wanted::Optimal, Wanted::AboveCutoff].map(|wanted| wanted == Wanted::default()),
        [true, false]
    );
    assert_eq!(Error::Memory.to_string(), "out of memory");

    let mut solver = Solver::new(Problem::new(&[1], &[[1]], &[1]).unwrap()).unwrap();
    for method in [Method::Exact, Method::Subgradient] {
        assert_eq!(solver.surrogate_dual(Kind::Integer, method).unwrap().value.bound, 1.0);
    }
    for name in ["range_exact", "optimal", "nodes", "pivots", "knapsacks", "work", "rounded_rows"] {
        assert!(solver.statistic(name).is_ok(), "{name}");
    }
    assert!(solver.statistic("work_to_proof").is_ok() && solver.statistic("stopped_by_memory").is_ok());
}
