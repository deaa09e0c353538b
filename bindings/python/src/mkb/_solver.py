"""The solver: its life, and the calls that do work."""

from __future__ import annotations

import os
import weakref
from collections.abc import Callable, Iterable, Mapping
from ctypes import byref
from typing import TYPE_CHECKING, Literal, NoReturn, TypedDict

import numpy as np

from . import _declarations as c
from . import _getters as getters
from ._declarations import F64, I32
from ._handle import Handle, text
from ._library import lib
from ._numbers import Numbers, int32, number
from ._packing import Packing
from ._problem import new_handle
from ._reading import reading_options
from ._results import Fixings, Ranking, Result, Solution, ValueBound
from ._settings import Settings, Wanted, choose, optional_function

if TYPE_CHECKING:
    from typing import Self

    from typing_extensions import Unpack

Path = str | os.PathLike[str]
Kind = Literal["continuous", "integer"]
Phase = Literal["glover", "continuous", "integer", "lp", "search"]
Statistic = Literal[
    "range_exact",
    "optimal",
    "nodes",
    "pivots",
    "knapsacks",
    "work",
    "work_to_proof",
    "rounded_rows",
    "stopped_by_memory",
]


class Options(TypedDict, total=False):
    quantities: Numbers | None
    counted: Numbers | None
    feasibility_tolerance: float
    cutoff: float | None
    strict: bool
    wanted: Wanted
    absolute_gap: float
    relative_gap: float
    target: float | None
    time_limit: float | None
    work_limit: float | None
    memory_limit: float | None
    threads: int | None
    callback: Callable[[Solver], object] | None
    log: Callable[[str], object] | None


def kind_code(kind: Kind) -> int:
    return choose("kind", kind, continuous=c.MKB_CONTINUOUS, integer=c.MKB_INTEGER)


