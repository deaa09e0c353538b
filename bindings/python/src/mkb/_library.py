"""The C library: where it is, its constants and functions, and its statuses as words and exceptions."""

import ctypes
import os
import sys
from pathlib import Path
from typing import Literal

MKB_OK = 0
MKB_STOPPED = 1
MKB_NO_SOLUTION = 2
MKB_ERR_ARGUMENT = -1
MKB_ERR_DATA = -2
MKB_ERR_TOO_LARGE = -3
MKB_ERR_MEMORY = -4
MKB_ERR_STATE = -5
MKB_ERR_IO = -6
MKB_ERR_INTERNAL = -7
MKB_ERR_UNBOUNDED = -8
MKB_UNFIXED = -1
MKB_MINUS_ONE = -2147483647
MKB_BEST = -1
MKB_WANT_OPTIMAL = 0
MKB_WANT_ABOVE_CUTOFF = 1
MKB_AT_MOST = 0
MKB_AT_LEAST = 1
MKB_CONTINUOUS = 0
MKB_INTEGER = 1
MKB_EXACT = 0
MKB_SUBGRADIENT = 1

I32 = ctypes.c_int32
I64 = ctypes.c_int64
F64 = ctypes.c_double
PTR = ctypes.c_void_p

ARGUMENTS: dict[str, list[type]] = {
    "mkb_version": [],
    "mkb_status_name": [I32],
    "mkb_last_error": [],
    "mkb_new": [I32, I32, PTR, PTR, I64, I64, PTR, PTR],
    "mkb_new_i32": [I32, I32, PTR, PTR, I64, I64, PTR, PTR],
    "mkb_new_f64": [I32, I32, PTR, PTR, I64, I64, PTR, PTR],
    "mkb_read": [PTR, PTR, I32, PTR],
    "mkb_read_model": [PTR, PTR, I32, PTR],
    "mkb_read_with": [PTR, PTR, I32, PTR],
    "mkb_clone": [PTR, PTR],
    "mkb_free": [PTR],
    "mkb_add_row": [PTR, I32, PTR, PTR, I64, I64],
    "mkb_add_row_f64": [PTR, I32, PTR, PTR, F64, F64],
    "mkb_set_quantities": [PTR, PTR, I32],
    "mkb_set_items": [PTR, PTR, PTR, PTR, I32],
    "mkb_set_counted": [PTR, PTR, I32],
    "mkb_items": [PTR, PTR, PTR, PTR, PTR, I32],
    "mkb_set_profits": [PTR, PTR, I32],
    "mkb_set_profits_f64": [PTR, PTR, I32],
    "mkb_set_row_limits": [PTR, I32, I64, I64],
    "mkb_set_row_limits_f64": [PTR, I32, F64, F64],
    "mkb_size": [PTR, PTR, PTR],
    "mkb_profits": [PTR, PTR, I32],
    "mkb_profits_f64": [PTR, PTR, I32],
    "mkb_weights": [PTR, I32, PTR, I32],
    "mkb_weights_f64": [PTR, I32, PTR, I32],
    "mkb_capacities": [PTR, PTR, I32],
    "mkb_capacities_f64": [PTR, PTR, I32],
    "mkb_quantities": [PTR, PTR, I32],
    "mkb_objective": [PTR, PTR, PTR],
    "mkb_row_entries": [PTR, I32, PTR, PTR, I32, PTR],
    "mkb_row_entries_f64": [PTR, I32, PTR, PTR, I32, PTR],
    "mkb_row_limits": [PTR, I32, PTR, PTR],
    "mkb_row_limits_f64": [PTR, I32, PTR, PTR],
    "mkb_set_incumbent": [PTR, PTR, I32],
    "mkb_set_cutoff": [PTR, I64, I32],
    "mkb_set_cutoff_f64": [PTR, F64, I32],
    "mkb_set_wanted": [PTR, I32],
    "mkb_restrict": [PTR, PTR, I32, I32, I32],
    "mkb_bounds": [PTR, PTR, PTR],
    "mkb_glover": [PTR, PTR, PTR],
    "mkb_continuous_phase": [PTR, PTR, PTR],
    "mkb_integer_phase": [PTR, PTR, PTR],
    "mkb_lp_phase": [PTR, PTR, PTR],
    "mkb_search_phase": [PTR, PTR, PTR],
    "mkb_range": [PTR, PTR, PTR],
    "mkb_implied_fixings": [PTR, PTR, I32, PTR],
    "mkb_exact_fixings": [PTR, PTR, I32, PTR],
    "mkb_lp_relaxation": [PTR, PTR, PTR, I32, PTR, I32],
    "mkb_count_bound": [PTR, I32, PTR],
    "mkb_surrogate_dual": [PTR, I32, I32, PTR, PTR, I32],
    "mkb_surrogate_dual2": [PTR, I32, I32, I32, F64, PTR, PTR],
    "mkb_set_multipliers": [PTR, PTR, I32],
    "mkb_psi": [PTR, I32, I32, I32, PTR],
    "mkb_heuristic": [PTR],
    "mkb_solve": [PTR],
    "mkb_set_gap": [PTR, F64, F64],
    "mkb_set_target": [PTR, I64],
    "mkb_set_target_f64": [PTR, F64],
    "mkb_solution": [PTR, PTR, PTR, I32],
    "mkb_solution_f64": [PTR, PTR, PTR, I32],
    "mkb_upper_bound": [PTR, PTR],
    "mkb_upper_bound_f64": [PTR, PTR],
    "mkb_statistic": [PTR, PTR, PTR],
    "mkb_best_solutions": [PTR, I32, PTR],
    "mkb_ranked_solution": [PTR, I32, PTR, PTR, I32],
    "mkb_ranked_solution_f64": [PTR, I32, PTR, PTR, I32],
    "mkb_amounts": [PTR, I32, PTR, I32],
    "mkb_write_proof": [PTR, PTR],
    "mkb_save_search": [PTR, PTR],
    "mkb_resume_search": [PTR, PTR],
    "mkb_set_time_limit": [PTR, F64],
    "mkb_set_work_limit": [PTR, I64],
    "mkb_set_memory_limit": [PTR, I64],
    "mkb_set_threads": [PTR, I32],
    "mkb_set_callback": [PTR, PTR, PTR],
    "mkb_interrupt": [PTR],
    "mkb_set_option": [PTR, PTR, F64],
    "mkb_set_log": [PTR, PTR, PTR],
    "mkb_range_once": [I32, I32, PTR, PTR, I64, I64, PTR, PTR, I64, PTR, PTR],
    "mkb_range_once_i32": [I32, I32, PTR, PTR, I64, I64, PTR, PTR, I64, PTR, PTR],
    "mkb_range_once_f64": [I32, I32, PTR, PTR, I64, I64, PTR, PTR, F64, PTR, PTR],
}

