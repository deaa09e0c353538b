"""Each call of the solver, against brute force or a case worked out by hand."""

import copy
import gzip
import importlib.metadata
import math
import pickle
from pathlib import Path
from typing import Any

import mkb
import numpy as np
import pytest
from problems import correlated, feasible, general, hard, taken, tiny

# pandas has no types of its own.
pd = importlib.import_module("pandas")


@pytest.mark.parametrize("seed", range(20))
def test_agrees_with_brute_force(seed: int) -> None:
    profits, weights, capacities = correlated(10, 1 + seed % 4, seed)
    problem = profits // 200, weights, capacities
    solutions = feasible(problem)
    values = solutions @ problem[0]
    optima = solutions[values == values.max()]
    counts = optima.sum(axis=1)

    best = mkb.solve(*problem)
    assert (best.status, best.value, best.upper_bound, best.optimal) == (
        "ok",
        values.max(),
        values.max(),
        True,
    )
    assert taken(best) in optima.tolist()
    solver = mkb.Solver(*problem)
    phases = [solver.narrow(phase).range for phase in ("glover", "continuous", "integer", "lp")]
    for proven in (best.range, mkb.bounds(*problem).range, mkb.range_once(*problem), *phases):
        assert all(count in proven for count in counts)
    exact = mkb.bounds(*problem, exact=True)
    assert exact.range == best.range == (counts.min(), counts.max()) and exact.range_exact

    shared = {item: column[0] for item, column in enumerate(optima.T) if len(set(column)) == 1}
    assert solver.implied_fixings().fixed.items() <= shared.items()
    assert solver.exact_fixings() == mkb.Fixings("ok", shared)
    ranking = solver.best_solutions(5).solutions
    assert [solution.value for solution in ranking] == sorted(values, reverse=True)[:5]
    assert len({tuple(taken(solution)) for solution in ranking}) == 5
    assert all(problem[0] @ solution.x == solution.value for solution in ranking)


def test_a_range_unpacks_and_holds_what_lies_between_its_ends() -> None:
    lower, upper = counts = mkb.CountRange(2, 4)
    assert (lower, upper) == (2, 4) and [k for k in range(9) if k in counts] == [2, 3, 4]
    assert counts and not mkb.CountRange(1, 0)


def test_values_are_ints_unless_a_profit_has_a_fraction() -> None:
    assert repr(mkb.solve([1, 2], [0.1, 0.2], 0.3).value) == "3"
    solver = mkb.Solver([0.1, 0.2], [1, 1], 2)
    assert (solver.solve().value, solver.result().upper_bound) == (0.3, 0.3)
    assert [solution.value for solution in solver.best_solutions(9).solutions] == [0.3, 0.2, 0.1, 0]


def test_the_cutoff_the_wanted_solutions_and_the_restriction_choose_the_range() -> None:
    solver = mkb.Solver(*tiny(), cutoff=5, wanted="above_cutoff")
    assert solver.bounds().range == (1, 2)
    solver.set_cutoff(5.0, strict=True)
    assert solver.bounds().range == (2, 2)
    for fixings in ({0: 1}, [True, None, None], np.array([1, -1, -1])):
        solver.restrict(fixings)
        nothing = solver.solve()
        assert (nothing.status, nothing.x, nothing.value, nothing.upper_bound) == ("no_solution", *[None] * 3)
        assert not nothing.range and solver.result().status == "no_solution"
    solver.set_cutoff(None)
    solver.restrict(upper=1)
    assert taken(solver.solve()) == [1, 0, 0]


@pytest.mark.parametrize("kind", [np.int32, np.int64, np.float64])
def test_the_range_in_one_call(kind: type[Any]) -> None:
    profits, weights, capacities = (entries.astype(kind) for entries in tiny())
    assert mkb.range_once(profits, weights, capacities) == (2, 2)
    assert mkb.range_once(profits, weights, capacities, cutoff=5) == (1, 2)
    assert mkb.range_once(profits, weights, capacities, cutoff=5.5) == (2, 2)
    assert not mkb.range_once(profits, weights, capacities, fixings={0: 1}, cutoff=6)
    assert mkb.range_once(np.ones(12_000, kind), np.ones(12_000, kind), 9, cutoff=7) == (7, 9)


