"""This library beside Sage's own saturation."""

from __future__ import annotations

import numbers
import time
from dataclasses import dataclass
from typing import Any

from sage.parallel.decorate import fork

from .procedures import sat_f4_with_exp
from .rings import Ideal, Setting


@dataclass(frozen=True, repr=False)
class Comparison:
    """If Sage's own did not finish, its time and the ratio are lower bounds, and the verdicts are ``None``."""

    seconds: float
    builtin_seconds: float
    ideals_agree: bool | None
    exponents_agree: bool | None

    @property
    def ratio(self) -> float:
        return self.builtin_seconds / self.seconds

    def __repr__(self) -> str:
        bound = "over " if self.ideals_agree is None else ""
        verdicts = {None: "not compared", False: "DIFFER", True: "agree"}
        rows = [("sat_f4_with_exp", f"{self.seconds:.3f} s"), ("saturation", f"{bound}{self.builtin_seconds:.3f} s"),
                ("ratio", f"{bound}{self.ratio:.1f}"), ("ideals", verdicts[self.ideals_agree]),
                ("exponents", verdicts[self.exponents_agree])]
        return "\n".join(f"{name:<15} | {value}" for name, value in rows)


def sat_compare(ideal: Ideal, by: Any, seconds: float = 60, **options: Any) -> Comparison:
    r"""
    Time :func:`sat_f4_with_exp` and, in a child process, ``ideal.saturation(by)``, and compare their answers.

    INPUT:

    - ``ideal``, ``by``, ``options`` -- as for :func:`sat_f4`
    - ``seconds`` -- (default: 60) the time limit for the child

    EXAMPLES::

        sage: from sage_saturation import sat_compare
        sage: R.<x,y> = QQ[]
        sage: sat_compare(R.ideal(x^2*y, x*y^3), x, seconds=30)
        sat_f4_with_exp | ... s
        saturation      | ... s
        ratio           | ...
        ideals          | agree
        exponents       | agree
    """
    if not isinstance(seconds, numbers.Real) or not float(seconds) > 0:
        raise ValueError(f"the option seconds is {seconds!r}; give a positive number")
    setting = Setting(ideal, by)
    divisor = setting.by
    start = time.perf_counter()
    ours, exponent = sat_f4_with_exp(setting.ideal, divisor, **options)
    elapsed = time.perf_counter() - start

    def builtin() -> tuple[float, bool, bool]:
        start = time.perf_counter()
        theirs, their_exponent = setting.ideal.saturation(divisor)
        return time.perf_counter() - start, bool(theirs == ours), bool(their_exponent == exponent)

    reply = fork(builtin, timeout=float(seconds))()
    if reply == "NO DATA (timed out)":
        return Comparison(elapsed, float(seconds), None, None)
    if isinstance(reply, str):
        raise RuntimeError("Sage's own saturation failed on this input; call sat_f4 alone")
    return Comparison(elapsed, *reply)
