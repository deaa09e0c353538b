"""The half of a solver that holds the problem: making it, changing it and reading it back."""

import math
from collections.abc import Callable
from ctypes import byref

import numpy as np
from numpy.typing import NDArray

from ._declarations import F64, I32, I64, MKB_ERR_DATA
from ._getters import shape
from ._handle import Handle, text
from ._library import check, lib
from ._numbers import (
    INT64_MAX,
    INT64_MIN,
    Array,
    Number,
    Numbers,
    doubles,
    int32,
    int32_vector,
    is_real,
    is_single,
    number,
    spread,
    vector,
)
from ._packing import Packing
from ._results import Items, Row
from ._rows import limits, matrix, real_limits, sparse, whole_limits


def new_handle(problem: Packing) -> Handle:
    full = problem.in_full()
    if full is not None:
        functions = {"int32": lib.mkb_new_i32, "int64": lib.mkb_new, "float64": lib.mkb_new_f64}
        return Handle(functions[full.weights.dtype.name], *full.arguments())
    rows, profits = problem.by_rows(), problem.profits
    create = lib.mkb_new_f64 if is_real(profits) else lib.mkb_new
    handle = Handle(create, len(profits), 0, profits.ctypes.data, None, 1, 1, None)
    for (items, weights), capacity in zip(rows, problem.capacities.tolist()):
        add_row(handle, items, weights, *limits(None, capacity))
    return handle


def add_row(handle: Handle, items: NDArray[np.int32], weights: Array, lower: Number, upper: Number) -> None:
    whole = None if is_real(weights) else whole_limits(lower, upper)
    if whole is not None:
        check(lib.mkb_add_row(handle, len(items), items.ctypes.data, weights.ctypes.data, *whole))
    else:
        weights, ends = doubles("weights", weights), real_limits(lower, upper)
        check(lib.mkb_add_row_f64(handle, len(items), items.ctypes.data, weights.ctypes.data, *ends))


def copied(whole: Callable[..., int], real: Callable[..., int], length: int, *leading: object) -> Array:
    """An array of the problem: as integers if they hold it, and else as doubles."""
    out: Array = np.zeros(length, np.int64)
    status = whole(*leading, out.ctypes.data, length)
    if status == MKB_ERR_DATA:
        out = np.zeros(length)
        status = real(*leading, out.ctypes.data, length)
    check(status)
    return out


