"""The library as an algorithm of Sage's own methods."""

from __future__ import annotations

import functools
import inspect
from typing import Any, Callable

from sage.libs.singular.option import opt
from sage.misc.cachefunc import cached_method
from sage.misc.converting_dict import KeyConvertingDict
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from . import kernel
from .procedures import eliminate_f4, intersect_f4, quotient_f4, sat_f4_with_exp, std_f4
from .rings import Ideal, defer_basis, is_global, with_generators
from .solutions import solve_f4

# What the class itself had under each name that is replaced; nothing if it inherits the method.
_originals: dict[str, Any] = {}


def _intersection(ideal: Ideal, *others: Any, **options: Any) -> Ideal:
    return intersect_f4(ideal, *others, **options) if others else ideal


def _elimination(ideal: Ideal, variables: Any, **options: Any) -> Ideal:
    """Sage's method leaves a basis in the ideal's cache, which the inverse of a ring map counts on."""
    result = eliminate_f4(ideal, variables, **options)
    ring, generators = ideal.ring(), ideal.gens()
    if isinstance(ring, MPolynomialRing_libsingular):
        defer_basis(ideal, lambda: std_f4(ring.ideal(generators)).groebner_basis())
    return result


def _in_sages_order(result: Any) -> Any:
    """Sage's methods list generators by increasing leading monomial, and some of its code relies on that."""
    if isinstance(result, tuple):
        return (_in_sages_order(result[0]), *result[1:])
    return with_generators(result, list(result.gens())[::-1])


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
            result = procedure(self, *given, **options)
            return self if result is self else _in_sages_order(result)
        if algorithm is None:
            return original(self, *arguments, **keywords)
        if name == "elimination_ideal":
            return original(self, *arguments, algorithm=algorithm, **keywords)
        raise ValueError(f"unknown algorithm {algorithm!r}; use {ours!r}, or leave it out for Sage's own")

    _replace(name, method)


def _has_plain_basis(ideal: Ideal) -> bool:
    """Whether Sage's own ``groebner_basis`` would give the reduced basis, in a ring that the engine takes."""
    ring = ideal.ring()
    return (isinstance(ring, MPolynomialRing_base) and ring.ngens() > 0 and ring.base_ring().is_field()
            and is_global(ring) and not opt["deg_bound"] and not opt["mult_bound"] and kernel.takes(ideal))


def _extend_groebner_basis(is_default: bool) -> None:
    original = MPolynomialIdeal.groebner_basis.f

    # The cache's keys come from this signature, which is that of Sage's method.
    def groebner_basis(self: Ideal, algorithm: str = "", deg_bound: Any = None, mult_bound: Any = None,
                       prot: Any = False, *args: Any, **kwds: Any) -> Any:
        is_bare = deg_bound is None and mult_bound is None and not (prot or args or kwds)
        if algorithm == "f4" and is_bare and is_default and _has_plain_basis(self):
            return self.groebner_basis()
        if algorithm != "f4" and not (algorithm == "" and is_bare and is_default and _has_plain_basis(self)):
            return original(self, algorithm, deg_bound, mult_bound, prot, *args, **kwds)
        if deg_bound is not None or mult_bound is not None:
            raise ValueError("the algorithm 'f4' takes no bounds; leave them out")
        return std_f4(self, *args, **{"verbose": bool(prot), **kwds}).groebner_basis()

    groebner_basis.__doc__ = original.__doc__
    _replace("groebner_basis", cached_method(groebner_basis, do_pickle=True))


def _extend_variety() -> None:
    original = inspect.getattr_static(MPolynomialIdeal, "variety")

    def variety(self: Ideal, ring: Any = None, *arguments: Any, **keywords: Any) -> Any:
        home, base = self.ring(), self.ring().base_ring()
        if not (arguments or keywords) and _has_plain_basis(self) and (base is QQ or base.is_finite()):
            try:
                points = solve_f4(self, ring=ring)
            except (TypeError, ValueError):
                pass  # Sage's method has its own errors, and knows further rings.
            else:
                home = home if ring is None else home.change_ring(ring)
                # Sage's points list the last variable first.
                return [KeyConvertingDict(home, list(zip(home.gens(), point.values()))[::-1]) for point in points]
        return original.__get__(self, type(self))(ring, *arguments, **keywords)

    variety.__doc__ = original.__doc__
    _replace("variety", variety)


def install(default: bool = False) -> None:
    r"""
    Let Sage's own methods of ideals call this library.

    ``I.saturation`` then takes ``algorithm="f4sat"``, and ``quotient``, ``intersection``, ``elimination_ideal`` and
    ``groebner_basis`` take ``algorithm="f4"``. Further keywords are the options of :mod:`sage_saturation`.

    INPUT:

    - ``default`` -- (default: ``False``) whether these, and ``variety``, use this library also without
      ``algorithm``, wherever its engine takes the ring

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
    _extend("elimination_ideal", "f4", _elimination, default)
    _extend_groebner_basis(default)
    if default:
        _extend_variety()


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
