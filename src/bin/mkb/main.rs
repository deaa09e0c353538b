//! The command `mkb`. `docs/command.md` is its manual.

mod arguments;
mod bounds;
mod checkpoint;
mod display;
mod export;
mod failure;
mod fixings;
mod generate;
mod input;
mod output;
mod profile;
mod progress;
mod proof;
mod ranking;
mod run;
mod signals;
mod solve;
mod steering;
mod wording;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command};
use failure::Result;

fn main() -> ExitCode {
    let mut out = BufWriter::new(io::stdout().lock());
    match dispatch(Arguments::parse().command, &mut out).and_then(|()| Ok(out.flush()?)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

fn dispatch(command: Command, out: &mut impl Write) -> Result<()> {
    match command {
        Command::Bounds(job) => run::each(&job.shared, out, |run, out| bounds::answer(&job, run, out)),
        Command::Solve(job) => run::each(&job.shared, out, |run, out| solve::answer(&job, run, out)),
        Command::Profile(job) => run::each(&job.shared, out, |run, out| profile::answer(&job, run, out)),
        Command::Export(job) => export::export(&job, out),
        Command::Generate(job) => generate::generate(&job, out),
    }
}
