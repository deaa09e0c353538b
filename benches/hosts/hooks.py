"""A host's nodes and total time with each hook, mkb's own time included.

MKB_DATA=... python3 benches/hosts/hooks.py enumeration classic 5.100 10.100/5
"""

import argparse
import tempfile
from pathlib import Path

import harness

HOOKS = {
    "enumeration": ["none", "incumbent", "range", "root", "nodes", "bounds", "best"],
    "glpk_host": ["none", "root", "nodes"],
}
LIMITS = {"enumeration": 200_000_000, "glpk_host": 10}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("host", choices=HOOKS)
    parser.add_argument("groups", nargs="+", help=harness.cases.__doc__)
    parser.add_argument("--hooks", nargs="+", help="the first is compared with")
    parser.add_argument("--limit", type=int, help="nodes, or seconds for GLPK")
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        program = harness.build(asked.host, Path(folder))
        hooks, limit = asked.hooks or HOOKS[asked.host], LIMITS[asked.host]
        harness.compare(program, hooks, asked.groups, asked.limit or limit)


if __name__ == "__main__":
    main()
