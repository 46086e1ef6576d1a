"""The points of a saturation."""

from __future__ import annotations

import functools
from typing import Any

from sage.misc.converting_dict import KeyConvertingDict
from sage.rings import abc
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ

from . import kernel
from .algebraic import AlgebraicPoints, Box, enclosure
from .options import Options
from .rings import Ideal, Ring, Setting

_REAL = (abc.RealField, abc.RealDoubleField, abc.RealIntervalField, abc.RealBallField)
_COMPLEX = (abc.ComplexField, abc.ComplexDoubleField, abc.ComplexIntervalField, abc.ComplexBallField)
_ENCLOSING = (abc.RealIntervalField, abc.RealBallField, abc.ComplexIntervalField, abc.ComplexBallField)
_GUARD_BITS = 16


def _answer(procedure: str, setting: Setting, options: Options, *more: str | int) -> Any:
    return kernel.answer(procedure, setting.ideal, setting.by, options, setting.backed, more=more,
                         carried_prime=setting.carried_prime)


def _boxes(over: str, threads: int | None, representation: list[Any], bits: int) -> list[Box]:
    ring = representation[0].parent()
    return list(kernel.answer("refined_points", ring.ideal(representation), ring.ideal(1),
                              Options(threads=threads), ring, more=("over", over, "bits", bits)))


def _approximation(ends: list[Any], field: Ring) -> Any:
    value = enclosure(ends, field.precision() + _GUARD_BITS)
    return field(value if isinstance(field, _ENCLOSING) else value.center())


def _coordinates(setting: Setting, field: Ring, is_positive: bool, options: Options) -> list[list[Any]]:
    over = "positive" if is_positive else "complex" if field is QQbar or isinstance(field, _COMPLEX) else "real"
    if is_positive and not (field in (ZZ, QQ, AA) or isinstance(field, _REAL)):
        raise ValueError(f"solve_f4: {field} has no positive elements; leave that option out")
    if field in (AA, QQbar):
        representation = _answer("rur_f4", setting, options)
        if not representation or setting.cover.characteristic() > 0:
            return list(_answer("solve_f4", setting, options, "over", over))
        points = AlgebraicPoints([*representation[:3], *representation[3]],
                                 functools.partial(_boxes, over, options.threads))
        return [[points.number(i, j, field) for j in range(len(box))] for i, box in enumerate(points.boxes)]
    if isinstance(field, _REAL + _COMPLEX):
        boxes = _answer("solve_f4", setting, options, "over", over, "bits", field.precision() + _GUARD_BITS)
        return [[_approximation(ends, field) for ends in box] for box in boxes]
    if field not in (ZZ, QQ, setting.cover.base_ring()):
        raise ValueError(f"solve_f4: there are no points over {field} here; use QQ, AA, QQbar, a real or complex "
                         "field, or a finite field")
    return [list(map(field, point)) for point in _answer("solve_f4", setting, options, "over", "field")
            if all((field is not ZZ or value in ZZ) and (not is_positive or value > 0) for value in point)]


def solve_f4(ideal: Ideal, by: Any = 1, ring: Ring = None, positive: bool = False, **options: Any) -> list[Any]:
    r"""
    Return what ``variety(ring)`` returns for the saturation `I : J^\infty`: a dictionary for each point.

    INPUT:

    - ``ideal`` -- the ideal `I`, over the rationals or a finite field
    - ``by`` -- (default: `1`) `J`, as an ideal, a polynomial or a list of generators
    - ``ring`` -- (default: the base field) ``QQ``, ``AA``, ``QQbar``, a real or complex field of floating-point
      numbers, intervals or balls, or a finite field
    - ``positive`` -- (default: ``False``) whether to keep only the points with all coordinates above 0
    - ``options`` -- as for :func:`sat_f4`

    EXAMPLES::

        sage: from sage_saturation import solve_f4
        sage: R.<x,y> = QQ[]
        sage: I = x * R.ideal(x^2 - 2, y^2 - x)
        sage: [point[y] for point in solve_f4(I, x, ring=AA)]
        [-1.189207115002722?, 1.189207115002722?]
        sage: len(solve_f4(I, x, ring=CC)), solve_f4(I, x)
        (4, [])
    """
    setting = Setting(ideal, by)
    cover = setting.cover
    field = cover.base_ring() if ring is None else ring
    if field is not cover.base_ring() and field.characteristic() > 0:
        wider = cover.change_ring(field)
        setting = Setting(wider.ideal([*map(wider, setting.ideal.gens())]), [*map(wider, setting.divisors)])
    return [KeyConvertingDict(cover, dict(zip(cover.gens(), point)))
            for point in _coordinates(setting, field, positive, Options.parse(options))]


def rur_f4(ideal: Ideal, by: Any = 1, **options: Any) -> list[Any]:
    r"""
    Return a rational univariate representation ``[u, f, g, [g_1, ..., g_n]]`` of the points of `I : J^\infty`.

    These have `f(u) = 0` and `x_i = g_i(u) / g(u)`. The form `u` is linear, and the others are univariate
    polynomials. Without points, the list is empty.

    INPUT: as for :func:`solve_f4`, without ``ring`` and ``positive``

    EXAMPLES::

        sage: from sage_saturation import rur_f4
        sage: R.<x,y> = QQ[]
        sage: rur_f4(R.ideal(x^2 - 2, y^2 - x))
        [y, y^4 - 2, 4*y^3, [8*y, 8]]
    """
    setting = Setting(ideal, by)
    found = _answer("rur_f4", setting, Options.parse(options))
    if not found:
        return []
    form, eliminant, denominator, numerators = found
    line = setting.cover.base_ring()[setting.cover.variable_names()[-1]]

    def univariate(polynomial: Any) -> Any:
        return line({tuple(key)[-1]: value for key, value in polynomial.dict().items()})

    return [setting.in_cover(form), univariate(eliminant), univariate(denominator), list(map(univariate, numerators))]
