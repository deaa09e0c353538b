"""Checks mkb's optima and exact ranges against CP-SAT, or HiGHS where CP-SAT is slow.

    cargo bench --bench cross_check -- 0 2100 | python3 benches/cross_check/check.py
    cargo bench --bench cross_check -- general 0 1100 | python3 benches/cross_check/check.py

The general solvers' solutions are kept in a file, so a second run costs only mkb's time.
Every solution, theirs and ours, is checked here in integers.
"""

import argparse
import collections
import hashlib
import json
import sys
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
import peers

Record = dict[str, Any]
ATTEMPTS = (("cpsat", 20.0), ("highs", 60.0))
# The one error of main.rs that is no fault.
UNFINISHED = "mkb did not finish"


class Peers:
    """Optimal solutions from the general solvers, remembered by problem."""

    def __init__(self, store: Path) -> None:
        self.store = store
        lines = store.read_text().splitlines() if store.exists() else []
        self.known = dict(map(json.loads, lines))

    def optimum(self, problem: Record) -> list[int] | None:
        """Empty if there is no solution, and None if no solver finished."""
        key = hashlib.sha256(json.dumps(problem).encode()).hexdigest()
        if key not in self.known:
            answers = (peers.solve(peer, problem, 1, limit) for peer, limit in ATTEMPTS)
            proven = (a for a in answers if a.status == ("optimal" if a.feasible else "no_solution"))
            self.known[key] = next((answer.solution or [] for answer in proven), None)
            self.store.parent.mkdir(parents=True, exist_ok=True)
            with self.store.open("a") as file:
                print(json.dumps([key, self.known[key]]), file=file)
        solution: list[int] | None = self.known[key]
        return solution


def total(numbers: list[int], x: list[int]) -> int:
    return sum(number * taken for number, taken in zip(numbers, x, strict=True))


def fits(problem: Record, x: list[int]) -> bool:
    rows = zip(problem["weights"], problem["capacities"], strict=True)
    within = all(0 <= taken <= most for taken, most in zip(x, problem["quantities"], strict=True))
    return within and all(total(row, x) <= capacity for row, capacity in rows)


def with_fewest_and_most_items(problem: Record) -> list[Record]:
    """Two problems whose optima are optima of `problem`, at either end of its range."""
    scale = sum(problem["quantities"]) + 1
    return [
        problem | {"profits": [scale * profit + sign for profit in problem["profits"]]} for sign in (-1, 1)
    ]


def above(problem: Record, cutoff: int) -> Record:
    """The solutions that reach `cutoff`, all worth the same."""
    return problem | {
        "profits": [0] * len(problem["profits"]),
        "weights": [*problem["weights"], [-profit for profit in problem["profits"]]],
        "capacities": [*problem["capacities"], -cutoff],
    }


def verdict(record: Record, solvers: Peers) -> str:
    problem = record["problem"]
    if "error" in record:
        return UNFINISHED if record["error"] == UNFINISHED else f"differ: mkb failed with {record['error']}"
    if "value" not in record:
        x = solvers.optimum(problem)
        if x is None:
            return "no general solver finished"
        if x or record["range"] != [1, 0]:
            return f"differ: no solution and the range {record['range']}, against {x}"
        return "agree that there is no solution"
    profits, value = problem["profits"], record["value"]
    if not fits(problem, record["x"]) or total(profits, record["x"]) != value:
        return "differ: mkb's solution is not what it says"
    claims = [(problem, value, record["range"])]
    if "cutoff" in record:
        claims.append((above(problem, record["cutoff"]), 0, record["above"]))
    for claimed, value, ends in claims:
        for variant, count in zip(with_fewest_and_most_items(claimed), ends, strict=True):
            x = solvers.optimum(variant)
            if x == []:
                return "differ: a general solver finds no solution"
            if x is None or not fits(claimed, x):
                return "no general solver finished"
            if (total(claimed["profits"], x), sum(x)) != (value, count):
                return f"differ: {value} with {count} items, against {x}"
    return "agree"


def main() -> None:
    parser = argparse.ArgumentParser(description="Check mkb against general solvers.")
    default = peers.ENVIRONMENTS / "cross_check.jsonl"
    parser.add_argument("--store", type=Path, default=default)
    solvers = Peers(parser.parse_args().store)
    tally = collections.Counter[str]()
    for record in map(json.loads, sys.stdin):
        outcome = verdict(record, solvers)
        tally[outcome.partition(":")[0]] += 1
        if not outcome.startswith("agree"):
            print(f"seed {record['seed']}, {record['shape']}: {outcome}", flush=True)
    print(dict(tally))
    sys.exit(tally["differ"] > 0 or not tally["agree"])


if __name__ == "__main__":
    main()
