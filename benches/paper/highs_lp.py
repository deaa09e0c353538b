"""Times HiGHS on LP relaxations: a JSON problem a line in, its value and seconds out.

The time leaves out building the model. It is the least of several cold solves, with
presolve on and off.
"""

import importlib
import json
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

REPEATS = 3


def solve_once(problem: dict[str, Any], presolve: str) -> tuple[float, float]:
    highspy: Any = importlib.import_module("highspy")
    model, items = highspy.Highs(), list(range(len(problem["profits"])))
    for option in [("output_flag", False), ("threads", 1), ("presolve", presolve)]:
        model.setOptionValue(*option)
    model.addVars(len(items), [0.0] * len(items), [1.0] * len(items))
    model.changeColsCost(len(items), items, problem["profits"])
    model.changeObjectiveSense(highspy.ObjSense.kMaximize)
    for row, capacity in zip(problem["weights"], problem["capacities"], strict=True):
        model.addRow(-highspy.kHighsInf, capacity, len(items), items, row)
    start = time.perf_counter()
    model.run()
    return time.perf_counter() - start, model.getInfo().objective_function_value


def main() -> int:
    if "--serve" not in sys.argv:
        sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
        python = importlib.import_module("peers").interpreter("highs")
        return subprocess.call([python, __file__, "--serve"])
    for line in sys.stdin:
        problem = json.loads(line)
        seconds, value = min(solve_once(problem, on) for on in ["on", "off"] * REPEATS)
        print(value, seconds, flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
