"""The MPI program with 1 and 2 workers, and an estimate for many from its tasks' times.

MKB_DATA=... python3 benches/hosts/cluster.py 10.250-20
"""

import argparse
import collections
import heapq
import shutil
import tempfile
from pathlib import Path

import harness

MANY = (64, 1024)
# Under this many seconds, the work that is lost on split pieces outweighs the rest.
SHORTEST_PIECE = 0.02


def estimate(trace: Path, workers: int) -> float:
    """Seconds to run the traced tasks in their order, each once its parent has ended.

    Messages cost nothing, and each task takes as long as it did.
    """
    children = collections.defaultdict(list)
    for line in trace.read_text().splitlines():
        task, parent, seconds = line.split()
        children[int(parent)].append((int(task), float(seconds)))
    now, ready = 0.0, sorted(children[0])
    running: list[tuple[float, int]] = []
    while ready or running:
        while ready and len(running) < workers:
            number, duration = heapq.heappop(ready)
            heapq.heappush(running, (now + duration, number))
        now, ended = heapq.heappop(running)
        for child in children[ended]:
            heapq.heappush(ready, child)
    return now


def measure(case: harness.Case, folder: Path, repeats: int) -> None:
    program, file = harness.build("cluster", folder), shutil.copy(case.file, folder)
    trace = folder / "trace"

    def seconds(workers: int, *options: str) -> float:
        mpirun = [str(harness.CHECKOUT / "tests/hosts/mpirun"), str(workers + 1)]
        arguments = [file, "--instance", case.number, "--trace", trace, *options]
        return harness.run([*mpirun, program, *arguments], case).seconds

    def row(workers: int, kind: str, time: float) -> None:
        print(f"| {workers:,} | {kind} | {time:.2f} | {one / time:.2f} |", flush=True)

    pairs = [(seconds(1), seconds(2)) for _ in range(repeats)]
    one, two = map(min, zip(*pairs, strict=True))
    print("| workers | | seconds | speed-up |\n|--:|---|--:|--:|")
    row(1, "measured", one)
    row(2, "measured", two)
    row(2, "estimate, to check the method", estimate(trace, 2))
    for workers in MANY:
        # Two workers run the pieces that so many would ask for.
        limit = f"{max(one / workers / 2, SHORTEST_PIECE):.2g}"
        seconds(2, "--pieces", str(2 * workers), "--piece-seconds", limit)
        options = f"`--pieces {2 * workers} --piece-seconds {limit}`"
        row(workers, f"estimate, with {options}", estimate(trace, workers))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instance", help="one of Chu and Beasley's")
    parser.add_argument("--repeats", type=int, default=1, help="the best time counts")
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o777)  # See tests/hosts/mpirun.
        measure(harness.cases(asked.instance, folder)[0], folder, asked.repeats)


if __name__ == "__main__":
    main()
