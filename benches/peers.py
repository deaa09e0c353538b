"""General solvers, for the benchmarks to run beside mkb: HiGHS, SCIP and CP-SAT at gap zero.

    import peers
    answer = peers.solve("highs", {"profits": ..., "weights": ..., "capacities": ...}, time_limit=10)

or `python3 benches/peers.py highs problem.json`. Importing this needs only the standard library.
Each solver runs in a child interpreter, whose environment is installed from PyPI under `target/` on
first use, unless MKB_PYTHON (highspy, pyscipopt) or MKB_CPSAT_PYTHON (ortools) names a ready one.
"""

import argparse
import atexit
import dataclasses
import functools
import importlib.metadata
import json
import math
import os
import subprocess
import sys
import time
import venv
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

Problem = Mapping[str, Any]

TITLES = {"highs": "HiGHS", "scip": "SCIP", "cpsat": "CP-SAT"}
NAMES = tuple(TITLES)
ENVIRONMENTS = Path(__file__).resolve().parent.parent / "target" / "peers"


@dataclasses.dataclass
class Answer:
    """What a solver claims. `seconds` leaves out building the model."""

    status: str  # "optimal", "stopped" or "no_solution"
    value: float | None  # of `solution`, summed from the data
    bound: float | None
    solution: list[int] | None
    feasible: bool  # whether `solution` keeps every row without a tolerance
    seconds: float
    version: str


def interpreter(peer: str) -> str:
    """A Python that can import `peer`, and numpy. Installs one if need be."""
    # ortools bundles a HiGHS of its own, which clashes with highspy's.
    if peer == "cpsat":
        variable, folder, packages = "MKB_CPSAT_PYTHON", "cpsat", ["ortools"]
    else:
        variable, folder, packages = "MKB_PYTHON", "mip", ["highspy", "pyscipopt", "scipy"]
    if ready := os.environ.get(variable):
        return ready
    home = ENVIRONMENTS / folder
    python, stamp = home / "bin" / "python", home / "installed"
    if not stamp.exists():
        print(f"installing {' and '.join(packages)} in {home}", file=sys.stderr)
        venv.create(home, clear=True, with_pip=True)
        install = [str(python), "-m", "pip", "install", "--quiet", *packages]
        subprocess.run(install, check=True, stdout=sys.stderr)
        stamp.touch()
    return str(python)


def solve(peer: str, problem: Problem, threads: int = 1, time_limit: float | None = None) -> Answer:
    """Solves `problem`, given in mkb's JSON form, with one of `NAMES`.

    Weights may have any sign, `"constraints"` lists sparse rows, and `"quantities"` lets items be taken more than once.
    HiGHS and SCIP also take `{"file": path}` for an LP or MPS file. The answer then has their word for the value.
    """
    if peer not in TITLES:
        raise ValueError(f"unknown solver {peer!r}: choose from {', '.join(NAMES)}")
    child = _child(peer, threads)
    assert child.stdin and child.stdout
    request = {"problem": problem, "threads": threads, "time_limit": time_limit}
    print(json.dumps(request), file=child.stdin, flush=True)
    reply = child.stdout.readline()
    if not reply:
        _child.cache_clear()
        raise RuntimeError(f"{TITLES[peer]} ended with status {child.wait()}")
    return Answer(**json.loads(reply))


@functools.cache
def _child(peer: str, threads: int) -> "subprocess.Popen[str]":
    """One child for each thread count, because HiGHS sizes its scheduler once."""
    command = [interpreter(peer), __file__, peer, "--serve"]
    child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    atexit.register(child.terminate)
    return child


def _rows(problem: Problem) -> Iterator[tuple[list[int], list[Any], Any, Any]]:
    """Each row's items, their weights, and its lower and upper limit, which may be infinite."""
    for row in problem.get("constraints", []):
        yield row["indices"], row["weights"], row.get("lower", -math.inf), row.get("upper", math.inf)
    for row, capacity in zip(problem.get("weights", []), problem.get("capacities", []), strict=True):
        items = [item for item, weight in enumerate(row) if weight]
        yield items, [row[item] for item in items], -math.inf, capacity


def _quantities(problem: Problem) -> list[int]:
    return list(problem.get("quantities", [1] * len(problem["profits"])))


def _answer(
    problem: Problem,
    status: str,
    bound: float,
    x: Sequence[float] | None,
    seconds: float,
    version: str,
) -> Answer:
    finite_bound = bound if math.isfinite(bound) and abs(bound) < 1e20 else None
    if x is None:
        return Answer(status, None, finite_bound, None, False, seconds, version)
    chosen = [round(share) for share in x]

    def total(items: Iterable[int], numbers: list[Any]) -> Any:
        return sum(number * chosen[item] for item, number in zip(items, numbers, strict=True))

    feasible = all(lower <= total(items, weights) <= upper for items, weights, lower, upper in _rows(problem))
    value = total(range(len(chosen)), problem["profits"])
    return Answer(status, value, finite_bound, chosen, feasible, seconds, version)


def _load_highs(highspy: Any, model: Any, problem: Problem) -> None:
    n = len(problem["profits"])
    model.addVars(n, [0.0] * n, [float(most) for most in _quantities(problem)])
    model.changeColsCost(n, list(range(n)), problem["profits"])
    model.changeColsIntegrality(n, list(range(n)), [highspy.HighsVarType.kInteger] * n)
    model.changeObjectiveSense(highspy.ObjSense.kMaximize)
    for items, weights, lower, upper in _rows(problem):
        model.addRow(lower, upper, len(items), items, weights)


