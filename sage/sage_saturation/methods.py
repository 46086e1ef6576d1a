"""The library as an algorithm of Sage's own methods."""

from __future__ import annotations

import functools
from typing import Any, Callable

from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal

from .procedures import quotient_f4, sat_f4_with_exp
from .rings import Ideal


def _extend(name: str, ours: str, procedure: Callable[..., Any]) -> None:
    original = getattr(MPolynomialIdeal, name)
    if hasattr(original, "saturation_algorithm"):
        return

    @functools.wraps(original)
    def method(self: Ideal, *arguments: Any, algorithm: str | None = None, **keywords: Any) -> Any:
        if algorithm is None:
            return original(self, *arguments, **keywords)
        if algorithm != ours:
            raise ValueError(f"unknown algorithm {algorithm!r}; use {ours!r}, or leave it out for Sage's own")
        by = [keywords.pop(key) for key in ("other", "J") if key in keywords]
        return procedure(self, *arguments, *by, **keywords)

    setattr(method, "saturation_algorithm", ours)
    setattr(MPolynomialIdeal, name, method)


def install() -> None:
    r"""
    Let ``I.saturation(J, algorithm="f4sat")`` and ``I.quotient(J, algorithm="f4")`` call this library.

    Further keywords are the options of :mod:`sage_saturation`. Calls without ``algorithm`` stay as they were.

    EXAMPLES::

        sage: import sage_saturation
        sage: sage_saturation.install()
        sage: R.<x,y> = QQ[]
        sage: R.ideal(x^2*y, x*y^3).saturation(R.ideal(x), algorithm="f4sat")
        (Ideal (y) of Multivariate Polynomial Ring in x, y over Rational Field, 2)
    """
    _extend("saturation", "f4sat", sat_f4_with_exp)
    _extend("quotient", "f4", quotient_f4)
