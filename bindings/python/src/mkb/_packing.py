"""A packing problem as the caller gives it, checked and laid out for the library."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ._labels import by_labels
from ._numbers import Array, array, doubles, is_real, vector
from ._rows import SparseRows, matrix, sparse

# The limits of a matrix that the library takes in full.
MOST_FULL_ROWS, MOST_FULL_WEIGHTS = 1000, 10**8


@dataclass(frozen=True)
class FullArrays:
    """Three arrays of one type. The weights lie row by row, or column by column."""

    profits: Array
    weights: Array
    capacities: Array

    def arguments(self) -> tuple[int, ...]:
        """Those of `mkb_new`, valid while this object lives."""
        m, n = self.weights.shape
        strides = (max(n, 1), 1) if self.weights.flags.c_contiguous else (1, m)
        return n, m, self.profits.ctypes.data, self.weights.ctypes.data, *strides, self.capacities.ctypes.data


class Packing:
    def __init__(self, profits: object, weights: object, capacities: object) -> None:
        if (weights is None) != (capacities is None):
            raise TypeError("weights and capacities must be given together")
        self.profits = vector("profits", profits)
        weights = by_labels(profits, weights, capacities)
        limits = array("capacities", [] if capacities is None else capacities)
        self.capacities = vector("capacities", np.atleast_1d(limits))
        shape = (len(self.capacities), len(self.profits))
        is_empty = weights is None or (shape[0] == 0 and isinstance(weights, list | tuple) and not weights)
        self.weights = np.zeros(shape, np.int64) if is_empty else matrix("weights", weights, shape[1])
        if self.weights.shape != shape:
            raise ValueError(
                f"weights has {self.weights.shape[0]} rows, and capacities has {shape[0]} entries"
            )

    def in_full(self) -> FullArrays | None:
        """The arrays for one call, if the library takes the problem so."""
        weights = self.weights
        if (
            isinstance(weights, SparseRows)
            or len(weights) > MOST_FULL_ROWS
            or weights.size > MOST_FULL_WEIGHTS
        ):
            return None
        if np.isposinf(self.capacities).any():
            return None
        arrays = [self.profits, weights, self.capacities]
        kind: type[Any] = np.int64
        if any(map(is_real, arrays)):
            try:
                arrays, kind = [doubles("", entries) for entries in arrays], np.float64
            except ValueError:
                # Row by row, each array keeps a type of its own.
                return None
        elif weights.dtype == np.int32 and all((ends == ends.astype(np.int32)).all() for ends in arrays[::2]):
            kind = np.int32
        layout: Any = ["F" if weights.flags.f_contiguous else "C", "A"]
        return FullArrays(*(np.require(entries, kind, layout) for entries in arrays))

    def by_rows(self) -> SparseRows:
        """The rows to add one by one. `mkb_add_row` takes any sign, so negative numbers are refused here."""
        rows = sparse(self.weights)
        for entry in np.flatnonzero(rows.weights < 0)[:1]:
            item, row = rows.items[entry], np.searchsorted(rows.starts, entry, side="right") - 1
            raise ValueError(f"the weight of item {item} in row {row} is negative: {rows.weights[entry]}")
        for row in np.flatnonzero(self.capacities < 0)[:1]:
            raise ValueError(f"the capacity of row {row} is negative: {self.capacities[row]}")
        return rows
