"""The functions that one call lends to the module."""

from __future__ import annotations

import ctypes
import inspect
import re
import signal
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_double, c_int, c_size_t, c_uint32, c_void_p
from typing import Any, Callable

from cysignals.signals import python_check_interrupt

from .executors import Dispatcher, dispatcher_for
from .options import Options

_SIGNATURES = {
    "report": CFUNCTYPE(c_int, c_char_p),
    "lifting": CFUNCTYPE(c_int, c_size_t, c_double),
    "start": CFUNCTYPE(c_int, c_void_p, c_size_t),
    "capacity": CFUNCTYPE(c_int),
    "submit": CFUNCTYPE(c_int, POINTER(c_uint32), c_size_t),
    "collect": CFUNCTYPE(c_int, POINTER(c_char_p), POINTER(c_size_t)),
    "is_fatal": CFUNCTYPE(c_int, c_int),
}


class _Table(ctypes.Structure):
    """The layout of ``Callbacks`` in plugin/callbacks.hpp."""

    _fields_ = [*_SIGNATURES.items(), ("release_interpreter", c_void_p), ("acquire_interpreter", c_void_p)]


def _is_fatal(number: int) -> bool:
    """Runs the user's own handler of a signal. The call goes on if that returns."""
    handler = signal.getsignal(number)
    if not callable(handler) or handler is python_check_interrupt:
        return True
    handler(number, inspect.currentframe())
    return False


class _Display:
    """Lines of progress, with one bar in place of those about the lifting."""

    def __init__(self) -> None:
        self.is_in_bar = False

    def report(self, line: bytes) -> None:
        if not re.search(rb"% of the basis lifted$", line):
            self.end_bar()
            print(line.decode(), flush=True)

    def lifting(self, primes: int, share: float) -> None:
        print(f"\r[{'#' * int(30 * share):<30}] {share:4.0%} lifted, {primes} primes", end="", flush=True)
        self.is_in_bar = True

    def end_bar(self) -> None:
        if self.is_in_bar:
            print()
        self.is_in_bar = False


class Callbacks:
    """A context that ends all outstanding work. An exception in a callback ends the call and is kept."""

    def __init__(self, options: Options) -> None:
        self.failure: BaseException | None = None
        self._table = _Table()
        self._display = _Display()
        self._batch: object = None  # Keeps alive what the module is reading.
        self._dispatcher = None if options.executor is None else dispatcher_for(options.executor)
        self.address = str(ctypes.addressof(self._table))
        self._lend("is_fatal", _is_fatal)
        if options.verbose:
            self._lend("report", self._display.report)
            self._lend("lifting", self._display.lifting)
        if self._dispatcher is not None:
            self._lend_dispatcher(self._dispatcher)

    def __enter__(self) -> Callbacks:
        return self

    def __exit__(self, *_: object) -> None:
        self._display.end_bar()
        if self._dispatcher is not None:
            self._dispatcher.stop()

    def _lend(self, name: str, function: Callable[..., int | None]) -> None:
        def guarded(*arguments: Any) -> int:
            try:
                return function(*arguments) or 0
            except BaseException as failure:
                self.failure = failure
                return -1
        setattr(self._table, name, _SIGNATURES[name](guarded))

    def _lend_dispatcher(self, dispatcher: Dispatcher) -> None:
        def collect(address: Any, size: Any) -> int:
            batch = dispatcher.collect()
            if batch is None:
                return 0
            if isinstance(batch, memoryview) and not batch.readonly:
                self._batch = view = (ctypes.c_char * len(batch)).from_buffer(batch)
                address[0] = ctypes.addressof(view)
            else:
                self._batch = address[0] = bytes(batch)
            size[0] = len(batch)
            return 1

        self._lend("start", lambda job, size: dispatcher.start(bytes((ctypes.c_char * size).from_address(job))))
        self._lend("capacity", dispatcher.capacity)
        self._lend("submit", lambda primes, count: dispatcher.submit(primes[:count]))
        self._lend("collect", collect)
        self._table.release_interpreter = ctypes.cast(ctypes.pythonapi.PyEval_SaveThread, c_void_p)
        self._table.acquire_interpreter = ctypes.cast(ctypes.pythonapi.PyEval_RestoreThread, c_void_p)
