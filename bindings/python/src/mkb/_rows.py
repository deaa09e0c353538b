"""Matrices, dense or sparse, as the rows that the library takes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._numbers import INT64_MAX, INT64_MIN, Array, Number, array, double, number


@dataclass(frozen=True)
class SparseRows:
    """Row `i` has the entries from `starts[i]` to `starts[i + 1]`, in the order of their items."""

    shape: tuple[int, int]
    starts: list[int]
    items: NDArray[np.int32]
    weights: Array

    def __iter__(self) -> Iterator[tuple[NDArray[np.int32], Array]]:
        for start, end in zip(self.starts, self.starts[1:]):
            yield self.items[start:end], self.weights[start:end]


def matrix(name: str, values: Any, columns: int | None = None) -> Array | SparseRows:
    """A single row may come without the outer brackets."""
    if hasattr(values, "tocoo"):
        rows: Array | SparseRows = from_scipy(name, values)
    else:
        rows = array(name, values)
        if rows.ndim == 1:
            rows = rows.reshape((0, columns) if rows.size == 0 and columns else (1, rows.size))
    if len(rows.shape) != 2 or columns not in (None, rows.shape[1]):
        raise ValueError(f"{name} must have rows of {columns} entries, and has the shape {rows.shape}")
    return rows


def sparse(rows: Array | SparseRows) -> SparseRows:
    if isinstance(rows, SparseRows):
        return rows
    row, item = np.nonzero(rows)
    return from_sorted((rows.shape[0], rows.shape[1]), row, item, rows[row, item])


def from_sorted(shape: tuple[int, int], row: Array, item: Array, weights: Array) -> SparseRows:
    starts = np.searchsorted(row, np.arange(shape[0] + 1)).tolist()
    weights = np.require(weights, np.result_type(weights, np.int64), ["C", "A"])
    return SparseRows(shape, starts, item.astype(np.int32), weights)


def from_scipy(name: str, values: Any) -> SparseRows:
    """Entries in the same place add up. SciPy's own sum would change the caller's matrix, and can overflow."""
    given = values.tocoo()
    if len(given.shape) == 1:
        given = given.reshape((1, given.shape[0]))
    if len(given.shape) != 2:
        raise ValueError(f"{name} must have two dimensions, and has the shape {given.shape}")
    places, weights = given.row.astype(np.int64) * given.shape[1] + given.col, array(name, given.data)
    if (places[1:] <= places[:-1]).any():
        order = np.argsort(places, kind="stable")
        places, firsts = np.unique(places[order], return_index=True)
        weights = weights[order]
        if given.dtype == bool:
            weights = np.maximum.reduceat(weights, firsts)
        elif len(places) < len(weights):
            may_overflow = weights.dtype.kind == "i" and np.abs(weights, dtype=float).sum() > 2.0**62
            wide = object if may_overflow else np.result_type(weights, np.int64)
            weights = array(name, np.add.reduceat(weights.astype(wide), firsts))
    row, item = np.divmod(places, max(given.shape[1], 1))
    return from_sorted(given.shape, row, item, weights)


def limits(lower: object, upper: object) -> tuple[Number, Number]:
    """A row's limits, with infinities for none."""
    return (
        -math.inf if lower is None else number("lower", lower),
        math.inf if upper is None else number("upper", upper),
    )


def whole_limits(lower: Number, upper: Number) -> tuple[int, int] | None:
    """The limits for a call that takes integers, if it can."""
    lower, upper = INT64_MIN if lower == -math.inf else lower, INT64_MAX if upper == math.inf else upper
    return (lower, upper) if isinstance(lower, int) and isinstance(upper, int) else None


def real_limits(lower: Number, upper: Number) -> tuple[float, float]:
    return double("lower", lower), double("upper", upper)