class Problem:
    """A change discards what was proven, and keeps the solutions that still fit. A refused one does nothing."""

    _open_handle: Handle | None = None

    @property
    def _handle(self) -> Handle:
        handle = self._open_handle
        if handle is None:
            raise ValueError("the solver is closed")
        return handle

    def add_row(
        self,
        weights: Numbers,
        *,
        items: Numbers | None = None,
        lower: float | None = None,
        upper: float | None = None,
    ) -> None:
        """Adds the row `lower <= weights @ x[items] <= upper`. Weights have any sign. `items` defaults to all."""
        if items is None:
            rows = sparse(matrix("weights", weights, self._handle.n))
            if rows.shape[0] != 1:
                raise ValueError(
                    f"weights must be one row of {rows.shape[1]}, and has the shape {rows.shape}"
                )
            named, entries = rows.items, rows.weights
        else:
            entries = vector("weights", weights)
            named = int32_vector("items", items, len(entries))
            if np.asarray(items).dtype == bool:
                raise TypeError("items must hold the numbers of items, and is a mask")
        add_row(self._handle, named, entries, *limits(lower, upper))
        self._note_precision(weights, lower, upper)

    def _note_precision(self, *given: object) -> None:
        if any(map(is_single, given)):
            self.set_option("single_precision", 1)

    def set_option(self, name: str, value: float) -> None:
        """Sets an option of the library by name, such as "feasibility_tolerance"."""
        check(lib.mkb_set_option(self._handle, text("name", name), number(name, value)))

    def set_items(
        self, *, lower: Numbers = 0, upper: Numbers = math.inf, continuous: Numbers = False
    ) -> None:
        """Gives the items their bounds and their kind. Each argument is a vector, or one value for all items.

        A continuous item has to be defined by an equation, or to share no row with another.
        """
        n = self._handle.n
        ends = [doubles(name, spread(name, end, n)) for name, end in (("lower", lower), ("upper", upper))]
        flags = (spread("continuous", continuous, n) != 0).astype(np.int32)
        check(lib.mkb_set_items(self._handle, ends[0].ctypes.data, ends[1].ctypes.data, flags.ctypes.data, n))
        self._note_precision(lower, upper)

    def set_counted(self, counted: Numbers | None) -> None:
        """Makes the count the sum of some items, given by their numbers or as a mask of booleans.

        With None, it is the sum of all whole-number items.
        """
        n = self._handle.n
        if counted is None or np.asarray(counted).dtype == bool:
            flags = np.zeros(0, np.int32) if counted is None else int32_vector("counted", counted, n)
        else:
            flags, named = np.zeros(n, np.int32), int32_vector("counted", counted)
            for item in named[(named < 0) | (named >= n)][:1]:
                raise ValueError(f"counted names item {item}, but the problem has {n} items")
            if len(named) == n and len(set(named.tolist())) < n and named.max() <= 1:
                raise ValueError("counted repeats items 0 and 1; a mask has to hold booleans")
            flags[named] = 1
        check(lib.mkb_set_counted(self._handle, flags.ctypes.data, len(flags)))

    def set_quantities(self, most: Numbers) -> None:
        """Lets item `j` be taken from 0 to `most[j]` times. Counts are then numbers of units."""
        entries = int32_vector("quantities", most, self._handle.n)
        check(lib.mkb_set_quantities(self._handle, entries.ctypes.data, len(entries)))

    def set_profits(self, profits: Numbers) -> None:
        """Replaces the profits. The restriction, the cutoff, the solutions and the LP's basis stay."""
        handle = self._handle
        entries = vector("profits", profits, handle.n)
        function = lib.mkb_set_profits_f64 if is_real(entries) else lib.mkb_set_profits
        # A small array is copied sooner than NumPy gives its address.
        check(function(handle, entries.tobytes(), handle.n))
        self._note_precision(profits)

    def set_row_limits(self, row: int, *, lower: float | None = None, upper: float | None = None) -> None:
        """Replaces both limits of a row. One that is not given is none."""
        ends = limits(lower, upper)
        whole = whole_limits(*ends)
        if whole is not None:
            check(lib.mkb_set_row_limits(self._handle, int32("row", row), *whole))
        else:
            check(lib.mkb_set_row_limits_f64(self._handle, int32("row", row), *real_limits(*ends)))
            self._note_precision(lower, upper)

    @property
    def shape(self) -> tuple[int, int]:
        """That of the weights: rows, then items."""
        return shape(self._handle)

    def profits(self) -> Array:
        """A copy, of integers if all are whole. The same goes for the weights and the capacities."""
        return copied(lib.mkb_profits, lib.mkb_profits_f64, self._handle.n, self._handle)

    def weights(self) -> Array:
        """The whole matrix, zeros included."""
        m, n = self.shape
        rows = [copied(lib.mkb_weights, lib.mkb_weights_f64, n, self._handle, row) for row in range(m)]
        return np.array(rows) if rows else np.zeros((0, n), np.int64)

    def capacities(self) -> Array:
        """It fails if a row has a lower limit or no upper one: `row` describes any row."""
        return copied(lib.mkb_capacities, lib.mkb_capacities_f64, self.shape[0], self._handle)

    def items(self) -> Items:
        """The bounds and the kind of each item, and which are counted."""
        n = self._handle.n
        lower, upper, continuous, counted = (
            np.zeros(n),
            np.zeros(n),
            np.zeros(n, np.int32),
            np.zeros(n, np.int32),
        )
        check(
            lib.mkb_items(self._handle, *(out.ctypes.data for out in (lower, upper, continuous, counted)), n)
        )
        return Items(lower, upper, continuous != 0, counted != 0)

    def quantities(self) -> NDArray[np.int64]:
        """How many times each item may be taken, by its bound or else by single rows. `items` describes any item."""
        most = np.zeros(self._handle.n, np.int32)
        check(lib.mkb_quantities(self._handle, most.ctypes.data, len(most)))
        return most.astype(np.int64)

    def row(self, row: int) -> Row:
        """The weights of a row that are not zero, and its limits."""
        handle, row, count = self._handle, int32("row", row), I32()
        check(lib.mkb_row_entries(handle, row, None, None, 0, byref(count)))
        items = np.zeros(count.value, np.int32)
        weights = copied(
            lambda *arguments: lib.mkb_row_entries(*arguments, None),
            lambda *arguments: lib.mkb_row_entries_f64(*arguments, None),
            len(items),
            *(handle, row, items.ctypes.data),
        )
        ends: list[I64] | list[F64] = [I64(), I64()]
        if lib.mkb_row_limits(handle, row, *map(byref, ends)) < 0:
            ends = [F64(), F64()]
            check(lib.mkb_row_limits_f64(handle, row, *map(byref, ends)))
        lower = None if ends[0].value in (INT64_MIN, -math.inf) else ends[0].value
        upper = None if ends[1].value in (INT64_MAX, math.inf) else ends[1].value
        return Row(items, weights, lower, upper)

    def objective(self, value: float) -> float:
        """The objective of the solver's file, in its own sense and with its constant, for a given value."""
        minimises, constant = I32(), F64()
        check(lib.mkb_objective(self._handle, byref(minimises), byref(constant)))
        return constant.value + (-value if minimises.value else value)
