"""Times `mkb solve` beside HiGHS on public models with general rows, on one thread.

python3 benches/models.py SET[:PATTERN] ... [--time-limit 10]

The sets are gap, conflicts, miplib3, mmkp, mdmkp, multiple, wdp and dkp, each a folder under MKB_DATA.
Both solvers read the same LP or MPS file. A pattern such as `c05*` picks instances by name or by file. Each
instance's figures go to standard error. A claim that contradicts a published value ends the run with an error.
"""

import argparse
import csv
import dataclasses
import fnmatch
import itertools
import re
import statistics
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path

import command
import peers

CONVERTED = command.ROOT / "target" / "models"
MINIMISED = ("gap", "miplib3")
TOLERANCE = 1e-6

Entry = Mapping[str, str]  # a line of `optima.tsv`
Terms = Iterable[tuple[int, str]]
Row = tuple[Terms, str, str]


@dataclasses.dataclass
class Claim:
    """What one solver says of one model."""

    proven: bool
    value: float | None
    bound: float | None
    seconds: float


class Words:
    """The words of a file, to be taken in order."""

    def __init__(self, file: Path) -> None:
        self.words = iter(file.read_text(errors="replace").split())

    def take(self, count: int) -> list[str]:
        return [next(self.words) for _ in range(count)]

    def counts(self, count: int) -> list[int]:
        return [int(word) for word in self.take(count)]

    def table(self, rows: int, columns: int) -> list[list[str]]:
        return [self.take(columns) for _ in range(rows)]


def lp_text(sense: str, objective: Sequence[str], rows: Iterable[Row]) -> str:
    def written(terms: Terms) -> str:
        signed = (f"{'-' if n.startswith('-') else '+'} {n.lstrip('-')} x{item}" for item, n in terms)
        return "\n  ".join(signed)

    lines = [sense, f" value: {written(enumerate(objective))}", "Subject To"]
    lines += [f" r{row}: {written(terms)} {sign} {side}" for row, (terms, sign, side) in enumerate(rows)]
    lines += ["Binary", *(f" x{item}" for item in range(len(objective))), "End", ""]
    return "\n".join(lines)


def ones(items: Iterable[int]) -> Terms:
    return [(item, "1") for item in items]


def gap(words: Words, _: Entry) -> str:
    agents, jobs = words.counts(2)
    costs, weights, capacities = words.take(agents * jobs), words.table(agents, jobs), words.take(agents)
    rows: list[Row] = [(ones(range(job, agents * jobs, jobs)), "=", "1") for job in range(jobs)]
    rows += [(enumerate(weights[agent], agent * jobs), "<=", capacities[agent]) for agent in range(agents)]
    return lp_text("Minimize", costs, rows)


def conflicts(words: Words, _: Entry) -> str:
    items, pairs, capacity = words.counts(3)
    profits, weights = words.table(2, items)
    rows: list[Row] = [(enumerate(weights), "<=", str(capacity))]
    rows += [(ones(item - 1 for item in words.counts(2)), "<=", "1") for _pair in range(pairs)]
    return lp_text("Maximize", profits, rows)


def mmkp(words: Words, _: Entry) -> str:
    groups, size, budgets = words.counts(3)
    capacities = words.take(budgets)
    items: list[list[str]] = []
    for _group in range(groups):
        words.take(1)
        items += words.table(size, 1 + budgets)
    profits, *weights = zip(*items, strict=True)
    rows: list[Row] = [(enumerate(row), "<=", side) for row, side in zip(weights, capacities, strict=True)]
    rows += [(ones(range(first, first + size)), "=", "1") for first in range(0, len(items), size)]
    return lp_text("Maximize", profits, rows)


def mdmkp(words: Words, entry: Entry) -> str:
    words.take(1)
    for _ in range(int(entry["index"]) + 1):
        items, height = words.counts(2)
        rows: list[Row] = []
        for sign in ("<=", ">="):
            weights, sides = words.table(height, items), words.take(height)
            rows += [(enumerate(row), sign, side) for row, side in zip(weights, sides, strict=True)]
        objectives = words.table(6, items)
    kept = height + int(entry["demand_rows"])
    return lp_text("Maximize", objectives[int(entry["objective"])], rows[:kept])


def multiple(words: Words, _: Entry) -> str:
    bags, items = words.counts(2)
    capacities, (weights, profits) = words.take(bags), zip(*words.table(items, 2), strict=True)
    rows: list[Row] = [(ones(range(item, bags * items, items)), "<=", "1") for item in range(items)]
    rows += [(enumerate(weights, bag * items), "<=", capacities[bag]) for bag in range(bags)]
    return lp_text("Maximize", profits * bags, rows)


def wdp(words: Words, _: Entry) -> str:
    """The file lists the pairs of bids that go together, and the model has a row for each other pair."""
    bids, pairs = (int(word) for word in words.take(4)[2:])
    prices = [line[2] for line in words.table(bids, 3)]
    compatible = {frozenset(int(bid) - 1 for bid in line[1:]) for line in words.table(pairs, 3)}
    conflicting = (
        pair for pair in itertools.combinations(range(bids), 2) if frozenset(pair) not in compatible
    )
    return lp_text("Maximize", prices, [(ones(pair), "<=", "1") for pair in conflicting])


