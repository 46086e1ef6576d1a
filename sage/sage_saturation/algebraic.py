"""Exact algebraic coordinates that cost nothing until Sage needs more than an enclosure."""

from __future__ import annotations

from typing import Any, Callable

from sage.rings.qqbar import AA, QQbar, AlgebraicNumber, AlgebraicReal, ANDescr, ANUnaryExpr
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField

Box = list[list[Any]]


def enclosure(ends: list[Any], precision: int) -> Any:
    """A real interval, or a complex one if the imaginary part is not known to be 0."""
    field = RealIntervalField(precision)
    real = field(ends[0], ends[1])
    return field.complex_field()(real, field(ends[2], ends[3])) if any(ends[2:]) else real


def _meet(left: Box, right: Box) -> bool:
    return all(one[i] <= other[i + 1] and other[i] <= one[i + 1]
               for one, other in zip(left, right) for i in range(0, len(one), 2))


class AlgebraicPoints:
    """The points of a representation (u, f, g, g_1, ..., g_n). ``solve(representation, bits)`` gives their boxes."""

    def __init__(self, representation: list[Any], solve: Callable[[list[Any], int], list[Box]]) -> None:
        self._representation, self._solve = representation, solve
        self._bits = 128
        self._first = self.boxes = solve(representation, self._bits)
        self._roots: list[Any] = []

    def box(self, index: int, bits: int) -> Box:
        while self._bits < bits:
            finer = self._solve(self._representation, 4 * self._bits)
            matches = [[box for box in finer if _meet(box, first)] for first in self._first]
            self._bits *= 4
            # A box may meet that of another point too, until it is smaller than their distance.
            if all(len(each) == 1 for each in matches):
                self.boxes = [each[0] for each in matches]
            else:
                bits = max(bits, self._bits + 1)
        return self.boxes[index]

    def exact(self, index: int, variable: int) -> Any:
        """The coordinate, as an expression in the root of f."""
        form = self._representation[0]
        eliminant, denominator, *numerators = (each.univariate_polynomial(QQ["u"]) for each in self._representation[1:])
        self._roots = roots = self._roots or eliminant.roots(QQbar, multiplicities=False)
        bits = self._bits
        while len(roots) > 1:
            field = RealIntervalField(bits).complex_field()
            value = field(form(*(field(enclosure(ends, bits)) for ends in self.box(index, bits))))
            roots, bits = [root for root in roots if root.interval(field).overlaps(value)], 2 * bits
        root = AA(roots[0]) if not any(end for ends in self.boxes[index] for end in ends[2:]) else roots[0]
        root.exactify()
        return numerators[variable](root) / denominator(root)

    def number(self, index: int, variable: int, field: Any) -> Any:
        ends = self.boxes[index][variable]
        if ends[0] == ends[1] and not any(ends[2:]):
            return field(ends[0])
        description = _Coordinate(self, index, variable)
        hidden = (AlgebraicNumber if description.is_complex() else AlgebraicReal)(description)
        # Sage's arithmetic looks its own kinds of description up in a table, so ours goes inside one of those.
        return field(type(hidden)(ANUnaryExpr(-hidden, "-")))


class _Coordinate(ANDescr):
    def __init__(self, points: AlgebraicPoints, index: int, variable: int) -> None:
        self._points, self._index, self._variable = points, index, variable

    def is_complex(self) -> bool:
        return any(self._points.boxes[self._index][self._variable][2:])

    def _interval_fast(self, precision: int) -> Any:
        return enclosure(self._points.box(self._index, precision)[self._variable], precision)

    def _exact(self) -> Any:
        value = self._points.exact(self._index, self._variable)
        return value if self.is_complex() else AA(value)

    def exactify(self) -> Any:
        value = self._exact()
        value.exactify()
        return value._descr

    def handle_sage_input(self, builder: Any, coerce: bool, is_qqbar: bool) -> Any:
        return self.exactify().handle_sage_input(builder, coerce, is_qqbar)
