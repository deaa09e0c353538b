"""Breaks each margin, confirmation and comparison of `mutants.txt` in turn, and sees if a test notices.

    python3 tests/mutants/run.py [NUMBER...]

All mutants go into one build of a copy under `target/mutants`, and MKB_MUTANT switches one on.
"""

import dataclasses
import itertools
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COPY = ROOT / "target" / "mutants"
SECONDS = 120
SWAPS = {" < ": " <= ", " <= ": " < ", " > ": " >= ", " >= ": " > "}
SWITCH = """
fn mutant() -> usize {
    static CHOICE: std::sync::OnceLock<usize> = std::sync::OnceLock::new();
    *CHOICE.get_or_init(|| std::env::var("MKB_MUTANT").map_or(0, |text| text.parse().unwrap()))
}
"""


@dataclasses.dataclass
class Mutant:
    number: int
    file: str
    quote: str
    excused: bool
    original: str
    broken: str
    span: tuple[int, int]


def mutants() -> list[Mutant]:
    found: list[Mutant] = []
    file = ""
    for line in Path(__file__).with_name("mutants.txt").read_text().splitlines():
        if line.startswith("src/"):
            file = line
        elif line and not line.startswith("#"):
            quote, _, reason = line.partition(" ∵ ")
            before, marked, after = re.split("[«»]", quote)
            original, _, broken = marked.partition(" → ")
            broken = broken or re.sub("|".join(SWAPS), lambda m: SWAPS[m[0]], original)
            parts = [re.escape(part).replace(r"\ ", r"\s+") for part in (before, original, after)]
            places = list(re.finditer("{}({}){}".format(*parts), (ROOT / file).read_text()))
            if len(places) != 1:
                sys.exit(f"{file} has {len(places)} places like: {quote}")
            span = places[0].span(1)
            found.append(Mutant(len(found) + 1, file, quote, bool(reason), original, broken, span))
    return found


def mutated(file: str, everyone: list[Mutant]) -> str:
    text = (ROOT / file).read_text()
    here = sorted((m for m in everyone if m.file == file), key=lambda m: m.span, reverse=True)
    for (start, end), group in itertools.groupby(here, key=lambda m: m.span):
        arms = "".join(f"{m.number} => {m.broken}, " for m in group)
        text = f"{text[:start]}(match crate::mutant() {{ {arms}_ => {text[start:end]} }}){text[end:]}"
    return text + SWITCH if file == "src/lib.rs" else text


def build(everyone: list[Mutant]) -> dict[str, str]:
    """The test programs by name."""
    listing = subprocess.check_output(["git", "ls-files"], cwd=ROOT, text=True)
    shutil.rmtree(COPY / "src", ignore_errors=True)
    for file in listing.splitlines():
        copy = COPY / file
        copy.parent.mkdir(parents=True, exist_ok=True)
        if file.startswith("src/"):
            copy.write_text(mutated(file, everyone))
        else:
            shutil.copy2(ROOT / file, copy)
    command = "cargo test --no-run --no-default-features --lib --test sequences"
    command += " --message-format json-render-diagnostics"
    messages = subprocess.check_output(command.split(), cwd=COPY, text=True)
    built = (m for m in map(json.loads, messages.splitlines()) if m.get("executable"))
    return {message["target"]["name"]: message["executable"] for message in built}


def first_failure(command: list[str], number: int) -> str | None:
    environment = os.environ | {"MKB_MUTANT": str(number), "RUST_TEST_THREADS": "1"}
    with subprocess.Popen(
        command,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    ) as tests:
        assert tests.stdout
        alarm = threading.Timer(SECONDS, tests.kill)
        alarm.start()
        failed = next((line.split()[1] for line in tests.stdout if "FAILED" in line), None)
        if failed:
            tests.kill()
        status = tests.wait()
        alarm.cancel()
    ending = "the time limit" if status == -signal.SIGKILL else "a crash"
    return failed or (ending if status else None)


def catcher(programs: dict[str, str], module: str, number: int) -> str | None:
    """The test that fails: one of the module's own, the call sequences, or another unit test."""
    commands = [
        [programs["mkb"], module],
        [programs["sequences"], "--skip", "other_kernels"],
        [programs["mkb"], "--skip", module],
    ]
    failures = (first_failure(command, number) for command in commands)
    return next(filter(None, failures), None)


def main() -> None:
    everyone = mutants()
    programs = build(everyone)
    if failure := catcher(programs, "::", 0):
        sys.exit(f"{failure} fails without any mutant")
    numbers = [int(argument) for argument in sys.argv[1:]]
    unexcused = 0
    for mutant in (m for m in everyone if m.number in numbers or not numbers):
        test = catcher(programs, Path(mutant.file).parts[1] + "::", mutant.number)
        unexcused += not (test or mutant.excused)
        verdict = f"caught by {test}" if test else "SURVIVES"
        print(f"{mutant.number} {mutant.file}: {mutant.quote}: {verdict}", flush=True)
    sys.exit(unexcused > 0)


if __name__ == "__main__":
    main()
