"""What the caller tells a solver: which solutions are wanted, and when a call should end."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._declarations import MKB_MINUS_ONE, MKB_UNFIXED, MKB_WANT_ABOVE_CUTOFF, MKB_WANT_OPTIMAL
from ._library import check, lib
from ._numbers import INT32_MAX, INT64_MAX, Number, Numbers, int32, int32_vector, is_real, number, vector
from ._problem import Problem

T = TypeVar("T")
Wanted = Literal["optimal", "above_cutoff"]
GivenFixings = Mapping[int, int] | Sequence[int | None] | NDArray[Any]


def choose(name: str, choice: str, **options: T) -> T:
    if choice not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, and is {choice!r}")
    return options[choice]


def encoded_fixings(fixings: GivenFixings | None, n: int) -> NDArray[np.int32]:
    if fixings is None:
        return np.full(n, MKB_UNFIXED, np.int32)
    if isinstance(fixings, np.ndarray) and fixings.dtype.kind != "O":
        return int32_vector("fixings", fixings, n)
    if not isinstance(fixings, Mapping):
        return int32_vector("fixings", [MKB_UNFIXED if entry is None else entry for entry in fixings], n)
    entries: list[object] = [MKB_UNFIXED] * n
    for item, quantity in fixings.items():
        if not 0 <= int32("a fixed item", item) < n:
            raise ValueError(f"fixings names item {item}, but the problem has {n} items")
        entries[item] = MKB_MINUS_ONE if number(f"fixings[{item}]", quantity) == -1 else quantity
    return int32_vector("fixings", entries, n)


def limit(name: str, value: object) -> Number:
    """Refuses a negative limit: C would take it for none, where the caller may mean a past deadline."""
    amount = number(name, value)
    if not amount >= 0:
        raise ValueError(f"{name} must be 0 or more, and is {amount}")
    return amount


def whole_limit(name: str, value: object) -> int:
    amount = limit(name, value)
    return -1 if amount > INT64_MAX else int(amount)


def optional_function(name: str, function: T) -> T:
    if function is not None and not callable(function):
        raise TypeError(f"{name} must be a function or None, and is {function!r}")
    return function


class Settings(Problem):
    def set_incumbent(self, x: Numbers) -> None:
        """Offers a solution, which must keep every row. Continuous items get the best values that the rest allow."""
        given = vector("x", x, self._handle.n)
        entries = int32_vector("x", np.where(self.items().continuous, 0, given) if is_real(given) else given)
        check(lib.mkb_set_incumbent(self._handle, entries.ctypes.data, len(entries)))

    def set_cutoff(self, value: float | None, *, strict: bool = False) -> None:
        """Wants only solutions worth at least `value` or, if `strict`, more. None is no cutoff."""
        cutoff = -math.inf if value is None else number("cutoff", value)
        # A float may be the caller's own sum, for whose rounding the library allows.
        if isinstance(cutoff, float) or isinstance(value, float | np.floating):
            check(lib.mkb_set_cutoff_f64(self._handle, cutoff, bool(strict)))
        else:
            check(lib.mkb_set_cutoff(self._handle, cutoff, bool(strict)))

    def set_wanted(self, wanted: Wanted) -> None:
        """Chooses "optimal", or "above_cutoff" for a caller with constraints that the solver lacks."""
        code = choose("wanted", wanted, optimal=MKB_WANT_OPTIMAL, above_cutoff=MKB_WANT_ABOVE_CUTOFF)
        check(lib.mkb_set_wanted(self._handle, code))

    def restrict(
        self, fixings: GivenFixings | None = None, *, lower: int | None = None, upper: int = INT32_MAX
    ) -> None:
        """Replaces the restriction: fixed items, and a window on the count.

        `fixings` maps items to quantities, or has an entry for each item, where None or -1 leaves it free.
        """
        handle = self._handle
        entries, most = encoded_fixings(fixings, handle.n), int32("upper", upper)
        least = -INT32_MAX - 1 if lower is None else int32("lower", lower)
        # To C, the pair of 0 and the greatest number allows negative counts too.
        most -= (least, most) == (0, INT32_MAX) and bool((self.items().lower < 0).any())
        check(lib.mkb_restrict(handle, entries.tobytes(), handle.n, least, most))

    def set_gap(self, *, absolute: float = 0, relative: float = 0) -> None:
        """Lets `solve` end once nothing can beat its solution by more than one of these."""
        check(lib.mkb_set_gap(self._handle, number("absolute", absolute), number("relative", relative)))

    def set_target(self, value: float | None) -> None:
        """Lets `solve` end at any solution worth at least `value`. None is no target."""
        target = math.inf if value is None else number("target", value)
        if isinstance(target, float) or isinstance(value, float | np.floating):
            check(lib.mkb_set_target_f64(self._handle, target))
        else:
            check(lib.mkb_set_target(self._handle, target))

    def set_multipliers(self, multipliers: Numbers | None) -> None:
        """Sets the weights that fold the rows into one. With None, the LP's duals do."""
        w = (
            np.zeros(0)
            if multipliers is None
            else vector("multipliers", multipliers, self.shape[0]).astype(float)
        )
        check(lib.mkb_set_multipliers(self._handle, w.ctypes.data if len(w) else None, len(w)))

    def set_limits(
        self,
        *,
        time_limit: float | None = None,
        work_limit: float | None = None,
        memory_limit: float | None = None,
        threads: int | None = None,
    ) -> None:
        """Sets those that are given, for each later call. `math.inf` is no limit.

        They are seconds, units of about a nanosecond, bytes, and threads, where 0 is one for each core.
        """
        # All are checked before any is set.
        changes: list[tuple[Callable[..., int], Number]] = []
        if threads is not None:
            changes.append((lib.mkb_set_threads, limit("threads", int32("threads", threads))))
        if time_limit is not None:
            changes.append((lib.mkb_set_time_limit, limit("time_limit", time_limit)))
        if work_limit is not None:
            changes.append((lib.mkb_set_work_limit, whole_limit("work_limit", work_limit)))
        if memory_limit is not None:
            changes.append((lib.mkb_set_memory_limit, whole_limit("memory_limit", memory_limit)))
        for function, value in changes:
            check(function(self._handle, value))

    def set_log(self, log: Callable[[str], object] | None) -> None:
        """Has calls run `log(line)`, such as `print`. What it raises ends the call, and is raised again."""
        self._handle.set_log(optional_function("log", log))

    def interrupt(self) -> None:
        """Stops the running call, or else the next one. Any thread may call it."""
        lib.mkb_interrupt(self._handle)
