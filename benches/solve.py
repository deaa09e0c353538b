"""Times `mkb solve`: beside general solvers, on whole classes, on two threads and on each kernel.

python3 benches/solve.py peers [--time-limit 150] [--threads 1]
python3 benches/solve.py classes [--time-limit 150] [--threads 1] [CLASS ...]
python3 benches/solve.py threads
python3 benches/solve.py limits
python3 benches/solve.py kernels
"""

import argparse
import json
import statistics
import sys
from collections.abc import Iterator
from pathlib import Path

import command
import peers
from command import Instance

REPEATS = 3


def seconds(instance: Instance, *flags: object, kernel: str = "") -> float | None:
    """The time to a proof in a fresh process, or None if it was stopped."""
    result = command.answer("solve", *instance.arguments(), *flags, variables={"MKB_KERNEL": kernel})
    print(f"{instance.name}: {result['status']} after {result['seconds']} s", file=sys.stderr)
    if result["status"] != "optimal":
        return None
    if float(result["value"]) != float(instance.value):
        raise SystemExit(f"{instance.name}: {result['value']} is not {instance.value}")
    return float(result["seconds"])


def median_seconds(instance: Instance, *flags: object, kernel: str = "") -> float:
    times = (seconds(instance, *flags, kernel=kernel) for _ in range(REPEATS))
    return statistics.median(time or float("inf") for time in times)


def every_tenth(*classes: str) -> list[Instance]:
    """One instance of each tightness."""
    return [instance for name in classes for instance in command.chu_beasley(name)[::10]]


def beside_peers(threads: int, limit: float) -> None:
    ratios: list[float] = []
    versions: dict[str, str] = {}

    def lines() -> Iterator[list[str]]:
        for instance in every_tenth("5.100", "10.100", "5.250"):
            problem = json.loads(command.text("export", *instance.arguments(), "--to", "json"))
            answers = [peers.solve(peer, problem, threads, limit) for peer in peers.NAMES]
            versions.update(
                {peers.TITLES[peer]: a.version for peer, a in zip(peers.NAMES, answers, strict=True)}
            )
            proofs = [a.seconds for a in answers if a.status == "optimal"]
            ours = median_seconds(instance, "--threads", threads, "--time-limit", limit)
            ratios.append(min(proofs, default=limit) / ours)
            theirs = [f"{a.seconds:.1f}" if a.status == "optimal" else f"> {limit:g}" for a in answers]
            yield [instance.name, *theirs, f"{ours:.4f}", f"{'' if proofs else '> '}{ratios[-1]:,.0f}"]

    command.print_table(["instance", *peers.TITLES.values(), "mkb", "best peer ÷ mkb"], lines())
    named = ", ".join(f"{title} {version}" for title, version in versions.items())
    print(f"Geometric mean: {statistics.geometric_mean(ratios):,.0f}. The peers are {named}.")


def whole_classes(names: list[str], threads: int, limit: float) -> None:
    def line(name: str) -> list[str]:
        members = command.classics() if name == "classic" else command.chu_beasley(name)
        times = [seconds(each, "--threads", threads, "--time-limit", limit) for each in members]
        proven = [time for time in times if time is not None] or [float("nan")]
        figures = (statistics.median(proven), statistics.mean(proven), max(proven))
        return [name, f"{len(times) - times.count(None)} of {len(times)}", *(f"{x:.3g}" for x in figures)]

    command.print_table(["class", "proven", "median s", "mean s", "longest s"], map(line, names))


def two_threads() -> None:
    def line(instance: Instance) -> list[str]:
        # In turns, so that a slow spell of the machine hits both.
        pairs = [[seconds(instance, "--threads", count) or 0.0 for count in (1, 2)] for _ in range(3)]
        one, two = (statistics.median(times) for times in zip(*pairs, strict=True))
        return [instance.name, f"{one:.3f}", f"{two:.3f}", f"{one / two:.2f}"]

    pool = [
        *command.chu_beasley("5.500")[::3],
        *every_tenth("10.100", "30.100"),
        *every_tenth("10.250")[1:],
    ]
    long_ones = [instance for instance in pool if (seconds(instance) or 0.0) > 0.1]
    lines = list(map(line, long_ones))
    command.print_table(["instance", "1 thread s", "2 threads s", "ratio"], lines)
    print(f"Geometric mean: {statistics.geometric_mean(float(line[-1]) for line in lines):.2f}")


def overruns() -> None:
    def line(threads: int) -> list[str]:
        late = []
        for name in command.CLASSES:
            for instance in command.chu_beasley(name):
                limit = 0.005 * (1 + instance.index % 10)
                flags = ["--threads", threads, "--time-limit", limit]
                result = command.answer("solve", *instance.arguments(), *flags)
                if result["status"] == "stopped":
                    late.append(1000 * (result["seconds"] - limit))
        return [str(threads), str(len(late)), f"{statistics.median(late):.2f}", f"{max(late):.1f}"]

    command.print_table(["threads", "stopped", "median ms late", "worst ms late"], map(line, (1, 2)))


def each_kernel() -> None:
    flags = Path("/proc/cpuinfo").read_text().split()
    needs = {"portable": "processor", "avx2": "avx2", "avx512": "avx512vl"}
    kernels = [kernel for kernel, flag in needs.items() if flag in flags]

    def line(name: str) -> list[str]:
        times = [
            [median_seconds(each, kernel=kernel) for kernel in kernels] for each in every_tenth(name)[1:]
        ]
        means = [statistics.geometric_mean(column) for column in zip(*times, strict=True)]
        return [name, *(f"{mean * 1000:.1f} ms ({means[0] / mean:.1f}×)" for mean in means)]

    command.print_table(["class", *kernels], map(line, ["5.250", "10.100", "30.100"]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("table", choices=["peers", "classes", "threads", "limits", "kernels"])
    parser.add_argument(
        "classes", nargs="*", default=["classic", "5.100", "5.250", "5.500", "10.100", "30.100"]
    )
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--time-limit", type=float, default=150)
    options = parser.parse_intermixed_args()
    if options.table == "peers":
        beside_peers(options.threads, options.time_limit)
    elif options.table == "classes":
        whole_classes(options.classes, options.threads, options.time_limit)
    elif options.table == "threads":
        two_threads()
    elif options.table == "limits":
        overruns()
    else:
        each_kernel()


if __name__ == "__main__":
    main()
