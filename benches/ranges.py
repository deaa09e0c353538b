"""Measures the width of the range: at the default budget, and against time.

python3 benches/ranges.py [--svg FILE]
"""

import argparse
import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import mean
from typing import Any

import command

PAPER = ["--phases", "glover,continuous,integer"]
LP = ["--phases", "lp"]
HEURISTIC = ["--phases", "glover"]  # Without a cutoff the heuristic runs first.
BUDGETS_MS = [2, 10, 200]

Point = tuple[float, float]  # milliseconds, width


def run(flags: Sequence[object], given_value: bool) -> list[list[Any]]:
    """The answers on each of Chu and Beasley's classes."""

    def one(instance: command.Instance) -> Any:
        cutoff = ["--cutoff", instance.value] if given_value else []
        result = command.answer("bounds", *instance.arguments(), *cutoff, *flags)
        return {**result, "best_known": float(instance.value)}

    return [[one(instance) for instance in command.chu_beasley(name)] for name in command.CLASSES]


def point(classes: list[list[Any]]) -> Point:
    results = [result for results in classes for result in results]
    return 1000 * mean(result["seconds"] for result in results), mean(map(command.width, results))


def widths(label: str, classes: list[list[Any]]) -> list[str]:
    milliseconds, width = point(classes)
    by_class = (f"{mean(map(command.width, results)):.1f}" for results in classes)
    return [label, *by_class, f"**{width:.2f}**", f"{milliseconds:.2g}"]


def shortfalls(label: str, classes: list[list[Any]]) -> list[str]:
    means = [mean(100 * (1 - r["value"] / r["best_known"]) for r in results) for results in classes]
    return [
        label,
        *(f"{x:.3f}" for x in means),
        f"**{mean(means):.3f}**",
        f"{point(classes)[0]:.2g}",
    ]


def small_families() -> Iterator[list[str]]:
    def line(label: str, results: list[Any]) -> list[str]:
        exact = f"{sum(result['exact'] for result in results)} of {len(results)}"
        milliseconds, width = point([results])
        return [label, f"{width:.2f}", exact, f"{milliseconds:.2g}"]

    yield line("classics", [command.answer("bounds", *each.arguments()) for each in command.classics()])
    shares = [(0.2, 0.6), (0.2, 0.2), (0.6, 0.2)]
    cases = [(m, alpha, beta) for m in (2, 5, 10) for alpha, beta in shares] * 5
    for items in (100, 250, 500):
        size = ["generate", "--family", "table2", "--items", items]
        problems = (
            command.text(*size, "--constraints", m, "--alpha", alpha, "--beta", beta, "--seed", items + seed)
            for seed, (m, alpha, beta) in enumerate(cases)
        )
        yield line(f"Table II, n = {items}", [command.answer("bounds", "-", given=each) for each in problems])


def plot(series: dict[str, list[Point]]) -> str:
    """Width against time on a logarithmic axis, as SVG."""

    def x(milliseconds: float) -> str:
        return f"{60 + (math.log10(milliseconds) + 2) * 115:.1f}"

    def y(width: float) -> str:
        return f"{300 - width * 35:.1f}"

    parts = ['<rect width="660" height="350" fill="white"/>']
    for width in range(9):
        parts.append(f'<path d="M60 {y(width)}H635" stroke="#ddd"/>')
        parts.append(f'<text x="52" y="{y(width)}" dy="4" text-anchor="end">{width}</text>')
    for tick in (0.01, 0.1, 1, 10, 100, 1000):
        parts.append(f'<text x="{x(tick)}" y="318" text-anchor="middle">{tick:g}</text>')
    parts.append('<text x="348" y="340" text-anchor="middle">mean milliseconds</text>')
    parts.append('<text transform="translate(22 160) rotate(-90)" text-anchor="middle">mean width</text>')
    colours = ["#777", "#009e73", "#0072b2", "#d55e00"]
    for place, (colour, (label, points)) in enumerate(zip(colours, series.items(), strict=True)):
        path = " ".join(f"{x(time)},{y(width)}" for time, width in points)
        parts.append(f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts += [f'<circle cx="{x(time)}" cy="{y(width)}" r="4" fill="{colour}"/>' for time, width in points]
        parts.append(f'<text x="70" y="{222 + place * 17.5}" fill="{colour}">● {label}</text>')
    opening = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 660 350" font-family="sans-serif" font-size="13">'
    return "\n".join([opening, *parts, "</svg>\n"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--svg", type=Path, help="also plot width against time")
    options = parser.parse_args()
    command.print_table(["family", "mean width", "proven exact", "mean ms"], small_families())
    paper, lp, given, alone = run(PAPER, True), run(LP, True), run([], True), run([], False)
    lines = [
        widths("the paper's three phases, given z", paper),
        widths("LP phase, given z", lp),
        widths("`mkb_bounds`, given z", given),
        widths("`mkb_bounds`, given nothing", alone),
        shortfalls("its incumbent, % under the best known", alone),
        shortfalls("the same for `mkb_heuristic`", run(HEURISTIC, False)),
    ]
    command.print_table(["m.n", *command.CLASSES, "all", "mean ms"], lines)
    if options.svg:
        series = {"the paper's three phases, given z": [point(paper)], "LP phase, given z": [point(lp)]}
        for label, given_value, default in (("z", True, given), ("nothing", False, alone)):
            limited = [run(["--work-limit", budget * 10**6], given_value) for budget in BUDGETS_MS]
            series[f"mkb_bounds, given {label}"] = sorted(map(point, [default, *limited]))
        options.svg.write_text(plot(series))


if __name__ == "__main__":
    main()