def test_a_general_model_is_solved_changed_and_read_back() -> None:
    solver = general()
    assert solver.result().x is None
    assert taken(solver.solve()) == [2, 2, 1]
    row = solver.row(1)
    assert (row.items.tolist(), row.weights.tolist(), row.lower, row.upper) == ([0, 2], [1, -1], 1, 1)
    assert solver.quantities().tolist() == [3, 4, 1] and solver.shape == (2, 3)
    with pytest.raises(ValueError, match="row 1"):
        solver.capacities()

    solver.set_row_limits(0, upper=5.5)
    assert (solver.row(0).lower, solver.row(0).upper, solver.solve().value) == (None, 5.5, 14)
    solver.set_profits([5, 0.5, 3])
    solver.set_row_limits(0, upper=6)
    assert solver.solve().value == 13.5
    solver.add_row([0.5, 0, 0], lower=2)
    assert (solver.row(2).weights.tolist(), solver.row(2).upper) == ([0.5], None)
    assert solver.solve().status == "no_solution"


def test_the_data_comes_back() -> None:
    for problem in (tiny(), tuple(entries / 4 for entries in tiny())):
        solver = mkb.Solver(*problem)
        for given, back in zip(problem, (solver.profits(), solver.weights(), solver.capacities())):
            assert back.dtype == given.dtype and np.array_equal(back, given)


def test_bounds_on_the_value() -> None:
    solver = mkb.Solver([6, 4], [[2, 2], [1, 1]], [3, 5])
    lp = solver.lp_relaxation()
    assert lp.multipliers is not None and lp.x is not None
    assert [lp.value, *lp.multipliers, *lp.x] == pytest.approx([8, 2, 0, 1, 0.5])
    assert solver.count_bound(1).value == pytest.approx(6)
    assert solver.surrogate_dual().value == solver.surrogate_dual2(0, 1).value == 6
    assert solver.surrogate_dual(kind="continuous", method="subgradient").value >= 8
    assert (solver.psi("at_most", 1).value, solver.psi("at_least", 2).value) == (6, -math.inf)
    solver.set_multipliers([0, 1])
    assert solver.psi("at_least", 2).value == 10
    solver.set_multipliers(None)
    assert solver.psi("at_least", 2).value == -math.inf


def test_an_incumbent_a_gap_or_a_target_end_the_search_early() -> None:
    solver = mkb.Solver(*tiny())
    solver.set_incumbent([True, False, False])
    assert solver.result().value == 5 and solver.heuristic().value == 6
    for early in (
        mkb.solve(*hard(), relative_gap=0.2),
        mkb.solve(*hard(), absolute_gap=20_000),
        mkb.solve(*hard(), target=1000),
        mkb.solve(*hard(), target=999.5),
    ):
        assert early.status == "ok" and not early.optimal and (early.value or 0) >= 1000


def test_a_copy_goes_its_own_way() -> None:
    solver = mkb.Solver(*tiny())
    solver.solve()
    for other in (solver.copy(), copy.copy(solver), copy.deepcopy(solver)):
        assert other.result().optimal
        other.set_profits([9, 1, 1])
        assert (other.solve().value, solver.solve().value) == (9, 6)
    with pytest.raises(TypeError, match="pickled"):
        pickle.dumps(solver)
    assert taken(pickle.loads(pickle.dumps(solver.result()))) == [0, 1, 1]


