"""A handle of the library: its lifetime, and the way from a running call back into Python."""

import ctypes
import os
import threading
import weakref
from collections.abc import Callable, Generator
from typing import Any

from ._declarations import I32, PTR
from ._library import Status, check, lib

# Both leave out the last argument, `user`, which a C function is free to ignore.
Poll = ctypes.CFUNCTYPE(I32, PTR)
Line = ctypes.CFUNCTYPE(None, ctypes.c_char_p)


class Raised(threading.local):
    """What Python raised within this thread's running call, until that has returned."""

    error: BaseException | None = None


raised = Raised()


def shielded(action: Callable[[Any], object]) -> Callable[[Any], bool]:
    """Wraps `action` for C, which no exception can pass. The result says whether the call should stop.

    Python raises a pending KeyboardInterrupt as it enters a function, before any `try`, and ctypes would
    drop it. A generator is entered where it yielded, so within its `try`.
    """

    def calls() -> Generator[bool, Any, None]:
        stop = False
        while True:
            try:
                while True:
                    argument = yield stop
                    stop = raised.error is not None or bool(action(argument))
            except GeneratorExit:
                return
            except BaseException as error:  # noqa: BLE001 (`Handle.work` raises it again)
                raised.error, stop = error, True

    generator = calls()
    next(generator)
    return generator.send


class Listeners:
    """The callback and the log. As methods of the handle they would form a cycle, and delay its release."""

    callback: Callable[[], object] | None = None
    log: Callable[[str], object] | None = None

    def poll(self, _handle: int) -> object:
        return self.callback and self.callback()

    def write(self, text: bytes) -> None:
        if self.log:
            self.log(text.decode())


class Handle(ctypes.c_void_p):
    """It is freed with its last reference. Each call holds one, so no thread can free it under another.

    ctypes passes its own pointer type far sooner than an object that stands for one.
    """

    def __init__(self, create: Callable[..., int], *arguments: object) -> None:
        pointer = PTR()
        # At exit a daemon thread may still be in a call.
        weakref.finalize(self, lib.mkb_free, pointer).atexit = False
        check(create(*arguments, ctypes.byref(pointer)))
        super().__init__(pointer.value)
        n = I32()
        check(lib.mkb_size(self, ctypes.byref(n), None))
        # No call changes the number of items.
        self.n = n.value
        self.listeners = Listeners()
        self._line: object = None
        # Every handle is polled, with or without a callback: that is where Ctrl-C gets in.
        self._poll = Poll(shielded(self.listeners.poll))
        check(lib.mkb_set_callback(self, self._poll, None))

    def set_log(self, log: Callable[[str], object] | None) -> None:
        self._line = self._line or Line(shielded(self.listeners.write))
        check(lib.mkb_set_log(self, None if log is None else self._line, None))
        self.listeners.log = log

    def work(self, function: Callable[..., int], *arguments: object) -> Status:
        """Makes a call that may poll or log."""
        try:
            status = function(self, *arguments)
        finally:
            error, raised.error = raised.error, None
        if error is not None:
            raise error
        return check(status)


def text(name: str, value: str | bytes | os.PathLike[Any]) -> bytes:
    """A path or a name for C, which would end it at a zero."""
    encoded = os.fsencode(value)
    if b"\0" in encoded:
        raise ValueError(f"{name} holds a zero byte")
    return encoded
