"""The C library: where it is, and its statuses as words and exceptions."""

import ctypes
import os
import sys
from pathlib import Path
from typing import Literal

from ._declarations import (
    MKB_ERR_ARGUMENT,
    MKB_ERR_DATA,
    MKB_ERR_IO,
    MKB_ERR_MEMORY,
    MKB_ERR_TOO_LARGE,
    MKB_ERR_UNBOUNDED,
    MKB_NO_SOLUTION,
    MKB_OK,
    MKB_STOPPED,
    SIGNATURES,
)


def load() -> ctypes.CDLL:
    """A CDLL releases the GIL for the length of every call."""
    name = {"win32": "mkb.dll", "darwin": "libmkb.dylib"}.get(sys.platform, "libmkb.so")
    path = os.environ.get("MKB_LIBRARY") or str(Path(__file__).with_name(name))
    try:
        library = ctypes.CDLL(path)
        for function, (result, arguments) in SIGNATURES.items():
            getattr(library, function).argtypes = arguments
            getattr(library, function).restype = result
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
