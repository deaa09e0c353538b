"""Bounds on variables that follow from the rows, in exact arithmetic."""

import math
from collections.abc import Iterator
from fractions import Fraction

from ._milp_model import Bound, Constraint, Model
from ._numbers import exact_value

Exact = int | Fraction
Entries = list[tuple[int, Exact]]

# The library bounds the sum of all widths, so a variable that is wider than this is worth tightening.
WIDE = 10_000


def tighten(model: Model) -> bool:
    """Tightens the wide variables in place. False if it finds that the model has no solution."""
    if has_empty_range(model) or any(row.lower == math.inf or row.upper == -math.inf for row in model.rows):
        return False
    wide = {item for item in range(len(model.costs)) if width(model, item) > WIDE}
    rows = [row for row in model.rows if wide and not wide.isdisjoint(row.items.tolist())]
    sides = [side for row in rows for side in with_upper_limits(row)]
    while wide:
        before = [(item, open_ends(model, item), width(model, item)) for item in wide]
        for entries, capacity in sides:
            tighten_by(model, entries, capacity)
        if has_empty_range(model):
            return False
        # Small steps could go on for as long as the variables are wide.
        if all(
            open_ends(model, item) == ends and 2 * width(model, item) >= old for item, ends, old in before
        ):
            break
        wide = {item for item in wide if width(model, item) > WIDE}
    return True


def has_empty_range(model: Model) -> bool:
    ranges = zip(model.lower, model.upper)
    return any(lower > upper or lower == math.inf or upper == -math.inf for lower, upper in ranges)


def with_upper_limits(row: Constraint) -> Iterator[tuple[Entries, Exact]]:
    entries = [(item, exact_value(weight)) for item, weight in zip(row.items.tolist(), row.weights.tolist())]
    for sign, limit in ((1, row.upper), (-1, row.lower)):
        if math.isfinite(limit):
            yield [(item, sign * weight) for item, weight in entries if weight], sign * exact_value(limit)


def open_ends(model: Model, item: int) -> int:
    return isinstance(model.lower[item], float) + isinstance(model.upper[item], float)


def width(model: Model, item: int) -> Bound:
    return math.inf if open_ends(model, item) else model.upper[item] - model.lower[item]


def tighten_by(model: Model, entries: Entries, capacity: Exact) -> None:
    """In a row with an upper limit, each variable has at most the room that the others leave at their least."""
    ends = [model.lower[item] if weight > 0 else model.upper[item] for item, weight in entries]
    least = [None if isinstance(end, float) else weight * end for (_, weight), end in zip(entries, ends)]
    unbounded, room = least.count(None), capacity - sum(use for use in least if use is not None)
    for (item, weight), use in zip(entries, least):
        if unbounded > (use is None) or model.lower[item] == model.upper[item]:
            continue
        if weight > 0:
            model.upper[item] = min(model.upper[item], (room + (use or 0)) // weight)
        else:
            model.lower[item] = max(model.lower[item], -((room + (use or 0)) // -weight))
