"""Has HiGHS and PuLP read and write models, for peers.rs.

peers.py highs MODEL OUT.lp OUT.mps   prints the optimum
peers.py pulp PROBLEM.json OUT.lp OUT.mps
peers.py decimals COUNT STEM          writes STEM0.lp, STEM0.mps, ... and prints each optimum
peers.py cuts MODEL                   prints SCIP's root cuts as JSON, each with its names, weights and two limits
"""

import json
import random
import sys
from decimal import Decimal
from pathlib import Path
from typing import Any, cast


def highs(model: str, outputs: list[str]) -> None:
    import highspy

    solver = cast(Any, highspy).Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    assert solver.readModel(model) == highspy.HighsStatus.kOk
    for output in outputs:
        assert solver.writeModel(output) != highspy.HighsStatus.kError
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    print(solver.getInfo().objective_function_value)


def pulp_model(problem: str, outputs: list[str]) -> None:
    import pulp

    data = json.loads(Path(problem).read_text(encoding="utf-8"))
    model = pulp.LpProblem("knapsack", pulp.LpMaximize)
    new_variable = getattr(model, "add_variable", pulp.LpVariable)
    items = [new_variable(f"x{item:03}", cat="Binary") for item in range(len(data["profits"]))]
    model += pulp.lpDot(data["profits"], items)
    for weights, capacity in zip(data["weights"], data["capacities"]):
        model += pulp.lpDot(weights, items) <= capacity
    model.writeLP(outputs[0])
    model.writeMPS(outputs[1])


def best_subset(profits: list[int], rows: list[list[int]], capacities: list[int]) -> tuple[int, list[int]]:
    """The optimum and what it uses of each row, by enumeration."""
    subsets = [(0, [0] * len(rows))]
    for item, profit in enumerate(profits):
        grown = (
            (value + profit, [load + row[item] for load, row in zip(used, rows)]) for value, used in subsets
        )
        subsets += [(value, used) for value, used in grown if all(map(int.__le__, used, capacities))]
    return max(subsets)


def decimals(count: str, stems: list[str]) -> None:
    """Models typed with one to four decimals, whose optimum fills the first row exactly."""
    import highspy

    for index in range(int(count)):
        draw = random.Random(index)
        items, unit = draw.randint(4, 9), 10 ** draw.randint(1, 4)
        largest = unit * draw.choice([1, 10, 1000])
        profits = [draw.randint(1, largest) for _ in range(items)]
        rows = [[draw.randint(1, largest) for _ in range(items)] for _ in range(draw.randint(1, 3))]
        capacities = [max(*row, sum(row) // 2) for row in rows]
        optimum, used = best_subset(profits, rows, capacities)
        capacities[0] = used[0]

        solver = cast(Any, highspy).Highs()
        solver.setOptionValue("output_flag", False)
        solver.changeObjectiveSense(highspy.ObjSense.kMaximize)
        for profit in profits:
            solver.addBinary(obj=profit / unit)
        for row, capacity in zip(rows, capacities):
            solver.addRow(
                -highspy.kHighsInf, capacity / unit, items, range(items), [weight / unit for weight in row]
            )
        for extension in ("lp", "mps"):
            assert solver.writeModel(f"{stems[0]}{index}.{extension}") != highspy.HighsStatus.kError
        print(Decimal(optimum) / unit)


def cuts(model: str, _: list[str]) -> None:
    """Without presolve and symmetry handling, the cuts hold for the model as it is written."""
    import pyscipopt

    found = {}

    class Watcher(pyscipopt.Eventhdlr):
        def eventinit(self):
            self.model.catchEvent(pyscipopt.SCIP_EVENTTYPE.ROWADDEDLP, self)

        def eventexec(self, event):
            row = event.getRow()
            if row.isRemovable() and not row.isLocal():
                names = [column.getVar().name.removeprefix("t_") for column in row.getCols()]
                limits = [
                    None if abs(end) >= 1e20 else end - row.getConstant()
                    for end in (row.getLhs(), row.getRhs())
                ]
                found[row.name] = {"names": names, "weights": row.getVals(), "limits": limits}

    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.readProblem(model)
    solver.setPresolve(pyscipopt.SCIP_PARAMSETTING.OFF)
    solver.setHeuristics(pyscipopt.SCIP_PARAMSETTING.OFF)
    solver.setParams({"limits/nodes": 1, "misc/usesymmetry": 0})
    solver.includeEventhdlr(Watcher(), "cuts", "")
    solver.optimize()
    print(json.dumps(list(found.values())))


if __name__ == "__main__":
    {"highs": highs, "pulp": pulp_model, "decimals": decimals, "cuts": cuts}[sys.argv[1]](
        sys.argv[2], sys.argv[3:]
    )
