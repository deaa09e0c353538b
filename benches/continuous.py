"""Times `mkb solve` beside HiGHS and SCIP on knapsacks with continuous variables, on one thread.

python3 benches/continuous.py [KIND ...] [--class 5.100] [--step 3] [--time-limit 60]

Each kind changes every third instance of one of Chu and Beasley's classes.
  overtime    Each row may be overrun, at 1.5 times the profit that a unit of it earns on average.
  worst_case  The objective is the worst of four scenarios, in each of which a profit varies by up to 20%.
"""

import argparse
import json
import random
import statistics
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import command
import models
import peers

PEERS = ("highs", "scip")
SCENARIOS = 4

Parts = tuple[str, list[str]]  # the objective, and the rows


def terms(numbers: Iterable[int]) -> str:
    return "\n  ".join(f"{number:+} x{item}" for item, number in enumerate(numbers))


def overtime(problem: Any, _: random.Random) -> Parts:
    rows = list(enumerate(zip(problem["weights"], problem["capacities"], strict=True)))
    prices = (1.5 * sum(problem["profits"]) / sum(weights) / len(rows) for _, (weights, _) in rows)
    costs = "".join(f" - {price:.2f} over{row}" for row, price in enumerate(prices))
    return terms(problem["profits"]) + costs, [
        f"{terms(weights)} - over{row} <= {most}" for row, (weights, most) in rows
    ]


def worst_case(problem: Any, draw: random.Random) -> Parts:
    rows = [
        f"{terms(row)} <= {most}" for row, most in zip(problem["weights"], problem["capacities"], strict=True)
    ]
    for _ in range(SCENARIOS):
        rows.append(
            f"{terms(round(profit * draw.uniform(0.8, 1.2)) for profit in problem['profits'])} - worst >= 0"
        )
    return "worst", rows


KINDS: dict[str, Callable[[Any, random.Random], Parts]] = {"overtime": overtime, "worst_case": worst_case}


def seconds(kind: str, instance: command.Instance, limit: float) -> list[float]:
    """Those of mkb and of each peer. A run that the limit ends counts with the limit."""
    problem = json.loads(command.text("export", *instance.arguments(), "--to", "json"))
    objective, rows = KINDS[kind](problem, random.Random(instance.name))
    lines = [
        "Maximize",
        f" value: {objective}",
        "Subject To",
        *(f" r{at}: {row}" for at, row in enumerate(rows)),
    ]
    file = models.CONVERTED / kind / f"{instance.name}.lp"
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(
        "\n".join([*lines, "Binary", *(f" x{item}" for item in range(len(problem["profits"]))), "End", ""])
    )
    ours = models.by_mkb(file, limit, 1)
    theirs = [peers.solve(peer, {"file": str(file)}, time_limit=limit) for peer in PEERS]
    for answer in theirs:
        difference = (answer.value or 0) - (ours.value or 0)
        if (ours.proven and difference > 0.005) or (answer.status == "optimal" and difference < -0.005):
            sys.exit(f"{file}: {ours} contradicts {answer}")
    return [min(taken, limit) for taken in (ours.seconds, *(answer.seconds for answer in theirs))]


def line(kind: str, instances: Sequence[command.Instance], limit: float) -> list[object]:
    runs = [seconds(kind, instance, limit) for instance in instances]
    cells = [
        f"{statistics.geometric_mean(side):.3g} ({sum(taken < limit for taken in side)})"
        for side in zip(*runs)
    ]
    ratios = [min(theirs) / ours for ours, *theirs in runs]
    return [kind, *cells, f"{statistics.geometric_mean(ratios):.3g}", f"{min(ratios):.3g}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("kinds", nargs="*", default=list(KINDS), metavar="KIND")
    parser.add_argument("--class", dest="name", default="5.100", choices=command.CLASSES)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--step", type=int, default=3)
    parser.add_argument("--time-limit", type=float, default=60)
    options = parser.parse_args()
    instances = command.chu_beasley(options.name)[options.first :: options.step]
    header = [
        "kind",
        *(f"{name}, s (proven)" for name in ("mkb", "HiGHS", "SCIP")),
        "better peer ÷ mkb",
        "worst",
    ]
    command.print_table(header, (line(kind, instances, options.time_limit) for kind in options.kinds))


if __name__ == "__main__":
    main()
