"""Makes the Lagrangian calls that `cargo bench --bench loops -- lagrangian` has written, through the Python binding.

python3 benches/loops/replay.py target/tmp/lagrangian-*.txt
"""

import math
import sys
import time
from pathlib import Path

import mkb
import numpy as np


def microseconds(file: Path) -> float:
    """The least mean time of a call over three passes. Each gives new profits and fixings, and gets a solution."""
    head, *lines = (np.array(line.split(), float) for line in file.read_text().splitlines())
    agents, jobs = int(head[0]), len(lines[0]) - 1
    rows = [line.astype(np.int64) for line in lines[:agents]]
    solvers = [mkb.Solver(np.zeros(jobs), row[None, 1:], row[:1]) for row in rows]
    calls = [
        (solvers[int(line[0])], line[2 : 2 + jobs], line[2 + jobs :].astype(np.int32))
        for line in lines[agents:]
    ]
    least = math.inf
    for _ in range(3):
        values, start = [], time.perf_counter()
        for solver, profits, fixings in calls:
            solver.set_profits(profits)
            solver.restrict(fixings)
            values.append(solver.solve().value)
        least = min(least, time.perf_counter() - start)
        if not np.allclose(
            np.array(values, float), [line[1] for line in lines[agents:]], rtol=1e-9, atol=1e-9
        ):
            sys.exit(f"{file}: a value differs from the table's")
    return 1e6 * least / len(calls)


if __name__ == "__main__":
    print("| calls | Python, µs |\n|---|--:|")
    for name in sys.argv[1:]:
        print(f"| {Path(name).stem} | {microseconds(Path(name)):.1f} |")
