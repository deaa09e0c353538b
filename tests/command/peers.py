"""Has HiGHS and PuLP read and write models, for peers.rs.

peers.py highs MODEL OUT.lp OUT.mps   prints the optimum
peers.py pulp PROBLEM.json OUT.lp OUT.mps
"""

import json
import sys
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


if __name__ == "__main__":
    {"highs": highs, "pulp": pulp_model}[sys.argv[1]](sys.argv[2], sys.argv[3:])