def _highs(problem: Problem, threads: int, time_limit: float | None) -> Answer:
    highspy: Any = importlib.import_module("highspy")  # Its own type hints are partial.
    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", threads)
    model.setOptionValue("mip_rel_gap", 0.0)
    model.setOptionValue("mip_abs_gap", 0.0)
    if time_limit is not None:
        model.setOptionValue("time_limit", float(time_limit))
    if "file" not in problem:
        _load_highs(highspy, model, problem)
    elif model.readModel(problem["file"]) == highspy.HighsStatus.kError:
        raise ValueError(f"HiGHS cannot read {problem['file']}")
    start = time.perf_counter()
    model.run()
    seconds = time.perf_counter() - start
    status = {
        highspy.HighsModelStatus.kOptimal: "optimal",
        highspy.HighsModelStatus.kInfeasible: "no_solution",
    }.get(model.getModelStatus(), "stopped")
    found = model.getSolution()
    x = list(found.col_value) if found.value_valid else None
    bound = model.getInfo().mip_dual_bound
    if "file" in problem:
        value = None if x is None else round(model.getInfo().objective_function_value, 6)
        return Answer(status, value, bound, None, x is not None, seconds, model.version())
    return _answer(problem, status, bound, x, seconds, model.version())


def _scip(problem: Problem, threads: int, time_limit: float | None) -> Answer:
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.setParam("limits/gap", 0.0)
    if time_limit is not None:
        model.setParam("limits/time", time_limit)
    x = []
    if "file" in problem:
        model.readProblem(problem["file"])
    else:
        columns = zip(problem["profits"], _quantities(problem), strict=True)
        x = [model.addVar(vtype="B" if most == 1 else "I", ub=most, obj=profit) for profit, most in columns]
        model.setMaximize()
        for items, weights, lower, upper in _rows(problem):
            terms = (w * x[item] for item, w in zip(items, weights, strict=True))
            model.addCons(pyscipopt.ExprCons(pyscipopt.quicksum(terms), lower, upper))
    start = time.perf_counter()
    if threads > 1:
        model.setParam("parallel/minnthreads", threads)
        model.setParam("parallel/maxnthreads", threads)
        model.solveConcurrent()
    else:
        model.optimize()
    seconds = time.perf_counter() - start
    statuses = {"optimal": "optimal", "infeasible": "no_solution"}
    status = statuses.get(model.getStatus(), "stopped")
    found = [model.getVal(item) for item in x] if model.getNSols() else None
    bound = model.getDualbound()
    if "file" in problem:
        value = None if found is None else round(model.getObjVal(), 6)
        return Answer(status, value, bound, None, found is not None, seconds, str(model.version()))
    return _answer(problem, status, bound, found, seconds, str(model.version()))


def _cpsat(problem: Problem, threads: int, time_limit: float | None) -> Answer:
    from ortools.sat.python import cp_model

    model, weighted_sum = cp_model.CpModel(), cp_model.LinearExpr.weighted_sum
    x = [model.new_int_var(0, most, "") for most in _quantities(problem)]
    model.maximize(weighted_sum(x, problem["profits"]))
    for items, weights, lower, upper in _rows(problem):
        limits = max(lower, cp_model.INT_MIN), min(upper, cp_model.INT_MAX)
        model.add_linear_constraint(weighted_sum([x[item] for item in items], weights), *limits)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = threads
    solver.parameters.relative_gap_limit = 0.0
    solver.parameters.absolute_gap_limit = 0.0
    if time_limit is not None:
        solver.parameters.max_time_in_seconds = time_limit
    start = time.perf_counter()
    result = solver.solve(model)
    seconds = time.perf_counter() - start
    if result == cp_model.MODEL_INVALID:
        raise ValueError(f"CP-SAT refused the model: {model.validate()}")
    statuses = {cp_model.OPTIMAL: "optimal", cp_model.INFEASIBLE: "no_solution"}
    solved = result in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    found = [solver.value(item) for item in x] if solved else None
    bound = solver.best_objective_bound if solved else math.inf
    status = statuses.get(result, "stopped")
    return _answer(problem, status, bound, found, seconds, importlib.metadata.version("ortools"))


SOLVERS: dict[str, Callable[[Problem, int, float | None], Answer]] = {
    "highs": _highs,
    "scip": _scip,
    "cpsat": _cpsat,
}


def _serve(peer: str) -> None:
    """Answers one request a line. Whatever the solver prints goes to standard error."""
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    for line in sys.stdin:
        asked = json.loads(line)
        answer = SOLVERS[peer](asked["problem"], asked["threads"], asked["time_limit"])
        print(json.dumps(dataclasses.asdict(answer)), file=replies, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="Solve JSON problems with a peer.")
    parser.add_argument("peer", choices=NAMES)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--time-limit", type=float)
    parser.add_argument("--serve", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.serve:
        _serve(arguments.peer)
    for file in arguments.files:
        problem = json.loads(file.read_text())
        answer = solve(arguments.peer, problem, arguments.threads, arguments.time_limit)
        print(json.dumps(dataclasses.asdict(answer)))


if __name__ == "__main__":
    main()
