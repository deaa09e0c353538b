"""Builds and runs the hosts of c_examples/, for the benchmarks in this folder.

They link the release build of this checkout, unless MKB_FLAGS gives other flags.
"""

import csv
import dataclasses
import json
import os
import random
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]


@dataclasses.dataclass
class Case:
    name: str
    file: Path
    number: str
    best_known: int | None


@dataclasses.dataclass
class Run:
    finished: bool
    value: int | None
    nodes: int
    seconds: float


def build(host: str, folder: Path) -> Path:
    flags = os.environ.get("MKB_FLAGS")
    if flags is None:
        cargo = ["cargo", "build", "--quiet", "--release", "--lib"]
        subprocess.run(cargo, cwd=CHECKOUT, check=True)
        target = CHECKOUT / os.environ.get("CARGO_TARGET_DIR", "target")
        flags = f"-I../include {target}/release/libmkb.a -pthread -ldl"
    make = ["make", "--silent", host, f"OUT={folder}", f"MKB_FLAGS={flags}"]
    subprocess.run(make, cwd=CHECKOUT / "c_examples", check=True)
    return folder / host


def _rows(file: Path, number: str) -> list[list[float]]:
    """The profits, each row of weights, and the capacities of an instance of OR-Library."""
    numbers = map(float, file.read_text().split()[1:])
    for _ in range(int(number)):
        n, m, _optimum = (int(next(numbers)) for _ in range(3))
        rows = [[next(numbers) for _ in range(size)] for size in [n] * (1 + m) + [m]]
    return rows


def _total(numbers: Sequence[float]) -> str:
    return "\n + ".join(f"{number:.0f} x{item}" for item, number in enumerate(numbers))


def _in_lp_format(case: Case, change: str, copy: Path) -> Case:
    profits, *weights, capacities = _rows(case.file, case.number)
    rows = [f"{_total(row)} <= {limit:.0f}" for row, limit in zip(weights, capacities, strict=True)]
    if change == "rules":
        share, draw = capacities[0] / sum(weights[0]), random.Random(case.name)
        yields = [draw.randint(1, 1000) for _ in profits]
        rows.append(f"{_total([1] * 30)} = {round(30 * share)}")
        rows.append(f"{_total(yields)} >= {round(1.05 * share * sum(yields))}")
    sets = ["SOS", "few: S1:: " + " ".join(f"x{item}:{item + 1}" for item in range(10))] * (change == "sos")
    names = " ".join(f"x{item}" for item in range(len(profits)))
    copy.write_text(
        "\n".join(["Maximize", _total(profits), "Subject To", *rows, "Binary", names, *sets, "End"])
    )
    return Case(case.name, copy, "1", case.best_known if change == "lp" else None)


def _in_tenths(file: Path, number: str, copy: Path) -> Path:
    """The hosts take whole numbers, so an instance of mknap1 gets ten times its profits."""
    rows = _rows(file, number)
    profits = [round(10 * profit) for profit in rows[0]]
    problem = {"profits": profits, "weights": rows[1:-1], "capacities": rows[-1]}
    copy.write_text(json.dumps(problem))
    return copy


def cases(group: str, folder: Path) -> list[Case]:
    """`classic`, the start of names of Chu and Beasley's with a step (`5.100/10`), or `miplib3:PATTERN`.

    An ending of `+lp` writes them in LP format. `+rules` also adds an equation and a lower limit, and `+sos` a
    special ordered set that allows one of the first ten items.
    """
    if "+" in group:
        plain, _, change = group.partition("+")
        return [_in_lp_format(case, change, folder / f"{case.name}.lp") for case in cases(plain, folder)]
    data = Path(os.environ.get("MKB_DATA") or sys.exit("MKB_DATA is not set"))
    if group.startswith("miplib3:"):
        return [
            Case(file.stem, file, "1", None) for file in sorted(data.glob(group.replace(":", "/") + ".mps"))
        ]
    start, _, step = group.partition("/")
    table = "classic" if start == "classic" else "chu_beasley"
    lines = (CHECKOUT / f"tests/reference/{table}.tsv").read_text().splitlines()
    found = []
    for row in csv.DictReader(lines, delimiter="\t"):
        if start != "classic" and not row["name"].startswith(start):
            continue
        file, number = data / "orlib" / row["file"], row["instance"]
        value = float(row.get("optimum") or row["z"])
        if not value.is_integer():
            file = _in_tenths(file, number, folder / f"{row['name']}.json")
            number, value = "1", 10 * value
        found.append(Case(row["name"], file, number, round(value)))
    return found[:: int(step or 1)] or sys.exit(f"no instance is named {start}...")


def run(command: Sequence[str | Path], case: Case) -> Run:
    """Exits if the host proves another optimum than the known one, or than the first that was proven."""
    words = subprocess.check_output(command, text=True, cwd="/").split()
    value = None if words[1] == "none" else round(float(words[1]))
    result = Run(words[0] == "optimum", value, int(words[3]), float(words[5]))
    if result.finished and case.best_known is None:
        case.best_known = value
    if result.finished and result.value != case.best_known:
        sys.exit(f"{case.name}: {command} gave {result.value}, not {case.best_known}")
    return result
