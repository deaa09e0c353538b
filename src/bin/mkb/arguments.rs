//! The commands and their flags.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use mkb::{Decimal, Phase};

#[derive(Parser)]
#[command(version, about = "Proven bounds on how many items an optimal multidimensional knapsack holds")]
#[command(after_help = "Examples:
  mkb bounds examples/projects.csv
  mkb solve mknapcb1.txt --instance 3 --time-limit 10
  mkb export model.lp --to lp --tighten > tight.lp
  mkb generate --family chu-beasley --items 100 --constraints 5 | mkb profile -

Exit status: 0 for an answer, a stopped or empty one too; 1 for bad input; 2 for bad usage.")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Prove a range for the number of items in every optimum
    #[command(after_help = "Examples:
  mkb bounds examples/projects.csv
  mkb bounds items.csv --capacities budget=300,hours=2200 --exact
  mkb bounds mknap1.txt --instance 6 --cutoff 10618 --phases glover,continuous,integer")]
    Bounds(Bounds),
    /// Find an optimum and prove it
    #[command(after_help = "Examples:
  mkb solve examples/projects.csv
  mkb solve examples/budget.csv --fix Tunnel=1 --capacities 'Cost 2027=+10%' --output plan.csv
  mkb solve mknapcb5.txt --threads 0 --time-limit 60 --json")]
    Solve(Solve),
    /// Plot and list the bounds on the value at each number of items
    #[command(after_help = "Examples:
  mkb profile examples/projects.csv
  mkb profile mknap1.txt --instance 6 --counts 1-39 --svg profile.svg")]
    Profile(Profile),
    /// Write the problem in another format, to standard output
    #[command(after_help = "Examples:
  mkb export examples/projects.csv --to json
  mkb export mknapcb1.txt --instance 1 --to mps --tighten > tight.mps")]
    Export(Export),
    /// Write a random instance of a family from the literature
    #[command(after_help = "Examples:
  mkb generate --family chu-beasley --items 250 --constraints 10 --tightness 0.25 --seed 7
  mkb generate --family table2 --items 100 --constraints 2 --alpha 0.6 --beta 0.2 --to csv")]
    Generate(Generate),
}

#[derive(Args)]
#[command(next_help_heading = "Shared options")]
pub struct Shared {
    /// CSV, a workbook, JSON, LP, MPS, OPB, .dzn, .dat or bare numbers; - is standard input
    #[arg(help_heading = None)]
    pub file: PathBuf,
    /// csv, json, lp, orlib, ... [default: detected]
    #[arg(long)]
    pub format: Option<String>,
    /// Limits in place of the file's: a file, 50,4 or budget=+10%,staff=4
    #[arg(long, value_name = "FILE|LIST", allow_hyphen_values = true)]
    pub capacities: Option<OsString>,
    /// The sheet of a workbook [default: the one with the items]
    #[arg(long, value_name = "N|NAME")]
    pub sheet: Option<String>,
    /// The column or key that holds the objective [default: found by its name]
    #[arg(long, value_name = "NAME")]
    pub profit: Option<String>,
    /// Columns, keys or rows that are no part of the problem, as in Rank,Risk or "line 7"
    #[arg(long, value_name = "NAMES")]
    pub ignore: Vec<String>,
    /// The header of a table that has none, as in name,profit,weight
    #[arg(long, value_name = "NAMES")]
    pub columns: Option<String>,
    /// Maximise the objective, whatever the file says
    #[arg(long, alias = "maximize", conflicts_with = "minimise")]
    pub maximise: bool,
    /// Minimise it
    #[arg(long, alias = "minimize")]
    pub minimise: bool,
    /// The items that make up the count, as in Bridge,Lamps or 'open_*' [default: all whole numbers]
    #[arg(long, value_name = "NAMES")]
    pub count: Vec<String>,
    /// An option of the library, such as feasibility_tolerance=1e-6
    #[arg(long, value_name = "NAME=NUMBER", value_parser = option)]
    pub option: Vec<(String, f64)>,
    /// One instance, counted from 1 [default: all]
    #[arg(long, value_name = "N|NAME")]
    pub instance: Option<String>,
    /// Stop each instance then, with a valid answer
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    /// The same in repeatable units of about 1 ns
    #[arg(long, value_name = "UNITS", value_parser = units, allow_negative_numbers = true)]
    pub work_limit: Option<u64>,
    /// For the search's tables and stacks, in MiB; inf is no limit [default: 1024]
    #[arg(long, value_name = "MIB", value_parser = mebibytes, allow_negative_numbers = true)]
    pub memory_limit: Option<usize>,
    /// For the search; 0 is all cores
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub threads: usize,
    /// Tell what presolve and the search do, on standard error
    #[arg(long)]
    pub log: bool,
    /// Print a line of JSON for each instance
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Steering {
    /// Fix items, as in Bridge=1,Depot=0
    #[arg(long, value_name = "NAME=V,...")]
    pub fix: Vec<String>,
    /// Start from the solution that --json or --output wrote
    #[arg(long, value_name = "FILE")]
    pub start: Option<PathBuf>,
    /// Go on from this file, and keep it up to date
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,
}

#[derive(Args)]
pub struct Bounds {
    /// Count only solutions worth at least this
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true)]
    pub cutoff: Option<Decimal>,
    /// Cover all that reach the cutoff, not only the optima
    #[arg(long)]
    pub above_cutoff: bool,
    /// Run just these of glover,continuous,integer,lp,search
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = phase)]
    pub phases: Option<Vec<Phase>>,
    /// Search until the range cannot be narrower
    #[arg(long)]
    pub exact: bool,
    /// List the items in every wanted solution and in none; all with --exact
    #[arg(long)]
    pub fixings: bool,
    /// Also write proofs that VeriPB checks
    #[arg(long, value_name = "FOLDER")]
    pub proof: Option<PathBuf>,
    /// Let an output replace an input, or a file that mkb did not write
    #[arg(long)]
    pub force: bool,

    #[command(flatten)]
    pub steering: Steering,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Args)]
