"""What has been released stays: a line of tests/compatibility/python.txt may never go or change."""

import inspect
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import mkb
from mkb._solver import Options

HERE = Path(__file__).resolve().parent


def calls(name: str, function: Any) -> Iterator[str]:
    """Each list of positional arguments that a call may give, and each keyword."""
    given = inspect.signature(function).parameters.values()
    parameters = [one.replace(annotation=one.empty) for one in given if one.name != "self"]
    positional = [one for one in parameters if one.kind == one.POSITIONAL_OR_KEYWORD]
    for length in range(sum(one.default is one.empty for one in positional), len(positional) + 1):
        yield f"{name}({', '.join(map(str, positional[:length]))})"
    yield from (f"{name}(*, {one})" for one in parameters if one.kind in (one.KEYWORD_ONLY, one.VAR_KEYWORD))


def surface() -> Iterator[str]:
    yield from (f"option {name}" for name in Options.__annotations__)
    for name in mkb.__all__:
        thing = getattr(mkb, name)
        if thing is mkb.Solver or inspect.isfunction(thing):
            yield from calls(name, thing)
        if thing is mkb.Solver:
            for member, value in inspect.getmembers(thing):
                if not member.startswith("_"):
                    yield from calls(f"Solver.{member}", value) if callable(value) else [f"Solver.{member}"]
        elif inspect.isclass(thing):
            yield from (f"{name}.{field}" for field in thing.__annotations__)


def test_every_recorded_name_and_argument_stays() -> None:
    # The tests of an installed package run from a copy, with the record beside them.
    record = next(HERE.glob("python.txt"), None) or HERE.parents[2] / "tests/compatibility/python.txt"
    recorded = set(record.read_text().splitlines())
    assert len(recorded) > 100 and not recorded - set(surface())
