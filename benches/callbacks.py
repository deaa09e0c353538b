"""Measures the longest time that `mkb_bounds` goes without calling the callback, on very large problems.

python3 benches/callbacks.py [ITEMS ...]

The call is stopped after half a minute, by when it has made every pass over all items.
"""

import ctypes
import itertools
import random
import sys
import time
from array import array
from pathlib import Path

import command

ROWS = 5
SECONDS = 30
Callback = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p)


def pointer(numbers: "array[int]") -> ctypes.c_void_p:
    return ctypes.c_void_p(numbers.buffer_info()[0])


def line(library: ctypes.CDLL, items: int) -> list[str]:
    draw = random.Random(items)
    profits, *rows = (array("q", iter(array("H", draw.randbytes(2 * items)))) for _ in range(1 + ROWS))
    weights, capacities = sum(rows, array("q")), array("q", (sum(row) // 2 for row in rows))
    handle, lower, upper = ctypes.c_void_p(), ctypes.c_int32(), ctypes.c_int32()
    matrix = pointer(weights), ctypes.c_int64(items), ctypes.c_int64(1)
    if library.mkb_new(items, ROWS, pointer(profits), *matrix, pointer(capacities), ctypes.byref(handle)):
        sys.exit("the problem was refused")
    moments: list[float] = []

    def note(_handle: object, _user: object) -> int:
        moments.append(time.perf_counter())
        return moments[-1] - moments[0] > SECONDS

    callback = Callback(note)
    library.mkb_set_callback(handle, callback, None)
    note(None, None)
    if library.mkb_bounds(handle, ctypes.byref(lower), ctypes.byref(upper)) < 0:
        sys.exit("the call failed")
    note(None, None)
    library.mkb_free(handle)
    waits = sorted(1000 * (later - earlier) for earlier, later in itertools.pairwise(moments))
    figures = [waits[len(waits) // 2], waits[len(waits) * 99 // 100], waits[-1]]
    return [f"{items:,}", f"{moments[-1] - moments[0]:.1f}", *(f"{wait:.0f}" for wait in figures)]


if __name__ == "__main__":
    built = ctypes.CDLL(str(Path(command.program()).with_name("libmkb.so")))
    sizes = [int(word) for word in sys.argv[1:]] or [10**6, 10**7]
    header = ["n", "seconds", "median wait, ms", "99th percentile", "longest"]
    command.print_table(header, (line(built, items) for items in sizes))
