"""Reads pandas' frames and series by their labels, without importing pandas."""

from typing import Any


def by_labels(profits: Any, weights: Any, capacities: Any) -> Any:
    """The weights with a row for each capacity and a column for each profit."""
    items, resources = labels(profits), labels(capacities)
    if not hasattr(weights, "iloc"):
        return weights
    if weights.ndim == 1:
        return weights.iloc[order("profits", list(weights.index), items)]
    rows, columns = list(weights.index), list(weights.columns)
    if has_a_row_for_each_item(rows, columns, items, resources, len(profits)):
        weights, rows, columns = weights.T, columns, rows
    return weights.iloc[order("capacities", rows, resources), order("profits", columns, items)]


def labels(data: Any) -> list[Any] | None:
    return list(data.index) if hasattr(data, "iloc") else None


def are_positions(names: list[Any]) -> bool:
    return names == list(range(len(names)))


def are_alike(own: list[Any], wanted: list[Any] | None) -> bool:
    return wanted is not None and len(own) == len(wanted) and set(own) == set(wanted)


def has_a_row_for_each_item(
    rows: list[Any], columns: list[Any], items: list[Any] | None, resources: list[Any] | None, count: int
) -> bool:
    if len(rows) != len(columns) or count == 1:
        return len(columns) != count and len(rows) == count
    if are_positions(rows) and are_positions(columns):
        return False
    # Names say more than the positions that pandas gives to whatever has none.
    for wanted, as_given, turned in [(resources, rows, columns), (items, columns, rows)]:
        if (
            wanted is not None
            and not are_positions(wanted)
            and are_alike(as_given, wanted) != are_alike(turned, wanted)
        ):
            return are_alike(turned, wanted)
    if are_alike(columns, items) != are_alike(rows, items):
        return are_alike(rows, items)
    if items is None and are_positions(columns):
        return False
    raise ValueError(
        "weights is a square frame whose labels do not show where the items are. Give the profits as a Series "
        "with the items' labels, or pass an array with a row for each capacity"
    )


def order(name: str, own: list[Any], wanted: list[Any] | None) -> list[int]:
    """Where each of the `wanted` labels stands among those of the weights."""
    if wanted is not None and own != wanted:
        if are_alike(own, wanted) and len(set(own)) == len(own):
            places = {label: place for place, label in enumerate(own)}
            return [places[label] for label in wanted]
        if not are_positions(own) and not are_positions(wanted):
            raise ValueError(
                f"the labels of the weights, {own[:5]}, do not match those of the {name}, {wanted[:5]}"
            )
    return list(range(len(own)))
