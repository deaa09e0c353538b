"""Times mkb beside the better of HiGHS and CP-SAT on everyday kinds of integer model, on one thread and at gap zero.

python3 benches/everyday.py [KIND ...] [--seeds 3] [--first-seed 101] [--time-limit 3] [--milp]

The kinds are those of tests/reference/kinds.py. `--milp` also times `mkb.milp`, and needs the Python package.
A run that the limit ends counts with the limit. Answers that contradict each other end the run with an error.
"""

import argparse
import importlib
import json
import math
import runpy
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

import command
import peers

GENERATORS = runpy.run_path(str(command.ROOT / "tests/reference/kinds.py"))
KINDS: dict[str, Callable[[int], Any]] = {kind.__name__: kind for kind in GENERATORS["KINDS"]}


def problem_of(kind: str, seed: int) -> peers.Problem:
    return dict(GENERATORS["as_json"](*KINDS[kind](seed)))


def by_milp(problem: peers.Problem, limit: float) -> float:
    mkb, sparse = importlib.import_module("mkb"), importlib.import_module("scipy.sparse")
    rows, costs = problem["constraints"], [-profit for profit in problem["profits"]]
    entries = [
        (at, *term)
        for at, row in enumerate(rows)
        for term in zip(row["indices"], row["weights"], strict=True)
    ]
    row_of, item_of, weights = zip(*entries, strict=True)
    matrix = sparse.csr_array((weights, (row_of, item_of)), shape=(len(rows), len(costs)))
    limits = [row.get("lower", -math.inf) for row in rows], [row.get("upper", math.inf) for row in rows]
    options, start = {"time_limit": limit, "mip_rel_gap": 0}, time.perf_counter()
    mkb.milp(
        costs,
        integrality=1,
        bounds=(0, problem["quantities"]),
        constraints=(matrix, *limits),
        options=options,
    )
    return time.perf_counter() - start


def seconds(kind: str, seed: int, limit: float, with_milp: bool) -> list[float]:
    """Those of the better peer, of the optimum, of the exact range, and perhaps of `mkb.milp`."""
    problem, flags, best = problem_of(kind, seed), ["-", "--time-limit", limit], limit
    solved = command.answer("solve", *flags, given=json.dumps(problem))
    ranged = command.answer("bounds", "--exact", *flags, given=json.dumps(problem))
    for peer in ("highs", "cpsat"):
        # Only the better peer counts, so the second gets no more time than the first has taken.
        theirs = peers.solve(peer, problem, time_limit=best)
        value = -math.inf if solved["value"] is None else solved["value"]
        if solved["status"] != "stopped" and theirs.feasible and (theirs.value or 0) > value:
            sys.exit(f"{kind} {seed}: {peer} has a solution worth {theirs.value}, above {value}")
        if theirs.status != "stopped" and (theirs.feasible or theirs.value is None):
            # A peer whose tolerances have lost the optimum has no time to count.
            best = (
                min(best, theirs.seconds)
                if theirs.value == solved["value"] or solved["status"] == "stopped"
                else best
            )
    ours = [solved["seconds"], ranged["seconds"], *([by_milp(problem, limit)] if with_milp else [])]
    return [best, *(min(taken, limit) for taken in ours)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("kinds", nargs="*", default=list(KINDS), metavar="KIND")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--first-seed", type=int, default=101, help="the tuning used lower ones")
    parser.add_argument("--time-limit", type=float, default=3)
    parser.add_argument("--milp", action="store_true")
    options = parser.parse_args()
    ratios: list[list[float]] = []

    def lines() -> Iterator[list[str]]:
        for kind in options.kinds:
            seeds = range(options.first_seed, options.first_seed + options.seeds)
            runs = [seconds(kind, seed, options.time_limit, options.milp) for seed in seeds]
            peer, *ours = (statistics.median(column) for column in zip(*runs, strict=True))
            ratios.append([peer / taken for taken in ours])
            times = (f"{1000 * taken:,.1f}" for taken in (peer, *ours))
            yield [f"`{kind}`", *times, f"{ratios[-1][0]:,.1f}"]

    milp = ["`mkb.milp`, ms"] if options.milp else []
    command.print_table(
        ["kind", "better peer, ms", "mkb, ms", "exact range, ms", *milp, "peer ÷ mkb"], lines()
    )
    means = (f"{statistics.geometric_mean(column):.3g}" for column in zip(*ratios, strict=True))
    calls = ["the optimum", "the exact range", "`mkb.milp`"]
    named = ", ".join(f"{mean} for {call}" for mean, call in zip(means, calls, strict=False))
    print(f"The peer's time over mkb's, in the geometric mean: {named}.")


if __name__ == "__main__":
    main()
