"""Submodules of free modules, as lists of vectors."""

from __future__ import annotations

from typing import Any, Iterable

from sage.modules.free_module import FreeModule
from sage.modules.module import Module
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.structure.element import Vector
from sage.structure.sequence import Sequence

from .rings import Setting, ideal_with_basis


def _vectors(given: Any) -> list[Any] | None:
    if isinstance(given, Module):
        return list(given.gens()) or [given.zero()]
    if isinstance(given, (list, tuple)) and given and all(isinstance(element, Vector) for element in given):
        return list(given)
    return None


class ModuleSetting:
    """What ``Setting`` is for an ideal."""

    def __init__(self, vectors: list[Any], by: Any) -> None:
        self.backed = Sequence(vectors).universe().base_ring()
        if not isinstance(self.backed, MPolynomialRing_libsingular):
            raise TypeError(f"the vectors have entries in {self.backed}; give them in a multivariate polynomial ring, "
                            "with the relations of a quotient as further vectors")
        self.free = FreeModule(self.backed, len(vectors[0]))
        self.relations: list[Any] = []
        self.ideal = self._converted(vectors)
        others = _vectors(by)
        self.by = Setting(self.backed.ideal(0), by).by if others is None else self._converted(others)

    def _converted(self, vectors: list[Any]) -> Any:
        return Sequence([self.free(list(vector)) for vector in vectors], universe=self.free)

    def result(self, basis: Iterable[Any]) -> Any:
        elements = list(basis)
        if not all(isinstance(element, Vector) for element in elements):
            return ideal_with_basis(self.backed, elements)
        return [self.free([*vector, *[0] * (self.free.rank() - len(vector))]) for vector in elements if vector]


def setting_of(first: Any, by: Any) -> Setting | ModuleSetting:
    vectors = _vectors(first)
    return Setting(first, by) if vectors is None else ModuleSetting(vectors, by)