# All other functions return a status.
RESULTS = {
    "mkb_version": ctypes.c_char_p,
    "mkb_status_name": ctypes.c_char_p,
    "mkb_last_error": ctypes.c_char_p,
    "mkb_free": None,
    "mkb_interrupt": None,
}


def load() -> ctypes.CDLL:
    """A CDLL releases the GIL for the length of every call."""
    name = {"win32": "mkb.dll", "darwin": "libmkb.dylib"}.get(sys.platform, "libmkb.so")
    path = os.environ.get("MKB_LIBRARY") or str(Path(__file__).with_name(name))
    try:
        library = ctypes.CDLL(path)
        for function, arguments in ARGUMENTS.items():
            getattr(library, function).argtypes = arguments
            getattr(library, function).restype = RESULTS.get(function, I32)
    except (OSError, AttributeError) as error:
        raise ImportError(f"mkb cannot use its C library, {path}: {error}") from error
    return library


lib = load()


class UnboundedError(ValueError):
    """The model has solutions of any value."""


Status = Literal["ok", "stopped", "no_solution"]

STATUSES: dict[int, Status] = {MKB_OK: "ok", MKB_STOPPED: "stopped", MKB_NO_SOLUTION: "no_solution"}
EXCEPTIONS: dict[int, type[Exception]] = {
    MKB_ERR_ARGUMENT: ValueError,
    MKB_ERR_DATA: ValueError,
    MKB_ERR_TOO_LARGE: ValueError,
    MKB_ERR_MEMORY: MemoryError,
    MKB_ERR_IO: OSError,
    MKB_ERR_UNBOUNDED: UnboundedError,
}


def check(status: int) -> Status:
    """The word for a status. An error is raised."""
    if status in STATUSES:
        return STATUSES[status]
    message = lib.mkb_last_error().decode()
    if status in EXCEPTIONS:
        raise EXCEPTIONS[status](message)
    raise RuntimeError(f"{lib.mkb_status_name(status).decode()}: {message}")
