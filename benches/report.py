"""Rewrites the tables of docs/benchmarks.md, by running the commands that the page shows.

python3 benches/report.py [WORD ...]

With words, only the commands that hold one of them run. Nothing else should run on the machine.
"""

import os
import re
import subprocess
import sys
import time
from pathlib import Path

import command
import peers

PAGE = command.ROOT / "docs" / "benchmarks.md"
TABLE = re.compile(
    r"```sh\n(?P<command>[^`]+)\n```\n\n<!-- table -->\n(?P<figures>.*?)<!-- end -->", re.DOTALL
)


def environment() -> dict[str, str]:
    """Has `python3` be the peers' interpreter, which also finds this checkout's package and library."""
    return os.environ | {
        "PATH": f"{Path(peers.interpreter('highs')).parent}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": str(command.ROOT / "bindings" / "python" / "src"),
        "MKB_DATA": str(command.data().resolve()),
        "MKB_PROGRAM": command.program(),
        "MKB_LIBRARY": str(Path(command.program()).with_name("libmkb.so")),
    }


def rewrite(line: str) -> None:
    start = time.perf_counter()
    printed = subprocess.check_output(["sh", "-ec", line], cwd=command.ROOT, env=environment(), text=True)
    page = PAGE.read_text()
    begin, end = next(table for table in TABLE.finditer(page) if table["command"] == line).span("figures")
    PAGE.write_text(f"{page[:begin]}\n{printed.strip()}\n\n{page[end:]}")
    print(f"{time.perf_counter() - start:.0f} s: {line}", flush=True)


if __name__ == "__main__":
    for table in TABLE.finditer(PAGE.read_text()):
        if any(word in table["command"] for word in sys.argv[1:] or [""]):
            rewrite(table["command"])