class Solver(Settings):
    """A problem, with all that is proven about it.

    It starts as a packing problem: `weights` has a row for each capacity and a column for each profit, and
    neither weights nor capacities are negative. `add_row` adds any other row.

    The options are `quantities`, `counted`, `feasibility_tolerance`, `cutoff`, `strict`, `wanted`,
    `absolute_gap`, `relative_gap`, `target`, `callback`, `log` and those of `set_limits`. Each does what the method that sets it does.

    A solver takes one call at a time, from any thread. Ctrl-C ends a call, and the solver keeps what it found.
    """

    def __init__(
        self,
        profits: Numbers,
        weights: Numbers | None = None,
        capacities: Numbers | None = None,
        **options: Unpack[Options],
    ) -> None:
        self._start(new_handle(Packing(profits, weights, capacities)), options)
        self._note_precision(profits, weights, capacities)

    @classmethod
    def read(
        cls,
        path: Path,
        *,
        index: int = 0,
        format: str | None = None,
        capacities: Path | Mapping[str, object] | Iterable[float] | float | None = None,
        sheet: str | int | None = None,
        instance: str | int | None = None,
        profit: str | None = None,
        ignore: str | Iterable[str] = (),
        columns: str | Iterable[str] | None = None,
        maximise: bool = False,
        minimise: bool = False,
        maximize: bool = False,
        minimize: bool = False,
        packing_only: bool = False,
        **options: Unpack[Options],
    ) -> Self:
        """A solver for one model of a file. The profits of a model that minimises are its negated costs.

        The keywords from `format` to `minimize` are the command's flags, so `sheet` and `instance` count from 1.
        A file that needs one of them is refused, and the error names it. `packing_only` refuses all but 0-1 packing
        problems.
        """
        settings = reading_options(
            {"sheet": sheet, "instance": instance, "profit": profit},
            {"maximise": maximise or maximize, "minimise": minimise or minimize},
            capacities,
            ignore,
            columns,
        )
        if settings and packing_only:
            raise TypeError("packing_only goes with no other reading option than format")
        if settings:
            function, setting = (
                lib.mkb_read_with,
                settings if format is None else f"{settings}format={format}",
            )
        else:
            function, setting = lib.mkb_read if packing_only else lib.mkb_read_model, format or ""
        handle = Handle(
            function, text("path", path), text("an option", setting) or None, int32("index", index)
        )
        return cls.__new__(cls)._start(handle, options)

    def _start(self, handle: Handle, options: Options) -> Self:
        for name in options.keys() - Options.__optional_keys__:
            raise TypeError(f"there is no option {name!r}; there are {', '.join(Options.__annotations__)}")
        self._open_handle = handle
        if (quantities := options.get("quantities")) is not None:
            self.set_quantities(quantities)
        if (counted := options.get("counted")) is not None:
            self.set_counted(counted)
        if "feasibility_tolerance" in options:
            self.set_option("feasibility_tolerance", options["feasibility_tolerance"])
        if "cutoff" in options:
            self.set_cutoff(options["cutoff"], strict=options.get("strict", False))
        if "wanted" in options:
            self.set_wanted(options["wanted"])
        if "absolute_gap" in options or "relative_gap" in options:
            self.set_gap(absolute=options.get("absolute_gap", 0), relative=options.get("relative_gap", 0))
        if "target" in options:
            self.set_target(options["target"])
        if "log" in options:
            self.set_log(options["log"])
        self.set_callback(options.get("callback"))
        self.set_limits(
            time_limit=options.get("time_limit"),
            work_limit=options.get("work_limit"),
            memory_limit=options.get("memory_limit"),
            threads=options.get("threads"),
        )
        return self

    def copy(self) -> Self:
        """An independent solver with the same state, but without the callback and the log."""
        return self.__new__(type(self))._start(Handle(lib.mkb_clone, self._handle), {})

    def close(self) -> None:
        """Frees the solver now, or as soon as a call that is running on it has ended."""
        self._open_handle = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def __copy__(self) -> Self:
        return self.copy()

    def __deepcopy__(self, _copies: object) -> Self:
        return self.copy()

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Solver cannot be pickled; send its data instead")

    def __repr__(self) -> str:
        if self._open_handle is None:
            return "<Solver, closed>"
        m, n = self.shape
        return f"<Solver of {n} items and {m} rows>"

    def set_callback(self, callback: Callable[[Solver], object] | None) -> None:
        """Has long calls run `callback(solver)` about every 50 ms, on the caller's thread.

        It may read results, and stops the call by returning true. What it raises is raised again by the call.
        """
        optional_function("callback", callback)
        solver = weakref.ref(self)
        self._handle.listeners.callback = callback and (lambda: (alive := solver()) and callback(alive))

    def bounds(self) -> Result:
        """The main call: narrows the range by all phases, with a default amount of work unless a limit is set."""
        return self._run(lib.mkb_bounds, None, None)

    def narrow(self, phase: Phase) -> Result:
        """Narrows the range by one phase. "lp" is for the nodes of a tree, and "search" makes it exact."""
        function = choose(
            "phase",
            phase,
            glover=lib.mkb_glover,
            continuous=lib.mkb_continuous_phase,
            integer=lib.mkb_integer_phase,
            lp=lib.mkb_lp_phase,
            search=lib.mkb_search_phase,
        )
        return self._run(function, None, None)

    def solve(self) -> Result:
        """With the status "ok", `x` is a proven optimum, or within a gap or a target that is set."""
        return self._run(lib.mkb_solve)

    def heuristic(self) -> Result:
        """Looks for a good solution, quickly and without proof."""
        return self._run(lib.mkb_heuristic)

    def best_solutions(self, k: int) -> Ranking:
        """The `k` best distinct solutions within the restriction that reach the cutoff, or all if fewer do."""
        handle, found = self._handle, I32()
        status = handle.work(lib.mkb_best_solutions, int32("k", k), byref(found))
        return Ranking(status, getters.ranked_solutions(handle)[: found.value])

    def implied_fixings(self) -> Fixings:
        """The items on which all wanted solutions are proven to agree, without a search."""
        return self._fixings(lib.mkb_implied_fixings)

    def exact_fixings(self) -> Fixings:
        """As `implied_fixings`, but it searches, and misses no item."""
        return self._fixings(lib.mkb_exact_fixings)

    def _fixings(self, function: Callable[..., int]) -> Fixings:
        out = np.full(self._handle.n, c.MKB_UNFIXED, np.int32)
        status = self._handle.work(function, out.ctypes.data, len(out), None)
        items = np.flatnonzero(out != c.MKB_UNFIXED)
        out[out == c.MKB_MINUS_ONE] = -1
        return Fixings(status, dict(zip(items.tolist(), out[items].tolist())))

    def lp_relaxation(self) -> ValueBound:
        """The LP within the restriction, with its duals and its solution."""
        (m, n), value = self.shape, F64()
        duals, x = np.zeros(m), np.zeros(n)
        status = self._handle.work(
            lib.mkb_lp_relaxation, byref(value), duals.ctypes.data, m, x.ctypes.data, n
        )
        return ValueBound(status, value.value, duals, x)

    def count_bound(self, count: int) -> ValueBound:
        """The LP's bound on the solutions of exactly `count` items."""
        value = F64()
        status = self._handle.work(lib.mkb_count_bound, int32("count", count), byref(value))
        return ValueBound(status, value.value)

    def surrogate_dual(
        self, *, kind: Kind = "integer", method: Literal["exact", "subgradient"] = "exact"
    ) -> ValueBound:
        """The least bound from one knapsack whose row is a weighted sum of all rows."""
        how = choose("method", method, exact=c.MKB_EXACT, subgradient=c.MKB_SUBGRADIENT)
        value, w = F64(), np.zeros(self.shape[0])
        outputs = byref(value), w.ctypes.data, len(w)
        status = self._handle.work(lib.mkb_surrogate_dual, kind_code(kind), how, *outputs)
        return ValueBound(status, value.value, w)

    def surrogate_dual2(
        self, row1: int, row2: int, *, kind: Kind = "integer", epsilon: float = 0
    ) -> ValueBound:
        """The same for two rows alone. `epsilon` ends the continuous bisection; 0 is the default."""
        value, w = F64(), np.zeros(2)
        inputs = int32("row1", row1), int32("row2", row2), kind_code(kind), number("epsilon", epsilon)
        status = self._handle.work(lib.mkb_surrogate_dual2, *inputs, byref(value), w.ctypes.data)
        return ValueBound(status, value.value, w)

    def psi(self, side: Literal["at_most", "at_least"], p: int, *, kind: Kind = "integer") -> ValueBound:
        """Fréville and Plateau's bound on the solutions with at most, or at least, `p` items."""
        which, value = choose("side", side, at_most=c.MKB_AT_MOST, at_least=c.MKB_AT_LEAST), F64()
        status = self._handle.work(lib.mkb_psi, which, kind_code(kind), int32("p", p), byref(value))
        return ValueBound(status, value.value)

    def write_proof(self, folder: Path) -> None:
        """Writes proofs of what is proven so far into a folder, for the checker VeriPB."""
        self._handle.work(lib.mkb_write_proof, text("folder", folder))

    def save_search(self, path: Path) -> None:
        """Saves what is found and proven, and where the search stands. The file is replaced in one step."""
        self._handle.work(lib.mkb_save_search, text("path", path))

    def resume_search(self, path: Path) -> None:
        """Takes in a saved search of the same model, restriction, cutoff and wanted solutions."""
        self._handle.work(lib.mkb_resume_search, text("path", path))

    def result(self) -> Result:
        """What is known so far, without further work. Its status is "no_solution" or "ok"."""
        return getters.result(self._handle, "ok")

    def ranked_solutions(self) -> list[Solution]:
        """Those of the last `best_solutions`, even if Ctrl-C ended it. A change of the problem discards them."""
        return getters.ranked_solutions(self._handle)

    def statistic(self, name: Statistic) -> int:
        """A figure by name. The counters run over the life of the solver."""
        return getters.statistic(self._handle, text("name", name))

    def _run(self, function: Callable[..., int], *arguments: object) -> Result:
        handle = self._handle
        return getters.result(handle, handle.work(function, *arguments))
