"""Hands batches of primes to a process pool or a Dask cluster, which do the scheduling and the transport."""

from __future__ import annotations

import abc
import concurrent.futures
import os
import queue
import sys
import time
import uuid
from typing import Any

from saturation_worker import compute_in_pool

Future = Any  # of concurrent.futures or of Dask


class Dispatcher(abc.ABC):
    """The Python side of ``saturation::Executor``."""

    def __init__(self, executor: Any) -> None:
        self.executor = executor
        self.name = ""
        self.record = b""
        self._pending: dict[Future, list[int]] = {}
        self._finished: queue.SimpleQueue[Future] = queue.SimpleQueue()

    @abc.abstractmethod
    def workers(self) -> int:
        """How many batches can run at once."""

    @abc.abstractmethod
    def send(self, primes: list[int], with_record: bool) -> Future:
        """A future for the batch, or for ``None`` if the worker asks for the record."""

    def start(self, record: bytes) -> None:
        self.stop()
        self.name, self.record = f"saturation-{uuid.uuid4().hex}", record

    def stop(self) -> None:
        while self._pending:
            self._pending.popitem()[0].cancel()

    def capacity(self) -> int:
        """Each worker has its next batch waiting, so that it never idles."""
        return 2 * max(self.workers(), 1)

    def submit(self, primes: list[int], with_record: bool = False) -> None:
        future = self.send(primes, with_record)
        self._pending[future] = primes
        future.add_done_callback(self._finished.put)

    def collect(self) -> bytes | memoryview | None:
        try:
            future = self._finished.get(timeout=0.1)
        except queue.Empty:
            return None
        if future not in self._pending:
            return None
        primes = self._pending.pop(future)
        batch: bytes | memoryview | None = future.result()
        if batch is None:
            self.submit(primes, with_record=True)
        return batch


class PoolDispatcher(Dispatcher):
    def workers(self) -> int:
        return getattr(self.executor, "_max_workers", None) or os.cpu_count() or 1

    def send(self, primes: list[int], with_record: bool) -> Future:
        return self.executor.submit(compute_in_pool, self.name, self.record if with_record else None, primes)


class DaskDispatcher(Dispatcher):
    def __init__(self, client: Any) -> None:
        super().__init__(client)
        self._threads = 0
        self._counted_at = float("-inf")

    def workers(self) -> int:
        if time.monotonic() > self._counted_at + 2:
            self._threads, self._counted_at = sum(self.executor.nthreads().values()), time.monotonic()
        return self._threads

    def send(self, primes: list[int], with_record: bool) -> Future:
        from saturation_worker.dask_plugin import compute_images
        return self.executor.submit(compute_images, self.name, primes, pure=False, retries=2)

    def start(self, record: bytes) -> None:
        from saturation_worker.dask_plugin import JobPlugin
        super().start(record)
        register = getattr(self.executor, "register_plugin", None) or self.executor.register_worker_plugin
        register(JobPlugin(record), name=self.name)

    def stop(self) -> None:
        super().stop()
        name, self.name = self.name, ""
        if name and self.executor.status == "running":
            try:
                self.executor.unregister_worker_plugin(name)
            except (KeyError, OSError, ValueError):
                pass  # A worker that is dying or just joining lacks the plugin; the answer must not be lost to that.


def dispatcher_for(executor: Any) -> Dispatcher:
    distributed = sys.modules.get("distributed")
    if distributed is not None and isinstance(executor, distributed.Client):
        return DaskDispatcher(executor)
    if isinstance(executor, concurrent.futures.Executor):
        return PoolDispatcher(executor)
    raise ValueError(f"the option executor is {executor!r}; give a Dask Client or a concurrent.futures.Executor")
