"""Items with any bounds, continuous ones, and the choice of those that count."""

import math
from pathlib import Path
from typing import Any

import mkb
import pytest


def overtime(**options: Any) -> mkb.Solver:
    """The optimum is 12.75, at (-2, 3, 0.25)."""
    solver = mkb.Solver([-1, 4, -5], **options)
    solver.set_items(lower=[-2, 0, 0], upper=[3, math.inf, math.inf], continuous=[False, False, True])
    solver.add_row([1, 2, -2], upper=3.5)
    return solver


def test_answers_are_in_the_stated_numbers() -> None:
    solver = overtime()
    result = solver.solve()
    assert result.x is not None and (result.value, result.x.tolist()) == (12.75, [-2, 3, 0.25])
    assert solver.bounds().range == (1, 1)
    assert solver.items().upper.tolist() == [3, math.inf, math.inf]
    assert [one.value for one in solver.best_solutions(2).solutions] == [12.75, 11.75]
    solver.set_incumbent([0, 2, 0.25])
    solver.restrict({0: -1})
    assert solver.solve().value == 9.25


@pytest.mark.parametrize("counted", [[1], [False, True, False]])
def test_the_count_is_that_of_the_chosen_items(counted: Any) -> None:
    assert overtime(counted=counted).bounds().range == (3, 3)


def test_what_has_no_answer_is_refused_by_name() -> None:
    solver = overtime()
    with pytest.raises(ValueError, match="item 2 is continuous"):
        solver.set_counted([2])
    with pytest.raises(ValueError, match="speed"):
        solver.set_option("speed", 11)
    solver.set_profits([-1, 4, -3])
    with pytest.raises(mkb.UnboundedError, match="unbounded"):
        solver.solve()


def test_a_tolerance_widens_every_row() -> None:
    assert overtime(feasibility_tolerance=0.5).solve().value == 14


def test_a_bound_that_a_row_implies_follows_that_row(tmp_path: Path) -> None:
    file = tmp_path / "model.lp"
    file.write_text("Maximize\n 10 x\nSubject To\n 5 x <= 50\nGeneral\n x\nEnd\n")
    solver = mkb.Solver.read(file)
    assert solver.solve().value == 100
    solver.set_row_limits(0, upper=100)
    assert solver.solve().value == 200
