"""Measures `mkb bounds` on large problems: time, peak memory, and how well a time limit holds.

python3 benches/scale.py [dense] [sparse]
"""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import command
import models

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
    times = [result["seconds"], *(command.answer("bounds", file)["seconds"] for _ in range(2))]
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
    for file in sorted((command.data() / "gk").glob("*.dat"))[1::3]:
        yield line(file.stem, file)


def sparse_model(non_zeros: int) -> str:
    """Rows of five items, a quarter of which also pay back, and twice as many items as rows."""
    draw, items = random.Random(non_zeros), 2 * non_zeros // 5
    rows: list[models.Row] = []
    for _ in range(non_zeros // 5):
        weights = [draw.randint(1, 100) for _ in range(5)]
        weights[0] *= draw.choice([1, 1, 1, -1])
        terms = zip(draw.sample(range(items), 5), map(str, weights), strict=True)
        rows.append((terms, "<=", str(sum(map(abs, weights)) // 2)))
    return models.lp_text("Maximize", [str(draw.randint(1, 100)) for _ in range(items)], rows)


def sparse_line(non_zeros: int) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        file, times = Path(folder) / "sparse.lp", []
        file.write_text(sparse_model(non_zeros))
        for _ in range(3):
            start = time.perf_counter()
            result, peak = with_peak_memory("bounds", file)
            times.append(time.perf_counter() - start)
    sizes = (non_zeros, result["items"], result["constraints"], command.width(result))
    gap = 100 * (1 - result["value"] / result["upper_bound"])
    return [*(f"{size:,}" for size in sizes), f"{gap:.2g}", f"{statistics.median(times):.2f}", f"{peak:.0f}"]


if __name__ == "__main__":
    tables = sys.argv[1:] or ["dense", "sparse"]
    if "dense" in tables:
        header = ["instance", "n", "m", "width", "gap %", "seconds", "peak MiB", "ms past a limit"]
        command.print_table(header, lines())
    if "sparse" in tables:
        header = ["non-zeros", "n", "m", "width", "gap %", "seconds with reading", "peak MiB"]
        command.print_table(header, map(sparse_line, [10**4, 10**5, 10**6]))