def test_files_are_read_and_proofs_written(tmp_path: Path) -> None:
    path = tmp_path / "modèle.lp"
    path.write_text("Minimize\n cost: 2 a + 3 b + 10\nSubject To\n one: a + b >= 1\nBinary\n a b\nEnd\n")
    solver = mkb.Solver.read(path, format="lp", time_limit=60)
    assert solver.solve().value == -2 and solver.objective(-2) == 12
    solver.write_proof(tmp_path / "proof")
    assert (tmp_path / "proof" / "CLAIMS.txt").is_file()
    solver.save_search(tmp_path / "search")
    other = mkb.Solver.read(path)
    other.resume_search(tmp_path / "search")
    assert other.statistic("optimal") == 1
    with pytest.raises(ValueError, match="cannot read"):
        mkb.Solver.read(path, packing_only=True)
    with pytest.raises(ValueError, match="no instance 1"):
        mkb.Solver.read(path, index=1)
    with pytest.raises(ValueError, match="zero byte"):
        mkb.Solver.read(f"{path}\0.txt")
    with pytest.raises(OSError, match="missing"):
        mkb.Solver.read(tmp_path / "missing.lp")


def test_reading_takes_the_flags_of_the_command(tmp_path: Path) -> None:
    path = tmp_path / "players.csv.gz"
    path.write_bytes(gzip.compress(b'Name,Points,"Pay, net",Risk\nA,10,6,1\nB,7,4,1\nC,6,4,0\n'))
    with pytest.raises(ValueError, match="--profit"):
        mkb.Solver.read(path)
    with pytest.raises(ValueError, match="--ignore Risk"):
        mkb.Solver.read(path, profit="Points", capacities={"Pay, net": 8})
    assert mkb.Solver.read(path, profit="Points", capacities=[8, 1]).solve().value == 13
    assert mkb.Solver.read(path, profit="Points", capacities=6, ignore=["Risk"]).solve().value == 10
    solver = mkb.Solver.read(path, profit="Points", capacities="Risk>=1", ignore="Pay, net", minimise=True)
    assert solver.solve().value == -7
    (tmp_path / "list").write_text("6 10\n4 7\n4 6\n")
    assert mkb.Solver.read(tmp_path / "list", columns=["weight", "profit"], capacities=8).solve().value == 13


def test_a_workbook_is_read_or_refused_as_the_command_does(tmp_path: Path) -> None:
    frame = pd.DataFrame({"Project": ["A", "B", "C"], "NPV": [10, 7, 6], "Cost": [6, 4, 4]})
    frame.to_excel(tmp_path / "plan.xlsx", sheet_name="Plan")
    assert mkb.Solver.read(tmp_path / "plan.xlsx", sheet="Plan", capacities=8).solve().value == 13
    frame.assign(Cost=["=2*3", "=4", "=4"]).to_excel(tmp_path / "plan.xlsx")
    with pytest.raises(ValueError, match="cell D2: the formula"):
        mkb.Solver.read(tmp_path / "plan.xlsx", capacities={"Cost": 8})


def test_a_frame_is_read_by_its_labels() -> None:
    frame = pd.DataFrame({"v": [12, 7, 9], "a": [5, 3, 4], "b": [1, 6, 2], "c": [2, 2, 9]})
    for items in [frame, frame.set_axis(["x", "y", "z"])]:
        weights, limits = items[["a", "b", "c"]], pd.Series({"c": 11, "a": 9, "b": 7})
        for turned in [weights, weights.T, weights.iloc[::-1]]:
            assert taken(mkb.solve(items.v, turned, [9, 7, 11])) == [1, 0, 1]
            assert taken(mkb.solve(items.v, turned, limits)) == [1, 0, 1]
        assert taken(mkb.solve(items.v, items[["a", "b"]], pd.Series({"b": 7, "a": 8}))) == [1, 1, 0]
        assert taken(mkb.solve(items.v, items.a.iloc[::-1], 4)) == [0, 0, 1]
        with pytest.raises(ValueError, match="square frame"):
            mkb.solve([12, 7, 9], weights, [9, 7, 11])
        with pytest.raises(ValueError, match="do not match"):
            mkb.solve(items.v, items[["a", "b"]], limits[["a", "c"]])
    assert mkb.solve(frame.v, pd.DataFrame(frame[["a", "b", "c"]].to_numpy().T), [9, 7, 11]).value == 21


def test_the_package_is_typed_and_has_the_version_of_its_library() -> None:
    assert mkb.__version__ == importlib.metadata.version("mkb")
    assert Path(mkb.__file__).with_name("py.typed").exists()
