"""The keyword options, checked."""

from __future__ import annotations

import numbers
import operator
import os
from dataclasses import dataclass, fields
from typing import Any, Mapping


def _integer(name: str, value: Any, least: int, most: int) -> int:
    try:
        if least <= operator.index(value) <= most:
            return operator.index(value)
    except TypeError:
        pass
    raise ValueError(f"the option {name} is {value!r}; give an integer from {least} to {most}")


@dataclass(frozen=True)
class Options:
    method: str = "auto"
    threads: int | None = None
    seed: int | None = None
    proof: bool = False
    radical: bool = False
    verbose: bool = False
    checkpoint: str | os.PathLike[str] | None = None
    executor: Any = None
    seconds: float | None = None

    @staticmethod
    def parse(keywords: Mapping[str, Any]) -> Options:
        names = [field.name for field in fields(Options)]
        for name in keywords:
            if name.lower() not in names:
                raise ValueError(f"unknown option {name}; the options are {', '.join(names)}")
        return Options(**{name.lower(): value for name, value in keywords.items()})

    def as_pairs(self) -> list[str | int]:
        """The list that the module takes. It checks what depends on the procedure."""
        pairs: list[str | int] = ["method", str(self.method), "proof", _integer("proof", self.proof, 0, 1)]
        _integer("verbose", self.verbose, 0, 1)
        if _integer("radical", self.radical, 0, 1):
            pairs += ["radical", 1]
        if self.threads is not None:
            pairs += ["threads", _integer("threads", self.threads, 1, 1024)]
        if self.seed is not None:
            pairs += ["seed", _integer("seed", self.seed, -2**63, 2**64) % 2**31]
        if self.seconds is not None:
            if not isinstance(self.seconds, numbers.Real) or not 0 < float(self.seconds) <= 2e9:
                raise ValueError(f"the option seconds is {self.seconds!r}; give a positive number")
            pairs += ["seconds", repr(float(self.seconds))]
        if self.checkpoint is not None:
            if not isinstance(self.checkpoint, (str, os.PathLike)):
                raise ValueError(f"the option checkpoint is {self.checkpoint!r}; give the path of a folder")
            pairs += ["checkpoint", os.fspath(self.checkpoint)]
        return pairs
