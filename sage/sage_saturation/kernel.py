"""Calls the Singular module in this process, on Sage's own libsingular objects."""

from __future__ import annotations

import functools
import signal
from pathlib import Path
from typing import Any

from cysignals.signals import AlarmInterrupt
from sage.libs.singular.function import lib, singular_function
from sage.libs.singular.option import opt_verb_ctx
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from saturation_worker import find_file

from .callbacks import Callbacks
from .options import Options
from .rings import Ideal, Ring, Setting

# In the order of saturation::Error::Kind.
_EXCEPTIONS = [ValueError, ValueError, OverflowError, MemoryError, OSError, KeyboardInterrupt, TimeoutError]


def _path(name: str) -> str:
    return str(find_file(name, Path(__file__).resolve().parent))


@functools.lru_cache(maxsize=None)
def _entry_point() -> Any:
    ring = PolynomialRing(QQ, 2, "x")
    try:
        with opt_verb_ctx(load_lib=False, redefine=False):
            singular_function("load")(_path("saturation_kernel.so"), "with", ring=ring)
        return singular_function("saturation_answer_sage")
    except (NameError, RuntimeError) as error:
        raise ImportError(f"the module does not load into Sage's Singular; build it again for that: {error}") from None


def answer(procedure: str, ideal: Ideal, by: Ideal, options: Options, ring: Ring,
           is_groebner_basis: bool = False, more: tuple[str | int, ...] = (), carried_prime: int = 0) -> Any:
    """What the procedure returns, or ``None`` if Singular's own routines must answer."""
    pairs = [*options.as_pairs(), *more]
    with Callbacks(options) as callbacks:
        result = _entry_point()(callbacks.address, procedure, ideal, by, pairs, int(is_groebner_basis),
                                str(carried_prime or ""), ring=ring)
    if not isinstance(result, str):
        return result
    if not result.startswith("!"):
        if carried_prime:
            raise NotImplementedError(f"{procedure}: this Sage has no other way for a large prime, and {result}")
        if options.executor is not None:
            raise ValueError(f"the option executor does not apply, because {result}; leave it out")
        if options.verbose:
            print(f"passed on to Singular's own routines, because {result}")
        return None
    kind, received, message = result[1:].split(" ", 2)
    if callbacks.failure is not None:
        raise callbacks.failure
    if int(received):
        raise AlarmInterrupt if int(received) == signal.SIGALRM else KeyboardInterrupt
    raise _EXCEPTIONS[int(kind)](f"{procedure}: {message}")


@functools.lru_cache(maxsize=None)
def _load_library() -> None:
    _entry_point()
    with opt_verb_ctx(load_lib=False, redefine=False):
        lib(_path("saturation.lib"))


def pass_on(name: str, ring: Ring, options: Options, *arguments: Any) -> Any:
    """Calls a procedure of saturation.lib, which knows how to pass a call on."""
    _load_library()
    limit = [] if options.seconds is None else ["seconds", repr(float(options.seconds))]
    try:
        return singular_function(name)(*arguments, *limit, ring=ring)
    except RuntimeError as error:
        if "time limit" not in str(error):
            raise
        raise TimeoutError(f"{name}: time limit: the call has used up its seconds; allow more") from None


def takes(ideal: Ideal) -> bool:
    """Whether the engine takes this ideal's ring."""
    try:
        ring = Setting(ideal.ring().ideal(0)).backed
    except (NotImplementedError, TypeError):
        return False
    # A principal ideal needs no work.
    return answer("std_f4", ring.ideal(1), ring.ideal(1), Options(), ring) is not None
