"""Times HiGHS on the LP phase's two LPs, for main.rs, and checks that the ranges agree.

Only `run` is timed. Each LP has its own model, which keeps its basis from node to node,
and the second is skipped when the first is infeasible. A root gets the best of several
settings and repeats, and may also start its second LP from the basis of its first.
"""

import importlib
import json
import math
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

DUAL, PRIMAL = 1, 4
# As many replays as mkb gets, so that noise favours neither.
WARM_SETTINGS = [("off", DUAL)] * 5
COLD_SETTINGS = [("off", DUAL)] * 3 + [("on", DUAL), ("off", PRIMAL)]
# The sign of the first objective, and the simplex of the second LP, which starts from the first.
CHAINED_SETTINGS = [(sign, second) for sign in (1, -1) for second in (PRIMAL, DUAL)] * 2


def count_model(problem: dict[str, Any], cutoff: int, sign: int, setting: tuple[str, int]) -> Any:
    highspy: Any = importlib.import_module("highspy")
    model, n = highspy.Highs(), len(problem["profits"])
    names = ("output_flag", "threads", "presolve", "simplex_strategy")
    for name, value in zip(names, (False, 1, *setting), strict=True):
        model.setOptionValue(name, value)
    for _ in range(n):
        model.addCol(sign, 0, 1, 0, [], [])
    for row, capacity in zip(problem["weights"], problem["capacities"], strict=True):
        model.addRow(-math.inf, capacity, n, range(n), row)
    model.addRow(cutoff, math.inf, n, range(n), problem["profits"])
    return model


def replay(models: list[Any], nodes: list[str]) -> float:
    seconds, loaded = 0.0, ["-" * models[0].getNumCol()] * 2
    for node in nodes:
        letters, lower, upper = node.split(",")
        ends = []
        for side, model in enumerate(models):
            for item, letter in enumerate(letters):
                if letter != loaded[side][item]:
                    model.changeColBounds(item, int(letter == "1"), int(letter != "0"))
            loaded[side] = letters
            start = time.perf_counter()
            model.run()
            seconds += time.perf_counter() - start
            if model.getModelStatus().name != "kOptimal":
                break
            ends.append(abs(math.ceil(model.getObjectiveValue() - 1e-7)))
        if len(ends) < 2 or ends[0] > ends[1]:
            ends = [1, 0]
        if ends != [int(lower), int(upper)]:
            sys.exit(f"HiGHS has the range {ends} at the node {node}")
    return seconds


def chained(model: Any, node: str, sign: int, second: int) -> float:
    """Solves both LPs of a root in one model, of which only the costs change."""
    seconds, ends, n = 0.0, [], model.getNumCol()
    for side in (sign, -sign):
        model.changeColsCost(n, range(n), [side] * n)
        start = time.perf_counter()
        model.run()
        seconds += time.perf_counter() - start
        ends.append(abs(math.ceil(model.getObjectiveValue() - 1e-7)))
        model.setOptionValue("simplex_strategy", second)
    if ends[::sign] != [int(end) for end in node.split(",")[1:]]:
        sys.exit(f"HiGHS has the range {ends[::sign]} at the root {node}")
    return seconds


def main() -> None:
    if sys.argv[1:] != ["--serve"]:
        sys.path.append(str(Path(__file__).resolve().parents[1]))
        python = importlib.import_module("peers").interpreter("highs")
        sys.exit(subprocess.call([python, __file__, "--serve"]))
    total, lines = 0.0, sys.stdin.readlines()
    for first, second in zip(lines[::2], lines[1::2], strict=True):
        problem, (cutoff, *nodes) = json.loads(first), second.split()
        times = [
            replay([count_model(problem, int(cutoff), s, how) for s in (1, -1)], nodes)
            for how in (WARM_SETTINGS if len(nodes) > 1 else COLD_SETTINGS)
        ]
        for sign, strategy in CHAINED_SETTINGS if len(nodes) == 1 else []:
            model = count_model(problem, int(cutoff), sign, ("off", DUAL))
            times.append(chained(model, nodes[0], sign, strategy))
        total += min(times)
    print(total)


if __name__ == "__main__":
    main()
