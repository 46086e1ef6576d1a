"""The job as a plugin, which Dask sends once to each worker, also to those that join later."""

from __future__ import annotations

import functools
from typing import Sequence

from distributed import WorkerPlugin, get_worker

from . import Job


class JobPlugin(WorkerPlugin):
    def __init__(self, record: bytes) -> None:
        self.record = record

    @functools.cached_property
    def job(self) -> Job:
        return Job(self.record)


def compute_images(name: str, primes: Sequence[int]) -> memoryview:
    plugin: JobPlugin = get_worker().plugins[name]
    return plugin.job.compute_view(primes)
