"""What runs in a worker process. It loads the core library and needs neither Sage nor Singular."""

from __future__ import annotations

import contextlib
import ctypes
import functools
import mmap
import os
import sys
import weakref
from pathlib import Path
from typing import Sequence

Receiver = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t)


def find_file(name: str, package: Path) -> Path:
    """A file that the wheel carries in this package, and that a checkout has in one of its own folders."""
    root = package.parents[1]
    for folder in (package, Path(os.environ.get("SATURATION_BUILD", root / "build")), root / "singular_lib"):
        if (folder / name).exists():
            return folder / name
    raise ImportError(f"{name} is missing; install the wheel again, or in a checkout start Sage with scripts/sage")


@functools.lru_cache(maxsize=None)
def core_library() -> ctypes.CDLL:
    name = "libsaturation.dylib" if sys.platform == "darwin" else "libsaturation.so"
    library = ctypes.CDLL(str(find_file(name, Path(__file__).resolve().parent)))
    library.saturation_open_job.restype = ctypes.c_void_p
    library.saturation_open_job.argtypes = [ctypes.c_char_p, ctypes.c_size_t, Receiver, ctypes.c_void_p]
    library.saturation_compute_images.argtypes = [ctypes.c_void_p, ctypes.POINTER(ctypes.c_uint32), ctypes.c_size_t,
                                                  Receiver, ctypes.c_void_p]
    library.saturation_close_job.argtypes = [ctypes.c_void_p]
    return library


class Job:
    """A trace that has been checked and can be replayed modulo any prime, also by several threads at once."""

    def __init__(self, record: bytes) -> None:
        replies: list[memoryview] = []
        self._handle = core_library().saturation_open_job(record, len(record), _receiver(replies), None)
        if not self._handle:
            reason = str(replies[0], "utf-8")
            raise ValueError(f"the worker cannot use the job: {reason}; install one release everywhere")
        weakref.finalize(self, core_library().saturation_close_job, self._handle)

    def compute(self, primes: Sequence[int]) -> bytes:
        return bytes(self.compute_view(primes))

    def compute_view(self, primes: Sequence[int]) -> memoryview:
        """The batch in a form that Dask sends and receives without copying it."""
        replies: list[memoryview] = []
        array = (ctypes.c_uint32 * len(primes))(*primes)
        if core_library().saturation_compute_images(self._handle, array, len(primes), _receiver(replies), None):
            raise RuntimeError(f"the worker failed: {str(replies[0], 'utf-8')}")
        return replies[0]


def _copy(address: int, size: int) -> memoryview:
    """Batches run to megabytes, and faults of small pages would cost more than the copy does."""
    pages = mmap.mmap(-1, max(size, 1), flags=mmap.MAP_PRIVATE)
    with contextlib.suppress(AttributeError, OSError):
        pages.madvise(mmap.MADV_HUGEPAGE)
    ctypes.memmove(ctypes.addressof(ctypes.c_char.from_buffer(pages)), address, size)
    return memoryview(pages)[:size]


def _receiver(replies: list[memoryview]) -> object:
    return Receiver(lambda _user, address, size: replies.append(_copy(address, size)))


# A process pool offers its tasks no other place to keep something.
_latest_job: dict[str, Job] = {}


def compute_in_pool(name: str, record: bytes | None, primes: Sequence[int]) -> bytes | None:
    """The batch, or ``None`` if this process does not have the job yet and ``record`` does not bring it."""
    job = _latest_job.get(name)
    if job is None and record is not None:
        _latest_job.clear()
        job = _latest_job[name] = Job(record)
    return None if job is None else job.compute(primes)
