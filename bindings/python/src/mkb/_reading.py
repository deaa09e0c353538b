"""The keywords of `Solver.read`, as `mkb_read_with` takes them."""

import os
from collections.abc import Iterable, Mapping


def reading_options(
    named: Mapping[str, object],
    switches: Mapping[str, bool],
    capacities: object,
    ignore: str | Iterable[str],
    columns: str | Iterable[str] | None,
) -> str:
    """A line for each option that is set."""
    entries = [
        *named.items(),
        *(("ignore", name) for name in ([ignore] if isinstance(ignore, str) else ignore)),
        ("columns", columns if columns is None or isinstance(columns, str) else ",".join(columns)),
        ("capacities", spelt_capacities(capacities)),
    ]
    lines = [f"{name}={' '.join(str(value).splitlines())}" for name, value in entries if value is not None]
    return "".join(f"{line}\n" for line in lines + [name for name, is_set in switches.items() if is_set])


def spelt_capacities(capacities: object) -> object:
    if isinstance(capacities, str | bytes | os.PathLike):
        return os.fsdecode(capacities)
    if hasattr(capacities, "items"):
        # The quotes keep a comma in a name from ending its entry.
        entries = (f"{name}={limit}".replace('"', '""') for name, limit in capacities.items())
        return ",".join(f'"{entry}"' for entry in entries)
    return ",".join(map(str, capacities)) if isinstance(capacities, Iterable) else capacities
