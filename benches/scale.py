"""Measures `mkb bounds` on large problems: time, peak memory, and how well a time limit holds.

python3 benches/scale.py
"""

import json
import os
import statistics
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import command

SIZES = [(10**4, 5), (10**5, 5), (10**6, 5), (2000, 10), (2000, 100), (2000, 1000)]
LIMITS = [0.005, 0.02, 0.1, 0.3]


def with_peak_memory(*arguments: object) -> tuple[Any, float]:
    """The answer, and the process's peak MiB, reading included."""
    with subprocess.Popen(
        [command.program(), *map(str, arguments), "--json"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as child:
        assert child.stdout
        result = json.load(child.stdout)
        return result, os.wait4(child.pid, 0)[2].ru_maxrss / 1024


def line(label: str, file: Path) -> list[str]:
    result, peak = with_peak_memory("bounds", file)
    times = [result["seconds"], *(command.answer("bounds", file)["seconds"] for _ in range(4))]
    late = max(command.answer("bounds", file, "--time-limit", limit)["seconds"] - limit for limit in LIMITS)
    gap = 100 * (1 - result["value"] / result["upper_bound"])
    sizes = [f"{result['items']:,}", f"{result['constraints']:,}", f"{command.width(result):,}"]
    return [
        label,
        *sizes,
        f"{gap:.2g}",
        f"{statistics.median(times):.3f}",
        f"{peak:.0f}",
        f"{1000 * max(late, 0):.1f}",
    ]


def lines() -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "generated.json"
        for items, rows in SIZES:
            size = ["--items", str(items), "--constraints", str(rows)]
            with file.open("w") as out:
                subprocess.run(
                    [command.program(), "generate", "--family", "chu-beasley", *size], stdout=out, check=True
                )
            yield line("generated", file)
    for file in sorted((command.data() / "gk").glob("*.dat")):
        yield line(file.stem, file)


if __name__ == "__main__":
    command.print_table(
        ["instance", "n", "m", "width", "gap %", "seconds", "peak MiB", "ms past a limit"], lines()
    )