def dkp(words: Words, entry: Entry) -> str:
    text, items = " ".join(words.words), 3 * int(entry["groups"])
    # The two factors of the size, and the capacity, come before the lists.
    numbers = re.findall(r"\d+", text.split(f"{entry['name']}:")[1])[3:]
    rows: list[Row] = [(enumerate(numbers[items : 2 * items]), "<=", entry["capacity"])]
    rows += [(ones(range(first, first + 3)), "<=", "1") for first in range(0, items, 3)]
    return lp_text("Maximize", numbers[:items], rows)


CONVERTERS: dict[str, Callable[[Words, Entry], str] | None] = {
    "gap": gap,
    "conflicts": conflicts,
    "miplib3": None,
    "mmkp": mmkp,
    "mdmkp": mdmkp,
    "multiple": multiple,
    "wdp": wdp,
    "dkp": dkp,
}


def entries(folder: str, pattern: str) -> Iterator[tuple[str, Entry]]:
    """The instances of a set that match, by name. Those with continuous variables are left out."""
    with (command.data() / folder / "optima.tsv").open() as table:
        for entry in csv.DictReader(table, delimiter="\t"):
            name = entry.get("name") or Path(entry["file"]).stem
            if "value" not in entry or "status" not in entry:
                is_proven = entry.get("proven", "yes") == "yes"
                entry |= {
                    "value": entry.get("optimum") or entry["value"],
                    "status": "proven" if is_proven else "open",
                }
            if entry.get("continuous", "0") == "0" and fnmatch.filter([name, entry["file"]], pattern):
                yield name, entry


def model_file(folder: str, name: str, entry: Entry) -> Path:
    source, convert = command.data() / folder / entry["file"], CONVERTERS[folder]
    if convert is None:
        return source
    file = CONVERTED / folder / f"{name}.lp"
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(convert(Words(source), entry))
    return file


def by_mkb(file: Path, limit: float, sign: int) -> Claim:
    """mkb reports maximised profits. No model of these sets has a constant."""
    result = command.answer("solve", file, "--threads", 1, "--time-limit", limit)
    value, bound = (
        None if result.get(key) is None else sign * result[key] for key in ("value", "upper_bound")
    )
    return Claim(result["status"] != "stopped", value, bound, result["seconds"])


def by_highs(file: Path, limit: float) -> Claim:
    answer = peers.solve("highs", {"file": str(file)}, time_limit=limit)
    return Claim(answer.status != "stopped", answer.value, answer.bound, answer.seconds)


def contradicts(claim: Claim, entry: Entry, sign: int) -> bool:
    """Whether the claim rules out the published value, or beats a proven one. `sign` is 1 for a maximum."""
    published = sign * float(entry["value"])
    bound = claim.value if claim.proven else claim.bound
    if bound is None:
        too_low = claim.proven
    else:
        too_low = sign * bound < published - TOLERANCE
    too_high = claim.value is not None and sign * claim.value > published + TOLERANCE
    return too_low or (too_high and entry["status"] == "proven")


def reaches(claim: Claim, entry: Entry, sign: int) -> bool:
    return claim.value is not None and sign * claim.value >= sign * float(entry["value"]) - TOLERANCE


def line(group: str, limit: float) -> list[object]:
    folder, _, pattern = group.partition(":")
    sign = -1 if folder in MINIMISED else 1
    proven, best, ratios = [0, 0], [0, 0], dict[str, float]()
    chosen = list(entries(folder, pattern or "*"))
    for name, entry in chosen:
        file = model_file(folder, name, entry)
        ours, theirs = by_mkb(file, limit, sign), by_highs(file, limit)
        print(name, entry["value"], ours, theirs, file=sys.stderr)
        if contradicts(ours, entry, sign):
            sys.exit(f"{name}: {ours} contradicts the published {entry['value']}")
        for side, claim in enumerate((ours, theirs)):
            proven[side] += claim.proven
            best[side] += reaches(claim, entry, sign)
        if ours.proven or theirs.proven:
            ratios[name] = min(theirs.seconds, limit) / min(ours.seconds, limit)
    mean = f"{statistics.geometric_mean(ratios.values()):,.1f}" if ratios else ""
    losses = ", ".join(f"{name} ({ratio:.2f})" for name, ratio in ratios.items() if ratio < 1)
    return [f"`{group}`", len(chosen), *proven, *best, mean, losses]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("groups", nargs="+", metavar="SET[:PATTERN]")
    parser.add_argument("--time-limit", type=float, default=10)
    options = parser.parse_args()
    if unknown := [group for group in options.groups if group.partition(":")[0] not in CONVERTERS]:
        parser.error(f"there is no set {unknown[0]}")
    header = ["set", "instances", "mkb proves", "HiGHS proves", "mkb at the best known", "HiGHS at it"]
    lines = (line(group, options.time_limit) for group in options.groups)
    command.print_table([*header, "HiGHS ÷ mkb", "mkb is slower on"], lines)


if __name__ == "__main__":
    main()