pub struct Solve {
    /// Look only for solutions worth at least this
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true)]
    pub cutoff: Option<Decimal>,
    /// The K best solutions
    #[arg(long, value_name = "K", conflicts_with_all = ["gap", "absolute_gap", "checkpoint"])]
    pub best: Option<NonZeroUsize>,
    /// End once no solution is better by more than this share, as 0.01 or 1%
    #[arg(long, value_name = "R", value_parser = share, allow_negative_numbers = true)]
    pub gap: Option<f64>,
    /// End once no solution is better by more than this
    #[arg(long, value_name = "A", value_parser = amount, allow_negative_numbers = true)]
    pub absolute_gap: Option<f64>,
    /// Also write the solutions as CSV
    #[arg(long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Also write proofs that VeriPB checks
    #[arg(long, value_name = "FOLDER")]
    pub proof: Option<PathBuf>,
    /// Let an output replace an input, or a file that mkb did not write
    #[arg(long)]
    pub force: bool,

    #[command(flatten)]
    pub steering: Steering,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Args)]
pub struct Profile {
    /// The threshold [default: the best value that a short search finds]
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true)]
    pub cutoff: Option<Decimal>,
    /// The numbers of items to show [default: those around the range]
    #[arg(long, value_name = "FIRST-LAST", value_parser = counts)]
    pub counts: Option<(i64, i64)>,
    /// Also draw the plot into this file
    #[arg(long, value_name = "OUT")]
    pub svg: Option<PathBuf>,
    /// Let an output replace an input, or a file that mkb did not write
    #[arg(long)]
    pub force: bool,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Args)]
pub struct Export {
    /// The format to write
    #[arg(
        long,
        value_name = "FORMAT",
        ignore_case = true,
        required_unless_present = "json",
        conflicts_with = "json"
    )]
    pub to: Option<Target>,
    /// LP, MPS, OPB: add the range and fixings of every optimum
    #[arg(long)]
    pub tighten: bool,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Args)]
pub struct Generate {
    /// Table II of Fréville and Plateau, or Chu and Beasley's
    #[arg(long)]
    pub family: FamilyName,
    /// How many items
    #[arg(long, value_name = "N")]
    pub items: usize,
    /// How many constraints
    #[arg(long, value_name = "M")]
    pub constraints: usize,
    /// The same seed gives the same instance
    #[arg(long, default_value_t = 1)]
    pub seed: u64,
    /// table2: the least share of its row's sum that a capacity has [default: 0.2]
    #[arg(long, value_name = "SHARE")]
    pub alpha: Option<f64>,
    /// table2: a random share of up to this much is added [default: 0.6]
    #[arg(long, value_name = "SHARE")]
    pub beta: Option<f64>,
    /// chu-beasley: the share of its row's sum that each capacity has [default: 0.5]
    #[arg(long, value_name = "SHARE")]
    pub tightness: Option<f64>,
    /// The format to write
    #[arg(long, value_name = "FORMAT", ignore_case = true, default_value = "json")]
    pub to: Target,
    /// The same as --to json
    #[arg(long, conflicts_with = "to")]
    pub json: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Target {
    Json,
    Csv,
    Orlib,
    Lp,
    Mps,
    Opb,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum FamilyName {
    Table2,
    ChuBeasley,
}

fn amount(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&amount| amount >= 0.0).ok_or("expected a number, 0 or more")
}

fn option(text: &str) -> Result<(String, f64), &'static str> {
    let pair =
        text.split_once('=').and_then(|(name, value)| Some((name.trim().into(), value.trim().parse().ok()?)));
    pair.ok_or("expected NAME=NUMBER")
}

fn share(text: &str) -> Result<f64, &'static str> {
    text.strip_suffix('%').map_or_else(|| amount(text), |percent| Ok(amount(percent)? / 100.0))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = amount(text).or(Err("expected seconds, 0 or more"))?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// Returns bytes. Too many for a `usize` become its greatest, which is no limit.
fn mebibytes(text: &str) -> Result<usize, &'static str> {
    let mebibytes = amount(text).or(Err("expected a number of MiB, 0 or more"))?;
    Ok((mebibytes * f64::from(1 << 20)) as usize)
}

/// Also reads `1e9`.
fn units(text: &str) -> Result<u64, &'static str> {
    let whole = || text.parse::<f64>().ok().filter(|units| *units >= 0.0 && units.fract() == 0.0);
    text.parse()
        .ok()
        .or_else(|| whole().map(|units| units as u64))
        .ok_or("expected a whole number, 0 or more")
}

fn phase(name: &str) -> Result<Phase, String> {
    let phases = [Phase::Glover, Phase::Continuous, Phase::Integer, Phase::Lp, Phase::Search];
    let found = phases.into_iter().find(|phase| phase.name().eq_ignore_ascii_case(name.trim()));
    found.ok_or_else(|| format!("the phases are {}", phases.map(Phase::name).join(", ")))
}

fn counts(text: &str) -> Result<(i64, i64), &'static str> {
    // The first count may have a sign.
    let dash = text.match_indices('-').map(|(place, _)| place).find(|&place| place > 0);
    let (first, last) = dash.map_or((text, text), |dash| (&text[..dash], &text[dash + 1..]));
    first
        .parse()
        .ok()
        .zip(last.parse().ok())
        .filter(|(first, last)| first <= last)
        .ok_or("expected a range such as 10-25")
}
