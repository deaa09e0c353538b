"""Runs the release build of the `mkb` command for the benchmarks, on the instances under MKB_DATA."""

import csv
import dataclasses
import functools
import json
import os
import subprocess
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
CLASSES = [f"{m}.{n}" for m in (5, 10, 30) for n in (100, 250, 500)]


@dataclasses.dataclass(frozen=True)
class Instance:
    """A line of `best_known.tsv`."""

    name: str
    file: str
    index: int  # from 0
    value: str

    def arguments(self) -> list[str]:
        return [str(data() / self.file), "--instance", str(self.index + 1)]


def data() -> Path:
    if "MKB_DATA" not in os.environ:
        sys.exit("set MKB_DATA to the folder of public instances: see docs/benchmarks.md")
    return Path(os.environ["MKB_DATA"])


def instances(file: str) -> list[Instance]:
    with (data() / "best_known.tsv").open() as table:
        lines = csv.DictReader(table, delimiter="\t")
        return [
            Instance(line["name"], file, int(line["index"]), line["value"])
            for line in lines
            if line["file"] == file
        ]


def classics() -> list[Instance]:
    return instances("orlib/mknap1.txt") + instances("orlib/mknap2.txt")


def chu_beasley(name: str) -> list[Instance]:
    """The 30 instances of a class such as `10.250`."""
    return instances(f"orlib/mknapcb{CLASSES.index(name) + 1}.txt")


@functools.cache
def program() -> str:
    """The command that MKB_PROGRAM names, or else a fresh release build."""
    if ready := os.environ.get("MKB_PROGRAM"):
        return ready
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return str(Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release" / "mkb")


def text(
    *arguments: object, given: str | None = None, variables: Mapping[str, str] | None = None, build: str = ""
) -> str:
    """What the command prints, with `given` as its standard input. `build` names another program."""
    done = subprocess.run(
        [build or program(), *map(str, arguments)],
        input=given,
        capture_output=True,
        text=True,
        env={**os.environ, **(variables or {})},
        check=False,
    )
    if done.returncode != 0:
        sys.exit(done.stderr)
    return done.stdout


def answer(*arguments: object, given: str | None = None, variables: Mapping[str, str] | None = None) -> Any:
    return json.loads(text(*arguments, "--json", given=given, variables=variables))


def width(result: Mapping[str, int]) -> int:
    return result["max_items"] - result["min_items"] + 1


def print_table(header: Sequence[object], lines: Iterable[Sequence[object]]) -> None:
    """Prints Markdown, a line as soon as it is known."""
    print("| " + " | ".join(map(str, header)) + " |\n" + "|---" * len(header) + "|")
    for line in lines:
        print("| " + " | ".join(map(str, line)) + " |", flush=True)
    print()
