"""The caller's numbers as the types that the library takes. Whole numbers cross exactly, or are refused."""

import math
from collections.abc import Sequence
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, Protocol, SupportsFloat, TypeGuard

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
Number = int | float

INT32_MAX = 2**31 - 1
INT64_MIN, INT64_MAX = -(2**63), 2**63 - 1
# Doubles hold every whole number below this.
EXACT_DOUBLES = 2**53
INT32, INT64, FLOAT64 = np.dtype(np.int32), np.dtype(np.int64), np.dtype(np.float64)


class Sparse(Protocol):
    """Any of SciPy's sparse matrices and arrays."""

    def tocoo(self) -> Any: ...


Numbers = ArrayLike | Sequence[SupportsFloat] | Sequence[Sequence[SupportsFloat]] | Sparse


def number(name: str, value: object) -> Number:
    """An int if the value is whole and fits 64 bits, and else a float. NaN is left for the library."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, np.bool_):
        return int(value)
    if not isinstance(value, Real | Decimal):
        raise TypeError(f"{name} must be a real number, and is {value!r}")
    real: Any = value
    if real != real or abs(real) == math.inf:  # noqa: PLR0124 (`isnan` overflows on a huge int)
        return float(real)
    whole = int(real)
    if whole == real and INT64_MIN <= whole <= INT64_MAX:
        return whole
    if not isinstance(value, float | np.floating) and abs(whole) > INT64_MAX:
        raise ValueError(f"{name} does not fit 64 bits")
    return float(real)


def int32(name: str, value: object) -> int:
    """ctypes would wrap a larger number around."""
    if type(value) is int and abs(value) <= INT32_MAX:
        return value
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be an integer, and is {value!r}")
    if abs(int(value)) > INT32_MAX:
        raise ValueError(f"{name} does not fit 32 bits: {value}")
    return int(value)


def is_single(values: Any) -> bool:
    """Whether the numbers are of single precision, which has fewer true digits than the doubles that they become."""
    if type(values) is np.ndarray:
        return bool(values.dtype.char == "f")
    if isinstance(values, list | tuple):
        return any(map(is_single, values[:1]))
    kind = np.asarray(values).dtype if hasattr(values, "__array__") else getattr(values, "dtype", None)
    return bool(kind == np.float32)


def array(name: str, values: object) -> Array:
    """An array of int32, int64 or float64, in any shape and layout."""
    parts = values if isinstance(values, list | tuple) and values and hasattr(values[0], "__len__") else ()
    if any(isinstance(part, np.ma.MaskedArray) and np.ma.is_masked(part) for part in (values, *parts)):
        raise ValueError(f"{name} has masked entries; fill them first")
    if hasattr(values, "tocoo"):
        raise TypeError(f"{name} must be a dense array, and is sparse")
    try:
        given = np.asarray(values)
    except ValueError as error:
        raise ValueError(f"{name} is ragged: its rows differ in length") from error
    if given.size == 0:
        return np.zeros(given.shape, np.int64)
    if given.dtype in (np.int32, np.int64):
        return given
    if given.dtype.kind in "biu" and int(given.max()) <= INT64_MAX:
        return given.astype(np.int64)
    if given.dtype.kind == "f":
        doubles = given.astype(np.float64, copy=False)
        # NumPy rounds the large integers of a list that also holds a float.
        is_exact = isinstance(values, np.ndarray) and given.itemsize <= 8
        if is_exact or not (np.isfinite(doubles) & (np.abs(doubles) >= EXACT_DOUBLES)).any():
            return doubles
    elif given.dtype.kind not in "uO":
        raise TypeError(f"{name} must hold real numbers, and holds {given.dtype.name}")
    return from_objects(name, np.asarray(values, dtype=object))


def from_objects(name: str, objects: Array) -> Array:
    entries = [number(place(name, index), entry) for index, entry in np.ndenumerate(objects)]
    if all(isinstance(entry, int) for entry in entries):
        return np.array(entries, np.int64).reshape(objects.shape)
    return np.array([double(name, entry) for entry in entries]).reshape(objects.shape)


def place(name: str, index: Sequence[int]) -> str:
    return f"{name}[{', '.join(map(str, index))}]" if len(index) else name


def is_ready(values: object, kinds: tuple[np.dtype[Any], ...], length: int | None) -> TypeGuard[Array]:
    """Whether C can take a vector as it is. In a loop of small calls, converting costs more than solving."""
    if type(values) is not np.ndarray or values.dtype not in kinds or values.shape != (length,):
        return False
    flags = values.flags
    return bool(length) and flags.c_contiguous and flags.aligned


def vector(name: str, values: object, length: int | None = None) -> Array:
    """A contiguous array of int64 or float64."""
    if is_ready(values, (FLOAT64, INT64), length):
        return values
    entries = array(name, values)
    if entries.ndim != 1 or length not in (None, len(entries)):
        expected = "one dimension" if length is None else f"the shape ({length},)"
        raise ValueError(f"{name} must have {expected}, and has the shape {entries.shape}")
    return np.require(entries, np.float64 if is_real(entries) else np.int64, ["C", "A"])


def spread(name: str, values: object, length: int) -> Array:
    """A vector, for which one number may stand."""
    entries = array(name, values)
    entries = vector(name, np.full(length, entries.flat[0]) if entries.size == 1 else entries, length)
    require(name, entries, ~np.isnan(entries), "a number")
    return entries


def require(name: str, entries: Array, holds: Array, what: str) -> None:
    for index in np.flatnonzero(~holds)[:1]:
        raise ValueError(f"{place(name, [int(index)])} must be {what}, and is {entries[index]}")


def int32_vector(name: str, values: object, length: int | None = None) -> NDArray[np.int32]:
    if is_ready(values, (INT32,), length) and values[values.argmin()] >= -INT32_MAX:
        return values
    entries = vector(name, values, length)
    wrong = (entries != np.floor(entries)) | (entries > INT32_MAX) | (entries < -INT32_MAX)
    if wrong.any():
        index = int(wrong.argmax())
        raise ValueError(f"{name}[{index}] must be a whole number of 32 bits, and is {entries[index]}")
    return entries.astype(np.int32)


def is_real(entries: Array) -> bool:
    return entries.dtype.kind == "f"


def double(name: str, value: Number) -> float:
    if isinstance(value, int) and float(value) != value:
        raise ValueError(f"{name}: {value} stands beside numbers that need doubles, and no double holds it")
    return float(value)


def doubles(name: str, entries: Array) -> NDArray[np.float64]:
    if not is_real(entries):
        for large in entries[(entries > EXACT_DOUBLES) | (entries < -EXACT_DOUBLES)].tolist():
            double(name, large)
    return entries.astype(np.float64, copy=False)
