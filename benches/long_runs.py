"""Measures what `mkb solve` has to show after a while on instances that it may not finish.

python3 benches/long_runs.py GROUP ... [--first 0] [--every 1] [--time-limit 10] [--threads 1]

A GROUP is a class such as 30.500, `gk`, or `marketsplit`. A solution that beats the best known is written to the
present folder.
"""

import argparse
import csv
import json
import statistics
import sys
from collections.abc import Iterator
from pathlib import Path

import command

# Work enough for the root's LP on any of these instances, and too little for the bound to fall.
ROOT_WORK = 15_000_000


def members(group: str) -> list[command.Instance]:
    if group == "gk":
        return [each for number in range(1, 12) for each in command.instances(f"gk/gk{number:02}.dat")]
    return command.chu_beasley(group)


def standing(instance: command.Instance, flags: list[object]) -> tuple[bool, float, float]:
    """Whether it is proven, how far it is under the best known in %, and the share of the root's gap closed."""
    result, known = command.answer("solve", *instance.arguments(), *flags), float(instance.value)
    print(
        instance.name,
        *(result[key] for key in ("status", "value", "upper_bound", "seconds")),
        file=sys.stderr,
    )
    if result["upper_bound"] < known:
        sys.exit(f"{instance.name}: the bound {result['upper_bound']} is under {instance.value}")
    if result["value"] > known:
        Path(f"{instance.name}.json").write_text(json.dumps(result))
    root = command.answer("solve", *instance.arguments(), "--work-limit", ROOT_WORK)["upper_bound"]
    closed = (root - result["upper_bound"]) / (root - known) if root > known else 1.0
    return result["status"] == "optimal", 100 * (known - result["value"]) / known, closed


def line(group: str, chosen: slice, flags: list[object]) -> list[str]:
    proven, under, closed = zip(*(standing(each, flags) for each in members(group)[chosen]), strict=True)
    means = f"{statistics.mean(under):.4f}", f"{100 * statistics.mean(closed):.0f}"
    return [group, f"{sum(proven)} of {len(proven)}", *means]


def market_splits(flags: list[object]) -> Iterator[list[str]]:
    """Each as packing rows whose sum is the profit, so that the optimum fills them all."""
    folder = command.data() / "marketsplit"
    with (folder / "optima.tsv").open() as table:
        entries = list(csv.DictReader(table, delimiter="\t"))
    for height in range(3, 8):
        times = []
        for entry in (entry for entry in entries if entry["file"].startswith(f"ms_{height:02}")):
            lines = (folder / entry["file"]).read_text().splitlines()
            _, *rows = (
                [int(word) for word in line.split()] for line in lines if line.strip() and line[0] != "#"
            )
            weights = [row[:-1] for row in rows]
            profits = [sum(column) for column in zip(*weights, strict=True)]
            problem = {"profits": profits, "weights": weights, "capacities": [row[-1] for row in rows]}
            result = command.answer("solve", "-", *flags, given=json.dumps(problem))
            if result["status"] == "optimal" and result["value"] != int(entry["value"]):
                sys.exit(f"{entry['file']}: {result['value']} is not {entry['value']}")
            times.append(f"{'' if result['status'] == 'optimal' else '> '}{result['seconds']:.2g}")
        yield [str(height), str(len(profits)), ", ".join(times)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("groups", nargs="+", metavar="GROUP")
    parser.add_argument("--first", type=int, default=0, help="the first instance of each group, from 0")
    parser.add_argument("--every", type=int, default=1)
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--threads", type=int, default=1)
    options = parser.parse_args()
    flags: list[object] = ["--time-limit", options.time_limit, "--threads", options.threads]
    if groups := [group for group in options.groups if group != "marketsplit"]:
        header = ["group", "proven", "% under the best known", "% of the root's gap closed"]
        command.print_table(
            header, (line(each, slice(options.first, None, options.every), flags) for each in groups)
        )
    if "marketsplit" in options.groups:
        command.print_table(["rows", "items", "seconds"], market_splits(flags))


if __name__ == "__main__":
    main()
