"""A host's nodes and total time with each hook, mkb's own time included.

MKB_DATA=... python3 benches/hosts/hooks.py enumeration classic 5.100 10.100/5
"""

import argparse
import statistics
import tempfile
from collections.abc import Sequence
from pathlib import Path

import harness

HOOKS = {
    "enumeration": ["none", "incumbent", "range", "root", "nodes", "bounds", "best"],
    "glpk_host": ["none", "root", "nodes"],
    "scip_host": ["none", "solution", "lp", "range", "all"],
}
LIMITS = {"enumeration": 200_000_000, "glpk_host": 10, "scip_host": 20}


def compare(program: Path, hooks: Sequence[str], groups: Sequence[str], limit: int) -> None:
    """A table of each hook against the first. `≥` marks totals with runs at the limit."""
    print("| instances | hook | nodes | seconds | gain in total | mean gain | wins |")
    print("|---|---|--:|--:|--:|--:|--:|")
    settings = program.with_name("scip.set")
    settings.write_text(f"limits/time = {limit}\n")
    for group in groups:
        chosen = harness.cases(group, program.parent)
        runs: dict[str, list[harness.Run]] = {hook: [] for hook in hooks}
        for case in chosen:
            for hook in hooks:
                more = [str(settings)] if program.name == "scip_host" else [case.number, str(limit)]
                runs[hook].append(harness.run([program, hook, case.file, *more], case))
        for hook, results in runs.items():
            print_row(f"`{group}` ({len(chosen)})", hook, results, runs[hooks[0]])
    print()


def print_row(title: str, hook: str, results: list[harness.Run], base: list[harness.Run]) -> None:
    stopped, base_stopped = (sum(not r.finished for r in rs) for rs in (results, base))
    mark, note = ("≥ ", f", {stopped} stopped") if stopped else ("", "")
    nodes, seconds = sum(r.nodes for r in results), sum(r.seconds for r in results)
    cells = [title, f"`{hook}`{note}", f"{mark}{nodes:,}", f"{mark}{seconds:.3f}"]
    if results is base or (stopped and base_stopped):
        cells += [""] * 3
    else:
        side = "≥ " if base_stopped else "≤ " if stopped else ""
        gains = [b.seconds / r.seconds for b, r in zip(base, results, strict=True)]
        total = sum(b.seconds for b in base) / seconds
        cells += [f"{side}{gain:.2f}" for gain in (total, statistics.geometric_mean(gains))]
        cells.append(str(sum(gain > 1 for gain in gains)))
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("host", choices=HOOKS)
    parser.add_argument("groups", nargs="+", help=harness.cases.__doc__)
    parser.add_argument("--hooks", nargs="+", help="each is compared with the first")
    parser.add_argument("--limit", type=int, help="nodes, or seconds for GLPK and SCIP")
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        program = harness.build(asked.host, Path(folder))
        hooks, limit = asked.hooks or HOOKS[asked.host], LIMITS[asked.host]
        compare(program, hooks, asked.groups, asked.limit or limit)


if __name__ == "__main__":
    main()
