"""The library as an algorithm of Sage's own methods."""

from __future__ import annotations

import functools
from typing import Any, Callable

from sage.misc.cachefunc import cached_method
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.structure.element import parent

from . import kernel
from .procedures import eliminate_f4, intersect_f4, quotient_f4, sat_f4_with_exp, std_f4
from .rings import Ideal

# What the class itself had under each name that is replaced; nothing if it inherits the method.
_originals: dict[str, Any] = {}


def _intersection(ideal: Ideal, *others: Any, **options: Any) -> Ideal:
    return functools.reduce(lambda left, right: intersect_f4(left, right, **options), others, ideal)


def _is_for_engine(name: str, ideal: Ideal, arguments: tuple[Any, ...]) -> bool:
    """Whatever is unusual stays with Sage's own method, which has its own answers and errors for that."""
    ring = ideal.ring()
    if name == "elimination_ideal":
        variables = arguments[0] if arguments and isinstance(arguments[0], (list, tuple)) else arguments
        is_usual = all(parent(item) is ring and item in ring.gens() for item in variables)
    else:
        is_usual = all(isinstance(other, MPolynomialIdeal) and other.ring() is ring for other in arguments) or (
            name == "saturation" and len(arguments) == 1 and parent(arguments[0]) is ring)
    return is_usual and (len(arguments) == 1 or name == "intersection") and kernel.takes(ideal)


def _replace(name: str, method: Any) -> None:
    _originals[name] = vars(MPolynomialIdeal).get(name)
    setattr(MPolynomialIdeal, name, method)


def _extend(name: str, ours: str, procedure: Callable[..., Any], is_default: bool) -> None:
    original = getattr(MPolynomialIdeal, name)

    @functools.wraps(original)
    def method(self: Ideal, *arguments: Any, algorithm: str | None = None, **keywords: Any) -> Any:
        options = dict(keywords)
        given = (*arguments, *(options.pop(key) for key in ("other", "J", "variables") if key in options))
        is_open = algorithm is None and is_default and not options
        if algorithm == ours or (is_open and _is_for_engine(name, self, given)):
            return procedure(self, *given, **options)
        if algorithm is None:
            return original(self, *arguments, **keywords)
        if name == "elimination_ideal":
            return original(self, *arguments, algorithm=algorithm, **keywords)
        raise ValueError(f"unknown algorithm {algorithm!r}; use {ours!r}, or leave it out for Sage's own")

    _replace(name, method)


def _extend_groebner_basis() -> None:
    original = MPolynomialIdeal.groebner_basis.f

    # The cache's keys come from this signature, which is that of Sage's method.
    def groebner_basis(self: Ideal, algorithm: str = "", deg_bound: Any = None, mult_bound: Any = None,
                       prot: Any = False, *args: Any, **kwds: Any) -> Any:
        if algorithm != "f4":
            return original(self, algorithm, deg_bound, mult_bound, prot, *args, **kwds)
        if deg_bound is not None or mult_bound is not None:
            raise ValueError("the algorithm 'f4' takes no bounds; leave them out")
        return std_f4(self, *args, **{"verbose": bool(prot), **kwds}).groebner_basis()

    groebner_basis.__doc__ = original.__doc__
    _replace("groebner_basis", cached_method(groebner_basis))


def install(default: bool = False) -> None:
    r"""
    Let Sage's own methods of ideals call this library.

    ``I.saturation`` then takes ``algorithm="f4sat"``, and ``quotient``, ``intersection``, ``elimination_ideal`` and
    ``groebner_basis`` take ``algorithm="f4"``. Further keywords are the options of :mod:`sage_saturation`.

    INPUT:

    - ``default`` -- (default: ``False``) whether the first four use this library also without ``algorithm``,
      wherever its engine takes the ring

    EXAMPLES::

        sage: import sage_saturation
        sage: sage_saturation.install()
        sage: R.<x,y> = QQ[]
        sage: R.ideal(x^2*y, x*y^3).saturation(R.ideal(x), algorithm="f4sat")
        (Ideal (y) of Multivariate Polynomial Ring in x, y over Rational Field, 2)
    """
    uninstall()
    _extend("saturation", "f4sat", sat_f4_with_exp, default)
    _extend("quotient", "f4", quotient_f4, default)
    _extend("intersection", "f4", _intersection, default)
    _extend("elimination_ideal", "f4", eliminate_f4, default)
    _extend_groebner_basis()


def uninstall() -> None:
    r"""
    Undo :func:`install`.

    EXAMPLES::

        sage: import sage_saturation
        sage: sage_saturation.install(default=True)
        sage: sage_saturation.uninstall()
    """
    while _originals:
        name, original = _originals.popitem()
        if original is None:
            delattr(MPolynomialIdeal, name)
        else:
            setattr(MPolynomialIdeal, name, original)
